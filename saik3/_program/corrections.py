"""From the raw logs to the corrected ones [9 to 13], and the iterations for diameter and density [30, 31, 44]."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from emulator import Real
from saik3._runtime.calibration import Calibration
from saik3._runtime.control import LOGS, Control
from saik3._runtime.depths import CHOSEN, USABLE, Depths
from saik3._runtime.job import Job
from saik3.segments import depth_fitting, interpretation, mathematics, radiometry
from saik3.segments.depth_fitting import DepthFit
from saik3.segments.printing import DiameterEffect

Rocks = Sequence[tuple[Depths, Calibration]]

_CALIPER_KEY = 17
_MAX_SHIFT = 2.0  # metres
_LEAST_POROSITY = 0.005  # of a porosity tool, under the logarithm
# A diameter effect is present if it correlates this well and changes the hydrogen index by this share.
_FIRST_EFFECT = 0.5, 0.03
_REMAINING_EFFECT = 0.1, 0.004  # once found, it is followed down to this
_DENSITY_PASSES = 3  # each leaves about a tenth of the error before it
_DATA = (
    *("max_shift", "depth_reference", "nominal_diameter", "gamma_borehole", "neutron_borehole"),
    *("calibration_top", "calibration_base"),
)


def _restore(job: Job, lags: Mapping[str, int]) -> None:
    """Make these corrected logs afresh from the raw ones, each moved by its lag."""
    for log, lag in lags.items():
        depth_fitting.move(job, log, lag)
    if "neutron" in lags and job.neutron_in_porosity_units:
        neutron = job.layout.corrected["neutron"]
        mathematics.logarithm(job, job.depths, neutron, neutron, floor=_LEAST_POROSITY, sign=-1)


def _fit_depths(job: Job, has_caliper: bool) -> list[DepthFit]:
    """Blocks 9 to 12."""
    control = job.control
    longest = _MAX_SHIFT / job.metres_per_unit if control.max_shift is None else control.max_shift
    reach = int(longest / job.layout.grid.step + 1e-6)
    job.block(9)
    fits = [
        depth_fitting.fit(job, log, control.depth_reference, reach)
        for log in LOGS[:3]
        if log != control.depth_reference
    ]
    if lags := {fit.log: fit.lag for fit in fits if fit.lag}:
        job.block(10)
        _restore(job, lags)
    job.block(11)
    if has_caliper and job.machine.console.key(_CALIPER_KEY):
        job.block(12)
        fits.append(depth_fitting.fit(job, "caliper", "gamma", reach))
        _restore(job, {"caliper": fits[-1].lag})
    return fits


def correct_logs(job: Job) -> Corrections:
    """Blocks 9 to 14: fit the logs in depth, correct them for the hole, and mark the sets of depths."""
    control = job.control
    _restore(job, dict.fromkeys(LOGS, 0))
    has_caliper = bool(mathematics.quantiles(job, job.depths, job.layout.raw["caliper"], 0.5))
    depth_fits = _fit_depths(job, has_caliper)
    job.block(13)
    usable = job.depths
    for log in LOGS[:3]:
        usable = mathematics.restrict(job, usable, USABLE, job.layout.corrected[log])
    methodical = usable.between(*job.layout.grid.span(control.calibration_top, control.calibration_base))
    borehole = radiometry.survey(job, usable, control.nominal_diameter) if usable.count() else None
    coefficients = dict.fromkeys(("methodical", "interpretation"), job.real(control.neutron_borehole))
    corrections = Corrections(job, control, depth_fits, has_caliper, usable, methodical, borehole, coefficients)
    corrections.apply(with_density=False)
    job.block(14)
    job.machine.processor.flush()
    return corrections


@dataclass
class Corrections:
    """How the corrected logs on the drum were made from the raw ones."""

    job: Job
    made_under: Control
    depth_fits: list[DepthFit]
    has_caliper: bool
    usable: Depths
    methodical: Depths
    borehole: radiometry.Borehole | None
    neutron_coefficients: dict[str, Real]
    """For each inch of washout: in the methodical interval, and in the rest of the interpretation interval."""
    effects: list[DiameterEffect] = field(default_factory=list)
    density_passes: int = 0

    def serves(self, control: Control) -> bool:
        """Whether a variant can start from the corrected logs as they stand."""
        untouched = not self.density_passes and not any(effect.corrected for effect in self.effects)
        return untouched and all(getattr(control, name) == getattr(self.made_under, name) for name in _DATA)

    @property
    def _absorbing(self) -> bool:
        return bool(self.job.control.gamma_absorption or self.job.control.neutron_absorption)

    @property
    def may_change(self) -> bool:
        """Whether an interpretation could call for a new correction."""
        return self.has_caliper or self._absorbing

    def wants(self, calibration: Calibration) -> bool:
        """Whether it is worth interpreting to find out. A diameter effect counts under sound lines only."""
        return self._absorbing or (self.has_caliper and calibration.is_sound)

    def apply(self, *, with_density: bool) -> None:
        job, control, inner = self.job, self.job.control, self.methodical
        if self.borehole is None:
            return
        gamma, neutron = (control.gamma_absorption, control.neutron_absorption) if with_density else (0, 0)
        radiometry.correct(job, self.usable, "gamma", self.borehole, control.gamma_borehole, gamma)
        for depths, interval in (
            (self.usable.between(0, inner.first), "interpretation"),
            (inner, "methodical"),
            (self.usable.between(inner.last, job.depths.last), "interpretation"),
        ):
            radiometry.correct(job, depths, "neutron", self.borehole, self.neutron_coefficients[interval], neutron)

    def _residual_effect(self, interval: str, depths: Depths, rocks: Rocks) -> Real | None:
        """What the neutron's coefficient lacks, if KpN depends on the diameter."""
        if not self.has_caliper or self.borehole is None or not self.borehole.neutron_range > 0:
            return None
        effect = interpretation.diameter_effect(self.job, depths, rocks)
        if effect is None:
            return None
        per_inch = effect.covariance / effect.variance_x
        size = abs(per_inch) * effect.variance_x.sqrt() * rocks[0][1].neutron_slope
        corrections = sum(earlier.corrected for earlier in self.effects if earlier.interval == interval)
        if corrections:
            seen = abs(effect.correlation) >= _REMAINING_EFFECT[0] and size >= _REMAINING_EFFECT[1]
        else:
            seen = effect.correlation >= _FIRST_EFFECT[0] and size >= _FIRST_EFFECT[1]
        sound = all(calibration.is_sound for _, calibration in rocks)
        present = seen and sound and corrections < self.job.control.iterations
        lacking = per_inch / self.borehole.neutron_range
        coefficient = self.neutron_coefficients[interval] + lacking * present
        # Of the tests that led to nothing, the listing shows the last.
        self.effects = [earlier for earlier in self.effects if earlier.corrected or earlier.interval != interval]
        self.effects.append(
            DiameterEffect(interval, float(effect.correlation), float(coefficient), present, seen and not sound)
        )
        return lacking if present else None

    def _correct_again(self, lacking: Real | None, intervals: Sequence[str], most_passes: int) -> bool:
        if lacking is None and not (self._absorbing and self.density_passes < most_passes):
            return False
        self.job.block(31)
        for interval in intervals:
            self.neutron_coefficients[interval] += lacking or 0
        self.density_passes += self._absorbing
        lags = {fit.log: fit.lag for fit in self.depth_fits}
        _restore(self.job, {log: lags.get(log, 0) for log in ("gamma", "neutron")})
        self.apply(with_density=True)
        return True

    def revise_methodical(self, rocks: Rocks) -> bool:
        """Block 30. Correct the logs again if the interpretation in the result vectors calls for it; say whether."""
        self.job.block(30)
        lacking = self._residual_effect("methodical", self.methodical, rocks)
        return self._correct_again(lacking, ("methodical", "interpretation"), _DENSITY_PASSES)

    def revise_interpretation(self, rocks: Rocks) -> bool:
        """Block 44: the same outside the methodical interval, or everywhere if that is the whole."""
        self.job.block(44)
        whole = self.methodical.count() == self.usable.count()
        self.usable.assign(CHOSEN, 1)
        self.methodical.assign(CHOSEN, whole)
        lacking = self._residual_effect("interpretation", self.usable.where(CHOSEN), rocks)
        return self._correct_again(lacking, ("interpretation", "methodical")[: 1 + whole], _DENSITY_PASSES + 1)
