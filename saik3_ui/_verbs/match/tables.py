"""The user's table of plugs or layers: the unit of its depths, and writing it back with more columns."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from saik3_ui._shared.report import Report
from tapes import Well
from tapes.common.arrays import Floats
from tapes.common.units import METRES_PER_UNIT
from tapes.internal.files import write_table
from tapes.internal.tables import Table


def length_ratio(unit: str | None, well: Well, source: str, report: Report) -> float:
    """The well's depth units to one `unit`. Depths without a unit are in the well's."""
    if unit in (None, well.depth_unit):
        return 1.0
    report.warn(
        f"{source} is in {unit} and the logs are in {well.depth_unit}: "
        f"the table written is in {unit}, and everything else in {well.depth_unit}"
    )
    return METRES_PER_UNIT[str(unit)] / well.metres_per_unit


def write_extended(path: Path, table: Table, lengths: Mapping[str, Floats], unit: str, report: Report) -> None:
    """Write the table's rows with columns of lengths added. One of its own that has such a name is kept as OLD_NAME."""
    taken = {name.casefold() for name in (*lengths, *table.names)}
    units = table.units if any(table.units) else ()
    columns: dict[str, list[object]] = {}
    for place, name in enumerate(table.names):
        kept = name
        if name.upper() in lengths:
            while kept.casefold() in taken:
                kept = f"OLD_{kept}"
            report.warn(f"{Path(table.source).name} has a column {name} already, which is kept as {kept}")
        columns[kept] = [*units[place : place + 1], *(row[place] for row in table.rows)]
    for name, values in lengths.items():
        columns[name] = [*([unit] if units else []), *values]
    write_table(path, columns)
