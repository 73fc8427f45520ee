"""The logs' weights, found together with the layers.

A layer of a field is far thicker than a bed, and each log varies within it by its own amount: a resistivity in pay by
many times its stated error. Each log's variance is therefore an unknown, no smaller than the model states. The
likelihood is greatest where each log is weighted by the inverse of its mean squared residual.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from algol_ports.inversion._result.noise import chi_square_limit
from algol_ports.inversion._solve.optimisers import Progress
from algol_ports.inversion.field._problem import Problem
from algol_ports.inversion.field._solve import Solution, Solver
from tapes.common.arrays import Floats

_PASSES = 4
# Variances that change by a smaller factor than this do not change the layers.
_SAME = 1.2


def solve_weighted(stated: Problem, seed: int, progress: Progress, rescale: bool) -> tuple[Floats, Problem, Solution]:
    """The logs' weights, the problem in which they have them, and its optimum."""
    survey, problem = stated.survey, stated
    weights, readings = np.ones(survey.readings.size), np.maximum(survey.readings, 1)
    solution = Solver(problem, seed).solve(progress)
    for _ in range(_PASSES if rescale else 0):
        squares = survey.misfit_by_log(solution.rows, solution.properties.levels)
        variances = np.where(squares > chi_square_limit(readings, 4), squares / readings, 1.0)
        if np.abs(np.log(variances * weights)).max() < np.log(_SAME):
            break
        weights = 1 / variances
        problem = replace(stated, survey=survey.weighted(weights))
        solution = Solver(problem, seed).solve(progress, solution)
    return weights, problem, solution
