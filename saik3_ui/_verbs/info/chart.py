"""The chart of a well: a track for each curve."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from saik3_ui._shared import style
from tapes import InputError, Well
from tapes.common.roles import role_of
from tapes.common.units import unit_of

_MOST_TRACKS = 12


def well_chart(well: Well) -> Figure:
    """Of a well with many curves, those that have a role come before the others."""
    filled = [curve for curve in well.curves if np.isfinite(curve.values).any()]
    if not filled:
        raise InputError("the well has no values to draw")
    chosen = sorted(filled, key=lambda curve: role_of(curve) is None)[:_MOST_TRACKS]
    curves = [curve for curve in filled if curve in chosen]
    title = well.name or "Well without a name"
    if len(curves) < len(well.curves):
        title += f": {len(curves)} of {len(well.curves)} curves"
    figure = style.new_figure(title, max(1 + 1.3 * len(curves), 4))
    labels = [f"{curve.mnemonic[:16]}\n{curve.unit[:16]}" for curve in curves]
    tracks = style.depth_tracks(figure, labels, well.depth[0], well.depth[-1], well.depth_unit)
    for place, (track, curve) in enumerate(zip(tracks, curves, strict=True)):
        track.plot(curve.values, well.depth, color=style.SERIES[place % 6], linewidth=0.6)
        if unit_of(curve.unit) == "ohm.m" and np.nanmax(curve.values) > 10 * np.nanmin(curve.values) > 0:
            style.log_scale(track)
        else:
            track.xaxis.set_major_locator(MaxNLocator(3))
    return figure
