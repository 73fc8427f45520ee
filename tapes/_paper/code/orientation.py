"""The eight ways in which an image can show one tape."""

from __future__ import annotations

from functools import cache
from itertools import product
from typing import NamedTuple

import numpy as np

from tapes._paper.code.frames import TRACKS
from tapes.common.errors import InputError

_NAMES = ("bit-reversed", "tail-first", "inverted")
_UPRIGHT = "upright"
_SAMPLE = 50_000  # frames
_MOST_BESIDE = 0.002  # share of the frames that may have a stray hole beside a narrow tape


class Orientation(NamedTuple):
    """Threaded the other way up, read from the tail, holes stored as zeros."""

    bit_reversed: bool = False
    tail_first: bool = False
    inverted: bool = False

    def __str__(self) -> str:
        return ",".join(name for name, holds in zip(_NAMES, self, strict=True) if holds) or _UPRIGHT

    def turn(self, image: bytes, width: int = TRACKS) -> bytes:
        """The upright tape of an image in this orientation, or such an image of an upright tape.

        A tape of fewer than eight tracks may lie anywhere in the byte. Each bit beside it is always 0, or always 1
        where the reader saw no paper.
        """
        shift, beside = self._window(image, width) if width < TRACKS else (0, 0)
        return (image[::-1] if self.tail_first else image).translate(_turned(self, width, shift, beside))

    def _window(self, image: bytes, width: int) -> tuple[int, int]:
        """The lowest bit of the tape's tracks, and what the other bits hold."""
        sample = np.frombuffer(image, np.uint8)[:: len(image) // _SAMPLE + 1]
        shifts = range(TRACKS - width + 1)
        for shift in reversed(shifts) if self.bit_reversed else shifts:
            others = 0xFF ^ ((1 << width) - 1 << shift)
            counts = np.bincount(sample & others, minlength=1)
            if sample.size - counts.max() <= _MOST_BESIDE * sample.size:
                return shift, int(counts.argmax())
        # The tape is wider than its code, so the whole byte is turned.
        shift = shifts[-1] if self.bit_reversed else 0
        return shift, (0xFF ^ ((1 << width) - 1 << shift)) * self.inverted


@cache
def _turned(way: Orientation, width: int, shift: int, beside: int) -> bytes:
    """The upright frame of each byte. A hole beside the tape stays beside it, and so shows as damage."""
    table = bytearray()
    for byte in range(256):
        bits = f"{byte ^ beside:08b}"
        bits = bits[TRACKS - shift :] + bits[: TRACKS - shift]
        outside, own = bits[:-width], bits[-width:]
        table.append(int(outside + (own[::-1] if way.bit_reversed else own), 2) ^ ((1 << width) - 1) * way.inverted)
    return bytes(table)


UPRIGHT = Orientation()
ORIENTATIONS = tuple(sorted((Orientation(*ways) for ways in product((False, True), repeat=3)), key=sum))


def parse_orientation(text: str) -> Orientation:
    names = {name.strip().lower() for name in text.split(",")}
    if names != {_UPRIGHT} and not names <= set(_NAMES):
        raise InputError(f"unknown orientation {text!r}; use {_UPRIGHT}, or any of {','.join(_NAMES)}")
    return Orientation(*(name in names for name in _NAMES))
