"""The alignment of two wells: the best path on a coarse grid, then all paths near it on the fine one."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion.field._tops.course import extended
from algol_ports.inversion.field._tops.profiles import OTHER_WEIGHT, WEIGHTS, Features, Singles, smoothed
from algol_ports.inversion.field._tops.warp import Band
from tapes.common.arrays import Floats


@dataclass(frozen=True)
class Rules:
    """What a path gains and loses, by the sample of the fine grid. See warp.pyx.

    `features` weighs the first so many of `Features`. Only the share `chance` of the distance expected by chance is
    granted, since a path that may bend finds some likeness in any rock.
    """

    features: tuple[float, ...]
    chance: float
    stretch: float
    opening: float
    skip: float


# The level counts little on the coarse grid: a gain or the mud can shift it, and any two thick clean units share it.
# Stretching is cheap there, since a unit may well be twice as thick in the next well. On the fine grid, gains are
# logarithms of odds.
COARSE = Rules(features=(0.2, 0.45, 0.35, 0.33), chance=0.88, stretch=0.18, opening=12.0, skip=0.03)
FINE = Rules(features=(1.2, 1.5, 0.5), chance=0.8, stretch=1.7, opening=6.0, skip=0.08)

# The coarse grid joins at least so many samples, and has at most so many cells for each sample of the two wells.
_JOINED, _CELLS_PER_SAMPLE, _SMALL = 4, 200, 40_000
_REACH = 36  # samples from the coarse path, in each well
# Of two equal matches, the one at the same depth below the datum is likelier. The toll is half its most at this
# difference, in metres. Its most is a tenth of what matching rock gains, so it settles ties and no more.
_TOLL, _TOLL_DEPTH = 0.02, 100.0
# The likeness that a bending path finds in one log of unrelated wells. Several logs find less, as their mean would.
_LUCK = 0.24
_SHARES = np.array([0.16, 0.5, 0.84])
# In samples: the doubt about which edge a pick means, the window of the likeness at a top, and that of its record.
_PICK_DOUBT, _SURROUNDINGS, _LIKENESS_STEP = 1.5, 24.0, 8
_THICKNESS_DOUBT = 0.2  # of a thickness that is assumed beyond the logs that two wells share


@dataclass(frozen=True, eq=False)
class Link:
    """Two wells aligned. Depths are in metres below the datum.

    The rows of `places` are the 16th, 50th and 84th percentile of where the first well's depths `top + step * i` lie
    in the second, counted from `origin`. `likeness` is their likeness, beyond luck, around every eighth of them.
    """

    top: float
    step: float
    origin: float
    places: Singles
    likeness: Floats

    def carry(self, depths: Floats, *, back: bool = False) -> Floats:
        """Three rows: these depths in the other well, their standard errors, and the wells' likeness around them."""
        first = self.top + self.step * np.arange(self.places.shape[1])
        # The slight slope lets a level stretch be read backward.
        second = self.places.astype(np.float64) + self.origin + 1e-9 * (first - self.top)
        low, middle, high = ((own, first) for own in second[::-1]) if back else ((first, own) for own in second)
        carried, doubt = extended(depths, *middle), _PICK_DOUBT * self.step
        beyond = np.abs(depths - depths.clip(middle[0][0], middle[0][-1]))
        width = np.abs(extended(depths + doubt, *high) - extended(depths - doubt, *low)) / 2
        likeness = np.interp(carried if back else depths, first[::_LIKENESS_STEP], self.likeness)
        # Rock that the other well lacks, or has not logged, is like nothing there.
        around = _SURROUNDINGS * self.step
        kept = (extended(depths + around, *middle) - extended(depths - around, *middle)) / around
        fading = np.minimum(kept, 1) * np.exp(-beyond / around)
        return np.array(
            [carried, np.hypot(width, _THICKNESS_DOUBT * beyond), likeness * fading - _LUCK / 2 * (1 - fading)]
        )


def _joined(values: Singles, count: int) -> Singles:
    """The means of every `count` samples."""
    padded = np.concatenate([values, np.repeat(values[:, -1:], -values.shape[1] % count, axis=1)], axis=1)
    return np.asarray(sum(padded[:, start::count] for start in range(count)) / np.float32(count))


def _weights(logs: list[str], rules: Rules) -> Singles:
    by_log = np.array([WEIGHTS.get(log, OTHER_WEIGHT) for log in logs])
    return np.outer(by_log / by_log.sum(), rules.features).ravel().astype(np.float32)


def _through(ties: Indices, rows: int, columns: int) -> tuple[Indices, Indices]:
    """The limits of a band that every path must leave through each of the cells `ties`."""
    low, high = np.zeros(rows, np.intp), np.full(rows, columns, np.intp)
    last = (0, 0)
    for row, column in sorted(ties.tolist()):
        if last[0] <= row < rows and last[1] <= column < columns:
            low[row + 1 :], high[:row], last = column, np.minimum(high[:row], column + 1), (row, column)
    return low, high


def coarse_path(first: Features, second: Features, logs: list[str], ties: Floats, rules: Rules) -> tuple[Indices, int]:
    """The best path through the `ties`, as samples of the fine grid, and the number of samples that were joined."""
    one, other = first.profile, second.profile
    cells = one.size * other.size
    count = max(
        _JOINED if cells > _SMALL else 1, int(np.ceil((cells / (one.size + other.size) / _CELLS_PER_SAMPLE) ** 0.5))
    )
    a, b = (_joined(own.of(logs, len(rules.features)), count) for own in (first, second))
    rows, columns, step = a.shape[1], b.shape[1], count * one.step
    apart = np.abs(other.top - one.top + step * np.arange(-rows, columns))
    tolls = apart / (apart + _TOLL_DEPTH)
    tolls = _TOLL * np.maximum(tolls - tolls[rows // 2 : rows + columns // 2 + 1].min(), 0)
    limits = _through(np.floor((ties - (one.top, other.top)) / step).astype(np.intp), rows, columns)
    band = Band(a, b, second.chances(logs, a) * np.float32(rules.chance), _weights(logs, rules), *limits)
    path, _ = band.best_path(rules.stretch, rules.opening / count, rules.skip, tolls.astype(np.float32))
    return np.minimum(path * count + count // 2, (one.size - 1, other.size - 1)), count


def band_around(path: Indices, reach: int, sizes: tuple[int, int]) -> tuple[slice, slice, Indices, Indices]:
    """The rows and columns within `reach` of a path, and each such row's limits among those columns."""
    start, stop = np.maximum(path[0] - reach, 0), np.minimum(path[-1] + reach + 1, sizes)
    rows = np.arange(start[0], stop[0])
    low = path[np.searchsorted(path[:, 0], rows - reach), 1] - reach
    high = path[np.searchsorted(path[:, 0], rows + reach, "right") - 1, 1] + reach + 1
    low, high = np.maximum(low, start[1]) - start[1], np.minimum(high, stop[1]) - start[1]
    return slice(start[0], stop[0]), slice(start[1], stop[1]), low, high


def _refined(
    first: Features, second: Features, logs: list[str], path: Indices, count: int, rules: Rules
) -> Link | None:
    one, other = first.profile, second.profile
    rows, columns, low, high = band_around(path, max(_REACH, 2 * count), (one.size, other.size))
    a = np.ascontiguousarray(first.of(logs, len(rules.features))[:, rows])
    b = np.ascontiguousarray(second.of(logs, len(rules.features))[:, columns])
    chances, weights = second.chances(logs, a), _weights(logs, rules)
    # The odds of the widest gap must not underflow.
    skip = min(rules.skip, 100 / max(a.shape[1], b.shape[1]))
    band = Band(a, b, chances * np.float32(rules.chance), weights, low, high)
    places = band.quantiles(rules.stretch, rules.opening, skip, _SHARES)
    shared = np.flatnonzero(np.isfinite(places[1]))
    if shared.size < 2:
        return None
    kept = slice(shared[0], shared[-1] + 1)
    places = np.where(np.isfinite(places), places, np.where(places < 0, low, high))[:, kept]
    places = np.maximum.accumulate(places, axis=1)

    met = b[:, (places[1] + 0.5).astype(np.intp).clip(0, b.shape[1] - 1)]
    terms = chances[:, kept] - np.minimum(np.abs(a[:, kept] - met), 1)
    present = np.isfinite(terms)
    luck = _LUCK * np.sqrt(len(rules.features) * weights**2 @ present)
    likeness = (weights @ np.where(present, terms, 0) - luck) / np.maximum(weights @ present, 1e-9)
    return Link(
        one.top + one.step * (rows.start + kept.start),
        one.step,
        other.top + one.step * columns.start,
        (one.step * places).astype(np.float32),
        np.mean([smoothed(likeness, reach * _SURROUNDINGS)[::_LIKENESS_STEP] for reach in (1, 5)], axis=0),
    )


def align(first: Features, second: Features, ties: Floats) -> Link | None:
    """None if the wells share no log, or no depths. `ties` has a row for each top that is given in both."""
    logs = [log for log in first.profile.logs if log in second.profile.logs]
    if not logs:
        return None
    return _refined(first, second, logs, *coarse_path(first, second, logs, ties, COARSE), FINE)
