"""Writes CSV in which text stays text, even for a spreadsheet."""

from __future__ import annotations

import csv
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import TypeGuard

import numpy as np

from tapes._files.digits import tidy_depths
from tapes._files.printing import write_rows
from tapes._files.text import plain_text
from tapes.common.arrays import Floats
from tapes.common.names import depth_rank, names_wells, number_duplicates
from tapes.common.well import Well

_FORMULA = re.compile(r"'*(?:[=@]|[-+](?![0-9]*+\.?[0-9]++(?:[eE][-+]?[0-9]+)?$|[0-9]+\.$|$))")


def _guarded(text: str) -> str:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    text = plain_text(text)
    return "'" + text if _FORMULA.match(text) else text


def unguarded(cell: str) -> str:
    """The text that was written as `cell`.

    >>> unguarded("'=1+2"), unguarded("'A' sand")
    ('=1+2', "'A' sand")
    """
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def _write(path: str | PathLike[str], names: Iterable[str], rows: Iterable[Sequence[str]]) -> None:
    with Path(path).open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(map(_guarded, names))
        writer.writerows(rows)


def _write_numbers(path: str | PathLike[str], names: Iterable[str], columns: list[Floats], *, is_rounded: bool) -> None:
    _write(path, names, ())
    with Path(path).open("ab") as file:
        write_rows(file, columns, ",", is_rounded=is_rounded)


def _is_numbers(column: object) -> TypeGuard[Floats]:
    """Whether ten significant digits print a column as `_cell` would."""
    if not isinstance(column, np.ndarray) or column.ndim != 1:
        return False
    return column.dtype.kind == "f" or (column.dtype.kind in "iu" and bool((np.abs(column) < 1e9).all()))


def _cell(value: object) -> str:
    if isinstance(value, float | np.floating):
        return f"{value:.10g}" if math.isfinite(value) else ""
    return "" if value is None else _guarded(str(value))


def write_table(path: str | PathLike[str], columns: Mapping[str, Sequence[object] | Floats]) -> None:
    """Write columns as CSV with one header row, ten significant digits, and an empty cell for a missing value."""
    numbers = [column for column in columns.values() if _is_numbers(column)]
    # Alone in its row, an empty cell needs quotation marks.
    if len(numbers) == len(columns) > 1 and len({column.size for column in numbers}) == 1:
        _write_numbers(path, columns, numbers, is_rounded=True)
    else:
        _write(path, columns, ([_cell(value) for value in row] for row in zip(*columns.values(), strict=True)))


def write_csv(well: Well, path: Path) -> None:
    names = [plain_text(name) or "UNKNOWN" for name in well.mnemonics]
    # A curve that is named like the depth or like a column of wells must not be taken for it.
    names = number_duplicates([f"{name}_2" if depth_rank(name) == 0 or names_wells(name) else name for name in names])
    columns = [tidy_depths(well.depth), *(curve.values for curve in well.curves)]
    _write_numbers(path, ["DEPTH", *names], columns, is_rounded=False)
