"""A well's logs as learned rocks need them: found by name or role, normalised, and held against each rock."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from algol_ports.blocking._logs import Floats, Indices
from algol_ports.blocking._rocks import Clouds, Log
from algol_ports.blocking._scales import USUAL_ROLES, Scaled
from tapes import Curve, Well
from tapes.common.roles import Role, find_curve, role_of
from tapes.common.units import unit_of

# A rock's logs follow Student's law with so many degrees of freedom: washouts and thin beds give long tails.
FREEDOM = 5.0
# Nats a depth by which a log must fit the rocks better to be treated otherwise than its kind usually is.
_CLEARLY = 1.0
_AROUND = 1.5  # metres above and below, over which a contrast is taken
_AT_ONCE = 2000  # depths, so that their tables stay in the cache
_FEWEST = 30  # values from which percentiles are taken


def in_standard_unit(well: Well, curve: Curve) -> Curve:
    role = role_of(curve, well)
    if role is None or role not in (*USUAL_ROLES, Role.SHALLOW_RESISTIVITY):
        return curve
    return find_curve(well, role, curve.mnemonic) or curve


@lru_cache(maxsize=256)
def _role(log: Log) -> Role | None:
    usual = np.array(log.usual or (np.nan, np.nan))
    return role_of(Curve(log.name, np.exp(usual) if log.logarithmic else usual, log.unit))


def is_calibrated(log: Log) -> bool:
    """Whether the log reads alike in any well. Gamma, SP and count rates depend on the tool, the hole and the mud."""
    role = _role(log)
    return role not in (Role.GAMMA, Role.SP) and (role is not Role.NEUTRON or log.unit == "v/v")


def curve_for(well: Well, log: Log) -> Curve | None:
    """The well's curve of that name, or else of that role, in the log's unit. None if it has no such values."""
    curve = in_standard_unit(well, well[log.name]) if log.name in well else None
    if curve is None or not np.isfinite(curve.values).any():
        role = _role(log)
        curve = find_curve(well, role) if role else None
    if curve is None or not np.isfinite(curve.values).any():
        return None
    if _role(log) is Role.NEUTRON and (curve.unit == "v/v") != (log.unit == "v/v"):
        return None
    ours, theirs = unit_of(curve.unit), unit_of(log.unit)
    return None if is_calibrated(log) and ours and theirs and ours != theirs else curve


def has_contrast(log: Log) -> bool:
    """Cemented streaks and coals stand out from their neighbours on these logs, whatever the compaction."""
    return _role(log) in (Role.DENSITY, Role.SONIC, Role.RESISTIVITY)


def values_of(curve: Curve, log: Log, depth: Floats) -> Floats:
    """The curve on the log's scale. `depth` is in metres. A value without neighbours has no contrast."""
    values = Scaled(curve, log.logarithmic).values
    present = np.abs(values) < 1e30
    values = np.where(present, values, np.nan)
    if not log.contrast:
        return values
    reach = _AROUND + 1e-6  # so that rounding does not decide about a sample at the very end
    first, last = np.searchsorted(depth, depth - reach), np.searchsorted(depth, depth + reach)
    sums, counts = (np.append(0.0, np.cumsum(own)) for own in (np.nan_to_num(values), present))
    count = counts[last] - counts[first]
    return np.asarray(values - (sums[last] - sums[first]) / np.where(count > 1, count, np.nan))


def percentiles(values: Floats, logs: Sequence[Log]) -> Floats:
    """The 5th and the 95th of each column, or NaN. Depths that lack several logs are mostly cased, and are left out."""
    present = np.isfinite(values) & [not log.contrast for log in logs]
    counts = present.sum(axis=1)
    open_hole = counts >= max(counts.max() - 1, min(counts.max(), 2))
    found = np.full((values.shape[1], 2), np.nan)
    for place, log in enumerate(values.T):
        own = log[present[:, place] & open_hole]
        if own.size >= _FEWEST and np.ptp(ends := np.percentile(own, (5, 95))) > 0:
            found[place] = ends
    return found


def patterns(values: Floats) -> Iterator[tuple[Indices, Indices]]:
    """For each set of logs that have values together: its rows and its columns."""
    present = np.isfinite(values)
    order = np.lexsort(np.packbits(present, axis=1).T)
    for rows in np.split(order, 1 + np.flatnonzero(np.diff(present[order], axis=0).any(axis=1))):
        if present[rows[:1]].any():
            yield rows, np.flatnonzero(present[rows[0]])


def distances(residuals: Floats, scatter: Floats) -> Floats:
    """The square of Mahalanobis's distance for each row. Both may have a first axis of rocks."""
    whitened = residuals @ np.linalg.inv(np.linalg.cholesky(scatter)).swapaxes(-1, -2)
    return np.asarray(np.einsum("...j,...j->...", whitened, whitened))


def losses(values: Floats, depth: Floats, clouds: Clouds) -> tuple[Floats, Floats]:
    """Minus the logarithm of each rock's density at each depth, but for a constant. A missing value drops out.

    Also each depth's squared distance from the nearest rock, divided by its number of logs.
    """
    found, nearest = np.zeros((len(values), len(clouds.means))), np.zeros(len(values))
    for alike, columns in patterns(values):
        own = clouds.of_logs(columns.tolist())
        volumes = np.linalg.slogdet(own.scatters)[1] / 2
        for rows in np.array_split(alike, 1 + alike.size // _AT_ONCE):
            squares = distances(values[np.ix_(rows, columns)] - own.centres(depth[rows]), own.scatters).T
            found[rows] = volumes + (FREEDOM + columns.size) / 2 * np.log1p(squares / FREEDOM)
            nearest[rows] = squares.min(axis=1) / columns.size
    return found, nearest


@dataclass(frozen=True, eq=False)
class Normaliser:
    """The `gains` and `offsets` that would bring each of a well's logs to its usual range."""

    gains: Floats
    offsets: Floats

    @staticmethod
    def between(ranges: Floats, logs: Sequence[Log]) -> Normaliser:
        usual = np.array([log.usual or (np.nan, np.nan) for log in logs])
        gains = np.diff(usual)[:, 0] / np.diff(ranges)[:, 0]
        return Normaliser(np.nan_to_num(gains, nan=1.0), np.nan_to_num(usual[:, 0] - gains * ranges[:, 0]))

    def only(self, chosen: Sequence[bool]) -> Normaliser:
        return Normaliser(np.where(chosen, self.gains, 1.0), np.where(chosen, self.offsets, 0.0))

    def apply(self, values: Floats) -> Floats:
        return values * self.gains + self.offsets

    def suited(self, values: Floats, depth: Floats, logs: Sequence[Log], clouds: Clouds, shares: Floats) -> Normaliser:
        """Only the logs that need it: the uncalibrated ones, unless the rocks clearly fit better the other way.

        That spares the gamma log of an interval of one rock, and mends a density tool that was wrongly calibrated.
        """
        logged = np.isfinite(values).sum(axis=1)
        rows = np.flatnonzero(logged >= np.quantile(logged, 0.9, method="lower"))
        rows = rows[:: 1 + rows.size // 500]
        values, depth = values[rows], depth[rows]
        counts = np.isfinite(values).sum(axis=0)

        def nats(chosen: Sequence[bool]) -> float:
            trial = self.only(chosen)
            each = np.log(shares + 1e-300) - losses(trial.apply(values), depth, clouds)[0]
            return float(np.logaddexp.reduce(each, axis=1).sum() + counts @ np.log(trial.gains))

        chosen = [not is_calibrated(log) for log in logs]
        best, open_places = nats(chosen), set(np.flatnonzero((self.gains != 1) | (self.offsets != 0)).tolist())
        while open_places:
            trials = {place: nats([own != (at == place) for at, own in enumerate(chosen)]) for place in open_places}
            place = max(trials, key=lambda place: trials[place] - _CLEARLY * counts[place])
            if not trials[place] > best + _CLEARLY * counts[place]:
                break
            chosen[place], best = not chosen[place], trials[place]
            open_places.remove(place)
        return self.only(chosen)
