"""Tables in CSV, TSV and xlsx files."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path

import numpy as np

from tapes._files.cells import is_missing, to_numbers
from tapes._files.nulls import USUAL_NULLS, null_mask
from tapes._files.source import choose_part, is_workbook, naming, read_bytes
from tapes._files.table.delimited import Row, split_rows
from tapes._files.table.layout import find_layout, is_numeric
from tapes._files.table.spelling import plain_spelling
from tapes._files.table.writer import unguarded
from tapes._files.text import plain_text, read_lines
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import depth_rank, excerpt, latin, listed, matching, number_duplicates
from tapes.common.units import split_heading


def _squeezed(name: str) -> str:
    return re.sub(r"[ _-]", "", latin(name))


def _is_position(name: str) -> bool:
    """Whether a column holds depths or coordinates, in which no number is a null."""
    name = split_heading(name)[0]
    return depth_rank(name) is not None or bool(re.fullmatch("top|base|bottom|x|y|elevation|.*depth", latin(name)))


@dataclass(frozen=True)
class Table:
    """Named columns of text: core plugs, a lithological column, a list of wells.

    Numbers are spelt with a decimal point, however the file spelt them. `units` has the file's row of units, if it
    had one, and `lines` the line of each row.
    """

    names: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    warnings: tuple[str, ...] = ()
    units: tuple[str, ...] = ()
    lines: tuple[int, ...] = ()
    source: str = "the table"
    descriptions: tuple[str, ...] = ()  # from a second row of headings

    def _matching(self, name: str) -> list[int]:
        bare = [_squeezed(split_heading(own)[0]) for own in self.names]
        return matching(name, self.names) or matching(_squeezed(name), bare)

    def __contains__(self, name: str) -> bool:
        return bool(self._matching(name))

    def place(self, name: str) -> int:
        """The index of a column, named in any letter case, with or without the unit in its heading."""
        found = self._matching(name)
        if not found:
            raise InputError(f"{self.source} has no column {name}; it has {listed(self.names, 40)}")
        if len(found) > 1:
            names = listed(self.names[place] for place in found)
            raise InputError(f"column name {name} is ambiguous in {self.source}; choose from {names}")
        return found[0]

    def where(self, row: int) -> str:
        """The file and line of a row, for a message."""
        return f"{self.source}, " + (f"line {self.lines[row]}" if self.lines else f"row {row + 1}")

    def texts(self, name: str) -> list[str]:
        """The cells of a column."""
        place = self.place(name)
        return [row[place] for row in self.rows]

    def numbers(self, name: str) -> Floats:
        """A column as numbers, with NaN for a missing value: an empty cell, a token such as n/a, or a usual null."""
        values, _, unreadable = to_numbers(self.texts(name))
        for row, cell in unreadable.items():
            raise InputError(
                f"{self.where(row)}: {excerpt(cell)!r} in column {name} is not a number; correct or empty the cell"
            )
        values[np.isinf(values) | null_mask(values, () if _is_position(name) else USUAL_NULLS)] = np.nan
        return values


def _texts(cells: Sequence[str]) -> Sequence[str]:
    joined = "".join(cells)
    if joined.isascii() and joined.isprintable() and "'" not in joined:
        return cells
    return [unguarded(plain_text(cell)) for cell in cells]


def _percentages(cells: Sequence[str]) -> tuple[str, ...] | None:
    """A column without its per cent signs, if each of its numbers has one."""
    if "%" not in "".join(cells):
        return None
    bare = tuple(cell.removesuffix("%").strip() for cell in cells)
    fits = all(is_missing(cell) or (cell != own and is_numeric(own)) for cell, own in zip(cells, bare, strict=True))
    return bare if fits else None


def _table(rows: list[Row], comments: list[Row], delimiter: str, warnings: list[str]) -> Table:
    names, units, descriptions, rows = find_layout(rows, comments, warnings)
    lines = tuple(line for line, _ in rows)
    spelt = list(zip(*(cells for _, cells in rows), strict=True)) or [() for _ in names]
    for place, cells in enumerate(spelt):
        if numbers := _percentages(cells):
            spelt[place], units[place] = numbers, "%"
    columns = map(_texts, plain_spelling(names, spelt, lines, delimiter, warnings))
    texts = tuple(zip(*columns, strict=True))
    return Table(tuple(_texts(names)), texts, tuple(warnings), tuple(units), lines, descriptions=tuple(descriptions))


def table_from_lines(lines: list[str], warnings: list[str]) -> Table:
    return _table(*split_rows(lines), warnings)


def _is_of_numbers(rows: list[Row]) -> bool:
    """Whether a sheet's last row, or most of its last rows, hold a number."""
    has_number = [any(map(is_numeric, cells)) for _, cells in rows[-100:]]
    return has_number[-1] or 2 * sum(has_number) > len(has_number)


def _worth_of(rows: list[Row], worth: Callable[[Table], int]) -> int:
    try:
        return worth(_table(rows[:2000], [], "", []))
    except InputError:
        return 0


def table_from_workbook(
    data: bytes, wanted: str | None, flag: str = "--sheet", worth: Callable[[Table], int] | None = None
) -> Table:
    """The sheet named; or else the only one of numbers; or else the one that has more `worth` than any other."""
    from tapes._files.table.workbook import read_sheets

    warnings: list[str] = []
    sheets = read_sheets(data, warnings)
    filled = [name for name, rows in sheets.items() if rows]
    likely = [name for name in filled if _is_of_numbers(sheets[name])] or filled
    if wanted is None and worth and len(filled) > 1:
        worths = {name: _worth_of(sheets[name], worth) for name in filled}
        likely = [name for name in filled if worths[name] == max(worths.values()) > 0] or likely
    if wanted is not None or len(likely) > 1:
        names = list(sheets)
        likely = [names[choose_part(names, [f"{len(sheets[name])} rows" for name in names], wanted, "sheet", flag)]]
    elif len(filled) > 1:
        warnings.append(f"of the workbook's {len(filled)} sheets, {likely[0]} is read ({option(flag)})")
    return _table(sheets[likely[0]] if likely else [], [], "", warnings)


def _null_warnings(table: Table) -> list[str]:
    warnings = []
    for name, cells in zip(table.names, zip(*table.rows, strict=True), strict=False):
        values, _, unreadable = to_numbers(cells)
        missing = ~np.isfinite(values) | null_mask(values, () if _is_position(name) else USUAL_NULLS)
        nulls = [cells[row] for row in np.flatnonzero(missing) if cells[row]]
        if nulls and not unreadable:
            warnings.append(f"{nulls[0]} in column {name} is taken as missing ({len(nulls)} of {values.size} rows)")
    return warnings


def read_table(path: str | PathLike[str], *, encoding: str | None = None, sheet: str | None = None) -> Table:
    """Read a CSV, TSV or xlsx file that has a row of names. The options are those of `read_well`."""
    path = Path(path)
    with naming(path):
        data = read_bytes(path)
        if is_workbook(data):
            table = table_from_workbook(data, sheet, "--table-sheet")
        else:
            warnings: list[str] = []
            table = table_from_lines(read_lines(data, encoding, warnings, "--table-encoding"), warnings)
    table = replace(table, names=tuple(number_duplicates(table.names)), source=str(path))
    return replace(table, warnings=tuple(f"{path.name}: {text}" for text in (*table.warnings, *_null_warnings(table))))
