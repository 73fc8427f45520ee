"""Finds the names, the units and the data among the rows of a table."""

from __future__ import annotations

import re
from typing import NamedTuple

from tapes._files.cells import is_missing, to_number
from tapes._files.table.delimited import Row
from tapes._files.table.headings import joined_headings
from tapes.common.errors import InputError
from tapes.common.names import depth_rank
from tapes.common.units import bare_unit, split_heading, unit_of

_SAMPLE = 100
_GROUPING = re.compile(r"(?<=\d)[ ,.'\xa0\u202f](?=\d{3}\b)")


class Layout(NamedTuple):
    names: list[str]
    units: list[str]
    descriptions: list[str]
    rows: list[Row]


def is_numeric(cell: str) -> bool:
    """Whether a cell is a number in any spelling."""
    return to_number(cell) is not None or to_number(_GROUPING.sub("", cell.removesuffix("%").strip())) is not None


def _is_word(cell: str) -> bool:
    return not is_numeric(cell) and not is_missing(cell)


def _numeric_columns(rows: list[Row]) -> set[int]:
    """The columns that hold more numbers than words in the lower part of the table, which has no titles."""
    lower = rows[-max(1, min(len(rows) // 2, _SAMPLE)) :]
    balance: dict[int, float] = {}
    for _, cells in lower:
        for place, cell in enumerate(cells):
            balance[place] = balance.get(place, 0) + is_numeric(cell) - 0.5 * _is_word(cell)
    return {place for place, numbers in balance.items() if numbers > 0}


def _tally(cells: list[str], numeric: set[int]) -> tuple[int, int]:
    """The numbers and the words that a row has in the numeric columns."""
    own = [cell for place, cell in enumerate(cells) if place in numeric]
    return sum(map(is_numeric, own)), sum(map(_is_word, own))


def _names_depth(cells: list[str]) -> bool:
    return any(depth_rank(split_heading(cell)[0]) is not None for cell in cells)


def _is_data(cells: list[str], numeric: set[int]) -> bool:
    numbers, words = _tally(cells, numeric)
    is_year_or_such = sum(map(bool, cells)) == 1 < len(numeric)
    return numbers > words and not is_year_or_such and not (words and _names_depth(cells))


def _header_score(cells: list[str]) -> float:
    """Names are many and distinct, and are neither units nor numbers."""
    distinct = {cell for cell in cells if cell}
    weights = (0.4 if unit_of(cell) or not _is_word(cell) else 1.0 for cell in distinct)
    repeated = sum(map(bool, cells)) - len(distinct)
    return sum(weights) + 0.5 * repeated + 1.5 * _names_depth(cells) if any(map(_is_word, distinct)) else 0.0


def _known_units(cells: list[str]) -> int:
    return sum(unit_of(cell) is not None or bare_unit(cell) != cell for cell in cells)


def _find_header(rows: list[Row], comments: list[Row], numeric: set[int]) -> tuple[list[str], Row, list[Row]]:
    """The cells on the line above the row of names, that row, and the rows after it."""
    first_data = next((place for place, (_, cells) in enumerate(rows[:_SAMPLE]) if _is_data(cells, numeric)), None)
    above = rows[:_SAMPLE] if first_data is None else rows[:first_data]
    if first_data is not None:
        line, width = rows[first_data][0], len(rows[first_data][1])
        fitting = [row for row in comments if row[0] < line and len(row[1]) == width and _header_score(row[1])]
        named = [cells for _, cells in above if _known_units(cells) < sum(map(_is_word, cells))]
        # Rows such as "STDEP = 100" are no names, if a comment names the depth.
        if any(_names_depth(cells) for _, cells in fitting):
            named = [cells for cells in named if _names_depth(cells) and len(cells) >= width]
        if fitting and not named:
            fitting = fitting[-1:] if _names_depth(fitting[-1][1]) else fitting[-2:]
            above = sorted(fitting + [row for row in above if _known_units(row[1]) >= sum(map(_is_word, row[1]))])
            rows = above + rows[first_data:]
    if first_data is None:
        # Among rows of words, the names are the first row that is as full as any.
        scores = [float(sum(map(bool, cells))) for _, cells in above]
        scores = [
            score + 1000 * _names_depth(cells) * (score > 1) for score, (_, cells) in zip(scores, above, strict=True)
        ]
    else:
        scores = [_header_score(cells) for _, cells in above]
    if not any(scores):
        raise InputError(f"line {rows[0][0]} holds numbers where names are expected; add a first row of column names")
    place = scores.index(max(scores))
    is_adjacent = place > 0 and rows[place - 1][0] == rows[place][0] - 1
    return rows[place - 1][1] if is_adjacent else [], rows[place], rows[place + 1 :]


def _continues(names: list[str], cells: list[str], numeric: set[int]) -> bool:
    """Whether the row under the names holds more of them: words that are no units, or that fill the names' holes."""
    filled = [cell for cell in cells if cell]
    if not numeric or not filled or not all(_is_word(cell) and not re.search(r"\d[.,]\d", cell) for cell in filled):
        return False
    words = [place for place, cell in enumerate(cells) if cell and not _known_units([cell])]
    has_holes = any(
        place >= len(names) or not names[place] or names.count(names[place]) > 1 for place in words if place
    )
    return has_holes or (_known_units(cells) == 0 and len(numeric.intersection(words)) > 1)


def _heads(cells: list[str], names: list[str], numeric: set[int]) -> bool:
    """Whether the row above the names groups them or fills their holes, and is no title."""
    filled = [place for place, cell in enumerate(cells) if cell]
    if not numeric or not filled or filled == [0] or not all(_is_word(cells[place]) for place in filled):
        return False
    holes = [place for place in numeric if place >= len(names) or not names[place]]
    return bool(holes) and set(holes) <= set(filled)


def _is_group(cells: list[str], names: list[str]) -> bool:
    """Whether the row above complete names may describe them: its cells are merged over several columns."""
    return len(cells) == len(names) and not all(cells) and any(cells[1:]) and not any(":" in cell for cell in cells)


def _take_units(rows: list[Row], numeric: set[int], warnings: list[str]) -> tuple[list[str], list[Row]]:
    """The row of units, if there is one, and the rows of data."""
    count = 0
    for _, cells in rows[:4]:
        numbers, words = _tally(cells, numeric)
        if not (words > 2 * numbers if numeric else 2 * _known_units(cells) > sum(map(bool, cells))):
            break
        count += 1
    if not count:
        return [], rows
    line, units = max(rows[:count], key=lambda row: _known_units(row[1]))
    if not _known_units(units):
        if any(re.search(r"\d[.,]?\d", cell) for cell in units):  # data with a spoilt number
            return [], rows
        warnings.append(f"line {line} has no numbers and is taken as a row of units")
    warnings += [f"line {other} has no numbers and is left out" for other, _ in rows[:count] if other != line]
    return [bare_unit(unit) for unit in units], rows[count:]


def _extent(cells: list[str]) -> int:
    return max((place + 1 for place, cell in enumerate(cells) if cell), default=0)


def _is_prose(cell: str) -> bool:
    return cell.lstrip("*( ")[:1].isalpha() and not is_missing(cell)


def _without_footer(rows: list[Row], warnings: list[str]) -> list[Row]:
    """Leave out closing lines of prose. They fill one cell, and stand under rows that start with a number."""
    end = len(rows)
    while end and _extent(rows[end - 1][1]) == 1 and _is_prose(rows[end - 1][1][0]):
        end -= 1
    if end in (0, len(rows)) or _extent(rows[end - 1][1]) == 1 or not is_numeric(rows[end - 1][1][0]):
        return rows
    warnings.append(f"the text after the data, from line {rows[end][0]}, is ignored")
    return rows[:end]


def find_layout(rows: list[Row], comments: list[Row], warnings: list[str]) -> Layout:
    """Names, units and rows, all of one width."""
    rows = [row for row in rows if any(cell.strip("-–—=_:") for cell in row[1])]  # rulers, and dashes for no units
    if not rows:
        raise InputError("the file holds no table; export it again with a row of names and the data")
    rows = _without_footer(rows, warnings)
    numeric = _numeric_columns(rows)
    above, (header_line, names), rows = _find_header(rows, comments, numeric)
    own_units, descriptions = [""] * len(names), [""] * len(names)
    if rows[1:] and _continues(names, rows[0][1], numeric):
        warnings.append(f"lines {header_line} and {rows[0][0]} are read as one heading")
        (names, own_units, descriptions), rows = joined_headings(names, rows[0][1]), rows[1:]
    elif _heads(above, names, numeric):
        warnings.append(f"lines {header_line - 1} and {header_line} are read as one heading")
        names, own_units, descriptions = joined_headings(above, names)
    elif _is_group(above, names):
        joined, own_units, groups = joined_headings(above, names)
        descriptions = [group or own for group, own in zip(groups, joined, strict=True)]
    units, rows = _take_units(rows, numeric, warnings)
    named = _extent(names)
    for line, cells in rows:
        if len(cells) < named or any(cells[len(names) :]):
            raise InputError(
                f"line {line} has {len(cells)} value{'s' * (len(cells) != 1)} where line {header_line} names {named} "
                "columns; leave a cell empty for a missing value, and quote any cell that holds the delimiter"
            )
    kept = [
        place
        for place, name in enumerate(names)
        if name or any(cells[place] for _, cells in rows if place < len(cells))
    ]
    if any(len(cells) != len(kept) for _, cells in rows) or len(kept) != len(names):
        rows = [(line, [cells[place] if place < len(cells) else "" for place in kept]) for line, cells in rows]
    return Layout(
        [names[place] or f"COLUMN{place + 1}" for place in kept],
        [(units[place] if place < len(units) else "") or own_units[place] for place in kept],
        [descriptions[place] if descriptions[place] != names[place] else "" for place in kept],
        rows,
    )
