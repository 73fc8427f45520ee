"""Correcting K of N logs in turn, each against all the others as they stand (the end of section 3)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from algol_ports.depth_matching._basis import Basis, Spline
from algol_ports.depth_matching._climb import Space
from algol_ports.depth_matching._curves import Curves
from algol_ports.depth_matching._fit import LARGEST_ERROR, BeyondLimitError, Fit, fit_shift, refit
from algol_ports.depth_matching._paper import Tangents, iterate, log_equations, published
from algol_ports.depth_matching._search import through_points
from algol_ports.depth_matching._shape import Shape
from algol_ports.depth_matching._signal import features, resample
from algol_ports.depth_matching._windows import Windows
from tapes import MethodError
from tapes.common.advice import option
from tapes.common.arrays import Floats

MOST_CYCLES = 12
SETTLED = 0.01  # working steps


class Cycle:
    """Finds the shifts of the `moved` curves."""

    def __init__(self, curves: Curves, moved: Sequence[str], shape: Shape) -> None:
        self._curves = curves
        self._grid = curves.grid
        self._step = float(curves.grid[1] - curves.grid[0])
        self._moved = list(moved)
        self._fixed = [name for name in curves.smooth if name not in moved]
        self._shape = shape
        self._features = {name: features(values) for name, values in curves.smooth.items()}
        self._fits: dict[str, Fit] = {}

    def _others(self, name: str) -> list[str]:
        return [other for other in self._features if other != name]

    def _as_corrected(self, name: str, depth: Floats, values: Floats) -> Floats:
        if name not in self._fits:
            return values
        return resample(depth, values, depth + self._fits[name].at(depth), float(depth[1] - depth[0]))

    def _problem(self, name: str, others: Sequence[str]) -> Windows:
        fixed = np.array([self._as_corrected(other, self._grid, self._features[other]) for other in others])
        span = self._curves.span(name, others, anchored=bool(self._fixed))
        return Windows(self._grid, self._features[name][None], fixed, span)

    def _match(self, name: str, others: Sequence[str], shape: Shape) -> Fit:
        problem = self._problem(name, others)
        ladder = shape.ladder((problem.depth[0],), (problem.depth[-1],), problem.step, problem.depth.size)
        hints = [self._fits[name].at(problem.depth)] if name in self._fits else []
        return fit_shift(problem, shape, ladder, f"{name} and {', '.join(others)}", hints)

    def _tie(self, anchors: Sequence[str], shape: Shape) -> float:
        """Match each curve to the anchors alone, or failing that, to the curves that could be.

        Two logs of one run agree with each other best where they lie, and in turn neither would leave the other.
        Returns the variance of the firmest tie to the anchors, which all the shifts share.
        """
        waiting = [name for name in self._moved if name not in anchors]
        variance = np.inf
        while waiting:
            tied, refusals = [*anchors, *self._fits], []
            for name in waiting:
                try:
                    self._fits[name] = self._match(name, tied, shape)
                except MethodError as refusal:
                    refusals.append(refusal)
            if len(refusals) == len(waiting):
                raise refusals[0]
            if np.isinf(variance):
                variance = min(np.median(f.basis.rows(f.depth).variance(f.covariance)) for f in self._fits.values())
            waiting = [name for name in waiting if name not in self._fits]
        return float(variance)

    def _search_again(self, shape: Shape) -> None:
        """Each curve against all the others, the least certain first."""
        for name in sorted(self._fits, key=lambda name: self._fits[name].evidence):
            self._fits[name] = self._match(name, self._others(name), shape)

    def _in_basis(self, fit: Fit, basis: Basis, shift: Floats) -> Fit:
        """The fit with another shift at its depths, in another basis."""
        rows, old = basis.rows(fit.depth), fit.basis.rows(fit.depth)
        space = Space(basis, self._shape.limit)
        coefficients = through_points(space, rows, shift, np.full(shift.size, 1e6), self._step)
        # A polynomial's terms keep their places at a higher degree.
        covariance = np.pad(fit.covariance, (0, rows.size - old.size))
        return replace(fit, basis=basis, coefficients=coefficients, covariance=covariance)

    def _centre(self) -> None:
        """Move to the depth scale on which the shifts add up to zero, in the freest of their bases."""
        bases = [fit.basis for fit in self._fits.values()]
        basis = max(bases, key=lambda basis: (basis.size, -basis.prior(1.0)[0].sum()))
        if isinstance(basis, Spline):
            wanders = np.max([other.wanders for other in bases if isinstance(other, Spline)], axis=0)
            basis = replace(basis, wanders=tuple(wanders.tolist()))
        depth = next(iter(self._fits.values())).depth
        shifts = {name: fit.at(depth) for name, fit in self._fits.items()}
        mean = np.mean(list(shifts.values()), axis=0)
        # The depth on the old scale that the new scale calls z; beyond the ends the shifts are constant.
        old = depth - np.interp(depth, depth + mean, mean)
        for name, fit in self._fits.items():
            shift = np.interp(old, depth, shifts[name] - mean)
            if np.abs(shift).max() > self._shape.limit + LARGEST_ERROR * self._step:
                raise BeyondLimitError(
                    f"{name} lies {np.abs(shift).max():.3g} {self._shape.unit} from the mean of the logs, beyond the "
                    f"{self._shape.limit:.3g} {self._shape.unit} allowed; raise {option('--max-shift')}"
                )
            self._fits[name] = self._in_basis(fit, basis, shift)

    def _settle(self) -> None:
        for _ in range(MOST_CYCLES):
            before = {name: fit.at(fit.depth) for name, fit in self._fits.items()}
            for name in self._moved:
                problem = self._problem(name, self._others(name))
                self._fits[name] = refit(problem, self._fits[name], self._shape.limit)
            if not self._fixed:
                self._centre()
            if max(np.abs(f.at(f.depth) - before[name]).max() for name, f in self._fits.items()) < SETTLED * self._step:
                return

    def _all_in_turn(self) -> None:
        """No curve stays in place, so one stands in as the anchor until the others have been tied to it."""
        apart = replace(self._shape, limit=2 * self._shape.limit)
        for anchor in self._moved:
            try:
                self._tie([anchor], apart)
                break
            except MethodError:
                self._fits.clear()
                if anchor == self._moved[-1]:
                    raise
        self._search_again(apart)
        self._fits[anchor] = self._match(anchor, self._others(anchor), apart)
        self._centre()
        self._settle()

    def _as_published(self) -> None:
        searched = self._fits
        self._fits = {name: replace(fit, coefficients=0 * fit.coefficients) for name, fit in searched.items()}
        depth, values = self._curves.depth, self._curves.values
        for _ in range(MOST_CYCLES if len(searched) > 1 else 1):
            for name, fit in self._fits.items():
                span = (depth >= fit.depth[0]) & (depth <= fit.depth[-1])
                fixed = np.array(
                    [self._as_corrected(other, depth, values[other])[span] for other in self._others(name)]
                )
                equations = log_equations(Tangents(depth, values[name]), fixed, depth[span])
                space, rows = Space(fit.basis, self._shape.limit), fit.basis.rows(depth[span])
                coefficients = iterate(equations, space, rows, self._curves.step, fit.coefficients)
                self._fits[name] = replace(fit, coefficients=coefficients)
            if not self._fixed:
                self._centre()
        self._fits = {name: published(searched[name], fit.coefficients, self._step) for name, fit in self._fits.items()}

    def run(self) -> dict[str, Fit]:
        if not self._fixed:
            self._all_in_turn()
        elif len(self._moved) == 1:
            self._fits[self._moved[0]] = self._match(self._moved[0], self._fixed, self._shape)
        else:
            shared = self._tie(self._fixed, self._shape)
            self._search_again(self._shape)
            self._settle()
            for name, fit in self._fits.items():
                constant = fit.basis.constant(0)
                self._fits[name] = replace(fit, covariance=fit.covariance + shared * np.outer(constant, constant))
        if self._shape.plain:
            self._as_published()
        return self._fits
