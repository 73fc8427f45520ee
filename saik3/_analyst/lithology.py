"""Which depths are shale and which are clean, from all the logs together."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from saik3._analyst.potential import OFF_LINE, ON_LINE, Potential, read_potential
from tapes.common.arrays import Flags, Floats
from tapes.common.statistics import median, quantile, ramp, rank_correlation

CLEAN, FAIRLY_CLEAN, SHALE = 0.35, 0.55, 0.85  # of the shale index
_FEWEST = 20
_LEAST_CLAY = 0.1  # the share of the clay correction that is kept where there is no shale
_RESISTIVE = math.log(2.5)  # over the shale: a clayey depth must be so to be pay


class Logs(NamedTuple):
    """The corrected logs at the depths that have all three. `studied` marks the methodical interval."""

    gamma: Floats
    counts: Floats  # any neutron reading that falls as hydrogen rises
    log_resistivity: Floats
    sp: Floats | None
    studied: Flags
    step_metres: float
    calibrated: bool = False  # the counts are −ln of a porosity


class Bed(NamedTuple):
    """The median readings of some depths. `place` is the neutron's, from 0 at its rich end to 1 at its tight end."""

    gamma: float
    place: float
    log_resistivity: float


@dataclass(frozen=True, eq=False)
class Lithology:
    logs: Logs
    rich_end: float
    tight_end: float
    """The neutron readings with most and with least hydrogen, spikes apart."""
    place: Floats
    clean_gamma: float
    shaliest: Flags
    shale: Bed
    shale_index: Floats
    hydrogen_contrast: float
    """0 to 1: how clearly the shaliest depths hold more hydrogen than the cleanest."""
    shale_likeness: float
    """0 to 1: how sure it is, by that or any other sign, that they are shale."""
    seen_by: Literal["gamma", "gamma and SP", "SP", "nothing"]
    potential: Potential | None

    def cleanest(self, index: float, share: float) -> Flags:
        """The studied depths up to this shale index, or else this share of them."""
        return _lowest(self.shale_index, self.logs.studied, index, share)

    def bed(self, depths: Flags) -> Bed:
        return _bed(self.logs, self.place, depths)

    def clay_share(self, alpha: float) -> Floats:
        """The share of each depth's hydrogen that its clay holds: equation 33, on the shale index."""
        return self.clay_share_if_shale(alpha) * (_LEAST_CLAY + (1 - _LEAST_CLAY) * self.shale_likeness)

    def clay_share_if_shale(self, alpha: float) -> Floats:
        share: Floats = ramp(self.shale_index, 0, SHALE) ** (1 / alpha)
        return share

    def may_be_pay(self, as_rich_as_shale: Flags) -> Flags:
        """Not shale; and what might be shale, only if it is far more resistive than the shale."""
        logs = self.logs
        suspect = (self.shale_index > CLEAN) | (self.seen_by == "nothing")
        if self.shale_likeness >= 0.5:
            permeable = self.potential.shale_index < 0.5 if self.potential else np.False_
            suspect |= as_rich_as_shale & ~permeable
        suspects = suspect & logs.studied if (suspect & logs.studied).any() else self.shaliest
        richest = suspects & (self.place <= quantile(self.place[suspects], 0.3))
        ordinary = self.shale.log_resistivity
        if self.shale_likeness < 0.5:
            ordinary = max(ordinary, median(logs.log_resistivity[richest]))
        hot = logs.gamma - self.shale.gamma > (self.shale.gamma - self.clean_gamma) / 2
        shale = (self.shale_index > 0.8) & (hot | (self.shale_likeness >= 0.5))
        allowed: Flags = ~shale & (~suspect | (logs.log_resistivity > ordinary + _RESISTIVE))
        return allowed


def _lowest(values: Floats, among: Flags, limit: float, share: float) -> Flags:
    return among & (values <= max(limit, quantile(values[among], share)))


def _bed(logs: Logs, place: Floats, depths: Flags) -> Bed:
    return Bed(*(median(log[depths]) for log in (logs.gamma, place, logs.log_resistivity)))


def _range(values: Floats, low: float, high: float) -> tuple[float, float]:
    """Two quantiles, or the extremes where those are equal."""
    ends = quantile(values, low), quantile(values, high)
    return ends if ends[0] < ends[1] else (float(values.min()), float(values.max()))


def _gamma_is_blind(logs: Logs, neutron_contrast: float) -> bool:
    """Whether gamma changes with neither other log. Less will do if its two ends differ clearly in the neutron."""
    gamma, others = logs.gamma[logs.studied], (logs.counts, logs.log_resistivity)
    least = 0.1 if abs(neutron_contrast) > 0.1 else 0.25
    return all(abs(rank_correlation(gamma, log[logs.studied])) < least for log in others)


def _with_potential(index: Floats, by_sp: Floats, gamma_index: Floats, rich: Floats) -> Floats:
    """A deflection shows radioactive sand. A flat SP shows shale, unless the rock is tight or its gamma clean."""
    by_sp = np.where(np.isnan(by_sp), index, by_sp)
    weight = np.where(by_sp < index, 0.7 * (1 - by_sp), 0.85 * rich * ramp(gamma_index, 0, 0.3))
    return index + weight * (by_sp - index)


def read_lithology(logs: Logs) -> Lithology:
    """Gamma and the neutron must vary in the studied depths."""
    studied = logs.studied
    rich_end, tight_end = _range(logs.counts[studied], 0.03, 0.995)
    place = (logs.counts - rich_end) / (tight_end - rich_end)
    potential = None
    if logs.sp is not None:
        potential = read_potential(logs.sp, logs.gamma, logs.counts, logs.log_resistivity, logs.step_metres)

    # The top of the range leaves out a hot shale, which would make ordinary shale look clean.
    clean_gamma, high_gamma = _range(logs.gamma[studied], 0.05, 0.93)
    shaliest = studied & (logs.gamma > (clean_gamma + high_gamma) / 2)
    gamma_index = np.clip((logs.gamma - clean_gamma) / (median(logs.gamma[shaliest]) - clean_gamma), 0, 2)
    cleanest = _lowest(gamma_index, studied, CLEAN, 0.15)
    seen_by: Literal["gamma", "gamma and SP", "SP", "nothing"]
    seen_by = "nothing" if _gamma_is_blind(logs, median(place[cleanest]) - median(place[shaliest])) else "gamma"
    if potential:
        on_line, off_line = studied & (potential.shale_index > ON_LINE), studied & (potential.shale_index < OFF_LINE)
        if min(on_line.sum(), off_line.sum()) >= _FEWEST:
            by_sp_alone = seen_by == "nothing" or median(gamma_index[off_line]) > 0.75
            seen_by = "SP" if by_sp_alone else "gamma and SP"
            if by_sp_alone:
                shaliest, cleanest = on_line, off_line
            elif (shaliest & on_line).sum() >= _FEWEST:
                shaliest &= on_line

    shale, clean = _bed(logs, place, shaliest), _bed(logs, place, cleanest)
    contrast = ramp(clean.place - shale.place, 0, 0.3)
    # A young sand holds as much hydrogen as its shale, but its brine conducts far better.
    by_brine = ramp(shale.log_resistivity - clean.log_resistivity, 0.3, 1)
    by_brine *= ramp(clean.place - shale.place, -0.2, -0.05)
    # A calibrated tool shows outright whether the shaliest rock holds more hydrogen than any sand.
    by_level = ramp(math.exp(-median(logs.counts[shaliest])), 0.35, 0.45) if logs.calibrated else 0
    likeness = 1.0 if seen_by == "SP" else max(contrast, by_brine, by_level)
    # Shales differ in gamma. One that has the shale's hydrogen and resistivity needs less gamma to count as shale.
    rich = ramp(place, max(clean.place, shale.place + 0.15), shale.place)
    like_shale = rich * ramp(np.abs(logs.log_resistivity - shale.log_resistivity), 1.1, 0.5)
    index = np.minimum(gamma_index + contrast * (like_shale * (0.15 + 0.65 * gamma_index) - 0.1 * gamma_index), 1.2)
    if potential and seen_by == "SP":
        index = np.where(np.isnan(potential.shale_index), index, potential.shale_index)
    elif potential and seen_by == "gamma and SP":
        index = _with_potential(index, potential.shale_index, gamma_index, contrast * rich)
    else:
        potential = None
    return Lithology(
        logs, rich_end, tight_end, place, clean_gamma, shaliest, shale, index, contrast, likeness, seen_by, potential
    )
