"""Carry tops from well to well, or invert many wells jointly after Dobróka.

WELLS.csv has a row a well, with the column FILE, and optionally X, Y, ELEVATION, TOP, BASE, SURVEY and WELL (a name).

With --tops alone, the tops that are known in some wells are carried to all by the patterns of their logs.

With --layers and --degree, one layered model is fitted to all wells: the shape of the layers between them, and each
layer's parameters. That needs X. Boundaries count from 1, and boundary K is the base of layer K. No starting model is
needed, and with no --model the constants are estimated from the logs of all wells.
"""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from functools import partial
from pathlib import Path

from algol_ports.inversion.field.internal import BASES, OPTIMISERS
from saik3_ui._shared.options import (
    add_output_options,
    add_reading_options,
    add_seed_option,
    add_table_options,
    count,
    names,
    number,
    output_of,
    reading_of,
    table_reading_of,
    whole,
)
from saik3_ui._shared.terminal import progress, show
from saik3_ui._verbs.correlate.settings import CarrySettings, JointSettings
from saik3_ui._verbs.correlate.work import perform
from saik3_ui._verbs.invert.model_options import add_adjustments, add_model_options, adjusted_choice_of
from tapes import InputError

# The options of the joint inversion alone, with what each is when it is not given.
_JOINT: dict[str, object] = dict.fromkeys(("start", "parameters", "model", "minerals", "iterations", "regularisation"))
_JOINT |= {"series": "legendre", "optimiser": "marquardt", "no_rescale": False}
_JOINT |= {name: [] for name in ("contact", "onlap", "lateral", "set", "unknown")}


def _degrees(text: str) -> int | list[int]:
    degrees = [whole(part) for part in names(text)]
    return degrees[0] if len(degrees) == 1 else degrees


def _lateral(text: str) -> tuple[str, int | list[int]]:
    name, _, degrees = (part.strip() for part in text.partition("="))
    if not name or not degrees:
        raise ArgumentTypeError(f"{text!r} is not of the form NAME=DEGREE, such as POR=1")
    return name.upper(), _degrees(degrees)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("wells", type=Path, metavar="WELLS.csv", help="the table of wells; FILE is relative to it")
    add = parser.add_argument_group("tops").add_argument
    add("--tops", type=Path, metavar="FILE", help="depths to hold: a table with FILE, BOUNDARY and DEPTH")
    add("--flatten", metavar="TOP", help="flatten the section of carried tops on this one, or on none")
    add = parser.add_argument_group("boundaries of a joint inversion").add_argument
    add("--layers", type=count, metavar="N", help="the number of layers; a well may lack some")
    add("--degree", type=_degrees, metavar="P", help="of all boundaries' series, or of each, as in 2,1")
    add("--series", choices=BASES, default="legendre", help="in which the coefficients are given (default legendre)")
    repeated = partial(add, action="append", default=[])
    repeated(
        "--contact", type=count, metavar="K", help="this boundary is a fluid contact, level by default (repeatable)"
    )
    repeated("--onlap", type=count, metavar="K", help="this boundary ends against the one below (repeatable)")
    add(
        "--start",
        type=Path,
        metavar="FILE",
        help="a table like that of --tops, from which to go to the nearest optimum",
    )
    add = parser.add_argument_group("parameters (default: unknown, and shared by each layer)").add_argument
    add("--parameters", type=Path, metavar="FILE", help="given values: a row a layer, with columns such as POR")
    add(
        "--lateral",
        type=_lateral,
        action="append",
        default=[],
        metavar="NAME=P",
        help="let a parameter vary between the wells, in all layers or by layer: POR=1 or POR=0,1,0 (repeatable)",
    )
    add_model_options(parser, "estimated from the logs")
    add_adjustments(parser, bases=False)
    add = parser.add_argument_group("search").add_argument
    add("--optimiser", choices=OPTIMISERS, default="marquardt", help="(default marquardt, the fastest)")
    add("--iterations", type=count, metavar="N", help="temperatures of the annealing")
    add("--regularisation", type=number, metavar="W", help="weight of the annealing's pull to its start (default 1)")
    add("--no-rescale", action="store_true", help="weight the logs by the model's errors, whatever their residuals")
    add = parser.add_argument_group("surfaces and charts").add_argument
    add("--grid", type=count, metavar="N", help="nodes along the profile (default 201) or each side (default 51)")
    add("--section", type=names, metavar="A,B", help="the wells of the cross-section, by name and in order")
    add_reading_options(parser)
    add_table_options(parser, "the tables")
    add_seed_option(parser)
    add_output_options(parser)


def _carry_settings(args: Namespace) -> CarrySettings:
    if args.tops is None:
        raise InputError("give --tops FILE to carry tops between the wells, or --layers and --degree to invert them")
    for name, default in _JOINT.items():
        if getattr(args, name) != default:
            raise InputError(
                f"--{name.replace('_', '-')} is for the joint inversion; give --layers and --degree, or leave it out"
            )
    return CarrySettings(
        wells=args.wells,
        reading=reading_of(args),
        tables=table_reading_of(args),
        grid=args.grid,
        section=args.section,
        tops=args.tops,
        logs=args.logs,
        curves=dict(args.curve),
        flatten=args.flatten,
    )


def _joint_settings(args: Namespace) -> JointSettings:
    if args.layers is None or args.degree is None:
        raise InputError("the joint inversion needs both --layers and --degree; to carry tops, give neither")
    if args.flatten is not None:
        raise InputError("--flatten is for carried tops; leave it out, or leave out --layers and --degree")
    return JointSettings(
        wells=args.wells,
        reading=reading_of(args),
        tables=table_reading_of(args),
        grid=args.grid,
        section=args.section,
        layers=args.layers,
        degree=args.degree,
        series=args.series,
        contacts=args.contact,
        onlaps=args.onlap,
        tops=args.tops,
        start=args.start,
        parameters=args.parameters,
        lateral=dict(args.lateral),
        model=adjusted_choice_of(args),
        optimiser=args.optimiser,
        iterations=args.iterations,
        regularisation=args.regularisation,
        rescale=not args.no_rescale,
        seed=args.seed,
    )


def execute(args: Namespace) -> None:
    settings = _carry_settings(args) if args.layers is None and args.degree is None else _joint_settings(args)
    with progress("Correlating") as advance:
        headline = perform(settings, output_of(args), advance)
    show(headline)
