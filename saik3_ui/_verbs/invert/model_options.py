"""The options that choose and adjust a model, for `invert`, `synth` and `correlate`."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from dataclasses import replace

from algol_ports.inversion import Basis
from algol_ports.inversion.internal import EQUATIONS, LOGS, PRESETS
from saik3_ui._shared.options import assignment, count, names, whole
from saik3_ui._verbs.invert.model_input import ModelChoice
from tapes import InputError

_EQUATION_FORMS = ", ".join(f"{name}={'|'.join(forms)}" for name, forms in EQUATIONS.items())


def _capitals(text: str) -> list[str]:
    return names(text.upper())


def _curve(text: str) -> tuple[str, str]:
    log, _, curve = (part.strip() for part in text.partition("="))
    if not log or not curve:
        raise ArgumentTypeError(f"{text!r} is not of the form LOG=CURVE, such as DEN=RHOZ")
    return log.upper(), curve


def _equation(text: str) -> tuple[str, str]:
    name, _, form = (part.strip() for part in text.lower().partition("="))
    if form not in EQUATIONS.get(name, ()):
        raise ArgumentTypeError(f"{text!r} is none of {_EQUATION_FORMS}")
    return name, form


def _unknown(text: str) -> tuple[str, str]:
    name, _, scope = (part.strip() for part in text.partition("="))
    return name.upper(), scope.lower() or "zone"


def _basis(text: str) -> Basis:
    kind, degree, parameters, layers, *rest = [*text.split(":"), "", "", ""]
    if any(rest):
        raise InputError(f"--basis {text} has too many parts; write it as legendre:2:POR,VSH:3")
    numbers = tuple(map(count, names(layers))) if layers else ()
    return Basis(kind.lower(), whole(degree or "0"), tuple(_capitals(parameters)) if parameters else (), numbers)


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
    add(
        "--equation",
        type=_equation,
        action="append",
        default=[],
        metavar="NAME=FORM",
        help=f"another form of a response equation: {_EQUATION_FORMS} (repeatable)",
    )


def add_adjustments(parser: ArgumentParser, *, bases: bool = True) -> None:
    add = parser.add_argument_group("changes to the model").add_argument
    add("--logs", type=_capitals, metavar="A,B", help=f"fit only these of {', '.join(LOGS)}")
    add(
        "--curve",
        type=_curve,
        action="append",
        default=[],
        metavar="LOG=CURVE",
        help="the well's curve for a log, such as DEN=RHOZ (repeatable)",
    )
    add("--minerals", type=_capitals, metavar="A,B", help="of an estimated model: SD, LM, DO, the commonest first")
    add(
        "--unknown",
        type=_unknown,
        action="append",
        default=[],
        metavar="NAME[=layer]",
        help="seek BM, BA, BN, NEUTA or NEUTB too, with one value a zone or a layer (repeatable)",
    )
    if not bases:
        parser.set_defaults(basis=[])
        return
    add(
        "--basis",
        action="append",
        default=[],
        metavar="KIND:DEGREE[:PARAMETERS[:LAYERS]]",
        help="let parameters vary within layers, as in legendre:2 or power:4:POR,VSH:3 (repeatable)",
    )


def model_choice_of(args: Namespace) -> ModelChoice:
    """What `add_model_options` parsed."""
    values: dict[str, float] = {}
    for name, value in args.set:
        if values.setdefault(name.upper(), value) != value:
            raise InputError(f"--set gives {name.upper()} two values; give one")
    return ModelChoice(name=args.model, values=values, equations=dict(args.equation))


def adjusted_choice_of(args: Namespace) -> ModelChoice:
    """What `add_model_options` and `add_adjustments` parsed."""
    try:
        bases = tuple(map(_basis, args.basis))
    except ArgumentTypeError as error:
        raise InputError(f"--basis: {error}; write it as legendre:2:POR,VSH:3") from None
    return replace(
        model_choice_of(args),
        logs=args.logs,
        curves=dict(args.curve),
        minerals=args.minerals,
        unknown=dict(args.unknown),
        bases=bases,
    )
