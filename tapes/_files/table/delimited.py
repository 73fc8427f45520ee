"""Splits the lines of a CSV or TSV file into cells."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress

from tapes._files.cells import is_missing, to_number
from tapes._files.limits import MAX_CURVES, MAX_LINE_LENGTH, check_curve_count
from tapes.common.errors import InputError

Row = tuple[int, list[str]]  # the number of its first line, and its cells

_SAMPLE = 300
_SEPARATOR_LINE = re.compile(r'"?sep=([^"])"?[\s,;]*', re.IGNORECASE)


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


def _fitness(sample: list[str], delimiter: str) -> tuple[bool, int]:
    """Whether a row of names is as wide as most rows, and how many rows are."""
    rows = []
    with suppress(InputError):
        for _, cells in _rows(sample, delimiter):
            rows.append(cells)
    # Prose has spaces too, so they show a table only between numbers.
    counted = (cells for cells in rows if delimiter != " " or any(to_number(cell) is not None for cell in cells))
    widths = Counter(len(cells) for cells in counted if len(cells) > 1)
    if not widths:
        return False, 0
    width, count = widths.most_common(1)[0]
    named = any(
        len(cells) == width and any(cell[:1].isalpha() for cell in cells) and to_number(cells[0]) is None
        for cells in rows
    )
    return named and 2 * count > min(len(rows), 3), count


def _find_delimiter(lines: list[str]) -> str:
    sample = [line for line in lines if line.strip()][:_SAMPLE]
    sample = sample[: 3 + MAX_LINE_LENGTH // max(map(len, sample), default=1)]
    fitness = {delimiter: _fitness(sample, delimiter) for delimiter in "\t;,|"}
    best = max(fitness, key=fitness.__getitem__)
    # Titles and names have spaces in any file, so spaces delimit only where they do clearly better.
    spaces = _fitness(sample, " ")
    if spaces[0] > fitness[best][0] or (spaces[0] and spaces[1] > 2 * fitness[best][1]):
        return " "
    return best if fitness[best][1] else ","


def _is_comment(line: str) -> bool:
    line = line.lstrip()
    if not line.startswith("#"):
        return line.startswith("```")
    first, *others = (cell.strip() for cell in re.split(r"[,;\t]", line))
    # A row may start with #N/A, or with a label such as #3.
    is_label = first[1:2].isalnum() and any(to_number(cell) is not None for cell in others)
    return not others or not (is_missing(first) or is_label)


def _bounded(cells: list[str]) -> list[str]:
    """A spreadsheet may pad each row to its last column, which is no excess of columns."""
    if len(cells) <= MAX_CURVES:
        return cells
    if any(cells[MAX_CURVES:]):
        check_curve_count(len(cells))
    return cells[:MAX_CURVES]


def split_rows(lines: list[str]) -> tuple[list[Row], list[Row], str]:
    """The rows that are not empty, the comments split in the same way, and the delimiter."""
    declared = _SEPARATOR_LINE.fullmatch(lines[0])
    comments = {
        number: line.lstrip(" #`")
        for number, line in enumerate(lines, 1)
        if ("#" in line or "`" in line) and _is_comment(line)
    }
    plain = ["" if number in comments or (declared and number == 1) else line for number, line in enumerate(lines, 1)]
    # The names may stand in a comment, as NumPy writes them.
    delimiter = declared[1] if declared else _find_delimiter([*list(comments.values())[-2:], *plain[: 10 * _SAMPLE]])
    split_comments = [
        (number, text.split() if delimiter == " " else [cell.strip() for cell in text.split(delimiter)])
        for number, text in comments.items()
    ]
    return [(line, _bounded(cells)) for line, cells in _rows(plain, delimiter) if any(cells)], split_comments, delimiter
