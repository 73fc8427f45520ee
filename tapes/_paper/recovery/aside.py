"""Stretches of a tape that are no text: letters punched for the eye, binary words, and stray holes.

The tape is cut at blank tape into stretches. Each gets the logarithm of the odds that it is no text, and the likeliest
sequence of the two kinds is taken. A change of kind is cheap only at an inch or so of blank tape, so a damaged line
among sound ones stays a damaged line.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapes._paper.code.frames import FEED, Frames, Indices, Mask
from tapes._paper.code.table import BLANK, CHECKSUM, Code, frames_named, parity_holds
from tapes.common.arrays import Floats, runs

LEGIBLE, BINARY, STRAY = "letters punched for the eye", "binary", "stray holes"

# Logarithms of odds. Half of the frames of binary are foreign to a code, and one in 200 of a worn text.
_FOREIGN, _NATIVE, _LINE_END = 4.6, -0.7, -3.0
_LETTER, _NO_LETTER, _FOREIGN_IN_LETTER, _FIRST_LETTER = 1.5, -1.3, 2.0, -1.5
_CHANGE, _CHANGE_AT_RUN_OUT = 3.0, 1.0
_RUN_OUT = 9  # blank frames; the space between two words punched for the eye is shorter
_WIDEST_LETTER = 9  # frames
_LEAST_BINARY = 16  # frames
# The controls of ASCII that serve a telegraph line. No typist has a use for them.
_OF_THE_LINE = {1, 2, 5, 6, 14, 15, 16, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31}
_FRAYED = re.compile(rb"nb{0,8}(c{0,2}f[fc]{0,3})(?=b{9})|(?<=b{9})(c{0,2}f[fc]{0,3})(?=b{0,8}[rn])")
_HAS_BAR = np.array(["11111" in f"{frame:b}" for frame in range(256)])


class Aside(NamedTuple):
    """The frames from `start` to before `end`, and what they are."""

    start: int
    end: int
    kind: str


@lru_cache(maxsize=32)
def foreign_frames(code: Code) -> Mask:
    """Which frames no text in this code should have. One that the table merely lacks is not among them."""
    foreign = np.array([not parity_holds(frame, code.parity) for frame in range(256)])
    foreign[[*code.characters, *code.controls]] = False
    if code.name == "ascii":
        foreign[[frame for frame in code.controls if frame & 0x7F in _OF_THE_LINE]] = True
    return foreign


def checksums(frames: Frames, code: Code) -> Indices:
    """The frames that follow a checksum's key."""
    keys = frames_named(code, CHECKSUM)
    if not keys:
        return np.empty(0, np.intp)
    found: list[int] = []
    for key in np.flatnonzero(np.isin(frames[:-1], keys)).tolist():
        if found[-1:] != [key]:
            found.append(key + 1)
    return np.array(found, np.intp)


def find_asides(image: bytes, code: Code | None = None) -> list[Aside]:
    """The stretches of an upright tape that are no text. Without a code only letters for the eye are found."""
    frames = np.frombuffer(image, np.uint8)
    is_blank, ends_line, foreign = np.zeros((3, 256), bool)
    is_blank[frames_named(code, BLANK) if code else 0] = True
    if code:
        ends_line[[frame for frame, pair in code.characters.items() if pair[0] in ("\n", "\r")]] = True
        foreign = foreign_frames(code)
    starts, ends = runs(~is_blank[frames])
    if not starts.size:
        return []
    # Whatever the code, a frame that stands beside most blanks is a line end, unless it is a letter's upright stroke.
    for edge in (frames[starts], frames[ends - 1]):
        ends_line |= (np.bincount(edge, minlength=256) >= max(0.4 * starts.size, 5)) & ~_HAS_BAR

    widths = ends - starts
    is_foreign = foreign[frames]
    if code:
        is_foreign[checksums(frames, code)] = False
    strangers = _sums(is_foreign, starts)
    is_line = ends_line[frames[starts]] | ends_line[frames[ends - 1]]
    bars = _sums(_HAS_BAR[frames] & ~is_blank[frames], starts)
    repeats = _sums(np.append(False, frames[1:] == frames[:-1]) & ~is_blank[frames], starts)
    is_letter = (widths <= _WIDEST_LETTER) & (bars + repeats > 0) & ~is_line
    as_binary = _FOREIGN * strangers + _NATIVE * (widths - strangers) + _LINE_END * is_line
    as_letters = np.where(
        widths <= _WIDEST_LETTER,
        np.where(is_letter, _LETTER, _NO_LETTER) + _FOREIGN_IN_LETTER * strangers + _LINE_END * is_line,
        _NATIVE * widths,
    )

    gaps = starts[1:] - ends[:-1]
    firsts = np.flatnonzero(np.append(True, gaps >= FEED))
    odds = np.maximum(np.add.reduceat(as_binary, firsts), np.add.reduceat(as_letters, firsts) + _FIRST_LETTER)
    if odds.max() <= 0:
        return []
    changes = np.pad(np.where(gaps[firsts[1:] - 1] >= _RUN_OUT, _CHANGE_AT_RUN_OUT, _CHANGE), 1, constant_values=1.0)
    bounds = np.append(firsts, starts.size)
    asides = []
    for first, last in zip(*runs(_likeliest(odds, changes)), strict=True):
        pieces = slice(bounds[first], bounds[last])
        size, letters = widths[pieces].sum(), widths[pieces][is_letter[pieces]]
        # Sound frames are letters for the eye only if these have the upright strokes of letters.
        if not strangers[pieces].any() and np.count_nonzero(bars[pieces]) < max(2, widths[pieces].size / 4):
            continue
        is_legible = letters.size >= 2 and letters.sum() >= 0.55 * size
        kind = LEGIBLE if is_legible else BINARY if size >= _LEAST_BINARY else STRAY
        asides.append(Aside(int(starts[pieces][0]), int(ends[pieces][-1]), kind))
    return asides


def frayed_ends(image: bytes, code: Code) -> list[Aside]:
    """A few frames between a line end and a run-out or the end, of which none prints and one is foreign: a tear."""
    kinds = np.full(256, ord("p"), np.uint8)
    kinds[list(code.controls)] = ord("c")
    kinds[foreign_frames(code)] = ord("f")
    kinds[frames_named(code, BLANK)] = ord("b")
    for frame, (key, _) in code.characters.items():
        kinds[frame] = ord({"\n": "n", "\r": "r"}.get(key, "p"))
    tape = image.translate(kinds.tobytes())
    if b"f" not in tape:
        return []
    run_out = b"b" * _RUN_OUT
    spans = (found.span(found.lastindex or 1) for found in _FRAYED.finditer(run_out + tape + run_out))
    return [Aside(start - _RUN_OUT, end - _RUN_OUT, STRAY) for start, end in spans]


def legible_asides(image: bytes, code: Code | None = None) -> list[Aside]:
    return [aside for aside in find_asides(image, code) if aside.kind == LEGIBLE]


def without(image: bytes, asides: list[Aside], blank: int = 0) -> bytes:
    """The tape with blank tape in place of these stretches."""
    frames = bytearray(image)
    for start, end, _ in asides:
        frames[start:end] = bytes([blank]) * (end - start)
    return bytes(frames)


def _sums(marked: Mask, starts: Indices) -> NDArray[np.int32]:
    return np.add.reduceat(marked, starts, dtype=np.int32)


def _likeliest(odds: Floats, changes: Floats) -> Mask:
    """Which stretches are no text, by Viterbi's method. `changes` are the costs before, between and after them."""
    lead, leads = -np.inf, []  # of the best sequence that ends in no text, over the best that ends in text
    for own, change in zip(odds.tolist(), changes.tolist(), strict=False):
        lead = min(max(lead, -change), change) + own
        leads.append(lead)
    is_aside, following = np.zeros(odds.size, bool), False
    for at in range(odds.size - 1, -1, -1):
        following = is_aside[at] = leads[at] > (-changes[at + 1] if following else changes[at + 1])
    return is_aside
