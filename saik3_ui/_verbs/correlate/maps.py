"""Structure and thickness maps of a field."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import Colormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import MaxNLocator

from algol_ports.inversion.field import Correlation
from saik3_ui._shared import style
from saik3_ui._verbs.correlate.listing import short
from saik3_ui._verbs.correlate.tables import Grid, Result, places_of
from tapes.common.arrays import Floats

_MOST_NAMED, _MOST_MAPS = 25, 6
# A map's longer side; the room around it, across and up; and that for the title.
_MAP_INCHES, _ROOM, _TITLE_INCHES = 4.0, (1.15, 0.4), 0.6
_SCALES = np.array([0.9, 0.5])  # the room for the scales of X and Y, which the outer maps alone have
_DEPTHS, _THICKNESSES = "YlGnBu", "YlOrBr"


def _light(name: str) -> Colormap:
    """A scale without its darkest quarter, on which black labels stay legible."""
    return ListedColormap(colormaps[name](np.linspace(0, 0.72, 128)))


def _limits(places: Floats) -> Floats:
    """The lower left and the upper right corner of a map."""
    margin = 0.06 * np.ptp(places, axis=0).max()
    return np.array([places.min(axis=0) - margin, places.max(axis=0) + margin])


def _draw_wells(axes: Axes, result: Result, grid: Grid, section: Sequence[int], named: bool) -> None:
    places = places_of(result.sites)
    low, high = grid.outline.min(axis=0), grid.outline.max(axis=0)
    limits = _limits(np.vstack([places, grid.outline]))
    # The rectangle runs clockwise and the hull the other way, so the hull is a hole in it.
    rings = np.array([low, (low[0], high[1]), high, (high[0], low[1])]), grid.outline
    veil = Path.make_compound_path(*(Path([*ring, ring[0]], closed=True) for ring in rings))
    axes.add_patch(PathPatch(veil, facecolor="white", alpha=0.6, linewidth=0, zorder=2.5))
    axes.plot(*places[list(section)].T, color="black", linestyle="--", zorder=3)
    flagged = [fit.stands_out for fit in result.fits] if isinstance(result, Correlation) else [False]
    colours = [style.RED if own else "white" for own in flagged]
    axes.scatter(places[:, 0], places[:, 1], s=22, c=colours, edgecolors="black", linewidths=0.7, zorder=4)
    for site, place in zip(result.sites, places, strict=True) if named and len(places) <= _MOST_NAMED else ():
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
    axes.set(xlim=limits[:, 0], ylim=limits[:, 1], xlabel="X", ylabel="Y")
    axes.ticklabel_format(useOffset=False, style="plain")
    axes.xaxis.set_major_locator(MaxNLocator(3 if np.ptp(limits[:, 0]) > 0.6 * np.ptp(limits[:, 1]) else 2))
    axes.yaxis.set_major_locator(MaxNLocator(3))


def _draw_key(axes: Axes, levels: Floats, colours: str, unit: str, inch: float) -> None:
    """The scale of colours beside a map. A colour bar is a pair of axes, and would take as long as the map."""
    heights, (left, right) = np.linspace(0, 1, levels.size), 1 + inch * np.array([0.1, 0.25])
    heights = heights[::-1] if colours == _DEPTHS else heights
    boxes = [[(left, low), (right, low), (right, high), (left, high)] for low, high in pairwise(heights)]
    fills = _light(colours)((np.arange(len(boxes)) + 0.5) / len(boxes))
    axes.add_collection(
        PolyCollection(boxes, facecolors=fills, edgecolors="#333333", lw=0.3, transform=axes.transAxes, clip_on=False),
        autolim=False,
    )
    for level, height in zip(levels[1::4], heights[1::4], strict=True):
        axes.text(right + 0.05 * inch, height, f"{level:g} {unit}", transform=axes.transAxes, va="center")


def _draw_map(figure: Figure, axes: Axes, grid: Grid, values: Floats, colours: str, unit: str) -> None:
    if np.ptp(values) < 1e-6:
        axes.text(0.5, 0.5, f"{values.mean():.2f} {unit} everywhere", transform=axes.transAxes, ha="center", zorder=6)
        return
    levels = MaxNLocator(14, steps=[1, 2, 5, 10]).tick_values(values.min(), values.max())
    axes.contourf(grid.x, grid.y, values, levels, cmap=_light(colours))
    axes.clabel(
        axes.contour(grid.x, grid.y, values, levels[1:-1:2], colors="#333333", linewidths=0.4), fontsize=7, fmt="%g"
    )
    _draw_key(axes, np.asarray(levels), colours, unit, 1 / (axes.get_position().width * figure.get_figwidth()))


def _maps(
    title: str, result: Result, grid: Grid, section: Sequence[int], panels: dict[str, Floats], colours: str
) -> Figure:
    if len(panels) > _MOST_MAPS:
        title += f" ({_MOST_MAPS} of {len(panels)})"
        names = [list(panels)[place] for place in np.linspace(0, len(panels) - 1, _MOST_MAPS).round().astype(int)]
        panels = {name: panels[name] for name in names}
    sides = np.ptp(_limits(np.vstack([places_of(result.sites), grid.outline])), axis=0)
    size = _MAP_INCHES * np.maximum(sides / sides.max(), 0.25)
    columns = min(len(panels), 2 if len(panels) == 4 else 3)
    counts, cell = np.array([columns, -(-len(panels) // columns)]), size + _ROOM
    page = np.maximum(counts * cell + _SCALES + (0, _TITLE_INCHES), (8, 0))
    figure = style.new_figure(f"{title}\nPale: beyond the wells. Dashed: the cross-section.", *page)
    # A layout engine would draw every map twice.
    figure.set_layout_engine(None)
    figure.texts[0].set_y(1 - 0.12 / page[1])
    for place, (name, values) in enumerate(panels.items()):
        corner = cell * (place % columns, counts[1] - 1 - place // columns) + _SCALES
        corner[0] += (page[0] - columns * cell[0] - _SCALES[0]) / 2
        axes = figure.add_axes((*(corner / page), *(size / page)))
        axes.grid(False)
        axes.set_title(name, y=1.0)  # without a height, the title would measure all the ticks
        _draw_map(figure, axes, grid, values, colours, result.depth_unit)
        _draw_wells(axes, result, grid, section, named=not place)
        axes.xaxis.set_visible(place + columns >= len(panels))
        axes.yaxis.set_visible(not place % columns)
    return figure


def _names(result: Result, kind: str, first: int) -> list[str]:
    """Of the boundaries, or of the layers below them."""
    if isinstance(result, Correlation):
        return [f"{kind} {k + first}" for k in range(len(result.boundaries))]
    return [("Below " if kind == "Layer" else "") + name for name in result.names]


def structure_maps(title: str, result: Result, grid: Grid, section: Sequence[int]) -> Figure:
    panels = {
        name + " (not resolved)" * bool((result.status[:, k] == "unresolved").any()): grid.depths[..., k]
        for k, name in enumerate(_names(result, "Boundary", 1))
    }
    return _maps(f"{title}: depth below the datum", result, grid, section, panels, _DEPTHS)


def thickness_maps(title: str, result: Result, grid: Grid, section: Sequence[int]) -> Figure:
    """Of the layers that have both a top and a base."""
    thickness = np.diff(grid.depths)
    panels = {name: thickness[..., k] for k, name in enumerate(_names(result, "Layer", 2)[:-1])}
    return _maps(f"{title}: thickness", result, grid, section, panels, _THICKNESSES)
