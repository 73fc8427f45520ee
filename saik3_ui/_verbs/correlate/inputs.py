"""The tables that describe a field: its wells, known tops and given parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from algol_ports.inversion import Model
from algol_ports.inversion.field import Site
from algol_ports.inversion.internal import DERIVED
from saik3_ui._shared.table_input import TableReading, stated_unit
from saik3_ui._shared.well_input import Reading, WellSource
from tapes import InputError, Saik3Error
from tapes.common.arrays import Floats
from tapes.common.names import listed
from tapes.common.units import METRES_PER_UNIT
from tapes.internal.tables import Table

_COLUMNS = ("FILE", "X", "Y", "ELEVATION", "TOP", "BASE", "WELL")


@dataclass(frozen=True)
class Field:
    """`files` are spelt as the table spells them, and `paths` are where they were found."""

    sites: tuple[Site, ...]
    files: tuple[str, ...]
    paths: tuple[Path, ...]
    warnings: tuple[str, ...]


def _filled(table: Table, name: str) -> Floats:
    values = table.numbers(name)
    if np.isnan(values).any():
        row = int(np.isnan(values).argmax())
        raise InputError(f"{table.where(row)}: the column {name} is empty; fill it in, or delete the row")
    return values


def _optional(table: Table, name: str) -> Floats:
    return table.numbers(name) if name in table else np.full(len(table.rows), np.nan)


def _whole_column(table: Table, name: str) -> Floats | None:
    """A column that is filled in every row, or None if it is filled in none."""
    return None if np.isnan(_optional(table, name)).all() else _filled(table, name)


def _metres(table: Table, name: str) -> float | None:
    """The length of the column's unit, if its heading or the row of units states one."""
    unit = name in table and stated_unit(table, name)
    return METRES_PER_UNIT[unit] if unit else None


def _other_columns(table: Table, known: Sequence[str]) -> list[str]:
    used = {table.place(name) for name in known if name in table}
    return [name for place, name in enumerate(table.names) if place not in used]


def _find(table: Table, row: int, file: str, folder: Path) -> Path:
    if not file:
        raise InputError(f"{table.where(row)}: the column FILE is empty; name the well's file, or delete the row")
    for path in (folder / file, Path(file), folder / file.replace("\\", "/")):
        if path.exists():
            return path
    raise InputError(f"{table.where(row)}: there is no file {file}; give its path from the folder {folder}")


def read_field(wells: Path, reading: Reading, tables: TableReading, progress: Callable[[float], None]) -> Field:
    """The wells of the table `wells`, each cut to its own TOP and BASE, or else to --top and --base."""
    if reading.reels:
        raise InputError("--reel cannot say whose reel it is; join each well's reels with `saik3 convert` first")
    if wells.suffix.lower() in (".las", ".dlis", ".lis", ".ptp"):
        raise InputError(f"{wells} is a well; give a table that lists the wells, with the columns FILE and X")
    table = tables.load(wells)
    files = [text.strip() for text in table.texts("FILE")]
    x, y, elevations = _filled(table, "X"), _whole_column(table, "Y"), _whole_column(table, "ELEVATION")
    if not files:
        raise InputError(f"{wells} has no rows; list a well on each line, under the headings FILE and X")
    names = table.texts("WELL") if "WELL" in table else [""] * len(files)
    paths = [_find(table, row, file, wells.parent) for row, file in enumerate(files)]
    warnings = list(table.warnings)
    if others := _other_columns(table, _COLUMNS):
        warnings.append(f"{wells.name}: {listed(others)} is not among {', '.join(_COLUMNS)}, and is not used")
    lengths = {"TOP": _optional(table, "TOP"), "BASE": _optional(table, "BASE")}
    lengths["ELEVATION"] = np.zeros(x.size) if elevations is None else elevations
    whole, sites = replace(reading, top=None, base=None), []
    for row, path in enumerate(paths):
        try:
            well = WellSource(path, whole).load()
            top, base, elevation = (
                float(values[row]) * ((_metres(table, name) or well.metres_per_unit) / well.metres_per_unit)
                for name, values in lengths.items()
            )
            well = well.between(reading.top if np.isnan(top) else top, reading.base if np.isnan(base) else base)
            name = names[row].strip() or Path(files[row]).stem
            sites.append(Site(well, float(x[row]), None if y is None else float(y[row]), elevation, name))
        except Saik3Error as error:
            raise type(error)(f"{table.where(row)} ({files[row]}): {error}") from None
        warnings += (f"{name}: {text}" for text in well.warnings)
        progress((row + 1) / len(paths))
    return Field(tuple(sites), tuple(files), tuple(paths), tuple(warnings))


def _well_of(table: Table, row: int, field: Field, keys: dict[str, list[str]]) -> int:
    found = list(range(len(field.sites)))
    if "FILE" in keys:
        file = keys["FILE"][row].strip()
        found = [w for w in found if field.files[w] == file] or [w for w in found if field.paths[w].name == file]
    if "WELL" in keys and ("FILE" not in keys or len(found) > 1):
        name = keys["WELL"][row].strip()
        found = [w for w in found if name in (field.sites[w].name, f"{field.sites[w].name} ({w + 1})")]
    if len(found) > 1:
        raise InputError(f"{table.where(row)} suits more than one well; give the wells names in a column WELL")
    return found[0] if found else -1


def _numbers_from_one(table: Table, name: str, most: int) -> list[int]:
    numbers = _filled(table, name)
    if (wrong := np.flatnonzero((numbers != numbers.round()) | (numbers < 1) | (numbers > most))).size:
        raise InputError(
            f"{table.where(wrong[0])}: {name} is {numbers[wrong[0]]:g}, but must be a whole number from 1 to {most}; "
            "correct it, or --layers"
        )
    return [int(number) - 1 for number in numbers]


def read_field_tops(table: Table, field: Field, boundaries: int) -> tuple[Floats, list[str]]:
    """A table like boundaries.csv, as a row a well and a column a boundary, and warnings."""
    keys = {name: table.texts(name) for name in ("FILE", "WELL") if name in table} or {"FILE": table.texts("FILE")}
    tops, strangers = np.full((len(field.sites), boundaries), np.nan), []
    rows = zip(_numbers_from_one(table, "BOUNDARY", boundaries), table.numbers("DEPTH"), strict=True)
    for row, (boundary, depth) in enumerate(rows):
        if (well := _well_of(table, row, field, keys)) < 0:
            strangers.append(next(iter(keys.values()))[row])
        elif np.isfinite(depth):
            own = field.sites[well].well.metres_per_unit
            depth *= (_metres(table, "DEPTH") or own) / own
            if abs(tops[well, boundary] - depth) > 0:
                raise InputError(f"{table.where(row)} gives this well's boundary {boundary + 1} again; delete one")
            tops[well, boundary] = depth
    if np.isnan(tops).all():
        raise InputError(
            f"{table.source} gives no depth in any of the wells; name them as in FILE: {listed(field.files)}"
        )
    names = listed(dict.fromkeys(strangers))
    unused = [f"{Path(table.source).name}: the tops of {names} are not used; the field has no such well"]
    return tops, [*table.warnings, *unused * bool(strangers)]


def read_parameters(table: Table, model: Model, layers: int) -> tuple[dict[str, Floats], list[str]]:
    """A table like layers.csv, as a value a layer for each parameter that it has, and warnings."""
    rows = _numbers_from_one(table, "LAYER", layers) if "LAYER" in table else list(range(len(table.rows)))
    if "LAYER" not in table and len(rows) != layers:
        raise InputError(
            f"{table.source} has {len(rows)} rows for {layers} layers; give a row a layer, or a column LAYER"
        )
    if len(set(rows)) < len(rows):
        raise InputError(f"{table.source} has a layer twice; give each one row")
    given = {name: np.full(layers, np.nan) for name in model.parameters if name in table}
    for name, values in given.items():
        values[rows] = table.numbers(name)
    if not any(np.isfinite(values).any() for values in given.values()):
        raise InputError(
            f"{table.source} gives no parameter; fill in columns named as some of {', '.join(model.parameters)}"
        )
    results = [name + end for name in (*model.parameters, *DERIVED) for end in ("", "_SD")]
    others = _other_columns(table, ["LAYER", "TOP", "BASE", "MISFIT", "FLAG", *results])
    unused = [f"{Path(table.source).name}: {listed(others)} is no parameter of the model, and is not used"]
    return given, [*table.warnings, *unused * bool(others)]
