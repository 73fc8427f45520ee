"""One cycle of autocalibration: three restrictions, each iterated to its accuracy [16 to 43]."""

from __future__ import annotations

from functools import cached_property

from saik3._runtime.calibration import Calibration, Clay, ClayLines, Landmarks, Line, Scale
from saik3._runtime.depths import Depths
from saik3._runtime.job import Job
from saik3.segments import lines, parameters

FEWEST_DEPTHS = 3 * lines.FEWEST_POINTS
_EPSILONS = 0.70, 0.15  # stated; the third is a control datum
_STOP_KEY = 20


class _Cycle:
    """The iteration on one set of depths."""

    def __init__(self, job: Job, depths: Depths, scale: Scale) -> None:
        self._job, self._depths, self._measured = job, depths, scale
        self._water_line: Line | None = None
        self.clay_lines: ClayLines | None = lines.start_clay_lines(job, depths, parameters.anchored(job, scale))

    @cached_property
    def _landmarks(self) -> Landmarks:
        return lines.landmarks(self._job, self._depths, self._measured)

    def step(self, restriction: lines.Restriction) -> Calibration:
        """One pass through blocks 18 to 28."""
        job = self._job
        self.clay_lines = self.clay_lines and lines.fit_clay_lines(job, self._depths, self.clay_lines, restriction)
        found = parameters.clay_from_lines(job, self.clay_lines)
        if isinstance(found, Clay):
            point = lines.water_point(job, self._fit_water_line(found, restriction))
            failure = parameters.contradiction(job, found, self._water_line, point)
            if failure is None:
                return parameters.solve(job, found, self.clay_lines, self._water_line, point)
            found = failure
        marks = self._landmarks
        clay = parameters.provisional_clay(job, self._measured, marks)
        self._fit_water_line(clay, restriction)
        clay = parameters.clay_from_landmarks(job, clay, marks, found, self._water_line)
        return parameters.solve(job, clay, self.clay_lines, self._water_line, marks.water)

    def _fit_water_line(self, clay: Clay, restriction: lines.Restriction) -> Depths:
        """Returns the clean depths."""
        self._selecting = clay
        clean = lines.select_clean(self._job, self._depths, clay, restriction)
        self._water_line = lines.fit_water_line(self._job, clean, clay, self._water_line, restriction)
        return clean

    def run(self) -> Calibration:
        job, console = self._job, self._job.machine.console
        calibration = self.step(lines.RESTRICTIONS[0])
        counts, converged = [], False
        for restriction, epsilon in zip(lines.RESTRICTIONS, (*_EPSILONS, job.control.epsilon), strict=True):
            count, converged = 0, False
            while not converged and count < job.control.iterations:
                previous, calibration = calibration, self.step(restriction)
                count += 1
                converged = parameters.change(job, previous, calibration) < epsilon
                if console.key(_STOP_KEY):
                    console.wait(f"KEY {_STOP_KEY}")
                    if console.key(_STOP_KEY):
                        break
            counts.append(count)
        selection = lines.selection(job, self._depths, self._selecting, calibration)
        return calibration._replace(iterations=tuple(counts), converged=converged, selection=selection)


def _begin(job: Job, depths: Depths) -> _Cycle | None:
    scale = lines.measure_scale(job, depths) if depths.count() >= FEWEST_DEPTHS else None
    return scale and _Cycle(job, depths, scale)


def calibrate(job: Job, depths: Depths) -> Calibration | None:
    """A whole cycle. None if the depths are too few, or gamma or neutron does not vary."""
    cycle = _begin(job, depths)
    return cycle.run() if cycle else None


def preliminary(job: Job, depths: Depths) -> Calibration | None:
    """One pass under each restriction, to serve as a starting point [17]; None unless it is sound."""
    cycle = _begin(job, depths)
    for restriction in lines.RESTRICTIONS:
        if cycle is None or cycle.clay_lines is None:
            return None
        calibration = cycle.step(restriction)
    return calibration if calibration.is_sound else None
