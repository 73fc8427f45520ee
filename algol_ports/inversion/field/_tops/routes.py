"""Each top in each well, as the consensus of the routes that lead there from the wells in which it is given."""

from __future__ import annotations

from dataclasses import astuple, dataclass, fields

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion.field._tops.network import Network
from tapes.common.arrays import Floats

# A route's weight grows e-fold with each such gain in the likeness of its two legs. Of many routes, none outweighs the
# third best by more than e-fold, so that one chance match cannot decide alone.
_LIKENESS_SCALE, _LEADERS = 0.04, 3
# The spread holds this share of the routes. For it their weights are flattened by this power: a route that is too poor
# to decide the pick still casts doubt on it.
_SPREAD_SHARE, _DISSENT = 0.8, 0.5


@dataclass(frozen=True, eq=False)
class Consensus:
    """By well and top, in metres below the datum. NaN where no route leads.

    `spreads` is the distance from the depth that holds most of the routes' weight, `widths` the usual standard error
    along a route, `likeness` the usual likeness along one, and `routes` their number.
    """

    depths: Floats
    spreads: Floats
    widths: Floats
    likeness: Floats
    routes: Floats

    def taken(self, wells: NDArray[np.bool_], tops: Indices) -> Consensus:
        """Its rows set out among more wells, where `wells` is true, and its columns in the order `tops`."""
        table = np.full((len(fields(self)), wells.size, tops.size), np.nan)
        table[:, wells] = np.array(astuple(self))[..., tops]
        return Consensus(*table)


def weighted_quantile(values: Floats, weights: Floats, share: float) -> Floats:
    """Along the first axis: the least value up to which lies that share of the weight. NaN has no weight.

    >>> weighted_quantile(np.array([[3.0], [1], [np.nan], [2]]), np.array([[5.0], [1], [9], [1]]), 0.5).tolist()
    [3.0]
    """
    order = np.argsort(values, axis=0)
    totals = np.cumsum(np.take_along_axis(np.where(np.isnan(values), 0.0, weights), order, axis=0), axis=0)
    place = (totals < share * totals[-1]).sum(axis=0, keepdims=True)
    return np.asarray(np.take_along_axis(values, np.take_along_axis(order, place, axis=0), axis=0)[0])


def _vote(network: Network, well: int, voters: list[int], known: Floats) -> Floats:
    """The rows of a `Consensus` for one well. `known` has them by well, with a likeness of NaN for a given top."""
    if not voters:
        return np.full(known[:, well].shape, np.nan)
    depths, widths, likeness = np.stack([network.carry(own, well, known[0, own]) for own in voters], axis=1)
    widths = np.hypot(widths, known[2, voters])
    # A direct route has one leg to go wrong, and counts as if its other were the best of all.
    before = known[3, voters]
    scores = likeness + np.where(np.isnan(before), np.fmax.reduce(np.fmax(before, likeness)) + _LIKENESS_SCALE, before)
    scores = np.nan_to_num(scores / _LIKENESS_SCALE, nan=-50.0)
    routes = np.isfinite(depths).sum(axis=0)
    bar = np.take_along_axis(-np.sort(-scores, axis=0), ((routes // 2).clip(1, _LEADERS) - 1)[None], axis=0)
    weights = np.exp(np.minimum(scores - bar, 1.0))
    middle = weighted_quantile(depths, weights, 0.5)
    spread = weighted_quantile(np.abs(depths - middle), weights**_DISSENT, _SPREAD_SHARE)
    usual = (weighted_quantile(own, weights, 0.5) for own in (widths, likeness))
    return np.array([middle, spread, *usual, routes])


def _hops(network: Network, held: NDArray[np.bool_]) -> Floats:
    """By well and top, the number of steps between neighbours from the nearest well in which the top is given."""
    hops = np.where(held, 0.0, np.inf)
    for count in range(1, len(hops)):
        reached = (network.neighbours @ (hops == count - 1)) & np.isinf(hops)
        if not reached.any():
            break
        hops[reached] = count
    return np.where(np.isinf(hops), hops[np.isfinite(hops)].max() + 1, hops)


def consensus(network: Network, given: Floats) -> Consensus:
    """First each well takes the tops straight from the wells that have them. Then, from those wells outward, each takes
    the weighted median of what its neighbours hold. So a near well has every route through one other well, and a far
    one has chains of near wells too.
    """
    held = np.isfinite(given)
    start = np.stack([given, *np.zeros((2, *given.shape)), np.full(given.shape, np.nan), np.zeros(given.shape)])
    known = start.copy()
    for well in np.flatnonzero(~held.all(axis=1)).tolist():
        sources = np.flatnonzero(network.linked[well] & held.any(axis=1)).tolist()
        known[:, well] = np.where(held[well], start[:, well], _vote(network, well, sources, start))
    hops = _hops(network, held)
    for count in range(1, int(hops.max()) + 1):
        before = known.copy()
        for well in np.flatnonzero((hops == count).any(axis=1)).tolist():
            voters = np.flatnonzero(network.neighbours[well] | (network.linked[well] & held.any(axis=1))).tolist()
            known[:, well] = np.where(hops[well] == count, _vote(network, well, voters, before), known[:, well])
    return Consensus(*known)
