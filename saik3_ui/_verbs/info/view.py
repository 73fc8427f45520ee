"""A well, for `saik3_ui.plot` and `saik3_ui.listing`."""

from __future__ import annotations

from typing import TYPE_CHECKING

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


def listing(well: Well) -> str:
    text, warnings = describe(well, with_header=True)
    pages = new_listing("info", well.name, warnings)
    pages.printer.print_lines(text.splitlines())
    return pages.printer.text
