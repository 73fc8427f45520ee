"""The table that `invert --tops` reads."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from saik3_ui._shared.table_input import stated_unit
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.common.names import listed
from tapes.common.units import METRES_PER_UNIT
from tapes.internal.tables import Table


def _depths(table: Table, column: str, well: Well) -> Floats:
    """A column in the well's unit, if its heading or the row of units states another."""
    unit = stated_unit(table, column)
    return table.numbers(column) * (METRES_PER_UNIT[unit or well.depth_unit] / well.metres_per_unit)


def _own_rows(table: Table, well: Well) -> NDArray[np.intp]:
    """All rows, or in a table of several wells those of this one."""
    names = np.array([name.casefold() for name in table.texts("WELL")] if "WELL" in table else [""] * len(table.rows))
    if len(set(names) - {""}) <= 1:
        return np.arange(names.size)
    if not well.name or well.name.casefold() not in names:
        raise InputError(
            f"{table.source} has the tops of {listed(dict.fromkeys(table.texts('WELL')))}, and this well is "
            f"{well.name or 'unnamed'}; keep only its rows"
        )
    return np.flatnonzero(names == well.name.casefold())


def read_tops(table: Table, well: Well) -> tuple[Floats, list[str]]:
    """The tops in a table, ascending, and warnings. A BASE that is no layer's top begins a layer too."""
    column = next((name for name in ("TOP", "TOPS", "TOP DEPTH", "TOP MD", "DEPTH", "MD") if name in table), "TOP")
    rows = _own_rows(table, well)
    tops = _depths(table, column, well)[rows]
    if not tops.size:
        raise InputError(f"{table.source} has no rows; list a top on each line under the heading TOP")
    if np.isnan(tops).any():
        row = int(rows[np.isnan(tops).argmax()])
        raise InputError(f"{table.where(row)}: the column {column} has no depth; fill it in, or delete the row")
    tops = np.unique(tops)
    if "BASE" in table:
        bases = np.unique(_depths(table, "BASE", well)[rows])
        following = np.append(tops, well.depth[-1])[np.minimum(np.searchsorted(tops, bases - 1e-6), tops.size)]
        # A base may be given as the layer's last depth, a step above the next top.
        tops = np.union1d(tops, bases[following - bases > 1.5 * well.step])
    return tops, list(table.warnings)
