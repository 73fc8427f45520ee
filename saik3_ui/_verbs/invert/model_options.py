"""The options that adjust an inversion's model."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from dataclasses import replace

from algol_ports.inversion import Basis, Model
from algol_ports.inversion.internal import LOGS
from saik3_ui._shared.options import count, names, whole
from saik3_ui._verbs.invert.model_input import given_values, load_model
from tapes import InputError
from tapes.common.names import check_name


def _capitals(text: str) -> list[str]:
    return names(text.upper())


def _curve(text: str) -> tuple[str, str]:
    log, _, curve = (part.strip() for part in text.partition("="))
    if not log or not curve:
        raise ArgumentTypeError(f"{text!r} is not of the form LOG=CURVE, such as DEN=RHOZ")
    return log.upper(), curve


def _unknown(text: str) -> tuple[str, str]:
    name, _, scope = (part.strip() for part in text.partition("="))
    return name.upper(), scope.lower() or "zone"


def _basis(text: str) -> Basis:
    kind, degree, parameters, layers, *rest = [*text.split(":"), "", "", ""]
    if any(rest):
        raise InputError(f"--basis {text} has too many parts; write it as legendre:2:POR,VSH:3")
    numbers = tuple(map(count, names(layers))) if layers else ()
    return Basis(kind.lower(), whole(degree or "0"), tuple(_capitals(parameters)) if parameters else (), numbers)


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
        help="seek BM, BA or BN too, with one value a zone or a layer (repeatable)",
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


def _with_logs(model: Model, logs: list[str] | None, curves: dict[str, str]) -> Model:
    for log in (*(logs or ()), *curves):
        check_name(log, model.logs, "log for this model:")
    kept = {name: log for name, log in model.logs.items() if not logs or name in (*logs, *curves)}
    return replace(model, logs={name: replace(log, curve=curves.get(name, log.curve)) for name, log in kept.items()})


def model_for(args: Namespace, estimate: Callable[..., Model]) -> Model:
    """The model that was named, or else the one that `estimate` reads off the logs, with the changes asked for."""
    curves = dict(args.curve)
    if args.model is None:
        model = estimate(values=given_values(args), logs=args.logs, curves=curves, minerals=args.minerals)
    elif args.minerals:
        raise InputError("--minerals is for an estimated model; leave out --model, or name the minerals in its file")
    else:
        model = _with_logs(load_model(args), args.logs, curves)
    try:
        bases = tuple(map(_basis, args.basis))
    except ArgumentTypeError as error:
        raise InputError(f"--basis: {error}; write it as legendre:2:POR,VSH:3") from None
    return replace(model, unknown={**model.unknown, **dict(args.unknown)}, bases=model.bases + bases)
