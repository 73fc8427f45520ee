"""Advice in a warning or an error names the option if the command is running, and the argument if Python calls."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_FOR_COMMAND = ContextVar("advice is for the command", default=False)


@contextmanager
def command_wording() -> Iterator[None]:
    """Within this, and in this thread, `option` speaks of the command's options."""
    token = _FOR_COMMAND.set(True)
    try:
        yield
    finally:
        _FOR_COMMAND.reset(token)


def option(command: str, python: str | None = None) -> str:
    """How the caller would write a setting. `python` is needed unless the argument is named as the option is.

    Call it when the message is made, and not when a module is imported.

    >>> option("--max-shift"), option("--spline 2.5"), option("--salvage", "salvage=True")
    ('`max_shift`', '`spline=2.5`', '`salvage=True`')
    >>> with command_wording():
    ...     option("--salvage", "salvage=True")
    '--salvage'
    """
    if _FOR_COMMAND.get():
        return command
    if python is None:
        name, _, value = command.removeprefix("--").partition(" ")
        python = name.replace("-", "_") + (f"={value}" if value else "")
    return f"`{python}`"


def interval_options() -> str:
    """How the caller chooses an interval of a well."""
    return option("--top and --base", "well.between(top, base)")
