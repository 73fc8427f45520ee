"""Interval inversion of one well, after Dobróka: porosity, saturations and volumes, with their standard errors.

With no --model, the logs, the minerals and the end points are chosen from the well, and with no --layers or --tops so
are the layers. Give the water's resistivity if you know it: --set RW=0.05. The model that was used is written as
model.toml, to edit and to run again with --model.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from algol_ports.inversion import Inversion, estimate_model, invert
from algol_ports.inversion.internal import FLAGS, OPTIMISERS
from saik3_ui._shared.options import add_output_options, add_seed_option, count
from saik3_ui._shared.report import Report, open_report
from saik3_ui._shared.table_input import add_table_options, load_table
from saik3_ui._shared.terminal import progress, show
from saik3_ui._shared.well_input import add_well_argument, load_well, well_inputs
from saik3_ui._verbs.invert.inputs import read_tops
from saik3_ui._verbs.invert.listing import list_inversion
from saik3_ui._verbs.invert.model_input import add_model_options, model_inputs, write_model
from saik3_ui._verbs.invert.model_listing import constants_in_use
from saik3_ui._verbs.invert.model_options import add_adjustments, model_for
from saik3_ui._verbs.invert.tables import correlation_table, sensitivity_table, unknown_table
from tapes import read_well, write_well
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_LARGEST_MATRIX = 300


def configure(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    add_table_options(parser, "--tops")
    add_model_options(parser, "estimated from the logs")
    add_adjustments(parser)
    add = parser.add_argument_group("layers (default: as many as the logs support)").add_mutually_exclusive_group()
    add.add_argument("--layers", type=count, metavar="N", help="find the boundaries of this many layers")
    add.add_argument("--tops", type=Path, metavar="FILE", help="a table with a column TOP, such as a layers.csv")
    add.add_argument("--pointwise", action="store_true", help="invert each depth by itself")
    search = parser.add_argument_group("search").add_argument
    search("--optimiser", choices=OPTIMISERS, default="marquardt", help="(default marquardt, the fastest)")
    search("--iterations", type=count, metavar="N", help="generations or temperatures of a random optimiser")
    search("--truth", type=Path, metavar="FILE", help="true parameters, such as synth's truth.las, for the distance Dm")
    add_seed_option(parser)
    add_output_options(parser)


def _method(args: Namespace, result: Inversion) -> str:
    if args.pointwise:
        return "pointwise"
    layers = len(result.layers["TOP"])
    origin = "given tops" if args.tops else "boundaries found" if args.layers else "number and boundaries found"
    return f"{layers:,} layer{'s' * (layers > 1)} ({origin})"


def _summary(result: Inversion) -> dict[str, object]:
    well, model = result.well, result.model
    flags = well["FLAG"].values[np.isfinite(well["FLAG"].values)].astype(int)
    known = {name: well[name].values[np.isfinite(well[name].values)] for name in model.parameters if name in well}
    return {
        "model": model.name,
        "depths": well.depth.size,
        "layers": len(result.layers["TOP"]),
        "unknowns": len(result.unknowns),
        "unresolved": np.count_nonzero(~result.unknowns.resolved),
        "misfit": result.misfit,
        "data_distance": result.data_distance,
        "mean_correlation": result.unknowns.mean_correlation,
        "means": {name: values.mean() if values.size else None for name, values in known.items()},
        "flagged": {meaning.replace(" ", "_"): np.mean((flags & bit) > 0) for bit, meaning in FLAGS.items()},
        "logs": {log: asdict(fit) for log, fit in result.logs.items()},
        "constants": {
            name: {"value": model.constants[name], "origin": model.origins.get(name, "given")}
            for name in constants_in_use(model)
        },
        "history": result.history.round(6),
    }


def _write_tables(report: Report, result: Inversion, pointwise: bool) -> None:
    write_well(result.well, report.path("result.las"))
    write_table(report.path("layers.csv"), result.layers)
    if not pointwise:
        write_table(report.path("unknowns.csv"), unknown_table(result.unknowns))
        write_table(report.path("sensitivity.csv"), sensitivity_table(result))
    if len(result.unknowns) <= _LARGEST_MATRIX:
        write_table(report.path("correlation.csv"), correlation_table(result.unknowns))


def _draw(report: Report, result: Inversion, title: str) -> None:
    def plot() -> Figure:
        from saik3_ui._verbs.invert.chart import interpretation

        return interpretation(title, result.well, result.model, result.layers["TOP"])

    def checks() -> Figure:
        from saik3_ui._verbs.invert.diagnostics import diagnostics

        return diagnostics(title, result)

    report.chart(plot)
    report.chart(checks, "diagnostics.png")


def execute(args: Namespace) -> None:
    well = load_well(args)
    tops, top_warnings = read_tops(load_table(args, args.tops), well) if args.tops else (None, [])
    truth = read_well(args.truth) if args.truth else None
    model = model_for(args, partial(estimate_model, well))
    name = well.name or args.well.name
    inputs = [*well_inputs(args), *model_inputs(args), *filter(None, (args.tops, args.truth))]
    with open_report(args, name, inputs) as report:
        write_model(report, args, model)
        with progress(f"Inverting {name}") as advance:
            result = invert(
                well,
                model,
                layers=args.layers,
                tops=tops,
                pointwise=args.pointwise,
                optimiser=args.optimiser,
                iterations=args.iterations,
                seed=args.seed,
                progress=advance,
            )
        distance = None if truth is None else result.model_distance(truth)
        method = _method(args, result)
        report.warn(*well.warnings, *top_warnings, *result.warnings)
        report.summary |= _summary(result) | {"model_distance": distance}
        facts = {
            "Well": f"{name} ({args.well.name})" if well.name else name,
            "Depths": f"{well.depth.size:,} from {well.depth[0]:.8g} to {well.depth[-1]:.8g} {well.depth_unit}",
            "Layers": method,
            "Optimiser": args.optimiser + f", seed {args.seed}" * (args.optimiser != "marquardt"),
        }
        list_inversion(report.listing, result, facts.items(), distance)
        _write_tables(report, result, args.pointwise)
        _draw(report, result, f"Inversion of {name}: {method}")
    distances = f"Dd {result.data_distance:.2f} %" + ("" if distance is None else f", Dm {distance:.2f} %")
    show(f"{method}; logs {', '.join(result.logs)}; misfit {result.misfit:.2f}, {distances}")
