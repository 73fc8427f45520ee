"""What the residuals say about the real errors of the logs.

Within layers the residuals of a log are taken as a first-order autoregression, which gives its real variance and how
little a layer's mean gains from more samples. What is left between the layers' means and the model is an error that no
number of samples reduces. Each effect counts only where it is beyond chance, and none makes an error smaller than the
model states.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward, Indices, by_zone
from algol_ports.inversion._solve.layout import Solution
from tapes.common.arrays import Floats

_CORRELATIONS = np.linspace(0, 0.98, 99)


@dataclass(frozen=True, eq=False)
class Noise:
    """By log: the residuals' `correlation` from sample to sample. By layer and log: the `inflation` of the variance of
    an estimate, and the mean residual `bias` in standard errors. By layer: whether the model `fits`."""

    correlation: Floats
    inflation: Floats
    bias: Floats
    fits: NDArray[np.bool_]


def chi_square_limit(freedom: Floats | float, deviations: float) -> Floats:
    """The chi-square that is as rare as so many standard deviations of the normal law (Wilson and Hilferty)."""
    freedom = np.maximum(freedom, 1.0)
    spread = 2 / (9 * freedom)
    limit: Floats = freedom * (1 - spread + deviations * np.sqrt(spread)) ** 3
    return limit


def _limits(freedom: Indices, deviations: float) -> Floats:
    """`chi_square_limit` for many whole numbers."""
    return chi_square_limit(np.arange(freedom.max() + 1.0), deviations)[freedom]


def samples_per_independent(correlation: Floats, count: Floats) -> Floats:
    """The variance of the mean of `count` samples of an autoregression, over that of independent samples."""
    count, rest = np.maximum(count, 1.0), 1 - correlation
    return (1 + correlation) / rest - 2 * correlation * (1 - correlation**count) / (count * rest**2)


def autoregression(counts: Floats, squares: float, differences: Floats) -> tuple[float, float]:
    """The correlation and the variance under which layers of these counts have this scatter and these differences."""
    lengths, layers = np.unique(counts[counts > 1], return_counts=True)
    # Next to no scatter is rounding or a smooth trend, and tells nothing of the noise.
    if differences.size < 10 or squares < 1e-3 * differences.size:
        return 0.0, 1.0
    variances = squares / ((lengths - samples_per_independent(_CORRELATIONS[:, None], lengths)) @ layers)
    best = np.abs(2 * (1 - _CORRELATIONS) * variances - np.mean(differences**2)).argmin()
    best *= _CORRELATIONS[best] > 2.5 / np.sqrt(differences.size)
    return float(_CORRELATIONS[best]), float(variances[best])


def _lasting_variance(lack_of_fit: Floats, freedom: Indices, independent: Floats, fits: NDArray[np.bool_]) -> Floats:
    """For each layer, the variance of the error that all its samples share, if it has `independent` samples a log."""
    dimensions = np.maximum(freedom, 1)
    own = (lack_of_fit / dimensions - 1) / independent
    weights = freedom * fits
    pooled = float(own @ weights)
    pooled = pooled / weights.sum() if pooled > 2.5 * np.sqrt(2 * weights @ (1 / independent**2)) else 0.0
    return np.where(lack_of_fit > _limits(dimensions, 2.5) * (1 + pooled * independent), own, pooled)


def assess_noise(forward: Forward, data: Data, solution: Solution, residuals: Floats) -> Noise:
    """`residuals` are measured less computed on the stabilised scale, and 0 where there is no reading."""
    layout = solution.layout
    counts, bias = data.statistics(layout.starts, layout.stops)[0], residuals
    correlation, inflation = np.zeros(len(forward.logs)), np.ones((1, 1))
    independent, allowed = counts, np.ones((1, 1))
    if not layout.pointwise:
        bias = np.add.reduceat(residuals, layout.starts) / np.maximum(counts, 1)
        squares = np.maximum(np.add.reduceat(residuals**2, layout.starts) - counts * bias**2, 0.0)
        neighbours = data.present[1:] & data.present[:-1]
        neighbours[layout.starts[1:] - 1] = False
        columns = zip(counts.T, squares.sum(axis=0), np.diff(residuals, axis=0).T, neighbours.T, strict=True)
        correlation, variance = np.array([autoregression(n, sum_, steps[pair]) for n, sum_, steps, pair in columns]).T
        variance, alike = np.maximum(variance, 1.0), samples_per_independent(correlation, counts)
        own = squares / np.maximum(counts - alike, 1)
        freedom = np.maximum(counts / alike - 1, 1)
        inflation = alike * np.where(own * freedom > variance * chi_square_limit(freedom, 3), own, variance)
        # The part of a stated error that is not seen as noise from sample to sample may be the same throughout a layer.
        noisy = np.minimum(1.3 * data.noise**2, 1.0)
        allowed = noisy * np.minimum(inflation / np.maximum(counts, 1), 1.0) + 1 - noisy
        independent = counts / inflation

    values, zones = solution.parameters, layout.zones
    inside = (values > by_zone(forward.lower + 1e-9, zones)) & (values < by_zone(forward.upper - 1e-9, zones))
    unknowns = inside[:, forward.free].sum(axis=1) - (forward.balance >= 0) * ~inside[:, forward.balance]
    logs = np.count_nonzero(counts, axis=1)
    freedom = np.maximum(logs - unknowns, 0)
    fits = np.einsum("lk,lk,lk->l", bias, bias, 1 / allowed) <= _limits(freedom, 4)
    lack_of_fit = np.einsum("lk,lk,lk->l", independent, bias, bias)
    typical = np.maximum(independent.sum(axis=1) / np.maximum(logs, 1), 0.01)
    lasting = np.multiply(counts, _lasting_variance(lack_of_fit, freedom, typical, fits)[:, None], order="F")
    return Noise(correlation, np.add(lasting, inflation, out=lasting), bias, fits)
