"""Log tracks on one depth scale, with zoom and a read-out.

All the tracks are one plot, so their depths cannot part. The browser gets only the outline of what is in view, and
gets it anew after a zoom, so a long well is drawn as fast as a short one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from bokeh.events import DoubleTap, MouseLeave, MouseMove, Pan, PanEnd, PanStart, SelectionGeometry
from bokeh.models import (
    BoxSelectTool,
    BoxZoomTool,
    Column,
    ColumnDataSource,
    CrosshairTool,
    CustomJS,
    PanTool,
    Range1d,
    ResetTool,
    WheelZoomTool,
    ZoomInTool,
    ZoomOutTool,
)
from bokeh.plotting import figure

from saik3_ui._shared.style import BLUE, ORANGE
from saik3_ui._shared.track import outline
from saik3_ui._workbench.parts.markup import Html, Text, asset, tag
from saik3_ui._workbench.parts.scales import Band, Line, Scale, Track, evenly, scale_of, window
from tapes.common.arrays import Floats

_LEFT, _RIGHT = 58, 34  # pixels beside the tracks, for the depths and for the tools
_INSET = 0.03  # of a track of width 1, between its scale and its frame
_ROWS = 1000  # of pixels, in what is drawn: up to twice the view
_SETTLING = 30  # milliseconds after a change of view, in which more may come


def _source(*columns: str, **options: Any) -> Any:
    return ColumnDataSource({name: [] for name in columns}, **options)


def _head(track: Track, scale: Scale, place: int) -> Html:
    """assets/read_out.js fills the outputs."""
    outputs = [
        tag("output", data_column=f"{place}/{number}", title=line.name, aria_live="off", **_look(line))
        for number, line in enumerate(track.lines)
    ]
    ends = tag("p", *(tag("span", f"{end:g}") for end in scale.ticks[[0, -1]]))
    names = tag("i", track.note) if track.note else "", tag("b", track.title), tag("i", track.unit)
    return tag("div", *names, tag("div.values", *outputs), ends, style=f"flex-grow:{track.width}", title=track.title)


def _look(line: Line) -> dict[str, str]:
    """A value is known by its line's colour, or by its name if no line is drawn."""
    return {"style": f"color:{line.colour}"} if line.colour else {"data_label": f"{line.name} " * bool(line.name)}


def _legend(tracks: Sequence[Track]) -> Iterator[Html]:
    keys = {line.meaning: (line.colour, 2) for track in tracks for line in track.lines}
    keys |= {band.meaning: (band.colour, 10) for track in tracks for band in track.bands}
    for meaning, (colour, thickness) in keys.items():
        if meaning:
            yield tag("span.key", meaning, style=f"--colour:{colour};--thick:{thickness}px")
            yield Html(" ")


def _closed(band: Band, picks: Any) -> tuple[Floats, Floats]:
    """The two sides of a band. In a gap they lie on each other."""
    low, high = band.low[picks], band.high[picks]
    known = np.flatnonzero(np.isfinite(low + high))
    filled = np.interp(np.arange(low.size), known, low[known]) if known.size else np.zeros(low.size)
    return filled, np.where(np.isfinite(low + high), high, filled)


class Tracks:
    """`hint` says what the mouse does here. A drag moves the view, unless one of the `on_` methods gives it a use."""

    def __init__(self, label: str, hint: str = "Scroll to zoom, and drag to move.") -> None:
        self._hint = hint
        self._depth, self._drawn = np.zeros(0), slice(0)
        self._placed: list[tuple[Track, Scale, float]] = []
        self._is_due = False
        self._range = Range1d(1, 0)
        for end in ("start", "end"):
            self._range.on_change(end, self._moved)
        self.plot = plot = figure(x_range=Range1d(0, 1), y_range=self._range, x_axis_type=None, tools=[], name="tracks")
        plot.update(sizing_mode="stretch_both", min_height=200, min_border=3, toolbar_location="right")
        plot.update(min_border_left=_LEFT, min_border_right=_RIGHT, outline_line_color="#8A959F")
        plot.html_attributes = {"role": "figure", "aria-label": label}
        plot.yaxis.formatter.use_scientific = False
        self._heads, self._keys = Text(), Text(margin=(2, 0, 0, _LEFT))
        self._add_glyphs()
        self._add_tools()
        self.model = Column(children=[self._heads.model, plot, self._keys.model], sizing_mode="stretch_both")
        self.model.styles = {"min-height": "0", "min-width": "0"}

    def _add_glyphs(self) -> None:
        plot = self.plot
        self._grid, self._bands = _source("x", "colour"), _source("xs", "ys", "colour")
        self._lines, self._read_out = _source("xs", "ys", "colour", "width", name="logs"), _source("depth")
        self._lit, self._dimmed = _source("top", "base", name="lit"), _source("top", "base")
        self._boundaries = _source("depth", name="boundaries")
        plot.patches("xs", "ys", fill_color="colour", line_color=None, source=self._bands)
        plot.vspan("x", line_color="colour", source=self._grid)
        plot.hstrip("top", "base", color=ORANGE, alpha=0.45, source=self._lit)
        self._spans = plot.hspan("depth", line_color=BLUE, line_alpha=0.4, source=self._boundaries)
        plot.multi_line("xs", "ys", line_color="colour", line_width="width", source=self._lines)
        plot.hstrip("top", "base", fill_color="#55616C", fill_alpha=0.25, line_color=None, source=self._dimmed)
        script = CustomJS(args={"heads": self._heads.model, "samples": self._read_out}, code=asset("read_out.js"))
        for event in (MouseMove, MouseLeave):
            plot.js_on_event(event, script)

    def _add_tools(self) -> None:
        tall = {"dimensions": "height"}
        self._pan, wheel = PanTool(**tall), WheelZoomTool(maintain_focus=False, **tall)
        zooms = ZoomInTool(factor=0.5, **tall), ZoomOutTool(factor=0.5, maintain_focus=False, **tall)
        self.plot.add_tools(self._pan, BoxZoomTool(**tall), wheel, *zooms, ResetTool())
        self.plot.add_tools(CrosshairTool(dimensions="width", line_alpha=0.4, visible=False))
        wheel.visible = False
        self.plot.toolbar.update(logo=None, active_scroll=wheel, active_drag=self._pan)

    def on_interval(self, action: Callable[[float, float], None]) -> None:
        """A drag chooses an interval."""
        tool = BoxSelectTool(dimensions="height", renderers=[], description="Choose the interval")
        self.plot.add_tools(tool)
        self.plot.toolbar.active_drag = tool

        def chosen(event: Any) -> None:
            top, base = sorted(self._nearest(event.geometry[end]) for end in ("y0", "y1"))
            if event.final and top < base:
                action(top, base)

        self.plot.on_event(SelectionGeometry, chosen)

    def on_boundaries(self, action: Callable[[list[float]], None]) -> None:
        """Boundaries can be dragged, added and removed. `action` gets them all, each at its nearest sample."""
        edited = _source("depth")

        def changed(attr: str, old: object, new: dict[str, list[float]]) -> None:
            action(sorted(set(map(self._nearest, new["depth"]))))

        edited.on_change("data", changed)
        given = {"plot": self.plot, "drawn": self._spans, "edited": edited}
        script = CustomJS(args=given, code=asset("boundaries.js"))
        for event in (PanStart, Pan, PanEnd, DoubleTap):
            self.plot.js_on_event(event, script)
        crowding = CustomJS(args={"drawn": self._spans, "range": self._range}, code=asset("crowding.js"))
        for model, attribute in ((self._range, "start"), (self._range, "end"), (self._boundaries, "data")):
            model.js_on_change(attribute, crowding)
        self.plot.js_on_change("inner_height", crowding)  # when the plot is first shown
        self.plot.toolbar.active_drag = None
        self.plot.tools = [tool for tool in self.plot.tools if not isinstance(tool, PanTool | BoxZoomTool)]

    def _nearest(self, depth: float) -> float:
        below = int(np.searchsorted(self._depth, depth))
        return float(min(self._depth[max(below - 1, 0) : below + 1], key=lambda own: abs(own - depth)))

    def show(self, depth: Floats, unit: str, tracks: Sequence[Track]) -> None:
        """The view stays where it is, if the depths are those of before."""
        is_same = np.array_equal(depth, self._depth)
        edges = np.cumsum([0.0, *(track.width for track in tracks)])
        self._depth = depth
        self._placed = [(track, scale_of(track), left) for track, left in zip(tracks, edges.tolist(), strict=False)]
        self.plot.x_range.update(end=edges[-1] or 1, reset_start=0, reset_end=edges[-1] or 1)
        if not is_same:
            top, base = float(depth[0]), float(depth[-1] if depth.size > 1 else depth[0] + 1)
            self._range.update(start=base, end=top, reset_start=base, reset_end=top, bounds=(top, base))
        inner = [x for placed in self._placed for x in self._across(placed, placed[1].ticks[1:-1])]
        self._grid.data = {"x": [*inner, *edges], "colour": ["#0000000F"] * len(inner) + ["#8A959F"] * edges.size}
        at = tag("div.values", tag("output", data_column="depth", aria_live="off"))
        corner = tag("div", tag("b", "Depth"), tag("i", unit), at, tag("p"), style=f"flex:0 0 {_LEFT}px")
        heads = (_head(track, scale, place) for place, (track, scale, _) in enumerate(self._placed))
        self._heads.set(tag("div.heads", corner, *heads, style=f"margin-right:{_RIGHT}px;align-items:end"))
        self._keys.set(tag("p.small", *_legend(tracks), tag("span.soft.hint", self._hint)))
        self._draw()

    @staticmethod
    def _across(placed: tuple[Track, Scale, float], values: Floats) -> Any:
        track, scale, left = placed
        return (left + _INSET + (track.width - 2 * _INSET) * scale.share(values)).astype(np.float32)

    def _moved(self, attr: str, old: object, new: object) -> None:
        if self.plot.document and not self._is_due and self._depth.size > 2 * _ROWS:
            self._is_due = True
            self.plot.document.add_timeout_callback(self._settle, _SETTLING)

    def _settle(self) -> None:
        self._is_due = False
        if self._window() != self._drawn:
            self._draw()

    def _window(self) -> slice:
        if self._depth.size <= 2 * _ROWS:
            return slice(0, self._depth.size)
        return window(self._depth, *sorted((self._range.start, self._range.end)))

    def _draw(self) -> None:
        self._drawn = part = self._window()
        depth = self._depth[part]
        picks = part.start + evenly(depth.size, 2 * _ROWS)
        edges = part.start + evenly(depth.size, _ROWS)
        lines: list[tuple[Any, ...]] = []
        bands: list[tuple[Any, ...]] = []
        read_out = {"depth": self._depth[picks]}
        for place, placed in enumerate(self._placed):
            for number, line in enumerate(placed[0].lines):
                read_out[f"{place}/{number}"] = line.values[picks].clip(-1e38, 1e38).astype(np.float32)
                if line.colour:
                    values = line.values[part]
                    kept = outline(values, _ROWS) if depth.size > 2 * _ROWS else slice(None)
                    lines.append((self._across(placed, values[kept]), depth[kept], line.colour, line.width))
            for band in placed[0].bands:
                low, high = _closed(band, edges)
                ys = self._depth[np.concatenate([edges, edges[::-1]])]
                bands.append((self._across(placed, np.concatenate([low, high[::-1]])), ys, band.colour))
        for source, rows in ((self._lines, lines), (self._bands, bands)):
            source.data = {name: [row[place] for row in rows] for place, name in enumerate(source.data)}
        self._read_out.data = read_out

    def light(self, tops: Floats, bases: Floats) -> None:
        self._lit.data = {"top": tops, "base": bases}

    def dim_outside(self, top: float | None, base: float | None) -> None:
        ends = self._depth[[0, -1]].tolist() if self._depth.size else [0.0, 0.0]
        spans = [(ends[0], top)] * (top is not None) + [(base, ends[1])] * (base is not None)
        self._dimmed.data = {"top": [span[0] for span in spans], "base": [span[1] for span in spans]}

    def draw_boundaries(self, depths: Sequence[float] | Floats) -> None:
        self._boundaries.data = {"depth": list(map(float, depths))}
