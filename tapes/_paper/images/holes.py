"""Pictures of holes in text, as readers and emulators print them: a line a frame, with or without bars at its edges."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence

from tapes._paper.code.frames import LEAST_TRACKS, TRACKS

_HOLES, _PAPER = "oO*xX#@●•⬤■", " -_.·○◦\N{NO-BREAK SPACE}"
_MARKS = re.escape(_HOLES + _PAPER + ":+'")
_BARRED = re.compile(rf"[^|]*\|([{_MARKS}]{{5,19}})\|.*")
_BARE = re.compile(rf"([{_MARKS}]{{1,19}}?)\s*")
_NARROW_SIDE = 3  # tracks between the sprocket and the edge of track 1


def picture_of(line: str) -> str | None:
    """The part of a line that may show a frame."""
    found = _BARRED.fullmatch(line) or _BARE.fullmatch(line)
    return found[1] if found and (found[1].strip() or "|" in line) else None


def frames_of(pictures: Sequence[str]) -> list[int | None]:
    """The frame of each picture, or None for one that is not laid out as the others are."""
    kinds = Counter(pictures)
    width = max(map(len, kinds))
    rows = {picture: picture.ljust(width) for picture in kinds}
    # Holes may be spaced out.
    for first in (0, 1):
        if width > TRACKS + 2 and not any(row[1 - first :: 2].strip() for row in rows.values()):
            rows = {picture: row[first::2] for picture, row in rows.items()}
            break
    sprocket = _sprocket({row: kinds[picture] for picture, row in rows.items()})
    frames = {picture: _frame(row, sprocket) for picture, row in rows.items()}
    return [frames[picture] for picture in pictures]


def _sprocket(rows: dict[str, int]) -> tuple[int, str] | None:
    """The column of the sprocket and its mark, which stands in nearly every row and, if it can, in no other column."""
    total, width = sum(rows.values()), len(next(iter(rows)))
    marks: Counter[tuple[int, str]] = Counter()
    for row, count in rows.items():
        marks.update(dict.fromkeys(enumerate(row), count))
    steady = [(column, mark) for (column, mark), count in marks.items() if count > 0.6 * total and mark not in " -_"]
    own = [(column, mark) for column, mark in steady if 2 <= column <= TRACKS - _NARROW_SIDE]
    alone = [one for one in own if sum(mark == one[1] for _, mark in marks) == 1]
    if len(alone) != 1 and width == TRACKS + 1:
        alone = [one for one in own if one[0] in (_NARROW_SIDE, TRACKS - _NARROW_SIDE) and marks[one] == total]
        alone = [one for one in alone if one[1] in _HOLES] or alone
    if not alone:
        alone = [one for one in own if one[1] not in _HOLES + _PAPER or (marks[one] == total and width < TRACKS)]
    return max(alone, key=lambda one: (marks[one], one), default=None)


def _frame(row: str, sprocket: tuple[int, str] | None) -> int | None:
    if sprocket:
        column, mark = sprocket
        left, right = row[:column], row[column + 1 :]
        if row[column] != mark:
            return None
        # Track 1 is at the edge that has three tracks before the sprocket.
        is_mirrored = len(right) > _NARROW_SIDE or (len(left) == _NARROW_SIDE and len(right) == 2)
        row = right[::-1] + left[::-1] if is_mirrored else left + right.ljust(_NARROW_SIDE)
    if not LEAST_TRACKS <= len(row) <= TRACKS or set(row) - set(_HOLES + _PAPER):
        return None
    return sum(1 << track for track, mark in enumerate(reversed(row)) if mark in _HOLES)
