"""How `plot` and `listing` show a match."""

from __future__ import annotations

from typing import TYPE_CHECKING

from algol_ports.depth_matching import ColumnMatch, CoreMatch, LogMatch
from algol_ports.depth_matching.internal import given_of
from saik3_ui._shared.report import Drawings, new_listing
from saik3_ui._verbs.match.listing import list_match

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def charts(match: LogMatch | CoreMatch | ColumnMatch) -> Drawings:
    def draw() -> Figure:
        from saik3_ui._verbs.match.chart import logs_chart
        from saik3_ui._verbs.match.column_chart import column_chart
        from saik3_ui._verbs.match.core_chart import core_chart

        if isinstance(match, LogMatch):
            return logs_chart(match)
        return core_chart(match) if isinstance(match, CoreMatch) else column_chart(match)

    return {"chart": draw}


def listing(match: LogMatch | CoreMatch | ColumnMatch) -> str:
    kind = "logs" if isinstance(match, LogMatch) else "core" if isinstance(match, CoreMatch) else "column"
    pages = new_listing("match", f"{kind} of {given_of(match).well.name}", match.warnings)
    list_match(pages, match)
    return pages.printer.text
