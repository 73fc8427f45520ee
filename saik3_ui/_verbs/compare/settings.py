"""What a comparison is asked to do."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Settings:
    """`old` is the output folder of `saik3 run` or its result.las, and `new` that of `saik3 invert`."""

    old: Path
    new: Path
    top: float | None = None
    base: float | None = None
