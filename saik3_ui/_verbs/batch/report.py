"""What a batch writes about all its wells: summary.csv, the listing, the chart and summary.json."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from saik3_ui._shared.report import Report
from saik3_ui._verbs.batch.job import OK, Command, FigureValue, Outcome
from saik3_ui._verbs.batch.listing import list_batch
from saik3_ui._verbs.batch.recipe import Recipe
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _figures(recipe: Recipe, outcomes: Sequence[Outcome]) -> dict[str, list[FigureValue]]:
    """A column for each figure that some well has, named STEP_FIGURE."""
    columns = {}
    for step in recipe.steps:
        rows = [outcome.steps[step.name].figures if step.name in outcome.steps else {} for outcome in outcomes]
        for name in dict.fromkeys(name for row in rows for name in row):
            columns[f"{step.name.upper()}_{name}"] = [row.get(name) for row in rows]
    return columns


def tally(outcomes: Mapping[str, Outcome]) -> dict[str, int]:
    counts = Counter("kept" if o.was_kept else "done" if o.status == OK else "failed" for o in outcomes.values())
    return {"wells": len(outcomes)} | {name: counts[name] for name in ("done", "kept", "failed")}


def summarise(
    report: Report,
    recipe: Recipe,
    files: Mapping[str, Path],
    outcomes: Mapping[str, Outcome],
    example: Sequence[Command],
) -> None:
    """`files` and `outcomes` go by the wells' names, in the same order. `example` is the first well's commands."""
    figures = _figures(recipe, list(outcomes.values()))
    columns: dict[str, Sequence[object]] = {
        "WELL": list(files),
        "FILE": list(files.values()),
        "STATUS": [outcome.status for outcome in outcomes.values()],
        "WARNINGS": [len(outcome.warnings) if outcome.steps else None for outcome in outcomes.values()],
    }
    write_table(report.path("summary.csv"), {**columns, **figures})
    report.summary |= tally(outcomes) | {"steps": [step.name for step in recipe.steps]}
    list_batch(report.listing, recipe.path, tally(outcomes), example, outcomes, figures)

    def draw() -> Figure:
        from saik3_ui._verbs.batch.chart import overview

        return overview(f"Batch {recipe.path.name}", [step.name for step in recipe.steps], outcomes, figures)

    report.chart(draw)
