"""steps.json in a well's folder: what each finished step was made from, so that a later batch can keep it."""

from __future__ import annotations

import hashlib
import json
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from saik3_ui._shared.report import output_file, sha256
from saik3_ui._verbs.batch.job import Command, FigureValue
from tapes import InputError
from tapes.common.version import VERSION

RECORD, RECORD_FORMAT = "steps.json", 1


@dataclass(frozen=True)
class Entry:
    """A finished step. `files` maps each output's name to its digest."""

    fingerprint: str
    files: dict[str, str]
    warnings: list[str]
    figures: dict[str, FigureValue]


def fingerprint(folder: Path, command: Command) -> str:
    """A digest of all that decides a step's result. A file counts by its name and content, not by its place or date."""
    words = list(command.words)
    for file in command.files:
        path = folder / file
        content = f"{path.name} {sha256(path) if path.is_file() else 'missing'}"
        words = [word.removesuffix(file) + content if word.endswith(file) else word for word in words]
    return hashlib.sha256(json.dumps([VERSION, command.verb, words]).encode()).hexdigest()


def _entries(path: Path) -> dict[str, Entry]:
    """A record that is missing or damaged has none, and the steps are done again."""
    try:
        content = json.loads(path.read_bytes())
        if content["format_version"] <= RECORD_FORMAT:
            entries = {step: Entry(**entry) for step, entry in content["steps"].items()}
            names = [name for step, entry in entries.items() for name in (step, *entry.files.keys())]
            return entries if all(name == Path(name).name != ".." for name in names) else {}
    except (FileNotFoundError, ValueError, KeyError, TypeError, AttributeError):
        return {}
    raise InputError(f"a newer saik3 wrote {path}; update saik3, or choose another --out")


class Record:
    """The record of one well's folder. Each change is on the disk at once."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.entries = _entries(folder / RECORD)
        if not self.entries:
            self._save()

    def _save(self) -> None:
        steps = {step: asdict(entry) for step, entry in sorted(self.entries.items())}
        with output_file(self._folder / RECORD, []) as path:
            path.write_text(json.dumps({"format_version": RECORD_FORMAT, "steps": steps}, indent=2) + "\n")

    def add(self, step: str, entry: Entry) -> None:
        self.entries[step] = entry
        self._save()

    def is_current(self, step: str, wanted: str) -> bool:
        """Whether the step was made with this fingerprint and has all its files. A power cut can leave one empty."""
        entry = self.entries.get(step)
        if entry is None or entry.fingerprint != wanted:
            return False
        paths = [self._folder / step / name for name in entry.files]
        return all(path.is_file() and path.stat().st_size for path in paths)

    def edited(self, step: str) -> list[Path]:
        """The step's files that somebody has changed since."""
        files = {self._folder / step / name: digest for name, digest in self.entries[step].files.items()}
        return [
            path
            for path, digest in files.items()
            if path.is_file() and path.stat().st_size > 0 and sha256(path) != digest
        ]

    def discard(self, step: str) -> list[Path]:
        """Remove an outdated step's files, which would mislead. Edited ones are renamed instead, and returned."""
        if step not in self.entries:
            return []
        saved = []
        for path in self.edited(step):
            saved.append(path.replace(path.with_stem(f"{path.stem}.edited-{sha256(path)[:8]}")))
        for name in self.entries.pop(step).files:
            (self._folder / step / name).unlink(missing_ok=True)
        with suppress(OSError):
            (self._folder / step).rmdir()
        self._save()
        return saved
