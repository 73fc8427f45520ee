"""Cut a well into layers: fit step functions with common boundaries to its logs, after M. Vermes.

With no options the noise and the resolution are estimated from the logs. Resistivities are blocked in logarithms.
Depths and thicknesses are in the file's unit. Writes layers.csv, result.las, listing.txt, chart.png and summary.json.

  saik3 block well.las --curves GR,RHOB,ILD --out beds
  saik3 block well.las --curves GR,RHOB --thickness 20 --levels 3,5 --out coarse
  saik3 block well.las --rocks rocks.csv --out column
  saik3 block well.las --learn a.las b.las --label LITH --out column
"""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from saik3_ui._shared.options import (
    add_output_options,
    add_table_options,
    add_well_argument,
    count,
    names,
    number,
    output_of,
    positive,
    table_reading_of,
    well_source_of,
)
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.block.settings import Settings
from saik3_ui._verbs.block.work import perform
from tapes import InputError

_PASSED_ON = (
    *("curves", "rocks", "learn", "label", "names", "prior", "transitions"),
    *("thickness", "layers", "persistence", "penalty", "min_thickness"),
    *("heavy_tails", "keep_spikes", "trend", "slopes", "survivors", "probability"),
)


def _counts(text: str) -> list[int]:
    return [count(item) for item in names(text)]


def _numbers(text: str) -> list[float]:
    return sorted({number(item) for item in names(text)})


def _named(text: str) -> tuple[str, str]:
    name, _, value = (part.strip() for part in text.partition("="))
    if not name or not value:
        raise ArgumentTypeError(f"{text!r} is not of the form CURVE=VALUE")
    return name, value


def _level_values(text: str) -> tuple[str, list[float]]:
    name, values = _named(text)
    return name, _numbers(values)


def _rock_names(text: str) -> dict[float, str]:
    items = [item.partition("=") for item in text.split(",")]
    found = {number(code): name for code, equals, name in items if equals}
    if len(found) < len(items):
        raise ArgumentTypeError(f"{text!r} is not of the form CODE=NAME,CODE=NAME, with each code once")
    return found


def _sigma(text: str) -> tuple[str, float | str]:
    name, value = _named(text)
    return name, positive(value) if value[0] in "0123456789.+-" else value


def configure(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    add = parser.add_argument_group("curves").add_argument
    add("--curves", type=names, metavar="A,B", help="to block (default: gamma, density, neutron, sonic, resistivity)")
    add("--logarithmic", type=names, default=[], metavar="A,B", help="block these in logarithms too")
    add("--linear", type=names, default=[], metavar="A,B", help="block these resistivities as recorded")

    group = parser.add_argument_group("resolution (default: estimated from the logs)")
    add = group.add_mutually_exclusive_group().add_argument
    add("--thickness", type=positive, metavar="T", help="the mean thickness of the layers")
    add("--layers", type=count, metavar="N", help="the exact number of layers")
    add("--persistence", type=number, metavar="L", help="the paper's lambda, from 0 to below 1")
    add("--penalty", type=positive, metavar="P", help="the cost of a boundary, for free levels or learned rocks")
    group.add_argument(
        "--min-thickness", type=positive, metavar="T", help="the least thickness (default: 0.75 m on oversampled logs)"
    )

    add = parser.add_argument_group("noise").add_argument
    add(
        "--sigma",
        type=_sigma,
        action="append",
        default=[],
        metavar="A=V",
        help="the noise of curve A: a number, or the curve that holds it; relative if A is in logarithms (repeatable)",
    )
    add(
        "--heavy-tails",
        type=positive,
        nargs="?",
        const=4.0,
        metavar="DOF",
        help="Student's noise law, under which a spike makes no layer (4 degrees of freedom unless given)",
    )
    add("--keep-spikes", action="store_true", help="keep single values far outside a finely sampled log's range")

    add = parser.add_argument_group("states (default: any level)").add_argument
    add("--levels", type=_counts, metavar="3,5", help="how many levels each curve may take; one number serves for all")
    add(
        "--level-values",
        type=_level_values,
        action="append",
        default=[],
        metavar="A=V,V",
        help="the levels of curve A; --levels then counts for the other curves (repeatable)",
    )
    add("--rocks", type=Path, metavar="FILE", help="the rocks.csv of --learn, or a table of ROCK and a column a curve")
    add(
        "--learn",
        type=Path,
        nargs="+",
        action="extend",
        default=[],
        metavar="LABELLED",
        help="learn the rocks from these wells, and write them to rocks.csv",
    )
    add("--label", metavar="CURVE", help="the labelled wells' curve of rock codes, or column of rock names")
    add(
        "--names",
        type=_rock_names,
        default={},
        metavar="1=sand,2=shale",
        help="the names of those codes; codes of one name are one rock, and a code with an empty name is left out",
    )
    add("--prior", type=Path, metavar="FILE", help="a table of level numbers, a column a curve, and PRIOR; 0 forbids")
    add("--transitions", type=Path, metavar="FILE", help="a table of the probability of each state below each other")
    add_table_options(parser, "--rocks, --prior and --transitions")

    add = parser.add_argument_group("slow variation").add_argument
    add("--trend", action="store_true", help="let each layer slope")
    add(
        "--slopes",
        type=_numbers,
        metavar="V,V",
        help="the paper's model, for one curve with --level-values: slopes a depth unit, as in --slopes=-0.1,0,0.1",
    )
    add("--survivors", type=count, metavar="N", help="paths kept a state under --slopes; 1 is the paper's recursion")
    parser.add_argument("--probability", action="store_true", help="also give the probability of a boundary")
    add_output_options(parser)


def _once(pairs: Sequence[tuple[str, Any]], options: str) -> dict[str, Any]:
    given = [name.casefold() for name, _ in pairs]
    for name, _ in pairs:
        if given.count(name.casefold()) > 1:
            raise InputError(f"{name} is named twice in {options}; name it once")
    return dict(pairs)


def _settings(args: Namespace) -> Settings:
    scales = [*((name, True) for name in args.logarithmic), *((name, False) for name in args.linear)]
    return Settings(
        well=well_source_of(args),
        logarithmic=_once(scales, "--logarithmic and --linear"),
        sigma=_once(args.sigma, "--sigma"),
        levels=args.levels or (),
        level_values=_once(args.level_values, "--level-values"),
        tables=table_reading_of(args),
        **{name: getattr(args, name) for name in _PASSED_ON},
    )


def execute(args: Namespace) -> None:
    show(perform(_settings(args), output_of(args)))
