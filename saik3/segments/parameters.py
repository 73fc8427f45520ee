"""Second autocalibration segment: parameters from the lines [24 to 28], and their checks.

Equations 26 to 32, 42 and 43 are stated. The checks and the defaults are assumed.
"""

from __future__ import annotations

from emulator import Real
from saik3._runtime.calibration import Calibration, Clay, ClayLines, Entered, Failure, Line, Point, Scale
from saik3._runtime.control import PARAMETERS
from saik3._runtime.job import Job
from saik3.segments import _known, entry
from saik3.segments._known import DEFAULTS as DEFAULTS
from saik3.segments._known import bounded_exp, given, given_w, outside, unfit
from saik3.segments.mathematics import Moments

_TOOL_TOLERANCE = 0.3  # in the logarithm of equation 30's ln(w/Kp1) over equation 42's
_LEAST_AGREEMENT = 0.3

_entry = entry("parameters")
known_tool = _entry(_known.tool)
known_w = _entry(given_w)


@_entry
def anchored(job: Job, scale: Scale) -> Scale:
    """The scale whose Inmin is what a calibrated tool reads in clay of the given w."""
    tool, w = _known.tool(job), given_w(job)
    if tool is None or w is None:
        return scale
    return scale._replace(neutron_clay=(tool[0] - w.ln()) / tool[1])


@_entry
def clay_from_lines(job: Job, lines: ClayLines | None) -> Clay | Failure:
    """Equations 27, 29 and 30 on the corrected scale, where kCi = 1."""
    if lines is None:
        return Failure(23, "no run of depths lies on the edge of both plots against gamma", ())
    scale, neutron, conductivity = lines
    alpha = 1 / conductivity.slope
    sigma_clay = bounded_exp(conductivity.intercept) * 9 / 5
    slope = -conductivity.slope / neutron.slope
    ratio = bounded_exp(slope * (scale.neutron_highest - scale.neutron_clay))
    w, tool = given_w(job) or _known.tool_w(job, scale), _known.tool(job)
    contradicts = tool is not None and abs((slope / tool[1]).ln()) > _TOOL_TOLERANCE
    checks = (
        (23, unfit(neutron, neutron.spread)),
        (24, unfit(conductivity, conductivity.spread)),
        (24, outside("alpha", alpha) or outside("sigma_clay", sigma_clay)),
        (23, "" if tool else outside("w_kp1", ratio)),
        (23, outside("w", w) if w and not given_w(job) else ""),
        (23, "its slope contradicts the neutron tool's calibration, so its depths have porosity" * contradicts),
    )
    for number, reason in checks:
        if reason:
            return Failure(number, reason, ())
    if given_alpha := given(job, "alpha"):
        alpha, slope = given_alpha, -1 / (given_alpha * neutron.slope)
    origin = {"alpha": "fitted", "sigma_clay": "fitted"}
    slope = _known.known_slope(job, scale) or slope
    return Clay(scale, alpha, given(job, "sigma_clay") or sigma_clay, w, slope, origin, None)


@_entry
def out_of_range(job: Job, name: str, value: Real) -> str:
    """Why a value cannot be used, or nothing."""
    return outside(name, value)


@_entry
def tool_from_statistics(job: Job, known: Moments) -> tuple[Real, Real]:
    """A and s of ln Kp = A − s·In, from the means and deviations of In and ln Kp: equations 42 and 43.

    The ratio of the deviations takes all scatter for signal, and so overstates the range of the porosity where the two
    agree poorly. Unless the run is strict it is multiplied by their correlation, which is not in the original.
    """
    slope = abs(known.axis_slope)
    if not job.control.strict:
        slope *= (-known.correlation).within(_LEAST_AGREEMENT, 1)
    return known.mean_y + slope * known.mean_x, slope


class _Solution:
    """The parameters that line 25 bears on, as they are settled one by one."""

    def __init__(self, job: Job, clay: Clay, slope: Real, line: Line | None, point: Point | None) -> None:
        self.job, self.scale, self.slope, self.point = job, clay.scale, slope, point
        self.origin = {**dict.fromkeys(("w", "kp1"), "calibrated" if _known.tool(job) else "fitted"), **clay.origin}
        self.assumed: list[str] = []
        self.reason = _known.water_line_unfit(line, point)
        self.line = None if self.reason else line

    def assume(self, name: str, value: Real | None = None) -> Real:
        if self.origin.get(name) != "assumed":
            self.origin[name] = "assumed"
            self.assumed.append(name)
        return value or self.job.real(DEFAULTS[name])

    def accept(self, name: str, value: Real | None) -> Real:
        """The value if there is one in range, and else the default. One that no line bears out counts as assumed."""
        reason = "too few depths are clean" if value is None else outside(name, value)
        if value is None or reason:
            self.reason, self.line = self.reason or reason, None
            return self.assume(name)
        if self.line is None:
            return self.assume(name, value)
        self.origin[name] = "fitted"
        return value

    def water(self) -> tuple[Real, Real] | None:
        """In − Inmin and ln σ of a typical clean water-bearing depth."""
        if self.line:
            return self.line.centre - self.scale.neutron_clay, self.line.at(self.line.centre)
        return self.point and (self.point.neutron - self.scale.neutron_clay, self.point.log_conductivity)

    def settle_m(self) -> Real:
        """Equation 26, unless the neutron was scaled with an assumed m."""
        if not self.line or self.origin.get("m") == "assumed":
            return self.assume("m")
        return self.accept("m", -self.line.slope / self.slope)

    def settle_w(self, m: Real, ratio: Real) -> Real:
        """Equation 31."""
        if kp1 := given(self.job, "kp1"):
            return min(kp1 * ratio, self.job.real(1))
        if (rw := given(self.job, "rw")) is None:
            self.origin["w"] = "assumed"  # no failure: line 25 fixes only one of w and Rw
            return self.job.real(DEFAULTS["w"])
        water = self.water()
        return self.accept("w", water and bounded_exp((water[1] + rw.ln()) / m + self.slope * water[0]))

    def settle_rw(self, implied: Real | None, entered: Entered | None) -> Real:
        """From line 25 if it holds and the neutron's scale is no guess."""
        if entered and (self.line is None or self.origin.get("kp1") == "assumed"):
            return self.assume("rw", self.job.real(entered.analysis.rw))
        rw = self.accept("rw", implied)
        if self.origin["w"] == "assumed":
            self.origin["rw"] = "assumed"
        return rw

    def implied_rw(self, m: Real, w: Real) -> Real | None:
        water = self.water()
        return water and bounded_exp(m * (w.ln() - self.slope * water[0]) - water[1])


@_entry
def solve(job: Job, clay: Clay, lines: ClayLines | None, line: Line | None, point: Point | None) -> Calibration:
    """All parameters, from the clay's and from line 25 or the point that stands in for it."""
    slope = clay.neutron_slope
    assert slope is not None
    solution = _Solution(job, clay, slope, line, point)
    ratio = bounded_exp(slope * (clay.scale.neutron_highest - clay.scale.neutron_clay))
    job.block(24, 25, 27, *(28,) * (clay.w is None))
    m = given(job, "m") or solution.settle_m()
    w = clay.w or solution.settle_w(m, ratio)
    implied_rw = solution.implied_rw(m, w)
    rw = given(job, "rw") or solution.settle_rw(implied_rw, clay.entered)
    kp1 = given(job, "kp1") or w / ratio  # equation 32
    origin = solution.origin | {name: "given" for name in PARAMETERS if given(job, name)}
    if given_w(job):
        origin["w"] = "given"
    if origin["kp1"] == "calibrated" and given(job, "w_kp1"):
        origin["kp1"] = "given"
    elif origin["kp1"] == "fitted" and origin["w"] == "assumed":
        origin["kp1"] = "assumed"
    failures = [clay.failure] if clay.failure else []
    if solution.reason:
        failures.append(Failure(25, solution.reason, tuple(solution.assumed)))
    elif clay.failure:
        failures = [clay.failure._replace(assumed=(*clay.failure.assumed, *solution.assumed))]
    return Calibration(
        clay.scale, m, clay.alpha, w, kp1, clay.sigma_clay, rw, slope, origin, tuple(failures), lines, line,
        implied_rw, clay.entered,
    )  # fmt: skip


@_entry
def change(job: Job, old: Calibration, new: Calibration) -> Real:
    """The largest relative change of a parameter [38]."""
    names = ("m", "alpha", "w", "sigma_clay", "rw", "neutron_slope")
    changes: list[Real] = [abs(getattr(new, name) / getattr(old, name) - 1) for name in names]
    return max(changes)
