"""Small statistics for rules of thumb. They spare a command the time that scipy.stats takes to load."""

from __future__ import annotations

from typing import TypeVar

import numpy as np

from tapes.common.arrays import Floats

_Values = TypeVar("_Values", float, Floats)


def ramp(x: _Values, start: float, end: float) -> _Values:
    """0 at `start` and 1 at `end`, straight between them and level beyond.

    >>> ramp(np.array([1.0, 3.0, 9.0]), 2, 4).tolist()
    [0.0, 0.5, 1.0]
    """
    share = (x - start) / (end - start)
    return np.clip(share, 0, 1) if isinstance(share, np.ndarray) else min(max(share, 0.0), 1.0)


def quantile(values: Floats, share: float) -> float:
    """The value that sorting would put at this share of the way. The values have no gaps."""
    rank = round(share * (values.size - 1))
    return float(np.partition(values, rank)[rank])


def median(values: Floats) -> float:
    return quantile(values, 0.5)


def ranks(values: Floats) -> Floats:
    """The share of the values that lie below each one. Equal values count by half, and a gap stays a gap.

    >>> ranks(np.array([7.0, np.nan, 2, 7, 9])).tolist()
    [0.5, nan, 0.125, 0.5, 0.875]
    """
    known, shares = np.isfinite(values), np.full(values.size, np.nan)
    _, places, ties = np.unique(values[known], return_inverse=True, return_counts=True)
    shares[known] = (np.cumsum(ties) - ties / 2)[places] / max(places.size, 1)
    return shares


def rank_correlation(x: Floats, y: Floats) -> float:
    """Spearman's, over the depths where both have a value; 0 if either is constant there.

    >>> rank_correlation(np.array([1.0, 2, 9, np.nan]), np.array([5.0, 3, 2, 0]))
    -1.0
    """
    both = np.isfinite(x) & np.isfinite(y)
    first, second = ranks(x[both]) - 0.5, ranks(y[both]) - 0.5
    spread = np.sqrt((first @ first) * (second @ second))
    return float(first @ second / spread) if spread else 0.0
