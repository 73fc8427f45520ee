"""A curve in the standard unit of its role. A unit that is blank or contradicts the values is inferred."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from tapes.common.arrays import Floats
from tapes.common.roles.vocabulary import CONDUCTIVITIES, COUNT_RATES, METRIC, Role, stem_of
from tapes.common.units import bare_unit, unit_of
from tapes.common.well import Curve

POROSITY_UNIT = "v/v"

# Resistivity in ohm.m is this number over the conductivity.
_RECIPROCALS = {"mS/m": 1000.0, "S/m": 1.0, "uS/cm": 10_000.0, "mS/cm": 10.0}
_OHMS = {"ohm.m": 1.0, **_RECIPROCALS}
_INCHES = {"in": 1.0, "mm": 1 / 25.4, "cm": 1 / 2.54, "m": 1 / 0.0254, "ft": 12.0}

# The units that a role comes in, the standard one first, each with its factor.
UNITS: dict[Role, dict[str, float]] = {
    Role.RESISTIVITY: _OHMS,
    Role.SHALLOW_RESISTIVITY: _OHMS,
    Role.GAMMA: {"API": 1.0, "counts": 1.0, "uR/h": 1.0},
    Role.NEUTRON: {POROSITY_UNIT: 1.0, "%": 0.01, "counts": 1.0, "API": 1.0},
    Role.CALIPER: _INCHES,
    Role.BIT_SIZE: _INCHES,
    Role.DENSITY: {"g/cm3": 1.0, "kg/m3": 0.001},
    Role.SONIC: {"us/m": 1.0, "us/ft": 1 / 0.3048},
    Role.SP: {"mV": 1.0, "V": 1000.0},
    Role.PHOTOELECTRIC: {"b/e": 1.0},
    Role.POTASSIUM: {"%": 1.0, "v/v": 100.0, "ppm": 1e-4},
    Role.URANIUM: {"ppm": 1.0},
    Role.THORIUM: {"ppm": 1.0},
}
# Where the median of a log can lie, in the standard unit.
_PLAUSIBLE = {
    Role.CALIPER: (1.5, 42.0),
    Role.BIT_SIZE: (1.5, 42.0),
    Role.DENSITY: (0.8, 6.0),
    Role.SONIC: (120.0, 720.0),
    Role.POTASSIUM: (0.0, 55.0),
}


def _quantiles(values: Floats) -> tuple[float, float, float]:
    """The 5th, 50th and 95th percentile, which spikes do not move."""
    ordered = np.sort(values)
    low, middle, high = (float(ordered[round(share * (ordered.size - 1))]) for share in (0.05, 0.5, 0.95))
    return low, middle, high


def _neutron_unit(stated: str | None, stem: str, values: Floats) -> str:
    _, middle, high = _quantiles(values)
    if stated in ("counts", "API"):
        return stated
    if (stated is None and stem in COUNT_RATES) or middle > 100 or (stated is None and high > 120):
        return "counts"
    if stated == POROSITY_UNIT:
        return POROSITY_UNIT if middle <= 1 else "%"
    return POROSITY_UNIT if high <= (1.0 if stated == "%" else 1.2) else "%"


def _likely_units(role: Role, stem: str, values: Floats) -> list[str]:
    """The units of `role`, the likeliest first."""
    low, middle, high = _quantiles(values)
    if role in (Role.RESISTIVITY, Role.SHALLOW_RESISTIVITY):
        # IK is recorded either way. An induction tool is of little use above 50 ohm.m.
        return ["mS/m" if stem in CONDUCTIVITIES or (stem == "IK" and middle > 50) else "ohm.m"]
    if role is Role.SONIC:
        # No rock is faster than 140 us/m, and none is slower than 240 us/ft.
        in_feet = low < 135 or (high < 240 and middle < 170 and stem not in METRIC)
        return ["us/ft", "us/m"] if in_feet else ["us/m", "us/ft"]
    if role is Role.POTASSIUM and high < 0.1:
        return ["v/v"]
    if role in (Role.CALIPER, Role.BIT_SIZE) and stem in METRIC:
        return ["mm", "m", "cm"] if middle > 60 or middle < 1 else ["cm"]
    return list(UNITS[role])


def _true_unit(role: Role, stated: str | None, stem: str, values: Floats) -> str | None:
    """The unit that the values are in, or None if they suit no unit of the role."""
    if role is Role.NEUTRON:
        return _neutron_unit(stated, stem, values)
    least, most = _PLAUSIBLE.get(role, (-np.inf, np.inf))
    middle = _quantiles(values)[1]
    candidates = ([stated] if stated else []) + _likely_units(role, stem, values)
    return next((unit for unit in candidates if least <= middle * UNITS[role][unit] <= most), None)


def source_unit(curve: Curve, role: Role) -> tuple[str, tuple[str, ...]]:
    """The unit of `UNITS[role]` that a curve's values are in, and a warning if that is not simply the one stated."""
    standard = next(iter(UNITS[role]))
    stated = unit_of(curve.unit)
    stated = stated if stated in UNITS[role] else None
    values = curve.values[np.isfinite(curve.values)]
    if not values.size:
        return stated or standard, ()
    unit = _true_unit(role, stated, stem_of(curve.mnemonic)[0], values)
    if unit is not None and (unit == stated or (role is Role.PHOTOELECTRIC and not bare_unit(curve.unit))):
        return unit, ()
    median = f"(median {_quantiles(values)[1]:.4g})"
    if unit is None:
        unit = stated or standard
        return unit, (f"the values of {curve.mnemonic} {median} are unlikely for {role} in any unit; taken as {unit}",)
    if stated:
        cause = f"is marked {curve.unit}, which its values {median} contradict"
    elif bare_unit(curve.unit):
        cause = f"is marked {curve.unit}, which is no known unit of {role} {median}"
    else:
        cause = f"has no unit {median}"
    return unit, (f"{curve.mnemonic} {cause}; taken as {'a count rate' if unit == 'counts' else unit}",)


def standardise(curve: Curve, role: Role) -> Curve:
    """The curve in the standard unit of `role`. Whatever had to be inferred is added to its warnings.

    >>> neutron = standardise(Curve("NPHI", np.array([25.0, 50.0]), "p.u."), Role.NEUTRON)
    >>> neutron.values.tolist(), neutron.unit
    ([0.25, 0.5], 'v/v')
    """
    if role is Role.GAMMA:
        return curve
    unit, warnings = source_unit(curve, role)
    values, standard = curve.values, next(iter(UNITS[role]))
    if unit in ("counts", "API"):
        standard = curve.unit if unit_of(curve.unit) not in (POROSITY_UNIT, "%") else ""
    elif unit in _RECIPROCALS:
        positive = values > 1e-300
        if lost := np.count_nonzero(~positive & ~np.isnan(values)):
            warnings += (f"{curve.mnemonic} is a conductivity; its {lost} values of zero or less are taken as missing",)
        values = _RECIPROCALS[unit] / np.where(positive, values, np.nan)
    else:
        with np.errstate(over="ignore"):
            values = values * UNITS[role][unit]
    return replace(curve, values=values, unit=standard, warnings=tuple(dict.fromkeys(curve.warnings + warnings)))
