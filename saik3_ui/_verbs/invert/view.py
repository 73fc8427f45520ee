"""An inversion, for `saik3_ui.plot` and `saik3_ui.listing`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from algol_ports.inversion import Inversion
from saik3_ui._shared.report import Drawings, new_listing
from saik3_ui._verbs.invert.listing import list_grade, list_inversion

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def charts(result: Inversion, file: str = "") -> Drawings:
    title = f"Inversion of {result.well.name or file or 'a well'}: {result.method}"

    def chart() -> Figure:
        from saik3_ui._verbs.invert.chart import interpretation

        return interpretation(title, result.well, result.model, result.layers["TOP"], result.grade.line())

    def checks() -> Figure:
        from saik3_ui._verbs.invert.diagnostics import diagnostics

        return diagnostics(title, result)

    return {"chart": chart, "diagnostics": checks}


def listing(result: Inversion) -> str:
    pages = new_listing("invert", result.well.name)
    list_grade(pages, result)
    for warning in result.warnings:
        pages.warning(warning)
    list_inversion(pages, result)
    return pages.printer.text
