"""The chart of core matched to logs."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from algol_ports.depth_matching import CoreMatch
from algol_ports.depth_matching.internal import given_of
from saik3_ui._shared.style import BLUE, MEASURED, MUTED, ORANGE, depth_tracks, log_scale, new_figure
from saik3_ui._verbs.match.chart import draw_shifts, legend


def core_chart(match: CoreMatch) -> Figure:
    """The plugs before and after, on the curve that the regression makes of the logs; the shift; a crossplot."""
    given = given_of(match)
    well, depth, values, logarithmic = given.well, given.depths, given.values, given.logarithmic
    label = match.regression.target.removeprefix("ln " * logarithmic)
    fit, unit = match.regression, well.depth_unit
    figure = new_figure(f"Depth matching of core: {well.name}", 13, 11)
    along, across = figure.subfigures(1, 2, width_ratios=(5, 2), squeeze=False)[0]
    logged = (depth >= well.depth[0]) & (depth <= well.depth[-1])
    both = np.concatenate([depth[logged | np.isfinite(match.shift)], depth + match.shift])
    top, base = np.nanmin(both), np.nanmax(both)
    top, base = top - 0.02 * (base - top), base + 0.02 * (base - top)
    labels = (
        f"{label} before: correlation {fit.correlation_before:.3f}",
        f"{label} after: correlation {fit.correlation_after:.3f}",
        f"Shift, {unit}",
    )
    before, after, shifts = depth_tracks(along, labels, top, base, unit, (3, 3, 2))
    near = (well.depth >= top) & (well.depth <= base)
    for track, at, colour in ((before, depth, ORANGE), (after, depth + match.shift, BLUE)):
        track.plot(match.curve[near], well.depth[near], color=MEASURED, lw=0.6, label="from the logs")
        track.plot(values, at, "o", color=colour, ms=2.5, label="plugs")
        legend(track)
    after.sharex(before)
    draw_shifts(shifts, match.shifts.values())
    legend(shifts)

    cross = across.add_subplot(box_aspect=1, xlabel=f"{label} from the logs", ylabel=f"{label} of the plugs")
    cross.plot(np.interp(depth, well.depth, match.curve), values, "o", color=ORANGE, ms=2, alpha=0.6, label="before")
    cross.plot(match.predicted, values, "o", color=BLUE, ms=2, label="after")
    if logarithmic:
        log_scale(before)
        log_scale(cross)
        cross.set_yscale("log")
        cross.yaxis.set_major_formatter("{x:g}")
        cross.yaxis.set_minor_formatter("")
    cross.plot(cross.get_ylim(), cross.get_ylim(), color=MUTED, scalex=False, scaley=False)
    cross.legend()
    return figure
