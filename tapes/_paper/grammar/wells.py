"""Between a `Well`, with its one depth scale, and a `DataTape`, where each interval has its own."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from tapes._paper.grammar.content import DataTape, LogInterval, TapeLog
from tapes.common.advice import option
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.well import Curve, Well

# The log that keeps depths which an interval's top, base and step do not give back.
_DEPTH_LOG = ("DEPTH", "depths as recorded")
_OFF_GRID = 0.1  # of a step: how far a depth may lie from its place in an interval
_SAME_DEPTH = 1e-6  # of a step
_MOST_VALUES = 200_000_000


def implied_count(top: float, base: float, step: float) -> int:
    """How many values an interval should have."""
    return int(min((base - top) / step + _OFF_GRID, 1e15)) + 1


def _grid(top: float, base: float, step: float, count: int) -> Floats:
    reaches_base = abs(top + step * (count - 1) - base) <= _OFF_GRID * step
    grid = np.linspace(top, base, count) if reaches_base else top + step * np.arange(count)
    return np.round(grid, 10) if step > 1e-4 and max(abs(top), abs(base)) < 1e5 else grid


def _even_runs(depth: Floats) -> Iterator[slice]:
    """Stretches of one step."""
    steps = np.diff(depth)
    # At a change the depth still belongs to the run above it.
    changes = np.flatnonzero(np.abs(np.diff(steps)) > 2 * _OFF_GRID * np.minimum(steps[:-1], steps[1:])) + 1
    start = 0
    for last in [*changes.tolist(), depth.size - 1]:
        if last > start or start == last == depth.size - 1:
            yield from _halved(depth, start, last + 1)
            start = last + 1


def _halved(depth: Floats, start: int, stop: int) -> Iterator[slice]:
    even = np.linspace(depth[start], depth[stop - 1], stop - start)
    if stop - start < 3 or np.abs(even - depth[start:stop]).max() <= _OFF_GRID * (even[1] - even[0]):
        yield slice(start, stop)
    else:
        yield from _halved(depth, start, (start + stop) // 2)
        yield from _halved(depth, (start + stop) // 2, stop)


def tape_from_well(well: Well) -> DataTape:
    """A tape with a log for each curve, and an interval for each stretch of one step.

    Depths that stray from their interval's grid are kept in one more log, which `well_from_tape` puts back.
    """
    depth, usual = well.depth, well.step or 1.0
    stretches = []
    strays = any((curve.mnemonic, curve.description) == _DEPTH_LOG for curve in well.curves) or not well.curves
    for run in _even_runs(depth):
        top, base, count = float(depth[run][0]), float(depth[run][-1]), run.stop - run.start
        step = float(f"{(base - top) / (count - 1):.10g}") if count > 1 else usual
        stretches.append((top, base, step, run))
        strays = strays or np.abs(_grid(top, base, step, count) - depth[run]).max() > 1e-9 * min(step, 1.0)
    curves = well.curves
    if strays:
        curves = (*curves, Curve(_DEPTH_LOG[0], depth, well.depth_unit, _DEPTH_LOG[1]))
    logs = tuple(
        TapeLog(
            curve.mnemonic,
            curve.unit,
            tuple(LogInterval(top, base, step, curve.values[run]) for top, base, step, run in stretches),
            curve.description,
        )
        for curve in curves
    )
    return DataTape(logs, well.name, well.depth_unit, header=dict(well.header), warnings=well.warnings)


def well_from_tape(tape: DataTape) -> Well:
    """The logs on the union of their depths, with every punched value kept.

    A log is interpolated linearly at the depths that only other logs have. Where its intervals overlap and disagree,
    the first is kept in the curve, and the others in further curves. Remarks and control data join the header.
    """
    grids = [[_checked_grid(log, interval) for interval in log.intervals] for log in tape.logs]
    if not any(grids):
        way_out = f"give its other reels with {option('--reel', 'reels')}"
        raise InputError(f"the tape carries no log values, so it is no well; {way_out}")
    slack = _SAME_DEPTH * min(interval.step for log in tape.logs for interval in log.intervals)
    depth = np.unique(np.concatenate([grid for own in grids for grid in own]))
    depth = depth[np.append(True, np.diff(depth) > slack)]
    warnings = list(tape.warnings)
    curves: list[Curve] = []
    names = {log.mnemonic.casefold() for log in tape.logs}
    for log, own in zip(tape.logs, grids, strict=True):
        layers, interpolated = _laid_out(log, own, depth, slack, _MOST_VALUES // depth.size - len(curves))
        curves.append(Curve(log.mnemonic, layers[0], log.unit, log.description))
        if interpolated:
            warnings.append(f"log {log.mnemonic} was interpolated at the depths that only other intervals have")
        for number, layer in enumerate(layers[1:], 2):
            name = f"{log.mnemonic}_{number}"
            while name.casefold() in names:
                name += "_"
            names.add(name.casefold())
            curves.append(Curve(name, layer, log.unit, f"{log.mnemonic} of a later interval, where intervals overlap"))
            warnings.append(
                f"intervals of log {log.mnemonic} overlap and disagree: the earlier is kept in it, the later in "
                f"{name}, and their scales are not unified"
            )
    if (curves[-1].mnemonic, curves[-1].description) == _DEPTH_LOG:
        recorded = np.where(np.isnan(curves[-1].values), depth, curves[-1].values)
        if (np.diff(recorded) > 0).all():
            depth = recorded
            curves.pop()
    well = Well(depth, tuple(curves), tape.depth_unit, tape.name, _header(tape))
    return replace(well, warnings=tuple(warnings))


def _checked_grid(log: TapeLog, interval: LogInterval) -> Floats:
    top, base, step = interval.top, interval.base, interval.step
    count = implied_count(top, base, step)
    if len(interval.values) != count:
        raise InputError(
            f"MISPREPARED DATA: INTERVAL {top:.10g} - {base:.10g} LOG {log.mnemonic}: it has {len(interval.values)} "
            f"values where a step of {step:.10g} implies {count}; correct the text from `saik3 tape read`"
        )
    return _grid(top, base, step, count)


def _laid_out(log: TapeLog, grids: list[Floats], depth: Floats, slack: float, room: int) -> tuple[list[Floats], bool]:
    """The log at each depth, then the overlapping values that had no place in it; and whether any is interpolated."""
    layers: list[Floats] = []

    def layer(number: int) -> Floats:
        if number >= room:
            raise InputError(f"the tape's logs would make over {_MOST_VALUES:,} values; read its reels one by one")
        if number == len(layers):
            layers.append(np.full(depth.size, np.nan))
        return layers[number]

    main = layer(0)
    places = [np.searchsorted(depth, grid + slack, side="right") - 1 for grid in grids]
    punched = np.zeros(depth.size, bool)
    for interval, at in zip(log.intervals, places, strict=True):
        punched[at] = True
        values, number = np.asarray(interval.values, float), 0
        while at.size:
            target = layer(number)
            free = np.isnan(target[at])
            target[at[free]] = values[free]
            clashes = (target[at] != values) & ~np.isnan(values)
            at, values, number = at[clashes], values[clashes], number + 1
    interpolated = False
    for interval, at in zip(log.intervals, places, strict=True):
        between = at[0] + np.flatnonzero(~punched[at[0] : at[-1]] & np.isnan(main[at[0] : at[-1]]))
        if between.size:
            main[between] = np.interp(depth[between], depth[at], interval.values)
            interpolated = True
    return layers, interpolated


def _header(tape: DataTape) -> dict[str, str]:
    extras = {f"REMARK{number}": remark for number, remark in enumerate(tape.remarks, 1)}
    for number, settings in enumerate((tape.control, *tape.variants)):
        prefix = f"VARIANT{number}_" if number else "CONTROL_"
        extras |= {prefix + name.upper(): str(value) for name, value in settings.items()}
    return {**tape.header, **{key: value for key, value in extras.items() if key not in tape.header}}
