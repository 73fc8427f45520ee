"""The tables that a verb reads beside its wells, such as core, tops and rocks, and the options for reading them."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from pathlib import Path

from tapes.common.units import depth_unit_of, split_heading
from tapes.internal.tables import Table, read_table


def add_table_options(parser: ArgumentParser, tables: str) -> None:
    add = parser.add_argument_group(f"reading {tables}").add_argument
    add("--table-encoding", metavar="NAME", help="of the text, such as cp1250 (default: detected)")
    add("--table-sheet", metavar="NAME", help="which sheet of a workbook to read")


def load_table(args: Namespace, path: Path) -> Table:
    return read_table(path, encoding=args.table_encoding, sheet=args.table_sheet)


def stated_unit(table: Table, name: str) -> str | None:
    """The unit of a column of depths, if the row of units or its heading gives one."""
    place = table.place(name)
    in_row, in_heading = "".join(table.units[place : place + 1]), split_heading(table.names[place])[1]
    return depth_unit_of(in_row) or depth_unit_of(in_heading)
