"""Logs that are off depth against each other. The rule is this project's own (assumed)."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations
from typing import NamedTuple

import numpy as np

from algol_ports.inversion._estimate.rocks import running_mean
from algol_ports.inversion._model.names import POROSITY_LOGS
from tapes.common.arrays import Floats

# The sign with which each log follows the water in the rock, be it in pores or in clay.
_SIGNS = {"PORN": 1, "NEUT": -1, "DEN": -1, "AT": 1, "RD": -1, "GR": 1}
_LEAST_METRES, _MOST_METRES, _TREND_METRES = 0.6, 20.0, 15.0
_LEAST_CORRELATION, _LEAST_GAIN, _SHARED_EDGES, _FEWEST = 0.5, 0.25, 0.3, 150
# Gamma and resistivity follow porosity loosely. Where two porosity logs can be compared, they need a plainer case.
_LEAST_OF_OTHERS = 0.7


class Offset(NamedTuple):
    """`second` shows a bed `metres` deeper than `first`. The correlations are those as logged and when shifted."""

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


def _spectra(values: Floats, trend: int, size: int) -> list[Floats]:
    """Of the log without its trend and its spikes, of the squares of that, and of where it has readings."""
    values = values - running_mean(values, trend)
    present = np.isfinite(values)
    values = np.where(present, values, 0.0)
    limit = 3 * np.sqrt(values @ values / present.sum())
    values = np.clip(values, -limit, limit)
    return list(np.fft.rfft([values, values**2, present], size))


def find_offsets(logs: Mapping[str, Floats], step_metres: float) -> list[Offset]:
    """The pairs of logs that agree far better when one is shifted, the plainest first."""
    usable = {
        log: _SIGNS[log] * (np.log(own) if log in ("NEUT", "RD") else own)
        for log, own in logs.items()
        if log in _SIGNS and np.isfinite(own).sum() >= _FEWEST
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
    size, lags = 1 << (depths + reach).bit_length(), np.arange(-reach, reach + 1)
    near, found = np.abs(lags) <= max(_LEAST_METRES / 2 / step_metres, 1), []
    porous, edge = usable.keys() & POROSITY_LOGS, max(round(_LEAST_METRES / step_metres), 1)
    suspects = _without_shared_edges(usable, edge)
    trend = round(_TREND_METRES / step_metres)
    spectra = {log: _spectra(usable[log], trend, size) for log in set().union(*suspects)}
    for first, second in suspects:
        a, b = spectra[first], spectra[second]
        pairs = [np.conj(a[i]) * b[j] for i, j in ((0, 0), (1, 2), (2, 1), (2, 2))]
        products, squares_a, squares_b, overlap = np.fft.irfft(pairs, size)[:, lags]
        correlation = products / np.sqrt(np.maximum(squares_a * squares_b, 1e-30)) * (overlap >= _FEWEST)
        best, logged = int(correlation.argmax()), float(np.abs(correlation[near]).max())
        least = _LEAST_OF_OTHERS if len(porous) > 1 and not {first, second} <= porous else _LEAST_CORRELATION
        plain = correlation[best] > max(least, logged + _LEAST_GAIN) and overlap[reach] >= _FEWEST
        metres = float(lags[best] * step_metres)
        if plain and abs(metres) >= _LEAST_METRES:
            found.append(Offset(first, second, metres, float(correlation[reach]), float(correlation[best])))
    return sorted(found, key=lambda offset: -offset.shifted)
