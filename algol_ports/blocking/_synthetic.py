"""Synthetic logs from the paper's Markov chain."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._limits import check_size
from algol_ports.blocking._logs import Floats, Indices
from tapes import InputError
from tapes.common.results import Shown


@dataclass(frozen=True, eq=False)
class SyntheticSteps(Shown):
    """`logs` is `steps` plus `trend` plus noise, each with a row a sample. `tops` are the layers' first samples.

    Examples
    --------
    >>> synthetic_steps(100, levels=[[0, 1]], persistence=0.9, sigma=0.1).logs.shape
    (100, 1)
    """

    logs: Floats
    steps: Floats
    trend: Floats
    tops: Indices


def synthetic_steps(
    samples: int,
    *,
    levels: Sequence[ArrayLike],
    persistence: float,
    sigma: ArrayLike,
    prior: ArrayLike | None = None,
    slopes: ArrayLike | None = None,
    seed: int = 0,
) -> SyntheticSteps:
    """Draw a realisation of the chain of Vermes's equation 12, and add normal noise.

    At each sample the state is kept with probability λ, the persistence, and else drawn afresh from the prior. With
    `slopes`, each log draws a slope along with its level, and their running sum is its trend (equation 25).

    Parameters
    ----------
    samples
        How many to draw.
    levels
        For each log, a list of ascending values.
    persistence, sigma, prior, slopes
        As in `fit_steps`.
    seed
        The same seed gives the same logs.

    Examples
    --------
    >>> made = synthetic_steps(1000, levels=[[0, 1, 2, 3]] * 4, persistence=0.97, sigma=0.5)
    >>> made.logs.shape, np.unique(made.steps).tolist()
    ((1000, 4), [0.0, 1.0, 2.0, 3.0])
    """
    check.check_count(samples, "samples")
    check.check_persistence(persistence)
    sets = [check.ascending(own, "a log's levels") for own in levels]
    if not sets:
        raise InputError("levels is empty; give a list of values for each log")
    check_size(f"{len(sets)} synthetic log(s)", samples, "ask for fewer logs", memory=48.0 * samples * len(sets))
    noise = check.sigma_of(sigma, (samples, len(sets)))
    random = np.random.default_rng(seed)
    draw = np.cumsum(random.random(samples) >= persistence)
    draws, shape = int(draw[-1]) + 1, tuple(map(len, sets))
    if prior is None:
        members = tuple(random.integers(size, size=draws) for size in shape)
    else:
        alpha = check.prior_of(prior, shape)
        members = np.unravel_index(random.choice(len(alpha), size=draws, p=alpha), shape)
    steps = np.column_stack([own[chosen] for own, chosen in zip(sets, members, strict=True)])[draw]
    trend = np.zeros(steps.shape)
    if slopes is not None:
        trend = np.cumsum(random.choice(check.ascending(slopes, "the slopes"), size=(draws, len(sets)))[draw], axis=0)
    tops = np.flatnonzero(np.append(True, np.diff(steps, axis=0).any(axis=1)))
    return SyntheticSteps(steps + trend + noise * random.standard_normal(steps.shape), steps, trend, tops)


@dataclass(frozen=True)
class Example:
    """The set-up of one of the paper's synthetic figures."""

    levels: tuple[tuple[float, ...], ...]
    sigma: float
    slopes: tuple[float, ...] | None = None
    persistence: float = 0.97
    samples: int = 1000

    def draw(self, seed: int) -> SyntheticSteps:
        return synthetic_steps(
            self.samples,
            levels=self.levels,
            persistence=self.persistence,
            sigma=self.sigma,
            slopes=self.slopes,
            seed=seed,
        )


# Stated for figure 3: four logs of four levels, 1,000 samples, a uniform prior, λ = 0.97 and normal noise. Assumed: its
# level values and σ, and every number of figure 8, for which the paper prints none.
EXAMPLES = {
    3: Example(((0.0, 1.0, 2.0, 3.0),) * 4, sigma=0.5),
    8: Example(((0.0, 1.0, 2.0, 3.0),), sigma=0.25, slopes=(-0.01, 0.0, 0.01)),
}
