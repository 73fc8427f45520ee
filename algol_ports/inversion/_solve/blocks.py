"""The Jacobian, which is block-diagonal by layer and bordered by the unknowns that a zone shares."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._solve.layout import Solution
from tapes.common.arrays import Floats


@dataclass(frozen=True, eq=False)
class Block:
    """Layers with the same unknowns: the coefficients of order `orders` of the parameters `columns`.

    The first `own` belong to the layer and the rest to its zone. Arrays run over layers, data and unknowns. A datum is
    a sample of the log `logs`, or in a homogeneous layer the mean of `weights` samples.
    """

    layers: Indices
    columns: Indices
    orders: Indices
    own: int
    logs: Indices
    weights: Floats
    residuals: Floats
    jacobian: Floats

    def information(self, factors: Floats | float = 1.0) -> Floats:
        """J'J of each layer, with each datum's weight multiplied by its factor."""
        return (self.jacobian * (self.weights * factors)[..., None]).transpose(0, 2, 1) @ self.jacobian


def series_rows(
    forward: Forward, values: Floats, zone: int, parameters: Floats, design: Floats, columns: Indices
) -> tuple[Floats, Floats, Floats]:
    """Weights, residuals and Jacobian of the samples of a layer. `design` has each unknown's polynomial by depth."""
    computed, slopes = forward.linearise(parameters, zone, stabilised=True)
    present = np.isfinite(values)
    jacobian = slopes[..., columns] * design[:, None, :] * present[..., None]
    return present.ravel() * 1.0, np.where(present, computed - values, 0.0).ravel(), jacobian.reshape(values.size, -1)


def blocks_of(forward: Forward, data: Data, solution: Solution) -> Iterator[Block]:
    """One block for all homogeneous layers, and one for each other layer. A fixed parameter has a zero column."""
    layout, movable = solution.layout, forward.upper > forward.lower
    logs = np.arange(len(forward.logs))
    steps = np.flatnonzero(~layout.degrees.any(axis=1))
    if steps.size:
        columns = np.concatenate([forward.free, forward.shared])
        counts, means, _ = data.statistics(layout.starts[steps], layout.stops[steps])
        computed, slopes = forward.linearise(solution.parameters[steps], layout.zones[steps], stabilised=True)
        jacobian = np.take(slopes, columns, axis=2) * movable[:, columns][layout.zones[steps], None]
        yield Block(steps, columns, 0 * columns, forward.free.size, logs, counts, computed - means, jacobian)
    for layer in solution.series:
        rows, zone = layout.rows(layer), layout.zones[layer]
        own, own_orders = layout.terms(layer, forward.free)
        columns, orders = np.concatenate([own, forward.shared]), np.concatenate([own_orders, 0 * forward.shared])
        design = layout.polynomials(layer, data.depth[rows])[:, orders] * movable[zone, columns]
        parameters = solution.within(layer, data.depth[rows])
        parts = series_rows(forward, data.values[rows], zone, parameters, design, columns)
        yield Block(np.array([layer]), columns, orders, own.size, np.tile(logs, len(design)), *(a[None] for a in parts))
