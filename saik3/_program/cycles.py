"""The five cycles, and the classes A, B and C.

Stated: after a cycle the most homogeneous depths are left out and the rest is calibrated again; two cycles are
working ones, and three end in interpretations. Derived: so the working cycles part the depths into three groups, and
the other three calibrate a group each. The starting points and the tests of a class are assumed.
"""

from __future__ import annotations

from typing import NamedTuple

from emulator import Real
from saik3._program import autocalibration
from saik3._program.autocalibration import FEWEST_DEPTHS
from saik3._runtime.calibration import Calibration, Failure
from saik3._runtime.cycle_record import CycleRecord, Outcome
from saik3._runtime.depths import CLASS, GROUP, Depths
from saik3._runtime.job import Job
from saik3.segments import interpretation

LETTERS = "ABC"
_LEAST_SIMILARITY = 0.68  # of an interval, for its lines to be used
_WINDOWS = 4, 12  # starting points are sought in quarters of the interval, then in twelfths
_STRETCHES = 24
_WELL_EXPLAINED = 0.22  # mean dissimilarity
_LEAST_SHARE = 0.04
_LEAST_GAIN = 0.04  # in mean similarity, over the other classes
_DISTINCT = {"m": 0.1, "alpha": 0.12, "sigma_clay": 0.2, "neutron_slope": 0.15}  # relative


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


def _working_cycles(job: Job, depths: Depths, whole: Calibration) -> list[CycleRecord]:
    """Cycles 1 and 2, which part the depths into the groups 1, 2 and 3. What suits no start stays in group 0."""
    depths.assign(GROUP, 0)
    rest, wanted = depths.where(GROUP, 0), job.control.classes
    starts = _starting_points(job, depths, whole)

    def set_apart(group: int) -> int:
        possible = starts and group <= wanted and rest.count() >= FEWEST_DEPTHS
        return _set_apart(job, rest, starts, group) if possible else 0

    first = CycleRecord(1, rest.count(), whole, Outcome.WORKING, set_apart(1))
    found = autocalibration.calibrate(job, rest) if starts and wanted > 1 else None
    again = found if isinstance(found, Calibration) else None
    if again and again.is_sound:
        starts.append(again)
    second = CycleRecord(2, rest.count(), again, Outcome.WORKING, set_apart(2))
    if not set_apart(3) and starts and wanted == len(LETTERS):
        rest.assign(GROUP, 3)  # no start suits the remainder, but it may yet calibrate by itself
    return [first, second]


def _class_cycle(job: Job, number: int, group: Depths, total: int, accepted: list[Calibration]) -> CycleRecord:
    """Calibrate a group, and judge whether it makes a new class."""
    count, found = group.count(), autocalibration.calibrate(job, group)
    record = CycleRecord(number, count, found if isinstance(found, Calibration) else None, Outcome.TOO_FEW)
    if found is None or count < _LEAST_SHARE * total:
        return record
    if isinstance(found, Failure):
        return record._replace(outcome=Outcome.LINE_FAILED, detail=found.line)
    if not found.is_sound:
        return record._replace(outcome=Outcome.LINE_FAILED, detail=found.failures[0].line)
    (own,) = interpretation.dissimilarities(job, group, found)
    for letter, other in zip(LETTERS, accepted, strict=False):
        (cost,) = interpretation.dissimilarities(job, group, other)
        if not _distinct(found, other) or cost - own < _LEAST_GAIN * count:
            return record._replace(outcome=Outcome.SAME_ROCK, detail=letter)
    return record._replace(outcome=Outcome.CLASS, detail=LETTERS[len(accepted)])


def _similarity(job: Job, depths: Depths, calibrations: list[Calibration]) -> Real:
    """The mean, each depth in its best class. A wrong Rw is no fault of the lines, so line 25's own is taken."""
    own = [one if one.failures else one._replace(rw=one.implied_rw or one.rw) for one in calibrations]
    interpretation.choose(job, depths, own, CLASS)
    cost = job.real(0)
    for number, calibration in enumerate(own):
        cost += interpretation.dissimilarities(job, depths.where(CLASS, number), calibration)[0]
    return 1 - cost / depths.count()


def five_cycles(job: Job, depths: Depths, whole: Calibration) -> tuple[list[Calibration], list[CycleRecord]]:
    """Go on from the first cycle, whose calibration of all these depths is `whole`. Returns the classes' too."""
    records, total = _working_cycles(job, depths, whole), depths.count()
    classes: list[Calibration] = []
    for group in (1, 2, 3):
        records.append(_class_cycle(job, group + 2, depths.where(GROUP, group), total, classes))
        if records[-1].outcome is Outcome.CLASS and records[-1].calibration:
            classes.append(records[-1].calibration)
    # Lines through a few beds can hold by chance. They must not be spread over a well that they do not describe.
    if job.control.strict:
        if classes and (whole.is_sound or unexplained(job, depths, classes) <= total / 2):
            return classes, records
    elif classes and _similarity(job, depths, classes) >= _LEAST_SIMILARITY:
        return classes, records
    elif whole.entered is None and (similarity := _similarity(job, depths, [whole])) < _LEAST_SIMILARITY:
        reason = f"it holds in its own depths, but the similarity of the whole interval is only {similarity:.2f}"
        whole = autocalibration.calibrate_by_rules(job, depths, whole, reason)
    first, *others = (
        record._replace(outcome=Outcome.EXPLAINS_LITTLE) if record.outcome is Outcome.CLASS else record
        for record in records
    )
    return [whole], [first._replace(outcome=Outcome.ONLY_CLASS), *others]


def unexplained(job: Job, depths: Depths, calibrations: list[Calibration]) -> int:
    """How many depths lie in beds that are similar to no class."""
    interpretation.choose(job, depths, calibrations, CLASS, or_none=True)
    return depths.where(CLASS, len(calibrations)).count()
