"""A curve in the standard unit of its role. A unit that is blank or contradicts the values is inferred."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.roles.naming import DOUBTFUL, claims_of, parse_name
from tapes.common.roles.vocabulary import Role, spaced_words
from tapes.common.units import bare_unit, unit_of
from tapes.common.well import Curve

POROSITY_UNIT = "v/v"

# Resistivity in ohm.m is this number over the conductivity.
_RECIPROCALS = {"mS/m": 1000.0, "S/m": 1.0, "uS/cm": 10_000.0, "mS/cm": 10.0}
_OHMS = {"ohm.m": 1.0, **_RECIPROCALS}
_INCHES = {"in": 1.0, "mm": 1 / 25.4, "cm": 1 / 2.54, "m": 1 / 0.0254, "ft": 12.0, "0.1in": 0.1}
_POROSITIES = {POROSITY_UNIT: 1.0, "%": 0.01}

# The units that a role comes in, the standard one first, each with its factor.
UNITS: dict[Role, dict[str, float]] = {
    Role.RESISTIVITY: _OHMS,
    Role.SHALLOW_RESISTIVITY: _OHMS,
    Role.GAMMA: {"API": 1.0, "counts": 1.0, "uR/h": 1.0},
    Role.NEUTRON: {**_POROSITIES, "counts": 1.0, "API": 1.0},
    Role.CALIPER: _INCHES,
    Role.BIT_SIZE: _INCHES,
    Role.DENSITY: {"g/cm3": 1.0, "kg/m3": 0.001},
    Role.DENSITY_POROSITY: _POROSITIES,
    Role.SONIC: {"us/m": 1.0, "us/ft": 1 / 0.3048},
    Role.SP: {"mV": 1.0, "V": 1000.0},
    Role.PHOTOELECTRIC: {"b/e": 1.0},
    Role.POTASSIUM: {"%": 1.0, "v/v": 100.0, "ppm": 1e-4},
    Role.URANIUM: {"ppm": 1.0},
    Role.THORIUM: {"ppm": 1.0},
}
# Where the median of a log can lie, in the standard unit.
_POSSIBLE = {
    Role.RESISTIVITY: (0.0, np.inf),
    Role.SHALLOW_RESISTIVITY: (0.0, np.inf),
    Role.GAMMA: (0.0, np.inf),
    Role.CALIPER: (1.5, 42.0),
    Role.BIT_SIZE: (1.5, 42.0),
    Role.DENSITY: (0.8, 6.0),
    Role.DENSITY_POROSITY: (-0.3, 1.0),
    Role.SONIC: (120.0, 720.0),
    Role.PHOTOELECTRIC: (0.0, 300.0),
    Role.POTASSIUM: (0.0, 55.0),
}
# Mnemonics from countries that measure in metres.
METRIC = {"DS", "KV", "KAV", "KVR", "PSR", "KAL", "DSN", "DN", "DNOM", "DSNOM", "AK", "DTAK", "PA", "PAT"}
# The grain densities in g/cm3 on which a density porosity is scaled, each with the words and mnemonics that name it.
_MATRICES = {
    "sandstone": (2.65, "sand sandstone ss sst san dpss dphs dprs dsan dphis pzs"),
    "dolomite": (2.87, "dolomite dol dolo dpdl dprd ddol"),
    "limestone": (2.71, "lime limestone ls lst lim dpls dphl dprl dlim dphil pzl"),
}
# The usual sizes of bits, in inches.
_BITS: tuple[float, ...] = (4.75, 5.875, 6, 6.125, 6.25, 6.5, 6.75, 7.875, 8.375, 8.5, 8.75, 9.5, 9.625, 9.875)
_BITS += (10.625, 11, 11.625, 12.25, 13.75, 14.75, 15.5, 16, 17.5, 20, 22, 24, 26, 36)
_SAMPLE = 4000


class Spread(NamedTuple):
    """The 5th, 50th and 95th percentile of a curve, which spikes do not move."""

    low: float
    middle: float
    high: float


def spread_of(values: Floats) -> Spread | None:
    """None for a curve without values. Zeros are left out, as they often fill the depths that a tool did not log."""
    values = values[np.isfinite(values)]
    if not values.size:
        return None
    if np.count_nonzero(values):
        values = values[values != 0]
    ordered = np.sort(values[:: values.size // _SAMPLE + 1])
    return Spread(*(float(ordered[round(share * (ordered.size - 1))]) for share in (0.05, 0.5, 0.95)))


def _kind(curve: Curve, role: Role) -> str:
    claim = claims_of(curve.mnemonic, curve.description).get(role)
    return claim.kind if claim and claim.weight >= DOUBTFUL else str(role)


def _porosity_unit(stated: str | None, spread: Spread) -> str:
    if stated == POROSITY_UNIT:
        return POROSITY_UNIT if abs(spread.middle) <= 1 else "%"
    return POROSITY_UNIT if max(spread.high, -spread.low) <= (1.0 if stated == "%" else 1.2) else "%"


def _neutron_unit(stated: str | None, kind: str, spread: Spread) -> str:
    if stated in ("counts", "API"):
        return stated
    if spread.middle > 100:
        return "counts"
    if stated is None:
        # Conventional units run from about 1 to 30, as per cent do. But a porosity can come near 0, and counts cannot.
        is_open = kind == "neutron" and spread.low > 0.6
        if kind.endswith("counts") or spread.high > 120 or is_open:
            return "counts"
    return _porosity_unit(stated, spread)


def _is_bit(inches: float) -> bool:
    return any(abs(inches - size) < 0.005 * size for size in _BITS)


def _likely_units(curve: Curve, role: Role, stated: str | None, spread: Spread) -> list[str]:
    """The units of `role`, the likeliest first."""
    low, middle, high = spread
    stem = parse_name(curve.mnemonic).stem
    is_metric = stem in METRIC or not curve.mnemonic.isascii()
    if role in (Role.RESISTIVITY, Role.SHALLOW_RESISTIVITY):
        words = spaced_words(f"{curve.mnemonic} {curve.description}")
        if stem in ("IK", "IKA") or " indukcion" in words:
            # The Soviet induction log is recorded either way. The tool is of little use above 50 ohm.m.
            return ["mS/m" if middle > 50 else "ohm.m"]
        is_worded = any(word in words for word in (" conduc", " condut", "leitfahig", "provodimost", "电导"))
        return ["mS/m" if is_worded or _kind(curve, role).endswith("conductivity") else "ohm.m"]
    if role is Role.SONIC:
        # No rock is faster than 140 us/m, and none is slower than 240 us/ft.
        in_feet = low < 135 or (high < 240 and middle < 170 and not is_metric)
        return ["us/ft", "us/m"] if in_feet else ["us/m", "us/ft"]
    if role is Role.POTASSIUM:
        return ["v/v"] if high < 0.1 else ["%", "ppm"] if low > 500 else ["%"]
    if role in (Role.CALIPER, Role.BIT_SIZE):
        if middle < 1.5:
            # A hole keeps near its size. A differential caliper, which is as small in inches, does not.
            return ["m", "ft"] if low > 0.5 * middle and (is_metric or stated != "in") else []
        is_metric = is_metric or (role is Role.BIT_SIZE and _is_bit(middle / 2.54) and not _is_bit(middle))
        return ["mm"] if middle > 60 else ["cm", "in"] if is_metric or middle > 42 else ["in"]
    return list(UNITS[role])


def stated_unit(curve: Curve, role: Role) -> str | None:
    """The curve's unit, if it is one of `UNITS[role]`."""
    unit = unit_of(curve.unit)
    return unit if unit in UNITS[role] else None


def true_unit(curve: Curve, role: Role, spread: Spread) -> str | None:
    """The unit that the values are in, or None if they suit no unit of the role."""
    stated = stated_unit(curve, role)
    if role is Role.NEUTRON:
        return _neutron_unit(stated, _kind(curve, role), spread) if spread.middle > -15 else None
    if role is Role.DENSITY_POROSITY:
        candidates = [_porosity_unit(stated, spread)]
    else:
        candidates = ([stated] if stated else []) + _likely_units(curve, role, stated, spread)
    least, most = _POSSIBLE.get(role, (-np.inf, np.inf))
    factors = UNITS[role]
    return next((unit for unit in candidates if least <= spread.middle * factors[unit] <= most), None)


def unit_warning(curve: Curve, cause: str, taken: str) -> str:
    return f"{curve.mnemonic} {cause}; taken as {taken} ({option('--unit', 'units')})"


def source_unit(curve: Curve, role: Role) -> tuple[str, tuple[str, ...]]:
    """The unit of `UNITS[role]` that a curve's values are in, and a warning if that is not simply the one stated."""
    standard, stated, spread = next(iter(UNITS[role])), stated_unit(curve, role), spread_of(curve.values)
    if spread is None:
        return stated or standard, ()
    unit = true_unit(curve, role, spread)
    if unit is not None and (unit == stated or (role is Role.PHOTOELECTRIC and not bare_unit(curve.unit))):
        return unit, ()
    median = f"(median {spread.middle:.4g})"
    if unit is None:
        unit = stated or standard
        return unit, (f"the values of {curve.mnemonic} {median} are unlikely for {role} in any unit; taken as {unit}",)
    if stated:
        cause = f"is marked {curve.unit}, which its values {median} contradict"
    elif bare_unit(curve.unit):
        cause = f"is marked {curve.unit}, which is no known unit of {role} {median}"
    else:
        cause = f"has no unit {median}"
    return unit, (unit_warning(curve, cause, "a count rate" if unit == "counts" else unit),)


def _density_from_porosity(curve: Curve, grain_density: float | None) -> Curve:
    """The bulk density from which a logging unit computed a porosity, with fresh water in the pores."""
    porosity = standardise(curve, Role.DENSITY_POROSITY)
    words = set(spaced_words(f"{curve.mnemonic} {curve.description}").split())
    named = [rock for rock, (_, names) in _MATRICES.items() if words.intersection(names.split())]
    if named:
        grain_density, source = _MATRICES[named[0]][0], f"{named[0]}, as its name or description says"
    elif grain_density:
        source = "as the header says"
    else:
        grain_density, source = _MATRICES["limestone"][0], "limestone, assumed"
    warning = (
        f"the density is computed from the density porosity {curve.mnemonic}, for grains of {grain_density:g} g/cm3"
    )
    values = grain_density - porosity.values * (grain_density - 1.0)
    return replace(porosity, values=values, unit="g/cm3", warnings=(*porosity.warnings, f"{warning} ({source})"))


def standardise(curve: Curve, role: Role, grain_density: float | None = None) -> Curve:
    """The curve in the standard unit of `role`. Whatever had to be inferred is added to its warnings.

    A density porosity becomes a density. `grain_density` is its scale, unless the curve itself names a rock.

    >>> neutron = standardise(Curve("NPHI", np.array([25.0, 50.0]), "p.u."), Role.NEUTRON)
    >>> neutron.values.tolist(), neutron.unit
    ([0.25, 0.5], 'v/v')
    """
    if role is Role.GAMMA:
        return curve
    is_porosity = Role.DENSITY_POROSITY in claims_of(curve.mnemonic, curve.description)
    if role is Role.DENSITY and is_porosity and not stated_unit(curve, role):
        return _density_from_porosity(curve, grain_density)
    unit, warnings = source_unit(curve, role)
    values, standard = curve.values, next(iter(UNITS[role]))
    if unit in ("counts", "API"):
        standard = curve.unit if unit_of(curve.unit) not in _POROSITIES else ""
    elif unit in _RECIPROCALS:
        positive = values > 1e-300
        if lost := np.count_nonzero(~positive & ~np.isnan(values)):
            warnings += (f"{curve.mnemonic} is a conductivity; its {lost} values of zero or less are taken as missing",)
        values = _RECIPROCALS[unit] / np.where(positive, values, np.nan)
    else:
        with np.errstate(over="ignore"):
            values = values * UNITS[role][unit]
    return replace(curve, values=values, unit=standard, warnings=tuple(dict.fromkeys(curve.warnings + warnings)))
