"""From the settings of an inversion to its report."""

from __future__ import annotations

from collections.abc import Callable

from algol_ports.inversion import invert
from saik3_ui._shared.calibration import load_known_porosity
from saik3_ui._shared.report import Output, open_report
from saik3_ui._verbs.invert.inputs import read_tops
from saik3_ui._verbs.invert.model_input import write_model
from saik3_ui._verbs.invert.report import fill_report, headline
from saik3_ui._verbs.invert.settings import Settings
from tapes import read_well


def perform(settings: Settings, output: Output, progress: Callable[[float], None] = lambda share: None) -> str:
    """Read, invert and write the report. Returns the lines that sum it up."""
    well = settings.well.load()
    tops, top_warnings = read_tops(settings.tables.load(settings.tops), well) if settings.tops else (None, [])
    truth = read_well(settings.truth) if settings.truth else None
    known, known_warnings = (
        load_known_porosity(settings.calibrate, settings.tables, well.depth_unit) if settings.calibrate else (None, ())
    )
    model = settings.model.for_well(well, known, settings.neutron_kind)
    with open_report(output, well.name or settings.well.path.name, settings.files) as report:
        write_model(report, model)
        result = invert(
            well,
            model,
            layers=settings.layers,
            tops=tops,
            pointwise=settings.pointwise,
            errors=settings.errors,
            optimiser=settings.optimiser,
            iterations=settings.iterations,
            seed=settings.seed,
            progress=progress,
        )
        distance = None if truth is None else result.model_distance(truth)
        fill_report(report, settings, result, distance, (*well.warnings, *top_warnings, *known_warnings))
    return headline(result, distance)
