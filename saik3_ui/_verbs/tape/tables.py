"""The table that `saik3 tape numbers` makes of a tape's runs of numbers."""

from __future__ import annotations

import csv
import io
import math
from collections.abc import Callable, Sequence

import numpy as np

from saik3_ui._verbs.tape.settings import Selection
from tapes import InputError
from tapes.internal.paper import Reading, Run, counted_words, number_runs, run_values

_MOST_LISTED = 30


def _described(reading: Reading, number: int, run: Run) -> str:
    heading = f", after {run.heading[:40]!r}" if run.heading else ""
    count = len(counted_words(reading, run))
    return f"run {number}: {count} number{'s' * (count > 1)} from {reading.place_of(run.start)}{heading}"


def _chosen(reading: Reading, wanted: Sequence[int] | None, tell: Callable[[str], None]) -> list[Run]:
    runs = number_runs(reading)
    if not runs:
        raise InputError("no line of the tape holds only numbers; `saik3 tape read` shows its text")
    if (wanted is None and len(runs) > 1) or max(wanted or [1]) > len(runs):
        listed = [_described(reading, number, run) for number, run in enumerate(runs[:_MOST_LISTED], 1)]
        raise InputError("\n  ".join([f"choose with --runs among the tape's {len(runs)} runs of numbers:", *listed]))
    for number in wanted or [1]:
        run = runs[number - 1]
        following = reading.text[run.end : runs[number].start if number < len(runs) else None].strip()
        before = f", before {following.splitlines()[0][:40]!r}" if following else ""
        tell(f"took {_described(reading, number, run)}{before}")
    return [runs[number - 1] for number in wanted or [1]]


def numbers_csv(reading: Reading, selection: Selection, tell: Callable[[str], None]) -> str:
    if (selection.top is None) != (selection.step is None):
        raise InputError("a DEPTH column needs both --top and --step; give the other too")
    values = np.concatenate([run_values(reading, run) for run in _chosen(reading, selection.runs, tell)])
    if selection.skip + (selection.take or 1) > values.size:
        raise InputError(f"there are only {values.size} numbers; lower --skip or --take")
    values, columns = values[selection.skip :][: selection.take], selection.columns
    if values.size % len(columns):
        raise InputError(
            f"{values.size} numbers do not fill rows of {len(columns)}; check --columns, or leave some out with "
            "--skip and --take"
        )
    table = values.reshape(-1, len(columns))
    if selection.top is not None and selection.step is not None:
        table = np.column_stack([np.round(selection.top + selection.step * np.arange(len(table)), 10), table])
        columns = ["DEPTH", *columns]
    text = io.StringIO()
    rows = (["" if math.isnan(value) else repr(value).removesuffix(".0") for value in row] for row in table.tolist())
    csv.writer(text, lineterminator="\n").writerows([columns, *rows])
    return text.getvalue()
