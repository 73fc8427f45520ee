"""Someone who follows a verb's work in place of the terminal, as the workbench does."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol


class Attendant(Protocol):
    def admit(self, options: Mapping[str, object]) -> None:
        """Raise InputError if the verb may not run with these options."""

    def advance(self, share: float) -> None:
        """This share of the work is done."""

    def receive(self, result: object) -> None:
        """A result, for showing. It is handed over before the charts are drawn."""

    def wait(self, message: str, keys: set[int]) -> None:
        """The machine has stopped at a WAIT, and goes on when this returns. The keys may be changed."""


@dataclass(frozen=True)
class Draft:
    """A report that lacks only its charts and its PDF. The folder is gone once they are made."""

    folder: Path
    summary: Mapping[str, Any]


_PRESENT: ContextVar[Attendant | None] = ContextVar("attendant", default=None)


@contextmanager
def attended_by(someone: Attendant) -> Iterator[None]:
    token = _PRESENT.set(someone)
    try:
        yield
    finally:
        _PRESENT.reset(token)


def attendant() -> Attendant | None:
    return _PRESENT.get()


def hand_over(result: object) -> None:
    """Give a result to the attendant, if there is one."""
    if someone := attendant():
        someone.receive(result)
