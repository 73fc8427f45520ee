"""Move core plugs to the logs' depths.

Log depth = core depth + SHIFT. Writes core.csv: the rows of CORE with SHIFT, its standard error SHIFT_SD, and
LOG_DEPTH. The listing gives the regression of the plugs' values on the logs.

    saik3 match core well.las plugs.csv --depth DEPTH --value POR --by CORE_NO --to RHOB,NPHI --out matched
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

from algol_ports.depth_matching import match_core
from saik3_ui._shared.options import (
    add_table_options,
    add_well_argument,
    names,
    output_of,
    table_reading_of,
    well_source_of,
)
from saik3_ui._shared.report import open_report
from saik3_ui._shared.table_input import stated_unit
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.match.listing import list_core
from saik3_ui._verbs.match.shift import add_shift_options, headline, shift_options, summarise
from saik3_ui._verbs.match.tables import length_ratio, write_extended

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    parser.add_argument("table", type=Path, metavar="CORE", help="a CSV, TSV or xlsx table with a row a plug")
    add_table_options(parser, "CORE")
    add = parser.add_argument_group("columns and curves").add_argument
    add("--depth", default="DEPTH", metavar="COL", help="the column of the driller's depths (default: DEPTH)")
    add("--value", required=True, metavar="COL", help="the column of measurements, such as porosity")
    add("--by", metavar="COL", help="the column of core runs: each has its own shift, a constant unless --degree")
    add("--logarithmic", action="store_true", help="match the logarithm of the values, as permeability needs")
    add("--to", type=names, required=True, metavar="A,B", help="the curves that the values follow")
    add_shift_options(parser)


def execute(args: Namespace) -> None:
    source = well_source_of(args)
    well, table = source.load(), table_reading_of(args).load(args.table)
    with open_report(output_of(args), f"core of {well.name}", [*source.files, args.table]) as report:
        report.warn(*well.warnings, *table.warnings)
        unit = stated_unit(table, args.depth)
        ratio = length_ratio(unit, well, args.table.name, report)
        depth, values = ratio * table.numbers(args.depth), table.numbers(args.value)
        by = table.texts(args.by) if args.by else None
        options = shift_options(args, well, report)
        match = match_core(well, depth, values, args.to, by=by, logarithmic=args.logarithmic, **options)
        label = table.names[table.place(args.value)]
        match = replace(match, regression=replace(match.regression, target="ln " * args.logarithmic + label))
        report.warn(*match.warnings)
        added = {"SHIFT": match.shift, "SHIFT_SD": match.error, "LOG_DEPTH": depth + match.shift}
        added = {name: lengths / ratio for name, lengths in added.items()}
        write_extended(report.path("core.csv"), table, added, unit or well.depth_unit, report)
        summarise(report, "core", well, {name or "core": shift for name, shift in match.shifts.items()})
        report.summary["regression"] = asdict(match.regression)
        list_core(report.listing, well, match, args, depth, values, by)

        def draw() -> Figure:
            from saik3_ui._verbs.match.core_chart import core_chart

            return core_chart(well, match, depth, values, label, logarithmic=args.logarithmic)

        report.chart(draw)
    show(headline(well, {f"run {name}" if name else "core": shift for name, shift in match.shifts.items()}))
