"""Laying one read of a tape beside another, when the reader may have misread, skipped or doubled frames.

At each difference the fewest edits are sought after which the reads run together again, by following each diagonal
of the edit table as far as it goes. An edit among equal frames therefore always falls on the last of them.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tapes._paper.code.frames import Indices, Mask

MOST_EDITS = 400  # in one stretch
_TOGETHER = 24  # equal frames that end a stretch
_SAME_END = 16  # reads whose ends lie so close both reach that end of the tape
_PROBES = 60


class Alignment(NamedTuple):
    """For each boundary between frames of the reference: the read's offset there, or -1 where the read has no part.

    `differs` marks the reference's frames that the read lacks or has otherwise, or before which it has more.
    """

    offsets: Indices
    differs: Mask


class ReadsPartError(Exception):
    """The reads do not meet again after this offset of the read."""


def meetings(reference: bytes, read: bytes) -> list[tuple[int, int]]:
    """Offsets in the two at which a passage stands that each has only once, from all along the read."""
    for length in (_TOGETHER, _TOGETHER // 2):
        last = len(read) - length
        starts = {*range(0, min(last + 1, _PROBES * 4), 4), *range(0, last + 1, max(last // _PROBES, 1))}
        passages = [(start, read[start : start + length]) for start in sorted(starts)]
        found = [(reference.find(it), start) for start, it in passages if _once(reference, it) and _once(read, it)]
        if found:
            return found
    return []


def _once(frames: bytes, passage: bytes) -> bool:
    at = frames.find(passage)
    return at >= 0 and frames.find(passage, at + 1) < 0


def overhangs(reference: bytes, read: bytes) -> tuple[bytes, bytes]:
    """What the read has before the reference's first frame and after its last, where that is a torn piece."""
    found = meetings(reference, read)
    if not found:
        return b"", b""
    before = found[0][1] - found[0][0]
    after = (len(read) - found[-1][1]) - (len(reference) - found[-1][0])
    return read[:before] if before > _SAME_END else b"", read[-after:] if after > _SAME_END else b""


def align(reference: bytes, read: bytes) -> Alignment:
    """The read may be of a part of the reference only."""
    here, there = next(iter(meetings(reference, read)), (0, 0))
    if abs(here - there) <= _SAME_END:
        here = there = 0
    offsets = np.full(len(reference) + 1, -1, np.intp)
    differs = np.zeros(len(reference) + 1, bool)
    offsets[here] = there
    while here < len(reference) and there < len(read):
        for step_here, step_there, equal in _edits(reference, read, here, there):
            differs[here] |= bool(step_here or step_there)
            here, there = here + step_here, there + step_there
            if step_here:
                offsets[here] = there
            offsets[here + 1 : here + equal + 1] = np.arange(there + 1, there + equal + 1)
            here, there = here + equal, there + equal
    if len(reference) - here <= _SAME_END:
        differs[here:] |= (here, there) != (len(reference), len(read))
        offsets[here + 1 :] = there
        offsets[-1] = len(read)
    return Alignment(offsets, differs)


def _equal_run(one: bytes, other: bytes, here: int, there: int) -> int:
    """How many frames are equal from these offsets on."""
    length, step, room = 0, 1, min(len(one) - here, len(other) - there)
    while step:
        end = length + step
        if end <= room and one[here + length : here + end] == other[there + length : there + end]:
            length, step = end, 2 * step
        else:
            step //= 2
    return length


def _edits(reference: bytes, read: bytes, here: int, there: int) -> list[tuple[int, int, int]]:
    """Steps up to the next long agreement or an end: the frames that each passes over, then the equal ones."""
    if equal := _equal_run(reference, read, here, there):
        return [(0, 0, equal)]
    # For each number of edits and each diagonal: the furthest offset in the reference, and the step that led there.
    fronts: list[dict[int, tuple[int, tuple[int, int, int]]]] = [{there - here: (here, (0, 0, 0))}]
    for _ in range(MOST_EDITS):
        front, arrivals = {}, []
        for diagonal in range(min(fronts[-1]) - 1, max(fronts[-1]) + 2):
            at, step = max(
                (fronts[-1][diagonal - step[1] + step[0]][0] + step[0], step)
                for step in ((1, 1), (1, 0), (0, 1))
                if diagonal - step[1] + step[0] in fronts[-1]
            )
            equal = _equal_run(reference, read, at, at + diagonal)
            front[diagonal] = at + equal, (*step, equal)
            ends = (at + equal == len(reference)) + (at + equal + diagonal == len(read))
            if ends or equal >= _TOGETHER:
                arrivals.append((ends == 2, equal, diagonal))
        fronts.append(front)
        if arrivals:
            steps, diagonal = [], max(arrivals)[2]
            for front in fronts[:0:-1]:
                steps.append(front[diagonal][1])
                diagonal -= steps[-1][1] - steps[-1][0]
            return steps[::-1]
    raise ReadsPartError(there)
