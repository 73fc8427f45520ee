"""A well's file, and how it is to be read."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from tapes import Well, read_well


@dataclass(frozen=True, kw_only=True)
class Reading:
    """The options of `read_well`, and the interval to keep."""

    top: float | None = None
    base: float | None = None
    depth_column: str | None = None
    depth_unit: str | None = None
    nulls: Sequence[float] | None = None
    units: Mapping[str, str] | None = None
    vocabulary: Path | None = None
    encoding: str | None = None
    frame: str | None = None
    sheet: str | None = None
    code: str | None = None
    salvage: bool = False
    reels: Sequence[Path] = ()

    @property
    def code_file(self) -> Path | None:
        """The file that `code` names, if it names one."""
        return Path(self.code) if self.code and Path(self.code).is_file() else None


@dataclass(frozen=True)
class WellSource:
    path: Path
    reading: Reading = field(default_factory=Reading)

    @property
    def files(self) -> list[Path]:
        """The files that `load` opens: the well, its further reels, a code table and a vocabulary."""
        return [self.path, *self.reading.reels, *filter(None, [self.reading.code_file, self.reading.vocabulary])]

    def load(self, *, words: Mapping[str, float] | None = None) -> Well:
        """Read the well, and cut it to the interval. `words` is as in `read_well`."""
        reading = self.reading
        return read_well(
            self.path,
            top=reading.top,
            base=reading.base,
            encoding=reading.encoding,
            depth_column=reading.depth_column,
            depth_unit=reading.depth_unit,
            nulls=reading.nulls,
            units=reading.units,
            vocabulary=reading.vocabulary,
            frame=reading.frame,
            sheet=reading.sheet,
            code=reading.code,
            salvage=reading.salvage,
            reels=reading.reels,
            words=words,
        )
