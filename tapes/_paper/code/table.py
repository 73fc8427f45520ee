"""Code tables: which frame stands for which character. Each is a TOML file, described in docs/tapes.md."""

from __future__ import annotations

import re
import tomllib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from os import PathLike
from pathlib import Path
from types import MappingProxyType

from tapes._paper.code.frames import LEAST_TRACKS, tracks
from tapes.common.checks import check_type
from tapes.common.errors import InputError

TABLE_FORMAT = 1
BUILT_IN = ("optima", "eia", "gier", "ascii", "ita2")
BLANK, DELETE, UPPER, LOWER = "blank", "delete", "upper case", "lower case"
CHECKSUM = "checksum follows"  # the frame after this control is no text
ALWAYS = "always punched"  # a parity: track 8 has a hole in every frame
DAMAGED = "\ufffd"  # stands in a text for a frame that cannot be read
TEN = "⏨"  # ALGOL's subscript ten

# In a text, a non-advancing key is a combining mark after the character that it is printed on.
_MARKS = {"_": "\u0332", "|": "\u20d2"}
_KEYS = ("format", "name", "source", "provisional", "parity", "characters", "non_advancing", "controls")
_LARGEST_TABLE = 1 << 20


@dataclass(frozen=True, eq=False)
class Code:
    """A tape code, as `load_code` reads it.

    `characters` maps a frame to its lower-case and its upper-case character, which is empty if it is not known; a
    non-advancing key is a combining mark. `controls` names the frames that print nothing.
    `parity` is ``odd``, ``even`` or ``none``; `identify` may also find ``always punched``. `source` says where the
    table comes from, and `provisional` that it may not be the true one.

    Examples
    --------
    >>> code = load_code("ita2")
    >>> code
    <Code ita2: 29 keys, parity none>
    >>> code.characters[0x17], code.controls[0x1B]
    (('Q', '1'), 'upper case')
    """

    name: str
    source: str
    parity: str
    characters: Mapping[int, tuple[str, str]]
    controls: Mapping[int, str]
    provisional: bool = False

    def __repr__(self) -> str:
        return f"<Code {title_of(self)}: {len(self.characters)} keys, parity {self.parity}>"

    def __reduce__(self) -> tuple[type[Code], tuple[object, ...]]:
        # A read-only view of a mapping does not pickle.
        return Code, (self.name, self.source, self.parity, dict(self.characters), dict(self.controls), self.provisional)


CodeLike = Code | str | PathLike[str]


def title_of(code: Code) -> str:
    return f"{code.name}{' (provisional)' * code.provisional}"


def width_of(code: Code) -> int:
    """How many tracks the code uses. Eight holes delete a frame of any width."""
    frames = [*code.characters, *(frame for frame in code.controls if frame != 0xFF)]
    return max(max(frames).bit_length(), LEAST_TRACKS)


def frames_named(code: Code, control: str) -> list[int]:
    return [frame for frame, name in code.controls.items() if name == control]


def parity_holds(frame: int, parity: str) -> bool:
    if parity == ALWAYS:
        return frame >= 0x80
    return parity == "none" or tracks(frame).count() % 2 == (parity == "odd")


def is_mark(character: str) -> bool:
    return bool(character) and unicodedata.category(character) == "Mn"


def load_code(name_or_path: str | PathLike[str] = "optima") -> Code:
    """Load a built-in tape code, or the one in a table file.

    The ``optima`` table is provisional: the ODRA's own has not been found.

    Parameters
    ----------
    name_or_path : str or path
        ``optima``, ``eia``, ``gier``, ``ascii``, ``ita2``, or a TOML file such as `learn` makes.

    Examples
    --------
    >>> load_code("gier").characters[0x40]
    ('-', '+')
    """
    check_type(name_or_path, (str, PathLike), "the code", f"a table file's path or one of {', '.join(BUILT_IN)}")
    # A table of the user's that is named as a later built-in code keeps its meaning.
    is_shadowed = str(name_or_path).lower() == "ita2" and Path(name_or_path).is_file()
    if isinstance(name_or_path, str) and name_or_path.lower() in BUILT_IN and not is_shadowed:
        return _built_in(name_or_path.lower())
    from tapes._paper.code.typed import typed_text

    path = Path(name_or_path)
    if not path.is_file():
        raise InputError(f"there is no code {name_or_path}; name a table file or one of {', '.join(BUILT_IN)}")
    if path.stat().st_size > _LARGEST_TABLE:
        raise InputError(f"{path} is over 1 MB, too large for a code table; name the table's TOML file")
    return parse_code(typed_text(path.read_bytes(), str(path)), path)


def as_code(code: CodeLike | None) -> Code:
    """The code that an argument names. None is ``optima``."""
    check_type(code, (Code, str, PathLike, type(None)), "code", "a Code, a code's name or a table file's path")
    return code if isinstance(code, Code) else load_code("optima" if code is None else code)


def with_any_parity(code: Code) -> tuple[Code, ...]:
    """The code, and its other forms: ASCII needs seven tracks, and each maker did as it liked with the eighth."""
    return (code, *map(_ascii_with, ("none", ALWAYS, "odd"))) if code is _built_in("ascii") else (code,)


@cache
def _ascii_with(parity: str) -> Code:
    even = _built_in("ascii")

    def moved(frame: int) -> int:
        return frame & 0x7F if parity_holds(frame & 0x7F, parity) else frame | 0x80

    characters = {moved(frame): pair for frame, pair in even.characters.items()}
    controls = {0x00: BLANK, 0xFF: DELETE} | {moved(frame): name for frame, name in even.controls.items()}
    return replace(even, parity=parity, characters=MappingProxyType(characters), controls=MappingProxyType(controls))


@cache
def _built_in(name: str) -> Code:
    path = Path(__file__).with_name("codes") / f"{name}.toml"
    return parse_code(path.read_text(encoding="utf-8"), path)


def parse_code(text: str, path: Path) -> Code:
    try:
        return _checked(tomllib.loads(text), path.stem)
    except (ValueError, RecursionError) as error:
        raise InputError(f"code table {path}: {error}; docs/tapes.md describes the format") from None


def _checked(table: dict[str, object], default_name: str) -> Code:
    version = table.get("format")
    if type(version) is not int or version < 1:
        raise ValueError(f"it must begin with `format = {TABLE_FORMAT}`")
    if version > TABLE_FORMAT:
        raise ValueError(f"it has format {version}, and this release reads up to {TABLE_FORMAT}, so upgrade saik3")
    if unknown := [key for key in table if key not in _KEYS]:
        raise ValueError(f"unknown key {unknown[0]!r}, where {', '.join(_KEYS)} are known")
    name, source, parity = table.get("name", default_name), table.get("source"), table.get("parity", "none")
    provisional = table.get("provisional", False)
    if not isinstance(name, str) or not isinstance(source, str) or not source.strip():
        raise ValueError("`source` must say where the table comes from, and `name` must be a text")
    if parity not in ("odd", "even", "none") or not isinstance(provisional, bool):
        raise ValueError('`parity` must be "odd", "even" or "none", and `provisional` true or false')

    taken: set[int] = set()
    characters = {frame: _pair(frame, entry) for frame, entry in _section(table, "characters", taken).items()}
    for frame, entry in _section(table, "non_advancing", taken).items():
        lower, upper = (_MARKS.get(character, character) for character in _pair(frame, entry))
        if not (is_mark(lower) or is_mark(upper)):
            raise ValueError(f"non-advancing frame {frame:02X} must be _, | or a combining mark")
        characters[frame] = lower, upper
    controls = {frame: str(entry).lower() for frame, entry in _section(table, "controls", taken).items()}
    for frame, control in ((0x00, BLANK), (0xFF, DELETE)):
        if frame not in taken:
            controls[frame] = control
    if not characters:
        raise ValueError("it has no [characters]")
    shifts = {UPPER, LOWER} & set(controls.values())
    if len(shifts) != 2 and (shifts or any(lower != upper for lower, upper in characters.values())):
        raise ValueError(f'a code with two cases needs the controls "{UPPER}" and "{LOWER}"')
    for frame in sorted(taken):
        if controls.get(frame) not in (BLANK, DELETE) and not parity_holds(frame, str(parity)):
            raise ValueError(f"frame {frame:02X} does not have {parity} parity")
    return Code(name, source, str(parity), MappingProxyType(characters), MappingProxyType(controls), provisional)


def _section(table: dict[str, object], name: str, taken: set[int]) -> dict[int, object]:
    section = table.get(name, {})
    if not isinstance(section, dict):
        raise ValueError(f"`{name}` must be a section, [{name}]")
    entries = {}
    for key, entry in section.items():
        if not re.fullmatch("[0-9A-Fa-f]{2}", key):
            raise ValueError(f"{key!r} in [{name}] is not a frame of two hex digits")
        frame = int(key, 16)
        if frame in taken:
            raise ValueError(f"frame {frame:02X} is given twice")
        taken.add(frame)
        entries[frame] = entry
    return entries


def _pair(frame: int, entry: object) -> tuple[str, str]:
    cases = entry if isinstance(entry, list) else [entry]
    cases = [TEN if case == "₁₀" else case for case in cases]
    single = all(isinstance(case, str) and len(case) <= 1 and case not in ("\0", DAMAGED) for case in cases)
    if len(cases) not in (1, 2) or not single or not any(cases):
        raise ValueError(f'frame {frame:02X} must be one character in quotes, or a pair such as ["a", "A"]')
    return str(cases[0]), str(cases[-1])
