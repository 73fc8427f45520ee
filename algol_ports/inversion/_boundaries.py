"""Layer boundaries as unknowns, by dynamic programming.

The exact partition with free levels is the start. Among its boundaries and those of a finer one, a second recursion
picks the best under the response equations and the bases. Last, boundaries and layers are improved in turn.
"""

from __future__ import annotations

from collections.abc import Collection

import numpy as np
from numpy.polynomial.legendre import legvander

from algol_ports.blocking import fit_steps as partition
from algol_ports.inversion._data import Data, white_noise
from algol_ports.inversion._fit import fit_afresh, fit_steps, zone_values
from algol_ports.inversion._forward import Forward, Indices
from algol_ports.inversion._layout import Solution, chosen_bases, lay_out
from algol_ports.inversion._optimisers import Progress
from tapes import InputError
from tapes._well import Floats

# Logging tools resolve no thinner bed.
_THINNEST_METRES = 0.45
# A layer may span so many candidates, or so many of the starting layers, and end so far from its starting base.
_SPAN, _STARTING_SPAN, _BAND = 14, 3, 60
_SERIES_REACH = 5


def zone_starts(data: Data) -> Indices:
    return np.flatnonzero(np.diff(data.zones, prepend=-1))


def _free_partition(values: Floats, data: Data, thinnest: int, layers: int | None, penalty: float | None) -> Indices:
    """The best layers of any level. A channel that jumps at each zone's top, by more than all else, puts one there."""
    if data.zones[0] != data.zones[-1]:
        spread = np.nansum((values - np.nanmean(values, axis=0)) ** 2) + (penalty or 1.0)
        parity = np.cumsum(np.diff(data.zones, prepend=0) > 0) % 2
        values = np.column_stack([values, 2 * np.sqrt(spread) * parity])
    half = penalty and penalty / 2
    return partition(values, sigma=1.0, layers=layers, penalty=half, min_thickness=thinnest).tops


def _polynomial_misfit(values: Floats, degree: int) -> float:
    """What is left of the logs after a free polynomial for each."""
    present = np.isfinite(values)
    centred = np.where(present, values - np.nansum(values, axis=0) / np.maximum(present.sum(axis=0), 1), 0.0)
    design = legvander(np.linspace(-1, 1, len(values)), degree)
    normal = (design.T * present.T[:, None]) @ design + 1e-9 * np.eye(degree + 1)
    moments = (centred.T @ design)[..., None]
    return float(np.vdot(centred, centred) - np.vdot(moments, np.linalg.solve(normal, moments)))


class _Candidates:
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
        """The misfit of each possible layer: exact for a homogeneous one, and a lower bound for a series."""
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


def _moved(forward: Forward, data: Data, solution: Solution, thinnest: int, pinned: Collection[int]) -> Indices:
    """Each boundary at its best row, given the responses of the layers on both sides."""
    layout, starts = solution.layout, solution.layout.starts.copy()
    responses = forward.respond(solution.parameters, layout.zones, stabilised=True)
    for layer in (np.flatnonzero(np.diff(layout.zones) == 0) + 1).tolist():
        here = int(starts[layer])
        if here in pinned:
            continue
        first, last = min(starts[layer - 1] + thinnest, here), max(layout.stops[layer] - thinnest, here)
        sides = [responses[layer - 1], responses[layer]]
        if layer in solution.series or layer - 1 in solution.series:
            first, last = max(first, here - _SERIES_REACH), min(last, here + _SERIES_REACH)
            extended = (solution.within(side, data.depth[first:last]) for side in (layer - 1, layer))
            sides = [forward.respond(rows, layout.zones[layer], stabilised=True) for rows in extended]
        gains = (sides[1] - sides[0]) * (2 * data.values[first:last] - sides[0] - sides[1])
        totals = np.append(0.0, np.where(data.present[first:last], gains, 0.0).sum(axis=1).cumsum())
        if totals.min() < totals[here - first] - 1e-6:
            starts[layer] = first + totals.argmin()
    return starts


def settle(
    forward: Forward, data: Data, solution: Solution, thinnest: int = 1, pinned: Collection[int] = ()
) -> Solution:
    """Move the boundaries that are not at `pinned` rows, and refit the layers, until the misfit falls no more."""
    for _ in range(20):
        starts = _moved(forward, data, solution, thinnest, pinned)
        if np.array_equal(starts, solution.layout.starts):
            break
        trial = fit_afresh(forward, data, lay_out(forward, data, starts), zone_values(forward, solution))
        if trial.cost >= solution.cost:
            break
        solution = trial.continuing(solution)
    return solution


def find_layers(forward: Forward, data: Data, layers: int, progress: Progress | None) -> Solution:
    """The best solution with this many layers."""
    usable, zones = int(data.logged.sum()), zone_starts(data).size
    if not zones <= layers <= usable:
        raise InputError(
            f"{layers} layers do not fit: the interval has {usable} depths with readings and {zones} zones, and each "
            f"zone needs a layer; ask for {zones} to {usable}"
        )
    values = data.values[:, data.present.any(axis=0)]
    degrees = chosen_bases(forward, layers)[0].max(axis=1)
    layout = lay_out(forward, data, _free_partition(values, data, 1, layers, None))
    solution = fit_afresh(forward, data, layout, progress=progress)
    if layers > zones:
        finer = _free_partition(values, data, 1, min(2 * layers + 2 * int(degrees.sum()) + 2, usable), None)
        starts = _Candidates(forward, data, zone_values(forward, solution), layout.starts, finer).best_count(degrees)
        if not np.array_equal(starts, layout.starts):
            trial = fit_afresh(forward, data, lay_out(forward, data, starts), zone_values(forward, solution), progress)
            solution = trial.continuing(solution) if trial.cost < solution.cost else solution
    return settle(forward, data, solution)


def choose_layers(forward: Forward, data: Data, step_metres: float, progress: Progress | None) -> Solution:
    """The solution with as many layers as the logs support: each must pay for its unknowns, by Schwarz's criterion."""
    if any(basis.layers for basis in forward.model.bases):
        raise InputError("a basis names layers by number, so give the number of layers or their tops")
    used, size = data.present.any(axis=0), data.depth.size
    values = data.values[:, used] / [max(white_noise(column), 1.0) for column in data.values[:, used].T]
    # A long gap in a log gets layers of its own, so that nothing is carried into it from outside.
    gaps = 2.0 * ~data.present[:, used & ~data.present.all(axis=0)]
    thinnest = int(np.diff(zone_starts(data), append=size).min())
    thinnest = min(thinnest, max(round(_THINNEST_METRES / max(step_metres, 1e-6)), 2))
    price = np.log(max(size, 20))
    starts = _free_partition(np.hstack([values, gaps]), data, thinnest, None, (used.sum() + 1) * price)
    if degree := int(chosen_bases(forward, 1)[0].max()):
        candidates = _Candidates(forward, data, forward.start, starts, starts)
        starts = candidates.best_penalised(degree, thinnest, (used.sum() * (degree + 1) + 1) * price)
    solution = fit_afresh(forward, data, lay_out(forward, data, starts), progress=progress)
    shares = data.statistics(starts, solution.layout.stops)[0] / (solution.layout.stops - starts)[:, None]
    at_gaps = starts[1:][(np.abs(np.diff(shares, axis=0)) > 0.5).any(axis=1)]
    return settle(forward, data, solution, thinnest, set(at_gaps.tolist()))


def given_layers(data: Data, tops: Floats) -> tuple[Indices, Floats, list[str]]:
    """The starts and tops of given layers, with the interval's own top and those of the zones, and warnings."""
    if tops.ndim != 1 or not tops.size or not np.isfinite(tops).all() or (np.diff(tops) <= 0).any():
        raise InputError("the tops must be numbers that ascend; sort them, and drop empty and repeated ones")
    depth = data.depth
    # A top printed with fewer digits than the depths still belongs to its sample.
    slack = 0.02 * np.median(np.diff(depth)) if depth.size > 1 else 0.0
    if tops[0] > depth[-1] + slack or (tops.size > 1 and tops[-1] < depth[0] - slack):
        raise InputError(
            f"the tops ({tops[0]:g} to {tops[-1]:g}) all lie outside the depths ({depth[0]:g} to {depth[-1]:g}); "
            "give them in the well's own unit"
        )
    rows = np.searchsorted(depth, tops - slack)
    inside = (rows > 0) & (rows < depth.size)
    found = {int(row): float(depth[row]) for row in zone_starts(data)}
    found |= dict(zip(rows[inside].tolist(), tops[inside].tolist(), strict=True))
    empty = int(inside.sum()) - np.unique(rows[inside]).size
    starts = sorted(found)
    warnings = [f"{empty} of the given layers hold no depth and are left out"] if empty else []
    return np.array(starts), np.array([found[start] for start in starts]), warnings
