"""A field's result as the tables and the grid that its files, its listing and its charts share."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion.field import Correlation, Site
from algol_ports.inversion.field.internal import frame_of
from saik3_ui._verbs.invert.tables import Columns
from tapes.common.arrays import Floats

_SMALL_FIELD, _MOST_IN_SECTION = 6, 10


def places_of(sites: Sequence[Site]) -> Floats:
    """X and Y, a row a well."""
    return np.array([(site.x, site.y or 0.0) for site in sites], dtype=np.float64)


def _each(values: Sequence[object], times: int) -> list[object]:
    return [value for value in values for _ in range(times)]


def boundary_table(result: Correlation, files: Sequence[str]) -> Columns:
    wells, count = result.depths.shape
    return {
        "FILE": _each(files, count),
        "BOUNDARY": list(range(1, count + 1)) * wells,
        "DEPTH": result.depths.ravel().round(6),
        "DEPTH_SD": result.errors.ravel().round(6),
        "PICK": result.picks.ravel().round(6),
        "STATUS": result.status.ravel().tolist(),
        "WELL": _each([site.name for site in result.sites], count),
    }


def coefficient_table(result: Correlation) -> Columns:
    rows = [
        (series.parameter or "BOUNDARY", series.number, series.basis, *orders, value, error)
        for series in (*result.boundaries, *result.trends)
        for orders, value, error in zip(series.orders.tolist(), series.coefficients, series.errors, strict=True)
    ]
    names = ("QUANTITY", "NUMBER", "BASIS", "ORDER_U", "ORDER_V", "VALUE", "SD")
    return dict(zip(names, zip(*rows, strict=True), strict=True))


def layer_table(result: Correlation) -> Columns:
    return {"LAYER": list(range(1, len(result.boundaries) + 2)), **result.layers}


def well_layer_table(result: Correlation, files: Sequence[str]) -> Columns:
    wells, layers = np.nonzero(np.isfinite(result.in_wells["TOP"]))
    return {
        "FILE": [files[well] for well in wells.tolist()],
        "LAYER": (layers + 1).tolist(),
        **{name: values[wells, layers] for name, values in result.in_wells.items()},
        "WELL": [result.sites[well].name for well in wells],
    }


def misfit_table(result: Correlation, files: Sequence[str]) -> Columns:
    return {
        "FILE": files,
        "MISFIT": [fit.misfit for fit in result.fits],
        "DD": [fit.data_distance for fit in result.fits],
        "STANDS_OUT": [int(fit.stands_out) for fit in result.fits],
        **{
            f"{log}_{name.upper()}": [getattr(fit.logs.get(log), name, None) for fit in result.fits]
            for log in result.model.logs
            for name in ("misfit", "bias")
        },
        "WELL": [site.name for site in result.sites],
    }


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


def grid_of(result: Correlation, nodes: int) -> Grid:
    """So many nodes from the first well to the last, or along each side of the wells' rectangle."""
    frame, places = result.frame, places_of(result.sites)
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


def surface_table(result: Correlation, grid: Grid, boundary: int) -> Columns:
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


def section_wells(sites: Sequence[Site]) -> list[int]:
    """The wells of a cross-section, in order: all of a profile or a small field, else those near its long axis."""
    places = places_of(sites)
    places -= places.mean(axis=0)
    directions = np.linalg.eigh(places.T @ places)[1].T[::-1]
    along, across = directions @ places.T * np.sign(directions[0, np.abs(directions[0]).argmax()])
    order = np.argsort(along, kind="stable")
    if len(sites) <= _SMALL_FIELD or frame_of(*places.T).dimensions == 1:
        return [int(well) for well in order]
    parts = np.array_split(order, min(round(len(sites) ** 0.5), _MOST_IN_SECTION))
    return [int(part[np.abs(across[part]).argmin()]) for part in parts]
