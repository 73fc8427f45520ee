"""From the settings of a match to its report."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, replace

import numpy as np

from algol_ports.depth_matching import ColumnMatch, CoreMatch, LogMatch, Shift, match_column, match_core, match_logs
from algol_ports.depth_matching.internal import column_shifts, extent, given_of, log_tables
from saik3_ui._shared.report import Output, Report, open_report
from saik3_ui._shared.table_input import stated_unit
from saik3_ui._verbs.match import view
from saik3_ui._verbs.match.layers import load_layers
from saik3_ui._verbs.match.listing import list_match
from saik3_ui._verbs.match.settings import ColumnSettings, CoreSettings, LogSettings, Settings
from saik3_ui._verbs.match.tables import length_ratio, write_extended
from tapes import Well, write_well
from tapes.internal.files import write_table


def _described(shift: Shift) -> dict[str, object]:
    depth = shift.depths()
    values, errors = shift.at(depth), shift.error_at(depth)
    return {
        "top": shift.top,
        "base": shift.base,
        "degree": shift.degree,
        "coefficients": shift.coefficients,
        "coefficient_errors": np.sqrt(shift.covariance.diagonal()),
        "powers": shift.powers,
        "least": values.min(),
        "mean": values.mean(),
        "greatest": values.max(),
        "mean_error": errors.mean(),
        "evidence": shift.evidence,
        "doubtful": shift.doubtful,
    }


def _finish(
    report: Report, kind: str, match: LogMatch | CoreMatch | ColumnMatch, shifts: Mapping[str, Shift], table: str = ""
) -> None:
    """What every kind puts in its report. `table` names the file of plugs or layers."""
    given = given_of(match)
    report.settings["max_shift"] = given.shape.limit
    described = {name: _described(shift) for name, shift in shifts.items()}
    report.summary = {"kind": kind, "depth_unit": given.well.depth_unit, "shifts": described, **report.summary}
    list_match(report.listing, match, table)
    report.charts(view.charts(match))


def _headline(well: Well, shifts: Mapping[str, Shift]) -> str:
    lines = []
    for name, shift in shifts.items():
        share = shift.in_doubt(shift.depths()).mean()
        doubt = ", in doubt" + f" at {max(100 * share, 1):.0f} % of the depths" * bool(share < 1)
        lines.append(f"{name}: shift {extent(shift)} {well.depth_unit}" + doubt * bool(shift.doubtful))
    return "\n".join(lines)


def _logs(settings: LogSettings, output: Output) -> str:
    well = settings.well.load()
    with open_report(output, f"logs of {well.name}", settings.well.files) as report:
        match = match_logs(
            well, settings.move, settings.to, gradient=settings.gradient, carry=settings.carry, **settings.form
        )
        report.warn(*well.warnings, *match.warnings)
        write_well(match.well, report.path("result.las"))
        for name, columns in log_tables(match).items():
            write_table(report.path(f"{name}.csv"), columns)
        report.summary["regressions"] = {name: asdict(fit) for name, fit in match.regressions.items()}
        report.summary["carried"] = match.carried
        _finish(report, "logs", match, match.shifts)
    return _headline(well, match.shifts)


def _core(settings: CoreSettings, output: Output) -> str:
    well, table = settings.well.load(), settings.tables.load(settings.table)
    with open_report(output, f"core of {well.name}", [*settings.well.files, settings.table]) as report:
        report.warn(*well.warnings, *table.warnings)
        unit = stated_unit(table, settings.depth)
        ratio = length_ratio(unit, well, settings.table.name, report)
        depth, values = ratio * table.numbers(settings.depth), table.numbers(settings.value)
        by = table.texts(settings.by) if settings.by else None
        match = match_core(well, depth, values, settings.to, by=by, logarithmic=settings.logarithmic, **settings.form)
        target = "ln " * settings.logarithmic + table.names[table.place(settings.value)]
        match = replace(match, regression=replace(match.regression, target=target))
        report.warn(*match.warnings)
        added = {"SHIFT": match.shift, "SHIFT_SD": match.error, "LOG_DEPTH": depth + match.shift}
        added = {name: lengths / ratio for name, lengths in added.items()}
        write_extended(report.path("core.csv"), table, added, unit or well.depth_unit, report)
        report.summary["regression"] = asdict(match.regression)
        shifts = {name or "core": shift for name, shift in match.shifts.items()}
        _finish(report, "core", match, shifts, settings.table.name)
    return _headline(well, {f"run {name}" if name else "core": shift for name, shift in match.shifts.items()})


def _column(settings: ColumnSettings, output: Output) -> str:
    well, layers = settings.well.load(), load_layers(settings.table, settings.rock, settings.tables)
    table = layers.table
    with open_report(output, f"column of {well.name}", [*settings.well.files, settings.table]) as report:
        report.warn(*well.warnings, *table.warnings)
        report.settings["rock"] = layers.rock
        ratio = length_ratio(layers.unit, well, settings.table.name, report)
        tops, bases = ratio * table.numbers(layers.top), ratio * table.numbers(layers.base)
        match = match_column(well, tops, bases, layers.codes, settings.to, **settings.form)
        report.warn(*match.warnings)
        rows = [list(row) for row in table.rows]
        for name, corrected in ((layers.top, match.tops), (layers.base, match.bases)):
            place = table.place(name)
            for row, depth in zip(rows, corrected / ratio, strict=True):
                row[place] = f"{depth:.10g}"
        added = {name: lengths / ratio for name, lengths in column_shifts(match).items()}
        moved = replace(table, rows=tuple(map(tuple, rows)))
        write_extended(report.path("column.csv"), moved, added, layers.unit or well.depth_unit, report)
        report.summary["means"] = match.means
        report.summary["regressions"] = {name: asdict(fit) for name, fit in match.regressions.items()}
        _finish(report, "column", match, {"column": match.shift}, settings.table.name)
    return _headline(well, {"column": match.shift})


def perform(settings: Settings, output: Output) -> str:
    """Read, match and write the report. Returns a line for each shift."""
    if isinstance(settings, LogSettings):
        return _logs(settings, output)
    return _core(settings, output) if isinstance(settings, CoreSettings) else _column(settings, output)
