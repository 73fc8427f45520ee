"""The whole inversion as one vector, for the genetic algorithm and annealing."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from numpy.polynomial.legendre import legvander

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._model.settings import SETTINGS
from algol_ports.inversion._solve.fit import fit
from algol_ports.inversion._solve.layout import Layout, Solution, lay_out
from algol_ports.inversion._solve.optimisers import Optimum, Progress, Watch, anneal, genetic
from algol_ports.inversion._solve.prior import prior_weights
from algol_ports.inversion._solve.start import has_thicknesses, start_rows
from tapes import InputError
from tapes.common.arrays import Floats

_MOST_UNKNOWNS = 200
_MOST_VARYING_DEPTHS = 5000
_STARTS = 8
_POPULATION = 60
# Misfit for each sample and unit by which a parameter oversteps its bounds.
_PENALTY = 1e3
# The data distance, in percent, of residuals of one standard error where the errors are the report's.
_REPORTS_ERROR = 5.0


def _check_size(forward: Forward, data: Data, layout: Layout, boundaries_unknown: bool) -> None:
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


class Search:
    """A vector holds the layers' Legendre coefficients, the zones' shared unknowns, and then any boundaries.

    The boundaries are genes in any order, in units of samples.
    """

    def __init__(self, forward: Forward, data: Data, layout: Layout, boundaries_unknown: bool) -> None:
        _check_size(forward, data, layout, boundaries_unknown)
        self.forward, self.data, self.layout, self.settings = forward, data, layout, forward.model.search
        self.boundaries = (len(layout) - 1) * boundaries_unknown
        self.template = np.zeros((len(layout), layout.degrees.max() + 1, len(forward.names)))
        self.template[:, 0] = start_rows(forward, layout)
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
                    ranges.append((-half, half, 0) if order else (low, high, self.template[layer, 0, column]))
                sources.append(genes[owner, column, order])
                places.append(np.ravel_multi_index((layer, order, column), self.template.shape))
        room = data.depth.size - len(layout)
        for number in range(1, self.boundaries + 1):
            first = (
                layout.starts[number] - number + 0.5 if has_thicknesses(forward.model) else room * number / len(layout)
            )
            ranges.append((0, room + 0.999, first))
        self.genes = genes
        self.sources, self.places = np.array(sources), np.array(places)
        self.lower, self.upper, self.start = np.array(ranges, dtype=np.float64).T
        self.edges = np.append(layout.starts, data.depth.size)
        self.statistics = data.statistics(layout.starts, layout.stops)
        self.misfits = self.series_costs if layout.varying else self.step_costs
        weights = prior_weights(forward, data)
        self.pulls = np.array([weights[column] for _, column, _ in genes] + [0.0] * self.boundaries)
        usual = [forward.start[-1 - owner, column] if owner < 0 else 0.0 for owner, column, _ in genes]
        self.usual = np.array(usual + [0.0] * self.boundaries)

    def costs(self, vectors: Floats) -> Floats:
        misfits = self.misfits(vectors)
        return misfits + (vectors - self.usual) ** 2 @ self.pulls if self.pulls.any() else misfits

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

    def _number(self, name: str) -> float:
        """A setting, or else the value that the report uses."""
        return float(self.settings.get(name, SETTINGS[name].stated))

    def _step_sizes(self, iteration: int) -> Floats:
        """Stated: bmax shrinks by eps after each period. Assumed: a boundary's bmax is a share of the interval."""
        size = self._number("step") * self._number("shrink") ** ((iteration - 1) // self._number("period"))
        sizes: Floats = size * np.where(np.arange(self.start.size) < len(self.genes), 1.0, self.upper)
        return sizes

    def _anneal(
        self, start: Floats, seed: int, iterations: int, progress: Progress | None, watch: Watch | None
    ) -> Optimum:
        """Stated: with the report's T0 the energy is the data distance. Assumed: that it is in percent."""
        sizes = self._step_sizes if self.settings.keys() & {"step", "shrink", "period"} else None
        run = partial(anneal, seed=seed, iterations=iterations, sizes=sizes, progress=progress, watch=watch)
        if "temperature" not in self.settings:
            return run(self.costs, start, self.lower, self.upper)
        scale, temperature = _REPORTS_ERROR**2 / self.data.present.sum(), self._number("temperature")
        found = run(lambda x: np.sqrt(scale * self.costs(x)), start, self.lower, self.upper, temperature=temperature)
        return replace(found, cost=found.cost**2 / scale, history=found.history**2 / scale)

    def _annealed(self, seed: int, iterations: int | None, progress: Progress | None, watch: Watch | None) -> Optimum:
        """Without a start for unknown boundaries, it goes on from the best of several short runs."""
        count = iterations or int(self.settings.get("iterations", 100 * self.start.size))
        if not self.boundaries or has_thicknesses(self.forward.model):
            return self._anneal(self.start, seed, count, progress, watch)
        runs = (self._anneal(self.start, seed * _STARTS + run, count // 24 + 1, None, None) for run in range(_STARTS))
        first = min(runs, key=lambda run: run.cost)
        found = self._anneal(first.x, seed, count, progress, watch)
        return replace(found, history=np.concatenate([first.history, found.history[1:]]))

    def _limited_series(self) -> tuple[Floats, Floats, Floats]:
        """Bounds of genes that hold each series in its own basis, and the matrix that makes our vectors of them."""
        lower, upper, matrix = self.lower.copy(), self.upper.copy(), np.eye(self.start.size)
        limit, layout = self._number("coefficients"), self.layout
        for layer, column in np.argwhere(layout.degrees).tolist():
            own = [self.genes[layer, column, order] for order in range(layout.degrees[layer, column] + 1)]
            lower[own], upper[own] = -limit, limit
            for order, gene in enumerate(own if layout.powers[layer, column] else ()):
                matrix[gene, own[: order + 1]] = Polynomial.basis(order).convert(domain=[0, 2], kind=Legendre).coef
        return lower, upper, matrix

    def _evolved(self, seed: int, generations: int, progress: Progress | None, watch: Watch | None) -> Optimum:
        """A given population is the only one. Ours has islands, since a misplaced boundary seldom recovers."""
        run = partial(
            genetic,
            seed=seed,
            population=int(self.settings.get("population", _POPULATION)),
            generations=generations,
            islands=_STARTS if self.boundaries and "population" not in self.settings else 1,
            crossover=str(self.settings.get("crossover", "mixed")),
            start=self.start if self.forward.model.start else None,
            progress=progress,
        )
        if "coefficients" not in self.settings:
            return run(self.costs, self.lower, self.upper, watch=watch)
        lower, upper, matrix = self._limited_series()
        found = run(
            lambda x: self.costs(x @ matrix), lower, upper, watch=(lambda x: watch(x @ matrix)) if watch else None
        )
        return replace(found, x=found.x @ matrix)

    def run(
        self,
        optimiser: str,
        seed: int,
        iterations: int | None = None,
        progress: Progress | None = None,
        watch: Watch | None = None,
    ) -> Solution:
        """The best solution that a global optimiser finds. `watch` is given the best vector after each iteration."""
        if optimiser == "annealing":
            found = self._annealed(seed, iterations, progress, watch)
        else:
            # The report switches to Marquardt's method after 300 generations.
            usual = 150 * self.start.size if optimiser == "genetic" else 300
            found = self._evolved(seed, iterations or int(self.settings.get("generations", usual)), progress, watch)
        solution = fit(self.forward, self.data, self.solution(found.x), iterations=0)
        return replace(solution, history=found.history, unconverged=0)
