"""Apply a recipe to many wells, on this machine's cores or on a Dask cluster.

A recipe is a TOML file of [[step]] tables, each with a verb and that verb's options:

  [[step]]
  verb = "run"
  rw = 0.08

Steps chain: later steps read the well that `match logs` corrected, `invert` takes the layers of `block`, and a recipe
with both `run` and `invert` ends by comparing them. Each well gets a folder, and a row in summary.csv. A well that
fails costs only itself, and the exit status is then 3. The same command again redoes only what is missing or changed.
"""

from __future__ import annotations

import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from pathlib import Path

from saik3_ui._shared.options import add_output_options, add_reading_options, count, output_of, positive
from saik3_ui._shared.report import open_report, untouched_outputs
from saik3_ui._shared.terminal import progress, show, tell, warn
from saik3_ui._verbs.batch.job import OK, Job, Outcome, Runner
from saik3_ui._verbs.batch.options import reading_options
from saik3_ui._verbs.batch.plan import plan
from saik3_ui._verbs.batch.recipe import Recipe, read_recipe
from saik3_ui._verbs.batch.report import summarise, tally
from saik3_ui._verbs.batch.wells import check_apart, find_wells
from tapes import InputError, MethodError


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("recipe", type=Path, metavar="RECIPE", help="the TOML file of steps")
    parser.add_argument("wells", nargs="+", metavar="WELL", help='a file, a folder, or a glob such as "logs/**/*.las"')
    add_output_options(parser)
    group = parser.add_argument_group("running")
    where = group.add_mutually_exclusive_group().add_argument
    where("--jobs", type=count, metavar="N", help="wells at a time on this machine (default: one a core)")
    where("--scheduler", metavar="ADDRESS", help="run on this Dask cluster, such as tcp://HOST:8786")
    group.add_argument("--timeout", type=positive, metavar="SECONDS", help="give up a well after this long")
    group.add_argument("--redo", action="store_true", help="keep nothing from an earlier batch")
    group.add_argument("--dry-run", action="store_true", help="check the recipe, print each well's commands, and stop")
    add_reading_options(parser)


def _prepare(out: Path) -> None:
    """Make the output folder. An earlier batch's summary leaves now, so that a killed batch does not look complete."""
    if out.is_file():
        raise InputError(f"{out} is a file, so nothing can be written under it; name a folder")
    out.mkdir(parents=True, exist_ok=True)
    if outdated := untouched_outputs(out):
        for path in (out / "summary.json", *outdated):
            path.unlink()


def _workers(args: Namespace) -> AbstractContextManager[Runner]:
    if args.scheduler is not None:
        from saik3_ui._verbs.batch.cluster import cluster_workers

        return cluster_workers(args.scheduler)
    from saik3_ui._verbs.batch.local import local_workers

    return local_workers(args.jobs)


def _line(outcome: Outcome) -> str:
    if outcome.status != OK:
        return f"FAILED: {outcome.status}"
    warnings = len(outcome.warnings)
    return OK + ", kept" * outcome.was_kept + f", {warnings} warning{'s' * (warnings > 1)}" * (warnings > 0)


def _run(args: Namespace, jobs: Sequence[Job]) -> dict[str, Outcome]:
    """Each well's outcome, in the order of the jobs."""
    outcomes: dict[str, Outcome] = {}
    with _workers(args) as run, progress(f"{len(jobs):,} wells") as advance:
        _prepare(args.out)
        for job, outcome in run(jobs):
            outcomes[job.folder.name] = outcome
            tell(f"[{len(outcomes)}/{len(jobs)}] {job.folder.name}: {_line(outcome)}")
            advance(len(outcomes) / len(jobs))
    return {job.folder.name: outcomes[job.folder.name] for job in jobs}


def _jobs(args: Namespace, recipe: Recipe, files: Mapping[str, Path]) -> list[Job]:
    read, jobs = reading_options(args), []
    for name, file in files.items():
        commands = plan(recipe, name, file, read, {"no_chart": args.no_chart, "pdf": args.pdf})
        jobs.append(Job(file.absolute(), args.out.absolute() / name, commands, args.redo, args.timeout))
    # What one step takes from another has a relative path.
    named = dict.fromkeys(Path(file) for job in jobs for command in job.commands for file in command.files)
    check_apart([args.recipe, *(path for path in named if path.is_absolute())], files, args.out)
    return jobs


def execute(args: Namespace) -> None:
    recipe, files = read_recipe(args.recipe), find_wells(args.wells, args.out)
    jobs = _jobs(args, recipe, files)
    unused = ", ".join(name for name in recipe.wells if name not in files)
    notes = [f"the recipe has options for {unused}, but no well here is so named"] if unused else []
    for note in notes:
        warn(note)
    if args.dry_run:
        for job in jobs:
            lines = [shlex.join(["saik3", *command.verb.split(), *command.words]) for command in job.commands]
            show("\n".join([f"# in {args.out / job.folder.name}", *lines]))
        return
    outcomes = _run(args, jobs)
    with open_report(output_of(args), args.recipe.name, [args.recipe]) as report:
        report.warn(*notes)
        summarise(report, recipe, files, outcomes, jobs[0].commands)
    counts = tally(outcomes)
    show("{wells:,} well(s): {done:,} done, {kept:,} kept, {failed:,} failed".format(**counts))
    if counts["failed"]:
        raise MethodError(
            f"{counts['failed']:,} of {counts['wells']:,} wells failed; {args.out / 'summary.csv'} has the causes. "
            "Mend them and run the batch again: what is done is kept"
        )
