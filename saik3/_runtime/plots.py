"""A calibration in the paper's terms: its corrected scales, and its three cross-plots with the lines a to f."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from saik3._runtime.calibration import Calibration, Flags, Line
from tapes.common.arrays import Floats

_LEAST_DIG = 0.002


@dataclass(frozen=True, eq=False)
class CrossPlot:
    """One of equations 23 to 25. `fitted` is None if no line was found; `implied` follows from the parameters used."""

    equation: int
    x: Floats
    y: Floats
    chosen: Flags
    fitted: tuple[float, float] | None
    correlation: float | None
    used: bool
    implied: tuple[float, float]


def _neutron_correction(calibration: Calibration) -> dict[str, float]:
    """Equations 40 and 41, if line 23 holds. They move Inmax and Kp1 along one line, so no porosity changes."""
    scale, lines = calibration.scale, calibration.clay_lines
    if lines is None or any(failure.line != 25 for failure in calibration.failures):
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


def cross_plots(calibration: Calibration, logs: Mapping[str, Floats], refined: bool) -> tuple[CrossPlot, ...]:
    """Worked out on the host, from the corrected logs: they are for showing only."""
    selection, lines = calibration.selection, calibration.clay_lines
    assert selection is not None
    ig_min, ig_max, in_min, in_max = _ends(calibration).values()
    m, alpha, w, sigma_clay, rw, s = (
        float(getattr(calibration, name)) for name in ("m", "alpha", "w", "sigma_clay", "rw", "neutron_slope")
    )
    span, failed = in_max - in_min, {failure.line for failure in calibration.failures}
    relative = (logs["gamma"] - ig_min) / (ig_max - ig_min)
    log_gamma = np.log(np.where(relative > 0, relative, np.nan))
    conductivity = tight_conductivity = -np.log(logs["resistivity"])
    if refined:
        tight_conductivity = conductivity - np.log((6 - np.clip(relative, 0, 1) ** (1 / alpha)) / 5)
    water_neutron = np.where(selection.water, selection.water_plot[0], logs["neutron"])
    water_conductivity = np.where(selection.water, selection.water_plot[1], conductivity)
    # A rejected line keeps the gamma scale that it was fitted on; near enough for showing, that differs by a factor.
    moved = float(np.log((ig_max - ig_min) * float(lines.scale.gamma_terms[0]))) if lines else 0.0

    def plot(equation: int, x: Floats, y: Floats, line: Line | None, terms: tuple[float, ...]) -> CrossPlot:
        """`terms` are the line's x0, its gain of x, y0 and its gain of y, and then the implied line."""
        x0, x_gain, y0, y_gain, *implied = terms
        fitted = line and (float(line.slope) * x_gain * y_gain, (float(line.at(x0)) - y0) * y_gain)
        chosen = selection.water if equation == 25 else selection.tight
        used = line is not None and not failed & ({25} if equation == 25 else {23, 24})
        correlation = line and float(np.copysign(line.correlation, line.slope * y_gain))
        members = selection.members
        return CrossPlot(
            equation, x[members], y[members], chosen[members], fitted, correlation, used, (implied[0], implied[1])
        )

    return (
        plot(
            23,
            log_gamma,
            (logs["neutron"] - in_min) / span,
            lines and lines.neutron,
            (moved, 1, in_min, 1 / span, -1 / (alpha * s * span), 0),
        ),
        plot(
            24,
            log_gamma,
            tight_conductivity,
            lines and lines.conductivity,
            (moved, 1, 0, 1, 1 / alpha, float(np.log(sigma_clay * 5 / 9))),
        ),
        plot(
            25,
            (water_neutron - in_min) / span,
            -water_conductivity - np.log(rw),
            calibration.water_line,
            (in_min, span, -float(np.log(rw)), -1, m * s * span, -m * float(np.log(w))),
        ),
    )
