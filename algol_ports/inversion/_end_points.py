"""End points read off the logs, as an analyst reads them off crossplots.

Every rule here is this project's own (assumed). The figures in them are textbook values for quartz, calcite, dolomite
and ordinary shale.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tapes._well import Floats

Mask = NDArray[np.bool_]

# Neutron less density porosity: of quartz on a limestone scale, and what true shale reaches at least.
_QUARTZ_SEPARATION, _SHALE_SEPARATION = -0.04, 0.22
_GAS_SEPARATION = -0.12
_ENOUGH = 5


def median(values: Floats, where: Mask) -> float:
    """The median of the readings at the marked depths, or NaN if there are none."""
    chosen = values[where & np.isfinite(values)]
    return float(np.median(chosen)) if chosen.size else np.nan


def _ranks(values: Floats) -> Floats:
    """The share of the readings that lie below each one."""
    known = np.sort(values[np.isfinite(values)])
    places = np.searchsorted(known, values) + np.searchsorted(known, values, side="right")
    return np.where(np.isfinite(values), places / (2 * max(known.size, 1)), np.nan)


@dataclass(frozen=True, eq=False)
class Rocks:
    """Readings in the standard units for every log that the forward model knows, with NaN where there is none."""

    logs: Mapping[str, Floats]

    def within(self, where: Mask) -> Rocks:
        return Rocks({name: np.where(where, values, np.nan) for name, values in self.logs.items()})

    def has(self, log: str) -> bool:
        return bool(np.isfinite(self.logs[log]).any())

    @cached_property
    def density_porosity(self) -> Floats:
        return (2.65 - self.logs["DEN"]) / 1.65

    @cached_property
    def separation(self) -> Floats:
        return self.logs["PORN"] - self.density_porosity

    @cached_property
    def shaliness(self) -> Floats:
        """The best single indicator of shale; all NaN if there is none."""
        choices = [*(self.logs[log] for log in ("GR", "TH", "K", "SP")), self.separation]
        return next((values for values in choices if np.isfinite(values).any()), self.separation)

    def _extreme(self, score: Floats, share: float) -> Mask:
        known = np.isfinite(score)
        return (
            score >= np.quantile(score[known], 1 - max(share, min(_ENOUGH / known.sum(), 0.5)))
            if known.any()
            else known
        )

    @cached_property
    def shaliest(self) -> Mask:
        """The twentieth of the depths that ranks highest on both indicators. Mica and uranium raise only one."""
        both = _ranks(self.shaliness) + _ranks(self.separation)
        enough = np.isfinite(both).sum() >= 0.25 * np.isfinite(self.shaliness).sum()
        return self._extreme(both if enough else self.shaliness, 0.05)

    @cached_property
    def cleanest(self) -> Mask:
        return self._extreme(-self.shaliness, 0.03)

    @cached_property
    def gas(self) -> Mask:
        """Where the neutron reads far below the density porosity, in rock that is not conductive."""
        return (self.separation < _GAS_SEPARATION) & ~(self.logs["RD"] < 3)

    def shale_share(self, where: Mask, otherwise: float) -> float:
        """How far the marked rock has come from quartz towards true shale, by its neutron and density."""
        share = (median(self.separation, where) - _QUARTZ_SEPARATION) / (_SHALE_SEPARATION - _QUARTZ_SEPARATION)
        return otherwise if np.isnan(share) else float(np.clip(share, 0, 1))

    @cached_property
    def clean(self) -> Mask:
        """Rock within a quarter of the way from the cleanest to the shaliest. All rock, if there is no indicator."""
        low, high = median(self.shaliness, self.cleanest), median(self.shaliness, self.shaliest)
        return self.shaliness <= low + 0.25 * (high - low) if high > low else np.ones(self.shaliness.size, dtype=bool)

    @cached_property
    def porosity(self) -> Floats:
        """A first porosity for clean rock, from the best log at each depth."""
        sonic = 0.625 * (1 - 182 / self.logs["AT"])
        others = np.where(np.isfinite(self.logs["PORN"]), self.logs["PORN"] + 0.03, sonic)
        return np.where(np.isfinite(self.density_porosity), self.density_porosity, others)


def minerals_of(rocks: Rocks) -> tuple[str, ...]:
    """Sand, unless much of the clean rock has the grain density of a carbonate and its PE or its speed too."""
    density, neutron, sonic, photoelectric = (rocks.logs[log] for log in ("DEN", "PORN", "AT", "PE"))
    porosity = np.clip((neutron + (2.71 - density) / 1.71) / 2, 0, 0.6)
    grain, time = (density - porosity) / (1 - porosity), (sonic - 620 * porosity) / (1 - porosity)
    judged = rocks.clean & np.isfinite(grain) & ~rocks.gas
    # Barite in the mud raises PE above that of any carbonate.
    carbonate = (grain > 2.69) & ((time < 165) | ((photoelectric > 3) & (photoelectric < 6) & ~(time > 200)))
    carbonate &= ~(rocks.logs["GR"] > 45)
    dolomite = carbonate & (grain > 2.79)
    votes = {"SD": ~carbonate, "LM": carbonate & ~dolomite, "DO": dolomite}
    shares = {name: (vote & judged).sum() / max(judged.sum(), 1) for name, vote in votes.items()}
    if shares["LM"] + shares["DO"] < 0.3:
        return ("SD",)
    return tuple(sorted((name for name in shares if shares[name] >= 0.15), key=lambda name: -shares[name])[:2])


def clean_point(rocks: Rocks, minerals: tuple[str, ...], constants: Mapping[str, float]) -> dict[str, float]:
    """Constants of the clean rock, and the fluids' resistivities. What cannot be read is NaN."""
    porosity, found = rocks.porosity, {}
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
    liquid = rocks.clean & ~rocks.gas & (porosity > 0.08) & (porosity < 0.45) & ~(rocks.separation > 0.08)
    if liquid.sum() < _ENOUGH:
        return found
    if minerals == ("SD",) and rocks.has("DEN"):
        # The neutron may be on a limestone or a sandstone scale, and loose sand is slow.
        found["PORNSD"] = float(np.clip(median(rocks.separation / (1 - np.minimum(porosity, 0.5)), liquid), -0.06, 0))
        delay = (rocks.logs["AT"] - constants["ATSD"]) / (constants["ATMF"] - constants["ATSD"])
        found["CP"] = float(np.clip(median(delay / np.maximum(porosity, 0.01), liquid), 0.8, 1.8))
    apparent = rocks.logs["RD"] * np.maximum(porosity, 0.01) ** constants["BM"] / constants["BA"]
    if (known := liquid & np.isfinite(apparent)).sum() >= _ENOUGH:
        wet = known & (apparent <= np.quantile(apparent[known], 0.25))
        found["RW"] = median(apparent, wet)
        found["RMF"] = median(apparent * rocks.logs["RS"] / rocks.logs["RD"], wet)
    return found


def shale_point(part: Rocks, whole: Rocks) -> dict[str, float]:
    """Constants of the shale in a part of the well. What cannot be read is NaN.

    Where the shaliest rock is only silty, the line to it from the well's clean rock is drawn on to true shale.
    """
    stretch = 1 / max(part.shale_share(part.shaliest, 1.0), 0.5) - 1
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
