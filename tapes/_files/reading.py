"""`read_well`: tell a file's format, and hand it to its reader."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from numbers import Real
from os import PathLike
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from tapes._files.assembly import assemble, checked_depth_unit
from tapes._files.depths import find_depth_column, runs_one_way
from tapes._files.formats import format_of
from tapes._files.las.order import settle_order
from tapes._files.las.reader import looks_like_las, read_las
from tapes._files.plain_rows import plain_recording
from tapes._files.recording import Recording
from tapes._files.source import FileTooLargeError, naming, on_disk, read_bytes
from tapes._files.text import read_lines
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.checks import check_numbers, check_type, wrong_type
from tapes.common.errors import InputError
from tapes.common.well import Well

if TYPE_CHECKING:
    from tapes._paper.code.table import CodeLike
    from tapes.common.roles.vocabulary import Vocabulary

# Of a larger file of plain rows, only the interval asked for is kept in memory.
_LARGE = 8_000_000  # bytes


@dataclass(frozen=True, kw_only=True)
class _Request:
    """The options of `read_well` that steer the reading of all formats but tape."""

    name: str
    top: float | None
    base: float | None
    encoding: str | None
    depth_column: str | None
    depth_unit: str | None
    nulls: Sequence[float] | None
    frame: str | None
    sheet: str | None
    words: Mapping[str, float]
    vocabulary: Vocabulary | None

    def well_of(self, recording: Recording) -> Well:
        recording.name = recording.name or self.name
        for column in recording.columns:
            column.read_words(self.words)
        depth_column = self.depth_column
        if depth_column is None and self.vocabulary:
            from tapes._files.labels import depth_in

            depth_column = depth_in(self.vocabulary, recording)
        return assemble(recording, depth_column=depth_column, depth_unit=self.depth_unit, nulls=self.nulls)

    def carefully(self, lines: list[str], warnings: list[str]) -> Recording:
        if looks_like_las(lines):
            return read_las(lines, self.frame, warnings)
        from tapes._files.table.reader import table_from_lines
        from tapes._files.table.well import recording_of

        return recording_of(table_from_lines(lines, warnings), self.frame)

    def interval_of(self, sample: Recording) -> Callable[[Floats], Floats] | None:
        """What keeps the rows from `top` to `base`, if the file's first rows leave no doubt of its depth column."""
        if (self.top is None and self.base is None) or self.vocabulary:
            return None
        trial = Recording(sample.columns)
        trial.indexed = sample.indexed
        column = find_depth_column(trial, self.depth_column)
        if not runs_one_way(column.values) or column.unit[:1].isdecimal():
            return None
        place = sample.columns.index(column)

        def thin_out(block: Floats) -> Floats:
            depth = block[place]
            keep = ~(depth < (-np.inf if self.top is None else self.top - 1))
            keep &= ~(depth > (np.inf if self.base is None else self.base + 1))
            # The ends of each piece stay, so that the file's extent and step are still known.
            keep[:4] = keep[-4:] = True
            return block[:, keep]

        return thin_out


def _well_of_text(recording: Recording, request: _Request) -> Well:
    if recording.indexed:
        settle_order(recording)
    return request.well_of(recording)


def _read_text(path: Path, request: _Request) -> Well:
    size = path.stat().st_size
    select = request.interval_of if size > _LARGE else None
    advice = f"read a shorter interval, with {option('--top and --base', 'top, base')}"
    with _advising(advice), path.open("rb") as file:
        if recording := plain_recording(file, size, request.encoding, request.carefully, select):
            return _well_of_text(recording, request)
    warnings: list[str] = []
    return _well_of_text(request.carefully(read_lines(read_bytes(path), request.encoding, warnings), warnings), request)


def _read_frames(path: Path, request: _Request, *, is_lis: bool) -> Well:
    from tapes._files.dlis import read_frames
    from tapes._files.frames import well_of_frames

    frames, warnings = read_frames(path, is_lis=is_lis, encoding=request.encoding)
    well = well_of_frames(frames, request.frame, request.well_of)
    return replace(well, warnings=(*warnings, *well.warnings))


def _read_workbook(path: Path, request: _Request) -> Well:
    from tapes._files.table.reader import table_from_workbook
    from tapes._files.table.well import count_logs, recording_of

    table = table_from_workbook(read_bytes(path), request.sheet, worth=count_logs)
    return request.well_of(recording_of(table, request.frame))


@contextmanager
def _advising(advice: str) -> Iterator[None]:
    try:
        yield
    except FileTooLargeError:
        raise
    except MemoryError:
        raise FileTooLargeError(advice) from None


def _check_types(path: object, nulls: object, units: object, **texts: object) -> None:
    if not hasattr(path, "read"):
        check_type(path, (str, PathLike), "path", "a file's name or an open file", "io.BytesIO makes a file of bytes")
    for name, text in texts.items():
        check_type(text, (str, type(None)), name, "a text")
    check_type(units, (Mapping, type(None)), "units", 'a mapping such as {"NEUT": "%"}')
    if nulls is not None and not (isinstance(nulls, Collection) and all(isinstance(null, Real) for null in nulls)):
        raise wrong_type(nulls, "nulls", "a list of numbers")


def read_well(
    path: str | PathLike[str] | IO[Any],
    *,
    top: float | None = None,
    base: float | None = None,
    encoding: str | None = None,
    depth_column: str | None = None,
    depth_unit: str | None = None,
    nulls: Sequence[float] | None = None,
    units: Mapping[str, str] | None = None,
    vocabulary: str | PathLike[str] | None = None,
    frame: str | None = None,
    sheet: str | None = None,
    code: CodeLike | None = None,
    salvage: bool = False,
    reels: Sequence[str | PathLike[str]] = (),
    words: Mapping[str, float] | None = None,
) -> Well:
    """Read a LAS, CSV, TSV, xlsx, DLIS or LIS file, or a data tape.

    Values stay in the file's own units. The options settle what a file leaves open, and a format ignores those that
    it has no use for.

    Parameters
    ----------
    path : str, path or open file
        The file. An open one, of text or of bytes, is read from where it stands and is left open.
    top, base : float, optional
        The interval to keep, in the file's depth unit. Of a large file of plain rows, only this is held in memory.
    encoding : str, optional
        Of the text, such as ``"cp1250"``. By default it is detected.
    depth_column : str, optional
        The name of the column that holds the depth.
    depth_unit : str, optional
        What the depths are in, whatever the file says. They are not converted.
    nulls : list of float, optional
        The numbers that mean a missing value beside a declared NULL, instead of -999.25, -999, -9999 and the like.
    units : dict, optional
        What curves are in, whatever the file says, such as ``{"NEUT": "%"}``. They are not converted.
    vocabulary : str or path, optional
        A TOML file of further mnemonics and words for the logs and the depth.
    frame : str, optional
        A DLIS or LIS frame, a LAS section, or one well of a table of several; by name or by number from 1.
        ``"A,B"`` and ``"all"`` join frames.
    sheet : str, optional
        A workbook's sheet, by name or by number from 1.
    code : str, path or Code, optional
        A tape's code, by name or as a table file.
    salvage : bool
        Read a damaged tape, with each damaged number as a missing value.
    reels : list of paths
        The further reels of a tape.
    words : dict, optional
        Cells of text that stand for numbers, such as ``{"A": 1, "B": 2}`` for a column of classes.

    Returns
    -------
    Well
        Its `warnings` say whatever had to be inferred or repaired. What cannot be raises `InputError`.

    Examples
    --------
    >>> from io import StringIO
    >>> well = read_well(StringIO("Depth (ft);GR\\n101,5;60\\n101,0;\\n"))
    >>> well.depth.tolist(), well.depth_unit, well["GR"].values.tolist()
    ([101.0, 101.5], 'ft', [nan, 60.0])
    """
    frame, sheet = (str(part) if isinstance(part, int) else part for part in (frame, sheet))
    texts = {"encoding": encoding, "depth_column": depth_column, "depth_unit": depth_unit, "frame": frame}
    _check_types(path, nulls, units, sheet=sheet, **texts)
    check_numbers(top=top, base=base)
    depth_unit = None if depth_unit is None else checked_depth_unit(depth_unit)
    known = None
    if vocabulary is not None:
        from tapes._files.labels import read_vocabulary

        check_type(vocabulary, (str, PathLike), "vocabulary", "a file's name")
        known = read_vocabulary(Path(vocabulary))
    whole = "this kind of file is read whole, whatever interval is asked for; split it by depth or by curves"
    with on_disk(path) as (stored, shown, is_decoded), naming(stored), _advising(whole):
        request = _Request(
            name=shown.stem,
            top=top,
            base=base,
            encoding="utf-8" if is_decoded else encoding,
            depth_column=depth_column,
            depth_unit=depth_unit,
            nulls=nulls,
            frame=frame,
            sheet=sheet,
            words=words or {},
            vocabulary=known,
        )
        head = read_bytes(stored, 4096)
        kind = format_of(stored, head, request.encoding)
        if kind == "tape":
            from tapes._files.tape import read_tape

            well = read_tape([stored, *map(Path, reels)], code, salvage)
            well = replace(well, depth_unit=depth_unit or well.depth_unit)
        elif reels:
            advice = option("--reel", "reels")
            raise InputError(f"only a tape has further reels, and this file is no tape; leave out {advice}")
        elif kind == "text":
            well = _read_text(stored, request)
        elif kind == "xlsx":
            well = _read_workbook(stored, request)
        else:
            well = _read_frames(stored, request, is_lis=kind == "lis")
        if units or known:
            from tapes._files.labels import relabelled

            well = relabelled(well, units or {}, known)
    return well.between(top, base)
