"""The files, summary, listing and charts of carried tops and of a joint inversion."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from algol_ports.inversion.field import CarriedTops, Correlation
from algol_ports.inversion.field.internal import GIVEN, holes_of, tables_of
from saik3_ui._shared.report import Report
from saik3_ui._verbs.correlate import tables
from saik3_ui._verbs.correlate.listing import list_correlation
from saik3_ui._verbs.correlate.settings import CarrySettings, FieldSettings, JointSettings
from saik3_ui._verbs.correlate.tops_listing import list_carried
from saik3_ui._verbs.correlate.view import drawings
from saik3_ui._verbs.invert.model_listing import constants_in_use
from tapes.internal.files import write_table


def _write_tables(report: Report, result: Correlation | CarriedTops, files: Sequence[str]) -> None:
    """A table that has a column WELL gets a column FILE."""
    file_of = {site.name: file for site, file in zip(result.sites, files, strict=True)}
    for name, columns in tables_of(result).items():
        first = {"FILE": [file_of[well] for well in columns["WELL"]]} if "WELL" in columns else {}
        write_table(report.path(f"{name}.csv"), first | {heading: list(own) for heading, own in columns.items()})


def _write_surfaces(report: Report, settings: FieldSettings, result: Correlation | CarriedTops) -> tables.Grid:
    report.settings["grid"] = nodes = settings.grid or tables.default_nodes(result)
    grid = tables.grid_of(result, nodes)
    for boundary, number in enumerate(tables.surface_numbers(result)):
        write_table(report.path(f"surface-{number}.csv"), tables.surface_table(result, grid, boundary))
    return grid


def report_carried(report: Report, settings: CarrySettings, files: Sequence[str], result: CarriedTops) -> str:
    """Fill the report, and return the line that sums it up."""
    layout, counts = tables.layout_of(result), Counter(result.status.ravel().tolist())
    report.summary |= {
        "depth_unit": result.depth_unit,
        "tops": result.names,
        "status": counts,
        "wells": [
            {"file": file, "name": site.name, "curves": curves, "course": hole.course.source or "vertical"}
            for file, site, curves, hole in zip(files, result.sites, result.curves, holes_of(result), strict=True)
        ],
    }
    given = f"{counts[GIVEN]} from {settings.tops.name}"
    list_carried(report.listing, result, [("Field", f"{layout} ({settings.wells.name})"), ("Given tops", given)])
    _write_tables(report, result, files)
    grid = _write_surfaces(report, settings, result) if tables.dimensions_of(result) else None
    report.charts(drawings(result, settings.wells.name, settings.section, settings.flatten, grid))
    tally = ", ".join(f"{count} {status}" for status, count in counts.most_common())
    return f"{len(result.names)} top{'s' * (len(result.names) > 1)} in {layout}: {tally}"


def _summary(result: Correlation, files: Sequence[str]) -> dict[str, object]:
    model, frame = result.model, result.frame
    return {
        "model": model.name,
        "layers": len(result.boundaries) + 1,
        "depth_unit": result.depth_unit,
        "frame": {"centre": frame.centre, "axes": frame.axes},
        "unknowns": result.unknowns,
        "misfit": result.misfit,
        "data_distance": result.data_distance,
        "mean_correlation": result.mean_correlation,
        "error_factors": result.error_factors,
        "boundaries": [
            {name: getattr(series, name) for name in ("degree", "coefficients", "errors", "scatter")}
            for series in result.boundaries
        ],
        "parameters": result.layers,
        "wells": [
            {"file": file, "name": site.name, "misfit": fit.misfit, "data_distance": fit.data_distance}
            | {"stands_out": fit.stands_out, "logs": {log: asdict(own) for log, own in fit.logs.items()}}
            for file, site, fit in zip(files, result.sites, result.fits, strict=True)
        ],
        "constants": {
            name: {"value": model.constants[name], "origin": model.origins.get(name, "given")}
            for name in constants_in_use(model)
        },
        "history": result.history.round(6),
    }


def _facts(settings: JointSettings, result: Correlation) -> list[tuple[str, object]]:
    facts = {
        "Field": f"{tables.layout_of(result)} ({settings.wells.name})",
        "Layers": settings.layers,
        "Degrees of the boundaries": ", ".join(str(series.degree) for series in result.boundaries),
        "Fluid contacts": ", ".join(f"boundary {number}" for number in settings.contacts),
        "Onlapping": ", ".join(f"boundary {number}" for number in settings.onlaps),
        "Held tops": settings.tops and f"{np.count_nonzero(result.status == GIVEN)} from {settings.tops.name}",
        "Start": settings.start and settings.start.name,
        "Given parameters": settings.parameters and settings.parameters.name,
        "Optimiser": f"{settings.optimiser}, seed {settings.seed}",
    }
    return [(name, text) for name, text in facts.items() if text]


def report_joint(report: Report, settings: JointSettings, files: Sequence[str], result: Correlation) -> str:
    """Fill the report, and return the line that sums it up."""
    report.summary |= _summary(result, files)
    list_correlation(report.listing, result, _facts(settings, result))
    _write_tables(report, result, files)
    grid = _write_surfaces(report, settings, result)
    report.charts(drawings(result, settings.wells.name, settings.section, None, grid))
    worst = max(range(len(result.sites)), key=lambda well: result.fits[well].misfit)
    return (
        f"{settings.layers} layers in {tables.layout_of(result)}; misfit {result.misfit:.2f} "
        f"(highest {result.fits[worst].misfit:.2f}, in {result.sites[worst].name}), Dd {result.data_distance:.2f} %"
    )
