"""Columns of numbers, written as rows of text by the compiled kernel."""

from __future__ import annotations

from collections.abc import Sequence
from typing import BinaryIO

import numpy as np

from tapes._files.kernels.printing import CELL, print_rows
from tapes.common.arrays import Floats

SHORTEST = -1  # in place of a number of decimals
_BLOCK = 30_000  # values formatted at once


def write_rows(
    file: BinaryIO,
    columns: Sequence[Floats],
    delimiter: str,
    fields: Sequence[tuple[int, int]] | None = None,
    *,
    null: float | None = None,
    is_rounded: bool = False,
) -> None:
    """Write a line for each row. A missing value is `null`, or else an empty cell.

    `fields` has each column's decimals and width. Without it a value gets the shortest digits that give it back, or
    with `is_rounded` ten significant ones.
    """
    decimals, widths = np.array(fields or [(SHORTEST, 0)] * len(columns), dtype=np.intc).T.copy()
    size = _BLOCK // len(columns) + 1
    text = bytearray(CELL * len(columns) * min(size, columns[0].size))
    for start in range(0, columns[0].size, size):
        block = np.array([values[start : start + size] for values in columns], dtype=np.float64)
        if null is not None:
            block[~np.isfinite(block)] = null
        file.write(memoryview(text)[: print_rows(block, decimals, widths, ord(delimiter), is_rounded, text)])
