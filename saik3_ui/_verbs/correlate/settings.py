"""What the correlation of a field is asked to do: to carry tops, or to invert all wells jointly."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from saik3_ui._shared.table_input import TableReading
from saik3_ui._shared.well_input import Reading
from saik3_ui._verbs.invert.model_input import ModelChoice


@dataclass(frozen=True, kw_only=True)
class FieldSettings:
    """What both tasks take. The fields and their defaults are those of the command's options."""

    wells: Path
    reading: Reading = field(default_factory=Reading)
    tables: TableReading = field(default_factory=TableReading)
    grid: int | None = None
    section: Sequence[str] | None = None


@dataclass(frozen=True, kw_only=True)
class CarrySettings(FieldSettings):
    tops: Path
    logs: Sequence[str] | None = None
    curves: Mapping[str, str] = field(default_factory=dict)
    flatten: str | None = None


@dataclass(frozen=True, kw_only=True)
class JointSettings(FieldSettings):
    layers: int
    degree: int | Sequence[int]
    series: str = "legendre"
    contacts: Sequence[int] = ()
    onlaps: Sequence[int] = ()
    tops: Path | None = None
    start: Path | None = None
    parameters: Path | None = None
    lateral: Mapping[str, int | Sequence[int]] = field(default_factory=dict)
    model: ModelChoice = field(default_factory=ModelChoice)
    optimiser: str = "marquardt"
    iterations: int | None = None
    regularisation: float | None = None
    rescale: bool = True
    seed: int = 0
