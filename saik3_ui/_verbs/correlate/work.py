"""From the settings of a correlation to its report."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from algol_ports.inversion.field import carry_tops, correlate, estimate_field_model
from algol_ports.inversion.field.internal import MOST_LAYERS, whole_number
from saik3_ui._shared.report import Output, open_report
from saik3_ui._verbs.correlate.inputs import read_field, read_parameters
from saik3_ui._verbs.correlate.report import report_carried, report_joint
from saik3_ui._verbs.correlate.settings import CarrySettings, JointSettings
from saik3_ui._verbs.correlate.tables import MOST_NODES, named_wells
from saik3_ui._verbs.correlate.tops_input import read_named_tops, read_numbered_tops
from saik3_ui._verbs.correlate.view import check_flatten
from saik3_ui._verbs.invert.model_input import write_model

Progress = Callable[[float], None]
_READING = 0.2  # the share of the progress that reading the wells takes


def _stage(progress: Progress, start: float, stop: float) -> Progress:
    return lambda share: progress(start + share * (stop - start))


def _carry(settings: CarrySettings, output: Output, progress: Progress) -> str:
    field = read_field(settings.wells, settings.reading, settings.tables, _stage(progress, 0, _READING), joint=False)
    tops, warnings = read_named_tops(settings.tables.load(settings.tops), field)
    named_wells(field.sites, settings.section or ())
    check_flatten(settings.flatten, [name for own in tops.values() for name in own])
    with open_report(output, settings.wells.name, dict.fromkeys([*field.inputs, settings.tops])) as report:
        result = carry_tops(
            field.sites, tops, logs=settings.logs, curves=settings.curves, progress=_stage(progress, _READING, 1)
        )
        report.warnings_ranked = True
        report.warn(*warnings, *result.warnings, *field.warnings)
        return report_carried(report, settings, field.files, result)


def _invert(settings: JointSettings, output: Output, progress: Progress) -> str:
    layers, load = whole_number(settings.layers, "the number of layers", 2, MOST_LAYERS), settings.tables.load
    field = read_field(settings.wells, settings.reading, settings.tables, _stage(progress, 0, _READING), joint=True)
    named_wells(field.sites, settings.section or ())
    model, warnings = settings.model.resolve(partial(estimate_field_model, field.sites)), list(field.warnings)
    tops = start = given = None
    if settings.tops:
        tops = read_numbered_tops(load(settings.tops), field, layers - 1, warnings, held=True)
    if settings.start:
        start = read_numbered_tops(load(settings.start), field, layers - 1, warnings, held=False)
    if settings.parameters:
        given = read_parameters(load(settings.parameters), model, layers, warnings)
    tables = filter(None, (settings.tops, settings.start, settings.parameters))
    with open_report(
        output, settings.wells.name, dict.fromkeys([*field.inputs, *settings.model.files, *tables])
    ) as report:
        write_model(report, model)
        result = correlate(
            field.sites,
            model,
            layers=layers,
            degree=settings.degree,
            basis=settings.series,
            contacts=settings.contacts,
            onlaps=settings.onlaps,
            tops=tops,
            start=start,
            parameters=given,
            lateral=settings.lateral,
            rescale=settings.rescale,
            optimiser=settings.optimiser,
            regularisation=settings.regularisation,
            iterations=settings.iterations,
            seed=settings.seed,
            progress=_stage(progress, _READING, 1),
        )
        report.warn(*warnings, *result.warnings)
        return report_joint(report, settings, field.files, result)


def perform(settings: CarrySettings | JointSettings, output: Output, progress: Progress = lambda share: None) -> str:
    """Read, correlate and write the report. Returns the line that sums it up."""
    whole_number(settings.grid or 2, "--grid", 2, MOST_NODES)
    if isinstance(settings, CarrySettings):
        return _carry(settings, output, progress)
    return _invert(settings, output, progress)
