"""The iteration of the paper: Taylor steps from no shift, by plain least squares on the unfiltered curves.

It departs from the print in three ways. The polynomials are Legendre's. The recorded curves are read once at the
accumulated shift, so that no iteration blurs them. And 5.12 has a row for each log and depth, as 5.10 requires.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from algol_ports.depth_matching._basis import Indices, Rows
from algol_ports.depth_matching._climb import Space, solver
from algol_ports.depth_matching._fit import FINE, LARGEST_ERROR, Fit
from algol_ports.depth_matching._signal import derivative
from tapes.common.arrays import Floats

MOST_ITERATIONS = 500

# From the shift and the basis at the points, to the system M·a ≈ y for the change a of the coefficients.
Equations = Callable[[Floats, Floats], tuple[Floats, Floats]]


class Tangents:
    """A curve of a constant step that is read by equation 3.16. It is NaN outside the recording."""

    def __init__(self, grid: Floats, values: Floats) -> None:
        self._top, self._step = grid[0], (grid[-1] - grid[0]) / (grid.size - 1)
        self._values = np.pad(values, 1, constant_values=np.nan)
        slopes = derivative(values, self._step)
        self._slopes, self._bends = np.pad(slopes, 1), np.pad(np.nan_to_num(derivative(slopes, self._step)), 1)

    def at(self, depth: Floats) -> tuple[Floats, Floats]:
        """Value and slope of the corrected curve. With the recorded slope, the steps would cling to whole samples."""
        position = (depth - self._top) / self._step + 1
        nearest = np.clip(np.rint(position), 0, self._values.size - 1).astype(np.intp)
        slope, distance = self._slopes[nearest], (position - nearest) * self._step
        return self._values[nearest] + distance * slope, slope + distance * self._bends[nearest]


def _less_regression(design: Floats, columns: Floats) -> Floats:
    return np.asarray(columns - design @ np.linalg.lstsq(design.T @ design, design.T @ columns, rcond=None)[0])


def _design(curves: Floats) -> Floats:
    """A column of ones, and the curves in standard scores."""
    centred = curves - curves.mean(axis=1)[:, None]
    return np.column_stack([np.ones(curves.shape[1]), *(centred / (centred.std(axis=1)[:, None] + 1e-300))])


def log_equations(moved: Tangents, references: Floats, depth: Floats) -> Equations:
    """Equations 3.11 to 3.14, with the surplus parameters b eliminated."""
    complete = np.isfinite(references).all(axis=0)

    def equations(shift: Floats, basis: Floats) -> tuple[Floats, Floats]:
        value, slope = moved.at(depth + shift)
        used = complete & np.isfinite(value)
        if not used.any():
            return basis[used], value[used]
        system = _less_regression(_design(references[:, used]), np.column_stack([-slope[:, None] * basis, value])[used])
        return system[:, :-1], system[:, -1]

    return equations


def core_equations(logs: list[Tangents], drilled: Floats, values: Floats) -> Equations:
    """Equations 4.16 to 4.20: the regression first, then the shift from its residuals."""

    def equations(shift: Floats, basis: Floats) -> tuple[Floats, Floats]:
        read, slopes = np.swapaxes([log.at(drilled + shift) for log in logs], 0, 1)
        used = np.isfinite(read).all(axis=0)
        if not used.any():
            return basis[used], values[used]
        design = np.column_stack([np.ones(used.sum()), *read[:, used]])
        b = np.linalg.lstsq(design, values[used], rcond=None)[0]
        return (b[1:] @ slopes[:, used])[:, None] * basis[used], values[used] - design @ b

    return equations


def column_equations(logs: list[Tangents], depth: Floats, rock: Indices) -> Equations:
    """Equations 5.12 to 5.14, for logs in standard scores. `rock` numbers the rock types, and is -1 where unknown."""
    members = (rock[:, None] == np.arange(rock.max() + 1)).astype(np.float64)

    def equations(shift: Floats, basis: Floats) -> tuple[Floats, Floats]:
        blocks = []
        for log in logs:
            value, slope = log.at(depth + shift)
            used = (rock >= 0) & np.isfinite(value)
            blocks.append(_less_regression(members[used], np.column_stack([slope[:, None] * basis, -value])[used]))
        system = np.vstack(blocks)
        return system[:, :-1], system[:, -1]

    return equations


def iterate(equations: Equations, space: Space, rows: Rows, step: float, start: Floats | None = None) -> Floats:
    """Coefficients at which the steps die out. A step that would disorder the depths is cut short."""
    basis = rows.dense(np.arange(rows.first.size))
    coefficients = np.zeros(rows.size) if start is None else start
    metric = solver(rows.normal(np.ones(len(basis))) + 1e-9 * space.limit**2 * space.prior)
    last, share = np.zeros(len(basis)), 1.0
    for _ in range(MOST_ITERATIONS):
        matrix, right = equations(basis @ coefficients, basis)
        change = np.linalg.lstsq(matrix.T @ matrix, matrix.T @ right, rcond=None)[0]
        # Equation 3.16 jumps halfway between samples, where whole steps would swing to and fro for ever.
        if basis @ change @ last < 0:
            share /= 2
        change = space.nearest(coefficients + share * change, metric) - coefficients
        coefficients, last = coefficients + change, basis @ change
        if np.abs(last).max() < 0.1 * FINE * step:
            break
    return coefficients


def published(fit: Fit, coefficients: Floats, step: float) -> Fit:
    """The paper's shift in place of `fit`. Its distance from that shift counts as error, and if large, as doubt."""
    miss = coefficients - fit.coefficients
    far = np.abs(fit.basis.rows(fit.depth).times(miss)) > LARGEST_ERROR * step
    covariance = fit.covariance + np.outer(miss, miss)
    return replace(fit, coefficients=coefficients, covariance=covariance, doubtful=fit.doubtful | far)


def as_published(fit: Fit, equations: Equations, depth: Floats, limit: float, step: float) -> Fit:
    """Iterate equations that hold at `depth`, in the basis of `fit`."""
    return published(fit, iterate(equations, Space(fit.basis, limit), fit.basis.rows(depth), step), step)
