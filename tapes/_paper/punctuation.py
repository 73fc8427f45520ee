"""Which frames of a numeric tape are digits, which the point and which the separators.

The roles that describe the tape in the fewest bits win. A word costs the rarity of its shape, such as `` dd.ddd``, and
each frame its rarity within its role. Neither the digits' order nor the tape's direction matters here.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache
from itertools import permutations

DIGIT, POINT, SIGN, SEPARATOR, OTHER = "d.- ?"
Roles = dict[int, str]

_MOST = {DIGIT: 10, POINT: 1, SIGN: 2, SEPARATOR: 4, OTHER: 256}
_WORD = re.compile(rb" *[^ ]+")
_NUMBER = re.compile(rb" *(?:-?(?:d+\.?d*|\.d+)|(?:d+\.?d*|\.d+)-)")
_ILL_FORMED = 16.0  # bits, for a word with digits that is no number
_FRAMES_TRIED = 18
_STARTS = 5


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


class Punctuation:
    """The search on one sample of frames."""

    def __init__(self, sample: bytes) -> None:
        self.sample = sample
        self.counts = Counter(sample)
        self.frames = [frame for frame, count in self.counts.most_common(_FRAMES_TRIED) if count > 1]
        self._costs: dict[bytes, float] = {}

    def bits(self, roles: Roles) -> float:
        table = shapes_of(roles)
        if table not in self._costs:
            shapes = Counter(_WORD.findall(self.sample.translate(table)))
            bits = _entropy(list(shapes.values())) + sum(4 + len(shape) for shape in shapes)
            bits += sum(count * _shape_bits(shape) for shape, count in shapes.items())
            for role in map(ord, _MOST):
                bits += _entropy([count for frame, count in self.counts.items() if table[frame] == role])
            self._costs[table] = bits
        return self._costs[table]

    def _changes(self, roles: Roles) -> Iterator[Roles]:
        """The roles that differ in one frame, or in two that trade theirs."""
        taken = Counter(roles.values())
        for frame in self.frames:
            for role, most in _MOST.items():
                if role != roles[frame] and taken[role] < most:
                    yield roles | {frame: role}
            for other in self.frames:
                if roles[other] > roles[frame]:
                    yield roles | {frame: roles[other], other: roles[frame]}

    def best(self) -> list[Roles]:
        """The best roles, and any that are nearly as good. A point and a lone separator can always trade places."""
        starts = []
        for separator, point in permutations([*self.frames[:14], -1], 2):
            rest = [frame for frame in self.frames if frame not in (separator, point)]
            roles = dict.fromkeys(self.frames, OTHER) | dict.fromkeys(rest[:10], DIGIT)
            if separator >= 0:
                starts.append(roles | {separator: SEPARATOR} | ({point: POINT} if point >= 0 else {}))
        found = []
        for roles in sorted(starts, key=self.bits)[:_STARTS]:
            while self.bits(better := min(self._changes(roles), key=self.bits)) < self.bits(roles):
                roles = better
            found.append(roles)
        best = min(found, key=self.bits)
        near = {shapes_of(roles): roles for roles in (*found, *self._changes(best))}.values()
        digits = [roles for roles in near if Counter(roles.values())[DIGIT] == 10]
        return sorted((roles for roles in digits if self.bits(roles) < 1.03 * self.bits(best)), key=self.bits)[:4]

    def confidence(self, roles: Roles, frame: int, rivals: list[Roles]) -> float:
        """How surely a frame has its role, against every change but the `rivals`, which smoothness has weighed."""
        leads = [
            self.bits(changed) - self.bits(roles)
            for changed in self._changes(roles)
            if changed[frame] != roles[frame] and changed not in rivals
        ]
        return 1 / (1 + sum(2 ** min(-lead, 100) for lead in leads))
