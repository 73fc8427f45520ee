"""The covariance of the estimates, in memory that grows only with the number of layers.

It is H⁻¹ M H⁻¹, with H = J'J and M the same sum with each log's inflation of variance. Both also hold the weak
knowledge that an unknown lies within about twice the range of its bounds, so what the data leave open gets a large
error rather than none. The matrix is kept as a block for each layer plus F Q F', where F has two columns for each
unknown that a zone shares.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache

import numpy as np
from numpy.polynomial import Legendre, Polynomial

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._result.sandwich import layer_covariances
from algol_ports.inversion._solve.blocks import Block, blocks_of
from algol_ports.inversion._solve.layout import Solution
from algol_ports.inversion._solve.prior import prior_errors, prior_weights
from tapes.common.arrays import Floats


def _turned(matrices: Floats) -> Floats:
    return matrices.swapaxes(-1, -2)


@dataclass(frozen=True, eq=False)
class Part:
    """Layers with the same unknowns, as in a `Block`. `own` and `factors` cover the shared unknowns too."""

    layers: Indices
    zones: Indices
    columns: Indices
    orders: Indices
    own: Floats
    factors: Floats
    middle: Floats

    @property
    def matrices(self) -> Floats:
        """For each layer, the covariance of its own and its zone's unknowns."""
        return self.own + self.factors @ self.middle @ _turned(self.factors) if self.middle.size else self.own

    def transformed(self, matrix: Floats) -> Part:
        """The part for the unknowns `matrix @ old`."""
        return replace(self, own=matrix @ self.own @ matrix.T, factors=matrix @ self.factors)


def _weak_knowledge(forward: Forward) -> tuple[Floats, Floats]:
    """By zone and parameter: the inverse of the variance that its bounds allow, and 1 if it is not fixed."""
    span = forward.upper - forward.lower
    return np.where(span > 0, 2 * span, 1.0) ** -2.0, (span > 0).astype(np.float64)


def _of_homogeneous_layers(forward: Forward, data: Data, solution: Solution, inflation: Floats) -> Part:
    """What the general way gives too, if no layer varies and no unknown is shared."""
    layout, free = solution.layout, forward.free
    prior, movable = (np.ascontiguousarray(own[:, free]) for own in _weak_knowledge(forward))
    counts, stiffness = data.statistics(layout.starts, layout.stops)[0], np.ascontiguousarray(forward.fixed_sums(free))
    own = layer_covariances(
        forward.kernel, free, layout.zones, solution.parameters, counts, inflation, prior, movable, stiffness
    )
    factors, middle = np.zeros((len(layout), free.size, 0)), np.zeros((len(layout), 0, 0))
    return Part(np.arange(len(layout)), layout.zones, free, 0 * free, own, factors, middle)


def _sums(forward: Forward, block: Block, zones: Indices, inflation: Floats) -> tuple[Floats, Floats]:
    """H and M of a block's layers."""
    information, noise = block.information(), block.information(inflation[block.layers][:, block.logs])
    own, columns = np.arange(block.own), block.columns[: block.own]
    prior, movable = (table[:, columns][zones] for table in _weak_knowledge(forward))
    # The last term keeps a singular matrix invertible beside the steep slopes at zero porosity.
    prior = prior + 1e-13 * information[:, own, own]
    information[:, own, own] += prior
    noise[:, own, own] += prior * movable
    information[:, : block.own, : block.own] += forward.fixed_sums(columns, block.orders[: block.own])[zones]
    return information, noise


def covariance_parts(forward: Forward, data: Data, solution: Solution, inflation: Floats) -> list[Part]:
    """The covariance of the Legendre coefficients. A fixed parameter has none."""
    shared, zone_count = forward.shared.size, len(forward.constants)
    if not shared and not solution.series:
        return [_of_homogeneous_layers(forward, data, solution, inflation)]
    prior, movable = (table[:, forward.shared, None] for table in _weak_knowledge(forward))
    # The value that pulls a shared unknown passes its own error on.
    pull, error = (own[forward.shared, None] for own in (prior_weights(forward, data), prior_errors(forward)))
    reduced, reduced_noise = (prior + pull) * np.eye(shared), (prior + (pull * error) ** 2) * movable * np.eye(shared)
    pieces = []
    for block in blocks_of(forward, data, solution):
        own, zones = block.own, solution.layout.zones[block.layers]
        information, noise = _sums(forward, block, zones, inflation)
        inverse, alone = np.linalg.inv(information[:, :own, :own]), np.zeros(noise.shape)
        alone[:, :own, :own] = inverse @ noise[:, :own, :own] @ inverse
        follows = inverse @ information[:, :own, own:]
        # Each shared unknown, with the layer's own following it.
        direction = np.concatenate([-follows, np.broadcast_to(np.eye(shared), (len(zones), shared, shared))], axis=1)
        if shared:
            np.add.at(reduced, zones, _turned(direction) @ (information @ direction))
            np.add.at(reduced_noise, zones, _turned(direction) @ (noise @ direction))
        coupling = np.zeros(direction.shape)
        coupling[:, :own] = inverse @ (noise @ direction)[:, :own]
        pieces.append((block, zones, alone, direction, coupling))
    whole = np.linalg.inv(reduced)
    unit, zero = np.tile(np.eye(shared), (zone_count, 1, 1)), np.zeros(reduced.shape)
    middle = np.block([[whole @ reduced_noise @ whole, unit], [unit, zero]])
    return [
        Part(
            block.layers,
            zones,
            block.columns,
            block.orders,
            alone,
            np.concatenate([direction, coupling @ whole[zones]], axis=2),
            middle[zones],
        )
        for block, zones, alone, direction, coupling in pieces
    ]


@cache
def legendre_to_power(degree: int) -> Floats:
    """The matrix from Legendre coefficients on -1 to 1 to those of the powers of x, which runs from 0 to 2."""
    matrix = np.zeros((degree + 1, degree + 1))
    for order in range(degree + 1):
        matrix[: order + 1, order] = Legendre.basis(order, domain=[0, 2]).convert(kind=Polynomial).coef
    return matrix
