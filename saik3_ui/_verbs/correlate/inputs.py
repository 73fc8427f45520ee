"""The tables that describe a field: its wells, their deviation surveys, and given parameters."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from algol_ports.inversion import Model
from algol_ports.inversion.field import Site
from algol_ports.inversion.field.internal import is_vertical_depth
from algol_ports.inversion.internal import DERIVED
from saik3_ui._shared.table_input import TableReading, stated_unit
from saik3_ui._shared.well_input import Reading, WellSource
from tapes import Curve, InputError, Saik3Error
from tapes.common.arrays import Floats
from tapes.common.names import listed
from tapes.common.units import METRES_PER_UNIT
from tapes.internal.tables import Table

_COLUMNS = ("FILE", "X", "Y", "ELEVATION", "TOP", "BASE", "WELL")


@dataclass(frozen=True)
class Field:
    """`files` are spelt as in the table, and `paths` are where they were found. `inputs` is all that was read."""

    sites: tuple[Site, ...]
    files: tuple[str, ...]
    paths: tuple[Path, ...]
    inputs: tuple[Path, ...]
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


def metres_of(table: Table, name: str) -> float | None:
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


def _column(table: Table, *names: str) -> str | None:
    return next((name for name in names if name in table), None)


def _with_survey(site: Site, table: Table) -> Site:
    """The site with the course that a table gives: by inclination and azimuth, or by true vertical depth."""
    well, along = site.well, _column(table, "MD", "DEPTH", "DEPT", "MEASURED DEPTH")
    tilt, bearing = (
        _column(table, "INC", "INCL", "INCLINATION", "DEVI", "DEV"),
        _column(table, "AZI", "AZIM", "AZIMUTH"),
    )
    if along is None or (tilt is None and "TVD" not in table):
        raise InputError(
            f"{table.source} needs the columns MD, INC and AZI, or MD and TVD; it has {listed(table.names)}"
        )
    scale = (metres_of(table, along) or well.metres_per_unit) / well.metres_per_unit
    depths = _filled(table, along) * scale
    if tilt is not None:
        azimuths = np.full(depths.size, np.nan) if bearing is None else table.numbers(bearing)
        return replace(site, survey=np.column_stack([depths, _filled(table, tilt), azimuths]))
    if depths.size < 2 or (np.diff(depths) <= 0).any():
        raise InputError(
            f"{table.source} needs two measured depths or more, ascending; sort them and drop repeated ones"
        )
    vertical = _filled(table, "TVD") * (
        (metres_of(table, "TVD") or scale * well.metres_per_unit) / well.metres_per_unit
    )
    curve = Curve("TVD", np.interp(well.depth, depths, vertical, np.nan, np.nan), well.depth_unit)
    return replace(
        site, well=replace(well, curves=(curve, *(own for own in well.curves if not is_vertical_depth(own))))
    )


def read_field(
    wells: Path, reading: Reading, tables: TableReading, progress: Callable[[float], None], *, joint: bool
) -> Field:
    """The wells of the table `wells`, each cut to its own TOP and BASE, or else to those of `reading`.

    A `joint` inversion needs X, and has no use for surveys.
    """
    if reading.reels:
        raise InputError("--reel cannot say whose reel it is; join each well's reels with `saik3 convert` first")
    if wells.suffix.lower() in (".las", ".dlis", ".lis", ".ptp"):
        raise InputError(f"{wells} is a well; give a table that lists the wells, with the column FILE")
    table = tables.load(wells)
    files = [text.strip() for text in table.texts("FILE")]
    x = _filled(table, "X") if joint else _whole_column(table, "X")
    y, elevations = _whole_column(table, "Y"), _whole_column(table, "ELEVATION")
    if not files:
        raise InputError(f"{wells} has no rows; list a well on each line, under the heading FILE")
    names = table.texts("WELL") if "WELL" in table else [""] * len(files)
    paths = [_find(table, row, file, wells.parent) for row, file in enumerate(files)]
    warnings = list(table.warnings)
    columns = _COLUMNS if joint else (*_COLUMNS, "SURVEY")
    cells = table.texts("SURVEY") if "SURVEY" in table and not joint else []
    surveys = {row: _find(table, row, cell.strip(), wells.parent) for row, cell in enumerate(cells) if cell.strip()}
    if others := _other_columns(table, columns):
        warnings.append(f"{wells.name}: {listed(others)} is not among {', '.join(columns)}, and is not used")
    lengths = {"TOP": _optional(table, "TOP"), "BASE": _optional(table, "BASE")}
    lengths["ELEVATION"] = np.zeros(len(files)) if elevations is None else elevations
    whole, sites = replace(reading, top=None, base=None), []
    for row, path in enumerate(paths):
        try:
            well = WellSource(path, whole).load()
            top, base, elevation = (
                float(values[row]) * ((metres_of(table, name) or well.metres_per_unit) / well.metres_per_unit)
                for name, values in lengths.items()
            )
            well = well.between(reading.top if np.isnan(top) else top, reading.base if np.isnan(base) else base)
            name = names[row].strip() or Path(files[row]).stem
            site = Site(
                well, None if x is None else float(x[row]), None if y is None else float(y[row]), elevation, name
            )
            sites.append(_with_survey(site, tables.load(surveys[row])) if row in surveys else site)
        except Saik3Error as error:
            raise type(error)(f"{table.where(row)} ({files[row]}): {error}") from None
        warnings += (f"{name}: {text}" for text in well.warnings)
        progress((row + 1) / len(paths))
    inputs = (wells, *paths, *surveys.values(), *filter(None, [reading.code_file]))
    return Field(tuple(sites), tuple(files), tuple(paths), inputs, tuple(warnings))


def _numbers_from_one(table: Table, name: str, most: int) -> list[int]:
    numbers = _filled(table, name)
    if (wrong := np.flatnonzero((numbers != numbers.round()) | (numbers < 1) | (numbers > most))).size:
        raise InputError(
            f"{table.where(wrong[0])}: {name} is {numbers[wrong[0]]:g}, but must be a whole number from 1 to {most}; "
            "correct it, or --layers"
        )
    return [int(number) - 1 for number in numbers]


def read_parameters(table: Table, model: Model, layers: int, warnings: list[str]) -> dict[str, Floats]:
    """A table like layers.csv, as a value a layer for each parameter that it has."""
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
    warnings += (*table.warnings, *unused * bool(others))
    return given
