"""What the actions of `saik3 tape` are given, as plain values."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple


@dataclass(frozen=True)
class TapeSource:
    """The reels of a job. What is None is identified."""

    paths: Sequence[Path]
    code: str | None = None
    orientation: str | None = None
    form: str | None = None
    salvage: bool = False

    @property
    def files(self) -> list[Path | str | None]:
        """What no output may overwrite."""
        return [*self.paths, self.code]


@dataclass(frozen=True)
class Selection:
    """Which numbers of a tape make the table, and in which columns."""

    runs: Sequence[int] | None = None
    skip: int = 0
    take: int | None = None
    columns: Sequence[str] = ("VALUE",)
    top: float | None = None
    step: float | None = None


class Voice(NamedTuple):
    """Where an action sends its result, its messages and its warnings. A result brings its own last new line."""

    show: Callable[[str], None]
    tell: Callable[[str], None]
    warn: Callable[[str], None]
