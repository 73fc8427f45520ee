"""From frames to text. A tape of nothing but characters and shifts is read here, and any other in `damage`."""

from __future__ import annotations

import codecs
import re

from tapes._paper.code.frames import MOST_FRAMES
from tapes._paper.code.table import BLANK, LOWER, UPPER, Code, CodeLike, as_code, frames_named, is_mark
from tapes.common.checks import wrong_type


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


def checked_frames(frames: bytes) -> bytes:
    """Any sequence of frames as bytes."""
    try:
        if not isinstance(frames, int):
            return bytes(frames)
    except (TypeError, ValueError):
        pass
    raise wrong_type(frames, "frames", "bytes", "read a file with Path.read_bytes, or give its path to `identify`")


def decode(frames: bytes, code: CodeLike | None = None) -> str:
    """Turn the frames of an upright tape into its text.

    Blank, delete and control frames print nothing, and nor do letters punched for the eye. Damage, or a frame that the
    code lacks, raises `InputError` with its offset. `identify` marks these instead, and takes any orientation.

    Parameters
    ----------
    frames : bytes
        One byte a frame, with track 1 as bit 0.
    code : Code, str or path, optional
        A code, its name, or its table file. The default is the provisional ``optima``.

    Examples
    --------
    >>> decode(bytes.fromhex("00 31 2f 32 ff 1a 4f 01 00"))
    'aB 1'
    >>> decode(bytes.fromhex("b1 2e 35"), "ascii")
    '1.5'
    """
    frames, code = checked_frames(frames), as_code(code)
    text = plain_text(frames, code)
    if text is not None:
        return text
    from tapes._paper.recovery.aside import legible_asides
    from tapes._paper.recovery.damage import read_frames

    reading = read_frames(frames, code, prose=True, asides=legible_asides(frames, code))
    reading.refuse_damage()
    return reading.text
