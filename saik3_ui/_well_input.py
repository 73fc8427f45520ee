"""The WELL argument and the options that say how to read it."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from saik3_ui._options import number
from tapes import Well, read_well


def add_well_argument(parser: ArgumentParser, metavar: str = "WELL") -> None:
    parser.add_argument("well", type=Path, metavar=metavar, help="a well file in any readable format")
    add_reading_options(parser)


def add_reading_options(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    group.add_argument("--top", type=number, metavar="DEPTH", help="first depth to use, in the file's unit")
    group.add_argument("--base", type=number, metavar="DEPTH", help="last depth to use, in the file's unit")


def load_well(args: Namespace, path: Path | None = None) -> Well:
    """Read `path`, by default the WELL argument, and cut it to --top and --base."""
    return read_well(path or args.well).between(args.top, args.base)
