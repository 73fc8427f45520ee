"""The chart of a lithological column matched to logs."""

from __future__ import annotations

import numpy as np
from matplotlib import colormaps
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from algol_ports.depth_matching import ColumnMatch
from algol_ports.depth_matching.internal import given_of
from saik3_ui._shared.style import MEASURED, SERIES, depth_tracks, new_figure
from saik3_ui._verbs.match.chart import close_up, draw_shifts, fit_scale, legend, shown


def column_chart(match: ColumnMatch) -> Figure:
    """The column before and after under the curve that follows it best: the whole with its shift, and a close-up."""
    given = given_of(match)
    well, tops, bases, codes = given.well, given.depths, given.values, given.labels
    shift, unit = match.shift, well.depth_unit
    name = max(match.regressions, key=lambda name: np.nan_to_num(match.regressions[name].correlation_after))
    label, values = shown(well[name])
    rocks = list(match.means[name])
    colours = SERIES if len(rocks) <= len(SERIES) else colormaps["turbo"](np.linspace(0, 1, len(rocks)))
    places = np.minimum(np.searchsorted(well.depth, match.tops), well.depth.size - 1)
    near = close_up(
        well, np.where(np.isfinite(values), np.bincount(places, np.abs(match.tops - tops), values.size), 0.0)
    )

    figure = new_figure(f"Depth matching of a lithological column: {well.name}", 13)
    whole, detail = figure.subfigures(1, 2, width_ratios=(3, 2), squeeze=False)[0]
    fit = match.regressions[name]
    whole.suptitle(f"{name}: correlation {fit.correlation_before:.3f} before, {fit.correlation_after:.3f} after")
    detail.suptitle("Close-up")
    labels = (f"Before: {label}", f"After: {label}")
    *overview, along = depth_tracks(whole, (*labels, f"Shift, {unit}"), shift.top, shift.base, unit)
    draw_shifts(along, [shift])
    legend(along)
    close = depth_tracks(detail, labels, well.depth[near][0], well.depth[near][-1], unit)
    inside = (well.depth >= shift.top) & (well.depth <= shift.base)
    for tracks, part, width in ((overview, inside, 0.4), (close, near, 1.2)):
        for track, upper, lower in zip(tracks, (tops, match.tops), (bases, match.bases), strict=True):
            for rock, colour in zip(rocks, colours, strict=False):
                own = np.array(codes) == rock
                spans = zip(upper[own], lower[own], strict=True)
                corners = [[(0, top), (1, top), (1, base), (0, base)] for top, base in spans]
                bands = PolyCollection(corners, color=colour, alpha=0.5, lw=0, transform=track.get_yaxis_transform())
                track.add_collection(bands, autolim=False)
            track.plot(values[part], well.depth[part], color=MEASURED, lw=width)
            track.grid(False)
            fit_scale(track, values[part])
    keys = [Patch(color=colour, alpha=0.5, label=rock[:24]) for rock, colour in zip(rocks, colours, strict=False)]
    figure.legend(handles=keys, loc="outside lower center", ncols=min(len(rocks), 8), frameon=False)
    return figure
