"""Szendrő's three illustrations, as runs of his own iteration on synthetic logs."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from algol_ports.depth_matching import match_logs
from saik3_ui._shared.style import BLUE, COMPUTED, MEASURED, MUTED, SERIES, depth_tracks
from saik3_ui._validation import szendro
from saik3_ui._validation.charts.chart import Chart
from saik3_ui._validation.szendro import CUBIC, DEPTH, KEPT_BEDS, NAMES, Section
from tapes import Well
from tapes.common.arrays import Floats

_SHIFT = "Depth deviation Δ, m"


def _tracks(figure: Figure, well: Well, logs: list[str], own: list[str], top: float, base: float) -> list[Axes]:
    """Tracks for the logs that stay, which are drawn, and then the empty ones that are returned."""
    tracks = depth_tracks(figure, [*logs, *own], top, base, "m")
    for track, name in zip(tracks, logs, strict=False):
        track.plot(well[name].values, well.depth, color=MEASURED)
    return tracks[len(logs) :]


def _deviation(track: Axes, depth: Floats, true: Floats, found: Floats) -> None:
    track.plot(true, depth, color=MUTED, lw=3, label="true")
    track.plot(found, depth, color=COMPUTED, lw=1.2, label="found")
    track.legend()


def _logs(figure: Figure) -> None:
    well = Section(0).well(CUBIC)
    match = match_logs(well, "Y1", NAMES[1:], degree=3, plain=True)
    moved, shift = _tracks(figure, well, NAMES[1:], ["Y1", _SHIFT], DEPTH[0], DEPTH[-1])
    moved.plot(well["Y1"].values, DEPTH, color=BLUE, label="recorded")
    moved.plot(match.well["Y1"].values, DEPTH, color=COMPUTED, label="corrected")
    moved.legend()
    _deviation(shift, DEPTH, CUBIC, match.shifts["Y1"].at(DEPTH))


def _core(figure: Figure) -> None:
    section = Section(0)
    depth, porosity, match = szendro.matched_core(section)
    plugs, shift = _tracks(figure, section.well(), NAMES[1:], ["Core porosity Φ, %", _SHIFT], depth[0], depth[-1])
    plugs.plot(match.curve, DEPTH, color=MUTED, label="from the logs")
    plugs.plot(porosity, depth, ".", color=BLUE, ms=3, label="recorded")
    plugs.plot(porosity, depth + match.shift, ".", color=COMPUTED, ms=3, label="corrected")
    plugs.legend()
    _deviation(shift, depth, szendro.LATE, match.shift)


def _column(figure: Figure) -> None:
    section = Section(0)
    true, tops, bases, match = szendro.matched_column(section)
    labels, colours = ["Column, recorded", "Column, corrected", _SHIFT], np.array(SERIES)[section.rocks[KEPT_BEDS]]
    *columns, shift = _tracks(figure, section.well(), NAMES, labels, tops[0], bases[-1])
    for track, (upper, lower) in zip(columns, ((tops, bases), (match.tops, match.bases)), strict=True):
        track.barh(upper, 1, lower - upper, align="edge", color=colours)
        track.set(xlim=(0, 1), xticks=[])
    _deviation(shift, tops, true - tops, match.tops - tops)


_OURS = "The paper's figure is a sketch without data, so the logs are synthetic and ours."
CHARTS = tuple(
    Chart(f"szendro-{number}.png", f"Szendrő, figure {number}", f"{caption} {_OURS}", fill, (10, 9))
    for number, caption, fill in (
        (1, "Y1 is matched to Y2 and Y3 with a cubic deviation that changes sign three times.", _logs),
        (2, "Core plugs are matched to two logs with a linear deviation.", _core),
        (3, "A column of four rock types, with gaps, is matched to three logs with a cubic deviation.", _column),
    )
)
