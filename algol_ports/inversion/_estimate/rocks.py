"""Which depths of a well are clean rock, shale or gas, as an analyst tells them on crossplots.

Every rule here is this project's own (assumed). The figures in them are textbook values for quartz, calcite, dolomite
and ordinary shale.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tapes.common.arrays import Floats
from tapes.common.statistics import ranks

Mask = NDArray[np.bool_]

# The separation of each mineral, and of true shale.
_CLEAN_SEPARATIONS, _SHALE_SEPARATION = {"SD": -0.04, "LM": 0.035, "DO": 0.16}, 0.26
_GAS_SEPARATION = -0.12
# The density, neutron porosity and transit time of each mineral.
_MATRICES: tuple[dict[str, float], ...] = (
    {"SD": 2.65, "LM": 2.71, "DO": 2.87},
    {"SD": -0.03, "LM": 0.0, "DO": 0.03},
    {"SD": 182, "LM": 156, "DO": 143},
)
ENOUGH = 5


def median(values: Floats, where: Mask) -> float:
    """The median of the readings at the marked depths, or NaN if there are none."""
    chosen = values[where & np.isfinite(values)]
    chosen.sort()
    return float(chosen[(chosen.size - 1) // 2] + chosen[chosen.size // 2]) / 2 if chosen.size else np.nan


def running_mean(values: Floats, half: int) -> Floats:
    """The mean of each reading and its `half` neighbours on either side. A gap stays a gap."""
    if half < 1:
        return values
    present, totals = np.isfinite(values), np.zeros((2, values.size + 2 * half + 1))
    totals[:, half + 1 : -half] = np.where(present, values, 0.0), present
    totals = totals.cumsum(axis=1)
    sums, counts = totals[:, 2 * half + 1 :] - totals[:, : values.size]
    return np.where(present, sums / np.maximum(counts, 1), np.nan)


@dataclass(frozen=True, eq=False)
class Rocks:
    """Readings in the standard units for every log that the forward model knows, with NaN where there is none.

    `step` is the distance between depths in metres. Once a count-rate neutron has a scale, PORN holds its porosity.
    `sections` marks the depths of the second mineral, if the two do not mix.
    """

    logs: Mapping[str, Floats]
    step: float
    minerals: tuple[str, ...] = ("SD",)
    sections: Mask | None = None

    def within(self, where: Mask) -> Rocks:
        return replace(self, logs={name: np.where(where, values, np.nan) for name, values in self.logs.items()})

    def rows(self, rows: slice) -> Rocks:
        sections = None if self.sections is None else self.sections[rows]
        return replace(self, logs={name: values[rows] for name, values in self.logs.items()}, sections=sections)

    def of_mineral(self, values: Mapping[str, float]) -> Floats:
        """At each depth, the value of its mineral."""
        first = np.full(self.logs["DEN"].size, float(values[self.minerals[0]]))
        return first if self.sections is None else np.where(self.sections, values[self.minerals[1]], first)

    def made_of(self, mineral: str) -> Mask:
        """The depths whose clean rock is of this mineral alone."""
        if self.sections is None:
            return np.full(self.logs["DEN"].size, self.minerals == (mineral,))
        return self.of_mineral({name: name == mineral for name in self.minerals}) > 0

    def has(self, log: str) -> bool:
        return log in self._present

    @cached_property
    def _present(self) -> set[str]:
        return {log for log, values in self.logs.items() if np.isfinite(values).any()}

    def samples(self, metres: float) -> int:
        """How many depths make this thickness."""
        return round(metres / max(self.step, 1e-3))

    def thick(self, where: Mask, metres: float) -> Mask:
        """The marked depths in the middle of a bed of this thickness, which no tool mixes with its neighbours."""
        return running_mean(where.astype(np.float64), self.samples(metres / 2)) > 0.999

    @cached_property
    def density_porosity(self) -> Floats:
        return (2.65 - self.logs["DEN"]) / 1.65

    @cached_property
    def separation(self) -> Floats:
        """Neutron porosity on a limestone scale less density porosity on a quartz scale, for a unit of solid."""
        return (self.logs["PORN"] - self.density_porosity) / (1 - np.clip(self.density_porosity, 0, 0.5))

    @cached_property
    def shale_shares(self) -> Floats:
        """How far each depth has come from its mineral towards true shale, by its neutron and density."""
        clean = self.of_mineral(_CLEAN_SEPARATIONS)
        return (self.separation - clean) / np.maximum(_SHALE_SEPARATION - clean, 0.15)

    def shale_share(self, where: Mask, otherwise: float) -> float:
        share = median(self.shale_shares, where)
        return otherwise if np.isnan(share) else float(np.clip(share, 0, 1))

    @cached_property
    def shaliness(self) -> Floats:
        """The best single indicator of shale; all NaN if there is none."""
        choices = [*(self.logs[log] for log in ("GR", "TH", "K", "SP")), self.separation]
        return next((values for values in choices if np.isfinite(values).any()), self.separation)

    def _extreme(self, score: Floats, share: float) -> Mask:
        known = np.isfinite(score)
        return (
            score >= np.quantile(score[known], 1 - max(share, min(ENOUGH / known.sum(), 0.5))) if known.any() else known
        )

    @cached_property
    def most_radioactive(self) -> Mask:
        return self._extreme(self.shaliness, 0.05)

    @cached_property
    def shaliest(self) -> Mask:
        """The twentieth of the depths that ranks highest on both indicators. Mica and uranium raise only one."""
        indicator = ranks(self.shaliness)
        both = np.minimum(indicator, ranks(self.separation))
        if np.isfinite(both).sum() < 0.25 * np.isfinite(indicator).sum() or not np.isfinite(both).any():
            return self.most_radioactive
        chosen = self._extreme(both, 0.05)
        # A few thin beds may be the only true shale.
        true = (indicator > 0.95) & (self.shale_shares > 0.7)
        if self.shale_share(chosen, 1.0) < 0.5 and true.sum() >= max(ENOUGH, self.samples(1.0)):
            return true
        return chosen if median(indicator, chosen) > 0.8 else self.most_radioactive

    @cached_property
    def cleanest(self) -> Mask:
        return self._extreme(-self.shaliness, 0.03)

    @cached_property
    def gas(self) -> Mask:
        """Where the neutron reads far below the density porosity, in rock that is not conductive."""
        crossover = self.logs["PORN"] - self.density_porosity
        return (crossover < _GAS_SEPARATION) & ~(self.logs["RD"] < 3)

    @cached_property
    def index(self) -> Floats:
        """The shale indicator, from 0 in the cleanest rock to 1 in the shaliest. All 0 if it does not vary."""
        low, high = median(self.shaliness, self.cleanest), median(self.shaliness, self.shaliest)
        return (self.shaliness - low) / (high - low) if high > low else np.zeros(self.shaliness.size)

    @cached_property
    def clean(self) -> Mask:
        """Rock within a quarter of the way from the cleanest to the shaliest. All rock, if there is no indicator."""
        return self.index <= 0.25

    @cached_property
    def liquid_clean(self) -> Mask:
        """Clean rock without gas, that is no mud or ooze, and whose neutron and density show little shale."""
        most = max(_CLEAN_SEPARATIONS[mineral] for mineral in self.minerals) + 0.15
        return self.clean & ~self.gas & (self.porosity < 0.45) & ~(self.separation > most)

    @cached_property
    def has_clean_rock(self) -> bool:
        """Whether neutron and density confirm that the cleanest rock is clean."""
        return self.shale_share(self.cleanest, 1.0) < 0.5 and median(self.porosity, self.cleanest) < 0.45

    @cached_property
    def porosity(self) -> Floats:
        """A first porosity for clean rock, from the best log at each depth."""
        grain, neutron, time = map(self.of_mineral, _MATRICES)
        porosity = (grain - self.logs["DEN"]) / (grain - 1)
        for other in (self.logs["PORN"] - neutron, 0.625 * (1 - time / self.logs["AT"])):
            porosity = np.where(np.isfinite(porosity), porosity, other)
        return porosity
