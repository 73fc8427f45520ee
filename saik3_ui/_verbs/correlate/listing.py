"""The listing of the inversion of a field."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

import numpy as np

from algol_ports.inversion.field import Correlation, Frame
from algol_ports.inversion.field.internal import tables_of
from algol_ports.inversion.internal import DERIVED, LOGS
from emulator import Listing
from saik3_ui._verbs.invert.model_listing import MOST_ROWS, list_model
from tapes.common.arrays import Floats

_COLUMNS_AT_ONCE = 10


def short(name: str) -> str:
    """A well's name that leaves room for a table's other columns."""
    return name if len(name) <= 24 else "..." + name[-21:]


def _list_fit(listing: Listing, result: Correlation) -> None:
    listing.section("Fit")
    facts = {
        "Data": f"{sum(log.samples for fit in result.fits for log in fit.logs.values()):,}",
        "Unknowns": f"{result.unknowns:,}",
        "Misfit, in standard errors": f"{result.misfit:.3f}",
        "Data distance Dd": f"{result.data_distance:.2f} %",
        "Mean correlation S": f"{result.mean_correlation:.3f}" if np.isfinite(result.mean_correlation) else "",
    }
    listing.facts((name, text) for name, text in facts.items() if text)
    listing.printer.print()
    rows = []
    for name, log in result.model.logs.items():
        fits = [fit.logs[name] for fit in result.fits if name in fit.logs]
        curves = ", ".join(dict.fromkeys(fit.curve for fit in fits))[:30]
        errors = 100.0 * log.relative, float(log.floor), result.error_factors[name]
        rows.append((name, curves, LOGS[name].unit, len(fits), sum(fit.samples for fit in fits), *errors))
    headings = ["Log", "Curves", "Unit", "Wells", "Samples", "Error, %", "But at least", "Raised by the factor"]
    listing.table(headings, rows, ".3g")


def _list_wells(listing: Listing, result: Correlation) -> None:
    listing.section("Wells")
    rows = [
        (
            *(short(site.name), float(site.x or 0), None if site.y is None else float(site.y), float(site.elevation)),
            *(site.well.depth[0], site.well.depth[-1], site.well.depth_unit, fit.misfit, fit.data_distance),
            "stands out" * fit.stands_out,
        )
        for site, fit in zip(result.sites, result.fits, strict=True)
    ]
    headings = ["Well", "X", "Y", "Elevation", "Top", "Base", "Unit", "Misfit", "Dd, %", ""]
    listing.table(headings, rows, ["", ".9g", ".9g", *[".2f"] * 7])
    listing.printer.print()
    listing.paragraph("Each log's bias: the mean of measured less computed, in the model's standard errors.")
    biases = [
        (short(site.name), *(getattr(fit.logs.get(log), "bias", None) for log in result.model.logs))
        for site, fit in zip(result.sites, result.fits, strict=True)
    ]
    listing.table(["Well", *result.model.logs], biases, "z.2f")


def _list_boundaries(listing: Listing, result: Correlation) -> None:
    listing.section("Boundaries in the wells")
    listing.paragraph(
        "Boundary K is the base of layer K. Depths are on each well's own scale. The pick is where the well's logs "
        "alone would put the boundary."
    )
    rows = [
        (k + 1, short(site.name), *(own[w, k] for own in (result.depths, result.errors, result.picks, result.status)))
        for k in range(len(result.boundaries))
        for w, site in enumerate(result.sites)
    ]
    listing.table(["Boundary", "Well", "Depth", "+-", "Pick", "Status"], rows[:MOST_ROWS], ".2f")
    if len(rows) > MOST_ROWS:
        listing.paragraph(f"These are the first {MOST_ROWS:,} of {len(rows):,}; boundaries.csv has all.")


def describe_frame(frame: Frame) -> str:
    """The lateral coordinates as formulas in X and Y."""
    formulas = []
    for name, row in zip("UV", frame.axes, strict=False):
        terms = (
            f"{'-' if factor < 0 else '+'} ({axis}{0 - centre:+.10g})/{1 / abs(factor):.10g}"
            for axis, centre, factor in zip("XY", frame.centre, row, strict=True)
            if abs(factor) > 1e-12 * np.abs(row).max()
        )
        formulas.append(f"{name} = {' '.join(terms).removeprefix('+ ')}")
    return "; ".join(formulas)


def _list_series(listing: Listing, result: Correlation) -> None:
    listing.section("Series")
    listing.paragraph(
        f"A boundary is a depth below the datum, in {result.depth_unit}, and a parameter has its layer's number. "
        f"{describe_frame(result.frame)}."
    )
    columns = tables_of(result)["coefficients"]
    headings = ["Quantity", "Number", "Basis", "Order in U", "Order in V", "Value", "+-"]
    shown = [place for place in range(len(headings)) if place != 4 or result.frame.dimensions == 2]
    rows = [[row[place] for place in shown] for row in zip(*columns.values(), strict=True)]
    listing.table([headings[place] for place in shown], rows[:MOST_ROWS], "z.4f")
    if scattered := [f"{own.scatter:.3g} about boundary {own.number}" for own in result.boundaries if own.scatter]:
        listing.paragraph(f"Beyond their own errors, the picks scatter by {', '.join(scattered)}.")


def list_parameters(listing: Listing, layers: Mapping[str, Floats], names: list[str]) -> None:
    """The columns `names` beside each layer's number, in as many tables as the page's width needs."""
    formats = {"PERM": ".4g", "PERM_SD": ".2g", "MISFIT": ".2f"}
    for first in range(0, len(names), _COLUMNS_AT_ONCE):
        if first:
            listing.printer.print()
        shown = names[first : first + _COLUMNS_AT_ONCE]
        rows = [(number, *row) for number, row in enumerate(zip(*(layers[name] for name in shown), strict=True), 1)]
        headings = ["+-" if name.endswith("_SD") else name for name in shown]
        listing.table(["Layer", *headings], rows, ["d", *(formats.get(name, "z.4f") for name in shown)])


def list_correlation(listing: Listing, result: Correlation, facts: Iterable[tuple[str, object]]) -> None:
    listing.facts(facts)
    _list_fit(listing, result)
    _list_wells(listing, result)
    _list_boundaries(listing, result)
    listing.section("Layers")
    if result.trends:
        listing.paragraph("What varies laterally is averaged over the wells; well-layers.csv has each well's values.")
    extras = [name for name in result.layers if name.removesuffix("_SD") in (*DERIVED, "MISFIT")]
    list_parameters(listing, result.layers, [name for name in result.layers if name not in extras])
    listing.printer.print()
    list_parameters(listing, result.layers, extras)
    listing.paragraph(
        "; ".join(f"{name}: {title}, {unit}" for name, (unit, title) in DERIVED.items() if name in extras)
    )
    _list_series(listing, result)
    list_model(listing, result.model)
