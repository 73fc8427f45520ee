"""The wells of a field, and their readings on one depth scale."""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion._model.data import observe
from algol_ports.inversion._model.forward import Forward, Indices
from algol_ports.inversion.field._lateral import frame_of
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.common.checks import check_type, check_well
from tapes.common.results import Shown
from tapes.common.units import METRES_PER_UNIT


@dataclass(frozen=True, eq=False)
class Site(Shown):
    """A well at its place in a field.

    Parameters
    ----------
    well : Well
    x, y : float, optional
        The wellhead's place, in any one unit. `correlate` needs `x`; `carry_tops` needs neither.
    elevation : float
        The height of the well's depth 0 above the field's datum, in its own depth unit.
    name : str
        By default the well's.
    survey : array, optional
        A deviation survey for `carry_tops`, with a row a station: the measured depth, and in degrees the inclination
        and the azimuth. The azimuths may all be NaN. If they are not, `x` and `y` are east and north in the well's
        depth unit.

    Examples
    --------
    >>> site = Site(Well([100.0, 100.5], [], name="A-1"), x=250.0, y=900.0, elevation=31.5)
    >>> site.well.name, site.elevation
    ('A-1', 31.5)
    """

    well: Well
    x: float | None = None
    y: float | None = None
    elevation: float = 0.0
    name: str = ""
    survey: ArrayLike | None = None

    def __post_init__(self) -> None:
        check_well(self.well, "a site's well")
        name = self.name or self.well.name or "a well"
        for what, value in (("X", self.x), ("Y", self.y), ("ELEVATION", self.elevation)):
            if value is None and what != "ELEVATION":
                continue
            if not isinstance(value, Real) or not math.isfinite(value) or abs(float(value)) > 1e12:
                raise InputError(f"{what} of {name} must be a number, not {value!r}")
        if self.x is None and self.y is not None:
            raise InputError(f"{name} has a Y but no X; give both, or X alone")
        if self.survey is not None:
            object.__setattr__(self, "survey", _checked_survey(self.survey, name))


def _checked_survey(survey: ArrayLike, name: str) -> Floats:
    try:
        table = np.array(survey, dtype=np.float64)
    except (TypeError, ValueError):
        table = np.empty(0)
    if table.ndim != 2 or table.shape[1] != 3 or not table.size:
        raise InputError(f"the survey of {name} needs a row a station, of measured depth, inclination and azimuth")
    depth, inclination, azimuth = table.T
    if not np.isfinite(depth).all() or (np.diff(depth) <= 0).any():
        raise InputError(f"the measured depths of the survey of {name} must ascend; sort them and drop repeated ones")
    if not (sound := (inclination >= 0) & (inclination < 180)).all():
        raise InputError(f"the survey of {name} needs an inclination of 0 to 180 degrees at {depth[sound.argmin()]:g}")
    # A hole that is all but vertical has no azimuth.
    if not np.isnan(azimuth).all() and (lacking := ~np.isfinite(azimuth) & (inclination > 5)).any():
        raise InputError(f"the survey of {name} has no azimuth at {depth[lacking.argmax()]:g}; give all or none")
    table[np.isinf(table)] = np.nan
    return table


def named_sites(sites: Sequence[Site]) -> tuple[Site, ...]:
    """The sites, checked, each with a name of its own."""
    wanted = "a list of sites, such as [Site(well, x=0), Site(other, x=500)]"
    check_type(sites, Iterable, "sites", wanted)
    sites = tuple(sites)
    if not sites:
        raise InputError(f"a field needs {wanted}")
    for site in sites:
        check_type(site, Site, "each site", "a Site", f"a field needs {wanted}")
    names = [site.name or site.well.name or "well" for site in sites]
    names = [name if names.count(name) == 1 else f"{name} ({number})" for number, name in enumerate(names, 1)]
    for axis in "XY":
        lacking = [name for name, site in zip(names, sites, strict=True) if getattr(site, axis.lower()) is None]
        if 0 < len(lacking) < len(sites):
            raise InputError(f"{lacking[0]} has no {axis}, and other wells have one; give it to all wells or to none")
    return tuple(replace(site, name=name) for site, name in zip(sites, names, strict=True))


def common_unit(sites: Sequence[Site]) -> tuple[str, Floats]:
    """The unit of the field's depths, which is the metre unless all wells have another, and each well's unit in it."""
    units = {site.well.depth_unit for site in sites}
    unit = units.pop() if len(units) == 1 else "m"
    return unit, np.array([site.well.metres_per_unit / METRES_PER_UNIT[unit] for site in sites])


def mean_of(counts: Floats, sums: Floats) -> Floats:
    """Means, with 0 where there is no reading."""
    return np.asarray(sums / np.where(counts > 0, counts, np.inf))


class Survey:
    """All wells' readings, well after well. A row is a depth with a reading, and `depth` is below the datum.

    Well w has the rows from `starts[w]` to `starts[w + 1]`. `values` are on the stabilised scale, less `centre`.
    `counts` and `sums` are their prefix sums, so the misfit of a layer costs the same however thick it is.
    """

    def __init__(self, sites: Sequence[Site], forward: Forward) -> None:
        self.sites = named_sites(sites)
        if self.sites[0].x is None:
            raise InputError("the joint inversion needs the wells' places; give each site an x")
        self.names = [site.name for site in self.sites]
        self.unit, self.scales = common_unit(self.sites)
        self.x, self.y, self.elevations = np.array([(s.x, s.y or 0, s.elevation) for s in self.sites], dtype=float).T
        self.frame = frame_of(self.x, self.y)
        self.curves: list[dict[str, str]] = []
        self.warnings: list[tuple[str, ...]] = []
        depths, measured, values = [], [], []
        for site, scale in zip(self.sites, self.scales, strict=True):
            try:
                data = observe(site.well, forward)
            except InputError as error:
                raise InputError(f"{site.name}: {error}") from None
            logged = data.present.any(axis=1)
            if logged.sum() < 2:
                raise InputError(f"{site.name} has readings at one depth only; widen its interval, or leave it out")
            depths.append((data.depth[logged] - site.elevation) * scale)
            measured.append(data.measured[logged])
            values.append(data.values[logged])
            self.curves.append(data.curves)
            self.warnings.append(data.warnings)
        self.starts: Indices = np.cumsum([0, *map(len, depths)], dtype=np.intp)
        self.steps = np.array([np.median(np.diff(depth)) for depth in depths])
        self.depth, self.measured, self.values = map(np.concatenate, (depths, measured, values))
        self.span = float(np.ptp(self.depth))
        self.present = np.isfinite(self.values)
        self.values[~self.present] = 0.0
        self.centre = self.values.sum(axis=0) / np.maximum(self.present.sum(axis=0), 1)
        np.subtract(self.values, self.centre, out=self.values, where=self.present)
        self.counts, self.sums = np.zeros((2, len(self.values) + 1, self.values.shape[1]))
        np.cumsum(self.present, axis=0, out=self.counts[1:])
        np.cumsum(self.values, axis=0, out=self.sums[1:])
        self.squares = np.einsum("rl,rl->l", self.values, self.values)
        self.readings = self.counts[-1].copy()

    def __len__(self) -> int:
        return len(self.sites)

    def weighted(self, weights: Floats) -> Survey:
        """The survey in which each log's readings count so much."""
        other = copy.copy(self)
        other.counts, other.sums, other.squares = self.counts * weights, self.sums * weights, self.squares * weights
        return other

    def rows_of(self, well: int) -> slice:
        return slice(self.starts[well], self.starts[well + 1])

    def below_datum(self, depths: Floats) -> Floats:
        """Depths in each well's own scale, a row a well, on the field's scale."""
        return np.asarray((depths - self.elevations[:, None]) * self.scales[:, None])

    def in_wells(self, depths: Floats) -> Floats:
        """The reverse of `below_datum`."""
        return np.asarray(depths / self.scales[:, None] + self.elevations[:, None])

    def totals(self, rows: Indices) -> tuple[Floats, Floats]:
        """Each log's count and sum between neighbours along the last axis of `rows`."""
        counts, sums = self.counts[rows], self.sums[rows]
        return counts[..., 1:, :] - counts[..., :-1, :], sums[..., 1:, :] - sums[..., :-1, :]

    def misfit(self, rows: Indices, levels: Floats) -> Floats:
        """The sum of squared residuals. The last axes of `rows` are well and edge; of `levels` well, layer and log."""
        return np.asarray(self.misfit_by_log(rows, levels).sum(axis=-1))

    def misfit_by_log(self, rows: Indices, levels: Floats) -> Floats:
        counts, sums = self.totals(rows)
        return np.asarray(self.squares + (levels * (counts * levels - 2 * sums)).sum(axis=(-3, -2)))
