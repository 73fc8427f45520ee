"""A data tape as a well file."""

from __future__ import annotations

from pathlib import Path

from tapes._files.limits import check_size
from tapes._paper.code.table import CodeLike
from tapes._paper.grammar.wells import tape_from_well, well_from_tape
from tapes._paper.images.reels import load_data_tape
from tapes.common.well import Well
from tapes.paper import punch_data_tape


def read_tape(reels: list[Path], code: CodeLike | None, salvage: bool) -> Well:
    check_size(sum(reel.stat().st_size for reel in reels), "the tape")
    return well_from_tape(load_data_tape(reels, code, salvage=salvage))


def write_tape(well: Well, path: Path, code: CodeLike | None) -> None:
    path.write_bytes(punch_data_tape(tape_from_well(well), code))
