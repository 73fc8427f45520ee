"""Checks of the types of arguments. Each error says what is wanted."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Integral, Real
from os import PathLike

from tapes.common.errors import WrongTypeError
from tapes.common.well import Well

_TO_WELL = {"DataFrame": "convert it with Well.from_pandas", "LASFile": "convert it with Well.from_lasio"}


def wrong_type(value: object, name: str, wanted: str, way_out: str = "") -> WrongTypeError:
    """The error for the argument `name`, which should have been what `wanted` says in words."""
    given = "None" if value is None else type(value).__name__
    return WrongTypeError(f"{name} must be {wanted}, not {given}" + (f"; {way_out}" if way_out else ""))


def check_type(value: object, kinds: type | tuple[type, ...], name: str, wanted: str, way_out: str = "") -> None:
    """Refuse a value that is of none of `kinds`.

    >>> check_type(3, (str, bytes), "code", "a name")
    Traceback (most recent call last):
    tapes.common.errors.WrongTypeError: code must be a name, not int
    """
    if not isinstance(value, kinds):
        raise wrong_type(value, name, wanted, way_out)


def check_well(value: object, name: str = "well") -> None:
    """Refuse what is no `Well`, and say how to make one of it."""
    if isinstance(value, str | PathLike):
        way_out = "read the file with tapes.read_well"
    else:
        way_out = _TO_WELL.get(type(value).__name__, "read one with tapes.read_well, or make one with tapes.Well")
    check_type(value, Well, name, "a Well", way_out)


def check_numbers(**arguments: object) -> None:
    """Refuse each argument that is neither a number nor None."""
    for name, value in arguments.items():
        if value is not None and not isinstance(value, Real):
            raise wrong_type(value, name, "a number")


def check_integers(**arguments: object) -> None:
    """Refuse each argument that is neither a whole number nor None."""
    for name, value in arguments.items():
        if value is not None and not isinstance(value, Integral):
            raise wrong_type(value, name, "a whole number")


def as_names(value: object, name: str) -> list[str]:
    """One name or several, as a list.

    >>> as_names("GR", "to"), as_names(("GR", "SP"), "to")
    (['GR'], ['GR', 'SP'])
    """
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    for item in items:
        check_type(item, str, name, "a name or a list of names")
    return list(map(str, items))
