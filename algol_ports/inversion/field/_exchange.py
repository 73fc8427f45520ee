"""Starts in which a boundary that does little gives way to a new one inside another layer."""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion.field._problem import Problem
from algol_ports.inversion.field._survey import mean_of
from tapes.common.arrays import Floats

_SHARES = np.linspace(0, 1, 50)[1:-1, None]
_MOST = 3


def _gains(problem: Problem, rows: Indices) -> Floats:
    """What the boundary between each two neighbouring layers saves, if layers take any level in all wells alike."""
    counts, sums = (own.sum(axis=-3) for own in problem.survey.totals(rows))
    apart = (sums * mean_of(counts, sums)).sum(axis=-1)
    counts, sums = (own[..., 1:, :] + own[..., :-1, :] for own in (counts, sums))
    return np.asarray(apart[..., 1:] + apart[..., :-1] - (sums * mean_of(counts, sums)).sum(axis=-1))


def _best_split(problem: Problem, coefficients: Floats, rows: Indices, layer: int) -> tuple[float, Floats]:
    """The gain of the best series that divides a layer in proportion or parallel to a side, and that series."""
    survey, sides = problem.survey, coefficients[max(layer - 1, 0) : layer + 1]
    trials = [sides[0] + _SHARES * (sides[-1] - sides[0])]
    filled = rows[:, layer + 1] > rows[:, layer]
    for side in sides if filled.any() else ():
        heights = (
            survey.depth[rows[filled, layer : layer + 2] - np.arange(2)] - (problem.design[filled] @ side)[:, None]
        )
        trials.append(side + (heights.min() + _SHARES * np.ptp(heights)) * (np.arange(side.size) == 0))
    series = np.vstack(trials)
    cuts = problem.place(np.repeat(series[:, None], len(coefficients), axis=1))[1][..., 1]
    first, last = rows[:, layer], rows[:, layer + 1]
    gains = _gains(problem, np.stack(np.broadcast_arrays(first, np.clip(cuts, first, last), last), axis=-1))[:, 0]
    return float(gains.max()), series[gains.argmax()]


def exchanges(problem: Problem, coefficients: Floats, rows: Indices) -> list[Floats]:
    """The coefficients after the most promising exchanges. There are none if each boundary earns its place."""
    losses = _gains(problem, rows)
    splits = [_best_split(problem, coefficients, rows, layer) for layer in range(problem.layers)]
    promises = np.array([[2 * gain] for gain, _ in splits]) - losses
    kept = np.arange(coefficients.shape[1]) < np.array([[problem.terms(k)] for k in range(len(coefficients))])
    starts = []
    for place in np.argsort(-promises.ravel())[: min(_MOST, np.count_nonzero(promises > 0))].tolist():
        layer, boundary = divmod(place, len(coefficients))
        more = np.insert(coefficients, layer, splits[layer][1], axis=0)
        starts.append(np.delete(more, boundary + (boundary >= layer), axis=0) * kept)
    return starts
