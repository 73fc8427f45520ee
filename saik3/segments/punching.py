"""Second output segment: the punch [48, 51] and the plotter."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from emulator.internal import STEPS_PER_MM
from saik3._runtime.control import LOGS, PARAMETERS
from saik3._runtime.findings import Variant
from saik3._runtime.job import Job
from saik3.segments import entry
from tapes.common.arrays import Floats
from tapes.common.units import METRES_PER_UNIT
from tapes.paper import DataTape, LogInterval, TapeLog, punch_data_tape

_entry = entry("punching")

_DEPTH_SCALE = 500
_TRACK_MM, _GAP_MM, _TICK_METRES = 80, 10, 10


def _whole_interval(job: Job, values: Floats) -> tuple[LogInterval]:
    grid = job.layout.grid
    return (LogInterval(grid.top, float(grid.depths[-1]), grid.step, values),)


def _shortest(job: Job, value: float) -> float:
    """The decimal of fewest digits that reads back as this real."""
    decimals = (float(f"{value:.{digits}g}") for digits in (7, 10, 11, 12, 13))
    return next((decimal for decimal in decimals if job.real(decimal) == value), value)


@_entry
def punch_input(job: Job, tape: DataTape, label: str) -> None:
    """The raw logs at the working step, with the control data: a tape that gives this variant again."""
    logs = []
    for role, log in zip(LOGS, tape.logs, strict=False):
        values = np.array([_shortest(job, value) for value in job.fetch(job.layout.raw[role]).tolist()])
        logs.append(replace(log, intervals=_whole_interval(job, values)))
    control = {name: value for name, value in tape.control.items() if name not in ("step", "top", "base", "sp")}
    if job.sp is not None:
        logs.append(TapeLog(str(job.control.sp), "mV", _whole_interval(job, job.sp)))
        control["sp"] = logs[-1].mnemonic
    control |= {name: value for name, value in job.control.settings().items() if name in ("neutron_a", "neutron_s")}
    job.machine.punch.punch(label, punch_data_tape(replace(tape, logs=tuple(logs), control=control, variants=())))


@_entry
def punch_results(job: Job, tape: DataTape, variant: Variant, label: str) -> None:
    """The result curves to four decimals, with the parameters as remarks."""
    logs = tuple(
        TapeLog(curve.mnemonic, curve.unit, _whole_interval(job, curve.values.round(4)), curve.description)
        for curve in variant.well.curves
    )
    remarks = [
        f"class {letter} {name} {getattr(rock, name):.5g} {rock.origin[name]}"
        for letter, rock in variant.classes.items()
        for name in PARAMETERS
    ]
    results = DataTape(logs, tape.name, tape.depth_unit, (*tape.remarks, *remarks))
    job.machine.punch.punch(label, punch_data_tape(results))


@_entry
def plot(job: Job, tape: DataTape) -> None:
    """Three tracks at 1:500, below any earlier plot: KpN and KpR to 0.5, Ci to 1, Krg to 1; a tick every 10 m."""
    plotter, layout = job.machine.plotter, job.layout
    metres = layout.grid.depths * METRES_PER_UNIT[tape.depth_unit]
    start = max((int(stroke[:, 1].max()) / STEPS_PER_MM for stroke in plotter.strokes), default=0) + _GAP_MM
    y = start + (metres - metres[0]) * 1000 / _DEPTH_SCALE
    tracks = (
        ((layout.neutron_porosity, layout.resistivity_porosity), 0.5),
        ((layout.clay_content,), 1),
        ((layout.saturation,), 1),
    )
    for number, (vectors, full_scale) in enumerate(tracks):
        left = _GAP_MM + number * (_TRACK_MM + _GAP_MM)
        plotter.draw(left + _TRACK_MM * np.array([0.0, 1, 1, 0, 0]), y[[0, 0, -1, -1, 0]])
        for vector in vectors:
            plotter.draw(left + _TRACK_MM * np.clip(job.fetch(vector) / full_scale, 0, 1), y)
    for tick in np.arange(np.ceil(metres[0] / _TICK_METRES) * _TICK_METRES, metres[-1], _TICK_METRES):
        plotter.draw(np.array([_GAP_MM / 2, _GAP_MM]), np.full(2, np.interp(tick, metres, y)))
