"""The list of unknowns, with their errors and correlations."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._model.forward import Forward, Indices, by_zone
from algol_ports.inversion._result.covariance import Part, legendre_to_power
from algol_ports.inversion._solve.layout import Solution
from tapes import InputError
from tapes.common.arrays import Floats
from tapes.common.results import Columns, Tabular

_LARGEST_MATRIX = 5000


class _Scaled(NamedTuple):
    """Scaled to unit variances: each unknown's row of its layer's block, and its rows of F and of F Q."""

    places: Indices
    blocks: Floats
    factors: Floats
    weighted: Floats


class _Listed(NamedTuple):
    """A part of the covariance. By layer and term, which unknowns are `kept` in the list, and their errors.

    It is `whole` if all are kept.
    """

    part: Part
    own: NDArray[np.bool_]
    kept: NDArray[np.bool_]
    errors: Floats
    whole: bool

    def pick(self, table: NDArray[Any]) -> NDArray[Any]:
        """The entries of the kept unknowns, from a table by layer, by term, or by both."""
        if not self.whole:
            return np.broadcast_to(table, self.kept.shape)[self.kept]
        layers, terms = self.kept.shape
        if table.ndim == 1:
            return np.tile(table, layers)
        return table.ravel() if table.shape[1] == terms else table.repeat(terms)

    def scaled(self, width: int) -> _Scaled:
        part, own, kept, errors, _ = self
        rows, terms = np.nonzero(kept)
        places = (np.cumsum(kept & own, axis=1) - 1) * own
        blocks, scaled = np.zeros((rows.size, width)), (part.own / (errors[:, None] * errors[..., None]))[rows, terms]
        for term in np.flatnonzero(own):
            blocks[np.arange(rows.size), np.maximum(places[rows, term], 0)] += scaled[:, term] * kept[rows, term]
        factors = part.factors / errors[..., None]
        return _Scaled(places[kept], blocks, factors[kept], (factors @ part.middle)[kept])


@dataclass(frozen=True, eq=False)
class _Correlations:
    """What the correlations are worked out from, when they are first asked for."""

    listed: list[_Listed]
    sequence: Indices | slice

    def joined(self, columns: Sequence[NDArray[Any]]) -> NDArray[Any]:
        """One column of the list, from those of the parts."""
        return (np.concatenate(columns) if len(columns) > 1 else columns[0])[self.sequence]

    @cached_property
    def scaled(self) -> _Scaled:
        width = max(own.part.columns.size for own in self.listed)
        return _Scaled(*map(self.joined, zip(*(own.scaled(width) for own in self.listed), strict=True)))


@dataclass(frozen=True, eq=False)
class Unknowns(Tabular):
    """One entry for each unknown, layer by layer, and then those that a zone shares.

    `layer` counts from 1, and is 0 for an unknown of the whole `zone`. `order` is the term of the series named in
    `basis`. An unknown that is not `resolved` keeps here the value at which the search left it, which means nothing.
    `error` is purely statistical, as in the report. `to_pandas` gives the table "unknowns".

    Examples
    --------
    >>> from algol_ports.inversion import invert, synthesize
    >>> unknowns = invert(synthesize("shaly-sand").well, "shaly-sand").unknowns
    >>> len(unknowns), unknowns.parameter[:4].tolist(), unknowns.correlation(unknowns.layer == 1).shape
    (16, ['POR', 'SX0', 'SW', 'VSH'], (4, 4))
    """

    parameter: NDArray[np.str_]
    layer: Indices
    zone: Indices
    basis: NDArray[np.str_]
    order: Indices
    value: Floats
    error: Floats
    resolved: NDArray[np.bool_]
    _correlations: _Correlations = field(repr=False)

    def __len__(self) -> int:
        return len(self.value)

    def _facts(self) -> Mapping[str, object]:
        return {"count": len(self), "not resolved": int(np.count_nonzero(~self.resolved))}

    def _tables(self) -> Mapping[str, Columns]:
        return {"unknowns": unknown_table(self)}

    def correlation(self, chosen: Indices | NDArray[np.bool_] | None = None) -> Floats:
        """The correlation matrix of all unknowns, or of those chosen by index or mask."""
        rows = np.arange(len(self))[slice(None) if chosen is None else chosen]
        if rows.size > _LARGEST_MATRIX:
            raise InputError(f"{rows.size:,} unknowns are too many for one matrix; choose some, such as `layer == 1`")
        parts, layer, zone = self._correlations.scaled, self.layer[rows], self.zone[rows]
        own = parts.blocks[rows][:, parts.places[rows]] * (layer[:, None] == layer)
        matrix: Floats = own + parts.weighted[rows] @ parts.factors[rows].T * (zone[:, None] == zone)
        return np.clip(matrix, -1.0, 1.0)

    @property
    def mean_correlation(self) -> float:
        """S, the root mean square of the correlations between different unknowns."""
        parts, count = self._correlations.scaled, len(self)
        total = float(np.vdot(parts.blocks, parts.blocks))
        if parts.factors.size:
            first = np.arange(count) - parts.places
            for place, column in enumerate(parts.blocks.T):
                partners = parts.factors[np.minimum(first + place, count - 1)]
                total += 2 * np.einsum("u,uf,uf->", column, parts.weighted, partners)
            for zone in np.unique(self.zone):
                product = parts.factors[self.zone == zone].T @ parts.weighted[self.zone == zone]
                total += np.vdot(product, product.T)
        return float(np.sqrt(max(total - count, 0.0) / (count * (count - 1)))) if count > 1 else 0.0


def unknown_table(unknowns: Unknowns) -> dict[str, Sequence[object] | Floats]:
    return {
        "PARAMETER": unknowns.parameter.tolist(),
        "LAYER": [layer or None for layer in unknowns.layer.tolist()],
        "ZONE": (unknowns.zone + 1).tolist(),
        "BASIS": unknowns.basis.tolist(),
        "ORDER": unknowns.order.tolist(),
        "VALUE": np.where(unknowns.resolved, unknowns.value, np.nan),
        "SD": np.where(unknowns.resolved, unknowns.error, np.nan),
    }


def _as_asked(part: Part, solution: Solution) -> tuple[Part, Floats]:
    """The part and the values of its unknowns, with a series in powers where the model asks for them."""
    layer, layout = int(part.layers[0]), solution.layout
    if layer not in solution.series:
        return part, solution.parameters[:, part.columns].T.take(part.layers, axis=1).T
    matrix = np.eye(part.columns.size)
    for column in np.flatnonzero(layout.powers[layer]):
        own = np.flatnonzero(part.columns == column)
        matrix[np.ix_(own, own)] = legendre_to_power(own.size - 1)
    return part.transformed(matrix), (matrix @ solution.series[layer][part.orders, part.columns])[None]


def list_unknowns(forward: Forward, solution: Solution, parts: list[Part], resolved: NDArray[np.bool_]) -> Unknowns:
    """`resolved` has a row a layer and a column a parameter."""
    layout, shared = solution.layout, forward.shared.size
    first_of_zone = np.diff(layout.zones, prepend=-1) > 0
    listed, tables = [], []
    for part, values in (_as_asked(part, solution) for part in parts):
        errors = np.sqrt(np.maximum(np.einsum("luu->lu", part.matrices), 1e-300))
        own = np.arange(part.columns.size) < part.columns.size - shared
        kept = by_zone((forward.upper > forward.lower)[:, part.columns], part.zones)
        kept = kept & (own | first_of_zone[part.layers, None]) if shared else kept
        listed.append(entry := _Listed(part, own, kept, errors, bool(kept.all())))
        layer = part.layers[0]
        kinds = (layout.degrees[layer] > 0) * (2 - layout.powers[layer])
        columns = (
            np.array(forward.names)[part.columns],
            (part.layers[:, None] + 1) * (own if shared else 1),
            part.zones[:, None],
            np.array(["step", "power", "legendre"] if kinds.any() else ["step"])[kinds[part.columns]],
            part.orders,
            values,
            errors,
            resolved[:, part.columns].T.take(part.layers, axis=1).T,
        )
        tables.append([entry.pick(column) for column in columns])
    sequence: Indices | slice = slice(None)
    if len(parts) > 1 or shared:
        layers, zones = (np.concatenate([table[column] for table in tables]) for column in (1, 2))
        sequence = np.argsort(np.where(layers > 0, layers, len(layout) + 1 + zones), kind="stable")
    correlations = _Correlations(listed, sequence)
    name, layers, zones, basis, order, value, error, known = map(correlations.joined, zip(*tables, strict=True))
    return Unknowns(name, layers, zones, basis, order, value, error, known, correlations)
