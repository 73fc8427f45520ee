"""Run SAIK-3 on the built-in example tape, and show the listing.

The tape is synthetic: SAIK-3's own rock model made it. With --out, the results are written as by `saik3 run`,
beside the tape itself (example.ptp) and the true porosity, clay and saturation (truth.las).
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from saik3 import run
from saik3.internal import example
from saik3_ui._shared.options import add_output_options, output_of
from saik3_ui._shared.report import open_report, sha256
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.run.report import write_run
from tapes import InputError, write_well
from tapes.paper import punch_data_tape


def configure(parser: ArgumentParser) -> None:
    add_output_options(parser, required=False)


def execute(args: Namespace) -> None:
    if args.pdf and not args.out:
        raise InputError("--pdf needs a folder for listing.pdf; add --out DIR")
    tape, truth = example()
    frames = punch_data_tape(tape)
    result = run(frames)
    if args.out:
        with open_report(output_of(args), "", []) as report:
            report.path("example.ptp").write_bytes(frames)
            write_well(truth, report.path("truth.las"))
            write_run(report, result, tape.header)
            digest = sha256(report.path("example.ptp"))
            report.summary |= {"input_sha256": digest, "inputs": [{"file": "example.ptp", "sha256": digest}]}
            report.summary["synthetic"] = True
    show(result.listing)
