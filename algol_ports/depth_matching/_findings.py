"""From a fit to what a match returns: its shift, its warnings and its regression."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from algol_ports.depth_matching._basis import Mask, Polynomials
from algol_ports.depth_matching._fit import Fit
from algol_ports.depth_matching._results import Regression, Shift
from algol_ports.depth_matching._search import stretches
from algol_ports.depth_matching._shape import Shape
from tapes.common.advice import option
from tapes.common.arrays import Floats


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
        remedy = "closer knots" if shift.degree is None else f"a higher {option('--degree')}, or {option('--spline')}"
        found.append(
            f"the shift of {subject} varies more than the fitted curve can follow {_places(stiff, shape.unit)}; "
            f"try {remedy}"
        )
    if np.abs(shift.at(shift._basis.grid)).max() > 0.999 * shape.limit:
        limit = f"{shape.limit:.3g} {shape.unit}"
        found.append(f"the shift of {subject} is held at the limit of {limit}; try {option('--max-shift')}")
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
