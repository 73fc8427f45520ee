"""Marquardt's method on a given layout.

Layers are fitted one by one. Unknowns that a zone shares are found by an outer search, in which every trial refits the
layers (variable projection), so the work grows only with the number of layers.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import POR, SW, SX0, VSH, Forward, Indices, by_zone
from algol_ports.inversion._solve.blocks import blocks_of, series_rows
from algol_ports.inversion._solve.homogeneous import LayerMarquardt
from algol_ports.inversion._solve.layout import Layout, Solution
from algol_ports.inversion._solve.optimisers import ITERATIONS, TOLERANCE, Optimum, Progress, marquardt
from algol_ports.inversion._solve.prior import prior_weights
from tapes.common.arrays import Floats

# POR, SX0, SW and VSH of a water-bearing shale and of a porous pay sand.
_OTHER_STARTS = ((0.03, 1.0, 1.0, 0.8), (0.3, 0.6, 0.15, 0.05))
_CHECKED_DEPTHS = 400
# A single depth has settled when a step would move it by about a thousandth of its standard error.
_DEPTH_TOLERANCE = 3e-7


@dataclass(frozen=True, eq=False)
class Steps:
    """Homogeneous layers, fitted. `costs` leave out the scatter about each layer's means."""

    parameters: Floats
    costs: Floats
    converged: NDArray[np.uint8]
    history: Floats


def _descend(
    forward: Forward,
    counts: Floats,
    means: Floats,
    zones: Indices,
    start: Floats,
    iterations: int,
    chained: bool = False,
) -> Steps:
    steps = Steps(start.copy("F"), np.zeros(len(start)), np.ones(len(start), np.uint8), np.zeros(iterations + 1))
    for zone in np.flatnonzero(np.bincount(zones)).tolist():
        rows = slice(None) if (own_zone := zones == zone).all() else np.flatnonzero(own_zone)
        lower, upper = (np.ascontiguousarray(ends[zone, forward.free]) for ends in (forward.lower, forward.upper))
        solver = LayerMarquardt(
            lower, upper, *forward.balance_constraints(zone), iterations, _DEPTH_TOLERANCE if chained else TOLERANCE
        )
        own = steps.parameters[rows], steps.costs[rows], steps.converged[rows]
        solver.run(forward.kernel, forward.free, zone, means[rows], counts[rows], *own, steps.history, chained)
        steps.parameters[rows], steps.costs[rows], steps.converged[rows] = own
    return steps


def fit_steps(
    forward: Forward, counts: Floats, means: Floats, zones: Indices, start: Floats, iterations: int = ITERATIONS
) -> Steps:
    """Fit homogeneous layers to their logs' means. Where the misfit is beyond the errors, other starts are tried."""
    chained = bool(iterations) and not forward.shared.size and counts.max(initial=0) <= 1
    steps = _descend(forward, counts, means, zones, start, iterations, chained)
    for other in _OTHER_STARTS if iterations else ():
        doubtful = np.flatnonzero(steps.costs > 3 * len(forward.logs))
        if not doubtful.size:
            break
        trial = start[doubtful]
        for column, value in zip((POR, SX0, SW, VSH), other, strict=True):
            if column in forward.free:
                trial[:, column] = value
        again = _descend(forward, counts[doubtful], means[doubtful], zones[doubtful], trial, iterations)
        better = again.costs < steps.costs[doubtful] * (1 - 1e-6)
        rows = doubtful[better]
        steps.parameters[rows], steps.costs[rows] = again.parameters[better], again.costs[better]
        steps.converged[rows] = again.converged[better]
    return steps


def _series_constraints(
    forward: Forward, zone: int, design: Floats, columns: Indices, orders: Indices
) -> tuple[Floats, Floats]:
    """Rows and limits that keep each varying parameter, and the balancing volume, within bounds at the depths."""
    design = design[np.unique(np.linspace(0, len(design) - 1, _CHECKED_DEPTHS).round().astype(np.intp))]
    balance, limits = forward.balance_constraints(zone)
    fences = [(row[np.searchsorted(forward.free, columns)], limit) for row, limit in zip(balance, limits, strict=True)]
    for column in np.unique(columns[orders > 0]):
        own = (columns == column) * 1.0
        fences += [(own, forward.upper[zone, column]), (-own, -forward.lower[zone, column])]
    return np.vstack([design * row for row, _ in fences]), np.repeat([limit for _, limit in fences], len(design))


def _fit_series(
    forward: Forward, data: Data, layout: Layout, layer: int, start: Floats, iterations: int
) -> tuple[Floats, Optimum]:
    rows, zone = layout.rows(layer), layout.zones[layer]
    columns, orders = layout.terms(layer, forward.free)
    polynomials = layout.polynomials(layer, data.depth[rows])
    design, coefficients = polynomials[:, orders], start.copy()

    def normal_equations(x: Floats) -> tuple[float, Floats, Floats]:
        coefficients[orders, columns] = x
        parameters = polynomials @ coefficients
        _, residuals, jacobian = series_rows(forward, data.values[rows], zone, parameters, design, columns)
        return float(residuals @ residuals), jacobian.T @ jacobian, jacobian.T @ residuals

    lower, upper = forward.lower[zone, columns], forward.upper[zone, columns]
    # No coefficient of a series that keeps within the bounds is larger than this.
    reach = (upper - lower) * np.sqrt(2 * orders + 1)
    found = marquardt(
        normal_equations,
        start[orders, columns],
        np.where(orders == 0, lower, -reach),
        np.where(orders == 0, upper, reach),
        constraints=_series_constraints(forward, zone, design, columns, orders),
        iterations=iterations,
    )
    coefficients[orders, columns] = found.x
    return coefficients, found


def fit_layers(forward: Forward, data: Data, start: Solution, iterations: int, progress: Progress | None) -> Solution:
    """The nearest optimum of each layer, with the unknowns that a zone shares left as they are."""
    layout, varying = start.layout, start.layout.varying
    counts, means, squares = data.statistics(layout.starts, layout.stops)
    steps = fit_steps(forward, counts, means, layout.zones, start.parameters, iterations)
    scatter = squares.sum(axis=1)
    costs, history = steps.costs + scatter, steps.history + scatter.sum()
    histories, series = [history[: 1 + np.count_nonzero(np.diff(history))]], {}
    gains = np.zeros(iterations + 1)
    for done, layer in enumerate(varying):
        first = np.zeros((layout.degrees[layer].max() + 1, len(forward.names)))
        first[0] = steps.parameters[layer]
        if layer in start.series and start.series[layer].shape == first.shape:
            first[:, forward.free] = start.series[layer][:, forward.free]
        series[layer], found = _fit_series(forward, data, layout, layer, first, iterations)
        gains[: found.history.size] += found.history - found.cost
        steps.parameters[layer] = forward.complete(series[layer][:1], layout.zones[layer])[0]
        costs[layer], steps.converged[layer] = found.cost, found.converged
        if progress:
            progress(done / len(varying))
    cost = float(costs.sum())
    if varying:
        course = cost + gains[: 1 + np.count_nonzero(gains)]
        histories = [course] if start.series else [*histories, course]
    return Solution(
        layout, steps.parameters, series, cost, np.concatenate(histories), int((steps.converged == 0).sum())
    )


def _reduced_equations(forward: Forward, data: Data, solution: Solution) -> tuple[Floats, Floats]:
    """J'J and J'r of the shared unknowns, zone after zone, when the layers' own unknowns follow them."""
    zone_count, size = len(forward.constants), forward.shared.size
    hessian, gradient = np.zeros((zone_count, size, size)), np.zeros((zone_count, size))
    for block in blocks_of(forward, data, solution):
        own, zones, information = block.own, solution.layout.zones[block.layers], block.information()
        columns = block.columns[:own]
        values = solution.parameters[block.layers][:, columns]
        held = (values <= forward.lower[zones][:, columns]) | (values >= forward.upper[zones][:, columns])
        inner = information[:, :own, :own] + np.where(held, 1e12, 1e-6)[:, None] * np.eye(own)
        border = information[:, :own, own:]
        reduced = information[:, own:, own:] - border.transpose(0, 2, 1) @ np.linalg.solve(inner, border)
        np.add.at(hessian, zones, reduced)
        np.add.at(gradient, zones, np.einsum("ld,ldu->lu", block.weights * block.residuals, block.jacobian[..., own:]))
    whole = np.einsum("zij,zy->ziyj", hessian, np.eye(zone_count)).reshape(gradient.size, -1)
    return whole + 1e-6 * np.eye(gradient.size), gradient.ravel()


def zone_values(forward: Forward, solution: Solution) -> Floats:
    """The model's start for each zone, with the values that the solution has for the shared unknowns."""
    values = forward.start.copy()
    values[np.ix_(solution.layout.zones, forward.shared)] = solution.parameters[:, forward.shared]
    return values


def fit(
    forward: Forward, data: Data, start: Solution, *, iterations: int = ITERATIONS, progress: Progress | None = None
) -> Solution:
    """The nearest optimum on the start's layout. With no iterations, the start moved within its bounds."""
    best = fit_layers(forward, data, start, iterations, progress)
    if not forward.shared.size:
        return best
    usual = forward.start[:, forward.shared].ravel()
    weights = np.tile(prior_weights(forward, data)[forward.shared], len(forward.constants))

    def with_prior(solution: Solution) -> Solution:
        departures = zone_values(forward, solution)[:, forward.shared].ravel() - usual
        return replace(solution, cost=solution.cost + float(weights @ departures**2))

    best, first_history = with_prior(best), best.history
    if not iterations:
        return best

    def normal_equations(x: Floats) -> tuple[float, Floats, Floats]:
        nonlocal best
        parameters = best.parameters.copy()
        parameters[:, forward.shared] = x.reshape(-1, forward.shared.size)[best.layout.zones]
        trial = with_prior(fit_layers(forward, data, replace(best, parameters=parameters), iterations, progress))
        best = trial if trial.cost < best.cost else best
        hessian, gradient = _reduced_equations(forward, data, trial)
        return trial.cost, hessian + np.diag(weights), gradient + weights * (x - usual)

    ends = (ends[:, forward.shared].ravel() for ends in (zone_values(forward, best), forward.lower, forward.upper))
    found = marquardt(normal_equations, *ends, tolerance=1e-8)
    history = np.concatenate([first_history, found.history[1:]])
    return replace(best, history=history, unconverged=best.unconverged + (not found.converged))


def fit_afresh(
    forward: Forward, data: Data, layout: Layout, start: Floats | None = None, progress: Progress | None = None
) -> Solution:
    """The optimum on a layout, from a row of parameters for each zone: by default the model's own start."""
    start = forward.start if start is None else start
    return fit(forward, data, Solution(layout, by_zone(start, layout.zones)), progress=progress)
