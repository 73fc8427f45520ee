"""A well's curves on the scales on which they are blocked: resistivities in logarithms, the rest as recorded."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._logs import Floats
from tapes import Curve, InputError, Well
from tapes.common.names import matching
from tapes.common.roles import Role, find_curve, role_of
from tapes.common.roles.standard import UNITS
from tapes.common.units import unit_of

USUAL_ROLES = (Role.GAMMA, Role.DENSITY, Role.NEUTRON, Role.SONIC, Role.RESISTIVITY)


@dataclass(frozen=True, eq=False)
class Scaled:
    """A curve, and whether it is blocked in logarithms."""

    curve: Curve
    logarithmic: bool

    @property
    def name(self) -> str:
        return self.curve.mnemonic

    @property
    def values(self) -> Floats:
        """The curve on its scale. A value that has no logarithm is missing."""
        values = np.where(np.isfinite(self.curve.values), self.curve.values, np.nan)
        return np.log(np.where(values > 0, values, np.nan)) if self.logarithmic else values

    def onto(self, given: Floats, what: str) -> Floats:
        """Values in the curve's unit, put on its scale."""
        if self.logarithmic and (given <= 0).any():
            raise InputError(f"{self.name} is blocked in logarithms, so {what} must be above zero, not {given.min():g}")
        return np.log(given) if self.logarithmic else given

    def back(self, values: Floats) -> Floats:
        return np.exp(values) if self.logarithmic else values


def usual_curves(well: Well) -> list[str]:
    """The well's gamma, density, neutron, sonic and deep resistivity logs, as far as it has them."""
    found = [curve.mnemonic for role in USUAL_ROLES if (curve := find_curve(well, role))]
    if not found:
        raise InputError(
            f"the well has no {', '.join(USUAL_ROLES[:-1])} or {USUAL_ROLES[-1]} log; name the curves to block from "
            f"{', '.join(well.mnemonics) or 'a well that has some'}"
        )
    return found


def is_electric(curve: Curve) -> bool:
    """Whether a curve is a resistivity or a conductivity. In logarithms the two give the same layers."""
    return unit_of(curve.unit) in UNITS[Role.RESISTIVITY] or role_of(curve) in (
        Role.RESISTIVITY,
        Role.SHALLOW_RESISTIVITY,
    )


def by_place(given: Mapping[str, object], names: Sequence[str], what: str) -> dict[int, str]:
    """The keys of `given`, by the place of the curve that each names."""
    keys: dict[int, str] = {}
    for key in given:
        found = matching(key, names)
        if len(found) != 1:
            raise InputError(f"{what} names {key}, which is not one of the curves blocked: {', '.join(names)}")
        if keys.setdefault(found[0], key) != key:
            raise InputError(f"{what} names {names[found[0]]} twice")
    return keys


def choose_scales(well: Well, names: Sequence[str], logarithmic: Mapping[str, bool]) -> list[Scaled]:
    curves = [well[name] for name in names]
    if not curves:
        raise InputError("no curve is named; name at least one")
    for curve in curves:
        if curves.count(curve) > 1:
            raise InputError(f"{curve.mnemonic} is named twice; to give it more weight, give it a smaller sigma")
    keys = by_place(logarithmic, [curve.mnemonic for curve in curves], "the choice of scales")
    return [
        Scaled(curve, logarithmic[keys[place]] if place in keys else is_electric(curve))
        for place, curve in enumerate(curves)
    ]


def sigma_table(well: Well, scales: Sequence[Scaled], sigma: Mapping[str, float | str]) -> Floats:
    """σ with a column a curve and, if a curve of the well gives it, a row a depth. NaN asks for an estimate."""
    varies = any(isinstance(own, str) for own in sigma.values())
    table = np.full((well.depth.size if varies else 1, len(scales)), np.nan)
    for place, key in by_place(sigma, [own.name for own in scales], "sigma").items():
        given = sigma[key]
        if isinstance(given, str):
            values = well[given].values
            if not np.isfinite(values).any() or (values <= 0).any():
                raise InputError(f"{given}, the sigma of {key}, must have values, and all of them above zero")
            table[:, place] = values
        else:
            check.check_positive(given, f"the sigma of {key}")
            table[:, place] = given
    return table


def level_sets(scales: Sequence[Scaled], levels: check.LevelSets) -> list[int | ArrayLike]:
    return [
        own if isinstance(own, int) else scale.onto(own, "its levels")
        for scale, own in zip(scales, check.level_sets(levels, len(scales)), strict=True)
    ]


def rock_table(scales: Sequence[Scaled], rocks: Mapping[str, Mapping[str, float]]) -> Floats:
    """A row a rock and a column a curve. What a rock says of other curves is not used."""
    if not rocks:
        raise InputError("the table of rocks is empty; give at least one rock")
    table = np.full((len(rocks), len(scales)), np.nan)
    for row, (rock, own) in zip(table, rocks.items(), strict=True):
        for place, scale in enumerate(scales):
            found = matching(scale.name, list(own))
            value = check.numbers([list(own.values())[at] for at in found], f"the values of {rock}")
            if value.shape != (1,) or not np.isfinite(value[0]):
                raise InputError(f"rock {rock} needs one value of {scale.name}; give it, or leave the curve out")
            row[place] = scale.onto(value, f"the value of {rock}")[0]
    return table
