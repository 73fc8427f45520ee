"""Structure and thickness maps of a field."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from algol_ports.inversion.field import Correlation
from saik3_ui._charts import style
from saik3_ui._field_tables import Grid, places_of
from saik3_ui._listings.correlate import short
from tapes._well import Floats

_MOST_NAMED = 25
_DEPTHS, _THICKNESSES = "YlGnBu", "YlOrBr"


def _light(name: str) -> Colormap:
    """A scale without its darkest quarter, on which black labels stay legible."""
    return ListedColormap(colormaps[name](np.linspace(0, 0.72, 128)))


def _draw_wells(axes: Axes, result: Correlation, grid: Grid, section: Sequence[int]) -> None:
    places = places_of(result.sites)
    low, high = places.min(axis=0), places.max(axis=0)
    # The rectangle runs clockwise and the hull the other way, so the hull is a hole in it.
    rings = np.array([low, (low[0], high[1]), high, (high[0], low[1])]), grid.outline
    veil = Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings))
    axes.add_patch(PathPatch(veil, facecolor="white", alpha=0.6, linewidth=0, zorder=2.5))
    axes.plot(*places[list(section)].T, color="black", linestyle="--", zorder=3)
    colours = [style.RED if fit.stands_out else "white" for fit in result.fits]
    axes.scatter(places[:, 0], places[:, 1], s=22, c=colours, edgecolors="black", linewidths=0.7, zorder=4)
    for site, place in zip(result.sites, places, strict=True) if len(places) <= _MOST_NAMED else ():
        side = -1 if place[0] > (low[0] + high[0]) / 2 else 1
        axes.annotate(
            short(site.name),
            tuple(place),
            (4 * side, 4),
            textcoords="offset points",
            ha="left" if side > 0 else "right",
            fontsize=7,
            zorder=5,
            bbox={"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.8},
        )
    margin = 0.06 * (high - low).max()
    axes.set(xlim=(low[0] - margin, high[0] + margin), ylim=(low[1] - margin, high[1] + margin), xlabel="X", ylabel="Y")
    axes.set_aspect("equal" if (high - low).max() < 6 * (high - low).min() else "auto")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.grid(False)


def _draw_map(figure: Figure, axes: Axes, grid: Grid, values: Floats, colours: str, unit: str) -> None:
    if np.ptp(values) < 1e-6:
        axes.text(0.5, 0.5, f"{values.mean():.2f} {unit} everywhere", transform=axes.transAxes, ha="center", zorder=6)
        return
    levels = MaxNLocator(14, steps=[1, 2, 5, 10]).tick_values(values.min(), values.max())
    filled = axes.contourf(grid.x, grid.y, values, levels, cmap=_light(colours))
    axes.clabel(
        axes.contour(grid.x, grid.y, values, levels[1:-1:2], colors="#333333", linewidths=0.4), fontsize=7, fmt="%g"
    )
    bar = figure.colorbar(filled, ax=axes, label=unit, shrink=0.8, format="%g")
    if colours == _DEPTHS:
        bar.ax.invert_yaxis()


def _maps(
    title: str, result: Correlation, grid: Grid, section: Sequence[int], panels: dict[str, Floats], colours: str
) -> Figure:
    columns = min(len(panels), 2 if len(panels) == 4 else 3)
    rows = -(-len(panels) // columns)
    note = "Pale: beyond the wells. Dashed: the cross-section."
    figure = style.new_figure(f"{title}\n{note}", max(5.4 * columns, 8), 4.6 * rows + 0.8)
    for place, (name, values) in enumerate(panels.items(), 1):
        axes = figure.add_subplot(rows, columns, place, title=name)
        _draw_map(figure, axes, grid, values, colours, result.depth_unit)
        _draw_wells(axes, result, grid, section)
    return figure


def structure_maps(title: str, result: Correlation, grid: Grid, section: Sequence[int]) -> Figure:
    panels = {
        f"Boundary {k + 1}" + " (not resolved)" * bool((result.status[:, k] == "unresolved").any()): grid.depths[..., k]
        for k in range(len(result.boundaries))
    }
    return _maps(f"{title}: depth below the datum", result, grid, section, panels, _DEPTHS)


def thickness_maps(title: str, result: Correlation, grid: Grid, section: Sequence[int]) -> Figure:
    """Of the layers that have both a top and a base."""
    thickness = np.diff(grid.depths)
    panels = {f"Layer {k + 2}": thickness[..., k] for k in range(thickness.shape[-1])}
    return _maps(f"{title}: thickness", result, grid, section, panels, _THICKNESSES)
