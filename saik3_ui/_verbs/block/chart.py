"""The chart of `saik3 block`: steps over logs, the lithological column and the probability of a boundary."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator, MaxNLocator

from algol_ports.blocking import Layers
from algol_ports.blocking.internal import asked_of
from saik3_ui._shared.style import BLUE, COMPUTED, depth_tracks, log_scale, new_figure
from saik3_ui._verbs.block.rock_symbols import symbols_for

_LOG, _BOUNDARY = "#777777", "#9DB7CC"
_INCHES_A_LAYER, _HEIGHTS = 0.06, (9.0, 16.0)
_MOST_RULED = 400  # more boundaries than this would fill the tracks


def _curve(track: Axes, found: Layers, place: int) -> None:
    depth, curve, fitted = found.measured.depth, found.measured.curves[place], found.blocked.curves[place].values
    values, logarithmic = curve.values, curve.mnemonic in found.logarithmic
    track.plot(np.where(values > 0, values, np.nan) if logarithmic else values, depth, color=_LOG, linewidth=0.5)
    # Each sample holds down to the next depth, even where the next value is missing.
    spans = np.column_stack([depth, np.append(depth[1:], found.bases[-1])]).ravel()
    track.plot(np.repeat(fitted, 2), spans, color=COMPUTED, linewidth=1.2)
    used = np.isfinite(fitted)
    if not used.any():
        track.set_xticks([])
        return
    # A spike may leave the track, and so may a layer that is one.
    ends = np.append(np.quantile(values[used], [0.005, 0.995]), np.quantile(fitted[used], [0.005, 0.995]))
    low, high = np.sort(np.log(ends) if logarithmic else ends)[[0, -1]]
    margin = 0.12 * (high - low) or 0.1 * abs(high) or 1.0
    limits = np.array([low - margin, high + margin])
    if logarithmic:
        log_scale(track)
        track.minorticks_off()
        limits = np.exp(limits)
        if limits[1] < 50 * limits[0]:
            narrow = limits[1] < 5 * limits[0]
            track.xaxis.set_major_locator(MaxNLocator(4) if narrow else LogLocator(subs=(1, 2, 5)))
    else:
        track.locator_params(axis="x", nbins=4)
    track.set_xlim(*limits)


def _column(track: Axes, found: Layers, rocks: Sequence[str]) -> list[Patch]:
    keys = []
    for rock, symbol in zip(rocks, symbols_for(rocks), strict=True):
        own = np.array(found.rocks) == rock
        boxes = [[(0, a), (1, a), (1, b), (0, b)] for a, b in zip(found.tops[own], found.bases[own], strict=True)]
        track.add_collection(
            PolyCollection(boxes, facecolor=symbol.colour, hatch=symbol.hatch, edgecolor="#555555", linewidth=0),
            autolim=False,
        )
        keys.append(Patch(facecolor=symbol.colour, hatch=symbol.hatch, edgecolor="#555555", label=rock[:30]))
    track.set_xticks([])
    return keys


def draw_layers(found: Layers, name: str) -> Figure:
    rocks = asked_of(found).rocks
    well, count, chances = found.measured, len(found.tops), found.steps.probability
    labels = [f"{curve.mnemonic}, {curve.unit}" if curve.unit else curve.mnemonic for curve in well.curves]
    labels += ["Rock"] * bool(rocks) + ["P(boundary)"] * (chances is not None)
    widths = [2.4] * len(well.curves) + [1.1] * (len(labels) - len(well.curves))
    height = float(np.clip(_INCHES_A_LAYER * count, *_HEIGHTS))
    figure = new_figure(f"Layer model of {name}: {count:,} layer{'s' * (count > 1)}", max(sum(widths) + 1, 6.0), height)
    tracks = depth_tracks(figure, labels, found.tops[0], found.bases[-1], well.depth_unit, widths)
    keys: list[Line2D | Patch] = [
        Line2D([], [], color=_LOG, label="log"),
        Line2D([], [], color=COMPUTED, linewidth=1.2, label="layer model"),
    ]
    for place, track in enumerate(tracks):
        track.grid(False, axis="y")
        if place < len(well.curves):
            _curve(track, found, place)
            if count <= _MOST_RULED:
                track.hlines(found.tops[1:], 0, 1, _BOUNDARY, lw=0.4, transform=track.get_yaxis_transform(), zorder=1)
    if rocks:
        keys += _column(tracks[len(well.curves)], found, rocks)
    if chances is not None:
        seen = chances > 0.005
        tracks[-1].hlines(well.depth[seen], 0, chances[seen], BLUE)
        tracks[-1].set_xlim(0, 1)
    figure.legend(handles=keys, loc="outside lower center", ncols=int(figure.get_figwidth() / 1.5), frameon=False)
    return figure
