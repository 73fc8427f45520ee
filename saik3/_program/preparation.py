"""The work of the punch room: from a well or any data tape, the tape that the main program reads."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from saik3._runtime.control import LOGS, Control, Setting
from saik3._runtime.wording import curve_option
from tapes import Curve, InputError, Well
from tapes.common.arrays import Floats
from tapes.common.neutron import as_kind, find_neutron, kind_of
from tapes.common.roles import Role, find_runs, role_of
from tapes.common.statistics import quantile
from tapes.paper import DataTape, LogInterval, TapeLog

_ROLES = {**{log: Role(log) for log in LOGS}, "sp": Role.SP}
_OPTIONAL = "caliper", "sp"
_NO_LOG = "none"

Runs = tuple[Curve, ...]


class Prepared(NamedTuple):
    """The tape for the reader, and the SP, which stays with the analyst."""

    tape: DataTape
    sp: TapeLog | None


def _side_by_side(tape: DataTape) -> Well:
    """A tape's logs as curves, for telling their roles and units. The depths mean nothing."""
    runs = [np.concatenate([np.empty(0), *(interval.values for interval in log.intervals)]) for log in tape.logs]
    length = max((run.size for run in runs), default=0)
    curves = (
        Curve(log.mnemonic, np.pad(run, (0, length - run.size), constant_values=np.nan), log.unit, log.description)
        for log, run in zip(tape.logs, runs, strict=True)
    )
    return Well(np.arange(length, dtype=np.float64), tuple(curves))


def _neutron_runs(well: Well, mnemonic: str | None, kind: str | None) -> Runs:
    """The runs of the neutron log, all of one kind."""
    runs = find_runs(well, Role.NEUTRON, mnemonic, option="--neutron")
    fullest = max(runs, key=lambda run: int(np.isfinite(run.values).sum()), default=None)
    main = find_neutron(well, None if fullest is None else fullest.mnemonic, kind)
    if main is None or fullest is None:
        return () if main is None else (main,)
    if kind or kind_of(main) != kind_of(fullest):
        return tuple(main if run is fullest else as_kind(well[run.mnemonic], kind_of(main)) for run in runs)
    return tuple(run for run in runs if kind_of(run) == kind_of(main))


def _runs(well: Well, log: str, mnemonic: str | None, control: Control) -> Runs:
    if log == "neutron":
        return _neutron_runs(well, mnemonic, control.neutron_kind)
    try:
        return find_runs(well, _ROLES[log], mnemonic, option=f"--{log}")
    except InputError:
        if log == "sp" and mnemonic is None:  # an SP is a help, and no reason to stop
            return ()
        raise


def _find_logs(well: Well, control: Control, *, in_order: bool) -> dict[str, Runs]:
    """The logs in standard units. With `in_order`, one of unknown name is known by its place, as in 1975."""
    found = {}
    for place, log in enumerate(_ROLES):
        mnemonic = getattr(control, log)
        if log in _OPTIONAL and mnemonic and mnemonic.lower() == _NO_LOG and mnemonic not in well:
            continue
        runs = _runs(well, log, mnemonic, control)
        by_place = in_order and log in LOGS and place < len(well.curves)
        if not runs and by_place and role_of(well.curves[place]) is None:
            runs = _runs(well, log, well.curves[place].mnemonic, control)
        if runs:
            found[log] = runs
        elif log not in _OPTIONAL:
            raise InputError(
                f"no {log} curve with values was found among {', '.join(well.mnemonics) or 'no curves'}; "
                f"name one with {curve_option(log)}"
            )
    taken: dict[str, str] = {}
    for log, runs in list(found.items()):
        for run in runs:
            if (other := taken.setdefault(run.mnemonic, log)) == log:
                continue
            if log != "sp" or control.sp:
                raise InputError(f"curve {run.mnemonic} cannot be both {other} and {log}; name another for one of them")
            found.pop(log, None)
    return found


def _on_one_scale(runs: Runs) -> Runs:
    """A run that overlaps none above it, and reads far outside their range, is in another unit. It gets their range."""
    joined, done = runs[0].values, [runs[0]]
    for run in runs[1:]:
        (low, high), (own_low, own_high) = (
            [quantile(values[np.isfinite(values)], share) for share in (0.1, 0.9)] for values in (joined, run.values)
        )
        if not np.isfinite(joined + run.values).any() and own_low < own_high and (own_low > high or own_high < low):
            note = f"{run.mnemonic} reads far outside the range of the run above it, and is scaled to that range"
            values = low + (run.values - own_low) * (high - low) / (own_high - own_low)
            run = replace(run, values=values, warnings=(*run.warnings, note))
        joined = np.where(np.isnan(joined), run.values, joined)
        done.append(run)
    return tuple(done)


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


def _tape_log(source: Well | DataTape, runs: Runs) -> TapeLog:
    """Each logging run becomes an interval, for block 8 to join. The log takes the plainest of their names."""
    named = min(runs, key=lambda run: len(run.mnemonic))
    intervals = tuple(interval for run in runs for interval in _intervals(source, run))
    return TapeLog(named.mnemonic, named.unit, intervals, named.description)


def _notes(found: Mapping[str, Runs]) -> list[str]:
    notes = [warning for log in LOGS for run in found.get(log, ()) for warning in run.warnings]
    notes += [
        f"{', '.join(run.mnemonic for run in runs)} are taken as logging runs of one {log} log, and joined; "
        f"{curve_option(log)} takes one alone"
        for log, runs in found.items()
        if len(runs) > 1
    ]
    return list(dict.fromkeys(notes))


def prepare(
    source: Well | DataTape, settings: Mapping[str, Setting], variants: Sequence[Mapping[str, Setting]]
) -> Prepared:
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
    found = _find_logs(well, control, in_order=isinstance(source, DataTape))
    for log in ("gamma", "neutron"):
        if isinstance(source, Well) and len(found[log]) > 1 and kind_of(found[log][0]) == "counts":
            found[log] = _on_one_scale(found[log])
    logs = {log: _tape_log(source, runs) for log, runs in found.items()}
    tape = replace(
        tape,
        logs=tuple(logs[log] for log in LOGS if log in logs),
        control=_as_checked(control, settings) | {log: own.mnemonic for log, own in logs.items()},
        variants=tuple(_as_checked(control.updated(variant, variant=True), variant) for variant in variants),
        warnings=(*tape.warnings, *_notes(found)),
    )
    return Prepared(tape, logs.get("sp"))


def _as_checked(control: Control, settings: Mapping[str, Setting]) -> dict[str, Setting]:
    return {name: getattr(control, name) for name in settings}
