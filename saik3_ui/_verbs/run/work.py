"""From the settings of a run of SAIK-3 to its report."""

from __future__ import annotations

from dataclasses import replace

from emulator.internal import Operator
from saik3 import Result, run
from saik3_ui._shared.calibration import load_known_porosity
from saik3_ui._shared.report import Output, open_report
from saik3_ui._shared.well_input import WellSource
from saik3_ui._verbs.run.report import write_run
from saik3_ui._verbs.run.settings import Settings
from saik3_ui._verbs.run.view import parameter_lines
from tapes import Well
from tapes.internal.files import checked_depth_unit, is_tape, naming
from tapes.paper import DataTape


def _load(source: WellSource) -> Well | DataTape:
    """A tape keeps its own intervals and control data."""
    if not is_tape(source.path):
        return source.load()
    from tapes.internal.reels import load_data_tape

    reading = source.reading
    with naming(source.path):
        tape = load_data_tape([source.path, *reading.reels], reading.code, salvage=reading.salvage)
    return replace(tape, depth_unit=checked_depth_unit(reading.depth_unit)) if reading.depth_unit else tape


def _interpret(
    settings: Settings, source: Well | DataTape, operator: Operator | None
) -> tuple[Result, tuple[str, ...]]:
    """The result, and the warnings from reading the known porosities."""
    known, notes = None, tuple[str, ...]()
    if settings.calibrate:
        known, notes = load_known_porosity(settings.calibrate, settings.tables, source.depth_unit)
    result = run(
        source,
        settings.control,
        variants=settings.variants,
        keys=settings.keys,
        profile=settings.profile,
        operator=operator,
        calibrate=known,
    )
    return result, notes


def interpret(settings: Settings) -> Result:
    """Read and run, and write nothing."""
    return _interpret(settings, _load(settings.well), None)[0]


def perform(settings: Settings, output: Output, operator: Operator | None = None) -> str:
    """Read, run SAIK-3 and write the report. Returns the lines that sum it up."""
    source = _load(settings.well)
    with open_report(output, "", [*settings.well.files, *filter(None, [settings.calibrate])]) as report:
        result, notes = _interpret(settings, source, operator)
        write_run(report, result, source.header)
        report.warnings += notes
    lines = [
        f"variant {number}, " * (len(result.variants) > 1) + line
        for number, variant in enumerate(result.variants, 1)
        for line in (variant.grade.line(), *parameter_lines(variant))
    ]
    return "\n".join(lines)
