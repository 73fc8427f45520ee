"""Shifts beyond the Taylor step's reach: paths through a table of lags give the starts from which it climbs."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import takewhile

import numpy as np

from algol_ports.depth_matching import _regress
from algol_ports.depth_matching._basis import Mask, Rows
from algol_ports.depth_matching._climb import Point, Space, climb, point_at, solver
from algol_ports.depth_matching._problem import LagTable, Problem
from tapes.common.arrays import Floats, runs

# Nats that a path pays to move by one sample. The last path runs straight.
STIFFNESSES = (0.4, 1.5, 1e6)
# Nats that one more path pays for running along the limit from end to end.
HOMING = 200.0
# Nats that one row of a long table may gain by chance.
FLUKE = 16.0
ROUGH = 0.1


@dataclass(frozen=True)
class Summit:
    """The best shift of a space, the basis at the problem's depths, and the table of lags about that shift."""

    space: Space
    rows: Rows
    point: Point
    table: LagTable

    @property
    def largest(self) -> float:
        return float(np.abs(self.space.on_grid.times(self.point.coefficients)).max())


def stretches(mask: Mask) -> list[tuple[int, int]]:
    """The first and the last index of each run of True."""
    starts, stops = runs(mask)
    return list(zip(starts.tolist(), (stops - 1).tolist(), strict=True))


def path_through(table: LagTable, space: Space, stiffness: float) -> tuple[Floats, Floats]:
    """The best lag of each row, and by how much it beats the row's mean."""
    piece = space.basis.piece(table.depth)
    path = _regress.best_path(table.scores, np.append(0.0, stiffness * (piece[1:] == piece[:-1])))
    return table.lags[path], table.scores[np.arange(path.size), path] - table.usual


def strays(summit: Summit, distance: float) -> float:
    """The most nats, less a fluke, that a supple path gains on a stretch further than `distance` from the shift."""
    table = summit.table
    lags, gains = path_through(table, summit.space, STIFFNESSES[0])
    gains -= table.scores[:, table.lags.size // 2] - table.usual
    gains -= STIFFNESSES[0] * np.abs(lags - np.append(lags[0], lags[:-1])) / (table.lags[1] - table.lags[0])
    away = [gains[first : last + 1] for first, last in stretches(np.abs(lags) > distance)]
    return max((float(own.sum() - min(own.max(), FLUKE)) for own in away), default=0.0)


def through_points(space: Space, rows: Rows, wanted: Floats, weights: Floats, step: float) -> Floats:
    """The allowed shift that passes through most of the `wanted` values, whatever the rest are."""
    trust = weights
    for scale in (8, 4, 3, 2, 2, 2):
        solve = solver(rows.normal(trust / step**2) + space.prior)
        coefficients = solve(rows.gather(trust * wanted / step**2))
        misses = ((rows.times(coefficients) - wanted) / step) ** 2
        if weights @ misses < weights.sum():
            break
        trust = weights / (1 + misses / scale**2) ** 2
    return space.nearest(coefficients, solve)


class Search:
    """Looks for the best shift of one problem within `reach`, in one space after another.

    A hasty search follows a single path within the space's limit, and looks further only along the shift so found.
    """

    def __init__(self, problem: Problem, reach: float) -> None:
        self._problem = problem
        self._reach = reach

    @cached_property
    def _tables(self) -> list[tuple[Floats, LagTable]]:
        starts = self._problem.starts(self._reach)
        return [(start, self._problem.table(start, self._reach, fine=True)) for start in starts]

    def _through(self, space: Space, shift: Floats, table: LagTable, lags: Floats, gains: Floats) -> Floats:
        wanted = np.interp(table.depth, self._problem.depth, shift) + lags
        weights = np.maximum(gains, 0) + 1e-3
        return through_points(space, space.basis.rows(table.depth), wanted, weights, self._problem.step)

    def _first_proposals(self, space: Space, hasty: bool) -> list[Floats]:
        if hasty:
            start = self._problem.starts(space.limit)[0]
            table = self._problem.table(start, space.limit, fine=True)
            return [self._through(space, start, table, *path_through(table, space, STIFFNESSES[1]))]
        proposals = []
        for start, table in self._tables:
            paths = [path_through(table, space, stiffness) for stiffness in STIFFNESSES]
            # Where the logs say little, this path returns to the start, and the others stray.
            pull = HOMING / table.depth.size * (table.lags / space.limit) ** 2
            paths.append(path_through(replace(table, scores=table.scores - pull), space, STIFFNESSES[0]))
            proposals += [self._through(space, start, table, *path) for path in paths]
        return proposals

    def _departures(self, space: Space, shift: Floats, table: LagTable) -> list[Floats]:
        """Proposals from the paths that leave the shift. If a supple one stays, so do the stiffer."""
        paths = (path_through(table, space, stiffness) for stiffness in STIFFNESSES)
        leaving = takewhile(lambda path: np.abs(path[0]).max() > 1.5 * self._problem.step, paths)
        return [self._through(space, shift, table, lags, gains) for lags, gains in leaving]

    def best(self, space: Space, known: Sequence[Floats] = (), *, hasty: bool = False) -> Summit:
        """The highest point found. `known` are shifts at the problem's depths that are worth a try."""
        problem = self._problem
        rows = space.basis.rows(problem.depth)
        visited: list[Floats] = []
        summits: list[Point] = []

        def is_new(coefficients: Floats) -> bool:
            shift = space.on_grid.times(coefficients)
            new = all(np.abs(shift - other).max() > 1.5 * problem.step for other in visited)
            visited.append(shift)
            return new

        def explore(proposals: list[Floats]) -> Point:
            points = [point_at(problem, space, rows, proposal) for proposal in proposals if is_new(proposal)]
            for point in sorted(points, key=lambda point: -point.height)[:3]:
                # A start that scores under half as much as a summit is not on a higher one.
                if all(point.height > 0.5 * summit.height for summit in summits):
                    summits.append(climb(problem, space, rows, point, ROUGH))
                    visited.append(space.on_grid.times(summits[-1].coefficients))
            # Within the tolerance of a rough climb, the earlier summit stands.
            top = max(summit.height for summit in summits)
            return next(summit for summit in summits if summit.height > top - 0.5)

        evenly = np.ones(problem.depth.size)
        best = explore(
            [through_points(space, rows, shift, evenly, problem.step) for shift in known]
            + self._first_proposals(space, hasty)
        )
        # Along a shift that is nearly right the paths are nearly straight, and longer windows can follow them.
        for _ in range(4):
            table = problem.table(best.shift, self._reach, fine=False)
            before, best = best, explore(self._departures(space, best.shift, table))
            if best is before:
                return Summit(space, rows, best, table)
        return Summit(space, rows, best, problem.table(best.shift, self._reach, fine=False))
