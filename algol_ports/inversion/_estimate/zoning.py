"""The zones of an estimated model in which the shale, and with it each end point, is the same."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise

import numpy as np

from algol_ports.blocking import fit_steps as partition
from algol_ports.inversion._estimate.end_points import clean_point, shale_point
from algol_ports.inversion._estimate.rocks import Rocks, median
from algol_ports.inversion._estimate.water import Water, find_water
from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion._model.names import RADIOACTIVE
from tapes import Well

_ZONE_METRES = 200.0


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


def finite(point: Mapping[str, float]) -> dict[str, float]:
    return {name: value for name, value in point.items() if np.isfinite(value)}


def zone_constants(
    well: Well, rocks: Rocks, constants: Mapping[str, float]
) -> tuple[dict[int, dict[str, float]], Water]:
    """For the first row of each zone, the constants that its logs show; and how RW was found.

    A zone with too little shale takes the nearest true shale, and one without clean rock takes the whole well's.
    """
    starts = _shale_starts(well, rocks)
    parts = [rocks.rows(slice(*ends)) for ends in pairwise([*starts, None])] if starts.size > 1 else [rocks]
    overall = finite(shale_point(rocks, rocks)) | finite(clean_point(rocks, constants))
    shales = [finite(shale_point(part, part if part.has_clean_rock else rocks)) for part in parts]
    shares = [part.shale_share(part.shaliest, 1.0) for part in parts]
    lenders = [number for number, share in enumerate(shares) if share > 0.7]
    points = []
    for number, part in enumerate(parts):
        point = overall | shales[number]
        if lenders and shares[number] <= (0.4 if part.has_clean_rock else 0.7):
            point = overall | shales[min((abs(other - number), other) for other in lenders)[1]]
            # Shale is the most radioactive rock of its zone.
            readings = finite({f"{log}SH": median(part.logs[log], part.shaliest) for log in RADIOACTIVE})
            point |= {name: max(point[name], reading) for name, reading in readings.items()}
        if part.has_clean_rock:
            # The neutron's scale is the tool's, so it and the grain density that it shows hold throughout.
            point |= finite(clean_point(part, constants) | {"PORNSD": np.nan, "DESD": np.nan})
        if "CP" not in point and "ATSH" in point and rocks.minerals == ("SD",):
            # The textbook's rule: sand is uncompacted where the shale beside it is slower than 100 us/ft.
            point["CP"] = float(np.clip(point["ATSH"] * 0.3048 / 100, 1.0, 1.8))
        points.append(point)
    middles = well.depth[(starts + np.append(starts[1:], well.depth.size)) // 2] * well.metres_per_unit
    water = find_water(parts, [{**constants, **point} for point in points], middles)
    zones = {
        int(start): point | finite(own)
        for start, point, own, above in zip(starts, points, water.constants, [None, *points], strict=False)
        if point != above
    }
    return zones, water
