"""From the columns of any format to a `Well`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tapes._files import depths
from tapes._files.limits import check_curve_count
from tapes._files.nulls import USUAL_NULLS, equals_any, null_mask, possible_null
from tapes._files.recording import Column, Recording
from tapes._files.text import plain_text
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import excerpt, listed, number_duplicates, unnumbered
from tapes.common.units import METRES_PER_UNIT, bare_unit, depth_unit_of, scaled_depth_unit
from tapes.common.well import Curve, Well


def checked_depth_unit(text: str) -> str:
    unit = depth_unit_of(text)
    if unit is None:
        raise InputError(f"unknown depth unit {text!r}; use one of {', '.join(METRES_PER_UNIT)}")
    return unit


def _name_columns(recording: Recording) -> None:
    names = [plain_text(column.name) or "UNKNOWN" for column in recording.columns]
    numbered = number_duplicates(names)
    if renamed := [new for old, new in zip(names, numbered, strict=True) if new != old]:
        recording.warnings.append(f"curves of one name are all kept, as {listed(renamed)}")
    for column, name in zip(recording.columns, numbered, strict=True):
        column.name, column.unit = name, bare_unit(plain_text(column.unit))


def _numeric_columns(recording: Recording, depth: Column, keep: NDArray[np.bool_]) -> list[Column]:
    """The columns beside the depth that hold more numbers than text."""
    numeric, texts = [], []
    for column in recording.columns:
        unreadable = [row for row in column.unreadable if keep[row]]
        if column is depth:
            continue
        if unreadable and len(unreadable) > np.count_nonzero(np.isfinite(column.values)):
            texts.append(column.name)
            continue
        numeric.append(column)
        if unreadable:
            recording.warnings.append(
                f"{column.name} has values that are not numbers, taken as missing: {len(unreadable)}, "
                f"first {excerpt(column.unreadable[unreadable[0]])!r} in {recording.place(unreadable[0])}"
            )
    if texts:
        recording.warnings.append(f"columns of text are left out: {listed(texts)}")
    return numeric


def _without_nulls(
    recording: Recording, columns: list[Column], keep: NDArray[np.bool_], nulls: Sequence[float], *, expected: bool
) -> list[Floats]:
    """Each column's values in the rows kept, with NaN for a null. Those that nobody declared get a warning."""
    cleaned = []
    tokens: dict[str, None] = {}
    names, count = [], 0
    rows = slice(None) if keep.all() else keep  # the recording's own arrays serve, if they can
    for column in columns:
        values = column.values[rows]
        if recording.null is not None:
            values[equals_any(values, [recording.null])] = np.nan
        mask = null_mask(values, nulls)
        surprises = np.isinf(values) if expected else mask | np.isinf(values)
        found = [cell for row, cell in column.marks.items() if keep[row]]
        if number := len(found) + int(np.count_nonzero(surprises)):
            tokens |= dict.fromkeys(found + [f"{value:g}" for value in sorted(set(values[surprises].tolist()))])
            names.append(column.name)
            count += number
        values[mask | surprises] = np.nan
        cleaned.append(values)
        if (odd := possible_null(values)) is not None:
            advice = option(f"--null={odd:.10g}", f"nulls=[{odd:.10g}]")
            recording.warnings.append(
                f"{column.name} holds {odd:.10g}, which is kept; if it means a missing value, give {advice}"
            )
    if count:
        declared = "no NULL is declared" if recording.null is None else f"NULL is {recording.null:g}"
        recording.warnings.append(f"{declared}, but {listed(tokens)} is taken as missing: {count} in {listed(names)}")
    return cleaned


def _scale_depths(recording: Recording, depth: Column) -> None:
    """Depths in a unit with a factor, such as 0.5 ft, are put into the unit itself."""
    if depth_unit_of(depth.unit) is None and (scaled := scaled_depth_unit(depth.unit)):
        unit, factor = scaled
        recording.warnings.append(f"{depth.name} is in units of {depth.unit}, and is converted to {unit}")
        is_null = equals_any(depth.values, [] if recording.null is None else [recording.null])
        with np.errstate(over="ignore"):
            depth.values, depth.unit = np.round(np.where(is_null, np.nan, depth.values) * factor, 9), unit
        recording.extent = {}


def assemble(
    recording: Recording,
    *,
    depth_column: str | None = None,
    depth_unit: str | None = None,
    nulls: Sequence[float] | None = None,
) -> Well:
    """Find the depth, drop the nulls and sort the rows. The options are those of `read_well`."""
    check_curve_count(len(recording.columns))
    if not recording.columns or not recording.columns[0].values.size:
        raise InputError("there are no rows of data; export the well again with its data")
    _name_columns(recording)
    depth = depths.find_depth_column(recording, depth_column)
    if depth_unit is None:
        _scale_depths(recording, depth)
    unit = checked_depth_unit(depth_unit) if depth_unit is not None else depths.stated_depth_unit(recording, depth)
    others = USUAL_NULLS if nulls is None else tuple(nulls)
    keep = depths.rows_with_depth(recording, depth, others if recording.null is None else (recording.null, *others))
    columns = _numeric_columns(recording, depth, keep)
    values = _without_nulls(recording, columns, keep, others, expected=nulls is not None)
    scale, values = depths.ascending(depth.values[keep], values, recording.warnings)
    curves = tuple(
        Curve(column.name, own, column.unit, plain_text(column.description))
        for column, own in zip(columns, values, strict=True)
    )
    well = Well(scale, curves, unit or "m", plain_text(recording.name), recording.header)
    if unit is None:
        unit, reason = depths.likely_depth_unit(well, depth.name)
        cause = f"the unknown unit {excerpt(depth.unit)}" if depth.unit else "no unit"
        recording.warnings.append(
            f"{unnumbered(depth.name)} has {cause}; taken as {unit}: {reason} ({option('--depth-unit')})"
        )
    if depth is recording.columns[0]:
        recording.warnings += depths.check_extent(recording, well)
    return replace(well, depth_unit=unit, warnings=tuple(recording.warnings))
