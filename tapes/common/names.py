"""Names of curves and columns: their spellings, their duplicates, and those that mean depth."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence

from tapes.common.errors import InputError

_TO_LATIN = str.maketrans(
    dict(zip("абвгдеёжзийклмнопрстуфхцчшщыэюяіїє", "abvgdeejziiklmnoprstufhcqxxyeuaiie", strict=True))
    | {"ь": "", "ъ": "", "ł": "l", "μ": "u", "ω": "ohm"}
)
_NO_ACCENTS = dict.fromkeys(range(0x300, 0x370))
# Latin letters that are typed for the Cyrillic ones they look like.
_LOOKALIKES = str.maketrans("ABCEHKMOPTX", "АВСЕНКМОРТХ")

# The word for depth in the main European languages and Chinese, as `latin` spells it.
_DEPTH = (
    "(?:dept|depth|dep|md|glubina|glub|glibina|dlboqina|glebokosc|gleb|melyseg|hloubka|hlbka|dubina|globina|teufe|tiefe"
    "|diepte|dybde|dyp|djup|syvyys|profondeur|profundidade?|profondita|prof|adancimea?|derinlik|深度|井深|测深)"
)
# In order of preference: measured depth before vertical depth.
_DEPTH_NAMES = (
    rf"{_DEPTH}\.?|m_*depth|tdep",
    rf"{_DEPTH}[ _]?(?:m|ft?|feet|met(?:er|re)s?|md|rkb|medida)"
    r"|(?:measured|log|md)[ _]?depth|dmea|(?:mess|bohr)teufe|测量深度",
    rf"(?!dep[ _]|md[ _]|prof[ _]){_DEPTH}[ _].*|.*[ _]depth",
    r"tvd\w*|dver|z_loc|垂深",
)
# The heading of a column that says which well a row belongs to.
_WELL_NAMES = """well wellname wellid wellno wellbore wellborename uwi borehole holeid skvajina skv sverdlovina
otwor odwiert poco pozo pozzo puits bohrung furas vrt 井名 井号"""


def latin(text: str) -> str:
    """Lower-case text without accents, and with Cyrillic in Latin letters, for looking names up."""
    if text.isascii():
        return text.lower()
    import unicodedata

    plain = unicodedata.normalize("NFKD", text).lower().translate(_TO_LATIN)
    return plain.translate(_NO_ACCENTS)


def mnemonic_key(mnemonic: str) -> str:
    """The spelling under which a mnemonic is looked up.

    >>> mnemonic_key("gr:2"), mnemonic_key("НГК"), mnemonic_key("PŚr")
    ('GR', 'NGK', 'PSR')
    """
    name = unnumbered(mnemonic).strip().upper()
    if not name.isascii() and any("А" <= letter <= "Я" for letter in name):
        name = name.translate(_LOOKALIKES)
    return latin(name).upper()


def unnumbered(name: str) -> str:
    """The name that a duplicate had in its file."""
    stem, colon, number = name.rpartition(":")
    return stem if colon and number.isdecimal() else name


def number_duplicates(names: Sequence[str]) -> list[str]:
    """Tell apart the names that differ in letter case at most.

    >>> number_duplicates(["GR", "SP", "gr"])
    ['GR:1', 'SP', 'gr:2']
    """
    counts = Counter(name.casefold() for name in names)
    last: Counter[str] = Counter()
    numbered = []
    for name in names:
        key = name.casefold()
        if counts[key] > 1:
            last[key] += 1
            while f"{key}:{last[key]}" in counts:
                last[key] += 1
            name = f"{name}:{last[key]}"
        numbered.append(name)
    return numbered


def matching(name: str, names: Sequence[str]) -> list[int]:
    """Places of the names that `name` may mean: itself, else itself in another case, else its numbered duplicates."""
    key = name.casefold()
    return (
        [place for place, own in enumerate(names) if own == name]
        or [place for place, own in enumerate(names) if own.casefold() == key]
        or [place for place, own in enumerate(names) if unnumbered(own).casefold() == key]
    )


def depth_rank(name: str) -> int | None:
    """0 for the plainest names of a depth, more for less likely ones, and None for any other name."""
    key = latin(unnumbered(name)).strip()
    if key in ("dept", "depth"):  # the usual cases, for which no pattern need be compiled
        return 0
    return next((rank for rank, pattern in enumerate(_DEPTH_NAMES) if re.fullmatch(pattern, key)), None)


def names_wells(name: str) -> bool:
    """Whether a column of this name says which well a row belongs to."""
    return latin(name).replace(" ", "").replace("_", "").rstrip(".") in _WELL_NAMES.split()


def listed(names: Iterable[str], most: int = 8) -> str:
    """Names for a message, cut short if there are many."""
    names = [excerpt(name) for name in names]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def excerpt(text: str) -> str:
    """Text from a file, cut to a length that suits a message."""
    return text if len(text) <= 60 else text[:57] + "..."


def check_name(name: object, known: Iterable[str], what: str) -> None:
    """Refuse a name that is not known, and offer the nearest ones."""
    known = list(known)
    if name in known:
        return
    from difflib import get_close_matches

    folded = {own.casefold(): own for own in known}
    near = [folded[own] for own in get_close_matches(str(name).casefold(), folded, 3)]
    advice = f"did you mean {' or '.join(near)}?" if near and len(known) > 6 else f"choose from {', '.join(known)}"
    raise InputError(f"unknown {what} {name!r}; {advice}")
