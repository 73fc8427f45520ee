"""From the raw logs to the corrected ones [9 to 13], and the iterations for diameter and density [30, 31, 44]."""

from __future__ import annotations

from collections.abc import Sequence

from emulator import Real
from saik3._runtime.calibration import Calibration
from saik3._runtime.control import LOGS
from saik3._runtime.depths import CHOSEN, USABLE, Depths
from saik3._runtime.job import Job
from saik3.segments import depth_fitting, interpretation, mathematics, radiometry
from saik3.segments.printing import DiameterEffect

_CALIPER_KEY = 17
_MAX_SHIFT = 2.0  # metres
_LEAST_POROSITY = 0.005  # of a porosity tool, under the logarithm
# A diameter effect is present if it correlates this well and changes the hydrogen index by this share.
# Once found, it is followed down to the second pair.
_EFFECT = (0.5, 0.03), (0.1, 0.004)
_DENSITY_PASSES = 3  # each leaves about a tenth of the error before it


class Corrections:
    """Holds the coefficients, and makes the corrected logs afresh from the raw ones whenever they change."""

    def __init__(self, job: Job, metres_per_unit: float) -> None:
        self._job, control = job, job.control
        self._lags = dict.fromkeys(LOGS, 0)
        self._start_afresh()
        longest = _MAX_SHIFT / metres_per_unit if control.max_shift is None else control.max_shift
        reach = int(longest / job.layout.grid.step + 1e-6)
        logs = [log for log in LOGS[:3] if log != control.depth_reference]
        self.depth_fits = [depth_fitting.fit(job, log, control.depth_reference, reach) for log in logs]
        self._move(self.depth_fits)
        self.has_caliper = bool(mathematics.quantiles(job, job.depths, job.layout.raw["caliper"], 0.5))
        if self.has_caliper and job.machine.console.key(_CALIPER_KEY):
            self.depth_fits.append(depth_fitting.fit(job, "caliper", "gamma", reach))
            self._move(self.depth_fits[-1:])
        self.usable = job.depths
        for log in LOGS[:3]:
            self.usable = mathematics.restrict(job, self.usable, USABLE, job.layout.corrected[log])
        self.methodical = self.usable.between(*job.layout.grid.span(control.calibration_top, control.calibration_base))
        self._inside = self._outside = job.real(control.neutron_borehole)
        self.effects: list[DiameterEffect] = []
        self.density_passes = 0
        self.borehole = radiometry.survey(job, self.usable, control.nominal_diameter) if self.usable.count() else None
        self._correct(with_density=False)

    @property
    def _absorbing(self) -> bool:
        return bool(self._job.control.gamma_absorption or self._job.control.neutron_absorption)

    @property
    def may_change(self) -> bool:
        """Whether an interpretation could call for a new correction."""
        return self.has_caliper or self._absorbing

    def _move(self, fits: Sequence[depth_fitting.DepthFit]) -> None:
        self._lags |= {fit.log: fit.lag for fit in fits}
        self._start_afresh([fit.log for fit in fits if fit.lag])

    def _start_afresh(self, logs: Sequence[str] = LOGS) -> None:
        job = self._job
        for log in logs:
            depth_fitting.move(job, log, self._lags[log])
        if "neutron" in logs and job.neutron_in_porosity_units:
            neutron = job.layout.corrected["neutron"]
            mathematics.logarithm(job, job.depths, neutron, neutron, floor=_LEAST_POROSITY, sign=-1)

    def _correct(self, *, with_density: bool) -> None:
        job, control, inner = self._job, self._job.control, self.methodical
        if self.borehole is None:
            return
        gamma, neutron = (control.gamma_absorption, control.neutron_absorption) if with_density else (0, 0)
        radiometry.correct(job, self.usable, "gamma", self.borehole, control.gamma_borehole, gamma)
        parts = (self.usable.between(0, inner.first), inner, self.usable.between(inner.last, job.depths.last))
        for depths, coefficient in zip(parts, (self._outside, self._inside, self._outside), strict=True):
            radiometry.correct(job, depths, "neutron", self.borehole, coefficient, neutron)

    def _residual_effect(
        self, interval: str, depths: Depths, rocks: Sequence[tuple[Depths, Calibration]]
    ) -> Real | None:
        """What the neutron's coefficient lacks, if KpN depends on the diameter."""
        if not self.has_caliper or self.borehole is None or not self.borehole.neutron_range > 0:
            return None
        effect = interpretation.diameter_effect(self._job, depths, rocks)
        if effect is None:
            return None
        per_inch = effect.covariance / effect.variance_x
        following = any(earlier.corrected for earlier in self.effects if earlier.interval == interval)
        least_correlation, least_size = _EFFECT[following]
        size = abs(per_inch) * effect.variance_x.sqrt() * rocks[0][1].neutron_slope
        seen = (
            abs(effect.correlation) if following else effect.correlation
        ) >= least_correlation and size >= least_size
        present = seen and all(calibration.is_sound for _, calibration in rocks)
        lacking = per_inch / self.borehole.neutron_range
        coefficient = (self._inside if interval == "methodical" else self._outside) + lacking * present
        self.effects.append(
            DiameterEffect(interval, float(effect.correlation), float(coefficient), present, seen and not present)
        )
        return lacking if present else None

    def revise(self, rocks: Sequence[tuple[Depths, Calibration]], *, final: bool) -> bool:
        """Correct the logs again if the interpretation now in the result vectors calls for it, and say whether.

        The `final` stage takes the interpretation interval, and leaves the methodical one as it was calibrated.
        """
        inner = self.methodical
        whole = inner.count() == self.usable.count()
        if not final:
            lacking = self._residual_effect("methodical", inner, rocks)
        else:
            self.usable.assign(CHOSEN, 1)
            inner.assign(CHOSEN, whole)
            lacking = self._residual_effect("interpretation", self.usable.where(CHOSEN), rocks)
        if lacking is not None:
            self._outside += lacking
            self._inside += lacking * (whole or not final)
        again = self._absorbing and self.density_passes < _DENSITY_PASSES + final
        if lacking is None and not again:
            return False
        self.density_passes += self._absorbing
        self._start_afresh(("gamma", "neutron"))
        self._correct(with_density=True)
        return True
