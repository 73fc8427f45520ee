"""The stratigraphic section: logs side by side, with their tops tied, flattened on one of them.

For speed all is drawn on one pair of axes, in which the well in place k is at x = k.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from algol_ports.inversion.field import CarriedTops
from algol_ports.inversion.field.internal import ABSENT, GIVEN, PICKED, UNSURE, Hole, holes_of
from algol_ports.inversion.internal import LOGS
from saik3_ui._shared import style
from saik3_ui._verbs.correlate.chart import FILLS
from saik3_ui._verbs.correlate.listing import short
from tapes.common.arrays import Floats
from tapes.common.units import METRES_PER_UNIT

_HALF = 0.36  # of a well's panel, as a share of the distance between wells
_MOST_POINTS, _MOST_LABELS, _MOST_DEPTH_LABELS, _MOST_LETTERS = 500, 45, 60, 40
_LEFT, _RIGHT = ("GR", "SP", "TH", "K", "U"), ("RD", "AT", "PORN", "DEN", "RS", "PE")
_MARKS: dict[str, tuple[str, float, Literal["-", "--", ":"]]] = {
    GIVEN: ("black", 1.8, "-"),
    PICKED: (style.BLUE, 1.1, "-"),
    UNSURE: (style.RED, 1.1, "--"),
    ABSENT: ("#555555", 1.1, ":"),
}
_INCHES_HIGH, _MARGINS = 9.0, (0.85, 0.85, 0.9)  # left, bottom, top


@dataclass(frozen=True, eq=False)
class _Panels:
    """The wells shown. A depth on the chart is that below the datum, in `unit`, less the well's own of `hangs`."""

    holes: Sequence[Hole]
    hangs: Floats
    unit: str
    limits: tuple[float, float]

    def on_chart(self, place: int, metres: Floats) -> Floats:
        return np.asarray(metres / METRES_PER_UNIT[self.unit] - self.hangs[place])


def surest_top(result: CarriedTops, chosen: Sequence[int]) -> int:
    """The shallowest of the tops that most of these wells have for sure."""
    return int(np.isin(result.status[list(chosen)], (GIVEN, PICKED)).sum(axis=0).argmax())


def _hangs(depths: Floats, flat: int | None) -> Floats:
    """The depth of the top `flat` in each well. One that lacks it is hung by its nearest top, or else as the others."""
    if flat is None or np.isnan(depths[:, flat]).all():
        return np.zeros(len(depths))
    hangs = depths[:, flat].copy()
    for top in np.argsort(np.abs(np.arange(depths.shape[1]) - flat), kind="stable")[1:]:
        if np.isfinite(apart := depths[:, top] - hangs).any():
            hangs = np.where(np.isnan(hangs), depths[:, top] - np.nanmedian(apart), hangs)
    return np.where(np.isnan(hangs), np.nanmedian(hangs), hangs)


def _limits(holes: Sequence[Hole], hangs: Floats, tops: Floats, unit: str) -> tuple[float, float]:
    """The tops with a margin, as far as there are logs."""
    ends = [
        np.array([hole.profile.top, hole.profile.base]) / METRES_PER_UNIT[unit] - hang
        for hole, hang in zip(holes, hangs, strict=True)
        if hole.profile
    ]
    known = tops[np.isfinite(tops)]
    everything = np.concatenate([known, *ends, [] if ends else [0.0, 1.0]])
    top, base = everything.min(), everything.max()
    if known.size:
        margin = max(0.15 * np.ptp(known), 30 / METRES_PER_UNIT[unit])
        top, base = max(top, known.min() - margin), min(base, known.max() + margin)
    return float(top - 0.01 * (base - top)), float(base + 0.01 * (base - top))


def _thinned(values: Floats, depths: Floats) -> tuple[Floats, Floats]:
    """No more points than the page can show, with each stretch's extremes kept."""
    if values.size <= 2 * _MOST_POINTS:
        return values, depths
    starts = np.linspace(0, values.size, _MOST_POINTS, endpoint=False).astype(int)
    ends = np.column_stack([np.fmin.reduceat(values, starts), np.fmax.reduceat(values, starts)])
    return ends.ravel(), np.repeat(depths[starts], 2)


def _draw_logs(axes: Axes, panels: _Panels, choices: Sequence[str], side: int, colour: str) -> list[Line2D]:
    """Draw on one side of each well the log that most have, each on its own scale. Returns its key."""
    counts = [sum(log in hole.profile.logs for hole in panels.holes if hole.profile) for log in choices]
    if not max(counts):
        return []
    log, lines, fills = choices[int(np.argmax(counts))], [], []
    for place, profile in enumerate(hole.profile for hole in panels.holes):
        if profile is None or log not in profile.logs:
            continue
        depths, values = panels.on_chart(place, profile.depths), profile.values[profile.logs.index(log)]
        seen = (depths >= panels.limits[0]) & (depths <= panels.limits[1])
        if not np.isfinite(values[seen]).any():
            continue
        low, high = np.nanpercentile(values[seen], [0.5, 99.5])
        shares, depths = _thinned(((values[seen] - low) / (high - low or 1.0)).clip(0, 1), depths[seen])
        across = place + _HALF * (0.04 + 0.92 * shares - (side < 0))
        lines.append(np.column_stack([across, depths]))
        if side < 0:
            edge = np.column_stack([np.nan_to_num(across, nan=place), depths])
            fills.append(np.vstack([[place, depths[0]], edge, [place, depths[-1]]]))
    axes.add_collection(PolyCollection(fills, facecolors="#F7E9A8", linewidths=0, zorder=2), autolim=False)
    axes.add_collection(LineCollection(lines, colors=colour, linewidths=0.55, zorder=3), autolim=False)
    label = f"{'left' if side < 0 else 'right'}: {LOGS[log].title}" + ", logarithmic" * (log in ("RD", "RS"))
    return [Line2D([], [], color=colour, label=label)]


def _draw_ties(axes: Axes, tops: Floats, errors: Floats, status: NDArray[np.str_]) -> list[Line2D]:
    """Draw each top across its well and on to the next, and colour the units between the wells."""
    left, right = np.arange(len(tops))[:, None] + np.zeros(tops.shape) + np.array([-_HALF, _HALF])[:, None, None]

    def shapes(kept: NDArray[np.bool_], *corners: tuple[Floats, Floats]) -> list[Floats]:
        table = np.stack([np.stack(corner, axis=-1) for corner in corners], axis=-2)
        return list(table[kept & np.isfinite(table).all(axis=(-2, -1))])

    for top in range(tops.shape[1] - 1):
        upper, lower, near, far = tops[:, top], tops[:, top + 1], right[:-1, 0], left[1:, 0]
        units = shapes(np.array(True), (near, upper[:-1]), (far, upper[1:]), (far, lower[1:]), (near, lower[:-1]))
        axes.add_collection(PolyCollection(units, facecolors=FILLS[top % len(FILLS)], linewidths=0), autolim=False)
    doubts = shapes(
        status == UNSURE,
        *((x, tops + sign * errors) for x, sign in ((left, -1), (left, 1), (left + 0.04, 1), (left + 0.04, -1))),
    )
    axes.add_collection(
        PolyCollection(doubts, facecolors=style.RED, alpha=0.35, linewidths=0, zorder=2.5), autolim=False
    )
    ties = shapes(np.array(True), (right[:-1], tops[:-1]), (left[1:], tops[1:]))
    axes.add_collection(LineCollection(ties, colors="#555555", linewidths=0.6, zorder=4), autolim=False)
    keys = []
    for name, (colour, width, dashes) in _MARKS.items():
        if marks := shapes(status == name, (left, tops), (right, tops)):
            lines = LineCollection(marks, colors=colour, linewidths=width, linestyles=dashes, zorder=5)
            axes.add_collection(lines, autolim=False)
            label = name + ", with one standard error" * (name == UNSURE)
            keys.append(Line2D([], [], color=colour, linewidth=width, linestyle=dashes, label=label))
    return keys


def _label_depths(axes: Axes, panels: _Panels) -> None:
    """Write round measured depths along each well."""
    count, metres = min(_MOST_DEPTH_LABELS // len(panels.holes), 8), METRES_PER_UNIT[panels.unit]
    holes: list[list[tuple[float, float]]] = []
    for place, hole in enumerate(panels.holes):
        if hole.profile is None:
            continue
        ends = panels.on_chart(place, np.array([hole.profile.top, hole.profile.base])).clip(*panels.limits)
        holes.append([(place, ends[0]), (place, ends[1])])
        top, base = hole.course.to_measured((ends + panels.hangs[place]) * metres)
        for depth in MaxNLocator(count + 1, steps=[1, 2, 5, 10]).tick_values(top, base) if count else ():
            height = float(panels.on_chart(place, hole.course.to_vertical(depth)))
            if top < depth < base and min(np.abs(height - np.array(panels.limits))) > 0.015 * np.ptp(panels.limits):
                holes.append([(place - 0.03, height), (place + 0.03, height)])
                axes.text(place + 0.02, height, f"{depth:g}", size=6.5, va="bottom", zorder=6)
    axes.add_collection(LineCollection(holes, colors="black", linewidths=0.6, zorder=4), autolim=False)


def _label(name: str) -> str:
    return name if len(name) <= _MOST_LETTERS else name[: _MOST_LETTERS - 1] + "…"


def _label_tops(axes: Axes, names: Sequence[str], tops: Floats, limits: tuple[float, float]) -> None:
    """Name the tops to the right of the last well that has each, moved apart as far as they need."""
    shown = np.flatnonzero(np.isfinite(tops).any(axis=0))
    shown = shown[:: -(-shown.size // _MOST_LABELS) or 1]
    lasts = np.array([np.flatnonzero(np.isfinite(tops[:, top]))[-1] for top in shown], dtype=np.intp)
    wanted, room = tops[lasts, shown], np.ptp(limits) / (_MOST_LABELS + 10) * np.arange(shown.size)
    # Pushed down from the top and up from the base, and the mean of both.
    downward, upward = np.maximum.accumulate(wanted - room), np.minimum.accumulate((wanted - room)[::-1])[::-1]
    heights = ((downward + upward) / 2).clip(limits[0], limits[1] - room.max(initial=0)) + room
    edge, leaders = len(tops) - 0.5, []
    for top, last, depth, height in zip(shown.tolist(), lasts, wanted, heights, strict=True):
        axes.text(edge + 0.01 * len(tops), height, _label(names[top]), size=8, va="center")
        leaders.append([(last + _HALF, depth), (edge - 0.1, depth), (edge + 0.008 * len(tops), height)])
    axes.add_collection(LineCollection(leaders, colors=style.MUTED, linewidths=0.5, clip_on=False), autolim=False)


def tied_section(title: str, result: CarriedTops, chosen: Sequence[int], flat: int | None) -> Figure:
    """The wells `chosen`, flattened on the top number `flat`, or hung from the datum."""
    wells, unit = list(chosen), result.depth_unit
    holes, depths = [holes_of(result)[well] for well in wells], result.below_datum[wells]
    flat = None if flat is None or np.isnan(depths[:, flat]).all() else flat
    hangs = _hangs(depths, flat)
    tops = depths - hangs[:, None]
    panels = _Panels(holes, hangs, unit, _limits(holes, hangs, tops, unit))
    lower = [hole.course.to_vertical(result.depths[w] + result.errors[w]) for hole, w in zip(holes, wells, strict=True)]

    (left, bottom, above), right = _MARGINS, 0.45 + 0.068 * max(len(_label(name)) for name in result.names)
    width = left + right + float(np.clip(1.3 * len(wells), 7, 15))
    figure = style.new_figure(title + f" ({len(wells)} shown)" * (len(wells) < len(result.sites)), width, _INCHES_HIGH)
    figure.set_layout_engine(None)
    axes = figure.add_axes(
        (left / width, bottom / _INCHES_HIGH, 1 - (left + right) / width, 1 - (bottom + above) / _INCHES_HIGH)
    )
    axes.grid(False)
    axes.set(xlim=(-0.5, len(wells) - 0.5), ylim=panels.limits[::-1], xticks=[])
    axes.set_ylabel(f"Vertical depth below {'the datum' if flat is None else result.names[flat][:60]}, {unit}")
    axes.ticklabel_format(axis="y", useOffset=False)
    keys = _draw_logs(axes, panels, _LEFT, -1, "#2F5D34") + _draw_logs(axes, panels, _RIGHT, 1, "#9A7B8F")
    keys += _draw_ties(axes, tops, np.array(lower) / METRES_PER_UNIT[unit] - depths, result.status[wells])
    _label_depths(axes, panels)
    _label_tops(axes, result.names, tops, panels.limits)
    names = [short(result.sites[well].name) for well in wells]
    tilt = 25 * (0.08 * max(map(len, names)) > (width - left - right) / len(wells))
    for place, name in enumerate(names):
        axes.text(place, 1.008, name, transform=axes.get_xaxis_transform(), ha="center", va="bottom", rotation=tilt)
    axes.set_xlabel(
        "Each log is on its well's own scale. The small numbers are measured depths. Wells are evenly spaced."
    )
    figure.legend(handles=keys, loc="lower center", ncols=3, frameon=False)
    return figure
