"""What the workbench keeps while it runs: uploads, the folders of its jobs, and the settings on its pages."""

from __future__ import annotations

import re
import shutil
from itertools import count
from pathlib import Path
from typing import Any

_LONGEST_NAME = 200  # bytes; file systems take 255


def plain_name(name: str) -> str:
    """A name from the browser, as one that can only mean a file in the present folder.

    >>> plain_name("../a/well 1.las"), plain_name("..")
    ('well 1.las', 'upload')
    """
    last = re.split(r"[/\\]", name)[-1]
    printable = "".join(letter if letter.isprintable() else "_" for letter in last)
    shortened = printable.encode()[-_LONGEST_NAME:].decode(errors="ignore")
    return shortened if shortened.strip(". ") else "upload"


def duplicate(source: Path, target: Path) -> None:
    """Give a file a second name, or else copy it. No verb writes into an input, so the two cannot come to differ."""
    try:
        target.hardlink_to(source)
    except OSError:
        shutil.copyfile(source, target)


class Store:
    """`memory` holds the settings, so that they outlast a reloading of the page."""

    def __init__(self, folder: Path) -> None:
        self.jobs = folder / "jobs"
        self.jobs.mkdir()
        self.uploads: dict[str, Path] = {}
        self.memory: dict[str, Any] = {}
        self._folder = folder
        self._numbers = count(1)

    def _new_folder(self, parent: Path) -> Path:
        folder = parent / str(next(self._numbers))
        folder.mkdir()
        return folder

    def new_job(self) -> Path:
        return self._new_folder(self.jobs)

    def new_file(self, name: str) -> Path:
        """A path of this name that no other file has."""
        return self._new_folder(self._folder) / plain_name(name)

    def written(self, name: str, text: str) -> Path:
        path = self.new_file(name)
        path.write_text(text, encoding="utf-8", errors="replace", newline="\n")
        return path

    def adopted(self, source: Path) -> Path:
        """A copy that outlasts its source."""
        path = self.new_file(source.name)
        shutil.copyfile(source, path)
        return path
