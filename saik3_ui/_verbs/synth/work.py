"""From the settings of a synthetic well or field to its report."""

from __future__ import annotations

from algol_ports.inversion import Model, synthesize
from algol_ports.inversion.internal import CASES, bed_table, random_beds
from saik3_ui._shared.report import Output, open_report
from saik3_ui._verbs.invert.model_input import write_model
from saik3_ui._verbs.synth.field import write_field
from saik3_ui._verbs.synth.files import write_logs
from saik3_ui._verbs.synth.listing import list_synthetic
from saik3_ui._verbs.synth.settings import Settings
from saik3_ui._verbs.synth.view import charts
from tapes import InputError
from tapes.internal.files import write_table


def _model(settings: Settings) -> Model:
    choice = settings.model
    if settings.case and choice.name:
        raise InputError("--case brings its own model; leave out --model or --case")
    model = CASES[settings.case].model.with_values(**choice.values) if settings.case else choice.load()
    return random_beds(model, settings.beds, settings.step, settings.seed) if settings.beds else model


def perform(settings: Settings, output: Output) -> str:
    """Make the logs and write the report. Returns a hint on what to do with them, if there is one."""
    if settings.field:
        return write_field(settings, output)
    if settings.wells or settings.depths:
        raise InputError("--wells and --depths are for a field; add --field random")
    model = _model(settings)
    made = synthesize(model, step=settings.step, top=settings.top, noise=settings.noise, seed=settings.seed)
    with open_report(output, made.well.name, settings.model.files) as report:
        write_model(report, model)
        write_logs(made.well, report.path("result.las"))
        write_logs(made.truth, report.path("truth.las"))
        write_table(report.path("layers.csv"), bed_table(model, made))
        list_synthetic(report.listing, made)
        report.summary |= {"model": model.name, "depths": made.well.depth.size, "layers": made.tops.size}
        report.charts(charts(made))
    return ""
