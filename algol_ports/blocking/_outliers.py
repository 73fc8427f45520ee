"""Values far from the rest of a log: spikes that are no rock at all, and extremes that must not set the noise."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from algol_ports.blocking._free import running_median
from algol_ports.blocking._logs import Floats, Indices, Logs

# At a step of up to this many metres, no usual tool can see a bed in one or two samples alone.
FINE_STEP = 0.2
_FAR = 2.0  # usual ranges


def _usual_range(values: Floats) -> tuple[float, float]:
    """The range of all but the lowest and the highest hundredth of the values."""
    if not values.size:
        return 0.0, 0.0
    cut = values.size // 100
    low, high = np.partition(values, [cut, -1 - cut])[[cut, -1 - cut]]
    return float(low), float(high)


def spikes(log: Floats) -> Indices:
    """Where one or two values stand off their neighbours by more than twice the log's usual range.

    >>> log = np.sin(np.arange(500.0))
    >>> log[[7, 200, 201]] = 50, -9, -9
    >>> spikes(log).tolist()
    [7, 200, 201]
    """
    places = np.flatnonzero(np.isfinite(log))
    values = log[places, None]
    low, high = _usual_range(values[:, 0])
    if high == low:
        return places[:0]
    medians = running_median(Logs(values, np.ones(values.shape), places))
    return places[np.abs(values - medians)[:, 0] > _FAR * (high - low)]


def without_extremes(logs: Logs) -> Logs:
    """The logs cut off far from their usual range. One extreme bed would pass for noise, and silence its log."""
    values = logs.values.copy()
    for own, kept in zip(values.T, logs.weights.T > 0, strict=True):
        low, high = _usual_range(own[kept])
        if high > low:
            np.clip(own, low - _FAR * (high - low), high + _FAR * (high - low), out=own)
    return replace(logs, values=values)


def without_heavy_tails(logs: Logs) -> Logs:
    """The logs under the normal law, with each wild value replaced by the median of its neighbours."""
    medians = running_median(logs)
    sizes = np.abs(logs.values - medians)
    usual = [
        np.quantile(own[kept], 0.75) if kept.any() else 0.0
        for own, kept in zip(sizes.T, logs.weights.T > 0, strict=True)
    ]
    return replace(logs, values=np.where(sizes > 3 * np.array(usual), medians, logs.values), freedom=0.0)
