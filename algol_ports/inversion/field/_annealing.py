"""The report's route: Metropolis annealing of all coefficients at once (II 2.1).

Stated: the objective is the misfit of all wells plus a second term that stabilises the search and can carry what is
known beforehand, and the start has level boundaries. The scan has lost the formula. Assumed: that term is the
regularisation times the sum of the unknowns' squared distances from their start, each as a share of its range;
and of three hot runs, in which boundaries can cross whole layers, the best goes on to a cold one.
"""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._solve.optimisers import Progress, anneal
from algol_ports.inversion.field._problem import Problem
from algol_ports.inversion.field._properties import fit_properties, groups_of, in_wells, levels_of, properties_of
from algol_ports.inversion.field._shapes import anchor, cells_of, fit_shapes
from algol_ports.inversion.field._solve import Solution
from tapes.common.arrays import Floats

# A volume that oversteps its bounds by 0.01 costs as much as 100 readings that are one standard error off.
_BARRIER = 1e6
# A hot run's first temperature, as a share of the starting misfit, and the cold run's.
_HOT, _COLD = 0.02, 0.5
_HOT_RUNS = 3


def _by_wells(problem: Problem, changes: Floats) -> Floats:
    """These changes of a series, and as many more that each move it by 1 in one well and not at all in some others.

    A step in one Legendre coefficient moves it in every well, so it nearly always spoils those that are right.
    """
    from scipy.linalg import qr

    if not changes.size:
        return changes
    moves = problem.design[:, : len(changes)] @ changes
    nodes = qr(moves.T, mode="r", pivoting=True)[1][: changes.shape[1]]
    return np.hstack([changes, changes @ np.linalg.pinv(moves[nodes])])


class _Objective:
    """The unknowns are the changes of each boundary's series that keep its held tops, and then each group's."""

    def __init__(self, problem: Problem, start: Floats, regularisation: float) -> None:
        rows = problem.rows_near(start)
        self.problem, self.regularisation = problem, regularisation
        self.shapes, self.properties = fit_shapes(problem, rows, within=False), fit_properties(problem, rows)
        self.groups, cells = groups_of(problem, self.properties.zones), cells_of(problem, rows)
        changes = [_by_wells(problem, anchor(problem, cells, k)[1]) for k in range(len(self.shapes))]
        self.directions = np.zeros((sum(own.shape[1] for own in changes), *self.shapes.shape))
        for direction, (boundary, change) in zip(
            self.directions, ((k, change) for k, own in enumerate(changes) for change in own.T), strict=True
        ):
            direction[boundary, : change.size] = change
        reach = np.full(len(self.directions), problem.survey.span / 2)
        self.start = np.concatenate([0 * reach, *(group.read(self.properties.coefficients) for group in self.groups)])
        self.lower = np.concatenate([-reach, *(np.maximum(group.lower, -group.spans) for group in self.groups)])
        self.upper = np.concatenate([reach, *(np.where(own.terms, own.spans, own.upper) for own in self.groups)])

    def unpack(self, trials: Floats) -> tuple[Floats, Floats]:
        """The boundaries' and the parameters' coefficients of each trial."""
        first = len(self.directions)
        shapes = self.shapes + (trials[:, :first] @ self.directions.reshape(first, self.shapes.size)).reshape(
            -1, *self.shapes.shape
        )
        coefficients = np.repeat(self.properties.coefficients[None], len(trials), axis=0)
        for group in self.groups:
            group.write(coefficients, trials[:, first : (first := first + group.terms.size)])
        return shapes, coefficients

    def penalty(self, trials: Floats) -> Floats:
        return np.asarray(self.regularisation * (((trials - self.start) / (self.upper - self.lower)) ** 2).sum(axis=-1))

    def __call__(self, trials: Floats) -> Floats:
        problem, forward, zones = self.problem, self.problem.forward, self.properties.zones
        shapes, coefficients = self.unpack(trials)
        parameters = in_wells(problem, coefficients)
        if forward.balance >= 0:
            parameters[..., forward.balance] += 1 - parameters[..., forward.volumes].sum(axis=-1)
        limits = np.fmin(forward.lower[zones], problem.given), np.fmax(forward.upper[zones], problem.given)
        allowed = np.minimum(np.maximum(parameters, limits[0]), limits[1])
        misfits = problem.survey.misfit(problem.place(shapes)[1], levels_of(problem, allowed, zones))
        return np.asarray(misfits + _BARRIER * ((parameters - allowed) ** 2).sum(axis=(1, 2, 3)) + self.penalty(trials))


def anneal_field(
    problem: Problem, start: Floats, regularisation: float, iterations: int | None, seed: int, progress: Progress
) -> Solution:
    """`start` has tops below the datum, with NaN for the unknown. The history is that of the whole objective."""
    objective = _Objective(problem, start, regularisation)
    best, history = objective.start, objective(objective.start[None])
    count, random = iterations or 90 * best.size, np.random.default_rng(seed)
    hot = _HOT * history[0], (0.5, 0.02), count // (2 * _HOT_RUNS)
    runs = [*[hot] * _HOT_RUNS, (_COLD, (0.2, 5e-4), count - _HOT_RUNS * hot[2])]
    for run, (temperature, reach, temperatures) in enumerate(runs if best.size else ()):
        found = anneal(
            objective,
            objective.start if run < _HOT_RUNS else best,
            objective.lower,
            objective.upper,
            seed=int(random.integers(2**32)),
            iterations=temperatures,
            temperature=temperature,
            reach=reach,
            progress=progress,
        )
        best = found.x if found.cost < history[-1] else best
        history = np.minimum.accumulate(np.append(history, found.history[1:]))
    shapes, coefficients = (own[0] for own in objective.unpack(best[None]))
    properties = properties_of(problem, coefficients, objective.properties.zones)
    return Solution(shapes, problem.place(shapes)[1], properties, tuple(np.maximum(history, 0.0).tolist()))
