"""What a synthetic well or field is to be."""

from __future__ import annotations

import dataclasses

from saik3_ui._verbs.invert.model_input import ModelChoice


@dataclasses.dataclass(frozen=True)
class Settings:
    """The fields and their defaults are those of the command's options."""

    model: ModelChoice = dataclasses.field(default_factory=ModelChoice)
    case: str | None = None
    beds: int | None = None
    top: float = 0.0
    step: float = 0.1
    noise: float | None = None
    seed: int = 0
    field: str | None = None
    wells: int | None = None
    depths: int | None = None
