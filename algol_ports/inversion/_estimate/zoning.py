"""The zones of an estimated model: where the shale changes, and where the hydrocarbon is light."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import pairwise

import numpy as np

from algol_ports.blocking import fit_steps as partition
from algol_ports.inversion._estimate.end_points import clean_point, shale_point, water_resistivities
from algol_ports.inversion._estimate.rocks import Mask, Rocks, median
from algol_ports.inversion._model.data import observe
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion._model.model import Model, Zone
from algol_ports.inversion._model.names import RADIOACTIVE
from algol_ports.inversion._solve.fit import fit_steps
from tapes import Well
from tapes.common.arrays import Floats, runs

_ZONE_METRES, _GAS_METRES = 200.0, 15.0
# A sliver of a zone would force every layer to be thin.
_THINNEST = 6
_HYDROCARBON_DENSITIES = (0.1, 0.2, 0.4, 0.6)


def _shale_starts(well: Well, rocks: Rocks) -> Indices:
    """Shale changes with depth and age. A long interval is split where its shale changes most."""
    scales = {"DEN": 0.05, "PORN": 0.03, "AT": 20.0, "GR": 0.15 * abs(median(rocks.logs["GR"], rocks.shaliest)) or 1.0}
    table = np.column_stack([rocks.logs[log] / scale for log, scale in scales.items()])
    logged = well.depth[np.isfinite(table).any(axis=1)]
    count = round(np.ptp(logged) * well.metres_per_unit / _ZONE_METRES) if logged.size else 0
    table[rocks.clean] = np.nan
    usable = int(np.isfinite(table).any(axis=1).sum())
    if count < 2 or usable < 30 * count:
        return np.zeros(1, dtype=np.intp)
    table = table[:, np.isfinite(table).any(axis=0)]
    return partition(table, sigma=1.0, layers=count, min_thickness=usable // (3 * count)).tops


def _known(point: Mapping[str, float]) -> dict[str, float]:
    return {name: value for name, value in point.items() if np.isfinite(value)}


def zone_constants(well: Well, rocks: Rocks, constants: Mapping[str, float]) -> dict[int, dict[str, float]]:
    """For the first row of each zone, the constants that its logs show.

    A zone with too little shale takes the nearest true shale, and one without clean rock takes the whole well's.
    """
    starts = _shale_starts(well, rocks)
    parts = [rocks.rows(slice(*ends)) for ends in pairwise([*starts, None])] if starts.size > 1 else [rocks]
    overall = _known(shale_point(rocks, rocks)) | _known(clean_point(rocks, constants))
    shales = [_known(shale_point(part, part if part.has_clean_rock else rocks)) for part in parts]
    shares = [part.shale_share(part.shaliest, 1.0) for part in parts]
    lenders = [number for number, share in enumerate(shares) if share > 0.7]
    points = []
    for number, part in enumerate(parts):
        point = overall | shales[number]
        if lenders and shares[number] <= (0.4 if part.has_clean_rock else 0.7):
            point = overall | shales[min((abs(other - number), other) for other in lenders)[1]]
            # Shale is the most radioactive rock of its zone.
            readings = _known({f"{log}SH": median(part.logs[log], part.shaliest) for log in RADIOACTIVE})
            point |= {name: max(point[name], reading) for name, reading in readings.items()}
        if part.has_clean_rock:
            # The neutron's scale is the tool's, and so the same throughout.
            point |= _known(clean_point(part, constants) | {"PORNSD": np.nan})
        if "CP" not in point and "ATSH" in point and rocks.minerals == ("SD",):
            # The textbook's rule: sand is uncompacted where the shale beside it is slower than 100 us/ft.
            point["CP"] = float(np.clip(point["ATSH"] * 0.3048 / 100, 1.0, 1.8))
        points.append(point)
    middles = well.depth[(starts + np.append(starts[1:], well.depth.size)) // 2] * well.metres_per_unit
    waters = water_resistivities(parts, [{**constants, **point} for point in points], middles)
    return {
        int(start): point | _known(water)
        for start, point, water, above in zip(starts, points, waters, [None, *points], strict=False)
        if point != above
    }


def gas_bearing(well: Well, rocks: Rocks) -> Mask:
    """Runs of depths with a metre or more of gas effect, bridged over the beds that interrupt them."""
    metres, rows = well.depth * well.metres_per_unit, np.flatnonzero(rocks.gas)
    bearing = np.zeros(metres.size, dtype=bool)
    for run in np.split(rows, np.flatnonzero(np.diff(metres[rows]) > _GAS_METRES) + 1):
        if run.size >= max(3, 1 / max(well.step * well.metres_per_unit, 1e-6)):
            bearing[np.searchsorted(metres, metres[run[0]] - 1) : np.searchsorted(metres, metres[run[-1]] + 1)] = True
    return bearing


def _pointwise_costs(well: Well, model: Model, rows: Indices) -> Floats:
    forward = Forward(model)
    data = observe(well, forward)
    zones = data.zones[rows]
    counts, means, _ = data.statistics(rows, rows + 1)
    return fit_steps(forward, counts, means, zones, forward.start[zones]).costs


def with_gas_zones(well: Well, rocks: Rocks, model: Model) -> Model:
    """The model with a zone wherever neutron and density cross over, and a lighter hydrocarbon fits them better."""
    bearing = gas_bearing(well, rocks)
    rows, size = np.flatnonzero(bearing & rocks.gas), well.depth.size
    if not rows.size:
        return model
    densities = (model.constants["DECH"], *_HYDROCARBON_DENSITIES)
    costs = np.array([_pointwise_costs(well, model.with_values(DECH=density), rows) for density in densities])
    best = np.full(size, densities[0])
    for start, stop in zip(*runs(bearing), strict=True):
        best[start:stop] = densities[costs[:, (rows >= start) & (rows < stop)].sum(axis=1).argmin()]
    shale_zones = Forward(model).zones_at(well.depth)
    edges = np.flatnonzero(np.diff(best, prepend=-1).astype(bool) | np.diff(shale_zones, prepend=-1).astype(bool))
    edges = edges[(np.diff(edges, prepend=-size - _THINNEST) >= _THINNEST) & (edges <= max(size - _THINNEST, 0))]
    zones = []
    for start, stop in pairwise([*edges, size]):
        middle = (start + stop) // 2
        own = dict(model.zones[shale_zones[middle] - 1].constants) if shale_zones[middle] else {}
        zones.append(
            Zone(
                float(well.depth[start]), own | ({"DECH": float(best[middle])} if best[middle] != densities[0] else {})
            )
        )
    # The model's own constants stay those of oil, so a first zone that differs is listed too.
    return replace(model, zones=tuple(zones if zones[0].constants else zones[1:]))
