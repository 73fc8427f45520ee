"""The layers of a well, the basis of each parameter in them, and a solution on that layout."""

from __future__ import annotations

from dataclasses import dataclass, field, fields, replace
from typing import TypeVar

import numpy as np
from numpy.polynomial.legendre import legvander
from numpy.typing import NDArray

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward, Indices
from tapes import InputError
from tapes.common.arrays import Floats

_Item = TypeVar("_Item", bound=np.generic)


def chosen_bases(forward: Forward, layers: int) -> tuple[Indices, NDArray[np.bool_]]:
    """By layer and parameter, the degree that the model asks for, and whether it asks for powers."""
    shape = layers, len(forward.names)
    if not forward.model.bases:
        return np.broadcast_to(np.intp(0), shape), np.broadcast_to(False, shape)
    degrees = np.zeros(shape, dtype=np.intp)
    powers = np.zeros(degrees.shape, dtype=bool)
    for basis in forward.model.bases:
        if max(basis.layers, default=0) > layers:
            raise InputError(f"a basis names layer {max(basis.layers)}, but there are {layers}; correct the number")
        rows = [layer - 1 for layer in basis.layers] or list(range(layers))
        columns = [j for j in forward.free if not basis.parameters or forward.names[j] in basis.parameters]
        degrees[np.ix_(rows, columns)] = basis.degree
        powers[np.ix_(rows, columns)] = basis.kind == "power"
    return degrees, powers


@dataclass(frozen=True, eq=False)
class Layout:
    """A layer holds the rows from its start to its stop, and the depths from its top to its base."""

    starts: Indices
    stops: Indices
    tops: Floats
    bases: Floats
    zones: Indices
    degrees: Indices
    powers: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def varying(self) -> list[int]:
        """The layers that are not homogeneous."""
        return [] if self.pointwise else np.flatnonzero(self.degrees.any(axis=1)).tolist()

    @property
    def pointwise(self) -> bool:
        """Whether each layer is a single depth."""
        return bool(self.stops[-1] - self.starts[0] == len(self))

    def only(self, layer: int) -> Layout:
        return Layout(*(getattr(self, own.name)[layer : layer + 1] for own in fields(self)))

    def rows(self, layer: int) -> slice:
        return slice(self.starts[layer], self.stops[layer])

    def spread(self, values: NDArray[_Item]) -> NDArray[_Item]:
        """Each layer's values, repeated for each of its depths. If pointwise, that is the array itself."""
        return values if self.pointwise else np.repeat(values.T, self.stops - self.starts, axis=-1).T

    def means(self, values: Floats) -> Floats:
        """Each layer's mean of the values that are not NaN. If pointwise, that is the array itself."""
        if self.pointwise:
            return values
        known = np.isfinite(values)
        counts = np.add.reduceat(known * 1.0, self.starts)
        return np.add.reduceat(np.where(known, values, 0.0), self.starts) / np.where(counts > 0, counts, np.nan)

    def polynomials(self, layer: int, depth: Floats) -> Floats:
        """The layer's Legendre polynomials, a column each, at these depths."""
        x = 2 * (depth - self.tops[layer]) / (self.bases[layer] - self.tops[layer]) - 1
        return np.asarray(legvander(x, self.degrees[layer].max()), dtype=np.float64)

    def terms(self, layer: int, free: Indices) -> tuple[Indices, Indices]:
        """The parameter and the order of each of the layer's unknown coefficients."""
        counts = self.degrees[layer, free] + 1
        return np.repeat(free, counts), np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)


def lay_out(forward: Forward, data: Data, starts: Indices, tops: Floats | None = None) -> Layout:
    """The layout of layers that begin at these rows. The last one ends a step below the last depth."""
    depth = data.depth
    stops = np.append(starts[1:], depth.size)
    tops = depth[starts] if tops is None else tops
    end = round(float(2 * depth[-1] - depth[-2]), 9) if depth.size > 1 else depth[-1]
    zones = data.zones[starts]
    degrees, powers = chosen_bases(forward, len(starts))
    if forward.model.bases:
        degrees = np.minimum(degrees, (stops - starts - 1)[:, None]) * (forward.upper > forward.lower)[zones]
    return Layout(starts, stops, tops, np.append(tops[1:], end), zones, degrees, powers)


@dataclass(frozen=True, eq=False)
class Solution:
    """`parameters` has a completed row a layer. A layer that varies also has Legendre coefficients in `series`, a row
    an order; its row of `parameters` is that of order 0. `cost` is the whole misfit, and `history` its course."""

    layout: Layout
    parameters: Floats
    series: dict[int, Floats] = field(default_factory=dict)
    cost: float = np.inf
    history: Floats = field(default_factory=lambda: np.zeros(0))
    unconverged: int = 0

    def continuing(self, earlier: Solution) -> Solution:
        """This solution, whose history goes on from that of a worse one."""
        return replace(self, history=np.concatenate([earlier.history, self.history[self.history < earlier.cost]]))

    def within(self, layer: int, depth: Floats) -> Floats:
        """The parameters that a layer has, or would have, at these depths. Dependent ones may be stale."""
        if layer in self.series:
            return self.layout.polynomials(layer, depth) @ self.series[layer]
        return np.tile(self.parameters[layer], (depth.size, 1))

    def at_depths(self, forward: Forward, data: Data) -> Floats:
        """The completed parameters at every depth."""
        parameters = self.layout.spread(self.parameters)
        for layer in self.series:
            rows = self.layout.rows(layer)
            parameters[rows] = forward.complete(self.within(layer, data.depth[rows]), self.layout.zones[layer])
        return parameters
