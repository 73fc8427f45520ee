"""One tape from strips that follow each other, with or without an overlap."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapes._paper.images.scan.strip import Strip

Frames = NDArray[np.uint8]

# Evidence, in bits, from which equal frames prove an overlap. Strips on one sheet are seldom more than cut apart.
_PROOF, _PROOF_ON_ONE_SHEET = 12.0, 24.0
_CONFLICT = 20.0  # what a frame costs that two strips read differently, both without doubt
_CONTEXT = 3  # frames from which the next is foretold


@dataclass(frozen=True, eq=False)
class Piece:
    """A strip in its place in the tape."""

    sheet: int  # the index of its picture
    strip: Strip
    offset: int  # of its first frame
    overlap: int  # frames that it shares with the pieces before it
    turned: bool  # it runs against the way in which it was given
    sure: bool  # False if the overlap could as well be of another length


class Joined(NamedTuple):
    frames: bytes
    doubts: bytes
    pieces: tuple[Piece, ...]


class _Match(NamedTuple):
    evidence: float
    overlap: int


def join(strips: Sequence[tuple[int, Strip]], *, overlaps: bool = True) -> Joined:
    """Join the strips, each given with the index of its picture, in their order."""
    (sheet, first), *others = strips
    turned = overlaps and bool(others) and others[0][0] != sheet and _begins_at_its_end(first, others[0][1])
    pieces = [Piece(sheet, first.turned() if turned else first, 0, 0, turned, sure=True)]
    frames, doubts = _arrays(pieces[0].strip)
    for sheet, strip in others:
        last = pieces[-1]
        piece = _end_to_end(last, sheet, strip, len(frames))
        if overlaps:
            usual = next((one.overlap for one in reversed(pieces) if one.sure and one.overlap), 0)
            piece = _overlapped(frames[last.offset :], doubts[last.offset :], piece, last.sheet == sheet, usual)
        frames, doubts = _merged(frames, doubts, piece)
        pieces.append(piece)
    return Joined(frames.tobytes(), doubts.tobytes(), tuple(pieces))


def _arrays(strip: Strip) -> tuple[Frames, Frames]:
    return np.frombuffer(strip.frames, np.uint8), np.frombuffer(strip.doubts, np.uint8)


def _begins_at_its_end(first: Strip, second: Strip) -> bool:
    """Whether the second strip goes on from the first one's beginning, as when a tape is scanned from the right."""
    forwards, backwards = (
        max(_matches(*_arrays(one), other)[0] for other in (second, second.turned())) for one in (first, first.turned())
    )
    return forwards.evidence < _PROOF < backwards.evidence / 2 and backwards.overlap < len(first.frames)


def _end_to_end(last: Piece, sheet: int, strip: Strip, offset: int) -> Piece:
    """A strip that has track 1 on the other hand than the last was laid the other way round."""
    agreement = strip.side * last.strip.side
    turned = agreement < 0 if agreement else last.turned
    return Piece(sheet, strip.turned() if turned else strip, offset, 0, turned, sure=True)


def _overlapped(frames: Frames, doubts: Frames, piece: Piece, on_one_sheet: bool, usual: int) -> Piece:
    """`piece` moved back over the end of `frames`, if they agree there. It may have been laid face down.

    Of overlaps that are about as likely, that nearest to the `usual` length is taken.
    """
    proof = _PROOF_ON_ONE_SHEET if on_one_sheet else _PROOF
    matches, contrary = (_matches(frames, doubts, strip) for strip in (piece.strip, piece.strip.turned()))
    if matches[0].evidence < proof < contrary[0].evidence / 2:
        matches, piece = contrary, replace(piece, strip=piece.strip.turned(), turned=not piece.turned)
    best, *rivals = matches
    plausible = (best.evidence > 0 and best.overlap > _CONTEXT) or any(0 < usual == one.overlap for one in matches)
    adds_nothing = best.overlap >= len(piece.strip.frames)
    if best.evidence < proof and (on_one_sheet or adds_nothing or not plausible):
        return piece
    # Even a far better match is in doubt if another would have been proof enough.
    rivals = [one for one in rivals if one.evidence > min(best.evidence - _PROOF, _PROOF)]
    overlap = best.overlap
    if usual and rivals:
        overlap = min((one.overlap for one in (best, *rivals) if one.overlap), key=lambda one: abs(one - usual))
    shared = min(overlap, len(piece.strip.frames))
    return replace(piece, offset=piece.offset - overlap, overlap=shared, sure=not rivals)


def _matches(frames: Frames, doubts: Frames, strip: Strip) -> list[_Match]:
    """The ways in which the end of `frames` can be the beginning of `strip`, the best first. One is no overlap."""
    others, other_doubts = _arrays(strip)
    surprise = _surprise(frames.tobytes(), strip.frames)
    matches = [_Match(0.0, 0)]
    for overlap in range(1, len(frames) + 1):
        here, there = np.s_[len(frames) - overlap : len(frames) - overlap + len(others)], np.s_[:overlap]
        differences, unsure = frames[here] ^ others[there], doubts[here] | other_doubts[there]
        conflicts = np.count_nonzero(differences & ~unsure)
        if conflicts <= 1 + len(differences) // 100:
            evidence = float(surprise[there][differences == 0].sum() - _CONFLICT * conflicts)
            if evidence >= 0:
                matches.append(_Match(evidence, overlap))
    return sorted(matches, reverse=True)


def _surprise(before: bytes, frames: bytes) -> NDArray[np.float64]:
    """The bits that it takes to foretell each of `frames` from the rest of both strips.

    A stretch that recurs anyway, as in a column of equal numbers, is no proof of an overlap, and blank tape is none.
    Nor does blank tape foretell the next frame: any two leaders can be laid so that they end together.
    """
    text = before + frames
    counts = Counter(text[at : at + size] for size in range(_CONTEXT + 2) for at in range(len(text) - size + 1))
    bits = np.zeros(len(frames))
    for at in (at for at, frame in enumerate(frames) if frame):
        chance = 1 / (2 * len(set(text)))
        for first in range(at, max(at - _CONTEXT, 0) - 1, -1):
            if first < at and not frames[first]:
                break
            # Were there an overlap, it would hold two of each count.
            whole, context = (max(counts[frames[first:end]] - 2, 0) for end in (at + 1, at))
            weight = 2 if first < at else 20
            chance = (whole + weight * chance) / (context + weight)
        bits[at] = -np.log2(chance)
    return bits


def _merged(frames: Frames, doubts: Frames, piece: Piece) -> tuple[Frames, Frames]:
    """In the overlap, a sure bit mends a doubtful one, and two sure bits that differ become doubtful."""
    others, other_doubts = _arrays(piece.strip)
    frames, doubts = np.r_[frames, others[piece.overlap :]], np.r_[doubts, other_doubts[piece.overlap :]]
    here, there = np.s_[piece.offset : piece.offset + piece.overlap], np.s_[: piece.overlap]
    differences = frames[here] ^ others[there]
    frames[here] ^= differences & doubts[here] & ~other_doubts[there]
    doubts[here] = (doubts[here] & other_doubts[there]) | (differences & ~doubts[here] & ~other_doubts[there])
    return frames, doubts
