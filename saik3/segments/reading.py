"""First input segment: reads the tape, checks the count of each interval, and settles the working depths [1 to 4]."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from saik3._runtime import wording
from saik3._runtime.control import LOGS, Control
from saik3._runtime.job import Job
from saik3._runtime.layout import Grid
from saik3.segments import entry
from tapes import InputError, MethodError
from tapes.common.roles import POROSITY_UNIT
from tapes.internal.data_tape import implied_count
from tapes.paper import DataTape, LogInterval, TapeLog, read_data_tape

_entry = entry("reading")

# Readings that no rock gives are gaps (assumed). A porosity tool reads a little below zero in dense minerals.
_POSSIBLE = {"resistivity": (1e-4, np.inf), "caliper": (1e-4, np.inf)}
_POSSIBLE_POROSITY = -0.15, 1.0


@_entry
def read(job: Job) -> DataTape:
    """The tape in the reader: control data, then resistivity, gamma, neutron and perhaps caliper."""
    tape = read_data_tape(job.machine.reader.read())
    job.control = Control().updated(tape.control)
    job.depth_unit = tape.depth_unit
    job.block(1, 2)
    job.neutron_in_porosity_units = tape.logs[LOGS.index("neutron")].unit == POROSITY_UNIT
    return tape


@_entry
def checked(job: Job, role: str, log: TapeLog) -> TapeLog:
    """The log's intervals by increasing depth, once their counts have passed and impossible readings are gaps."""
    for number, interval in enumerate(log.intervals, 1):
        job.block(3)
        read, implied = interval.values.size, implied_count(interval.top, interval.base, interval.step)
        if read == implied:
            continue
        detail = (
            f"{log.mnemonic} has {read} values, where {interval.top:g} to {interval.base:g} "
            f"by {interval.step:g} implies {implied}"
        )
        if abs(job.real(read) - implied) / implied >= job.control.count_tolerance:
            message = f"MISPREPARED DATA: INTERVAL {number} LOG {role.upper()}"
            job.machine.console.type(message)
            raise InputError(f"{message}: {detail}; mend the values or the interval on the tape")
        job.warn(f"interval {number} of {detail}: depths below the fault are off by {abs(read - implied)} steps", 2)
    in_porosity_units = role == "neutron" and job.neutron_in_porosity_units
    low, high = _POSSIBLE_POROSITY if in_porosity_units else _POSSIBLE.get(role, (-np.inf, np.inf))
    intervals, impossible = [], 0
    for interval in sorted(log.intervals, key=lambda interval: interval.top):
        outside = (interval.values < low) | (interval.values > high)
        impossible += int(outside.sum())
        intervals.append(replace(interval, values=np.where(outside, np.nan, interval.values)))
    if impossible:
        job.warn(f"{log.mnemonic} has readings that no rock gives, {impossible} in all; they are taken as gaps")
    return replace(log, intervals=tuple(intervals))


def _extent(log: TapeLog) -> tuple[float, float]:
    def ends(interval: LogInterval) -> list[float]:
        present = np.flatnonzero(~np.isnan(interval.values))
        return [interval.top + interval.step * int(index) for index in (*present[:1], *present[-1:])]

    depths = [depth for interval in log.intervals for depth in ends(interval)]
    if not depths:
        raise InputError(f"{log.mnemonic} has no usable value; choose another curve or interval")
    return min(depths), max(depths)


@_entry
def working_depths(job: Job, logs: list[TapeLog]) -> Grid:
    """Where resistivity, gamma and neutron all reach, by default at the finest of their steps."""
    control, extents = job.control, [_extent(log) for log in logs[:3]]
    top, base = max(extent[0] for extent in extents), min(extent[1] for extent in extents)
    finest = min(interval.step for log in logs[:3] for interval in log.intervals)
    reaches = ", ".join(f"{log.mnemonic} {a:g} to {b:g}" for log, (a, b) in zip(logs, extents, strict=False))
    if top >= base:
        raise MethodError(f"the logs share no interval ({reaches}); choose other curves")
    if control.top is not None and control.top > top:
        top += finest * float(np.ceil((control.top - top) / finest - 1e-6))  # the next recorded depth
    if control.base is not None:
        base = min(base, control.base)
    if top >= base:
        raise InputError(f"the interval asked for lies outside the logs ({reaches}); change {wording.interval()}")
    return Grid.fitting(float(f"{top:.12g}"), base, control.step or finest, job.machine.drum.free, control.enlargement)
