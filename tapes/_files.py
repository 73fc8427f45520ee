"""Reading and writing well files."""

from __future__ import annotations

import csv
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

import numpy as np

from tapes._errors import InputError
from tapes._well import Curve, Floats, Well


@dataclass(frozen=True)
class Table:
    """Named columns of text: core plugs, a lithological column, a list of wells."""

    names: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    warnings: tuple[str, ...] = ()

    def __contains__(self, name: str) -> bool:
        return name.casefold() in (own.casefold() for own in self.names)

    def texts(self, name: str) -> list[str]:
        """The cells of a column, named in any letter case."""
        if name not in self:
            raise InputError(f"the table has no column {name}; it has {', '.join(self.names)}")
        column = [own.casefold() for own in self.names].index(name.casefold())
        return [row[column] for row in self.rows]

    def numbers(self, name: str) -> Floats:
        """A column as numbers, with NaN for a missing value."""
        try:
            return np.array([float(cell or "nan") for cell in self.texts(name)])
        except ValueError as error:
            raise InputError(f"column {name}: {error}") from None


def read_table(path: str | PathLike[str]) -> Table:
    """Read a table with one header row."""
    names, *rows = csv.reader(Path(path).read_text(encoding="utf-8-sig").splitlines())
    return Table(tuple(names), tuple(tuple(cell.strip() for cell in row) for row in rows))


def write_table(path: str | PathLike[str], columns: Mapping[str, Sequence[object] | Floats]) -> None:
    """Write columns as CSV with one header row and an empty cell for a missing value."""

    def cell(value: object) -> object:
        return ("" if np.isnan(value) else f"{value:.10g}") if isinstance(value, float) else value

    with Path(path).open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(columns)
        writer.writerows([cell(value) for value in row] for row in zip(*columns.values(), strict=True))


def read_well(path: str | PathLike[str]) -> Well:
    """Read a LAS file, or a CSV file whose second row holds units."""
    path = Path(path)
    if path.suffix.lower() == ".csv":
        table = read_table(path)
        units, data = table.rows[0], Table(table.names, table.rows[1:])
        depth, *columns = (data.numbers(name) for name in table.names)
        curves = (
            Curve(name, np.where(values == -999, np.nan, values), unit)
            for name, values, unit in zip(table.names[1:], columns, units[1:], strict=True)
        )
        return Well(depth, tuple(curves), name=path.stem)
    import lasio

    with path.open(encoding="utf-8") as file:
        las = lasio.read(file)
    return Well(
        las.index,
        tuple(Curve(curve.mnemonic, curve.data, curve.unit, curve.descr) for curve in las.curves[1:]),
        "ft" if las.index_unit == "FT" else "m",
        str(las.well.WELL.value),
    )


def write_well(well: Well, path: str | PathLike[str]) -> None:
    """Write a LAS 2.0 file."""
    import lasio

    las = lasio.LASFile()
    las.well.WELL.value = well.name
    las.append_curve("DEPT", well.depth, unit=well.depth_unit)
    for curve in well.curves:
        las.append_curve(curve.mnemonic, curve.values, unit=curve.unit, descr=curve.description)
    with Path(path).open("w", encoding="utf-8") as file:
        las.write(file, version=2.0, fmt="%.10g")
