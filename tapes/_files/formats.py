"""`read_well` and `write_well`: tell the format, and hand the file to its reader or writer."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

from tapes._files.recording import Recording
from tapes._files.source import is_workbook, naming, read_bytes
from tapes._files.text import is_text, read_lines
from tapes.common.errors import InputError
from tapes.common.well import Well

WRITABLE = (".las", ".csv", ".ptp")


def _format_of(path: Path, data: bytes, encoding: str | None) -> str:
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
    if is_image or (b"|" in head and b"~" not in head) or b"saik" in head.replace(b"\0", b"").lower()[:100]:
        from tapes._paper.images.reels import looks_like_tape

        if looks_like_tape(path):
            return "tape"
    return "text"


def is_tape(path: Path) -> bool:
    """Whether `read_well` would take this file for a data tape."""
    if not path.is_file():
        return False
    with naming(path), path.open("rb") as file:
        return _format_of(path, file.read(4096), None) == "tape"


def _read_recording(
    path: Path, data: bytes, kind: str, encoding: str | None, frame: str | None, sheet: str | None
) -> Recording:
    if kind in ("dlis", "lis"):
        from tapes._files.dlis import read_frame

        return read_frame(path, frame, is_lis=kind == "lis", encoding=encoding)
    warnings: list[str] = []
    lines = None
    if kind == "text":
        from tapes._files.las.reader import looks_like_las, read_las

        lines = read_lines(data, encoding, warnings)
        if looks_like_las(lines):
            return read_las(lines, frame, warnings)
        from tapes._files.table.long_table import long_recording

        if recording := long_recording(lines, warnings):
            return recording
    from tapes._files.table.reader import table_from_lines, table_from_workbook
    from tapes._files.table.well import recording_of

    table = table_from_workbook(data, sheet) if lines is None else table_from_lines(lines, warnings)
    return recording_of(table, frame)


def read_well(
    path: str | PathLike[str],
    *,
    encoding: str | None = None,
    depth_column: str | None = None,
    depth_unit: str | None = None,
    nulls: Sequence[float] | None = None,
    frame: str | None = None,
    sheet: str | None = None,
    code: str | PathLike[str] | None = None,
    salvage: bool = False,
    reels: Sequence[str | PathLike[str]] = (),
    words: Mapping[str, float] | None = None,
) -> Well:
    """Read a LAS, CSV, TSV, xlsx, DLIS or LIS file, or a data tape. Values stay in the file's own units.

    Whatever had to be inferred or repaired is in the well's `warnings`. What cannot be raises `InputError`.
    The options settle what a file leaves open, and a format ignores those that it has no use for:

    encoding: of the text, such as ``"cp1250"``.
    depth_column: the name of the column that holds the depth.
    depth_unit: what the depths are in, whatever the file says. They are not converted.
    nulls: the numbers that mean a missing value beside a declared NULL, instead of -999.25, -999, -9999 and the like.
    frame: a DLIS or LIS frame, a LAS log section, or one well of a table of several; by name or number from 1.
    sheet: a workbook's sheet, by name or number from 1.
    code: a tape's code, by name or as a table file.
    salvage: read a damaged tape, with each damaged number as a missing value.
    reels: the further reels of a tape.
    words: cells of text that stand for numbers, such as ``{"A": 1, "B": 2}`` for a column of classes.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     _ = Path(folder, "a.csv").write_text("Depth (ft);GR\\n101,5;60\\n101,0;\\n")
    ...     well = read_well(Path(folder, "a.csv"))
    >>> well.depth.tolist(), well.depth_unit, well["GR"].values.tolist()
    ([101.0, 101.5], 'ft', [nan, 60.0])
    """
    from tapes._files.assembly import assemble, checked_depth_unit

    path = Path(path)
    depth_unit = None if depth_unit is None else checked_depth_unit(depth_unit)
    with naming(path):
        data = read_bytes(path)
        kind = _format_of(path, data, encoding)
        if kind == "tape":
            from tapes._files.tape import read_tape

            well = read_tape([path, *map(Path, reels)], code, salvage)
            return replace(well, depth_unit=depth_unit or well.depth_unit)
        if reels:
            raise InputError("only a tape has further reels, and this file is no tape; leave out --reel")
        recording = _read_recording(path, data, kind, encoding, frame, sheet)
        recording.name = recording.name or path.stem
        for column in recording.columns:
            column.read_words(words or {})
        return assemble(recording, depth_column=depth_column, depth_unit=depth_unit, nulls=nulls)


def output_suffix(path: Path) -> str:
    """The suffix of `path` in lower case, if a well can be written to it."""
    if path.suffix.lower() not in WRITABLE:
        raise InputError(f"cannot tell a format from the name {path.name}; end it in one of {', '.join(WRITABLE)}")
    return path.suffix.lower()


def write_well(well: Well, path: str | PathLike[str], *, code: str | PathLike[str] | None = None) -> None:
    """Write LAS 2.0, CSV or a data tape, as the suffix says: ``.las``, ``.csv`` or ``.ptp``.

    Every value reads back exactly. CSV has one header row, and so carries no units. `code` is a tape's code, by
    name or as a table file; the default is ``optima``.

    >>> from tempfile import TemporaryDirectory
    >>> from tapes import Curve
    >>> with TemporaryDirectory() as folder:
    ...     write_well(Well([10.0, 10.5], (Curve("GR", [41.5, float("nan")]),)), Path(folder, "a.csv"))
    ...     Path(folder, "a.csv").read_text().splitlines()
    ['DEPTH,GR', '10,41.5', '10.5,']
    """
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
