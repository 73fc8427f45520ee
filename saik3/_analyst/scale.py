"""The scale of a neutron log, ln H = level − span·place, where H is the hydrogen index.

No one rule of thumb holds in every basin, so each is weighed by how well it usually holds. The two unknowns are few
enough to try every pair on a grid. The result is their mean under all the evidence, and its spread is the error.

The evidence, whose values are in `Usual`:

- The hydrogen index of the shale and of the richest readings, since shales differ less than reservoirs do. It is lower
  in compacted rock, which shows by a hard shale and a resistivity that rises with the counts throughout.
- That of the tightest readings, weakly: most intervals have a tight streak.
- The scatter within the shale, as a yardstick for the rest of the range.
- Archie's law in the clean rock and in its most conductive fifth, with Rw as given, from the SP, or weakly as usual.
  It is an equality as far as the bed is likely to hold water, and otherwise a lower bound.

Where lines 23 and 24 hold, and line 25 fails or has no Rw, the span is known and the same evidence gives w alone.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from saik3._analyst.lithology import CLEAN, FAIRLY_CLEAN, Lithology
from tapes.common.arrays import Floats
from tapes.common.statistics import median, quantile, ramp, rank_correlation

_LEVELS = np.linspace(math.log(0.08), math.log(0.8), 40)[:, None]
_SPANS = np.geomspace(0.6, 7, 40)[None, :]
_LEAST_STATIC = 30.0  # mV: a smaller deflection is cut short by clay or thin beds, and tells nothing of Rw
_SOFT_TO_HARD_SHALE = 1.2, 2.5  # ohm.m
_PAY_DENSITY = 0.4  # the chance of a unit of ln(KpN/KpR), in a bed that holds hydrocarbons


@dataclass(frozen=True)
class Usual:
    """What rocks usually show. An `_error` is a standard deviation in the logarithm of the hydrogen index."""

    richest_with_shale: float = 0.38
    richest_without_shale: float = 0.28
    richest_error: float = 0.17
    shale: float = 0.35
    shale_error: float = 0.2
    compaction: float = 0.67  # the share of those figures that is left in compacted rock
    tightest_with_shale: float = 0.05  # a sand and shale sequence need have no tight bed
    tightest_otherwise: float = 0.018
    tightest_error: float = 1.0
    shale_scatter: float = 0.33  # ln H from the 5th to the 40th percentile of the readings
    shale_scatter_error: float = 0.25
    wettest_error: float = 0.12
    clean_error: float = 0.2
    rw: float = 0.05
    rw_error: float = 1.1
    rmf: float = 0.5
    rw_from_sp_error: float = 0.7
    rw_from_sp_and_rmf_error: float = 0.3


class Known(NamedTuple):
    """What the user or the tool has settled."""

    m: float
    rw: float | None = None
    rmf: float | None = None
    anchor: tuple[float, float] | None = None  # a place, and ln H there
    span: float | None = None


class Water(NamedTuple):
    """The water resistivity that goes into the evidence, and where it comes from: given, SP or usual."""

    resistivity: float
    error: float
    source: str


@dataclass(frozen=True)
class NeutronScale:
    level: float
    span: float
    error: float
    """Of the porosity in the reservoirs, as a fraction."""
    relative_error: float
    water: Water
    water_leg: float
    """The chance that the most conductive clean rock holds no hydrocarbons."""
    water_correlation: float
    """Of ln R and the counts in the cleaner rock, by rank."""
    wettest_porosity: float
    wettest_resistivity: float

    def hydrogen(self, place: Floats) -> Floats:
        return np.exp(np.minimum(self.level - self.span * place, 0))


def _misfit(difference: Floats, error: float) -> Floats:
    return 0.5 * (difference / error) ** 2


def _between(share: float, without: float, within: float) -> float:
    return (1 - share) * math.log(without) + share * math.log(within)


def _cost_of_ends(rock: Lithology, level: Floats, span: Floats, compacted: float, usual: Usual) -> Floats:
    """The usual hydrogen of shale, of the richest and of the tightest readings, and the usual scatter within shale."""
    likeness, squeezed = rock.shale_likeness, compacted * math.log(usual.compaction)
    richest = _between(likeness, usual.richest_without_shale, usual.richest_with_shale) + squeezed
    tightest = _between(likeness - compacted, usual.tightest_otherwise, usual.tightest_with_shale)
    in_shale = level - span * rock.shale.place
    cost = _misfit(level - richest, usual.richest_error) + _misfit(level - span - tightest, usual.tightest_error)
    cost += likeness * _misfit(in_shale - math.log(usual.shale) - squeezed, usual.shale_error)
    places = rock.place[rock.logs.studied]
    scatter = max(quantile(places, 0.4) - quantile(places, 0.05), 0.01)
    # A washout or a thin shale spoils this yardstick, so a large misfit costs little more than a middling one.
    spoilt = _misfit(np.log(span * scatter / usual.shale_scatter), usual.shale_scatter_error)
    return cost + rock.hydrogen_contrast * 2 * np.log1p(spoilt / 2)


def _water(rock: Lithology, known: Known, usual: Usual) -> Water:
    if known.rw:
        return Water(known.rw, 0, "given")
    if rock.potential and known.rmf:
        return Water(rock.potential.water_resistivity(known.rmf), usual.rw_from_sp_and_rmf_error, "SP")
    if rock.potential and abs(rock.potential.static) >= _LEAST_STATIC:
        return Water(rock.potential.water_resistivity(usual.rmf), usual.rw_from_sp_error, "SP")
    return Water(usual.rw, usual.rw_error, "usual")


def _archie(excess: Floats, error: float, chance: float) -> tuple[Floats, Floats]:
    """The likelihood of ln(KpN/KpR) if the bed holds water, and if it holds hydrocarbons, which only raise it."""
    bell = np.exp(-_misfit(excess, error))
    pay = (1 - chance) * _PAY_DENSITY * np.where(excess > 0, 1, bell)
    return chance * bell / (error * math.sqrt(2 * math.pi)), pay + 1e-4


def find_scale(rock: Lithology, clay_share: Floats, known: Known, usual: Usual) -> NeutronScale:
    logs = rock.logs
    span = _SPANS if known.span is None else np.full((1, 1), known.span)
    level = _LEVELS + 0 * span if known.anchor is None else known.anchor[1] + span * known.anchor[0]

    # Where resistivity rises with the counts from shale to clean rock, and the shale is hard, all is compacted.
    overall = rank_correlation(logs.counts[logs.studied], logs.log_resistivity[logs.studied])
    compacted = ramp(overall, 0.3, 0.6) * ramp(math.exp(rock.shale.log_resistivity), *_SOFT_TO_HARD_SHALE)
    cost = _cost_of_ends(rock, level, span, rock.hydrogen_contrast * compacted, usual)

    # In water, resistivity rises with the counts. Hydrocarbons fill the best rock, and undo that.
    clean, fairly_clean = rock.cleanest(CLEAN, 0.15), rock.cleanest(FAIRLY_CLEAN, 0.25)
    correlation = rank_correlation(logs.counts[clean], logs.log_resistivity[clean])
    chance = 0.1 + 0.87 * ramp(max(correlation, overall * rock.hydrogen_contrast), 0.1, 0.5)
    wettest = fairly_clean & (logs.log_resistivity <= quantile(logs.log_resistivity[fairly_clean], 0.2))
    water = _water(rock, known, usual)
    for depths, error in ((clean, usual.clean_error), (wettest, usual.wettest_error)):
        bed = rock.bed(depths)
        porosity = level - span * bed.place + math.log(1 - min(median(clay_share[depths]), 0.5))
        excess = porosity - (math.log(water.resistivity) - bed.log_resistivity) / known.m
        if_water, if_pay = _archie(excess, math.hypot(error, water.error), chance)
        cost = cost - np.log(if_water + if_pay)

    weight = np.exp(cost.min() - cost)
    weight /= weight.sum()

    def mean(values: Floats) -> float:
        return float((weight * values).sum())

    reservoir = np.exp(np.minimum(level - span * quantile(rock.place[fairly_clean], 0.4), 0))
    spread = math.sqrt(mean((reservoir - mean(reservoir)) ** 2))
    return NeutronScale(
        level=mean(level),
        span=mean(span),
        error=spread,
        relative_error=spread / max(mean(reservoir), 1e-3),
        water=water,
        water_leg=mean(np.where(excess > 0, if_water / (if_water + if_pay), 1)),
        water_correlation=correlation,
        wettest_porosity=math.exp(min(mean(porosity), 0)),
        wettest_resistivity=math.exp(bed.log_resistivity),
    )
