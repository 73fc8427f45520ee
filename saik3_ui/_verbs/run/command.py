"""Run SAIK-3 (Frydecki and Dębski, 1975) on the emulated ODRA-1204.

From resistivity, gamma and neutron logs, which need no calibration, it finds porosity, clay and saturation.
A caliper and an SP are used if the well has them. Give --rw if you know it, and run one formation at a time.
The first line printed is the grade: good, fair or poor, with the reason and what would improve it.
Writes listing.txt, result.las (KPN, KPR, CI, KRG, CLASS), chart.png and summary.json.
"""

from __future__ import annotations

import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import Any

from emulator.internal import PROFILES
from saik3.internal import GIVEN, KEYS, LOGS, Setting
from saik3_ui._shared.attendant import attendant
from saik3_ui._shared.calibration import add_neutron_options
from saik3_ui._shared.options import (
    add_output_options,
    add_table_options,
    add_well_argument,
    assignment,
    output_of,
    positive,
    table_reading_of,
    well_source_of,
    whole,
)
from saik3_ui._shared.terminal import show, tell
from saik3_ui._verbs.run.settings import Settings
from saik3_ui._verbs.run.work import perform
from tapes import InputError

_REPEATED: dict[str, Any] = {"action": "append", "default": []}


def _datum(text: str) -> tuple[str, str]:
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals and value):
        raise ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return name.lower(), value


def _variant(text: str) -> dict[str, str]:
    return dict(map(_datum, text.split(",")))


def _given(text: str) -> tuple[str, float]:
    name, value = assignment(text)
    if name.lower() not in GIVEN:
        raise ArgumentTypeError(f"{name} is no parameter; choose from {', '.join(GIVEN)}")
    return name.lower(), value


def configure(parser: ArgumentParser) -> None:
    add_well_argument(parser)
    add_output_options(parser)
    add = parser.add_argument_group("method").add_argument
    add("--rw", type=positive, metavar="OHMM", help="resistivity of the formation water, at depth")
    add("--rmf", type=positive, metavar="OHMM", help="that of the mud filtrate, with which the SP gives Rw")
    add("--step", type=positive, metavar="S", help="working step (default: the logs'); enlarged if the drum is full")
    add("--given", type=_given, metavar="NAME=V", help=f"a known parameter: {', '.join(GIVEN)}", **_REPEATED)
    add("--refine", action="store_true", help="remove the bias of the published lines (not in the original)")
    add("--strict", action="store_true", help="exit 3 rather than assume a parameter that could not be fitted")
    add("--control", type=_datum, metavar="NAME=V", help="any control datum, such as classes=1", **_REPEATED)
    add("--variant", type=_variant, metavar="NAME=V,...", help="one interpretation for each", **_REPEATED)
    add = parser.add_argument_group("curves, by default found by mnemonic and unit").add_argument
    for log in (*LOGS, "sp"):
        add(f"--{log}", metavar="CURVE", help=f"the {log} curve" + ", or none" * (log in ("caliper", "sp")))
    add_neutron_options(parser)
    add_table_options(parser, "the table of --calibrate")
    add = parser.add_argument_group("machine").add_argument
    meanings = "; ".join(f"{key} {meaning}" for key, meaning in KEYS.items())
    add("--key", type=whole, metavar="N", help=f"a console key that is down: {meanings}", **_REPEATED)
    add("--profile", choices=PROFILES, default="paper", help="176K of core as in the paper (default), or 16K")
    add("--trace", action="store_true", help="list the blocks of the paper's flow charts, and their drum transfers")


def _control(args: Namespace) -> dict[str, Setting]:
    options = [
        (name, getattr(args, name)) for name in (*LOGS, "sp", "neutron_kind", "rw", "rmf", "step", "top", "base")
    ]
    options += [(name, 1) for name in ("refine", "strict", "trace") if getattr(args, name)]
    control: dict[str, Setting] = {}
    for name, value in (*options, *args.given, *args.control):
        if value is not None and control.setdefault(name, value) != value:
            raise InputError(f"{name} is set twice, to {control[name]} and to {value}; set it once")
    return control


def _operator(message: str, keys: set[int]) -> None:
    """The WAIT of key 20, for a person at a terminal."""
    tell(f"{message}  WAIT  Enter ends this iteration; r and Enter releases the key")
    if sys.stdin.readline().strip().lower() == "r":
        keys.discard(20)


def settings_of(args: Namespace) -> Settings:
    known = args.calibrate, table_reading_of(args)
    return Settings(well_source_of(args), _control(args), args.variant, args.key, args.profile, *known)


def execute(args: Namespace) -> None:
    at_terminal = sys.stdin is not None and sys.stdin.isatty() and sys.stderr.isatty()
    someone = attendant()
    operator = someone.wait if someone else _operator if at_terminal else None
    show(perform(settings_of(args), output_of(args), operator))
