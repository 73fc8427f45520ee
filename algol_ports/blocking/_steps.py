"""Step functions fitted to arrays: `fit_steps` and its result."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._arguments import LevelSets
from algol_ports.blocking._chain import Chain
from algol_ports.blocking._doubts import doubts
from algol_ports.blocking._fit import Fit
from algol_ports.blocking._free import FreeLevels
from algol_ports.blocking._logs import Floats, Indices, Logs
from algol_ports.blocking._models import Task, chain_of_levels
from algol_ports.blocking._options import Options
from algol_ports.blocking._trend import StepsAndTrend
from tapes.common.results import Columns, Tabular


@dataclass(frozen=True, eq=False)
class Steps(Tabular):
    """A layer model. Layer k holds the samples from `tops[k]` up to, but not including, the next top.

    Attributes
    ----------
    tops
        The first sample of each layer, from 0.
    values
        A row a layer and a column a log; NaN where the log has no value in the layer. With a trend, the mean.
    fitted
        The model at each sample; NaN where the log is missing.
    trend
        The slowly varying part of `fitted`, or None. The steps are `fitted - trend`.
    rocks
        Each layer's row in the table of rocks, or None.
    probability
        The posterior probability that a layer begins at each sample, or None if it was not asked for.
    cost
        Equation 20. With free levels, the misfit plus the penalty for each boundary.
    exact
        Whether no model of the kind asked for has a lower cost.
    sigma
        The σ used: one a log, or one a sample and log.
    levels
        Each log's levels, or None.
    persistence, penalty, min_thickness
        The values used; None where the model has no such parameter.
    warnings
        What the logs do not support.

    `to_pandas` gives the table "layers": each layer's first sample, and its value of each log.

    Examples
    --------
    >>> fit_steps([20, 22, 90, 92], layers=2).fitted.ravel().tolist()
    [21.0, 21.0, 91.0, 91.0]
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

    def _facts(self) -> Mapping[str, object]:
        samples, logs = self.fitted.shape
        return {"layers": len(self.tops), "samples": samples, "logs": logs, "cost": self.cost, "exact": self.exact}

    def _tables(self) -> Mapping[str, Columns]:
        logs = {f"LOG_{number}": values for number, values in enumerate(self.values.T, 1)}
        return {"layers": {"TOP": self.tops, **logs, **({} if self.rocks is None else {"ROCK": self.rocks})}}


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

    Parameters
    ----------
    logs
        A row a sample and a column a log, or one log. NaN is a missing value. Rows without any value are skipped: they
        count for no thickness and belong to the layer above.
    thickness
        The mean thickness. It sets λ by equation 14, and a σ that is not given is scaled to reach it.
    layers
        The exact number of layers.
    persistence
        The paper's λ.
    penalty
        The cost of a boundary, for free levels.
    min_thickness
        The least thickness. By default 0.75 m where σ is estimated and the noise is correlated, else 1.
    sigma
        The noise: a number, one a log, or one a sample and log. A log whose σ is all NaN gets an estimate.
    heavy_tails
        The degrees of freedom of Student's law, such as 4, in place of the normal law.
    levels
        A number of levels for all logs; or for each log a number, or a list of ascending values.
    rocks
        The states, a row each and a column a log, in place of all combinations of levels.
    prior
        The weights α: one a rock, or an array with an axis for each log's levels. 0 forbids a state.
    transitions
        The full matrix P from sample to sample, in the order of the rocks or of `prior.ravel()`. With zeros on its
        diagonal it is from layer to layer, and the thickness is set as without it.
    trend
        Let each free layer slope.
    slopes
        The trend's ascending slopes a sample, for one log with given level values: the paper's section 6.
    survivors
        The paths kept for each state under `slopes`. 1 is the paper's recursion; the default keeps more.
    probability
        Also find the posterior probability of a boundary at each sample.
    samples_per_metre
        Used by the defaults alone, which are lengths. The default is that of a half-foot step.

    Raises
    ------
    InputError
        An argument is wrong, or two do not go together.
    MethodError
        The logs are empty, no model meets the conditions, or the problem is too large.

    Examples
    --------
    >>> log = [1.0, 1.2, 0.8, 5.1, 4.9, 5.0, 5.0, 2.0, 2.2]
    >>> steps = fit_steps(log, layers=3)
    >>> steps.tops.tolist(), steps.values.round(2).ravel().tolist()
    ([0, 3, 7], [1.0, 5.0, 2.1])
    >>> fit_steps(log, levels=[[1, 3, 5]], sigma=0.3, persistence=0.8).values.ravel().tolist()
    [1.0, 5.0, 3.0]
    """
    options = Options(
        thickness=thickness,
        layers=layers,
        persistence=persistence,
        penalty=penalty,
        min_thickness=min_thickness,
        heavy_tails=heavy_tails,
        levels=levels,
        rocks=rocks,
        prior=prior,
        transitions=transitions,
        trend=trend,
        slopes=slopes,
        survivors=survivors,
        probability=probability,
        samples_per_metre=samples_per_metre,
    )
    return steps_of(logs, sigma, options)


def steps_of(logs: ArrayLike, sigma: ArrayLike | None, options: Options) -> Steps:
    """`fit_steps`, with its options gathered."""
    options.check()
    table = check.table_of(logs)
    given = check.sigma_of(sigma, table.shape)
    unknown = np.asarray(np.isnan(given).all(axis=0))
    data = check.logs_of(table, given, unknown, options.heavy_tails or 0.0)
    sets = None if options.levels is None else check.level_sets(options.levels, table.shape[1])
    options.check_room(len(data))

    # States that are given are checked before any work. Levels that are only counted need the noise first.
    model: FreeLevels | Chain | StepsAndTrend | None = options.given_model(data, sets)
    free = options.free_model(data)
    task = options.task(data, unknown, free)
    if model is None:
        model = free if sets is None else chain_of_levels(task, sets, options.prior, options.transitions)
    if isinstance(model, Chain):
        options.check_matrix(model)

    factor, fit = task.solve(model)
    data = task.scaled(factor)
    used = np.where(unknown, task.noise.sigma * factor, given)
    asked = options.thickness is not None
    return Steps(
        tops=np.append(0, data.places[fit.tops[1:]]),
        values=fit.values,
        fitted=at_samples(fit.fitted, data, len(table)),
        trend=None if fit.trend is None else at_samples(fit.trend, data, len(table)),
        rocks=fit.states,
        probability=_probability(model, task, data, fit, len(table)) if options.probability else None,
        cost=data.total_loss(fit.fitted) + fit.prior_cost,
        exact=fit.exact,
        sigma=used if len(given) > 1 else used[0],
        levels=_levels(model, sets),
        persistence=fit.persistence,
        penalty=fit.penalty,
        min_thickness=task.resolution.thinnest,
        warnings=doubts(data, fit, free, task.resolution, task.noise.floor, asked=asked, tuned=task.tuned),
    )


def _probability(model: FreeLevels | Chain | StepsAndTrend, task: Task, logs: Logs, fit: Fit, samples: int) -> Floats:
    """Of a boundary at each sample. A penalty says nothing of the prior thickness, so that of the fit stands in."""
    assert not isinstance(model, StepsAndTrend)
    resolution = task.resolution
    if resolution.penalty is not None:
        resolution = replace(resolution, thickness=len(logs) / len(fit.tops))
    chances = np.zeros(samples)
    chances[logs.places] = model.probability(logs, resolution, fit)
    return chances


def _levels(model: FreeLevels | Chain | StepsAndTrend, sets: list[int | Floats] | None) -> tuple[Floats, ...] | None:
    if sets is None:
        return None
    return model.levels if isinstance(model, Chain) else (np.asarray(sets[0]),)


def at_samples(rows: Floats, logs: Logs, samples: int) -> Floats:
    """A row for each sample from a row for each row of the logs, with NaN where a log is missing."""
    if len(logs) == samples and logs.weights.min() > 0:
        return rows
    full = np.full((samples, rows.shape[1]), np.nan)
    full[logs.places] = np.where(logs.weights > 0, rows, np.nan)
    return full
