"""How a lithological column shows each rock: the customary sign where its name tells one, else the next free sign."""

from __future__ import annotations

import itertools
import re
from collections.abc import Sequence
from typing import NamedTuple


class Symbol(NamedTuple):
    colour: str
    hatch: str
    printed: str


_CUSTOMARY = {
    "sand": Symbol("#F6E27A", "..", ". . . . "),
    "silt": Symbol("#D9C9A0", "-.", "-.-.-.-."),
    "shale|clay|mud": Symbol("#A9B3A4", "--", "--------"),
    "marl": Symbol("#9FD3C0", "-/", "-I--I--I"),
    "lime|chalk": Symbol("#8EC5EA", "+", "I_I_I_I_"),
    "dolo": Symbol("#B7A6E0", "//", "/_/_/_/_"),
    "coal|lignite": Symbol("#222222", "", "########"),
    "salt|halite|anhydrite|gypsum": Symbol("#F2C4DC", "xx", "XXXXXXXX"),
    "tuff|basalt|granite": Symbol("#E8926B", "\\\\", "V V V V "),
}
_COLOURS = ("#E69F00", "#009E73", "#CC79A7", "#0072B2", "#D55E00", "#56B4E9", "#F0E442")


def symbols_for(rocks: Sequence[str]) -> list[Symbol]:
    """A symbol for each rock. The last word of a name decides, so that a sandy shale is a shale.

    >>> [symbol.printed for symbol in symbols_for(["sandy shale", "shale", "Sandstone", "ore"])]
    ['********', '--------', '. . . . ', 'OOOOOOOO']
    """
    chosen: dict[str, Symbol] = {}
    for rock in sorted(rocks, key=len):
        word = rock.lower().rpartition(" ")[2]
        symbol = next((own for pattern, own in _CUSTOMARY.items() if re.search(pattern, word)), None)
        if symbol is not None and symbol not in chosen.values():
            chosen[rock] = symbol
    spare = (
        Symbol(_COLOURS[n % len(_COLOURS)], ("", "o", "||", "*")[n // len(_COLOURS) % 4], "*O=+%:<>&$@"[n % 11] * 8)
        for n in itertools.count()
    )
    return [chosen.get(rock) or next(spare) for rock in rocks]
