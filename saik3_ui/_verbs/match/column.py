"""Move a lithological column to the logs' depths.

COLUMN is a table with a row a layer: TOP, BASE and a rock type, which is any name or number. It may have gaps. Or it
gives a rock type at each depth, as a table or a well file; it may then be WELL itself.

Log depth = column depth + shift. Writes column.csv: the layers with TOP and BASE corrected, the shift of each, and its
standard error.

    saik3 match column well.las lithology.csv --to GR,RHOB,NPHI --out matched
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING

from algol_ports.depth_matching import match_column
from saik3_ui._shared.options import (
    add_table_options,
    add_well_argument,
    names,
    output_of,
    table_reading_of,
    well_source_of,
)
from saik3_ui._shared.report import open_report
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.match.layers import load_layers
from saik3_ui._verbs.match.listing import list_column
from saik3_ui._verbs.match.shift import add_shift_options, headline, shift_options, summarise
from saik3_ui._verbs.match.tables import length_ratio, write_extended

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    parser.add_argument(
        "table",
        type=Path,
        metavar="COLUMN",
        help="a table of layers, or a table or well with a rock type at each depth",
    )
    add_table_options(parser, "COLUMN")
    add = parser.add_argument_group("columns and curves").add_argument
    add("--rock", metavar="COL", help="the column or curve of rock types, if its name does not show it")
    add("--to", type=names, required=True, metavar="A,B", help="the curves that tell the rock types apart")
    add_shift_options(parser)


def execute(args: Namespace) -> None:
    source = well_source_of(args)
    well, layers = source.load(), load_layers(args.table, args.rock, table_reading_of(args))
    table = layers.table
    with open_report(output_of(args), f"column of {well.name}", [*source.files, args.table]) as report:
        report.warn(*well.warnings, *table.warnings)
        report.settings["rock"] = layers.rock
        ratio = length_ratio(layers.unit, well, args.table.name, report)
        tops, bases = ratio * table.numbers(layers.top), ratio * table.numbers(layers.base)
        match = match_column(well, tops, bases, layers.codes, args.to, **shift_options(args, well, report))
        report.warn(*match.warnings)
        rows = [list(row) for row in table.rows]
        for name, corrected in ((layers.top, match.tops), (layers.base, match.bases)):
            place = table.place(name)
            for row, depth in zip(rows, corrected / ratio, strict=True):
                row[place] = f"{depth:.10g}"
        added = {
            "TOP_SHIFT": match.tops - tops,
            "BASE_SHIFT": match.bases - bases,
            "TOP_SD": match.shift.error_at(tops),
            "BASE_SD": match.shift.error_at(bases),
        }
        added = {name: lengths / ratio for name, lengths in added.items()}
        moved = replace(table, rows=tuple(map(tuple, rows)))
        write_extended(report.path("column.csv"), moved, added, layers.unit or well.depth_unit, report)
        summarise(report, "column", well, {"column": match.shift})
        report.summary["means"] = match.means
        report.summary["regressions"] = {name: asdict(fit) for name, fit in match.regressions.items()}
        list_column(report.listing, well, match, args, tops, layers.codes)

        def draw() -> Figure:
            from saik3_ui._verbs.match.column_chart import column_chart

            return column_chart(well, match, tops, bases, layers.codes)

        report.chart(draw)
    show(headline(well, {"column": match.shift}))
