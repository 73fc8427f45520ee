"""One match from start to verdict: search, choice of degree, refusal or warnings, and the errors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from algol_ports.depth_matching._basis import Basis, Mask, Polynomials
from algol_ports.depth_matching._choice import APART, CLEARLY, Chooser
from algol_ports.depth_matching._climb import Space, climb, point_at
from algol_ports.depth_matching._judge import Chance, covariance, information, search_cost
from algol_ports.depth_matching._problem import Problem
from algol_ports.depth_matching._search import Search, Summit, stretches, through_points
from algol_ports.depth_matching._shape import Shape
from tapes import MethodError
from tapes.common.advice import option
from tapes.common.arrays import Floats

# Nats of evidence that a match needs beyond the cost of its search.
LEAST_EVIDENCE = 8.0
# Nats of evidence with which logs are plainly alike.
AMPLE_EVIDENCE = 50.0
# A shift whose standard error is more than this many working steps is in doubt.
LARGEST_ERROR = APART
# The size, in working steps, of terms that were asked for but that the data do not call for.
RESTRAINT = 0.5
FINE = 0.003


class BeyondLimitError(MethodError):
    """A shift that is too large fits clearly better than any that is allowed."""


@dataclass(frozen=True)
class Fit:
    """`doubtful` marks the points, at `depth`, where the shift is too uncertain to be used.

    `too_stiff` marks those where a freer shift lies elsewhere and fits clearly better.
    """

    basis: Basis
    coefficients: Floats
    covariance: Floats
    evidence: float
    depth: Floats
    doubtful: Mask
    too_stiff: Mask

    def at(self, depth: Floats) -> Floats:
        return self.basis.rows(depth).times(self.coefficients)


def unanchored(supported: Mask) -> Mask:
    """Stretches without support that are too long to be bridged: a sixth of the points at an end, or half within."""
    result = np.zeros_like(supported)
    for first, last in stretches(~supported):
        at_end = first == 0 or last == supported.size - 1
        result[first : last + 1] = last - first > supported.size / (6 if at_end else 2)
    return result


def _needed(summit: Summit) -> float:
    """The evidence that a match needs. A shift that bends can thread a few chance likenesses, so it needs more."""
    return LEAST_EVIDENCE + 2 * min(summit.rows.size - 1, 2)


class _Matcher:
    def __init__(self, problem: Problem, shape: Shape, hints: Sequence[Floats], subject: str) -> None:
        self._problem = problem
        self._shape = shape
        self._hints = list(hints)
        self._subject = subject
        # Looking past the limit tells a shift that is too large from a lesser likeness within it.
        self._lookout = 1.5 * shape.limit + 12 * problem.step
        self._search = Search(problem, self._lookout)
        self._chooser = Chooser(problem, self._search, hints)
        self._chance = Chance(problem)

    def _evidence(self, summit: Summit) -> float:
        """By chance, each coefficient finds a new likeness about every five samples of its range."""
        tries = summit.rows.size * math.log1p(2 * summit.space.limit / (5 * self._problem.step))
        return self._chance.evidence(summit.point.score.parts.sum()) - min(tries, search_cost(summit, 1.0))

    def _within_limit(self, ladder: Sequence[Basis]) -> tuple[Summit, Mask]:
        """The best allowed shift, and the points where a somewhat better one, which is not allowed, lies elsewhere."""
        limit, unit = self._shape.limit, self._shape.unit
        wide = narrow = self._chooser.choose(ladder, self._lookout)
        if wide.largest > limit:
            narrow = self._chooser.choose(ladder, limit, [wide.point.shift])
        beyond, within = self._evidence(wide), self._evidence(narrow)
        if beyond > _needed(wide) and beyond - within > np.clip(within / 4, CLEARLY, 25):
            raise BeyondLimitError(
                f"{self._subject} match best with a shift that reaches {wide.largest:.3g} {unit} or more, "
                f"beyond the {limit:.3g} {unit} allowed; raise {option('--max-shift')}"
            )
        return narrow, self._chooser.apart(wide, narrow) & (beyond > within)

    def _finish(self, summit: Summit, basis: Basis, evidence: float) -> tuple[Fit, Mask]:
        """The fit in `basis`, and the points where its standard error is too large."""
        problem = self._problem.narrowed(summit.point.shift)
        space, rows, point = Space(basis, self._shape.limit), summit.rows, summit.point
        if basis != summit.space.basis:
            rows = basis.rows(problem.depth)
            start = through_points(space, rows, point.shift, np.ones(problem.depth.size), problem.step)
            point = point_at(problem, space, rows, start)
        elif problem is not self._problem or space.limit != summit.space.limit:
            point = point_at(problem, space, rows, point.coefficients)
        point = climb(problem, space, rows, point, FINE)
        final = Summit(space, rows, point, summit.table)
        known = information(problem, final)
        supported = self._chance.support(point.score.parts)[problem.part]
        spread = covariance(problem, final, known, supported)
        vague = rows.variance(spread) > (LARGEST_ERROR * problem.step) ** 2
        doubtful = vague | unanchored(supported)
        stiff = self._chooser.too_stiff(summit)
        return Fit(basis, point.coefficients, spread, evidence, problem.depth, doubtful, stiff), vague

    def _in_haste(self, basis: Basis) -> Fit | None:
        """Where the logs are plainly alike from end to end, a wider search and lower degrees have nothing to add."""
        limit = self._shape.limit
        summit = self._search.best(Space(basis, limit), self._hints, hasty=True)
        evidence = self._evidence(summit)
        if summit.largest > 0.99 * limit or evidence < AMPLE_EVIDENCE:
            return None
        fit, _ = self._finish(summit, basis, evidence)
        return None if fit.doubtful.any() or fit.too_stiff.any() else fit

    def fit(self, ladder: Sequence[Basis]) -> Fit:
        asked = ladder[-1] if self._shape.degree is not None else None
        if isinstance(asked, Polynomials) and self._shape.limit > 4 * APART * self._problem.step:
            ladder_from_cubic = ladder[min(asked.degree, 3) :]
            if fit := self._in_haste(ladder_from_cubic[0]):
                if asked.degree <= 3:
                    return fit
                ladder = ladder_from_cubic
        summit, rivalled = self._within_limit(ladder)
        evidence = self._evidence(summit)
        if evidence < _needed(summit):
            if asked and (freer := self._chooser.freer(summit)) and self._evidence(freer) > _needed(freer):
                raise MethodError(
                    f"{self._subject} match only with a shift that varies more than a polynomial of degree "
                    f"{self._shape.degree} can; raise {option('--degree')}, or leave it out"
                )
            raise MethodError(
                f"{self._subject} share too little to be matched: no shift up to {self._shape.limit:.3g} "
                f"{self._shape.unit} fits clearly better than chance; choose other curves with {option('--to')}, "
                f"an interval with more beds, or a larger {option('--max-shift')}"
            )
        basis = summit.space.basis
        if isinstance(asked, Polynomials) and isinstance(basis, Polynomials) and basis != asked:
            basis = replace(asked, free=basis.degree, restraint=RESTRAINT * self._problem.step)
        fit, vague = self._finish(summit, basis, evidence)
        if vague.mean() > 0.75:
            raise MethodError(
                f"{self._subject} share too little to be matched: shifts far apart fit about equally well; "
                f"choose other curves with {option('--to')}, an interval with more beds, a lower {option('--degree')} "
                f"or a smaller {option('--max-shift')}"
            )
        return replace(fit, doubtful=fit.doubtful | rivalled | self._chooser.contested(summit, ladder[-1]))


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
