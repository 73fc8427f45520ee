"""The roles, the kinds of log that serve each, and the file that lists their names."""

from __future__ import annotations

import re
from collections.abc import Mapping
from enum import StrEnum
from functools import cache
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from tapes.common.errors import InputError
from tapes.common.names import check_name, latin, mnemonic_key


class Role(StrEnum):
    """The quantities that the methods know."""

    RESISTIVITY = "resistivity"  # the deepest reading, ohm.m
    SHALLOW_RESISTIVITY = "shallow resistivity"  # ohm.m
    GAMMA = "gamma"  # as recorded
    NEUTRON = "neutron"  # v/v if in porosity units, else as recorded
    CALIPER = "caliper"  # in
    BIT_SIZE = "bit size"  # in
    DENSITY = "density"  # g/cm3
    DENSITY_POROSITY = "density porosity"  # v/v
    SONIC = "sonic"  # us/m
    SP = "spontaneous potential"  # mV
    PHOTOELECTRIC = "photoelectric factor"  # b/e
    POTASSIUM = "potassium"  # %
    URANIUM = "uranium"  # ppm
    THORIUM = "thorium"  # ppm


# The kinds of log, each with its role and its tier. Among the curves of a role, a lower tier is preferred.
KINDS: dict[str, tuple[Role, int]] = {str(role): (role, 0) for role in Role} | {
    "deep resistivity": (Role.RESISTIVITY, 0),
    "deep conductivity": (Role.RESISTIVITY, 1),
    "long electric log": (Role.RESISTIVITY, 2),
    "medium resistivity": (Role.RESISTIVITY, 3),
    "medium conductivity": (Role.RESISTIVITY, 4),
    "resistivity": (Role.RESISTIVITY, 5),  # of unknown depth of investigation
    "micro resistivity": (Role.SHALLOW_RESISTIVITY, 1),
    "gamma without uranium": (Role.GAMMA, 1),
    "neutron porosity": (Role.NEUTRON, 0),
    "far neutron counts": (Role.NEUTRON, 1),
    "neutron": (Role.NEUTRON, 2),  # in units that its name does not tell
    "neutron counts": (Role.NEUTRON, 2),
    "near neutron counts": (Role.NEUTRON, 3),
}
NO_LOG, DEPTH = "none", "depth"
_FORMAT_VERSION = 1


def name_parts(name: str) -> list[str]:
    """A name in capital Latin letters, cut at whatever is no letter or digit.

    >>> name_parts("ГГК-п"), name_parts("gr_norm:2")
    (['GGK', 'P'], ['GR', 'NORM'])
    """
    return re.findall(r"[^\W_]+", mnemonic_key(name))


def spaced_words(text: str) -> str:
    """The words of a text as `Phrases` searches them: in small Latin letters, each between spaces.

    >>> spaced_words("GammaRay (total)")
    ' gamma ray total '
    """
    parted = re.sub("(?<=[a-z])(?=[A-Z][a-z])", " ", text[:200])
    words = re.findall(r"[^\W\d_]+|\d+", latin(parted))
    return f" {' '.join(words)} "


def _searched(term: str) -> str:
    """What to look for in spaced words. Chinese has no spaces, so its terms are open at both ends."""
    term = " ".join(term.split())
    if term[:1] >= "\u2e80":
        return term
    return f" {term} ".replace(" *", "").replace("* ", "")


class Phrases:
    """Phrases to look for. A star stands for any letters, and "a + b" asks for both.

    >>> Phrases("deep + induct*, *dichte").longest_in(spaced_words("Induction, deep"))
    10
    """

    def __init__(self, listed: str) -> None:
        self._phrases = [
            [_searched(term) for term in own.split("+")] for own in latin(listed).split(",") if own.strip()
        ]

    def longest_in(self, words: str) -> int:
        """The letters in the longest phrase that `spaced_words` holds; 0 if it holds none."""
        found = (terms for terms in self._phrases if terms[0] in words and all(term in words for term in terms))
        return max((sum(len(term.strip()) for term in terms) for terms in found), default=0)


def _expanded(names: str) -> list[str]:
    """The names of a list, with A{T,F}90 written out as AT90 and AF90."""
    expanded: list[str] = []
    for name in names.split():
        if "{" in name:
            choices = (part.split(",") for part in name.replace("}", "{").split("{"))
            expanded += map("".join, product(*choices))
        else:
            expanded.append(name)
    return expanded


class Entry(NamedTuple):
    """What the vocabulary says of a mnemonic. `place` is its place in its kind's order of preference."""

    kind: str
    place: int
    certain: bool


class Vocabulary:
    """The content of a vocabulary file, ready for looking names up."""

    def __init__(self, sections: Mapping[str, Mapping[str, str]]) -> None:
        self.company = {name: set(others.split()) for name, others in sections.get("company", {}).items()}
        kinds = {kind: lists for kind, lists in sections.items() if kind != "company"}
        self.mnemonics: dict[str, Entry] = {}
        for kind, lists in kinds.items():
            certain = _expanded(lists.get("mnemonics", ""))
            for place, name in enumerate(certain + _expanded(lists.get("doubtful", ""))):
                key = name if name.isascii() and name.isalnum() else "".join(name_parts(name))
                self.mnemonics[key.upper()] = Entry(kind, place, place < len(certain))
        self.fragments = {kind: lists.get("fragments", "").upper().split() for kind, lists in kinds.items()}
        self.words, self.qualifiers, self.contrary = (
            {kind: Phrases(lists[key]) for kind, lists in kinds.items() if key in lists}
            for key in ("words", "qualifiers", "contrary")
        )

    def has_fragment(self, kind: str, name: str) -> bool:
        for fragment in self.fragments.get(kind, ()):
            core, open_start, open_end = fragment.strip("*"), fragment[0] == "*", fragment[-1] == "*"
            if open_start and open_end:
                fits = core in name
            else:
                fits = name.endswith(core) if open_start else name.startswith(core) if open_end else name == core
            if fits:
                return True
        return False


def _parsed(text: str) -> dict[str, Any]:
    import tomllib

    try:
        sections = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"the vocabulary is not valid TOML: {error}") from None
    version = sections.pop("format_version", _FORMAT_VERSION)
    if str(version) != str(_FORMAT_VERSION):
        raise InputError(f"the vocabulary has format_version {version!r}; this saik3 reads {_FORMAT_VERSION}")
    return sections


@cache
def built_in() -> Vocabulary:
    return Vocabulary(_parsed(Path(__file__).with_suffix(".toml").read_text(encoding="utf-8")))


def users_vocabulary(text: str) -> Vocabulary:
    """The vocabulary in a user's file. Its sections have `mnemonics` and `words`, each a text or a list."""
    sections: dict[str, dict[str, str]] = {}
    for kind, lists in _parsed(text).items():
        check_name(kind, [*KINDS, DEPTH, NO_LOG], "kind of log")
        if not isinstance(lists, dict):
            raise InputError(f'{kind} must be a section: write ["{kind}"], and under it mnemonics = ["A", "B"]')
        sections[kind] = {}
        for key, names in lists.items():
            check_name(key, ("mnemonics", "words"), f"list of {kind}")
            if isinstance(names, list) and all(isinstance(name, str) for name in names):
                names = ",".join(names) if key == "words" else " ".join("".join(name.split()) for name in names)
            if not isinstance(names, str):
                raise InputError(f'{key} of {kind} must be a list of texts, such as ["A", "B"]')
            sections[kind][key] = names
    return Vocabulary(sections)
