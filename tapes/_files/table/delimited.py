"""Splits the lines of a CSV or TSV file into cells."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple

from tapes._files.cells import is_missing, join_times, to_number
from tapes._files.limits import MAX_CURVES, MAX_LINE_LENGTH, check_curve_count
from tapes._files.table.headings import split_to_width
from tapes.common.errors import InputError
from tapes.common.names import depth_rank
from tapes.common.units import split_heading

Row = tuple[int, list[str]]  # the number of its first line, and its cells

_SAMPLE = 300
# The Chinese program Forward lists the curves, but for the depth, in a line of its header.
_NAMES_LINE = re.compile(r"CURVENAME *=(.*)")
_SEPARATOR_LINE = re.compile(r'"?sep=([^"])"?[\s,;]*', re.IGNORECASE)


class _Fitness(NamedTuple):
    """How well a delimiter splits some lines."""

    is_named: bool  # a row of names has the usual width
    rows: int  # that have it
    width: int


def _rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    if delimiter == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    reader = csv.reader((line + "\n" for line in lines), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for cells in reader:
            if reader.line_num > start:
                # An unclosed quotation mark would swallow the rows after it.
                own = (line.rstrip(" ") + "\n" for line in lines[start - 1 : reader.line_num])
                next(csv.reader(own, delimiter=delimiter, skipinitialspace=True, strict=True))
            yield start, [cell.strip() for cell in cells]
            start = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"line {start} has an unclosed quotation mark or a cell of over {csv.field_size_limit():,} characters; "
            "correct the line"
        ) from None


def _fitness(sample: list[str], delimiter: str) -> _Fitness:
    rows = []
    with suppress(InputError):
        for _, cells in _rows(sample, delimiter):
            rows.append(cells)
    # Prose has spaces too, so they show a table only between numbers.
    counted = (cells for cells in rows if delimiter != " " or any(to_number(cell) is not None for cell in cells))
    widths = Counter(len(cells) for cells in counted if len(cells) > 1)
    if not widths:
        return _Fitness(False, 0, 0)
    width, count = widths.most_common(1)[0]
    named = any(
        len(cells) == width and any(cell[:1].isalpha() for cell in cells) and to_number(cells[0]) is None
        for cells in rows
    )
    return _Fitness(named and 2 * count > min(len(rows), 3), count, width)


def _find_delimiter(lines: list[str]) -> str:
    sample = [line for line in lines if line.strip()][:_SAMPLE]
    sample = sample[: 3 + MAX_LINE_LENGTH // max(map(len, sample), default=1)]
    fitness = {delimiter: _fitness(sample, delimiter) for delimiter in "\t;,|"}
    best = max(fitness, key=lambda delimiter: (fitness[delimiter].is_named, fitness[delimiter].rows))
    most = max(fitness, key=lambda delimiter: fitness[delimiter].rows)
    if 2 * fitness[best].rows < fitness[most].rows:
        best = most  # the names are delimited otherwise than the rows
    marked, spaced = fitness[best], _fitness(sample, " ")
    # Titles and names have spaces in any file, so spaces delimit only where they do clearly better.
    has_more_rows = spaced.rows > 2 * marked.rows or spaced.rows > marked.rows == 1
    has_tabs = best == "\t" and marked.width == spaced.width
    if (has_more_rows and spaced.is_named >= marked.is_named) or (spaced.is_named > marked.is_named and not has_tabs):
        return " "
    return best if marked.rows else ","


def _comment(line: str) -> str | None:
    """The text of a comment, or None if the line is none."""
    line = line.lstrip()
    if names := _NAMES_LINE.match(line):
        return "DEPTH " + names[1].replace(",", " ")
    if not line.startswith("#"):
        # A row of units may start with a per cent sign.
        return line.lstrip(" %/!`*;") if re.match(r"```|//|[%!](?![,;\t]|$)|[*;] *[^\W\d][^;]* [^;]*$", line) else None
    first, *others = (cell.strip() for cell in re.split(r"[,;\t]", line))
    # A row may start with #N/A, or with a label such as #3.
    is_label = first[1:2].isalnum() and any(to_number(cell) is not None for cell in others)
    return line.lstrip(" #") if not others or not (is_missing(first) or is_label) else None


def _bounded(cells: list[str]) -> list[str]:
    """A spreadsheet may pad each row to its last column, which is no excess of columns."""
    if len(cells) <= MAX_CURVES:
        return cells
    if any(cells[MAX_CURVES:]):
        check_curve_count(len(cells))
    return cells[:MAX_CURVES]


def _has_number(cells: list[str]) -> bool:
    return any(to_number(cell) is not None for cell in cells)


def _fit_headings(rows: list[Row], lines: list[str], width: int, delimiter: str) -> None:
    """Split again, in place, the rows above the data that have another delimiter than the data."""
    first = next((place for place, (_, cells) in enumerate(rows) if len(cells) == width and _has_number(cells)), 0)
    above = rows[:first]
    # Spaces may also stand within a name, or after another delimiter.
    whole = (cells for _, cells in above if len(cells) == width or (len(cells) > width and delimiter != " "))
    if first > _SAMPLE or any(delimiter != " " or not cells[0].endswith((",", ";")) for cells in whole):
        return
    for place, (number, _) in enumerate(above):
        cells = split_to_width(lines[number - 1], width)
        if cells and not _has_number(cells) and "=" not in cells:
            rows[place] = number, cells
    names = [lines[number - 1].strip() for number, cells in rows[max(first - width, 0) : first] if len(cells) < width]
    if len(names) == width and depth_rank(split_heading(names[0])[0]) is not None:
        rows[first - width : first] = [(rows[first - 1][0], names)]  # a name a line, as GSLIB has it


def split_rows(lines: list[str]) -> tuple[list[Row], list[Row], str]:
    """The rows that are not empty, the comments that are as wide as they, and the delimiter."""
    declared = _SEPARATOR_LINE.fullmatch(lines[0])
    comments = {
        number: text
        for number, line in enumerate(lines, 1)
        if line.lstrip()[:1] in "#`%/!*;C" and (text := _comment(line)) is not None
    }
    plain = ["" if number in comments or (declared and number == 1) else line for number, line in enumerate(lines, 1)]
    # The names may stand in a comment, as NumPy writes them.
    delimiter = declared[1] if declared else _find_delimiter([*list(comments.values())[-2:], *plain[: 10 * _SAMPLE]])
    rows = [(line, _bounded(cells)) for line, cells in _rows(plain, delimiter) if any(cells)]
    widths = Counter(len(cells) for _, cells in rows[-_SAMPLE:] if _has_number(cells))
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    if delimiter == " ":
        named = [len(cells) for _, cells in rows[:_SAMPLE] if any(depth_rank(cell) == 0 for cell in cells)]
        if named and named[0] < width and len(join_times(rows[-1][1], named[0])) == named[0]:
            width = named[0]
            rows = [(line, join_times(cells, width)) for line, cells in rows]
    if width > 1:
        _fit_headings(rows, lines, width, delimiter)
    return (
        rows,
        [(number, cells) for number, text in comments.items() if (cells := split_to_width(text, width))],
        delimiter,
    )
