"""Logs that are off depth against each other. The rule is this project's own (assumed)."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations, product
from typing import NamedTuple

import numpy as np

from algol_ports.inversion._estimate.rocks import running_mean
from algol_ports.inversion._model.names import POROSITY_LOGS
from tapes.common.arrays import Floats

_COMPARED = ("PORN", "NEUT", "DEN", "AT", "RD", "GR")
_LEAST_METRES, _MOST_METRES = 0.6, 20.0
# Half the length of the trend that is taken out. Thick units show a large shift, and only thin beds a small one.
_TREND_METRES = 15.0, 3.0
_LEAST_CORRELATION, _LEAST_GAIN, _SHARED_EDGES, _FEWEST = 0.5, 0.25, 0.3, 150
# Gamma and resistivity follow porosity loosely. Where two porosity logs can be compared, they need a plainer case.
_LEAST_OF_OTHERS = 0.7


class Offset(NamedTuple):
    """`second` shows a bed `metres` deeper than `first`. The correlations are the sizes as logged and when shifted."""

    first: str
    second: str
    metres: float
    logged: float
    shifted: float


def _without_shared_edges(logs: Mapping[str, Floats], reach: int) -> list[tuple[str, str]]:
    """The pairs of logs that do not change at the same depths, in whichever direction."""
    table = np.array(list(logs.values()))
    edges = np.abs(table[:, reach:] - table[:, :-reach])
    known = np.isfinite(edges) * 1.0
    edges[known == 0] = 0.0
    # Element i, j of each is taken over the depths that both logs have.
    counts, sums = np.maximum(known @ known.T, 1.0), edges @ known.T
    products, squares = edges @ edges.T - sums * sums.T / counts, edges**2 @ known.T - sums**2 / counts
    shared = products > _SHARED_EDGES * np.sqrt(np.maximum(squares * squares.T, 0.0))
    return [(first, second) for (i, first), (j, second) in combinations(enumerate(logs), 2) if not shared[i, j]]


class _Signal(NamedTuple):
    """A log without its trend and its spikes, which is 0 where it is not `present`."""

    values: Floats
    present: Floats


def _signal(values: Floats, trend: int) -> _Signal:
    values = values - running_mean(values, trend)
    present = np.isfinite(values)
    values = np.where(present, values, 0.0)
    limit = 3 * np.sqrt(values @ values / present.sum())
    return _Signal(np.clip(values, -limit, limit), present * 1.0)


def _lagged(first: Floats, second: Floats, reach: int) -> Floats:
    """The sums of products, with the second moved up by -reach to reach samples."""
    margin = np.zeros(reach)
    return np.asarray(np.correlate(np.concatenate([margin, second, margin]), first), dtype=np.float64)


def _correlation(a: _Signal, b: _Signal, products: Floats) -> Floats:
    """By lag, from the logs' `_lagged` products. It is 0 where the logs overlap too little."""
    reach = products.size // 2
    overlap = _lagged(a.present, b.present, reach)
    squares = _lagged(a.values**2, b.present, reach) * _lagged(a.present, b.values**2, reach)
    enough = np.minimum(overlap, overlap[reach]) >= _FEWEST
    return np.asarray(products / np.sqrt(np.maximum(squares, 1e-30)) * enough)


def find_offsets(logs: Mapping[str, Floats], step_metres: float) -> list[Offset]:
    """The pairs of logs that agree far better when one is shifted, the plainest first.

    Two logs may agree with either sign: density falls with the neutron's porosity in pores, and rises with it in shale.
    """
    usable = {
        log: np.log(own) if log in ("NEUT", "RD") else own
        for log, own in logs.items()
        if log in _COMPARED and np.isfinite(own).sum() >= _FEWEST
    }
    if len(usable) < 2:
        return []
    depths = max(own.size for own in usable.values())
    if depths > 10 * _FEWEST and (stride := round(_LEAST_METRES / 2 / step_metres)) > 1:
        # Coarser samples serve as well, and are faster.
        usable = {
            log: own[: depths // stride * stride].reshape(-1, stride) @ np.full(stride, 1 / stride)
            for log, own in usable.items()
        }
        usable = {log: own for log, own in usable.items() if np.isfinite(own).any()}
        depths, step_metres = depths // stride, step_metres * stride
    reach = min(round(_MOST_METRES / step_metres), depths // 3)
    lags = np.arange(-reach, reach + 1)
    near, found = np.abs(lags) <= max(_LEAST_METRES / 2 / step_metres, 1), []
    porous, edge = usable.keys() & POROSITY_LOGS, max(round(_LEAST_METRES / step_metres), 1)
    suspects = _without_shared_edges(usable, edge)
    signals = {
        (log, trend): _signal(usable[log], max(round(trend / step_metres), 2))
        for log, trend in product(set().union(*suspects), _TREND_METRES)
    }
    for (first, second), trend in product(suspects, _TREND_METRES):
        pair = signals[first, trend], signals[second, trend]
        products = np.abs(_lagged(pair[0].values, pair[1].values, reach))
        if products.max() <= products[near].max():
            continue
        correlation = _correlation(*pair, products)
        best, logged = int(correlation.argmax()), float(correlation[near].max())
        least = _LEAST_OF_OTHERS if len(porous) > 1 and not {first, second} <= porous else _LEAST_CORRELATION
        plain = correlation[best] > max(least, logged + _LEAST_GAIN)
        metres = float(lags[best] * step_metres)
        if plain and abs(metres) >= _LEAST_METRES:
            found.append(Offset(first, second, metres, float(correlation[reach]), float(correlation[best])))
    return sorted(found, key=lambda offset: -offset.shifted)
