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
from collections.abc import Sequence
from pathlib import Path

from saik3_ui._shared.options import add_output_options, add_reading_options, count, output_of, positive, reading_of
from saik3_ui._shared.terminal import progress, show, tell, warn
from saik3_ui._verbs.batch.job import OK, Job, Outcome
from saik3_ui._verbs.batch.options import actions_of, reading_parser
from saik3_ui._verbs.batch.settings import Settings
from saik3_ui._verbs.batch.work import perform, prepare
from tapes import MethodError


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


def _line(outcome: Outcome) -> str:
    if outcome.status != OK:
        return f"FAILED: {outcome.status}"
    warnings = len(outcome.warnings)
    return OK + ", kept" * outcome.was_kept + f", {warnings} warning{'s' * (warnings > 1)}" * (warnings > 0)


def _reading_options(args: Namespace) -> dict[str, object]:
    """The reading options that a command line gave, as a recipe would give them."""
    given = {key: getattr(args, action.dest) for key, action in actions_of(reading_parser()).items()}
    given["reel"] = [str(path.absolute()) for path in args.reel]
    given["vocabulary"] = args.vocabulary and str(args.vocabulary.absolute())
    if table := reading_of(args).code_file:
        given["code"] = str(table.absolute())
    return {key: value for key, value in given.items() if value is not None and value is not False and value != []}


def _list_commands(jobs: Sequence[Job], out: Path) -> None:
    for job in jobs:
        lines = [shlex.join(["saik3", *command.verb.split(), *command.words]) for command in job.commands]
        show("\n".join([f"# in {out / job.folder.name}", *lines]))


def execute(args: Namespace) -> None:
    settings = Settings(
        args.recipe, args.wells, _reading_options(args), args.jobs, args.scheduler, args.timeout, args.redo
    )
    output = output_of(args)
    batch = prepare(settings, output)
    for note in batch.warnings:
        warn(note)
    if args.dry_run:
        _list_commands(batch.jobs, args.out)
        return
    with progress(f"{len(batch.jobs):,} wells") as advance:

        def ended(count: int, well: str, outcome: Outcome) -> None:
            tell(f"[{count}/{len(batch.jobs)}] {well}: {_line(outcome)}")
            advance(count / len(batch.jobs))

        counts = perform(batch, output, ended)
    show("{wells:,} well(s): {done:,} done, {kept:,} kept, {failed:,} failed".format(**counts))
    if counts["failed"]:
        raise MethodError(
            f"{counts['failed']:,} of {counts['wells']:,} wells failed; {args.out / 'summary.csv'} has the causes. "
            "Mend them and run the batch again: what is done is kept"
        )
