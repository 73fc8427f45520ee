"""The main program. Numbers in brackets are the blocks of the paper's flow charts, figures 5 to 8.

The scan has the charts' legends and not their arrows, so the order is derived from the numbers and the text. The
program departs from it in these places:

- Block 8 joins each interval as it arrives, since the drum has room for one vector of each raw log.
- The twelve addresses of block 14 are fixed with the step, before block 5: the text enlarges the step before it
  interpolates, and the raw logs go to their addresses as they are read. Block 14 marks the sets of depths, and empties
  core to the drum.
- Blocks 9 to 14 run once, before block 15. They run again, from the raw logs that the text keeps for that, for a
  variant that changes their control data or follows one whose block 31 changed the logs.
- Block 18 finds the extremes again only after block 31 has changed the logs. Otherwise they are the same.
- Blocks 26, 29 and 30 end each pass of the first cycle, if a caliper or an absorption coefficient could change the
  logs. Later cycles leave them as they are, since the classes must be calibrated on the same logs.

Core is emptied after each variant, so the next starts from the drum on either profile.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from emulator import Machine
from emulator.internal import Operator
from saik3._program.corrections import correct_logs
from saik3._program.preparation import prepare
from saik3._program.result import Result
from saik3._program.variant import interpret_variant
from saik3._runtime.control import LOGS, Setting
from saik3._runtime.findings import Variant
from saik3._runtime.job import Job
from saik3.segments import descriptions, interpolation, mathematics, printing, punching, radiometry, reading
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.common.checks import check_type
from tapes.common.grade import worst_of
from tapes.common.known_porosity import KnownPorosity, known_porosity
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
    scratch, filled = job.layout.saturation, False
    mathematics.fill(job, job.depths, job.layout.raw[role], math.nan)
    for interval in log.intervals:
        resampling = interpolation.resample(job, interval, scratch, logarithmic=role == "resistivity")
        radiometric = role == "gamma" or (role == "neutron" and not job.neutron_in_porosity_units)
        joined = radiometry.unify(job, job.layout.raw[role], scratch, rescale=radiometric)
        if radiometric and filled and joined.added and joined.method != "fitted":
            job.doubt(descriptions.poor_unification(job, log, interval, joined))
        filled |= joined.added > 0
        records.append(printing.IntervalRecord(role, log, interval, resampling, joined))
    return records


def _at_working_depths(job: Job, sp: TapeLog) -> Floats | None:
    """The SP, for the analyst. Each run has a level of its own, so the next is moved to meet it."""
    depths = job.layout.grid.depths
    joined = np.full(depths.size, np.nan)
    for interval in sorted(sp.intervals, key=lambda interval: interval.top):
        recorded = np.round(interval.top + interval.step * np.arange(interval.values.size), 9)
        run = np.interp(depths, recorded, interval.values, np.nan, np.nan)
        overlap = (joined - run)[np.isfinite(joined - run)]
        joined = np.where(np.isnan(joined), run + (np.median(overlap) if overlap.size else 0), joined)
    return joined if np.isfinite(joined).any() else None


def _read_in(job: Job, notes: Sequence[str]) -> tuple[DataTape, list[TapeLog]]:
    """Blocks 1 to 8. The raw logs go straight to their addresses, so the drum is laid out before they are."""
    tape = reading.read(job)
    printing.control_data(job, tape, KEYS)
    for note in notes:
        job.warn(note)
    logs = [reading.checked(job, role, log) for role, log in zip(LOGS, tape.logs, strict=False)]
    job.lay_out(reading.working_depths(job, logs))
    printing.memory_map(job, tape)
    if job.layout.grid.step != job.layout.grid.requested_step:
        job.warn(descriptions.enlarged_step(job), 1.1)
    mathematics.fill(job, job.depths, job.layout.raw["caliper"], math.nan)
    printing.unification(job, [r for role, log in zip(LOGS, logs, strict=False) for r in _take_in(job, role, log)])
    return tape, logs


def _put_out(job: Job, tape: DataTape, variant: Variant, label: str) -> None:
    """Blocks 45 to 51."""
    console = job.machine.console
    job.block(45)
    if console.key(15):
        job.block(46)
        printing.input_table(job, tape)
    job.block(47)
    if console.key(16):
        job.block(48)
        punching.punch_input(job, tape, f"input{label}")
    job.block(49)
    printing.parameters(job, variant)
    printing.result_table(job, variant)
    job.block(50)
    if console.key(19):
        job.block(51)
        punching.punch_results(job, tape, variant, f"result{label}")
    if job.control.plot:
        punching.plot(job, tape)


def _variants(job: Job, tape: DataTape, known: KnownPorosity | None) -> list[Variant]:
    """Blocks 9 to 53. Core is emptied before each variant, which so starts from the drum."""
    common, changes = job.control, tape.variants or ({},)
    job.control = common.updated(changes[0], variant=True)
    corrections = correct_logs(job)
    job.block(15)
    variants = []
    for number, own in enumerate(changes, 1):
        job.control = common.updated(own, variant=True)
        printing.variant_heading(job, number, len(changes), own)
        corrections = replace(corrections, effects=[]) if corrections.serves(job.control) else correct_logs(job)
        variants.append(interpret_variant(job, tape, corrections, known, f"variant {number}: " * (len(changes) > 1)))
        _put_out(job, replace(tape, control={**tape.control, **own}), variants[-1], f"-{number}" * (number > 1))
        job.machine.processor.flush()
        job.block(52, 53)
    return variants


def main_program(
    machine: Machine, notes: Sequence[str] = (), sp: TapeLog | None = None, known: KnownPorosity | None = None
) -> Result:
    """Run the tape that is in the reader. `notes` are warnings from its preparation."""
    job = Job(machine)
    tape, logs = _read_in(job, notes)
    job.sp = _at_working_depths(job, sp) if sp else None
    variants = _variants(job, tape, known)
    job.block(54)
    if job.trace:
        printing.trace(job)
    seconds = printing.running_time(job)
    curves = {role: log.mnemonic for role, log in zip(LOGS, logs, strict=False)}
    return Result(
        step=job.layout.grid.step,
        samples=job.layout.grid.samples,
        curves=curves | ({"sp": sp.mnemonic} if sp and job.sp is not None else {}),
        variants=tuple(variants),
        grade=worst_of(variant.grade for variant in variants),
        listing=printing.title_page(job, tape, variants) + machine.printer.text,
        console=tuple(machine.console.lines),
        punched=dict(machine.punch.tapes),
        warnings=job.warnings,
        peak_core_words=machine.core.peak,
        drum_transfers=machine.counts["drum_transfers"],
        seconds_in_1975=seconds,
        _requested_step=job.layout.grid.requested_step,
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
    calibrate: tuple[ArrayLike, ArrayLike] | None = None,
) -> Result:
    """Find porosity, clay and saturation from resistivity, gamma and neutron logs that need no calibration.

    This is SAIK-3 (Frydecki and Dębski, 1975), run on the emulated ODRA-1204. With dIg and dIn the gamma and neutron
    readings scaled from 0 to 1::

        Ci  = dIg^(1/α)                      clay
        KpN = w·[(w/Kp1)^(−dIn) − Ci]        porosity
        Krg = (KpN − KpR)/KpN                hydrocarbon saturation, KpR being the porosity that resistivity implies

    The constants come from three straight lines in cross-plots of the logs. Where those fail, as they mostly do on real
    wells, rules that are not in the original stand in. Read the result's ``grade`` before its porosity.

    Parameters
    ----------
    source : Well, DataTape or bytes
        The logs: a well, a data tape, or the frames of one. A caliper and an SP are used if it has them.
    control : dict, optional
        Control data by name, such as ``{"rw": 0.05, "top": 1200}``. They go before the tape's own.
    variants : list of dict
        Further sets of control data, each interpreted in turn. They replace the tape's.
    keys : list of int
        The console keys that are down: 15 prints the input, 16 punches it, 17 fits the caliper to gamma in depth,
        19 punches the results, and 20 waits and ends each iteration.
    profile : str
        "paper" for 176K of core, or "16k".
    operator : callable, optional
        Called at a WAIT with the message and the set of keys, which it may change.
    calibrate : (depths, porosities), optional
        Known porosities, in fractions or per cent, on which the neutron is calibrated.

    Returns
    -------
    Result

    Examples
    --------
    >>> from saik3 import Rock, synthetic_well
    >>> well = synthetic_well([Rock(m=1.8, rw=0.05)])
    >>> result = run(well, {"rw": 0.05, "refine": True})
    >>> rock = result.variants[0].classes["A"]
    >>> result.grade, round(rock.m, 1), rock.origin["m"]
    ('good', 1.8, 'fitted')
    """
    check_type(source, (Well, DataTape, bytes), "source", "a Well, a DataTape or bytes", "see tapes.read_well")
    check_type(variants, (list, tuple), "variants", "a list of dicts of control data")
    for name, data in (("control", {} if control is None else control), *(("a variant", own) for own in variants)):
        check_type(data, Mapping, name, 'a dict of control data, such as {"rw": 0.05}')
    check_type(keys, Iterable, "keys", "a list of numbers")
    keys = set(keys)
    if unused := keys - set(KEYS):
        meanings = "; ".join(f"{key}: {meaning}" for key, meaning in KEYS.items())
        raise InputError(f"SAIK-3 does not use key {unused.pop()}. Its keys are {meanings}")
    known = None if calibrate is None else known_porosity(calibrate)
    machine = Machine(profile, keys=keys, operator=operator)
    tape, sp = prepare(read_data_tape(source) if isinstance(source, bytes) else source, control or {}, variants)
    machine.reader.thread(punch_data_tape(tape))
    return main_program(machine, tape.warnings, sp, known)
