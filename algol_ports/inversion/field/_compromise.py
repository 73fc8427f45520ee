"""The best series where none can pass through every well's own picks.

Series through some of the picks are tried first: through the sharp ones, and through random subsets. An evolution
strategy then moves one or two boundaries at a time.
"""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion.field._problem import Problem
from algol_ports.inversion.field._shapes import Cells, anchor, cells_of, fit_series, prior_weights
from tapes.common.arrays import Floats

# A pick is sharp on one side if moving it by a sample adds this much to the sum of squares.
_SHARP = (0.0, 4.0, 16.0, 64.0, 256.0)
_SUBSETS = 200
_GENERATIONS, _PATIENCE = 150, 30


def _sharpness(problem: Problem, picks: Indices, levels: Floats) -> tuple[Floats, Floats]:
    """By well and boundary, what it costs to move the pick up by a sample, and down."""
    survey, inner, wells = problem.survey, picks[:, 1:-1], np.arange(len(picks))[:, None]
    costs = []
    for row, taker in ((inner - 1, levels[:, 1:]), (inner, levels[:, :-1])):
        row = np.clip(row, picks[:, :1], picks[:, -1:] - 1)
        owner = levels[wells, (inner[:, None] <= row[:, :, None]).sum(axis=2)]
        counts, sums = survey.counts[row + 1] - survey.counts[row], survey.sums[row + 1] - survey.sums[row]
        costs.append(((taker - owner) * (counts * (taker + owner) - 2 * sums)).sum(axis=2))
    return costs[0], costs[1]


def _through_subsets(problem: Problem, cells: Cells, boundary: int, random: np.random.Generator) -> Floats:
    """Series through just enough picks to fix them. The other wells pull only weakly."""
    base, changes = anchor(problem, cells, boundary)
    design, seen = problem.design[:, : base.size], np.flatnonzero(cells.closed[:, boundary])
    if not changes.size or not seen.size:
        return base[None]
    sizes = random.integers(max(changes.shape[1] - 1, 1), changes.shape[1] + 1, (_SUBSETS, 1), endpoint=True)
    weights = np.full((_SUBSETS, len(design)), problem.survey.span**-2)
    ranks = random.permuted(np.tile(np.arange(seen.size), (_SUBSETS, 1)), axis=1)
    weights[:, seen] = np.where(ranks < sizes, problem.survey.steps[seen] ** -2, weights[:, seen])
    pulls = (design @ changes).T * weights[:, None]
    hessians = pulls @ (design @ changes) + (changes.T * prior_weights(problem, boundary)) @ changes
    moves = np.linalg.solve(hessians, pulls @ (cells.middle[:, boundary] - design @ base)[:, None])
    return np.asarray(base + moves[..., 0] @ changes.T)


def _best_of(problem: Problem, series: Floats, boundary: int, trials: Floats, levels: Floats) -> Floats:
    shifts = problem.design @ trials.T - series[:, boundary, None]
    return np.asarray(trials[problem.columns.changes(series, boundary, boundary, shifts, levels).argmin()])


def compromises(
    problem: Problem, start: Floats, levels: Floats, picks: Indices, random: np.random.Generator
) -> list[Floats]:
    """The start with each boundary in turn at its best trial; and the trials that suit the other boundaries' picks."""
    cells, (upwards, downwards) = cells_of(problem, picks), _sharpness(problem, picks, levels)
    relaxed = [
        Cells(
            np.where((upwards < sharp) & ~problem.held, -np.inf, cells.above),
            np.where((downwards < sharp) & ~problem.held, np.inf, cells.below),
            cells.middle,
            cells.closed,
        )
        for sharp in _SHARP
    ]
    in_turn, apart = start.copy(), start.copy()
    for boundary in np.flatnonzero((problem.place(start)[1] != picks)[:, 1:-1].any(axis=0)).tolist():
        fitted = [fit_series(problem, own, boundary, True) for own in relaxed]
        trials = np.vstack(
            [*fitted, fit_series(problem, cells, boundary, False), _through_subsets(problem, cells, boundary, random)]
        )
        trials = np.vstack([start[boundary], np.pad(trials, ((0, 0), (0, start.shape[1] - trials.shape[1])))])
        in_turn[boundary] = _best_of(problem, problem.design @ in_turn.T, boundary, trials, levels)
        apart[boundary] = _best_of(problem, np.ascontiguousarray(cells.middle), boundary, trials, levels)
    return [in_turn, apart]


def _evolve(
    problem: Problem,
    series: Floats,
    moved: slice,
    basis: Floats,
    levels: Floats,
    reach: float,
    random: np.random.Generator,
) -> Floats:
    """The best multiples found of the columns of `basis` to add to the moved series."""
    size = basis.shape[1]
    population = 40 + 12 * size
    weights = np.log(population // 5 + 0.5) - np.log(np.arange(1, population // 5 + 1))
    weights /= weights.sum()
    mean, covariance, best, lowest, idle = np.zeros(size), reach**2 * np.eye(size), np.zeros(size), 0.0, 0
    finest = (0.01 * problem.survey.steps.min()) ** 2
    for _ in range(_GENERATIONS):
        steps = random.standard_normal((population, size)) @ np.linalg.cholesky(covariance).T
        steps[0] = 0
        changes = problem.columns.changes(series, moved.start, moved.stop - 1, basis @ (mean + steps).T, levels)
        ranks = np.argsort(changes, kind="stable")[: weights.size]
        idle += 1
        if changes[ranks[0]] < lowest - 1e-6:
            best, lowest, idle = mean + steps[ranks[0]], float(changes[ranks[0]]), 0
        mean = mean + weights @ steps[ranks]
        covariance = 0.25 * covariance + 0.75 * (steps[ranks].T * weights) @ steps[ranks]
        if changes[ranks[-1]] - changes[ranks[0]] < 1e-6 and (idle > 1 or lowest == changes[ranks[0]]):
            break
        if np.trace(covariance) < finest or idle > _PATIENCE:
            break
    return best


def improve_shapes(
    problem: Problem, coefficients: Floats, levels: Floats, picks: Indices, random: np.random.Generator
) -> Floats:
    """Series with a misfit no higher. `picks` are the wells' own rows: a boundary that has them all is left alone."""
    coefficients, wanted = coefficients.copy(), cells_of(problem, picks)
    boundaries, alone = len(coefficients), np.count_nonzero(problem.held, axis=0) == 0
    pairs = np.flatnonzero(alone[1:] & alone[:-1]).tolist()
    for moved in (*(slice(k, k + 1) for k in range(boundaries)), *(slice(k, k + 2) for k in pairs)):
        depths, rows = problem.place(coefficients)
        astray = (rows != picks)[:, 1:-1][:, moved]
        boundary = moved.start + int(problem.degrees[moved].argmin())
        changes = anchor(problem, wanted, boundary)[1]
        if not changes.size or not astray.all(axis=1).any():
            continue
        # In this basis a step of 1 moves the boundary by about 1 in a typical well, whatever its direction.
        basis, triangle = np.linalg.qr(problem.design[:, : len(changes)] @ changes / np.sqrt(len(depths)))
        basis = basis * np.sqrt(len(depths))
        misses = np.abs(depths - wanted.middle)[:, moved]
        far, near = np.sqrt(np.mean(misses**2) / basis.shape[1]), float(np.median(problem.survey.steps))
        for reach in (far, near) if far > 2 * near else (near,):
            series = np.ascontiguousarray(problem.design @ coefficients.T)
            shift = _evolve(problem, series, moved, basis, levels, reach, random)
            coefficients[moved, : len(changes)] += changes @ np.linalg.solve(triangle, shift)
    return coefficients
