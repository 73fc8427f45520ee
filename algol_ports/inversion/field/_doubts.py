"""Warnings: what the wells of a field do not support, and why."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from algol_ports.inversion._estimate.hazards import WASHOUT_INCHES, coal, washouts
from algol_ports.inversion._result.doubts import assumptions
from algol_ports.inversion._result.estimates import Estimates
from algol_ports.inversion._result.noise import chi_square_limit
from algol_ports.inversion.field._errors import Residuals
from algol_ports.inversion.field._picks import Picks
from algol_ports.inversion.field._problem import Mask, Problem
from algol_ports.inversion.field._solve import Solution
from tapes.common.arrays import Floats
from tapes.common.names import listed

# A well stands out if its misfit is so many times the other wells', or that of its layers' means in one log.
_WHOLE, _ONE_LOG = 1.5, 3.0
# Coal or washouts in a smaller share of a well hardly move a layer's mean.
_HAZARD_SHARE = 0.02


def _numbered(word: str, places: Iterable[int]) -> str:
    numbers = [str(place + 1) for place in places]
    return f"{word if len(numbers) == 1 else word.replace('ry', 'rie') + 's'} {listed(numbers, 20)}"


def _against_others(values: Floats) -> Floats:
    """For each well's value, the median of the other wells'. Infinite where fewer than two others have one."""
    known = np.flatnonzero(np.isfinite(values))
    typical = np.full(values.size, np.inf)
    if known.size > 2:
        ranked, ranks = np.sort(values[known]), np.argsort(np.argsort(values[known]))
        middles = (known.size - 2) // 2, (known.size - 1) // 2
        typical[known] = sum(ranked[middle + (ranks <= middle)] for middle in middles) / 2
    return typical


def _departures(residuals: Residuals) -> Floats:
    """By well and log, the size of the layers' mean residuals, over that which would still be ordinary."""
    counts = np.where(residuals.counts.any(axis=1), residuals.counts.sum(axis=1), np.nan)
    size, chance = (
        np.sqrt((residuals.counts * own).sum(axis=1) / counts) for own in (residuals.bias**2, residuals.noise)
    )
    others = np.column_stack([_against_others(column) for column in size.T])
    return np.asarray(np.nan_to_num(size / np.maximum(np.maximum(_ONE_LOG * others, 4 * chance), 1.0)))


def outliers(residuals: Residuals) -> Mask:
    misfits = residuals.misfit((1, 2))
    return (misfits > _WHOLE * np.maximum(_against_others(misfits), 1.0)) | (_departures(residuals) > 1).any(axis=1)


def indistinct(problem: Problem, solution: Solution, residuals: Residuals) -> Mask:
    """The boundaries that gain no more than a search through noise would, and those of a layer that no well has."""
    levels, counts = solution.properties.levels, residuals.counts
    filled = np.flatnonzero(counts.any(axis=(0, 2)))
    marked = np.ones(problem.layers - 1, dtype=bool)
    shares = counts / np.maximum(counts.sum(axis=0), 1)
    noise = np.minimum(residuals.noise, residuals.inflate / np.maximum(counts, 1))
    independent = (counts * (1 - residuals.correlation) / (1 + residuals.correlation)).max(axis=2)
    variances = np.where(counts.any(axis=0), (shares**2 * noise).sum(axis=0), np.inf)
    for upper, lower in pairwise(filled.tolist()):
        contrast = (
            ((levels[:, upper] - levels[:, lower]) ** 2).mean(axis=0) / (variances[upper] + variances[lower])
        ).sum()
        searched = 2 * problem.terms(upper) * np.log1p(independent[:, [upper, lower]].sum(axis=1).max())
        marked[upper] = contrast < chi_square_limit(float(problem.forward.free.size), 3) + searched
    return marked & ~problem.held.any(axis=0)


def _of_wells(problem: Problem, residuals: Residuals) -> Iterator[str]:
    survey, misfits = problem.survey, residuals.misfit((1, 2))
    wells: dict[str, list[str]] = {}
    for site, own in zip(survey.sites, survey.warnings, strict=True):
        hazards = {
            "coal is likely": coal(site.well),
            f"the hole is washed out by over {WASHOUT_INCHES:g} in": washouts(site.well),
        }
        found = [
            f"{hazard} at more than {100 * _HAZARD_SHARE:g} % of the depths; porosity there may be too high"
            for hazard, marks in hazards.items()
            if marks.mean() > _HAZARD_SHARE
        ]
        for text in (*own, *found):
            wells.setdefault(text, []).append(site.name)
    for text, names in wells.items():
        yield f"{'all wells' if len(names) == len(survey) > 1 else listed(names, 8)}: {text}"
    worst = np.nan_to_num(residuals.misfit(1)).argmax(axis=1)
    for well in np.flatnonzero(outliers(residuals)):
        yield (
            f"{survey.names[well]} does not fit as the other wells do: its misfit is {misfits[well]:.2f} against their "
            f"{_against_others(misfits)[well]:.2f}, and {problem.forward.logs[worst[well]]} departs most; check its "
            "calibration, place and elevation, or leave it out"
        )


def _of_boundaries(problem: Problem, solution: Solution, picks: Picks, unresolved: Mask) -> Iterator[str]:
    survey, series, unchecked = problem.survey, problem.design @ solution.coefficients.T, []
    for boundary in np.flatnonzero(~unresolved).tolist():
        seen, degree = np.isfinite(picks.depths[:, boundary]), int(problem.degrees[boundary])
        highest = survey.frame.highest_degree(survey.x[seen], survey.y[seen], degree)
        if highest < degree:
            yield (
                f"boundary {boundary + 1} shows in {seen.sum()} of the wells, which determine "
                + (f"a degree of {highest} at most, not {degree}" if seen.any() else "nothing of it")
                + "; away from them its depth is a guess (see its errors)"
            )
        elif seen.sum() == problem.terms(boundary):
            unchecked.append(boundary)
        misses = np.nan_to_num(np.abs(picks.depths[:, boundary] - series[:, boundary]))
        astray = misses > np.maximum(4 * np.sqrt(np.nan_to_num(picks.variances[:, boundary])), 2 * survey.steps)
        if astray.any():
            worst = (misses * astray).argmax()
            yield (
                f"the surface of boundary {boundary + 1} misses "
                + ("the given top" if problem.held[worst, boundary] else "the well's own pick")
                + f" in {astray.sum()} of {seen.sum()} wells, most in {survey.names[worst]}, by {misses[worst]:.3g} "
                f"{survey.unit}; the degree may be too low, an elevation wrong, or the layers faulted"
            )
    if unchecked:
        yield (
            f"{_numbered('boundary', unchecked)}: no well is left over to check the surface, so between the wells its "
            "errors hold only if the degree is right"
        )


def _of_layers(problem: Problem, residuals: Residuals, estimates: Estimates, unresolved: Mask) -> Iterator[str]:
    filled, names = residuals.counts.sum(axis=(0, 2)) > 0, np.array(problem.forward.names)
    if not filled.all():
        yield f"{_numbered('layer', np.flatnonzero(~filled))}: in none of the wells; ask for fewer layers"
    if (alike := np.flatnonzero(unresolved & filled[:-1] & filled[1:])).size:
        yield (
            f"{_numbered('boundary', alike)}: the layers on both sides differ no more than the logs vary within "
            "them, so the depths may be chance; ask for fewer layers"
        )
    if (poor := np.flatnonzero(~residuals.fits)).size:
        bias = (residuals.counts * residuals.bias)[:, poor].sum(axis=0) / np.maximum(
            residuals.counts[:, poor].sum(axis=0), 1
        )
        worst = problem.forward.logs[(bias**2).sum(axis=0).argmax()]
        yield (
            f"the model does not fit {_numbered('layer', poor)}, where {worst} departs most; a constant may be wrong, "
            "a mineral missing, or the layers too few"
        )
    for marks, verdict in (
        (~estimates.resolved, "not resolved by these logs, and left blank,"),
        (estimates.weak, "poorly resolved (see the standard errors)"),
    ):
        marks = marks & filled[:, None]
        for pattern in np.unique(marks[:, marks.any(axis=0)], axis=1).T if marks.any() else ():
            own = ", ".join(names[(pattern == marks.T).all(axis=1)])
            yield f"{own}: {verdict} in {_numbered('layer', np.flatnonzero(pattern))}"


def doubts(
    problem: Problem, solution: Solution, residuals: Residuals, picks: Picks, estimates: Estimates, unresolved: Mask
) -> Iterator[str]:
    """`estimates` are those of the layers' means, and `unresolved` marks boundaries."""
    yield from assumptions(problem.forward.model, {log for curves in problem.survey.curves for log in curves})
    yield from _of_wells(problem, residuals)
    yield from _of_boundaries(problem, solution, picks, unresolved)
    yield from _of_layers(problem, residuals, estimates, unresolved)
    if not solution.properties.converged:
        yield "the parameters of a layer had not settled when the iterations ran out; they may be off their optimum"
