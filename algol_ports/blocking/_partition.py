"""Exact partitions into layers, at a penalty a boundary or into a given number of layers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from algol_ports.blocking import _sums, _sweep
from algol_ports.blocking._limits import check_size
from algol_ports.blocking._logs import Floats, Indices, Logs


def joined(levels: Sequence[Floats]) -> tuple[Floats, Indices]:
    """The logs' levels end to end, and where each log's start, as the kernels take them."""
    return np.concatenate(levels), np.cumsum([0, *map(len, levels)], dtype=np.intp)


@dataclass(frozen=True, eq=False)
class Costs:
    """Running sums that give the cost of any layer. `_layer_cost.pxd` describes the fields."""

    kind: int
    sums: Floats
    bounds: Floats
    first: Indices
    rounding: float

    def __len__(self) -> int:
        return len(self.sums) - 1

    def upside_down(self) -> Costs:
        return replace(self, sums=-self.sums[::-1])


def _rounding(total: float) -> float:
    """A difference of costs that rounding alone could make, in sums of this size."""
    return 1e-13 * (1 + float(total))


def free_costs(logs: Logs, steepest: Floats | None = None) -> Costs:
    """Layers of any level, and of any slope up to `steepest` a sample if that is given. The normal law only."""
    even = _sums.even_moments(logs.values, logs.weights, logs.centre) if steepest is None else None
    if even is None:
        return weighted_costs(logs, steepest)
    sums, squares = even
    return Costs(_sweep.KIND_EVEN, sums, np.zeros(1), np.arange(sums.shape[1], dtype=np.intp), _rounding(squares))


def weighted_costs(logs: Logs, steepest: Floats | None = None) -> Costs:
    """As `free_costs`, in the slower form that keeps each log's weights."""
    sums = _sums.moments(logs.values, logs.weights, logs.places, logs.centre, steepest is not None)
    first = np.arange(logs.values.shape[1] + 1, dtype=np.intp)
    if steepest is None:
        return Costs(_sweep.KIND_FREE, sums, np.zeros(1), first, _rounding(logs.scatter))
    return Costs(_sweep.KIND_SLOPING, sums, steepest, first, _rounding(logs.scatter))


def level_costs(logs: Logs, levels: Sequence[Floats]) -> Costs:
    """Layers in which each log takes the best of its own ascending levels."""
    bounds, first = joined(levels)
    if logs.freedom:
        check_size(
            f"heavy tails with {len(bounds):,} levels in all",
            len(logs),
            "use fewer levels, or the normal law",
            memory=8.0 * len(logs) * len(bounds),
        )
        sums = _sums.losses(logs.values, logs.weights, bounds, first, logs.freedom)
        return Costs(_sweep.KIND_TABULATED, sums, bounds, first, _rounding(sums[-1].max()))
    sums = _sums.moments(logs.values, logs.weights, logs.places, logs.centre, False)
    return Costs(
        _sweep.KIND_NEAREST, sums, bounds - np.repeat(logs.centre, np.diff(first)), first, _rounding(logs.scatter)
    )


@dataclass(frozen=True, eq=False)
class _Optimum:
    """`totals[i]` is the least cost of the samples above i, with `penalty` for each layer."""

    penalty: float
    totals: Floats
    tops: Indices

    @property
    def misfit(self) -> float:
        return float(self.totals[-1]) - self.penalty * len(self.tops)


def _optimum(costs: Costs, penalty: float, thinnest: int) -> _Optimum:
    rows = len(costs) + 1
    totals, origin = np.full(rows, np.inf), np.zeros(rows, dtype=np.intp)
    totals[0] = 0.0
    samples, limit = np.arange(rows, dtype=np.intp), np.full(rows, np.inf)
    tables = (costs.kind, costs.sums, costs.bounds, costs.first)
    _sweep.sweep(*tables, samples, thinnest, penalty, limit, totals, totals, origin, 0, rows)
    return _Optimum(penalty, totals, _sweep.trace(origin))


def by_penalty(costs: Costs, penalty: float, thinnest: int) -> Indices:
    """The tops of the partition of least cost, with `penalty` for each boundary."""
    return _optimum(costs, max(penalty, costs.rounding), thinnest).tops


def by_count(costs: Costs, layers: int, thinnest: int) -> Indices:
    """The tops of the best partition into `layers` layers.

    A partition that is best at some penalty is also best for its own number of layers, so the penalty is sought first,
    by chords of the misfit against the number of layers. Some numbers are best at no penalty; `_between` finds those.
    """
    everything = 1e13 * costs.rounding
    few = _optimum(costs, everything, len(costs))
    if layers == 1:
        return few.tops
    many = _optimum(costs, costs.rounding, thinnest)
    if len(many.tops) < layers:
        few, many = many, _optimum(costs, -2 * everything, thinnest)
    found = many
    while len(found.tops) != layers:
        found = _optimum(costs, (few.misfit - many.misfit) / (len(many.tops) - len(few.tops)), thinnest)
        if not len(few.tops) < len(found.tops) < len(many.tops):
            return _between(costs, found, layers, thinnest)
        few, many = (found, many) if len(found.tops) < layers else (few, found)
    return found.tops


def _between(costs: Costs, near: _Optimum, layers: int, thinnest: int) -> Indices:
    """The best partition into `layers` layers, among those within a widening slack of the penalised optimum.

    The best total through each sample is known from a sweep each way. Few samples come within the slack, and the
    recursion over the number of layers runs on those alone.
    """
    below = _optimum(costs.upside_down(), near.penalty, thinnest).totals[::-1]
    slack = 1e-3 * abs(near.penalty) + 100 * costs.rounding
    while True:
        limit = near.totals[-1] + slack - below
        samples = np.flatnonzero(near.totals <= limit)
        tops = _layer_by_layer(costs, samples, limit[samples], near.penalty, layers, thinnest)
        if tops is not None:
            return tops
        slack *= 3


def _layer_by_layer(
    costs: Costs, samples: Indices, limit: Floats, penalty: float, layers: int, thinnest: int
) -> Indices | None:
    tables = (costs.kind, costs.sums[samples], costs.bounds, costs.first)
    before, after = np.full((2, len(samples)), np.inf)
    origin = np.zeros(len(samples), dtype=np.intp)
    before[0], start, stop = 0.0, 0, 1
    origins = []
    for _ in range(layers):
        end = _sweep.sweep(*tables, samples, thinnest, penalty, limit, before, after, origin, start, stop)
        reached = start + np.flatnonzero(after[start:end] < np.inf)
        if not reached.size:
            return None
        before[start:stop] = np.inf
        before, after, start, stop = after, before, int(reached[0]), int(reached[-1]) + 1
        origins.append((start, origin[start:stop].astype(np.int32)))
    if stop < len(samples):
        return None
    rows = [stop - 1]
    for offset, came_from in reversed(origins):
        rows.append(int(came_from[rows[-1] - offset]))
    return samples[rows[:0:-1]]
