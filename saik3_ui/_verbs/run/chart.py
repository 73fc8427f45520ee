"""The chart of a SAIK-3 run: log tracks, results, and the three cross-plots."""

from __future__ import annotations

from textwrap import fill

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D

from saik3 import Variant
from saik3.internal import CrossPlot
from saik3_ui._shared.style import (
    BLUE,
    GREEN,
    MEASURED,
    MUTED,
    ORANGE,
    PURPLE,
    RED,
    SKY,
    depth_tracks,
    log_scale,
    new_figure,
)
from tapes.common.arrays import Floats
from tapes.common.roles import POROSITY_UNIT

CLASS_COLOURS = BLUE, ORANGE, PURPLE
CLAY = "#8C8473"
AXES = {
    23: ("no porosity: line 23", "ln dIg", "dIn"),
    24: ("no porosity: line 24", "ln dIg", "ln σ"),
    25: ("clean, water-bearing: line 25", "dIn", "ln(R/Rw)"),
}


def _limits(values: Floats, margin: float = 0.08) -> tuple[float, float]:
    """A range that spikes do not stretch."""
    finite = values[np.isfinite(values)]
    low, high = np.quantile(finite, [0.003, 0.997]) if finite.size else (0.0, 1.0)
    room = margin * (high - low) or 1.0
    return float(low - room), float(high + room)


def _tracks(figure: SubFigure, variant: Variant) -> None:
    well, logs = variant.well, variant.logs.curves
    depth = well.depth
    labels = [f"{log.mnemonic}\n{log.unit}" for log in logs] + ["Clay Ci", "Porosity", "Krg", "Class"]
    widths = [1.0] * 3 + [0.7] * (len(logs) - 3) + [1.0, 1.7, 0.7, 0.25]
    tracks = depth_tracks(figure, labels, depth[0], depth[-1], well.depth_unit, widths)
    for track, log in zip(tracks, logs, strict=False):
        track.plot(log.values, depth, color=MEASURED, linewidth=0.5)
        if log is logs[0]:
            log_scale(track)
        else:
            track.set_xlim(*_limits(log.values)[:: -1 if log.unit == POROSITY_UNIT else 1])
            track.locator_params(axis="x", nbins=2)
    clay, porosity, saturation, classes = tracks[len(logs) :]
    neutron, resistivity = well["KPN"].values, well["KPR"].values
    clay.fill_betweenx(depth, well["CI"].values, color=CLAY, linewidth=0)
    water = neutron * (1 - well["KRG"].values)
    porosity.fill_betweenx(depth, np.where(np.isnan(water), neutron, water), color=SKY, linewidth=0, label="KpN")
    porosity.fill_betweenx(depth, water, neutron, color=GREEN, linewidth=0, label="of it, hydrocarbons")
    porosity.plot(resistivity, depth, color=RED, linewidth=0.35, label="KpR")
    porosity.set_xlim(0, 0.45)
    porosity.legend(loc="upper center", bbox_to_anchor=(0.5, 0), ncols=3, frameon=False).set_in_layout(False)
    saturation.fill_betweenx(depth, well["KRG"].values, color=GREEN, linewidth=0)
    for number, colour in enumerate(CLASS_COLOURS, 1):
        classes.fill_betweenx(depth, 1, where=well["CLASS"].values == number, color=colour, linewidth=0.3)
    for track, ticks in ((clay, [0, 0.5, 1]), (saturation, [0, 0.5, 1]), (classes, [])):
        track.set_xlim(0, 1)
        track.set_xticks(ticks, [f"{tick:g}" for tick in ticks])


def cross_plot_limits(plots: list[CrossPlot]) -> tuple[tuple[float, float], tuple[float, float]]:
    """The ranges of x and y for one equation's plots of all classes."""
    x_limits = _limits(np.concatenate([plot.x for plot in plots]))
    if plots[0].equation != 25:
        x_limits = max(x_limits[0], -4.0), max(x_limits[1], 0.1)
    return x_limits, _limits(np.concatenate([plot.y for plot in plots]))


def _cross_plot(axes: Axes, plots: list[CrossPlot], refined: bool) -> None:
    title, x_label, y_label = AXES[plots[0].equation]
    x_limits, y_limits = cross_plot_limits(plots)
    ends = np.array(x_limits)
    for plot, colour in zip(plots, CLASS_COLOURS, strict=False):
        axes.scatter(plot.x[~plot.chosen], plot.y[~plot.chosen], 3, MUTED, linewidths=0, alpha=0.6, zorder=2)
        axes.scatter(plot.x[plot.chosen], plot.y[plot.chosen], 5, colour, linewidths=0, alpha=0.7, zorder=3)
        if plot.fitted:
            style = "-" if plot.used else ":"
            axes.plot(ends, np.polyval(plot.fitted, ends), style, color=colour, linewidth=1.3, zorder=4)
        if not plot.used:
            axes.plot(ends, np.polyval(plot.implied, ends), "--", color=MEASURED, linewidth=1.1, zorder=4)
    straightened = refined and plots[0].equation == 24
    axes.set(xlim=x_limits, ylim=y_limits, xlabel=x_label)
    axes.set_ylabel(y_label + ", straightened" * straightened)
    axes.locator_params(nbins=4)
    axes.set_title(title + ", failed" * all(not plot.used for plot in plots), fontsize=9)


def draw(variant: Variant, title: str, caption: str) -> Figure:
    figure = new_figure(f"{title}\n{fill(variant.grade.line(), 150)}", 15, 10.5)
    # The margins are set by hand, since working them out would take a third of the chart's time.
    figure.set_layout_engine(None)
    figure.suptitle(figure.get_suptitle(), y=0.995, fontsize=12, fontweight="bold")
    top = 0.92 - 0.019 * figure.get_suptitle().count("\n")
    halves = figure.add_gridspec(1, 2, width_ratios=(2.7, 1))
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    _tracks(left, variant)
    left.supxlabel(caption, fontsize=9)
    left.subplots_adjust(left=0.065, right=0.985, top=top, bottom=0.06 + 0.015 * caption.count("\n"), wspace=0.2)
    margins = {"left": 0.17, "right": 0.96, "top": top, "bottom": 0.115, "hspace": 0.3}
    for place, axes in enumerate(right.subplots(3, gridspec_kw=margins)):
        _cross_plot(axes, [rock._plots[place] for rock in variant.classes.values()], bool(variant.control["refine"]))
    keys = [
        *(
            Line2D([], [], color=colour, marker="o", markersize=3, label=f"{letter}: chosen depths, line")
            for letter, colour in zip(variant.classes, CLASS_COLOURS, strict=False)
        ),
        Line2D([], [], color=MUTED, marker="o", markersize=3, linestyle="", label="other depths"),
    ]
    if not all(plot.used for rock in variant.classes.values() for plot in rock._plots):
        keys.append(Line2D([], [], color=MEASURED, linestyle=":", label="rejected line"))
        keys.append(Line2D([], [], color=MEASURED, linestyle="--", label="line of the parameters used"))
    right.legend(handles=keys, loc="lower center", ncols=2, frameon=False)
    return figure
