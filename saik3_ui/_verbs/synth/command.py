"""Make a synthetic well: the logs of a model's beds, with Gaussian noise.

Writes result.las (the logs), truth.las (the true parameters), layers.csv (the beds, for `saik3 invert --tops`) and
model.toml (the model, to edit or to invert with). Depths are in metres.

With --field it writes a LAS file for each well, wells.csv (their places), model.toml, and the truth as boundaries.csv
and layers.csv.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from typing import TYPE_CHECKING

from algol_ports.inversion import Model, synthesize
from algol_ports.inversion.internal import CASES, bed_table, random_beds
from saik3_ui._shared.options import add_output_options, add_seed_option, count, number, output_of, positive
from saik3_ui._shared.report import open_report
from saik3_ui._verbs.invert.model_input import write_model
from saik3_ui._verbs.invert.model_options import add_model_options, model_choice_of
from saik3_ui._verbs.synth.field import add_field_options, wants_field, write_field
from saik3_ui._verbs.synth.listing import list_synthetic
from tapes import InputError, write_well
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def configure(parser: ArgumentParser) -> None:
    add_model_options(parser, "shaly-sand")
    add = parser.add_argument_group("well").add_argument
    add("--case", choices=CASES, metavar="NAME", help=f"a case of the report, in place of a model: {', '.join(CASES)}")
    add("--beds", type=count, metavar="N", help="draw this many beds at random, as variations of the model's own")
    add("--top", type=number, default=0.0, metavar="DEPTH", help="the first depth, in m (default 0)")
    add("--step", type=positive, default=0.1, metavar="S", help="between depths, in m (default 0.1)")
    add("--noise", type=number, metavar="F", help="as a fraction of each reading (default: the model's errors)")
    add_field_options(parser)
    add_seed_option(parser)
    add_output_options(parser)


def _model(args: Namespace) -> Model:
    if args.case and args.model:
        raise InputError("--case brings its own model; leave out --model or --case")
    model = (
        CASES[args.case].model.with_values(**model_choice_of(args).values)
        if args.case
        else model_choice_of(args).load()
    )
    return random_beds(model, args.beds, args.step, args.seed) if args.beds else model


def execute(args: Namespace) -> None:
    if wants_field(args):
        write_field(args)
        return
    model = _model(args)
    made = synthesize(model, step=args.step, top=args.top, noise=args.noise, seed=args.seed)
    beds = bed_table(model, made)
    with open_report(output_of(args), made.well.name, model_choice_of(args).files) as report:
        write_model(report, model)
        write_well(made.well, report.path("result.las"))
        write_well(made.truth, report.path("truth.las"))
        write_table(report.path("layers.csv"), beds)
        list_synthetic(report.listing, model, made, beds, args.noise, args.seed)
        report.summary |= {"model": model.name, "depths": made.well.depth.size, "layers": made.tops.size}

        def draw() -> Figure:
            from saik3_ui._verbs.invert.chart import interpretation

            both = replace(made.well, curves=made.well.curves + made.truth.curves)
            return interpretation(f"Logs and true parameters: {made.well.name}", both, model, made.tops)

        report.chart(draw)
