"""Checks of what `fit_steps` is given."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from numbers import Integral, Real

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algol_ports.blocking._logs import Floats, Logs
from tapes import InputError, MethodError
from tapes.common.checks import check_type

LevelSets = int | Sequence[int | ArrayLike]
_LARGEST = 1e40


def numbers(given: ArrayLike, what: str) -> Floats:
    try:
        return np.asarray(np.ma.filled(np.asanyarray(given, dtype=np.float64), np.nan))
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must be an array of numbers: {error}") from None


def check_count(value: object, what: str) -> None:
    if value is not None and not (isinstance(value, Integral) and int(value) >= 1):
        raise InputError(f"{what} must be a whole number of 1 or more, not {value}")


def check_positive(value: object, what: str) -> None:
    if value is not None and not (isinstance(value, Real) and 0 < float(value) < math.inf):
        raise InputError(f"{what} must be a number above zero, not {value}")


def check_persistence(value: object) -> None:
    if value is not None and not (isinstance(value, Real) and 0 <= float(value) < 1):
        raise InputError(f"the persistence λ must be at least 0 and below 1, not {value}")


def check_at_most_one(**options: object) -> None:
    given = [name for name, value in options.items() if value is not None and value is not False]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} cannot be used together; leave one of them out")


def table_of(logs: ArrayLike) -> Floats:
    table = numbers(logs, "the logs")
    if table.ndim not in (1, 2) or not table.size:
        raise InputError(f"the logs must have a row a sample and a column a log, not the shape {table.shape}")
    return table.reshape(len(table), -1)


def sigma_of(sigma: ArrayLike | None, shape: tuple[int, ...]) -> Floats:
    """σ with a column a log, and with one row or a row a sample."""
    given = numbers(np.nan if sigma is None else sigma, "sigma")
    if given.shape == shape[:1] and shape[1] == 1:
        given = given[:, None]
    if given.shape not in ((), shape[1:], shape, (shape[0], 1)):
        raise InputError(f"sigma must be a number, or have the shape {shape[1:]} or {shape}, not {given.shape}")
    if (given <= 0).any():
        raise InputError(f"sigma must be above zero, but has the value {np.nanmin(given):g}")
    return np.broadcast_to(given, (shape[0] if given.ndim == 2 else 1, shape[1]))


def logs_of(table: Floats, sigma: Floats, unknown: NDArray[np.bool_], freedom: float) -> Logs:
    """The rows that have a value. An `unknown` σ counts as 1."""
    if np.fmin.reduce(sigma, axis=None) < 1e-40:
        raise InputError("sigma is too small to compute with; rescale the logs")
    given = np.nan_to_num(np.where(unknown, 1.0, sigma) ** -2.0)
    weights, places = given.repeat(len(table) // len(given), axis=0), np.arange(len(table))
    if not (given.all() and table.min() >= -_LARGEST and table.max() <= _LARGEST):
        present = np.isfinite(table) & (weights > 0)
        places = np.flatnonzero(present.any(axis=1))
        if not places.size:
            raise MethodError("the logs have no values to fit; choose other curves or another interval")
        table, weights = np.where(present, table, 0.0)[places], (weights * present)[places]
        if np.abs(table).max() > _LARGEST:
            raise InputError("the logs hold values beyond 1e40; mark them as missing, or rescale the logs")
    return Logs(np.ascontiguousarray(table), np.ascontiguousarray(weights), places, freedom)


def ascending(values: ArrayLike, what: str) -> Floats:
    own = numbers(values, what)
    if own.ndim != 1 or not own.size or not (np.abs(own) < _LARGEST).all() or (np.diff(own) <= 0).any():
        raise InputError(f"{what} must be a list of finite numbers in ascending order, without repeats, not {own}")
    return np.ascontiguousarray(own)


def level_sets(levels: LevelSets, logs: int) -> list[int | Floats]:
    """For each log, its number of levels or their values."""
    check_type(levels, (Real, Iterable), "levels", "a number, or a list with a number or values for each log")
    each = [levels] * logs if isinstance(levels, Real) else list(levels)  # type: ignore[arg-type]
    if len(each) != logs:
        raise InputError(f"there are {len(each)} level sets for {logs} logs; give a count or a list of values for each")
    sets: list[int | Floats] = []
    for own in each:
        if isinstance(own, Real):
            check_count(own, "a number of levels")
            sets.append(int(float(own)))
        else:
            sets.append(ascending(own, "a log's levels"))
    return sets


def rocks_of(rocks: ArrayLike, logs: int) -> Floats:
    table = numbers(rocks, "the rocks")
    if table.ndim == 1 and logs == 1:
        table = table[:, None]
    if table.ndim != 2 or table.shape[1] != logs or not table.size or not (np.abs(table) < _LARGEST).all():
        raise InputError(f"each rock needs a finite value for each of the {logs} logs, a row a rock")
    return table


def prior_of(prior: ArrayLike, shape: tuple[int, ...]) -> Floats:
    weights = numbers(prior, "the prior")
    if weights.shape not in (shape, (math.prod(shape),)):
        raise InputError(f"the prior needs a weight for each state, in the shape {shape}, not {weights.shape}")
    if not (np.isfinite(weights).all() and (weights >= 0).all() and weights.any()):
        raise InputError("the prior's weights must be finite and 0 or more, and must not forbid every state")
    shares: Floats = weights.ravel() / weights.max()
    return shares / float(shares.sum())


def transitions_of(transitions: ArrayLike, states: int) -> Floats:
    matrix = numbers(transitions, "the transition matrix")
    if matrix.shape != (states, states):
        raise InputError(f"the transition matrix must be {states:,} by {states:,}, a row a state, not {matrix.shape}")
    totals = matrix.sum(axis=1, keepdims=True)
    wrong = np.flatnonzero(~((matrix >= 0).all(axis=1) & (np.abs(totals[:, 0] - 1) <= 0.005)))
    if wrong.size:
        raise InputError(
            f"row {wrong[0] + 1} of the transition matrix sums to {totals[wrong[0], 0]:g}; "
            "each row must hold probabilities of 0 or more that sum to 1"
        )
    return np.asarray(matrix / totals)
