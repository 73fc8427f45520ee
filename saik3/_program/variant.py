"""One variant of the control data, from the raw logs on the drum to the result vectors [9 to 44]."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from saik3._program.autocalibration import FEWEST_DEPTHS, calibrate
from saik3._program.corrections import Corrections
from saik3._program.cycles import LETTERS, five_cycles, unexplained
from saik3._program.result import result_curves
from saik3._runtime.calibration import Calibration
from saik3._runtime.control import LOGS, PARAMETERS
from saik3._runtime.depths import CLASS, USABLE, Depths
from saik3._runtime.findings import RockClass, Variant
from saik3._runtime.job import Job
from saik3._runtime.plots import cross_plots, scale_of
from saik3.segments import descriptions, interpretation, mathematics, printing
from tapes import Curve, MethodError, Well
from tapes.common.units import METRES_PER_UNIT
from tapes.paper import DataTape

Rocks = Sequence[tuple[Depths, Calibration]]


def _interpret(job: Job, rocks: Rocks) -> None:
    for vector in job.layout.results:
        mathematics.fill(job, job.depths.where(USABLE, 0), vector, math.nan)
    for depths, calibration in rocks:
        interpretation.interpret(job, depths, calibration)


def _first_cycle(job: Job, corrections: Corrections) -> Calibration:
    """Calibrate the whole methodical interval, again after each new correction of the logs [30, 31]."""
    count = corrections.methodical.count()
    if count < FEWEST_DEPTHS:
        raise MethodError(
            f"only {count} depths to calibrate on have resistivity, gamma and neutron, and {FEWEST_DEPTHS} are needed; "
            "choose a longer interval or a finer step"
        )
    passes = job.control.iterations if corrections.may_change else 0
    while True:
        whole = calibrate(job, corrections.methodical)
        if whole is None:
            raise MethodError(
                "gamma or neutron hardly varies, or the neutron reads highest in clay, so the logs cannot be scaled; "
                "check the curves, or choose an interval with both clean and clayey rock"
            )
        rocks = [(corrections.usable, whole)]
        if not passes:
            return whole
        _interpret(job, rocks)
        if not corrections.revise(rocks, final=False):
            return whole
        passes -= 1


def _classify(job: Job, usable: Depths, calibrations: list[Calibration]) -> Rocks:
    if len(calibrations) > 1:
        interpretation.choose(job, usable, calibrations, CLASS)
    else:
        usable.assign(CLASS, 0)
    return [(usable.where(CLASS, number), calibration) for number, calibration in enumerate(calibrations)]


def _rock_class(job: Job, depths: Depths, calibration: Calibration, total: int) -> RockClass:
    count = depths.count()
    (dissimilarity,) = interpretation.dissimilarities(job, depths, calibration)
    logs = {log: job.peek(vector) for log, vector in job.layout.corrected.items()}
    return RockClass(
        share=count / total,
        origin={name: calibration.origin[name] for name in PARAMETERS},
        similarity=float(1 - dissimilarity / max(count, 1)),
        _scale=scale_of(calibration),
        _plots=cross_plots(calibration, logs, bool(job.control.refine)),
        **{name: _reported(job, calibration, name) for name in PARAMETERS},
    )


def _reported(job: Job, calibration: Calibration, name: str) -> float:
    """As it was given, or else to the ten digits that the machine's real can vouch for."""
    return float(getattr(job.control, name) or f"{getattr(calibration, name):.10g}")


def _corrected_logs(job: Job, tape: DataTape) -> tuple[Curve, ...]:
    curves = []
    for role, log in zip(LOGS, tape.logs, strict=False):
        values = job.peek(job.layout.corrected[role])
        in_logarithms = role == "neutron" and job.neutron_in_porosity_units
        curves.append(Curve(log.mnemonic, np.exp(-values) if in_logarithms else values, log.unit, role))
    return tuple(curves)


def interpret_variant(job: Job, tape: DataTape, prefix: str) -> Variant:
    """Correct, calibrate and interpret under `job.control`. Warnings start with `prefix`."""
    corrections = Corrections(job, METRES_PER_UNIT[tape.depth_unit])
    usable = corrections.usable
    classes = five_cycles(job, corrections.methodical, _first_cycle(job, corrections))
    if job.control.strict:
        for letter, calibration in zip(LETTERS, classes.calibrations, strict=False):
            if assumptions := descriptions.assumptions(job, letter, calibration):
                raise MethodError(f"{prefix}{assumptions[0]}. Without --strict the run would go on with the defaults")

    rocks = _classify(job, usable, classes.calibrations)
    for _ in range(job.control.iterations if corrections.may_change else 0):  # [44]
        _interpret(job, rocks)
        if not corrections.revise(rocks, final=True):
            break
    total, strays = usable.count(), unexplained(job, usable, classes.calibrations)
    rocks = _classify(job, usable, classes.calibrations)
    found = {letter: _rock_class(job, *rock, total) for letter, rock in zip(LETTERS, rocks, strict=False)}
    _interpret(job, rocks)

    vectors = dict(zip(("KPR", "CI", "KPN", "KRG"), map(job.fetch, job.layout.results), strict=True))
    vectors["CLASS"] = np.full(job.layout.grid.samples, np.nan)
    for number, (depths, _calibration) in enumerate(rocks, 1):
        vectors["CLASS"][job.flags(depths)] = number
    hole = corrections.borehole if corrections.has_caliper else None
    printing.corrections(
        job, corrections.depth_fits, hole, corrections.density_passes, corrections.effects, tape.depth_unit
    )
    printing.cycles(job, classes.cycles, len(classes.calibrations))
    doubts = descriptions.doubts(job, classes.calibrations, corrections.depth_fits, vectors, strays / total)
    job.warn(*(prefix + doubt for doubt in doubts))

    depth, step = job.layout.grid.depths, job.layout.grid.step
    return Variant(
        control=job.control.settings(),
        classes=found,
        well=Well(depth, result_curves(vectors), tape.depth_unit, tape.name),
        logs=Well(depth, _corrected_logs(job, tape), tape.depth_unit, tape.name),
        _corrections={
            "shifts": {fit.log: fit.lag * step for fit in corrections.depth_fits},
            "diameter_effects": [effect._asdict() for effect in corrections.effects],
            "density_passes": corrections.density_passes,
            "unexplained_share": strays / total,
        },
    )
