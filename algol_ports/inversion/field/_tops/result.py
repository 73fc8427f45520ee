"""The tops of a field, carried from well to well."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algol_ports.inversion.field._survey import Site
from algol_ports.inversion.field._tops.course import Course
from algol_ports.inversion.field._tops.profiles import Profile
from algol_ports.inversion.field._tops.surfaces import interpolate
from algol_ports.inversion.field._tops.verdicts import ABSENT
from tapes import InputError
from tapes.common.arrays import Floats
from tapes.common.results import Columns, Tabular


@dataclass(frozen=True, eq=False)
class Hole:
    """What the section shows of a well: its course, and its logs if it has any."""

    course: Course
    profile: Profile | None


@dataclass(frozen=True, eq=False)
class CarriedTops(Tabular):
    """What `carry_tops` found. The arrays have a row a well and a column a top. `to_pandas` has the table "boundaries".

    Attributes
    ----------
    sites : tuple of Site
        The wells, each with a name of its own.
    names : tuple of str
        The tops, from the shallowest down.
    depths, errors : array
        Measured depths on each well's own scale, and their standard errors. An absent top has the depth at which its
        unit is missing. A top beyond the logs is NaN.
    status : array of str
        "given", "picked", "unsure", "absent", "above the logs", "below the logs" or "unmatched".
    below_datum : array
        True vertical depths below the datum, in `depth_unit`.
    depth_unit : str
        The wells' own, or the metre if they differ.
    routes : array of int
        How many routes led to each pick.
    curves : tuple of dict
        For each well, the curve that served as each log.
    warnings : tuple of str

    Examples
    --------
    >>> from algol_ports.inversion.field import carry_tops, synthesize_field
    >>> made = synthesize_field("dome")
    >>> result = carry_tops(made.sites, {"W1": {"Sand": 1049.75}})
    >>> result.to_pandas().loc[1, ["WELL", "BOUNDARY", "STATUS"]].tolist()
    ['W2', 'Sand', 'picked']
    """

    sites: tuple[Site, ...]
    names: tuple[str, ...]
    depths: Floats
    errors: Floats
    status: NDArray[np.str_]
    below_datum: Floats
    depth_unit: str
    routes: NDArray[np.intp]
    curves: tuple[Mapping[str, str], ...]
    warnings: tuple[str, ...]
    _vertical_errors: Floats = field(repr=False)
    _holes: tuple[Hole, ...] = field(repr=False)

    @property
    def picks(self) -> Floats:
        """`depths`, with NaN also where a top is absent."""
        return np.where(self.status == ABSENT, np.nan, self.depths)

    def surfaces(self, x: ArrayLike, y: ArrayLike | None = None) -> tuple[Floats, Floats]:
        """The tops' depths below the datum at these places, and their standard errors, along a last axis.

        Each surface passes through every well's pick, and none crosses another.
        """
        if self.sites[0].x is None:
            raise InputError("surfaces need the wells' places; give each site an x, and perhaps a y")
        if y is None and self.sites[0].y is not None:
            raise InputError("the wells have a Y, so a place needs one too")
        at = np.stack(np.broadcast_arrays(x, 0.0 if y is None else y), axis=-1).astype(np.float64)
        depths, errors = interpolate(pick_places(self), self.below_datum, self._vertical_errors, at.reshape(-1, 2))
        shape = (*at.shape[:-1], len(self.names))
        return depths.reshape(shape), errors.reshape(shape)

    def _facts(self) -> Mapping[str, object]:
        return {"wells": len(self.sites), "tops": len(self.names), **Counter(self.status.ravel().tolist())}

    def _tables(self) -> Mapping[str, Columns]:
        return {"boundaries": pick_table(self)}


def holes_of(result: CarriedTops) -> tuple[Hole, ...]:
    return result._holes


def pick_places(result: CarriedTops) -> Floats:
    """By well and top, X and Y: where the hole meets the top, or the well's base if it does not."""
    return np.array(
        [
            hole.course.offsets_at(np.nan_to_num(depths, nan=site.well.depth[-1])) * (site.y is not None)
            + np.array([site.x, site.y or 0.0])
            for site, hole, depths in zip(result.sites, result._holes, result.depths, strict=True)
        ]
    )


def pick_table(result: CarriedTops) -> Columns:
    return {
        "BOUNDARY": list(result.names) * len(result.sites),
        "DEPTH": result.depths.ravel().round(6),
        "DEPTH_SD": result.errors.ravel().round(3),
        "PICK": result.picks.ravel().round(6),
        "STATUS": result.status.ravel().tolist(),
        "WELL": [site.name for site in result.sites for _ in result.names],
        "BELOW_DATUM": result.below_datum.ravel().round(3),
        "ROUTES": result.routes.ravel().tolist(),
    }
