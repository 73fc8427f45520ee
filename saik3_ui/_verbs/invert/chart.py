"""The interpretation plot: measured over computed logs, the volumes, and porosity and saturation with their bands."""

from __future__ import annotations

from itertools import cycle
from textwrap import wrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator

from algol_ports.inversion import Model
from algol_ports.inversion.internal import COUNT_SCALE, FLAGS, LOGS, component_title
from saik3_ui._shared import style
from tapes import Well
from tapes.common.arrays import Floats, runs

SOLIDS = {"SH": "#8C8778", "SD": "#F3DE8A", "LM": "#9DB4D6", "DO": style.PURPLE}
OTHER_SOLIDS = (style.ORANGE, "#B5D99C", "#D9A5A0", "#6B5B95", "#BFBFBF")
WATER, _RESIDUAL, MOVABLE = "#CDE9F8", "#00573F", "#4CC39B"
_FLAG_COLOURS = (style.RED, style.ORANGE, "black", style.PURPLE, SOLIDS["SH"])
_MOST_BOUNDARIES, _MOST_DISTINCT = 60, 2000


def _arrange(figure: Figure, tracks: list[Axes], note: str) -> None:
    """Fixed margins in inches and one legend. Working them out would take longer than all the drawing."""
    width, height = figure.get_size_inches()
    lines = wrap("".join(letter for letter in note if letter.isprintable()), int(13 * width))
    figure.text(0.5, 1 - 0.45 / height, "\n".join(lines), ha="center", va="top", fontsize=10)
    entries = {
        label: handle for track in tracks for handle, label in zip(*track.get_legend_handles_labels(), strict=True)
    }
    columns = int(width / 1.3)
    figure.legend(entries.values(), entries, loc="lower center", ncols=columns, frameon=False, handlelength=1.2)
    top, bottom = 1.0 + 0.17 * len(lines), 0.25 + 0.18 * -(-len(entries) // columns)
    figure.subplots_adjust(0.8 / width, bottom / height, 1 - 0.2 / width, 1 - top / height, wspace=0.2)


def _log_track(track: Axes, well: Well, log: str) -> None:
    measured = well[log].values
    # In a long well the measured log is a solid band, which would hide the computed one.
    order, width = (2.1, 1.3) if well.depth.size <= _MOST_DISTINCT else (1.9, 0.7)
    track.plot(measured, well.depth, color=style.MEASURED, linewidth=0.5, label="measured", zorder=order)
    if f"{log}_CALC" in well:
        track.plot(well[f"{log}_CALC"].values, well.depth, color=style.COMPUTED, linewidth=width, label="computed")
    if log in ("RS", "RD") and np.nanmax(measured) > 8 * np.nanmin(measured) > 0:
        style.log_scale(track)
        track.xaxis.set_minor_locator(NullLocator())
        wide = np.nanmax(measured) > 30 * np.nanmin(measured)
        track.xaxis.set_major_locator(LogLocator(subs=(1,) if wide else (1, 3), numticks=5 if wide else 9))
        track.xaxis.set_major_formatter(lambda ohms, _: f"{ohms / 1000:g}k" if ohms >= 1000 else f"{ohms:g}")
        return
    track.xaxis.set_major_locator(MaxNLocator(3))
    # A spike must not squeeze the rest of the log.
    low, high = np.nanpercentile(measured, [0.2, 99.8])
    if high > low:
        least, most = track.get_xlim()
        track.set_xlim(max(least, low - 0.3 * (high - low)), min(most, high + 0.3 * (high - low)))


def _volume_track(track: Axes, well: Well, model: Model) -> None:
    """The solids from the left and the pores from the right. What is not resolved leaves a hatched gap."""
    porosity, water, flushed = (well[name].values for name in ("POR", "SW", "SX0"))
    if np.isnan([well[name].values for name in ("POR", *model.volumes)]).any():
        track.fill_betweenx(
            well.depth[[0, -1]], 0, 1, facecolor="white", edgecolor=style.MUTED, hatch="////", label="no result"
        )
    others, left = cycle(OTHER_SOLIDS), np.zeros(well.depth.size)
    for name in model.volumes:
        volume, colour = well[name].values, SOLIDS.get(name[1:]) or next(others)
        track.fill_betweenx(well.depth, left, left + volume, color=colour, lw=0, label=component_title(name[1:]))
        left = left + np.nan_to_num(volume)
    fluids = (
        (1.0, WATER, "water"),
        (1 - water, MOVABLE, "movable HC"),
        (1 - np.fmax(flushed, water), _RESIDUAL, "residual HC"),
    )
    known = np.isfinite(water)
    if (~known & np.isfinite(porosity)).any():
        track.fill_betweenx(well.depth, 1 - porosity, 1, color="#EEEEEE", lw=0, label="fluid not known")
    for share, colour, label in fluids:
        edge = np.where(known, 1 - porosity + porosity * share, np.nan)
        track.fill_betweenx(well.depth, 1 - porosity, edge, color=colour, lw=0, label=label)
    track.set_xlim(0, 1)
    track.set_xticks([0, 0.25, 0.5, 0.75, 1], ["0", "", "0.5", "", "1"])


def _banded(track: Axes, well: Well, name: str, colour: str) -> None:
    values = well[name].values
    track.plot(values, well.depth, color=colour, label=name, clip_on=False)
    if f"{name}_SD" in well:
        error = well[f"{name}_SD"].values
        for width, alpha, label in ((1.96, 0.15, "95 %"), (1.0, 0.3, "68 %")):
            low, high = (np.clip(values + sign * width * error, 0, 1) for sign in (-1, 1))
            shown = label if name != "SX0" else None
            track.fill_betweenx(well.depth, low, high, color=colour, alpha=alpha, lw=0, label=shown)


def _flag_track(track: Axes, well: Well) -> None:
    # A thin bed's flag must cover a pixel.
    flags, half = np.nan_to_num(well["FLAG"].values).astype(int), max(well.step / 2, np.ptp(well.depth) / 1500)
    for place, ((bit, meaning), colour) in enumerate(zip(FLAGS.items(), _FLAG_COLOURS, strict=True)):
        starts, stops = runs((flags & bit) > 0)
        if starts.size:
            tops, bases = well.depth[starts] - half, well.depth[stops - 1] + half
            track.vlines(np.full(tops.size, place), tops, bases, colour, linewidth=7, label=meaning)
    track.set(xlim=(-0.6, len(FLAGS) - 0.4), xticks=[])


def interpretation(title: str, well: Well, model: Model, tops: Floats, note: str = "") -> Figure:
    """`well` has logs and parameters under the model's names. Any computed logs, errors and flags are drawn too."""
    logs = [log for log in model.logs if log in well]
    texture = [name for name in model.unknown if name in well and name not in COUNT_SCALE]
    flagged = "FLAG" in well and bool((well["FLAG"].values > 0).any())
    labels = [f"{log}, {LOGS[log].unit}" for log in logs] + ["Volumes", "Porosity", "Water saturation", *texture]
    widths = [1.0] * len(logs) + [1.5, 1.2, 1.3] + [0.9] * len(texture) + [0.7] * flagged
    figure = style.new_figure(title, max(1.2 + 1.35 * sum(widths), 9), 11)
    figure.set_layout_engine(None)
    tracks = style.depth_tracks(
        figure, labels + ["Flags"] * flagged, well.depth[0], well.depth[-1], well.depth_unit, widths
    )
    for track, log in zip(tracks, logs, strict=False):
        _log_track(track, well, log)
    volumes, porosity, saturation, *rest = tracks[len(logs) :]
    _volume_track(volumes, well, model)
    _banded(porosity, well, "POR", style.BLUE)
    porosity.plot(well["PORT"].values, well.depth, color="black", linewidth=0.5, label="PORT")
    highest = np.nan_to_num(well["PORT"].values).max()
    porosity.set_xlim(0, np.clip(porosity.get_xlim()[1], 0.05, 1.3 * highest + 0.05))
    porosity.xaxis.set_major_locator(MaxNLocator(3))
    _banded(saturation, well, "SX0", style.ORANGE)
    _banded(saturation, well, "SW", style.BLUE)
    saturation.set(xlim=(0, 1), xticks=[0, 0.5, 1])
    for track, name in zip(rest, texture, strict=False):
        values, error = well[name].values, well[f"{name}_SD"].values if f"{name}_SD" in well else 0.0
        track.plot(values, well.depth, color=style.GREEN)
        track.fill_betweenx(well.depth, values - error, values + error, color=style.GREEN, alpha=0.3, lw=0)
    if flagged:
        _flag_track(rest[-1], well)
    _arrange(figure, tracks, note)
    if tops.size <= _MOST_BOUNDARIES:
        for track in tracks[: len(logs)]:
            track.hlines(tops[1:], 0, 1, style.SKY, linewidth=0.6, transform=track.get_yaxis_transform(), zorder=1)
    return figure
