"""What a worker is given for one well, and what it gives back."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path

from tapes.common.version import VERSION

OK = "ok"
# A number in the summary of a batch, or a grade.
FigureValue = float | str | None


@dataclass(frozen=True)
class Command:
    """One step for one well. It runs in the well's folder, reads `files`, and waits for the steps in `needs`."""

    step: str
    verb: str
    words: tuple[str, ...]
    files: tuple[str, ...]
    needs: frozenset[str]


@dataclass(frozen=True)
class Job:
    """`file` and `folder` are absolute, and `timeout` is in seconds."""

    file: Path
    folder: Path
    commands: tuple[Command, ...]
    redo: bool = False
    timeout: float | None = None
    version: str = VERSION


class State(StrEnum):
    DONE = "done"
    KEPT = "kept"  # from an earlier batch
    FAILED = "failed"
    SKIPPED = "skipped"


@dataclass(frozen=True)
class StepOutcome:
    state: State
    warnings: tuple[str, ...] = ()
    figures: Mapping[str, FigureValue] = field(default_factory=dict)


@dataclass(frozen=True)
class Outcome:
    """`status` is `OK` or the cause of the first failure. Nothing is known of a step that `steps` lacks."""

    status: str
    steps: Mapping[str, StepOutcome] = field(default_factory=dict)

    @property
    def was_kept(self) -> bool:
        return self.status == OK and all(step.state is State.KEPT for step in self.steps.values())

    @property
    def warnings(self) -> list[str]:
        """Each warning once, after the name of the first step that gave it."""
        found: dict[str, str] = {}
        for name, step in self.steps.items():
            for warning in step.warnings:
                found.setdefault(warning, f"{name}: {warning}")
        return list(found.values())


# Runs jobs somewhere, and yields each as it ends.
Runner = Callable[[Sequence[Job]], Iterator[tuple[Job, Outcome]]]
