"""A learned code, and its table file."""

from __future__ import annotations

import json
from collections.abc import Mapping
from dataclasses import dataclass

from tapes._paper.code.table import BLANK, DELETE, TABLE_FORMAT, Code, is_mark, parity_holds


@dataclass(frozen=True, eq=False)
class Learned:
    """A proposed code. `confidence` is 0 to 1 for the frames that statistics gave, and lacks those that a text did."""

    code: Code
    tail_first: bool
    confidence: Mapping[int, float]
    warnings: tuple[str, ...] = ()


def learned_code(
    source: str, characters: Mapping[int, tuple[str, str]], controls: Mapping[int, str], blank: int, parity: str
) -> Code:
    """A code with this blank and its delete, and with the tape's parity unless a learned frame breaks it."""
    if not all(parity_holds(frame, parity) for frame in (*characters, *controls)):
        parity = "none"
    usual = {0x00: DELETE if blank == 0xFF else BLANK, 0xFF: DELETE, blank: BLANK}
    controls = {**{frame: name for frame, name in usual.items() if frame not in characters}, **controls}
    return Code("learned", source, parity, characters, controls, provisional=True)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable() or is_mark(text[:1]))


def table_text(learned: Learned) -> str:
    """The table as `load_code` reads it."""
    code = learned.code
    sections: dict[str, list[str]] = {"characters": [], "non_advancing": [], "controls": []}
    for frame, (lower, upper) in sorted(code.characters.items(), key=lambda item: item[1]):
        entry = _quoted(lower) if lower == upper else f"[{_quoted(lower)}, {_quoted(upper)}]"
        note = f"  # confidence {learned.confidence[frame]:.2f}" if frame in learned.confidence else ""
        sections["non_advancing" if is_mark(lower) or is_mark(upper) else "characters"].append(
            f"{frame:02X} = {entry}{note}"
        )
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
