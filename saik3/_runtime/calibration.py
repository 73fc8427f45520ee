"""What autocalibration finds: the scales of the logs, the three lines, and the parameters of a rock."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from emulator import Real
from saik3._analyst.analysis import Analysis
from tapes.common.arrays import Flags, Floats


class Scale(NamedTuple):
    """The readings that equation 19 maps to 0 and 1."""

    gamma_lowest: Real
    dig_min: Real  # dIg at the lowest reading
    gamma_clay: Real  # Igmax
    neutron_clay: Real  # Inmin
    neutron_highest: Real  # Inmax as measured

    @property
    def gamma_zero(self) -> Real:
        """Igmin: equation 39 at kCi = 1."""
        return (self.gamma_lowest - self.dig_min * self.gamma_clay) / (1 - self.dig_min)

    @property
    def gamma_terms(self) -> tuple[Real, Real]:
        """Gain and offset that turn a reading into dIg."""
        zero = self.gamma_zero
        gain = 1 / (self.gamma_clay - zero)
        return gain, -gain * zero

    def gamma_at(self, relative: float) -> Real:
        zero = self.gamma_zero
        return zero + (self.gamma_clay - zero) * relative

    def corrected(self, k_clay: Real) -> Scale:
        """Equations 38 and 39, for a scale whose top has the true clay parameter kCi."""
        stretched = (1 - self.dig_min) * self.gamma_clay - (1 - k_clay) * self.gamma_lowest
        return self._replace(gamma_clay=stretched / (k_clay - self.dig_min))


class Line(NamedTuple):
    """y = slope·x + intercept. The neutron enters as its reading, so no line changes with the neutron's scale."""

    slope: Real
    intercept: Real
    scatter: Real
    """Of the depths on its outer side: in ln dIg for lines 23 and 24, in ln σ for line 25."""
    points: int = 0
    correlation: float = 0.0
    centre: float = 0.0
    spread: float = 0.0
    """Mean and standard deviation of x."""
    beyond: float = 0.0
    """Share of the plot's depths far on its outer side, where the model allows none."""

    def at(self, x: float) -> Real:
        return self.slope * x + self.intercept


class ClayLines(NamedTuple):
    """Lines 23 and 24: the neutron reading and ln σ against ln dIg, on this scale."""

    scale: Scale
    neutron: Line
    conductivity: Line


class Point(NamedTuple):
    """The median readings of some depths."""

    gamma: Real
    neutron: Real
    log_conductivity: Real


class Failure(NamedTuple):
    """A line that could not be used, and the parameters assumed for want of it."""

    line: int
    reason: str
    assumed: tuple[str, ...]


class Entered(NamedTuple):
    """The analyst's findings where lines 23 and 24 failed, with a value for each working depth."""

    analysis: Analysis
    clay: Floats
    may_be_pay: Floats  # 1 or 0


class ToolFit(NamedTuple):
    """ln Kp = level − slope·In, from `used` of the `known` porosities. `misfit` is their typical error."""

    level: float
    slope: float
    used: int
    known: int
    correlation: float
    misfit: float


class Clay(NamedTuple):
    """What lines 23 and 24 give, or what stands in for them."""

    scale: Scale
    alpha: Real
    sigma_clay: Real
    w: Real | None
    neutron_slope: Real | None  # s in ln(KpN + w·Ci) = A − s·In
    origin: Mapping[str, str]
    failure: Failure | None
    entered: Entered | None = None


class Selection(NamedTuple):
    """The depths of a finished cycle, kept outside the machine for the cross-plots."""

    members: Flags
    tight: Flags
    water: Flags
    water_plot: tuple[Floats, Floats]  # the neutron reading and ln σ, as line 25 was fitted to them


class Calibration(NamedTuple):
    scale: Scale
    m: Real
    alpha: Real
    w: Real
    kp1: Real
    sigma_clay: Real
    rw: Real
    neutron_slope: Real
    origin: Mapping[str, str]
    failures: tuple[Failure, ...]
    clay_lines: ClayLines | None
    water_line: Line | None
    implied_rw: Real | None = None
    """What the clean water-bearing depths make of Rw, whether or not it is given."""
    entered: Entered | None = None
    w_error: float | None = None
    """Relative, where the analyst gave w alone."""
    iterations: tuple[int, ...] = ()
    converged: bool = True
    selection: Selection | None = None

    @property
    def is_sound(self) -> bool:
        """Whether nothing had to be assumed for a line that failed."""
        return self.entered is None and not any(failure.assumed for failure in self.failures)

    @property
    def model(self) -> dict[str, Real]:
        return kernel_model(self.scale, self.neutron_slope, self.alpha, self.w, self.sigma_clay, self.m, self.rw)


def kernel_model(
    scale: Scale, neutron_slope: Real, alpha: Real, w: Real, sigma_clay: Real, m: Real, rw: Real
) -> dict[str, Real]:
    """The `Model` of segments/_model.pxd."""
    gamma_gain, gamma_offset = scale.gamma_terms
    return {
        "gamma_gain": gamma_gain,
        "gamma_offset": gamma_offset,
        "neutron_gain": -neutron_slope,
        "neutron_offset": w.ln() + neutron_slope * scale.neutron_clay,
        "inverse_alpha": 1 / alpha,
        "inverse_m": 1 / m,
        "w": w,
        "sigma_clay": sigma_clay,
        "rw": rw,
    }
