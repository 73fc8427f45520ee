"""A curve's role, from its name, description, unit, values and company together. Impossible values veto."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from tapes.common.roles.naming import CERTAIN, DECLARED, DOUBTFUL, ENOUGH, IN_WORDS, Claim, claims_of, parse_name
from tapes.common.roles.standard import METRIC, UNITS, Spread, spread_of, stated_unit, true_unit
from tapes.common.roles.vocabulary import KINDS, Role, built_in
from tapes.common.units import unit_of
from tapes.common.well import Curve

_FITTING_UNIT, _FOREIGN_UNIT, _COMPANY = 1.0, -4.0, 1.0
# No limit or constant goes by the names of these. A synthetic well of one layer has them constant.
_MAY_BE_CONSTANT = (Role.BIT_SIZE, Role.POTASSIUM, Role.URANIUM, Role.THORIUM)
# Where nine tenths of a log lie in ordinary rock, in the standard unit. A curve of uncertain name must keep to it.
_USUAL = {
    Role.CALIPER: (2.0, 42.0),
    Role.BIT_SIZE: (2.0, 42.0),
    Role.DENSITY: (1.1, 3.6),
    Role.SONIC: (120.0, 720.0),
    Role.PHOTOELECTRIC: (0.1, 30.0),
    Role.POTASSIUM: (-0.5, 12.0),
    Role.URANIUM: (-5.0, 300.0),
    Role.THORIUM: (-5.0, 300.0),
}


class Finding(NamedTuple):
    """A curve's role. Of two curves for a role, the lower `rank` is preferred: by tier, then by mnemonic."""

    curve: Curve
    role: Role
    rank: tuple[int, float]
    unit: str | None  # that its values are in
    is_sure: bool  # its name leaves no doubt
    grounds: str  # for a warning; empty if the name is known


def company_of(curves: Sequence[Curve]) -> set[str]:
    """The names beside which a doubtful mnemonic stands."""
    names = {parse_name(curve.mnemonic).stem for curve in curves}
    is_cyrillic = any("А" <= letter <= "я" for curve in curves for letter in curve.mnemonic)
    return names | {"CYRILLIC"} if is_cyrillic else names


def _weight(curve: Curve, role: Role, claim: Claim, company: Collection[str]) -> float:
    weight = claim.weight
    if unit_of(curve.unit) is not None:
        weight += _FITTING_UNIT if stated_unit(curve, role) else _FOREIGN_UNIT
    if claim.weight == DOUBTFUL and built_in().company.get(parse_name(curve.mnemonic).stem, set()) & set(company):
        weight += _COMPANY
    return weight


def _is_sure(curve: Curve, claim: Claim, spread: Spread) -> bool:
    """Whether the name leaves no doubt. A constant under a name such as GR_SS is an end point."""
    name = parse_name(curve.mnemonic)
    entry = built_in().mnemonics.get(name.stem)
    if entry is None:
        return not claim.grounds and claim.weight >= IN_WORDS and spread.low < spread.high
    return not claim.grounds and entry.certain and (name.family == name.stem or spread.low < spread.high)


def _is_usual(curve: Curve, role: Role, kind: str, unit: str, spread: Spread) -> bool:
    """Whether the values are those of an ordinary log of this role, as they must be if its name leaves a doubt."""
    stated = stated_unit(curve, role)
    is_constant = spread.low == spread.high and curve.values.size > 1
    if is_constant and role not in _MAY_BE_CONSTANT:
        return False
    if role is Role.NEUTRON:
        return unit not in ("counts", "API") or kind != "neutron porosity"
    if role is Role.GAMMA:
        return spread.high > 1  # else an index
    if role in (Role.CALIPER, Role.BIT_SIZE):
        is_metric = parse_name(curve.mnemonic).stem in METRIC or not curve.mnemonic.isascii()
        if unit != stated and not is_metric and (stated or unit in ("m", "ft")):
            return False
    low, middle, high = (value * UNITS[role][unit] for value in spread)
    least, most = _USUAL.get(role, (low, high))
    return least <= low and high <= most and not (role is Role.DENSITY and _is_grain_density(curve, low, middle))


def _is_grain_density(curve: Curve, low: float, middle: float) -> bool:
    return low > 2.55 and middle > 2.62 and "bulk" not in curve.description.lower()


def _rank(claim: Claim, unit: str | None, weight: float) -> tuple[int, float]:
    role, tier = KINDS[claim.kind]
    if role is Role.NEUTRON and unit is not None:
        tier = 0 if unit not in ("counts", "API") else tier or KINDS["neutron counts"][1]
    if claim.weight >= DECLARED:
        return -1, tier
    is_vague = bool(claim.grounds) and claim.weight < ENOUGH
    return tier + 10 * is_vague, claim.place + 100 * (claim.kind == "neutron counts") - 0.01 * weight * bool(
        claim.grounds
    )


def examine(curve: Curve, company: Collection[str] = ()) -> Finding | None:
    """The role that most evidence speaks for, if there is enough and the values allow it."""
    claims = claims_of(curve.mnemonic, curve.description)
    weights = {role: _weight(curve, role, claim, company) for role, claim in claims.items()}
    likely = sorted((role for role in claims if weights[role] >= ENOUGH), key=lambda role: -weights[role])
    spread = spread_of(curve.values) if likely else None
    for role in likely:
        claim = claims[role]
        unit = stated_unit(curve, role) if spread is None else true_unit(curve, role, spread)
        is_sure = spread is None or claim.weight >= DECLARED or _is_sure(curve, claim, spread)
        if spread is not None and claim.weight < DECLARED:
            is_possible = unit is not None and (is_sure or _is_usual(curve, role, claim.kind, unit, spread))
            if not is_possible:
                continue
        return Finding(curve, role, _rank(claim, unit, weights[role]), unit, is_sure, claim.grounds)
    return None


def vetoed(curve: Curve) -> str | None:
    """Why a curve whose mnemonic names a role for certain does not get it."""
    for role, claim in claims_of(curve.mnemonic, curve.description).items():
        if claim.weight >= CERTAIN and not claim.grounds and examine(curve) is None:
            if unit_of(curve.unit) and not stated_unit(curve, role):
                return f"{curve.mnemonic} is not taken as a {role} curve: it is in {curve.unit}"
            if spread := spread_of(curve.values):
                return (
                    f"{curve.mnemonic} is not taken as a {role} curve: no such log has a median of {spread.middle:.4g}"
                )
    return None
