"""Where each well's own logs put a boundary, and from that the errors of the boundaries' series.

A pick's variance comes from the likelihood of the rows between the neighbouring boundaries. What the picks scatter
about the series beyond that is relief that the series cannot follow, and counts as an error everywhere.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._result.noise import chi_square_limit
from algol_ports.inversion.field._problem import Problem
from algol_ports.inversion.field._shapes import cells_of, hidden, prior_weights
from algol_ports.inversion.field._solve import Solution
from tapes.common.arrays import Floats


@dataclass(frozen=True, eq=False)
class Picks:
    """By well and boundary, `depths` below the datum and their `variances`; NaN where the well does not show it."""

    depths: Floats
    variances: Floats


def pick(problem: Problem, solution: Solution, weights: Floats, inflation: Floats) -> Picks:
    """By log, `weights` are those of the fit, and `inflation` is how much the real variance exceeds the model's."""
    survey, levels, cells = problem.survey, solution.properties.levels, cells_of(problem, solution.rows)
    depths, variances = np.full((2, *cells.middle.shape), np.nan)
    for well, boundary in zip(*np.nonzero(cells.closed), strict=True):
        rows, step = solution.rows[well], survey.steps[well]
        if problem.held[well, boundary]:
            depths[well, boundary], variances[well, boundary] = problem.tops[well, boundary], step**2 / 12
            continue
        upper, lower = (
            np.searchsorted(rows, rows[boundary + 1]) - 1,
            np.searchsorted(rows, rows[boundary + 1], "right") - 1,
        )
        first, last, above, below = rows[upper], rows[lower + 1], levels[well, upper], levels[well, lower]
        pulls = weights * (above - below) * (survey.counts[last] > survey.counts[first])
        pulls *= pulls @ (above - below) / max(pulls**2 @ inflation, 1e-300)
        costs = survey.counts[first + 1 : last] @ (pulls * (above + below)) - survey.sums[first + 1 : last] @ (
            2 * pulls
        )
        widths = np.diff(survey.depth[first:last])
        middles, chances = survey.depth[first + 1 : last] - widths / 2, widths * np.exp((costs.min() - costs) / 2)
        depths[well, boundary] = best = middles[costs.argmin()]
        variances[well, boundary] = chances @ ((middles - best) ** 2 + widths**2 / 12) / chances.sum()
    return Picks(depths, variances)


def _unseen(problem: Problem, solution: Solution, boundary: int) -> Floats:
    """By well, about how far a series that the well does not show may be from where it was put: the greatest thickness
    of the layer that has pinched out, or else the length of the logs."""
    depths, rows = problem.place(solution.coefficients)
    survey, stopped = problem.survey, hidden(problem.yielding, rows[:, 1:-1])
    reach = np.full(len(survey), survey.span)
    for marks, neighbour in zip(stopped, (boundary - 1, boundary + 1), strict=True):
        if marks[:, boundary].any():
            reach[marks[:, boundary]] = max(
                np.abs(depths[:, boundary] - depths[:, neighbour]).max(), survey.steps.max()
            )
    return np.where((rows[:, boundary + 1, None] == rows[:, [0, -1]]).any(axis=1), survey.span, reach)


def series_errors(problem: Problem, solution: Solution, picks: Picks, boundary: int) -> tuple[Floats, float]:
    """The covariance of a boundary's coefficients, and the standard deviation of the picks beyond their own errors."""
    seen = np.isfinite(picks.depths[:, boundary])
    design, variances = problem.design[seen, : problem.terms(boundary)], picks.variances[seen, boundary]
    squares = (picks.depths[seen, boundary] - problem.design[seen] @ solution.coefficients[boundary]) ** 2
    freedom, excess = len(design) - design.shape[1], 0.0
    if freedom > 0 and (squares / variances).sum() > chi_square_limit(freedom, 2.5):
        # Paule and Mandel's estimate. Newton's steps approach it from below.
        for _ in range(100):
            weights = 1 / (variances + excess)
            excess += (squares @ weights - freedom) / (squares @ weights**2)
            if squares @ weights < 1.001 * freedom:
                break
    design = problem.design[:, : design.shape[1]]
    variances = np.where(seen, picks.variances[:, boundary], _unseen(problem, solution, boundary) ** 2) + excess
    information = (design.T / variances) @ design + np.diag(prior_weights(problem, boundary))
    return np.asarray(np.linalg.inv(information), dtype=np.float64), float(np.sqrt(excess))
