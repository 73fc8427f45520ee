"""The wells that files, folders and globs stand for, and a folder's name for each."""

from __future__ import annotations

import glob
import os
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from saik3_ui._verbs.batch.record import RECORD
from tapes import InputError

SUFFIXES = (".las", ".csv", ".tsv", ".xlsx", ".dlis", ".lis", ".ptp")
OWN_FILES = ("summary.csv", "summary.json", "listing.txt", "chart.png")


def _is_result(path: Path) -> bool:
    """Whether a batch wrote this: a search must not take results for wells."""
    if path.name in OWN_FILES and any(path.parent.glob(f"*/{RECORD}")):
        return True
    return any((folder / RECORD).is_file() for folder in path.absolute().parents[:2])


def _refuse(error: OSError) -> None:
    raise InputError(f"cannot search {error.filename}: {error.strerror}; name the wells with a glob instead")


def _search(folder: Path) -> Iterator[Path]:
    for place, folders, files in os.walk(folder, onerror=_refuse):
        folders[:] = sorted(name for name in folders if not name.startswith("."))
        for name in sorted(files):
            # A name in ~$ is the lock of an open workbook.
            if name.lower().endswith(SUFFIXES) and not name.startswith((".", "~$")):
                yield Path(place, name)


def _files(pattern: str, out: Path) -> list[Path]:
    path = Path(pattern)
    if not path.is_dir() and (path.exists() or not glob.has_magic(pattern)):
        return [path]
    places = [path] if path.is_dir() else map(Path, sorted(glob.glob(pattern, recursive=True)))  # noqa: PTH207
    files = [file for place in places for file in (_search(place) if place.is_dir() else [place])]
    # A glob may well ask for the results of another batch.
    files = [
        file for file in files if not (_is_result(file) and (path.is_dir() or out.resolve() in file.resolve().parents))
    ]
    if files:
        return files
    if path.is_dir():
        raise InputError(f"{pattern} holds no file ending in {', '.join(SUFFIXES)}; name other files with a glob")
    raise InputError(f"no well matches {pattern}; check the pattern")


def _names(path: Path) -> list[str]:
    """Names for a well's folder, from the plainest to the fullest."""
    path = Path(os.path.abspath(path))  # noqa: PTH100 (a link keeps its own name)
    typed = f"{path.stem}_{path.suffix[1:]}"
    names = [path.stem, f"{path.parent.name}_{path.stem}", typed, f"{path.parent.name}_{typed}"]
    return [re.sub(r'^\.|[. ]$|[\x00-\x1f\\:*?"<>|\ud800-\udfff]', "_", name)[-100:] for name in names]


def _named(files: Sequence[Path]) -> dict[str, Path]:
    """Each file under its plainest name that no other file shares, even on a disk that ignores letter case."""
    choices = [_names(file) for file in files]
    uses = Counter(name for names in choices for name in {name.casefold() for name in names})
    taken = {*OWN_FILES, *uses}
    wells = {}
    for file, names in zip(files, choices, strict=True):
        name = next((name for name in names if uses[name.casefold()] == 1 and name.casefold() not in OWN_FILES), None)
        if name is None:
            numbered = (f"{names[1]}-{number}" for number in range(1, len(taken) + 2))
            name = next(name for name in numbered if name.casefold() not in taken)
            taken.add(name.casefold())
        wells[name] = file
    return wells


def find_wells(patterns: Sequence[str], out: Path) -> dict[str, Path]:
    """Each well once, in the order given, by the name of its folder in `out`. A file need not exist."""
    files: dict[str, Path] = {}
    for pattern in patterns:
        for file in _files(pattern, out):
            files.setdefault(os.path.realpath(file), file)
    if not any(file.exists() for file in files.values()):
        raise InputError(f"there is no file or folder {patterns[0]}; check the name")
    return _named(list(files.values()))


def check_apart(inputs: Iterable[Path], wells: Iterable[str], out: Path) -> None:
    """Refuse an input that the results for `wells` could replace."""
    written = {Path(os.path.realpath(out / name)) for name in (*wells, *OWN_FILES)}
    for file in inputs:
        real = Path(os.path.realpath(file))
        if not written.isdisjoint((real, *real.parents)):
            raise InputError(
                f"{file} lies where the batch writes its results; copy it elsewhere, or choose another --out"
            )
