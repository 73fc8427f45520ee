"""Local shifts of several logs, which help each other. Lengths are in samples of the working grid.

Density, neutron and resistivity are often more like each other than any is like gamma. So the moved logs are first
linked to each other, then moved as one against the fixed logs, and then each is moved against all the others. Where the
fixed logs show nothing, the moved ones still come together at their mean, which errs less than any one of them.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from algol_ports.depth_matching._fit import LEAST_EVIDENCE
from algol_ports.depth_matching._track import Track, Tracker, composed, read
from tapes.common.arrays import Floats

# Logs that wander against each other have a mean that wanders too, by at least this share as much.
_SHARED_WANDER = 0.35
# Nats of evidence that a curve needs to be moved. Less shows that logs which belong together follow the fixed ones.
NEEDED, _ANCHORED = LEAST_EVIDENCE + 2, 5.0


class Links:
    """The shifts of the `moved` curves among `bands`. Each walks within `reach` of an offset of up to `lookout`."""

    def __init__(self, bands: Mapping[str, Floats], moved: Sequence[str], reach: int, lookout: float) -> None:
        self._bands, self._moved, self._reach, self._lookout = bands, list(moved), reach, lookout
        self._fixed = [own for name, own in bands.items() if name not in moved]
        self._none = np.zeros(bands[moved[0]].shape[1])
        self._least = 0.0
        self.offsets = dict.fromkeys(moved, self._none)
        self._common_evidence = 0.0
        self.shifts = dict.fromkeys(moved, self._none)
        self.tracks: dict[str, Track] = {}
        self._common: Track | None = None

    def _corrected(self, names: Sequence[str]) -> list[Floats]:
        return [read(self._bands[name], self.shifts[name]) for name in names]

    def _move(self, name: str, others: Sequence[Floats], lookout: float) -> None:
        track = Tracker([self._bands[name]], others, self._reach, self._least).follow(self.offsets[name], lookout)
        self.tracks[name], self.offsets[name], self.shifts[name] = track, track.offset, track.shift

    def _move_all(self, offset: Floats, shift: Floats) -> None:
        for name in self._moved:
            self.offsets[name] = composed(self.offsets[name], offset)
            self.shifts[name] = composed(self.shifts[name], shift)

    def _undone(self, shift: Floats) -> Floats:
        places = np.arange(shift.size)
        return -np.interp(places, np.maximum.accumulate(places + shift), shift)

    def _centre(self, offset: Floats) -> None:
        """Take away the walks' mean, and `offset`."""
        walks = np.mean([self.shifts[name] - self.offsets[name] for name in self._moved], axis=0)
        self._move_all(self._undone(offset), self._undone(offset + walks))

    def _link(self) -> None:
        """Each moved curve against those before it. Most logs are on depth, so their middle offset is taken for 0."""
        for place, name in enumerate(self._moved[1:], 1):
            self._move(name, self._corrected(self._moved[:place]), self._lookout)
        self._least = _SHARED_WANDER * max(track.walk.size for track in self.tracks.values())
        offsets = np.array([*self.offsets.values(), *[self._none] * (len(self._moved) % 2 == 0)])
        self._centre(np.median(offsets, axis=0))

    def _move_as_one(self, *, first: bool) -> None:
        self._centre(self._none)
        group = self._corrected(self._moved)
        self._common = Tracker(group, self._fixed, self._reach, self._least).follow(self._none, self._lookout * first)
        if first:
            near = [read(bands, self._common.offset) for bands in group]
            self._common_evidence = Tracker(near, self._fixed, self._reach).evidence()
        self._move_all(self._common.offset, self._common.shift)

    def solve(self) -> None:
        if len(self._moved) == 1:
            self._move(self._moved[0], self._fixed, self._lookout)
            return
        self._link()
        for first in (True, False):
            if self._fixed:
                self._move_as_one(first=first)
            for name in self._moved:
                others = self._corrected([other for other in self._moved if other != name])
                self._move(name, [*self._fixed, *others], self._lookout * first)
            if not self._fixed:
                self._centre(np.mean(list(self.offsets.values()), axis=0))

    @property
    def all_tracks(self) -> list[Track]:
        return [*self.tracks.values(), *filter(None, [self._common])]

    def variance(self, name: str) -> Floats:
        return self.tracks[name].variance + (self._common.variance if self._common else 0.0)

    def evidence(self) -> tuple[dict[str, float], bool]:
        """The nats by which each curve is like some other, and whether any is like the fixed ones.

        The curves are compared at their offsets alone, since a walk that was fitted to one would vouch for it.
        """
        near = {name: read(self._bands[name], offset) for name, offset in self.offsets.items()}
        nats = {
            name: Tracker([bands], self._fixed, self._reach).evidence() if self._fixed else 0.0
            for name, bands in near.items()
        }
        anchored = max(self._common_evidence, *nats.values()) > _ANCHORED
        for name, bands in near.items():
            for other in near:
                if other != name and nats[name] <= NEEDED:
                    nats[name] = max(nats[name], Tracker([bands], [near[other]], self._reach).evidence())
        return nats, anchored
