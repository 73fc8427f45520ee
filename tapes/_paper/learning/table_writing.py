"""A learned code, and its table file."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from tapes._paper.code.table import BLANK, DELETE, TABLE_FORMAT, Code, is_mark, parity_holds
from tapes.common.errors import MethodError
from tapes.common.results import Columns, Tabular


@dataclass(frozen=True, eq=False)
class Learned(Tabular):
    """A code that `learn` proposes. Its table, ``keys``, has a row for each frame that prints.

    Attributes
    ----------
    code : Code
        Give it to `identify`, `numbers` or `decode`.
    orientation : str
        How the tape was threaded, if it is read with this code.
    confidence : mapping of int to float
        From 0 to 1 for each frame that statistics gave. It ranks doubts, and is no calibrated probability.
    warnings : tuple of str
        What is in doubt.
    seen : mapping of int to int
        How often a transcript had each frame. A frame that it had once may hide a typing slip.
    toml : str
        The table file, as `load_code` reads it.

    Examples
    --------
    >>> from tapes.paper import encode, learn
    >>> learn(encode("10 01 110\\n"), "10 01 110\\n").toml.splitlines()[-6:-4]
    ['10 = "0"  # seen 3 times', '01 = "1"  # seen 4 times']
    """

    code: Code
    orientation: str
    confidence: Mapping[int, float]
    warnings: tuple[str, ...] = ()
    seen: Mapping[int, int] = field(default_factory=dict)

    @property
    def toml(self) -> str:
        return _table_text(self)

    def _facts(self) -> Mapping[str, object]:
        return {"keys": len(self.code.characters), "parity": self.code.parity, "orientation": self.orientation}

    def _tables(self) -> Mapping[str, Columns]:
        frames = sorted(self.code.characters, key=self.code.characters.__getitem__)
        columns: dict[str, list[object]] = {
            "hex": [f"{frame:02X}" for frame in frames],
            "lower": [self.code.characters[frame][0] for frame in frames],
            "upper": [self.code.characters[frame][1] for frame in frames],
            "confidence": [self.confidence.get(frame) for frame in frames],
            "seen": [self.seen.get(frame, 0) for frame in frames],
        }
        return {"keys": columns}


def evidence_for(learned: Learned, frame: int) -> str:
    """Where a frame's character comes from."""
    if frame in learned.confidence:
        return f"confidence {learned.confidence[frame]:.2f}"
    if frame not in learned.seen:
        return "from the start"
    return {0: "before each line feed", 1: "seen once"}.get(learned.seen[frame], f"seen {learned.seen[frame]} times")


def learned_code(
    source: str, characters: Mapping[int, tuple[str, str]], controls: Mapping[int, str], blank: int, parity: str
) -> Code:
    """A code with this blank and its delete, and with the tape's parity unless a learned frame breaks it."""
    bound = (*characters, *(frame for frame, name in controls.items() if name not in (BLANK, DELETE)))
    if not all(parity_holds(frame, parity) for frame in bound):
        parity = "none"
    if not any(not is_mark(lower) and not is_mark(upper) for lower, upper in characters.values()):
        raise MethodError("the transcript settles no character of the tape; transcribe a few lines more")
    usual = {0x00: DELETE if blank == 0xFF else BLANK, 0xFF: DELETE, blank: BLANK}
    controls = {**{frame: name for frame, name in usual.items() if frame not in characters}, **controls}
    return Code("learned", source, parity, characters, controls, provisional=True)


def _quoted(text: str) -> str:
    """A TOML string."""

    def spelled(character: str) -> str:
        if character.isprintable() and not is_mark(character):
            return "\\" * (character in '"\\') + character
        named = {"\n": "n", "\r": "r", "\t": "t", "\f": "f"}.get(character)
        point = ord(character)
        return "\\" + (named or (f"u{point:04X}" if point < 0x10000 else f"U{point:08X}"))

    return '"' + "".join(map(spelled, text)) + '"'


def _table_text(learned: Learned) -> str:
    code = learned.code
    sections: dict[str, list[str]] = {"characters": [], "non_advancing": [], "controls": []}
    for frame, (lower, upper) in sorted(code.characters.items(), key=lambda item: item[1]):
        entry = _quoted(lower) if lower == upper else f"[{_quoted(lower)}, {_quoted(upper)}]"
        section = "non_advancing" if is_mark(lower) or is_mark(upper) else "characters"
        sections[section].append(f"{frame:02X} = {entry}  # {evidence_for(learned, frame)}")
    sections["controls"] = [f"{frame:02X} = {_quoted(name)}" for frame, name in sorted(code.controls.items())]
    lines = [
        "# Frames are in hex, as the image holds them. A pair is lower case, then upper case; an empty one is unknown.",
        f"format = {TABLE_FORMAT}",
        f"name = {_quoted(code.name)}",
        "provisional = true",
        f"source = {_quoted(''.join(c if c.isprintable() else '?' for c in code.source))}",
        f"parity = {_quoted(code.parity)}",
    ]
    for name, entries in sections.items():
        lines += ["", f"[{name}]", *entries] if entries else []
    return "\n".join(lines) + "\n"
