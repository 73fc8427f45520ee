"""Relative depth matching after D. Szendrő: of logs, of core plugs or of a lithological column, to logs.

The shift varies smoothly with depth, keeps the depths in order, and comes with a standard error. Where the data share
too little to be matched, nothing is written and the exit status is 3. `saik3 match KIND --help` lists the options.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from pathlib import Path

from saik3_ui._shared.options import (
    add_output_options,
    add_table_options,
    add_well_argument,
    names,
    output_of,
    positive,
    table_reading_of,
    well_source_of,
    whole,
)
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.match.settings import ColumnSettings, CoreSettings, Form, LogSettings, Settings
from saik3_ui._verbs.match.work import perform
from tapes import InputError

_LOGS = """Move logs to agree with other logs.

Corrected(z) = recorded(z + shift). Writes result.las, with every curve of the well, and shifts.csv and errors.csv, with
the shift of each moved curve and its standard error. Without --to all the curves move, and their mean shift is zero.
Without --degree or --spline the logs choose how freely the shift varies, and logs moved together help each other.

    saik3 match logs well.las --move RHOB --to GR,DT --carry NPHI,CALI --out matched
"""
_CORE = """Move core plugs to the logs' depths.

Log depth = core depth + SHIFT. Writes core.csv: the rows of CORE with SHIFT, its standard error SHIFT_SD, and
LOG_DEPTH. The listing gives the regression of the plugs' values on the logs.

    saik3 match core well.las plugs.csv --depth DEPTH --value POR --by CORE_NO --to RHOB,NPHI --out matched
"""
_COLUMN = """Move a lithological column to the logs' depths.

COLUMN is a table with a row a layer: TOP, BASE and a rock type, which is any name or number. It may have gaps. Or it
gives a rock type at each depth, as a table or a well file; it may then be WELL itself.

Log depth = column depth + shift. Writes column.csv: the layers with TOP and BASE corrected, the shift of each, and its
standard error.

    saik3 match column well.las lithology.csv --to GR,RHOB,NPHI --out matched
"""


def _add_shift_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the shift (lengths in the well's depth unit)").add_argument
    add("--degree", type=whole, metavar="P", help="of the polynomial, 0 for a constant (default: chosen from the data)")
    add("--spline", type=positive, metavar="SPACING", help="a cubic spline with knots this far apart instead")
    add(
        "--max-shift",
        type=positive,
        metavar="LENGTH",
        help="the largest shift (default: 5 m; for logs, more if needed)",
    )
    add("--plain", action="store_true", help="the paper's own iteration, which reaches only shifts of a few samples")


def _add_logs_options(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    add = parser.add_argument_group("curves").add_argument
    add("--move", type=names, required=True, metavar="A,B", help="the curves to correct, each by its own shift")
    add("--to", type=names, default=[], metavar="C,D", help="the curves whose depths are right")
    add(
        "--carry",
        type=names,
        default=[],
        metavar="E,F",
        help="curves of the moved curve's run, which take its shift; write E=A where several curves move",
    )
    add("--gradient", type=names, default=[], metavar="A", help="which of the curves are of gradient (lateral) type")


def _add_core_options(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    parser.add_argument("table", type=Path, metavar="CORE", help="a CSV, TSV or xlsx table with a row a plug")
    add_table_options(parser, "CORE")
    add = parser.add_argument_group("columns and curves").add_argument
    add("--depth", default="DEPTH", metavar="COL", help="the column of the driller's depths (default: DEPTH)")
    add("--value", required=True, metavar="COL", help="the column of measurements, such as porosity")
    add("--by", metavar="COL", help="the column of core runs: each has its own shift, a constant unless --degree")
    add("--logarithmic", action="store_true", help="match the logarithm of the values, as permeability needs")
    add("--to", type=names, required=True, metavar="A,B", help="the curves that the values follow")


def _add_column_options(parser: ArgumentParser) -> None:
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


def configure(parser: ArgumentParser) -> None:
    kinds = parser.add_subparsers(dest="kind", required=True, metavar="KIND")
    for name, text, add_options in (
        ("logs", _LOGS, _add_logs_options),
        ("core", _CORE, _add_core_options),
        ("column", _COLUMN, _add_column_options),
    ):
        own = kinds.add_parser(
            name,
            help=text.partition("\n")[0],
            description=text,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        add_options(own)
        _add_shift_options(own)
        add_output_options(own)


def _carried(words: list[str], moved: list[str]) -> list[str] | dict[str, str]:
    if not any("=" in word for word in words):
        return words
    pairs = [[name.strip() for name in word.split("=")] for word in words]
    if any(len(pair) != 2 or not all(pair) for pair in pairs):
        raise InputError(f"write every carried curve with the one it follows, as in --carry {pairs[0][0]}={moved[0]}")
    return {pair[0]: pair[1] for pair in pairs}


def _settings(args: Namespace) -> Settings:
    well = well_source_of(args)
    form = Form(degree=args.degree, spline=args.spline, max_shift=args.max_shift, plain=args.plain)
    if args.kind == "logs":
        carry = _carried(args.carry, args.move)
        return LogSettings(well=well, to=args.to, form=form, move=args.move, carry=carry, gradient=args.gradient)
    tables = table_reading_of(args)
    if args.kind == "column":
        return ColumnSettings(well=well, to=args.to, form=form, table=args.table, tables=tables, rock=args.rock)
    plugs = {name: getattr(args, name) for name in ("depth", "value", "by", "logarithmic")}
    return CoreSettings(well=well, to=args.to, form=form, table=args.table, tables=tables, **plugs)


def execute(args: Namespace) -> None:
    show(perform(_settings(args), output_of(args)))
