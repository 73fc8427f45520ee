"""The default σ and least thickness, estimated from the logs.

The noise is what a fit leaves over, and the fit depends on the noise, so the two are iterated from the fine end. Noise
whose neighbours correlate by ρ counts as one independent value in τ = (1 + ρ)/(1 - ρ) samples, and its σ is raised by
√τ. On steps with noise this settles at the true steps. Real logs are bedded at every scale: each coarser fit leaves
finer beds over, and nothing settles. There τ is held to `NOISE_LENGTH`, and whatever is longer counts as bedding.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from algol_ports.blocking._fit import Fit, Resolution
from algol_ports.blocking._free import FreeLevels
from algol_ports.blocking._logs import Floats, Logs
from algol_ports.blocking._outliers import without_extremes, without_heavy_tails

# In metres.
NOISE_LENGTH = 0.5
LONGEST_NOISE = 5.0  # even where the noise does settle
THINNEST_BED = 0.75  # about the vertical resolution of the usual tools

_CORRELATED = 2.0  # the τ above which logs count as oversampled
_MOST_ROUNDS = 20


@dataclass(frozen=True, eq=False)
class Noise:
    """`sigma` has a factor for each log, 1 where σ was given. `thickness` is the mean thickness that it yields.

    `floor` is the share of `sigma` that is noise from one sample to the next.
    """

    sigma: Floats
    thickness: float
    thinnest: int
    floor: float = 1.0


def _mean(terms: Floats, counted: NDArray[np.bool_], lost: float = 0) -> Floats:
    mean: Floats = np.einsum("il,il->l", terms, counted) / np.maximum(np.count_nonzero(counted, axis=0) - lost, 1)
    return mean


def _is_smooth(values: Floats) -> bool:
    """Whether a log is sampled more finely than it varies. White noise keeps its direction one time in three."""
    changes = np.diff(values)
    rising = changes[changes != 0] > 0
    kept = rising[1:] == rising[:-1]
    return kept.size >= 20 and float(kept.mean()) > max(0.44, 1 / 3 + 1.5 / math.sqrt(kept.size))


class _Estimator:
    def __init__(self, logs: Logs, unknown: NDArray[np.bool_], model: FreeLevels, thinnest: int | None, metre: float):
        self.logs, self.model, self.thinnest, self.metre = logs, model, thinnest, metre
        self.present = logs.weights > 0
        self.pairs = self.present[1:] & self.present[:-1]
        self.spread = np.sqrt(logs.variance)
        self.varied = unknown & (self.spread > 0)
        self.smooth = self.varied & [
            _is_smooth(own[kept]) for own, kept in zip(logs.values.T, self.present.T, strict=True)
        ]
        self.length = max(NOISE_LENGTH * metre, 1.0)
        self.white = self.bounded(np.sqrt(_mean(np.diff(logs.values, axis=0) ** 2, self.pairs) / 2))

    def bounded(self, sigma: Floats) -> Floats:
        return np.where(self.varied, np.maximum(sigma, 1e-3 * self.spread), 1.0)

    def typical(self, each: Floats) -> float:
        """The geometric mean over the logs whose σ is sought."""
        return float(np.exp(np.log(each[self.varied]).mean())) if self.varied.any() else 1.0

    def fit(self, noise: Noise, harder: float = 1.0) -> Fit:
        logs = self.logs.scaled(noise.sigma)
        penalty = harder * self.model.penalty(logs, noise.thickness)
        return self.model.fit(logs, Resolution(noise.thickness, noise.thinnest, penalty=penalty))

    def residuals(self, fit: Fit) -> Floats:
        return np.where(self.present, self.logs.values - fit.fitted, 0.0)

    def settle(self, noise: Noise, longest: float) -> tuple[Noise, Fit, bool]:
        """Iterate with τ held to `longest`. Also returns the last fit, and whether any τ had to be held."""
        count, counts = len(self.logs), []
        for _ in range(_MOST_ROUNDS):
            fit = self.fit(noise)
            residuals = self.residuals(fit)
            variance = _mean(residuals**2, self.present, len(fit.tops))
            rho = _mean(residuals[1:] * residuals[:-1], self.pairs) / np.where(variance > 0, variance, np.inf)
            # A correlation within its own standard error is none, and neither is that of mere rounding.
            rho = np.clip(rho, 0.0, 0.999) * (rho > 2 / count**0.5) * (variance > 1e-12 * self.logs.variance)
            # Layers thin enough to follow a smooth log's wiggles would leave residuals that pass for white.
            tau = np.maximum(np.where(self.varied, (1 + rho) / (1 - rho), 1.0), np.where(self.smooth, self.length, 1.0))
            oversampled = self.typical(tau) > _CORRELATED or noise.thinnest > 1
            thinnest = self.thinnest or (min(max(round(THINNEST_BED * self.metre), 1), count) if oversampled else 1)
            previous = noise
            noise = Noise(self.bounded(np.sqrt(variance * np.minimum(tau, longest))), count / len(fit.tops), thinnest)
            steady = np.allclose(noise.sigma, previous.sigma, rtol=0.01, atol=0) and thinnest == previous.thinnest
            if steady and len(fit.tops) in counts:
                break
            counts.append(len(fit.tops))
        return noise, fit, bool((tau > longest).any())

    def is_plain(self, noise: Noise, fit: Fit) -> bool:
        """Whether a fit is clear steps in plain noise: no weak boundaries, and no thin beds left in the residuals."""
        squares = self.residuals(fit) ** 2
        normal_tails = _mean(squares**2, self.present) <= 4 * _mean(squares, self.present) ** 2
        return bool(normal_tails[self.varied].all()) and len(self.fit(noise, 3.0).tops) >= 0.8 * len(fit.tops)

    def estimate(self) -> Noise:
        sigma = self.white * np.where(self.smooth, self.length, 1.0)
        noise, _, held = self.settle(Noise(sigma, min(10.0, len(self.logs)), self.thinnest or 1), self.length)
        if held:
            coarse, fit, held = self.settle(noise, max(LONGEST_NOISE * self.metre, 30.0))
            if not held and self.is_plain(coarse, fit):
                noise = coarse
            else:
                # The residuals are partly bedding, so a log's weight is set as much by its whole spread as by them.
                ratio = np.sqrt(self.bounded(self.spread) / noise.sigma)
                noise = replace(noise, sigma=self.bounded(noise.sigma * ratio / self.typical(ratio)))
        return replace(noise, floor=min(self.typical(self.white / noise.sigma), 1.0))


def estimate_noise(
    logs: Logs, unknown: NDArray[np.bool_], model: FreeLevels, thinnest: int | None, samples_per_metre: float
) -> Noise:
    """Estimate σ for the `unknown` logs, whose weights are 1 or 0, and the least thickness unless it is given."""
    plain = without_heavy_tails(logs) if logs.freedom else logs
    return _Estimator(without_extremes(plain), unknown, model, thinnest, samples_per_metre).estimate()
