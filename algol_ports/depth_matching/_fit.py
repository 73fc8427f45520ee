"""One match from start to verdict: search, choice of degree, refusal or warnings, and the errors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from algol_ports.depth_matching._basis import Basis, Polynomials
from algol_ports.depth_matching._climb import Space, climb, point_at
from algol_ports.depth_matching._judge import Chance, Mask, covariance, information, is_too_stiff, search_cost
from algol_ports.depth_matching._problem import Problem
from algol_ports.depth_matching._search import Search, Summit, through_points
from algol_ports.depth_matching._shape import Shape
from tapes import MethodError
from tapes._well import Floats

# Nats of evidence that a match needs beyond the cost of its search.
LEAST_EVIDENCE = 5.0
# A shift whose standard error is more than this many working steps is in doubt.
LARGEST_ERROR = 3.0
# The size, in working steps, of terms that were asked for but that the data do not call for.
RESTRAINT = 0.5
FINE = 0.003


@dataclass(frozen=True)
class Fit:
    """`doubtful` marks the points, at `depth`, where the shift is too uncertain to be used."""

    basis: Basis
    coefficients: Floats
    covariance: Floats
    evidence: float
    depth: Floats
    doubtful: Mask
    too_stiff: bool

    def at(self, depth: Floats) -> Floats:
        return self.basis.rows(depth).times(self.coefficients)


def stretches(mask: Mask) -> list[tuple[int, int]]:
    """The first and the last index of each run of True."""
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return list(zip(edges[::2].tolist(), (edges[1::2] - 1).tolist(), strict=True))


def _unanchored(supported: Mask) -> Mask:
    """Stretches without support that are too long to be bridged: a sixth of the points at an end, or half within."""
    result = np.zeros_like(supported)
    for first, last in stretches(~supported):
        at_end = first == 0 or last == supported.size - 1
        result[first : last + 1] = last - first > supported.size / (6 if at_end else 2)
    return result


class _Matcher:
    def __init__(self, problem: Problem, shape: Shape, hints: Sequence[Floats], subject: str) -> None:
        self._problem = problem
        self._shape = shape
        self._hints = list(hints)
        self._subject = subject
        # Looking past the limit tells a shift that is too large from a lesser likeness within it.
        self._lookout = 1.5 * shape.limit + 12 * problem.step
        self._search = Search(problem, self._lookout)
        self._chance = Chance(problem)

    def _choose(self, ladder: Sequence[Basis], limit: float) -> Summit:
        """The summit of the basis with the largest marginal likelihood."""
        summits: list[Summit] = []
        for basis in ladder:
            known = self._hints + [summit.point.shift for summit in summits[-1:]]
            summits.append(self._search.best(Space(basis, limit), known))
        if len(summits) == 1:
            return summits[0]
        dispersion = information(self._problem, summits[-1]).dispersion
        return max(summits, key=lambda s: s.point.score.parts.sum() / dispersion - search_cost(s, dispersion))

    def _evidence(self, summit: Summit) -> float:
        """By chance, each coefficient finds a new likeness about every five samples of its range."""
        tries = summit.rows.size * math.log1p(2 * self._shape.limit / (5 * self._problem.step))
        return self._chance.evidence(summit.point.score.parts.sum()) - min(tries, search_cost(summit, 1.0))

    def _within_limit(self, ladder: Sequence[Basis]) -> Summit:
        limit, unit = self._shape.limit, self._shape.unit
        wide = self._choose(ladder, self._lookout)
        largest = np.abs(wide.space.on_grid.times(wide.point.coefficients)).max()
        if largest <= limit:
            return wide
        narrow = self._choose(ladder, limit)
        loss = wide.point.score.parts.sum() - narrow.point.score.parts.sum()
        if (
            self._evidence(wide) > max(LEAST_EVIDENCE, self._evidence(narrow))
            and loss > 8 * information(self._problem, wide).dispersion
        ):
            raise MethodError(
                f"{self._subject} match best with a shift that reaches {largest:.3g} {unit} or more, "
                f"beyond the {limit:.3g} {unit} allowed; raise --max-shift"
            )
        return narrow

    def _finish(self, summit: Summit, basis: Basis) -> tuple[Fit, Mask]:
        """The fit in `basis`, and the points where its standard error is too large."""
        problem = self._problem.narrowed(summit.point.shift)
        space, rows, start = Space(basis, self._shape.limit), summit.rows, summit.point.coefficients
        if basis != summit.space.basis:
            rows = basis.rows(problem.depth)
            start = through_points(space, rows, summit.point.shift, np.ones(problem.depth.size), problem.step)
        point = climb(problem, space, rows, point_at(problem, space, rows, start), FINE)
        final = Summit(space, rows, point, summit.table)
        known = information(problem, final)
        supported = self._chance.support(point.score.parts)[problem.part]
        spread = covariance(final, known, supported)
        vague = rows.variance(spread) > (LARGEST_ERROR * problem.step) ** 2
        doubtful = vague | _unanchored(supported)
        stiff = is_too_stiff(final, known.dispersion)
        return Fit(basis, point.coefficients, spread, self._evidence(summit), problem.depth, doubtful, stiff), vague

    def fit(self, ladder: Sequence[Basis]) -> Fit:
        asked = ladder[-1] if self._shape.degree is not None else None
        if isinstance(asked, Polynomials) and 0 < asked.degree <= 3:
            # Where the logs are plainly alike from end to end, the lower degrees have nothing to add.
            summit = self._search.best(Space(asked, self._lookout), self._hints)
            within = np.abs(summit.space.on_grid.times(summit.point.coefficients)).max() <= self._shape.limit
            if within and self._evidence(summit) > 10 * LEAST_EVIDENCE:
                fit, _ = self._finish(summit, asked)
                if not fit.doubtful.any() and not fit.too_stiff:
                    return fit
        summit = self._within_limit(ladder)
        if self._evidence(summit) < LEAST_EVIDENCE:
            raise MethodError(
                f"{self._subject} share too little to be matched: no shift up to {self._shape.limit:.3g} "
                f"{self._shape.unit} fits clearly better than chance; choose other curves with --to, an interval with "
                "more beds, or a larger --max-shift"
            )
        basis = summit.space.basis
        if isinstance(asked, Polynomials) and isinstance(basis, Polynomials) and basis != asked:
            basis = replace(asked, free=basis.degree, restraint=RESTRAINT * self._problem.step)
        fit, vague = self._finish(summit, basis)
        if vague.mean() > 0.75:
            raise MethodError(
                f"{self._subject} share too little to be matched: shifts far apart fit about equally well; "
                "choose other curves with --to, an interval with more beds, a lower --degree or a smaller --max-shift"
            )
        return fit


def fit_shift(
    problem: Problem, shape: Shape, ladder: Sequence[Basis], subject: str, hints: Sequence[Floats] = ()
) -> Fit:
    """The best shift, or a MethodError that begins with `subject`. `hints` are shifts at the problem's depths."""
    return _Matcher(problem, shape, hints, subject).fit(ladder)


def refit(problem: Problem, fit: Fit, limit: float) -> Fit:
    """The same fit, moved to the nearest optimum of a problem that has changed a little."""
    space, rows = Space(fit.basis, limit), fit.basis.rows(problem.depth)
    problem = problem.narrowed(rows.times(fit.coefficients))
    point = climb(problem, space, rows, point_at(problem, space, rows, fit.coefficients), FINE)
    return replace(fit, coefficients=point.coefficients)
