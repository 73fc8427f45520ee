"""An output folder, which appears whole or not at all: listing, charts, summary and the verb's own files."""

from __future__ import annotations

import gc
import hashlib
import json
import math
import shutil
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from emulator import Listing
from emulator.internal import LinePrinter
from saik3_ui._shared.attendant import Draft, hand_over
from saik3_ui._shared.terminal import tell, warn
from tapes import InputError
from tapes.common.version import VERSION

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from tapes.common.grade import Grade

# Functions that draw charts, by the name of each chart's file without .png. The first is "chart".
Drawings = Mapping[str, Callable[[], "Figure"]]

SUMMARY_FORMAT = 1
PAPERS = ("fanfold", "a4")
_MOST_NAMED = 20
_MOST_WARNINGS = 3  # on the terminal, for a verb that ranks its warnings


def sha256(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def plain(value: object) -> object:
    """`value` in JSON's own types; a number that is not finite becomes null."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    return str(value) if isinstance(value, Path) else value


def _is_input(path: Path, inputs: Iterable[Path]) -> bool:
    return path.exists() and any(path.samefile(source) for source in inputs)


def _check_target(path: Path, inputs: Iterable[Path]) -> None:
    if _is_input(path, inputs):
        raise InputError(f"{path} is an input and would be overwritten; write the output elsewhere")
    if path.is_dir():
        raise InputError(f"{path} is a folder, where a file is to be written; move it or write the output elsewhere")


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """A scratch folder on the disk of `folder`, which need not exist yet."""
    nearest = next(place for place in (folder.absolute(), *folder.absolute().parents) if place.exists())
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, so nothing can be written under it; name a folder")
    try:
        stage = Path(tempfile.mkdtemp(prefix=".saik3-", dir=nearest))
    except OSError as error:
        raise InputError(f"cannot write in {nearest}: {error.strerror}; write the output elsewhere") from None
    try:
        yield stage
    finally:
        shutil.rmtree(stage, ignore_errors=True)


@contextmanager
def output_file(path: Path, inputs: Iterable[Path]) -> Iterator[Path]:
    """Yield a scratch path of the same name, and move it to `path` if all goes well."""
    _check_target(path, inputs)
    with _staging(path.parent) as stage:
        yield stage / path.name
        path.parent.mkdir(parents=True, exist_ok=True)
        (stage / path.name).replace(path)


@contextmanager
def _no_collection() -> Iterator[None]:
    """Loading matplotlib and drawing make many objects and free none, so the garbage collector would only take time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def grade_summary(grade: Grade) -> dict[str, str]:
    """A grade as the keys of a summary."""
    return {"grade": str(grade), "grade_reason": grade.reason, "grade_advice": grade.advice}


def new_listing(verb: str, subject: str, warnings: Iterable[str] = ()) -> Listing:
    """A verb's listing with its page heading, which opens with `warnings`."""
    listing = Listing(LinePrinter(f"saik3 {verb}: {subject}"))
    for warning in warnings:
        listing.warning(warning)
    return listing


@dataclass(frozen=True)
class Output:
    """Where a verb's report goes. `settings` are recorded in its summary. `pdf` is one of `PAPERS`, or None."""

    verb: str
    folder: Path
    charts: bool = True
    settings: Mapping[str, object] = field(default_factory=dict)
    pdf: str | None = None


class Report:
    """What a verb fills in. `summary` takes its results, and `settings` the values it chose for options left open.

    A verb that puts its worst warnings first sets `warnings_ranked`, and the terminal then shows only the first three.
    A ``summary["grade"]`` of good, fair or poor also goes into the table of a batch.
    A verb whose result has its listing already gives that as `listing_text`, in place of what `listing` holds.
    """

    def __init__(self, output: Output, subject: str, inputs: list[Path], stage: Path) -> None:
        self.output = output
        self.inputs = inputs
        self.listing = new_listing(output.verb, subject)
        self.summary: dict[str, object] = {}
        self.settings = dict(output.settings)
        self.warnings: list[str] = []
        self.warnings_ranked = False
        self.listing_text: str | None = None
        self._stage = stage
        self._drawings: dict[Path, Callable[[], Figure]] = {}

    def path(self, name: str) -> Path:
        """Where to write the file that is to become `name` in the output folder."""
        _check_target(self.output.folder / name, self.inputs)
        return self._stage / name

    def warn(self, *warnings: str) -> None:
        """Put each warning, once, on standard error, in the listing and in the summary."""
        for warning in warnings:
            if warning not in self.warnings:
                self.warnings.append(warning)
                self.listing.warning(warning)

    def chart(self, draw: Callable[[], Figure], name: str = "chart.png") -> None:
        """Save the figure that `draw` makes, if the output is to have charts. That is done after all else."""
        if self.output.charts:
            self._drawings[self.path(name)] = draw

    def charts(self, drawings: Drawings) -> None:
        """Save each of a view's charts as NAME.png."""
        for name, draw in drawings.items():
            self.chart(draw, f"{name}.png")

    def _finish(self) -> None:
        printed = self.listing.printer.text if self.listing_text is None else self.listing_text
        self.path("listing.txt").write_text(printed, encoding="utf-8", newline="\n")
        hand_over(Draft(self._stage, {"warnings": self.warnings, **self.summary}))
        for path, draw in self._drawings.items():
            with _no_collection():
                from saik3_ui._shared.style import save

                save(draw, path)
        if self.output.pdf:
            from saik3_ui._shared import pdf

            pdf.save(printed, self.path("listing.pdf"), self.output.pdf)
        files = {path.name: sha256(path) for path in sorted(self._stage.iterdir())}
        inputs = [{"file": path, "sha256": sha256(path)} for path in self.inputs]
        summary = {
            "format_version": SUMMARY_FORMAT,
            "saik3_version": VERSION,
            "verb": self.output.verb,
            "input_sha256": inputs[0]["sha256"] if inputs else None,
            "inputs": inputs,
            "settings": self.settings,
            "seed": self.settings.get("seed"),
            "warnings": self.warnings,
            **self.summary,
            "files": files,
        }
        text = json.dumps(plain(summary), indent=2, allow_nan=False)
        self.path("summary.json").write_text(text + "\n", encoding="utf-8")
        self._publish([*files, "summary.json"])

    def _publish(self, names: list[str]) -> None:
        """Move the files in. The summary leaves first and arrives last, so a folder that has one is complete."""
        out = self.output.folder
        out.mkdir(parents=True, exist_ok=True)
        outdated = [path for path in untouched_outputs(out) if not _is_input(path, self.inputs)]
        for path in (out / "summary.json", *outdated):
            path.unlink(missing_ok=True)
        for name in names:
            (self._stage / name).replace(out / name)
        shown = self.warnings[:_MOST_WARNINGS] if self.warnings_ranked else self.warnings
        for warning in shown:
            warn(warning)
        if rest := len(self.warnings) - len(shown):
            tell(f"{rest} more warning{'s are' if rest > 1 else ' is'} in {out / 'listing.txt'}")
        tell(f"wrote {', '.join(names) if len(names) <= _MOST_NAMED else f'{len(names)} files'} in {out}")


def untouched_outputs(folder: Path) -> list[Path]:
    """Files that an earlier run wrote here and nobody has changed: beside new results they would mislead."""
    try:
        files = dict(json.loads((folder / "summary.json").read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return []
    return [
        path for path in folder.iterdir() if path.name in files and path.is_file() and sha256(path) == files[path.name]
    ]


@contextmanager
def open_report(output: Output, subject: str, inputs: Iterable[Path]) -> Iterator[Report]:
    """Yield a report, and publish it if all goes well. `inputs` are the files read, the main one first."""
    with _staging(output.folder) as stage:
        report = Report(output, subject, list(inputs), stage)
        yield report
        report._finish()
