"""A stretch of tape with its holes and their characters, and for a scan the picture that they were read from."""

from __future__ import annotations

import io
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from bokeh.events import Tap
from bokeh.models import Column, ColumnDataSource, PanTool, Range1d, Row, Spinner, WheelPanTool, WheelZoomTool
from bokeh.plotting import figure
from PIL import Image

from saik3_ui._shared.style import MEASURED, RED
from saik3_ui._workbench.parts.form import button
from tapes.internal.scans import ScannedTape

_IN_VIEW, _SPARE = 24, 60  # frames shown, and frames drawn beyond them on each side
_PLACES = np.array([8, 7, 6, 4, 3, 2, 1, 0])  # of tracks 1 to 8 across the tape, as in a drawing
_SPROCKET = 5
_PAPER = "#EFE3C2"

Toggle = Callable[[int, int], None]  # frame, track


class Strip:
    """The tape runs down the page. `toggle` hears of a click on a hole's place, and `moved` of the frame gone to."""

    def __init__(self, toggle: Toggle, moved: Callable[[int], None]) -> None:
        self._frames, self._doubts = np.zeros(0, np.uint8), np.zeros(0, np.uint8)
        self._labels: Sequence[str] = ()
        self._troubles = np.zeros(0, int)
        self._drawn, self._moved = range(0), moved
        self._range = Range1d(_IN_VIEW, 0)
        self._range.on_change("end", lambda attr, old, new: self._follow())
        plot = figure(x_range=(-0.8, 14.5), y_range=self._range, x_axis_type=None, tools=[], name="holes")
        plot.update(sizing_mode="stretch_both", min_height=200, min_border=2, toolbar_location=None)
        plot.html_attributes = {"role": "figure", "aria-label": "The holes of the tape"}
        plot.grid.visible, plot.yaxis.formatter.use_scientific, plot.outline_line_color = False, False, None
        plot.add_tools(pan := PanTool(dimensions="height"), wheel := WheelPanTool(dimension="height"))
        plot.toolbar.update(active_drag=pan, active_scroll=wheel)
        self._holes, self._marks = ColumnDataSource({"x": [], "y": []}), ColumnDataSource({"x": [], "y": []})
        self._rows = ColumnDataSource({"y": [], "label": [], "colour": []}, name="frames")
        plot.vstrip([-0.7], [8.7], color=_PAPER)
        plot.scatter(_SPROCKET, "y", size=4, color=MEASURED, source=self._rows)
        plot.scatter("x", "y", size=10, color=MEASURED, source=self._holes)
        plot.scatter("x", "y", marker="square", size=15, fill_color=None, color=RED, line_width=2, source=self._marks)
        looks = {"text_baseline": "middle", "text_font_size": "12px", "text_color": "colour"}
        plot.text(9.2, "y", "label", source=self._rows, **looks)

        def tapped(event: Any) -> None:
            tracks, frame = np.flatnonzero(round(event.x) == _PLACES), round(event.y)
            if tracks.size and 0 <= frame < self._frames.size:
                toggle(frame, int(tracks[0]) + 1)

        plot.on_event(Tap, tapped)
        self._frame = Spinner(title="Frame", low=0, value=0, mode="int", width=90, margin=0)
        self._frame.on_change("value", lambda attr, old, new: self._go(int(new or 0)))
        self._next = button("Next doubt or damage", self._go_to_next, align="end")
        controls = Row(children=[self._frame, self._next], spacing=8, sizing_mode="stretch_width")
        self.model = Column(children=[controls, plot], width=270, spacing=4, sizing_mode="stretch_height")

    def show(self, frames: bytes, labels: Sequence[str], doubts: bytes, *, is_new: bool) -> None:
        """A new tape is shown at its first trouble, or else where its text begins."""
        self._frames, self._labels = np.frombuffer(frames, np.uint8), labels
        self._doubts = np.frombuffer(doubts.ljust(len(frames), b"\0")[: len(frames)], np.uint8)
        is_damaged = np.array([label.startswith("! ") for label in labels], bool)
        self._troubles = np.flatnonzero(is_damaged | (self._doubts > 0))
        self._next.disabled = not self._troubles.size
        self._frame.high = max(len(frames) - 1, 0)
        self._range.bounds = -_IN_VIEW, len(frames) + _IN_VIEW
        self._drawn = range(0)
        if is_new:
            first = [*self._troubles[:1], *np.flatnonzero(self._frames)[:1], 0][0]
            self._frame.value = int(first)
            self._go(int(first))
        self._follow()

    def _go(self, frame: int) -> None:
        self._range.update(start=frame + _IN_VIEW - 4.5, end=frame - 4.5)
        self._moved(frame)

    def _go_to_next(self) -> None:
        later = self._troubles[self._troubles > (self._frame.value or 0)]
        self._frame.value = frame = int([*later, *self._troubles][0])
        self._go(frame)

    def _follow(self) -> None:
        first = min(max(int(self._range.end), 0), self._frames.size - 1)
        if first in self._drawn and min(first + _IN_VIEW + 1, self._frames.size - 1) in self._drawn:
            return
        self._drawn = rows = range(max(first - _SPARE, 0), min(first + _IN_VIEW + _SPARE, self._frames.size))
        for source, frames in ((self._holes, self._frames), (self._marks, self._doubts)):
            row, track = np.nonzero(np.unpackbits(frames[rows.start : rows.stop, None], axis=1, bitorder="little"))
            source.data = {"x": _PLACES[track], "y": row + rows.start}
        labels = [self._labels[row] for row in rows]
        colours = [RED if label.startswith("! ") else MEASURED for label in labels]
        self._rows.data = {"y": list(rows), "label": labels, "colour": colours}


class CheckPicture:
    """The scan with its holes ringed. `toggle` hears of a click on a hole's place."""

    def __init__(self, toggle: Toggle) -> None:
        self._toggle = toggle
        self._tape: ScannedTape | None = None
        self._addresses: Sequence[str] = ()
        self._sheet = 0
        self._picture = ColumnDataSource({"url": [], "w": [], "h": []})
        self.model = plot = figure(x_range=Range1d(), y_range=Range1d(), x_axis_type=None, y_axis_type=None, tools=[])
        plot.update(width=300, height=300, frame_width=298, frame_height=298, min_border=1, toolbar_location=None)
        plot.update(name="scan", html_attributes={"role": "figure", "aria-label": "The scan, with its holes ringed"})
        plot.add_tools(pan := PanTool(), wheel := WheelZoomTool())
        plot.toolbar.update(active_drag=pan, active_scroll=wheel)
        plot.image_url("url", 0, 0, "w", "h", anchor="top_left", source=self._picture)
        plot.on_event(Tap, lambda event: self._tapped(complex(event.x, -event.y)))

    def show(self, tape: ScannedTape, addresses: Sequence[str]) -> None:
        """`addresses` are those of the check pictures, one for each of the tape's sheets."""
        self._tape, self._addresses = tape, addresses
        self._draw(min(self._sheet, len(addresses) - 1))

    def _draw(self, index: int) -> None:
        assert self._tape
        self._sheet, sheet = index, self._tape.sheets[index]
        width, height = (size * sheet.reduction for size in Image.open(io.BytesIO(sheet.preview)).size)
        self._picture.data = {"url": [self._addresses[index]], "w": [width], "h": [height]}

    def look_at(self, frame: int) -> None:
        for piece in self._tape.pieces if self._tape else ():
            if 0 <= frame - piece.offset < len(piece.strip.frames):
                centre, half = piece.strip.places[frame - piece.offset].mean(), 7.5 * piece.strip.pitch
                self._draw(piece.sheet)
                self.model.x_range.update(start=centre.real - half, end=centre.real + half)
                self.model.y_range.update(start=-centre.imag - half, end=-centre.imag + half)
                return

    def _tapped(self, point: complex) -> None:
        for piece in self._tape.pieces if self._tape else ():
            distances = np.abs(piece.strip.places - point)
            if piece.sheet == self._sheet and distances.min() < piece.strip.pitch / 2:
                frame, track = np.unravel_index(distances.argmin(), distances.shape)
                self._toggle(piece.offset + int(frame), int(track) + 1)
                return
