"""The Taylor step, repeated to the nearest optimum, among the shifts that keep the depths in order."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from algol_ports.depth_matching._basis import Basis, Rows, unbanded
from algol_ports.depth_matching._problem import Problem, Score
from tapes.common.arrays import Floats

# No interval is squeezed to less than this share of its length, so the depth mapping ascends strictly.
SQUEEZE = 0.1
LONGEST_STEP = 3.0  # samples

Solver = Callable[[Floats], Floats]


def solver(band: Floats) -> Solver:
    """Solves with a positive definite matrix in lower band storage."""
    from scipy.linalg.lapack import dpbtrf, dpbtrs

    raised = band.copy()
    raised[0] *= 1 + 1e-12
    factor = dpbtrf(raised, lower=1)[0]
    return lambda right: dpbtrs(factor, right, lower=1)[0]


class Space:
    """The shifts of one basis that are allowed: monotonic, and nowhere larger than `limit`."""

    def __init__(self, basis: Basis, limit: float) -> None:
        self.basis = basis
        self.limit = limit
        self.prior = basis.prior(limit)
        self.precision = unbanded(self.prior)
        self.on_grid = basis.rows(basis.grid)
        self._room = (1 - SQUEEZE) * np.diff(basis.grid)

    def _slack(self, coefficients: Floats) -> Floats:
        shift = self.on_grid.times(coefficients)
        return np.concatenate([self.limit + shift, self.limit - shift, self._room + np.diff(shift)])

    def nearest(self, coefficients: Floats, solve: Solver) -> Floats:
        """The allowed shift that is nearest to this one, in the metric of the matrix that `solve` inverts."""
        slack = wanted = self._slack(coefficients)
        if slack.min() >= 0:
            return coefficients
        from scipy.optimize import nnls

        points = self.basis.grid.size
        active = np.zeros(0, dtype=np.intp)
        moved = coefficients
        for _ in range(20):
            around = np.pad(slack, 1, constant_values=np.inf)
            worst = np.flatnonzero((slack < -1e-7 * self.limit) & (slack <= around[:-2]) & (slack < around[2:]))
            if not worst.size:
                break
            active = np.union1d(active, worst)
            kind, point = np.divmod(active, points)
            normals = self.on_grid.dense(point) * np.where(kind == 0, 1.0, -1.0)[:, None]
            normals[kind == 2] += self.on_grid.dense(point[kind == 2] + 1)
            # The dual of the projection is a least-squares problem in non-negative multipliers.
            directions = solve(normals.T)
            gram = normals @ directions
            root = np.linalg.cholesky(gram + np.diag(1e-9 * gram.diagonal() + 1e-300))
            multipliers = nnls(root.T, np.linalg.solve(root, -wanted[active]), maxiter=100 * active.size)[0]
            moved = coefficients + directions @ multipliers
            slack, active = self._slack(moved), active[multipliers > 0]
        # No shift at all is always allowed, so going part of the way to it removes what is left.
        room = self._slack(0 * moved)
        broken = slack < -1e-12 * self.limit
        return moved * float(np.min(room[broken] / (room[broken] - slack[broken]), initial=1.0))


@dataclass(frozen=True)
class Point:
    """A shift with its score. `height` is the score less what the prior holds against the shift."""

    coefficients: Floats
    shift: Floats
    score: Score
    height: float


def point_at(problem: Problem, space: Space, rows: Rows, coefficients: Floats) -> Point:
    shift = rows.times(coefficients)
    score = problem.score(shift)
    height = score.parts.sum() - 0.5 * coefficients @ space.precision @ coefficients
    return Point(coefficients, shift, score, float(height))


def _direction(slope: Floats, history: list[tuple[Floats, Floats]], solve: Solver) -> Floats:
    """The Taylor step, corrected by how the slope changed over the earlier steps (L-BFGS)."""
    shares = []
    for step, change in reversed(history):
        shares.append(step @ slope / (step @ change))
        slope = slope - shares[-1] * change
    direction = solve(slope)
    for (step, change), share in zip(history, reversed(shares), strict=True):
        direction = direction + step * (share - change @ direction / (step @ change))
    return direction


def climb(problem: Problem, space: Space, rows: Rows, here: Point, tolerance: float) -> Point:
    """Go uphill until a step changes no shift by more than `tolerance` samples."""
    solve = solver(rows.normal(here.score.curvature) + space.prior)
    history: list[tuple[Floats, Floats]] = []
    slope = rows.gather(here.score.gradient) - space.precision @ here.coefficients
    for _ in range(60):
        direction = _direction(slope, history, solve)
        direction *= LONGEST_STEP / max(np.abs(space.on_grid.times(direction)).max() / problem.step, LONGEST_STEP)
        step = space.nearest(here.coefficients + direction, solve) - here.coefficients
        if history and step @ slope <= 0:
            history = []
            continue
        if np.abs(space.on_grid.times(step)).max() < tolerance * problem.step:
            break
        for _ in range(5):
            there = point_at(problem, space, rows, here.coefficients + step)
            if there.height > here.height:
                break
            step *= 0.3
        else:
            break
        new_slope = rows.gather(there.score.gradient) - space.precision @ there.coefficients
        if step @ (slope - new_slope) > 0:
            history = [*history[-11:], (step, slope - new_slope)]
        here, slope = there, new_slope
    return here
