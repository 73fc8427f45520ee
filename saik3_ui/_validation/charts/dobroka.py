"""Dobróka's sensitivity curves, his searches by iteration, and his synthetic results."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.polynomial.legendre import legval

from algol_ports.inversion import Model, preset, sensitivity, synthesize
from algol_ports.inversion.field import synthesize_field
from algol_ports.inversion.internal import CASES, Course, data_distance
from saik3_ui._shared.style import BLUE, COMPUTED, GREEN, MEASURED, MUTED, RED, depth_tracks
from saik3_ui._validation.charts.chart import Chart
from saik3_ui._validation.dobroka import fields, readings, sensitivities
from saik3_ui._validation.dobroka.searches import searched
from tapes.common.arrays import Floats

# The report's own colours for its four layers.
_LAYERS = (RED, BLUE, MEASURED, GREEN)
_FRACTION, _POROSITY, _SATURATION = (0.005, 1.0), (0.005, 0.5), (0.05, 1.0)


def _sensitivities(log: str, model: Model, ranges: Mapping[str, tuple[float, float]], figure: Figure) -> None:
    for axes, (name, ends) in zip(figure.subplots(1, len(ranges)), ranges.items(), strict=True):
        values = np.linspace(*ends, 200)
        for number, (bed, colour) in enumerate(zip(model.beds, _LAYERS, strict=True), 1):
            rock: dict[str, Floats | float] = {**sensitivities.rock_of(bed), name: values}
            curve = sensitivity(preset("shaly-sand"), rock)[log][name]
            axes.plot(values, curve, color=colour, lw=1.3, ls="--" if number == 4 else "-", label=f"layer {number}")
        axes.set(xlabel=name, title=f"Sensitivity of {log} to {name}")
    figure.axes[0].legend()


def _surface(figure: Figure) -> None:
    porosity, shale = np.meshgrid(np.linspace(0.01, 0.4, 80), np.linspace(0.005, 1, 100))
    rock: dict[str, Floats | float] = {"POR": porosity, "VSH": shale, "SX0": 0.8, "SW": 0.4, "VSD": 0.5}
    axes = figure.subplots()
    filled = axes.contourf(porosity, shale, sensitivity(preset("shaly-sand"), rock)["RS"]["VSH"], 12)
    figure.colorbar(filled, label="Sensitivity of RS to VSH")
    axes.set(xlabel="POR", ylabel="VSH")


def _pointwise(figure: Figure) -> None:
    tracks = depth_tracks(figure, ["Data distance, %", "Model distance, %"], 0, 20, "m")
    for (number, case), colour in zip(sensitivities.MODELS.items(), (BLUE, MEASURED), strict=True):
        made = synthesize(CASES[case].model, seed=number)
        measured, computed, truth, found = (own.T for own in sensitivities.pointwise(CASES[case].model, made))
        distances = map(data_distance, measured, computed), map(readings.absolute_distance, truth, found)
        for track, values in zip(tracks, distances, strict=True):
            track.plot(list(values), made.well.depth, color=colour, label=f"model {number}")
    tracks[0].legend()


def _by_iteration(axes: Axes, course: Course, values: Floats, title: str, published: float) -> None:
    axes.semilogy(course.iteration, values, color=COMPUTED, lw=1.3, label="ours")
    axes.axhline(published, color=MEASURED, ls="--", label=f"the report's last value, {published:g}")
    axes.set(xlabel="Iteration", title=title, xscale="log" if course.iteration[-1] > 1000 else "linear")
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    axes.legend()


def _polynomial_search(figure: Figure) -> None:
    (made, course), (left, right) = searched("I-1.4"), figure.subplots(1, 2)
    truth = readings.parameters_of(CASES["I-1.4"].model, made.truth).T
    distances = [readings.absolute_distance(truth, own[:, : truth.shape[1]]) for own in course.parameters]
    _by_iteration(left, course, course.data_distance, "Data distance, %", 5.21)
    _by_iteration(right, course, np.array(distances), "Model distance, %", 3.47)


def _polynomial_result(figure: Figure) -> None:
    (made, course), names = searched("I-1.4"), CASES["I-1.4"].model.parameters[:5]
    tracks = depth_tracks(figure, names, 0, 20, "m")
    for track, name, found in zip(tracks, names, course.parameters[-1].T, strict=False):
        track.plot(made.truth[name].values, made.well.depth, color=MUTED, lw=3, label="true")
        track.plot(found, made.well.depth, color=COMPUTED, label="estimated")
        track.set_xlim(0, 1.05)
    tracks[0].legend()


def _boundary_search(figure: Figure) -> None:
    (made, course), (left, right) = searched("II-1.3"), figure.subplots(1, 2)
    true = readings.parameters_of(CASES["II-1.3"].model, made.truth).T

    def table(thickness: Floats, parameters: Floats) -> Floats:
        rows = np.searchsorted(made.well.depth, np.cumsum(thickness) - thickness - 1e-6)
        return np.column_stack([thickness, parameters[rows, : true.shape[1]]])

    truth = table(made.bases - made.tops, true)
    distances = [data_distance(truth, own) for own in map(table, course.thickness, course.parameters)]
    _by_iteration(left, course, course.data_distance, "Data distance, %", 5.0741)
    _by_iteration(right, course, np.array(distances), "Model distance, %", 2.774)


def _thicknesses(figure: Figure) -> None:
    (made, course), axes = searched("II-1.3"), figure.subplots()
    for layer, colour in enumerate(_LAYERS):
        axes.semilogx(course.iteration, course.thickness[:, layer], color=colour, lw=1.3, label=f"H{layer + 1}")
        axes.axhline(made.bases[layer] - made.tops[layer], color=colour, ls=":")
    axes.axvline(200, color=MUTED, ls="--", label="end of the report's changes")
    axes.set(xlabel="Generation", ylabel="Thickness, m")
    axes.xaxis.set_major_formatter("{x:g}")
    axes.legend()


def _boundaries(name: str, figure: Figure) -> None:
    made, axes, x = synthesize_field(name), figure.subplots(), np.linspace(-1, 1, 200)
    for number, (true, found) in enumerate(zip(made.coefficients, fields.solve(made).boundaries, strict=True)):
        axes.plot(x, legval(x, true), color=GREEN, lw=2.5, label=None if number else "true")
        axes.plot(x, legval(x, found.coefficients), color=COMPUTED, lw=1.2, label=None if number else "estimated")
    axes.vlines(np.linspace(-1, 1, len(made.sites)), 0, 10, color=MUTED, label="wells")
    axes.set(xlabel="x", ylabel="Depth, m", ylim=(10, 0))
    axes.legend()


def _chart(
    part: str, number: str, caption: str, fill: Callable[[Figure], None], size: tuple[float, float] = (10, 4.6)
) -> Chart:
    file, plural = f"dobroka-{part}-{number.replace(' and ', '-')}.png", "s" * (" and " in number)
    return Chart(file, f"Dobróka, part {part}, figure{plural} {number}", caption, fill, size)


_SAND, _TEXTURED = preset("shaly-sand"), CASES["I-3.1-untied"].model
_ALONE = "Each parameter changes alone, in the four layers of table I {}."
_FIELD = (
    "The boundaries of table II {}, and ours from logs with 5 % noise. They are found by the default optimiser, since "
    "the report gives no settings for this annealing. The wells' places are assumed."
)
CHARTS = (
    _chart(
        "I",
        "3",
        "The best model of the genetic algorithm, with the report's 30 individuals, heuristic crossover and "
        "coefficients within ±1. Marquardt's method takes over after generation 300. The random numbers are ours.",
        _polynomial_search,
    ),
    _chart(
        "I",
        "4 and 5",
        "The model of table I 2, and the end of the search of figure 3. The scan has lost the true polynomials of "
        "layer 3, so the estimates of table I 5 stand in for them.",
        _polynomial_result,
        (10, 6.5),
    ),
    _chart(
        "I",
        "11",
        f"The sonic log. {_ALONE.format(9)} The report's text has layer 3 the least sensitive to POR and the most "
        "to VSH. Its equation 11 gives the reverse, as here.",
        partial(
            _sensitivities, "AT", _SAND, {"POR": _POROSITY, "VSH": _FRACTION, "SX0": _SATURATION, "VSD": _FRACTION}
        ),
        (12, 4.2),
    ),
    _chart(
        "I",
        "12",
        f"The deep resistivity. {_ALONE.format(9)} The report puts the peak for VSH near 0.45.",
        partial(_sensitivities, "RD", _SAND, {"POR": _POROSITY, "SW": _SATURATION, "VSH": _FRACTION}),
    ),
    _chart("I", "13", "The shallow resistivity, over porosity and shale volume.", _surface, (7, 5.5)),
    _chart(
        "I",
        "14",
        "Pointwise inversion of tables I 10 and 11 with 6 % noise. In the report, model 3 fits badly from 8 to 16 m, "
        "where its search stayed in a local minimum. Ours does not.",
        _pointwise,
        (8, 7),
    ),
    _chart(
        "I",
        "15",
        f"The cementation exponent, tortuosity factor and saturation exponent. {_ALONE.format(13)}",
        partial(_sensitivities, "RD", _TEXTURED, {"BM": (1.3, 2.3), "BA": (0.6, 1.5), "BN": (1.5, 2.2)}),
    ),
    _chart(
        "II",
        "3",
        "The best model of the genetic algorithm for table II 2, with the report's 20 individuals and 30,000 "
        "generations. The operators' rates and the random numbers are ours.",
        _boundary_search,
    ),
    _chart("II", "4", "The thicknesses in the search of figure 3. Dotted lines are the truth.", _thicknesses),
    _chart("II", "18", _FIELD.format(10), partial(_boundaries, "anticline")),
    _chart("II", "27", _FIELD.format(13), partial(_boundaries, "pinch-out")),
)
