"""A lithological column from learned rocks: the paper's recursion, on each rock's own law of the logs."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.blocking import _arguments as check
from algol_ports.blocking._chain import path_cost
from algol_ports.blocking._fit import Fit
from algol_ports.blocking._logs import Floats, spread_over
from algol_ports.blocking._models import chain_of_rocks
from algol_ports.blocking._options import Options
from algol_ports.blocking._posterior import over_states
from algol_ports.blocking._readings import Normaliser, curve_for, is_calibrated, losses, percentiles, values_of
from algol_ports.blocking._rocks import Clouds, Log, Rocks
from algol_ports.blocking._steps import Steps, at_samples
from algol_ports.blocking._tuning import tune
from algol_ports.blocking._viterbi import viterbi
from tapes import Curve, InputError, Well
from tapes.common.names import listed

# Tools resolve about this many metres, so a finer step adds no evidence.
_RESOLUTION = 0.3
# A rock's frequency counts at each depth, to this power. At 1 the most depths are right, but rare rocks are seldom
# named; at 0 every rock is as likely, and the commonest is often missed. The power rises towards 1 as logs are
# missing, since there is then less ground for naming a rare rock.
_FREQUENCY = 0.55
_PENALTY = 2.0  # nats a boundary
_FORBIDDEN = 1e6
_FAR = 3.0  # spreads a log, from which a depth is unlike a rock
_BEYOND = 500.0  # metres above or below the labelled depths, from where compaction is no longer known
_MANY = 0.1  # the share of the depths that calls for a warning


def _matched(well: Well, rocks: Rocks) -> dict[str, tuple[Log, Curve]]:
    """For each curve of the well that stands for one of the rocks' logs: that log, and the curve in its unit."""
    found: dict[str, tuple[Log, Curve]] = {}
    for log in rocks._logs:
        curve = None if log.contrast else curve_for(well, log)
        # A curve that two logs would take belongs to the one of its name.
        if curve and (curve.mnemonic not in found or curve.mnemonic.casefold() == log.name.casefold()):
            found[curve.mnemonic] = log, curve
    return found


def curves_for(well: Well, rocks: Rocks, asked: Sequence[str] | None) -> tuple[list[str], list[str]]:
    """The curves to block, and a warning about those that the well lacks."""
    matched, logs = _matched(well, rocks), [log for log in rocks._logs if not log.contrast]
    known = listed((f"{log.name} ({log.unit})" if log.unit else log.name for log in logs), 40)
    names = list(matched) if asked is None else [well[name].mnemonic for name in asked]
    if strange := [name for name in names if name not in matched]:
        raise InputError(f"{strange[0]} has no values of any of the rocks' logs, which are {known}; leave it out")
    if not names:
        raise InputError(f"the well has none of the rocks' logs, which are {known}; learn the rocks from its curves")
    lacking = [log.name for log in logs if log not in [own for own, _ in matched.values()]]
    if lacking and asked is None:
        return names, [f"the well has no curve for {listed(lacking)} of the rocks, so the column is less sure"]
    return names, []


class _Solver:
    """The best column through a table of losses, with a row a depth and a column a rock."""

    def __init__(self, table: Floats, options: Options) -> None:
        self._table, self._options = table, options
        self._chain = chain_of_rocks(np.arange(table.shape[1], dtype=np.float64)[:, None], None, options.transitions)
        options.check_matrix(self._chain)
        self._chain.check_size(len(table), options.layers)
        self._by_penalty = options.persistence is None and not self._chain.sets_thickness

    def costs(self, penalty: float | None) -> tuple[Floats, Floats, Floats]:
        """Of opening, staying and jumping. With a penalty, a matrix says only which jumps are the likelier."""
        if penalty is None:
            return self._chain.transition_costs(self._options.persistence or 0.0)
        opening, _, jump = self._chain.transition_costs(0.0)
        choices = max(opening.size - (len(jump) > 1), 1)
        return np.zeros(opening.size), np.zeros(opening.size), jump - np.log(choices) + penalty

    def _at(self, factor: float) -> Fit:
        options, (samples, count) = self._options, self._table.shape
        penalty = (options.penalty or _PENALTY) * factor**2 if self._by_penalty else None
        costs = self.costs(penalty)
        data = (self._table, self._table, 0.0, np.zeros(count), np.array([0, count]), np.arange(count)[:, None])
        tops, path = viterbi(*data, *costs, options.min_thickness or 1, options.layers or 0, tabled=True)
        cost = path_cost(tops, path, samples, costs)
        cost += float(np.add.reduceat(self._table, tops)[np.arange(len(tops)), path].sum())
        return Fit(tops, np.zeros(0), np.zeros(0), cost, persistence=options.persistence, penalty=penalty, states=path)

    def solve(self) -> Fit:
        """Its `prior_cost` is the whole cost, and it has no values."""
        if self._options.thickness is None:
            return self._at(1.0)
        return tune(self._at, max(len(self._table) / self._options.thickness, 1.0), 0.05)[1]


class _Evidence:
    """The named curves held against the rocks, at the depths where `recorded` has a value."""

    def __init__(self, well: Well, names: Sequence[str], recorded: Floats, rocks: Rocks) -> None:
        matched, present = _matched(well, rocks), np.isfinite(recorded)
        if lost := [name for name in names if name not in matched]:
            raise InputError(f"{lost[0]} has no value at a constant step; leave it out")
        self._curves = {
            matched[name][0].name: replace(matched[name][1], values=np.where(kept, matched[name][1].values, np.nan))
            for name, kept in zip(names, present.T, strict=True)
        }
        places = [place for place, log in enumerate(rocks._logs) if log.name in self._curves]
        self._logs = [rocks._logs[place] for place in places]
        self._clouds: Clouds = rocks._clouds.of_logs(places)
        depth, rows = well.depth * well.metres_per_unit, present.any(axis=1)
        values = np.column_stack([values_of(self._curves[log.name], log, depth) for log in self._logs])[rows]
        self._depth, self.coverage = depth[rows], np.isfinite(values).sum(axis=1) / len(rocks._logs)
        normaliser = Normaliser.between(percentiles(values, self._logs), self._logs)
        self._normaliser = normaliser.suited(values, self._depth, self._logs, self._clouds, rocks.shares)
        self.losses, self._nearest = losses(self._normaliser.apply(values), self._depth, self._clouds)

    @property
    def normalised(self) -> dict[str, tuple[float, float]]:
        """The gain and the offset of each curve that was normalised."""
        pairs = zip(self._logs, self._normaliser.gains.tolist(), self._normaliser.offsets.tolist(), strict=True)
        return {self._curves[log.name].mnemonic: (a, b) for log, a, b in pairs if (a, b) != (1, 0)}

    def doubts(self) -> Iterator[str]:
        if (share := np.mean(self._nearest > _FAR**2)) > _MANY:
            yield (
                f"{100 * share:.0f} % of the depths are like none of the rocks; check the logs' units, "
                "or learn from wells that have the missing rock"
            )
        top, base = self._clouds.tops.min(), self._clouds.bases.max()
        if base > top and (share := np.mean((self._depth < top - _BEYOND) | (self._depth > base + _BEYOND))) > _MANY:
            yield (
                f"{100 * share:.0f} % of the depths lie far from those of the labelled wells, {top:.0f} to "
                f"{base:.0f} m; the rocks may be more or less compacted there"
            )
        for log in self._logs:
            curve = self._curves[log.name]
            yield from curve.warnings
            if is_calibrated(log) and curve.mnemonic in self.normalised:
                yield f"{curve.mnemonic} reads unlike the labelled wells', and was normalised; check its calibration"


def _check(options: Options) -> None:
    for name in ("levels", "prior", "heavy_tails", "trend", "slopes", "survivors"):
        check.check_at_most_one(**{"learned rocks": True, name: getattr(options, name)})
    replace(options, transitions=None).check()


def fit_column(
    well: Well, names: Sequence[str], recorded: Floats, rocks: Rocks, options: Options
) -> tuple[Steps, dict[str, tuple[float, float]]]:
    """The column, and the gain and the offset of each curve that was normalised.

    `recorded` has the named curves on the scales of blocking, without their spikes. The steps are its layer means.
    """
    _check(options)
    data = check.logs_of(recorded, np.ones((1, len(names))), np.zeros(len(names), dtype=bool), 0.0)
    options.check_room(len(data))
    evidence = _Evidence(well, names, recorded, rocks)
    power = 1 - (1 - _FREQUENCY) * evidence.coverage[:, None] ** 2
    table = evidence.losses + np.where(rocks.shares > 0, -power * np.log(rocks.shares + 1e-300), _FORBIDDEN)
    table -= table.min(axis=1, keepdims=True)
    table *= min(1 / (options.samples_per_metre * _RESOLUTION), 1.0)
    solver = _Solver(table, options)
    fit, least = solver.solve(), options.min_thickness or 1

    chances = None
    if options.probability:
        chances = np.zeros(len(recorded))
        chances[data.places] = over_states(table, *solver.costs(fit.penalty), least)
    means, warnings = data.layer_means(fit.tops), list(evidence.doubts())
    if options.thickness and not 0.5 <= (ratio := len(data) / len(fit.tops) / min(options.thickness, len(data))) <= 2:
        warnings.append(f"the rocks make {len(fit.tops):,} layer(s), {ratio:.2g} times as thick as was asked for")
    steps = Steps(
        tops=np.append(0, data.places[fit.tops[1:]]),
        values=means,
        fitted=at_samples(spread_over(fit.tops, len(data), means), data, len(recorded)),
        trend=None,
        rocks=fit.states,
        probability=chances,
        cost=fit.prior_cost,
        exact=True,
        sigma=np.full(len(names), np.nan),
        levels=None,
        persistence=fit.persistence,
        penalty=fit.penalty,
        min_thickness=least,
        warnings=tuple(warnings),
    )
    return steps, evidence.normalised
