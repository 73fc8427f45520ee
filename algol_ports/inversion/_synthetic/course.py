"""The course of a random search on one of the report's cases, for its charts of convergence."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._model.data import data_distance, observe
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._solve.fit import fit, fit_afresh
from algol_ports.inversion._solve.layout import Solution, lay_out
from algol_ports.inversion._solve.search import Search
from algol_ports.inversion._synthetic.cases import Case
from algol_ports.inversion._synthetic.wells import Synthetic
from tapes.common.arrays import Floats

_MARQUARDT_STEPS = 12


@dataclass(frozen=True, eq=False)
class Course:
    """The best model so far, at some of the iterations.

    Attributes:
        parameters: By iteration, depth and parameter.
        thickness: By iteration and layer.
        excess: How far the last sum of squares lies above the optimum on the true layers, as a share of that.
    """

    iteration: Indices
    data_distance: Floats
    parameters: Floats
    thickness: Floats
    excess: float


def follow(case: Case, made: Synthetic, seed: int = 0, iterations: int | None = None) -> Course:
    """Search as `invert` does with the case's optimiser, and look at the best model ever more rarely."""
    forward = Forward(case.model)
    data = observe(made.well, forward)
    layout = lay_out(forward, data, np.searchsorted(data.depth, made.tops))
    search, seen = Search(forward, data, layout, case.boundaries_unknown), list[Floats]()
    found = search.run(case.optimiser, seed, iterations, watch=seen.append)
    chosen = np.unique(np.geomspace(1, len(seen), 120).round().astype(np.intp))
    stages: dict[int, Solution] = {iteration: search.solution(seen[iteration - 1]) for iteration in chosen.tolist()}
    if case.optimiser == "genetic-marquardt":
        stages |= {len(seen) + n: fit(forward, data, found, iterations=n) for n in range(1, _MARQUARDT_STEPS)}
        found = stages[len(seen) + _MARQUARDT_STEPS] = fit(forward, data, found)
    parameters = np.array([forward.complete(stage.at_depths(forward, data), data.zones) for stage in stages.values()])
    return Course(
        np.array(list(stages)),
        np.array([data_distance(data.measured, forward.respond(own, data.zones)) for own in parameters]),
        parameters,
        np.array([stage.layout.bases - stage.layout.tops for stage in stages.values()]),
        found.cost / fit_afresh(forward, data, layout).cost - 1,
    )
