"""The WELL argument and the options that say how to read it."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Mapping
from pathlib import Path

from saik3_ui._shared.options import number
from tapes import Well, read_well


def add_well_argument(parser: ArgumentParser, metavar: str = "WELL") -> None:
    parser.add_argument("well", type=Path, metavar=metavar, help="a LAS, CSV, TSV, xlsx, DLIS or LIS file, or a tape")
    add_reading_options(parser)


def add_reading_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("reading").add_argument
    add("--top", type=number, metavar="DEPTH", help="first depth to use, in the file's unit")
    add("--base", type=number, metavar="DEPTH", help="last depth to use, in the file's unit")
    add("--depth-column", metavar="NAME", help="the well's column of depths, if its name does not show it")
    add("--depth-unit", metavar="UNIT", help="what the file's depths are in: m, ft, cm, mm, in or 0.1in")
    add(
        "--null",
        type=number,
        action="append",
        metavar="V",
        help="a number that means a missing value, instead of -999.25, -999 and the like (repeatable)",
    )
    add("--encoding", metavar="NAME", help="of the text, such as cp1250 (default: detected)")
    add("--frame", metavar="NAME", help="which DLIS or LIS frame, LAS log section, or well of a table to read")
    add("--sheet", metavar="NAME", help="which sheet of a workbook to read")
    add("--code", metavar="CODE", help="a tape's code: optima (provisional), eia, gier, ascii or a table file")
    add("--salvage", action="store_true", help="read a damaged tape, with each damaged number as a missing value")
    add(
        "--reel", type=Path, action="append", default=[], metavar="FILE", help="a further reel of the tape (repeatable)"
    )


def code_file(args: Namespace) -> Path | None:
    """The file that --code names, if it names one."""
    return Path(args.code) if args.code and Path(args.code).is_file() else None


def well_inputs(args: Namespace) -> list[Path]:
    """The files that reading the WELL argument opens: itself, its further reels and a code table."""
    return [args.well, *args.reel, *filter(None, [code_file(args)])]


def load_well(args: Namespace, path: Path | None = None, *, words: Mapping[str, float] | None = None) -> Well:
    """Read `path`, by default the WELL argument with its further reels, and cut it to --top and --base."""
    well = read_well(
        path or args.well,
        encoding=args.encoding,
        depth_column=args.depth_column,
        depth_unit=args.depth_unit,
        nulls=args.null,
        frame=args.frame,
        sheet=args.sheet,
        code=args.code,
        salvage=args.salvage,
        reels=args.reel if path in (None, getattr(args, "well", None)) else (),
        words=words,
    )
    return well.between(args.top, args.base)
