"""What the search needs to know of logs, core or a column: how good any shift is."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from algol_ports.depth_matching._basis import Indices
from tapes.common.arrays import Floats


@dataclass(frozen=True)
class Score:
    """A log-likelihood, in nats, as a sum of independent `parts`.

    `gradient` is its derivative by the shift at each point. `curvature` is positive, and about minus the second.
    """

    parts: Floats
    gradient: Floats
    curvature: Floats


@dataclass(frozen=True)
class LagTable:
    """`scores[i, j]` rates adding `lags[j]` to the shift near `depth[i]`. The lags are symmetric about zero."""

    depth: Floats
    lags: Floats
    scores: Floats

    @cached_property
    def usual(self) -> Floats:
        """The mean of each row."""
        return np.asarray(self.scores @ np.full(self.lags.size, 1 / self.lags.size))


class Problem(Protocol):
    """Points at ascending depths, each of which is compared with logs read at depth + shift."""

    depth: Floats
    step: float  # the finest distance that is resolved
    part: Indices  # the part of the score that each point belongs to
    memory: int  # points further apart than this have unrelated residuals

    def score(self, shift: Floats) -> Score: ...

    def starts(self, reach: float) -> list[Floats]:
        """Shifts from which to search."""

    def table(self, shift: Floats, reach: float, *, fine: bool) -> LagTable:
        """Scores of the shifts within `reach` of this one. A fine table follows steep changes, and has more noise."""

    def by_chance(self) -> Floats:
        """Parts of the score, a row for each of several displacements so large that nothing can match."""

    def narrowed(self, shift: Floats) -> Problem:
        """The same points, giving no weight to those that this shift takes into a gap of the logs."""
