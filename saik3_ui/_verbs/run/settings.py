"""What a run of SAIK-3 is asked to do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from saik3.internal import Setting
from saik3_ui._shared.table_input import TableReading
from saik3_ui._shared.well_input import WellSource


@dataclass(frozen=True)
class Settings:
    """The well's file, the table of known porosities, and the arguments of `saik3.run`."""

    well: WellSource
    control: Mapping[str, Setting] = field(default_factory=dict)
    variants: Sequence[Mapping[str, Setting]] = ()
    keys: Sequence[int] = ()
    profile: str = "paper"
    calibrate: Path | None = None
    tables: TableReading = field(default_factory=TableReading)
