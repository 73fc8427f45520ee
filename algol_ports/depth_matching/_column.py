"""A lithological column to logs: section 5 of the paper."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.depth_matching._basis import Indices
from algol_ports.depth_matching._curves import FEWEST_SAMPLES, Curves, label_of, mnemonics
from algol_ports.depth_matching._findings import cautions, regression_of, shift_of
from algol_ports.depth_matching._fit import fit_shift
from algol_ports.depth_matching._paper import Tangents, as_published, column_equations
from algol_ports.depth_matching._results import ColumnMatch, Given
from algol_ports.depth_matching._shape import shape_of
from algol_ports.depth_matching._signal import detrended, features, smoothed
from algol_ports.depth_matching._windows import Windows
from tapes import InputError, MethodError, Well
from tapes.common.advice import interval_options, option
from tapes.common.arrays import Floats, frozen_vector
from tapes.common.checks import check_type

MOST_ROCK_TYPES = 64


def _check_layers(tops: Floats, bases: Floats, count: int) -> Indices:
    """The layers' order from the top down."""
    if not tops.size == bases.size == count or not count:
        raise InputError("the column needs at least one layer, and each layer a top, a base and a code")
    for layer in np.flatnonzero(~(np.isfinite(tops) & np.isfinite(bases) & (tops <= bases)))[:1]:
        raise InputError(
            f"layer {layer + 1} of the column runs from {tops[layer]:g} to {bases[layer]:g}; "
            "give each layer a top that lies above its base"
        )
    order = np.lexsort((bases, tops))
    for place in np.flatnonzero(tops[order[1:]] < bases[order[:-1]] - 1e-9 * np.abs(bases).max())[:1]:
        upper, lower = order[place : place + 2]
        raise InputError(
            f"layers {upper + 1} and {lower + 1} of the column overlap: one ends at {bases[upper]:.10g}, and the other "
            f"starts at {tops[lower]:.10g}; give each depth one rock type at most"
        )
    return order


def _rock_at(depth: Floats, tops: Floats, bases: Floats, rocks: Indices) -> Indices:
    """The rock type at each depth, and -1 where it is not known."""
    layer = np.searchsorted(tops, depth, "right") - 1
    return np.where((layer >= 0) & (depth < bases[layer]), rocks[layer], -1)


def _shares(grid: Floats, tops: Floats, bases: Floats, rocks: Indices) -> Floats:
    """Each rock type's share of the step about each depth, so that a boundary between depths keeps its place."""
    step = grid[1] - grid[0]
    edges = np.append(grid - step / 2, grid[-1] + step / 2)
    corners = np.column_stack([tops, bases]).ravel()
    shares = []
    for rock in range(rocks.max() + 1):
        above = np.cumsum(np.column_stack([0 * tops, (bases - tops) * (rocks == rock)]))
        shares.append(np.diff(np.interp(edges, corners, above)) / step)
    known = np.sum(shares, axis=0)
    return np.asarray(np.array(shares) / np.where(known > 0.5, known, np.nan))


def match_column(
    well: Well,
    tops: ArrayLike,
    bases: ArrayLike,
    codes: Sequence[object],
    to: str | Sequence[str],
    *,
    degree: int | None = None,
    spline: float | None = None,
    max_shift: float | None = None,
    plain: bool = False,
) -> ColumnMatch:
    """Move the boundaries of a lithological column to where each rock type reads most alike on the curves in `to`.

    The shift Δ makes the logs at z + Δ(z) scatter least about the mean of the rock type at z (Szendrő's equation
    5.10).

    Parameters
    ----------
    well : Well
        The logs. Lengths are in its depth unit.
    tops, bases : array
        The depths of each layer. The column may have gaps.
    codes : list
        Each layer's rock type: any name or number. None, NaN or an empty text makes the layer a gap.
    to : str or list of str
        The curves that tell the rock types apart.
    degree, spline, max_shift, plain
        As in `match_logs`. With no form given, the data choose a polynomial's degree, from 0 to 10.

    Returns
    -------
    ColumnMatch
        The corrected layers and the shift. MethodError is raised if column and logs share too little.

    Examples
    --------
    >>> from tapes import Curve
    >>> random = np.random.default_rng(1)
    >>> depth, bounds = np.arange(1500.0, 1700.0, 0.1), 1500 + np.cumsum(random.uniform(1, 6, 50))
    >>> gamma = 40 + 60 * (np.searchsorted(bounds, depth) % 2) + random.normal(0, 5, depth.size)
    >>> codes = (["shale", "sand"] * 25)[:-1]
    >>> match = match_column(Well(depth, (Curve("GR", gamma),)), bounds[:-1] + 2, bounds[1:] + 2, codes, "GR")
    >>> match.shift.degree, round(float(match.shift.at(1600.0)), 1), round(match.means["GR"]["sand"])
    (0, -2.0, 40)
    """
    shape = shape_of(well, degree, spline, max_shift, plain)
    given_tops, given_bases = frozen_vector(tops, "the column's tops"), frozen_vector(bases, "the column's bases")
    check_type(codes, Iterable, "codes", "a list with each layer's rock type")
    names = [label_of(code) for code in codes]
    order = _check_layers(given_tops, given_bases, len(names))
    types = {name: rock for rock, name in enumerate(dict.fromkeys(filter(None, names)))}
    if len(types) > MOST_ROCK_TYPES:
        raise InputError(
            f"the column has {len(types)} different codes; give the rock types in {option('--rock', 'codes')}, "
            f"and merge them into {MOST_ROCK_TYPES} or fewer"
        )
    upper, lower = given_tops[order], given_bases[order]
    rocks = np.array([types.get(names[layer], -1) for layer in order], dtype=np.intp)
    if len(types) < 2:
        raise MethodError(
            f"a column of fewer than two rock types has no boundary to match; check {option('--rock', 'codes')}"
        )
    curves = Curves(well, mnemonics(well, to))
    logs = np.array([features(log) for log in curves.smooth.values()])
    shares = _shares(curves.grid, upper, lower, rocks)
    shared = np.flatnonzero(np.isfinite(shares[0]) & np.isfinite(logs).any(axis=0))
    if shared.size < FEWEST_SAMPLES:
        raise (MethodError if shared.size else InputError)(
            f"the column, from {upper[0]:g} to {lower[-1]:g}, has too few depths in common with the logs, from "
            f"{well.depth[0]:g} to {well.depth[-1]:g} {shape.unit}; give its depths in {shape.unit}, "
            f"and check {interval_options()}"
        )
    fixed = np.array([detrended(smoothed(share, 1)) for share in shares])
    problem = Windows(curves.grid, logs, fixed, slice(shared[0], shared[-1] + 1))
    ladder = shape.ladder((problem.depth[0],), (problem.depth[-1],), problem.step, problem.depth.size)
    fit = fit_shift(problem, shape, ladder, f"the column and {', '.join(curves.smooth)}")
    before = _rock_at(curves.depth, upper, lower, rocks)
    if plain:
        tangents = [Tangents(curves.depth, log / np.nanstd(log)) for log in curves.values.values()]
        fit = as_published(
            fit, column_equations(tangents, curves.depth, before), curves.depth, shape.limit, problem.step
        )

    shift = shift_of(fit)
    after = _rock_at(curves.depth, upper + shift.at(upper), lower + shift.at(lower), rocks)
    members = [np.where(rock < 0, np.nan, rock == np.arange(len(types))[:, None]) for rock in (before, after)]
    means, regressions = {}, {}
    for name, log in curves.values.items():
        regressions[name] = regression_of(curves.labels[name], list(types), *(np.vstack([log, m]) for m in members))
        readings = {code: log[(after == rock) & np.isfinite(log)] for code, rock in types.items()}
        undo = np.exp if name in curves.logarithmic else float
        means[name] = {code: float(undo(own.mean())) if own.size else np.nan for code, own in readings.items()}
    warnings = [*curves.warnings, *cautions("the column", shift, shape, fit)]
    if upper[0] < shift.top - shape.limit or lower[-1] > shift.base + shape.limit:
        warnings.append(
            f"the column could be matched only from {shift.top:.1f} to {shift.base:.1f} {shape.unit}; "
            "its boundaries beyond take the shift of the nearer end"
        )
    corrected = [bounds + shift.at(bounds) for bounds in (given_tops, given_bases)]
    given = Given(well, shape, tuple(curves.values), given_tops, given_bases, tuple(names))
    return ColumnMatch(corrected[0], corrected[1], shift, means, regressions, tuple(warnings), given)
