"""The cross-section of a field, with the logs hung on it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from algol_ports.inversion import Model
from algol_ports.inversion.field import Site
from algol_ports.inversion.field.internal import common_unit
from algol_ports.inversion.internal import LOGS, read_log
from saik3_ui._shared import style
from saik3_ui._verbs.correlate.listing import short
from saik3_ui._verbs.correlate.tables import places_of
from tapes.common.arrays import Floats

FILLS = ("#D9D4C7", "#F6E3A1", "#BFD8E8", "#E8C9B8", "#C6E2C3", "#DDCBE3", "#E6E6A8", "#B9D9D4", "#F0C9D0", "#C9CFE8")
_LEFT, _RIGHT = ("GR", "SP", "TH", "K", "PORN", "U"), ("RD", "RS", "DEN", "AT", "PORN", "PE")
_MOST_LOGGED, _MOST_IN_LEGEND, _LEGEND_COLUMNS = 14, 20, 5
_INCHES = np.array([14.0, 9.0])


@dataclass(frozen=True, eq=False)
class Section:
    """A path through the wells `chosen`. `surfaces` gives the boundaries below the datum and their errors at X and Y.

    `depths` and `picks` have a row a well, on its own scale, and `computed` each well's logs by layer.
    """

    sites: Sequence[Site]
    chosen: Sequence[int]
    model: Model
    surfaces: Callable[[Floats, Floats], tuple[Floats, Floats]]
    layers: Mapping[str, Floats]
    depths: Floats
    picks: Floats | None = None
    computed: Sequence[Mapping[str, Floats]] = ()
    flagged: Sequence[int] = ()


def _hang_logs(axes: Axes, section: Section, wells: Sequence[int], places: Floats, width: float) -> list[str]:
    """Draw one log to the left of each well and one to the right. Returns their scales in words."""
    scales, described, used = common_unit(section.sites)[1], [], ""
    for side, choices in ((-1, _LEFT), (1, _RIGHT)):
        for log in (log for log in choices if log in section.model.logs and log != used):
            readings = [read_log(section.sites[w].well, log, section.model.logs[log].curve)[1] for w in wells]
            if np.isfinite(everything := np.concatenate(readings)).any():
                break
        else:
            continue
        used, scaled = log, np.log if log in ("RS", "RD") else np.asarray
        low, high = (float(f"{end:.3g}") for end in np.nanpercentile(everything, [0.2, 99.8]))
        least, span = float(scaled(low)), float(scaled(high) - scaled(low)) or 1.0
        for well, place, values in zip(wells, places, readings, strict=True):
            site = section.sites[well]
            curves = [(values, style.MEASURED, 0.45)]
            if section.computed:
                steps = section.computed[well][log][np.searchsorted(section.depths[well] - 1e-7, site.well.depth)]
                curves.append(
                    (
                        np.where(np.isfinite(values) & (steps > 0 if scaled is np.log else True), steps, np.nan),
                        style.COMPUTED,
                        1.0,
                    )
                )
            for curve, colour, weight in curves:
                share = np.clip((scaled(curve) - least) / span, -0.04, 1.04)
                across = place + width * (0.08 * side + 0.9 * (share - (side < 0)))
                axes.plot(across, (site.well.depth - site.elevation) * scales[well], color=colour, linewidth=weight)
        described.append(
            f"{'left' if side < 0 else 'right'} of each well: {log}, {low:g} to {high:g} {LOGS[log].unit}"
            + ", logarithmic" * (scaled is np.log)
        )
    return described


def _layer_label(layers: Mapping[str, Floats], layer: int) -> str:
    values = (f"{name} {layers[name][layer]:.2f}" for name in ("POR", "SW", "VSH") if np.isfinite(layers[name][layer]))
    return f"{layer + 1}:  {', '.join(values) or 'not resolved'}"


def _draw_layers(axes: Axes, section: Section, places: Floats, along: Floats, width: float, ends: Floats) -> None:
    """Beyond the outer wells the layers are drawn level, as a ground for the logs."""
    distance = np.union1d(
        np.linspace(along[0], along[-1], 400), [*along, along[0] - 1.15 * width, along[-1] + 1.15 * width]
    )
    depths, errors = section.surfaces(*(np.interp(distance, along, own) for own in places.T))
    edges = np.column_stack([np.full(distance.size, ends[0]), np.clip(depths, *ends), np.full(distance.size, ends[1])])
    for layer in range(edges.shape[1] - 1):
        label = _layer_label(section.layers, layer) if layer < _MOST_IN_LEGEND else None
        axes.fill_between(distance, *edges[:, layer : layer + 2].T, color=FILLS[layer % len(FILLS)], lw=0, label=label)
    for depth, error, above, below in zip(depths.T, errors.T, edges.T, edges.T[2:], strict=False):
        axes.plot(distance, depth, color=style.BLUE, linewidth=1.1)
        if error.any():
            for edge in (np.maximum(depth - error, above), np.minimum(depth + error, below)):
                axes.plot(distance, edge, color=style.BLUE, linewidth=0.5, linestyle=(0, (4, 3)))
    axes.set(xlim=(distance[0], distance[-1]), ylim=ends[::-1])


def cross_section(title: str, section: Section) -> Figure:
    chosen, (unit, scales) = np.array(section.chosen), common_unit(section.sites)
    sites = [section.sites[well] for well in chosen]
    places, by_x = places_of(sites), sites[0].y is None and all(np.diff(places_of(sites)[:, 0]) >= 0)
    along = np.cumsum([places[0, 0] if by_x else 0.0, *np.hypot(*np.diff(places, axis=0).T)])
    length = float(np.ptp(along)) or 1.0
    logged = [0]
    for place in range(1, len(sites)):
        if along[place] - along[logged[-1]] >= length / (
            2.5 * _MOST_LOGGED if len(sites) <= _MOST_LOGGED else _MOST_LOGGED
        ):
            logged.append(place)
    width = min(0.47 * np.diff(along[logged]).min(initial=length), 0.1 * length)
    extents = np.array(
        [(site.well.depth[[0, -1]] - site.elevation) * scales[w] for w, site in zip(chosen, sites, strict=True)]
    )
    ends = np.array([extents.min(), extents.max()]) + np.ptp(extents) * np.array([-0.02, 0.02])

    figure = style.new_figure(title, _INCHES[0], _INCHES[1])
    figure.set_layout_engine(None)  # it would draw the section twice
    names = [short(sites[place].name) + "\n(stands out)" * (chosen[place] in section.flagged) for place in logged]
    tilted = len(logged) > 8
    rows = -(-min(section.depths.shape[1] + 1, _MOST_IN_LEGEND) // _LEGEND_COLUMNS) + 1
    corner = np.array([0.85, 0.75 + 0.18 * rows])
    above = 0.8 + tilted * 0.035 * max(map(len, names))
    axes = figure.add_axes((*(corner / _INCHES), *(1 - (corner + np.array([0.3, above])) / _INCHES)))
    axes.grid(False)
    _draw_layers(axes, section, places, along, width, ends)
    axes.vlines(along, *extents.T, color="black", linewidth=0.7)
    described = _hang_logs(axes, section, chosen[logged].tolist(), along[logged], width)
    keys = [Line2D([], [], color=style.MEASURED, label="measured"), Line2D([], [], color=style.BLUE, label="boundary")]
    if section.picks is not None:
        picks = (section.picks[chosen] - np.array([[site.elevation] for site in sites])) * scales[chosen, None]
        axes.plot(
            np.repeat(along, picks.shape[1]),
            picks.ravel(),
            "o",
            color="black",
            markerfacecolor="white",
            ms=4,
            label="the well's own pick",
        )
        keys += [
            Line2D([], [], color=style.COMPUTED, label="computed"),
            Line2D([], [], color=style.BLUE, linewidth=0.5, linestyle=(0, (4, 3)), label="one standard error"),
        ]
    for name, place in zip(names, logged, strict=True):
        label = axes.text(along[place], 1.008, name, transform=axes.get_xaxis_transform(), ha="center", va="bottom")
        label.set(color=style.RED if chosen[place] in section.flagged else "black", rotation=30 * tilted)
    axes.set_xlabel(("X" if by_x else "Distance along the section") + "\n" + "; ".join(described))
    axes.set_ylabel(f"Depth below the datum, {unit}")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.locator_params(nbins=6)
    figure.legend(
        handles=axes.get_legend_handles_labels()[0] + keys, loc="lower center", ncols=_LEGEND_COLUMNS, frameon=False
    )
    return figure
