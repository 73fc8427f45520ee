"""The main program. Numbers in brackets are the blocks of the paper's flow charts, figures 5 to 8."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from emulator import Machine
from emulator.internal import Operator
from saik3._program.preparation import prepare
from saik3._program.result import Result
from saik3._program.variant import interpret_variant
from saik3._runtime.control import LOGS, Setting
from saik3._runtime.findings import Variant
from saik3._runtime.job import Job
from saik3.segments import descriptions, interpolation, mathematics, printing, punching, radiometry, reading
from tapes import InputError, Well
from tapes.paper import DataTape, TapeLog, punch_data_tape, read_data_tape

KEYS = {
    15: "print the input",
    16: "punch the input",
    17: "fit the caliper to gamma in depth",
    19: "punch the results",
    20: "wait, and end each iteration",
}


def _take_in(job: Job, role: str, log: TapeLog) -> list[printing.IntervalRecord]:
    """Bring each interval to the working step [5 to 7], and join it to the raw log [8]."""
    records: list[printing.IntervalRecord] = []
    scratch = job.layout.saturation
    for interval in log.intervals:
        degree = interpolation.resample(job, interval, scratch, logarithmic=role == "resistivity")
        radiometric = role == "gamma" or (role == "neutron" and not job.neutron_in_porosity_units)
        joined = radiometry.unify(job, job.layout.raw[role], scratch, rescale=radiometric)
        if radiometric and records and joined.method != "fitted":
            job.warn(descriptions.poor_unification(job, log, interval, joined))
        records.append(printing.IntervalRecord(role, log, interval, degree, joined))
    return records


def _put_out(job: Job, tape: DataTape, variant: Variant, label: str) -> None:
    """[45 to 51], but for the parameters, which are printed as they are found."""
    console = job.machine.console
    if console.key(15):
        printing.input_table(job, tape)
    if console.key(16):
        punching.punch_input(job, tape, f"input{label}")
    printing.parameters(job, variant)
    printing.result_table(job, variant)
    if console.key(19):
        punching.punch_results(job, tape, variant, f"result{label}")
    if job.control.plot:
        punching.plot(job, tape)


def main_program(machine: Machine, notes: Sequence[str] = ()) -> Result:
    """Run the tape that is in the reader. `notes` are warnings from its preparation."""
    job = Job(machine)
    tape = reading.read(job)  # [1, 2]
    printing.title_page(job, tape)
    printing.control_data(job, tape, KEYS)
    job.warn(*notes)
    logs = [reading.checked(job, role, log) for role, log in zip(LOGS, tape.logs, strict=False)]  # [3, 4]
    grid = reading.working_depths(job, logs)
    job.lay_out(grid)  # [14]
    printing.memory_map(job, tape)
    if grid.step != grid.requested_step:
        job.warn(descriptions.enlarged_step(job, tape.depth_unit))
    for vector in job.layout.raw.values():
        mathematics.fill(job, job.depths, vector, math.nan)
    printing.unification(job, [r for role, log in zip(LOGS, logs, strict=False) for r in _take_in(job, role, log)])

    variants, common = [], job.control
    for number, changes in enumerate(tape.variants or ({},), 1):  # [15, 52, 53]
        job.control = common.updated(changes, variant=True)
        printing.variant_heading(job, number, len(tape.variants), changes)
        variants.append(interpret_variant(job, tape, f"variant {number}: " if len(tape.variants) > 1 else ""))
        _put_out(job, replace(tape, control={**tape.control, **changes}), variants[-1], f"-{number}" * (number > 1))

    machine.processor.flush()
    seconds = printing.running_time(job)  # [54]
    return Result(
        step=grid.step,
        samples=grid.samples,
        curves={role: log.mnemonic for role, log in zip(LOGS, logs, strict=False)},
        variants=tuple(variants),
        listing=machine.printer.text,
        console=tuple(machine.console.lines),
        punched=dict(machine.punch.tapes),
        warnings=tuple(job.warnings),
        peak_core_words=machine.core.peak,
        drum_transfers=machine.counts["drum_transfers"],
        seconds_in_1975=seconds,
        _requested_step=grid.requested_step,
        _machine=machine,
    )


def run(
    source: Well | DataTape | bytes,
    control: Mapping[str, Setting] | None = None,
    *,
    variants: Sequence[Mapping[str, Setting]] = (),
    keys: Iterable[int] = (),
    profile: str = "paper",
    operator: Operator | None = None,
) -> Result:
    """Run SAIK-3 (Frydecki and Dębski, 1975) on the emulated ODRA-1204.

    `source` is a well, a data tape, or the frames of one. `control` holds control data by name, which go before the
    tape's own; `variants` are further sets of them, each interpreted in turn, and replace the tape's. `keys` are the
    console keys that are down, and `profile` is "paper" or "16k". At a WAIT, `operator` is called with the message
    and the set of keys, which it may change.

    >>> from saik3 import Rock, synthetic_well
    >>> well = synthetic_well([Rock(m=1.8, rw=0.05)])
    >>> rock = run(well, {"rw": 0.05, "refine": True}).variants[0].classes["A"]
    >>> round(rock.m, 1), rock.origin["m"]
    (1.8, 'fitted')
    """
    keys = set(keys)
    if unused := keys - set(KEYS):
        meanings = "; ".join(f"{key}: {meaning}" for key, meaning in KEYS.items())
        raise InputError(f"SAIK-3 does not use key {unused.pop()}. Its keys are {meanings}")
    if not isinstance(source, Well | DataTape | bytes):
        raise InputError(f"run takes a Well, a DataTape or bytes, not {type(source).__name__}; see tapes.read_well")
    machine = Machine(profile, keys=keys, operator=operator)
    tape = prepare(read_data_tape(source) if isinstance(source, bytes) else source, control or {}, variants)
    machine.reader.thread(punch_data_tape(tape))
    return main_program(machine, tape.warnings)
