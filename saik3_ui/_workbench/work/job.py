"""A job: command lines that run in a folder and a process of their own, and so can be cancelled at any point."""

from __future__ import annotations

import multiprocessing
import shlex
import shutil
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path
from threading import Thread
from typing import Any

from saik3_ui._workbench.work.store import Store, duplicate
from saik3_ui._workbench.work.worker import Handed, Outcome, Progress, Waiting, work

# A command line without its `saik3`. A Path is an input: the job gets the file, and the line its name.
Words = list[str | Path]

_PRELOADED = [
    "saik3_ui._workbench.work.worker",
    *(f"saik3_ui._verbs.{verb}.command" for verb in ("info", "run", "invert", "block", "match", "correlate", "tape")),
    "saik3_ui._shared.style",
]


@dataclass(frozen=True)
class Ended:
    """The last message of a job. `status` is its process's, and not 0 if that was killed or broke."""

    status: int | None


Message = Progress | Handed | Waiting | Outcome | Ended


@cache
def _processes() -> Any:
    """Workers are copies of a process that has the verbs loaded, where the system can do that."""
    if "forkserver" not in multiprocessing.get_all_start_methods():
        return multiprocessing.get_context("spawn")
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    return context


def warm_up() -> None:
    """Begin to load the verbs, so that the first job need not wait for it."""
    Thread(target=_processes().Process(target=int, daemon=True).start, daemon=True).start()


_running: dict[Job, Thread] = {}


def end_all() -> None:
    """Cancel every job, and wait until its process is gone."""
    for job, follower in list(_running.items()):
        job.cancel()
        follower.join()


class Job:
    """`beside` are inputs that no command line names, such as the wells of a table."""

    def __init__(self, store: Store, commands: Sequence[Words], beside: Iterable[Path] = ()) -> None:
        self._home = store.new_job()
        self.folder = self._home / "work"
        self.folder.mkdir()
        self.inputs: dict[Path, str] = {}
        for path in beside:
            self._take(path)
        self._commands = [[self._take(word) if isinstance(word, Path) else word for word in own] for own in commands]
        self.lines = [shlex.join(["saik3", *words]) for words in self._commands]
        self.outcomes: list[Outcome] = []
        self.is_cancelled = False
        self._pipe, self._far_end = _processes().Pipe()
        arguments = self.folder, self._home / "draft", self._commands, self._far_end
        self._process = _processes().Process(target=work, args=arguments, daemon=True)

    def _take(self, path: Path) -> str:
        """Put an input into the folder, and return its word in the command line."""
        if path not in self.inputs:
            names = (f"{path.stem}-{number}{path.suffix}" if number > 1 else path.name for number in count(1))
            self.inputs[path] = next(name for name in names if not (self.folder / name).exists())
            duplicate(path, self.folder / self.inputs[path])
        return "./" * self.inputs[path].startswith("-") + self.inputs[path]

    def start(self, listen: Callable[[Message], None]) -> None:
        """`listen` is called from another thread."""
        _running[self] = follower = Thread(target=self._follow, args=(listen,), daemon=True)
        follower.start()

    def _follow(self, listen: Callable[[Message], None]) -> None:
        try:
            with self._far_end:
                self._process.start()
            if self.is_cancelled:
                self._process.kill()
            with suppress(EOFError, OSError):
                while True:
                    listen(self._pipe.recv())
            self._process.join()
        finally:
            del _running[self]
            listen(Ended(self._process.exitcode))

    def answer(self, keys: set[int]) -> None:
        """End a WAIT, with these keys down."""
        with suppress(OSError):  # a worker that has died is reported by `Ended`
            self._pipe.send(keys)

    def cancel(self) -> None:
        self.is_cancelled = True
        if self._process.pid is not None:
            self._process.kill()

    @property
    def outputs(self) -> list[Path]:
        """The files that the commands wrote."""
        inputs = {self.folder / name for name in self.inputs.values()}
        return sorted(path for path in self.folder.rglob("*") if path.is_file() and path not in inputs)

    def remove(self) -> None:
        shutil.rmtree(self._home, ignore_errors=True)
