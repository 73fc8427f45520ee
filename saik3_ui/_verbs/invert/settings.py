"""What an inversion of one well is asked to do."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path

from saik3_ui._shared.table_input import TableReading
from saik3_ui._shared.well_input import WellSource
from saik3_ui._verbs.invert.model_input import ModelChoice


@dataclass(frozen=True)
class Settings:
    """The fields and their defaults are those of the command's options."""

    well: WellSource
    model: ModelChoice = field(default_factory=ModelChoice)
    calibrate: Path | None = None
    neutron_kind: str | None = None
    layers: int | None = None
    tops: Path | None = None
    tables: TableReading = field(default_factory=TableReading)
    pointwise: bool = False
    errors: str = "total"
    optimiser: str = "marquardt"
    iterations: int | None = None
    seed: int = 0
    truth: Path | None = None

    @property
    def files(self) -> list[Path]:
        """All that is read, the well first."""
        return [*self.well.files, *self.model.files, *filter(None, (self.tops, self.calibrate, self.truth))]
