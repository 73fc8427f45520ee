"""What the layer modelling of one well is asked to do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from saik3_ui._shared.table_input import TableReading
from saik3_ui._shared.well_input import Reading, WellSource


@dataclass(frozen=True)
class Settings:
    """The fields and their defaults are those of the command's options. `logarithmic` holds ``--linear`` too."""

    well: WellSource
    curves: Sequence[str] | None = None
    logarithmic: Mapping[str, bool] = field(default_factory=dict)
    thickness: float | None = None
    layers: int | None = None
    persistence: float | None = None
    penalty: float | None = None
    min_thickness: float | None = None
    sigma: Mapping[str, float | str] = field(default_factory=dict)
    heavy_tails: float | None = None
    keep_spikes: bool = False
    levels: Sequence[int] = ()
    level_values: Mapping[str, list[float]] = field(default_factory=dict)
    rocks: Path | None = None
    learn: Sequence[Path] = ()
    label: str | None = None
    prior: Path | None = None
    transitions: Path | None = None
    tables: TableReading = field(default_factory=TableReading)
    trend: bool = False
    slopes: Sequence[float] | None = None
    survivors: int | None = None
    probability: bool = False

    @property
    def labelled(self) -> list[WellSource]:
        """The wells to learn from. They are read whole, with the well's nulls and encoding."""
        reading = Reading(nulls=self.well.reading.nulls, encoding=self.well.reading.encoding)
        return [WellSource(path, reading) for path in dict.fromkeys(self.learn)]

    @property
    def files(self) -> list[Path]:
        """All that is read, the well first."""
        return [*self.well.files, *filter(None, (self.rocks, self.prior, self.transitions)), *self.learn]
