"""What the frames of a tape show before its code is known: its blank, its width and its parity."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tapes._paper.code.frames import LEAST_TRACKS, TRACKS, Frames
from tapes._paper.code.table import ALWAYS, parity_holds
from tapes._paper.recovery.damage import stray_holes

_LEAST_LEADER = 10
_WEAR = 0.005  # share of the frames that may have a wrong hole in one track
_MOST_BITS_OF_TEXT, _SCATTERED_BLANKS = 5.6, 0.015  # a frame; share of the frames
_HOLES = (np.arange(256)[:, None] >> np.arange(TRACKS)) & 1


class Build(NamedTuple):
    """How many tracks carry holes, and the parity: ``even``, ``odd``, ``always punched`` or ``none``."""

    tracks: int
    parity: str

    def __str__(self) -> str:
        parity = {ALWAYS: "one of them always punched", "none": "no parity"}.get(self.parity, f"{self.parity} parity")
        return f"{self.tracks} tracks, {parity}"


def build_of(image: bytes) -> Build:
    """The width and the parity of a tape in any code and any orientation."""
    blank = blank_of(image)
    frames = np.frombuffer(image, np.uint8)
    # A track that never differs from blank tape is not there, though a reader may report it as all holes.
    frames = frames ^ np.uint8(blank if blank == 0xFF or not (frames & blank != blank).any() else 0)
    counts = np.bincount(frames, minlength=256)
    counts[0] = 0
    shares = counts @ _HOLES / max(counts.sum(), 1)
    used = np.flatnonzero(shares > _WEAR)
    if not used.size:
        return Build(TRACKS, "none")
    # The width is counted from the nearer edge of the byte.
    tracks = max(int(min(used[-1] + 1, TRACKS - used[0])), LEAST_TRACKS)
    parity = parity_of(frames)
    if parity == "none" and tracks == TRACKS and max(shares[0], shares[-1]) >= 1 - _WEAR:
        parity = ALWAYS
    return Build(tracks, parity)


def looks_binary(image: bytes, build: Build) -> bool:
    """Whether the frames are more evenly used than those of any text, or blanks stand among all kinds of them.

    In a text, blank tape follows the end of a line. In binary, a blank is a zero.
    """
    blank = bytes([blank_of(image)])
    frames = np.frombuffer(image.strip(blank), np.uint8)
    is_blank = frames == blank[0]
    counts = np.bincount(frames[~is_blank & (frames != delete_of(blank[0]))], minlength=1)
    if not counts.any():
        return False
    shares = counts[counts > 0] / counts.sum()
    # The second term corrects for the frames that a short tape happens to lack.
    bits = -shares @ np.log2(shares) + (shares.size - 1) / (2 * counts.sum() * np.log(2))
    beside = frames[:-1][is_blank[1:] & ~is_blank[:-1]], frames[1:][is_blank[:-1] & ~is_blank[1:]]
    scattered = min(side.size - np.bincount(side, minlength=1).max() for side in beside)
    most_bits = min(_MOST_BITS_OF_TEXT, build.tracks - (build.parity != "none") - 0.2)
    return bool(bits > most_bits or scattered >= max(_SCATTERED_BLANKS * counts.sum(), 3))


def blank_of(image: bytes) -> int:
    """The frame of the leader: 00, or FF on an inverted image, or whatever else both ends repeat."""
    ends = [end[0] for end in (image[:_LEAST_LEADER], image[-_LEAST_LEADER:]) if end == end[:1] * _LEAST_LEADER]
    if len(ends) == 2 and ends[0] == ends[1]:
        return ends[0]
    return 0xFF if 0xFF in ends and 0 not in ends else 0


def delete_of(blank: int) -> int:
    return 0 if blank == 0xFF else 0xFF


def without_leader(image: bytes, blank: int) -> bytes:
    """The tape from its first character to its last. A stray hole in the leader is no character."""
    frames = np.frombuffer(image, np.uint8)
    punched = frames != blank
    punched[stray_holes(~punched, frames)] = False
    return image[punched.argmax() : punched.size - punched[::-1].argmax()] if punched.any() else b""


def parity_of(frames: Frames) -> str:
    """``odd`` or ``even`` if nearly all frames have it, of more kinds than chance would allow; else ``none``."""
    counts = np.bincount(frames, minlength=256)
    counts[[0x00, 0xFF]] = 0
    for parity in ("odd", "even"):
        holds = np.array([parity_holds(frame, parity) for frame in range(256)])
        if np.count_nonzero(counts[holds]) >= 4 and counts[~holds].max() <= max(0.005 * counts.sum(), 1):
            return parity if counts[~holds].sum() <= 0.1 * counts.sum() else "none"
    return "none"
