"""The layers' petrophysical parameters, for given boundaries.

A layer is known by each log's count and mean in each well. Layers that share no unknown are fitted apart.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._model.forward import SW, SX0, Indices
from algol_ports.inversion._solve.fit import fit_steps
from algol_ports.inversion._solve.optimisers import marquardt
from algol_ports.inversion.field._problem import Mask, Problem
from algol_ports.inversion.field._survey import mean_of
from tapes.common.arrays import Floats


@dataclass(frozen=True, eq=False)
class Properties:
    """`coefficients` by layer, term and parameter; each layer's zone; the logs as `levels` by well, layer, log."""

    coefficients: Floats
    zones: Indices
    levels: Floats
    converged: bool = True


@dataclass(frozen=True, eq=False)
class Group:
    """Layers joined by unknowns. An unknown is the coefficient `terms` of the parameter `columns`, in the layers that
    its row of `members` marks. It lies between `lower` and `upper`, and `spans` is the range of its parameter."""

    layers: Indices
    columns: Indices
    terms: Indices
    members: Mask
    lower: Floats
    upper: Floats
    spans: Floats

    def read(self, coefficients: Floats) -> Floats:
        return np.asarray(coefficients[self.layers[self.members.argmax(axis=1)], self.terms, self.columns])

    def write(self, coefficients: Floats, values: Floats) -> None:
        """Both may have further axes in front."""
        unknowns, places = np.nonzero(self.members)
        coefficients[..., self.layers[places], self.terms[unknowns], self.columns[unknowns]] = values[..., unknowns]

    def spread(self, design: Floats) -> Floats:
        """By place, layer and unknown: how much its parameter changes with it."""
        return np.asarray(design[:, None, self.terms] * self.members.T)


def zones_of(problem: Problem, rows: Indices) -> Indices:
    """Each layer takes the model's zone in which most of its rows lie."""
    survey, zones = problem.survey, problem.forward.model.zones
    if not zones:
        return np.zeros(problem.layers, dtype=np.intp)
    tops = [-np.inf, *(zone.top for zone in zones), np.inf]
    edges = np.array([np.searchsorted(survey.depth[survey.rows_of(well)], tops) for well in range(len(survey))])
    overlaps = np.diff(np.clip((edges + rows[:, :1])[:, None], rows[:, :-1, None], rows[:, 1:, None]))
    return np.asarray(overlaps.sum(axis=0).argmax(axis=1))


def bounds_of(problem: Problem, zones: Indices) -> tuple[Floats, Floats]:
    """By layer and parameter. A given value is both bounds."""
    unknown, forward = np.isnan(problem.given), problem.forward
    return np.where(unknown, forward.lower[zones], problem.given), np.where(
        unknown, forward.upper[zones], problem.given
    )


def groups_of(problem: Problem, zones: Indices) -> list[Group]:
    """The unknowns. Across a contact only the saturations differ, and a zone's unknown is one for all its layers."""
    forward, frame = problem.forward, problem.survey.frame
    lower, upper = bounds_of(problem, zones)
    rocks = np.cumsum([0, *~problem.contacts])
    owners: dict[tuple[int, int], list[int]] = {}
    for layer in range(problem.layers):
        for column in (*forward.free, *forward.shared):
            owner = zones[layer] if column in forward.shared else layer if column in (SX0, SW) else rocks[layer]
            if upper[layer, column] > lower[layer, column]:
                owners.setdefault((column, owner), []).append(layer)
    labels = np.arange(problem.layers)
    for layers in owners.values():
        if len(layers) > 1:
            labels[np.isin(labels, labels[layers])] = labels[layers].min()
    tables: dict[int, list[tuple[object, ...]]] = {}
    for (column, _), layers in owners.items():
        members = [layer in layers for layer in np.flatnonzero(labels == labels[layers[0]])]
        low = lower[layers, column].max()
        high = max(upper[layers, column].min(), low + 1e-9)
        for term in range(frame.terms(problem.lateral[layers, column].max())):
            ends = (4 * (low - high), 4 * (high - low)) if term else (low, high)
            tables.setdefault(labels[layers[0]], []).append((column, term, members, *ends, high - low))
    return [
        Group(np.flatnonzero(labels == label), *map(np.array, zip(*table, strict=True)))
        for label, table in tables.items()
    ]


def in_wells(problem: Problem, coefficients: Floats) -> Floats:
    """The parameters by well, layer and parameter, with one row for all wells if none varies laterally."""
    design = problem.lateral_design
    return np.asarray(np.einsum("wt,...ltp->...wlp", design if design.shape[1] > 1 else design[:1], coefficients))


def levels_of(problem: Problem, parameters: Floats, zones: Indices) -> Floats:
    """The logs on the survey's scale, for parameters whose last axes are layer and parameter."""
    numbers = np.broadcast_to(zones, parameters.shape[:-1]).ravel()
    logs = problem.forward.respond(parameters.reshape(numbers.size, -1), numbers, stabilised=True)
    return np.asarray((logs - problem.survey.centre).reshape(*parameters.shape[:-1], -1))


def properties_of(problem: Problem, coefficients: Floats, zones: Indices, converged: bool = True) -> Properties:
    levels = levels_of(problem, in_wells(problem, coefficients), zones)
    every = np.broadcast_to(levels, (len(problem.survey), *levels.shape[1:]))
    return Properties(coefficients, zones, np.ascontiguousarray(every), converged)


def linearise(problem: Problem, group: Group, coefficients: Floats, zones: Indices) -> tuple[Floats, Floats]:
    """The group's logs by well, layer and log, and their derivatives by its unknowns along a further axis."""
    design = problem.lateral_design
    parameters = np.einsum("wt,ltp->wlp", design, coefficients[group.layers])
    shape, numbers = parameters.shape[:2], np.tile(zones[group.layers], len(design))
    logs, slopes = problem.forward.linearise(parameters.reshape(numbers.size, -1), numbers, stabilised=True)
    jacobian = slopes[..., group.columns].reshape(*shape, logs.shape[1], -1) * group.spread(design)[:, :, None]
    return logs.reshape(*shape, -1) - problem.survey.centre, jacobian


def _constraints(problem: Problem, group: Group, zones: Indices) -> tuple[Floats, Floats]:
    """Rows and limits that keep each varying parameter, and the balancing volume, within bounds in every well."""
    forward, (lower, upper) = problem.forward, bounds_of(problem, zones)
    spread = group.spread(problem.lateral_design[: None if group.terms.any() else 1])
    rows, limits = [np.zeros((0, group.terms.size))], []
    for place, layer in enumerate(group.layers):
        varying = np.unique(group.columns[group.terms > 0])
        fences = [(group.columns == column, lower[layer, column], upper[layer, column]) for column in varying]
        if forward.balance >= 0:
            fixed = [j for j in forward.volumes if j != forward.balance and lower[layer, j] == upper[layer, j]]
            rest = 1 - lower[layer, fixed].sum()
            ends = rest - upper[layer, forward.balance], rest - lower[layer, forward.balance]
            fences.append((np.isin(group.columns, forward.volumes), *ends))
        for chosen, low, high in fences:
            if (own := spread[:, place] * chosen).any():
                rows += [own, -own]
                limits += [high] * len(own) + [-low] * len(own)
    return np.vstack(rows), np.array(limits)


def _fit_group(
    problem: Problem, group: Group, coefficients: Floats, zones: Indices, counts: Floats, sums: Floats
) -> bool:
    """Improve the group's coefficients in place. Returns whether they settled."""
    weights = np.sqrt(counts[:, group.layers])
    means = mean_of(counts, sums)[:, group.layers]
    # This keeps a series level where its layer is in too few wells to shape it.
    prior = (group.terms > 0) / (2 * group.spans) ** 2

    def normal_equations(x: Floats) -> tuple[float, Floats, Floats]:
        group.write(coefficients, x)
        logs, slopes = linearise(problem, group, coefficients, zones)
        residuals, jacobian = (weights * (logs - means)).ravel(), (weights[..., None] * slopes).reshape(-1, x.size)
        cost = float(residuals @ residuals + prior @ x**2)
        return cost, jacobian.T @ jacobian + np.diag(prior), jacobian.T @ residuals + prior * x

    fences = _constraints(problem, group, zones)
    found = marquardt(normal_equations, group.read(coefficients), group.lower, group.upper, constraints=fences)
    group.write(coefficients, found.x)
    return found.converged


def starting_coefficients(problem: Problem, zones: Indices, parameters: Floats) -> Floats:
    """Layers that have these parameters everywhere, as far as the given values allow."""
    coefficients = np.zeros((problem.layers, problem.lateral_design.shape[1], parameters.shape[1]))
    coefficients[:, 0] = np.clip(parameters, *bounds_of(problem, zones))
    return coefficients


def fit_properties(problem: Problem, rows: Indices) -> Properties:
    """The best parameters for layers with these edges."""
    forward, zones = problem.forward, zones_of(problem, rows)
    counts, sums = problem.survey.totals(rows)
    pooled = counts.sum(axis=0)
    means = mean_of(pooled, sums.sum(axis=0)) + problem.survey.centre
    steps = fit_steps(forward, pooled, means, zones, forward.start[zones])
    coefficients, settled = starting_coefficients(problem, zones, steps.parameters), steps.converged > 0
    given = np.isfinite(problem.given)
    if given.any() or forward.shared.size or problem.lateral.any() or problem.contacts.any():
        for group in groups_of(problem, zones):
            if group.layers.size > 1 or group.terms.any() or given[group.layers].any() or forward.shared.size:
                settled[group.layers] = _fit_group(problem, group, coefficients, zones, counts, sums)
    return properties_of(problem, coefficients, zones, bool(settled.all()))
