"""Step functions fitted to arrays: `fit_steps` and its result."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._arguments import LevelSets
from algol_ports.blocking._chain import Chain, check_listable
from algol_ports.blocking._doubts import doubts
from algol_ports.blocking._fit import Resolution
from algol_ports.blocking._free import FreeLevels
from algol_ports.blocking._logs import Floats, Indices, Logs
from algol_ports.blocking._models import Task, chain_of_levels, chain_of_rocks, steps_and_trend
from algol_ports.blocking._noise import Noise, estimate_noise
from algol_ports.blocking._trend import StepsAndTrend
from tapes import InputError

# A slow trend takes at least this many metres, and samples, to cross a log's range of four standard deviations.
_TREND_METRES, _TREND_SAMPLES = 10.0, 30.0


@dataclass(frozen=True, eq=False)
class Steps:
    """A layer model. Layer k holds the samples from `tops[k]` up to, but not including, the next top.

    Attributes:
        tops: The first sample of each layer, from 0.
        values: A row a layer and a column a log; NaN where the log has no value in the layer. With a trend, the mean.
        fitted: The model at each sample; NaN where the log is missing.
        trend: The slowly varying part of `fitted`, or None. The steps are `fitted - trend`.
        rocks: Each layer's row in the table of rocks, or None.
        probability: The posterior probability that a layer begins at each sample, or None if it was not asked for.
        cost: Equation 20. With free levels, the misfit plus the penalty for each boundary.
        exact: Whether no model of the kind asked for has a lower cost.
        sigma: The σ used: one a log, or one a sample and log.
        levels: Each log's levels, or None.
        persistence, penalty, min_thickness: The values used; None where the model has no such parameter.
        warnings: What the logs do not support.
    """

    tops: Indices
    values: Floats
    fitted: Floats
    trend: Floats | None
    rocks: Indices | None
    probability: Floats | None
    cost: float
    exact: bool
    sigma: Floats
    levels: tuple[Floats, ...] | None
    persistence: float | None
    penalty: float | None
    min_thickness: int
    warnings: tuple[str, ...]


def fit_steps(
    logs: ArrayLike,
    *,
    thickness: float | None = None,
    layers: int | None = None,
    persistence: float | None = None,
    penalty: float | None = None,
    min_thickness: int | None = None,
    sigma: ArrayLike | None = None,
    heavy_tails: float | None = None,
    levels: LevelSets | None = None,
    rocks: ArrayLike | None = None,
    prior: ArrayLike | None = None,
    transitions: ArrayLike | None = None,
    trend: bool = False,
    slopes: ArrayLike | None = None,
    survivors: int | None = None,
    probability: bool = False,
    samples_per_metre: float = 1 / 0.1524,
) -> Steps:
    """Fit step functions with common boundaries to evenly sampled logs, after Vermes.

    The result minimises ½ Σ ((log - step) / σ)² - ln α(first state) - Σ ln P(state, next state), equations 20 and 21.
    With no levels or rocks the levels are free, and each boundary costs a penalty. With no options at all, σ and the
    resolution are estimated. Thicknesses are in samples. Take the logarithm of a resistivity first.

    Args:
        logs: A row a sample and a column a log, or one log. NaN is a missing value. Rows without any value are
            skipped: they count for no thickness and belong to the layer above.
        thickness: The mean thickness. It sets λ by equation 14, and a σ that is not given is scaled to reach it.
        layers: The exact number of layers.
        persistence: The paper's λ.
        penalty: The cost of a boundary, for free levels.
        min_thickness: The least thickness. By default 0.75 m where σ is estimated and the noise is correlated, else 1.
        sigma: The noise: a number, one a log, or one a sample and log. A log whose σ is all NaN gets an estimate.
        heavy_tails: The degrees of freedom of Student's law, such as 4, in place of the normal law.
        levels: A number of levels for all logs; or for each log a number, or a list of ascending values.
        rocks: The states, a row each and a column a log, in place of all combinations of levels.
        prior: The weights α: one a rock, or an array with an axis for each log's levels. 0 forbids a state.
        transitions: The full matrix P from sample to sample, in the order of the rocks or of `prior.ravel()`. With
            zeros on its diagonal it is from layer to layer, and the thickness is set as without it.
        trend: Let each free layer slope.
        slopes: The trend's ascending slopes a sample, for one log with given level values: the paper's section 6.
        survivors: The paths kept for each state under `slopes`. 1 is the paper's recursion; the default keeps more.
        probability: Also find the posterior probability of a boundary at each sample.
        samples_per_metre: Used by the defaults alone, which are lengths. The default is that of a half-foot step.

    Raises:
        InputError: An argument is wrong, or two do not go together.
        MethodError: The logs are empty, no model meets the conditions, or the problem is too large.

    >>> log = [1.0, 1.2, 0.8, 5.1, 4.9, 5.0, 5.0, 2.0, 2.2]
    >>> steps = fit_steps(log, layers=3)
    >>> steps.tops.tolist(), steps.values.round(2).ravel().tolist()
    ([0, 3, 7], [1.0, 5.0, 2.1])
    >>> fit_steps(log, levels=[[1, 3, 5]], sigma=0.3, persistence=0.8).values.ravel().tolist()
    [1.0, 5.0, 3.0]
    """
    check.check_at_most_one(thickness=thickness, layers=layers, persistence=persistence, penalty=penalty)
    check.check_at_most_one(levels=levels, rocks=rocks, penalty=penalty)
    check.check_at_most_one(trend=trend or slopes is not None, probability=probability)
    for name, value in (("thickness", thickness), ("penalty", penalty), ("heavy_tails", heavy_tails)):
        check.check_positive(value, name)
    for name, value in (("layers", layers), ("min_thickness", min_thickness), ("survivors", survivors)):
        check.check_count(value, name)
    check.check_positive(samples_per_metre, "samples_per_metre")
    check.check_persistence(persistence)
    if levels is None and rocks is None and (prior is not None or transitions is not None):
        raise InputError("a prior or a transition matrix needs states; give levels or rocks as well")
    if slopes is None and (survivors or (trend and (levels is not None or rocks is not None))):
        raise InputError("a trend between set levels, and its survivors, need slopes; give them, or use free levels")

    table = check.table_of(logs)
    given = check.sigma_of(sigma, table.shape)
    unknown = np.asarray(np.isnan(given).all(axis=0))
    data = check.logs_of(table, given, unknown, heavy_tails or 0.0)
    sets = None if levels is None else check.level_sets(levels, table.shape[1])
    _check_room(len(data), layers, min_thickness, thickness)
    model: FreeLevels | Chain | StepsAndTrend | None = None
    if slopes is not None:
        for name, option in (("layers", layers), ("prior", prior), ("transitions", transitions)):
            check.check_at_most_one(slopes=slopes, **{name: option})
        model, min_thickness = steps_and_trend(sets, slopes, survivors, min_thickness), 1
    elif rocks is not None:
        model = chain_of_rocks(check.rocks_of(rocks, table.shape[1]), prior, transitions)
    elif sets is not None and (prior is not None or transitions is not None):
        states = math.prod(own if isinstance(own, int) else len(own) for own in sets)
        check_listable(states, len(sets), len(data), dense=transitions is not None)

    free = FreeLevels()
    if trend or slopes is not None:
        free = FreeLevels(4 * np.sqrt(data.variance) / max(_TREND_METRES * samples_per_metre, _TREND_SAMPLES))
    if layers:
        mean: float | None = len(data) / layers
    else:
        mean = thickness if persistence is None else 1 / (1 - persistence)
    if unknown.any() or (mean is None and penalty is None):
        noise = estimate_noise(data, unknown, free, min_thickness, samples_per_metre)
    else:
        noise = Noise(np.ones(table.shape[1]), len(data), min_thickness or 1)
    # The default least thickness gives way to a finer resolution.
    thinnest = min_thickness or max(min(noise.thinnest, int((mean or noise.thickness) / 2)), 1)
    resolution = Resolution(min(mean or noise.thickness, 1e12), thinnest, persistence, penalty, layers)
    task = Task(data, unknown, noise, resolution, tuned=thickness is not None and bool(unknown.any()))

    if model is None:
        model = free if sets is None else chain_of_levels(task, sets, prior, transitions)
    if isinstance(model, Chain) and model.sets_thickness and (thickness, persistence) != (None, None):
        raise InputError(
            "the diagonal of the transition matrix sets the thickness; leave out the thickness and the persistence, "
            "or give a matrix from layer to layer, with zeros on its diagonal"
        )
    factor, fit = task.solve(model)
    data = task.scaled(factor)
    chances = None
    if probability and not isinstance(model, StepsAndTrend):
        if penalty is not None:
            resolution = replace(resolution, thickness=len(data) / len(fit.tops))
        chances = np.zeros(len(table))
        chances[data.places] = model.probability(data, resolution, fit)
    used = np.where(unknown, noise.sigma * factor, given)
    chosen = None if sets is None else model.levels if isinstance(model, Chain) else (np.asarray(sets[0]),)
    return Steps(
        tops=np.append(0, data.places[fit.tops[1:]]),
        values=fit.values,
        fitted=_at_samples(fit.fitted, data, len(table)),
        trend=None if fit.trend is None else _at_samples(fit.trend, data, len(table)),
        rocks=fit.states,
        probability=chances,
        cost=data.total_loss(fit.fitted) + fit.prior_cost,
        exact=fit.exact,
        sigma=used if len(given) > 1 else used[0],
        levels=chosen,
        persistence=fit.persistence,
        penalty=fit.penalty,
        min_thickness=thinnest,
        warnings=doubts(data, fit, free, resolution, noise.floor, asked=thickness is not None, tuned=task.tuned),
    )


def _check_room(samples: int, layers: int | None, min_thickness: int | None, thickness: float | None) -> None:
    if (layers or 1) * (min_thickness or 1) > samples:
        raise InputError(
            f"{layers or 1:,} layer(s) of at least {min_thickness or 1:,} sample(s) do not fit in the {samples:,} "
            "samples that have a value; ask for fewer or thinner layers"
        )
    if thickness is not None and thickness < (min_thickness or 1):
        raise InputError(
            f"a mean thickness of {thickness:.4g} samples is below the least thickness of {min_thickness or 1}; "
            "ask for thicker layers"
        )


def _at_samples(rows: Floats, logs: Logs, samples: int) -> Floats:
    if len(logs) == samples and logs.weights.min() > 0:
        return rows
    full = np.full((samples, rows.shape[1]), np.nan)
    full[logs.places] = np.where(logs.weights > 0, rows, np.nan)
    return full
