"""A table as the recording of one well."""

from __future__ import annotations

from collections import Counter

from tapes._files.cells import to_numbers
from tapes._files.recording import Column, Recording
from tapes._files.source import choose_part
from tapes._files.table.reader import Table
from tapes.common.names import names_wells
from tapes.common.units import split_heading


def recording_of(table: Table, wanted: str | None) -> Recording:
    """The table's columns. If one of them names several wells, `wanted` says whose rows to take."""
    naming = next((place for place, name in enumerate(table.names) if names_wells(name)), None)
    recording = Recording([], table.warnings)
    rows, recording.lines = table.rows, table.lines
    if naming is not None and (counts := Counter(row[naming] for row in rows if row[naming])):
        names = list(counts)
        details = [f"{count} rows" for count in counts.values()]
        recording.name = names[choose_part(names, details, wanted, "well", "--frame")]
        owner, own = names[0], []
        for place, row in enumerate(rows):
            owner = row[naming] or owner  # a spreadsheet often names a well in its first row only
            if owner == recording.name:
                own.append(place)
        rows, recording.lines = tuple(rows[place] for place in own), [table.lines[place] for place in own]
    else:
        naming = None
    for place, cells in enumerate(zip(*rows, strict=True)):
        if place != naming:
            name, unit = split_heading(table.names[place])
            recording.columns.append(Column(name, table.units[place] or unit, "", *to_numbers(cells)))
    return recording
