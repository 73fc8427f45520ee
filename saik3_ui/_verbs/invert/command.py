"""Interval inversion of one well, after Dobróka: porosity, saturations and volumes, with their standard errors.

With no --model, the logs, the minerals and the end points are chosen from the well, and with no --layers or --tops so
are the layers. The neutron may be a count rate. Give the water's resistivity if you know it: --set RW=0.05. The model
that was used is written as model.toml, to edit and to run again with --model.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from algol_ports.inversion.internal import ERROR_KINDS, OPTIMISERS
from saik3_ui._shared.calibration import add_neutron_options
from saik3_ui._shared.options import (
    add_output_options,
    add_seed_option,
    add_table_options,
    add_well_argument,
    count,
    output_of,
    table_reading_of,
    well_source_of,
)
from saik3_ui._shared.terminal import progress, show
from saik3_ui._verbs.invert.model_options import add_adjustments, add_model_options, adjusted_choice_of
from saik3_ui._verbs.invert.settings import Settings
from saik3_ui._verbs.invert.work import perform


def configure(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    add_table_options(parser, "--tops and --calibrate")
    add_model_options(parser, "estimated from the logs")
    add_adjustments(parser)
    add_neutron_options(parser)
    add = parser.add_argument_group("layers (default: as many as the logs support)").add_mutually_exclusive_group()
    add.add_argument("--layers", type=count, metavar="N", help="find the boundaries of this many layers")
    add.add_argument("--tops", type=Path, metavar="FILE", help="a table with a column TOP, such as a layers.csv")
    add.add_argument("--pointwise", action="store_true", help="invert each depth by itself")
    search = parser.add_argument_group("search").add_argument
    search("--optimiser", choices=OPTIMISERS, default="marquardt", help="(default marquardt, the fastest)")
    search("--iterations", type=count, metavar="N", help="generations or temperatures of a random optimiser")
    search(
        "--errors",
        choices=ERROR_KINDS,
        default="total",
        help="total (default) adds uncertain constants and the scatter in a layer to the statistical errors",
    )
    search("--truth", type=Path, metavar="FILE", help="true parameters, such as synth's truth.las, for the distance Dm")
    add_seed_option(parser)
    add_output_options(parser)


def execute(args: Namespace) -> None:
    settings = Settings(
        well=well_source_of(args),
        model=adjusted_choice_of(args),
        calibrate=args.calibrate,
        neutron_kind=args.neutron_kind,
        errors=args.errors,
        layers=args.layers,
        tops=args.tops,
        tables=table_reading_of(args),
        pointwise=args.pointwise,
        optimiser=args.optimiser,
        iterations=args.iterations,
        seed=args.seed,
        truth=args.truth,
    )
    with progress(f"Inverting {args.well.name}") as advance:
        headline = perform(settings, output_of(args), advance)
    show(headline)
