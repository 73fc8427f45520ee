"""Text that a person typed: transcripts, code tables, drawings and data tapes before they are punched."""

from __future__ import annotations

import codecs

from tapes.common.errors import InputError


def encoding_of(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    head = data[:400]
    for name, zeros, letters in (("utf-16-le", head[1::2], head[::2]), ("utf-16-be", head[::2], head[1::2])):
        if zeros.count(0) > 0.5 * len(zeros) and 0 not in letters:
            return name
    return "utf-8-sig"


def typed_text(data: bytes, name: str) -> str:
    """The text of a UTF-8 or UTF-16 file, with plain line ends."""
    try:
        text = data.decode(encoding_of(data))
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise InputError(f"{name}, line {line}: the text is neither UTF-8 nor UTF-16; save it as UTF-8") from None
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
