"""The model that the options of `fit_steps` describe, and its solution at the resolution asked for.

For N samples and M states: free levels, and levels with a uniform prior, are a pruned optimal partition, which usually
takes N log N whatever M is. A prior or rocks take the paper's recursion as "stay, or jump from the best state", in N·M,
and a full matrix takes N·M². Heavy tails with free levels take up to 50 reweighted partitions, and reach a local
minimum.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._chain import Chain
from algol_ports.blocking._fit import Fit, Resolution
from algol_ports.blocking._free import FreeLevels
from algol_ports.blocking._levels import choose_levels
from algol_ports.blocking._logs import Floats, Logs
from algol_ports.blocking._noise import Noise
from algol_ports.blocking._trend import StepsAndTrend
from algol_ports.blocking._tuning import tune
from tapes import InputError


@dataclass(frozen=True, eq=False)
class Task:
    """Logs and a resolution. If `tuned`, the unknown σ are scaled until the layers have the mean thickness."""

    logs: Logs
    unknown: NDArray[np.bool_]
    noise: Noise
    resolution: Resolution
    tuned: bool

    def scaled(self, factor: float) -> Logs:
        if not self.unknown.any():
            return self.logs
        return self.logs.scaled(np.where(self.unknown, self.noise.sigma * factor, 1.0))

    def solve(self, model: FreeLevels | Chain | StepsAndTrend) -> tuple[float, Fit]:
        def fit_at(factor: float) -> Fit:
            return model.fit(self.scaled(factor), self.resolution)

        if self.tuned:
            return tune(fit_at, max(len(self.logs) / self.resolution.thickness, 1.0), self.noise.floor)
        return 1.0, fit_at(1.0)


def steps_and_trend(
    sets: list[int | Floats] | None, slopes: ArrayLike, survivors: int | None, min_thickness: int | None
) -> StepsAndTrend:
    if sets is None or len(sets) != 1 or isinstance(sets[0], int) or (min_thickness or 1) > 1:
        raise InputError(
            "slopes are for one log with given level values and no least thickness, as in the paper; "
            "for anything else use a trend with free levels"
        )
    return StepsAndTrend(sets[0], check.ascending(slopes, "the slopes"), survivors)


def _with_prior(chain: Chain, shape: tuple[int, ...], prior: ArrayLike | None, transitions: ArrayLike | None) -> Chain:
    return replace(
        chain,
        prior=None if prior is None else check.prior_of(prior, shape),
        transitions=None if transitions is None else check.transitions_of(transitions, chain.size),
    )


def chain_of_rocks(rocks: Floats, prior: ArrayLike | None, transitions: ArrayLike | None) -> Chain:
    levels, members = zip(*(np.unique(column, return_inverse=True) for column in rocks.T), strict=True)
    return _with_prior(Chain(levels, np.column_stack(members)), (len(rocks),), prior, transitions)


def chain_of_levels(
    task: Task, sets: list[int | Floats], prior: ArrayLike | None, transitions: ArrayLike | None
) -> Chain:
    chosen = [np.asarray(own) for own in sets]
    if counts := {log: own for log, own in enumerate(sets) if isinstance(own, int)}:
        _, free = task.solve(FreeLevels())
        weights = task.logs.layer_weights(free.tops)
        for log, count in counts.items():
            chosen[log] = choose_levels(free.values[:, log], weights[:, log], count)
            if len(chosen[log]) < count and (prior is not None or transitions is not None):
                raise InputError(
                    f"log {log + 1} shows only {len(chosen[log])} of the {count} levels that the prior or the "
                    "transition matrix speaks of; give the levels' values"
                )
    return _with_prior(Chain(tuple(chosen)), tuple(map(len, chosen)), prior, transitions)
