"""Opens the two sides of a comparison."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

from saik3_ui._shared.well_input import WellSource
from saik3_ui._verbs.validate.columns import CLASS_LETTERS
from tapes import InputError, Well, read_well

_UNIT_GUESSED = " has no unit; taken as "


def _read_run(path: Path) -> Well:
    """The result in a run's folder. A file, such as another variant's, may be named instead."""
    if path.is_dir() and not (path / "result.las").is_file():
        raise InputError(f"{path} has no result.las; give the --out folder of `saik3 run`")
    return read_well(path / "result.las" if path.is_dir() else path)


def _read_results(source: WellSource, run: Well) -> Well:
    """The user's results, with class letters as numbers. Depths without a unit are in the run's."""
    results = source.load(words=CLASS_LETTERS)
    others = tuple(warning for warning in results.warnings if _UNIT_GUESSED not in warning)
    if others == results.warnings:
        return results
    assumption = f"the results' depths have no unit; taken as the run's, {run.depth_unit} (--depth-unit)"
    return replace(results, depth_unit=run.depth_unit, warnings=(*others, assumption))


def read_both(results: WellSource, run: Path) -> tuple[Well, Well]:
    """The user's results, read as the options say, and the run."""
    if results.path.is_dir():
        raise InputError(f"{results.path} is a folder; give the file of results first, and then the run's folder")
    ours = _read_run(run)
    return _read_results(results, ours), ours
