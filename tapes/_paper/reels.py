"""The files of one job."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from tapes._paper.code import load_code
from tapes._paper.content import DataTape
from tapes._paper.data_tape import read_data_tape
from tapes._paper.parsing import OPENING, parse_data_tape
from tapes._paper.typed import encoding_of, typed_text


def _is_typed(data: bytes) -> bool:
    return bool(OPENING.match(data[:4096].decode(encoding_of(data), "replace")))


def looks_like_tape(path: Path) -> bool:
    """Whether a file is a tape image, or the typed text of a data tape."""
    with path.open("rb") as file:
        return path.suffix.lower() == ".ptp" or _is_typed(file.read(4096))


def load_data_tape(paths: Sequence[Path], code: str | Path | None = None, *, salvage: bool = False) -> DataTape:
    """Read the reels of one job, in order."""
    reels = [path.read_bytes() for path in paths]
    if all(map(_is_typed, reels)):
        return parse_data_tape("\n".join(typed_text(reel, str(path)) for reel, path in zip(reels, paths, strict=True)))
    return read_data_tape(b"".join(reels), load_code(code or "optima"), salvage=salvage)
