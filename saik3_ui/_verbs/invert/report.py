"""What an inversion leaves in its output folder."""

from __future__ import annotations

from dataclasses import asdict
from typing import TYPE_CHECKING

import numpy as np

from algol_ports.inversion import Inversion
from algol_ports.inversion.internal import FLAGS
from saik3_ui._shared.report import Report
from saik3_ui._verbs.invert.listing import list_inversion
from saik3_ui._verbs.invert.model_listing import constants_in_use
from saik3_ui._verbs.invert.settings import Settings
from saik3_ui._verbs.invert.tables import correlation_table, sensitivity_table, unknown_table
from tapes import Well, write_well
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LARGEST_MATRIX = 300


def _method(settings: Settings, result: Inversion) -> str:
    if settings.pointwise:
        return "pointwise"
    layers = len(result.layers["TOP"])
    origin = "given tops" if settings.tops else "boundaries found" if settings.layers else "number and boundaries found"
    return f"{layers:,} layer{'s' * (layers > 1)} ({origin})"


def _summary(result: Inversion) -> dict[str, object]:
    well, model = result.well, result.model
    flags = well["FLAG"].values[np.isfinite(well["FLAG"].values)].astype(int)
    known = {name: well[name].values[np.isfinite(well[name].values)] for name in model.parameters if name in well}
    return {
        "model": model.name,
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
            name: {"value": model.constants[name], "origin": model.origins.get(name, "given")}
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


def _draw(report: Report, result: Inversion, title: str) -> None:
    def plot() -> Figure:
        from saik3_ui._verbs.invert.chart import interpretation

        return interpretation(title, result.well, result.model, result.layers["TOP"])

    def checks() -> Figure:
        from saik3_ui._verbs.invert.diagnostics import diagnostics

        return diagnostics(title, result)

    report.chart(plot)
    report.chart(checks, "diagnostics.png")


def fill_report(report: Report, settings: Settings, well: Well, result: Inversion, distance: float | None) -> None:
    """`distance` is that of the result from the true parameters, if those are known."""
    file, method = settings.well.path.name, _method(settings, result)
    report.summary |= _summary(result) | {"model_distance": distance}
    facts = {
        "Well": f"{well.name} ({file})" if well.name else file,
        "Depths": f"{well.depth.size:,} from {well.depth[0]:.8g} to {well.depth[-1]:.8g} {well.depth_unit}",
        "Layers": method,
        "Optimiser": settings.optimiser + f", seed {settings.seed}" * (settings.optimiser != "marquardt"),
    }
    list_inversion(report.listing, result, facts.items(), distance)
    _write_tables(report, result, settings.pointwise)
    _draw(report, result, f"Inversion of {well.name or file}: {method}")


def headline(settings: Settings, result: Inversion, distance: float | None) -> str:
    distances = f"Dd {result.data_distance:.2f} %" + ("" if distance is None else f", Dm {distance:.2f} %")
    return f"{_method(settings, result)}; logs {', '.join(result.logs)}; misfit {result.misfit:.2f}, {distances}"
