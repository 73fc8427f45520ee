"""Layer boundaries as unknowns, by dynamic programming.

The exact partition with free levels is the start. Among its boundaries and those of a finer one, a second recursion
picks the best under the response equations and the bases. Last, boundaries and layers are improved in turn.
"""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from algol_ports.blocking import fit_steps as partition
from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._solve.candidates import Candidates
from algol_ports.inversion._solve.fit import fit, fit_afresh, fit_layers, zone_values
from algol_ports.inversion._solve.layout import Solution, chosen_bases, lay_out
from algol_ports.inversion._solve.optimisers import ITERATIONS, Progress
from algol_ports.inversion._solve.progress import stage
from tapes import InputError
from tapes.common.arrays import Floats

# Logging tools resolve no thinner bed.
_THINNEST_METRES = 0.45
_SERIES_REACH = 5
_LEAST_CONTRAST, _NOISE_MARGIN = 0.4, 1.5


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


def _restless(data: Data, solution: Solution, responses: Floats, thinnest: int) -> NDArray[np.bool_]:
    """The layers whose top may gain by a move: the rows on one side of it fit the layer on the other side better."""
    layout = solution.layout
    inner: NDArray[np.bool_] = np.diff(layout.zones, prepend=-1) == 0
    if solution.series:
        return inner
    layers, rows = np.repeat(np.arange(len(layout)), layout.stops - layout.starts), np.arange(data.depth.size)

    def sums(neighbour: int) -> Floats:
        own, other = responses[layers], responses[np.clip(layers + neighbour, 0, len(layout) - 1)]
        losses = np.where(data.present, (own - other) * (2 * data.values - own - other), 0.0)
        return np.append(0.0, (losses @ np.ones(losses.shape[1])).cumsum())

    # What it would cost to hand the rows down to each one to the layer above, and those from it on to the layer below.
    above, below = sums(-1), sums(1)
    down = np.where(rows < (layout.stops - thinnest)[layers], above[1:] - above[layout.starts][layers], 0.0)
    up = np.where(rows >= (layout.starts + thinnest)[layers], below[layout.stops][layers] - below[:-1], 0.0)
    gains = np.minimum(np.minimum.reduceat(down, layout.starts), np.roll(np.minimum.reduceat(up, layout.starts), 1))
    return np.asarray(inner & (gains < -1e-7))


def _moved(forward: Forward, data: Data, solution: Solution, thinnest: int, pinned: Collection[int]) -> Indices:
    """Each boundary at its best row, given the responses of the layers on both sides."""
    layout, starts = solution.layout, solution.layout.starts.copy()
    responses = forward.respond(solution.parameters, layout.zones, stabilised=True)
    for layer in np.flatnonzero(_restless(data, solution, responses, thinnest)).tolist():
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
    forward: Forward,
    data: Data,
    solution: Solution,
    thinnest: int = 1,
    pinned: Collection[int] = (),
    progress: Progress | None = None,
) -> Solution:
    """Move the boundaries that are not at `pinned` rows, and refit the layers, until the misfit falls no more."""
    for done in range(20):
        starts = _moved(forward, data, solution, thinnest, pinned)
        if np.array_equal(starts, solution.layout.starts):
            break
        layout, advance = lay_out(forward, data, starts), stage(progress, 1 - 0.7**done, 1 - 0.7 ** (done + 1))
        if solution.series:
            trial = fit(forward, data, replace(solution, layout=layout), progress=advance)
        else:
            trial = fit_afresh(forward, data, layout, zone_values(forward, solution))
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
    solution = fit_afresh(forward, data, layout, progress=stage(progress, 0.2, 0.4))
    if layers > zones:
        finer = _free_partition(values, data, 1, min(2 * layers + 2 * int(degrees.sum()) + 2, usable), None)
        starts = Candidates(forward, data, zone_values(forward, solution), layout.starts, finer).best_count(degrees)
        if not np.array_equal(starts, layout.starts):
            layout, start = lay_out(forward, data, starts), zone_values(forward, solution)
            trial = fit_afresh(forward, data, layout, start, stage(progress, 0.6, 0.8))
            solution = trial.continuing(solution) if trial.cost < solution.cost else solution
    return settle(forward, data, solution, progress=stage(progress, 0.8, 1))


def _merged(forward: Forward, data: Data, starts: Indices, penalty: float, pinned: Collection[int]) -> Indices:
    """Without boundaries that gain less than the penalty: a series may follow what no polynomial of the logs can."""

    def cost(starts: Indices, layer: int) -> float:
        layout = lay_out(forward, data, starts).only(layer)
        return fit_layers(forward, data, Solution(layout, forward.start[layout.zones]), ITERATIONS, None).cost

    layer, above = 1, cost(starts, 0)
    while layer < starts.size:
        own, fewer = cost(starts, layer), np.delete(starts, layer)
        if starts[layer] not in pinned and (both := cost(fewer, layer - 1)) < above + own + penalty:
            starts, above = fewer, both
        else:
            layer, above = layer + 1, own
    return starts


def _at_gaps(data: Data, starts: Indices) -> set[int]:
    """The starts at which a log begins or ends."""
    stops = np.append(starts[1:], data.depth.size)
    shares = data.statistics(starts, stops)[0] / (stops - starts)[:, None]
    return set(starts[1:][(np.abs(np.diff(shares, axis=0)) > 0.5).any(axis=1)].tolist())


def _contrast(noise: float) -> float:
    """The change of a log, in standard errors, that counts as one unit when layers are sought.

    Most of a smooth log's error is in its calibration and its equation. Neighbouring beds share that part, so it does
    not hide the step between them.
    """
    return max(noise, min(_NOISE_MARGIN * noise, 1.0), _LEAST_CONTRAST)


def choose_layers(forward: Forward, data: Data, step_metres: float, progress: Progress | None) -> Solution:
    """The solution with as many layers as the logs support: each must pay for its unknowns, by Schwarz's criterion."""
    if any(basis.layers for basis in forward.model.bases):
        raise InputError("a basis names layers by number, so give the number of layers or their tops")
    used, size = data.present.any(axis=0), data.depth.size
    values = data.values[:, used] / [_contrast(noise) for noise in data.noise[used]]
    # A long gap in a log gets layers of its own, so that nothing is carried into it from outside.
    gaps = 2.0 * ~data.present[:, used & ~data.present.all(axis=0)]
    thinnest = int(np.diff(zone_starts(data), append=size).min())
    thinnest = min(thinnest, max(round(_THINNEST_METRES / max(step_metres, 1e-6)), 2))
    price = np.log(max(size, 20))
    starts = _free_partition(np.hstack([values, gaps]), data, thinnest, None, (used.sum() + 1) * price)
    gap_edges = _at_gaps(data, starts)
    if degree := int(chosen_bases(forward, 1)[0].max()):
        penalty = (used.sum() * (degree + 1) + 1) * price
        starts = Candidates(forward, data, forward.start, starts, starts).best_penalised(degree, thinnest, penalty)
        starts = np.union1d(starts, list(gap_edges)).astype(np.intp)
        starts = _merged(forward, data, starts, penalty, gap_edges | set(zone_starts(data).tolist()))
    solution = fit_afresh(forward, data, lay_out(forward, data, starts), progress=stage(progress, 0.3, 0.6))
    return settle(forward, data, solution, thinnest, gap_edges, stage(progress, 0.6, 1))


def needless_boundaries(forward: Forward, data: Data, solution: Solution) -> list[str]:
    """A warning of boundaries between homogeneous layers that do not pay for their unknowns, by Schwarz's criterion."""
    layout = solution.layout
    counts = data.statistics(layout.starts, layout.stops)[0]
    steps = np.diff(forward.respond(solution.parameters, layout.zones, stabilised=True), axis=0)
    gains = (counts[1:] * counts[:-1] / np.maximum(counts[1:] + counts[:-1], 1) * steps**2).sum(axis=1)
    degrees = layout.degrees.max(axis=1)
    judged = (np.diff(layout.zones) == 0) & (degrees[1:] + degrees[:-1] == 0)
    tops = layout.tops[1:][judged & (gains < (forward.free.size + 1) * np.log(max(data.depth.size, 20)))]
    if not tops.size:
        return []
    places = ", ".join(f"{top:.8g}" for top in tops[:5]) + " and more" * (tops.size > 5)
    return [
        f"{tops.size} of the {len(layout) - 1} boundaries ({places}) part layers that differ by no more than the "
        "model's errors allow; ask for fewer layers"
    ]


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
