"""Segment of descriptions: what the parameters mean, and the wording of what the run did."""

from __future__ import annotations

from saik3._analyst.analysis import Analysis
from saik3._runtime import wording
from saik3._runtime.cycle_record import CycleRecord, Outcome
from saik3._runtime.job import Job
from saik3.segments import entry
from saik3.segments.interpolation import Resampling
from saik3.segments.radiometry import Unification
from tapes.common.advice import option
from tapes.common.grade import Doubt
from tapes.paper import LogInterval, TapeLog

_entry = entry("descriptions")

_OUTCOMES = {
    Outcome.WORKING: "working: {} set apart",
    Outcome.CLASS: "class {}",
    Outcome.ONLY_CLASS: "class A, as none is better",
    Outcome.TOO_FEW: "left out: too few depths",
    Outcome.LINE_FAILED: "left out: line {} failed",
    Outcome.SAME_ROCK: "left out: the same rock as {}",
    Outcome.EXPLAINS_LITTLE: "left out: explains too little",
}


@_entry
def parameters(job: Job) -> dict[str, str]:
    return {
        "m": "cementation and saturation exponent",
        "alpha": "exponent of clay in the gamma reading",
        "w": "hydrogen index of clay",
        "kp1": "porosity at the highest neutron reading",
        "sigma_clay": "conductivity of clay, S/m",
        "rw": "resistivity of water, ohm.m",
    }


@_entry
def outcome(job: Job, record: CycleRecord) -> str:
    return _OUTCOMES[record.outcome].format(record.detail)


@_entry
def enlarged_step(job: Job) -> str:
    grid, unit = job.layout.grid, job.depth_unit
    length = (grid.capacity - 1) * grid.requested_step
    top, base = f"{grid.top:.8g}", f"{grid.top + length:.8g}"
    example = option(f"--top {top} --base {base}", f'control={{"top": {top}, "base": {base}}}')
    return (
        f"step enlarged from {grid.requested_step:g} to {grid.step:g} {unit}: the drum holds {grid.capacity} depths. "
        f"An interval of at most {length:.8g} {unit} keeps the step, such as {example}"
    )


@_entry
def resampling(job: Job, done: Resampling) -> str:
    if done.degree:
        return f"degree {done.degree}"
    return "none" if done.stride == 1 else f"1 in {done.stride} kept"


@_entry
def poor_unification(job: Job, log: TapeLog, interval: LogInterval, joined: Unification) -> Doubt:
    which = f"{log.mnemonic} from {interval.top:g} to {interval.base:g}"
    advice = f"take each logging run alone, with {wording.interval()}"
    if not joined.overlap:
        reason = f"{which} overlaps no interval above it, so nothing shows that its scale is theirs"
        return Doubt(3, reason, advice)
    return Doubt(2.5, f"{which} has too short or too unlike an overlap to fit its gain, and only its offset is", advice)


@_entry
def analysis(job: Job, found: Analysis) -> list[tuple[str, str]]:
    """What the analyst read off the logs, as facts for the listing."""
    rock, scale = found.rock, found.scale
    level = scale.level + found.neutron_slope * rock.rich_end
    if rock.potential:
        sp = f"leaves its shale line by {rock.potential.static:+.0f} mV"
    else:
        sp = "shows no beds, and is not used" if job.sp is not None else "none"
    sources = {"given": "given", "SP": "from the SP", "usual": "a usual value"}
    return [
        ("shale is told by", rock.seen_by),
        ("SP", sp),
        ("gamma", f"{rock.clean_gamma:.4g} in clean rock, {rock.shale.gamma:.4g} in the shaliest"),
        ("the shaliest rock is shale", f"to {rock.shale_likeness:.0%}"),
        ("Rw in the evidence", f"{scale.water.resistivity:.3g} ohm.m, {sources[scale.water.source]}"),
        ("counts against ln R in clean rock", f"rank correlation {scale.water_correlation:.2f}"),
        ("chance of a water leg", f"{scale.water_leg:.0%}"),
        ("neutron scale", f"ln H = {level:.5g} - {found.neutron_slope:.5g} In"),
    ]
