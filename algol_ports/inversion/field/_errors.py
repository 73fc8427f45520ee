"""The residuals of a field, and the errors of its parameters.

Three kinds of error are told apart: noise along a well, taken as a first-order autoregression; differences between
the wells within a layer; and a misfit that all wells share, which no number of wells reduces. Each counts only where
it is beyond chance, and none makes an error smaller than the model states.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._model.data import white_noise
from algol_ports.inversion._result.noise import autoregression, chi_square_limit, samples_per_independent
from algol_ports.inversion.field._problem import Mask, Problem
from algol_ports.inversion.field._properties import Group, bounds_of, groups_of, linearise
from algol_ports.inversion.field._solve import Solution
from tapes.common.arrays import Floats


@dataclass(frozen=True, eq=False)
class Residuals:
    """Measured less computed, in the model's standard errors.

    By well, layer and log: the `counts`, the mean `bias`, the sum of `squares` about it, and the variance that `noise`
    gives the mean. By layer and log: the variance `between` wells. By layer: the variance of the `shared` misfit, and
    whether the model `fits`. By log: the `correlation` of neighbours, and how much it and the real variance `inflate`
    the variance of a long sum.
    """

    counts: Floats
    bias: Floats
    squares: Floats
    noise: Floats
    between: Floats
    shared: Floats
    fits: Mask
    correlation: Floats
    inflate: Floats

    def misfit(self, axis: int | tuple[int, ...]) -> Floats:
        """The root mean square over these axes; NaN without readings."""
        counts = self.counts.sum(axis)
        return np.asarray(
            np.sqrt((self.squares + self.counts * self.bias**2).sum(axis) / np.where(counts, counts, np.nan))
        )


def _between_wells(bias: Floats, noise: Floats, seen: Mask) -> Floats:
    """By layer and log, the variance of the wells' means beyond their noise (DerSimonian and Laird)."""
    weights = seen / noise
    total = np.maximum(weights.sum(axis=0), 1e-30)
    scatter = (weights * (bias - (weights * bias).sum(axis=0) / total) ** 2).sum(axis=0)
    freedom = seen.sum(axis=0) - 1.0
    excess = (scatter - freedom) / np.maximum(total - (weights**2).sum(axis=0) / total, 1e-30)
    return np.where((freedom > 0) & (scatter > chi_square_limit(freedom, 3)), excess, 0.0)


def _free_unknowns(problem: Problem, solution: Solution) -> Floats:
    """For each layer, how many of its parameters are off their bounds."""
    forward, zones = problem.forward, solution.properties.zones
    values, (lower, upper) = forward.complete(solution.properties.coefficients[:, 0], zones), bounds_of(problem, zones)
    inside = (values > lower + 1e-9) & (values < upper - 1e-9)
    pinned = (forward.balance >= 0) * ~inside[:, forward.balance]
    return np.asarray(np.maximum(inside[:, forward.free].sum(axis=1) - pinned, 0.0))


def assess(problem: Problem, solution: Solution) -> Residuals:
    survey, rows, levels = problem.survey, solution.rows, solution.properties.levels
    counts, sums = survey.totals(rows)
    bias = np.where(counts > 0, sums / np.maximum(counts, 1) - levels, 0.0)
    cells = np.repeat(np.arange(len(rows) * problem.layers), np.diff(rows).ravel())
    squares, described = np.empty(counts.shape), []
    for log, (values, present) in enumerate(zip(survey.values.T, survey.present.T, strict=True)):
        scatter, own = values[present] - (levels + bias)[..., log].ravel()[cells[present]], cells[present]
        squares[..., log] = np.bincount(own, scatter**2, counts[..., log].size).reshape(counts.shape[:2])
        steps = np.diff(scatter)[np.diff(own) == 0]
        described.append((*autoregression(counts[..., log], squares[..., log].sum(), steps), white_noise(scatter)))
    correlation, variance, white = np.array(described).T
    variance, alike = np.maximum(variance, 1.0), samples_per_independent(correlation, counts)
    own = squares.sum(axis=0) / np.maximum(np.maximum(counts - alike, 0).sum(axis=0), 1)
    freedom = np.maximum(np.maximum(counts / alike - 1, 0).sum(axis=0), 1)
    noise = (
        alike * np.where(own * freedom > variance * chi_square_limit(freedom, 3), own, variance) / np.maximum(counts, 1)
    )
    between = _between_wells(bias, noise, counts > 0)

    shares = counts / np.maximum(counts.sum(axis=0), 1)
    pooled, expected = (shares * bias).sum(axis=0), (shares**2 * (noise + between)).sum(axis=0)
    logs = np.count_nonzero(expected, axis=1)
    freedom, expected = np.maximum(logs - _free_unknowns(problem, solution), 1), np.maximum(expected, 1e-30)
    lasting = (pooled**2).sum(axis=1) / freedom - expected.sum(axis=1) / np.maximum(logs, 1)
    shared = np.where((pooled**2 / expected).sum(axis=1) > chi_square_limit(freedom, 3), np.maximum(lasting, 0), 0.0)
    # The part of a stated error that is not seen as noise from sample to sample may be the same throughout a layer.
    allowed = np.minimum(expected, 1.0) + np.maximum(1 - 1.3 * white**2, 0.0)
    fits = (pooled**2 / allowed).sum(axis=1) <= chi_square_limit(freedom, 4)
    inflate = variance * (1 + correlation) / (1 - correlation)
    return Residuals(counts, bias, squares, noise, between, shared, fits, correlation, inflate)


def _covariance(problem: Problem, solution: Solution, group: Group, residuals: Residuals, weights: Floats) -> Floats:
    """H⁻¹ M H⁻¹, with the weak knowledge that an unknown lies within about twice the range of its bounds."""
    slopes = linearise(problem, group, solution.properties.coefficients, solution.properties.zones)[1]
    pulls = slopes * (residuals.counts * weights)[:, group.layers, :, None]
    variances = (residuals.noise + residuals.between)[:, group.layers, :, None]
    together, axes = pulls.sum(axis=0), ([0, 1, 2], [0, 1, 2])
    information, noise = np.tensordot(pulls, slopes, axes), np.tensordot(pulls * variances, pulls, axes)
    noise += np.einsum("l,lgu,lgv->uv", residuals.shared[group.layers], together, together)
    ridge = np.diag((2 * group.spans) ** -2.0 + 1e-13 * information.diagonal())
    inverse = np.linalg.inv(information + ridge)
    return np.asarray(inverse @ (noise + ridge) @ inverse)


def parameter_covariance(
    problem: Problem, solution: Solution, residuals: Residuals, weights: Floats
) -> tuple[Floats, int, float]:
    """By layer, the covariance over (term, parameter, term, parameter); the number of unknowns; and the report's S."""
    _, terms, parameters = solution.properties.coefficients.shape
    blocks, count, squares = np.zeros((problem.layers, terms, parameters, terms, parameters)), 0, 0.0
    for group in groups_of(problem, solution.properties.zones):
        covariance = _covariance(problem, solution, group, residuals, weights)
        count += len(covariance)
        squares += float((covariance**2 / np.outer(covariance.diagonal(), covariance.diagonal())).sum())
        for layer, own in zip(group.layers, group.members.T, strict=True):
            term, column = group.terms[own], group.columns[own]
            blocks[layer, term[:, None], column[:, None], term, column] = covariance[np.ix_(own, own)]
    return blocks, count, float(np.sqrt(max(squares - count, 0) / (count * (count - 1)))) if count > 1 else np.nan
