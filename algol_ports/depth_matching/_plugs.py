"""Core plugs against logs, by equation 4.2 with residuals of Student's t, so that a stray plug has little say."""

from __future__ import annotations

import copy
import math

import numpy as np

from algol_ports.depth_matching import _regress
from algol_ports.depth_matching._problem import LagTable, Score
from tapes.common.arrays import Floats

FREEDOM = 5.0
# In working steps: the reach of the local mean that is taken off the plugs, and off the logs at the plugs.
TREND = 12.0
_NEIGHBOURS = 30


def _compressed(values: Floats) -> Floats:
    """Deviations from the median, of a usual size of a half, with the largest drawn in."""
    deviations = values - np.median(values)
    sizes = np.abs(deviations)
    return np.asarray(np.arcsinh(deviations / (2 * max(np.median(sizes), 0.5 * sizes.mean()))))


def _t_regression(design: Floats, values: Floats, least_scale: float) -> tuple[Floats, float, Floats, Floats]:
    """Coefficients, scale, and each residual's weight and log-likelihood."""
    weights = np.ones(values.size)
    ridge = 1e-6 * np.eye(design.shape[1])
    for _ in range(8):
        weighted = design.T * weights
        coefficients = np.linalg.solve(weighted @ design + ridge, weighted @ values)
        squares = (values - design @ coefficients) ** 2
        variance = weights @ squares / weights.sum() + least_scale**2
        weights = (FREEDOM + 1) / (FREEDOM + squares / variance)
    likelihood = (FREEDOM + 1) / 2 * np.log(weights) - math.log(variance) / 2
    return np.asarray(coefficients), math.sqrt(variance), weights, likelihood


class Plugs:
    """`values` at the driller's depths `drilled`, against `logs`: a row a curve on `grid`, with NaN in gaps.

    `depth` is where each plug stands in the basis: its driller's depth, but with overlapping runs drawn apart.
    """

    def __init__(self, grid: Floats, logs: Floats, depth: Floats, drilled: Floats, values: Floats) -> None:
        from scipy import sparse

        self.depth = depth
        self.step = float(grid[-1] - grid[0]) / (grid.size - 1)
        self.part = np.zeros(depth.size, dtype=np.intp)
        self.memory = 8
        self._places = (drilled - grid[0]) / self.step
        self._present = np.isfinite(logs).any(axis=0)
        bridged = np.array([np.interp(grid, grid[np.isfinite(log)], log[np.isfinite(log)]) for log in logs])
        self._logs = np.array([_compressed(log) for log in bridged])
        self._raw = _compressed(values)
        offsets = range(-min(_NEIGHBOURS, depth.size - 1), min(_NEIGHBOURS, depth.size - 1) + 1)
        apart = [(depth[abs(k) :] - depth[: depth.size - abs(k)]) / self.step for k in offsets]
        self._nearness = sparse.diags([np.exp(-np.minimum(gap / TREND, 50)) for gap in apart], list(offsets)).tocsr()
        self._use(np.ones(depth.size))

    def _use(self, used: Floats) -> None:
        """Set the filter that takes most of the local mean off the plugs in use, and leaves lone plugs much alone."""
        from scipy import sparse

        keep = sparse.diags(used)
        self._filter = (keep - sparse.diags(used / (self._nearness @ used + 1)) @ self._nearness @ keep).tocsr()
        self._used = used > 0
        self._filter = self._filter[self._used]
        self._values = self._filter @ self._raw
        self._least_scale = 0.05 * self._values.std()
        level = (self._filter @ np.ones(used.size))[:, None]
        self._unrelated = _t_regression(level, self._values, self._least_scale)[3]

    def narrowed(self, shift: Floats) -> Plugs:
        nearest = np.rint(self._places + shift / self.step).astype(np.intp)
        used = self._present.take(nearest, mode="clip") & (nearest >= 0) & (nearest < self._present.size)
        if used.all() or used.sum() < len(self._logs) + 3:
            return self
        narrow = copy.copy(self)
        narrow._use(used.astype(np.float64))
        return narrow

    def _fitted(self, positions: Floats) -> tuple[Floats, float, Floats, Floats, Floats]:
        """The coefficients (b0 first), the scale, the weighted residuals, the slope C of 4.19, each plug's score."""
        values, slopes = zip(*(_regress.sample(log, positions) for log in self._logs), strict=True)
        design = self._filter @ np.column_stack([np.ones(positions.size), *values])
        coefficients, scale, weights, likelihood = _t_regression(design, self._values, self._least_scale)
        pulls = weights * (self._values - design @ coefficients)
        return coefficients, scale, pulls, coefficients[1:] @ slopes / self.step, likelihood - self._unrelated

    def score(self, shift: Floats) -> Score:
        _, scale, pulls, slope, score = self._fitted(self._places + shift / self.step)
        return Score(
            score.sum(keepdims=True), self._filter.T @ pulls * slope / scale**2, self._used * (slope / scale) ** 2
        )

    def gains(self, shift: Floats) -> Floats:
        """The nats by which the logs explain each plug better than nothing does."""
        gains = np.zeros(shift.size)
        gains[self._used] = self._fitted(self._places + shift / self.step)[4]
        return gains

    def starts(self, reach: float) -> list[Floats]:
        """The best few constant shifts. Each suits some of the core, and so shows how the plugs follow the logs."""
        lags = np.linspace(-reach, reach, min(2 * math.ceil(reach / self.step / 2) + 1, 401))
        scores = np.array([-np.inf, *(self._fitted(self._places + lag / self.step)[4].sum() for lag in lags), -np.inf])
        peaks = np.flatnonzero((scores[1:-1] >= scores[:-2]) & (scores[1:-1] >= scores[2:]))
        return [np.full(self.depth.size, lags[peak]) for peak in peaks[np.argsort(-scores[peaks + 1])[:3]]]

    def table(self, shift: Floats, reach: float, *, fine: bool) -> LagTable:
        count = math.ceil(reach / self.step)
        lags = np.arange(-count, count + 1.0)
        positions = self._places + shift / self.step
        coefficients, scale, *_ = self._fitted(positions)
        modelled = coefficients[0] + coefficients[1:] @ self._logs
        read = _regress.sample(modelled, (positions[:, None] + lags).ravel())[0].reshape(-1, lags.size)
        residuals = (self._values[:, None] - self._filter @ read) / scale
        return LagTable(self.depth[self._used], lags * self.step, -(FREEDOM + 1) / 2 * np.log1p(residuals**2 / FREEDOM))

    def by_chance(self) -> Floats:
        """The core is turned upside down, and rolled through the depths at which the logs have values."""
        pool = np.flatnonzero(self._present)
        upturned = np.rint(-self._places).astype(np.intp)
        offsets = np.linspace(0, pool.size, 300, endpoint=False).astype(np.intp)
        return np.array([[self._fitted(pool[(upturned + k) % pool.size].astype(np.float64))[4].sum()] for k in offsets])
