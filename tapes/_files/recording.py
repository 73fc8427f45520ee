"""Columns as a file holds them, before they are put on one ascending depth scale."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from tapes.common.arrays import Floats


class HeaderValue(str):
    """A header item's value, which remembers the rest of its line so that a LAS file can be written again."""

    unit = ""
    description = ""
    is_parameter = False


def header_value(value: str, unit: str = "", description: str = "", *, is_parameter: bool = False) -> HeaderValue:
    item = HeaderValue(value)
    item.unit, item.description, item.is_parameter = unit, description, is_parameter
    return item


class Column:
    """One column. `marks` and `unreadable` hold, by row, the cells that became NaN: tokens such as 1.#IND, and text."""

    def __init__(
        self,
        name: str,
        unit: str,
        description: str,
        values: Floats,
        marks: Mapping[int, str] | None = None,
        unreadable: Mapping[int, str] | None = None,
    ) -> None:
        self.name = name
        self.unit = unit
        self.description = description
        self.values = values
        self.marks = marks or {}
        self.unreadable = unreadable or {}

    def read_words(self, words: Mapping[str, float]) -> None:
        """Give each cell that is one of these words its number."""
        for row, cell in self.unreadable.items():
            self.values[row] = words.get(cell, self.values[row])
        self.unreadable = {row: cell for row, cell in self.unreadable.items() if cell not in words}


class Recording:
    """What a format's reader found. It fills in whichever attributes its format has."""

    def __init__(self, columns: Sequence[Column], warnings: Sequence[str] = ()) -> None:
        self.columns = list(columns)
        self.warnings = list(warnings)
        self.name = ""
        self.header: dict[str, str] = {}
        self.lines: Sequence[int] = ()  # of each row
        self.indexed = False  # the format puts the index in the first column
        self.headings: Sequence[str] = ()  # the names above the data of a LAS file
        self.null: float | None = None
        self.extent: dict[str, float] = {}  # STRT, STOP and STEP, as declared
        self.extent_units: list[str] = []

    def place(self, row: int) -> str:
        """Where a row stands in the file."""
        return f"line {self.lines[row]}" if self.lines else f"row {row + 1}"
