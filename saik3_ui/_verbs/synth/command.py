"""Make a synthetic well: the logs of a model's beds, with Gaussian noise.

Writes result.las (the logs), truth.las (the true parameters), layers.csv (the beds, for `saik3 invert --tops`) and
model.toml (the model, to edit or to invert with). Depths are in metres.

With --field it writes a LAS file for each well, wells.csv (their places), model.toml, and the truth as boundaries.csv
and layers.csv.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from algol_ports.inversion.field.internal import FIELDS
from algol_ports.inversion.internal import CASES
from saik3_ui._shared.options import add_output_options, add_seed_option, count, number, output_of, positive
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.invert.model_options import add_model_options, model_choice_of
from saik3_ui._verbs.synth.settings import Settings
from saik3_ui._verbs.synth.work import perform


def configure(parser: ArgumentParser) -> None:
    add_model_options(parser, "shaly-sand")
    add = parser.add_argument_group("well").add_argument
    add("--case", choices=CASES, metavar="NAME", help=f"a case of the report, in place of a model: {', '.join(CASES)}")
    add("--beds", type=count, metavar="N", help="draw this many beds at random, as variations of the model's own")
    add("--top", type=number, default=0.0, metavar="DEPTH", help="the first depth, in m (default 0)")
    add("--step", type=positive, default=0.1, metavar="S", help="between depths, in m (default 0.1)")
    add("--noise", type=number, metavar="F", help="as a fraction of each reading (default: the model's errors)")
    add = parser.add_argument_group("a field of wells, for `saik3 correlate`").add_argument
    add("--field", choices=FIELDS, metavar="NAME", help=f"{', '.join(FIELDS)}; the first two are the report's")
    add("--wells", type=count, metavar="N", help="of a random field (default 12); --beds gives its layers (default 5)")
    add("--depths", type=count, metavar="N", help="in each well of a random field (default 100 a layer)")
    add_seed_option(parser)
    add_output_options(parser)


def execute(args: Namespace) -> None:
    names = ("case", "beds", "top", "step", "noise", "seed", "field", "wells", "depths")
    settings = Settings(model_choice_of(args), **{name: getattr(args, name) for name in names})
    if hint := perform(settings, output_of(args)):
        show(hint)
