"""What the frames of a tape show before its code is known: which is blank, and whether they have a parity."""

from __future__ import annotations

import numpy as np

from tapes._paper.code.frames import Frames
from tapes._paper.code.table import parity_holds
from tapes._paper.recovery.damage import stray_holes

_LEAST_LEADER = 10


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
