"""Joint inversion of many wells, after Dobróka: the shape of the layers between them, and each layer's parameters.

WELLS.csv has a row a well, with the columns FILE and X, and optionally Y, ELEVATION, TOP, BASE and WELL (a name). With
X alone the wells make a profile, and with Y an area. Boundaries count from 1, and boundary K is the base of layer K.
No starting model is needed, and with no --model the constants are estimated from the logs of all wells.
"""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from algol_ports.inversion.field import Correlation, correlate, estimate_field_model
from algol_ports.inversion.field.internal import BASES, MOST_LAYERS, OPTIMISERS, named_sites, whole_number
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
from saik3_ui._shared.report import Report, open_report
from saik3_ui._shared.terminal import progress, show
from saik3_ui._verbs.correlate import tables
from saik3_ui._verbs.correlate.inputs import Field, read_field, read_field_tops, read_parameters
from saik3_ui._verbs.correlate.listing import list_correlation
from saik3_ui._verbs.invert.model_input import write_model
from saik3_ui._verbs.invert.model_listing import constants_in_use
from saik3_ui._verbs.invert.model_options import add_adjustments, add_model_options, adjusted_choice_of
from tapes.common.names import check_name
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_NODES = 1001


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
    add = parser.add_argument_group("boundaries").add_argument
    add("--layers", type=count, required=True, metavar="N", help="the number of layers; a well may lack some")
    add("--degree", type=_degrees, required=True, metavar="P", help="of all boundaries' series, or of each, as in 2,1")
    add("--series", choices=BASES, default="legendre", help="in which the coefficients are given (default legendre)")
    repeated = partial(add, action="append", default=[])
    repeated(
        "--contact", type=count, metavar="K", help="this boundary is a fluid contact, level by default (repeatable)"
    )
    repeated("--onlap", type=count, metavar="K", help="this boundary ends against the one below (repeatable)")
    add("--tops", type=Path, metavar="FILE", help="depths to hold: a table with FILE, BOUNDARY and DEPTH")
    add("--start", type=Path, metavar="FILE", help="such a table, from which to go to the nearest optimum")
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


def _section(args: Namespace, field: Field) -> list[int]:
    known = [site.name for site in named_sites(field.sites)]
    for name in args.section or ():
        check_name(name, known, "well for the section:")
    return [known.index(name) for name in args.section] if args.section else tables.section_wells(field.sites)


def _summary(result: Correlation, field: Field) -> dict[str, object]:
    model, frame = result.model, result.frame
    return {
        "model": model.name,
        "layers": len(result.boundaries) + 1,
        "depth_unit": result.depth_unit,
        "frame": {"centre": frame.centre, "axes": frame.axes},
        "unknowns": result.unknowns,
        "misfit": result.misfit,
        "data_distance": result.data_distance,
        "mean_correlation": result.mean_correlation,
        "error_factors": result.error_factors,
        "boundaries": [
            {name: getattr(series, name) for name in ("degree", "coefficients", "errors", "scatter")}
            for series in result.boundaries
        ],
        "parameters": result.layers,
        "wells": [
            {"file": file, "name": site.name, "misfit": fit.misfit, "data_distance": fit.data_distance}
            | {"stands_out": fit.stands_out, "logs": {log: asdict(own) for log, own in fit.logs.items()}}
            for file, site, fit in zip(field.files, result.sites, result.fits, strict=True)
        ],
        "constants": {
            name: {"value": model.constants[name], "origin": model.origins.get(name, "given")}
            for name in constants_in_use(model)
        },
        "history": result.history.round(6),
    }


def _write_tables(report: Report, result: Correlation, field: Field, grid: tables.Grid) -> None:
    write_table(report.path("boundaries.csv"), tables.boundary_table(result, field.files))
    write_table(report.path("coefficients.csv"), tables.coefficient_table(result))
    write_table(report.path("layers.csv"), tables.layer_table(result))
    write_table(report.path("well-layers.csv"), tables.well_layer_table(result, field.files))
    write_table(report.path("misfits.csv"), tables.misfit_table(result, field.files))
    for boundary in range(len(result.boundaries)):
        write_table(report.path(f"surface-{boundary + 1}.csv"), tables.surface_table(result, grid, boundary))


def _draw(report: Report, result: Correlation, title: str, grid: tables.Grid, chosen: list[int]) -> None:
    def section() -> Figure:
        from saik3_ui._verbs.correlate.chart import Section, cross_section

        shown = result.sites, chosen, result.model, result.surfaces, result.layers, result.depths, result.picks
        flagged = [well for well, fit in enumerate(result.fits) if fit.stands_out]
        return cross_section(title, Section(*shown, [fit.computed for fit in result.fits], flagged))

    def maps(thickness: bool) -> Figure:
        from saik3_ui._verbs.correlate.maps import structure_maps, thickness_maps

        return (thickness_maps if thickness else structure_maps)(title, result, grid, chosen)

    report.chart(section)
    if result.frame.dimensions == 2:
        report.chart(partial(maps, False), "structure.png")
        if len(result.boundaries) > 1:
            report.chart(partial(maps, True), "thickness.png")


def _facts(args: Namespace, result: Correlation, layout: str) -> list[tuple[str, object]]:
    facts = {
        "Field": f"{layout} ({args.wells.name})",
        "Layers": args.layers,
        "Degrees of the boundaries": ", ".join(str(series.degree) for series in result.boundaries),
        "Fluid contacts": ", ".join(f"boundary {number}" for number in args.contact),
        "Onlapping": ", ".join(f"boundary {number}" for number in args.onlap),
        "Held tops": args.tops and f"{np.count_nonzero(result.status == 'given')} from {args.tops.name}",
        "Start": args.start and args.start.name,
        "Given parameters": args.parameters and args.parameters.name,
        "Optimiser": f"{args.optimiser}, seed {args.seed}",
    }
    return [(name, text) for name, text in facts.items() if text]


def execute(args: Namespace) -> None:
    whole_number(args.layers, "the number of layers", 2, MOST_LAYERS)
    whole_number(args.grid or 2, "--grid", 2, _MOST_NODES)
    with progress("Reading the wells") as advance:
        field = read_field(args.wells, reading_of(args), table_reading_of(args), advance)
    choice = adjusted_choice_of(args)
    chosen, model = _section(args, field), choice.resolve(partial(estimate_field_model, field.sites))
    table = table_reading_of(args).load
    tops, top_warnings = read_field_tops(table(args.tops), field, args.layers - 1) if args.tops else (None, [])
    start, start_warnings = read_field_tops(table(args.start), field, args.layers - 1) if args.start else (None, [])
    given, given_warnings = (
        read_parameters(table(args.parameters), model, args.layers) if args.parameters else (None, [])
    )
    code = filter(None, [reading_of(args).code_file])
    others = filter(None, (args.tops, args.start, args.parameters))
    inputs = dict.fromkeys([args.wells, *field.paths, *code, *choice.files, *others])
    with open_report(output_of(args), args.wells.name, inputs) as report:
        write_model(report, model)
        with progress("Correlating") as advance:
            result = correlate(
                field.sites,
                model,
                layers=args.layers,
                degree=args.degree,
                basis=args.series,
                contacts=args.contact,
                onlaps=args.onlap,
                tops=tops,
                start=start,
                parameters=given,
                lateral=dict(args.lateral),
                rescale=not args.no_rescale,
                optimiser=args.optimiser,
                regularisation=args.regularisation,
                iterations=args.iterations,
                seed=args.seed,
                progress=advance,
            )
        report.settings["grid"] = nodes = args.grid or (201 if result.frame.dimensions == 1 else 51)
        wells, grid = len(result.sites), tables.grid_of(result, nodes)
        layout = (
            f"{wells} well{'s' * (wells > 1)} {'along a profile' if result.frame.dimensions == 1 else 'over an area'}"
        )
        report.warn(*field.warnings, *top_warnings, *start_warnings, *given_warnings, *result.warnings)
        report.summary |= _summary(result, field)
        list_correlation(report.listing, result, _facts(args, result, layout))
        _write_tables(report, result, field, grid)
        _draw(report, result, f"Correlation of {args.wells.name}: {layout}", grid, chosen)
    worst = max(range(wells), key=lambda well: result.fits[well].misfit)
    show(
        f"{args.layers} layers in {layout}; misfit {result.misfit:.2f} "
        f"(highest {result.fits[worst].misfit:.2f}, in {result.sites[worst].name}), Dd {result.data_distance:.2f} %"
    )
