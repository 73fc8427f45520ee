"""The line printer.

A page is 60 printed lines of 120 columns, in capitals (assumed). A form feed starts each page but the first::

    HEADING ................................................ PAGE   2
    (blank line)
    column headings, while a table is open
    lines
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from tapes.common.checks import wrong_type

COLUMNS = 120
PAGE_LINES = 60


class LinePrinter:
    """Collects printed lines into headed pages."""

    def __init__(self, heading: str = "") -> None:
        self.heading = heading
        self.column_headings: Sequence[str] = ()
        self.pages = 0
        self._lines: list[str] = []
        self._room = 0

    @property
    def lines_printed(self) -> int:
        return len(self._lines)

    @property
    def text(self) -> str:
        return "".join(f"{line}\n" for line in self._lines)

    def new_page(self) -> None:
        """Print the next line at the top of a page."""
        self._room = 0

    def keep_together(self, lines: int) -> None:
        """Turn the page unless this many lines still fit on it."""
        if self._room < lines:
            self.new_page()

    def print(self, line: str = "") -> None:
        """Print a line. What is too long runs on to the next; a control character prints as a space."""
        if not isinstance(line, str):
            raise wrong_type(line, "a line", "text", "format a number as in f'{x:10.4f}'")
        if not line.isprintable():
            line = "".join(character if character.isprintable() else " " for character in line)
        # Only Latin letters change: in capitals, µs would read as Ms and σ as a sum.
        line = line.encode().upper().decode().rstrip()
        if not line.isascii():
            line = "".join(letter.upper() if "à" <= letter <= "ž" else letter for letter in line)
        for start in range(0, len(line) or 1, COLUMNS):
            if self._room <= 0:
                self._start_page()
            self._lines.append(line[start : start + COLUMNS])
            self._room -= 1

    def print_lines(self, lines: Iterable[str]) -> None:
        for line in lines:
            self.print(line)

    def _start_page(self) -> None:
        self.pages += 1
        self._room = PAGE_LINES
        number = f"PAGE {self.pages:3d}"
        self.print(self.heading[: COLUMNS - len(number) - 1].ljust(COLUMNS - len(number)) + number)
        if self.pages > 1:
            self._lines[-1] = "\f" + self._lines[-1]
        self.print_lines(["", *self.column_headings[: PAGE_LINES // 2]])
