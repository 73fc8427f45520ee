"""The best layers among candidate boundaries, under the response equations and the bases, by dynamic programming."""

from __future__ import annotations

import numpy as np
from numpy.polynomial.legendre import legvander

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._solve.fit import fit_steps
from tapes.common.arrays import Floats

# A layer may span so many candidates, or so many of the starting layers, and end so far from its starting base.
_SPAN, _STARTING_SPAN, _BAND = 14, 3, 60


def _polynomial_misfit(values: Floats, degree: int) -> float:
    """What is left of the logs after a free polynomial for each."""
    present = np.isfinite(values)
    centred = np.where(present, values - np.nansum(values, axis=0) / np.maximum(present.sum(axis=0), 1), 0.0)
    design = legvander(np.linspace(-1, 1, len(values)), degree)
    normal = (design.T * present.T[:, None]) @ design + 1e-9 * np.eye(degree + 1)
    moments = (centred.T @ design)[..., None]
    return float(np.vdot(centred, centred) - np.vdot(moments, np.linalg.solve(normal, moments)))


class Candidates:
    """Rows at which layers may begin or end. A layer that ends at `edges[i]` may begin at those of `origins[i]`."""

    def __init__(self, forward: Forward, data: Data, start: Floats, starts: Indices, finer: Indices) -> None:
        self.forward, self.data, self.start = forward, data, start
        self.edges = np.union1d(np.append(starts, data.depth.size), finer)
        self.starting = np.searchsorted(self.edges, np.append(starts, data.depth.size))
        ends = np.arange(self.edges.size)[:, None]
        earlier = np.searchsorted(self.starting, ends) - np.arange(1, _STARTING_SPAN + 1)
        distant = np.where(earlier >= 0, self.starting[np.maximum(earlier, 0)], -1)
        origins = np.hstack([ends - np.arange(1, _SPAN + 1), np.where(distant < ends - _SPAN, distant, -1)])
        self.origins = np.maximum(origins, 0)
        zones = data.zones[self.edges[self.origins]], data.zones[self.edges[ends] - 1]
        self.allowed = (origins >= 0) & (zones[0] == zones[1])

    def costs(self, degree: int, thinnest: int) -> Floats:
        """The misfit of each possible layer: exact for a homogeneous one, and that of free polynomials for a series."""
        starts, stops = np.broadcast_arrays(self.edges[self.origins], self.edges[:, None])
        possible = self.allowed & (stops - starts >= thinnest)
        starts, stops, costs = starts[possible], stops[possible], np.full(possible.shape, np.inf)
        if degree:
            spans = zip(starts, stops, strict=True)
            costs[possible] = [_polynomial_misfit(self.data.values[start:stop], degree) for start, stop in spans]
        else:
            counts, means, squares = self.data.statistics(starts, stops)
            zones = self.data.zones[starts]
            costs[possible] = fit_steps(self.forward, counts, means, zones, self.start[zones]).costs + squares.sum(1)
        return costs

    def best_count(self, degrees: Indices) -> Indices:
        """The starts of the best layers with these degrees."""
        costs = {degree: self.costs(degree, 1) for degree in set(degrees.tolist())}
        totals, choices = np.where(self.edges == 0, 0.0, np.inf), []
        for degree, base in zip(degrees.tolist(), self.starting[1:], strict=True):
            band = slice(max(base - _BAND, 0), base + _BAND)
            options = totals[self.origins[band]] + costs[degree][band]
            totals = np.full(totals.size, np.inf)
            totals[band] = options.min(axis=1)
            choices.append((band.start, options.argmin(axis=1)))
        path = [self.edges.size - 1]
        for first, choice in reversed(choices):
            path.append(self.origins[path[-1], choice[path[-1] - first]])
        return self.edges[path[:0:-1]]

    def best_penalised(self, degree: int, thinnest: int, penalty: float) -> Indices:
        """The starts of the best layers of one degree, at a penalty for each."""
        costs, totals = self.costs(degree, thinnest), np.zeros(self.edges.size)
        came_from = np.zeros(self.edges.size, dtype=np.intp)
        for end in range(1, self.edges.size):
            options = totals[self.origins[end]] + costs[end]
            totals[end], came_from[end] = options.min() + penalty, self.origins[end, options.argmin()]
        path = [came_from[-1]]
        while path[-1]:
            path.append(came_from[path[-1]])
        return self.edges[path[::-1]]
