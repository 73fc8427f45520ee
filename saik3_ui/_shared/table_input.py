"""The tables that a verb reads beside its wells, such as core, tops and rocks."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from tapes.common.units import depth_unit_of, split_heading
from tapes.internal.tables import Table, read_table


@dataclass(frozen=True)
class TableReading:
    """How the tables are to be read."""

    encoding: str | None = None
    sheet: str | None = None

    def load(self, path: Path) -> Table:
        return read_table(path, encoding=self.encoding, sheet=self.sheet)


def stated_unit(table: Table, name: str) -> str | None:
    """The unit of a column of depths, if the row of units or its heading gives one."""
    place = table.place(name)
    in_row, in_heading = "".join(table.units[place : place + 1]), split_heading(table.names[place])[1]
    return depth_unit_of(in_row) or depth_unit_of(in_heading)
