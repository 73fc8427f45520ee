"""Decimal commas and thousands separators in a table.

12,5 and 1.234,5 prove a decimal comma; 12.5 and 1,234.5 a decimal point. 1,234 and 1.234 prove nothing, and are read
as the rest of their column, or else the rest of their table, shows.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from tapes._files.cells import ascii_digits, is_missing, to_number
from tapes.common.errors import InputError

_DOUBTFUL = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([ ,.'’])[0-9]{3}(?:\2[0-9]{3})*+)(?:(?!\2)([.,])([0-9]*+))?")
# A comma, apostrophe or space between digits, a letter outside ASCII, a second point, or a leading comma.
_NOT_PLAIN = re.compile(r"\d[,'’ ]\d|[^\0-\x7f]|\.\d{3}\.|(?:^|[-\n]),\d")
_OTHER_MARK = {".": ",", ",": "."}


class StoredNumber(str):
    """A number that a workbook stores as one, so that its spelling is ours and beyond doubt."""


@dataclass
class _Column:
    """A column whose numbers are spelt plainly, but for the doubtful ones."""

    cells: list[str]
    doubtful: dict[int, str] = field(default_factory=dict)  # the point or comma in each such row
    decimal_marks: set[str] = field(default_factory=set)  # that other cells prove
    separators: set[str] = field(default_factory=set)  # of thousands, that other cells prove


def _read_column(cells: Sequence[str]) -> _Column:
    """Respell the cells that leave no doubt, and note what they prove. A column of text stays as it is."""
    column, words = _Column(list(cells)), 0
    for row, cell in enumerate(map(ascii_digits, cells)):
        if isinstance(cell, StoredNumber):
            continue
        if doubtful := _DOUBTFUL.fullmatch(cell):
            column.cells[row], column.doubtful[row] = cell, doubtful[1]
        elif grouped := _GROUPED.fullmatch(cell):
            whole, separator, mark, decimals = grouped.groups()
            column.cells[row] = whole.replace(separator, "") + (f".{decimals}" if mark else "")
            column.separators.add(separator)
            column.decimal_marks.update(mark or _OTHER_MARK.get(separator, ""))
        elif to_number(cell) is not None:
            column.cells[row] = cell.replace(",", ".")
            column.decimal_marks.update(mark for mark in ".," if mark in cell)
        elif not is_missing(cell):
            words += 1
    is_text = 2 * words > sum(not is_missing(cell) for cell in cells)
    return _Column(list(cells)) if is_text else column


def _table_marks(columns: Sequence[_Column], delimiter: str) -> set[str]:
    """The decimal marks that the table shows. Among semicolons, commas alone are decimal ones."""
    proven = {mark for column in columns for mark in column.decimal_marks}
    doubted = {mark for column in columns for mark in column.doubtful.values()}
    return {","} if not proven and doubted == {","} and delimiter == ";" else proven


def _settle(column: _Column, name: str, lines: Sequence[int], table_marks: set[str], separators: set[str]) -> list[str]:
    """Respell a column's doubtful cells. Returns the warning, if their mark is taken to separate thousands."""
    follows_table = not column.decimal_marks and len(table_marks) == 1
    decimal_marks = table_marks if follows_table else column.decimal_marks or {"."}
    warnings = []
    for row, mark in column.doubtful.items():
        cell = column.cells[row]
        place = f"line {lines[row]}: {cell} in column {name}"
        if mark in decimal_marks:
            column.cells[row] = cell.replace(",", ".")
        elif mark in separators or follows_table:
            column.cells[row] = cell.replace(mark, "")
            warnings.append(f"{place} is read as {column.cells[row]}, and so on")
        else:
            # Among numbers with one decimal mark, the other may as well be a slip of the hand.
            raise InputError(
                f"{place} may have a decimal mark or a thousands separator; "
                "save the table with decimal points and no thousands separators"
            )
    return warnings[:1]


def _unproven_point(names: Sequence[str], columns: Sequence[Sequence[str]], lines: Sequence[int]) -> list[str]:
    """A warning if every number with a point is like 1.234. Who writes semicolons may well mean thousands by it."""
    warnings: list[str] = []
    for name, cells in zip(names, columns, strict=True):
        for line, cell in zip(lines, cells, strict=True):
            if "." in cell and to_number(cell) is not None:
                if not _DOUBTFUL.fullmatch(cell):
                    return []
                warnings = warnings or [
                    f"line {line}: {cell} in column {name} is read as {float(cell):g}, and so on; "
                    "if the points separate thousands, save the table without them"
                ]
    return warnings


def plain_spelling(
    names: Sequence[str], columns: Sequence[Sequence[str]], lines: Sequence[int], delimiter: str, warnings: list[str]
) -> Sequence[Sequence[str]]:
    """The columns with every number spelt plainly. Columns of text stay as they are."""
    is_plain = not any(_NOT_PLAIN.search("\n".join(cells)) for cells in columns)
    read = [] if is_plain else [_read_column(cells) for cells in columns]
    table_marks = _table_marks(read, delimiter)
    if delimiter == ";" and not table_marks:
        warnings += _unproven_point(names, columns, lines)
    if is_plain:
        return columns
    separators = {mark for column in read for mark in column.separators}
    for name, column in zip(names, read, strict=True):
        warnings += _settle(column, name, lines, table_marks, separators)
    return [column.cells for column in read]
