"""From the text of cells to numbers."""

from __future__ import annotations

import math
import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from tapes.common.arrays import Floats

_NUMBER = re.compile(r"[-+]?(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eEdD][-+]?[0-9]++)?")
# What C libraries, Fortran and spreadsheets print where there is no number.
_MISSING = re.compile(
    r"|[-+]?(?:[qs]?nanq?(?:\(\w*\))?|inf|infinity|∞|1[.,]#[a-z]+\d*(?:e[-+]\d+)?)|n/?a|n\.a\.|n\.d\.|<na>|nat"
    r"|\(?null\)?|none|nil|missing|no ?data|err|error|[-–—*?.#]+|#[\w/ ]{2,12}[!?]|#n/a|#н/д|#nv",
    re.IGNORECASE,
)


def ascii_digits(cell: str) -> str:
    """A cell with typographic minus signs, spaces and digits replaced by plain ones."""
    if cell.isascii():
        return cell
    # Superscripts must not turn into digits.
    return "".join(c if c in "¹²³" else unicodedata.normalize("NFKC", c) for c in cell).replace("−", "-")


def is_missing(cell: str) -> bool:
    """Whether a cell says that there is no value."""
    return _MISSING.fullmatch(cell) is not None


def to_number(cell: str) -> float | None:
    """The number in a cell, or None if it holds none. A comma is taken as the decimal mark.

    >>> to_number("1,5"), to_number("2.5D+02"), to_number("1.#IND"), to_number("1_0")
    (1.5, 250.0, None, None)
    """
    cell = ascii_digits(cell).replace(",", ".")
    return float(cell.lower().replace("d", "e")) if _NUMBER.fullmatch(cell) else None


def plain_numbers(cells: Sequence[str]) -> Floats | None:
    """The numbers of a column whose cells are all plain numbers or empty, else None."""
    if "_" in "".join(cells):
        return None
    try:
        return np.array([float(cell or "nan") for cell in cells], dtype=np.float64)
    except ValueError:
        return None


def to_numbers(cells: Sequence[str]) -> tuple[Floats, dict[int, str], dict[int, str]]:
    """A column's numbers, and by row the cells that became NaN: marks of a missing value, and unreadable text."""
    values = plain_numbers(cells)
    if values is not None:
        return values, {}, {}
    values = np.full(len(cells), math.nan)
    marks, unreadable = {}, {}
    for row, cell in enumerate(cells):
        if (number := to_number(cell)) is not None:
            values[row] = number
        elif not is_missing(cell):
            unreadable[row] = cell
        elif cell:
            marks[row] = cell
    return values, marks, unreadable
