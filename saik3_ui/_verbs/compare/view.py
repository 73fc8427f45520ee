"""The chart and the listing of a comparison."""

from __future__ import annotations

from dataclasses import astuple
from typing import TYPE_CHECKING

import numpy as np

from saik3_ui._shared.report import Drawings, new_listing
from saik3_ui._verbs.compare.comparison import QUANTITIES, Comparison

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def charts(found: Comparison) -> Drawings:
    def draw() -> Figure:
        from saik3_ui._verbs.compare.chart import comparison

        title = "SAIK-3 beside the interval inversion" + f": {found.well.name}" * bool(found.well.name)
        return comparison(title, found.well, found.differences["porosity"], found.caution)

    return {"chart": draw}


def listing(found: Comparison) -> str:
    well = found.well
    pages = new_listing("compare", well.name, found.warnings)
    pages.facts([("Well", well.name), ("Depths", f"{well.depth[0]:.8g} to {well.depth[-1]:.8g} {well.depth_unit}")])
    if "FLAG" in well:
        pages.facts([("Flagged by the inversion", f"{np.mean(well['FLAG'].values > 0):.0%} of the depths")])
    if found.caution:
        pages.facts([("Caution", found.caution)])
    pages.section("SAIK-3 beside the inversion")
    pages.table(
        ["Quantity", "Curves", "Depths", "SAIK-3", "Inversion", "Bias", "RMS", "Correlation"],
        [[QUANTITIES[key][0], ", ".join(QUANTITIES[key][1:]), *astuple(own)] for key, own in found.differences.items()],
        ".3f",
    )
    pages.printer.print()
    pages.paragraph(
        "Means over the depths where both have a value. Bias and RMS are of SAIK-3 less the inversion. Neither is "
        "the truth: the figures measure agreement."
    )
    return pages.printer.text
