"""SAIK-3's three cross-plots, one at a time. A selection of depths holds in all of them."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from bokeh.models import BoxSelectTool, Column, ColumnDataSource, Range1d, Row
from bokeh.plotting import figure

from saik3 import Variant
from saik3_ui._shared.style import MEASURED, MUTED, ORANGE
from saik3_ui._verbs.run.chart import AXES, CLASS_COLOURS, cross_plot_limits
from saik3_ui._workbench.parts.form import Choice, button
from saik3_ui._workbench.parts.markup import Text, tag
from tapes.common.arrays import Flags


class CrossPlots:
    """`selected` is called with a flag for each working depth."""

    def __init__(self, selected: Callable[[Flags], None]) -> None:
        self._selected = selected
        self._variant: Variant | None = None
        self._which = Choice("Cross-plot", "", {str(place): own[0] for place, own in enumerate(AXES.values())})
        self._which.on_change(self._draw)
        self._points = ColumnDataSource({"x": [], "y": [], "colour": []})
        self._points.selected.on_change("indices", lambda attr, old, new: self._report())
        self._lines = ColumnDataSource({"xs": [], "ys": [], "colour": [], "dash": []})
        self._plot = plot = figure(x_range=Range1d(), y_range=Range1d(), tools=[], name="cross-plot")
        plot.update(sizing_mode="stretch_both", min_height=180, min_border=6, toolbar_location=None)
        plot.html_attributes = {"role": "figure", "aria-label": "Points of the cross-plot"}
        plot.axis.axis_label_text_font_style = "normal"
        looks = {"selection_color": ORANGE, "selection_alpha": 1, "nonselection_alpha": 0.45}
        dots = plot.scatter("x", "y", size=4, color="colour", alpha=0.7, line_width=0, source=self._points, **looks)
        plot.multi_line("xs", "ys", line_color="colour", line_dash="dash", line_width=1.6, source=self._lines)
        plot.add_tools(tool := BoxSelectTool(renderers=[dots]))
        plot.toolbar.active_drag = tool
        self._caption = Text(html_attributes={"aria-live": "polite"})
        buttons = button("Select the chosen", self._select_chosen), button("Select none", self._select_none)
        children = [self._which.model, plot, self._caption.model, Row(*buttons, spacing=8, sizing_mode="stretch_width")]
        self.model = Column(children=children, width=310, spacing=4, sizing_mode="stretch_height")

    def show(self, variant: Variant) -> None:
        self._variant = variant
        self._draw()
        self._select_none()

    def _draw(self) -> None:
        assert self._variant
        plots = [rock._plots[int(self._which.value)] for rock in self._variant.classes.values()]
        size = self._variant.well.depth.size
        x, y, colours = np.full(size, np.nan), np.full(size, np.nan), np.full(size, MUTED)
        self._chosen = np.zeros(size, bool)
        ends, heights = cross_plot_limits(plots)
        lines = []
        for plot, colour in zip(plots, CLASS_COLOURS, strict=False):
            x[plot.members], y[plot.members] = plot.x, plot.y
            chosen = np.flatnonzero(plot.members)[plot.chosen]
            self._chosen[chosen], colours[chosen] = True, colour
            if plot.fitted:
                lines.append((ends, np.polyval(plot.fitted, ends), colour, "solid" if plot.used else "dotted"))
            if not plot.used:
                lines.append((ends, np.polyval(plot.implied, ends), MEASURED, "dashed"))
        self._has_failed = not all(plot.used for plot in plots)
        self._points.data = {"x": x, "y": y, "colour": colours.tolist()}
        self._lines.data = {name: [line[place] for line in lines] for place, name in enumerate(self._lines.data)}
        self._plot.x_range.update(start=ends[0], end=ends[1])
        self._plot.y_range.update(start=heights[0], end=heights[1])
        _, self._plot.xaxis.axis_label, self._plot.yaxis.axis_label = AXES[plots[0].equation]
        self._report()

    def _select_chosen(self) -> None:
        self._points.selected.indices = np.flatnonzero(self._chosen).tolist()

    def _select_none(self) -> None:
        self._points.selected.indices = []

    def _report(self) -> None:
        assert self._variant
        flags = np.isin(np.arange(self._variant.well.depth.size), self._points.selected.indices)
        key = "The line failed (dotted); the dashed one has the parameters used. " * self._has_failed
        state = (
            f"{flags.sum():,} depths are lit in the tracks."
            if flags.any()
            else "Drag over points to see where they lie."
        )
        self._caption.set(tag("p.soft.small", "Coloured points were chosen for the line. ", key, state))
        self._selected(flags)
