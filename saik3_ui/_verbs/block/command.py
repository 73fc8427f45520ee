"""Cut a well into layers: fit step functions with common boundaries to its logs, after M. Vermes.

With no options the noise and the resolution are estimated from the logs. Resistivities are blocked in logarithms.
Depths and thicknesses are in the file's unit. Writes layers.csv, result.las, listing.txt, chart.png and summary.json.

  saik3 block well.las --curves GR,RHOB,ILD --out beds
  saik3 block well.las --curves GR,RHOB --thickness 20 --levels 3,5 --out coarse
  saik3 block well.las --rocks rocks.csv --out column
"""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from algol_ports.blocking import Layers, block_well
from algol_ports.blocking.internal import by_place, check_listable, usual_curves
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
from saik3_ui._shared.report import Report, open_report
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.block.report import fill_report
from tapes import InputError, Well
from tapes.internal.tables import Table

_PASSED_ON = (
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
    add("--penalty", type=positive, metavar="P", help="the cost of a boundary, for free levels")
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
    add("--rocks", type=Path, metavar="FILE", help="a table of ROCK, a column a curve and, if wanted, PRIOR")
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


def _levels(args: Namespace, curves: Sequence[str]) -> list[int | list[float]] | None:
    """For each curve, the number of its levels or their values."""
    if not args.levels and not args.level_values:
        return None
    values = _once(args.level_values, "--level-values")
    keys = by_place(values, curves, "--level-values")
    rest = [curve for place, curve in enumerate(curves) if place not in keys]
    counts = args.levels or []
    if len(counts) != len(rest) and not (rest and len(counts) == 1):
        wanted = f"give one number, or one for each of {', '.join(rest)}" if rest else "every curve has its values"
        raise InputError(f"--levels has {len(counts)} number(s) for {len(rest)} curve(s); {wanted}")
    each = iter(counts * len(rest))
    return [values[keys[place]] if place in keys else next(each) for place in range(len(curves))]


def _states(args: Namespace, well: Well, report: Report) -> dict[str, Any]:
    """The curves, and the options of `block_well` that say which values they may take together."""
    from saik3_ui._verbs.block import inputs as tables

    def table(path: Path) -> Table:
        found = table_reading_of(args).load(path)
        report.warn(*found.warnings)
        return found

    if args.rocks:
        if args.levels or args.level_values or args.prior:
            raise InputError("--rocks holds the levels and the prior; leave out --levels, --level-values and --prior")
        rocks = tables.rocks_from(table(args.rocks), well, args.curves)
        report.warn(*rocks.warnings)
        matrix = args.transitions and tables.transitions_from(table(args.transitions), list(rocks.values))
        return {"curves": args.curves, "rocks": rocks.values, "prior": rocks.prior, "transitions": matrix}
    curves = [well[name].mnemonic for name in args.curves or usual_curves(well)]
    levels = _levels(args, curves)
    if levels is None and (args.prior or args.transitions):
        raise InputError("--prior and --transitions need states; give --levels, --level-values or --rocks as well")
    counts = [own if isinstance(own, int) else len(own) for own in levels or ()]
    if args.prior or args.transitions:
        check_listable(math.prod(counts), len(counts), well.depth.size, dense=bool(args.transitions))
    prior = args.prior and tables.prior_from(table(args.prior), curves, counts)
    matrix = args.transitions and tables.transitions_from(table(args.transitions), tables.state_names(counts))
    return {"curves": curves, "levels": levels, "prior": prior, "transitions": matrix}


def _headline(found: Layers) -> str:
    top, base, unit = found.tops[0], found.bases[-1], found.measured.depth_unit
    return (
        f"{len(found.tops):,} layer(s) of {', '.join(found.values)} from {top:.8g} to {base:.8g} {unit}, "
        f"{(base - top) / len(found.tops):.4g} {unit} thick on average"
    )


def execute(args: Namespace) -> None:
    source = well_source_of(args)
    well = source.load()
    inputs = [*source.files, *(path for path in (args.rocks, args.prior, args.transitions) if path)]
    scales = [*((name, True) for name in args.logarithmic), *((name, False) for name in args.linear)]
    with open_report(output_of(args), well.name or args.well.name, inputs) as report:
        states = _states(args, well, report)
        found = block_well(
            well,
            sigma=_once(args.sigma, "--sigma"),
            logarithmic=_once(scales, "--logarithmic and --linear"),
            **states,
            **{name: getattr(args, name) for name in _PASSED_ON},
        )
        fill_report(report, found, args, list(states.get("rocks", ())))
    show(_headline(found))
