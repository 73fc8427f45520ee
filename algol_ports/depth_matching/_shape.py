"""The options that all three kinds of matching share, and the bases that they ask for."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Integral

from algol_ports.depth_matching._basis import Basis, Polynomials, Spline
from tapes import InputError, Well

DEFAULT_MAX_SHIFT = 5.0  # metres
HIGHEST_CHOSEN_DEGREE = 10
HIGHEST_DEGREE = 20
MOST_SPANS = 1000
# Changes of the shift from knot to knot, in working steps, among which the data choose.
_WANDERS = (0.1, 0.4, 1.6, 6.4)


def splines(top: float, base: float, spans: int, step: float) -> list[Basis]:
    """Splines on the same knots, the stiffest first."""
    return [Spline(top, base, spans, (wander * step,) * (spans + 2)) for wander in _WANDERS]


@dataclass(frozen=True)
class Shape:
    """What the user asked of the shift. Lengths are in `unit`."""

    degree: int | None
    spline: float | None
    limit: float
    plain: bool
    unit: str

    def ladder(self, tops: tuple[float, ...], bases: tuple[float, ...], step: float, points: int) -> list[Basis]:
        """The bases among which the data choose, the simplest first. A given degree is the last."""
        if self.spline is not None:
            length = bases[0] - tops[0]
            shortest = max(length / MOST_SPANS, 4 * step)
            if self.spline < shortest:
                raise InputError(
                    f"knots {self.spline:g} {self.unit} apart are too close for these logs; "
                    f"give --spline {1.01 * shortest:.3g} or more"
                )
            spans = max(1, round(length / self.spline))
            return splines(tops[0], bases[0], spans, step)
        highest = min(HIGHEST_CHOSEN_DEGREE, points // 16) if self.degree is None else self.degree
        return [Polynomials(tops, bases, degree) for degree in range(highest + 1)]


def default_limit(well: Well) -> float:
    """The largest shift that is allowed unless the user says otherwise, in the well's depth unit."""
    return DEFAULT_MAX_SHIFT / well.metres_per_unit


def shape_of(well: Well, degree: int | None, spline: float | None, max_shift: float | None, plain: bool) -> Shape:
    """Check the shared options."""
    if degree is not None and not (isinstance(degree, Integral) and 0 <= degree <= HIGHEST_DEGREE):
        raise InputError(f"the degree must be a whole number from 0 to {HIGHEST_DEGREE}, not {degree}; or use --spline")
    for name, length in (("the spline's knot spacing", spline), ("the largest shift", max_shift)):
        if length is not None and not (math.isfinite(length) and length > 0):
            raise InputError(f"{name} must be a length above zero, not {length}")
    if spline is not None and degree is not None:
        raise InputError("a shift is a polynomial or a spline; give --degree or --spline, not both")
    if spline is not None and plain:
        raise InputError("the paper's method has no spline; give --plain or --spline, not both")
    limit = default_limit(well) if max_shift is None else float(max_shift)
    return Shape(None if degree is None else int(degree), spline, limit, plain, well.depth_unit)
