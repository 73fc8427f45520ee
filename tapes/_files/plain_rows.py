"""The quick way through a text file whose data are plain rows of numbers.

The careful reader settles the header and the layout from the file's first lines. A compiled kernel then reads all
rows, a piece at a time, and must agree with it on those lines. At the first oddity the careful reader gets the file.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import islice
from typing import BinaryIO

import numpy as np

from tapes._files.kernels.parsing import parse_rows
from tapes._files.recording import Recording
from tapes._files.text import cut_short, read_lines
from tapes.common.arrays import Floats
from tapes.common.errors import InputError

# Given the recording of the first lines, a selector gives the function that thins out each piece of rows, or None.
Selector = Callable[[Recording], Callable[[Floats], Floats] | None]

_PIECE = 1 << 18  # bytes
_LAS_LINES, _TABLE_LINES = 20, 150  # that the careful reader sees, after the header
_DATA_TITLE = re.compile(rb"^[ \t]*~[ \t]*(?:A|LOG_DATA)", re.IGNORECASE | re.MULTILINE)
_PADDING = b" \r\n\x1a"
# Among semicolons, a point is beyond doubt only where it is not followed by just three digits.
_SURE_POINT = re.compile(rb"\.(?:\d\d?|\d{4,})\b")


class _OddityError(Exception):
    """The file is not as plain as the kernel needs it."""


def _line_starts(head: bytes) -> list[int]:
    """Where each line of the sample starts, and where the last of them ends."""
    title = _DATA_TITLE.search(head)
    count = head.count(b"\n", 0, title.start()) + _LAS_LINES if title else _TABLE_LINES
    starts = [0, *(end.end() for end in islice(re.finditer(b"\n", head), count))]
    if len(starts) <= count or b"\0" in head or b"\x1a" in head[: starts[-1]]:
        raise _OddityError
    return starts


def _delimiter(rows: bytes, is_las: bool) -> bytes:
    first = rows.partition(b"\n")[0]
    delimiter = next((mark for mark in (b";", b",", b"|", b"\t") if mark in first), b" ")
    if delimiter == b";" and not is_las and not _SURE_POINT.search(rows):
        raise _OddityError
    return b" " if is_las and delimiter == b"\t" else delimiter


def _pieces(file: BinaryIO) -> Iterator[bytes | memoryview]:
    """Whole lines, without the blank ones and the Ctrl-Z that may close the file."""
    rest = b""
    while read := file.read(_PIECE):
        text = rest + read
        end = text.rfind(b"\n", 0, len(text.rstrip(_PADDING))) + 1
        rest = text[end:]
        if len(rest) > _PIECE:
            raise _OddityError
        yield memoryview(text)[:end]
    yield rest.rstrip(_PADDING) + b"\n"


def _blocks(file: BinaryIO, delimiter: bytes, count: int) -> Iterator[Floats]:
    """The columns of each piece. They are valid until the next is asked for."""
    block = np.empty((count, 0))
    for piece in _pieces(file):
        # A cell takes a byte at least. The odd length keeps the columns from competing for the cache.
        if block.shape[1] <= len(piece) // count:
            block = np.empty((count, (len(piece) + len(piece) // 8) // count + 1 | 1))
        rows = parse_rows(piece, delimiter[0], block)
        if rows < 0:
            raise _OddityError
        yield block[:, :rows]


def _gathered(blocks: Iterator[Floats], count: int, expected: int) -> Floats:
    columns, filled = np.empty((count, expected)), 0
    for block in blocks:
        end = filled + block.shape[1]
        if end > columns.shape[1]:
            grown = np.empty((count, end + end // 2))
            grown[:, :filled] = columns[:, :filled]
            columns = grown
        columns[:, filled:end] = block
        filled = end
    return columns[:, :filled]


def _read(
    file: BinaryIO,
    size: int,
    encoding: str | None,
    careful: Callable[[list[str], list[str]], Recording],
    select: Selector | None,
) -> Recording:
    head = file.read(_PIECE)
    starts = _line_starts(head)
    decoding: list[str] = []
    lines = read_lines(head[: starts[-1]], encoding, decoding)
    recording = careful(lines, list(decoding))
    if len(lines) != len(starts) or not recording.columns or not recording.lines:
        raise _OddityError
    first, count = recording.lines[0], len(recording.columns)
    sample = head[starts[first - 1] : starts[-1]]
    delimiter = _delimiter(sample, recording.indexed)
    rows = np.empty((count, len(starts) - first))
    careful_rows = [column.values for column in recording.columns]
    if parse_rows(sample, delimiter[0], rows) < 0 or not np.array_equal(rows, careful_rows, equal_nan=True):
        raise _OddityError

    file.seek(starts[first - 1])
    total = 0
    thin_out = select(recording) if select else None

    def counted(blocks: Iterator[Floats]) -> Iterator[Floats]:
        nonlocal total
        for block in blocks:
            total += block.shape[1]
            yield thin_out(block) if thin_out else block

    expected = 0 if thin_out else int(1.05 * size * rows.shape[1] / len(sample))
    columns = _gathered(counted(_blocks(file, delimiter, count)), count, expected)
    for column, values in zip(recording.columns, columns, strict=True):
        column.values = values
    recording.lines = () if thin_out else range(first, first + total)
    file.seek(max(size - _PIECE, starts[first - 1]))
    tail = file.read().partition(b"\x1a")[0].rsplit(b"\n", 30)[-30:]
    recording.warnings[len(decoding) : len(decoding)] = cut_short([line.decode() for line in tail], first + total - 1)
    return recording


def plain_recording(
    file: BinaryIO,
    size: int,
    encoding: str | None,
    careful: Callable[[list[str], list[str]], Recording],
    select: Selector | None = None,
) -> Recording | None:
    """What `careful` would make of the file's lines and the warnings of decoding them, or None if it must do that."""
    try:
        return _read(file, size, encoding, careful, select)
    except (_OddityError, InputError):
        return None
