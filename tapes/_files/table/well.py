"""A table as the recording of one well."""

from __future__ import annotations

import re
from collections import Counter

from tapes._files.cells import to_number, to_numbers
from tapes._files.recording import Column, Recording
from tapes._files.source import choose_part
from tapes._files.table.reader import Table
from tapes.common.names import depth_rank, latin, names_wells
from tapes.common.units import split_heading
from tapes.common.well import Curve

# The label of a row that sums up others, as `latin` spells it. A spreadsheet's subtotal has the group's name before it.
_SUMMARY = re.compile(
    r"(?:(?:.* )?(?:(?:sub)?totals?|totale?|average|itogo?|vsego|summe|gesamt|osszesen|razem|合计|总计)"
    r"|sum|suma|mean|avg|median|min|max|minimum|maximum|std|stdev|count"
    r"|media|moyenne|mittelwert|atlag|srednia|srednee|平均值?)[ .:]*"
)


def _data_rows(table: Table, warnings: list[str]) -> list[int]:
    """The places of the rows, but for those that sum up others."""
    labels = [next(filter(None, row), "") for row in table.rows]
    sums = {label for label in set(labels) if label[:1].isalpha() and _SUMMARY.fullmatch(latin(label))}
    kept = [place for place, label in enumerate(labels) if label not in sums]
    # A label on many rows is the name of a well or a zone.
    if (
        len(kept) == len(labels)
        or max(Counter(label for label in labels if label in sums).values()) > len(kept) / 2 + 0.5
    ):
        return list(range(len(labels)))
    first = next(place for place, label in enumerate(labels) if label in sums)
    warnings.append(
        f"rows that sum up others are left out: {len(labels) - len(kept)}, "
        f"first in line {table.lines[first]} ({labels[first]})"
    )
    return kept


def _rows_of_well(table: Table, places: list[int], naming: int, wanted: str | None) -> tuple[str, list[int]]:
    """The chosen well's name and rows. A remark in the column of names, on a row without a number, is no well."""
    named = (row for place in places if (row := table.rows[place])[naming])
    counts = Counter(
        row[naming] for row in named if any(to_number(cell) is not None for cell in row[:naming] + row[naming + 1 :])
    )
    if not counts:
        return "", places
    names = list(counts)
    name = names[choose_part(names, [f"{count} rows" for count in counts.values()], wanted, "well", "--frame")]
    owner, own = names[0], []
    for place in places:
        # A spreadsheet often names a well in its first row only.
        owner = table.rows[place][naming] if table.rows[place][naming] in counts else owner
        if owner == name:
            own.append(place)
    return name, own


def recording_of(table: Table, wanted: str | None) -> Recording:
    """The table's columns. If one of them names several wells, `wanted` says whose rows to take."""
    recording = Recording([], table.warnings)
    places = _data_rows(table, recording.warnings)
    naming = next((place for place, name in enumerate(table.names) if names_wells(name)), None)
    if naming is not None:
        recording.name, places = _rows_of_well(table, places, naming, wanted)
    recording.lines = [table.lines[place] for place in places]
    for place, cells in enumerate(zip(*(table.rows[place] for place in places), strict=True)):
        if place != naming or not recording.name:
            name, unit = split_heading(table.names[place])
            description = table.descriptions[place] if table.descriptions else ""
            recording.columns.append(Column(name, table.units[place] or unit, description, *to_numbers(cells)))
    return recording


def count_logs(table: Table) -> int:
    """The number of roles that a table serves, and one for its depth; 0 without a depth."""
    from tapes.common.roles import role_of

    if all(depth_rank(split_heading(name)[0]) is None for name in table.names):
        return 0
    roles = set()
    for place, heading in enumerate(table.names):
        name, unit = split_heading(heading)
        values = to_numbers([row[place] for row in table.rows[:: len(table.rows) // 500 + 1]])[0]
        values[values <= -999] = float("nan")
        roles.add(role_of(Curve(name, values, table.units[place] or unit, table.descriptions[place])))
    return 1 + len(roles - {None})
