"""Recompute the numbers that the source papers print, with this program's own code, and report how each compares.
With --out, also draw the papers' figures that can be recomputed.

With --against, compare results of your own with a run of SAIK-3 instead, curve by curve. RESULTS is a punched result
tape or a table in any readable format, with a depth and some of KPN, KPR, CI, KRG, KP*KRG and CLASS. RUN_DIR is the
--out folder of `saik3 run`. If that run enlarged its step, it is repeated with each reading of the enlargement.

The exit status is 1 if a figure that should agree does not, or if a curve differs.
"""

from __future__ import annotations

import json
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import asdict
from functools import partial
from pathlib import Path

from saik3_ui._shared.options import add_output_options, add_reading_options, number, output_of, reading_of
from saik3_ui._shared.report import plain
from saik3_ui._shared.terminal import progress, show, tell, warn
from saik3_ui._shared.well_input import WellSource
from saik3_ui._validation.figure import AGREES
from saik3_ui._validation.gather import gather, passed, tally
from saik3_ui._verbs.run import command as run_command
from saik3_ui._verbs.run.settings import Settings
from saik3_ui._verbs.validate import against_listing as against
from saik3_ui._verbs.validate import enlargements, published
from saik3_ui._verbs.validate.columns import CURVES, curve_named
from saik3_ui._verbs.validate.comparison import compare
from saik3_ui._verbs.validate.inputs import read_both
from tapes import InputError, Saik3Error
from tapes.common.names import latin
from tapes.common.version import VERSION

JSON_FORMAT = 1
MISMATCH = 1


def _fraction(text: str) -> float:
    value = number(text)
    if not 0 <= value < 1:
        raise ArgumentTypeError(f"is a fraction from 0 to below 1, such as 0.02 for 2 p.u.; not {text}")
    return value


def _curve_and_column(text: str) -> tuple[str, str]:
    name, _, column = text.partition("=")
    curve = curve_named(name)
    if curve is None or not column.strip():
        raise ArgumentTypeError(f"{text!r} is not of the form CURVE=COLUMN, where CURVE is one of {', '.join(CURVES)}")
    return curve, column.strip()


def _add_comparison_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("comparing, with --against").add_argument
    add(
        "--tolerance", type=_fraction, metavar="V", help="allowed beyond the print precision, as a fraction (default 0)"
    )
    add(
        "--curve",
        type=_curve_and_column,
        action="append",
        metavar="CURVE=COLUMN",
        help="the column that holds a curve, if its name does not show it (repeatable)",
    )
    add_reading_options(parser)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print JSON instead of the report")
    subject = parser.add_mutually_exclusive_group().add_argument
    subject(
        "--source",
        type=latin,
        action="append",
        default=[],
        metavar="AUTHOR",
        help="only this paper: dobroka, frydecki, szendro or vermes (repeatable)",
    )
    subject("--against", type=Path, nargs=2, metavar=("RESULTS", "RUN_DIR"), help="hold a run against your results")
    add_output_options(parser, required=False)
    _add_comparison_options(parser)


def _refuse_comparison_options(args: Namespace) -> None:
    parser = ArgumentParser()
    _add_comparison_options(parser)
    for name, default in vars(parser.parse_args([])).items():
        if getattr(args, name) != default:
            raise InputError(f"--{name.replace('_', '-')} applies only with --against RESULTS RUN_DIR; leave it out")


def _show_json(content: dict[str, object]) -> None:
    show(json.dumps(plain({"format_version": JSON_FORMAT, "saik3_version": VERSION, **content}), indent=2))


def _check_figures(args: Namespace) -> bool:
    _refuse_comparison_options(args)
    with progress("recomputing") as advance:
        figures = gather(args.source, advance)
    counts, success = tally(figures), passed(figures)
    if args.out:
        published.write(output_of(args), args.source, figures)
    if args.json:
        _show_json(published.content(figures))
    else:
        show(published.text(figures))
    if not success:
        tell(f"saik3 validate: failed: {counts[AGREES]} figures agree, and {counts['failed']} that should do not")
    return success


def _settings_of(run: enlargements.EnlargedRun) -> Settings:
    """The options that the run's summary records, with its files where they are now."""
    parser, files = ArgumentParser(), run.find_inputs()
    run_command.configure(parser)
    options = vars(parser.parse_args(["well", "--out", "out"])) | dict(run.settings)
    for name in ("well", "calibrate"):
        options[name] = options[name] and files[options[name]]
    options["reel"] = [files[name] for name in options["reel"]]
    options["code"] = options["code"] and str(files.get(options["code"], options["code"]))
    return run_command.settings_of(Namespace(**options))


def _check_run(args: Namespace) -> bool:
    if args.out:
        raise InputError("--out draws the papers' figures, and does not go with --against; leave it out")
    results_path, run_path = args.against
    results, run = read_both(WellSource(results_path, reading_of(args)), run_path)
    hold = partial(compare, results, named=dict(args.curve or ()), tolerance=args.tolerance or 0.0)
    comparison, trials = hold(run), list[enlargements.Trial]()
    warnings = [*results.warnings, *comparison.warnings]
    if enlarged := enlargements.enlarged_run(run_path):
        try:
            trials = enlargements.try_readings(_settings_of(enlarged), enlarged.variant, results, hold)
        except (Saik3Error, KeyError) as error:
            warnings.append(f"the run enlarged its step, but cannot be repeated to try the other readings: {error}")
    if args.json:
        curves = [
            {"curve": curve.curve, "column": curve.column, "scale": curve.scale, "status": curve.status}
            | curve.statistics
            | {"worst": [dict(zip(("depth", "results", "run"), row, strict=True)) for row in curve.worst()]}
            for curve in comparison.curves
        ]
        content = {"passed": comparison.passed, "depths": comparison.depths, "curves": curves, "warnings": warnings}
        tried = {"readings": [*map(asdict, trials)], "fitting": enlargements.fitting(trials)} if trials else None
        _show_json(content | {"enlargement": tried})
    else:
        show(against.report(comparison, (results_path, results), (run_path, run), warnings, trials))
    for warning in warnings:
        warn(warning)
    if not comparison.passed:
        tell(f"saik3 validate: {against.verdict(comparison)}")
    return comparison.passed


def execute(args: Namespace) -> int:
    return 0 if (_check_run if args.against else _check_figures)(args) else MISMATCH
