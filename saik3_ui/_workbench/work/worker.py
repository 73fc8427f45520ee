"""The process that runs a job's command lines, and the messages that it sends back."""

from __future__ import annotations

import os
import signal
import time
from collections.abc import Mapping, Sequence
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass, replace
from io import StringIO
from multiprocessing.connection import Connection
from pathlib import Path

from saik3_ui._cli import main
from saik3_ui._shared.attendant import Draft, attended_by
from saik3_ui._workbench.work.confinement import confine
from saik3_ui._workbench.work.store import duplicate

_BETWEEN_REPORTS = 0.2  # seconds, of progress


@dataclass(frozen=True)
class Progress:
    share: float


@dataclass(frozen=True)
class Handed:
    result: object


@dataclass(frozen=True)
class Waiting:
    """The worker goes on when it is sent the keys that are down."""

    message: str


@dataclass(frozen=True)
class Outcome:
    """A command's exit status, and what it printed on standard output and on standard error."""

    status: int
    out: str
    err: str

    @property
    def warnings(self) -> list[str]:
        return [line.removeprefix("warning: ") for line in self.err.splitlines() if line.startswith("warning: ")]

    @property
    def error(self) -> str:
        """The message with which a command fails. It comes last."""
        start = ("\n" + self.err).rfind("\nsaik3 ")
        return self.err[max(start, 0) :].strip() if self.status else ""


class _Relay:
    """The attendant of the verbs."""

    def __init__(self, pipe: Connection, drafts: Path) -> None:
        self._pipe, self._drafts = pipe, drafts
        self._reported = 0.0

    def admit(self, options: Mapping[str, object]) -> None:
        confine(options)

    def advance(self, share: float) -> None:
        if (now := time.monotonic()) > self._reported + _BETWEEN_REPORTS:
            self._reported = now
            self._pipe.send(Progress(share))

    def receive(self, result: object) -> None:
        if isinstance(result, Draft):
            # Its folder may be gone before the page has read it.
            self._drafts.mkdir(exist_ok=True)
            for path in result.folder.iterdir():
                duplicate(path, self._drafts / path.name)
            result = replace(result, folder=self._drafts)
        self._pipe.send(Handed(result))

    def wait(self, message: str, keys: set[int]) -> None:
        self._pipe.send(Waiting(message))
        down = self._pipe.recv()
        keys.clear()
        keys.update(down)


def work(folder: Path, drafts: Path, commands: Sequence[Sequence[str]], pipe: Connection) -> None:
    """Run each command in `folder`, as `saik3` would."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server, which ends its workers
    os.chdir(folder)
    for words in commands:
        with redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as err, attended_by(_Relay(pipe, drafts)):
            try:
                status = main(words)
            except SystemExit:  # after --help
                status = 0
        pipe.send(Outcome(status, out.getvalue(), err.getvalue()))
