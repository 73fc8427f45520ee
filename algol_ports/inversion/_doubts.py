"""Flags and warnings: where a result is not to be trusted, and why."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion._data import Data
from algol_ports.inversion._estimates import Estimates
from algol_ports.inversion._forward import POR, Forward
from algol_ports.inversion._hazards import WASHOUT_INCHES, coal, washouts
from algol_ports.inversion._layout import Layout
from algol_ports.inversion._model import natural_bounds
from algol_ports.inversion._noise import Noise
from tapes import Well
from tapes._well import Floats

Mask = NDArray[np.bool_]

POOR_FIT, WASHOUT, COAL, UNRESOLVED = 1, 2, 4, 8
FLAGS = {POOR_FIT: "poor fit", WASHOUT: "washout", COAL: "coal", UNRESOLVED: "ill resolved"}
FLAG_TITLE = "sum of " + ", ".join(f"{bit} {meaning}" for bit, meaning in FLAGS.items())


def _places(well: Well, mask: Mask) -> str:
    """How many depths are marked, and their three longest runs."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).reshape(-1, 2)
    longest = np.sort(edges[np.argsort(edges[:, 0] - edges[:, 1], kind="stable")[:3]], axis=0)
    runs = ", ".join(dict.fromkeys(f"{well.depth[a]:.1f} to {well.depth[b - 1]:.1f}" for a, b in longest))
    return f"{mask.sum():,} of {mask.size:,} depths ({runs} {well.depth_unit}{' and more' * (len(edges) > 3)})"


def _poor_fits(well: Well, forward: Forward, poor: Mask, bias: Floats) -> Iterator[str]:
    """`bias` has each depth's mean residual of its layer."""
    heavy = poor & (bias[:, [log in ("DEN", "PE") for log in forward.logs]] > 1.5).any(axis=1)
    if heavy.any():
        yield (
            f"the rock is heavier than the model allows at {_places(well, heavy)}; a mineral such as calcite, dolomite "
            "or pyrite may be missing from the model"
        )
    if (rest := poor & ~heavy).any():
        worst = np.abs(bias[rest]).sum(axis=0).argmax()
        yield (
            f"the model does not fit {_places(well, rest)}, where {forward.logs[worst]} departs most; a constant may "
            "be wrong, or a mineral missing"
        )


def _resolution(well: Well, forward: Forward, layout: Layout, by_depth: Estimates, logged: Mask) -> Iterator[str]:
    for marks, verdict in (
        (~by_depth.resolved & logged[:, None], "not resolved by these logs, and left blank,"),
        (by_depth.weak, "poorly resolved (see the standard errors)"),
    ):
        groups: dict[bytes, list[int]] = {}
        for column in np.flatnonzero(marks.any(axis=0)).tolist():
            groups.setdefault(marks[:, column].tobytes(), []).append(column)
        for columns in groups.values():
            names, mask = ", ".join(forward.names[column] for column in columns), marks[:, columns[0]]
            layers = np.flatnonzero(np.logical_or.reduceat(mask, layout.starts)) + 1
            numbered = f"in layer{'s' * (layers.size > 1)} {', '.join(map(str, layers))}" if len(layout) <= 12 else ""
            yield f"{names}: {verdict} {numbered or 'at ' + _places(well, mask)}"


def doubts(
    well: Well, forward: Forward, data: Data, layout: Layout, noise: Noise, by_depth: Estimates
) -> tuple[Floats, list[str]]:
    """The flag at each depth, and the warnings that explain the flags."""
    logged, lengths = data.logged, layout.stops - layout.starts
    coaly = coal(well) & logged
    washed = washouts(well) & logged & ~coaly
    porosity = by_depth.values[:, POR]
    fixed = forward.lower[data.zones, POR] == forward.upper[data.zones, POR]
    brimful = (porosity >= natural_bounds("POR")[1]) & (porosity == forward.upper[data.zones, POR]) & ~fixed
    poor = (np.repeat(~noise.fits, lengths) | brimful) & logged
    open_ = (~by_depth.resolved | by_depth.weak).any(axis=1) & logged
    warnings = []
    if coaly.any():
        warnings.append(f"coal is likely at {_places(well, coaly)}; unless the model has it, porosity there is false")
    if washed.any():
        warnings.append(
            f"the hole is washed out by over {WASHOUT_INCHES:g} in at {_places(well, washed)}; porosity there may be "
            "too high"
        )
    warnings += _poor_fits(well, forward, poor & ~coaly & ~washed, layout.spread(noise.bias))
    warnings += _resolution(well, forward, layout, by_depth, logged)
    flags = POOR_FIT * poor + WASHOUT * washed + COAL * coaly + UNRESOLVED * open_
    return np.where(logged, flags, np.nan), warnings
