"""What each kind of depth matching is asked to do. The fields and their defaults are those of the command's options."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TypedDict

from saik3_ui._shared.table_input import TableReading
from saik3_ui._shared.well_input import WellSource


class Form(TypedDict, total=False):
    """The keywords that all the matching functions share."""

    degree: int | None
    spline: float | None
    max_shift: float | None
    plain: bool


@dataclass(frozen=True, kw_only=True)
class _Common:
    well: WellSource
    to: Sequence[str] = ()
    form: Form = field(default_factory=lambda: Form())


@dataclass(frozen=True, kw_only=True)
class LogSettings(_Common):
    move: Sequence[str]
    carry: Sequence[str] | Mapping[str, str] = ()
    gradient: Sequence[str] = ()


@dataclass(frozen=True, kw_only=True)
class CoreSettings(_Common):
    table: Path
    value: str
    depth: str = "DEPTH"
    by: str | None = None
    logarithmic: bool = False
    tables: TableReading = field(default_factory=TableReading)


@dataclass(frozen=True, kw_only=True)
class ColumnSettings(_Common):
    table: Path
    rock: str | None = None
    tables: TableReading = field(default_factory=TableReading)


Settings = LogSettings | CoreSettings | ColumnSettings
