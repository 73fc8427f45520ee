"""The listing of `saik3 batch`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import Path

from emulator import Listing
from saik3_ui._verbs.batch.job import OK, Command, FigureValue, Outcome

_FIGURES_A_TABLE = 4
_NAME_WIDTH = 26


def _label(number: int, name: str) -> str:
    return f"{number}. " + (name if len(name) <= _NAME_WIDTH else f"...{name[3 - _NAME_WIDTH :]}")


def list_batch(
    listing: Listing,
    recipe: Path,
    tally: Mapping[str, int],
    example: Sequence[Command],
    outcomes: Mapping[str, Outcome],
    figures: Mapping[str, Sequence[FigureValue]],
) -> None:
    listing.facts(
        [
            ("Recipe", recipe.name),
            ("Wells", tally["wells"]),
            ("Done now", tally["done"]),
            ("Kept from an earlier batch", tally["kept"]),
            ("Failed", tally["failed"]),
        ]
    )
    listing.section(f"Steps, as for {next(iter(outcomes))}")
    for command in example:
        listing.paragraph(f"{command.verb} {' '.join(command.words)}", f"{command.step:<11} ")

    if tally["failed"]:
        listing.section("Failures")
        for name, outcome in outcomes.items():
            if outcome.status != OK:
                listing.paragraph(f"{name}: {outcome.status}", "*** ")

    listing.section("Wells")
    steps = [command.step for command in example]
    labels = [_label(number, name) for number, name in enumerate(outcomes, 1)]
    rows = [
        [label, *(outcome.steps[step].state if outcome.steps else "-" for step in steps), len(outcome.warnings)]
        for label, outcome in zip(labels, outcomes.values(), strict=True)
    ]
    listing.table(["Well", *steps, "Warnings"], rows)

    names = list(figures)
    if names:
        listing.section("Figures")
    for start in range(0, len(names), _FIGURES_A_TABLE):
        chosen = names[start : start + _FIGURES_A_TABLE]
        if start:
            listing.printer.print()
        values = zip(labels, *(figures[name] for name in chosen), strict=True)
        listing.table(["Well", *chosen], values, ".4g")

    if any(outcome.warnings for outcome in outcomes.values()):
        listing.section("Warnings")
        for name, outcome in outcomes.items():
            for warning in outcome.warnings:
                listing.paragraph(f"{name}: {warning}", "*** ")
