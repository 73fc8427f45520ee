"""SAIK-3's curves over the inversion's, and one porosity against the other."""

from __future__ import annotations

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from saik3_ui._shared.style import BLUE, MEASURED, MUTED, RED, depth_tracks, new_figure
from saik3_ui._verbs.compare.comparison import QUANTITIES, Difference
from tapes import Well
from tapes.common.arrays import Floats


def _scale(*curves: Floats) -> float:
    """The end of a porosity scale, which a few wild values do not stretch."""
    most = max(np.nanpercentile(values, 99.5) for values in curves)
    return float(np.clip(np.ceil(10 * most + 0.2) / 10, 0.1, 1.0))


def _cross_plot(axes: Axes, well: Well, found: Difference, end: float) -> None:
    axes.plot([0, end], [0, end], color=MEASURED)
    alpha = float(np.clip(400 / found.depths, 0.1, 0.8))
    axes.plot(well["POR"].values, well["KPN"].values, ".", color=BLUE, markersize=4, alpha=alpha, markeredgewidth=0)
    axes.set(xlim=(0, end), ylim=(0, end), aspect="equal", xlabel="Inversion, POR", ylabel="SAIK-3, KPN")
    correlation = f", r = {found.correlation:.2f}" if np.isfinite(found.correlation) else ""
    axes.set_title(f"Porosity: bias {found.bias:+.3f}, RMS {found.rms:.3f}{correlation}", fontsize=9)


def comparison(title: str, well: Well, porosity: Difference, doubts: str) -> Figure:
    figure = new_figure(title, 14)
    halves = figure.add_gridspec(1, 2, width_ratios=(3, 1.1))
    left, right = figure.add_subfigure(halves[0]), figure.add_subfigure(halves[1])
    shown = {key: names for key, names in QUANTITIES.items() if names[1] in well}
    labels = [f"{label}\n{old} and {new}" for label, old, new in shown.values()]
    widths = [2 if key == "porosity" else 1 for key in shown]
    tracks = depth_tracks(left, labels, well.depth[0], well.depth[-1], well.depth_unit, widths)
    end = _scale(well["KPN"].values, well["POR"].values)
    for track, (key, (_, old, new)) in zip(tracks, shown.items(), strict=True):
        track.plot(well[old].values, well.depth, color=RED, linewidth=0.6, label="SAIK-3 (1975)")
        track.plot(well[new].values, well.depth, color=BLUE, linewidth=1.1, label="interval inversion")
        track.set_xlim(0, end if key in ("porosity", "water") else 1)
    modern, error = well["POR"].values, well["POR_SD"].values
    tracks[0].fill_betweenx(
        well.depth, modern - error, modern + error, color=BLUE, alpha=0.2, linewidth=0, label="its standard error"
    )
    if "FLAG" in well and (flagged := well["FLAG"].values > 0).any():
        tracks[0].fill_betweenx(well.depth, 0.97 * end, end, flagged, color=MUTED, label="flagged by the inversion")
    right.suptitle(doubts.replace(" and ", "\nand "), color=RED, fontsize=9)
    cross, spread = right.subplots(2, 1)
    _cross_plot(cross, well, porosity, end)
    differences = well["KPN"].values - modern
    spread.hist(differences[np.isfinite(differences)], bins=50, histtype="stepfilled", color=BLUE)
    spread.axvline(0, color=MEASURED)
    spread.set(xlabel="KPN less POR", ylabel="Depths", box_aspect=1)
    figure.legend(*tracks[0].get_legend_handles_labels(), loc="outside lower center", ncols=4, frameon=False)
    return figure
