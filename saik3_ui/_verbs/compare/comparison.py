"""SAIK-3's results and the inversion's on one depth scale, and how they differ."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from algol_ports.depth_matching.internal import resample
from tapes import Curve, MethodError, Well
from tapes.common.arrays import Floats
from tapes.common.results import Columns, Tabular

# Each quantity's title, SAIK-3's curve, and the inversion's counterpart.
QUANTITIES = {
    "porosity": ("Porosity", "KPN", "POR"),
    "water": ("Water-filled porosity", "KPR", "BVW"),
    "clay": ("Clay content", "CI", "VSH"),
    "hydrocarbons": ("Hydrocarbon saturation", "KRG", "SHC"),
}
_LEAST_DEPTHS = 3


@dataclass(frozen=True)
class Difference:
    """Over the `depths` where both have a value. `bias` and `rms` are of SAIK-3 less the inversion."""

    depths: int
    saik3_mean: float = np.nan
    modern_mean: float = np.nan
    bias: float = np.nan
    rms: float = np.nan
    correlation: float = np.nan


def difference(old: Floats, new: Floats) -> Difference:
    """A correlation with a constant curve does not exist.

    >>> found = difference(np.array([0.25, 0.5, 0.75, np.nan]), np.full(4, 0.25))
    >>> found.depths, found.bias, found.correlation
    (3, 0.25, nan)
    """
    both = np.isfinite(old) & np.isfinite(new)
    old, new = old[both], new[both]
    if not old.size:
        return Difference(0)
    varies = old.size >= _LEAST_DEPTHS and min(np.ptp(old), np.ptp(new)) > 1e-9
    return Difference(
        old.size,
        float(old.mean()),
        float(new.mean()),
        float((old - new).mean()),
        float(np.sqrt(((old - new) ** 2).mean())),
        float(np.corrcoef(old, new)[0, 1]) if varies else np.nan,
    )


def side_by_side(old: Well, new: Well) -> Well:
    """The curves of `QUANTITIES`, POR_SD and FLAG, at SAIK-3's depths. The inversion gives its nearest sample."""
    if new.depth.size < _LEAST_DEPTHS:
        raise MethodError(f"the inversion has only {new.depth.size} depth(s), too few to compare")
    at = old.depth * (old.metres_per_unit / new.metres_per_unit)

    def taken(name: str) -> Floats:
        values = new[name].values if name in new else np.full(new.depth.size, np.nan)
        return resample(new.depth, values, at, new.step, nearest=True)

    porosity, saturation = taken("POR"), taken("SW")
    curves = [old[name] for _, name, _ in QUANTITIES.values() if name in old]
    curves += [
        Curve("POR", porosity, "V/V", "porosity from the inversion"),
        Curve("POR_SD", taken("POR_SD"), "V/V", "its standard error"),
        Curve("BVW", (porosity * saturation).round(6), "V/V", "water-filled porosity from the inversion, POR * SW"),
        Curve("VSH", taken("VSH"), "V/V", "shale volume from the inversion"),
        Curve("SHC", (1 - saturation).round(6), "V/V", "hydrocarbon saturation from the inversion, 1 - SW"),
    ]
    if "FLAG" in new:
        curves.append(Curve("FLAG", taken("FLAG"), "", new["FLAG"].description))
    if difference(old["KPN"].values, porosity).depths < _LEAST_DEPTHS:
        spans = (f"{well.depth[0]:g} to {well.depth[-1]:g} {well.depth_unit}" for well in (old, new))
        raise MethodError(
            f"the two porosities share too few depths ({' and '.join(spans)}); run both verbs on the same interval"
        )
    return Well(old.depth, tuple(curves), old.depth_unit, old.name, old.header)


@dataclass(frozen=True, eq=False)
class Comparison(Tabular):
    """What `saik3_ui.compare` returns, whose description names the attributes."""

    well: Well
    differences: Mapping[str, Difference]
    caution: str
    warnings: tuple[str, ...]

    def _facts(self) -> Mapping[str, object]:
        porosity = self.differences["porosity"]
        facts = {
            "well": self.well.name,
            "porosity": f"bias {porosity.bias:+.3f}, RMS {porosity.rms:.3f} at {porosity.depths:,} depths",
            "caution": self.caution,
        }
        return {name: fact for name, fact in facts.items() if fact}

    def _tables(self) -> Mapping[str, Columns]:
        rows = self.differences.values()
        figures = {own.name.upper(): [getattr(row, own.name) for row in rows] for own in fields(Difference)}
        return {"differences": {"QUANTITY": list(self.differences), **figures}}


class Standing(NamedTuple):
    """What one of the two results says of itself."""

    warnings: int = 0
    grade: str | None = None


def _caution(old: Standing, new: Standing) -> str:
    doubts = []
    for method, (warnings, grade) in (("SAIK-3", old), ("the inversion", new)):
        if grade in ("fair", "poor"):
            doubts.append(f"{method} is graded {grade}")
        elif warnings:
            doubts.append(f"{method} gave {warnings} warning{'s' * (warnings > 1)}")
    return f"{' and '.join(doubts)}: see the listing{'s' * (len(doubts) > 1)}" if doubts else ""


def compare_wells(old: Well, new: Well, old_standing: Standing, new_standing: Standing) -> Comparison:
    """`old` holds SAIK-3's curves, and `new` the inversion's."""
    both = side_by_side(old, new)
    differences = {
        name: difference(both[first].values, both[second].values)
        for name, (_, first, second) in QUANTITIES.items()
        if first in both
    }
    named_apart = bool(old.name and new.name and old.name != new.name)
    warnings = (f"the results are of wells with different names, {old.name} and {new.name}",) * named_apart
    return Comparison(both, differences, _caution(old_standing, new_standing), warnings)
