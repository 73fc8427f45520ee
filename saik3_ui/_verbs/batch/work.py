"""From the settings of a batch to its jobs, and from those to its report."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path

from saik3_ui._shared.report import Output, open_report, untouched_outputs
from saik3_ui._verbs.batch.job import Job, Outcome, Runner
from saik3_ui._verbs.batch.plan import plan
from saik3_ui._verbs.batch.recipe import Recipe, read_recipe
from saik3_ui._verbs.batch.report import summarise, tally
from saik3_ui._verbs.batch.settings import Settings
from saik3_ui._verbs.batch.wells import check_apart, find_wells
from tapes import InputError


@dataclass(frozen=True)
class Batch:
    """A batch that has been checked and is ready to run. `files` goes by the wells' names."""

    settings: Settings
    recipe: Recipe
    files: Mapping[str, Path]
    jobs: Sequence[Job]
    warnings: Sequence[str]


def prepare(settings: Settings, output: Output) -> Batch:
    """Read the recipe, find the wells and parse every command. Nothing is written."""
    out = output.folder
    recipe, files, jobs = read_recipe(settings.recipe), find_wells(settings.wells, out), []
    for name, file in files.items():
        commands = plan(recipe, name, file, settings.read, {"no_chart": not output.charts, "pdf": output.pdf})
        jobs.append(Job(file.absolute(), out.absolute() / name, commands, settings.redo, settings.timeout))
    # What one step takes from another has a relative path.
    named = dict.fromkeys(Path(file) for job in jobs for command in job.commands for file in command.files)
    check_apart([settings.recipe, *(path for path in named if path.is_absolute())], files, out)
    unused = ", ".join(name for name in recipe.wells if name not in files)
    warnings = [f"the recipe has options for {unused}, but no well here is so named"] if unused else []
    return Batch(settings, recipe, files, jobs, warnings)


def _make_folder(out: Path) -> None:
    """Make the output folder. An earlier batch's summary leaves now, so that a killed batch does not look complete."""
    if out.is_file():
        raise InputError(f"{out} is a file, so nothing can be written under it; name a folder")
    out.mkdir(parents=True, exist_ok=True)
    if outdated := untouched_outputs(out):
        for path in (out / "summary.json", *outdated):
            path.unlink()


def _workers(settings: Settings) -> AbstractContextManager[Runner]:
    if settings.scheduler is not None:
        from saik3_ui._verbs.batch.cluster import cluster_workers

        return cluster_workers(settings.scheduler)
    from saik3_ui._verbs.batch.local import local_workers

    return local_workers(settings.jobs)


def perform(batch: Batch, output: Output, ended: Callable[[int, str, Outcome], None]) -> dict[str, int]:
    """Run the jobs and write the report. Returns how many wells there are, and how many were done, kept and failed.

    As each well ends, `ended` is given the number so far, the well's name and its outcome.
    """
    outcomes: dict[str, Outcome] = {}
    with _workers(batch.settings) as run:
        _make_folder(output.folder)
        for job, outcome in run(batch.jobs):
            outcomes[job.folder.name] = outcome
            ended(len(outcomes), job.folder.name, outcome)
    outcomes = {name: outcomes[name] for name in batch.files}
    with open_report(output, batch.settings.recipe.name, [batch.settings.recipe]) as report:
        report.warn(*batch.warnings)
        summarise(report, batch.recipe, batch.files, outcomes, batch.jobs[0].commands)
    return tally(outcomes)
