"""The inversion of one well, from its logs to its result."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from numbers import Integral

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion._estimate.choice import model_for
from algol_ports.inversion._model.data import Data, observe
from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._result.inversion import Inversion, assemble
from algol_ports.inversion._solve.boundaries import (
    choose_layers,
    find_layers,
    given_layers,
    needless_boundaries,
    settle,
)
from algol_ports.inversion._solve.fit import fit, fit_afresh
from algol_ports.inversion._solve.layout import Solution, lay_out
from algol_ports.inversion._solve.optimisers import Progress
from algol_ports.inversion._solve.progress import stage
from algol_ports.inversion._solve.search import Search
from algol_ports.inversion._solve.start import descend_from_start, start_layers, start_layout
from tapes import InputError, Well
from tapes.common.checks import check_well, wrong_type
from tapes.common.names import check_name

OPTIMISERS = ("marquardt", "genetic", "annealing", "genetic-marquardt")
ERROR_KINDS = ("total", "statistical")


def _check_count(value: object, what: str, least: int) -> None:
    if value is not None and (not isinstance(value, Integral) or int(value) < least):
        raise InputError(f"{what} must be a whole number of {least} or more, not {value!r}")


def _by_marquardt(
    well: Well, forward: Forward, data: Data, layers: int | None, tops: ArrayLike | None, progress: Progress | None
) -> tuple[Solution, list[str]]:
    if layers is not None:
        solution = find_layers(forward, data, layers, progress)
        return solution, needless_boundaries(forward, data, solution)
    if tops is None:
        return choose_layers(forward, data, well.step * well.metres_per_unit, progress), []
    try:
        depths = np.atleast_1d(np.asarray(tops, dtype=np.float64))
    except (TypeError, ValueError):
        raise InputError("the tops must be a list of depths") from None
    starts, depths, warnings = given_layers(data, depths)
    return fit_afresh(forward, data, lay_out(forward, data, starts, depths), progress=progress), warnings


def _shortfall(forward: Forward, data: Data, found: Solution, best: Solution) -> list[str]:
    if found.cost - best.cost <= len(best.layout) * forward.free.size / 2 * max(best.cost / data.present.sum(), 1):
        return []
    return [
        f"the search stopped short, at a sum of squares of {found.cost:.1f} where {best.cost:.1f} is possible, "
        "so the values may be off by more than their errors; give it more iterations, another seed or start, or use "
        "marquardt without a start"
    ]


def _method(solution: Solution, layers: int | None, tops: ArrayLike | None, pointwise: bool) -> str:
    count = len(solution.layout)
    origin = "given tops" if tops is not None else "boundaries found" if layers else "number and boundaries found"
    return "pointwise" if pointwise else f"{count:,} layer{'s' * (count > 1)} ({origin})"


def invert(
    well: Well,
    model: Model | str | None = None,
    *,
    values: Mapping[str, float] | None = None,
    logs: Sequence[str] | None = None,
    curves: Mapping[str, str] | None = None,
    minerals: Sequence[str] | None = None,
    calibrate: tuple[ArrayLike, ArrayLike] | None = None,
    neutron_kind: str | None = None,
    layers: int | None = None,
    tops: ArrayLike | None = None,
    pointwise: bool = False,
    errors: str = "total",
    optimiser: str = "marquardt",
    iterations: int | None = None,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
) -> Inversion:
    """Find porosity, saturations and mineral volumes, by fitting response equations to all depths of a well at once.

    With readings d, their standard errors s, and the response f of the parameters m of each depth's layer, it minimises

        sum over depths and logs of ((d - f(m)) / s)²

    Parameters
    ----------
    well : Well
        The logs. Choose an interval with ``well.between(top, base)``.
    model : Model or str, optional
        A model, or the name of a preset. By default `estimate_model` reads one off the well.
    values, logs, curves, minerals, calibrate, neutron_kind : optional
        As for `estimate_model`. All but `minerals` change a given model too.
    layers : int, optional
        The number of layers, whose boundaries are then unknowns. By default the logs decide how many.
    tops : array, optional
        The depths at which given layers begin. The first depth, and each zone's top, begin a layer too.
    pointwise : bool
        Invert each depth by itself instead.
    errors : {"total", "statistical"}
        "total" adds to the report's statistical errors those of uncertain constants, and a depth's scatter about its
        layer.
    optimiser : {"marquardt", "genetic", "annealing", "genetic-marquardt"}
        Marquardt's method finds unknown boundaries by dynamic programming. The random ones seek them only if `layers`
        is given.
    iterations : int, optional
        Generations, or temperatures, of a random optimiser. By default those of the model's `search`, or else they
        grow with the unknowns.
    seed : int
        Of the random optimisers.
    progress : callable, optional
        Called now and then with the share done, which rises from 0 to 1.

    Returns
    -------
    Inversion

    Raises
    ------
    InputError
        The options conflict, or the well has none of the model's logs.
    MethodError
        The logs resolve no unknown.

    Examples
    --------
    >>> from algol_ports.inversion import synthesize
    >>> well = synthesize("shaly-sand").well
    >>> result = invert(well, "shaly-sand")
    >>> result.layers["TOP"].tolist(), result.layers["POR"].round(1).tolist()
    ([0.0, 6.0, 8.0, 16.0], [0.2, 0.1, 0.3, 0.1])
    >>> invert(well, values={"RW": 0.5}).model.minerals
    ('SD',)
    """
    check_well(well)
    if progress is not None and not callable(progress):
        raise wrong_type(progress, "progress", "a function of the share done")
    check_name(errors, ERROR_KINDS, "kind of errors")
    check_name(optimiser, OPTIMISERS, "optimiser")
    for value, what, least in ((layers, "layers", 1), (iterations, "iterations", 1), (seed, "the seed", 0)):
        _check_count(value, what, least)
    if (layers is not None) + (tops is not None) + bool(pointwise) > 1:
        raise InputError("layers, tops and pointwise exclude each other; give one at most")
    if iterations is not None and optimiser == "marquardt":
        raise InputError("iterations apply to the random optimisers; Marquardt's method runs until it has settled")
    model = model_for(
        well,
        model,
        values=values,
        logs=logs,
        curves=curves,
        minerals=minerals,
        calibrate=calibrate,
        neutron_kind=neutron_kind,
    )
    if pointwise and (model.bases or optimiser != "marquardt"):
        raise InputError("a pointwise inversion takes no basis and no random optimiser; leave them out")
    if layers is None and tops is None and not pointwise:
        layers = start_layers(model)
    forward = Forward(model)
    if not forward.free.size:
        raise InputError("the model fixes every parameter of the layers; leave one free")
    data = observe(well, forward)
    advance = stage(progress, 0.05, 0.8 if optimiser == "marquardt" else 0.1)
    warnings: list[str] = []
    if pointwise:
        solution = fit_afresh(forward, data, lay_out(forward, data, np.arange(data.depth.size)))
    else:
        solution, warnings = _by_marquardt(well, forward, data, layers, tops, advance)
    if optimiser != "marquardt" or model.start:
        # This search starts from nothing, or from the start model. The fast route only shows whether it has arrived.
        best, advance = solution, stage(progress, 0.8 if optimiser == "marquardt" else 0.1, 0.8)
        layout = best.layout if layers is None else start_layout(forward, data, best.layout)
        if optimiser == "marquardt":
            solution = descend_from_start(forward, data, layout, layers is not None)
        else:
            solution = Search(forward, data, layout, layers is not None).run(optimiser, seed, iterations, advance)
        if optimiser == "genetic-marquardt":
            solution = fit(forward, data, solution).continuing(solution)
            solution = solution if layers is None else settle(forward, data, solution)
        warnings += _shortfall(forward, data, solution, best)
    advance = stage(progress, 0.8, 1)
    result = assemble(
        well, forward, data, solution, warnings, _method(solution, layers, tops, pointwise), errors == "total"
    )
    if advance:
        advance(1)
    return result
