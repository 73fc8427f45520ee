"""The work of the punch room: from a well or any data tape, the tape that the main program reads."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from saik3._runtime.control import LOGS, Control, Setting
from tapes import Curve, InputError, Well
from tapes.common.arrays import Floats
from tapes.common.roles import Role, find_curve, role_of
from tapes.paper import DataTape, LogInterval, TapeLog

_NO_LOG = "none"


def _side_by_side(tape: DataTape) -> Well:
    """A tape's logs as curves, for telling their roles and units. The depths mean nothing."""
    runs = [np.concatenate([np.empty(0), *(interval.values for interval in log.intervals)]) for log in tape.logs]
    length = max((run.size for run in runs), default=0)
    curves = (
        Curve(log.mnemonic, np.pad(run, (0, length - run.size), constant_values=np.nan), log.unit, log.description)
        for log, run in zip(tape.logs, runs, strict=True)
    )
    return Well(np.arange(length, dtype=np.float64), tuple(curves))


def _find_logs(well: Well, control: Control, *, in_order: bool) -> dict[str, Curve]:
    """The four logs in standard units. With `in_order`, one of unknown name is known by its place, as in 1975."""
    found = {}
    for place, log in enumerate(LOGS):
        mnemonic = getattr(control, log)
        if log == "caliper" and mnemonic and mnemonic.lower() == _NO_LOG and mnemonic not in well:
            continue
        curve = find_curve(well, Role(log), mnemonic)
        if curve is None and in_order and place < len(well.curves) and role_of(well.curves[place]) is None:
            curve = find_curve(well, Role(log), well.curves[place].mnemonic)
        if curve is not None:
            found[log] = curve
        elif log != "caliper":
            raise InputError(
                f"no {log} curve with values was found among {', '.join(well.mnemonics) or 'no curves'}; "
                f"name one with --{log} CURVE"
            )
    names = [curve.mnemonic for curve in found.values()]
    if twice := next((name for name in names if names.count(name) > 1), None):
        roles = " and ".join(log for log, curve in found.items() if curve.mnemonic == twice)
        raise InputError(f"curve {twice} cannot be both {roles}; name another for one of them")
    return found


def _intervals(source: Well | DataTape, curve: Curve) -> tuple[LogInterval, ...]:
    if isinstance(source, Well):
        present = np.flatnonzero(~np.isnan(curve.values))
        first, last = (int(present[0]), int(present[-1])) if present.size else (0, 0)
        top, step = float(source.depth[0]), source.step
        depths = (float(f"{top + step * index:.12g}") for index in (first, last))
        return (LogInterval(next(depths), next(depths), step, curve.values[first : last + 1]),)
    intervals = next(log.intervals for log in source.logs if log.mnemonic == curve.mnemonic)
    runs: list[Floats] = np.split(curve.values, np.cumsum([interval.values.size for interval in intervals]))
    return tuple(replace(interval, values=run) for interval, run in zip(intervals, runs, strict=False))


def prepare(
    source: Well | DataTape, settings: Mapping[str, Setting], variants: Sequence[Mapping[str, Setting]]
) -> DataTape:
    """The logs in SAIK-3's order and units, under the tape's control data as changed by `settings`."""
    if isinstance(source, Well):
        if source.depth.size < 2:
            raise InputError(f"the well has {source.depth.size} depths here; choose a longer interval")
        well = source = source.regular()
        tape = DataTape((), source.name, source.depth_unit, warnings=source.warnings)
    else:
        well, tape = _side_by_side(source), source
    settings = {name.lower(): value for name, value in {**tape.control, **settings}.items()}
    control = Control().updated(settings)
    variants = [{name.lower(): value for name, value in variant.items()} for variant in variants or tape.variants]
    curves = _find_logs(well, control, in_order=isinstance(source, DataTape))
    return replace(
        tape,
        logs=tuple(TapeLog(c.mnemonic, c.unit, _intervals(source, c), c.description) for c in curves.values()),
        control=_as_checked(control, settings) | {log: curve.mnemonic for log, curve in curves.items()},
        variants=tuple(_as_checked(control.updated(variant, variant=True), variant) for variant in variants),
        warnings=(*tape.warnings, *(warning for curve in curves.values() for warning in curve.warnings)),
    )


def _as_checked(control: Control, settings: Mapping[str, Setting]) -> dict[str, Setting]:
    return {name: getattr(control, name) for name in settings}
