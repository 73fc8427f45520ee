"""All that the analyst hands to the machine."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from saik3._analyst.lithology import Lithology
from saik3._analyst.scale import Known, NeutronScale, Usual, find_scale
from tapes.common.arrays import Flags, Floats
from tapes.common.statistics import median, quantile

USUAL = Usual()
_PURE_CLAY = 0.2  # this share of the shale holds more hydrogen than w
_W_WITHOUT_SHALE, _LEAST_W, _MOST_W = 0.4, 0.1, 0.7
_AS_RICH = 0.8  # of the shale's hydrogen
_MOST_POROSITY = 0.45  # more hydrogen than this is coal, clay or a washout


class Given(NamedTuple):
    """The control data that bear on the rules. `tool` is A and s of ln H = A − s·In."""

    m: float
    alpha: float
    rw: float | None
    rmf: float | None
    w: float | None
    kp1: float | None
    w_kp1: float | None
    tool: tuple[float, float] | None


@dataclass(frozen=True, eq=False)
class Analysis:
    """`clay` and `may_be_pay` have a value for each depth of `rock.logs`."""

    rock: Lithology
    scale: NeutronScale
    w: float
    w_is_read: bool
    """Whether w is what the shale reads, and no default."""
    rw: float
    sigma_clay: float
    clay: Floats
    may_be_pay: Flags
    clay_correction: float
    """The porosity taken off for clay in the cleanest fifth of the depths."""
    clay_left: float
    """The mean porosity that would go too, if the shaliest rock were surely shale."""

    @property
    def neutron_slope(self) -> float:
        return self.scale.span / (self.rock.tight_end - self.rock.rich_end)

    @property
    def clay_reading(self) -> float:
        """Inmin: the neutron reading whose hydrogen index is w."""
        return self.rock.rich_end + (self.scale.level - math.log(self.w)) / self.neutron_slope


def _clay_place(rock: Lithology) -> float:
    """Where the neutron reads w: in the richer part of the shale, or without shale at its lowest, as in equation 19."""
    if rock.shale_likeness >= 0.5:
        return quantile(rock.place[rock.shaliest], _PURE_CLAY)
    return quantile(rock.place[rock.logs.studied], 0.01)


def _known(rock: Lithology, given: Given) -> Known:
    width, known = rock.tight_end - rock.rich_end, Known(given.m, given.rw, given.rmf)
    if given.tool:
        level, slope = given.tool
        return known._replace(anchor=(0, level - slope * rock.rich_end), span=slope * width)
    clay = _clay_place(rock)
    ratio = given.w / given.kp1 if given.w and given.kp1 else given.w_kp1
    if ratio:
        known = known._replace(span=math.log(ratio) / max(1 - clay, 0.1))
    if given.w:
        return known._replace(anchor=(clay, math.log(given.w)))
    return known._replace(anchor=(1, math.log(given.kp1))) if given.kp1 else known


def _water_resistivity(scale: NeutronScale, m: float) -> float:
    """By Archie's law in the water leg. Without one, the value that went into the evidence."""
    if scale.water_leg < 0.5:
        return scale.water.resistivity
    return min(max(scale.wettest_resistivity * math.pow(scale.wettest_porosity, m), 1e-3), 1e3)


def analyse(rock: Lithology, given: Given, usual: Usual = USUAL) -> Analysis:
    clay_share = rock.clay_share(given.alpha)
    scale = find_scale(rock, clay_share, _known(rock, given), usual)
    hydrogen = scale.hydrogen(rock.place)
    in_clay = math.exp(min(scale.level - scale.span * _clay_place(rock), 0))
    w_is_read = rock.shale_likeness >= 0.5 and _LEAST_W <= in_clay <= _MOST_W
    tightest = math.exp(min(scale.level - scale.span, 0))
    w = given.w or (in_clay if w_is_read else max(_W_WITHOUT_SHALE, tightest))
    clay = np.minimum(clay_share * hydrogen / w, 1)
    # The first term of equation 22, in the shale. Clean rock conducts by its water, and tells nothing of clay.
    in_shale = max(median(clay[rock.shaliest]), 0.5)
    sigma_clay = math.exp(-rock.shale.log_resistivity) * 9 / ((6 - in_shale) * in_shale)
    return Analysis(
        rock=rock,
        scale=scale,
        w=w,
        w_is_read=w_is_read,
        rw=given.rw or _water_resistivity(scale, given.m),
        sigma_clay=sigma_clay,
        clay=clay,
        may_be_pay=rock.may_be_pay(hydrogen > _AS_RICH * median(hydrogen[rock.shaliest]))
        & (hydrogen <= _MOST_POROSITY),
        clay_correction=float(np.mean((w * clay)[rock.cleanest(0, 0.2)])),
        clay_left=float(np.mean(hydrogen * (rock.clay_share_if_shale(given.alpha) - clay_share))),
    )


def hydrogen_of_clay(rock: Lithology, given: Given, slope: float, clay_reading: float) -> tuple[float, float]:
    """w and its relative error, where the lines have given s and Inmin, and only the level is open."""
    width = rock.tight_end - rock.rich_end
    known = Known(given.m, given.rw, given.rmf, span=slope * width)
    scale = find_scale(rock, rock.clay_share(given.alpha), known, USUAL)
    return math.exp(min(scale.level - slope * (clay_reading - rock.rich_end), 1)), scale.relative_error
