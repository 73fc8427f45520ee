"""Decimal commas and thousands separators in a table.

12,5 and 1.234,5 prove a decimal comma; 12.5 and 1,234.5 a decimal point. 1,234 and 1.234 prove nothing, and are read
as the rest of their column, or else the rest of their table, shows.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from tapes._files.cells import ascii_digits, is_missing, to_number
from tapes.common.errors import InputError

_DOUBTFUL = re.compile(r"[-+]?[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPED = re.compile(r"([-+]?[1-9][0-9]{0,2}([ ,.'’])[0-9]{3}(?:\2[0-9]{3})*+)(?:(?!\2)([.,])([0-9]*+))?")
_OTHER_MARK = {".": ",", ",": "."}


class StoredNumber(str):
    """A number that a workbook stores as one, so that its spelling is ours and beyond doubt."""


def _read(cell: str) -> tuple[str, str] | None:
    """A cell that is not doubtful as a plain number, and the decimal mark that it proves, if any."""
    if grouped := _GROUPED.fullmatch(cell):
        whole, separator, mark, decimals = grouped.groups()
        return whole.replace(separator, "") + (f".{decimals}" if mark else ""), mark or _OTHER_MARK.get(separator, "")
    if to_number(cell) is None:
        return None
    return cell.replace(",", "."), "," if "," in cell else "." if "." in cell else ""


class _Column:
    def __init__(self, cells: Sequence[str]) -> None:
        self.cells = list(cells)
        self.doubtful: dict[int, str] = {}  # the mark in each such row
        self.proven: set[str] = set()
        self.separators: set[str] = set()  # of thousands, where they are beyond doubt
        words = 0
        for row, cell in enumerate(map(ascii_digits, cells)):
            if isinstance(cell, StoredNumber):
                continue
            if doubtful := _DOUBTFUL.fullmatch(cell):
                self.cells[row], self.doubtful[row] = cell, doubtful[1]
            elif number := _read(cell):
                self.cells[row] = number[0]
                self.proven.add(number[1])
                if grouped := _GROUPED.fullmatch(cell):
                    self.separators.add(grouped[2])
            else:
                words += not is_missing(cell)
        self.proven.discard("")
        if 2 * words > sum(not is_missing(cell) for cell in cells):
            self.cells, self.doubtful, self.proven = list(cells), {}, set()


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
    if not any(re.search(r"\d[,'’ ]\d|[^\0-\x7f]|\.\d{3}\.|(?:^|[-\n]),\d", "\n".join(cells)) for cells in columns):
        if delimiter == ";":
            warnings += _unproven_point(names, columns, lines)
        return columns
    read = [_Column(cells) for cells in columns]
    proven = set().union(*(column.proven for column in read))
    separators = set().union(*(column.separators for column in read))
    doubted = {mark for column in read for mark in column.doubtful.values()}
    if not proven and doubted == {","} and delimiter == ";":
        proven = {","}
    if not proven and delimiter == ";":
        warnings += _unproven_point(names, columns, lines)
    for name, column in zip(names, read, strict=True):
        marks = column.proven or (proven if len(proven) == 1 else {"."})
        first = True
        for row, mark in column.doubtful.items():
            cell = column.cells[row]
            if mark in marks:
                column.cells[row] = cell.replace(",", ".")
                continue
            # Among numbers with one decimal mark, the other may as well be a slip of the hand.
            if mark not in separators and (column.proven or len(proven) != 1):
                raise InputError(
                    f"line {lines[row]}: {cell} in column {name} may have a decimal mark or a thousands separator; "
                    "save the table with decimal points and no thousands separators"
                )
            column.cells[row] = cell.replace(mark, "")
            if first:
                warnings.append(f"line {lines[row]}: {cell} in column {name} is read as {column.cells[row]}, and so on")
                first = False
    return [column.cells for column in read]
