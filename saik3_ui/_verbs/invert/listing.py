"""The listing of an inversion of one well."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from algol_ports.inversion import Inversion
from algol_ports.inversion.internal import DERIVED, FLAG_TITLE, LOGS
from emulator import Listing
from saik3_ui._verbs.invert.model_listing import MOST_ROWS, list_layers, list_model
from saik3_ui._verbs.invert.tables import mean_sensitivities, unknown_labels

_MOST_CORRELATED, _MATRIX_COLUMNS = 45, 15


def _list_fit(listing: Listing, result: Inversion, model_distance: float | None) -> None:
    listing.section("Fit")
    unknowns = result.unknowns
    facts = {
        "Data": f"{sum(fit.samples for fit in result.logs.values()):,}",
        "Unknowns": f"{len(unknowns):,}, of which {np.count_nonzero(~unknowns.resolved):,} are not resolved",
        "Misfit, in standard errors": f"{result.misfit:.3f}",
        "Data distance Dd": f"{result.data_distance:.2f} %",
        "Model distance Dm": "" if model_distance is None else f"{model_distance:.2f} %",
        "Mean correlation S": f"{unknowns.mean_correlation:.3f}",
    }
    listing.facts((name, text) for name, text in facts.items() if text)
    listing.printer.print()
    errors = result.model.logs
    listing.table(
        ["Log", "Curve", "Unit", "Samples", "Error, %", "But at least", "Misfit", "Bias", "Correlation"],
        [
            (
                *(log, fit.curve, LOGS[log].unit, fit.samples),
                *(100.0 * errors[log].relative, float(errors[log].floor), fit.misfit, fit.bias, fit.correlation),
            )
            for log, fit in result.logs.items()
        ],
        ["", "", "", "d", ".3g", ".3g", ".2f", "z.2f", ".2f"],
    )
    listing.paragraph(
        "Misfit and bias are the root mean square and the mean of measured less computed, in standard errors. "
        "Correlation is that of the residuals from one sample to the next."
    )


def _list_coefficients(listing: Listing, result: Inversion) -> None:
    """The unknowns that the table of layers does not show as they are."""
    unknowns = result.unknowns
    rows = np.flatnonzero((unknowns.basis != "step") | (unknowns.layer == 0))
    if not rows.size:
        return
    listing.section("Coefficients of series, and unknowns of whole zones")
    listing.table(
        ["Parameter", "Layer", "Zone", "Basis", "Order", "Value", "+-"],
        [
            (
                *(unknowns.parameter[row], int(unknowns.layer[row]) or "all", int(unknowns.zone[row]) + 1),
                *(unknowns.basis[row], int(unknowns.order[row])),
                *((unknowns.value[row], unknowns.error[row]) if unknowns.resolved[row] else (None, None)),
            )
            for row in rows[:MOST_ROWS]
        ],
        ".4f",
    )
    if rows.size > MOST_ROWS:
        listing.paragraph(f"These are the first {MOST_ROWS:,} of {rows.size:,}; unknowns.csv has all.")


def _list_correlations(listing: Listing, result: Inversion) -> None:
    count = len(result.unknowns)
    if count > _MOST_CORRELATED:
        return
    listing.section("Correlations of the unknowns")
    listing.paragraph("A label is parameter:layer, with Z for a zone, and then any order. A blank is a zero.")
    matrix, labels = result.unknowns.correlation(), unknown_labels(result.unknowns)
    for first in range(0, count, _MATRIX_COLUMNS):
        columns = range(first, min(first + _MATRIX_COLUMNS, count))
        lines = [
            f"{row + 1:3} {labels[row]:<12}"
            + "".join(f"{matrix[row, j]:z6.2f}" if matrix[row, j] and j <= row else " " * 6 for j in columns)
            for row in range(first, count)
            if matrix[row, columns].any()
        ]
        listing.ruled(["", " " * 16 + "".join(f"{j + 1:6}" for j in columns)], lines)


def _list_sensitivities(listing: Listing, result: Inversion) -> None:
    names, table = mean_sensitivities(result)
    if np.isnan(table).all():
        return
    listing.section("Sensitivities")
    listing.paragraph("The percent by which a log changes when a parameter changes by 1 %: the mean size over depth.")
    listing.table(["Log", *names], [(log, *row) for log, row in zip(result.logs, table.tolist(), strict=True)], ".2f")


def _list_history(listing: Listing, result: Inversion) -> None:
    listing.section("Convergence")
    steps = np.unique(np.geomspace(1, result.history.size, 11).round().astype(int) - 1)
    listing.printer.print("Iteration" + "".join(f"{step:10}" for step in steps))
    listing.printer.print("Misfit   " + "".join(f"{misfit:10.4f}" for misfit in result.history[steps]))


def list_grade(listing: Listing, result: Inversion) -> None:
    """What heads the listing, above its warnings."""
    line = result.grade.line()
    listing.paragraph(f"{line[0].upper()}{line[1:]}.")
    listing.printer.print()


def list_inversion(
    listing: Listing,
    result: Inversion,
    file: str = "",
    settings: Mapping[str, str] | None = None,
    model_distance: float | None = None,
) -> None:
    layers, well = result.layers, result.well
    listing.section("Inversion")
    facts = {
        "Well": f"{well.name} ({file})" if well.name and file else well.name or file or "unnamed",
        "Depths": f"{well.depth.size:,} from {well.depth[0]:.8g} to {well.depth[-1]:.8g} {well.depth_unit}",
        "Layers": result.method,
    }
    listing.facts((facts | dict(settings or {})).items())
    if result.model.findings:
        listing.section("What was concluded from the logs, by this project's own rules")
        for finding in result.model.findings:
            listing.paragraph(finding, "- ")
    _list_fit(listing, result, model_distance)
    listing.section("Layers: the mean of each parameter, and its standard error")
    listing.paragraph(
        "POR is the effective porosity. PORT, the total porosity, adds the water of the shale. A blank is a "
        "value that the logs do not resolve."
    )
    list_layers(listing, layers, [n for n in layers if n.removesuffix("_SD") in (*result.model.parameters, "PORT")])
    listing.section("Layers: derived quantities")
    extras = [name for name in DERIVED if name in layers]
    listing.facts([*((name, "{1}, {0}".format(*DERIVED[name])) for name in extras), ("FLAG", FLAG_TITLE)])
    listing.printer.print()
    list_layers(listing, layers, [*extras, "MISFIT", "FLAG"])
    _list_coefficients(listing, result)
    _list_correlations(listing, result)
    _list_sensitivities(listing, result)
    _list_history(listing, result)
    list_model(listing, result.model)
