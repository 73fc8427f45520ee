"""The whole inversion as one vector, for the genetic algorithm and annealing."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.polynomial.legendre import legvander

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._solve.fit import fit
from algol_ports.inversion._solve.layout import Layout, Solution, lay_out
from algol_ports.inversion._solve.optimisers import Costs, Optimum, Progress, anneal, genetic
from tapes import InputError
from tapes.common.arrays import Floats

_MOST_UNKNOWNS = 200
_MOST_VARYING_DEPTHS = 5000
_STARTS = 8
# Misfit for each sample and unit by which a parameter oversteps its bounds.
_PENALTY = 1e3


class _Problem:
    """A vector holds the layers' Legendre coefficients, the zones' shared unknowns, and then any boundaries.

    The boundaries are genes in any order, in units of samples.
    """

    def __init__(self, forward: Forward, data: Data, layout: Layout, boundaries_unknown: bool) -> None:
        self.forward, self.data, self.layout = forward, data, layout
        self.boundaries = (len(layout) - 1) * boundaries_unknown
        self.template = np.zeros((len(layout), layout.degrees.max() + 1, len(forward.names)))
        self.template[:, 0] = forward.start[layout.zones]
        genes: dict[tuple[int, int, int], int] = {}
        ranges: list[tuple[float, float, float]] = []
        sources, places = [], []
        for layer, zone in enumerate(layout.zones):
            own = [(layer, *term) for term in zip(*layout.terms(layer, forward.free), strict=True)]
            for owner, column, order in [*own, *((-1 - zone, column, 0) for column in forward.shared)]:
                low, high = forward.lower[zone, column], forward.upper[zone, column]
                if low == high:
                    continue
                if (owner, column, order) not in genes:
                    genes[owner, column, order] = len(ranges)
                    half = (high - low) / 2
                    ranges.append((-half, half, 0) if order else (low, high, forward.start[zone, column]))
                sources.append(genes[owner, column, order])
                places.append(np.ravel_multi_index((layer, order, column), self.template.shape))
        room = data.depth.size - len(layout)
        ranges += [(0, room + 0.999, room * (number + 1) / len(layout)) for number in range(self.boundaries)]
        self.sources, self.places = np.array(sources), np.array(places)
        self.lower, self.upper, self.start = np.array(ranges, dtype=np.float64).T
        self.edges = np.append(layout.starts, data.depth.size)
        self.statistics = data.statistics(layout.starts, layout.stops)

    def _decode(self, vectors: Floats) -> tuple[Floats, Indices]:
        """By vector: the coefficients by layer, order and parameter; and the rows at which layers begin and end."""
        coefficients = np.repeat(self.template.reshape(1, -1), len(vectors), axis=0)
        coefficients[:, self.places] = vectors[:, self.sources]
        edges = np.repeat(self.edges[None], len(vectors), axis=0)
        if self.boundaries:
            edges[:, 1:-1] = np.sort(vectors[:, -self.boundaries :], axis=1) + np.arange(1, len(self.layout))
        return coefficients.reshape(-1, *self.template.shape), edges

    def _respond(self, parameters: Floats, zones: Indices) -> tuple[Floats, Floats]:
        """The logs, and the penalty, for each vector and each of its layers or depths."""
        forward, shape = self.forward, parameters.shape[:2]
        everywhere = np.tile(zones, len(parameters)) if forward.model.zones else 0
        completed, computed, _ = forward.evaluate(parameters.reshape(-1, len(forward.names)), everywhere, False, True)
        completed = completed.reshape(parameters.shape)
        excess = np.maximum(np.maximum(forward.lower[zones] - completed, completed - forward.upper[zones]), 0.0)
        return computed.reshape(*shape, -1), _PENALTY * np.einsum("vlp->vl", excess)

    def step_costs(self, vectors: Floats) -> Floats:
        coefficients, edges = self._decode(vectors)
        counts, means, squares = (
            self.data.statistics(edges[:, :-1], edges[:, 1:]) if self.boundaries else self.statistics
        )
        computed, penalties = self._respond(coefficients[:, :, 0], self.layout.zones)
        misfits = np.einsum("vlk->v", counts * (computed - means) ** 2 + squares)
        costs: Floats = misfits + np.einsum("vl,vl->v", penalties, edges[:, 1:] - edges[:, :-1])
        return costs

    def series_costs(self, vectors: Floats) -> Floats:
        coefficients, edges = self._decode(vectors)
        depth, layout = self.data.depth, self.layout
        levels = np.append(layout.tops, layout.bases[-1])[None]
        if self.boundaries:
            levels = np.append(depth, layout.bases[-1])[edges]
        else:
            edges = edges[:1]
        layers = (np.arange(depth.size) >= edges[:, 1:-1, None]).sum(axis=1)
        tops, bases = (np.take_along_axis(levels, layers + below, axis=1) for below in (0, 1))
        polynomials = legvander(2 * (depth - tops) / (bases - tops) - 1, coefficients.shape[2] - 1)
        parameters = (polynomials[:, :, None] @ coefficients[np.arange(len(vectors))[:, None], layers])[:, :, 0]
        computed, penalties = self._respond(parameters, self.data.zones)
        costs: Floats = np.nansum((computed - self.data.values) ** 2, axis=(1, 2)) + penalties.sum(axis=1)
        return costs

    def solution(self, vector: Floats) -> Solution:
        (coefficients,), (edges,) = self._decode(vector[None])
        layout = lay_out(self.forward, self.data, edges[:-1]) if self.boundaries else self.layout
        series = {}
        for layer in layout.varying:
            orders = np.arange(layout.degrees[layer].max() + 1)
            series[layer] = coefficients[layer, orders] * (orders[:, None] <= layout.degrees[layer])
        return Solution(layout, np.ascontiguousarray(coefficients[:, 0]), series)


def _annealed(
    costs: Costs, problem: _Problem, starts: int, seed: int, iterations: int, progress: Progress | None
) -> Optimum:
    """Annealing that goes on from the best of so many short runs, if there are several."""
    box = problem.lower, problem.upper
    if starts == 1:
        return anneal(costs, problem.start, *box, seed=seed, iterations=iterations, progress=progress)
    runs = (
        anneal(costs, problem.start, *box, seed=seed * starts + run, iterations=iterations // 24 + 1)
        for run in range(starts)
    )
    first = min(runs, key=lambda run: run.cost)
    found = anneal(costs, first.x, *box, seed=seed, iterations=iterations, progress=progress)
    return replace(found, history=np.concatenate([first.history, found.history[1:]]))


def search(
    forward: Forward,
    data: Data,
    layout: Layout,
    boundaries_unknown: bool,
    optimiser: str,
    seed: int,
    iterations: int | None,
    progress: Progress | None,
) -> Solution:
    """The best solution that a global optimiser finds. If the boundaries are unknown, `layout` only counts them."""
    advice = "choose a shorter interval or fewer layers, or use the optimiser marquardt"
    if len(layout) * forward.free.size > _MOST_UNKNOWNS:
        raise InputError(
            f"{len(layout) * forward.free.size} unknowns are too many for a random search, which takes "
            f"{_MOST_UNKNOWNS}; {advice}"
        )
    if layout.varying and data.depth.size > _MOST_VARYING_DEPTHS:
        raise InputError(f"a random search for series takes {_MOST_VARYING_DEPTHS:,} depths at most; {advice}")
    if boundaries_unknown and data.zones[0] != data.zones[-1]:
        raise InputError("a random search cannot find boundaries across zones; give the tops, or use marquardt")
    problem = _Problem(forward, data, layout, boundaries_unknown)
    costs, size = problem.series_costs if layout.varying else problem.step_costs, problem.start.size
    # A search that has spent a boundary in the wrong place seldom recovers.
    starts = _STARTS if problem.boundaries else 1
    if optimiser == "annealing":
        found = _annealed(costs, problem, starts, seed, iterations or 100 * size, progress)
    else:
        # The report switches to Marquardt's method after 300 generations.
        generations = iterations or (150 * size if optimiser == "genetic" else 300)
        box = problem.lower, problem.upper
        found = genetic(costs, *box, seed=seed, generations=generations, islands=starts, progress=progress)
    return replace(fit(forward, data, problem.solution(found.x), iterations=0), history=found.history, unconverged=0)
