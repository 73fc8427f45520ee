"""Segment of mathematics: extremes, means, and linear and non-linear transformations of vectors."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from emulator import Real
from saik3._runtime.depths import Depths
from saik3._runtime.job import Job
from saik3.segments import _mathematics, entry
from tapes.common.arrays import Floats

_entry = entry("mathematics")


class Moments(NamedTuple):
    points: int
    mean_x: Real
    mean_y: Real
    variance_x: Real
    variance_y: Real
    covariance: Real

    @property
    def correlation(self) -> Real:
        """Zero where either variable is constant."""
        spread = self.variance_x.sqrt() * self.variance_y.sqrt()
        return self.covariance / spread if spread > 0 else spread

    @property
    def axis_slope(self) -> Real:
        """Slope of the reduced major axis: the ratio of the standard deviations, as in equation 42."""
        ratio = (self.variance_y / self.variance_x).sqrt()
        return -ratio if self.covariance < 0 else ratio


@_entry
def fill(job: Job, depths: Depths, target: int, value: float) -> None:
    _mathematics.fill(depths, target, value)


@_entry
def transform(job: Job, depths: Depths, target: int, source: int, gain: float, offset: float) -> None:
    """target = gain·source + offset."""
    _mathematics.transform(depths, target, source, gain, offset)


@_entry
def combine(job: Job, depths: Depths, target: int, source: int, gain: float, other: int) -> None:
    """target = gain·source + other."""
    _mathematics.combine(depths, target, source, gain, other)


@_entry
def product(job: Job, x: int, y: int) -> Floats:
    """x·y at every depth, for an output device: the drum has no room for it."""
    products = np.empty(job.layout.grid.samples)
    _mathematics.product(job.depths, x, y, products)
    return products


@_entry
def logarithm(
    job: Job,
    depths: Depths,
    target: int,
    source: int,
    gain: float = 1,
    offset: float = 0,
    *,
    floor: float,
    sign: int = 1,
) -> None:
    """target = sign·ln max(gain·source + offset, floor)."""
    _mathematics.logarithm(depths, target, source, gain, offset, floor, sign)


@_entry
def exponent(job: Job, depths: Depths, target: int, source: int, gain: float, offset: float = 0) -> None:
    """target = exp(gain·source + offset)."""
    _mathematics.exponent(depths, target, source, gain, offset)


@_entry
def restrict(job: Job, depths: Depths, bit: int, source: int, low: float = -math.inf, high: float = math.inf) -> Depths:
    """The depths whose value lies from `low` to `high`, marked with `bit`. A gap lies in no range."""
    _mathematics.mark_range(depths, bit, source, low, high)
    return depths.where(bit)


@_entry
def divide_into_cells(job: Job, depths: Depths, source: int, low: float, high: float) -> None:
    """Give each depth one of twelve equal cells of the range."""
    _mathematics.mark_cells(depths, source, low, high)


@_entry
def quantiles(job: Job, depths: Depths, source: int, *shares: float) -> list[Real]:
    """The values nearest to these shares of the sorted vector; none if it has only gaps. Uses the Krg vector."""
    return _mathematics.quantiles(depths, source, job.layout.saturation, shares)


@_entry
def moments(job: Job, depths: Depths, x: int, y: int, *, by_cell: bool = False) -> Moments:
    """Of two vectors without gaps at these depths. `by_cell` gives each cell the same weight, however crowded."""
    return Moments(*_mathematics.moments(depths, x, y, job.work if by_cell else -1))


def partial_moments(job: Job, depths: Depths, x: int, y: int, other: int) -> Moments:
    """The moments of x and y, once their linear dependence on `other` is taken out."""
    plain, with_x, with_y = moments(job, depths, x, y), moments(job, depths, other, x), moments(job, depths, other, y)
    if with_x.variance_x <= 0:
        return plain
    of_x, of_y = with_x.covariance / with_x.variance_x, with_y.covariance / with_x.variance_x
    return plain._replace(
        variance_x=abs(plain.variance_x - of_x * with_x.covariance),
        variance_y=abs(plain.variance_y - of_y * with_y.covariance),
        covariance=plain.covariance - of_x * with_y.covariance,
    )
