"""Which wells are aligned with which. Their number grows with that of the wells, and not with its square."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from algol_ports.inversion.field._tops.pairs import Link, align
from algol_ports.inversion.field._tops.profiles import Features
from tapes.common.arrays import Floats

# Up to so many wells, all pairs are aligned. Beyond, each well has so many neighbours, and for each top so many of the
# wells in which it is given.
_FEW, _NEIGHBOURS, _SOURCES = 20, 10, 3
_SIGNATURE_SAMPLES = 500


def _distances(places: Floats) -> Floats:
    centred = places - places.mean(axis=0)
    squares = (centred**2).sum(axis=1)
    return np.asarray(squares[:, None] + squares - 2 * centred @ centred.T)


class Network:
    """The links between wells. `given` has a row a well and a column a top, in metres below the datum, or NaN.

    `neighbours` marks the pairs that are near, and `linked` also has those that join a well to a given top.
    """

    def __init__(
        self, wells: Sequence[Features], given: Floats, places: Floats | None, progress: Callable[[float], None]
    ) -> None:
        self._wells, self._given = wells, given
        self._links: dict[tuple[int, int], Link | None] = {}
        self.neighbours = ~np.eye(len(wells), dtype=bool)
        self.linked = self.neighbours.copy()
        if len(wells) > _FEW:
            self._choose(_distances(self._signatures() if places is None else places))
        pairs = np.argwhere(np.triu(self.linked)).tolist()
        for done, (first, second) in enumerate(pairs, 1):
            if self._link(first, second) is None:
                for marks in (self.linked, self.neighbours):
                    marks[first, second] = marks[second, first] = False
            progress(done / len(pairs))

    def _link(self, first: int, second: int) -> Link | None:
        if (first, second) not in self._links:
            ties = self._given[[first, second]].T
            ties = ties[np.isfinite(ties).all(axis=1)]
            self._links[first, second] = align(self._wells[first], self._wells[second], ties)
        return self._links[first, second]

    def carry(self, source: int, target: int, depths: Floats) -> Floats:
        """As `Link.carry`, or NaN if the wells cannot be aligned."""
        link = self._link(min(source, target), max(source, target))
        return np.full((3, depths.size), np.nan) if link is None else link.carry(depths, back=source > target)

    def _signatures(self) -> Floats:
        """Without coordinates, near wells are those whose logs and thicknesses are alike once hung on one well."""
        hub = int(np.isfinite(self._given).sum(axis=1).argmax())
        profile = self._wells[hub].profile
        depths = np.linspace(profile.top, profile.base, _SIGNATURE_SAMPLES)
        table = np.full((len(self._wells), 2, depths.size), np.nan)
        for well, own in enumerate(self._wells):
            there = depths if well == hub else self.carry(hub, well, depths)[0]
            table[well, 0] = np.interp(there, own.profile.depths, own.values[0, 0], np.nan, np.nan)
            table[well, 1] = there - there[there.size // 2]
        table -= np.nansum(table, axis=0) / np.isfinite(table).sum(axis=0).clip(1)
        table = np.nan_to_num(table)
        return np.asarray((table / (table.std(axis=(0, 2), keepdims=True) + 1e-9)).reshape(len(table), -1))

    def _choose(self, distances: Floats) -> None:
        def nearest(among: NDArray[np.bool_], count: int) -> NDArray[np.bool_]:
            order = np.argsort(np.where(among, distances, np.inf), axis=1, kind="stable")[:, :count]
            marks = np.zeros(distances.shape, dtype=bool)
            np.put_along_axis(marks, order, True, axis=1)
            return np.asarray(marks & among)

        names = sorted({log for own in self._wells for log in own.profile.logs})
        has = np.array([[log in own.profile.logs for log in names] for own in self._wells])
        comparable = self.neighbours & (has @ has.T)
        near = nearest(comparable, _NEIGHBOURS)
        self.neighbours = near | near.T
        for sources in np.unique(np.isfinite(self._given).T, axis=0):
            near |= nearest(comparable & sources & ~sources[:, None], _SOURCES)
        self.linked = near | near.T
