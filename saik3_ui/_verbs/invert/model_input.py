"""The options --model and --set, and the model file that a verb leaves for editing."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from algol_ports.inversion import Model, format_model, parse_model, preset
from algol_ports.inversion.internal import PRESETS
from saik3_ui._shared.options import assignment
from saik3_ui._shared.report import Report, untouched_outputs
from tapes import InputError
from tapes.internal.files import naming, read_bytes, read_lines

MODEL_FILE = "model.toml"


def add_model_options(parser: ArgumentParser, default: str) -> None:
    """`default` says in words what serves where no model is named."""
    add = parser.add_argument_group("model").add_argument
    add("--model", metavar="FILE|PRESET", help=f"a model file, or one of {', '.join(PRESETS)} (default: {default})")
    add(
        "--set",
        type=assignment,
        action="append",
        default=[],
        metavar="NAME=V",
        help="set a constant, such as RW=0.05, or fix a parameter, such as SW=1 (repeatable)",
    )


def given_values(args: Namespace) -> dict[str, float]:
    """The values of --set, by their names in capitals."""
    values: dict[str, float] = {}
    for name, value in args.set:
        if values.setdefault(name.upper(), value) != value:
            raise InputError(f"--set gives {name.upper()} two values; give one")
    return values


def model_inputs(args: Namespace) -> list[Path]:
    """The model file, if --model names one."""
    return [] if args.model is None or args.model in PRESETS else [Path(args.model)]


def load_model(args: Namespace, default: str = "shaly-sand") -> Model:
    """The model that --model names, or else the preset `default`, with the values of --set."""
    if not model_inputs(args):
        return preset(args.model or default).with_values(**given_values(args))
    path = Path(args.model)
    if not path.exists():
        raise InputError(f"{path} is neither a file nor a preset; the presets are {', '.join(PRESETS)}")
    with naming(path):
        model = parse_model("\n".join(read_lines(read_bytes(path), None, [])))
    return model.with_values(**given_values(args))


def write_model(report: Report, args: Namespace, model: Model) -> None:
    """Write model.toml, but never over one that was edited. If that is the input, the model goes beside it."""
    target, text, name = args.out / MODEL_FILE, format_model(model), MODEL_FILE
    if target.is_file():
        if any(target.samefile(path) for path in model_inputs(args)):
            name = "model-used.toml"
        elif target not in untouched_outputs(args.out) and target.read_bytes() != text.encode():
            raise InputError(
                f"{target} has been edited and would be replaced; use it with --model {target}, move it, or choose "
                "another folder"
            )
    report.path(name).write_text(text, encoding="utf-8", newline="\n")
