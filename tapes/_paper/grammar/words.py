"""The words of the data-tape grammar: numbers, and texts with characters that a code lacks."""

from __future__ import annotations

import math
import re
from collections.abc import Container

from tapes._paper.code.table import TEN

GRAMMAR_VERSION = 1
GAP = "gap"
NUMBER_CHARACTERS = "0123456789.+-" + TEN

_NUMBER = re.compile(rf"[+-]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[e'{TEN}][+-]?[0-9]+)?", re.IGNORECASE)
_POWER = re.compile(rf"([+-]?){TEN}([+-]?[0-9]+)")
_ESCAPE = re.compile(r"\+[uU]([0-9A-Fa-f]{0,6})\.")


def number_of(word: str) -> float | None:
    """The value of a number or a gap, or None if the word is neither."""
    word = word.replace("₁₀", TEN).lower()
    if word == GAP:
        return math.nan
    if power := _POWER.fullmatch(word):
        word = f"{power[1]}1e{power[2]}"
    if not _NUMBER.fullmatch(word):
        return None
    value = float(word.replace(TEN, "e").replace("'", "e"))
    return value if math.isfinite(value) else None


def spell(character: str) -> str:
    return f"+u{ord(character):x}."


def escape(text: str, plain: Container[str]) -> str:
    """The text with each character that is not `plain` spelled out, and each space at its ends."""
    lookalikes = {match.start() for match in _ESCAPE.finditer(text)}
    return "".join(
        character
        if character in plain and at not in lookalikes and (character != " " or 0 < at < len(text) - 1)
        else spell(character)
        for at, character in enumerate(text)
    )


def unescape(text: str) -> str:
    def character(match: re.Match[str]) -> str:
        if not match[1]:
            return ""
        point = int(match[1], 16)
        return chr(point) if point <= 0x10FFFF and not 0xD800 <= point <= 0xDFFF else match[0]

    return _ESCAPE.sub(character, text)
