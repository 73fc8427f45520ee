"""The eight ways in which an image can show one tape."""

from __future__ import annotations

from itertools import product
from typing import NamedTuple

from bitarray import bitarray

from tapes.common.errors import InputError

_NAMES = ("bit-reversed", "tail-first", "inverted")
_UPRIGHT = "upright"


class Orientation(NamedTuple):
    """Threaded the other way up, read from the tail, holes stored as zeros."""

    bit_reversed: bool = False
    tail_first: bool = False
    inverted: bool = False

    def __str__(self) -> str:
        return ",".join(name for name, holds in zip(_NAMES, self, strict=True) if holds) or _UPRIGHT

    def turn(self, image: bytes) -> bytes:
        """The upright tape of an image in this orientation, or such an image of an upright tape."""
        holes = bitarray()
        holes.frombytes(image[::-1] if self.tail_first else image)
        if self.bit_reversed:
            holes.bytereverse()
        if self.inverted:
            holes.invert()
        return holes.tobytes()


UPRIGHT = Orientation()
ORIENTATIONS = tuple(sorted((Orientation(*ways) for ways in product((False, True), repeat=3)), key=sum))


def parse_orientation(text: str) -> Orientation:
    names = {name.strip().lower() for name in text.split(",")}
    if names != {_UPRIGHT} and not names <= set(_NAMES):
        raise InputError(f"unknown orientation {text!r}; use {_UPRIGHT}, or any of {','.join(_NAMES)}")
    return Orientation(*(name in names for name in _NAMES))
