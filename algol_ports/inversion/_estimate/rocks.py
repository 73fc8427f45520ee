"""Which depths of a well are clean rock, shale or gas, as an analyst tells them on crossplots.

Every rule here is this project's own (assumed). The figures in them are textbook values for quartz, calcite, dolomite
and ordinary shale.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tapes.common.arrays import Floats

Mask = NDArray[np.bool_]

# Neutron porosity on a limestone scale less density porosity on a quartz scale: of each mineral, and of true shale.
_CLEAN_SEPARATIONS, _SHALE_SEPARATION = {"SD": -0.04, "LM": 0.03, "DO": 0.14}, 0.22
_GAS_SEPARATION = -0.12
ENOUGH = 5


def median(values: Floats, where: Mask) -> float:
    """The median of the readings at the marked depths, or NaN if there are none."""
    chosen = values[where & np.isfinite(values)]
    return float(np.median(chosen)) if chosen.size else np.nan


def _ranks(values: Floats) -> Floats:
    """The share of the readings that lie below each one."""
    known = np.sort(values[np.isfinite(values)])
    places = np.searchsorted(known, values) + np.searchsorted(known, values, side="right")
    return np.where(np.isfinite(values), places / (2 * max(known.size, 1)), np.nan)


@dataclass(frozen=True, eq=False)
class Rocks:
    """Readings in the standard units for every log that the forward model knows, with NaN where there is none."""

    logs: Mapping[str, Floats]
    minerals: tuple[str, ...] = ("SD",)

    def within(self, where: Mask) -> Rocks:
        return replace(self, logs={name: np.where(where, values, np.nan) for name, values in self.logs.items()})

    def rows(self, rows: slice) -> Rocks:
        return replace(self, logs={name: values[rows] for name, values in self.logs.items()})

    def has(self, log: str) -> bool:
        return bool(np.isfinite(self.logs[log]).any())

    @cached_property
    def density_porosity(self) -> Floats:
        return (2.65 - self.logs["DEN"]) / 1.65

    @cached_property
    def separation(self) -> Floats:
        return self.logs["PORN"] - self.density_porosity

    @cached_property
    def shaliness(self) -> Floats:
        """The best single indicator of shale; all NaN if there is none."""
        choices = [*(self.logs[log] for log in ("GR", "TH", "K", "SP")), self.separation]
        return next((values for values in choices if np.isfinite(values).any()), self.separation)

    def _extreme(self, score: Floats, share: float) -> Mask:
        known = np.isfinite(score)
        return (
            score >= np.quantile(score[known], 1 - max(share, min(ENOUGH / known.sum(), 0.5))) if known.any() else known
        )

    @cached_property
    def shaliest(self) -> Mask:
        """The twentieth of the depths that ranks highest on both indicators. Mica and uranium raise only one."""
        both = _ranks(self.shaliness) + _ranks(self.separation)
        enough = np.isfinite(both).sum() >= 0.25 * np.isfinite(self.shaliness).sum()
        return self._extreme(both if enough else self.shaliness, 0.05)

    @cached_property
    def cleanest(self) -> Mask:
        return self._extreme(-self.shaliness, 0.03)

    @cached_property
    def gas(self) -> Mask:
        """Where the neutron reads far below the density porosity, in rock that is not conductive."""
        return (self.separation < _GAS_SEPARATION) & ~(self.logs["RD"] < 3)

    def shale_share(self, where: Mask, otherwise: float) -> float:
        """How far the marked rock has come from its mineral towards true shale, by its neutron and density."""
        clean = _CLEAN_SEPARATIONS[self.minerals[0]]
        share = (median(self.separation, where) - clean) / (_SHALE_SEPARATION - clean)
        return otherwise if np.isnan(share) else float(np.clip(share, 0, 1))

    @cached_property
    def clean(self) -> Mask:
        """Rock within a quarter of the way from the cleanest to the shaliest. All rock, if there is no indicator."""
        low, high = median(self.shaliness, self.cleanest), median(self.shaliness, self.shaliest)
        return self.shaliness <= low + 0.25 * (high - low) if high > low else np.ones(self.shaliness.size, dtype=bool)

    @cached_property
    def liquid_clean(self) -> Mask:
        """Clean rock without gas, that is no mud or ooze, and whose neutron and density show little shale."""
        most = max(_CLEAN_SEPARATIONS[mineral] for mineral in self.minerals) + 0.12
        return self.clean & ~self.gas & (self.porosity < 0.45) & ~(self.separation > most)

    @cached_property
    def has_clean_rock(self) -> bool:
        """Whether neutron and density confirm that the cleanest rock is clean."""
        return self.shale_share(self.cleanest, 1.0) < 0.5 and median(self.porosity, self.cleanest) < 0.45

    @cached_property
    def porosity(self) -> Floats:
        """A first porosity for clean rock, from the best log at each depth."""
        sonic = 0.625 * (1 - 182 / self.logs["AT"])
        others = np.where(np.isfinite(self.logs["PORN"]), self.logs["PORN"] + 0.03, sonic)
        return np.where(np.isfinite(self.density_porosity), self.density_porosity, others)


def minerals_of(rocks: Rocks) -> tuple[str, ...]:
    """Sand, unless much of the clean rock has the grain density of a carbonate and its PE or its speed too."""
    density, neutron, sonic, photoelectric = (rocks.logs[log] for log in ("DEN", "PORN", "AT", "PE"))
    porosity = np.clip((neutron + (2.71 - density) / 1.71) / 2, 0, 0.6)
    grain, time = (density - porosity) / (1 - porosity), (sonic - 620 * porosity) / (1 - porosity)
    judged = rocks.clean & np.isfinite(grain) & ~rocks.gas
    # Barite in the mud raises PE above that of any carbonate.
    carbonate = (grain > 2.69) & ((time < 165) | ((photoelectric > 3) & (photoelectric < 6) & ~(time > 200)))
    carbonate &= ~(rocks.logs["GR"] > 45)
    dolomite = carbonate & (grain > 2.79)
    votes = {"SD": ~carbonate, "LM": carbonate & ~dolomite, "DO": dolomite}
    shares = {name: (vote & judged).sum() / max(judged.sum(), 1) for name, vote in votes.items()}
    if shares["LM"] + shares["DO"] < 0.3:
        return ("SD",)
    return tuple(sorted((name for name in shares if shares[name] >= 0.15), key=lambda name: -shares[name])[:2])
