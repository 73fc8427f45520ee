"""The inversion of a field, from its wells to its result."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._solve.optimisers import Progress
from algol_ports.inversion.field._annealing import anneal_field
from algol_ports.inversion.field._assembly import assemble
from algol_ports.inversion.field._problem import Problem, checked_progress, checked_tops, pose, whole_number
from algol_ports.inversion.field._result import Correlation
from algol_ports.inversion.field._solve import Solution, Solver
from algol_ports.inversion.field._survey import Site, Survey
from algol_ports.inversion.field._weights import solve_weighted
from tapes import InputError, MethodError
from tapes.common.arrays import Floats
from tapes.common.checks import check_type
from tapes.common.names import check_name, listed

OPTIMISERS = ("marquardt", "annealing")
BASES = ("legendre", "power")
REGULARISATION = 1.0


def _from_start(problem: Problem, start: Floats, seed: int, progress: Progress) -> Solution:
    """The optimum nearest to the start: it is held at first, and then let go."""
    held, solver = Solver(problem.holding(start), seed).solve(progress), Solver(problem, seed)
    return solver.finish(solver.descend(held.properties, held.coefficients))


def _shortfall(problem: Problem, found: Solution, best: Solution, search: str, advice: str) -> list[str]:
    cost = float(problem.survey.misfit(found.rows, found.properties.levels))
    unknowns = problem.layers * problem.forward.free.size + problem.design.shape[1] * (problem.layers - 1)
    if cost - best.cost <= unknowns / 2 * max(best.cost / problem.survey.readings.sum(), 1):
        return []
    return [
        f"{search} ended at a sum of squares of {cost:.1f} where {best.cost:.1f} is possible, so the values may be off "
        f"by more than their errors; {advice}"
    ]


def correlate(
    sites: Sequence[Site],
    model: Model,
    *,
    layers: int,
    degree: int | Sequence[int],
    basis: str = "legendre",
    contacts: Sequence[int] = (),
    onlaps: Sequence[int] = (),
    tops: ArrayLike | None = None,
    start: ArrayLike | None = None,
    parameters: Mapping[str, ArrayLike] | None = None,
    lateral: Mapping[str, int | Sequence[int]] | None = None,
    rescale: bool = True,
    optimiser: str = "marquardt",
    regularisation: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
) -> Correlation:
    r"""Fit one layered model to all wells at once. Boundaries count from 1, and boundary k is the base of layer k.

    The sum over all wells, depths and logs of the squared residuals is least:

    .. math:: \sum \left( \frac{d - g(p_{k(x, y, z)})}{\sigma} \right)^2

    Here g is the model's response to the parameters p of the layer k, and the boundaries are series in x and y.

    Parameters
    ----------
    sites : list of Site
        The wells, which are taken as vertical. Each needs an `x`.
    model : Model
        From `estimate_field_model`, a preset or a model file.
    layers : int
        The number of layers. A well may lack some.
    degree : int or list of int
        Of the boundaries' series in the lateral coordinates: one for all, or one a boundary.
    basis : str
        "legendre" or "power". The surfaces are the same, and only their coefficients differ.
    contacts : list of int
        The boundaries that are fluid contacts. Across one only the saturations change. It ends against the boundaries
        above and below, and is level unless it has a degree of its own.
    onlaps : list of int
        The boundaries that end against the one below. Any other cuts off those below it.
    tops : array, optional
        Depths that are held, a row a well and a column a boundary, on each well's own scale. NaN is unknown.
    start : array, optional
        Depths in the same form, from which the search goes to the nearest optimum. By default none is needed.
    parameters : dict, optional
        Given values by name, one a layer, with NaN for the unknown.
    lateral : dict, optional
        The degree of each parameter that varies laterally: one for all layers, or one a layer.
    rescale : bool
        Raise the errors of each log to the size of its residuals, so that no one log decides alone.
    optimiser : str
        "marquardt", with dynamic programming for the boundaries, or the report's "annealing".
    regularisation : float, optional
        The weight of annealing's second term; 1 by default.
    iterations : int, optional
        Annealing's temperatures. By default they grow with the unknowns.
    seed : int
        Of the random searches.
    progress : callable, optional
        Called with the share done of each long stage, 0 to 1.

    Returns
    -------
    Correlation

    Raises
    ------
    InputError
        An option is wrong, the wells cannot determine a degree, or a well has none of the model's logs.
    MethodError
        The logs show no boundary.

    Examples
    --------
    >>> from algol_ports.inversion.field import synthesize_field
    >>> made = synthesize_field("anticline")
    >>> result = correlate(made.sites, made.model, layers=3, degree=2)
    >>> result.boundaries[1].coefficients.round(1).tolist(), result.layers["POR"].round(2).tolist()
    ([5.1, 0.1, 2.6], [0.25, 0.1, 0.3])
    """
    check_type(model, Model, "model", "a Model", "estimate_field_model reads one off the logs")
    for name, table in (("parameters", parameters), ("lateral", lateral)):
        check_type({} if table is None else table, Mapping, name, "a dict by parameter, such as POR")
    progress = checked_progress(progress)
    check_name(optimiser, OPTIMISERS, "optimiser")
    check_name(basis, BASES, "basis")
    whole_number(seed, "the seed", 0)
    if optimiser != "annealing" and (iterations is not None or regularisation is not None):
        raise InputError("iterations and regularisation apply to annealing; choose that optimiser, or leave them out")
    if iterations is not None:
        whole_number(iterations, "iterations", 1)
    weight = REGULARISATION if regularisation is None else regularisation
    if not isinstance(weight, Real) or not 0 <= float(weight) < math.inf:
        raise InputError(f"the regularisation must be a number of 0 or more, not {regularisation!r}")
    forward = Forward(model)
    survey = Survey(sites, forward)
    problem = pose(forward, survey, layers, degree, contacts, onlaps, tops, parameters or {}, lateral or {})
    first = checked_tops(survey, start, layers - 1)

    # Where another route is asked for, this optimum only shows whether that one has arrived.
    stated = problem
    weights, problem, best = solve_weighted(stated, seed, progress, rescale)
    found, warnings = best, []
    if optimiser == "annealing":
        found = anneal_field(problem, first, float(weight), iterations, seed, progress)
        advice = "give it more iterations, less regularisation, a start or another seed, or use marquardt"
        warnings = _shortfall(problem, found, best, "the annealing", advice)
    elif np.isfinite(first).any():
        found = _from_start(problem, first, seed, progress)
        warnings = _shortfall(problem, found, best, "the search from the start", "compare with a run that has no start")
    if deviated := [site.name for site in survey.sites if site.survey is not None]:
        warnings.append(f"the joint inversion takes wells as vertical, so the survey of {listed(deviated)} is not used")
    result = assemble(stated, found, weights, basis, warnings)
    if (result.status == "unresolved").all():
        raise MethodError(
            "the logs show no boundary: the layers differ no more than the logs vary within them; try another interval "
            "or number of layers, or check the model's constants against the readings"
        )
    return result
