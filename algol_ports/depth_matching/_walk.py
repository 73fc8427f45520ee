"""A shift as a walk through a table of lags: the mean and the variance of all paths, each weighed by how well it fits.

A sticking tool falls behind steadily and then catches up. So a path keeps a drift for a while, and then draws another,
more likely towards lag 0. Where the table says nothing, the mean therefore returns to 0 and the variance grows.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from algol_ports.depth_matching import _drift
from tapes.common.arrays import Floats


class Gait(NamedTuple):
    """How a path moves: it strays by about `size` lags, and keeps a drift for about `rows` rows."""

    size: float
    rows: int

    @property
    def freedom(self) -> float:
        """From 0 for a path that hardly moves to 1 for the liveliest."""
        return math.log(self.size / 0.4 * (16 / self.rows) ** 0.3) / math.log(7 / 0.4)


# A tool that sticks changes its pace about every 20 m. The stretch of a cable changes ten times as slowly.
GAITS = (*(Gait(size, 16) for size in (0.4, 0.8, 1.5, 2.5, 4.0, 7.0)), Gait(3.0, 160), Gait(10.0, 160))
_DRIFTS = np.array([-2.8, -1.4, 0.0, 1.4, 2.8])  # in sizes a stretch
_JUMP = 1e-4  # the chance, in each row, of a splice
# A lively path gains on pure noise too: this share of the table's variance is held against the liveliest gait.
_CHANCE = 0.15
_NOISE = 0.06  # a row's variance beyond this comes from beds, and not from noise
_LEAST_SHARE = 0.1  # gaits that are less likely than this, against the best, are left out


@lru_cache(maxsize=64)
def _law(gait: Gait, reach: int) -> tuple[Floats, Floats, Floats, float, float]:
    """What `_drift` needs to know of a gait, on the lags from -reach to reach."""
    lags = np.arange(-reach, reach + 1.0) / gait.size
    draws = np.exp(-0.5 * (_DRIFTS[:, None] + np.clip(lags, -6, 6) / 1.5) ** 2)
    draws /= draws.sum(axis=0)
    near = (1 + lags**2 / 6) ** -3.5
    usual = 0.8 * near / near.sum() + 0.2 / lags.size
    speeds = _DRIFTS * gait.size / gait.rows
    moves = np.maximum(1 - np.abs(np.arange(-2, 3) - speeds[:, None]), 0)
    return draws * usual, draws, moves, 1 / gait.rows, _JUMP


@dataclass(frozen=True)
class Walk:
    """`chances` has the probability of each lag in each row, and `size` is that of the likeliest gait."""

    chances: Floats
    size: float

    @property
    def _lags(self) -> Floats:
        reach = int(self.chances.shape[1]) // 2
        return np.arange(-reach, reach + 1, dtype=np.float64)

    @property
    def mean(self) -> Floats:
        return np.asarray(self.chances @ self._lags)

    @property
    def variance(self) -> Floats:
        """Lags are whole numbers, which alone leaves a variance of a twelfth."""
        return np.asarray(np.maximum(self.chances @ self._lags**2 - self.mean**2, 1 / 12))

    @property
    def sure(self) -> Floats:
        """The mean, drawn towards lag 0 by half where it lies one standard error from there."""
        mean = self.mean
        return np.asarray(mean**3 / (mean**2 + self.variance))


class Paths:
    """All paths through `scores`, which has a row a depth and a column a lag, in nats, with lag 0 in the middle.

    `nats` is the logarithm of the likeliest gait's mean odds. If `wary`, lively gaits must do better than noise.
    """

    def __init__(self, scores: Floats, gaits: Sequence[Gait] = GAITS, *, wary: bool = True) -> None:
        tops = scores.max(axis=1, keepdims=True)
        self._odds = np.exp(np.maximum(scores - tops, -30), dtype=np.float64)
        self._gaits, self._reach = gaits, scores.shape[1] // 2
        scratch = np.empty((1, _DRIFTS.size, scores.shape[1]))
        self._nats = np.array([_drift.forward(self._odds, *_law(gait, self._reach), scratch) for gait in gaits])
        noise = float(np.minimum(scores.var(axis=1), _NOISE).sum())
        self._nats -= wary * _CHANCE * noise * np.array([gait.freedom for gait in gaits])
        self.nats = float(self._nats.max() + tops.sum())
        self._gait = gaits[int(self._nats.argmax())]

    def walk(self) -> Walk:
        """The mean over the gaits that the table cannot tell apart."""
        shares = np.exp(self._nats - self._nats.max())
        states = np.empty((len(self._odds), _DRIFTS.size, self._odds.shape[1]))
        total = np.zeros(self._odds.shape)
        for place in np.flatnonzero(shares > _LEAST_SHARE).tolist():
            law = _law(self._gaits[place], self._reach)
            _drift.forward(self._odds, *law, states)
            chances = _drift.backward(self._odds, *law, states)
            total += chances * (shares[place] / chances.sum(axis=1, keepdims=True))
        return Walk(total / total.sum(axis=1, keepdims=True), self._gait.size)
