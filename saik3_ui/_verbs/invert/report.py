"""What an inversion leaves in its output folder."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from algol_ports.inversion import Inversion
from algol_ports.inversion.internal import FLAGS, unknown_table
from saik3_ui._shared.report import Report, grade_summary
from saik3_ui._verbs.invert.listing import list_grade, list_inversion
from saik3_ui._verbs.invert.model_listing import constants_in_use
from saik3_ui._verbs.invert.settings import Settings
from saik3_ui._verbs.invert.tables import correlation_table, sensitivity_table
from saik3_ui._verbs.invert.view import charts
from tapes import write_well
from tapes.internal.files import write_table

_LARGEST_MATRIX = 300


def _summary(result: Inversion) -> dict[str, object]:
    well, model = result.well, result.model
    flags = well["FLAG"].values[np.isfinite(well["FLAG"].values)].astype(int)
    names = [name for name in (*model.parameters, "PORT") if name in well]
    known = {name: well[name].values[np.isfinite(well[name].values)] for name in names}
    return {
        **grade_summary(result.grade),
        "model": model.name,
        "minerals": model.minerals,
        "findings": model.findings,
        "depths": well.depth.size,
        "layers": len(result.layers["TOP"]),
        "unknowns": len(result.unknowns),
        "unresolved": np.count_nonzero(~result.unknowns.resolved),
        "misfit": result.misfit,
        "data_distance": result.data_distance,
        "mean_correlation": result.unknowns.mean_correlation,
        "means": {name: values.mean() if values.size else None for name, values in known.items()},
        "flagged": {meaning.replace(" ", "_"): np.mean((flags & bit) > 0) for bit, meaning in FLAGS.items()},
        "logs": {log: asdict(fit) for log, fit in result.logs.items()},
        "constants": {
            name: {
                "value": model.constants[name],
                "origin": model.origins.get(name, "given"),
                "uncertainty": model.uncertainty.get(name),
            }
            for name in constants_in_use(model)
        },
        "history": result.history.round(6),
    }


def _write_tables(report: Report, result: Inversion, pointwise: bool) -> None:
    write_well(result.well, report.path("result.las"))
    write_table(report.path("layers.csv"), result.layers)
    if not pointwise:
        write_table(report.path("unknowns.csv"), unknown_table(result.unknowns))
        write_table(report.path("sensitivity.csv"), sensitivity_table(result))
    if len(result.unknowns) <= _LARGEST_MATRIX:
        write_table(report.path("correlation.csv"), correlation_table(result.unknowns))


def fill_report(
    report: Report, settings: Settings, result: Inversion, distance: float | None, input_warnings: Sequence[str]
) -> None:
    """`distance` is that of the result from the true parameters, if those are known."""
    file = settings.well.path.name
    list_grade(report.listing, result)
    report.warnings_ranked = True
    # A file that was misread spoils all that follows from it.
    report.warn(*input_warnings, *result.warnings)
    report.summary |= _summary(result) | {"model_distance": distance}
    search = {"Optimiser": settings.optimiser + f", seed {settings.seed}" * (settings.optimiser != "marquardt")}
    list_inversion(report.listing, result, file, search | {"Errors": settings.errors}, distance)
    _write_tables(report, result, settings.pointwise)
    report.charts(charts(result, file))


def headline(result: Inversion, distance: float | None) -> str:
    distances = f"Dd {result.data_distance:.2f} %" + ("" if distance is None else f", Dm {distance:.2f} %")
    fit = f"{result.method}; logs {', '.join(result.logs)}; misfit {result.misfit:.2f}, {distances}"
    return f"{result.grade.line()}\n{fit}"
