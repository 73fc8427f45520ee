"""A file's bytes, and the choice among the parts of a file that holds several."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from tapes._files import limits
from tapes.common.errors import InputError
from tapes.common.names import excerpt, matching

_FOREIGN = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Office file; save it as .xlsx or .csv",
    b"\x1f\x8b\x08": "compressed with gzip; unpack it first",
    b"LASF": "a LAS point cloud, not a Log ASCII Standard file",
    b"%PDF": "a PDF document; export the logs as LAS or CSV",
}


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


def read_bytes(path: Path) -> bytes:
    """The whole of a file that is neither empty nor too large, nor of a kind known to be no well file."""
    size = path.stat().st_size
    limits.check_size(size)
    with path.open("rb") as file:
        # A pipe does not tell its size.
        data = file.read(size or limits.MAX_BYTES + 1)
    limits.check_size(len(data))
    if not data:
        raise InputError("the file is empty; export it again")
    for mark, kind in _FOREIGN.items():
        if data.startswith(mark):
            raise InputError(f"the file is {kind}")
    return data


def is_workbook(data: bytes) -> bool:
    return data.startswith(b"PK\x03\x04")


def choose_part(names: Sequence[str], details: Sequence[str], wanted: str | None, kind: str, option: str) -> int:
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
    choice = f"choose one with {option}, by name or by number from 1: {shown}"
    if wanted is not None:
        raise InputError(f"{wanted} names no single {kind}; {choice}")
    error = ChoiceNeededError(f"the file has {len(names)} {kind}s; {choice}")
    error.kind, error.option, error.parts = kind, option, tuple(parts)
    raise error
