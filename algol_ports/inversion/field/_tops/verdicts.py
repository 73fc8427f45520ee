"""From the routes' consensus to picks: each one's standard error and status."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion.field._tops.order import in_order
from algol_ports.inversion.field._tops.routes import Consensus
from tapes.common.arrays import Floats

GIVEN, PICKED, UNSURE, ABSENT = "given", "picked", "unsure", "absent"
ABOVE, BELOW, UNMATCHED = "above the logs", "below the logs", "unmatched"


# The routes share their first well and their last, so they agree more than they are right.
_SPREAD_FACTOR = 1.25
_LEAST_SAMPLES = 1.5  # two geologists' picks of one contact differ by about as much
# Logs that are no more alike than by luck leave a doubt of so many samples. It fades e-fold with each such gain in
# likeness, and with the number of routes, since many would show the doubt by their spread.
_UNLIKE_SAMPLES, _FADING, _ROUTES_POWER = 140.0, 0.035, 0.75
# A pick is unsure if its error exceeds so many samples: 3 m on the usual grid.
_UNSURE_SAMPLES = 12.0
# A unit is absent if it has less than this share of its given thickness, and no more than so many samples.
_ABSENT_SHARE, _ABSENT_SAMPLES = 1 / 3, 20.0


@dataclass(frozen=True, eq=False)
class Verdicts:
    """By well and top, in metres below the datum. A top beyond the logs has no depth and no error."""

    depths: Floats
    errors: Floats
    status: NDArray[np.str_]


def parted(given: Floats, step: float) -> Floats:
    """The given tops, with those that meet moved a sample apart, so that a well that has their unit can part them."""
    meet = (np.diff(given) < step) * 1.0
    return np.asarray(given - step * np.pad(meet, ((0, 0), (0, 1))) + step * np.pad(meet, ((0, 0), (1, 0))))


def _errors(found: Consensus, step: float) -> Floats:
    """The root of the summed squares of a least error, the routes' spread, a route's width and the unlikeness."""
    unlike = _UNLIKE_SAMPLES * step * np.exp(-np.maximum(found.likeness / _FADING, -1))
    unlike /= found.routes.clip(1) ** _ROUTES_POWER
    least, spread = _LEAST_SAMPLES * step, _SPREAD_FACTOR * found.spreads
    return np.asarray(np.sqrt(least**2 + spread**2 + found.widths**2 + unlike**2))


def _absent(depths: Floats, given: Floats, step: float) -> NDArray[np.bool_]:
    """Whether the unit below each top has closed up. One that is as thin where it is given is a thin bed."""
    thickness, known = np.abs(np.diff(depths)), np.diff(given)
    stated = np.fmax.reduce(known, axis=0)
    usual = np.asarray(np.where(stated >= step, stated, np.fmax.reduce(thickness, axis=0)))
    closed = (thickness < _ABSENT_SHARE * usual) & (thickness <= _ABSENT_SAMPLES * step)
    return np.pad(closed, ((0, 0), (0, 1)))


def judge(found: Consensus, given: Floats, extents: Floats, step: float) -> Verdicts:
    """The tops' columns are in order. `extents` has the top and the base of each well's logs."""
    held = np.isfinite(given)
    errors = np.where(held, 0.0, _errors(found, step))
    proposed = np.where(held, given, found.depths)
    depths = np.array([in_order(*own) for own in zip(proposed, errors, strict=True)])
    errors = np.hypot(errors, depths - proposed)
    inside = depths.clip(extents[:, :1], extents[:, 1:])
    # A top that the routes put only just beyond the logs may well lie in them.
    beyond = ~held & (np.abs(depths - inside) > np.hypot(found.spreads, found.widths))
    unsure = (errors > _UNSURE_SAMPLES * step) | (depths != inside)
    # Where the routes agree on neither its top nor its base, a unit may have closed up for want of a match.
    closed = _absent(proposed, given, step) & (depths == inside)
    agreed = held | (found.spreads <= _UNSURE_SAMPLES * step)
    cases = {
        GIVEN: held,
        UNMATCHED: np.isnan(depths),
        ABOVE: beyond & (depths < inside),
        BELOW: beyond,
        ABSENT: closed & (agreed | np.roll(agreed, -1, axis=1)),
        UNSURE: unsure | closed,
    }
    status = np.select(list(cases.values()), list(cases), PICKED)
    depths = np.where(beyond, np.nan, np.where(held, given, inside))
    for top in range(depths.shape[1] - 2, -1, -1):
        closed = (status[:, top] == ABSENT) & np.isfinite(depths[:, top + 1])
        depths[closed, top] = depths[closed, top + 1]
    return Verdicts(depths, np.where(np.isnan(depths), np.nan, errors), status)
