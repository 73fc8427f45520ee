"""The format of a file, and `write_well`."""

from __future__ import annotations

import re
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from tapes._files.source import is_workbook, naming
from tapes._files.text import is_text
from tapes.common.checks import check_type, check_well
from tapes.common.errors import InputError
from tapes.common.well import Well

if TYPE_CHECKING:
    from tapes._paper.code.table import CodeLike

WRITABLE = (".las", ".csv", ".ptp")
_DUMPED_LEADER = rb"(?:\b(?:0x)?0{1,8}[\s,]+){8}"


def format_of(path: Path, data: bytes, encoding: str | None) -> str:
    """One of tape, dlis, lis, xlsx and text. The content decides wherever it can."""
    suffix = path.suffix.lower()
    if suffix == ".ptp":
        return "tape"
    if is_workbook(data):
        return "xlsx"
    if b"V1.00RECORD" in data[:200]:
        return "dlis"
    if not is_text(data) and encoding is None and suffix in (".dlis", ".lis", ".lti", ".tif"):
        return "dlis" if suffix == ".dlis" else "lis"
    # Loading the tape reader takes longer than reading a well, so it is asked only about likely files.
    head = data[:4096]
    is_image = head[:4] in (bytes(4), b"\xff" * 4) or not is_text(data)
    is_drawing_or_dump = b"~" not in head and (b"|" in head or re.search(_DUMPED_LEADER, head[:600]))
    if is_image or is_drawing_or_dump or b"saik" in head.replace(b"\0", b"").lower()[:100]:
        from tapes._paper.images.files import looks_like_tape

        if looks_like_tape(path):
            return "tape"
    return "text"


def is_tape(path: Path) -> bool:
    """Whether `read_well` would take this file for a data tape."""
    if not path.is_file():
        return False
    with naming(path), path.open("rb") as file:
        return format_of(path, file.read(4096), None) == "tape"


def output_suffix(path: Path) -> str:
    """The suffix of `path` in lower case, if a well can be written to it."""
    if path.suffix.lower() not in WRITABLE:
        raise InputError(f"cannot tell a format from the name {path.name}; end it in one of {', '.join(WRITABLE)}")
    return path.suffix.lower()


def write_well(well: Well, path: str | PathLike[str], *, code: CodeLike | None = None) -> None:
    """Write LAS 2.0, CSV or a data tape, as the suffix says: ``.las``, ``.csv`` or ``.ptp``.

    Every value reads back exactly. CSV has one header row, and so carries no units.

    Parameters
    ----------
    well : Well
        What to write.
    path : str or path
        The file. One that exists is replaced.
    code : str, path or Code, optional
        A tape's code, by name or as a table file. The default is ``optima``.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from tapes import Curve
    >>> with TemporaryDirectory() as folder:
    ...     write_well(Well([10.0, 10.5], (Curve("GR", [41.5, float("nan")]),)), Path(folder, "a.csv"))
    ...     Path(folder, "a.csv").read_text().splitlines()
    ['DEPTH,GR', '10,41.5', '10.5,']
    """
    check_well(well)
    check_type(path, (str, PathLike), "path", "a file's name")
    path = Path(path)
    suffix = output_suffix(path)
    if suffix == ".las":
        from tapes._files.las.writer import write_las

        write_las(well, path)
    elif suffix == ".csv":
        from tapes._files.table.writer import write_csv

        write_csv(well, path)
    else:
        from tapes._files.tape import write_tape

        write_tape(well, path, code)
