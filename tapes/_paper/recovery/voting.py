"""One tape from several reads of it, by vote. The code need not be known: parity is told from the frames."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from tapes._paper.code.frames import Frames
from tapes._paper.code.orientation import ORIENTATIONS, Orientation
from tapes._paper.code.table import parity_holds
from tapes._paper.recovery.alignment import MOST_EDITS, Alignment, ReadsPartError, align, meetings, overhangs
from tapes._paper.recovery.census import blank_of, parity_of, without_leader
from tapes.common.arrays import runs
from tapes.common.errors import InputError

_MARGIN = 3  # frames on each side of a difference that are voted on with it
_LEAST_AGREEMENT = 0.7


class Merged(NamedTuple):
    """The tape, with the orientation and the leader of the first read.

    `unsettled` are offsets in it; each holds a frame that no read has.
    For each read: how it was turned, how many frames it has a part in, and in how many places it was outvoted.
    """

    image: bytes
    unsettled: list[int]
    parity_errors: int
    orientations: list[Orientation]
    covered: list[int]
    outvoted: list[int]


def merge_reads(images: Sequence[bytes], names: Sequence[str]) -> Merged:
    """Reads may differ in leader and orientation, skip or double frames, and be of overlapping pieces."""
    blank = blank_of(images[0])
    reads, ways, scaffold = _gathered(images, blank)
    alignments = [_aligned(scaffold, read, name, names[0]) for read, name in zip(reads, names, strict=True)]
    parity = parity_of(np.frombuffer(scaffold, np.uint8))
    disputed = np.any([alignment.differs for alignment in alignments], axis=0)
    disputed = np.convolve(disputed, np.ones(2 * _MARGIN + 1, bool))[_MARGIN : _MARGIN + len(scaffold)]
    parts, outvoted, done = [], [0] * len(reads), 0
    for start, end in zip(*(edges.tolist() for edges in runs(disputed)), strict=True):
        versions = {
            number: reads[number][offsets[start] : offsets[end]]
            for number, (offsets, _) in enumerate(alignments)
            if offsets[start] >= 0 and offsets[end] >= 0
        }
        winner = _vote(list(versions.values()), parity) if versions else [-1] * (end - start)
        for number, version in versions.items():
            outvoted[number] += -1 not in winner and list(version) != winner
        parts += [np.frombuffer(scaffold[done:start], np.uint8), np.array(winner, np.int16)]
        done = end
    frames = np.concatenate([*parts, np.frombuffer(scaffold[done:], np.uint8)]).astype(np.int16)
    settled = frames[frames >= 0].astype(np.uint8)
    broken = np.array([frame not in (0x00, 0xFF) and not parity_holds(frame, parity) for frame in range(256)])
    unsettled = np.flatnonzero(frames < 0)
    frames[unsettled] = _stranger(settled, parity)
    leader, trailer = (bytes([blank]) * len(end) for end in images[0].partition(reads[0])[::2])
    return Merged(
        leader + frames.astype(np.uint8).tobytes() + trailer,
        (unsettled + len(leader)).tolist(),
        int(broken[settled].sum()),
        ways,
        [int((alignment.offsets >= 0).sum()) - 1 for alignment in alignments],
        outvoted,
    )


def _gathered(images: Sequence[bytes], blank: int) -> tuple[list[bytes], list[Orientation], bytes]:
    """The reads without leader, each turned as the first; how; and a rough tape that spans them all."""
    reads, ways = [without_leader(images[0], blank)], [ORIENTATIONS[0]]
    scaffold = reads[0]
    for image in images[1:]:
        turned = {way: without_leader(way.turn(image), blank) for way in ORIENTATIONS}
        likeness = {
            way: (len(meetings(scaffold, read)), sum(map(int.__eq__, scaffold[:1000], read)))
            for way, read in turned.items()
        }
        ways.append(max(likeness, key=likeness.__getitem__))
        reads.append(turned[ways[-1]])
        before, after = overhangs(scaffold, reads[-1])
        scaffold = before + scaffold + after
    return reads, ways, scaffold


def _aligned(scaffold: bytes, read: bytes, name: str, first: str) -> Alignment:
    way_out = "merge only reads of one tape, each overlapping those before it; further reels go to `tape read`"
    try:
        alignment = align(scaffold, read)
    except ReadsPartError as error:
        raise InputError(
            f"{name} parts from {first} {error.args[0]} frames after its leader, and does not meet it again within "
            f"{MOST_EDITS} frames; {way_out}"
        ) from None
    covered = np.count_nonzero(alignment.offsets >= 0)
    if not read or np.count_nonzero(alignment.differs) > max((1 - _LEAST_AGREEMENT) * covered, 1):
        raise InputError(f"{name} and {first} have too little in common; {way_out}")
    return alignment


def _vote(versions: list[bytes], parity: str) -> list[int]:
    """The frames of a disputed stretch, with -1 for each that is not settled."""
    lengths = Counter(map(len, versions))
    length, votes = lengths.most_common(1)[0]
    if 2 * votes > len(versions):
        alike = [version for version in versions if len(version) == length]
        return [_frame_vote(column, parity) for column in zip(*alike, strict=True)]
    # Nothing tells a frame that one read skipped from a frame that the other doubled.
    longest, shortest = max(versions, key=len), min(lengths)
    head = next((at for at in range(shortest) if len({version[at] for version in versions}) > 1), shortest)
    room = shortest - head
    tail = next((at for at in range(room) if len({version[-1 - at] for version in versions}) > 1), room)
    return [*longest[:head], *[-1] * (len(longest) - head - tail), *longest[len(longest) - tail :]]


def _frame_vote(column: Sequence[int], parity: str) -> int:
    """Most votes among sound frames; else a sound frame that one hole parts from all others; else hole by hole."""
    votes = Counter(column)
    frame, most = votes.most_common(1)[0]
    if len(votes) == 1 or (2 * most > len(column) and (parity_holds(frame, parity) or frame in (0x00, 0xFF))):
        return frame
    if parity != "none":
        sound = [frame for frame in votes if parity_holds(frame, parity)]
        if len(sound) == 1 and all((sound[0] ^ other).bit_count() <= 1 for other in votes):
            return sound[0]
        if len(sound) > 1 and sum(votes[frame] for frame in sound) < 2 * max(votes[frame] for frame in sound):
            return max(sound, key=votes.__getitem__)
    holes = [2 * sum(frame >> track & 1 for frame in column) - len(column) for track in range(8)]
    frame = sum(1 << track for track, lead in enumerate(holes) if lead > 0)
    explains = all(holes) and all((frame ^ other).bit_count() <= 1 for other in votes)
    return frame if explains and parity_holds(frame, parity) else -1


def _stranger(frames: Frames, parity: str) -> int:
    """A frame that breaks the parity and lies as many holes as can be from all that the tape has."""
    present = {0x00, 0xFF, *np.flatnonzero(np.bincount(frames)).tolist()}
    return max(
        range(256),
        key=lambda frame: (
            frame not in present,
            not parity_holds(frame, parity),
            min((frame ^ other).bit_count() for other in present),
            frame,
        ),
    )
