"""Surfaces through the picks, by ordinary kriging with a power variogram, which needs no range to be chosen."""

from __future__ import annotations

import numpy as np

from tapes.common.arrays import Floats

# Between 1, whose surfaces have a cusp at each well, and 2, whose surfaces overshoot between near wells.
_POWER = 1.5
_CHUNK = 4096


def _variogram(first: Floats, second: Floats) -> Floats:
    return np.asarray(np.hypot(first[:, :1] - second[:, 0], first[:, 1:] - second[:, 1]) ** _POWER)


class Kriging:
    """Passes through `values` at `places`, and through their mean where several share a place. NaN is no value."""

    def __init__(self, places: Floats, values: Floats, errors: Floats | None = None) -> None:
        known = np.isfinite(values)
        self._centre, self._size = places[known].mean(axis=0), float(np.ptp(places[known], axis=0).max()) or 1.0
        scaled = (places[known] - self._centre) / self._size
        _, firsts, group = np.unique(scaled.round(6), axis=0, return_index=True, return_inverse=True)
        group, self._places = group.ravel(), scaled[firsts]
        counts = np.bincount(group)
        self._values = np.bincount(group, values[known]) / counts
        doubts = (values[known] - self._values[group]) ** 2 + (0 if errors is None else errors[known] ** 2)
        self._variances = np.bincount(group, doubts) / counts
        system = np.pad(_variogram(self._places, self._places), (0, 1), constant_values=1.0)
        system[-1, -1] = 0.0
        self._inverse = np.linalg.inv(system)
        # The variogram's factor by restricted maximum likelihood. One place says nothing of it.
        centred = self._values - self._values.mean()
        self._factor = -centred @ self._inverse[:-1, :-1] @ centred / (counts.size - 1) if counts.size > 1 else np.nan

    def _sides(self, places: Floats) -> Floats:
        variogram = _variogram((places - self._centre) / self._size, self._places)
        return np.pad(variogram, ((0, 0), (0, 1)), constant_values=1.0)

    def values(self, places: Floats) -> Floats:
        factors = self._inverse[:, :-1] @ self._values
        return np.concatenate([self._sides(part) @ factors for part in _chunks(places)])

    def errors(self, places: Floats) -> Floats:
        """From the distance to the wells and from the errors of their picks."""
        variances = []
        for sides in map(self._sides, _chunks(places)):
            weights = sides @ self._inverse
            variances.append(self._factor * (weights * sides).sum(axis=1) + weights[:, :-1] ** 2 @ self._variances)
        return np.asarray(np.sqrt(np.maximum(np.concatenate(variances), 0)))


def _chunks(places: Floats) -> list[Floats]:
    return np.array_split(places, len(places) // _CHUNK + 1)


def _completed(places: Floats, depths: Floats) -> Floats:
    """The table with its gaps filled. A top that a well lacks keeps to its neighbour by the other wells' thickness."""
    full, count = depths.copy(), depths.shape[1]
    first = int(np.isfinite(depths).sum(axis=0).argmax())
    shallowest = np.fmax.accumulate(np.nan_to_num(depths, nan=-np.inf), axis=1)
    deepest = np.fmin.accumulate(np.nan_to_num(depths, nan=np.inf)[:, ::-1], axis=1)[:, ::-1]
    for top in (*range(first, count), *range(first - 1, -1, -1)):
        if (lacking := np.isnan(depths[:, top])).any():
            guide = np.zeros(len(depths)) if top == first else full[:, top - 1 if top > first else top + 1]
            apart = Kriging(places[:, top], depths[:, top] - guide).values(places[:, top])
            apart = apart if top == first else np.maximum(apart, 0) if top > first else np.minimum(apart, 0)
            full[lacking, top] = np.clip(guide + apart, shallowest[:, top], deepest[:, top])[lacking]
    return full


def interpolate(places: Floats, depths: Floats, errors: Floats, at: Floats) -> tuple[Floats, Floats]:
    """The tops and their errors at the places `at`, a row a place. They never cross.

    `depths` and `errors` have a row a well and a column a top, and `places` adds an axis of X and Y.
    """
    used = np.isfinite(depths).any(axis=1)
    places, depths, errors = places[used], depths[used], errors[used]
    full, tops = _completed(places, depths), range(depths.shape[1])
    values = np.column_stack([Kriging(places[:, top], full[:, top]).values(at) for top in tops])
    doubts = np.column_stack([Kriging(places[:, top], depths[:, top], errors[:, top]).errors(at) for top in tops])
    return np.maximum.accumulate(values, axis=1), doubts
