"""One local shift between two sets of logs: an offset, which may drift along the well, and a walk about it.

Lengths are in samples of the working grid.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial.legendre import legvander

from algol_ports.depth_matching import _regress
from algol_ports.depth_matching._basis import Polynomials
from algol_ports.depth_matching._climb import Space
from algol_ports.depth_matching._likeness import Likeness, middles, trusted
from algol_ports.depth_matching._problem import LagTable
from algol_ports.depth_matching._search import STIFFNESSES, path_through, through_points
from algol_ports.depth_matching._shape import HIGHEST_CHOSEN_DEGREE
from algol_ports.depth_matching._walk import GAITS, Paths, Walk
from algol_ports.depth_matching._windows import Windows
from tapes.common.arrays import Floats

# Nats that each term of a polynomial must gain, and that an offset beyond the walk's reach must gain besides.
_TERM, _FAR = 4.0, 8.0
# Another peak of the scores that has this share of the best one's height is as good: the beds are cyclic.
_RIVAL = 0.9
# A smooth curve runs between the lags, where the table understates its score by up to this factor.
_BETWEEN = 0.96
_STEEPEST = 0.01  # the most that a cable stretches
_PLAIN = 6.0  # standard deviations by which one line must stand out from all others


def read(bands: Floats, shift: Floats) -> Floats:
    """Bands at their places plus `shift`, and 0 beyond their ends."""
    places = np.arange(shift.size) + shift
    inside = (places > -1) & (places < shift.size)
    return np.array([_regress.sample(np.ascontiguousarray(band), places)[0] * inside for band in bands])


def composed(shift: Floats, further: Floats) -> Floats:
    """The shift of a curve that is corrected by `shift`, and then by `further`."""
    places = np.arange(shift.size)
    return further + np.interp(places + further, places, shift)


def _along(scores: Floats, lags: Floats, reach: int) -> Floats:
    """The table with each row moved, so that its own lag of `lags` comes to the middle. It is 0 beyond its edges."""
    padded = np.pad(scores, ((0, 0), (1, 2)))
    places = np.clip(lags[:, None] + np.arange(-reach, reach + 1) + scores.shape[1] // 2 + 1, 0, scores.shape[1] + 1)
    whole, rows = places.astype(np.intp), np.arange(len(scores))[:, None]
    lower = padded[rows, whole]
    return np.asarray(lower + (places - whole) * (padded[rows, whole + 1] - lower))


def _straightest(table: LagTable, places: Floats) -> Floats | None:
    """The line along which the scores add up to most, if it stands out. Noisy logs show it where no path holds."""
    firsts = np.arange(0, table.depth.size, 1 + table.depth.size // 64)
    scores = np.add.reduceat(table.scores - table.usual[:, None], firsts)
    scores[:, 1:-1] += 0.5 * (scores[:, :-2] + scores[:, 2:])
    shares = np.add.reduceat(table.depth, firsts) / np.diff(firsts, append=table.depth.size) / places[-1] - 0.5
    most = int(min(_STEEPEST * places.size, table.lags[-1]))
    moved = sliding_window_view(np.pad(scores, ((0, 0), (most, most))), table.lags.size, axis=1)
    drifts, rows = np.arange(-most, most + 1), np.arange(firsts.size)
    sums = np.array([moved[rows, most + np.rint(drift * shares).astype(np.intp)].sum(axis=0) for drift in drifts])
    drift, lag = np.unravel_index(sums.argmax(), sums.shape)
    if sums[drift, lag] <= _PLAIN * sums.std():
        return None
    return np.asarray(table.lags[lag] + drifts[drift] * (places / places[-1] - 0.5))


def _polynomial(walk: Walk, degree: int) -> Floats:
    """The polynomial nearest to the walk, at its rows. Where the walk is unsure it has little say."""
    terms, weights = legvander(np.linspace(-1, 1, len(walk.chances)), degree), 1 / (walk.variance + 0.5)
    normal = (terms.T * weights) @ terms
    return np.asarray(terms @ np.linalg.solve(normal + 1e-6 * np.eye(degree + 1), terms.T @ (weights * walk.mean)))


@dataclass(frozen=True)
class Track:
    """At each sample: the `offset`, the whole `shift` and its `variance`.

    The `scores` that it walked through are about the offset, and `nats` is their mean over its paths.
    """

    offset: Floats
    shift: Floats
    variance: Floats
    walk: Walk
    scores: Floats
    nats: float

    @property
    def degree(self) -> int | None:
        """That of the best polynomial, if it explains the logs as well as the walk does."""
        degrees = range(min(HIGHEST_CHOSEN_DEGREE, len(self.scores) // 2) + 1)
        nats = [_along(self.scores, _polynomial(self.walk, p), 0).sum() - _TERM * p for p in degrees]
        return int(np.argmax(nats)) if max(nats) > _BETWEEN * self.nats - _TERM else None

    @property
    def at_edge(self) -> bool:
        return bool(np.abs(self.walk.mean).max() > 0.85 * (self.scores.shape[1] // 2))

    @property
    def rivalled(self) -> bool:
        """Whether the same shift fits about as well a whole bed higher or lower."""
        reach = self.scores.shape[1] // 2
        profile = _along(self.scores, self.walk.mean, reach).sum(axis=0)
        peaks = 1 + np.flatnonzero((profile[1:-1] > profile[:-2]) & (profile[1:-1] >= profile[2:]))
        return bool((profile[peaks[np.abs(peaks - reach) > 3]] > _RIVAL * profile[reach]).any())


class Tracker:
    """Follows `moved` bands against `fixed` ones, within `reach` of an offset. No walk is smaller than `least`."""

    def __init__(self, moved: Sequence[Floats], fixed: Sequence[Floats], reach: int, least: float = 0.0) -> None:
        self._moved, self._fixed, self._reach = moved, fixed, reach
        self._places = np.arange(moved[0].shape[1], dtype=np.float64)
        self._rows = middles(self._places.size)
        self._gaits = [gait for gait in GAITS if gait.size >= least]

    def _likeness(self, offset: Floats) -> Likeness:
        return Likeness([read(bands, offset) for bands in self._moved], self._fixed, self._reach)

    def _scouted(self, lookout: float) -> Floats:
        """A line within `lookout`: one that stands out, or else that which most of the best path follows."""
        thick = (np.array([bands[-1] for bands in curves]) for curves in (self._moved, self._fixed))
        problem = Windows(self._places, next(thick), next(thick), slice(0, self._places.size))
        table = problem.table(np.zeros(problem.depth.size), lookout, fine=True)
        if (straight := _straightest(table, self._places)) is not None:
            return straight
        space = Space(Polynomials((0.0,), (self._places[-1],), 1), lookout)
        lags, gains = path_through(table, space, STIFFNESSES[1])
        line = through_points(space, space.basis.rows(table.depth), lags, np.maximum(gains, 0) + 1e-3, 3.0)
        return space.basis.rows(self._places).times(line)

    def _first_look(self, offset: Floats, lookout: float) -> tuple[Floats, Likeness, Paths]:
        """About the offset given, or about one further away that fits clearly better."""
        likeness = self._likeness(offset)
        paths = Paths(likeness.blind(), self._gaits)
        if lookout and np.abs((far := self._scouted(lookout)) - offset).max() > self._reach / 2:
            there = self._likeness(far)
            rival = Paths(there.blind(), self._gaits)
            if rival.nats > paths.nats + max(_FAR, (1 - _RIVAL) * paths.nats):
                return far, there, rival
        return offset, likeness, paths

    def _levelled(self, scores: Floats, paths: Paths) -> tuple[Floats, Floats, Paths]:
        """A constant or a line, at the rows, about which the walk is clearly likelier; with its scores and paths."""
        walk, best, found = paths.walk(), paths.nats + _TERM / 2, (np.zeros(len(scores)), scores, paths)
        for degree in (0, 1):
            line = _polynomial(walk, degree)
            if np.abs(line - found[0]).max() > 1:
                moved = _along(scores, line, self._reach)
                trial = Paths(moved, self._gaits)
                if (nats := trial.nats - _TERM * (degree + 1)) > best:
                    best, found = nats, (line, moved, trial)
        return found

    def follow(self, offset: Floats, lookout: float = 0.0) -> Track:
        """With a `lookout`, a better offset is sought up to that size."""
        offset, likeness, paths = self._first_look(offset, lookout)
        chances = paths.walk().chances
        scores = trusted(likeness.informed(chances), chances)
        paths = Paths(scores, self._gaits)
        if lookout:
            line, scores, paths = self._levelled(scores, paths)
            offset = composed(offset, self._at_samples(line))
        walk = paths.walk()
        shift = composed(offset, self._at_samples(walk.sure))
        variance = self._at_samples(walk.variance + (walk.mean - walk.sure) ** 2)
        return Track(offset, shift, variance, walk, scores, paths.nats)

    def _at_samples(self, values: Floats) -> Floats:
        return np.interp(self._places, self._rows, values)

    def evidence(self) -> float:
        """Minus the logarithm of the chance that unrelated logs score as much about no offset.

        Their score is about normal, with a mean and a variance in proportion to the variance of their table. The same
        logs upside down give that. The proportions were measured on logs of different wells.
        """
        likeness = Likeness(self._moved, self._fixed, self._reach)
        chances = Paths(likeness.blind(), wary=False).walk().chances
        nats = Paths(likeness.informed(chances), wary=False).nats
        turned = Likeness([_upside_down(bands) for bands in self._moved], self._fixed, self._reach)
        spread = float(turned.blind().var(axis=1).sum()) + 0.5
        excess = max(nats - 0.5 * spread, 0.0)
        return min(excess, excess**2 / (2 * spread))


def _upside_down(bands: Floats) -> Floats:
    """The values in reverse order, with the gaps left where they are."""
    turned, present = bands.copy(), np.flatnonzero(bands.any(axis=0))
    turned[:, present] = bands[:, present[::-1]]
    return turned
