"""How an inversion went: its convergence, its sensitivities, and the correlations of its unknowns."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from algol_ports.inversion import Inversion
from saik3_ui._shared import style
from saik3_ui._verbs.invert.tables import mean_sensitivities, unknown_labels

_MOST_UNKNOWNS, _MOST_NAMED = 48, 24


def _convergence(axes: Axes, result: Inversion) -> None:
    history = np.maximum(result.history, 1e-6)
    axes.plot(history, color=style.BLUE, marker="." if history.size < 60 else "")
    axes.axhline(1, color=style.MUTED, linestyle="--", label="the model's errors")
    axes.set(title="Convergence", xlabel="Iteration", ylabel="Misfit, in standard errors")
    if history.max() > 10 * history.min():
        axes.set_yscale("log")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_minor_formatter("")
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.legend()


def _sensitivities(axes: Axes, result: Inversion) -> None:
    names, table = mean_sensitivities(result)
    axes.imshow(table, cmap="Blues", vmin=0, vmax=2.5, aspect="auto")
    for (row, column), value in np.ndenumerate(table):
        if value >= 0.005:
            axes.text(column, row, f"{value:.2f}", ha="center", va="center", color="white" if value > 1.4 else "black")
    axes.set_xticks(range(len(names)), names)
    axes.set_yticks(range(len(table)), list(result.logs))
    axes.set_title("Mean size of the sensitivities: % of the log for 1 % of the parameter")
    axes.grid(False)


def _correlations(figure: Figure, axes: Axes, result: Inversion) -> None:
    unknowns = result.unknowns
    count = min(len(unknowns), _MOST_UNKNOWNS)
    image = axes.imshow(unknowns.correlation(np.arange(count)), cmap="RdBu_r", vmin=-1, vmax=1)
    labels = unknown_labels(unknowns, count)
    # Beyond a few layers, only the first unknown of each is named.
    places = np.arange(count) if count <= _MOST_NAMED else np.flatnonzero(np.diff(unknowns.layer[:count], prepend=-1))
    axes.set_xticks(places, [labels[place] for place in places], rotation=90, fontsize=7)
    axes.set_yticks(places, [labels[place] for place in places], fontsize=7)
    which = "the" if count == len(unknowns) else f"the first {count} of {len(unknowns):,}"
    axes.set_title(f"Correlations of {which} unknowns; S = {unknowns.mean_correlation:.3f}")
    axes.grid(False)
    figure.colorbar(image, ax=axes, shrink=0.6, ticks=(-1, 0, 1))


def diagnostics(title: str, result: Inversion) -> Figure:
    figure = style.new_figure(title, 14, 7.5)
    figure.set_layout_engine(None)
    grid = figure.add_gridspec(2, 2, left=0.06, bottom=0.09, right=0.99, top=0.89, hspace=0.35, width_ratios=(1, 1.25))
    _convergence(figure.add_subplot(grid[0, 0]), result)
    _sensitivities(figure.add_subplot(grid[1, 0]), result)
    _correlations(figure, figure.add_subplot(grid[:, 1]), result)
    return figure
