"""What the rest of a well tells of a unit that is blank, where the curve's own values suit two units."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

import numpy as np

from tapes.common.roles.evidence import Finding, examine
from tapes.common.roles.naming import claims_of
from tapes.common.roles.standard import Spread, spread_of, standardise, unit_warning
from tapes.common.roles.vocabulary import Role
from tapes.common.statistics import rank_correlation
from tapes.common.units import unit_of
from tapes.common.well import Curve, Well

# Units that only one system of measures gives a log.
_IS_METRIC = {"mm": True, "cm": True, "kg/m3": True, "us/m": True, "us/ft": False, "in": False}
_LEAST_DEPTHS = 30
_CLEAR_RISE = 0.5  # the sum of two rank correlations


def _others(well: Well, *roles: Role) -> Iterator[tuple[Finding, Spread]]:
    for curve in well.curves:
        if claims_of(curve.mnemonic, curve.description).keys() & set(roles):
            found, spread = examine(curve), spread_of(curve.values)
            if found and found.role in roles and spread:
                yield found, spread


def _is_open(role: Role, spread: Spread) -> bool:
    """Whether values suit two units: inches and centimetres, or microseconds a foot and a metre."""
    if role is Role.SONIC:
        return spread.low >= 135 and spread.middle < 220
    return role is Role.CALIPER and 12 < spread.middle <= 42


def measures(well: Well) -> tuple[bool, str] | None:
    """Whether the logs are in metric units, and the log that shows it. None if none does, or if they disagree."""
    shown = {}
    for found, spread in _others(well, Role.SONIC, Role.CALIPER, Role.BIT_SIZE, Role.DENSITY):
        if found.unit in _IS_METRIC and (unit_of(found.curve.unit) or not _is_open(found.role, spread)):
            shown[_IS_METRIC[found.unit]] = f"{found.curve.mnemonic} is in {found.unit}"
    return next(iter(shown.items())) if len(shown) == 1 else None


def _header_number(well: Well, *keys: str) -> tuple[float, str] | None:
    """The first of these items that is a number, and its unit."""
    for key in keys:
        item = well.header.get(key, "")
        try:
            return float(item.replace(",", ".")), getattr(item, "unit", "")
        except ValueError:
            continue
    return None


def _bit_inches(well: Well) -> float | None:
    curves = [found.curve for found, _ in _others(well, Role.BIT_SIZE)]
    if item := _header_number(well, "BS", "BIT", "BITSIZE", "BS1", "BS:1"):
        curves.append(Curve("BS", np.array([item[0]]), item[1]))
    spread = spread_of(standardise(curves[0], Role.BIT_SIZE).values) if curves else None
    return spread.middle if spread and 1.5 <= spread.middle <= 42 else None


def _neutron_unit(well: Well, curve: Curve) -> tuple[str, str] | None:
    """Values of 1 to 100 may be per cent, or counts in conventional units, which is what None leaves them.

    A porosity rises with gamma and with conductivity. And a neutron that was run with a density log is a modern one.
    """
    rise = 0.0
    for role, sign in ((Role.GAMMA, 1), (Role.RESISTIVITY, -1)):
        for found, _ in islice(_others(well, role), 1):
            other = standardise(found.curve, role).values
            if np.count_nonzero(np.isfinite(other + curve.values)) >= _LEAST_DEPTHS:
                rise += sign * rank_correlation(curve.values, other)
    if rise > _CLEAR_RISE:
        return "%", "it rises with gamma and conductivity"
    return ("%", "the well has a density log") if rise > -_CLEAR_RISE and any(_others(well, Role.DENSITY)) else None


def _unit_from_company(well: Well, curve: Curve, role: Role, kind: str, spread: Spread) -> tuple[str, str] | None:
    """The unit and the reason."""
    if kind == "neutron" and spread.low > 0.6 and 5 < spread.high < 100:
        return _neutron_unit(well, curve)
    if role is Role.CALIPER and 4 < spread.middle <= 42 and (bit := _bit_inches(well)):
        # A hole is seldom twice as wide as its bit.
        return "cm" if spread.low > 2.1 * bit else "in", f"the bit size is {bit:.4g} in"
    if not _is_open(role, spread):
        return None
    shown = measures(well)
    if role is Role.CALIPER:
        return None if shown is None else ("cm" if shown[0] else "in", shown[1])
    # Calipers are in inches also where all else is metric, so inches tell nothing of a sonic.
    return (
        ("us/m", shown[1]) if shown and shown[0] else ("us/ft", "depths are in ft") if well.depth_unit == "ft" else None
    )


def with_unit(curve: Curve, role: Role, well: Well) -> Curve:
    """The curve with the unit that its company shows, and a warning; or as it is."""
    if role not in (Role.NEUTRON, Role.CALIPER, Role.SONIC) or unit_of(curve.unit) is not None:
        return curve
    claim, spread = claims_of(curve.mnemonic, curve.description).get(role), spread_of(curve.values)
    found = spread and _unit_from_company(well, curve, role, claim.kind if claim else str(role), spread)
    if not spread or not found:
        return curve
    warning = unit_warning(curve, f"has no unit (median {spread.middle:.4g})", f"{found[0]}, as {found[1]}")
    return replace(curve, unit=found[0], warnings=(*curve.warnings, warning))


def grain_density(well: Well) -> float | None:
    """The density in g/cm3 on which the header says that porosities are scaled."""
    item = _header_number(well, "MDEN", "RHOMA", "RHOM", "DMA", "MATD")
    density = 0.0 if item is None else item[0] / 1000 if item[0] > 100 else item[0]
    return density if 2.5 < density < 3.0 else None
