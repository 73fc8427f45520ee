"""From frames to text. A tape of nothing but characters and shifts is read here, and any other in `damage`."""

from __future__ import annotations

import codecs
import re

from tapes._paper.code.frames import MOST_FRAMES
from tapes._paper.code.table import BLANK, LOWER, UPPER, Code, frames_named, is_mark, load_code


def plain_text(image: bytes, code: Code) -> str | None:
    """The text, if between leader and trailer there are only shifts and characters that simply print."""
    frames = bytes(image).strip(bytes(frames_named(code, BLANK)))
    simple = {
        frame: pair
        for frame, pair in code.characters.items()
        if all(pair) and "\r" not in pair and not any(map(is_mark, pair))
    }
    upper, lower = bytes(frames_named(code, UPPER)), bytes(frames_named(code, LOWER))
    if len(frames) > MOST_FRAMES or frames.translate(None, bytes(simple) + upper + lower):
        return None
    cases = ["".join(simple.get(frame, "??")[case] for frame in range(256)) for case in (0, 1)]
    parts = re.split(b"([%b])" % re.escape(upper + lower), frames) if upper else [frames]
    return "".join(
        codecs.charmap_decode(part, "strict", cases[bool(shift) and shift in upper])[0]
        for shift, part in zip([b"", *parts[1::2]], parts[::2], strict=True)
    )


def decode(frames: bytes, code: Code | None = None) -> str:
    """The text of a tape, without its blank, delete and control frames. None is the ``optima`` code.

    Damage raises `InputError`, with the offset of the frame.

    >>> decode(bytes.fromhex("00 31 2f 32 ff 1a 4f 01 00"))
    'aB 1'
    """
    code = code or load_code()
    text = plain_text(frames, code)
    if text is not None:
        return text
    from tapes._paper.recovery.damage import read_frames

    reading = read_frames(frames, code, prose=True)
    reading.refuse_damage()
    return reading.text
