"""How alike two sets of logs are, in each short stretch and at each lag: the table that a local shift walks through.

The measure is the correlation r of each pair, in two bands of bed thickness. If the pair's true correlation is ρ, then
by Fisher's distribution of r the logarithm of the odds for a lag is about -n·ln(1 - ρ·r).
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from algol_ports.depth_matching._signal import features
from tapes.common.arrays import Floats

ROW = 8  # samples
# Thin beds place a shift exactly, and thick ones tell the right thin bed from its neighbours.
_TRENDS = (3.0, 16.0)  # samples
# The rest were chosen on warped real logs; the documentation says which.
_NEAR = 24  # rows over which the relation of two logs holds
_QUIET = 0.04  # variance, in that of usual beds, below which a log shows nothing
_WEIGHT = 0.54  # nats for a correlation as large as the variance that chance gives it
_REDUNDANCY = 0.4  # k pairs of logs say as much as k to the power of 1 less this
_BLIND, _UNSIGNED, _LOUDNESS = 0.15, 0.08, 0.29
_FAINT = 0.07  # the gain, in nats a row, at which the scores count half


def bands(smooth: Floats) -> Floats:
    """The beds of a smoothed curve, a row a band, with 0 in gaps."""
    return np.nan_to_num([features(smooth, trend) for trend in _TRENDS])


def middles(samples: int) -> Floats:
    """The place of each row, in samples."""
    return np.arange(0.0, samples, ROW) + (ROW - 1) / 2


def _with_neighbours(sums: Floats) -> Floats:
    """The sums of each row and of half of either neighbour."""
    wider = sums.copy()
    wider[1:] += 0.5 * sums[:-1]
    wider[:-1] += 0.5 * sums[1:]
    return wider


def _around(values: Floats) -> Floats:
    """The mean of the rows around each one. Its own samples are left out, or a chance likeness would confirm itself."""
    distance = np.abs(np.arange(-4 * _NEAR, 4 * _NEAR + 1))
    weights = np.exp(-distance / _NEAR) * (distance > 1)
    sums, mass = (np.convolve(own, weights)[4 * _NEAR : -4 * _NEAR] for own in (values, np.ones(values.size)))
    return np.asarray(sums / (mass + 1.0))


def _correlations(moved: Floats, fixed: Floats, reach: int) -> tuple[Floats, Floats]:
    """By row and lag: the correlation, and whether both curves are louder or both quieter than they are nearby."""
    short = -fixed.size % ROW
    rows = np.pad(fixed, (0, short)).reshape(-1, ROW)
    padded, lags = np.pad(moved, (reach, reach + short)), 2 * reach + 1
    seen = sliding_window_view(sliding_window_view(padded, ROW), lags, axis=0)[::ROW]
    products = _with_neighbours(np.einsum("ns,nsl->nl", rows, seen))
    squares = sliding_window_view(np.convolve(padded * padded, np.ones(ROW), "valid"), lags)[::ROW]
    ours, theirs = (_with_neighbours(own) + 2 * ROW * _QUIET for own in (squares, (rows * rows).sum(axis=1)[:, None]))
    loud = [np.log(own.astype(np.float32)) for own in (ours, theirs)]
    loud = [np.tanh(own - _around(own.mean(axis=1)).astype(np.float32)[:, None]) for own in loud]
    return (products / np.sqrt(ours * theirs)).astype(np.float32), loud[0] * loud[1] * (
        np.abs(rows).max(axis=1, keepdims=True) > 0
    )


class Likeness:
    """Each of the `moved` curves against each of the `fixed`, as `bands` gives them, at the lags within `reach`."""

    def __init__(self, moved: Sequence[Floats], fixed: Sequence[Floats], reach: int) -> None:
        share = (len(moved) * len(fixed)) ** -_REDUNDANCY
        self._pairs: list[tuple[Floats, Floats]] = []
        self._unsigned = np.zeros((middles(moved[0].shape[1]).size, 2 * reach + 1))
        self._loudness = np.zeros(self._unsigned.shape)
        for one, other in product(moved, fixed):
            for ours, theirs in zip(one, other, strict=True):
                r, loudness = _correlations(ours, theirs, reach)
                # Smooth curves correlate well by chance, so the spread over the lags says what a correlation is worth.
                weight = (share * _WEIGHT / (_around((r * r).mean(axis=1)) + 0.05)).astype(np.float32)[:, None]
                self._pairs.append((r, weight))
                self._unsigned -= weight * np.log(1 - 0.8 * r * r)
                self._loudness += share * _LOUDNESS * loudness

    def blind(self) -> Floats:
        """Scores for logs of which nothing is known: they may rise together or oppositely, but change at one depth."""
        return _centred(_BLIND * self._unsigned + self._loudness)

    def informed(self, chances: Floats) -> Floats:
        """Scores given how each pair correlates nearby, at the lags that `chances` makes likely."""
        scores = _UNSIGNED * self._unsigned + self._loudness
        for r, weight in self._pairs:
            usual = _around(np.einsum("nl,nl->n", chances, r))
            # A weak correlation is mostly chance, and is shrunk towards none.
            true = 0.8 * usual**3 / (usual**2 + 0.03)
            scores -= weight * np.log(1 - true.astype(np.float32)[:, None] * r)
        return _centred(scores)


def trusted(scores: Floats, chances: Floats) -> Floats:
    """The scores, faded out where the rows around gain little at the lags that `chances` makes likely.

    The scores assume that the logs share their beds. Where they do not, a lively path would follow the noise.
    """
    gain = np.maximum(_around(np.einsum("nl,nl->n", chances, scores)), 0.0)
    return np.asarray(scores * (gain**2 / (gain**2 + _FAINT**2))[:, None])


def _centred(scores: Floats) -> Floats:
    return np.asarray(scores - scores.mean(axis=1, keepdims=True))
