"""The posterior probability of a boundary at each row, summed over all layer models."""

from __future__ import annotations

import numpy as np

from algol_ports.blocking import _renewal, _sweep
from algol_ports.blocking._limits import check_size
from algol_ports.blocking._logs import Floats, Indices
from algol_ports.blocking._partition import Costs


def over_partitions(costs: Costs, variance: Floats, odds: float, thinnest: int, tops: Indices) -> Floats:
    """Where layers draw their levels independently. `odds` is the logarithm of a boundary's prior odds.

    A free level is normal about the log's mean, with `variance`. `tops` of the best partition foretell the work.
    """
    if costs.kind == _sweep.KIND_FREE:
        margin = 0.5 * float(np.log1p(variance * costs.sums[-1, ::2]).sum())
    else:
        margin = float(np.log(np.diff(costs.first)).sum())
    thickness = np.diff(tops, append=len(costs)).astype(np.float64)
    check_size(
        f"the boundary probability with layers of up to {thickness.max():,.0f} samples",
        len(costs),
        "ask for thinner layers, do without the probability",
        work=float(thickness @ thickness) * (20 + 3 * int(costs.first[-1])),
    )
    above, below = (
        _renewal.forward(way.kind, way.sums, way.bounds, way.first, variance, thinnest, odds, margin)
        for way in (costs, costs.upside_down())
    )
    probability: Floats = np.exp(np.minimum(above + below[::-1] - above[-1], 0.0))[:-1]
    probability[0] = 0.0
    return probability


def size_over_states(samples: int, states: int, *, dense: bool) -> dict[str, float]:
    size = float(min(states, 1e100))
    return {"memory": 40.0 * samples * size, "work": samples * (3e4 + 60 * size * (size if dense else 3))}


def _log_sum(terms: Floats) -> Floats:
    """The logarithm of the sum of the exponentials, down the first axis."""
    most = np.maximum(terms.max(axis=0), -1e300)
    total: Floats = most + np.log(np.exp(terms - most).sum(axis=0))
    return total


def _log_sum_of_others(terms: Floats) -> Floats:
    best = terms.argmax()
    most = max(terms[best], -1e300)
    shares = np.exp(terms - most)
    others: Floats = most + np.log(shares.sum() - shares)
    # The greatest term would swamp the rest, so its own sum is taken afresh.
    rest = terms.copy()
    rest[best] = -np.inf
    others[best] = _log_sum(rest)
    return others


def over_states(losses: Floats, opening: Floats, stay: Floats, jump: Floats, thinnest: int) -> Floats:
    """The forward and backward sums of a chain. `losses` is equation 21; the rest is as `_viterbi` takes it."""
    count, states = losses.shape
    dense = len(jump) > 1
    # The least a layer can be: its first `thinnest` rows.
    sums = np.cumsum(losses, axis=0)
    start = sums[thinnest - 1 :].copy()
    start[1:] -= sums[: count - thinnest]
    del sums
    if thinnest > 1:
        start += (thinnest - 1) * stay
    entries = np.full((count, states), -np.inf)
    entries[0] = -opening
    probability = np.zeros(count)
    with np.errstate(divide="ignore"):
        ending = np.full(states, -np.inf)
        for row in range(thinnest - 1, count):
            top = row - thinnest + 1
            ending = np.logaddexp(ending - stay - losses[row], entries[top] - start[top])
            if row + 1 < count:
                entries[row + 1] = _log_sum(ending[:, None] - jump) if dense else _log_sum_of_others(ending) - jump[0]
        total = _log_sum(ending)

        # `rest` weighs all that lies below `row`, given that a layer may end there.
        rest, entered = np.zeros(states), np.full((thinnest, states), -np.inf)
        for row in range(count - 1, thinnest - 1, -1):
            top = row - thinnest + 1
            entered[top % thinnest] = rest - start[top]
            below = entered[row % thinnest]
            probability[row] = np.exp(entries[row] + below - total).sum()
            leaving = _log_sum(below[:, None] - jump.T) if dense else _log_sum_of_others(below - jump[0])
            rest = np.logaddexp(rest - stay - losses[row], leaving)
    return np.minimum(probability, 1.0)
