"""Move logs to agree with other logs.

Corrected(z) = recorded(z + shift). Writes result.las, with every curve of the well, and shifts.csv and errors.csv, with
the shift of each moved curve and its standard error. Without --to all the curves move, and their mean shift is zero.

    saik3 match logs well.las --move RHOB --to GR,DT --carry NPHI,CALI --out matched
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from typing import TYPE_CHECKING

from algol_ports.depth_matching import match_logs
from saik3_ui._shared.options import add_well_argument, names, output_of, well_source_of
from saik3_ui._shared.report import open_report
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.match.listing import list_logs
from saik3_ui._verbs.match.shift import add_shift_options, headline, shift_options, summarise
from tapes import InputError, write_well
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: ArgumentParser) -> None:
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
    add_shift_options(parser)


def _carried(words: list[str], moved: list[str]) -> list[str] | dict[str, str]:
    if not any("=" in word for word in words):
        return words
    pairs = [[name.strip() for name in word.split("=")] for word in words]
    if any(len(pair) != 2 or not all(pair) for pair in pairs):
        raise InputError(f"write every carried curve with the one it follows, as in --carry {pairs[0][0]}={moved[0]}")
    return {pair[0]: pair[1] for pair in pairs}


def execute(args: Namespace) -> None:
    source = well_source_of(args)
    well = source.load()
    with open_report(output_of(args), f"logs of {well.name}", source.files) as report:
        options = shift_options(args, well, report)
        carry = _carried(args.carry, args.move)
        match = match_logs(well, args.move, args.to, gradient=args.gradient, carry=carry, **options)
        report.warn(*well.warnings, *match.warnings)
        write_well(match.well, report.path("result.las"))
        shifts = {name: shift.at(well.depth) for name, shift in match.shifts.items()}
        errors = {name: shift.error_at(well.depth) for name, shift in match.shifts.items()}
        write_table(report.path("shifts.csv"), {"DEPTH": well.depth} | shifts)
        write_table(report.path("errors.csv"), {"DEPTH": well.depth} | errors)
        summarise(report, "logs", well, match.shifts)
        report.summary["regressions"] = {name: asdict(fit) for name, fit in match.regressions.items()}
        report.summary["carried"] = match.carried
        list_logs(report.listing, well, match, args)

        def draw() -> Figure:
            from saik3_ui._verbs.match.chart import logs_chart

            return logs_chart(well, match, [*args.to, *args.move])

        report.chart(draw)
    show(headline(well, match.shifts))
