"""The tables that `saik3 block` reads: rocks, a prior over combinations of levels, and a transition matrix."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from algol_ports.blocking import Rocks
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.common.names import excerpt, listed, matching
from tapes.common.units import split_heading, unit_of
from tapes.internal.tables import Table, to_numbers

_NAME_COLUMNS = ("ROCK", "NAME", "LITHOLOGY")
_WEIGHT_COLUMNS = ("PRIOR", "WEIGHT", "ALPHA")


@dataclass(frozen=True, eq=False)
class Points:
    """Each rock's value of each curve, and the rocks' weights if the table has them."""

    values: dict[str, dict[str, float]]
    prior: Floats | None
    warnings: tuple[str, ...]


def _heading(table: Table, choices: Sequence[str]) -> str | None:
    return next((table.names[found[0]] for name in choices if (found := matching(name, table.names))), None)


def _labels(table: Table, column: str, what: str) -> list[str]:
    """A column of names, each there and none repeated."""
    labels = [" ".join(text.split()) for text in table.texts(column)]
    if not labels:
        raise InputError(f"{table.source} has no rows; give a row for each {what}")
    seen = set()
    for row, label in enumerate(labels):
        if not label or label.casefold() in seen:
            cause = f"{excerpt(label)} is there twice" if label else f"the {what} has no name"
            raise InputError(f"{table.where(row)}: {cause}; give each {what} one row and a name of its own")
        seen.add(label.casefold())
    return labels


def _filled(table: Table, column: str, least: float = -math.inf) -> Floats:
    values = table.numbers(column)
    for row in np.flatnonzero(~(values >= least)).tolist():
        bound = "" if least == -math.inf else f" of {least:g} or more"
        raise InputError(f"{table.where(row)}: column {column} needs a number{bound}")
    return values


def _without_remarks(table: Table, known: Sequence[str | None]) -> list[str]:
    """The headings but for `known`, and but for columns of words."""

    def is_remark(heading: str) -> bool:
        cells = table.texts(heading)
        return any(cells) and not np.isfinite(to_numbers(cells)[0]).any()

    return [heading for heading in table.names if heading not in known and not is_remark(heading)]


def _check_unit(table: Table, heading: str, well: Well, curve: str) -> None:
    stated = split_heading(heading)[1] or (table.units[table.names.index(heading)] if table.units else "")
    ours, theirs = unit_of(well[curve].unit), unit_of(stated)
    if ours and theirs and ours != theirs:
        raise InputError(
            f"{table.source} gives {curve} in {stated}, but the well has it in {well[curve].unit}; "
            "give the rocks in the well's units"
        )


def rocks_from(table: Table, well: Well, curves: Sequence[str] | None) -> Points:
    """A row a rock: its name, a value for each curve and, if wanted, its weight in the prior."""
    name, weight = _heading(table, _NAME_COLUMNS), _heading(table, _WEIGHT_COLUMNS)
    if name is None:
        raise InputError(f"{table.source} needs a column ROCK with the rocks' names; it has {listed(table.names)}")
    labels = _labels(table, name, "rock")
    others = _without_remarks(table, [name, weight])
    bare = {heading: heading if heading in well else split_heading(heading)[0] for heading in others}
    columns = {well[own].mnemonic: heading for heading, own in bare.items() if own in well}
    chosen = [well[own].mnemonic for own in curves] if curves else list(columns)
    if not chosen or not columns.keys() >= set(chosen):
        lacking = listed(own for own in chosen if own not in columns) or f"any of {listed(well.mnemonics, 40)}"
        raise InputError(f"{table.source} has no column for {lacking}; give each rock's value of each curve")
    for curve in chosen:
        _check_unit(table, columns[curve], well, curve)
    values = {curve: _filled(table, columns[curve]) for curve in chosen}
    unused = [] if curves else [heading for heading in others if heading not in columns.values()]
    return Points(
        {label: {curve: float(values[curve][row]) for curve in chosen} for row, label in enumerate(labels)},
        None if weight is None else _filled(table, weight, 0.0),
        (f"the well has no curve for {listed(unused)} of the table of rocks; not used",) if unused else (),
    )


def has_spreads(table: Table) -> bool:
    """Whether it is a table of learned rocks. A table of points has no version, though it may have such a remark."""
    versions = table.texts(heading) if (heading := _heading(table, ["VERSION"])) else []
    return any(name.upper().endswith(("_SD", " SD")) for name in table.names) and not {*versions} <= {"1", ""}


def learned_rocks_from(table: Table) -> Rocks:
    """The cells go as numbers where they are such, so that a spreadsheet's decimal commas are understood."""
    columns: dict[str, list[object]] = {}
    for name in table.names:
        cells = table.texts(name)
        values = np.full(len(cells), np.nan) if name.upper() == "ROCK" else to_numbers(cells)[0]
        is_text = name.upper().endswith(("_UNIT", " UNIT"))
        columns[name] = [
            cell if is_text or np.isnan(value) else value for cell, value in zip(cells, values, strict=True)
        ]
    try:
        return Rocks.from_table(columns)
    except InputError as error:
        raise InputError(f"{table.source}: {error}") from None


def prior_from(table: Table, curves: Sequence[str], counts: Sequence[int]) -> Floats:
    """A row a rule: the numbers of some curves' levels, from 1, and the weight of the states that have them all.

    An empty cell stands for any level. A later rule overrides an earlier one, and a state without a rule weighs 1.
    """
    weight = _heading(table, _WEIGHT_COLUMNS)
    if weight is None:
        raise InputError(f"{table.source} needs a column PRIOR with the weights; it has {listed(table.names)}")
    weights = _filled(table, weight, 0.0)
    rules: list[list[int | slice]] = [[slice(None)] * len(curves) for _ in weights]
    named = [own for own in table.names if matching(own, curves)]
    for heading in (*named, *_without_remarks(table, [weight, *named])):
        found = matching(heading, curves)
        if len(found) != 1:
            raise InputError(f"{table.source}: column {heading} is not one of the curves blocked: {listed(curves, 40)}")
        for row, (level, cell) in enumerate(zip(table.numbers(heading).tolist(), table.texts(heading), strict=True)):
            if level in range(1, counts[found[0]] + 1):
                rules[row][found[0]] = int(level) - 1
            elif cell.strip():
                raise InputError(
                    f"{table.where(row)}: {heading} has no level number {excerpt(cell)}; "
                    f"count its levels from 1, the lowest, to {counts[found[0]]}, or leave the cell empty for any"
                )
    prior = np.ones(counts)
    for rule, own in zip(rules, weights, strict=True):
        prior[tuple(rule)] = own
    return prior


def state_names(counts: Sequence[int]) -> list[str]:
    """The combinations of levels, in the order of the states.

    >>> state_names([2, 2])
    ['L1-1', 'L1-2', 'L2-1', 'L2-2']
    """
    return ["L" + "-".join(map(str, state)) for state in itertools.product(*(range(1, n + 1) for n in counts))]


def transitions_from(table: Table, states: Sequence[str]) -> Floats:
    """FROM, or else the first column, names the state above. Each state below has a column, in any order."""
    above = _heading(table, ["FROM"]) or table.names[0]
    labels, below = _labels(table, above, "state"), _without_remarks(table, [above])
    order = []
    for what, names in (("row", labels), ("column", [" ".join(name.split()) for name in below])):
        places = {name.casefold(): place for place, name in enumerate(names)}
        lacking = [state for state in states if state.casefold() not in places]
        if lacking or len(names) != len(states):
            cause = f"has no {what} for {listed(lacking)}" if lacking else f"has {len(names)} {what}s"
            raise InputError(f"{table.source} {cause}; it needs a row and a column for each of {listed(states)}")
        order.append([places[state.casefold()] for state in states])
    matrix = np.column_stack([_filled(table, heading, 0.0) for heading in below])
    for row in np.flatnonzero(np.abs(matrix.sum(axis=1) - 1) > 0.005).tolist():
        raise InputError(f"{table.where(row)}: the probabilities sum to {matrix[row].sum():g}; they must sum to 1")
    return matrix[np.ix_(*order)]
