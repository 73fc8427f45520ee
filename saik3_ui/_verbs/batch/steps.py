"""Runs one well's steps, each as the command would, and keeps those that an earlier batch has done."""

from __future__ import annotations

import io
import json
import os
import shutil
import sys
import traceback
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stderr, redirect_stdout, suppress
from pathlib import Path

from saik3_ui._cli import main
from saik3_ui._shared.report import output_file, sha256
from saik3_ui._verbs.batch.figures import figures_of
from saik3_ui._verbs.batch.job import OK, Command, FigureValue, Job, Outcome, State, StepOutcome
from saik3_ui._verbs.batch.record import Entry, Record, fingerprint
from tapes import InputError, MethodError, Saik3Error
from tapes.common.version import VERSION

_ERROR_FILE = "error.txt"


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Wait for any other worker in this folder, such as one of a killed batch that is finishing on a cluster."""
    if sys.platform == "win32":
        yield
        return
    import fcntl

    handle = os.open(folder, os.O_RDONLY)
    try:
        with suppress(OSError):  # some network disks have no locks
            fcntl.flock(handle, fcntl.LOCK_EX)
        yield
    finally:
        os.close(handle)


def _execute(command: Command, made_from: str) -> Entry:
    """Run a command in the current folder, and raise its message if it fails."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = main([*command.verb.split(), *command.words])
    if status:
        raise MethodError(" ".join(err.getvalue().split(": error: ", 1)[-1].split()))
    folder = Path(command.step)
    lines = err.getvalue().splitlines()
    warnings = [line.removeprefix("warning: ") for line in lines if line.startswith("warning: ")]
    figures: dict[str, FigureValue] = {}
    if command.verb == "info":
        names = ["listing.txt"]
        with output_file(folder / names[0], []) as path:
            path.write_text(out.getvalue(), encoding="utf-8", newline="\n")
    elif command.verb == "convert":
        names = [Path(command.words[1]).name]
    else:
        summary = json.loads((folder / "summary.json").read_bytes())
        names, figures = [*summary["files"], "summary.json"], figures_of(folder, summary)
        warnings = summary["warnings"]  # the terminal may have shown only some
    return Entry(made_from, {name: sha256(folder / name) for name in names}, warnings, figures)


def _step(command: Command, record: Record, redo: bool) -> StepOutcome:
    made_from = fingerprint(Path(), command)
    if not redo and record.is_current(command.step, made_from):
        state = State.KEPT
        notes = [
            f"{path} was edited, and is kept; delete it to have it made again" for path in record.edited(command.step)
        ]
    else:
        state = State.DONE
        notes = [f"an edited file was out of date, and is saved as {path}" for path in record.discard(command.step)]
        record.add(command.step, _execute(command, made_from))
    entry = record.entries[command.step]
    return StepOutcome(state, (*entry.warnings, *notes), entry.figures)


def _steps(job: Job) -> Outcome:
    """A step that fails costs the steps that need it; the others go on."""
    record = Record(Path())
    for scratch in Path().glob("**/.saik3-*/"):
        shutil.rmtree(scratch, ignore_errors=True)
    Path(_ERROR_FILE).unlink(missing_ok=True)
    steps: dict[str, StepOutcome] = {}
    causes, reports = [], []
    for command in job.commands:
        if any(steps[need].state in (State.FAILED, State.SKIPPED) for need in command.needs):
            record.discard(command.step)
            steps[command.step] = StepOutcome(State.SKIPPED)
            continue
        try:
            steps[command.step] = _step(command, record, job.redo)
        except Exception as error:
            steps[command.step] = StepOutcome(State.FAILED)
            expected = isinstance(error, Saik3Error | OSError)
            cause = str(error) if expected else f"a fault in saik3 ({error!r}); {_ERROR_FILE} has the details"
            causes.append(f"{command.step}: {cause}")
            reports.append(f"{causes[-1]}\n{'' if expected else traceback.format_exc()}")
    if reports:
        Path(_ERROR_FILE).write_text("".join(reports), encoding="utf-8", errors="replace")
    return Outcome(causes[0] if causes else OK, steps)


def run_steps(job: Job) -> Outcome:
    """Run a job. It changes the working folder and the standard streams, so it needs a process of its own."""
    try:
        if job.version != VERSION:
            raise InputError(f"the worker has saik3 {VERSION}, not {job.version}; install the same on every machine")
        if not job.folder.parent.is_dir():
            raise InputError(f"the worker cannot see {job.folder.parent}; put it on a disk that all machines share")
        if not job.file.is_file():
            raise InputError(f"there is no file {job.file}; check the name, and that every worker can see it")
        job.folder.mkdir(exist_ok=True)
        with _locked(job.folder), chdir(job.folder):
            return _steps(job)
    except InputError as error:
        return Outcome(str(error))
    except OSError as error:
        return Outcome(f"{error.filename or job.folder}: {error.strerror}")
