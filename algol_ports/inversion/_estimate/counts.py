"""The scale of a count-rate neutron: its two constants, from what the other logs say of porosity.

SAIK-3 calibrates such a log by resistivity, and its paper announces density and sonic for a fourth generation. This fit
is this project's own. Every pair of constants on a grid is weighed by how well it suits the evidence, which gives the
constants and their uncertainties at once. Porosities are compared as ln(PORN + HOLE_HYDROGEN), here called levels.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._estimate.rocks import Mask, Rocks
from algol_ports.inversion._model.names import HOLE_HYDROGEN, PIVOT_POROSITY
from tapes import MethodError
from tapes.common.arrays import Floats
from tapes.common.statistics import rank_correlation

# The neutron porosity of the tenth of the rock that is richest in hydrogen, be it shale or reservoir, and of the
# tightest hundredth; and by how much their levels vary from well to well.
_WETTEST, _WETTEST_SPREAD = 0.32, 0.2
_TIGHTEST, _TIGHTEST_SPREAD = 0.015, 0.3
# The errors of levels from each source. The groups of depths share most of an error, so each counts as a half.
_ERRORS = {"known": 0.03, "DEN": 0.06, "AT": 0.12, "RD": 0.13}
_GROUPS, _GROUP_WEIGHT = 6, 0.5
# Hydrocarbon only raises resistivity, so the more conductive depths of a group speak for it.
_WATER_CORRELATION, _WATER_QUANTILE = 0.3, 0.75


@dataclass(frozen=True)
class Scale:
    """NEUTA and NEUTB, their standard errors, and their basis. It is `watered` if wet rock of a known RW ties it."""

    constants: dict[str, float]
    errors: dict[str, float]
    finding: str
    watered: bool = False


def level(porosity: Floats | float) -> Floats:
    return np.asarray(np.log(np.maximum(porosity + HOLE_HYDROGEN, 0.02)))


def neutron_porosity(counts: Floats, constants: Mapping[str, float]) -> Floats:
    """The porosity at which the neutron has these counts.

    >>> neutron_porosity(np.array([1000.0, 500.0]), {"NEUTA": np.log(1000), "NEUTB": 1.0}).round(3).tolist()
    [0.1, 0.25]
    """
    excess = np.minimum((constants["NEUTA"] - np.log(counts)) / constants["NEUTB"], 2.0)
    return np.asarray((PIVOT_POROSITY + HOLE_HYDROGEN) * np.exp(excess) - HOLE_HYDROGEN)


def _groups(places: Floats, values: Floats, where: Mask, quantile: float = 0.5) -> tuple[Floats, Floats]:
    """The marked depths in groups of like counts: the middle place of each, and a quantile of its values."""
    rows = np.flatnonzero(where & np.isfinite(places + values))
    groups = np.array_split(rows[np.argsort(places[rows])], _GROUPS) if rows.size >= _GROUPS else []
    return np.array([np.median(places[g]) for g in groups]), np.array(
        [np.quantile(values[g], quantile) for g in groups]
    )


def _resistivity_weight(excess: Floats, water_share: float) -> Floats:
    """The log-likelihood of levels that exceed those of the water by so much. Hydrocarbon explains any excess."""
    error = _ERRORS["RD"]
    water = np.exp(-0.5 * (excess / error) ** 2) / (error * np.sqrt(2 * np.pi))
    pay = 1 / (1 + np.exp(np.minimum(-2 * excess / error, 50))) / 1.5
    return np.asarray(_GROUP_WEIGHT * np.log(water_share * water + (1 - water_share) * pay + 1e-9).sum(axis=-1))


def find_scale(rocks: Rocks, constants: Mapping[str, float], rw_is_known: bool, known: Floats | None) -> Scale:
    """The scale that suits the evidence. `known` has true porosities by depth, with NaN between them."""
    logarithms, mineral = np.log(rocks.logs["NEUT"]), rocks.minerals[0]
    wettest, tightest = np.nanquantile(logarithms, [0.1, 0.99]) if rocks.has("NEUT") else (0.0, 0.0)
    if tightest - wettest < 0.01:
        raise MethodError(
            "the count-rate neutron hardly varies in this interval, so it has no scale; take a longer one"
        )
    places = (tightest - logarithms) / (tightest - wettest)
    low, high = (own.ravel() for own in np.meshgrid(np.linspace(-3.6, -1.1, 63), np.linspace(-2.4, -0.3, 53)))
    low, high = low[high > low + 0.1], high[high > low + 0.1]
    # Young sands have no tight bed, so that prior has a long tail.
    weight = -0.5 * ((high - level(_WETTEST)) / _WETTEST_SPREAD) ** 2
    weight -= (
        1.5 * np.log1p(((low - level(_TIGHTEST)) / _TIGHTEST_SPREAD) ** 2 / 2) + 50 * np.minimum(low + 3.1, 0) ** 2
    )

    def levels(at: Floats) -> Floats:
        return low[:, None] + (high - low)[:, None] * at

    def reading(porosity: Floats) -> Floats:
        return porosity + (1 - porosity) * constants[f"PORN{mineral}"]

    grain, time = constants[f"DE{mineral}"], constants[f"AT{mineral}"]
    sources = {
        "known": ("the known porosities", np.full(places.size, np.nan) if known is None else known),
        "DEN": ("the density", (grain - rocks.logs["DEN"]) / (grain - constants["DEMF"])),
        "AT": ("the sonic", (rocks.logs["AT"] - time) / (constants["ATMF"] - time) / constants.get("CP", 1.0)),
    }
    ties = []
    for name, (title, porosity) in sources.items():
        at, values = _groups(places, level(reading(porosity)), rocks.clean | (name == "known") & (rocks.index < 0.5))
        if at.size:
            weight -= _GROUP_WEIGHT * 2 * np.log1p(((levels(at) - values) / _ERRORS[name]) ** 2 / 4).sum(axis=1)
            ties.append(title)

    water = (constants["BA"] * constants["RW"] / rocks.logs["RD"]) ** (1 / constants["BM"])
    at, values = _groups(places, water, rocks.clean, _WATER_QUANTILE)
    # Counts and resistivity rise together where the pores hold water.
    wet = rank_correlation(logarithms[rocks.clean], rocks.logs["RD"][rocks.clean]) > _WATER_CORRELATION
    if at.size and (rw_is_known or wet):
        # An unknown RW leaves only the ratios of the porosities.
        shifts = np.zeros(1) if rw_is_known else np.linspace(-2.5, 4.0, 21)
        trials = level(reading(values * np.exp(shifts / constants["BM"])[:, None]))
        weights = (
            _resistivity_weight(levels(at) - trials[:, None], 0.9 if wet else 0.3) - 0.5 * (shifts[:, None] / 1.5) ** 2
        )
        weight += np.log(np.exp(weights).sum(axis=0))
        ties.append(
            "the course of the resistivity, without RW"
            if not rw_is_known
            else "the resistivity and RW"
            if wet
            else "the least porosity that the resistivity allows"
        )

    shares = np.exp(weight - weight.max())
    shares /= shares.sum()
    span, middle = shares @ (high - low), shares @ low
    slope = (tightest - wettest) / span
    pivot = (level(PIVOT_POROSITY) - middle) / span
    spreads = [np.sqrt(shares @ (own - shares @ own) ** 2) for own in (levels(pivot)[:, 0], high - low)]
    ties.append(f"a porosity near {_WETTEST:g} at its lowest counts and near {_TIGHTEST:g} at its highest")
    return Scale(
        {"NEUTA": float(tightest - pivot * (tightest - wettest)), "NEUTB": float(slope)},
        {"NEUTA": float(slope * spreads[0]), "NEUTB": float(slope * spreads[1] / span)},
        f"The neutron is a count rate. Its scale rests on {'; '.join(ties)}.",
        watered=bool(at.size and rw_is_known and wet),
    )
