"""Layers of any level, flat or sloping."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from algol_ports.blocking._fit import Fit, Resolution
from algol_ports.blocking._logs import Floats, Indices, Logs, spread_over
from algol_ports.blocking._partition import by_count, by_penalty, free_costs, weighted_costs
from algol_ports.blocking._posterior import over_partitions

_MOST_ROUNDS = 50


def running_median(logs: Logs, reach: int = 2) -> Floats:
    """Each log's median over the values within `reach` places of each of its values."""
    medians = logs.values.copy()
    for column, present in zip(medians.T, (logs.weights > 0).T, strict=True):
        if present.any():
            windows = np.lib.stride_tricks.sliding_window_view(np.pad(column[present], reach, "reflect"), 2 * reach + 1)
            column[present] = np.median(windows, axis=1)
    return medians


@dataclass(frozen=True, eq=False)
class FreeLevels:
    """`steepest` is each log's greatest slope a sample, or None for flat layers."""

    steepest: Floats | None = None

    def penalty(self, logs: Logs, thickness: float) -> float:
        """The cost of a boundary: its prior odds, and the price of naming each new level and slope."""
        weight = thickness * logs.weight / len(logs)
        price = np.log1p(weight * logs.variance)
        if self.steepest is not None:
            price += np.log1p(weight * (thickness * self.steepest) ** 2 / 36)
        return math.log(max(thickness - 1, 1.0)) + 0.5 * float(price.sum())

    def within(self, logs: Logs, tops: Indices) -> Fit:
        """The least-squares fit between given boundaries."""
        means = logs.layer_means(tops)
        fitted = spread_over(tops, len(logs), means)
        if self.steepest is None:
            return Fit(tops, means, fitted, 0.0)
        places = logs.places[:, None].astype(np.float64)
        offsets = places - spread_over(tops, len(logs), np.nan_to_num(logs.layer_means(tops, places)))
        cross = logs.layer_means(tops, offsets * (logs.values - fitted))
        spread = logs.layer_means(tops, offsets**2)
        slopes = np.clip(np.nan_to_num(cross) / np.where(spread > 1e-9, spread, np.inf), -self.steepest, self.steepest)
        slopes = spread_over(tops, len(logs), slopes)
        trend = np.cumsum(slopes * np.diff(places, axis=0, prepend=places[:1]), axis=0)
        return Fit(tops, means, fitted + slopes * offsets, 0.0, trend=trend)

    def fit(self, logs: Logs, resolution: Resolution) -> Fit:
        if resolution.layers is None and resolution.penalty is None:
            resolution = replace(resolution, penalty=self.penalty(logs, resolution.thickness))
        return self._descend(logs, resolution) if logs.freedom else self._partition(logs, resolution)

    def _partition(self, logs: Logs, resolution: Resolution) -> Fit:
        costs, penalty = free_costs(logs, self.steepest), resolution.penalty or 0.0
        if resolution.layers is None:
            tops = by_penalty(costs, penalty, resolution.thinnest)
        else:
            tops = by_count(costs, resolution.layers, resolution.thinnest)
        return replace(
            self.within(logs, tops),
            prior_cost=penalty * (len(tops) - 1),
            penalty=resolution.penalty,
            persistence=resolution.persistence,
        )

    def _descend(self, logs: Logs, resolution: Resolution) -> Fit:
        """Student's law by reweighted least squares. Each round lowers the cost, down to a local minimum."""
        fitted, cost = running_median(logs), math.inf
        for _ in range(_MOST_ROUNDS):
            fit = self._partition(logs.reweighted(fitted), resolution)
            for _ in range(3):
                settled = self.within(logs.reweighted(fit.fitted), fit.tops)
                fit = replace(fit, values=settled.values, fitted=settled.fitted, trend=settled.trend)
            fitted = np.where(np.isnan(fit.fitted), logs.values, fit.fitted)
            cost, previous = logs.total_loss(fitted) + fit.prior_cost, cost
            if previous - cost < 1e-3:
                break
        return replace(fit, exact=False)

    def probability(self, logs: Logs, resolution: Resolution, fit: Fit) -> Floats:
        normal = logs.reweighted(fit.fitted) if logs.freedom else logs
        odds = -math.log(max(resolution.thickness - 1, 1e-9))
        return over_partitions(weighted_costs(normal), normal.variance, odds, resolution.thinnest, fit.tops)
