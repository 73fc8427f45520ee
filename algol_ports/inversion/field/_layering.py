"""Which layers the wells have in common, sought without a starting model.

Here each well places its own boundaries, and a layer's logs may take any level. Wells are cut into a few blocks, so
that the search costs the same however long they are. Aligning the wells with the levels and averaging the levels
alternate; layers are added one by one by splitting, and then exchanged for better ones while the misfit falls.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algol_ports.blocking import fit_steps
from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion.field._problem import Problem
from algol_ports.inversion.field._survey import mean_of
from tapes.common.arrays import Floats

_SEED_WELLS, _SPLITTING_WELLS = 8, 3
# So many trials are followed to their end, after so many rounds.
_KEPT, _FIRST_ROUNDS = 4, 2
# A longer well is averaged down to so many rows before it is cut into blocks.
_MOST_ROWS = 1000


@dataclass(frozen=True, eq=False)
class Layering:
    """`rows` of the layers' edges by well, and `levels` by well (or for all), layer and log."""

    rows: Indices
    levels: Floats
    cost: float


def partition(counts: Floats, sums: Floats, layers: int) -> Indices:
    """The first rows of the best layers of any level, for rows that each stand for `counts` readings."""
    used = counts.any(axis=0)
    weights = np.where(counts[:, used] > 0, counts[:, used], np.nan)
    if layers >= len(counts):
        return np.arange(len(counts))
    return fit_steps(
        sums[:, used] / weights, sigma=np.nan_to_num(weights, nan=1.0) ** -0.5, layers=layers, min_thickness=1
    ).tops


def _distinct(found: list[Layering]) -> list[Layering]:
    """Best first, without repeats."""
    return sorted({own.rows.tobytes(): own for own in found}.values(), key=lambda own: own.cost)


class Search:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.survey = problem, problem.survey
        held = problem.columns.place(np.where(problem.held, problem.tops, -np.inf)[None])[0]
        blocks = [np.union1d(self._cut(well, 4 * problem.layers + 8), held[well]) for well in range(len(self.survey))]
        self.edges = np.concatenate(blocks)
        self.firsts = np.cumsum([0, *map(len, blocks)], dtype=np.intp)
        self.wells = np.repeat(np.arange(len(blocks)), np.diff(self.firsts))

    def _cut(self, well: int, layers: int) -> Indices:
        first, last = self.survey.starts[well : well + 2]
        rows = np.append(np.arange(first, last, -((first - last) // _MOST_ROWS)), last)
        return np.append(rows[partition(*self.survey.totals(rows), layers)], last)

    def levels(self, rows: Indices) -> Floats:
        """The best levels for each set of rows. Where parameters vary laterally, so do the levels."""
        counts, sums = self.survey.totals(rows)
        design = self.problem.lateral_design
        if design.shape[1] == 1:
            return mean_of(counts.sum(axis=1, keepdims=True), sums.sum(axis=1, keepdims=True))
        normal = np.tensordot(counts, design[:, :, None] * design[:, None], (1, 0))
        normal += np.diag([1e-9] + [0.1] * (design.shape[1] - 1))
        series = np.linalg.solve(normal, np.tensordot(sums, design, (1, 0))[..., None])[..., 0]
        return np.ascontiguousarray(np.moveaxis(series @ design.T, -1, 1))

    def settle(self, levels: Floats, rounds: int = 50) -> list[Layering]:
        """Align and average in turn, from each set of levels."""
        held, rows = levels.shape[2] == self.problem.layers, np.zeros(0, dtype=np.intp)
        for _ in range(rounds):
            earlier, rows = rows, self.problem.columns.align(self.edges, self.firsts, levels, held)
            if np.array_equal(earlier, rows):
                break
            levels = self.levels(rows)
        costs = self.survey.misfit(rows, levels).tolist()
        return _distinct([Layering(rows[trial], levels[trial], cost) for trial, cost in enumerate(costs)])

    def best(self, trials: list[Floats]) -> list[Layering]:
        # Batches keep the memory small.
        size = max(200_000 // (len(self.survey) * trials[0][0].size), 1)
        batches = (np.array(trials[first : first + size]) for first in range(0, len(trials), size))
        found = _distinct([own for batch in batches for own in self.settle(batch, _FIRST_ROUNDS)])
        return self.settle(np.array([own.levels for own in found[:_KEPT]]))

    def splits(self, parent: Layering) -> list[Floats]:
        """Levels with one more layer: each layer split as its most divided wells ask, or as its oddest well does."""
        survey, wells, rows = self.survey, self.wells, parent.rows
        layers = np.minimum((rows[wells, 1:] <= self.edges[:, None]).sum(axis=1), rows.shape[1] - 2)
        counts, sums = survey.totals(np.column_stack([rows[wells, layers], self.edges, rows[wells, layers + 1]]))
        whole = mean_of(counts.sum(axis=1, keepdims=True), sums.sum(axis=1, keepdims=True))
        departures = np.where(counts > 0, mean_of(counts, sums) - whole, 0.0)
        gains = (counts * departures**2).sum(axis=(1, 2))
        counts, sums = survey.totals(rows)
        biases = np.where(counts > 0, mean_of(counts, sums) - parent.levels, 0.0)
        oddest = (counts * biases**2).sum(axis=2).argmax(axis=0)
        trials = []
        for layer, well in enumerate(oddest):
            edges = np.flatnonzero(layers == layer)
            edges = edges[np.argsort(-gains[edges], kind="stable")]
            edges = edges[np.sort(np.unique(wells[edges], return_index=True)[1])[:_SPLITTING_WELLS]]
            for pair in (*departures[edges], *(np.outer(side, biases[well, layer]) for side in np.eye(2))):
                levels = np.insert(parent.levels, layer, parent.levels[:, layer], axis=1)
                levels[:, layer : layer + 2] += pair
                trials.append(levels)
        return trials

    def _seeds(self) -> list[Floats]:
        """The levels of a few long wells' own layers."""
        layers, lengths = self.problem.layers, np.diff(self.survey.starts)
        long = np.flatnonzero(lengths >= max(np.median(lengths), layers))
        seeds = []
        for well in long[np.unique(np.linspace(0, long.size - 1, _SEED_WELLS).astype(np.intp))]:
            edges = self.edges[self.firsts[well] : self.firsts[well + 1]]
            counts, sums = self.survey.totals(
                np.append(edges[partition(*self.survey.totals(edges), layers)], edges[-1])
            )
            seeds.append(mean_of(counts, sums))
        return seeds

    def run(self, starts: list[Indices]) -> list[Layering]:
        """The best few layerings, best first. `starts` are further rows to begin from."""
        layers, ends = self.problem.layers, np.column_stack([self.survey.starts[:-1], self.survey.starts[1:]])
        found = [Layering(ends, self.levels(ends[None])[0], np.inf)]
        for _ in range(layers - 1):
            found = self.best(self.splits(found[0]))
        seeds = [np.broadcast_to(seed, found[0].levels.shape) for seed in self._seeds()]
        found = _distinct(found + self.best([*seeds, *(self.levels(rows[None])[0] for rows in starts)]))
        for _ in range(2 * layers):
            lowest = found[0].cost
            fewer = self.best([np.delete(own.levels, layer, axis=1) for own in found[:2] for layer in range(layers)])
            found = _distinct(found + self.best([trial for own in fewer for trial in self.splits(own)]))
            if found[0].cost > lowest - 1e-3:
                break
        return found[:_KEPT]
