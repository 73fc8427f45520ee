"""A long table of plain numbers, read by NumPy in C. Its layout is told from its two ends, as in any table."""

from __future__ import annotations

import numpy as np

from tapes._files.recording import Recording
from tapes._files.table.reader import table_from_lines
from tapes._files.table.well import recording_of
from tapes.common.errors import InputError
from tapes.common.names import names_wells

_ENDS = 400  # lines; more than the search for a delimiter and a layout looks at


def _filled(text: str, delimiter: str) -> list[str]:
    """The lines, with nan in each empty cell."""
    text = f"\n{text}\n"
    for left, right in ((delimiter, delimiter), (delimiter, delimiter), (delimiter, "\n"), ("\n", delimiter)):
        text = text.replace(left + right, f"{left}nan{right}")
    return text[1:-1].split("\n")


def long_recording(lines: list[str], warnings: list[str]) -> Recording | None:
    """What the general reader would make of these lines, or None if it takes the general reader."""
    if len(lines) < 3 * _ENDS:
        return None
    try:
        ends = table_from_lines([*lines[:_ENDS], *lines[-_ENDS:]], list(warnings))
    except InputError:
        return None
    if not ends.lines or ends.lines[0] > _ENDS // 4 or any(map(names_wells, ends.names)):
        return None
    first = ends.lines[0]
    text = "\n".join(lines[first - 1 :]).rstrip("\n")
    delimiter = next((mark for mark in ";\t," if mark in lines[first - 1]), ",")
    if text.encode().translate(None, f"0123456789.eE+- \n{delimiter}".encode()):
        return None
    texts = _filled(text, delimiter)
    try:
        rows = np.loadtxt(texts, comments=None, delimiter=delimiter, ndmin=2)
    except ValueError:
        return None
    if rows.shape != (len(texts), len(ends.names)) or np.isnan(rows).all(axis=1).any():
        return None
    recording = recording_of(ends, None)
    recording.lines = range(first, first + len(texts))
    for column, values in zip(recording.columns, rows.T, strict=True):
        column.values = values
    return recording
