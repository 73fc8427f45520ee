"""One cycle of autocalibration: three restrictions, each iterated to its accuracy [16 to 43]."""

from __future__ import annotations

from collections.abc import Callable

from saik3._program.fallback import Analyst
from saik3._runtime.calibration import Calibration, Clay, ClayLines, Failure, Line, Scale
from saik3._runtime.depths import Depths
from saik3._runtime.job import Job
from saik3.segments import lines, parameters
from tapes import MethodError

FEWEST_DEPTHS = 3 * lines.FEWEST_POINTS
_EPSILONS = 0.70, 0.15  # stated; the third is a control datum
_STOP_KEY = 20

Recorrect = Callable[[Calibration], bool]
"""Blocks 29 to 31: interpret, correct the logs again if that calls for it, and say whether."""


class _Cycle:
    """The iteration on one set of depths.

    An analyst supplies w where line 25 cannot. With `stands_in` it replaces lines 23 and 24 too, if they fail.
    """

    def __init__(
        self, job: Job, depths: Depths, scale: Scale, analyst: Analyst | None, *, stands_in: bool = False
    ) -> None:
        self._job, self._depths, self._analyst = job, depths, analyst
        self._stands_in = stands_in
        self._start(scale)

    def _start(self, scale: Scale) -> None:
        self._job.block(17)
        self._water_line: Line | None = None
        self.clay_lines: ClayLines | None = lines.start_clay_lines(
            self._job, self._depths, parameters.anchored(self._job, scale)
        )

    def step(self, restriction: lines.Restriction) -> Calibration | Failure:
        """One pass through blocks 18 to 28."""
        job = self._job
        job.block(18)
        self.clay_lines = self.clay_lines and lines.fit_clay_lines(job, self._depths, self.clay_lines, restriction)
        clay = parameters.clay_from_lines(job, self.clay_lines)
        found = self._solve(clay, clay, restriction) if isinstance(clay, Clay) else clay
        if isinstance(found, Calibration) or self._analyst is None or not self._stands_in:
            return found
        return self.stand_in(self._analyst, found, restriction)

    def stand_in(self, analyst: Analyst, failure: Failure, restriction: lines.Restriction) -> Calibration:
        clay = analyst.clay(failure)
        found = self._solve(clay, clay._replace(neutron_slope=None), restriction)
        assert isinstance(found, Calibration)
        return found._replace(selection=lines.selection(self._job, self._depths, self._selecting, found))

    def _solve(self, clay: Clay, selecting: Clay, restriction: lines.Restriction) -> Calibration | Failure:
        """Fit line 25 to the depths that are clean under `selecting`, and settle the parameters."""
        job, self._selecting = self._job, selecting
        job.block(23)
        clean = lines.select_clean(job, self._depths, selecting, restriction)
        self._water_line = lines.fit_water_line(job, clean, selecting, self._water_line, restriction)
        point = lines.water_point(job, clean)
        found = parameters.solve(job, clay, self.clay_lines, self._water_line, point)
        if clay.w is not None or found.origin["w"] != "assumed" or self._analyst is None:
            return found
        w, error = self._analyst.w(clay)
        if reason := parameters.out_of_range(job, "w", w):
            return Failure(23, f"with the other logs {reason}", ()) if found.failures else found
        clay = clay._replace(w=w, origin={**clay.origin, "w": "assumed"})
        found = parameters.solve(job, clay, self.clay_lines, self._water_line, point)
        failures = tuple(failure._replace(assumed=(*failure.assumed, "w")) for failure in found.failures)
        return found._replace(failures=failures, w_error=error)

    def _pass(self, restriction: lines.Restriction, recorrect: Recorrect | None) -> Calibration | Failure:
        """Blocks 18 to 31: the pass is made again for as long as it leads to a new correction of the logs."""
        job = self._job
        while True:
            found = self.step(restriction)
            if not isinstance(found, Calibration):
                return found
            if found.selection is None:
                found = found._replace(selection=lines.selection(job, self._depths, self._selecting, found))
            if recorrect is None:
                return found
            if not recorrect(found):
                lines.take_log_conductivity(job, self._depths)  # the interpretation wrote over it
                return found
            self._analyst = Analyst(job, self._depths)
            self._start(_scale(job, self._depths))

    def _has_settled(self, old: Calibration | Failure, new: Calibration | Failure, epsilon: float) -> bool:
        self._job.block(38)
        if isinstance(old, Calibration) and isinstance(new, Calibration):
            return parameters.change(self._job, old, new) < epsilon
        return isinstance(old, Failure) and isinstance(new, Failure)

    def _is_stopped(self) -> bool:
        """Blocks 39 to 41."""
        console = self._job.machine.console
        if console.key(_STOP_KEY):
            self._job.block(40)
            console.wait(f"KEY {_STOP_KEY}")
        return console.key(_STOP_KEY)

    def run(self, recorrect: Recorrect | None = None) -> Calibration | Failure:
        job = self._job
        found = self.step(lines.RESTRICTIONS[0])
        counts, settled = [], False
        for restriction, epsilon in zip(lines.RESTRICTIONS, (*_EPSILONS, job.control.epsilon), strict=True):
            count, settled = 0, False
            while not settled and count < job.control.iterations:
                previous, found = found, self._pass(restriction, recorrect)
                count += 1
                settled = self._has_settled(previous, found, epsilon)
                if self._is_stopped():
                    break
            job.block(42, 43)
            counts.append(count)
        return found._replace(iterations=tuple(counts), converged=settled) if isinstance(found, Calibration) else found


def _scale(job: Job, depths: Depths) -> Scale:
    if scale := lines.measure_scale(job, depths):
        return scale
    raise MethodError(
        "gamma or neutron hardly varies, so the logs cannot be scaled; "
        "check the curves, or choose an interval with both clean and clayey rock"
    )


def check_depths(job: Job, depths: Depths) -> Scale:
    """Refuse a methodical interval that cannot be calibrated."""
    if (count := depths.count()) < FEWEST_DEPTHS:
        raise MethodError(
            f"only {count} depths to calibrate on have resistivity, gamma and neutron, and {FEWEST_DEPTHS} are needed; "
            "choose a longer interval or a finer step"
        )
    return _scale(job, depths)


def calibrate_whole(job: Job, depths: Depths, recorrect: Recorrect | None) -> Calibration:
    """The first cycle. Where a line fails, the analyst's rules stand in."""
    job.block(16)
    found = _Cycle(job, depths, check_depths(job, depths), Analyst(job, depths), stands_in=True).run(recorrect)
    assert isinstance(found, Calibration)
    return found


def calibrate_by_rules(job: Job, depths: Depths, rejected: Calibration, reason: str) -> Calibration:
    """For lines that held, but do not describe the rock. They stay in the calibration, to be shown."""
    cycle = _Cycle(job, depths, _scale(job, depths), None)
    found = cycle.stand_in(Analyst(job, depths), Failure(23, reason, ()), lines.RESTRICTIONS[-1])
    selection = found.selection and rejected.selection and found.selection._replace(tight=rejected.selection.tight)
    if len(found.failures) == 1:  # line 25 failed under the lines' own scale only
        found = found._replace(failures=(*found.failures, *(own._replace(assumed=()) for own in rejected.failures)))
    return found._replace(clay_lines=rejected.clay_lines, iterations=rejected.iterations, selection=selection)


def _begin(job: Job, depths: Depths, analyst: Analyst | None) -> _Cycle | None:
    scale = lines.measure_scale(job, depths) if depths.count() >= FEWEST_DEPTHS else None
    return scale and _Cycle(job, depths, scale, analyst)


def calibrate(job: Job, depths: Depths) -> Calibration | Failure | None:
    """A later cycle, which needs lines 23 and 24. None if the depths are too few, or a log does not vary."""
    job.block(16)
    cycle = _begin(job, depths, Analyst(job, depths))
    return cycle.run() if cycle else None


def preliminary(job: Job, depths: Depths) -> Calibration | None:
    """One pass under each restriction, to serve as a starting point [17]; None unless it is sound."""
    cycle = _begin(job, depths, None)
    for restriction in lines.RESTRICTIONS:
        if cycle is None or cycle.clay_lines is None:
            return None
        found = cycle.step(restriction)
    return found if isinstance(found, Calibration) and found.is_sound else None
