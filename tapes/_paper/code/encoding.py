"""From text to frames."""

from __future__ import annotations

import codecs
import re
from functools import lru_cache

from tapes._paper.code.frames import LEADER, LEAST_TRACKS, MOST_FRAMES, TRAILER
from tapes._paper.code.table import (
    BLANK,
    DELETE,
    LOWER,
    TEN,
    UPPER,
    Code,
    CodeLike,
    as_code,
    frames_named,
    is_mark,
    width_of,
)
from tapes.common.checks import check_type
from tapes.common.errors import InputError


def marks_of(code: Code) -> str:
    """The code's non-advancing keys."""
    return "".join(sorted({character for pair in code.characters.values() for character in pair if is_mark(character)}))


def as_typed(text: str, marks: str) -> str:
    """The text with each of these marks before the character that it is printed on."""
    return re.sub(f"([^{marks}])([{marks}]+)", r"\2\1", text) if marks else text


@lru_cache(maxsize=16)
def _keyboard(code: Code) -> tuple[dict[int, int], re.Pattern[str] | None]:
    """The frame of each code point, and the pattern of a stretch that is punched in upper case."""
    keys: dict[str, tuple[int, str | None]] = {}
    for frame, (lower, upper) in code.characters.items():
        keys.setdefault(lower, (frame, None if lower == upper else LOWER))
        keys.setdefault(upper, (frame, UPPER))
    keys.pop("", None)
    for character, key in list(keys.items()):
        if len(character.swapcase()) == 1:
            keys.setdefault(character.swapcase(), key)
    upper, either = (re.escape("".join(key for key in keys if keys[key][1] == case)) for case in (UPPER, None))
    stretch = re.compile(f"[{upper}][{upper}{either}]*") if upper else None
    return {ord(character): frame for character, (frame, _) in keys.items()}, stretch


def encode(text: str, code: CodeLike | None = None) -> bytes:
    """Turn a text into frames, one byte each, without leader.

    The tape begins and ends in lower case. A code with letters of one case takes both for them.

    Parameters
    ----------
    text : str
        A character that the code lacks raises `InputError`, with its line and column.
    code : Code, str or path, optional
        A code, its name, or its table file. The default is the provisional ``optima``.

    Examples
    --------
    >>> encode("aB 1").hex(" ")
    '31 2f 32 1a 4f 01'
    >>> encode("a1", "ita2").hex(" ")
    '03 1b 17 1f'
    """
    check_type(text, str, "text", "a str")
    code = as_code(code)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = text.replace("₁₀", TEN)
        text = as_typed(text, marks_of(code))
    frame_of, in_upper_case = _keyboard(code)
    if text.isascii() and not text.encode().translate(None, bytes(point for point in frame_of if point < 128)):
        frames = text.encode().translate(bytes(frame_of.get(point, 0) for point in range(256)))
    else:
        try:
            frames = codecs.charmap_encode(text, "strict", frame_of)[0]
        except UnicodeEncodeError as error:
            at = error.start
            line, column = text.count("\n", 0, at) + 1, at - text.rfind("\n", 0, at)
            raise InputError(
                f"line {line}, column {column}: the {code.name} code has no character {text[at]!r} "
                f"(U+{ord(text[at]):04X}); replace it, or choose another code"
            ) from None
    parts, done = [], 0
    up, down = (bytes(frames_named(code, shift)[:1]) for shift in (UPPER, LOWER))
    for stretch in in_upper_case.finditer(text) if in_upper_case else ():
        parts += [frames[done : stretch.start()], up, frames[stretch.start() : stretch.end()], down]
        done = stretch.end()
    frames = b"".join([*parts, frames[done:]])
    if width_of(code) == LEAST_TRACKS and {ord("\r"), ord("\n")} <= frame_of.keys():  # a teleprinter needs both
        carriage_return, line_feed = (bytes([frame_of[ord(key)]]) for key in "\r\n")
        frames = frames.replace(line_feed, carriage_return + line_feed)
    return frames


def tape_ends(code: Code) -> tuple[bytes, bytes]:
    """What we punch before a text and after it.

    Beside the blank tape a frame that prints nothing guards each end, since a character that lost its only hole would
    pass for leader. As a shift it also tells a ``gier`` tape without capitals from an ``eia`` tape.
    """
    blank = bytes(frames_named(code, BLANK)[:1])
    guard = bytes((frames_named(code, LOWER) or frames_named(code, DELETE))[:1] if code.parity == "odd" else ())
    return blank * LEADER + guard, guard + blank * TRAILER


def with_leader(frames: bytes, code: Code) -> bytes:
    head, tail = tape_ends(code)
    if len(head) + len(frames) + len(tail) > MOST_FRAMES:
        raise InputError(f"the tape would have over {MOST_FRAMES:,} frames; punch a shorter part of the data")
    return head + frames + tail
