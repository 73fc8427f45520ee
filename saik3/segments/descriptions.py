"""Segment of descriptions: what the parameters mean, and the wording of every doubt about a result."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from saik3._runtime.calibration import Calibration
from saik3._runtime.job import Job
from saik3.segments import entry
from saik3.segments.depth_fitting import DepthFit
from saik3.segments.radiometry import Unification
from tapes.common.arrays import Floats
from tapes.paper import LogInterval, TapeLog

_entry = entry("descriptions")

LINES = {23: "neutron against gamma", 24: "conductivity against gamma", 25: "resistivity against neutron"}
_MOST_UNEXPLAINED = 0.25
_MOST_POROSITY = 0.45
_RW_FACTOR = 2.0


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
def enlarged_step(job: Job, unit: str) -> str:
    grid = job.layout.grid
    length = (grid.capacity - 1) * grid.requested_step
    return (
        f"step enlarged from {grid.requested_step:g} to {grid.step:g} {unit}: the drum holds {grid.capacity} depths. "
        f"An interval of at most {length:.8g} {unit} keeps the step, "
        f"such as --top {grid.top:.8g} --base {grid.top + length:.8g}"
    )


@_entry
def poor_unification(job: Job, log: TapeLog, interval: LogInterval, joined: Unification) -> str:
    which = f"{log.mnemonic} from {interval.top:g} to {interval.base:g}"
    if not joined.overlap:
        return f"{which} overlaps no interval above it and is taken as read; its scale may differ from theirs"
    return f"{which} has too short or too unlike an overlap to fit its gain; only its offset is fitted"


def _assumptions(letter: str, calibration: Calibration) -> Iterator[str]:
    def taken(names: Sequence[str]) -> str:
        values = ", ".join(f"{name} = {getattr(calibration, name):.3g}" for name in names)
        options = ["--rw OHMM" if name == "rw" else f"--given {name}=V" for name in names]
        return f"Assumed: {values}. Give what you know with {' '.join(options)}"

    for line, reason, assumed in calibration.failures:
        if assumed:
            yield f"class {letter}: line {line} ({LINES[line]}) failed: {reason}. {taken(assumed)}"
    if calibration.origin["w"] == "assumed" and all("w" not in failure.assumed for failure in calibration.failures):
        yield (
            f"class {letter}: line 25 fixes only one of Rw and w, and neither is given, so every porosity is in "
            f"proportion to a guess. {taken(['w'])} or --rw OHMM"
        )


@_entry
def assumptions(job: Job, letter: str, calibration: Calibration) -> list[str]:
    """Each default that stands in for a fit, with the reason and the remedy."""
    return list(_assumptions(letter, calibration))


def _class_doubts(job: Job, letter: str, calibration: Calibration) -> Iterator[str]:
    yield from _assumptions(letter, calibration)
    for line, reason, assumed in calibration.failures:
        if not assumed and line != 25:
            yield f"class {letter}: line {line} ({LINES[line]}) failed: {reason}. The shaliest depths set the scales"
    implied = calibration.implied_rw
    if implied and not 1 / _RW_FACTOR < implied / calibration.rw < _RW_FACTOR:
        cause = (
            "they hold hydrocarbons or the neutron reads high" if implied > calibration.rw else "the neutron reads low"
        )
        yield (
            f"class {letter}: the most conductive clean depths imply Rw = {implied:.3g}, and {calibration.rw:.3g} is "
            f"used, so KpN and KpR disagree. Either --rw is wrong, or {cause}"
        )
    if not calibration.has_shale:
        yield (
            f"class {letter}: the depths highest in gamma hold too little hydrogen for a shale, so little clay is "
            "allowed for anywhere; take some shale into the interval"
        )
    if calibration.is_sound and not calibration.converged:
        yield (
            f"class {letter}: the iteration ended before the parameters had settled within {job.control.epsilon:.2%}; "
            "release key 20, or raise --control iterations=N"
        )


@_entry
def doubts(
    job: Job, calibrations: list[Calibration], fits: list[DepthFit], vectors: Mapping[str, Floats], unexplained: float
) -> list[str]:
    """Everything that a reader must know before trusting a variant."""
    found = [
        f"{fit.log} was moved by {-fit.lag * job.layout.grid.step:+g} in depth to fit {fit.reference}; "
        "--control max_shift=0 prevents that"
        for fit in fits
        if fit.lag
    ]
    for letter, calibration in zip("ABC", calibrations, strict=False):
        found += _class_doubts(job, letter, calibration)
    if unexplained > _MOST_UNEXPLAINED:
        found.append(
            f"{unexplained:.0%} of the depths lie in beds whose three logs agree with no class, so their results are "
            "doubtful; run one formation at a time with --top and --base"
        )
    interpreted = int(np.isfinite(vectors["KPN"]).sum())
    if (count := int((vectors["KPN"] > _MOST_POROSITY).sum())) > interpreted // 200:
        found.append(f"KpN exceeds {_MOST_POROSITY} at {count} depths: look for washouts, coal or a wrong w")
    if count := interpreted - int(np.isfinite(vectors["KPR"]).sum()):
        where = f"at {count} of {interpreted} depths"
        found.append(f"{where} no porosity explains so high a conductivity; KpR and Krg are left as gaps")
    return found
