"""The shifts of logs for which no form was asked: local ones, or polynomials where those explain the logs as well."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from algol_ports.depth_matching._basis import Mask, Spline
from algol_ports.depth_matching._choice import APART
from algol_ports.depth_matching._climb import Space, solver
from algol_ports.depth_matching._curves import Curves
from algol_ports.depth_matching._cycle import Cycle
from algol_ports.depth_matching._fit import LARGEST_ERROR, BeyondLimitError, Fit, unanchored
from algol_ports.depth_matching._judge import Chance
from algol_ports.depth_matching._likeness import bands
from algol_ports.depth_matching._links import NEEDED, Links
from algol_ports.depth_matching._search import stretches
from algol_ports.depth_matching._shape import HIGHEST_CHOSEN_DEGREE, Shape
from algol_ports.depth_matching._track import read
from algol_ports.depth_matching._windows import Windows
from tapes import MethodError
from tapes.common.advice import option
from tapes.common.arrays import Floats

# In working steps: the distance between a local shift's knots, and that over which its errors are alike.
_KNOTS, _MEMORY = 16, 100
_BRIDGE = 600  # working steps without support, from which a shift is a guess
_ASTRAY = 0.1  # the share of the depths at which a polynomial may leave the walk, of those where that is sure
_SURE = 0.25  # the share of the depths at which a walk must be sure, for those alone to decide about a polynomial
_TOOLS = 1.0  # working steps by which two tools may place the same bed apart, which no path shows
_MOST_SPANS = 2000
_FEWEST_SAMPLES = 128  # that leave room for a shift to vary
_REACH = (16, 64)  # lags, the least and the most, within which a shift first walks about its offset


def _strays(shift: Floats, walk: Floats, error: Floats, unsupported: Mask) -> bool:
    """Whether a polynomial leaves the walk where that is sure, or bulges where the logs show nothing."""
    sure = ~unsupported & (1 + 2 * error < APART)
    if sure.mean() < _SURE:
        sure = np.ones(sure.size, dtype=bool)
    astray = np.abs(shift - walk) > np.minimum(1 + 2 * error, APART)
    bulges = (shift < min(walk.min(), 0) - APART) | (shift > max(walk.max(), 0) + APART)
    return bool(astray[sure].mean() > _ASTRAY or bulges[unsupported].any())


class _Local:
    def __init__(self, curves: Curves, moved: Sequence[str], shape: Shape) -> None:
        self._curves, self._moved, self._shape = curves, list(moved), shape
        self._grid, self._step = curves.grid, float(curves.grid[1] - curves.grid[0])
        self._fixed = [name for name in curves.smooth if name not in moved]
        self._spans = {name: curves.span(name, self._others(name), anchored=bool(self._fixed)) for name in moved}
        self._bands = {name: bands(values) for name, values in curves.smooth.items()}
        self.notes: list[str] = []
        self.largest_offset = 0.0

    def _others(self, name: str) -> list[str]:
        return [other for other in self._curves.smooth if other != name]

    def _linked(self, names: Sequence[str]) -> Links:
        """The shifts among these curves. The walks' reach is doubled for as long as one of them comes to its edge."""
        # Looking past the limit tells a shift that is too large from a lesser likeness within it.
        apart = 1 if self._fixed else 2
        lookout = min(apart * 1.5 * self._shape.widest / self._step + 12, self._grid.size / 3)
        reach = int(np.clip(apart * self._shape.limit / self._step, *_REACH))
        while True:
            links = Links({name: self._bands[name] for name in names}, self._moved, reach, lookout)
            links.solve()
            if reach >= min(lookout, 2 * _REACH[1]) or not any(track.at_edge for track in links.all_tracks):
                return links
            reach *= 2

    def _limit(self, shifts: Mapping[str, Floats]) -> float:
        """The limit that holds: the one given, or the default one widened as far as the shifts need."""
        shape = self._shape
        sizes = {name: self._step * np.abs(shift[self._spans[name]]) for name, shift in shifts.items()}
        name = max(sizes, key=lambda name: sizes[name].max())
        largest = float(sizes[name].max())
        if largest > shape.widest + APART * self._step:
            raise MethodError(
                f"{name} and {', '.join(self._others(name))} match best with a shift that reaches {largest:.3g} "
                f"{shape.unit} or more, beyond the {shape.widest:.3g} {shape.unit} allowed; "
                f"raise {option('--max-shift')}"
            )
        return min(max(shape.limit, 1.25 * largest + APART * self._step), shape.widest)

    def _unsupported(self, name: str, shifts: Mapping[str, Floats]) -> Mask:
        """Long stretches where the curve, as corrected, is no more like the others than chance makes it."""
        span, places = self._spans[name], np.arange(self._grid.size, dtype=np.float64)
        thick = {own: read(both[-1:], shifts[own]) if own in shifts else both[-1:] for own, both in self._bands.items()}
        problem = Windows(places, thick[name], np.vstack([thick[other] for other in self._others(name)]), span)
        chance, parts = Chance(problem), problem.score(np.zeros(problem.depth.size)).parts
        lost = unanchored(chance.support(parts)[problem.part])
        for first, last in stretches(chance.silent(parts)[problem.part]):
            lost[first : last + 1] |= problem.depth[last] - problem.depth[first] > _BRIDGE
        return np.asarray(np.interp(places[span], problem.depth, lost) > 0.5)

    def _faded(self, name: str, shift: Floats, offset: Floats, unsupported: Mask) -> Floats:
        """The shift, brought back to its offset in the stretches where it could only follow noise."""
        places, share = np.arange(unsupported.size), np.zeros(shift.size)
        if not unsupported.all():
            distance = np.minimum(
                places - np.maximum.accumulate(np.where(unsupported, -np.inf, places)),
                np.minimum.accumulate(np.where(unsupported, np.inf, places)[::-1])[::-1] - places,
            )
            share[self._spans[name]] = 1 - np.exp(-distance / _MEMORY)
        return shift + share * (offset - shift)

    def _spline(self, name: str, shift: Floats, variance: Floats, limit: float) -> Fit:
        """The allowed spline that is nearest to a walk. Its evidence and further doubts are left open."""
        span, step = self._spans[name], self._step
        depth = self._grid[span]
        spans = int(np.clip(depth.size // _KNOTS, 1, _MOST_SPANS))
        basis = Spline(float(depth[0]), float(depth[-1]), spans, (_KNOTS * step,) * (spans + 2))
        space, rows = Space(basis, limit), basis.rows(depth)
        solve = solver(rows.normal(np.full(depth.size, step**-2)) + space.prior)
        coefficients = space.nearest(solve(rows.gather(shift[span] / step)), solve)
        knots = np.arange(-1, spans + 2) * (depth.size - 1) / spans
        errors = step * np.sqrt(np.interp(knots, np.arange(depth.size), variance[span] + _TOOLS**2))
        covariance = np.exp(-0.5 * np.minimum((knots - knots[0]) / _MEMORY, 10) ** 2)
        covariance = covariance[np.abs(np.subtract.outer(*[np.arange(knots.size, dtype=np.int16)] * 2))]
        covariance *= errors
        covariance *= errors[:, None]
        vague = variance[span] > LARGEST_ERROR**2
        return Fit(basis, coefficients, covariance, 0.0, depth, vague, np.zeros(depth.size, dtype=bool))

    def _polynomials(self, links: Links, shape: Shape, unsupported: Mapping[str, Mask]) -> dict[str, Fit] | None:
        """Polynomials, which are more exact, if they stay within the walks' errors.

        Cable stretch explains a cubic. A higher degree would bulge where the rock shows nothing.
        """
        degrees = [track.degree for track in links.all_tracks]
        if None in degrees:
            return None
        highest = max(1, *(degree or 0 for degree in degrees))
        if highest > 3 and any(mask.any() for mask in unsupported.values()):
            return None
        choice = {0, 1, *range(highest - 1, min(highest + 1, HIGHEST_CHOSEN_DEGREE) + 1)}
        with suppress(MethodError):
            fits = Cycle(self._curves, self._moved, replace(shape, degrees=tuple(choice))).run()
            for name, fit in fits.items():
                span = self._spans[name]
                walk, error = links.shifts[name][span], np.sqrt(links.variance(name)[span])
                shift = fit.at(self._grid[span]) / self._step
                if fit.too_stiff.any() or _strays(shift, walk, error, unsupported[name]):
                    return None
                lost = np.interp(fit.depth, self._grid[span], unsupported[name]) > 0.5
                fits[name] = replace(fit, doubtful=fit.doubtful | lost)
            return fits
        return None

    def _warn_of_strangers(self, strangers: Sequence[str], *, anchored: bool) -> None:
        for name in strangers:
            self.notes.append(f"{name} shares too little with {', '.join(self._others(name))}, and was not moved")
        if self._fixed and not anchored:
            self.notes.append(
                f"the moved curves share too little with {', '.join(self._fixed)}: they now agree with each other, "
                f"but may all be off depth; choose other curves with {option('--to')}"
            )

    def run(self) -> tuple[dict[str, Fit], Shape] | None:
        """None if no walk beats chance."""
        links = self._linked(list(self._bands))
        self.largest_offset = self._step * max(float(np.abs(track.offset).max()) for track in links.all_tracks)
        evidence, anchored = links.evidence()
        strangers = [name for name in self._moved if evidence[name] <= NEEDED or links.tracks[name].rivalled]
        if len(strangers) == len(self._moved) or (strangers and not self._fixed):
            return None
        if self._fixed and not anchored:
            links = self._linked(self._moved)
        shifts = {name: shift * (name not in strangers) for name, shift in links.shifts.items()}
        shape = replace(self._shape, limit=self._limit(shifts))
        unsupported = {name: self._unsupported(name, shifts) for name in shifts}
        if not strangers and (anchored or not self._fixed) and (fits := self._polynomials(links, shape, unsupported)):
            return fits, shape
        self._warn_of_strangers(strangers, anchored=anchored)
        fits = {}
        for name, walked in shifts.items():
            shift = self._faded(name, walked, links.offsets[name] * (name not in strangers), unsupported[name])
            lost = name in strangers or (bool(self._fixed) and not anchored)
            variance = links.variance(name) + (links.shifts[name] - shift) ** 2
            fit = self._spline(name, shift, np.maximum(variance, lost * LARGEST_ERROR**2), shape.limit)
            doubtful = fit.doubtful | unsupported[name] | lost
            fits[name] = replace(fit, evidence=evidence[name], doubtful=doubtful)
        if not self._fixed:
            mean = np.mean([fit.coefficients for fit in fits.values()], axis=0)
            fits = {name: replace(fit, coefficients=fit.coefficients - mean) for name, fit in fits.items()}
        return fits, shape


def _widening(curves: Curves, moved: Sequence[str], shape: Shape) -> tuple[dict[str, Fit], Shape]:
    """Polynomials, with the limit widened for as long as the best of them lies beyond it."""
    while True:
        try:
            return Cycle(curves, moved, shape).run(), shape
        except BeyondLimitError:
            if shape.limit >= shape.widest:
                raise
            shape = replace(shape, limit=min(2.5 * shape.limit, shape.widest))


def choose_shifts(curves: Curves, moved: Sequence[str], shape: Shape) -> tuple[dict[str, Fit], Shape, list[str]]:
    """The fits, the shape with the limit that held, and warnings.

    Logs that are too short or too little alike for a local shift may still have a polynomial one.
    """
    found, notes, limit = None, [], shape.limit
    if curves.grid.size >= _FEWEST_SAMPLES:
        local = _Local(curves, moved, shape)
        found, notes = local.run(), local.notes
        limit = min(max(limit, 1.25 * local.largest_offset), shape.widest)
    fits, held = found or _widening(curves, moved, replace(shape, limit=limit))
    sizes = {name: float(np.abs(fit.at(fit.depth)).max()) for name, fit in fits.items()}
    name = max(sizes, key=sizes.__getitem__)
    if held.limit > shape.limit and sizes[name] > shape.limit:
        widened = (
            f"the search was widened beyond the usual {shape.limit:.3g} {shape.unit}: the shift of {name} reaches "
            f"{sizes[name]:.3g} {shape.unit}; {option('--max-shift')} sets a firm limit"
        )
        notes = [widened, *notes]
    return fits, held, notes
