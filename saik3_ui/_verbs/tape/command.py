"""Eight-track paper tape. A TAPE is an image (.ptp, one byte a frame) or a text drawing of its holes.

The `optima` code is provisional. The table of the ODRA's OPTIMA 527/528 has not been found, so the code of the
Robotron 300 stands in for it. For a real tape, `identify` tries the known codes and `learn` recovers the true table.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable
from inspect import cleandoc
from pathlib import Path

from saik3_ui._shared.options import count, names, number, positive, whole
from saik3_ui._verbs.tape import actions

_PROVISIONAL = "The `optima` code is provisional: the ODRA's own table has not been found."
_CODES = "optima, eia, gier, ascii or a table file"


def configure(parser: ArgumentParser) -> None:
    choices = parser.add_subparsers(metavar="ACTION", required=True, title="actions")

    def action(function: Callable[[Namespace], None]) -> ArgumentParser:
        text = cleandoc(function.__doc__ or "")
        own = choices.add_parser(
            function.__name__,
            help=text.partition("\n")[0],
            description=text,
            epilog=_PROVISIONAL,
            formatter_class=RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        own.set_defaults(action=function)
        return own

    add = action(actions.punch).add_argument
    add("text", type=Path, metavar="TEXT", help="a text file, a drawing, or - for standard input")
    add("tape", type=Path, metavar="TAPE", help="the image to write")
    add("--code", default="optima", metavar="CODE", help=f"{_CODES} (default optima)")

    _add_reading(action(actions.read), "text")

    add = _add_reading(action(actions.numbers), "CSV").add_argument
    add("--runs", type=_run_numbers, metavar="1,2", help="the runs to take, if the tape has several")
    add("--skip", type=whole, default=0, metavar="N", help="pass over the first N numbers")
    add("--take", type=count, metavar="N", help="take only N numbers")
    add("--columns", type=names, default=["VALUE"], metavar="A,B", help="names of the logs that take turns")
    add("--top", type=number, metavar="DEPTH", help="add a DEPTH column that begins here")
    add("--step", type=positive, metavar="S", help="the step of that column")

    add = _add_tape(action(actions.inspect)).add_argument
    add("--all", action="store_true", help="cut no list short, and add each shift and a count of all frames")

    add = action(actions.identify).add_argument
    add("tape", type=Path, metavar="TAPE")
    add("--code", action="append", default=[], metavar="FILE", help="a table to try besides the known (repeatable)")
    add("--all", action="store_true", help="list every reading, not only the best")

    learn = action(actions.learn)
    add, either = learn.add_argument, learn.add_mutually_exclusive_group().add_argument
    add("tape", type=Path, metavar="TAPE")
    either("--transcript", type=Path, metavar="FILE", help="the text of one unbroken part of the tape")
    either("--mirrored", action="store_true", help="take 9 - d for each digit d, when the values show that it is so")
    add("--out", type=Path, metavar="FILE", help="the table to write (default: print it)")

    add = _add_tape(action(actions.draw)).add_argument
    add("--out", type=Path, metavar="FILE", help="the file to write: SVG if it ends in .svg, else text")
    add("--first", type=whole, default=0, metavar="N", help="the offset of the first frame to draw")
    add("--frames", type=count, metavar="N", help="how many frames to draw (default: all)")

    add = action(actions.merge).add_argument
    add("tapes", type=Path, nargs="+", metavar="TAPE", help="two or more reads of one tape")
    add("--out", type=Path, required=True, metavar="FILE", help="the image to write")
    add("--salvage", action="store_true", help="write frames that the vote leaves open as damage, instead of stopping")


def _run_numbers(text: str) -> list[int]:
    return [count(name) for name in names(text)]


def _add_tape(parser: ArgumentParser) -> ArgumentParser:
    parser.add_argument("tape", type=Path, metavar="TAPE")
    parser.add_argument("--code", metavar="CODE", help=f"{_CODES} (default: identified)")
    parser.add_argument(
        "--orientation",
        metavar="WAY",
        help="upright, or any of bit-reversed,tail-first,inverted (default: identified)",
    )
    return parser


def _add_reading(parser: ArgumentParser, product: str) -> ArgumentParser:
    add = _add_tape(parser).add_argument
    add("further", type=Path, nargs="*", metavar="REEL", help="further reels of the job, in order")
    add("--reel", type=Path, action="append", default=[], metavar="FILE", help="the same, as other verbs take them")
    add("--salvage", action="store_true", help="go on past damage, with each damaged number as a missing value")
    add("--out", type=Path, metavar="FILE", help=f"write the {product} to this file, in UTF-8 (default: print it)")
    return parser


def execute(args: Namespace) -> None:
    args.action(args)
