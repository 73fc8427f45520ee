"""Logs against other logs, or against the rock types of a column, by equation 3.2 in windows of their own.

Two logs rise together in one formation and oppositely in the next, and a washout breaks any relation. So each window
has its own regression, and scores -n/2·ln(1 - R²): a window where the curves share nothing has no say.
"""

from __future__ import annotations

import copy
import math

import numpy as np

from algol_ports.depth_matching import _regress
from algol_ports.depth_matching._problem import LagTable, Score
from tapes.common.arrays import Floats

SAMPLES_PER_VALUE = 4.0  # neighbours on the working grid that amount to one independent value
WINDOW, FINE_WINDOW = 192, 32
# No window is trusted to fit better than this, or a few quiet ones would outvote the rest.
BEST_SHARE = 0.98
# Neighbours on the working grid say much the same, so curves of more points than this are compared at every other one.
LONG = 12_000
_RIDGE = 0.05


class Windows:
    """`sampled` curves, read at depth + shift, are regressed on the `fixed` ones at the points from `span`.

    Both hold a row a curve on one `grid` of a constant step, free of trends, with NaN in gaps.
    """

    def __init__(self, grid: Floats, sampled: Floats, fixed: Floats, span: slice) -> None:
        self._every = 2 if span.stop - span.start > LONG else 1
        span = slice(span.start, span.stop, self._every)
        self.depth = np.ascontiguousarray(grid[span])
        self.step = float(grid[-1] - grid[0]) / (grid.size - 1)
        self.memory = 64 // self._every
        self._weight = self._every / (2 * SAMPLES_PER_VALUE)
        self._window = math.ceil(self.depth.size / max(1, round(self.depth.size * self._every / WINDOW)))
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
            [_regress.sample(np.where(np.isfinite(curve), curve, 0.0), self._places - 2)[0] for curve in fixed]
        )
        self._known: Floats = np.where(known.any(axis=0), 1.0, 0.0)
        self._use([self._known] * len(sampled))

    def _use(self, masks: list[Floats]) -> None:
        """Compare each sampled curve at the points where its mask is 1."""
        self._masks = masks
        self._axes = [_regress.orthonormalise(self._fixed * mask, self._window, _RIDGE) for mask in masks]
        self._weights = [self._weight * np.add.reduceat(mask, self._firsts) for mask in masks]

    def narrowed(self, shift: Floats) -> Windows:
        nearest = (self._places + shift / self.step + 0.5).astype(np.intp)
        masks = [self._known * present.take(nearest, mode="clip") for present in self._present]
        # A few points that read as zero add a little noise, and no bias.
        if min(mask.sum() for mask in masks) > 0.995 * self._known.sum():
            return self
        narrow = copy.copy(self)
        narrow._use(masks)
        return narrow

    def starts(self, reach: float) -> list[Floats]:
        return [np.zeros(self.depth.size)]

    def score(self, shift: Floats) -> Score:
        positions = self._places + shift / self.step
        sums = np.zeros(self._firsts.size), np.zeros(shift.size), np.zeros(shift.size)
        for curve, mask, axes, weights in zip(self._sampled, self._masks, self._axes, self._weights, strict=True):
            _regress.add_score(
                curve, positions, mask, axes, self._window, _RIDGE, weights, BEST_SHARE, self.step, *sums
            )
        return Score(*sums)

    def table(self, shift: Floats, reach: float, *, fine: bool) -> LagTable:
        count = math.ceil(reach / self.step)
        window = FINE_WINDOW // self._every if fine else self._window
        firsts = np.arange(0, shift.size, window)
        inner = self._places + shift / self.step
        if self._every > 1:
            inner = np.append(np.column_stack([inner[:-1], (inner[:-1] + inner[1:]) / 2]), inner[-1])
        beyond = np.arange(1.0, count + 1)
        positions = np.concatenate([inner[0] - beyond[::-1], inner, inner[-1] + beyond])
        axes = _regress.orthonormalise(self._fixed, window, _RIDGE)
        losses = np.zeros((firsts.size, 2 * count + 1), dtype=np.float32)
        for curve in self._sampled:
            shares = _regress.shares_at_lags(_regress.sample(curve, positions)[0], axes, window, _RIDGE, self._every)
            losses += np.log(1 - (0.9 if fine else BEST_SHARE) * shares)
        scores = losses * (-self._weight * np.add.reduceat(self._known, firsts))[:, None]
        middles = (firsts + np.minimum(firsts + window, shift.size) - 1) // 2
        return LagTable(self.depth[middles], self.step * np.linspace(-count, count, 2 * count + 1), scores)

    def by_chance(self) -> Floats:
        """The sampled curves are turned upside down, and rolled through the points at which they have values."""
        trials = min(max(3, 400 // self._firsts.size), 60)
        parts = np.zeros((trials, self._firsts.size))
        for row, (curve, mask) in enumerate(zip(self._sampled, self._masks, strict=True)):
            pool = _regress.sample(curve, np.flatnonzero(self._present[row])[:: -self._every].astype(np.float64))[0]
            endless = np.tile(pool, 2 + mask.size // pool.size)
            for trial in range(trials):
                value = endless[trial * pool.size // trials :][: mask.size] * mask
                shares = _regress.shares_at_lags(value, self._axes[row], self._window, _RIDGE, 1)[:, 0]
                parts[trial] -= self._weights[row] * np.log1p(-BEST_SHARE * shares)
        return parts
