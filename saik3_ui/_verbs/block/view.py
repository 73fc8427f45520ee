"""How `plot` and `listing` show a layer model."""

from __future__ import annotations

from typing import TYPE_CHECKING

from algol_ports.blocking import Layers
from saik3_ui._shared.report import Drawings, new_listing
from saik3_ui._verbs.block.listing import list_layers
from saik3_ui._verbs.block.summary import summary_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def charts(found: Layers, name: str = "the well") -> Drawings:
    """`name` stands in for a well that has none."""

    def draw() -> Figure:
        from saik3_ui._verbs.block.chart import draw_layers

        return draw_layers(found, found.measured.name or name)

    return {"chart": draw}


def listing(found: Layers) -> str:
    pages = new_listing("block", found.measured.name, found.warnings)
    list_layers(pages, found, summary_of(found))
    return pages.printer.text
