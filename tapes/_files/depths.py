"""The depth scale of a recording: its column, its unit, and the order of its rows."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tapes._files.recording import Column, Recording
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import depth_rank, latin, listed, matching
from tapes.common.units import METRES_PER_UNIT, depth_unit_of, scaled_depth_unit, unit_of
from tapes.common.well import Well

_DEEPEST_WELL = 12_500  # metres
_DEEP_WELL = 7000  # metres
_SHALLOW_HOLE = 1500  # in the file's unit


def _steps(values: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return np.diff(values[np.isfinite(values)])


def runs_one_way(values: Floats, share: float = 1.0) -> bool:
    """Whether this share of a column's steps rise, or fall."""
    steps = _steps(values)
    return steps.size > 0 and int(max(np.count_nonzero(steps > 0), np.count_nonzero(steps < 0))) >= share * steps.size


def rises_evenly(values: Floats) -> bool:
    """Whether nine tenths of a column's steps, up or down, are about the same."""
    steps = _steps(values)
    usual = float(np.sort(steps)[steps.size // 2]) if steps.size else 0.0
    if not 0 < abs(usual) < 1e12:
        return False
    return int(np.count_nonzero(np.abs(steps - usual) <= 0.1 * abs(usual))) >= 0.9 * steps.size


def is_timed(column: Column) -> bool:
    return unit_of(column.unit) == "time" or any(word in latin(column.name) for word in ("tim", "date"))


def _counts_rows(values: Floats) -> bool:
    return values[0] in (0, 1) and bool((values == values[0] + np.arange(values.size)).all())


def _named_depth(columns: list[Column], way_out: str) -> Column | None:
    """The column whose name is most plainly that of a depth. Of several, one that runs one way is preferred."""
    ranks = {column: rank for column in columns if (rank := depth_rank(column.name)) is not None}
    best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
    if len(best) > 1:
        best = [column for column in best if runs_one_way(column.values, 0.9)] or best
    if any(not np.array_equal(column.values, best[0].values, equal_nan=True) for column in best[1:]):
        raise InputError(f"the depth is ambiguous: {listed(column.name for column in best)}; {way_out}")
    return best[0] if best else None


def _unnamed_depth(recording: Recording) -> Column | None:
    """The first column, if it can be the depth; else the only one that rises evenly and is no log, time or count."""
    from tapes.common.roles.naming import ENOUGH, claims_of

    first = recording.columns[0]
    rising = [
        column
        for column in recording.columns
        if rises_evenly(column.values)
        and not _counts_rows(column.values)
        and not is_timed(column)
        and (depth_unit_of(column.unit) or unit_of(column.unit) is None)
        and all(claim.weight < ENOUGH for claim in claims_of(column.name, "").values())
    ]
    if runs_one_way(first.values) and (recording.indexed or not _counts_rows(first.values)):
        return first
    return rising[0] if len(rising) == 1 else first if recording.indexed else None


def find_depth_column(recording: Recording, wanted: str | None) -> Column:
    columns = recording.columns
    names = [column.name for column in columns]
    way_out = f"name the depth with {option('--depth-column')}, from {listed(names, 20)}"
    if wanted is not None:
        if len(found := matching(wanted, names)) != 1:
            raise InputError(f"{wanted} names no single column; {way_out}")
        return columns[found[0]]
    first = columns[0]
    if recording.indexed and depth_rank(first.name) is not None:
        return first
    # A caliper is in a unit of length too, but does not run one way.
    is_length = bool(depth_unit_of(first.unit) or scaled_depth_unit(first.unit))
    if recording.indexed and is_length and unit_of(first.unit) not in ("in", "mm") and runs_one_way(first.values, 0.9):
        return first
    if named := _named_depth(columns, way_out):
        if recording.indexed:
            cause = f"the file is indexed by {first.name}" if is_timed(first) else f"the first curve is {first.name}"
            recording.warnings.append(f"{cause}; {named.name} is taken as the depth")
        return named
    if is_timed(first):
        raise InputError(f"the file is indexed by time ({first.name}) and no column is named as a depth; {way_out}")
    column = _unnamed_depth(recording)
    if column is None:
        raise InputError(f"no column is named as a depth; {way_out}")
    if not (recording.indexed and is_length and column is first):
        which = f"the first, {first.name}," if column is first else f"{column.name}, which rises evenly,"
        recording.warnings.append(f"no column is named as a depth; {which} is taken ({option('--depth-column')})")
    return column


def stated_depth_unit(recording: Recording, column: Column) -> str | None:
    """The unit of the depth column, else that of the header's STRT, STOP and STEP, else one that ends its name."""
    stated = [unit for text in (column.unit, *recording.extent_units) if (unit := depth_unit_of(text))]
    if len(set(stated)) > 1:
        recording.warnings.append(
            f"the header gives the depth in both {' and '.join(dict.fromkeys(stated))}; "
            f"taken as {stated[0]} ({option('--depth-unit')})"
        )
    return stated[0] if stated else depth_unit_of(column.name.replace(" ", "_").partition("_")[2])


def _unit_beside(well: Well) -> tuple[str, str] | None:
    """The unit of the header's elevations and depths, or of another curve of depths, if they agree."""
    stated = [(key, getattr(value, "unit", "")) for key, value in well.header.items()]
    stated += [(curve.mnemonic, curve.unit) for curve in well.curves if depth_rank(curve.mnemonic) is not None]
    units = {
        unit: name
        for name, text in stated
        if (unit := depth_unit_of(text)) in ("m", "ft") and name.upper() not in ("X", "Y")
    }
    return next(((unit, f"{name} is in {unit}") for unit, name in units.items() if len(units) == 1), None)


def likely_depth_unit(well: Well, name: str = "") -> tuple[str, str]:
    """The unit of depths that have none, and the reason. `name` is that of their column."""
    deepest, step = float(np.abs(well.depth).max()), well.step
    if deepest > _DEEPEST_WELL / METRES_PER_UNIT["ft"] and step in (1, 2, 5, 6, 10, 12, 20, 30, 60, 120):
        return "0.1in", "no well is that deep in feet"
    if deepest > _DEEPEST_WELL:
        return "ft", "no well is that deep in metres"
    if any(abs(step / (0.0254 * inches) - 1) < 0.005 for inches in (1, 3, 6, 12)):
        return "m", f"a step of {step:.4g} is a whole number of inches in metres"
    if beside := _unit_beside(well):
        return beside
    if step in (0.25, 0.5, 1, 2) and deepest > _DEEP_WELL:
        return "ft", f"the step is {step:g}, and hardly a well is that deep in metres"
    is_english = name.isascii() and (depth_rank(name) is None or re.search("dep|md|tvd", name.lower()))
    if step == 0.5 and is_english:
        from tapes.common.roles.company import measures

        if shown := measures(well):
            return "m" if shown[0] else "ft", f"the step is 0.5 and {shown[1]}"
        if deepest > _SHALLOW_HOLE:
            return "ft", "half a foot is the usual step of deep wells, and half a metre is rare"
    return "m", "the default"


def rows_with_depth(recording: Recording, column: Column, nulls: Sequence[float]) -> NDArray[np.bool_]:
    """The rows that have a depth. One that equals a null is a depth too, provided that it lies among the others."""
    depth = column.values
    keep: NDArray[np.bool_] = np.abs(depth) < 1e12
    if not keep.any():
        raise InputError(
            f"the depth column {column.name} holds no numbers; name another with {option('--depth-column')}"
        )
    suspect = np.isin(depth, nulls)
    if suspect.any() and (sound := np.sort(depth[keep & ~suspect])).size > 1:
        reach = 20 * (sound[-1] - sound[0]) / (sound.size - 1)
        stray = suspect & ((depth < sound[0] - reach) | (depth > sound[-1] + reach))
        for other in recording.columns:
            rows = np.flatnonzero(stray & np.isfinite(other.values) & ~np.isin(other.values, nulls))
            if rows.size:
                raise InputError(
                    f"{recording.place(rows[0])} has values at the depth {depth[rows[0]]:g}, which looks like a null "
                    "and lies far from all other depths; correct the depth or delete the row"
                )
        keep &= ~stray
    if not keep.all():
        row = int(np.argmin(keep))
        text = f" ({listed([column.unreadable[row]])})" if row in column.unreadable else ""
        count = np.count_nonzero(~keep)
        recording.warnings.append(f"rows without a depth are left out: {count}, first in {recording.place(row)}{text}")
    return keep


def ascending(depth: Floats, curves: list[Floats], warnings: list[str]) -> tuple[Floats, list[Floats]]:
    """Sort the rows, and merge those of one depth: each curve keeps the first value that it has there."""
    steps = np.diff(depth)
    if (steps > 0).all():
        return depth, curves
    if (steps > 0).any() and (steps < 0).any():
        backward = steps < 0 if 2 * np.count_nonzero(steps < 0) <= np.count_nonzero(steps) else steps > 0
        warnings.append(
            f"depths are out of order, first at {depth[np.argmax(backward) + 1]:.10g}; the rows were sorted"
        )
    order = np.argsort(depth, kind="stable")
    depth, curves = depth[order], [values[order] for values in curves]
    is_new = np.concatenate([[True], np.diff(depth) > 0])
    if is_new.all():
        return depth, curves
    group = np.cumsum(is_new) - 1
    merged, dropped = [], 0
    for values in curves:
        rows = np.flatnonzero(~np.isnan(values))
        firsts = rows[np.diff(group[rows], prepend=-1) > 0]
        merged.append(np.full(group[-1] + 1, np.nan))
        merged[-1][group[firsts]] = values[firsts]
        dropped += int(np.count_nonzero(values[rows] != merged[-1][group[rows]]))
    warnings.append(
        f"rows that repeat a depth were merged: {np.count_nonzero(~is_new)}, first at {depth[np.argmin(is_new)]:.10g}"
        + (f"; the first value at each depth was kept, and {dropped} that differ were dropped" if dropped else "")
    )
    return depth[is_new], merged


def check_extent(recording: Recording, well: Well) -> list[str]:
    """Warnings where the header's STRT, STOP and STEP disagree with the depths, which always win."""
    warnings = []
    declared = {key: value for key, value in recording.extent.items() if value != recording.null}
    step, top, base = well.step, well.depth[0], well.depth[-1]
    if step and declared.get("STEP") and abs(abs(declared["STEP"]) - step) > 0.05 * step:
        warnings.append(f"STEP is {declared['STEP']:g}, but the depths are {step:g} apart; the depths are used")
    if step and "STRT" in declared and "STOP" in declared:
        first, last = sorted((declared["STRT"], declared["STOP"]))
        if max(abs(first - top), abs(last - base)) > 0.9 * step:
            warnings.append(
                f"STRT and STOP give {first:.10g} to {last:.10g}, but the data cover {top:.10g} to {base:.10g}"
                + ("; the file may be cut short" if first < top - step / 2 or last > base + step / 2 else "")
            )
    return warnings
