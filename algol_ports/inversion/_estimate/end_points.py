"""End points and water resistivities, read off the logs. Every rule here is this project's own (assumed)."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from algol_ports.inversion._estimate.rocks import ENOUGH, Rocks, median
from tapes.common.arrays import Floats


def clean_point(rocks: Rocks, constants: Mapping[str, float]) -> dict[str, float]:
    """Constants of the clean rock. What cannot be read is NaN."""
    porosity, minerals, found = rocks.porosity, rocks.minerals, {}
    # In a well of nothing but shale and silt, the cleanest rock is still part shale.
    shaly = min(max(rocks.shale_share(rocks.cleanest, 0.0) - 0.25, 0.0), 0.6) if minerals == ("SD",) else 0.0
    pores = np.clip(np.nan_to_num(median(porosity, rocks.cleanest)), 0, 0.4)
    for log in ("GR", "K", "U", "TH", "SP"):
        clean, shale = (median(rocks.logs[log], where) for where in (rocks.cleanest, rocks.shaliest))
        reading = clean - shaly / (1 - shaly) * (shale - clean)
        if log == "SP":
            found["SPSD"] = reading
        else:
            grains = max(reading, 0.2 * clean) * (1 + pores / ((1 - pores) * 2.65))
            found |= {log + mineral: grains for mineral in minerals}
    liquid = rocks.liquid_clean & (porosity > 0.08)
    if liquid.sum() >= ENOUGH and minerals == ("SD",) and rocks.has("DEN"):
        # The neutron may be on a limestone or a sandstone scale, and loose sand is slow.
        found["PORNSD"] = float(np.clip(median(rocks.separation / (1 - np.minimum(porosity, 0.5)), liquid), -0.06, 0))
        delay = (rocks.logs["AT"] - constants["ATSD"]) / (constants["ATMF"] - constants["ATSD"])
        found["CP"] = float(np.clip(median(delay / np.maximum(porosity, 0.01), liquid), 0.8, 1.8))
    return found


def _apparent_waters(rocks: Rocks, point: Mapping[str, float]) -> tuple[Floats, Floats, Floats]:
    """The RW at which clean rock would hold only water; the same for shaly rock, by Indonesia's equation; and RS/RD."""
    deep, grain = rocks.logs["RD"], point["DE" + rocks.minerals[0]]
    porosity = np.where(np.isfinite(rocks.logs["DEN"]), (grain - rocks.logs["DEN"]) / (grain - 1), rocks.porosity)
    usable = ~rocks.gas & (porosity > (0.08 if rocks.minerals == ("SD",) else 0.03)) & (porosity < 0.45)
    clean = np.where(usable & rocks.liquid_clean, deep * np.maximum(porosity, 0.01) ** point["BM"], np.nan)
    low, high = (point.get(f"GR{name}", np.nan) for name in (rocks.minerals[0], "SH"))
    shale = np.clip((rocks.logs["GR"] - low) / max(high - low, 1e-6), 0, 1)
    effective = porosity - shale * (grain - point["DESH"]) / (grain - 1)
    share = 1 - shale ** (1 - shale / 2) * np.sqrt(deep / point["RSH"])
    shaly = deep * np.maximum(effective, 0.01) ** point["BM"] / np.maximum(share, 0.1) ** 2
    shaly = np.where(usable & (shale < 0.7) & (effective > 0.05) & (share > 0.25), shaly, np.nan)
    return clean / point["BA"], shaly / point["BA"], rocks.logs["RS"] / deep


def water_resistivities(
    parts: Sequence[Rocks], points: Sequence[Mapping[str, float]], metres: Floats
) -> list[dict[str, float]]:
    """RW and RMF for parts of a well that have these constants and these middle depths.

    They come from the least resistive quarter of the clean porous rock, which is taken to hold only water. If shaly
    rock gives less than a third of that RW, the clean rock is taken for pay, and the shaly rock decides. Between the
    parts they follow Arps's rule for a temperature of 10 °C plus 30 °C a kilometre.
    """
    warmth = 21.5 + 10 + 0.03 * np.maximum(metres, 0)
    readings = [_apparent_waters(part, point) for part, point in zip(parts, points, strict=True)]
    clean, shaly, ratio = (np.concatenate(own) for own in zip(*readings, strict=True))
    factors = np.repeat(warmth, [part.shaliness.size for part in parts])
    found = {"RW": np.inf}
    for apparent in (clean * factors, shaly * factors):
        if np.isfinite(apparent).sum() >= ENOUGH:
            wet = apparent <= np.nanquantile(apparent, 0.25)
            if median(apparent, wet) < found["RW"] / 3:
                found = {"RW": median(apparent, wet), "RMF": median(apparent * ratio, wet)}
    return [{name: value / own for name, value in found.items()} for own in warmth.tolist()]


def shale_point(part: Rocks, whole: Rocks) -> dict[str, float]:
    """Constants of the shale in a part of the well. What cannot be read is NaN.

    Where the shaliest rock is only silty, the line to it from the well's clean rock is drawn on to true shale.
    """
    stretch = 1 / max(part.shale_share(part.shaliest, 1.0), 0.5 if part.minerals[0] == "SD" else 0.25) - 1
    point = {}
    for log, values in part.logs.items():
        shale = median(values, part.shaliest)
        shale = median(values, part.shaliness >= median(part.shaliness, ~part.gas)) if np.isnan(shale) else shale
        beyond = stretch * np.nan_to_num(shale - median(whole.logs[log], whole.clean & ~whole.gas))
        point[log] = shale if log in ("RS", "RD") else shale + beyond
    density = float(np.clip(point["DEN"], 1.5, 2.85))
    return {
        "SPSH": point["SP"],
        **{f"{log}SH": max(point[log], 0.0) for log in ("GR", "K", "U", "TH")},
        "PORNSH": float(np.clip(point["PORN"], 0.1, 0.7)),
        "DESH": density,
        "UPESH": float(np.clip(point["PE"], 2, 5)) * ((2.45 if np.isnan(density) else density) + 0.1883) / 1.0704,
        "ATSH": float(np.clip(point["AT"], 190, 650)),
        "RSH": point["RD"],
        "RSHS": point["RS"],
    }
