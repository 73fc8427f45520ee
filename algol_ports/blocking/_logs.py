"""Logs as the solvers take them: a value and a weight a sample, with weight 0 for a missing value."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from algol_ports.blocking import _sums

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]


def spread_over(tops: Indices, samples: int, layer_values: Floats) -> Floats:
    """Each layer's row of values, repeated for each of its samples."""
    return np.repeat(layer_values, np.diff(tops, append=samples), axis=0)


@dataclass(frozen=True, eq=False)
class Logs:
    """A row for each sample at which some log has a value, and a column a log.

    A weight is 1/σ². `places` holds each row's sample number. `freedom` is that of Student's law, 0 for the normal law.
    """

    values: Floats
    weights: Floats
    places: Indices
    freedom: float = 0.0

    def __len__(self) -> int:
        return len(self.values)

    @cached_property
    def _totals(self) -> Floats:
        return _sums.layer_sums(self.values, self.weights, np.zeros(1, dtype=np.intp))[:, 0]

    @property
    def weight(self) -> Floats:
        """Each log's summed weight."""
        return np.asarray(self._totals[0])

    @cached_property
    def centre(self) -> Floats:
        """Each log's weighted mean; 0 for a log without values."""
        return np.asarray(self._totals[1] / np.where(self.weight > 0, self.weight, 1))

    @cached_property
    def variance(self) -> Floats:
        """Each log's weighted variance about its mean; 0 for one that is constant but for rounding."""
        squares = 2 * _sums.total_losses(self.values, self.weights, np.broadcast_to(self.centre, self.values.shape), 0)
        variance: Floats = squares / np.where(self.weight > 0, self.weight, 1)
        for log in np.flatnonzero((variance > 0) & (variance < (1e-8 * self.centre) ** 2)):
            variance[log] *= np.ptp(self.values[self.weights[:, log] > 0, log]) > 1e-14 * abs(self.centre[log])
        return variance

    @property
    def scatter(self) -> float:
        """The sum of the weighted squares about the logs' means."""
        return float(self.variance @ self.weight)

    def column(self, log: int) -> Logs:
        return replace(self, values=self.values[:, [log]], weights=self.weights[:, [log]])

    def scaled(self, factor: float | Floats) -> Logs:
        """The logs with σ multiplied by `factor`."""
        return replace(self, weights=self.weights / factor**2)

    def layer_means(self, tops: Indices, of: Floats | None = None) -> Floats:
        """The weighted mean of the values, or of `of`, in each layer; NaN where a log has no value."""
        values = self.values if of is None else np.ascontiguousarray(np.broadcast_to(of, self.values.shape))
        weight, total = _sums.layer_sums(values, self.weights, np.ascontiguousarray(tops))
        return np.asarray(total / np.where(weight > 0, weight, np.nan))

    def layer_weights(self, tops: Indices) -> Floats:
        return np.asarray(_sums.layer_sums(self.values, self.weights, np.ascontiguousarray(tops))[0])

    def squares(self, fitted: Floats) -> Floats:
        """The squared residuals in units of σ; 0 for a missing value."""
        squares = self.values - fitted
        squares *= squares
        squares *= self.weights
        return np.fmax(squares, 0.0, out=squares)

    def losses(self, fitted: Floats) -> Floats:
        """Minus the logarithm of the noise's density at each residual, less its value at zero."""
        squares = self.squares(fitted)
        if self.freedom:
            return 0.5 * (self.freedom + 1) * np.log1p(squares / self.freedom)
        squares *= 0.5
        return squares

    def total_loss(self, fitted: Floats) -> float:
        return float(_sums.total_losses(self.values, self.weights, fitted, self.freedom).sum())

    def reweighted(self, fitted: Floats) -> Logs:
        """Logs under the normal law whose loss lies above Student's, and touches it at `fitted`."""
        weights = self.weights * (self.freedom + 1) / (self.freedom + self.squares(fitted))
        return replace(self, weights=weights, freedom=0.0)
