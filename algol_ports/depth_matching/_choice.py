"""How much freedom a shift needs: the choice among bases, by their marginal likelihood."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algol_ports.depth_matching._basis import Basis, Mask, Polynomials, Spline
from algol_ports.depth_matching._climb import Space, climb, point_at, solver
from algol_ports.depth_matching._judge import information, search_cost
from algol_ports.depth_matching._problem import Problem
from algol_ports.depth_matching._search import FLUKE, ROUGH, Search, Summit, strays, stretches
from algol_ports.depth_matching._shape import splines
from tapes.common.arrays import Floats

# Shifts that are more than this many working steps apart are different ones.
APART = 3.0
# Nats by which one shift must be the likelier to be clearly better.
CLEARLY = 3.0


def _likelihood(summit: Summit, dispersion: float) -> float:
    """The logarithm of the marginal likelihood of the summit's space."""
    return float(summit.point.score.parts.sum() / dispersion - search_cost(summit, dispersion))


class Chooser:
    """Searches one problem in several bases. `hints` are shifts at the problem's depths that are worth a try."""

    def __init__(self, problem: Problem, search: Search, hints: Sequence[Floats]) -> None:
        self._problem = problem
        self._search = search
        self._hints = hints

    def apart(self, one: Summit, other: Summit) -> Mask:
        return np.asarray(np.abs(one.point.shift - other.point.shift) > APART * self._problem.step)

    def choose(self, ladder: Sequence[Basis], limit: float, hints: Sequence[Floats] = ()) -> Summit:
        """The summit of the likeliest basis. The freest comes last."""
        summits: list[Summit] = []
        for basis in ladder:
            known = [*self._hints, *hints, *(summit.point.shift for summit in summits[-1:])]
            summits.append(self._search.best(Space(basis, limit), known))
        if len(summits) == 1:
            return summits[0]
        dispersion = information(self._problem, summits[-1]).dispersion
        loosened = [self._loosened(summit, summits[-1], dispersion) for summit in summits[:-1]]
        # Cable stretch explains the low terms of a polynomial. Higher ones must be clearly called for.
        rated = [(s, CLEARLY * (isinstance(s.space.basis, Polynomials) and s.space.basis.degree > 3)) for s in summits]
        rated += [found for found in loosened if found]
        return max(rated, key=lambda found: _likelihood(found[0], dispersion) - found[1])[0]

    def _places(self, stiff: Summit, loose: Summit, least: float) -> list[tuple[int, int]]:
        """The stretches where the loose shift lies elsewhere and gains more than `least` nats, the greatest first."""
        part, gains = self._problem.part, loose.point.score.parts - stiff.point.score.parts
        gained = {(a, b): gains[part[a] : part[b] + 1].sum() for a, b in stretches(self.apart(stiff, loose))}
        return sorted((place for place in gained if gained[place] > least), key=lambda place: -gained[place])

    def _loosened(self, stiff: Summit, loose: Summit, dispersion: float) -> tuple[Summit, float] | None:
        """A stiff spline that gives way where a loose one fits far better, and the nats that naming those places costs.

        A tool runs evenly but for the few places where it sticks, and no one stiffness suits both.
        """
        problem, rows, best, cost = self._problem, stiff.rows, stiff, 0.0
        basis, freest = stiff.space.basis, loose.space.basis
        if not (isinstance(basis, Spline) and isinstance(freest, Spline)):
            return None
        naming = math.log(basis.size)
        for first, last in self._places(stiff, loose, FLUKE * dispersion / 2):
            knots = slice(rows.first[first], rows.first[last] + 3)
            wanders, start = np.array(basis.wanders), best.point.coefficients.copy()
            wanders[knots] = freest.wanders[knots]
            start[knots.start + 1 : knots.stop] = loose.point.coefficients[knots.start + 1 : knots.stop]
            looser = replace(basis, wanders=tuple(wanders.tolist()))
            space = Space(looser, stiff.space.limit)
            start = space.nearest(start, solver(space.prior))
            point = climb(problem, space, rows, point_at(problem, space, rows, start), ROUGH)
            trial = Summit(space, rows, point, stiff.table)
            if _likelihood(trial, dispersion) - naming > _likelihood(best, dispersion):
                basis, best, cost = looser, trial, cost + naming
        return (self._search.best(best.space, [best.point.shift]), cost) if cost else None

    def contested(self, summit: Summit, freest: Basis) -> Mask:
        """The points where a loose spline fits better than a fluke would, though not enough to have been followed."""
        found = np.zeros(self._problem.depth.size, dtype=bool)
        if isinstance(freest, Spline):
            loose = self._search.best(Space(freest, summit.space.limit), [summit.point.shift])
            for first, last in self._places(summit, loose, FLUKE * information(self._problem, loose).dispersion):
                found[first : last + 1] = True
        return found

    def freer(self, summit: Summit) -> Summit | None:
        """The best spline that is much freer than the summit's basis, if the table of lags hints at a use for one."""
        problem, basis = self._problem, summit.space.basis
        spans = min(max(problem.depth.size // 48, 4), 96)
        if basis.piece(basis.grid[-1:])[0] > 0 or (isinstance(basis, Spline) and 2 * basis.spans > spans):
            return None
        if strays(summit, APART * problem.step) < CLEARLY:
            return None
        ladder = splines(basis.grid[0], basis.grid[-1], spans, problem.step)
        return self.choose(ladder, summit.space.limit, [summit.point.shift])

    def too_stiff(self, summit: Summit) -> Mask:
        """The points where a freer shift lies elsewhere and fits clearly better."""
        if freer := self.freer(summit):
            dispersion = information(self._problem, freer).dispersion
            if _likelihood(freer, dispersion) > _likelihood(summit, dispersion) + CLEARLY:
                return self.apart(freer, summit)
        return np.zeros(self._problem.depth.size, dtype=bool)
