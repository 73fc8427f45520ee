"""Shifts beyond the Taylor step's reach: paths through a table of lags give the starts from which it climbs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from algol_ports.depth_matching import _kernels
from algol_ports.depth_matching._basis import Rows
from algol_ports.depth_matching._climb import Point, Space, climb, point_at, solver
from algol_ports.depth_matching._problem import LagTable, Problem
from tapes._well import Floats

# Nats that a path pays to move by one sample. The last path runs straight.
STIFFNESSES = (0.4, 1.5, 1e6)
ROUGH = 0.1


@dataclass(frozen=True)
class Summit:
    """The best shift of a space, the basis at the problem's depths, and the table of lags about that shift."""

    space: Space
    rows: Rows
    point: Point
    table: LagTable


def path_through(table: LagTable, space: Space, stiffness: float) -> tuple[Floats, Floats]:
    """The best lag of each row, and by how much it beats the row's mean."""
    piece = space.basis.piece(table.depth)
    path = _kernels.best_path(table.scores, np.where(np.diff(piece, prepend=0) == 0, stiffness, 0.0))
    return table.lags[path], table.scores[np.arange(path.size), path] - table.scores.mean(axis=1)


def through_points(space: Space, rows: Rows, wanted: Floats, weights: Floats, step: float) -> Floats:
    """The allowed shift that passes through most of the `wanted` values, whatever the rest are."""
    trust = weights
    for scale in (8, 4, 3, 2, 2, 2):
        solve = solver(rows.normal(trust / step**2) + space.prior)
        coefficients = solve(rows.gather(trust * wanted / step**2))
        trust = weights / (1 + ((rows.times(coefficients) - wanted) / (scale * step)) ** 2) ** 2
    return space.nearest(coefficients, solve)


class Search:
    """Looks for the best shift of one problem, in one space after another."""

    def __init__(self, problem: Problem, reach: float) -> None:
        self._problem = problem
        self._reach = reach
        self._tables = [(start, problem.table(start, reach, fine=True)) for start in problem.starts(reach)]

    def _proposals(self, space: Space, shift: Floats, table: LagTable) -> Iterator[Floats]:
        rows = space.basis.rows(table.depth)
        along = np.interp(table.depth, self._problem.depth, shift)
        for stiffness in STIFFNESSES:
            lags, gains = path_through(table, space, stiffness)
            yield through_points(space, rows, along + lags, np.maximum(gains, 0) + 1e-3, self._problem.step)

    def best(self, space: Space, known: Sequence[Floats] = ()) -> Summit:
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
            + [proposal for start, table in self._tables for proposal in self._proposals(space, start, table)]
        )
        # Along a shift that is nearly right the paths are nearly straight, and longer windows can follow them.
        for _ in range(4):
            table = problem.table(best.shift, self._reach, fine=False)
            before, best = best, explore(list(self._proposals(space, best.shift, table)))
            if best is before:
                return Summit(space, rows, best, table)
        return Summit(space, rows, best, problem.table(best.shift, self._reach, fine=False))
