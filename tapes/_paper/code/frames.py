"""A frame: one row of holes across the tape.

    track   8 7 6 5 4   3 2 1
    bit     7 6 5 4 3 . 2 1 0      the dot is the sprocket hole

An image holds one byte a frame, with the parity hole and the blank leader kept, and no header.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import numpy as np
from bitarray import frozenbitarray
from numpy.typing import NDArray

Frames = NDArray[np.uint8]
Indices = NDArray[np.intp]
Mask = NDArray[np.bool_]
Place = Callable[[int], str]  # words a position, for a message

TRACKS, LEAST_TRACKS = 8, 5
METRES_PER_FRAME = 0.00254  # ten frames an inch
LEADER, TRAILER = 60, 48  # blank frames that we punch; the difference shows which end of our tapes is the head
FEED = 3  # so many blank frames in a row were fed on purpose
INCH = 10  # frames
MOST_FRAMES = 50_000_000  # some 400 full reels


@cache
def tracks(frame: int) -> frozenbitarray:
    """The holes of a frame, from track 8 to track 1."""
    return frozenbitarray(buffer=bytes([frame]), endian="big")


def neighbours(frame: int) -> list[int]:
    """The frames that differ from this one by one hole."""
    return [frame ^ (1 << track) for track in range(TRACKS)]


def frame_place(offset: int) -> str:
    """Where a frame is, as messages say it."""
    return f"frame {offset} ({offset * METRES_PER_FRAME:.3f} m along the tape)"
