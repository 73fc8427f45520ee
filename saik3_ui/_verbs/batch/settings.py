"""What a batch is asked to do."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    """`wells` are files, folders or globs. `read` holds reading options as a recipe would give them."""

    recipe: Path
    wells: Sequence[str]
    read: Mapping[str, object] = field(default_factory=dict)
    jobs: int | None = None
    scheduler: str | None = None
    timeout: float | None = None
    redo: bool = False
