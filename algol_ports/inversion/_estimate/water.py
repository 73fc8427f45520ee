"""The resistivities of formation water and mud filtrate, read off the logs. The rules are this project's own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._estimate.rocks import ENOUGH, Rocks, median
from tapes.common.arrays import Floats

# The standard error of ln RW where two kinds of rock agree on it, and where one alone gives it.
CONFIRMED, UNCONFIRMED = 0.4, 0.9
_TIGHT = 0.06


@dataclass(frozen=True)
class Water:
    """RW and RMF for each part of the well, the standard error of their logarithms, and where they come from."""

    constants: list[dict[str, float]]
    error: float
    finding: str


def _apparent_waters(rocks: Rocks, point: Mapping[str, float]) -> tuple[Floats, Floats, Floats, Floats]:
    """The RW at which rock would hold only water: in clean porous rock, in shaly rock, and in tight rock; and RS/RD."""
    deep, grain, porosity = rocks.logs["RD"], point["DE" + rocks.minerals[0]], rocks.porosity
    usable = ~rocks.gas & (porosity > np.where(rocks.made_of("SD"), 0.08, _TIGHT)) & (porosity < 0.45)
    clean = np.where(usable & rocks.liquid_clean, deep * np.maximum(porosity, 0.01) ** point["BM"], np.nan)

    low, high = (point.get(f"GR{name}", np.nan) for name in (rocks.minerals[0], "SH"))
    shale = np.clip((rocks.logs["GR"] - low) / max(high - low, 1e-6), 0, 1)
    lighter = np.where(np.isfinite(rocks.logs["DEN"]), (grain - point["DESH"]) / (grain - 1), point["PORNSH"])
    effective = porosity - shale * lighter
    share = 1 - shale ** (1 - shale / 2) * np.sqrt(deep / point["RSH"])
    shaly = deep * np.maximum(effective, 0.01) ** point["BM"] / np.maximum(share, 0.1) ** 2
    shaly = np.where(usable & (shale > 0.1) & (shale < 0.7) & (effective > 0.05) & (share > 0.25), shaly, np.nan)

    # Capillarity keeps oil out of tight rock. Its porosity is barely measured, so it is not taken too low.
    most = np.fmax(porosity, rocks.logs["PORN"])
    tight = rocks.thick((most < _TIGHT) & ~(rocks.shale_shares > 0.4), 1.5)
    tight = np.where(tight, deep * np.maximum(most, _TIGHT / 2) ** point["BM"], np.nan)
    return clean / point["BA"], shaly / point["BA"], tight / point["BA"], rocks.logs["RS"] / deep


def find_water(parts: Sequence[Rocks], points: Sequence[Mapping[str, float]], metres: Floats) -> Water:
    """RW and RMF for parts of a well that have these constants and these middle depths.

    They come from the least resistive quarter of the clean porous rock, which is taken to hold only water. If shaly or
    tight rock gives a far lower RW, the clean rock is taken for pay, and that rock decides. Between the parts they
    follow Arps's rule for a temperature of 10 °C plus 30 °C a kilometre.
    """
    warmth = 21.5 + 10 + 0.03 * np.maximum(metres, 0)
    readings = [_apparent_waters(part, point) for part, point in zip(parts, points, strict=True)]
    clean, shaly, tight, ratio = (np.concatenate(own) for own in zip(*readings, strict=True))
    factors = np.repeat(warmth, [part.shaliness.size for part in parts])
    waters = {}
    for rock, apparent, share in (("clean porous", clean, 0.25), ("shaly", shaly, 0.25), ("tight", tight, 1.0)):
        if np.isfinite(apparent).sum() >= ENOUGH:
            warm = apparent * factors
            wet = warm <= np.nanquantile(warm, share)
            waters[rock] = {"RW": median(warm, wet), "RMF": median(warm * ratio, wet)}
    if not waters:
        return Water([{} for _ in parts], 1.5, "No porous rock shows the water's resistivity, so RW is assumed.")
    first = chosen = next(iter(waters))
    for rock, water in waters.items():
        if water["RW"] < waters[chosen]["RW"] / 3:
            chosen = rock
    ratios = {rock: water["RW"] / waters[chosen]["RW"] for rock, water in waters.items() if rock != chosen}
    agreeing = [rock for rock, ratio in ratios.items() if 0.5 < ratio < 3]
    if chosen != first:
        reason = f"The {first} rock would give {ratios[first]:.0f} times as much, so it is taken for pay."
    else:
        reason = f"The {agreeing[0]} rock agrees." if agreeing else "No other rock confirms it."
    return Water(
        [{name: value / own for name, value in waters[chosen].items()} for own in warmth.tolist()],
        CONFIRMED if agreeing and chosen == first else UNCONFIRMED,
        f"RW is read in the least resistive {chosen} rock, taken to hold only water. {reason}",
    )
