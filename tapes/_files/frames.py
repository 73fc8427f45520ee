"""The choice among the frames of a DLIS or LIS file, and their joining into one well."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapes._files.recording import Recording
from tapes._files.source import choose_part
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.names import depth_rank, listed, matching, number_duplicates, unnumbered
from tapes.common.roles import role_of
from tapes.common.units import depth_unit_of, scaled_depth_unit
from tapes.common.well import Curve, Well

_ALIGNED = 0.05  # the share of a step by which depths of one grid may differ


class _Frame(NamedTuple):
    name: str
    well: Well


def _is_by_depth(recording: Recording) -> bool:
    index = recording.columns[0]
    return depth_rank(index.name) is not None or bool(depth_unit_of(index.unit) or scaled_depth_unit(index.unit))


def _describe(recording: Recording) -> str:
    index, *curves = recording.columns
    extent = f"{index.name} {index.values[0]:.10g} to {index.values[-1]:.10g} {index.unit}".strip()
    return f"{index.values.size} rows, {extent}, {len(curves)} curves: {listed((c.name for c in curves), 6)}"


def _depths_as(well: Well, model: Well) -> Floats:
    return (
        well.depth if well.depth_unit == model.depth_unit else well.depth * well.metres_per_unit / model.metres_per_unit
    )


def _is_on_grid(well: Well, model: Well) -> bool:
    """Whether a well's depths continue, or are among, those of `model`, at the same step."""
    depth, step = _depths_as(well, model), model.step
    if well.name != model.name or not step:
        return False
    if abs(well.step * well.metres_per_unit / model.metres_per_unit - step) > 0.01 * step:
        return False
    apart = depth - model.depth[_nearest(model.depth, depth)]
    return bool(np.abs(apart / step - np.round(apart / step)).max() <= _ALIGNED)


def _nearest(grid: Floats, depth: Floats) -> NDArray[np.intp]:
    return np.searchsorted((grid[1:] + grid[:-1]) / 2, depth)


def _placed(values: Floats, depth: Floats, grid: Floats, *, interpolate: bool) -> Floats:
    """Values on the depths of a grid. Interpolation keeps gaps as gaps."""
    placed = np.full(grid.size, np.nan)
    if interpolate and depth.size > 1:
        steps = np.diff(depth)
        in_gap = steps[np.clip(np.searchsorted(depth, grid) - 1, 0, steps.size - 1)] > 2.5 * np.median(steps)
        placed = np.where(in_gap, np.nan, np.interp(grid, depth, values, np.nan, np.nan))
    rows = _nearest(grid, depth)
    met = np.abs(grid[rows] - depth) <= _ALIGNED * (np.median(np.diff(grid)) if grid.size > 1 else 0.0)
    placed[rows[met]] = values[met]
    return placed


def _grid(frames: Sequence[_Frame], model: Well) -> Floats:
    """The depths of `model`, and those of the other frames where it has none."""
    grid = model.depth
    for frame in frames:
        depth = _depths_as(frame.well, model)
        if not _is_on_grid(frame.well, model) and model.step:
            first, last = np.round((depth[[0, -1]] - model.depth[0]) / model.step)
            if last - first > 1000 * (depth.size + model.depth.size):
                raise InputError(f"the frame {frame.name} is too long for a step of {model.step:g}; read it alone")
            depth = np.round(model.depth[0] + model.step * np.arange(first, last + 1), 8)
        is_new = np.abs(grid[_nearest(grid, depth)] - depth) > 0.5 * model.step
        grid = np.union1d(grid, depth[is_new])
    return grid


def _joined(frames: Sequence[_Frame]) -> Well:
    """One well on the finest grid. A channel that several frames hold alike is kept once."""
    if len(frames) == 1:
        return frames[0].well
    model = min((frame.well for frame in frames), key=lambda well: round(well.step * well.metres_per_unit, 6) or np.inf)
    grid = _grid(frames, model)
    curves: list[Curve] = []
    warnings = [f"the frames {listed(frame.name for frame in frames)} are joined ({option('--frame')})"]
    for name, well in frames:
        is_off_grid = well is not model and not _is_on_grid(well, model)
        warnings += [f"frame {name}: {warning}" for warning in well.warnings]
        if is_off_grid:
            warnings.append(f"frame {name} is interpolated to the step of {model.step:g} {model.depth_unit}")
        for curve in well.curves:
            values = _placed(curve.values, _depths_as(well, model), grid, interpolate=is_off_grid)
            own = replace(curve, mnemonic=unnumbered(curve.mnemonic), values=values)
            if not any(c.mnemonic == own.mnemonic and np.array_equal(c.values, values, equal_nan=True) for c in curves):
                curves.append(own)
    names = number_duplicates([curve.mnemonic for curve in curves])
    header = {key: value for frame in reversed(frames) for key, value in frame.well.header.items()}
    named = tuple(replace(curve, mnemonic=name) for curve, name in zip(curves, names, strict=True))
    return Well(grid, named, model.depth_unit, model.name, header, tuple(warnings))


def _worth(frames: Sequence[_Frame]) -> tuple[int, int]:
    """The number of roles that some frames serve, and the number of values in those logs."""
    counts = [
        (role, count)
        for _, well in frames
        for curve in well.curves
        if (count := int(np.isfinite(curve.values).sum())) and (role := role_of(curve, well))
    ]
    return len({role for role, _ in counts}), sum(count for _, count in counts)


def _best_group(frames: Sequence[_Frame]) -> list[_Frame] | None:
    """The frames of the depth grid that serves most roles. None if no grid is better than the others."""
    groups: list[list[_Frame]] = []
    for frame in frames:
        group = next((group for group in groups if _is_on_grid(frame.well, group[0].well)), None)
        if group is None:
            groups.append([frame])
        else:
            group.append(frame)
    worths = list(map(_worth, groups))
    return groups[worths.index(max(worths))] if worths and worths.count(max(worths)) == 1 else None


def well_of_frames(
    recordings: Sequence[tuple[str, Recording]], wanted: str | None, assemble: Callable[[Recording], Well]
) -> Well:
    """The frames that `wanted` names, as A,B or "all"; or else those that make the best well."""
    names = number_duplicates([name for name, _ in recordings])
    details = [_describe(recording) for _, recording in recordings]
    by_depth = [place for place, (_, recording) in enumerate(recordings) if _is_by_depth(recording)]
    everything = list(range(len(names)))

    def frame_at(place: int) -> _Frame:
        return _Frame(names[place], assemble(recordings[place][1]))

    if wanted is not None:
        is_name = len(matching(wanted, names)) == 1
        if wanted.lower() == "all" and not is_name:
            return _joined([frame_at(place) for place in by_depth or everything])
        parts = [wanted] if is_name else [part.strip() for part in wanted.split(",")]
        places = dict.fromkeys(choose_part(names, details, part, "frame", "--frame") for part in parts)
        return _joined([frame_at(place) for place in places])

    frames, errors = [], []
    for place in by_depth or everything:
        try:
            frames.append(frame_at(place))
        except InputError as error:
            errors.append(error)
    if not frames and len(errors) == 1:
        raise errors[0]
    # Frames of different wells, or of none that is known by depth, are never joined unasked.
    is_one_well = len({frame.well.name for frame in frames}) == 1
    best = _best_group(frames) if is_one_well and (by_depth or len(frames) == 1) else None
    if best is None and is_one_well and not by_depth:
        worths = [_worth([frame]) for frame in frames]
        best = [frames[worths.index(max(worths))]] if worths.count(max(worths)) == 1 else None
    if best is None:
        return frame_at(choose_part(names, details, None, "frame", "--frame")).well
    well, taken = _joined(best), [frame.name for frame in best]
    left = [f"{name} ({detail})" for name, detail in zip(names, details, strict=True) if name not in taken]
    if not left:
        return well
    reason = "indexed by depth" if len(by_depth) == len(taken) else "read, for having most of the known logs"
    warning = (
        f"of {len(names)} frames, only {listed(taken)} {'is' if len(taken) == 1 else 'are'} {reason}; "
        f"{option('--frame')} takes others, or joins several as A,B: {'; '.join(left[:10])}"
    )
    return replace(well, warnings=(*well.warnings, warning))
