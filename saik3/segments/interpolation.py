"""Second input segment: Lagrange interpolation to the working step [5 to 7]."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from saik3._runtime.job import Job
from saik3.segments import _interpolation, entry
from tapes.paper import LogInterval

HIGHEST_DEGREE = 99  # assumed: the gate must fit in core
_ON_SAMPLE = 1e-4  # of a step, as in the kernel


class Resampling(NamedTuple):
    """One of the two is None: a polynomial is needed only where working depths lie between the samples."""

    degree: int | None
    stride: int | None  # each working depth is a sample, and they are this many samples apart


def gate_degree(wanted_step: float, actual_step: float, standard: int = 3) -> int:
    """The next odd number above the ratio of the steps, so that successive gates overlap; at least `standard`.

    >>> [gate_degree(ratio, 1) for ratio in (0.5, 1, 2, 3, 4, 5)]
    [3, 3, 3, 5, 5, 7]
    """
    above = math.floor(wanted_step / actual_step + 1e-6) + 1
    return min(max(standard, above | 1), HIGHEST_DEGREE)


@entry("interpolation")
def resample(job: Job, interval: LogInterval, target: int, *, logarithmic: bool = False) -> Resampling:
    """Put an interval on the working depths, with gaps outside it.

    Resistivity is `logarithmic` (assumed): a polynomial through its own values can swing below zero.
    """
    grid = job.layout.grid
    start = (job.real(grid.top) - interval.top) / interval.step
    ratio = job.real(grid.step) / interval.step
    degree = gate_degree(grid.step, interval.step, job.control.degree)
    numbers = np.ascontiguousarray(interval.values)
    _interpolation.resample(job.depths, target, numbers, start, ratio, degree, logarithmic, job.work)
    stride = round(ratio)
    on_samples = stride and abs(start - round(start)) + abs(ratio - stride) * grid.samples < _ON_SAMPLE
    job.block(*(5, 6)[: 1 if on_samples and stride == 1 else 2], 7)
    return Resampling(None, stride) if on_samples else Resampling(degree, None)
