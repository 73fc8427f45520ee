"""The listing of tops that were carried between wells."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from algol_ports.inversion.field import CarriedTops
from algol_ports.inversion.field.internal import ABOVE, ABSENT, BELOW, GIVEN, PICKED, UNMATCHED, UNSURE, holes_of
from emulator import Listing
from saik3_ui._verbs.correlate.listing import short
from saik3_ui._verbs.invert.model_listing import MOST_ROWS

_GROUPS = {
    "Given": [GIVEN],
    "Picked": [PICKED],
    "Unsure": [UNSURE],
    "Absent": [ABSENT],
    "Not reached": [ABOVE, BELOW, UNMATCHED],
}


def _counts(result: CarriedTops, axis: int) -> list[list[int]]:
    counts = np.array([np.isin(result.status, own).sum(axis=axis) for own in _GROUPS.values()])
    return list(counts.T.tolist())


def list_carried(listing: Listing, result: CarriedTops, facts: Iterable[tuple[str, object]]) -> None:
    listing.facts([*facts, ("Method", "dynamic time warping between wells; not part of the published method")])
    listing.section("Tops")
    rows = [(top + 1, result.names[top][:50], *own) for top, own in enumerate(_counts(result, 0))]
    listing.table(["No.", "Top", *_GROUPS], rows)

    listing.section("Wells")
    wells = [
        (
            *(short(site.name), site.well.depth[0], site.well.depth[-1], site.well.depth_unit),
            *(hole.course.source or "vertical", " ".join(curves.values())[:36]),
            f"{counts[2]} of {sum(counts[1:4])}",
        )
        for site, hole, curves, counts in zip(
            result.sites, holes_of(result), result.curves, _counts(result, 1), strict=True
        )
    ]
    listing.table(["Well", "Top", "Base", "Unit", "Course", "Curves", "Unsure"], wells, ".2f")

    listing.section("Picks")
    listing.paragraph(
        "Depths are measured, on each well's own scale, with one standard error. Below the datum they are vertical, "
        f"in {result.depth_unit}. An absent top has the depth at which its unit is missing."
    )
    columns = result.depths, result.errors, result.below_datum, result.routes, result.status
    picks = [
        (name[:40], short(site.name), *(own[well, top].item() for own in columns))
        for top, name in enumerate(result.names)
        for well, site in enumerate(result.sites)
    ]
    listing.table(["Top", "Well", "Depth", "+-", "Below datum", "Routes", "Status"], picks[:MOST_ROWS], ".2f")
    if len(picks) > MOST_ROWS:
        listing.paragraph(f"These are the first {MOST_ROWS:,} of {len(picks):,}; boundaries.csv has all.")
