"""The chart of matched logs, and the track of a shift that all the charts of matching share."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure, SubFigure

from algol_ports.depth_matching import LogMatch, Shift
from algol_ports.depth_matching.internal import despiked, detrended, given_of, is_logarithmic, logarithm
from saik3_ui._shared.style import BLUE, MEASURED, MUTED, ORANGE, RED, depth_tracks, new_figure
from tapes import Curve, Well
from tapes.common.arrays import Floats

CLOSE_UP = 40.0  # metres


def draw_shifts(track: Axes, shifts: Iterable[Shift]) -> None:
    """Each shift within two standard errors, and the intervals where it is in doubt."""
    track.axvline(0, color=MUTED)
    for shift in shifts:
        depth = shift.depths()
        value, band = shift.at(depth), 2 * shift.error_at(depth)
        track.fill_betweenx(depth, value - band, value + band, color=BLUE, alpha=0.25, lw=0, label="±2 s.e.")
        track.plot(value, depth, color=BLUE, lw=1.4)
        if boxes := [[(0, top), (1, top), (1, base), (0, base)] for top, base in shift.doubtful]:
            place = track.get_yaxis_transform()
            bands = PolyCollection(boxes, color=RED, alpha=0.15, lw=0, label="in doubt", transform=place)
            track.add_collection(bands, autolim=False)


def legend(track: Axes) -> None:
    """Name each thing once, below the track."""
    handles, labels = track.get_legend_handles_labels()
    once = dict(zip(labels, handles, strict=True))
    track.legend(once.values(), once, loc="upper center", bbox_to_anchor=(0.5, 0), frameon=False)


def shown(curve: Curve) -> tuple[str, Floats]:
    """A curve's label, and its values as they are matched."""
    label = ", ".join(filter(None, (curve.mnemonic, curve.unit)))
    values = np.where(np.isfinite(curve.values), curve.values, np.nan)
    return (f"ln {label}", logarithm(values)) if is_logarithmic(curve) else (label, values)


def fit_scale(track: Axes, values: Floats) -> None:
    """Limits that a few spikes do not set."""
    if np.isfinite(values).any():
        low, high = np.nanpercentile(values, (0.2, 99.8))
        if high > low:
            track.set_xlim(low - 0.1 * (high - low), high + 0.1 * (high - low))


def close_up(well: Well, interest: Floats) -> slice:
    """The depths of a short interval with the largest sum of `interest`."""
    count = int(np.clip(CLOSE_UP / (well.step * well.metres_per_unit), 16, max(16, well.depth.size // 2)))
    sums = np.cumsum(np.append(0, np.nan_to_num(interest)))
    first = int(np.argmax(sums[count:] - sums[:-count]))
    return slice(first, first + count)


def _beds(values: Floats) -> Floats:
    """The swings of a curve about its trend, between -1 and 1, and 0 in gaps."""
    swings = np.nan_to_num(detrended(despiked(values)))
    return np.asarray(np.tanh(swings / (2 * swings.std() + 1e-300)))


def _row(figure: SubFigure, well: Well, match: LogMatch, name: str, others: Sequence[str]) -> None:
    shift, fit, unit = match.shifts[name], match.regressions[name], well.depth_unit
    (label, before), after = shown(well[name]), shown(match.well[name])[1]
    beds = _beds(after)
    products = {other: beds * _beds(shown(match.well[other])[1]) for other in others}
    partner = max(products, key=lambda other: abs(products[other].sum()))
    sign = 1.0 if products[partner].sum() >= 0 else -1.0
    near = close_up(well, sign * products[partner] * np.abs(shift.at(well.depth)))
    depth = well.depth[near]

    whole, detail = figure.subfigures(1, 2, squeeze=False)[0]
    whole.suptitle(f"{name}: correlation {fit.correlation_before:.3f} before, {fit.correlation_after:.3f} after")
    curves, along = depth_tracks(whole, (label, f"Shift, {unit}"), shift.top, shift.base, unit)
    curves.plot(before, well.depth, color=ORANGE, lw=0.5, label="before")
    curves.plot(after, well.depth, color=BLUE, lw=0.5, label="after")
    curves.axhspan(depth[0], depth[-1], color=MUTED, alpha=0.4, lw=0, label="close-up")
    fit_scale(curves, after)
    curves.locator_params(nbins=4)
    draw_shifts(along, [shift])

    detail.suptitle(f"Close-up, beside {partner} in black, {'rescaled' if sign > 0 else 'reversed'}")
    tracks = depth_tracks(detail, (f"Before: {label}", f"After: {label}"), depth[0], depth[-1], unit)
    for track, source, values, colour in zip(tracks, (well, match.well), (before, after), (ORANGE, BLUE), strict=True):
        guide = sign * shown(source[partner])[1][near]
        if np.isfinite(guide).any() and np.isfinite(after[near]).any() and np.nanstd(guide) > 0:
            guide = np.nanmean(after[near]) + (guide - np.nanmean(guide)) * np.nanstd(after[near]) / np.nanstd(guide)
            track.plot(guide, depth, color=MEASURED)
        track.plot(values[near], depth, color=colour, lw=1.3)
        track.locator_params(nbins=4)
    tracks[1].sharex(tracks[0])


def logs_chart(match: LogMatch) -> Figure:
    """A row for each moved curve: the whole of it with its shift, and a close-up beside the likest other."""
    well, rows = given_of(match).well, len(match.shifts)
    figure = new_figure(f"Depth matching of logs: {well.name}", 12, 9 if rows == 1 else min(5 * rows, 200))
    taking_part = [*given_of(match).to, *match.shifts]
    for row, name in zip(figure.subfigures(rows, 1, squeeze=False)[:, 0], match.shifts, strict=True):
        _row(row, well, match, name, [other for other in taking_part if other != name])
    keys = {label: key for track in figure.axes for key, label in zip(*track.get_legend_handles_labels(), strict=True)}
    figure.legend(keys.values(), keys, loc="outside lower center", ncols=len(keys), frameon=False)
    return figure
