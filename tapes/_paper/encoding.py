"""From text to frames."""

from __future__ import annotations

import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tapes._errors import InputError
from tapes._paper.code import BLANK, DELETE, LOWER, TEN, UPPER, Code, frames_named, is_mark, load_code
from tapes._paper.frames import LEADER, MOST_FRAMES

_MISSING, _EITHER, _LOWER, _UPPER = -2, -1, 0, 1


def code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), dtype="<u4")


def marks_of(code: Code) -> str:
    """The code's non-advancing keys."""
    return "".join(sorted({character for pair in code.characters.values() for character in pair if is_mark(character)}))


def as_typed(text: str, marks: str) -> str:
    """The text with each of these marks before the character that it is printed on."""
    return re.sub(f"([^{marks}])([{marks}]+)", r"\2\1", text) if marks else text


@lru_cache(maxsize=16)
def _keyboard(code: Code) -> tuple[NDArray[np.uint8], NDArray[np.int8]]:
    """The frame of each code point, and the case that it needs. The last entry stands for all higher points."""
    keys: dict[str, tuple[int, int]] = {}
    for frame, (lower, upper) in code.characters.items():
        keys.setdefault(lower, (frame, _EITHER if lower == upper else _LOWER))
        keys.setdefault(upper, (frame, _UPPER))
    keys.pop("", None)
    for character, key in list(keys.items()):
        if len(character.swapcase()) == 1:
            keys.setdefault(character.swapcase(), key)
    size = max(map(ord, keys)) + 2
    frames, cases = np.zeros(size, np.uint8), np.full(size, _MISSING, np.int8)
    for character, key in keys.items():
        frames[ord(character)], cases[ord(character)] = key
    return frames, cases


def encode(text: str, code: Code | None = None) -> bytes:
    """The frames of a text, without leader. None is the ``optima`` code.

    The tape begins and ends in lower case. A code with letters of one case takes both for them.

    >>> encode("aB 1").hex(" ")
    '31 2f 32 1a 4f 01'
    """
    code = code or load_code()
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = text.replace("₁₀", TEN)
        text = as_typed(text, marks_of(code))
    frame_of, case_of = _keyboard(code)
    points = code_points(text)
    frames, cases = frame_of.take(points, mode="clip"), case_of.take(points, mode="clip")
    if (cases == _MISSING).any():
        at = int(np.argmax(cases == _MISSING))
        line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
        raise InputError(
            f"line {line}, column {column}: the {code.name} code has no character {text[at]!r} "
            f"(U+{ord(text[at]):04X}); replace it, or choose another code"
        )
    uppers = np.flatnonzero(cases == _UPPER)
    if not uppers.size:
        return frames.tobytes()
    # Shifts are needed only up to the first lower-case character after the last capital.
    lowers_after = cases[uppers[-1] :] == _LOWER
    end = int(uppers[-1] + lowers_after.argmax()) if lowers_after.any() else cases.size
    cased = np.flatnonzero(cases[:end] != _EITHER)
    changes = cased[np.diff(cases[cased], prepend=_LOWER) != 0]
    shifts = np.array([frames_named(code, LOWER)[0], frames_named(code, UPPER)[0]], np.uint8)
    return np.insert(frames, np.append(changes, end), shifts[np.append(cases[changes], _LOWER)]).tobytes()


def with_leader(frames: bytes, code: Code) -> bytes:
    """The frames between blank leader and trailer.

    A frame that prints nothing guards each end, since a character that lost its only hole would pass for leader. As
    a shift it also tells a ``gier`` tape without capitals from an ``eia`` tape.
    """
    if len(frames) + 2 * (LEADER + 1) > MOST_FRAMES:
        raise InputError(f"the tape would have over {MOST_FRAMES:,} frames; punch a shorter part of the data")
    blank = bytes(frames_named(code, BLANK)[:1]) * LEADER
    guard = bytes((frames_named(code, LOWER) or frames_named(code, DELETE))[:1] if code.parity == "odd" else ())
    return blank + guard + frames + guard + blank
