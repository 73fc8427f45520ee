"""How far a shift can be trusted: its evidence against chance, where it has support, and its covariance."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from algol_ports.depth_matching import _regress
from algol_ports.depth_matching._basis import Mask, unbanded
from algol_ports.depth_matching._climb import solver
from algol_ports.depth_matching._problem import Problem
from algol_ports.depth_matching._search import Summit
from tapes.common.arrays import Floats

# Nats by which a stretch must beat chance to count as support.
SUPPORT = 6.0


class Chance:
    """What curves that do not belong together score: a gamma distribution for each part, with one common scale."""

    def __init__(self, problem: Problem) -> None:
        parts = np.maximum(problem.by_chance(), 0)
        self._trials = len(parts)
        self._means = parts.mean(axis=0)
        self._mean = max(float(self._means.sum()), 1e-9)
        self._scale = max(float(parts.var(axis=0, ddof=1).sum()) / self._mean, 0.5)

    def evidence(self, score: float) -> float:
        """Minus the logarithm of the chance that one given shift scores as much."""
        from scipy.special import gammaincc

        shape, size = self._mean / self._scale, max(score, 0.0) / self._scale
        tail = gammaincc(shape, size)
        # Where the tail underflows, the first term of its expansion is exact enough.
        nats = -math.log(tail) if tail > 1e-250 else size - (shape - 1) * math.log(size) + math.lgamma(shape)
        return nats / (1 + 1 / self._trials)

    def silent(self, parts: Floats) -> Mask:
        """The parts that score no more than chance often does."""
        return np.asarray(parts < self._means + 2 * self._scale)

    def support(self, parts: Floats) -> Mask:
        """The parts that lie in stretches which score clearly more than chance."""
        live = self._means > 0.1 * self._means.mean()
        usual = self._means[live].mean() if live.any() else 0.0
        # The log-likelihood ratio of a gamma distribution of twice the scale.
        gains = np.zeros((parts.size + 2, 2))
        gains[1:-1, 1] = np.where(live, (parts / 2 - math.log(2) * (usual + self._means) / 2) / self._scale, -0.1)
        gains[[0, -1], 1] = -1e9
        found = _regress.best_path(gains, np.full(len(gains), SUPPORT / 4))[1:-1] == 1
        return np.asarray(found & live if found.any() else live)


@dataclass(frozen=True)
class Information:
    """At each point: the score's true curvature, and the variance of its gradient with the neighbours' share in it."""

    curvature: Floats
    variance: Floats

    @property
    def dispersion(self) -> float:
        """By how much differences of score overstate the evidence."""
        return max(1.0, float(self.variance.sum() / max(self.curvature.sum(), 1e-300)))


def information(problem: Problem, summit: Summit) -> Information:
    """Correlated residuals are allowed for by Newey and West's long-run variance of the gradient."""
    point, nudge = summit.point, 0.1 * problem.step
    bent = (point.score.gradient - problem.score(point.shift + nudge).gradient) / nudge
    firsts = np.searchsorted(problem.part, np.arange(point.score.parts.size))
    ratios = np.clip(np.add.reduceat(bent, firsts) / (np.add.reduceat(point.score.curvature, firsts) + 1e-300), 0.02, 2)
    gradient = point.score.gradient
    span = max(1, min(problem.memory, gradient.size // 4))
    running = np.cumsum(np.concatenate([np.zeros(span), gradient, np.zeros(span)]))
    sums = running[span:] - running[:-span]
    inflation = max(float(sums @ sums / span / (gradient @ gradient + 1e-300)), 1.0)
    # The fit has taken up some of the residuals that would have shown the variance.
    inflation /= max(1 - 0.5 * span * summit.rows.size / gradient.size, 0.5)
    return Information(point.score.curvature * ratios[problem.part], inflation * gradient * gradient)


def search_cost(summit: Summit, dispersion: float) -> float:
    """Nats that the freedom of a space costs: the logarithm of the number of shifts in it that the data tell apart."""
    from scipy.linalg import cholesky_banded

    space, point = summit.space, summit.point
    posterior = summit.rows.normal(point.score.curvature / dispersion) + space.prior
    posterior[0] *= 1 + 1e-12
    narrowing = cholesky_banded(posterior, lower=True)[0] / cholesky_banded(space.prior, lower=True)[0]
    return float(np.log(narrowing).sum() + point.score.parts.sum() - point.height)


def _profile(problem: Problem, summit: Summit, piece: int) -> Floats:
    """The score of one piece at each lag of the table. Tall peaks are scored at their tips, which lie between lags."""
    table, basis, point = summit.table, summit.space.basis, summit.point
    scores: Floats = table.scores[basis.piece(table.depth) == piece].sum(axis=0)
    rise, fall, middle = scores[1:-1] - scores[:-2], scores[1:-1] - scores[2:], scores.size // 2
    tall = scores[1:-1] > 0.7 * scores.max() + 0.3 * scores.mean()
    for peak in np.flatnonzero((rise > 0) & (fall > 0) & tall & (np.abs(table.lags[1:-1]) > 1.5 * problem.step)):
        lag = table.lags[peak + 1] + problem.step * (rise - fall)[peak] / (2 * (rise + fall)[peak])
        tip = problem.score(point.shift + lag * (basis.piece(problem.depth) == piece)).parts.sum()
        scores[peak + 1] = max(scores[peak + 1], scores[middle] + tip - point.score.parts.sum())
    return scores


def covariance(problem: Problem, summit: Summit, known: Information, supported: Mask) -> Floats:
    """The sandwich covariance of the coefficients, from the points with support, widened by any rival shift."""
    space, table = summit.space, summit.table
    inverse = solver(summit.rows.normal(known.curvature * supported) + space.prior)(np.eye(summit.rows.size))
    result = inverse @ unbanded(summit.rows.normal(known.variance * supported) + space.prior) @ inverse
    pieces = space.basis.piece(table.depth)
    far = np.abs(table.lags) > 3.5 * (table.lags[1] - table.lags[0])
    middles = space.basis.rows(table.depth).times(summit.point.coefficients)
    for piece in dict.fromkeys(pieces.tolist()):
        scores = _profile(problem, summit, piece)
        # However long the logs, a rival within a few per cent of the best is a rival: cyclic beds make them.
        temperature = max(known.dispersion, 0.015 * (scores.max() - scores.mean()))
        allowed = (np.abs(middles[pieces == piece].mean() + table.lags) <= space.limit) | ~far
        odds = np.exp(np.where(allowed, scores - scores[allowed].max(), -np.inf) / temperature)
        constant = space.basis.constant(piece)
        result += odds[far] @ table.lags[far] ** 2 / odds.sum() * np.outer(constant, constant)
    return np.asarray(result)
