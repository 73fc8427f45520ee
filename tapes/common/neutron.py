"""The neutron log of a well, and whether it is a porosity or a count rate.

Names and units settle most cases. Where they do not, behaviour does: hydrogen absorbs neutrons, so counts fall where
clay raises the gamma reading and where water raises the conductivity, and a porosity rises there.
"""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import mnemonic_key
from tapes.common.roles import POROSITY_UNIT, Role, find_curve, role_of
from tapes.common.statistics import quantile, rank_correlation
from tapes.common.units import unit_of
from tapes.common.well import Curve, Well

KINDS = "counts", "porosity"
# Of the rank correlations with gamma and with conductivity: the least of each, and a sum that is clear.
_LEAST, _CLEAR = 0.15, 0.8
_COPY = 0.97  # a curve that follows another so closely was made from it
_WIDEST = 40  # the ratio of the highest counts to the lowest; resistivities range more widely


def _kind_option(kind: str) -> str:
    return option(f"--neutron-kind {kind}", f'neutron_kind="{kind}"')


def _companion(well: Well, role: Role) -> Floats | None:
    curves = (curve for curve in well.curves if role_of(curve) is role and np.isfinite(curve.values).any())
    fullest = max(curves, key=lambda curve: int(np.isfinite(curve.values).sum()), default=None)
    found = None if fullest is None else find_curve(well, role, fullest.mnemonic)
    return None if found is None else found.values


def _falls(values: Floats, gamma: Floats | None, resistivity: Floats | None) -> tuple[float, float]:
    """How clearly the values fall as gamma rises, and as conductivity does: −1 to 1 each."""
    return (
        0.0 if gamma is None else -rank_correlation(values, gamma),
        0.0 if resistivity is None else rank_correlation(values, resistivity),
    )


def _by_behaviour(well: Well) -> Curve | None:
    """The curve of no known role that behaves most like counts."""
    gamma, resistivity = _companion(well, Role.GAMMA), _companion(well, Role.RESISTIVITY)
    best, least = None, _CLEAR
    for curve in well.curves:
        values = curve.values[np.isfinite(curve.values)]
        if role_of(curve) or unit_of(curve.unit) not in (None, "counts") or np.unique(values).size < 50:
            continue
        falls = _falls(curve.values, gamma, resistivity)
        low, high = quantile(values, 0.02), quantile(values, 0.98)
        counted = unit_of(curve.unit) == "counts" or (not curve.unit and low > 50)
        if counted and 0 < high < _WIDEST * low and _LEAST <= min(falls) <= max(falls) < _COPY and sum(falls) > least:
            best, least = curve, sum(falls)
    if best is None:
        return None
    note = f"{best.mnemonic} is taken as a count-rate neutron, since it falls where gamma and conductivity rise"
    return replace(best, warnings=(*best.warnings, note))


def as_kind(recorded: Curve, kind: str) -> Curve:
    """A recorded neutron curve as a count rate, or as a porosity in fractions."""
    if kind not in KINDS:
        raise InputError(f"the neutron's kind is {kind!r}, and must be {' or '.join(KINDS)}")
    if kind == "counts":
        return replace(recorded, unit="counts") if unit_of(recorded.unit) in (POROSITY_UNIT, "%") else recorded
    values = recorded.values[np.isfinite(recorded.values)]
    if values.size and quantile(values, 0.5) > 100:
        raise InputError(
            f"{recorded.mnemonic} reads about {quantile(values, 0.5):.4g}, which no porosity does; "
            f"take it as counts with {_kind_option('counts')}"
        )
    per_cent = values.size and quantile(values, 0.95) > 1.2
    return replace(recorded, values=recorded.values * (0.01 if per_cent else 1), unit=POROSITY_UNIT)


def kind_of(curve: Curve) -> str:
    """Of a curve that `find_neutron` gave."""
    return "porosity" if curve.unit == POROSITY_UNIT else "counts"


def _says_porosity(curve: Curve) -> bool:
    return bool(re.search("PHI|POR|NPH|NPL|NPS", f"{mnemonic_key(curve.mnemonic)} {curve.description.upper()}"))


def find_neutron(well: Well, mnemonic: str | None = None, kind: str | None = None) -> Curve | None:
    """The curve named, or else the well's best neutron log. Its unit is v/v if it is a porosity, and only then.

    `kind`, "counts" or "porosity", overrules what the file suggests.
    """
    curve = find_curve(well, Role.NEUTRON, mnemonic, option="--neutron")
    if curve is None:
        curve = _by_behaviour(well)
        return curve if curve is None or kind is None else as_kind(curve, kind)
    recorded = well[curve.mnemonic]
    if kind is not None:
        return as_kind(recorded, kind)
    if kind_of(curve) == "counts" or unit_of(recorded.unit) is not None or _says_porosity(recorded):
        return curve
    falls = _falls(recorded.values, _companion(well, Role.GAMMA), _companion(well, Role.RESISTIVITY))
    if min(falls) < _LEAST and sum(falls) < _CLEAR:
        return curve
    note = (
        f"{curve.mnemonic} has no unit, and falls where gamma and conductivity rise, so it is taken as a count rate; "
        f"{_kind_option('porosity')} overrules that"
    )
    return replace(recorded, warnings=(*recorded.warnings, note))
