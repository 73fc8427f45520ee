"""Sections, paragraphs and tables on the line printer."""

from __future__ import annotations

import math
import textwrap
from collections.abc import Iterable, Sequence

from emulator._devices.printer import COLUMNS, LinePrinter
from tapes.common.checks import check_type


class Listing:
    """Lays out a report on a line printer, in the manner of this project's own listings.

    Parameters
    ----------
    printer
        A machine's ``printer``. The text so far is its ``text``.

    Examples
    --------
    >>> from emulator import Machine
    >>> machine = Machine()
    >>> listing = Listing(machine.printer)
    >>> listing.table(["Depth", "Porosity"], [(1000.0, 0.214), (1000.5, 0.187)], [".1f", ".3f"])
    >>> print(*machine.printer.text.splitlines()[2:], sep="\\n")
      DEPTH    POROSITY
    -------  ----------
     1000.0       0.214
     1000.5       0.187
    """

    def __init__(self, printer: LinePrinter) -> None:
        check_type(printer, LinePrinter, "printer", "a machine's printer", "write Listing(machine.printer)")
        self.printer = printer

    def section(self, title: str) -> None:
        """An underlined title, on a new page if little would fit under it."""
        self.printer.print()
        self.printer.keep_together(6)
        self.printer.print_lines([title, "=" * min(len(title), COLUMNS)])

    def paragraph(self, text: str, mark: str = "") -> None:
        """Wrapped text, hanging from `mark`."""
        self.printer.print_lines(
            textwrap.wrap(text, COLUMNS, initial_indent=mark, subsequent_indent=" " * len(mark), break_on_hyphens=False)
        )

    def warning(self, text: str) -> None:
        """A paragraph that is marked as a warning."""
        self.paragraph(text, "*** WARNING: ")

    def facts(self, facts: Iterable[tuple[str, object]]) -> None:
        """A name and a value on each line."""
        for name, value in facts:
            text = f"{value:.8g}" if isinstance(value, float) else str(value)
            self.paragraph(text or "-", f"{name} ".ljust(36, ".") + " ")

    def table(
        self, headings: Sequence[str], rows: Iterable[Sequence[object]], formats: str | Sequence[str] = ".6g"
    ) -> None:
        """A table whose headings repeat on each page. `formats` apply to floats; None and NaN print as blanks."""
        from tabulate import tabulate

        cells = [[None if isinstance(cell, float) and math.isnan(cell) else cell for cell in row] for row in rows]
        # A name such as 007 is no number.
        texts = [
            place
            for place, column in enumerate(zip(*cells, strict=False))
            if all(cell is None or isinstance(cell, str) for cell in column)
        ]
        lines = tabulate(cells, headings, floatfmt=formats, disable_numparse=texts).splitlines()
        self.ruled(lines[:2], lines[2:])

    def ruled(self, headings: Sequence[str], lines: Iterable[str]) -> None:
        """Ready-made lines under headings that repeat on each page."""
        self.printer.keep_together(len(headings) + 2)
        self.printer.print_lines(headings)
        self.printer.column_headings = headings
        self.printer.print_lines(lines)
        self.printer.column_headings = ()
