"""A lithological column from a file: a table of layers, or a rock type at each depth."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from algol_ports.depth_matching.internal import label_of
from saik3_ui._shared.table_input import TableReading, stated_unit
from tapes import InputError, read_well
from tapes.common.arrays import Floats
from tapes.common.names import depth_rank, latin, listed
from tapes.common.units import split_heading
from tapes.internal.files import USUAL_NULLS, null_mask
from tapes.internal.tables import Table, to_numbers

_WELL_SUFFIXES = (".las", ".dlis", ".lis", ".ptp")
_TOP = r"(depth[ _]?)?(top|from)([ _]?(depth|md))?"
_BASE = r"(depth[ _]?)?(base|bottom|bot|to)([ _]?(depth|md))?"
_ROCKS = (r"code|rock([ _]?type)?|lith|litho|lithology|(litho)?facies", r".*lithology|.*facies|lith.*|.*code")


@dataclass(frozen=True)
class Layers:
    """A table with a row a layer, the names of three of its columns, the layers' rock types and their depth unit."""

    table: Table
    top: str
    base: str
    rock: str
    codes: list[str]
    unit: str | None


def _named(pattern: str, names: Sequence[str]) -> list[str]:
    return [name for name in names if re.fullmatch(pattern, latin(split_heading(name)[0]))]


def _rock_column(names: Sequence[str], source: str) -> str:
    for found in (*(_named(pattern, names) for pattern in _ROCKS), names):
        if len(found) == 1:
            return found[0]
    if not names:
        raise InputError(f"{source} has only depths; add a column of rock types")
    raise InputError(
        f"cannot tell which column of {source} has the rock types; give --rock, one of {listed(names, 40)}"
    )


def _codes(cells: list[str]) -> list[str]:
    """Rock types as text, and empty where not known. Numbers that are equal are one type, however they are spelt."""
    values, _, unreadable = to_numbers(cells)
    values[null_mask(values, USUAL_NULLS)] = np.nan
    return [cells[row].strip() if row in unreadable else label_of(value) for row, value in enumerate(values)]


def _from_samples(depth: Floats, codes: list[str], rock: str, unit: str | None, origin: Table) -> Layers:
    """Boundaries lie halfway between samples, and depths that are left out make a gap."""
    order = np.argsort(depth, kind="stable")
    depth, kinds = depth[order], np.array(codes)[order]
    steps = np.diff(depth)
    if depth.size < 2 or not (steps > 0).all():
        raise InputError(
            f"{origin.source} needs two depths or more, each given once; or give it the columns TOP and BASE"
        )
    step = float(np.median(steps))
    if np.mean(np.abs(steps - step) <= 0.25 * step) < 0.75:
        raise InputError(
            f"the depths of {origin.source} are not evenly spaced; if its rows are layers, give each a TOP and a BASE"
        )
    apart = steps > 2.5 * step
    reach = np.where(apart, step, steps) / 2
    tops, bases = depth - np.append(step / 2, reach), depth + np.append(reach, step / 2)
    tops[1:] = np.maximum(tops[1:], bases[:-1])
    firsts = np.flatnonzero(np.append(True, apart | (kinds[1:] != kinds[:-1])))
    lasts = np.append(firsts[1:], depth.size) - 1
    rows = tuple(
        (f"{tops[first]:.10g}", f"{bases[last]:.10g}", str(kinds[first]))
        for first, last in zip(firsts, lasts, strict=True)
        if kinds[first]
    )
    table = replace(origin, names=("TOP", "BASE", rock), rows=rows, units=(), lines=())
    return Layers(table, "TOP", "BASE", rock, [row[2] for row in rows], unit)


def _from_well(path: Path, rock: str | None, reading: TableReading) -> Layers:
    well = read_well(path, encoding=reading.encoding)
    curve = well[rock or _rock_column(well.mnemonics, str(path))]
    codes = [label_of(value) for value in curve.values]
    origin = Table((), (), well.warnings, source=str(path))
    return _from_samples(well.depth, codes, curve.mnemonic, well.depth_unit, origin)


def load_layers(path: Path, rock: str | None, reading: TableReading) -> Layers:
    if path.suffix.lower() in _WELL_SUFFIXES:
        return _from_well(path, rock, reading)
    table = reading.load(path)
    tops, bases = _named(_TOP, table.names), _named(_BASE, table.names)
    depths = sorted((rank, name) for name in table.names if (rank := depth_rank(split_heading(name)[0])) is not None)
    if len(tops) == len(bases) == 1:
        placing = tops + bases
    elif depths and not tops and not bases:
        placing = [depths[0][1]]
    else:
        raise InputError(
            f"{table.source} needs one column TOP and one BASE, or a column DEPTH; it has {listed(table.names, 40)}"
        )
    rock = rock or _rock_column([name for name in table.names if name not in placing], table.source)
    rock, unit = table.names[table.place(rock)], stated_unit(table, placing[0])
    for name in placing:
        for row in np.flatnonzero(np.isnan(table.numbers(name)))[:1]:
            raise InputError(f"{table.where(row)}: {name} is missing; fill it in or drop the row")
    codes = _codes(table.texts(rock))
    if len(placing) == 1:
        return _from_samples(table.numbers(placing[0]), codes, rock, unit, table)
    return Layers(table, tops[0], bases[0], rock, codes, unit)
