"""Preparing a curve for matching, and reading it at shifted depths."""

from __future__ import annotations

import math

import numpy as np

from algol_ports.depth_matching import _filters
from tapes import Curve, Well
from tapes.common.arrays import Floats
from tapes.common.roles import Role, role_of

# Logs are compared on a working grid of at most this step in metres, unless they were recorded more coarsely.
WORKING_STEP = 0.16
# In samples of that grid: the width of the smoothing, and the reach of the local mean that is taken off.
SMOOTH = 0.8
TREND = 24.0
LOUD = 4.0


def derivative(values: Floats, step: float) -> Floats:
    """Equations 3.5 and 3.6. The paper prints 3.5 with the opposite sign.

    >>> derivative(np.arange(7.0) ** 2, 1.0).tolist()
    [1.0, 3.0, 4.0, 6.0, 8.0, 9.0, 11.0]
    """
    return _filters.slopes(np.ascontiguousarray(values)) / step


def is_logarithmic(curve: Curve) -> bool:
    """Whether the curve is a resistivity, whose logarithm is what follows the other logs."""
    if "ohm" not in curve.unit.lower() and role_of(curve) not in (Role.RESISTIVITY, Role.SHALLOW_RESISTIVITY):
        return False
    return bool((curve.values <= 0).sum() <= 0.05 * np.isfinite(curve.values).sum())


def logarithm(values: Floats) -> Floats:
    return np.log(np.where(values > 0, values, np.nan))


def despiked(values: Floats) -> Floats:
    """The curve with the running median in place of excursions of one or two samples that no bed would make."""
    known = np.isfinite(values)
    present = values[known]
    if present.size < 5:
        return values
    median = _filters.median_of_five(present)
    apart = 1 + present.size // 4000
    steps = np.abs(median[2::apart] - median[:-2:apart])
    usual = np.partition(steps, 3 * steps.size // 4)[3 * steps.size // 4]
    cleaned = values.copy()
    cleaned[known] = np.where(np.abs(present - median) > 4 * usual, median, present)
    return cleaned


def smoothed(values: Floats, stride: int) -> Floats:
    """Every `stride`-th value, after a Gaussian filter that also closes gaps narrower than itself."""
    width = SMOOTH * stride
    reach = math.ceil(3 * width)
    kernel = np.exp(-0.5 * (np.arange(-reach, reach + 1) / width) ** 2)
    known = np.isfinite(values)
    total = np.convolve(np.where(known, values, 0.0), kernel)[reach:-reach:stride]
    mass = np.convolve(known, kernel)[reach:-reach:stride]
    return np.asarray(total / np.where(mass > 0.45 * kernel.sum(), mass, np.nan))


def stride_of(well: Well) -> int:
    """Samples of a regular well to one of the working grid. A short well keeps more of them."""
    return max(1, min(int(WORKING_STEP / (well.step * well.metres_per_unit)), well.depth.size // 500))


def detrended(values: Floats, weights: Floats | None = None, trend: float = TREND) -> Floats:
    """The curve less its local mean."""
    return _filters.less_local_mean(values, np.ones(values.size) if weights is None else weights, trend)


def features(values: Floats, trend: float = TREND) -> Floats:
    """The beds of a smoothed curve: without its trend, of a usual size of 1, and with the largest swings compressed.

    A washout then neither bends the trend beside it nor drowns the beds of its window.
    """
    known = np.flatnonzero(np.isfinite(values))
    if not known.size:
        return values
    band, some = detrended(values, None, trend), known[:: 1 + known.size // 2000]
    sizes = np.abs(band[some])
    usual = max(np.median(sizes), 0.3 * sizes.mean(), 1e-9 * np.abs(values[some]).max(), 1e-100)
    swing = band / (LOUD * usual)
    swing = detrended(values, 1 / (1 + swing * swing), trend) / (LOUD * usual)
    return np.asarray(LOUD * swing / np.sqrt(np.sqrt(1 + swing * swing)))


def resample(depth: Floats, values: Floats, at: Floats, step: float, *, nearest: bool = False) -> Floats:
    """The curve at other depths, and NaN outside it or in a gap.

    Equation 3.16 follows the tangent at the nearest sample. This joins the tangents of both neighbours in a cubic, and
    keeps it between their values, so that no resistivity turns negative beside a peak.
    """
    depth, values, at = (np.ascontiguousarray(array, dtype=np.float64) for array in (depth, values, at))
    if depth.size < 2 or depth.size != values.size:
        raise ValueError("resampling needs two depths or more, and a value for each")
    return _filters.interpolate(depth, values, at, step, nearest)
