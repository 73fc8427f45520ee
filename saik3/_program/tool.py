"""Calibration of the neutron tool from porosities that are known at some depths: equations 42 and 43."""

from __future__ import annotations

import numpy as np

from saik3._program.fallback import Analyst
from saik3._runtime.calibration import ToolFit
from saik3._runtime.depths import FINITE, Depths
from saik3._runtime.job import Job
from saik3.segments import mathematics, parameters
from tapes import InputError, MethodError
from tapes.common.arrays import Floats
from tapes.common.known_porosity import FEWEST, KnownPorosity
from tapes.common.statistics import median

_CLEAN, _MOST_CLAY = 0.3, 0.6  # shares of the hydrogen that clay holds
_LEAST_POROSITY = 0.005  # under the logarithm
_DIGITS = 6
_MEAN_OVER_MEDIAN = (
    1.2  # of a normal error's size. The median passes over plugs in shale, whose porosity is not effective
)


def _on_grid(job: Job, known: KnownPorosity) -> Floats:
    """The mean of the known porosities nearest to each working depth."""
    grid = job.layout.grid
    nearest = np.rint(np.clip((known.depth - grid.top) / grid.step, -1, grid.samples)).astype(int)
    inside = (nearest >= 0) & (nearest < grid.samples)
    counts = np.bincount(nearest[inside], minlength=grid.samples)
    return np.bincount(nearest[inside], known.porosity[inside], grid.samples) / np.where(counts, counts, np.nan)


def calibrate_tool(job: Job, methodical: Depths, known: KnownPorosity) -> ToolFit:
    """A and s of ln Kp = A − s·In. The neutron also sees the hydrogen of clay, so the cleaner depths are used."""
    analyst = Analyst(job, methodical)
    porosity, clay = _on_grid(job, known), analyst.on_grid(analyst.lithology.clay_share(analyst.given.alpha))
    found = np.isfinite(porosity + clay)
    if found.sum() < FEWEST:
        depths = job.layout.grid.depths
        raise InputError(
            f"the known porosities, from {known.depth.min():g} to {known.depth.max():g}, meet the logs, from "
            f"{depths[0]:g} to {depths[-1]:g}, at {found.sum()} depths, and {FEWEST} are needed; "
            "check their depths and unit, or widen the interval"
        )
    enough = max(FEWEST, found.sum() // 3)
    used = found & (clay <= max(_CLEAN, np.sort(clay[found])[enough - 1]))
    hydrogen = np.where(used, np.maximum(porosity, _LEAST_POROSITY) / (1 - np.minimum(clay, _MOST_CLAY)), np.nan)

    vector, neutron = job.layout.clay_content, job.layout.corrected["neutron"]
    job.enter(vector, hydrogen)
    plugs = mathematics.restrict(job, job.depths, FINITE, vector)
    mathematics.logarithm(job, plugs, vector, vector, floor=_LEAST_POROSITY)
    moments = mathematics.moments(job, plugs, neutron, vector)
    if moments.variance_x <= 0 or moments.variance_y < 1e-6:
        raise MethodError("the known porosities, or the neutron at their depths, do not vary; add other depths")
    level, slope = (float(f"{term:.{_DIGITS}g}") for term in parameters.tool_from_statistics(job, moments))
    fitted = np.exp(np.minimum(level - slope * job.peek(neutron), 0)) * (1 - clay)
    misfit = _MEAN_OVER_MEDIAN * median(np.abs(fitted - porosity)[found])
    return ToolFit(level, slope, int(used.sum()), int(found.sum()), float(-moments.correlation), misfit)
