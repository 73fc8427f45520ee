"""Paper tape of five to eight tracks. A TAPE is an image of one byte a frame, or a dump or a drawing of one in text.

The `optima` code is provisional. The table of the ODRA's OPTIMA 527/528 has not been found, so the code of the
Robotron 300 stands in for it. For a real tape, `identify` tries the known codes and `learn` recovers the true table.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace, RawDescriptionHelpFormatter
from collections.abc import Callable
from inspect import cleandoc
from pathlib import Path

from saik3_ui._shared.options import count, names, number, positive, whole
from saik3_ui._shared.terminal import show, tell, warn
from saik3_ui._verbs.tape import actions, scan
from saik3_ui._verbs.tape.settings import Selection, TapeSource, Voice
from tapes.internal.paper import FORMS

_PROVISIONAL = "The `optima` code is provisional: the ODRA's own table has not been found."
_FORM = "how the file holds the tape (default: told from its content)"
_CODES = "optima, eia, gier, ascii, ita2 or a table file"
_TERMINAL = Voice(lambda text: show(text, end=""), tell, warn)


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

    add = action(punch).add_argument
    add("text", type=Path, metavar="TEXT", help="a text file, a drawing, or - for standard input")
    add("tape", type=Path, metavar="TAPE", help="the image to write")
    add("--code", default="optima", metavar="CODE", help=f"{_CODES} (default optima)")
    add("--form", choices=FORMS, help="TEXT is a dump in this form: punch it hole for hole")

    _add_reading(action(read), "text")

    add = _add_reading(action(numbers), "CSV").add_argument
    add("--runs", type=_run_numbers, metavar="1,2", help="the runs to take, if the tape has several")
    add("--skip", type=whole, default=0, metavar="N", help="pass over the first N numbers")
    add("--take", type=count, metavar="N", help="take only N numbers")
    add("--columns", type=names, default=["VALUE"], metavar="A,B", help="names of the logs that take turns")
    add("--top", type=number, metavar="DEPTH", help="add a DEPTH column that begins here")
    add("--step", type=positive, metavar="S", help="the step of that column")

    add = _add_tape(action(inspect)).add_argument
    add("--all", action="store_true", help="cut no list short, and add each shift and a count of all frames")

    add = _add_file(action(identify)).add_argument
    add("--code", action="append", default=[], metavar="FILE", help="a table to try besides the known (repeatable)")
    add("--all", action="store_true", help="list every reading, not only the best")

    learning = _add_file(action(learn))
    add, either = learning.add_argument, learning.add_mutually_exclusive_group().add_argument
    either("--transcript", type=Path, metavar="FILE", help="the text of one unbroken part of the tape")
    either("--mirrored", action="store_true", help="take 9 - d for each digit d, when the values show that it is so")
    add("--start", "--code", metavar="CODE", help="a related code, such as optima, for the transcript to extend")
    add("--out", type=Path, metavar="FILE", help="the table to write (default: print it)")

    add = _add_tape(action(draw)).add_argument
    add("--out", type=Path, metavar="FILE", help="the file to write: SVG if it ends in .svg, else text")
    add("--first", type=whole, default=0, metavar="N", help="the offset of the first frame to draw")
    add("--frames", type=count, metavar="N", help="how many frames to draw (default: all)")

    scan.configure(action(scan.scan))

    add = action(merge).add_argument
    add("tapes", type=Path, nargs="+", metavar="TAPE", help="two or more reads of one tape")
    add("--out", type=Path, required=True, metavar="FILE", help="the image to write")
    add("--salvage", action="store_true", help="write frames that the vote leaves open as damage, instead of stopping")
    add("--form", choices=FORMS, help=_FORM)


def _run_numbers(text: str) -> list[int]:
    return [count(name) for name in names(text)]


def _add_file(parser: ArgumentParser) -> ArgumentParser:
    parser.add_argument("tape", type=Path, metavar="TAPE")
    parser.add_argument("--form", choices=FORMS, help=_FORM)
    return parser


def _add_tape(parser: ArgumentParser) -> ArgumentParser:
    _add_file(parser).add_argument("--code", metavar="CODE", help=f"{_CODES} (default: identified)")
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


def _tape_of(args: Namespace) -> TapeSource:
    return TapeSource([args.tape], args.code, args.orientation, args.form)


def _job_of(args: Namespace) -> TapeSource:
    return TapeSource([args.tape, *args.further, *args.reel], args.code, args.orientation, args.form, args.salvage)


# The actions. Each docstring is the action's help.


def punch(args: Namespace) -> None:
    """Punch a text on a tape.

    A drawing, as `draw` prints it or as typed by eye, is punched hole for hole. `saik3 convert` punches a well.
    """
    actions.punch(args.text, args.tape, args.code, args.form, _TERMINAL)


def read(args: Namespace) -> None:
    """Print the text of a tape.

    A sound frame that the code lacks is printed as U+FFFD. Damage stops it; with --salvage each damaged number is
    printed as `gap`, other damage as U+FFFD, and all is listed. Exit status 3 if no code fits.
    """
    actions.read(_job_of(args), args.out, _TERMINAL)


def numbers(args: Namespace) -> None:
    """Print the numbers of a tape in any grammar, as CSV.

    A run is a stretch of lines that hold only numbers, between other text or long blank tape. With a column named
    DEPTH, or with --top and --step, the CSV is a well that every verb reads.
    """
    selection = Selection(args.runs, args.skip, args.take, args.columns, args.top, args.step)
    actions.numbers(_job_of(args), selection, args.out, _TERMINAL)


def inspect(args: Namespace) -> None:
    """List leader, blocks, shifts, deletes, unknown frames and damage.

    Offsets count the file's frames from 0. Distances take ten frames an inch.
    """
    actions.inspect(_tape_of(args), args.all, _TERMINAL)


def identify(args: Namespace) -> None:
    """Rank the codes and orientations that a tape may be in. `read` makes the same choice.

    known: frames that the code has. parity, unknown: frames that break its parity, or that it lacks. cost: about 3 for
    language or numbers, 5 for nonsense. gain: how much better it reads with keys swapped. smooth: 0 for numbers in
    random order. Exit status 3 if no reading fits.
    """
    actions.identify(args.tape, args.form, args.code, args.all, _TERMINAL)


def learn(args: Namespace) -> None:
    """Write a code table for a tape.

    With --transcript the table has the characters of that text, which may have spaces for tabs and a few slips.
    Without, the tape must hold smooth logs, and the table has the digits, the point, the signs and the separators,
    each with its confidence.
    """
    source = TapeSource([args.tape], form=args.form)
    actions.learn(source, args.transcript, args.start, args.mirrored, args.out, _TERMINAL)


def draw(args: Namespace) -> None:
    """Show the holes of a tape and their characters, as text or SVG.

    The holes are those of the file, whatever its orientation. Every action reads the text form back.
    """
    actions.draw(_tape_of(args), args.first, args.frames, args.out, _TERMINAL)


def merge(args: Namespace) -> None:
    """Make one tape of several reads, by vote.

    Reads may differ in leader and orientation, skip or double frames, or be of overlapping pieces. The code need not
    be known. Two reads settle a wrong hole by parity; a skipped frame takes three.
    """
    actions.merge(TapeSource(args.tapes, form=args.form, salvage=args.salvage), args.out, _TERMINAL)
