"""Core to logs: section 4 of the paper."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.depth_matching._basis import Indices, Mask
from algol_ports.depth_matching._curves import Curves, label_of, mnemonics
from algol_ports.depth_matching._findings import cautions, regression_of, shift_of
from algol_ports.depth_matching._fit import LARGEST_ERROR, Fit, fit_shift
from algol_ports.depth_matching._paper import Tangents, as_published, core_equations
from algol_ports.depth_matching._plugs import Plugs
from algol_ports.depth_matching._results import CoreMatch, Given
from algol_ports.depth_matching._shape import Shape, shape_of
from algol_ports.depth_matching._signal import logarithm, resample
from tapes import InputError, MethodError, Well
from tapes.common.advice import interval_options, option
from tapes.common.arrays import Floats, frozen_vector
from tapes.common.checks import check_type

FEWEST_IN_RUN = 5
# Nats by which the logs must explain a run's plugs for it to get a shift. With less than twice this it is in doubt.
LEAST_GAIN = 5.0


@dataclass(frozen=True)
class _Run:
    """Its plugs stand `offset` deeper in the basis than the driller has them, if that keeps it off the run above."""

    name: str
    members: Mask
    top: float
    base: float
    offset: float


def _runs(groups: dict[str, Mask], depth: Floats, step: float) -> list[_Run]:
    runs: list[_Run] = []
    for name, members in sorted(groups.items(), key=lambda group: depth[group[1]].min()):
        top, base = depth[members].min(), depth[members].max()
        offset = max(runs[-1].offset, runs[-1].base + runs[-1].offset + 0.01 * step - top) if runs else 0.0
        runs.append(_Run(name, members, top, base, offset))
    return runs


def _near_logs(curves: Curves, depth: Floats, limit: float) -> Mask:
    """Plugs that some allowed shift takes to a depth with logs."""
    logged = curves.grid[np.isfinite(list(curves.smooth.values())).any(axis=0)]
    return np.asarray(np.searchsorted(logged, depth + limit, "right") > np.searchsorted(logged, depth - limit))


def _fit_runs(
    curves: Curves, runs: list[_Run], depth: Floats, values: Floats, usable: Mask, shape: Shape
) -> tuple[Fit, Mask]:
    """The fit, and for each run whether its own plugs bear its shift out."""
    step = float(curves.grid[1] - curves.grid[0])
    chosen: list[Indices] = [np.flatnonzero(run.members & usable) for run in runs]
    chosen = [plugs[np.argsort(depth[plugs], kind="stable")] for plugs in chosen]
    plugs = np.concatenate(chosen)
    run_of = np.repeat(np.arange(len(runs)), [own.size for own in chosen])
    drilled, measured = depth[plugs], values[plugs]
    placed = drilled + np.array([run.offset for run in runs])[run_of]
    # Plugs closer than the logs resolve count as one.
    group = np.cumsum((np.diff(np.floor(placed / step), prepend=-np.inf) > 0) | (np.diff(run_of, prepend=0) > 0)) - 1
    merged = [np.bincount(group, column) / np.bincount(group) for column in (placed, drilled, measured)]
    points = merged[0].size
    unknowns = len(curves.smooth) + 1 + len(runs) * ((shape.degree or 0) + 1)
    if points < unknowns + 3:
        raise MethodError(
            f"plugs at {points} distinct depths near the logs are too few for {unknowns} unknowns; "
            f"lower {option('--degree')}, or name fewer curves with {option('--to')}"
        )
    if np.ptp(merged[2]) <= 1e-12 * np.abs(measured).max():
        raise MethodError(
            f"the core's values do not vary, so nothing can be matched; give another {option('--value', 'values')}"
        )
    problem = Plugs(curves.grid, np.array(list(curves.smooth.values())), *merged)
    tops, bases = tuple(run.top + run.offset for run in runs), tuple(run.base + run.offset for run in runs)
    fit = fit_shift(problem, shape, shape.ladder(tops, bases, step, points), f"the core and {', '.join(curves.smooth)}")
    rows, piece = fit.basis.rows(fit.depth), fit.basis.piece(fit.depth)
    found = rows.times(fit.coefficients)
    gains = np.bincount(piece, problem.narrowed(found).gains(found), len(runs))
    variances = np.bincount(piece, rows.variance(fit.covariance)) / np.bincount(piece)
    borne_out = (gains > LEAST_GAIN) & (variances < max(shape.limit / 3, LARGEST_ERROR * step) ** 2)
    fit = replace(fit, doubtful=fit.doubtful | (gains < 2 * LEAST_GAIN)[piece])
    if shape.plain:
        logs = [Tangents(curves.depth, log) for log in curves.values.values()]
        fit = as_published(fit, core_equations(logs, drilled, measured), placed, shape.limit, step)
    return fit, borne_out


def _read_logs(curves: Curves, depth: Floats) -> Floats:
    known = np.isfinite(depth)
    read = np.full((len(curves.values), depth.size), np.nan)
    read[:, known] = [resample(curves.depth, log, depth[known], curves.step) for log in curves.values.values()]
    return read


def match_core(
    well: Well,
    depth: ArrayLike,
    values: ArrayLike,
    to: str | Sequence[str],
    *,
    by: Sequence[object] | None = None,
    degree: int | None = None,
    spline: float | None = None,
    max_shift: float | None = None,
    logarithmic: bool = False,
    plain: bool = False,
) -> CoreMatch:
    """Move core plugs from the driller's `depth` to where their `values` agree with the curves in `to`.

    The shift Δ makes Φ(z) ≈ b0 + b1·Y1(z + Δ(z)) + ... + bN·YN(z + Δ(z)) (Szendrő's equations 4.1 and 4.2). Plugs may
    come in any order, and those without a value move with the rest.

    Parameters
    ----------
    well : Well
        The logs. Lengths are in its depth unit.
    depth, values : array
        The driller's depth and the measurement of each plug.
    to : str or list of str
        The curves that the values follow.
    by : list, optional
        Each plug's core run. Each run then has its own shift, a constant unless `degree` says otherwise, and all share
        one regression.
    logarithmic : bool
        Match the logarithm of the values, as permeability needs.
    degree, spline, max_shift, plain
        As in `match_logs`. With no form given, the data choose a polynomial's degree, from 0 to 10.

    Returns
    -------
    CoreMatch
        Each plug's shift with its standard error. MethodError is raised if core and logs share too little.

    Examples
    --------
    >>> from tapes import Curve
    >>> depth = np.arange(3000.0, 3100.0, 0.1)
    >>> porosity = np.interp(depth, np.arange(3000, 3101), np.random.default_rng(1).uniform(0.05, 0.3, 101))
    >>> well = Well(depth, (Curve("RHOB", 2.65 - 1.65 * porosity),))
    >>> match = match_core(well, depth[300:600:3] - 1.2, porosity[300:600:3], "RHOB", degree=0)
    >>> round(float(match.shift[0]), 1), round(match.regression.slopes["RHOB"], 2)
    (1.2, -0.61)
    """
    shape = shape_of(well, degree, spline, max_shift, plain)
    drilled, measured = frozen_vector(depth, "the core's depths"), frozen_vector(values, "the core's values")
    check_type(by, (Iterable, type(None)), "by", "a list with each plug's core run")
    labels = np.array([""] * drilled.size if by is None else [label_of(label) for label in by])
    if not drilled.size == measured.size == labels.size:
        raise InputError(f"each of the core's {drilled.size} depths needs one value, and one run if runs are given")
    if by is not None:
        if spline is not None:
            raise InputError(
                f"a core run takes a constant or a polynomial; give {option('--by')} or {option('--spline')}, not both"
            )
        shape = replace(shape, degree=shape.degree or 0)
    curves = Curves(well, mnemonics(well, to))
    warnings = list(curves.warnings)
    given_values = measured
    if logarithmic:
        if dropped := np.count_nonzero(measured <= 0):
            warnings.append(f"{dropped} values of zero or less have no logarithm, and took no part in the match")
        measured = logarithm(measured)
    drilled, measured = (np.where(np.isfinite(column), column, np.nan) for column in (drilled, measured))
    valued = np.isfinite(drilled) & np.isfinite(measured)
    if not valued.any():
        raise InputError(
            f"no plug has both a depth and a value; check {option('--depth')} and {option('--value', 'values')}"
        )
    usable = valued & _near_logs(curves, drilled, shape.limit)
    if not usable.any():
        raise InputError(
            f"the core, from {drilled[valued].min():g} to {drilled[valued].max():g}, lies outside the logs, from "
            f"{well.depth[0]:g} to {well.depth[-1]:g} {shape.unit}; give its depths in {shape.unit}, "
            f"and check {interval_options()}"
        )
    if beyond := np.count_nonzero(valued & ~usable):
        warnings.append(f"{beyond} plugs lie where there are no logs, and took no part in the match")
    if unplaced := np.count_nonzero(np.isnan(drilled)):
        warnings.append(f"{unplaced} plugs have no depth, and so no shift")

    groups = {"": usable}
    if by is not None:
        groups = {str(name): (labels == name) & np.isfinite(drilled) for name in dict.fromkeys(labels) if name}
        if nameless := np.count_nonzero(labels == ""):
            warnings.append(f"{nameless} plugs have no run, and so no shift")
        fewest = FEWEST_IN_RUN + (shape.degree or 0)
        for name in [name for name, members in groups.items() if np.count_nonzero(members & usable) < fewest]:
            warnings.append(f"run {name} has fewer than {fewest} plugs to match, and was given no shift")
            del groups[name]
        if not groups:
            raise MethodError(
                f"no run has {fewest} plugs with a value near the logs; match the core without {option('--by')}"
            )
    runs = _runs(groups, drilled, curves.step)
    fit, borne_out = _fit_runs(curves, runs, drilled, measured, usable, shape)
    if by is not None and not borne_out.any():
        raise MethodError(
            f"no run shares enough with the logs to be matched; choose other curves with {option('--to')}, "
            f"or leave out {option('--by')}"
        )

    shifts, shift, error = {}, np.full(drilled.size, np.nan), np.full(drilled.size, np.nan)
    for piece, run in enumerate(runs):
        own = shift_of(fit, piece, run.offset)
        if by is not None and not borne_out[piece]:
            warnings.append(f"run {run.name} shares too little with the logs, and was given no shift")
            continue
        members = labels == run.name
        shifts[run.name], shift[members], error[members] = own, own.at(drilled[members]), own.error_at(drilled[members])
        subject = "the core" if by is None else f"run {run.name}"
        warnings += cautions(subject, own, shape, fit)

    read = _read_logs(curves, drilled + shift)
    before = np.vstack([np.where(np.isnan(shift), np.nan, measured), _read_logs(curves, drilled)])
    target = "ln core" if logarithmic else "core"
    regression = regression_of(target, list(curves.labels.values()), before, np.vstack([measured, read]))
    slopes = np.array(list(regression.slopes.values()))
    predicted, curve = (regression.intercept + slopes @ logs for logs in (read, _read_logs(curves, well.depth)))
    if logarithmic:
        predicted, curve = (np.exp(np.minimum(estimate, 700)) for estimate in (predicted, curve))
    plugs = (drilled, given_values, () if by is None else tuple(labels.tolist()))
    given = Given(well, shape, tuple(curves.values), *plugs, logarithmic=logarithmic)
    return CoreMatch(shift, error, predicted, curve, shifts, regression, tuple(warnings), given)
