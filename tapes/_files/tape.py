"""A data tape as a well file."""

from __future__ import annotations

from os import PathLike
from pathlib import Path

from tapes._files.limits import check_size
from tapes._paper.grammar.wells import tape_from_well, well_from_tape
from tapes._paper.images.reels import load_data_tape
from tapes.common.well import Well
from tapes.paper import load_code, punch_data_tape


def read_tape(reels: list[Path], code: str | PathLike[str] | None, salvage: bool) -> Well:
    check_size(sum(reel.stat().st_size for reel in reels), "the tape")
    return well_from_tape(load_data_tape(reels, Path(code) if isinstance(code, PathLike) else code, salvage=salvage))


def write_tape(well: Well, path: Path, code: str | PathLike[str] | None) -> None:
    path.write_bytes(punch_data_tape(tape_from_well(well), None if code is None else load_code(code)))
