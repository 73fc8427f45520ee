"""What a match returns."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from numpy.typing import ArrayLike

from algol_ports.depth_matching._basis import Basis, Mask, Polynomials, Spline
from algol_ports.depth_matching._fit import Fit
from algol_ports.depth_matching._search import stretches
from algol_ports.depth_matching._shape import Shape
from tapes import Well
from tapes.common.arrays import Floats


@dataclass(frozen=True, eq=False)
class Shift:
    """The depth deviation Δ(z), fitted from `top` to `base` and constant beyond. z + Δ(z) ascends strictly.

    With a `degree`, `coefficients` are those of Legendre's polynomials, with `top` at -1 and `base` at 1. With None,
    they are those of cubic B-splines on equal spans. `doubtful` lists the intervals where the data do not fix the
    shift. `evidence` is by how many nats the match beats chance, after paying for the freedom of the search.
    """

    top: float
    base: float
    degree: int | None
    coefficients: Floats
    covariance: Floats = field(repr=False)
    evidence: float
    doubtful: tuple[tuple[float, float], ...]

    @property
    def _basis(self) -> Basis:
        if self.degree is None:
            return Spline(self.top, self.base, self.coefficients.size - 3)
        return Polynomials((self.top,), (self.base,), self.degree)

    def at(self, depth: ArrayLike) -> Floats:
        """Δ at these depths."""
        depths = np.asarray(depth, dtype=np.float64)
        shift = self._basis.rows(depths.ravel()).times(self.coefficients).reshape(depths.shape)
        return np.where(np.isnan(depths), np.nan, shift)

    def error_at(self, depth: ArrayLike) -> Floats:
        """The standard error of Δ at these depths."""
        depths = np.asarray(depth, dtype=np.float64)
        variance = self._basis.rows(depths.ravel()).variance(self.covariance).reshape(depths.shape)
        return np.where(np.isnan(depths), np.nan, np.sqrt(np.maximum(variance, 0)))

    def in_doubt(self, depth: ArrayLike) -> Mask:
        """Whether each of these depths lies in a doubtful interval, or beyond an end that does."""
        depths = np.clip(np.asarray(depth, dtype=np.float64), self.top, self.base)
        found = np.zeros(depths.shape, dtype=bool)
        for top, base in self.doubtful:
            found |= (depths >= top) & (depths <= base)
        return found

    def depths(self) -> Floats:
        """Evenly spaced depths from `top` to `base`, enough to draw the shift."""
        return np.linspace(self.top, self.base, max(401, 16 * self.coefficients.size))

    @property
    def powers(self) -> Floats | None:
        """The a0, a1, ... of equation 3.7, with X measured from `top`. None for a spline."""
        if self.degree is None:
            return None
        powers = Legendre(self.coefficients, (0, self.base - self.top or 1)).convert(kind=Polynomial).coef
        return np.pad(np.asarray(powers, dtype=np.float64), (0, self.degree + 1 - powers.size))


@dataclass(frozen=True)
class Regression:
    """Least squares of one quantity on curves, after matching, and its multiple correlation before and after.

    A resistivity enters as its logarithm, under the name `ln RT`, and a derivative is named `d GR`.
    """

    target: str
    intercept: float
    slopes: Mapping[str, float]
    correlation_before: float
    correlation_after: float
    count: int


@dataclass(frozen=True, eq=False)
class LogMatch:
    """`well` has the input's depths, with each moved and carried curve corrected: corrected(z) = recorded(z + Δ(z))."""

    well: Well
    shifts: Mapping[str, Shift]
    regressions: Mapping[str, Regression]
    carried: Mapping[str, str]
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class CoreMatch:
    """For each plug, in the order given: log depth = core depth + `shift`, with its standard `error`.

    Both are NaN for a plug without a depth, and in a run that could not be matched. `shifts` has an entry for each
    matched run, or else one named "". `predicted` is the regression's value at each plug's log depth, and `curve` its
    value at each depth of the well.
    """

    shift: Floats
    error: Floats
    predicted: Floats
    curve: Floats
    shifts: Mapping[str, Shift]
    regression: Regression
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class ColumnMatch:
    """The layers' corrected `tops` and `bases`, in the order given: log depth = column depth + Δ(column depth).

    `means` maps each curve to its mean in each rock type (equation 5.5), geometric for a resistivity. `regressions`
    holds those of each curve on the rock types, whose correlation is the correlation ratio.
    """

    tops: Floats
    bases: Floats
    shift: Shift
    means: Mapping[str, Mapping[str, float]]
    regressions: Mapping[str, Regression]
    warnings: tuple[str, ...]


def _intervals(depth: Floats, mask: Mask) -> tuple[tuple[float, float], ...]:
    return tuple((float(depth[first]), float(depth[last])) for first, last in stretches(mask))


def _places(intervals: Sequence[tuple[float, float]], unit: str) -> str:
    more = f" and in {len(intervals) - 6} more places" if len(intervals) > 6 else ""
    return f"from {', '.join(f'{top:.1f} to {base:.1f}' for top, base in intervals[:6])} {unit}{more}"


def shift_of(fit: Fit, piece: int = 0, offset: float = 0.0) -> Shift:
    """One piece of a fit, whose depths in the basis are `offset` more than the true ones."""
    basis = fit.basis
    own = basis.piece(fit.depth) == piece
    doubtful = _intervals(fit.depth - offset, (fit.doubtful | fit.too_stiff) & own)
    if isinstance(basis, Polynomials):
        terms = slice(piece * (basis.degree + 1), (piece + 1) * (basis.degree + 1))
        top, base, degree = basis.tops[piece] - offset, basis.bases[piece] - offset, basis.degree
    else:
        terms, top, base, degree = slice(None), basis.grid[0], basis.grid[-1], None
    covariance = fit.covariance[terms, terms]
    return Shift(float(top), float(base), degree, fit.coefficients[terms], covariance, fit.evidence, doubtful)


def cautions(subject: str, shift: Shift, shape: Shape, fit: Fit) -> list[str]:
    """The warnings that a shift of this fit calls for."""
    found = []
    stiff = _intervals(fit.depth, fit.too_stiff)
    if weak := [interval for interval in shift.doubtful if interval not in stiff]:
        why = "the data do not fix it" + (", or it is beyond the Taylor step's reach" if shape.plain else "")
        found.append(f"the shift of {subject} is in doubt {_places(weak, shape.unit)}: {why}")
    if stiff:
        remedy = "closer knots" if shift.degree is None else "a higher --degree, or --spline"
        found.append(
            f"the shift of {subject} varies more than the fitted curve can follow {_places(stiff, shape.unit)}; "
            f"try {remedy}"
        )
    if np.abs(shift.at(shift._basis.grid)).max() > 0.999 * shape.limit:
        found.append(f"the shift of {subject} is held at the limit of {shape.limit:.3g} {shape.unit}; try --max-shift")
    return found


def _least_squares(target: Floats, curves: Floats) -> tuple[float, Floats, float]:
    """The intercept, the slopes and the multiple correlation."""
    if target.size < len(curves) + 2 or np.ptp(target) == 0:
        return np.nan, np.full(len(curves), np.nan), np.nan
    means, mean = curves.mean(axis=1), target.mean()
    centred, aim = curves - means[:, None], target - mean
    gram, right = centred @ centred.T, centred @ aim
    scales = np.sqrt(gram.diagonal()) + 1e-150
    slopes = np.linalg.lstsq(gram / np.outer(scales, scales), right / scales, rcond=1e-12)[0] / scales
    return float(mean - slopes @ means), slopes, float(np.sqrt(np.clip(slopes @ right / (aim @ aim), 0, 1)))


def regression_of(target: str, names: Sequence[str], before: Floats, after: Floats) -> Regression:
    """`before` and `after` hold the target in their first row, and the curves in the others."""
    before, after = (np.compress(np.isfinite(rows).all(axis=0), rows, axis=1) for rows in (before, after))
    intercept, slopes, correlation = _least_squares(after[0], after[1:])
    slopes_by_name = dict(zip(names, slopes.tolist(), strict=True))
    return Regression(
        target, intercept, slopes_by_name, _least_squares(before[0], before[1:])[2], correlation, after.shape[1]
    )
