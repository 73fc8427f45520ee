"""The parameters of a field as tables: by layer, and by well and layer, with errors and derived quantities."""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._model.derived import derived
from algol_ports.inversion._model.forward import POR, SW, SX0
from algol_ports.inversion._result.estimates import Estimates, judged
from algol_ports.inversion.field._errors import Residuals
from algol_ports.inversion.field._problem import Problem
from algol_ports.inversion.field._properties import bounds_of
from algol_ports.inversion.field._solve import Solution
from tapes.common.arrays import Floats

_PERMEABILITY_EXPONENT = 4.4


def parameter_table(
    problem: Problem, solution: Solution, blocks: Floats, residuals: Residuals, design: Floats
) -> tuple[dict[str, Floats], Estimates]:
    """Columns by place and layer. `design` has the polynomials of each, and `blocks` the covariance."""
    forward, (places, layers, _) = problem.forward, design.shape
    zones, seen = np.tile(solution.properties.zones, places), residuals.counts.sum(axis=0)
    values = np.einsum("wlt,ltp->wlp", design, solution.properties.coefficients).reshape(zones.size, -1)
    values = np.maximum(forward.complete(values, zones), 0.0)
    slopes = forward.dependence(values, zones)
    free = np.einsum("wlt,wls,ltpsq->wlpq", design, design, blocks, optimize=blocks.shape[1] > 1)
    covariance = slopes @ free.reshape(slopes.shape) @ slopes.swapaxes(1, 2)

    lower, upper = bounds_of(problem, solution.properties.zones)
    blind = (seen.sum(axis=1, keepdims=True) == 0) & (upper > lower)
    # Without a resistivity, a saturation of the undisturbed rock would rest on SX0 = SW^SWEXP or on its start alone.
    blind[:, SW] = (seen @ np.isin(forward.logs, ("RS", "RD")) == 0) & (upper > lower)[:, SW]
    estimates = judged(forward, values, np.einsum("rpp->rp", covariance), np.tile(blind, (places, 1)))

    table, extras = estimates.columns(forward), derived(forward, estimates.shown, zones)
    movable = covariance[:, SX0, SX0] + covariance[:, SW, SW] - 2 * covariance[:, SX0, SW]
    errors = {
        "SCHM": np.sqrt(np.maximum(movable, 0.0)),
        "SCHR": estimates.errors[:, SX0],
        "PERM": _PERMEABILITY_EXPONENT * extras["PERM"] * estimates.errors[:, POR] / np.maximum(values[:, POR], 1e-9),
    }
    for name, own in extras.items():
        table |= {name: own, f"{name}_SD": np.where(np.isnan(own), np.nan, errors[name])}
    return {name: own.reshape(places, layers) for name, own in table.items()}, estimates


def mean_design(problem: Problem, solution: Solution) -> Floats:
    """The polynomials that give each layer's mean over its logged thickness, as one place."""
    weights = np.diff(solution.rows) * problem.survey.steps[:, None] + 1e-12
    return np.asarray((weights / weights.sum(axis=0)).T @ problem.lateral_design)[None]
