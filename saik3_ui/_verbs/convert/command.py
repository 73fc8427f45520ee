"""Convert a well to LAS 2.0, CSV or a paper-tape image, as the suffix of OUT says: .las, .csv or .ptp.

Values keep their units and all their digits, and depths come out ascending. CSV has one header row, DEPTH first, and
an empty cell for a missing value; it carries no units. A tape is punched in the provisional `optima` code unless
--punch-code or --code names another.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from saik3_ui._shared.options import add_well_argument, names, well_source_of
from saik3_ui._shared.report import output_file
from saik3_ui._shared.terminal import tell, warn
from tapes import Well, write_well
from tapes.internal.files import likely_depth_unit, output_suffix


def configure(parser: ArgumentParser) -> None:
    add_well_argument(parser, "IN")
    parser.add_argument("target", type=Path, metavar="OUT", help="the file to write")
    parser.add_argument("--curves", type=names, metavar="A,B", help="keep only these curves, in this order")
    parser.add_argument("--punch-code", metavar="CODE", help="the code of the tape to write (default: as --code)")


def _without_units(well: Well) -> Well:
    return replace(well, curves=tuple(replace(curve, unit="") for curve in well.curves), header={})


def execute(args: Namespace) -> None:
    source = well_source_of(args)
    suffix = output_suffix(args.target)
    with output_file(args.target, [path for path in source.files if path.exists()]) as path:
        well = source.load()
        if args.curves:
            well = replace(well, curves=tuple(dict.fromkeys(well[name] for name in args.curves)))
        write_well(well, path, code=args.punch_code or args.code)
    for warning in well.warnings:
        warn(warning)
    if suffix == ".csv" and (well.depth_unit != "m" or likely_depth_unit(_without_units(well))[0] != "m"):
        warn(f"CSV carries no units; read {args.target.name} with --depth-unit {well.depth_unit}")
    tell(f"wrote {args.target}: {len(well.curves)} curves at {well.depth.size} depths")
