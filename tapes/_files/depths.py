"""The depth scale of a recording: its column, its unit, and the order of its rows."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tapes._files.recording import Column, Recording
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import depth_rank, latin, listed, matching
from tapes.common.units import METRES_PER_UNIT, depth_unit_of, unit_of
from tapes.common.well import Well

_DEEPEST_WELL = 12_500  # metres


def _runs_one_way(values: Floats) -> bool:
    values = values[np.isfinite(values)]
    return values.size > 1 and bool((values[1:] > values[:-1]).all() or (values[1:] < values[:-1]).all())


def find_depth_column(recording: Recording, wanted: str | None) -> Column:
    columns = recording.columns
    names = [column.name for column in columns]
    way_out = f"name the depth with --depth-column, from {listed(names, 20)}"
    if wanted is not None:
        if len(found := matching(wanted, names)) != 1:
            raise InputError(f"{wanted} names no single column; {way_out}")
        return columns[found[0]]
    first = columns[0]
    is_time = unit_of(first.unit) == "time" or any(word in latin(first.name) for word in ("tim", "date"))
    if recording.indexed and (depth_rank(first.name) is not None or depth_unit_of(first.unit)):
        return first
    ranks = {column: rank for column in columns if (rank := depth_rank(column.name)) is not None}
    if ranks:
        best = [column for column, rank in ranks.items() if rank == min(ranks.values())]
        if any(not np.array_equal(column.values, best[0].values, equal_nan=True) for column in best):
            raise InputError(f"the depth is ambiguous: {listed(column.name for column in best)}; {way_out}")
        if recording.indexed:
            recording.warnings.append(f"the file is indexed by {first.name}; {best[0].name} is taken as the depth")
        return best[0]
    if is_time:
        raise InputError(f"the file is indexed by time ({first.name}) and no column is named as a depth; {way_out}")
    counts_rows = first.values[0] in (0, 1) and (first.values == first.values[0] + np.arange(first.values.size)).all()
    if not recording.indexed and (counts_rows or not _runs_one_way(first.values)):
        raise InputError(f"no column is named as a depth; {way_out}")
    recording.warnings.append(f"no column is named as a depth; the first, {first.name}, is taken (--depth-column)")
    return first


def stated_depth_unit(recording: Recording, column: Column) -> str | None:
    """The unit of the depth column, else that of the header's STRT, STOP and STEP, else one that ends its name."""
    stated = [unit for text in (column.unit, *recording.extent_units) if (unit := depth_unit_of(text))]
    if len(set(stated)) > 1:
        recording.warnings.append(
            f"the header gives the depth in both {' and '.join(dict.fromkeys(stated))}; "
            f"taken as {stated[0]} (--depth-unit)"
        )
    return stated[0] if stated else depth_unit_of(column.name.replace(" ", "_").partition("_")[2])


def likely_depth_unit(well: Well) -> tuple[str, str]:
    """The unit of depths that have none, and the reason."""
    deepest = float(np.abs(well.depth).max())
    if deepest > _DEEPEST_WELL / METRES_PER_UNIT["ft"] and well.step in (1, 2, 5, 6, 10, 12, 20, 30, 60, 120):
        return "0.1in", "no well is that deep in feet"
    if deepest > _DEEPEST_WELL:
        return "ft", "no well is that deep in metres"
    if well.step == 0.5:
        from tapes.common.roles import Role, role_of
        from tapes.common.roles.standard import source_unit

        for curve in well.curves:
            role = role_of(curve)
            if role is Role.SONIC and source_unit(curve, role)[0] == "us/ft":
                return "ft", f"the step is 0.5 and {curve.mnemonic} is in us/ft"
    return "m", "the default"


def rows_with_depth(recording: Recording, column: Column, nulls: Sequence[float]) -> NDArray[np.bool_]:
    """The rows that have a depth. One that equals a null is a depth too, provided that it lies among the others."""
    depth = column.values
    keep: NDArray[np.bool_] = np.abs(depth) < 1e12
    if not keep.any():
        raise InputError(f"the depth column {column.name} holds no numbers; name another with --depth-column")
    suspect = np.isin(depth, nulls)
    sound = np.sort(depth[keep & ~suspect])
    if suspect.any() and sound.size > 1:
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
