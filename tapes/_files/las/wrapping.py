"""Which lines of LAS data make up a row. WRAP is only a hint: the lines themselves must show it."""

from __future__ import annotations

from collections import Counter
from itertools import accumulate, pairwise

from tapes._files.cells import to_number
from tapes.common.errors import InputError


def _fill_rows(lines: list[list[str]], count: int) -> tuple[list[int], int]:
    """Where rows start if each takes lines until it is full, and how many values the last of them gets."""
    starts, filled = [], count
    for place, cells in enumerate(lines):
        if filled > count:
            break
        if filled == count:
            starts.append(place)
            filled = 0
        filled += len(cells)
    return starts, filled


def _runs_one_way(values: list[float | None]) -> bool:
    numbers = [value for value in values if value is not None]
    return len(numbers) == len(values) and numbers in (sorted(numbers), sorted(numbers, reverse=True))


def row_starts(lines: list[list[str]], count: int, declared: bool) -> list[int] | None:
    """The first line of each wrapped row, or None if the lines are not rows of `count` values.

    Short rows can add up to a whole one by chance. They give themselves away by starting with the next depth.
    """
    starts, filled = _fill_rows(lines, count)
    if filled != count:
        return None
    spans = list(pairwise([*starts, len(lines)]))
    if len(lines[0]) == 1 and all(len(lines[start]) == 1 for start in starts):
        shapes = {tuple(map(len, lines[start:end])) for start, end in spans}
        if max(map(len, lines)) > 1 and len(shapes) == 1:
            return starts
    elif len(lines[0]) == 1:
        return None
    if not declared and (len(starts) == 1 or any(end - start == 1 for start, end in spans)):
        return None
    firsts = [to_number(cells[0]) for cells in lines]
    if _runs_one_way(firsts):
        return None
    same_shape = len({tuple(map(len, lines[start:end])) for start, end in spans}) == 1
    depths = [firsts[start] for start in starts]
    return starts if _runs_one_way(depths) or (declared and same_shape) else None


def _lines_a_row(sizes: list[int], count: int) -> int:
    """The number of consecutive lines that most often hold `count` values."""
    totals = [0, *accumulate(sizes)]
    places = {total: place for place, total in enumerate(totals)}
    spans = Counter(places[total + count] - place for place, total in enumerate(totals) if total + count in places)
    return spans.most_common(1)[0][0] if spans else 1


def ragged_error(lines: list[list[str]], numbers: list[int], count: int, declared: bool) -> InputError:
    """The error for lines that `row_starts` refuses. It names the first row that is wrong."""
    sizes = [len(cells) for cells in lines]
    place = next(place for place, size in enumerate(sizes) if size != count)
    row, size = f"line {numbers[place]}", sizes[place]
    if place == 0 and size == 1 and max(sizes) > 1:
        # The standard's wrapping: a depth stands alone on its line.
        starts = [start for start, (own, following) in enumerate(pairwise([*sizes, 1])) if own == 1 and following > 1]
        for start, end in pairwise([0, *starts[starts[:1] == [0] :], len(sizes)]):
            if sum(sizes[start:end]) != count:
                row, size = f"the wrapped row from line {numbers[start]}", sum(sizes[start:end])
                break
    elif place == 0 and size < count and len(set(sizes)) > 1 and (declared or count not in sizes):
        period = _lines_a_row(sizes, count)
        for start in range(0, len(sizes), period):
            if period > 1 and sum(sizes[start : start + period]) != count:
                row, size = f"the wrapped row from line {numbers[start]}", sum(sizes[start : start + period])
                break
    return InputError(
        f"{row} has {size} value{'s' * (size != 1)} where {count} curves are declared; "
        "correct the row or the ~C section, and write the NULL value where one is missing"
    )
