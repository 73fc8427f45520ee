"""The default route to the optimum, which needs no starting model.

The layerings that the wells have in common are the starts. Each is first improved with the wells free to place their
own boundaries; that misfit is a floor for it. Then the boundaries become series, and are improved in turn with the
parameters. If the series stay well above the floor, layers that run parallel to one boundary are tried as well.
Last, boundaries that do little are exchanged for new ones.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion._solve.optimisers import Progress
from algol_ports.inversion.field._compromise import compromises, improve_shapes
from algol_ports.inversion.field._exchange import exchanges
from algol_ports.inversion.field._layering import Search, partition
from algol_ports.inversion.field._problem import Problem
from algol_ports.inversion.field._properties import Properties, fit_properties, properties_of, starting_coefficients
from algol_ports.inversion.field._shapes import fit_shapes
from tapes.common.arrays import Floats

_ROUNDS, _BINS = 12, 600
# A share of the misfit that is not worth another round, and one that is not worth another start.
_SETTLED, _CLOSE = 2e-5, 2e-3


@dataclass(frozen=True, eq=False)
class Solution:
    """The boundaries' Legendre `coefficients`, the `rows` of the layers' edges by well, and the misfit's course."""

    coefficients: Floats
    rows: Indices
    properties: Properties
    history: tuple[float, ...]

    @property
    def cost(self) -> float:
        return self.history[-1]


class Solver:
    def __init__(self, problem: Problem, seed: int) -> None:
        self.problem, self.survey, self.random = problem, problem.survey, np.random.default_rng(seed)
        starts = self.survey.starts
        self.every_row = np.insert(np.arange(starts[-1]), starts[1:], starts[1:])
        self.firsts = starts + np.arange(starts.size)

    def _picks(self, properties: Properties) -> Indices:
        rows: Indices = self.problem.columns.align(self.every_row, self.firsts, properties.levels[None], True)[0]
        return rows

    def _cost(self, rows: Indices, properties: Properties) -> float:
        return max(float(self.survey.misfit(rows, properties.levels)), 0.0)

    def _shaped(self, coefficients: Floats, properties: Properties) -> Solution:
        rows = self.problem.place(coefficients)[1]
        return Solution(coefficients, rows, properties, (self._cost(rows, properties),))

    def unshaped(self, rows: Indices) -> tuple[float, Indices, Properties]:
        """From these rows, the nearest optimum in which each well has its own boundaries."""
        properties = fit_properties(self.problem, rows)
        for _ in range(_ROUNDS):
            cost, earlier, rows = self._cost(rows, properties), rows, self._picks(properties)
            if np.array_equal(earlier, rows) or self._cost(rows, properties) > cost * (1 - _SETTLED):
                break
            properties = fit_properties(self.problem, rows)
        return self._cost(rows, properties), rows, properties

    def _reshaped(self, properties: Properties, start: Floats | None) -> Floats:
        problem, picks = self.problem, self._picks(properties)
        fitted = fit_shapes(problem, picks, within=True)
        if np.array_equal(problem.place(fitted)[1], picks):
            return fitted

        def cost(trial: Floats) -> float:
            return self._shaped(trial, properties).cost

        best = min([*([] if start is None else [start]), fitted, fit_shapes(problem, picks, within=False)], key=cost)
        best = min(compromises(problem, best, properties.levels, picks, self.random), key=cost)
        return improve_shapes(problem, best, properties.levels, picks, self.random)

    def descend(self, properties: Properties, start: Floats | None = None, rounds: int = _ROUNDS) -> Solution:
        """Improve the boundaries and the parameters in turn."""
        best = None if start is None else self._shaped(start, properties)
        for _ in range(rounds):
            coefficients = self._reshaped(properties, best.coefficients if best else None)
            rows = self.problem.place(coefficients)[1]
            if best and np.array_equal(rows, best.rows):
                break
            properties = fit_properties(self.problem, rows)
            cost, history = self._cost(rows, properties), best.history if best else ()
            if history and cost >= history[-1]:
                break
            best = Solution(coefficients, rows, properties, (*history, cost))
            if history and cost > history[-1] * (1 - _SETTLED):
                break
        assert best is not None
        return best

    def finish(self, solution: Solution) -> Solution:
        """Descend to the end. Of the series that give the same rows, take those that keep furthest from the samples."""
        ended = self.descend(solution.properties, solution.coefficients)
        centred = fit_shapes(self.problem, ended.rows, within=True)
        coefficients = ended.coefficients.copy()
        for boundary in range(len(centred)):
            trial = coefficients.copy()
            trial[boundary] = centred[boundary]
            if np.array_equal(self.problem.place(trial)[1], ended.rows):
                coefficients = trial
        return replace(ended, coefficients=coefficients, history=solution.history + ended.history[1:])

    def _parallel(self, guide: Floats) -> Solution:
        """The best layers whose boundaries all run parallel to a series, as far as their degrees allow."""
        problem, survey = self.problem, self.survey
        shifts = problem.design @ guide
        tops, bases = survey.depth[survey.starts[:-1]] - shifts, survey.depth[survey.starts[1:] - 1] - shifts
        depths = np.linspace(tops.min() - 1e-6, bases.max() + 1e-6, _BINS + 1)
        rows = [np.searchsorted(survey.depth[survey.rows_of(w)], depths + shift) for w, shift in enumerate(shifts)]
        counts, sums = (own.sum(axis=0) for own in survey.totals(np.array(rows) + survey.starts[:-1, None]))
        filled = np.flatnonzero(counts.any(axis=1))
        found = depths[filled[partition(counts[filled], sums[filled], problem.layers)[1:]]]
        coefficients = np.array([guide * (np.arange(guide.size) < problem.terms(k)) for k in range(problem.layers - 1)])
        coefficients[:, 0] += np.pad(found, (0, len(coefficients) - found.size), constant_values=depths[-1])
        return self._started(coefficients)

    def _started(self, coefficients: Floats) -> Solution:
        rows = self.problem.place(coefficients)[1]
        if self.problem.held.any():
            coefficients = fit_shapes(self.problem, rows, within=True)
            rows = self.problem.place(coefficients)[1]
        return self._shaped(coefficients, fit_properties(self.problem, rows))

    def _exchanged(self, best: Solution) -> Solution:
        for _ in range(self.problem.layers):
            starts = map(self._started, exchanges(self.problem, best.coefficients, best.rows))
            trials = (self.descend(start.properties, start.coefficients, 2) for start in starts)
            better = next((trial for trial in trials if trial.cost < best.cost * (1 - _SETTLED)), None)
            if better is None:
                break
            best = better
        return best

    def _known_rows(self) -> list[Indices]:
        """The rows that held tops and given parameters suggest."""
        problem, suggested = self.problem, []
        if problem.held.any():
            suggested.append(problem.rows_near(problem.tops))
        if np.isfinite(problem.given).any():
            zones = np.zeros(problem.layers, dtype=np.intp)
            coefficients = starting_coefficients(problem, zones, problem.forward.start[zones])
            suggested.append(self._picks(properties_of(problem, coefficients, zones)))
        return suggested

    def solve(self, progress: Progress, earlier: Solution | None = None) -> Solution:
        """The optimum. An `earlier` one, under other weights, is one more start."""
        problem, starts = self.problem, self._known_rows()
        if not problem.held.all() and np.isnan(problem.given[:, problem.forward.free]).any():
            starts += [found.rows for found in Search(problem).run(starts)]
        progress(0.4)
        floors = sorted({own[1].tobytes(): own for own in map(self.unshaped, starts)}.values(), key=lambda own: own[0])
        progress(0.6)
        best = self.descend(floors[0][2], rounds=2)
        for floor, _, properties in floors[1:]:
            if floor < best.cost * (1 - _SETTLED):
                best = min(best, self.descend(properties, rounds=2), key=lambda own: own.cost)
        if earlier and earlier.rows.tobytes() != best.rows.tobytes():
            best = min(best, self.descend(earlier.properties, earlier.coefficients, 2), key=lambda own: own.cost)
        progress(0.8)
        if best.cost > floors[0][0] * (1 + _CLOSE):
            guides = np.unique(np.vstack([best.coefficients, np.zeros(problem.design.shape[1])]), axis=0)
            for start in sorted(map(self._parallel, guides), key=lambda own: own.cost)[:2]:
                best = min(best, self.descend(start.properties, start.coefficients, 2), key=lambda own: own.cost)
        return self.finish(best if problem.held.any() else self._exchanged(best))
