"""The chart of a batch: a row a well, with how each step went and the wells' figures."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import MaxNLocator

from saik3_ui._shared.style import GREEN, MUTED, RED, SERIES, YELLOW, new_figure
from saik3_ui._verbs.batch.job import FigureValue, Outcome, State

_COLOURS = {"ok": GREEN, "with warnings": YELLOW, "failed": RED, "not run": MUTED}
_GRADES: dict[FigureValue, int] = {"poor": 0, "fair": 1, "good": 2}
_MOST_NAMED = 60  # wells; more are numbered, as in the listing


def _verdict(outcome: Outcome, step: str) -> str:
    own = outcome.steps.get(step)
    if own is None or own.state is State.FAILED:
        return "failed"
    return "not run" if own.state is State.SKIPPED else "with warnings" if own.warnings else "ok"


def _grid(axes: Axes, steps: Sequence[str], outcomes: Mapping[str, Outcome]) -> None:
    codes = [[list(_COLOURS).index(_verdict(outcome, step)) for step in steps] for outcome in outcomes.values()]
    named = len(outcomes) <= _MOST_NAMED
    axes.grid(False)
    axes.pcolormesh(
        np.arange(len(steps) + 1) - 0.5,
        np.arange(len(outcomes) + 1) + 0.5,
        codes,
        cmap=ListedColormap(list(_COLOURS.values())),
        clim=(-0.5, len(_COLOURS) - 0.5),
        edgecolors="white" if named else "none",
    )
    axes.set_xticks(range(len(steps)), steps, rotation=90)
    axes.set_ylim(len(outcomes) + 0.5, 0.5)
    if named:
        axes.set_yticks(range(1, len(outcomes) + 1), [name[-30:] for name in outcomes])
    else:
        axes.set_ylabel("Well, by its row in summary.csv")


def overview(
    title: str, steps: Sequence[str], outcomes: Mapping[str, Outcome], figures: Mapping[str, Sequence[FigureValue]]
) -> Figure:
    """Figures of one kind, such as the porosities of two steps, share a panel."""
    panels: dict[str, dict[str, Sequence[FigureValue]]] = {}
    for column, values in figures.items():
        step, _, kind = column.lower().rpartition("_")
        panels.setdefault(kind, {})[step] = values
    widths = [0.3 * len(steps), *[1.3] * len(panels)]
    figure = new_figure(title, max(sum(widths) + 2.5, 6), 2.2 + 0.18 * min(max(len(outcomes), 5), _MOST_NAMED))
    grid, *others = figure.subplots(1, len(widths), sharey=True, width_ratios=widths, squeeze=False)[0]
    _grid(grid, steps, outcomes)
    marks = {}
    for axes, (kind, series) in zip(others, panels.items(), strict=True):
        for step, values in series.items():
            place = steps.index(step)
            (marks[step],) = axes.plot(
                np.array([_GRADES.get(value, value) for value in values], dtype=float),
                np.arange(len(outcomes)) + 1,
                "osD^v"[place % 5],
                color=SERIES[place % 5],
                markersize=5 if len(outcomes) <= _MOST_NAMED else 2.5,
                alpha=0.8,
                label=step,
            )
        axes.set_xlabel(kind)
        axes.xaxis.set_major_locator(MaxNLocator(3, integer=kind in ("layers", "assumed"), min_n_ticks=1))
        axes.ticklabel_format(axis="x", useOffset=False)
        axes.margins(x=0.15)
        if kind == "grade":
            axes.set_xticks(list(_GRADES.values()), list(map(str, _GRADES)))
            axes.set_xlim(-0.5, 2.5)
    for axes in (grid, *others):
        axes.xaxis.tick_top()
        axes.xaxis.set_label_position("top")
    handles = [*(Patch(color=colour, label=label) for label, colour in _COLOURS.items()), *marks.values()]
    figure.legend(handles=handles, loc="outside lower center", ncols=min(len(handles), 4 + len(panels)), frameon=False)
    return figure
