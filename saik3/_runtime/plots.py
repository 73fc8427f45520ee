"""A calibration in the paper's terms: its corrected scales, and its three cross-plots with the lines a to f.

All is worked out on the host, from the corrected logs, and is for showing only.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from saik3._runtime.calibration import Calibration, Line
from tapes.common.arrays import Flags, Floats

_LEAST_DIG = 0.002


class Straight(NamedTuple):
    slope: float
    intercept: float


@dataclass(frozen=True, eq=False)
class CrossPlot:
    """One of equations 23 to 25. `fitted` is None if no line was found; `implied` follows from the parameters used.

    `members` marks the working depths that the points stand for.
    """

    equation: int
    x: Floats
    y: Floats
    members: Flags
    chosen: Flags
    fitted: Straight | None
    correlation: float | None
    used: bool
    implied: Straight


class _Axis(NamedTuple):
    """An axis of the paper's plot. The machine's own variable is zero + unit·(the paper's)."""

    zero: float = 0.0
    unit: float = 1.0

    def shown(self, values: Floats) -> Floats:
        return (values - self.zero) / self.unit


def _neutron_correction(calibration: Calibration) -> dict[str, float]:
    """Equations 40 and 41, if line 23 holds. They move Inmax and Kp1 along one line, so no porosity changes."""
    scale, lines = calibration.scale, calibration.clay_lines
    if lines is None or calibration.entered:
        return {}
    span = scale.neutron_highest - scale.neutron_clay
    k_neutron = lines.neutron.slope / span * scale.dig_min.within(_LEAST_DIG, 1).ln()
    return {
        "k_n": k_neutron,
        "corrected_in_max": (1 - k_neutron) * scale.neutron_clay + k_neutron * scale.neutron_highest,
        "corrected_kp1": calibration.w * (-calibration.neutron_slope * span * k_neutron).exp(),
    }


def _ends(calibration: Calibration) -> dict[str, float]:
    scale = calibration.scale
    ends = scale.gamma_zero, scale.gamma_clay, scale.neutron_clay, scale.neutron_highest
    return dict(zip(("ig_min", "ig_max", "in_min", "in_max"), map(float, ends), strict=True))


def scale_of(calibration: Calibration) -> dict[str, float]:
    return _ends(calibration) | {name: float(value) for name, value in _neutron_correction(calibration).items()}


def _plot(
    calibration: Calibration,
    equation: int,
    points: tuple[Floats, Floats],
    line: Line | None,
    axes: tuple[_Axis, _Axis],
    implied: Straight,
) -> CrossPlot:
    """`points` are on the paper's axes, and `line` on the machine's."""
    selection, (x, y) = calibration.selection, axes
    assert selection is not None
    fitted = line and Straight(float(line.slope) * x.unit / y.unit, (float(line.at(x.zero)) - y.zero) / y.unit)
    if equation == 25:
        chosen, failed = selection.water, any(failure.line == 25 for failure in calibration.failures)
    else:
        chosen, failed = selection.tight, calibration.entered is not None
    return CrossPlot(
        equation=equation,
        x=points[0][selection.members],
        y=points[1][selection.members],
        members=selection.members,
        chosen=chosen[selection.members],
        fitted=fitted,
        correlation=line and fitted and math.copysign(line.correlation, fitted.slope),
        used=line is not None and not failed,
        implied=implied,
    )


def cross_plots(calibration: Calibration, logs: Mapping[str, Floats], refined: bool) -> tuple[CrossPlot, ...]:
    selection, lines = calibration.selection, calibration.clay_lines
    assert selection is not None
    ig_min, ig_max, in_min, in_max = _ends(calibration).values()
    m, alpha = float(calibration.m), float(calibration.alpha)
    neutron_axis = _Axis(in_min, in_max - in_min or 1.0)
    log_ratio = float(calibration.neutron_slope) * neutron_axis.unit  # ln(w/Kp1)
    resistivity_axis = _Axis(-math.log(calibration.rw), -1)
    # A rejected line keeps the gamma scale that it was fitted on; near enough for showing, that differs by a factor.
    gamma_axis = _Axis(math.log((ig_max - ig_min) * float(lines.scale.gamma_terms[0])) if lines else 0)

    relative = (logs["gamma"] - ig_min) / (ig_max - ig_min)
    log_gamma = np.log(np.where(relative > 0, relative, np.nan))
    conductivity = straightened = -np.log(logs["resistivity"])
    if refined:
        straightened = conductivity - np.log((6 - np.clip(relative, 0, 1) ** (1 / alpha)) / 5)
    water_neutron = np.where(selection.water, selection.water_plot[0], logs["neutron"])
    water_conductivity = np.where(selection.water, selection.water_plot[1], conductivity)
    return (
        _plot(
            calibration,
            equation=23,
            points=(log_gamma, neutron_axis.shown(logs["neutron"])),
            line=lines and lines.neutron,
            axes=(gamma_axis, neutron_axis),
            implied=Straight(-1 / (alpha * log_ratio), 0),
        ),
        _plot(
            calibration,
            equation=24,
            points=(log_gamma, straightened),
            line=lines and lines.conductivity,
            axes=(gamma_axis, _Axis()),
            implied=Straight(1 / alpha, math.log(float(calibration.sigma_clay) * 5 / 9)),
        ),
        _plot(
            calibration,
            equation=25,
            points=(neutron_axis.shown(water_neutron), resistivity_axis.shown(water_conductivity)),
            line=calibration.water_line,
            axes=(neutron_axis, resistivity_axis),
            implied=Straight(m * log_ratio, -m * math.log(calibration.w)),
        ),
    )
