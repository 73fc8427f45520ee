"""What a file may not exceed. Each limit lies well above real files."""

from __future__ import annotations

from tapes.common.errors import InputError

MAX_BYTES = 1_000_000_000
MAX_LINE_LENGTH = 1_000_000
MAX_CURVES = 10_000
# A sheet stores no empty cells, so a small workbook can describe a huge table.
MAX_SHEET_CELLS = 50_000_000


def check_size(size: int, what: str = "the file") -> None:
    if size > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of {MAX_BYTES:,} bytes; split it by depth or by curves")


def check_curve_count(count: int) -> None:
    if count > MAX_CURVES:
        raise InputError(f"{count:,} curves or columns exceed the limit of {MAX_CURVES:,}; export only those needed")


def check_line_lengths(lines: list[str]) -> None:
    if max(map(len, lines)) > MAX_LINE_LENGTH:
        number = next(number for number, line in enumerate(lines, 1) if len(line) > MAX_LINE_LENGTH)
        raise InputError(
            f"line {number} is longer than the limit of {MAX_LINE_LENGTH:,} characters; "
            "check that the file is a well file and has kept its line ends"
        )
