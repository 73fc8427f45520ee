"""The layout of a field, the grid of its surfaces and the wells of its section, which its files and charts share."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion.field import CarriedTops, Correlation, Site
from algol_ports.inversion.field.internal import GIVEN, frame_of, named_sites, pick_places
from tapes.common.arrays import Floats
from tapes.common.names import check_name

Result = Correlation | CarriedTops

MOST_NODES = 1001
_SMALL_FIELD, _MOST_IN_SECTION, _MOST_TIED = 6, 10, 16


def places_of(sites: Sequence[Site]) -> Floats:
    """X and Y, a row a well."""
    return np.array([(site.x, site.y or 0.0) for site in sites], dtype=np.float64)


def known_places(result: Result) -> Floats:
    """Where the surfaces are known: at the wellheads, or where a deviated well meets each top."""
    if isinstance(result, Correlation):
        return places_of(result.sites)
    return np.unique(pick_places(result).reshape(-1, 2), axis=0)


def dimensions_of(result: Result) -> int:
    """1 for a profile and 2 for an area. 0 if tops were carried between wells that have no places, or all one."""
    if isinstance(result, Correlation):
        return result.frame.dimensions
    if result.sites[0].x is None or len(places := known_places(result)) < 2:
        return 0
    return frame_of(*places.T).dimensions


def layout_of(result: Result) -> str:
    wells = len(result.sites)
    return f"{wells} well{'s' * (wells > 1)}{('', ' along a profile', ' over an area')[dimensions_of(result)]}"


@dataclass(frozen=True, eq=False)
class Grid:
    """Nodes along the profile, or by row and column over the area. `depths` and `errors` add an axis of boundaries.

    `outline` has the corners of the wells' convex hull, and `inside` marks the nodes within it.
    """

    x: Floats
    y: Floats
    depths: Floats
    errors: Floats
    inside: NDArray[np.bool_]
    outline: Floats


def default_nodes(result: Result) -> int:
    return 201 if dimensions_of(result) == 1 else 51


def grid_of(result: Result, nodes: int | None = None) -> Grid:
    """So many nodes from the first well to the last, or along each side of the wells' rectangle."""
    places, nodes = known_places(result), nodes or default_nodes(result)
    frame = frame_of(*places.T)
    if frame.dimensions == 1:
        along = frame.coordinates(*places.T)[:, 0]
        direction = frame.axes[0] / (frame.axes[0] @ frame.axes[0])
        x, y = (frame.centre + np.outer(np.unique(np.linspace(along.min(), along.max(), nodes)), direction)).T
        return Grid(x, y, *result.surfaces(x, y), np.ones(x.size, dtype=bool), places[[along.argmin(), along.argmax()]])
    from scipy.spatial import ConvexHull

    x, y = np.meshgrid(*np.linspace(places.min(axis=0), places.max(axis=0), nodes).T)
    hull = ConvexHull(frame.coordinates(*places.T))
    inside = (frame.coordinates(x, y) @ hull.equations[:, :2].T + hull.equations[:, 2] <= 1e-9).all(axis=-1)
    return Grid(x, y, *result.surfaces(x, y), inside, places[hull.vertices])


def surface_numbers(result: Result) -> list[int]:
    """The number in each surface's file name: its place from the top, unless all tops are named by numbers."""
    if isinstance(result, CarriedTops) and all(re.fullmatch("0|[1-9][0-9]{0,8}", name) for name in result.names):
        return [int(name) for name in result.names]
    return list(range(1, result.depths.shape[1] + 1))


def surface_table(result: Result, grid: Grid, boundary: int) -> dict[str, Floats | list[int]]:
    """`boundary` counts from 0. THICKNESS is that of the layer below, which the last boundary does not have."""
    depths = grid.depths.reshape(grid.x.size, -1)
    below = depths[:, boundary + 1] if boundary + 1 < depths.shape[1] else np.nan
    return {
        "X": grid.x.ravel(),
        **({} if result.sites[0].y is None else {"Y": grid.y.ravel()}),
        "DEPTH": depths[:, boundary].round(4),
        "DEPTH_SD": grid.errors[..., boundary].ravel().round(4),
        "THICKNESS": (below - depths[:, boundary]).round(4),
        "INSIDE": grid.inside.ravel().astype(int).tolist(),
    }


def _along_and_across(sites: Sequence[Site]) -> Floats:
    """Each well's place on the field's long axis and on its short one."""
    places = places_of(sites)
    places -= places.mean(axis=0)
    directions = np.linalg.eigh(places.T @ places)[1].T[::-1]
    return np.asarray(directions @ places.T * np.sign(directions[0, np.abs(directions[0]).argmax()]))


def section_wells(sites: Sequence[Site]) -> list[int]:
    """The wells of a cross-section, in order: all of a profile or a small field, else those near its long axis."""
    along, across = _along_and_across(sites)
    order = np.argsort(along, kind="stable")
    if len(sites) <= _SMALL_FIELD or frame_of(*places_of(sites).T).dimensions == 1:
        return [int(well) for well in order]
    parts = np.array_split(order, min(round(len(sites) ** 0.5), _MOST_IN_SECTION))
    return [int(part[np.abs(across[part]).argmin()]) for part in parts]


def default_section(result: Result) -> list[int]:
    """For carried tops: as many wells as fit, in their order along the field, with that in which most are given."""
    if isinstance(result, Correlation):
        return section_wells(result.sites)
    count = len(result.sites)
    along, across = np.zeros((2, count)) if result.sites[0].x is None else _along_and_across(result.sites)
    aside = np.abs(across)
    aside[(result.status == GIVEN).sum(axis=1).argmax()] = -1
    parts = np.array_split(np.argsort(along, kind="stable"), min(count, _MOST_TIED))
    return [int(part[aside[part].argmin()]) for part in parts]


def named_wells(sites: Sequence[Site], names: Sequence[str]) -> list[int]:
    known = [site.name for site in named_sites(sites)]
    for name in names:
        check_name(name, known, "well for the section:")
    return [known.index(name) for name in names]
