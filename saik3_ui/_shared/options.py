"""Options that several verbs share, and their value types."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path


def number(text: str) -> float:
    try:
        value = float(text)
    except ValueError:
        value = math.nan
    if not math.isfinite(value):
        raise ArgumentTypeError(f"{text!r} is not a number")
    return value


def positive(text: str) -> float:
    value = number(text)
    if value <= 0:
        raise ArgumentTypeError(f"must be above zero, not {text}")
    return value


def whole(text: str) -> int:
    if not text.strip().isdecimal():
        raise ArgumentTypeError(f"{text!r} is not a whole number of 0 or more")
    return int(text)


def count(text: str) -> int:
    value = whole(text)
    if value == 0:
        raise ArgumentTypeError("must be 1 or more")
    return value


def names(text: str) -> list[str]:
    """A comma-separated list."""
    items = [item.strip() for item in text.split(",")]
    if not all(items):
        raise ArgumentTypeError(f"{text!r} has an empty name; write the names as A,B")
    return items


def assignment(text: str) -> tuple[str, float]:
    """NAME=VALUE."""
    name, equals, value = text.partition("=")
    if not equals or not name.strip():
        raise ArgumentTypeError(f"{text!r} is not of the form NAME=VALUE")
    return name.strip(), number(value)


def add_output_options(parser: ArgumentParser, *, required: bool = True) -> None:
    group = parser.add_argument_group("output")
    group.add_argument("--out", type=Path, metavar="DIR", required=required, help="folder for the results")
    group.add_argument("--no-chart", action="store_true", help="do not draw charts")


def add_seed_option(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=whole, default=0, metavar="N", help="seed of the random numbers (default 0)")


def settings_of(args: Namespace) -> dict[str, object]:
    """The options that decide a result."""
    return {name: value for name, value in vars(args).items() if name not in ("verb", "execute", "out")}
