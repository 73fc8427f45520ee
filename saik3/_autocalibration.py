"""One cycle of autocalibration: three restrictions, each iterated to its accuracy [16 to 43]."""

from __future__ import annotations

from saik3._calibration import Calibration, Clay, ClayLines, Failure, Line, Point, Scale
from saik3._job import Job
from saik3.segments import lines, parameters
from saik3.segments._depths import Depths

FEWEST_DEPTHS = 3 * lines.FEWEST_POINTS
_EPSILONS = 0.70, 0.15  # stated; the third is a control datum
_STOP_KEY = 20


class _Cycle:
    """The iteration on one set of depths."""

    def __init__(self, job: Job, depths: Depths, scale: Scale) -> None:
        self._job, self._depths, self._measured = job, depths, scale
        self._shale: Point | None = None
        self._water_line: Line | None = None
        self.clay_lines: ClayLines | None = lines.start_clay_lines(job, depths, parameters.anchored(job, scale))

    def _clay(self, restriction: lines.Restriction) -> Clay:
        job = self._job
        self.clay_lines = self.clay_lines and lines.fit_clay_lines(job, self._depths, self.clay_lines, restriction)
        clay = parameters.clay_from_lines(job, self.clay_lines)
        if not isinstance(clay, Failure):
            return clay
        self._shale = self._shale or lines.shale_point(job, self._depths)
        return parameters.clay_from_shale(job, self._measured, self._shale, clay)

    def step(self, restriction: lines.Restriction) -> Calibration:
        """One pass through blocks 18 to 28."""
        job = self._job
        self._last_clay = clay = self._clay(restriction)
        clean = lines.select_clean(job, self._depths, clay, restriction)
        self._water_line = lines.fit_water_line(job, clean, clay, self._water_line, restriction)
        return parameters.solve(job, clay, self.clay_lines, self._water_line, lines.water_point(job, clean))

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
        selection = lines.selection(job, self._depths, self._last_clay, calibration)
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
