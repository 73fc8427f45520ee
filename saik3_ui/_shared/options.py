"""Options that several verbs share, and the plain values that are made of them."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from saik3_ui._shared.report import PAPERS, Output
from saik3_ui._shared.table_input import TableReading
from saik3_ui._shared.well_input import Reading, WellSource


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ArgumentTypeError(f"{text!r} is not a number")
    return value


def positive(text: str) -> float:
    value = number(text)
    if value <= 0:
        raise ArgumentTypeError(f"must be above zero, not {text}")
    return value


def whole(text: str) -> int:
    if not text.strip().isdecimal():
        raise ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)


def count(text: str) -> int:
    value = whole(text)
    if value == 0:
        raise ArgumentTypeError("must be 1 or more")
    return value


def names(text: str) -> list[str]:
    """A comma-separated list."""
    items = [item.strip() for item in text.split(",")]
    if not all(items):
        raise ArgumentTypeError(f"{text!r} has an empty name; write the names as A,B")
    return items


def assignment(text: str) -> tuple[str, float]:
    """NAME=VALUE."""
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return name.strip(), number(value)


def curve_unit(text: str) -> str:
    """CURVE=UNIT."""
    name, _, unit = text.rpartition("=")
    if not name.strip() or not unit.strip():
        raise ArgumentTypeError(f"{text!r} is not of the form CURVE=UNIT")
    return f"{name.strip()}={unit.strip()}"


def add_output_options(parser: ArgumentParser, *, required: bool = True) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--out", type=Path, metavar="DIR", required=required, help="folder for the results")
    group.add_argument("--no-chart", action="store_true", help="do not draw charts")
    group.add_argument(
        "--pdf",
        nargs="?",
        const="fanfold",
        type=str.lower,
        choices=PAPERS,
        metavar="PAPER",
        help="add listing.pdf, on fanfold paper, whose look is assumed, or with `--pdf a4` for an office printer",
    )


def add_seed_option(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=whole, default=0, metavar="N", help="seed of the random numbers (default 0)")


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
    add(
        "--unit",
        type=curve_unit,
        action="append",
        metavar="CURVE=UNIT",
        help="what a curve is in, whatever the file says, such as CALI=cm (repeatable)",
    )
    add("--vocabulary", type=Path, metavar="FILE", help="further mnemonics and words for the logs and the depth")
    add("--encoding", metavar="NAME", help="of the text, such as cp1250 (default: detected)")
    add("--frame", metavar="NAME", help="which DLIS or LIS frames (A,B or all), LAS section, or well of a table")
    add("--sheet", metavar="NAME", help="which sheet of a workbook to read")
    add("--code", metavar="CODE", help="a tape's code: optima (provisional), eia, gier, ascii or a table file")
    add("--salvage", action="store_true", help="read a damaged tape, with each damaged number as a missing value")
    add(
        "--reel", type=Path, action="append", default=[], metavar="FILE", help="a further reel of the tape (repeatable)"
    )


def add_table_options(parser: ArgumentParser, tables: str) -> None:
    add = parser.add_argument_group(f"reading {tables}").add_argument
    add("--table-encoding", metavar="NAME", help="of the text, such as cp1250 (default: detected)")
    add("--table-sheet", metavar="NAME", help="which sheet of a workbook to read")


def output_of(args: Namespace) -> Output:
    """What `add_output_options` parsed. All other options are recorded as the settings."""
    settings = {name: value for name, value in vars(args).items() if name not in ("verb", "execute", "out")}
    return Output(args.verb, args.out, charts=not args.no_chart, settings=settings, pdf=args.pdf)


def reading_of(args: Namespace) -> Reading:
    """What `add_reading_options` parsed."""
    return Reading(
        top=args.top,
        base=args.base,
        depth_column=args.depth_column,
        depth_unit=args.depth_unit,
        nulls=args.null,
        units=dict(text.rpartition("=")[::2] for text in args.unit) if args.unit else None,
        vocabulary=args.vocabulary,
        encoding=args.encoding,
        frame=args.frame,
        sheet=args.sheet,
        code=args.code,
        salvage=args.salvage,
        reels=args.reel,
    )


def well_source_of(args: Namespace) -> WellSource:
    """What `add_well_argument` parsed."""
    return WellSource(args.well, reading_of(args))


def table_reading_of(args: Namespace) -> TableReading:
    """What `add_table_options` parsed."""
    return TableReading(args.table_encoding, args.table_sheet)
