"""The five cycles, and the classes A, B and C.

Stated: after a cycle the most homogeneous depths are left out and the rest is calibrated again; two cycles are
working ones, and three end in interpretations. Derived: so the working cycles part the depths into three groups, and
the other three calibrate a group each. The starting points and the tests of a class are assumed.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from emulator import Real
from saik3._program import autocalibration
from saik3._program.autocalibration import FEWEST_DEPTHS
from saik3._runtime.calibration import Calibration
from saik3._runtime.depths import CLASS, GROUP, Depths
from saik3._runtime.job import Job
from saik3.segments import interpretation
from saik3.segments.printing import CycleRecord

LETTERS = "ABC"
_WINDOWS = 4, 12  # starting points are sought in quarters of the interval, then in twelfths
_STRETCHES = 24
_WELL_EXPLAINED = 0.22  # mean dissimilarity
_LEAST_SHARE = 0.04
_LEAST_GAIN = 0.04  # in mean similarity, over the other classes
_DISTINCT = {"m": 0.1, "alpha": 0.12, "sigma_clay": 0.2, "neutron_slope": 0.15}  # relative


@dataclass
class Classes:
    calibrations: list[Calibration] = field(default_factory=list)
    cycles: list[CycleRecord] = field(default_factory=list)


class _Start(NamedTuple):
    calibration: Calibration
    costs: list[Real]  # by stretch


def _distinct(one: Calibration, other: Calibration) -> bool:
    """Whether two rocks differ. In w alone they do not: pay of even saturation looks just like that."""
    span = one.scale.gamma_clay - one.scale.gamma_zero
    return abs(one.scale.gamma_clay - other.scale.gamma_clay) > span * 0.2 or any(
        abs(getattr(one, name) / getattr(other, name) - 1) > limit for name, limit in _DISTINCT.items()
    )


def _start(job: Job, depths: Depths, calibration: Calibration) -> _Start:
    return _Start(calibration, interpretation.dissimilarities(job, depths, calibration, _STRETCHES))


def _starting_points(job: Job, depths: Depths, whole: Calibration) -> list[Calibration]:
    """Sound calibrations: the whole interval's, and that of each window which none explains yet."""
    starts = [_start(job, depths, whole)] if whole.is_sound else []
    length = depths.last - depths.first
    for windows in _WINDOWS if job.control.classes > 1 else ():
        for number in range(windows):
            window = depths.between(*(depths.first + at * length // windows for at in (number, number + 1)))
            stretches = slice(number * _STRETCHES // windows, (number + 1) * _STRETCHES // windows)
            count = window.count()
            if count < 2 * FEWEST_DEPTHS or any(sum(s.costs[stretches]) < _WELL_EXPLAINED * count for s in starts):
                continue
            if calibration := autocalibration.preliminary(job, window):
                starts.append(_start(job, depths, calibration))
    return [start.calibration for start in starts]


def _set_apart(job: Job, rest: Depths, starts: list[Calibration], group: int) -> int:
    """Move to `group` the depths most homogeneous under the best start, unless a rival suits them better."""
    ranked = sorted((_start(job, rest, start) for start in starts), key=lambda start: sum(start.costs))
    chosen, costs = [ranked[0].calibration], ranked[0].costs
    while len(chosen) < len(LETTERS):
        rivals = [start for start in ranked if all(_distinct(start.calibration, own) for own in chosen)]
        lowered = [(list(map(min, costs, rival.costs)), rival.calibration) for rival in rivals]
        lower, rival = min(lowered, key=lambda pair: sum(pair[0]), default=(costs, chosen[0]))
        if sum(costs) - sum(lower) <= _LEAST_GAIN * _LEAST_SHARE * rest.count():
            break
        chosen.append(rival)
        costs = lower
    interpretation.choose(job, rest, chosen, CLASS, or_none=True)
    homogeneous = rest.where(CLASS, 0)
    count = homogeneous.count()
    homogeneous.assign(GROUP, group)
    return count


def _objection(job: Job, group: Depths, total: int, found: Calibration | None, accepted: list[Calibration]) -> str:
    """Why a group's calibration makes no class, or nothing."""
    count = group.count()
    if found is None or count < _LEAST_SHARE * total:
        return "too few depths"
    if not found.is_sound:
        return f"line {found.failures[0].line} failed"
    (own,) = interpretation.dissimilarities(job, group, found)
    for letter, other in zip(LETTERS, accepted, strict=False):
        (cost,) = interpretation.dissimilarities(job, group, other)
        if not _distinct(found, other) or cost - own < _LEAST_GAIN * count:
            return f"the same rock as {letter}"
    return ""


def five_cycles(job: Job, depths: Depths, whole: Calibration) -> Classes:
    """Go on from the first cycle, whose calibration of all these depths is `whole`."""
    classes, total = Classes(), depths.count()
    depths.assign(GROUP, 0)
    rest = depths.where(GROUP, 0)
    starts = _starting_points(job, depths, whole)
    for group in range(1, len(LETTERS) + 1):
        count = rest.count()
        found = whole if group == 1 else None
        if group == 2 and starts and job.control.classes > 1:
            found = autocalibration.calibrate(job, rest)
            starts += [found] if found and found.is_sound else []
        wanted = starts and count >= FEWEST_DEPTHS and group <= job.control.classes
        apart = _set_apart(job, rest, starts, group) if wanted else 0
        if group < len(LETTERS):
            classes.cycles.append(CycleRecord(group, count, found, f"working: {apart} set apart"))
    if not apart and starts and job.control.classes == len(LETTERS):
        rest.assign(GROUP, len(LETTERS))  # no start suits the remainder, but it may yet calibrate by itself

    for group in range(1, len(LETTERS) + 1):
        members = depths.where(GROUP, group)
        found = autocalibration.calibrate(job, members)
        objection = _objection(job, members, total, found, classes.calibrations)
        outcome = f"left out: {objection}" if objection else f"class {LETTERS[len(classes.calibrations)]}"
        classes.cycles.append(CycleRecord(group + 2, members.count(), found, outcome))
        if found and not objection:
            classes.calibrations.append(found)

    explained = total - unexplained(job, depths, classes.calibrations) if classes.calibrations else 0
    if explained < total / 2 and not (classes.calibrations and whole.is_sound):
        # A calibration that suits a small part must not be spread over the well.
        classes.calibrations = [whole]
        classes.cycles = [
            record._replace(outcome="left out: explains too little") if record.outcome.startswith("class") else record
            for record in classes.cycles
        ]
        classes.cycles[0] = classes.cycles[0]._replace(outcome="class A, as none is better")
    return classes


def unexplained(job: Job, depths: Depths, calibrations: list[Calibration]) -> int:
    """How many depths lie in beds that are similar to no class."""
    interpretation.choose(job, depths, calibrations, CLASS, or_none=True)
    return depths.where(CLASS, len(calibrations)).count()
