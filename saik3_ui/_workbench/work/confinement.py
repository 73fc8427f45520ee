"""Holds a command to the present folder, which has only the files that were given to the workbench."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path, PureWindowsPath
from typing import Any

from saik3_ui._shared.table_input import TableReading
from tapes import InputError, Saik3Error

_NAME_OR_FILE = ("code", "model", "start")  # options that take a built-in name as well as a file
_FILE_COLUMNS = ("FILE", "SURVEY")  # of a table of wells


def _listed_files(options: Mapping[str, Any]) -> Iterator[str]:
    try:
        table = TableReading(options["table_encoding"], options["table_sheet"]).load(options["wells"])
    except Saik3Error:
        return  # the verb fails on it too, and has the better message
    for column in _FILE_COLUMNS:
        if column in table:
            yield from (cell.strip() for cell in table.texts(column))


def _check(name: str | Path) -> None:
    path = PureWindowsPath(name)  # which knows both kinds of slash
    if path.anchor or ".." in path.parts or str(name).startswith("~"):
        raise InputError(f"the workbench uses only the files given to it, and {name} lies elsewhere; use a plain name")


def confine(options: Mapping[str, Any]) -> None:
    """Raise InputError if an option, or a table that an option names, points out of the present folder."""
    for option, given in options.items():
        for value in given if isinstance(given, list) else [given]:
            if isinstance(value, Path) or (option in _NAME_OR_FILE and isinstance(value, str)):
                _check(value)
    if options["verb"] == "correlate":
        for name in _listed_files(options):
            _check(name)
