"""A well, for `saik3_ui.plot` and `saik3_ui.listing`."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from emulator.internal import COLUMNS
from saik3_ui._shared.report import Drawings, new_listing
from saik3_ui._verbs.info.listing import describe
from tapes import Well

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def charts(well: Well) -> Drawings:
    def draw() -> Figure:
        from saik3_ui._verbs.info.chart import well_chart

        return well_chart(well)

    return {"chart": draw}


def _folded(lines: list[str]) -> list[str]:
    """A table that is too wide for the page goes on below itself, with its first column repeated."""
    if len(lines) < 2 or len(lines[1]) <= COLUMNS or set(lines[1]) != {"-", " "}:
        return lines
    starts = [found.start() for found in re.finditer("-+", lines[1]) if found.start() <= COLUMNS]
    if len(starts) < 3:
        return lines
    rest = [line[: starts[1]] + line[starts[-1] :] for line in lines]
    return [*(line[: starts[-1]] for line in lines), "", *_folded(rest)]


def listing(well: Well) -> str:
    text, warnings = describe(well, with_header=True)
    pages = new_listing("info", well.name, warnings)
    for block in text.split("\n\n"):
        pages.printer.print_lines([*_folded(block.splitlines()), ""])
    return pages.printer.text
