"""A table of tops, such as boundaries.csv: a row for each well and top."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from algol_ports.inversion.field.internal import ABSENT, UNSURE, named_sites, stratigraphic_order
from saik3_ui._verbs.correlate.inputs import Field, metres_of
from tapes import InputError
from tapes.common.arrays import Floats
from tapes.common.names import excerpt, listed
from tapes.internal.tables import Table


@dataclass(frozen=True)
class _Row:
    """`depth` is in the well's own unit."""

    number: int
    well: int
    name: str
    depth: float


def _wells(table: Table, field: Field) -> tuple[list[int], list[str]]:
    """The well of each row, or -1, and what the row calls it."""
    keys = {name: table.texts(name) for name in ("FILE", "WELL") if name in table} or {"FILE": table.texts("FILE")}
    blanks, everyone = [""] * len(table.rows), range(len(field.sites))
    pairs = [(a.strip(), b.strip()) for a, b in zip(keys.get("FILE", blanks), keys.get("WELL", blanks), strict=True)]
    known: dict[tuple[str, str], int] = {}
    for row, (file, name) in enumerate(pairs):
        if (file, name) in known:
            continue
        found = list(everyone)
        if file:
            found = [w for w in found if field.files[w] == file] or [w for w in found if field.paths[w].name == file]
        if not file or (len(found) > 1 and "WELL" in keys):
            found = [w for w in found if name in (field.sites[w].name, f"{field.sites[w].name} ({w + 1})")]
        if len(found) > 1:
            raise InputError(f"{table.where(row)} suits more than one well; give the wells names in a column WELL")
        known[file, name] = found[0] if found else -1
    return [known[pair] for pair in pairs], [file or name for file, name in pairs]


def _left_open(table: Table, depths: Floats, statuses: tuple[str, ...], warnings: list[str]) -> Floats:
    """The depths, less an earlier run's rows of these statuses. A row whose DEPTH is no longer its PICK was edited."""
    if not statuses or "STATUS" not in table or "PICK" not in table:
        return depths
    doubtful = np.isin(table.texts("STATUS"), statuses) & ~(np.abs(depths - table.numbers("PICK")) > 0.006)
    if doubtful.any():
        warnings.append(
            f"{Path(table.source).name}: {doubtful.sum()} of the picks are {' or '.join(statuses)}, and are not held; "
            "to hold one, change its STATUS"
        )
    return np.where(doubtful, np.nan, depths)


def _rows(table: Table, field: Field, left_open: tuple[str, ...], warnings: list[str]) -> list[_Row]:
    """The rows that give a depth in a well of the field."""
    warnings += table.warnings
    (wells, called), names = _wells(table, field), [text.strip() for text in table.texts("BOUNDARY")]
    depths, metres = _left_open(table, table.numbers("DEPTH"), left_open, warnings), metres_of(table, "DEPTH")
    rows = []
    for number, (well, name, depth) in enumerate(zip(wells, names, depths.tolist(), strict=True)):
        if not name:
            raise InputError(f"{table.where(number)}: the column BOUNDARY is empty; fill it in, or delete the row")
        if well >= 0 and np.isfinite(depth):
            own = field.sites[well].well.metres_per_unit
            rows.append(_Row(number, well, name, depth * ((metres or own) / own)))
    if not rows:
        raise InputError(
            f"{table.source} gives no depth in any of the wells; name them as in FILE: {listed(field.files)}"
        )
    if strangers := dict.fromkeys(name for name, well in zip(called, wells, strict=True) if well < 0):
        warnings.append(
            f"{Path(table.source).name}: the tops of {listed(strangers)} are not used; the field has no such well"
        )
    return rows


def _by_name(table: Table, rows: list[_Row], wells: int, warnings: list[str]) -> dict[str, Floats]:
    """Each top's depths by well. Names are alike in any letter case. One that recurs down a well gets a number."""
    spelling: dict[str, str] = {}
    distinct = dict.fromkeys((row.well, spelling.setdefault(_key(row.name), row.name), row.depth) for row in rows)
    tops, seen = dict[str, Floats](), Counter[tuple[int, str]]()
    for well, name, depth in sorted(distinct, key=lambda row: (row[0], row[2])):
        seen[well, name] += 1
        own = name if seen[well, name] == 1 else f"{name} ({seen[well, name]})"
        tops.setdefault(own, np.full(wells, np.nan))[well] = depth
    if repeated := dict.fromkeys(name for (_, name), count in seen.items() if count > 1):
        warnings.append(
            f"{Path(table.source).name} gives {listed(repeated)} at several depths of one well; the deeper ones are "
            "taken as other tops, with (2) and so on after the name"
        )
    return tops


def _number(name: str) -> float:
    try:
        return float(name)
    except ValueError:
        return np.nan


def _key(name: str) -> str:
    """A spreadsheet writes 2 as 2.0."""
    return " ".join(name.casefold().removesuffix(".0").split())


def read_named_tops(table: Table, field: Field) -> tuple[dict[str, dict[str, float]], list[str]]:
    """The tops by well and name, as `carry_tops` takes them, and warnings."""
    warnings: list[str] = []
    tops = _by_name(table, _rows(table, field, (UNSURE, ABSENT), warnings), len(field.sites), warnings)
    known = set(map(_key, tops))
    if lost := dict.fromkeys(name.strip() for name in table.texts("BOUNDARY") if _key(name) not in known):
        warnings.append(f"{Path(table.source).name} gives no depth for {listed(lost)} in these wells; it is left out")
    return {
        site.name: {name: float(own[well]) for name, own in tops.items() if np.isfinite(own[well])}
        for well, site in enumerate(named_sites(field.sites))
    }, warnings


def read_numbered_tops(table: Table, field: Field, boundaries: int, warnings: list[str], *, held: bool) -> Floats:
    """The tops with a row a well and a column a boundary. Names are numbered from the top down, if all are named."""
    rows = _rows(table, field, (UNSURE,) if held else (), warnings)
    if named := [row for row in rows if _number(row.name) not in range(1, boundaries + 1)]:
        tops = _by_name(table, rows, len(field.sites), warnings)
        if len(tops) != boundaries:
            raise InputError(
                f"{table.where(named[0].number)}: BOUNDARY is {excerpt(named[0].name)}, but must be a whole number "
                f"from 1 to {boundaries} unless the table names every boundary; it has {len(tops)}, so correct it or "
                f"give --layers {len(tops) + 1}"
            )
        depths = np.column_stack(list(tops.values()))
        return np.asarray(depths[:, stratigraphic_order(depths, depths)])
    depths = np.full((len(field.sites), boundaries), np.nan)
    for row in rows:
        place = row.well, int(_number(row.name)) - 1
        if abs(depths[place] - row.depth) > 0:
            raise InputError(f"{table.where(row.number)} gives this well's boundary {place[1] + 1} again; delete one")
        depths[place] = row.depth
    return depths
