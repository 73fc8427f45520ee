"""Segment of radiometry: unification of intervals [8], and the corrections for borehole and density [13, 31].

The paper names these steps and gives no formula. Those here are assumed, and do not depend on a log's gain or offset.
With D the diameter less the nominal one, and P the density less 2.4 g/cm³, where density = 2.65 − 1.65·KpN − 0.25·Ci::

    Ig' = Igmin + (Ig − Igmin)·exp(gamma_borehole·D + gamma_absorption·P)
    In' = In + (Inmax − Inmin)·(neutron_borehole·D + neutron_absorption·P)
"""

from __future__ import annotations

from typing import NamedTuple

from emulator import Real
from saik3._runtime.depths import FINITE, WITHIN, Depths
from saik3._runtime.job import Job
from saik3.segments import _radiometry, entry, mathematics

# An overlap gives a gain if it has this many depths and this correlation. Two real runs are never quite on depth.
_ENOUGH_FOR_GAIN = (8, 0.7), (60, 0.4)


class Unification(NamedTuple):
    """How an interval was joined to those above it: unified = gain·read + offset."""

    overlap: int
    gain: float = 1.0
    offset: float = 0.0
    correlation: float | None = None
    method: str = "as read"
    added: int = 0  # depths


class Borehole(NamedTuple):
    """What the corrections refer to."""

    nominal_diameter: float
    lowest_gamma: Real
    neutron_range: Real


@entry("radiometry")
def unify(job: Job, log: int, interval: int, *, rescale: bool) -> Unification:
    """Join the vector `interval` to `log`, which keeps its own values where both have one."""
    job.block(*(8,) * rescale)
    new = mathematics.restrict(job, job.depths, FINITE, interval)
    overlap = mathematics.moments(job, mathematics.restrict(job, new, WITHIN, log), interval, log)
    joined = Unification(overlap.points)
    if rescale and overlap.points:
        fitted = any(overlap.points >= fewest and overlap.correlation >= least for fewest, least in _ENOUGH_FOR_GAIN)
        gain = overlap.axis_slope if fitted else job.real(1)
        offset = overlap.mean_y - gain * overlap.mean_x
        joined = Unification(overlap.points, gain, offset, overlap.correlation, "fitted" if fitted else "offset only")
    beyond = new.where(WITHIN, 0)
    mathematics.transform(job, beyond, log, interval, joined.gain, joined.offset)
    return joined._replace(added=beyond.count())


@entry("radiometry")
def survey(job: Job, usable: Depths, nominal_diameter: float | None) -> Borehole:
    """Read the references off the uncorrected logs. The nominal diameter is by default the caliper's lower quartile."""
    logs = job.layout.corrected
    (lowest_gamma,) = mathematics.quantiles(job, usable, logs["gamma"], 0.01)
    low, high = mathematics.quantiles(job, usable, logs["neutron"], 0.01, 0.99)
    if nominal_diameter is None:
        (nominal_diameter,) = mathematics.quantiles(job, usable, logs["caliper"], 0.25) or [job.real(0)]
    return Borehole(job.real(nominal_diameter), lowest_gamma, high - low)


@entry("radiometry")
def correct(job: Job, depths: Depths, log: str, borehole: Borehole, per_inch: float, per_density: float) -> None:
    """Correct gamma or neutron in place. The density comes from the last interpretation."""
    if per_inch or per_density:
        layout = job.layout
        scale = job.real(1) if log == "gamma" else borehole.neutron_range
        _radiometry.correct(
            depths,
            layout.corrected[log],
            log == "gamma",
            borehole.lowest_gamma,
            layout.corrected["caliper"],
            borehole.nominal_diameter,
            scale * per_inch,
            layout.neutron_porosity,
            layout.clay_content,
            scale * per_density,
        )
