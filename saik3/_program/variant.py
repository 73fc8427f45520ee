"""One variant of the control data, from the corrected logs on the drum to the result vectors [16 to 44]."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial

import numpy as np

from saik3._program import doubts
from saik3._program.autocalibration import calibrate_whole, check_depths
from saik3._program.corrections import Corrections, Rocks
from saik3._program.cycles import LETTERS, five_cycles, unexplained
from saik3._program.result import result_curves
from saik3._program.tool import calibrate_tool
from saik3._runtime.calibration import Calibration, ToolFit
from saik3._runtime.control import LOGS, PARAMETERS
from saik3._runtime.depths import CLASS, USABLE, Depths
from saik3._runtime.findings import RockClass, Variant
from saik3._runtime.job import Job
from saik3._runtime.plots import cross_plots, scale_of
from saik3._runtime.wording import datum
from saik3.segments import interpretation, mathematics, printing
from tapes import Curve, InputError, MethodError, Well
from tapes.common.arrays import Floats
from tapes.common.grade import expected_error, grade_of
from tapes.common.known_porosity import KnownPorosity
from tapes.paper import DataTape


def _interpret(job: Job, rocks: Rocks) -> None:
    job.block(26, 29)
    for depths, calibration in rocks:
        interpretation.interpret(job, depths, calibration)
    for vector in job.layout.results:
        mathematics.fill(job, job.depths.where(USABLE, 0), vector, math.nan)


def _recorrect(job: Job, corrections: Corrections, calibration: Calibration) -> bool:
    """Blocks 29 to 31, which end each pass of the first cycle."""
    if not corrections.wants(calibration):
        return False
    rocks = [(corrections.usable, calibration)]
    _interpret(job, rocks)
    return corrections.revise_methodical(rocks)


def _calibrate_tool(job: Job, corrections: Corrections, known: KnownPorosity) -> ToolFit:
    """From here on the neutron is a calibrated tool."""
    if job.control.neutron_s is not None:
        raise InputError("known porosities and neutron_a and neutron_s both calibrate the neutron; leave one out")
    check_depths(job, corrections.methodical)
    tool = calibrate_tool(job, corrections.methodical, known)
    job.control = job.control.updated({"neutron_a": tool.level, "neutron_s": tool.slope})
    return tool


def _refuse_assumptions(calibrations: Sequence[Calibration], prefix: str) -> None:
    for letter, calibration in zip(LETTERS, calibrations, strict=False):
        if text := doubts.assumptions(letter, calibration):
            raise MethodError(f"{prefix}{text}. Without {datum('strict', '1')} the run would go on")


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


def _result_vectors(job: Job, rocks: Rocks) -> dict[str, Floats]:
    vectors = dict(zip(("KPR", "CI", "KPN", "KRG"), map(job.fetch, job.layout.results), strict=True))
    vectors["CLASS"] = np.full(job.layout.grid.samples, np.nan)
    for number, (depths, _calibration) in enumerate(rocks, 1):
        vectors["CLASS"][job.flags(depths)] = number
    return vectors


def _corrected_logs(job: Job, tape: DataTape) -> tuple[Curve, ...]:
    curves = []
    for role, log in zip(LOGS, tape.logs, strict=False):
        values = job.peek(job.layout.corrected[role])
        in_logarithms = role == "neutron" and job.neutron_in_porosity_units
        curves.append(Curve(log.mnemonic, np.exp(-values) if in_logarithms else values, log.unit, role))
    if job.sp is not None:
        curves.append(Curve(str(job.control.sp), job.sp, "mV", "sp"))
    return tuple(curves)


def interpret_variant(
    job: Job, tape: DataTape, corrections: Corrections, known: KnownPorosity | None, prefix: str
) -> Variant:
    """Calibrate and interpret under `job.control`. Warnings start with `prefix`."""
    usable, methodical = corrections.usable, corrections.methodical
    tool = known and _calibrate_tool(job, corrections, known)
    recorrect = partial(_recorrect, job, corrections) if corrections.may_change else None
    calibrations, cycles = five_cycles(job, methodical, calibrate_whole(job, methodical, recorrect))
    if job.control.strict:
        _refuse_assumptions(calibrations, prefix)

    rocks = _classify(job, usable, calibrations)
    for _ in range(job.control.iterations if corrections.may_change else 0):
        _interpret(job, rocks)
        if not corrections.revise_interpretation(rocks):
            break
    total = usable.count()
    strays = unexplained(job, usable, calibrations) / total
    rocks = _classify(job, usable, calibrations)
    classes = {letter: _rock_class(job, *rock, total) for letter, rock in zip(LETTERS, rocks, strict=False)}
    _interpret(job, rocks)
    vectors = _result_vectors(job, rocks)

    hole = corrections.borehole if corrections.has_caliper else None
    printing.corrections(job, corrections.depth_fits, hole, corrections.density_passes, corrections.effects)
    if tool:
        printing.tool(job, tool)
    printing.cycles(job, cycles, len(calibrations))
    if calibrations[0].entered:
        printing.analysis(job, calibrations[0].entered.analysis)
    similarity = sum(rock.share * rock.similarity for rock in classes.values())
    evidence = doubts.Evidence(calibrations, corrections.depth_fits, tool, vectors, strays, similarity)
    found = doubts.doubts(job, evidence)
    grade = grade_of(found)
    printing.grade(job, grade, found)
    for weight, warning in sorted(doubts.warnings(job, evidence, found), reverse=True):
        job.warn(prefix + warning, weight)

    depth, step = job.layout.grid.depths, job.layout.grid.step
    return Variant(
        control=job.control.settings(),
        classes=classes,
        well=Well(depth, result_curves(vectors), tape.depth_unit, tape.name),
        logs=Well(depth, _corrected_logs(job, tape), tape.depth_unit, tape.name),
        grade=grade,
        _expected_error=expected_error(found),
        _tool=tool,
        _corrections={
            "shifts": {fit.log: fit.lag * step for fit in corrections.depth_fits},
            "diameter_effects": [effect._asdict() for effect in corrections.effects],
            "density_passes": corrections.density_passes,
            "unexplained_share": strays,
        },
    )
