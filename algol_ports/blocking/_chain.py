"""The paper's model: layers in the states of a Markov chain."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.blocking._arguments import numbers
from algol_ports.blocking._fit import Fit, Resolution
from algol_ports.blocking._limits import check_size, fits
from algol_ports.blocking._logs import Floats, Indices, Logs, spread_over
from algol_ports.blocking._partition import by_count, by_penalty, joined, level_costs
from algol_ports.blocking._posterior import over_partitions, over_states, size_over_states
from algol_ports.blocking._viterbi import viterbi
from tapes import InputError, MethodError
from tapes.common.checks import check_type


def mean_thickness(persistence: float, prior: ArrayLike = 0.0) -> Floats:
    """The mean thickness, in samples, of a layer whose state has the probability `prior`.

    Vermes's equation 14: w = 1 / ((1 - λ)(1 - α)), with λ the persistence.

    Parameters
    ----------
    persistence : float
        λ, from 0 to below 1.
    prior : float or array
        α, the probability of the layer's state.

    Examples
    --------
    >>> float(mean_thickness(0.97, 1 / 256).round(2))
    33.46
    """
    check_type(persistence, Real, "persistence", "a number")
    alpha = numbers(prior, "the prior")
    if not (0 <= persistence < 1 and np.all((alpha >= 0) & (alpha < 1))):
        raise InputError("the persistence and the prior must each be at least 0 and below 1")
    return 1 / ((1 - persistence) * (1 - alpha))


def persistence_for(thickness: float, renewal: float) -> float:
    """Equation 14 solved for λ. `renewal` is the chance that a state drawn afresh differs from the last one."""
    return 1 - 1 / max(thickness * renewal, 1.0)


def check_listable(states: int, logs: int, samples: int, *, dense: bool) -> None:
    """Refuse a state space whose states, or if `dense` their pairs, cannot be gone through one by one."""
    size = float(min(states, 1e100))
    check_size(
        f"a {'full transition matrix' if dense else 'prior'} of {states:,} states",
        samples,
        "use fewer levels or curves, list the rocks instead, keep the uniform prior, which has no limit",
        memory=size * (16 * logs + 80 + 32 * size * dense),
        work=size * samples * (logs + 4),
    )


def _minus_log(probability: ArrayLike) -> Floats:
    with np.errstate(divide="ignore"):
        return -np.log(np.asarray(probability, dtype=np.float64))


def path_cost(tops: Indices, path: Indices, samples: int, costs: tuple[Floats, Floats, Floats]) -> float:
    """What the recursion's path pays for opening, staying and jumping. Raises MethodError if it found none."""
    if not len(tops):
        raise MethodError(
            "no sequence of the allowed states and transitions has the number of layers and the least thickness "
            "asked for; allow more of them, or ask for fewer or thinner layers"
        )
    opening, stay, jump = costs
    stays = np.diff(tops, append=samples) - 1
    jumps = jump[path[:-1] if len(jump) > 1 else 0, path[1:]]
    return float(opening[path[0]] + jumps.sum() + stay[path[stays > 0]] @ stays[stays > 0])


@dataclass(frozen=True, eq=False)
class Chain:
    """The states are the rows of `rocks`, which point into each log's ascending `levels`, or else all combinations.

    `prior` is α, which sums to 1; None is uniform. `transitions` is P; None is that of equation 12. A matrix
    with an empty diagonal says which state follows which layer, and the persistence says when.
    """

    levels: tuple[Floats, ...]
    rocks: Indices | None = None
    prior: Floats | None = None
    transitions: Floats | None = None

    @property
    def size(self) -> int:
        return math.prod(map(len, self.levels)) if self.rocks is None else len(self.rocks)

    @property
    def factorises(self) -> bool:
        """Whether each log can choose its level alone, so that the number of states does not matter."""
        return self.rocks is None and self.prior is None and self.transitions is None

    @property
    def sets_thickness(self) -> bool:
        return self.transitions is not None and bool(self.transitions.diagonal().any())

    @cached_property
    def _allowed(self) -> Indices:
        return np.arange(self.size) if self.prior is None else np.flatnonzero(self.prior)

    @cached_property
    def _members(self) -> Indices:
        if self.rocks is not None:
            return self.rocks[self._allowed]
        return np.column_stack(np.unravel_index(self._allowed, [len(own) for own in self.levels]))

    def _persistence(self, resolution: Resolution) -> float:
        if resolution.persistence is not None:
            return resolution.persistence
        if self.transitions is not None:
            return persistence_for(resolution.thickness, 1.0)
        return persistence_for(
            resolution.thickness, 1 - (1 / self.size if self.prior is None else float(self.prior @ self.prior))
        )

    def transition_costs(self, persistence: float) -> tuple[Floats, Floats, Floats]:
        """Equation 22 for the allowed states: the costs of opening, of staying and of jumping."""
        alpha = np.full(self.size, 1 / self.size) if self.prior is None else self.prior[self._allowed]
        if self.transitions is None:
            renewed = (1 - persistence) * alpha
            return _minus_log(alpha), _minus_log(persistence + renewed), _minus_log(renewed)[None]
        matrix = self.transitions[np.ix_(self._allowed, self._allowed)]
        if not self.sets_thickness:
            matrix = persistence * np.eye(len(matrix)) + (1 - persistence) * matrix
        jump = _minus_log(matrix)
        stay = jump.diagonal().copy()
        np.fill_diagonal(jump, np.inf)
        return _minus_log(alpha), stay, jump

    def fit(self, logs: Logs, resolution: Resolution) -> Fit:
        fit = self._factorised(logs, resolution) if self.factorises else None
        return fit or self._state_by_state(logs, resolution)

    def _result(
        self,
        logs: Logs,
        tops: Indices,
        members: Indices,
        cost: float,
        persistence: float,
        states: Indices | None = None,
    ) -> Fit:
        values = np.column_stack([own[chosen] for own, chosen in zip(self.levels, members.T, strict=True)])
        values[logs.layer_weights(tops) == 0] = np.nan
        used = None if self.sets_thickness else persistence
        return Fit(tops, values, spread_over(tops, len(logs), values), cost, persistence=used, states=states)

    def _factorised(self, logs: Logs, resolution: Resolution) -> Fit | None:
        """The optimum as a partition. None if it reaches the number of layers only by repeating a state."""
        persistence, opening = self._persistence(resolution), math.log(self.size)
        stay = -math.log(persistence + (1 - persistence) * math.exp(-opening)) if persistence else opening
        jump = opening - math.log(1 - persistence)
        costs = level_costs(logs, self.levels)
        if resolution.layers is None:
            tops = by_penalty(costs, jump - stay, resolution.thinnest)
        else:
            tops = by_count(costs, resolution.layers, resolution.thinnest)
        if logs.freedom:
            losses = np.diff(costs.sums[np.append(tops, len(logs))], axis=0)
            chosen = [own.argmin(axis=1) for own in np.split(losses, costs.first[1:-1], axis=1)]
        else:
            means = np.nan_to_num(logs.layer_means(tops)).T
            chosen = [np.searchsorted((own[1:] + own[:-1]) / 2, at) for own, at in zip(self.levels, means, strict=True)]
        members = np.column_stack(chosen)
        if resolution.layers and not np.diff(members, axis=0).any(axis=1).all():
            return None
        cost = opening + jump * (len(tops) - 1) + stay * (len(logs) - len(tops))
        return self._result(logs, tops, members, cost, persistence)

    def _state_by_state(self, logs: Logs, resolution: Resolution) -> Fit:
        self.check_size(len(logs), resolution.layers)
        persistence = self._persistence(resolution)
        costs = self.transition_costs(persistence)
        levels, first = joined(self.levels)
        data = (logs.values, logs.weights, logs.freedom, levels, first, self._members + first[:-1])
        tops, path = viterbi(*data, *costs, resolution.thinnest, resolution.layers or 0)
        cost = path_cost(tops, path, len(logs), costs)
        states = None if self.rocks is None else self._allowed[path]
        return self._result(logs, tops, self._members[path], cost, persistence, states)

    def check_size(self, samples: int, layers: int | None) -> None:
        states = self.size if self.prior is None else len(self._allowed)
        size, passes, dense = float(min(states, 1e100)), layers or 1, self.transitions is not None
        what, way_out = f"the recursion over {states:,} states", "use fewer levels, curves or rocks"
        if dense:
            what, way_out = f"{what} with a full transition matrix", f"{way_out}, or a thickness in place of the matrix"
        if layers:
            what = f"{what} for exactly {layers:,} layers that all differ from their neighbours"
            way_out = f"{way_out}, ask for fewer layers, set a thickness in place of their number"
        per_sample = size * (8 * passes + 8 * min(passes, 2)) if dense else 24.0 * passes + 32
        check_size(
            what,
            samples,
            way_out,
            memory=samples * per_sample + size * (16 * len(self.levels) + 80),
            work=samples * passes * size * (len(self.levels) + 4 + (size / 2 if dense else 0)),
        )

    def probability(self, logs: Logs, resolution: Resolution, fit: Fit) -> Floats:
        persistence = self._persistence(resolution)
        states = self.size if self.prior is None else len(self._allowed)
        size = size_over_states(len(logs), states, dense=self.transitions is not None)
        if self.factorises and not fits(**size):
            # A renewal of the chain draws the same state again with a fixed chance, and then makes no boundary.
            odds = (1 - persistence) / max(persistence, 1e-6)
            costs = level_costs(logs, self.levels)
            renewal = over_partitions(costs, logs.variance, math.log(odds), resolution.thinnest, fit.tops)
            return np.maximum(1 - (1 - renewal) * (1 + odds * (1 / self.size)), 0.0)
        way_out = "use fewer levels, curves or rocks, or do without the probability"
        check_size(f"the boundary probability for {states:,} states", len(logs), way_out, **size)
        losses = np.zeros((len(logs), states))
        for log, own in enumerate(self.levels):
            losses += logs.column(log).losses(own[None])[:, self._members[:, log]]
        return over_states(losses, *self.transition_costs(persistence), resolution.thinnest)
