"""Numbers that filled their fixed-width fields and ran into each other.

A sign shows where a number starts, as in 7.330-19508.961. Without one, as in 7.020101130.188, only the number of
decimals that the column has in other rows does.
"""

from __future__ import annotations

import re

from tapes._files.recording import Recording

_PIECE = re.compile(r"[-+]?(?:1\.#[A-Z]++0*+|[0-9.]++(?:[eEdD][-+]?[0-9]++)?)|\*++")
_DATE = re.compile(r"[1-9]\d{3}-\d\d?-\d\d?|\d\d?[-.]\d\d?[-.](?:\d\d){1,2}")
_SUSPECT = re.compile(r"[0-9.A-Z*][-+*]|\*[0-9]|\.[0-9]*+\.")
# Holds the place of a number whose digits are still in the cell before it.
_JOINED = "\0"


def split_run_ons(cells: list[str]) -> list[str]:
    """Give each number a cell of its own."""
    if not _SUSPECT.search(" ".join(cells)):
        return cells
    split = []
    for cell in cells:
        pieces = _PIECE.findall(cell)
        if "".join(pieces) != cell or not cell.strip(".") or _DATE.fullmatch(cell):
            split.append(cell)
            continue
        for piece in pieces:
            split += [piece, *[_JOINED] * (piece.count(".") - 1)]
    return split


def _decimals(cells: list[str]) -> int | None:
    """The number of decimals, if all plain numbers among `cells` agree on it."""
    parts = (cell.partition(".") for cell in cells)
    counts = {len(decimals) for whole, _, decimals in parts if decimals.isdecimal() and not whole.startswith("-999")}
    return counts.pop() if len(counts) == 1 else None


def resolve_run_ons(cells: list[str], count: int, recording: Recording) -> None:
    """Cut, in place, the cells that `split_run_ons` left joined. What cannot be cut with certainty becomes empty."""
    joined = [place for place, cell in enumerate(cells) if cell == _JOINED]
    if not joined:
        return
    columns = {(place - 1) % count for place in joined}
    decimals = {column: _decimals(cells[column::count]) for column in columns}
    lost = []
    for place in joined:
        whole, point, rest = cells[place - 1].partition(".")
        digits = decimals[(place - 1) % count]
        if digits is not None and rest.find(".") > digits:
            cells[place - 1], cells[place] = whole + point + rest[:digits], rest[digits:]
        else:
            cells[place - 1] = cells[place] = ""
            lost.append(place)
    if cut := sorted(set(joined) - set(lost)):
        recording.warnings.append(
            f"run-on numbers were cut after the decimals that their column has in other rows: {len(cut)}, "
            f"first in {recording.place(cut[0] // count)}"
        )
    if lost:
        recording.warnings.append(
            f"run-on numbers that cannot be told apart are taken as missing: {len(lost)}, "
            f"first in {recording.place(lost[0] // count)}"
        )
