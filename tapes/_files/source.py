"""A file's bytes, and the choice among the parts of a file that holds several."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from typing import IO, Any

from tapes._files import limits
from tapes.common.advice import option
from tapes.common.errors import InputError
from tapes.common.names import excerpt, matching

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as .xlsx or .csv",
    b"\x1f\x8b\x08": "compressed with gzip; unpack it first",
    b"LASF": "a LAS point cloud, not a Log ASCII Standard file",
    b"Rar!\x1a": "a RAR archive; unpack it first",
    b"7z\xbc\xaf": "a 7z archive; unpack it first",
    b"PAR1\x15": "a Parquet table; save it as CSV, or use Well.from_pandas",
    b"\x89HDF": "an HDF5 file; export the logs as LAS or CSV",
    b"<?xml": "XML; export the logs as LAS or CSV",
    b"<!DOCTYPE": "a web page, perhaps of a download that failed; get the file again",
    b"<!doctype": "a web page, perhaps of a download that failed; get the file again",
    b"<html": "a web page, perhaps of a download that failed; get the file again",
    b"version https://git-lfs": "only a pointer of Git LFS; fetch its content with `git lfs pull`",
    b"%PDF": "a PDF document; export the logs as LAS or CSV",
}


class FileTooLargeError(MemoryError):
    """Memory ran out in reading a file. `advice` says what would help."""

    def __init__(self, advice: str) -> None:
        super().__init__(advice)
        self.advice = advice

    def __str__(self) -> str:
        return f"out of memory; {self.advice}"


class ChoiceNeededError(InputError):
    """A file holds several frames, sheets or wells. `parts` has a line that describes each."""

    kind = ""
    option = ""
    parts: tuple[str, ...] = ()


@contextmanager
def naming(path: Path) -> Iterator[None]:
    """Put the file's name before the message of any error in reading it."""
    try:
        yield
    except InputError as error:
        if str(path) not in str(error):
            error.args = (f"{path}: {error}",)
        raise
    except OSError as error:
        raise InputError(f"cannot read {error.filename or path}: {error.strerror}; check the name") from None


def read_bytes(path: Path, most: int | None = None) -> bytes:
    """A file, or its first `most` bytes, if it is neither empty nor too large, nor known to be no well file."""
    size = path.stat().st_size
    limits.check_size(size)
    with path.open("rb") as file:
        # A pipe does not tell its size.
        data = file.read(most or size or limits.MAX_BYTES + 1)
    limits.check_size(len(data))
    if not data:
        raise InputError("the file is empty; export it again")
    for mark, kind in _FOREIGN.items():
        if data[:100].removeprefix(b"\xef\xbb\xbf").startswith(mark):
            raise InputError(f"the file is {kind}")
    return data


@contextmanager
def on_disk(source: str | PathLike[str] | IO[Any]) -> Iterator[tuple[Path, Path, bool]]:
    """A file to read, its name for messages, and whether it holds text that was already decoded.

    dlisio and the tape reader need a file on disk, and the quick reader one that it can read twice. So what comes
    from an open file or a pipe is copied.
    """
    if isinstance(source, str | PathLike) and not (Path(source).is_fifo() or Path(source).is_char_device()):
        yield Path(source), Path(source), False
        return
    from tempfile import TemporaryDirectory

    name = source if isinstance(source, str | PathLike) else getattr(source, "name", None)
    shown = Path(name if isinstance(name, str | PathLike) and Path(name).name else "well")
    with TemporaryDirectory() as folder:
        path, is_decoded = Path(folder, shown.name), False
        with naming(shown), path.open("wb") as copy, _opened(source) as file:
            try:
                while piece := file.read(1 << 20):
                    is_decoded = isinstance(piece, str)
                    copy.write(piece.encode("utf-8", "replace") if is_decoded else piece)
                    limits.check_size(copy.tell())
            except UnicodeDecodeError as error:
                raise InputError(f'the text is not valid {error.encoding}; open the file in the mode "rb"') from None
        try:
            yield path, shown, is_decoded
        except InputError as error:
            error.args = (str(error).replace(str(path), str(shown)),)
            raise


@contextmanager
def _opened(source: str | PathLike[str] | IO[Any]) -> Iterator[IO[Any]]:
    if isinstance(source, str | PathLike):
        with Path(source).open("rb") as file:
            yield file
    elif getattr(source, "closed", False):
        raise InputError("the file is closed; pass it while it is open")
    else:
        yield source


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def choose_part(names: Sequence[str], details: Sequence[str], wanted: str | None, kind: str, flag: str) -> int:
    """The place of the part that `wanted` names or numbers from 1. It may be None if there is only one part."""
    if wanted is None and len(names) == 1:
        return 0
    if wanted is not None:
        if len(found := matching(wanted, names)) == 1:
            return found[0]
        if wanted in (numbers := [str(number) for number in range(1, len(names) + 1)]):
            return numbers.index(wanted)
    parts = [f"{excerpt(name)} ({detail})" for name, detail in zip(names, details, strict=True)]
    shown = "; ".join(parts[:20]) + ("; and more, which `saik3 info` lists" if len(parts) > 20 else "")
    choice = f"choose one with {option(flag)}, by name or by number from 1: {shown}"
    if wanted is not None:
        raise InputError(f"{wanted} names no single {kind}; {choice}")
    error = ChoiceNeededError(f"the file has {len(names)} {kind}s; {choice}")
    error.kind, error.option, error.parts = kind, flag, tuple(parts)
    raise error
