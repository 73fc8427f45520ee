"""Logs against other logs, or against the rock types of a column, by equation 3.2 in windows of their own.

Two logs rise together in one formation and oppositely in the next, and a washout breaks any relation. So each window
has its own regression, and scores -n/2·ln(1 - R²): a window where the curves share nothing has no say.
"""

from __future__ import annotations

import copy
import math

import numpy as np

from algol_ports.depth_matching import _kernels
from algol_ports.depth_matching._problem import LagTable, Score
from tapes._well import Floats

SAMPLES_PER_VALUE = 4.0  # neighbours on the working grid that amount to one independent value
FINE_WINDOW = 32
# No window is trusted to fit better than this, or a few quiet ones would outvote the rest.
BEST_SHARE = 0.98
_RIDGE = 0.05


class Windows:
    """`sampled` curves, read at depth + shift, are regressed on the `fixed` ones at the points from `span`.

    Both hold a row a curve on one `grid` of a constant step, free of trends, with NaN in gaps.
    """

    def __init__(self, grid: Floats, sampled: Floats, fixed: Floats, span: slice, window: int) -> None:
        self.depth = grid[span]
        self.step = float(grid[-1] - grid[0]) / (grid.size - 1)
        self.memory = 64
        self._window = math.ceil(self.depth.size / max(1, round(self.depth.size / window)))
        self._firsts = np.arange(0, self.depth.size, self._window)
        self.part = np.arange(self.depth.size) // self._window
        # Two samples of nothing at either end make the curves read as zero beyond them.
        self._present = np.zeros((len(sampled), grid.size + 4), dtype=bool)
        self._present[:, 2:-2] = np.isfinite(sampled)
        self._sampled = np.zeros(self._present.shape)
        self._sampled[:, 2:-2] = np.where(self._present[:, 2:-2], sampled, 0.0)
        self._places = np.arange(grid.size, dtype=np.float64)[span] + 2
        known = np.isfinite(fixed[:, span])
        # Read through the same spline as the sampled curves, so that both are smoothed alike.
        self._fixed = known * np.array(
            [_kernels.sample(np.where(np.isfinite(curve), curve, 0.0), self._places - 2)[0] for curve in fixed]
        )
        self._known: Floats = np.where(known.any(axis=0), 1.0, 0.0)
        self._masks = [self._known] * len(sampled)
        self._axes = [_kernels.orthonormalise(self._fixed, self._window, _RIDGE)] * len(sampled)

    def narrowed(self, shift: Floats) -> Windows:
        narrow = copy.copy(self)
        nearest = np.rint(self._places + shift / self.step).astype(np.intp)
        narrow._masks = [self._known * present.take(nearest, mode="clip") for present in self._present]
        narrow._axes = [_kernels.orthonormalise(self._fixed * mask, self._window, _RIDGE) for mask in narrow._masks]
        return narrow

    def starts(self, reach: float) -> list[Floats]:
        return [np.zeros(self.depth.size)]

    def score(self, shift: Floats) -> Score:
        positions = self._places + shift / self.step
        parts, gradient, curvature = np.zeros(self._firsts.size), np.zeros(shift.size), np.zeros(shift.size)
        for curve, mask, axes in zip(self._sampled, self._masks, self._axes, strict=True):
            value, slope = _kernels.sample(curve, positions)
            shares, rise, bend = _kernels.regress(value * mask, slope * mask, axes, self._window, _RIDGE)
            weight = np.add.reduceat(mask, self._firsts) / (2 * SAMPLES_PER_VALUE)
            parts -= weight * np.log1p(-BEST_SHARE * shares)
            gain = (weight * BEST_SHARE / (1 - BEST_SHARE * shares) / self.step)[self.part]
            gradient += gain * rise
            curvature += gain * bend
        return Score(parts, gradient, curvature / self.step)

    def table(self, shift: Floats, reach: float, *, fine: bool) -> LagTable:
        count = math.ceil(reach / self.step)
        window = FINE_WINDOW if fine else self._window
        firsts = np.arange(0, shift.size, window)
        inner = self._places + shift / self.step
        beyond = np.arange(1.0, count + 1)
        positions = np.concatenate([inner[0] - beyond[::-1], inner, inner[-1] + beyond])
        axes = _kernels.orthonormalise(self._fixed, window, _RIDGE)
        scores = np.zeros((firsts.size, 2 * count + 1))
        for curve in self._sampled:
            shares = _kernels.regress_at_lags(_kernels.sample(curve, positions)[0], axes, window, _RIDGE)
            scores -= np.log(1 - (0.9 if fine else BEST_SHARE) * shares)
        scores *= np.add.reduceat(self._known, firsts)[:, None] / (2 * SAMPLES_PER_VALUE)
        middles = (firsts + np.minimum(firsts + window, shift.size) - 1) // 2
        return LagTable(self.depth[middles], self.step * np.linspace(-count, count, 2 * count + 1), scores)

    def by_chance(self) -> Floats:
        """The sampled curves are turned upside down, and rolled through the points at which they have values."""
        trials = min(max(4, 600 // self._firsts.size), 60)
        parts = np.zeros((trials, self._firsts.size))
        for curve, present, mask, axes in zip(self._sampled, self._present, self._masks, self._axes, strict=True):
            pool = _kernels.sample(curve, np.flatnonzero(present)[::-1].astype(np.float64))[0]
            weight = np.add.reduceat(mask, self._firsts) / (2 * SAMPLES_PER_VALUE)
            for trial in range(trials):
                value = np.resize(np.roll(pool, trial * pool.size // trials), mask.size) * mask
                shares = _kernels.regress(value, value, axes, self._window, _RIDGE)[0]
                parts[trial] -= weight * np.log1p(-BEST_SHARE * shares)
        return parts
