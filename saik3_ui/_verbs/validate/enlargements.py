"""Which reading of the paper's step enlargement fits a user's results. The run is repeated with each."""

from __future__ import annotations

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from saik3.internal import ENLARGEMENTS
from saik3_ui._shared.report import sha256
from saik3_ui._verbs.run.settings import Settings
from saik3_ui._verbs.run.work import interpret
from saik3_ui._verbs.validate.comparison import Comparison
from saik3_ui._verbs.validate.precision import last_digit
from tapes import InputError, Well


@dataclass(frozen=True)
class EnlargedRun:
    """What the summary of a run says. `inputs` has each file's checksum, and `variant` counts from 0."""

    folder: Path
    settings: Mapping[str, Any]
    inputs: Mapping[str, str]
    variant: int

    def find_inputs(self) -> dict[str, Path]:
        """Where the files are now. A relative name is sought from here, and from each folder above the run's."""
        found = {}
        for name, checksum in self.inputs.items():
            places = (start / name for start in (Path(), *self.folder.resolve().parents))
            place = next((path for path in places if path.is_file() and sha256(path) == checksum), None)
            if place is None:
                raise InputError(f"its input {name} has moved or changed; put it back, or run it again")
            found[name] = place
        return found


def enlarged_run(path: Path) -> EnlargedRun | None:
    """The run of this folder or result file, if it has a summary and its step was enlarged."""
    folder, file = (path, "result.las") if path.is_dir() else (path.parent, path.name)
    try:
        summary = json.loads((folder / "summary.json").read_bytes())
        if summary["verb"] != "run" or summary["step"] == summary["requested_step"]:
            return None
        inputs = {str(own["file"]): str(own["sha256"]) for own in summary["inputs"]}
        variant = [own["file"] for own in summary["variants"]].index(file)
        return EnlargedRun(folder, dict(summary["settings"]), inputs, variant)
    except (OSError, ValueError, KeyError, TypeError):
        return None


@dataclass(frozen=True)
class Trial:
    """One reading against the results. `same_step` tells whether they hold every one of its depths, and no other."""

    enlargement: str
    step: float
    same_step: bool
    depths_between: int
    values_compared: int
    values_differing: int

    @property
    def rank(self) -> tuple[bool, bool, float]:
        """Lower is better. Depths come before values, which also differ where our assumed rules do."""
        return self.depths_between > 0, not self.same_step, self.values_differing / self.values_compared


def _same_step(results: Well, run: Well) -> bool:
    """Over the results' whole length, so that the rounding of printed depths does not matter."""
    factor, steps = results.metres_per_unit / run.metres_per_unit, results.depth.size - 1
    length = factor * (results.depth[-1] - results.depth[0])
    return steps > 0 and math.isclose(length, steps * run.step, abs_tol=factor * last_digit(results.depth))


def try_readings(settings: Settings, variant: int, results: Well, hold: Callable[[Well], Comparison]) -> list[Trial]:
    """`hold` compares the results with a run."""
    trials = []
    for reading in ENLARGEMENTS:
        result = interpret(replace(settings, control={**settings.control, "enlargement": reading}))
        well = result.variants[variant].well
        comparison = hold(well)
        compared = sum(curve.depth.size for curve in comparison.curves)
        differing = sum(int(curve.differs.sum()) for curve in comparison.curves)
        between = comparison.depths["between_samples"]
        trials.append(Trial(reading, result.step, _same_step(results, well), between, compared, differing))
    return trials


def fitting(trials: Sequence[Trial]) -> list[str]:
    """The best readings among those that have a sample at each of the results' depths."""
    best = min(trial.rank for trial in trials)
    return [trial.enlargement for trial in trials if trial.rank == best and not trial.depths_between]


def conclusion(trials: Sequence[Trial]) -> str:
    names = fitting(trials)
    if not names:
        return "no reading of the step enlargement has samples at all your depths; give their step with --step"
    if len(names) > 1:
        return f"these results cannot tell the step enlargements {' and '.join(names)} apart"
    return f"the step enlargement that fits your results is {names[0]}: --control enlargement={names[0]}"
