"""What the report's statistical errors leave out: uncertain constants, and a depth's scatter about its layer.

Both are carried to the parameters linearly, by how each layer's fit would follow a change of its logs. This is the
project's own addition.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.derived import shale_porosity
from algol_ports.inversion._model.forward import POR, VSH, Forward
from algol_ports.inversion._model.names import RESISTIVITIES
from algol_ports.inversion._result.noise import Noise
from algol_ports.inversion._solve.layout import Solution
from tapes.common.arrays import Floats

# The share of its standard error by which a constant is moved to find its effect.
_NUDGE = 0.01


@dataclass(frozen=True, eq=False)
class Widening:
    """Variances to add, with a row a layer and a column for each parameter and then for PORT.

    `sources` has, for each uncertain constant, its part in the variance of each layer's PORT.
    """

    constants: Floats
    scatter: Floats
    sources: dict[str, Floats]


def shale_porosities(forward: Forward) -> Floats:
    """PORSH in each zone."""
    return np.array([shale_porosity(own) for own in forward.constants])


def with_total(rows: Floats, porosities: Floats | float) -> Floats:
    """Parameters, or their derivatives, with those of PORT appended. Axis 1 runs over the parameters."""
    weights = np.reshape(porosities, (-1, *[1] * (rows.ndim - 2)))
    return np.concatenate([rows, (rows[:, POR] + weights * rows[:, VSH])[:, None]], axis=1)


def _following(forward: Forward, solution: Solution, slopes: Floats, present: Floats) -> Floats:
    """By layer, parameter and log: how the parameter follows a change of the log by one standard error."""
    zones, free = solution.layout.zones, forward.free
    jacobian = slopes[..., free] * present[..., None] * (forward.upper > forward.lower)[zones][:, None, free]
    turned = jacobian.swapaxes(1, 2)
    information = turned @ jacobian + forward.fixed_sums(free)[zones]
    # An unknown that the logs hardly see still stays within its range.
    spans = (forward.upper - forward.lower)[:, free]
    ridge = (2 / np.where(spans > 0, spans, 1.0))[zones] ** 2
    diagonal = np.arange(free.size)
    information[:, diagonal, diagonal] = information[:, diagonal, diagonal] * (1 + 1e-12) + ridge
    gain = np.linalg.solve(information, turned)
    return with_total(forward.dependence(solution.parameters, zones, free) @ gain, shale_porosities(forward)[zones])


def _nudged(constants: dict[str, float], name: str, error: float) -> dict[str, float]:
    value = shale_porosity(constants) if name == "PORSH" else constants.get(name)
    if value is None:
        return constants
    return constants | {name: value + _NUDGE * error * (value if name in RESISTIVITIES else 1)}


def widening(forward: Forward, data: Data, solution: Solution, residuals: Floats, noise: Noise) -> Widening | None:
    """None if no constant is uncertain and the residuals are mere noise."""
    model, layout = forward.model, solution.layout
    uncertain = {name: error for name, error in model.uncertainty.items() if error and name not in model.unknown}
    if not uncertain and not noise.correlation.any():
        return None
    rows, logs, slopes = forward.evaluate(solution.parameters, layout.zones, True, True)
    following = _following(forward, solution, slopes, np.sign(data.statistics(layout.starts, layout.stops)[0]))
    porosities = shale_porosities(forward)[layout.zones]
    constants, sources = np.zeros(following.shape[:2]), {}
    # One kernel holds every zone with every constant nudged.
    nudged = forward.with_constants(
        [_nudged(own, *pair) for pair in uncertain.items() for own in forward.constants] or forward.constants
    )
    nudged_porosities, unmoved = shale_porosities(nudged), with_total(rows, porosities)
    for number, (name, error) in enumerate(uncertain.items()):
        if name in forward.names:
            effect = np.einsum("lpk,lk->lp", following, slopes[..., forward.names.index(name)] * error)
        else:
            zones = layout.zones + number * len(forward.constants)
            moved, responses, _ = nudged.evaluate(rows, zones, False, True)
            direct = with_total(moved, nudged_porosities[zones]) - unmoved
            effect = (direct - np.einsum("lpk,lk->lp", following, responses - logs)) / _NUDGE
        constants += effect**2
        sources[name] = effect[:, -1] ** 2

    scatter = np.zeros(constants.shape)
    if noise.correlation.any():
        # The part of a residual that its neighbours share is rock, and the rest is noise.
        rock = (residuals - layout.spread(noise.bias)) * data.present * np.sqrt(noise.correlation)
        products = np.add.reduceat(rock[:, :, None] * rock[:, None], layout.starts)
        scatter = np.einsum("lpk,lpk->lp", following @ products, following) / (layout.stops - layout.starts)[:, None]
    return Widening(constants, scatter, sources)
