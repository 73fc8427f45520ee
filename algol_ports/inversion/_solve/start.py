"""The model's start model, laid on the layers of a well."""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._model.data import Data
from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.settings import THICKNESS
from algol_ports.inversion._solve.boundaries import given_layers, settle
from algol_ports.inversion._solve.fit import fit
from algol_ports.inversion._solve.layout import Layout, Solution, lay_out
from tapes import InputError
from tapes.common.arrays import Floats


def has_thicknesses(model: Model) -> bool:
    return len(model.start) > 1 and THICKNESS in model.start[0]


def start_layers(model: Model) -> int | None:
    """The number of layers that the start model asks for. A single table serves any number."""
    return len(model.start) if len(model.start) > 1 else None


def start_rows(forward: Forward, layout: Layout) -> Floats:
    """A row of parameters for each layer, within their bounds. What the start model leaves out starts as usual."""
    rows, start = forward.start[layout.zones], forward.model.start
    if len(start) > 1 and len(start) != len(layout):
        raise InputError(
            f"the start model has {len(start)} layers, but {len(layout)} are inverted; give a table for each, or one "
            "for all"
        )
    for layer, values in enumerate(start):
        for name in values.keys() - {THICKNESS}:
            rows[layer if len(start) > 1 else slice(None), forward.names.index(name)] = values[name]
    for zone in np.unique(layout.zones) if start and forward.shared.size else ():
        own = np.flatnonzero(layout.zones == zone)
        rows[np.ix_(own, forward.shared)] = rows[own[0], forward.shared]
    return np.clip(rows, forward.lower[layout.zones], forward.upper[layout.zones])


def start_layout(forward: Forward, data: Data, found: Layout) -> Layout:
    """Where unknown boundaries start: at the start model's thicknesses, if it has them."""
    if not has_thicknesses(forward.model):
        return found
    tops = data.depth[0] + np.cumsum([0, *(layer[THICKNESS] for layer in forward.model.start[:-1])])
    starts = given_layers(data, tops)[0]
    if starts.size != tops.size:
        raise InputError(
            f"the start model's thicknesses put the last top at {tops[-1]:g} and leave {starts.size} layers, not "
            f"{tops.size}, in {data.depth[0]:g} to {data.depth[-1]:g}; give them in the well's own unit"
        )
    return lay_out(forward, data, starts)


def descend_from_start(forward: Forward, data: Data, layout: Layout, boundaries_unknown: bool) -> Solution:
    """Marquardt's method from the start model."""
    solution = fit(forward, data, Solution(layout, start_rows(forward, layout)))
    pinned = np.flatnonzero(np.diff(data.zones)) + 1
    return settle(forward, data, solution, pinned=pinned.tolist()) if boundaries_unknown else solution
