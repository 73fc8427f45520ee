"""A synthetic well or field, for `saik3_ui.plot` and `saik3_ui.listing`."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from algol_ports.inversion import Synthetic
from algol_ports.inversion.field import SyntheticField
from saik3_ui._shared.report import Drawings, new_listing
from saik3_ui._verbs.synth.field import field_section, list_field
from saik3_ui._verbs.synth.listing import list_synthetic, model_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def charts(made: Synthetic | SyntheticField) -> Drawings:
    def draw() -> Figure:
        if isinstance(made, SyntheticField):
            return field_section(made)
        from saik3_ui._verbs.invert.chart import interpretation

        both = replace(made.well, curves=made.well.curves + made.truth.curves)
        return interpretation(f"Logs and true parameters: {made.well.name}", both, model_of(made), made.tops)

    return {"chart": draw}


def listing(made: Synthetic | SyntheticField) -> str:
    if isinstance(made, SyntheticField):
        pages = new_listing("synth", f"synthetic {made.model.name}")
        list_field(pages, made)
    else:
        pages = new_listing("synth", made.well.name)
        list_synthetic(pages, made)
    return pages.printer.text
