"""Second autocalibration segment: parameters from the lines [24 to 28], their checks, and what replaces a failed line.

Equations 26 to 32, 42 and 43 are stated. The checks and the defaults are assumed.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from emulator._processor import Real
from saik3._calibration import Calibration, Clay, ClayLines, Failure, Line, Point, Scale
from saik3._control import PARAMETERS
from saik3.segments import entry

if TYPE_CHECKING:
    from saik3._job import Job

RANGES = {
    "m": (1.3, 3.0),
    "alpha": (0.5, 2.0),
    "w": (0.1, 0.7),
    "kp1": (1e-4, 0.2),
    "w_kp1": (2.0, 3000.0),
    "sigma_clay": (0.002, 20.0),
    "rw": (0.005, 10.0),
}
DEFAULTS = {"m": 2.0, "alpha": 0.7, "w": 0.4, "kp1": 0.01, "rw": 0.05}

_LEAST_CORRELATION = 0.9
_MOST_BEYOND = 0.1
_LEAST_SPREAD = 0.17  # of ln dIg, and of ln σ on line 25 twice that
_TOOL_TOLERANCE = 0.3  # in the logarithm of equation 30's ln(w/Kp1) over equation 42's

_entry = entry("parameters")


def _given(job: Job, name: str) -> Real | None:
    value = getattr(job.control, name)
    return None if value is None else job.real(value)


def _outside(name: str, value: float) -> str:
    """Why a fitted value cannot be used, or nothing."""
    low, high = RANGES[name]
    return "" if low <= value <= high else f"it gives {name} = {value:.3g}, outside {low:g} to {high:g}"


def _bounded_exp(x: Real) -> Real:
    """A wild line must fail its check, and not stop the machine."""
    return x.within(-50, 50).exp()


def _unfit(line: Line, spread: float) -> str:
    if abs(line.correlation) < _LEAST_CORRELATION:
        return f"its depths correlate at only {abs(line.correlation):.2f}"
    if spread < _LEAST_SPREAD:
        return "its depths cover too short a range"
    if line.beyond > _MOST_BEYOND:
        return f"{line.beyond:.0%} of the depths lie beyond it, where the model allows none"
    return ""


def _tool(job: Job) -> tuple[Real, Real] | None:
    """A and s of a calibrated neutron tool, ln Kp = A − s·In."""
    if job.control.neutron_a is not None and job.control.neutron_s is not None:
        return job.real(job.control.neutron_a), job.real(job.control.neutron_s)
    return (job.real(0), job.real(1)) if job.neutron_in_porosity_units else None


def _given_w(job: Job) -> Real | None:
    kp1, ratio = _given(job, "kp1"), _given(job, "w_kp1")
    return kp1 * ratio if kp1 and ratio else _given(job, "w")


@_entry
def anchored(job: Job, scale: Scale) -> Scale:
    """The scale whose Inmin is what a calibrated tool reads in clay of the given w."""
    tool, w = _tool(job), _given_w(job)
    if tool is None or w is None:
        return scale
    return scale._replace(neutron_clay=(tool[0] - w.ln()) / tool[1])


def _known_slope(job: Job, scale: Scale) -> Real | None:
    """s from the tool or the control data."""
    if tool := _tool(job):
        return tool[1]
    w, kp1 = _given(job, "w"), _given(job, "kp1")
    ratio = w / kp1 if w and kp1 else _given(job, "w_kp1")
    return ratio.ln() / (scale.neutron_highest - scale.neutron_clay) if ratio else None


def _tool_w(job: Job, scale: Scale) -> Real | None:
    """Equation 43."""
    tool = _tool(job)
    return tool and _bounded_exp(tool[0] - tool[1] * scale.neutron_clay)


@_entry
def clay_from_lines(job: Job, lines: ClayLines | None) -> Clay | Failure:
    """Equations 27, 29 and 30 on the corrected scale, where kCi = 1."""
    if lines is None:
        return Failure(23, "no run of depths lies on the edge of both plots against gamma", ())
    scale, neutron, conductivity = lines
    alpha = 1 / conductivity.slope
    sigma_clay = _bounded_exp(conductivity.intercept) * 9 / 5
    slope = -conductivity.slope / neutron.slope
    ratio = _bounded_exp(slope * (scale.neutron_highest - scale.neutron_clay))
    w, tool = _given_w(job) or _tool_w(job, scale), _tool(job)
    checks = (
        (23, _unfit(neutron, neutron.spread)),
        (24, _unfit(conductivity, conductivity.spread)),
        (24, _outside("alpha", alpha) or _outside("sigma_clay", sigma_clay)),
        (23, "" if tool else _outside("w_kp1", ratio)),
        (23, _outside("w", w) if w and not _given_w(job) else ""),
        (23, "its slope contradicts the neutron tool's calibration, so its depths have porosity"
         if tool and abs((slope / tool[1]).ln()) > _TOOL_TOLERANCE else ""),
    )  # fmt: skip
    for number, reason in checks:
        if reason:
            return Failure(number, reason, ())
    if given_alpha := _given(job, "alpha"):
        alpha, slope = given_alpha, -1 / (given_alpha * neutron.slope)
    origin = {"alpha": "fitted", "sigma_clay": "fitted"}
    return Clay(
        scale, alpha, _given(job, "sigma_clay") or sigma_clay, w, _known_slope(job, scale) or slope, origin, None
    )


@_entry
def clay_from_shale(job: Job, scale: Scale, shale: Point, failure: Failure) -> Clay:
    """Take the shale for pure clay, unless a calibrated tool shows that it holds too little hydrogen for that."""
    alpha = _given(job, "alpha") or job.real(DEFAULTS["alpha"])
    origin = {"alpha": "assumed", "sigma_clay": "assumed"}
    if shale.gamma > scale.gamma_lowest:
        scale = scale._replace(gamma_clay=shale.gamma)
    if shale.neutron < scale.neutron_highest:
        scale = scale._replace(neutron_clay=shale.neutron)
    w, clay = _given_w(job), job.real(1)
    if (tool := _tool(job)) and (hydrogen := _tool_w(job, scale)):
        if w is None and _outside("w", hydrogen):
            w, origin["w"] = job.real(DEFAULTS["w"]), "assumed"
        w = w or hydrogen
        clay = max(min(hydrogen / w, clay), clay / 10)
        scale = scale._replace(neutron_clay=(tool[0] - w.ln()) / tool[1])
        scale = scale.corrected(max((clay.ln() * alpha).exp(), scale.dig_min * 2))
    sigma_clay = _given(job, "sigma_clay") or shale.log_conductivity.exp() * 9 / ((6 - clay) * clay)
    assumed = tuple(name for name in origin if getattr(job.control, name) is None)
    return Clay(scale, alpha, sigma_clay, w, _known_slope(job, scale), origin, failure._replace(assumed=assumed))


class _Solution:
    """The parameters that line 25 bears on, as they are settled one by one."""

    def __init__(self, job: Job, clay: Clay, line: Line | None, point: Point | None) -> None:
        self.job, self.scale = job, clay.scale
        self.span = clay.scale.neutron_highest - clay.scale.neutron_clay
        self.m, self.rw, self.w, self.slope = _given(job, "m"), _given(job, "rw"), clay.w, clay.neutron_slope
        self.origin = {**dict.fromkeys(("w", "kp1"), "calibrated" if _tool(job) else "fitted"), **clay.origin}
        self.assumed: list[str] = []
        self.reason = "no run of clean depths lies on its edge" if line is None else ""
        self.reason = self.reason or _unfit(line, abs(line.slope) * line.spread / 2) if line else self.reason
        self.line = None if self.reason else line
        self.point = point

    def fail(self, reason: str) -> None:
        self.reason = self.reason or reason

    def assume(self, name: str) -> Real:
        self.origin[name] = "assumed"
        self.assumed.append(name)
        return self.job.real(DEFAULTS[name])

    def accept(self, name: str, value: Real | None) -> Real:
        """The fitted value if there is one in range, and else the default."""
        reason = "too few depths are clean" if value is None else _outside(name, value)
        if value is None or reason:
            self.fail(reason)
            return self.assume(name)
        self.origin[name] = "fitted"
        return value

    def water(self) -> tuple[Real, Real] | None:
        """In − Inmin and ln σ of a typical clean water-bearing depth."""
        if self.line:
            return self.line.centre - self.scale.neutron_clay, self.line.at(self.line.centre)
        return self.point and (self.point.neutron - self.scale.neutron_clay, self.point.log_conductivity)

    def settle_m(self) -> Real:
        """Equation 26."""
        if self.m:
            return self.m
        if not self.line or not self.slope:
            return self.assume("m")
        m = self.accept("m", -self.line.slope / self.slope)
        if self.reason:
            self.line = None
        return m

    def settle_slope(self, m: Real) -> tuple[Real, Real]:
        """w and s where line 23 gave no s: a line through the shale and one other known porosity."""
        kp1, water = _given(self.job, "kp1"), self.water()
        w = self.w or self.assume("w")
        if kp1 is None and water and self.rw and water[0] > 0:
            slope = (w.ln() - (water[1] + self.rw.ln()) / m) / water[0]
            kp1 = self.accept("kp1", w * _bounded_exp(-slope * self.span)) if slope > 0 else None
        kp1 = kp1 or self.assume("kp1")
        return w, (w / min(kp1, w / 2)).ln() / self.span

    def settle_w(self, m: Real, slope: Real) -> Real:
        """Equation 31."""
        if self.w:
            return self.w
        if kp1 := _given(self.job, "kp1"):
            return self.accept("w", kp1 * _bounded_exp(slope * self.span))
        if self.rw is None:
            self.origin["w"] = "assumed"  # no failure: line 25 fixes only one of w and Rw
            return self.job.real(DEFAULTS["w"])
        water = self.water()
        return self.accept("w", water and _bounded_exp((water[1] + self.rw.ln()) / m + slope * water[0]))

    def implied_rw(self, m: Real, w: Real, slope: Real) -> Real | None:
        water = self.water()
        return water and _bounded_exp(m * (w.ln() - slope * water[0]) - water[1])


@_entry
def solve(job: Job, clay: Clay, lines: ClayLines | None, line: Line | None, point: Point | None) -> Calibration:
    """All parameters, from the clay's and from line 25 or the point that stands in for it."""
    solution = _Solution(job, clay, line, point)
    m = solution.settle_m()
    if clay.neutron_slope is None:
        w, slope = solution.settle_slope(m)
    else:
        slope = clay.neutron_slope
        w = solution.settle_w(m, slope)
    implied_rw = solution.implied_rw(m, w, slope)
    rw = solution.rw or solution.accept("rw", implied_rw)
    kp1 = _given(job, "kp1") or w * _bounded_exp(-slope * solution.span)  # equation 32
    origin = solution.origin | {name: "given" for name in PARAMETERS if _given(job, name)}
    if _given_w(job):
        origin["w"] = "given"
    failures = [clay.failure] if clay.failure else []
    if solution.reason:
        failures.append(Failure(25, solution.reason, tuple(solution.assumed)))
    elif failures:
        failures[0] = failures[0]._replace(assumed=(*failures[0].assumed, *solution.assumed))
    return Calibration(
        clay.scale, m, clay.alpha, w, kp1, clay.sigma_clay, rw, slope, origin, tuple(failures), lines, line,
        implied_rw if solution.rw and solution.line else None,
    )  # fmt: skip


@_entry
def change(job: Job, old: Calibration, new: Calibration) -> Real:
    """The largest relative change of a parameter [38]."""
    names = ("m", "alpha", "w", "sigma_clay", "rw", "neutron_slope")
    changes: list[Real] = [abs(getattr(new, name) / getattr(old, name) - 1) for name in names]
    return max(changes)
