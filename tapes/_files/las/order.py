"""Which column of a LAS file is which curve.

~C should list the curves in the order of the data, but some programs sort it, or write the depth first whatever its
place there. So ~C is weighed against the names above the data, against STRT and STOP, and against the values.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from tapes._files.depths import is_timed, rises_evenly, runs_one_way
from tapes._files.recording import Column, Recording
from tapes.common.names import depth_rank, listed, mnemonic_key
from tapes.common.units import split_heading, unit_of
from tapes.common.well import Curve

_MOST_CURVES = 500  # whose names are matched, each against each
Order = list[int]  # for each column of data, the line of ~C that describes it


@lru_cache(maxsize=2048)
def _key(name: str) -> str:
    return re.sub(r"\W", "", mnemonic_key(split_heading(name)[0]))


def _closeness(heading: str, name: str) -> int:
    """3 for the same name, 2 for two names of the depth, 1 for a name cut short, else 0."""
    if _key(heading) == _key(name):
        return 3
    if depth_rank(heading) == 0 == depth_rank(name):
        return 2
    return int(len(_key(heading)) > 3 and _key(name).startswith(_key(heading)))


def _order_of_headings(headings: Sequence[str], names: Sequence[str]) -> Order | None:
    """The order that the names above the data give. They may be cut short, and may spell the depth otherwise."""
    if [heading.upper() for heading in headings] == [name.upper() for name in names] or len(names) > _MOST_CURVES:
        return None
    found: dict[int, int] = {}
    free = list(range(len(names)))
    for closeness in (3, 2, 1):
        for column, heading in enumerate(headings):
            if column not in found:
                line = next((line for line in free if _closeness(heading, names[line]) == closeness), None)
                if line is not None:
                    found[column] = line
                    free.remove(line)
    if 2 * len(found) <= len(names):
        return None
    order = [found[column] if column in found else free.pop(0) for column in range(len(names))]
    return None if order == sorted(order) else order


def _ends_met(recording: Recording, column: Column) -> int:
    """How many of STRT and STOP a column's first and last values meet."""
    values = column.values[np.isfinite(column.values) & (column.values != recording.null)]
    if not values.size or values[0] == values[-1]:
        return 0
    slack = 0.6 * abs(float(values[-1]) - float(values[0])) / (values.size - 1)
    ends = (recording.extent[key] for key in ("STRT", "STOP") if key in recording.extent)
    return sum(min(abs(end - float(values[0])), abs(end - float(values[-1]))) <= slack for end in ends)


def _likeness_to_index(recording: Recording, column: Column) -> tuple[int, bool, bool]:
    return _ends_met(recording, column), runs_one_way(column.values, 0.9), rises_evenly(column.values)


def _suitable_logs(recording: Recording, order: Order) -> int:
    """The number of logs whose values suit their name and their stated unit, in this order."""
    from tapes.common.roles.evidence import examine

    count = 0
    for column, line in zip(recording.columns, order, strict=True):
        label = recording.columns[line]
        values = np.where(column.values == recording.null, np.nan, column.values)
        found = examine(Curve(label.name, values, label.unit, label.description))
        count += found is not None and unit_of(label.unit) in (None, found.unit)
    return count


def _depth_moved(recording: Recording, line: int) -> Order | None:
    """The order of ~C with the depth, in `line`, moved to a column that is plainly the index."""
    columns = recording.columns
    own = _likeness_to_index(recording, columns[line])
    if own[0] == 2 or (line == 0 and own[1]) or is_timed(columns[0]):
        return None
    place = max(range(len(columns)), key=lambda place: _likeness_to_index(recording, columns[place]))
    best = _likeness_to_index(recording, columns[place])
    if depth_rank(columns[place].name) is not None or not best[1]:
        return None
    # Without STRT and STOP, only the custom that the depth comes first can speak against ~C.
    is_customary = place == 0 and best[2] and not own[1] and columns[0].values[0] not in (0, 1)
    if not (best[0] > own[0] and (best[0] == 2 or not own[1])) and not (is_customary and best[0] >= own[0]):
        return None
    order = [other for other in range(len(columns)) if other != line]
    order.insert(place, line)
    return order


def _better_order(recording: Recording) -> tuple[Order, str] | None:
    """An order that fits the data better than that of ~C, and what shows it."""
    columns = recording.columns
    headed = _order_of_headings(recording.headings, [column.name for column in columns]) if recording.headings else None
    if headed is None and depth_rank(columns[0].name) == 0 and runs_one_way(columns[0].values, 0.9):
        return None
    ranks = {line: rank for line, column in enumerate(columns) if (rank := depth_rank(column.name)) is not None}
    depth = min(ranks, key=ranks.__getitem__, default=None)
    if headed is not None:
        above = f"the names above the data ({listed(recording.headings)})"
        merits = [
            (
                _likeness_to_index(recording, columns[order.index(depth)]) if depth is not None else (),
                _suitable_logs(recording, order),
            )
            for order in (headed, sorted(headed))
        ]
        if merits[0] > merits[1]:
            return headed, f"{above} fit the values, and their order is used"
        recording.warnings.append(
            f"{above} are in another order than in ~C, whose order is used; if that is wrong, reorder the lines of ~C"
        )
    elif depth is not None and (moved := _depth_moved(recording, depth)):
        place = moved.index(depth) + 1
        return moved, f"{columns[depth].name} is in column {place}, and the other curves are taken in their order"
    return None


def settle_order(recording: Recording) -> None:
    """Give each column the name, the unit and the description that are its own."""
    if better := _better_order(recording):
        labels = [(column.name, column.unit, column.description) for column in recording.columns]
        for column, line in zip(recording.columns, better[0], strict=True):
            column.name, column.unit, column.description = labels[line]
        recording.warnings.append(f"~C does not list the curves in the order of the data: {better[1]}")
