"""A model made ready for computing: logs and their derivatives for rows of parameters.

The scan of the report has lost its response equations. The standard forms in docs/inversion.md take their place
(derived where the report's printed errors check them, else assumed).

Logs are fitted on a *stabilised* scale, on which every standard error is 1. It is linear where a log's error is its
floor and logarithmic where the error is relative, so the misfit is a plain sum of squares that no zero can upset. The
report divides by the reading instead.

Tables with a row a depth or a layer are stored column by column, since NumPy is slow along short rows.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.names import (
    LOGS,
    RADIOACTIVE,
    RESISTIVITY_EQUATIONS,
    SONIC_EQUATIONS,
    ZONE_PARAMETERS,
)
from algol_ports.inversion._model.response import Response
from tapes.common.arrays import Floats

Indices = NDArray[np.intp]
_Item = TypeVar("_Item", bound=np.generic)

POR, SX0, SW, VSH = range(4)
_GAS_BELOW = 0.25


def by_zone(table: NDArray[_Item], zones: Indices) -> NDArray[_Item]:
    """`table[zones]`, only to be read."""
    if len(table) == 1:
        return np.broadcast_to(table, (zones.size, *table.shape[1:]))
    return table.T.take(zones, axis=-1).T


def _tables(model: Model, zones: Sequence[Mapping[str, float]]) -> tuple[Floats, Floats]:
    """By zone and log up to AT, the end points of filtrate, hydrocarbon, shale and the minerals; and other constants.

    A constant that the model lacks belongs to a log that it does not compute, so any value serves.
    """
    stated, ones = set().union(*zones), np.ones(len(zones))

    def get(name: str) -> Floats:
        return np.array([own.get(name, 1.0) for own in zones], dtype=np.float64) if name in stated else ones

    components = ("MF", "CH", "SH", *model.minerals)
    rows = {log: np.array([get(own.prefix + part) for part in components]) for log, own in LOGS.items() if own.prefix}
    filtrate, hydrocarbon, salinity = get("DEMF"), get("DECH"), get("PMF")
    gas = hydrocarbon < _GAS_BELOW
    hydrogen = np.where(gas, 2.2 * hydrocarbon, hydrocarbon + 0.3)
    for log in RADIOACTIVE:
        rows[log] *= rows["DEN"]
    rows["SP"] = np.zeros(rows["DEN"].shape)
    rows["SP"][1:3] = get("SPCHC"), get("SPSH") - get("SPSD")
    rows["PE"] *= 1.0704
    rows["DEN"][1] = filtrate - 1.07 * ((1.11 - 0.15 * salinity) * filtrate - np.where(gas, 1.24, 1.15) * hydrocarbon)
    rows["PORN"][1] = get("PORNMF") - get("SCHB") * (1 - hydrogen / (filtrate * (1 - salinity)))
    rows["NEUT"] = rows["PORN"]
    rows["AT"][1] = 1.11 * ((hydrocarbon - 0.05) * get("ATO") + (0.95 - hydrocarbon) * get("ATG"))
    if model.sonic == "wyllie":
        matrix = rows["AT"][3]
        rows["AT"][:2] = matrix + get("CP") * (rows["AT"][:2] - matrix)
    shales = [np.array([own.get("RSHS", own.get("RSH", 1.0)) for own in zones]), get("RSH")]
    scalars = [get("SPSD"), 2 * get("SCHB"), 1 - hydrogen, get("RMF"), get("RW"), *shales, get("SWEXP")]
    scalars.append(get("PORCL") * (model.sp == "saraband"))
    return np.array([rows[log] for log in LOGS if log in rows]).transpose(2, 0, 1).copy(), np.array(scalars).T.copy()


class Forward:
    """The forward model. A row of parameters follows `names`, and a row of logs follows `logs`.

    `lower`, `upper` and `start` have a row a zone; a constant BM, BA or BN has equal bounds. `free` lists the columns
    that are unknown in each layer, and `shared` those with one unknown value a zone. `zones` is everywhere one zone
    number, or one for each row.

    >>> from algol_ports.inversion import preset
    >>> forward = Forward(preset("shaly-sand"))
    >>> forward.respond([[0.2, 0.8, 0.4, 0.3, 0.5, 2, 1, 2]]).round(2).tolist()
    [[-29.4, 47.42, 0.3, 2.25, 325.56, 11.49, 24.02]]
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        self.names = model.parameters
        self.logs = tuple(model.logs)
        self.constants = [model.constants_in(zone) for zone in range(len(model.zones) + 1)]
        self.balance = self.names.index(model.balance) if model.balance else -1
        self.volumes = np.array([POR, *range(VSH, VSH + len(model.volumes))])
        self.relative = np.array([log.relative for log in model.logs.values()], dtype=np.float64)
        self.floor = np.array([max(log.floor, 1e-9) for log in model.logs.values()], dtype=np.float64)
        self.end_points, self.kernel = self._compiled(self.constants)
        bounds = np.array([self._bounds(zone) for zone in range(len(self.constants))], dtype=np.float64)
        self.lower, self.upper = bounds[..., 0], bounds[..., 1]
        movable = [
            column
            for column in np.flatnonzero((self.upper > self.lower).any(axis=0))
            if self.names[column] not in model.dependent
        ]
        self.shared = np.array([j for j in movable if model.unknown.get(self.names[j]) == "zone"], dtype=np.intp)
        self.free = np.array([j for j in movable if j not in self.shared], dtype=np.intp)
        solid = 0.85 / len(model.volumes)
        zonal = [name for name in self.names if name in ZONE_PARAMETERS]
        start = [[0.15, 0.9, 0.7, *[solid] * len(model.volumes), *map(own.get, zonal)] for own in self.constants]
        self.start = np.clip(np.array(start, dtype=np.float64), self.lower, self.upper)

    def _compiled(self, constants: Sequence[Mapping[str, float]]) -> tuple[Floats, Response]:
        model = self.model
        end_points, scalars = _tables(model, constants)
        return end_points, Response(
            np.array([list(LOGS).index(log) for log in self.logs], dtype=np.intp),
            end_points,
            scalars,
            self.relative,
            self.floor,
            RESISTIVITY_EQUATIONS.index(model.resistivity),
            SONIC_EQUATIONS.index(model.sonic),
            self.balance,
            model.tie_sx0,
        )

    def with_constants(self, constants: list[dict[str, float]]) -> Forward:
        """The forward model with other constants in each zone. They are not checked, and the bounds stay."""
        other = copy(self)
        other.constants = constants
        other.end_points, other.kernel = self._compiled(constants)
        return other

    def _bounds(self, zone: int) -> list[tuple[float, float]]:
        bounds, constants = self.model.bounds_in(zone), self.constants[zone]
        constant = (name for name in self.names if name in ZONE_PARAMETERS and name not in self.model.unknown)
        bounds |= {name: (constants[name],) * 2 for name in constant}
        if self.model.tie_sx0:
            low, high = np.clip(np.array(bounds["SX0"]) ** (1 / constants["SWEXP"]), *bounds["SW"])
            bounds["SW"] = (low, high)
        return [bounds[name] for name in self.names]

    def zones_at(self, depth: ArrayLike) -> Indices:
        """The zone of each depth."""
        return np.searchsorted([zone.top - 1e-7 for zone in self.model.zones], np.asarray(depth), side="right")

    def balance_constraints(self, zone: int = 0) -> tuple[Floats, Floats]:
        """Rows A and limits b of `A @ parameters[free] <= b`, which keep the balancing volume within its bounds."""
        if self.balance < 0:
            return np.zeros((0, self.free.size)), np.zeros(0)
        volumes, free = self.volumes.tolist(), self.free.tolist()
        row = np.array([float(column in volumes) for column in free])
        rest = 1 - sum(self.lower[zone, j] for j in volumes if j != self.balance and j not in free)
        limits = [rest - self.lower[zone, self.balance], self.upper[zone, self.balance] - rest]
        return np.array([row, -row]), np.array(limits)

    def fixed_sums(self, columns: Indices, orders: Indices | int = 0) -> Floats:
        """For each zone, a stiff term for J'J of these unknowns, if it fixes the balancing volume and so their sum."""
        row = np.isin(columns, self.volumes) * (self.upper > self.lower)[:, columns]
        fixed = (self.balance >= 0) & (self.upper == self.lower)[:, self.balance]
        alike = np.equal.outer(orders + 0 * columns, orders + 0 * columns)
        return np.asarray(1e10 * fixed[:, None, None] * row[:, :, None] * row[:, None] * alike)

    def evaluate(
        self, parameters: ArrayLike, zones: ArrayLike, derive: bool, stabilised: bool
    ) -> tuple[Floats, Floats, Floats]:
        """The completed rows, their logs, and the Jacobians if `derive` asks for them."""
        rows = np.array(parameters, dtype=np.float64, order="F")
        if rows.ndim != 2 or rows.shape[1] != len(self.names):
            raise ValueError(f"parameters need the columns {self.names}, but have the shape {rows.shape}")
        numbers = np.empty(len(rows), dtype=np.intp)
        numbers[:] = zones
        # Seen as unsigned, a negative number is too large as well.
        if numbers.view(np.uintp).max(initial=0) >= len(self.constants):
            raise ValueError(f"zones are numbered 0 to {len(self.constants) - 1}")
        values = np.empty((len(rows), len(self.logs)), order="F")
        jacobians = np.empty((len(rows) * derive, len(self.logs), len(self.names)))
        self.kernel.evaluate(rows, numbers, values, jacobians if derive else None, stabilised)
        return rows, values, jacobians

    def complete(self, parameters: ArrayLike, zones: ArrayLike = 0) -> Floats:
        """The rows with their dependent parameters filled in."""
        return self.evaluate(parameters, zones, False, False)[0]

    def respond(self, parameters: ArrayLike, zones: ArrayLike = 0, *, stabilised: bool = False) -> Floats:
        """The logs of each row. What the rows hold for dependent parameters is ignored."""
        return self.evaluate(parameters, zones, False, stabilised)[1]

    def linearise(
        self, parameters: ArrayLike, zones: ArrayLike = 0, *, stabilised: bool = False
    ) -> tuple[Floats, Floats]:
        """The logs, and their derivatives by row, log and parameter. Those by a dependent parameter are zero."""
        return self.evaluate(parameters, zones, True, stabilised)[1:]

    def dependence(self, parameters: Floats, zones: ArrayLike = 0, columns: Indices | None = None) -> Floats:
        """For each completed row, the derivative of every parameter by those in `columns`, or by all."""
        columns = np.arange(len(self.names)) if columns is None else columns
        fixed = np.eye(len(self.names))
        if self.balance >= 0:
            fixed[self.balance, self.volumes] = -1
            fixed[self.balance, self.balance] = 0
        slopes = np.tile(fixed[:, columns], (len(parameters), 1, 1))
        if self.model.tie_sx0:
            exponents = np.array([constants["SWEXP"] for constants in self.constants])[np.asarray(zones)]
            slope = exponents * parameters[:, SX0] / np.maximum(parameters[:, SW], 1e-6)
            slopes[:, SX0] = slope[:, None] * (columns == SW)
        return slopes

    def standard_errors(self, readings: Floats) -> Floats:
        """The model's standard error of each reading, in the log's own unit."""
        return np.maximum(self.floor, self.relative * np.abs(readings))

    def stabilise(self, readings: ArrayLike) -> Floats:
        """Rows of readings on the stabilised scale. NaN stays NaN."""
        values = np.array(np.reshape(readings, (-1, len(self.logs))), dtype=np.float64, order="F")
        self.kernel.stabilise_rows(values)
        return values
