"""The course of a hole: its vertical depth and its place at each measured depth."""

from __future__ import annotations

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion.field._survey import Site
from tapes import Curve, Well
from tapes.common.arrays import Floats
from tapes.common.names import mnemonic_key
from tapes.common.units import METRES_PER_UNIT, depth_unit_of

_FROM_SEA_LEVEL = re.compile(r"TVD[ _]?(SS|MSL)\w*|SS[ _]?TVD|Z_LOC")
_FROM_DEPTH_ZERO = re.compile(r"TVD([ _]?(R?KB|B?RT|DF|M|FT?))?|DVER|TRUE[ _]?VERTICAL[ _]?DEPTH")
# Metres down for each metre drilled. A flatter hole runs along the beds, and shows no succession.
_LEAST_DESCENT = 0.05


def extended(at: ArrayLike, x: Floats, y: Floats) -> Floats:
    """Linear interpolation, continued beyond both ends with a slope of 1."""
    at = np.asarray(at, dtype=np.float64)
    return np.asarray(np.interp(at, x, y) + np.minimum(at - x[0], 0) + np.maximum(at - x[-1], 0))


@dataclass(frozen=True, eq=False)
class Course:
    """At ascending `measured` depths, in the well's unit: the `vertical` depths in metres below the datum.

    `offsets` are east and north of the wellhead, in the well's unit. `source` says what gave the vertical depths, and
    is empty for a well that is taken as vertical.
    """

    measured: Floats
    vertical: Floats
    metres_per_unit: float
    source: str = ""
    offsets: Floats | None = None
    from_sea_level: bool = False

    def to_vertical(self, measured: ArrayLike) -> Floats:
        return extended(
            np.multiply(measured, self.metres_per_unit), self.measured * self.metres_per_unit, self.vertical
        )

    def to_measured(self, vertical: ArrayLike) -> Floats:
        return extended(vertical, self.vertical, self.measured * self.metres_per_unit) / self.metres_per_unit

    def offsets_at(self, measured: Floats) -> Floats:
        """East and north, along a last axis."""
        if self.offsets is None:
            return np.zeros((measured.size, 2))
        return np.column_stack([np.interp(measured, self.measured, own) for own in self.offsets.T])


def minimum_curvature(survey: Floats, measured: Floats) -> Floats:
    """East, north and down at `measured` depths, if the hole is a circular arc between each two stations.

    The hole is vertical at depth 0 unless a station there says otherwise, and runs straight on below the last.

    >>> quarter_circle = np.array([[0, 0, 90], [50 * np.pi, 90, 90]])
    >>> minimum_curvature(quarter_circle, np.array([50 * np.pi])).round(6).tolist()
    [[100.0, 0.0, 100.0]]
    """
    if survey[0, 0] > 0:
        survey = np.vstack([[0.0, 0.0, survey[0, 2]], survey])
    survey = np.vstack([survey, [max(survey[-1, 0], measured[-1]) + 1, *survey[-1, 1:]]])
    stations, (tilt, bearing) = survey[:, 0], np.radians(np.nan_to_num(survey[:, 1:])).T
    headings = np.column_stack([np.sin(tilt) * np.sin(bearing), np.sin(tilt) * np.cos(bearing), np.cos(tilt)])
    turns = np.arccos(np.clip((headings[:-1] * headings[1:]).sum(axis=1), -1, 1)).clip(1e-4, np.pi - 1e-4)[:, None]
    lengths = np.diff(stations)[:, None]

    def advance(leg: ArrayLike, share: Floats) -> Floats:
        leg = np.asarray(leg)
        turn = turns[leg]
        old, new = np.cos(turn * (1 - share)) - np.cos(turn), 1 - np.cos(turn * share)
        return np.asarray(lengths[leg] * (old * headings[leg] + new * headings[leg + 1]) / (turn * np.sin(turn)))

    whole = advance(np.arange(len(turns)), np.ones(turns.shape))
    corners = np.cumsum(whole, axis=0) - whole + (0, 0, stations[0])
    leg = (np.searchsorted(stations, measured, "right") - 1).clip(0)
    return np.asarray(corners[leg] + advance(leg, (measured - stations[leg])[:, None] / lengths[leg]))


def is_vertical_depth(curve: Curve) -> bool:
    return any(pattern.fullmatch(mnemonic_key(curve.mnemonic)) for pattern in (_FROM_SEA_LEVEL, _FROM_DEPTH_ZERO))


def _vertical_curve(well: Well) -> tuple[Curve | None, bool]:
    """The well's curve of true vertical depth, and whether it counts from sea level."""
    for pattern in (_FROM_SEA_LEVEL, _FROM_DEPTH_ZERO):
        for curve in well.curves:
            if pattern.fullmatch(mnemonic_key(curve.mnemonic)) and np.isfinite(curve.values).sum() > 1:
                return curve, pattern is _FROM_SEA_LEVEL
    return None, False


def _from_curve(site: Site, warnings: list[str]) -> Course | None:
    well = site.well
    curve, from_sea_level = _vertical_curve(well)
    if curve is None:
        return None
    known = np.isfinite(curve.values)
    measured, vertical = well.depth[known], curve.values[known]
    vertical = vertical * METRES_PER_UNIT[depth_unit_of(curve.unit) or well.depth_unit]
    vertical *= np.sign(vertical[-1] - vertical[0])  # heights count upward
    descent = (vertical[-1] - vertical[0]) / np.ptp(measured) / well.metres_per_unit
    if not _LEAST_DESCENT < descent < 1.05:
        warnings.append(
            f"{curve.mnemonic} descends {descent:.3g} m for each metre drilled, and is not used; check its unit"
        )
        return None
    height = 0.0 if from_sea_level else site.elevation * well.metres_per_unit
    return Course(measured, vertical - height, well.metres_per_unit, curve.mnemonic, None, from_sea_level)


def course_of(site: Site, warnings: list[str]) -> Course:
    """From the site's survey, or else from its well's curve of true vertical depth, or else straight down."""
    depth, scale = site.well.depth, site.well.metres_per_unit
    if site.survey is not None:
        survey = np.asarray(site.survey, dtype=np.float64)
        places = minimum_curvature(survey, depth)
        offsets = None if np.isnan(survey[:, 2]).all() else places[:, :2]
        course: Course | None = Course(depth, (places[:, 2] - site.elevation) * scale, scale, "survey", offsets)
    else:
        course = _from_curve(site, warnings)
    if course is None:
        return Course(depth[[0, -1]], (depth[[0, -1]] - site.elevation) * scale, scale)
    # A stretch that is level or climbs is pressed together, so that each vertical depth has one measured depth.
    least = _LEAST_DESCENT * scale * course.measured
    vertical = np.maximum.accumulate(course.vertical - least) + least
    if (vertical - course.vertical).max() > 1:
        turn = course.measured[np.argmax(vertical - course.vertical > 0.1)]
        warnings.append(
            f"the hole runs level or climbs from {turn:g}, so picks below that are unsound; end its interval there"
        )
    return Course(course.measured, vertical, scale, course.source, course.offsets, course.from_sea_level)
