"""Which frames of a numeric tape are digits, and which is the point.

The roles that describe the tape in the fewest bits win. A word costs the rarity of its shape, such as `` dd.ddd``, and
each frame its rarity within its role, given its neighbour. Neither the digits' order nor the tape's direction matters.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

import numpy as np

from tapes.common.arrays import Floats

DIGIT, POINT, SEPARATOR, OTHER = "d. ?"  # a sign counts as a separator
Roles = dict[int, str]

_MOST = {DIGIT: 10, POINT: 1, SEPARATOR: 6, OTHER: 256}
_ROLES = np.array([ord(role) for role in _MOST])
_WORD = re.compile(rb" *[^ ]+")
_NUMBER = re.compile(rb" *(?:d+\.?d*|\.d+)")
_ILL_FORMED = 16.0  # bits, for a word with digits that is no number
_FRAMES_TRIED = 18
_STARTS = 4
_NEARLY, _CONTENDERS = 1.05, 3


def shapes_of(roles: Roles) -> bytes:
    """The table that translates frames to their roles."""
    table = bytearray(OTHER.encode() * 256)
    for frame, role in roles.items():
        table[frame] = ord(role)
    return bytes(table)


@lru_cache(maxsize=1 << 16)
def _shape_bits(shape: bytes) -> float:
    """What a word of this shape costs each time, beyond its rarity."""
    is_number = len(shape) < 40 and _NUMBER.fullmatch(shape)
    return _ILL_FORMED + len(shape) if (DIGIT.encode() in shape or len(shape) > 20) and not is_number else 0.0


def _entropy(counts: list[int]) -> float:
    total = sum(counts)
    return -sum(count * math.log2(count / total) for count in counts)


def _weighted_logs(counts: Floats) -> float:
    return float((counts * np.log2(np.maximum(counts, 1))).sum())


class Punctuation:
    """The search on one sample of frames."""

    def __init__(self, sample: bytes) -> None:
        self.sample = sample
        self.frames = [frame for frame, count in Counter(sample).most_common(_FRAMES_TRIED) if count > 1]
        self._present, kinds = np.unique(np.frombuffer(sample, np.uint8), return_inverse=True)
        self._pairs = np.zeros((self._present.size, self._present.size))
        np.add.at(self._pairs, (kinds[:-1], kinds[1:]), 1)
        self._pair_bits = _weighted_logs(self._pairs)
        self._costs: dict[bytes, float] = {}

    def bits(self, roles: Roles) -> float:
        table = shapes_of(roles)
        if table not in self._costs:
            shapes = Counter(_WORD.findall(self.sample.translate(table)))
            bits = _entropy(list(shapes.values())) + sum(4 + len(shape) for shape in shapes)
            bits += sum(count * _shape_bits(shape) for shape, count in shapes.items())
            members = np.frombuffer(table, np.uint8)[self._present, None] == _ROLES
            # The tape may run either way, so the neighbour is the frame before or the frame after.
            within = min(_weighted_logs(pairs @ members) for pairs in (self._pairs, self._pairs.T))
            self._costs[table] = bits + within - self._pair_bits
        return self._costs[table]

    def _changes(self, roles: Roles) -> Iterator[Roles]:
        """The roles that differ in one frame, or in two that trade theirs. There are always ten digits."""
        taken = Counter(roles.values())
        for frame in self.frames:
            for role, most in _MOST.items():
                if roles[frame] not in (role, DIGIT) and taken[role] < most:
                    yield roles | {frame: role}
            for other in self.frames:
                if roles[other] > roles[frame]:
                    yield roles | {frame: roles[other], other: roles[frame]}

    def best(self) -> list[Roles]:
        """The best roles, then those with other digits or another point that are nearly as good.

        A point and a lone separator can always trade places.
        """
        starts = []
        for separator, point in permutations([*self.frames[:14], -1], 2):
            rest = [frame for frame in self.frames if frame not in (separator, point)]
            roles = dict.fromkeys(self.frames, SEPARATOR if len(rest) <= 12 else OTHER)
            if separator >= 0 and len(rest) >= 10:
                roles |= dict.fromkeys(rest[:10], DIGIT) | {separator: SEPARATOR}
                starts.append(roles | ({point: POINT} if point >= 0 else {}))
        found = []
        for roles in sorted(starts, key=self.bits)[:_STARTS]:
            while self.bits(better := min(self._changes(roles), key=self.bits)) < self.bits(roles):
                roles = better
            found.append(roles)
        if not found:
            return []
        best = min(found, key=self.bits)
        distinct: dict[bytes, Roles] = {}
        for roles in sorted((*found, *self._changes(best)), key=self.bits):
            if self.bits(roles) < _NEARLY * self.bits(best):
                distinct.setdefault(_numerals(roles), roles)
        return list(distinct.values())[:_CONTENDERS]

    def confidence(self, roles: Roles, frame: int, rivals: list[Roles]) -> float:
        """How surely a digit or the point is one, against all changes but the `rivals`: smoothness weighs those."""
        weighed = set(map(_numerals, rivals))
        leads = [
            self.bits(changed) - self.bits(roles)
            for changed in self._changes(roles)
            if changed[frame] != roles[frame] and _numerals(changed) not in weighed
        ]
        return 1 / (1 + sum(2 ** min(-lead, 100) for lead in leads))


def _numerals(roles: Roles) -> bytes:
    return shapes_of({frame: role for frame, role in roles.items() if role in (DIGIT, POINT)})
