"""The options that all three kinds of matching share, and the bases that they ask for."""

from __future__ import annotations

import math
from dataclasses import dataclass
from numbers import Integral

from algol_ports.depth_matching._basis import Basis, Polynomials, Spline
from tapes import InputError, Well
from tapes.common.advice import option
from tapes.common.checks import check_numbers, check_well

DEFAULT_MAX_SHIFT, WIDEST = 5.0, 50.0  # metres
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
    """What the user asked of the shift. Lengths are in `unit`.

    A local shift may go beyond the `limit` as far as `widest`. Without a `degree`, a polynomial has one of `degrees`.
    """

    degree: int | None
    spline: float | None
    limit: float
    plain: bool
    unit: str
    widest: float
    degrees: tuple[int, ...] = tuple(range(HIGHEST_CHOSEN_DEGREE + 1))

    @property
    def is_free(self) -> bool:
        """Whether no form was asked for."""
        return self.degree is None and self.spline is None and not self.plain

    def ladder(self, tops: tuple[float, ...], bases: tuple[float, ...], step: float, points: int) -> list[Basis]:
        """The bases among which the data choose, the simplest first. A given degree is the last."""
        if self.spline is not None:
            length = bases[0] - tops[0]
            shortest = max(length / MOST_SPANS, 4 * step)
            if self.spline < shortest:
                raise InputError(
                    f"knots {self.spline:g} {self.unit} apart are too close for these logs; "
                    f"give {option(f'--spline {1.01 * shortest:.3g}')} or more"
                )
            spans = max(1, round(length / self.spline))
            return splines(tops[0], bases[0], spans, step)
        if self.degree is not None:
            return [Polynomials(tops, bases, degree) for degree in range(self.degree + 1)]
        return [Polynomials(tops, bases, degree) for degree in sorted({min(p, points // 16) for p in self.degrees})]


def default_limit(well: Well) -> float:
    """The largest shift that is allowed unless the user says otherwise, in the well's depth unit."""
    return DEFAULT_MAX_SHIFT / well.metres_per_unit


def shape_of(well: Well, degree: int | None, spline: float | None, max_shift: float | None, plain: bool) -> Shape:
    """Check the shared options."""
    check_well(well)
    check_numbers(degree=degree, spline=spline, max_shift=max_shift)
    if degree is not None and not (isinstance(degree, Integral) and 0 <= degree <= HIGHEST_DEGREE):
        raise InputError(
            f"the degree must be a whole number from 0 to {HIGHEST_DEGREE}, not {degree}; or use {option('--spline')}"
        )
    for name, length in (("the spline's knot spacing", spline), ("the largest shift", max_shift)):
        if length is not None and not (math.isfinite(length) and length > 0):
            raise InputError(f"{name} must be a length above zero, not {length}")
    if spline is not None and degree is not None:
        raise InputError(
            f"a shift is a polynomial or a spline; give {option('--degree')} or {option('--spline')}, not both"
        )
    if spline is not None and plain:
        raise InputError(
            f"the paper's method has no spline; give {option('--plain')} or {option('--spline')}, not both"
        )
    limit = default_limit(well) if max_shift is None else float(max_shift)
    widest = WIDEST / well.metres_per_unit if max_shift is None else limit
    return Shape(None if degree is None else int(degree), spline, limit, plain, well.depth_unit, widest)
