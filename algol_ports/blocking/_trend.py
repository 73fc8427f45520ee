"""The paper's slowly varying model: one log as steps between given levels, plus a trend of given slopes."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from algol_ports.blocking._chain import persistence_for
from algol_ports.blocking._fit import Fit, Resolution
from algol_ports.blocking._limits import check_size
from algol_ports.blocking._logs import Floats, Logs
from algol_ports.blocking._survivors import survive

_BINS_PER_SIGMA = 16
_MOST_CELLS = 5e7


@dataclass(frozen=True, eq=False)
class StepsAndTrend:
    """A state is a level with a slope (equation 24), and the prior is uniform. None chooses the survivors."""

    levels: Floats
    slopes: Floats
    survivors: int | None = None

    def fit(self, logs: Logs, resolution: Resolution) -> Fit:
        values, weights = logs.values[:, 0], logs.weights[:, 0]
        states = len(self.levels) * len(self.slopes)
        persistence = resolution.persistence
        if persistence is None:
            persistence = persistence_for(resolution.thickness, 1 - 1 / len(self.levels) or 1.0)
        stay, jump = -math.log(persistence + (1 - persistence) / states), -math.log((1 - persistence) / states)

        sigma = float(np.median(weights)) ** -0.5
        lowest = min(values.min() - self.levels[-1], 0.0) - sigma
        span = max(values.max() - self.levels[0], 0.0) + sigma - lowest
        bins = self.survivors or max(int(min(_BINS_PER_SIGMA * span / sigma, _MOST_CELLS / (len(logs) * states))), 1)
        check_size(
            f"the trend model with {states:,} states of {bins:,} survivors",
            len(logs),
            "use fewer levels, slopes or survivors, or free levels",
            memory=4.0 * (len(logs) + 8) * states * bins,
            work=10.0 * len(logs) * states * (states if bins == 1 else 2 * bins),
        )
        level, slope = np.repeat(self.levels, len(self.slopes)), np.tile(self.slopes, len(self.levels))
        path = survive(values, weights, logs.places, logs.freedom, level, slope, stay, jump, lowest, span / bins, bins)

        trend = np.cumsum(slope[path] * np.diff(logs.places, prepend=-1))[:, None]
        fitted = level[path][:, None] + trend
        tops = np.flatnonzero(np.diff(level[path], prepend=np.nan) != 0)
        changes = np.count_nonzero(np.diff(path))
        cost = math.log(states) + jump * changes + stay * (len(logs) - 1 - changes)
        return Fit(
            tops, logs.layer_means(tops, fitted), fitted, cost, exact=False, persistence=persistence, trend=trend
        )
