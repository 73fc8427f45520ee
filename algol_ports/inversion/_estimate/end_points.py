"""The end points of clean rock and of shale, read off the logs. Every rule here is this project's own (assumed)."""

from __future__ import annotations

from collections.abc import Collection, Mapping

import numpy as np

from algol_ports.inversion._estimate.rocks import ENOUGH, Mask, Rocks, median

# What stands for shale where the interval has none to read.
_USUAL_SHALE = {"PORN": 0.33, "DEN": 2.55, "AT": 300.0, "PE": 3.4}
# Below the first share of the way to true shale the shaliest rock says nothing of shale; above the second, all.
_NO_SHALE, _SOME_SHALE = 0.25, 0.6
_HEAVIEST_SAND = 2.69


def rounded(constants: Mapping[str, float], names: Collection[str]) -> dict[str, float]:
    """Those of the named constants that could be read, to four digits."""
    return {name: float(f"{value:.4g}") for name, value in constants.items() if name in names and np.isfinite(value)}


def clean_point(rocks: Rocks, constants: Mapping[str, float]) -> dict[str, float]:
    """Constants of the clean rock. What cannot be read is NaN."""
    porosity, minerals, found = rocks.porosity, rocks.minerals, {}
    # In a well of nothing but shale and silt, the cleanest rock is still part shale.
    shaly = min(max(rocks.shale_share(rocks.cleanest, 0.0) - 0.25, 0.0), 0.6) if minerals == ("SD",) else 0.0
    where = rocks.cleanest if shaly else rocks.clean
    pores = np.clip(np.nan_to_num(median(porosity, where)), 0, 0.4)
    for log in filter(rocks.has, ("GR", "K", "U", "TH", "SP")):
        clean, shale = (median(rocks.logs[log], own) for own in (where, rocks.shaliest))
        reading = clean - shaly / (1 - shaly) * (shale - clean)
        if log == "SP":
            found["SPSD"] = reading
        else:
            grains = max(reading, 0.2 * clean) * (1 + pores / ((1 - pores) * 2.65))
            found |= {log + mineral: grains for mineral in minerals}
    liquid = rocks.liquid_clean & (porosity > 0.08) & np.isfinite(rocks.logs["DEN"])
    if (sand := liquid & rocks.made_of("SD")).sum() >= ENOUGH:
        # The neutron may be on a limestone or a sandstone scale. What neither explains is heavy cement.
        # Oil lowers the separation, so the more conductive half of the sand decides.
        waters = rocks.logs["RD"] * porosity**2
        separation = median(rocks.separation, sand & ~(waters > median(waters, sand)))
        found["PORNSD"] = float(np.clip(separation, -0.06, 0))
        if separation > 0.01 and not rocks.has("NEUT"):
            found["DESD"] = min(constants["DESD"] + 1.2 * separation, _HEAVIEST_SAND)
    if (own := liquid & rocks.made_of(minerals[0])).sum() >= ENOUGH:
        # Loose sand is slow, and a carbonate with vugs is fast.
        matrix = constants["AT" + minerals[0]]
        delay = (rocks.logs["AT"] - matrix) / (constants["ATMF"] - matrix)
        found["CP"] = float(np.clip(median(delay / np.maximum(porosity, 0.01), own), 0.7, 1.8))
    return found


def shale_constants(point: Mapping[str, float]) -> dict[str, float]:
    """The constants of a shale that has these readings."""
    density = float(np.clip(point["DEN"], 1.5, 2.75))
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


def readings_at(rocks: Rocks, where: Mask) -> dict[str, float]:
    return {log: median(values, where) if rocks.has(log) else np.nan for log, values in rocks.logs.items()}


def shale_point(part: Rocks, whole: Rocks) -> dict[str, float]:
    """Constants of the shale in a part of the well. What cannot be read is NaN.

    The shaliest rock is only as shaly as its neutron and density say. The line to it from the well's clean rock is
    drawn on to true shale, and the shorter that line is, the more an ordinary shale takes its place.
    """
    share = max(part.shale_share(part.shaliest, 1.0), 0.1)
    trust = float(np.interp(share, [_NO_SHALE, _SOME_SHALE], [0, 1]))
    point, clean = readings_at(part, part.shaliest), readings_at(whole, whole.clean & ~whole.gas)
    for log, shale in point.items():
        if np.isnan(shale) and part.has(log):
            shale = median(part.logs[log], part.shaliness >= median(part.shaliness, ~part.gas))
        if log in ("RS", "RD"):
            # The shale in the rock carries most of its current.
            point[log] = shale * share**1.5
            continue
        point[log] = shale + (1 / share - 1) * float(np.nan_to_num(shale - clean[log]))
        if log in _USUAL_SHALE:
            point[log] = trust * point[log] + (1 - trust) * _USUAL_SHALE[log]
    return shale_constants(point)


def shale_finding(rocks: Rocks) -> str:
    """What was concluded of the shale, in words."""
    if not np.isfinite(rocks.shaliness).any():
        return "No log shows shale, so the rock is taken as free of it."
    share = rocks.shale_share(rocks.shaliest, np.nan)
    if np.isnan(share):
        return "No neutron and density can confirm the shale, so the shaliest rock is taken as pure shale."
    if share < _NO_SHALE:
        return (
            f"There is no true shale: by neutron and density even the shaliest rock holds only {share:.0%}. The gamma "
            "ray is scaled to that, and an ordinary shale is assumed."
        )
    if share < 0.9:
        return f"By neutron and density the shaliest rock is {share:.0%} shale. The gamma ray is scaled to that."
    return "Neutron and density confirm that the shaliest rock is true shale."
