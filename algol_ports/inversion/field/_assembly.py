"""From a solution to the result, with its errors and warnings."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.data import data_distance
from algol_ports.inversion._result.inversion import LogFit
from algol_ports.inversion.field._doubts import doubts, indistinct, outliers
from algol_ports.inversion.field._errors import Residuals, assess, parameter_covariance
from algol_ports.inversion.field._picks import Picks, pick, series_errors
from algol_ports.inversion.field._problem import Mask, Problem
from algol_ports.inversion.field._properties import in_wells
from algol_ports.inversion.field._result import Correlation, Series, WellFit, ordered
from algol_ports.inversion.field._shapes import cells_of, hidden
from algol_ports.inversion.field._solve import Solution
from algol_ports.inversion.field._tables import mean_design, parameter_table
from tapes.common.arrays import Floats


def _series(
    problem: Problem,
    basis: str,
    parameter: str | None,
    number: int,
    degree: int,
    values: Floats,
    covariance: Floats,
    scatter: float = 0.0,
) -> Series:
    frame = problem.survey.frame
    size = frame.terms(degree)
    matrix = frame.to_powers(degree) if basis == "power" else np.eye(size)
    spread = matrix @ covariance[:size, :size] @ matrix.T
    return Series(parameter, number, frame, basis, degree, matrix @ values[:size], spread, scatter)


def _boundaries(problem: Problem, solution: Solution, picks: Picks, basis: str) -> Iterator[Series]:
    for boundary, (degree, values) in enumerate(zip(problem.degrees.tolist(), solution.coefficients, strict=True)):
        yield _series(
            problem, basis, None, boundary + 1, degree, values, *series_errors(problem, solution, picks, boundary)
        )


def _trends(problem: Problem, solution: Solution, blocks: Floats, basis: str) -> Iterator[Series]:
    for layer, column in np.argwhere(np.einsum("ltptp->lp", blocks[:, 1:, :, 1:]) > 0).tolist():
        covariance, frame = blocks[layer, :, column, :, column], problem.survey.frame
        degree = int(frame.orders(int(problem.lateral.max()))[covariance.diagonal() > 0].max())
        values = solution.properties.coefficients[layer, :, column]
        yield _series(problem, basis, problem.forward.names[column], layer + 1, degree, values, covariance)


def _fits(problem: Problem, solution: Solution, residuals: Residuals) -> Iterator[WellFit]:
    survey, forward, properties = problem.survey, problem.forward, solution.properties
    parameters = np.broadcast_to(in_wells(problem, properties.coefficients), (len(survey), *problem.given.shape))
    misfits, by_log, counts = residuals.misfit((1, 2)), residuals.misfit(1), residuals.counts.sum(axis=1)
    bias = (residuals.counts * residuals.bias).sum(axis=1) / np.maximum(counts, 1)
    for well, odd in enumerate(outliers(residuals).tolist()):
        computed = forward.respond(parameters[well], properties.zones)
        at_rows = np.repeat(computed, np.diff(solution.rows[well]), axis=0)
        logs = {
            name: LogFit(
                survey.curves[well][name],
                int(counts[well, log]),
                *(float(own) for own in (by_log[well, log], bias[well, log], residuals.correlation[log])),
            )
            for log, name in enumerate(forward.logs)
            if name in survey.curves[well]
        }
        distance = data_distance(survey.measured[survey.rows_of(well)], at_rows, forward.floor)
        yield WellFit(float(misfits[well]), distance, logs, odd, dict(zip(forward.logs, computed.T, strict=True)))


def _closed_up(problem: Problem, solution: Solution, depths: Floats, errors: Floats) -> tuple[Floats, Floats]:
    """Boundaries between the same two samples take the depth and the error of the one that the well shows."""
    inner, shown = solution.rows[:, 1:-1], cells_of(problem, solution.rows).closed
    partners = (inner[:, :, None] == inner[:, None]) & shown[:, None]
    owners = np.where(partners.any(axis=2) & ~shown & ~problem.held, partners.argmax(axis=2), np.arange(inner.shape[1]))
    return np.take_along_axis(depths, owners, 1), np.take_along_axis(errors, owners, 1)


def _status(problem: Problem, solution: Solution, depths: Floats, unresolved: Mask) -> NDArray[np.str_]:
    inner, first, last = solution.rows[:, 1:-1], solution.rows[:, :1], solution.rows[:, -1:]
    pinched = np.logical_or(*hidden(problem.yielding, np.where((inner == first) | (inner == last), depths, inner)))
    marks = [problem.held, np.broadcast_to(unresolved, inner.shape), inner == first, inner == last, pinched]
    return np.select(marks, ["given", "unresolved", "above the logs", "below the logs", "pinched out"], "logged")


def _extents(problem: Problem, depths: Floats) -> Floats:
    """By well, the layers' edges within its logs, on its own scale."""
    survey = problem.survey
    top, base = survey.depth[survey.starts[:-1], None], (survey.depth[survey.starts[1:] - 1] + survey.steps)[:, None]
    return survey.in_wells(np.hstack([top, np.clip(depths, top, base), base]))


def assemble(problem: Problem, solution: Solution, weights: Floats, basis: str, warnings: list[str]) -> Correlation:
    """`problem` has the model's own errors, and `weights` are those that each log had in the solution."""
    survey, residuals = problem.survey, assess(problem, solution)
    picks = pick(problem, solution, weights, residuals.inflate)
    boundaries = tuple(_boundaries(problem, solution, picks, basis))
    depths = problem.place(solution.coefficients)[0]
    errors = np.where(problem.held, 0.0, ordered(boundaries, problem.yielding, survey.x, survey.y)[1])
    depths, errors = _closed_up(problem, solution, depths, errors)
    unresolved = indistinct(problem, solution, residuals)

    blocks, unknowns, mean_correlation = parameter_covariance(problem, solution, residuals, weights)
    means, estimates = parameter_table(problem, solution, blocks, residuals, mean_design(problem, solution))
    design = np.repeat(problem.lateral_design[:, None], problem.layers, axis=1)
    edges = _extents(problem, depths)
    local = {
        "TOP": edges[:, :-1],
        "BASE": edges[:, 1:],
        **parameter_table(problem, solution, blocks, residuals, design)[0],
    }
    local["MISFIT"] = residuals.misfit(2)

    fits = tuple(_fits(problem, solution, residuals))
    distances = np.array([fit.data_distance for fit in fits])
    sought = (problem.terms(k) - int(held) for k, held in enumerate(problem.held.sum(axis=0)))
    return Correlation(
        model=problem.forward.model,
        sites=survey.sites,
        depth_unit=survey.unit,
        depths=survey.in_wells(depths),
        errors=errors / survey.scales[:, None],
        picks=survey.in_wells(np.where(problem.held, np.nan, picks.depths)),
        status=_status(problem, solution, depths, unresolved),
        boundaries=boundaries,
        trends=tuple(_trends(problem, solution, blocks, basis)),
        layers={name: own[0] for name, own in means.items()} | {"MISFIT": residuals.misfit((0, 2))},
        in_wells={name: np.where(np.diff(solution.rows) > 0, own, np.nan) for name, own in local.items()},
        fits=fits,
        misfit=float(residuals.misfit((0, 1, 2))),
        data_distance=float(np.sqrt(np.average(distances**2, weights=residuals.counts.sum(axis=(1, 2))))),
        unknowns=unknowns + sum(max(count, 0) for count in sought),
        mean_correlation=mean_correlation,
        history=np.sqrt(np.array(solution.history) / survey.readings.sum()),
        error_factors=dict(zip(problem.forward.logs, (weights**-0.5).tolist(), strict=True)),
        warnings=(*warnings, *doubts(problem, solution, residuals, picks, estimates, unresolved)),
        _yielding=problem.yielding,
    )
