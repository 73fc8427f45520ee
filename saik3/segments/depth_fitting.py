"""Segment of depth fitting [9 to 12].

The paper gives no method. Assumed: one shift a log, in whole steps, at which its bed boundaries best match those of
the reference. Only the size of a change counts, since a boundary may move two logs alike or apart.
"""

from __future__ import annotations

from typing import NamedTuple

from saik3._runtime.job import Job
from saik3.segments import _depth_fitting, entry

# A misfit is declared only where the best shift's correlation is all of these:
_LEAST_CORRELATION = 0.15
_STANDARD_ERRORS = 5  # above chance
_GAIN = 1.25  # times the correlation without a shift
_HORIZON = 3  # times the largest shift allowed: so far is looked, to tell whether the limit stops a log


class DepthFit(NamedTuple):
    """Corrected[i] = raw[i + lag]."""

    log: str
    reference: str
    lag: int
    before: float
    after: float
    reach: int
    wanted: int  # the lag that a wider search finds

    @property
    def at_limit(self) -> bool:
        return abs(self.wanted) > self.reach or 0 < abs(self.lag) == self.reach


@entry("depth fitting")
def fit(job: Job, log: str, reference: str, reach: int) -> DepthFit:
    """Compare two corrected logs at shifts of up to `reach` steps."""
    layout, depths = job.layout, job.depths
    fixed, moved = layout.resistivity_porosity, layout.clay_content
    points = min(
        _depth_fitting.edges(depths, fixed, layout.corrected[reference]),
        _depth_fitting.edges(depths, moved, layout.corrected[log]),
    )
    reach, horizon = min(reach, points // 10), min(_HORIZON * reach, points // 10)
    correlations = {
        lag: _depth_fitting.lagged_product(depths, fixed, moved, lag) / max(points, 1)
        for lag in sorted(range(-horizon, horizon + 1), key=abs)
    }

    def misfit_within(limit: int) -> int:
        lag = max((lag for lag in correlations if abs(lag) <= limit), key=correlations.__getitem__)
        best = correlations[lag]
        clear = best >= max(_LEAST_CORRELATION, correlations[0] * _GAIN) and best * best * points >= _STANDARD_ERRORS**2
        return lag if clear else 0

    lag, wanted = misfit_within(reach), misfit_within(horizon)
    if abs(wanted) > reach and lag != (reach if wanted > 0 else -reach):
        lag = 0  # it is some other bed that fits within reach
    return DepthFit(log, reference, lag, float(correlations[0]), float(correlations[lag]), reach, wanted)


@entry("depth fitting")
def move(job: Job, log: str, lag: int) -> None:
    """Start a corrected log afresh from its raw one."""
    _depth_fitting.shift(job.depths, job.layout.corrected[log], job.layout.raw[log], lag)
