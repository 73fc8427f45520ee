"""What the layer modelling of one well is asked to do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from saik3_ui._shared.table_input import TableReading
from saik3_ui._shared.well_input import Reading, WellSource


def is_table(path: Path) -> bool:
    return path.suffix.lower() in (".csv", ".tsv", ".txt", ".xlsx")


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
    names: Mapping[float, str] = field(default_factory=dict)
    prior: Path | None = None
    transitions: Path | None = None
    tables: TableReading = field(default_factory=TableReading)
    trend: bool = False
    slopes: Sequence[float] | None = None
    survivors: int | None = None
    probability: bool = False

    @property
    def labelled(self) -> list[WellSource]:
        """The wells to learn from. They are read whole, with the well's nulls, encoding and vocabulary.

        A table seldom says what its depths are, so tables also share the column and the unit of depth.
        """
        own = self.well.reading
        reading = Reading(nulls=own.nulls, encoding=own.encoding, vocabulary=own.vocabulary)
        alike = replace(reading, depth_column=own.depth_column, depth_unit=own.depth_unit)
        return [
            WellSource(path, alike if is_table(path) and is_table(self.well.path) else reading)
            for path in dict.fromkeys(self.learn)
        ]

    @property
    def files(self) -> list[Path]:
        """All that is read, the well first."""
        return [*self.well.files, *filter(None, (self.rocks, self.prior, self.transitions)), *self.learn]
