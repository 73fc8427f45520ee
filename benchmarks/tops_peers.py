"""Three simpler ways to carry tops. Each takes a group's sites, and returns a function of a source well and its tops
that gives their measured depths in all wells, a row a well.
"""

from functools import cache

import numpy as np
from scipy.ndimage import gaussian_filter1d
from scipy.stats import rankdata

from tapes.common.roles import Role, find_curve

MOST_SAMPLES = 3000


def _gridded(sites, roles, step):
    """For each well its depths on a common step, and the logs' means there, with NaN for none."""
    step, wells = max(step, max(np.ptp(site.well.depth) for site in sites) / MOST_SAMPLES), []
    for well in (site.well for site in sites):
        cell = ((well.depth - well.depth[0]) / step).astype(int)
        logs = np.full((len(roles), cell[-1] + 1), np.nan)
        for row, role in enumerate(roles):
            if curve := find_curve(well, role) or (role == Role.GAMMA and well["GR"]):
                sound = curve.values > 0 if role == Role.GAMMA else np.isfinite(curve.values)
                sums, counts = (np.bincount(cell, np.where(sound, own, 0)) for own in (curve.values, 1))
                logs[row] = sums / np.where(counts, counts, np.nan)
        logged = np.isfinite(logs).any(axis=0)
        wells.append((well.depth[0] + step * (np.flatnonzero(logged) + 0.5), logs[:, logged]))
    return wells, step


def flat_surface(sites):
    """A top is at the same depth below the datum in every well."""
    heights = np.array([[site.elevation] for site in sites])
    return lambda source, tops: tops - heights[source] + heights


def plain_dtw(sites):
    """dtaidistance on standardised gamma, with ends that are free by a tenth."""
    from dtaidistance import dtw

    wells = [(depth, (logs[0] - logs.mean()) / logs.std()) for depth, logs in _gridded(sites, [Role.GAMMA], 0.5)[0]]

    def carry(source, target, tops):
        (first, a), (second, b) = wells[source], wells[target]
        i, j = np.array(dtw.warping_path_fast(a, b, psi=min(a.size, b.size) // 10)).T
        return np.interp(tops, first[i], second[j])

    return lambda source, tops: np.array([carry(source, target, tops) for target in range(len(sites))])


def _path(a, b, cap, stretch, end):
    """The cheapest path. A sample costs `end` if it is left out at an end, and else half its capped distance."""
    totals = np.empty((a.shape[1] + 1, b.shape[1] + 1))
    totals[0], totals[:, 0] = (end * np.arange(size) for size in totals.shape[::-1])
    moves = np.zeros(totals.shape, np.int8)
    for i, column in enumerate(a.T, 1):
        apart = np.minimum(np.abs(b - column[:, None]), cap) / cap
        known = np.isfinite(apart)
        cost = (np.where(known, apart, 0).sum(axis=0) + 1e-9 * end) / (known.sum(axis=0) + 1e-9)
        both, down = totals[i - 1, :-1] + 2 * cost, totals[i - 1, 1:] + cost + stretch
        run = np.cumsum(np.r_[0, cost + stretch])
        entered = np.r_[totals[i, 0], np.minimum(both, down)] - run
        best = np.minimum.accumulate(entered)
        totals[i], moves[i, 1:] = best + run, np.where(best[1:] < entered[1:], 2, down < both)
    rows, columns = totals.shape
    last_row, last_column = totals[-1] + end * np.arange(columns)[::-1], totals[:, -1] + end * np.arange(rows)[::-1]
    i, j = (rows - 1, last_row.argmin()) if last_row.min() < last_column.min() else (last_column.argmin(), columns - 1)
    path = []
    while i and j:
        path.append((i - 1, j - 1))
        i, j = i - (moves[i, j] != 2), j - (moves[i, j] != 1)
    return np.array(path[::-1] or [(0, 0)]).T


def ranked_dtw(sites, bed=4.0, cap=0.3, stretch=0.3, end=0.7):
    """Gamma, resistivity and neutron are ranked within each well, and each gets its band at the scale of beds. All
    pairs are aligned with a capped cost, a penalty on stretching and free ends. A top is the median of the direct route
    and of those through each third well. The constants are the best of nine sets tried on five of the groups.
    """
    wells, step = _gridded(sites, [Role.GAMMA, Role.RESISTIVITY, Role.NEUTRON], 0.25)
    features = []
    for _, logs in wells:
        known = np.isfinite(logs)
        ranks = rankdata(logs, axis=1, nan_policy="omit") / known.sum(axis=1, keepdims=True).clip(1)
        sums, counts = gaussian_filter1d(np.array([np.nan_to_num(ranks), known]), bed / step)
        features.append(np.vstack([ranks, 1.5 * (ranks - sums / counts.clip(1e-9))]))

    @cache
    def ties(first, second):
        if first > second:
            return ties(second, first)[::-1]
        i, j = _path(features[first], features[second], cap, stretch, end)
        return wells[first][0][i], wells[second][0][j]

    def carry(source, target, tops):
        if source == target:
            return tops
        here, there = ties(source, target)
        return np.interp(tops, here, there) + tops - tops.clip(here[0], here[-1])

    def by_all_routes(source, tops):
        everyone = range(len(sites))
        direct = [carry(source, third, tops) for third in everyone]
        routes = [[carry(k, target, direct[k]) for k in everyone if k != target] for target in everyone]
        return np.median(routes, axis=1)

    return by_all_routes
