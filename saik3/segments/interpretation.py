"""Segment of interpretation: equations 33 to 36 [26, 29], and how well a calibration explains each depth.

The similarity coefficient is assumed. It is 1 where a depth is tight or water-bearing just as the calibration
predicts, and falls to 0 as the logs depart from both by a fifth. A reservoir whose KpN exceeds its KpR gets a half at
least, which counts neither for the calibration nor against it: hydrocarbons would do the same.
"""

from __future__ import annotations

from collections.abc import Sequence

from emulator import Real
from saik3._runtime.calibration import Calibration
from saik3._runtime.depths import FINITE, WITHIN, Depths
from saik3._runtime.job import Job
from saik3.segments import _interpretation, entry, mathematics

NEUTRAL = 0.5
_TOLERANCE = 0.2
_CHANGE_COST = 4.0  # in depths without any similarity
_CLAYEY = 0.25
_OWN_VARIANCE, _LEAST_VARIANCE = 0.3, 1e-4  # of the diameter, apart from clay: as a share, and in square inches

_entry = entry("interpretation")


def _logs(job: Job, calibration: Calibration) -> dict[str, int]:
    """The addresses of the logs. Where the analyst has read the clay, it is entered in the Ci vector."""
    layout = job.layout
    if calibration.entered:
        job.enter(layout.clay_content, calibration.entered.clay)
    logs = {log: layout.corrected[log] for log in ("resistivity", "gamma", "neutron")}
    return logs | {"clay": layout.clay_content if calibration.entered else -1}


@_entry
def interpret(job: Job, depths: Depths, calibration: Calibration) -> None:
    """Fill KpR, Ci, KpN and Krg at these depths."""
    if calibration.entered:
        job.enter(job.layout.saturation, calibration.entered.may_be_pay)
    cutoffs = job.control.porosity_cutoff, job.control.clay_cutoff
    _interpretation.interpret(depths, calibration.model, _logs(job, calibration), job.layout.results, *cutoffs)


def _dissimilarity(job: Job, depths: Depths, calibration: Calibration, target: int) -> None:
    tolerance = job.real(_TOLERANCE)
    _interpretation.dissimilarity(
        depths, calibration.model, _logs(job, calibration), target, tolerance, NEUTRAL, job.control.clay_cutoff
    )


@_entry
def dissimilarities(job: Job, depths: Depths, calibration: Calibration, stretches: int = 1) -> list[Real]:
    """One less the similarity coefficient, summed over each of some equal stretches."""
    _dissimilarity(job, depths, calibration, job.layout.saturation)
    return _interpretation.block_sums(depths, job.layout.saturation, stretches)


@_entry
def choose(job: Job, depths: Depths, calibrations: Sequence[Calibration], field: int, *, or_none: bool = False) -> None:
    """Put in `field` the number of the most similar calibration, or with `or_none` their count where none is similar.

    Rocks come in beds, and one depth seldom tells two rocks apart, so each change along the well has a cost.
    """
    costs = job.layout.results[: len(calibrations) + or_none]
    for calibration, cost in zip(calibrations, costs, strict=False):
        _dissimilarity(job, depths, calibration, cost)
    if or_none:
        mathematics.fill(job, depths, costs[-1], NEUTRAL)
    _interpretation.choose(depths, costs, field, _CHANGE_COST, job.work)


@_entry
def diameter_effect(
    job: Job, depths: Depths, rocks: Sequence[tuple[Depths, Calibration]]
) -> mathematics.Moments | None:
    """How the neutron reading departs from the one that clay and KpR imply, against the diameter [30, 44].

    Only clayey depths count, since they hold no pay. Clay itself is taken out, since shales wash out anyway.
    None if the diameter does not vary, or follows clay so closely that the two cannot be told apart.
    """
    layout = job.layout
    for members, calibration in rocks:
        _interpretation.neutron_deficit(members, calibration.model, _logs(job, calibration), layout.saturation, _CLAYEY)
    depths = mathematics.restrict(job, depths, FINITE, layout.saturation)
    depths = mathematics.restrict(job, depths, WITHIN, layout.corrected["caliper"])
    caliper = layout.corrected["caliper"]
    effect = mathematics.partial_moments(job, depths, caliper, layout.saturation, layout.clay_content)
    least = max(mathematics.moments(job, depths, caliper, caliper).variance_x * _OWN_VARIANCE, _LEAST_VARIANCE)
    return effect if effect.variance_x >= least else None
