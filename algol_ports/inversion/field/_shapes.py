"""The boundaries' series that pass through given rows of the wells.

The misfit changes only when a boundary passes a sample, so it has no useful derivative. If series can pass between
the samples at which each well by itself has its boundaries, they are the optimum, and quadratic programming finds them.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion._solve.optimisers import marquardt
from algol_ports.inversion.field._problem import Mask, Problem
from tapes.common.arrays import Floats

_REWEIGHTINGS = 15


@dataclass(frozen=True, eq=False)
class Cells:
    """By well and boundary, the depths between which its series may lie, and the likeliest. An end is infinite where
    the boundary lies beyond the logs, or where its series is hidden behind another's. Else the cell is `closed`."""

    above: Floats
    below: Floats
    middle: Floats
    closed: Mask


def hidden(yielding: Mask, places: Floats | Indices) -> tuple[Mask, Mask]:
    """Whether each boundary, along the last axis, has been stopped by one above it, and by one below it."""
    numbers, firm = np.arange(yielding.size), np.flatnonzero(~yielding)
    upper = np.where(yielding, numbers - 1, np.append(-1, firm)[np.searchsorted(firm, numbers)])
    lower = np.where(yielding, np.append(firm, -1)[np.searchsorted(firm, numbers)], -1)
    return (upper >= 0) & (places == places[..., upper]), (lower >= 0) & (places == places[..., lower])


def cells_of(problem: Problem, rows: Indices) -> Cells:
    """Where the series must lie to give these rows."""
    survey, inner = problem.survey, rows[:, 1:-1]
    first, last, steps = inner == rows[:, :1], inner == rows[:, -1:], survey.steps[:, None]
    above, below = survey.depth[np.maximum(inner - 1, 0)], survey.depth[np.minimum(inner, survey.depth.size - 1)]
    middle = np.where(first, below - steps / 2, np.where(last, above + steps / 2, (above + below) / 2))
    from_above, from_below = hidden(problem.yielding, inner)
    open_ = (first & ~problem.held) | from_above, (last & ~problem.held) | from_below
    above, below, middle = (np.where(problem.held, problem.tops, own) for own in (above, below, middle))
    return Cells(np.where(open_[0], -np.inf, above), np.where(open_[1], np.inf, below), middle, ~(open_[0] | open_[1]))


def prior_weights(problem: Problem, boundary: int) -> Floats:
    """The weak knowledge that a boundary's relief is not many times the logged depths."""
    return (np.arange(problem.terms(boundary)) > 0) / (3 * problem.survey.span) ** 2


def anchor(problem: Problem, cells: Cells, boundary: int) -> tuple[Floats, Floats]:
    """The series nearest to the boundary's held tops, and as columns the changes that keep it so."""
    design = problem.design[:, : problem.terms(boundary)]
    held = problem.held[:, boundary] & cells.closed[:, boundary]
    if not held.any():
        return np.zeros(design.shape[1]), np.eye(design.shape[1])
    left, singular, right = np.linalg.svd(design[held])
    rank = int((singular > 1e-6 * singular[0]).sum())
    return right[:rank].T @ (left[:, :rank].T @ problem.tops[held, boundary] / singular[:rank]), right[rank:].T


def fit_series(problem: Problem, cells: Cells, boundary: int, within: bool) -> Floats:
    """One boundary's coefficients, as in `fit_shapes`."""
    base, changes = anchor(problem, cells, boundary)
    if not changes.size:
        return base
    survey, closed = problem.survey, cells.closed[:, boundary]
    design, prior = problem.design[:, : base.size], prior_weights(problem, boundary)
    above, below, middle = (own[:, boundary] - design @ base for own in (cells.above, cells.below, cells.middle))
    widths = np.where(np.isfinite(below - above), np.maximum(below - above, survey.steps), 5 * survey.steps)
    widths[~closed] = 10 * survey.span
    slopes, weights, stiffness = design @ changes, 12 / widths**2, (changes.T * prior) @ changes
    misses = np.ones(len(design))
    for _ in range(1 if within else _REWEIGHTINGS):
        hessian = (slopes.T * weights / misses) @ slopes + stiffness
        x: Floats = np.linalg.solve(hessian, slopes.T @ (weights / misses * middle) - changes.T @ (prior * base))
        misses = np.maximum(np.abs(slopes @ x - middle) / widths, 1.0)
    if within:
        margins, free = 1e-3 * survey.steps, ~(problem.held[:, boundary] & closed)
        rows, limits = np.vstack([slopes, -slopes]), np.concatenate([below - margins, -above - margins])
        kept = np.isfinite(limits) & np.tile(free, 2)
        if (rows[kept] @ x > limits[kept]).any():
            best, endless = x, np.full(x.size, np.inf)
            x = marquardt(
                lambda x: (float((x - best) @ hessian @ (x - best)), hessian, hessian @ (x - best)),
                best,
                -endless,
                endless,
                constraints=(rows[kept], limits[kept]),
                iterations=8,
            ).x
    return np.asarray(base + changes @ x)


def fit_shapes(problem: Problem, rows: Indices, *, within: bool) -> Floats:
    """The series nearest to these rows: by least squares `within` their cells if that can be, or by least distances."""
    cells, coefficients = cells_of(problem, rows), np.zeros((problem.layers - 1, problem.design.shape[1]))
    for boundary, row in enumerate(coefficients):
        row[: problem.terms(boundary)] = fit_series(problem, cells, boundary, within)
    return coefficients
