"""LAS data that are more than plain rows of numbers: any delimiter, wrapped lines, run-on numbers, text."""

from __future__ import annotations

import csv
import re
from collections.abc import Callable
from itertools import chain, groupby

from tapes._files.cells import is_missing, join_times, to_number, to_numbers
from tapes._files.las.header import Item, Section
from tapes._files.las.run_ons import resolve_run_ons, split_run_ons
from tapes._files.las.wrapping import ragged_error, row_starts
from tapes._files.limits import check_curve_count
from tapes._files.recording import Column, Recording
from tapes.common.errors import InputError

Splitter = Callable[[str], list[str]]

_SAMPLE = 100
_QUOTED_OR_WORD = re.compile(r'"([^"]*+)"|(\S+)')
_THOUSANDS = re.compile(r"^[-+]?[1-9]\d{0,2},\d{3}$", re.MULTILINE)
_REMARK = re.compile(r"\s#(?!N/A|[A-Z/0]+[!?]|#)")


def _by_spaces(line: str) -> list[str]:
    return [quoted or word for quoted, word in _QUOTED_OR_WORD.findall(line)] if '"' in line else line.split()


def _by(delimiter: str) -> Splitter:
    def split(line: str) -> list[str]:
        if '"' in line and len(line) < csv.field_size_limit():
            return [cell.strip() for cell in next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))]
        return [cell.strip() for cell in line.split(delimiter)]

    return split


def _is_value(cell: str) -> bool:
    return to_number(cell) is not None or is_missing(cell)


def _splitters(lines: list[str], count: int) -> list[Splitter]:
    """The ways of splitting that give the most values, whatever DLM claims. Those that give whole rows come first."""
    sample = lines[:: len(lines) // _SAMPLE + 1]
    scores = {}
    for split in (_by_spaces, *(_by(mark) for mark in "\t;," if any(mark in line for line in sample))):
        rows = [split(line) for line in sample]
        cells = [cell for row in rows for cell in split_run_ons(row[:_SAMPLE])]
        scores[split] = sum(map(_is_value, cells)) / max(len(cells), 1), sum(len(row) == count for row in rows)
    ranked = sorted(scores, key=scores.__getitem__, reverse=True)
    return [split for split in ranked if scores[split][0] == scores[ranked[0]][0] or scores[split][1] == len(sample)]


def _is_heading(line: str) -> bool:
    """Whether a line is one of names, units or dashes."""
    words = re.findall(r'[^\s,;|"]+', line)
    return not any(to_number(word) is not None or re.match(r"[-+]?[\d.]*\d|nan$", word, re.I) for word in words)


def _join_words(cells: list[str], count: int) -> list[str]:
    """A row in which text with spaces, such as "fine sand", is one cell, if it then has `count` cells."""
    joined: list[str] = []
    for is_word, group in groupby(cells, lambda cell: cell[:1].isalpha() and not is_missing(cell)):
        own = list(group)
        joined += [" ".join(own)] if is_word else own
    return joined if len(joined) == count else cells


def _fit(cells: list[str], count: int) -> list[str]:
    if len(cells) > count and not any(cells[count:]):
        return cells[:count]
    if len(cells) < count:
        return split_run_ons(cells)
    return cells if len(cells) == count else _join_words(join_times(cells, count), count)


def _cells(
    lines: list[str], numbers: list[int], split: Splitter, count: int, wrapped: bool
) -> tuple[list[str], list[int]]:
    """All cells, row after row, and the number of each row's first line."""
    rows = [_fit(split(line), count) for line in lines]
    if any(len(row) != count for row in rows):
        # A delimiter at the end of a wrapped line opens no further cell.
        if all(row[-1] == "" for row in rows if 1 < len(row) < count) and (wrapped or len(rows[0]) < count):
            rows = [row[:-1] if row[-1] == "" and len(row) > 1 else row for row in rows]
        starts = row_starts(rows, count, wrapped)
        if starts is None:
            raise ragged_error(rows, numbers, count, wrapped)
        numbers = [numbers[start] for start in starts]
    return list(chain.from_iterable(rows)), numbers


def _check_marks(cells: list[str], count: int, recording: Recording) -> None:
    """Among decimal points, the comma of 1,150 may as well separate thousands."""
    text = "\n".join(cells)
    if "," in text and re.search(r"\d\.\d", text) and (found := _THOUSANDS.search(text)):
        place = recording.place(text.count("\n", 0, found.start()) // count)
        recording.warnings.append(f"{found[0]} in {place} is read with a decimal comma, though others have points")


def read_awkward_rows(recording: Recording, data: Section, curves: list[Item], wrapped: bool) -> None:
    """Fill in the columns of `recording` and the lines of its rows."""
    numbers, lines = data.content()
    lines = [_REMARK.split(line, maxsplit=1)[0] if "#" in line else line for line in lines]
    first = next((place for place, line in enumerate(lines) if not _is_heading(line)), None)
    if first is None:
        raise InputError(f"there are no numbers after ~A in line {data.start}; export the well with its data")
    end = len(lines)
    while _is_heading(lines[end - 1]) and not all(map(is_missing, re.split(r"[\s,;]+", lines[end - 1]))):
        end -= 1
    if end < len(lines):
        recording.warnings.append(f"the text after the data, from line {numbers[end]}, is ignored")
    numbers, lines = numbers[first:end], lines[first:end]

    splitters = _splitters(lines, len(curves))
    labels = [(item.mnemonic, item.unit, item.description) for item in curves]
    width = len(join_times(splitters[0](lines[0]), len(curves)))
    check_curve_count(width)
    if width > len(curves) and (names := data.names_above(numbers[0], width)):
        known = {label[0].upper(): label for label in labels}
        if known.keys() <= {name.upper() for name in names}:
            labels = [known.get(name.upper(), (name, "", "")) for name in names]
            recording.warnings.append(
                f"~C lists {len(curves)} of the {width} curves; the names above the data are used"
            )
    if not labels:
        raise InputError(
            f"line {numbers[0]} has {width} values, but no curves are declared; add a ~C section that names them"
        )

    errors = []
    for split in splitters:
        try:
            cells, recording.lines = _cells(lines, numbers, split, len(labels), wrapped)
            break
        except InputError as error:
            errors.append(error)
    else:
        raise errors[0]
    resolve_run_ons(cells, len(labels), recording)
    _check_marks(cells, len(labels), recording)
    recording.columns = [Column(*label, *to_numbers(cells[place :: len(labels)])) for place, label in enumerate(labels)]
