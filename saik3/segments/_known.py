"""What is known before any line is fitted: given parameters, a tool's calibration, physical ranges and defaults."""

from __future__ import annotations

from emulator import Real
from saik3._runtime.calibration import Line, Point, Scale
from saik3._runtime.job import Job

RANGES = {
    "m": (1.3, 3.0),
    "alpha": (0.5, 2.0),
    "w": (0.1, 0.7),
    "kp1": (1e-4, 0.2),
    "w_kp1": (2.0, 3000.0),
    "sigma_clay": (0.002, 20.0),
    "rw": (0.005, 10.0),
}
DEFAULTS = {"m": 2.0, "alpha": 0.5, "w": 0.4, "rw": 0.05}

_LEAST_CORRELATION = 0.9
_MOST_BEYOND = 0.1
_MOST_EXCESS = 0.5  # of ln σ
_LEAST_SPREAD = 0.17  # of ln dIg, and of ln σ on line 25 twice that


def given(job: Job, name: str) -> Real | None:
    value = getattr(job.control, name)
    return None if value is None else job.real(value)


def given_w(job: Job) -> Real | None:
    kp1, ratio = given(job, "kp1"), given(job, "w_kp1")
    return kp1 * ratio if kp1 and ratio else given(job, "w")


def outside(name: str, value: float) -> str:
    """Why a fitted value cannot be used, or nothing."""
    low, high = RANGES[name]
    return "" if low <= value <= high else f"it gives {name} = {value:.3g}, outside {low:g} to {high:g}"


def unfit(line: Line, spread: float) -> str:
    """Why a line cannot be used, or nothing."""
    if abs(line.correlation) < _LEAST_CORRELATION:
        return f"its depths correlate at only {abs(line.correlation):.2f}"
    if spread < _LEAST_SPREAD:
        return "its depths cover too short a range"
    if line.beyond > _MOST_BEYOND:
        return f"{line.beyond:.0%} of the depths lie beyond it, where the model allows none"
    return ""


def water_line_unfit(line: Line | None, water: Point | None) -> str:
    if line is None:
        return "no run of clean depths lies on its edge"
    if water and water.log_conductivity - line.at(water.neutron) > _MOST_EXCESS:
        return "other clean depths conduct far better, so its own may hold hydrocarbons"
    return unfit(line, abs(line.slope) * line.spread / 2)


def bounded_exp(x: Real) -> Real:
    """A wild line must fail its check, and not stop the machine."""
    return x.within(-50, 50).exp()


def tool(job: Job) -> tuple[Real, Real] | None:
    """A and s of a calibrated neutron tool, ln Kp = A − s·In."""
    if job.control.neutron_a is not None and job.control.neutron_s is not None:
        return job.real(job.control.neutron_a), job.real(job.control.neutron_s)
    return (job.real(0), job.real(1)) if job.neutron_in_porosity_units else None


def tool_w(job: Job, scale: Scale) -> Real | None:
    """Equation 43."""
    terms = tool(job)
    return terms and bounded_exp(terms[0] - terms[1] * scale.neutron_clay)


def known_slope(job: Job, scale: Scale) -> Real | None:
    """s from the control data, or else from the tool (equation 42)."""
    w, kp1, terms = given_w(job) or tool_w(job, scale), given(job, "kp1"), tool(job)
    ratio, span = w / kp1 if w and kp1 else given(job, "w_kp1"), scale.neutron_highest - scale.neutron_clay
    if ratio and ratio > 1 and span > 0:
        return ratio.ln() / span
    return terms and terms[1]
