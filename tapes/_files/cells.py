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
_MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*"
_DATE = (
    rf"\d{{1,4}}[-/.](?:\d\d?|{_MONTH})[-/.]\d{{1,4}}|\d\d?\0{_MONTH}\0\d{{2,4}}|{_MONTH}\0\d\d?,?\0\d{{4}}"
    r"|(?:19|20)\d{6}(?=\0\d\d?:)"
)
_TIME = r"\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?:z|[-+]\d\d:?\d\d)?(?:\0?[ap]m)?(?:\0(?:utc|gmt|[-+]\d\d:\d\d))?"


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


def join_times(cells: list[str], count: int) -> list[str]:
    """A row of space-delimited cells in which a date and its time of day are one, if it then has `count` cells.

    >>> join_times(["100", "12", "Mar", "2021", "10:00", "PM", "41"], 3)
    ['100', '12 Mar 2021 10:00 PM', '41']
    """
    text = "\0".join(cells)
    if len(cells) <= count or not re.search(r"\d:\d|\0[A-Za-z]{3}", text):
        return cells
    # A file may have a column for the date and one for the time, or one for both.
    for pattern in (_TIME, f"{_DATE}|{_TIME}", f"(?:{_DATE})\0{_TIME}|{_TIME}\0(?:{_DATE})|{_DATE}|{_TIME}"):
        whole = rf"(?<![^\0])(?:{pattern})(?![^\0])"
        joined = re.sub(whole, lambda found: found[0].replace("\0", " "), text, flags=re.IGNORECASE).split("\0")
        if len(joined) == count:
            return joined
    return cells
