"""Show what a well file holds: its curves with their units, ranges and gaps, and the role that each is taken for.

A star marks the curve that the other verbs take for a role unless you name another. A file of several frames, sheets
or wells is answered with their list.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from saik3_ui._shared.attendant import hand_over
from saik3_ui._shared.options import add_well_argument, well_source_of
from saik3_ui._shared.terminal import show, warn
from saik3_ui._verbs.info.listing import describe
from tapes.internal.files import ChoiceNeededError


def configure(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    parser.add_argument("--header", action="store_true", help="also show the items of the file's header")


def execute(args: Namespace) -> None:
    try:
        well = well_source_of(args).load()
    except ChoiceNeededError as choice:
        show(f"{args.well} has {len(choice.parts)} {choice.kind}s. Choose one with {choice.option}, by name or number:")
        show("\n".join(f"{number:4}  {part}" for number, part in enumerate(choice.parts, 1)))
        return
    hand_over(well)
    text, warnings = describe(well, with_header=args.header)
    show(text)
    for warning in warnings:
        warn(warning)
