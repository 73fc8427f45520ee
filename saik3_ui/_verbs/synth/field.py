"""`saik3 synth --field`: the wells of a synthetic field, ready for `saik3 correlate`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from algol_ports.inversion.field import SyntheticField
from algol_ports.inversion.field.internal import design_of, frame_of, governing, make_field
from emulator import Listing
from saik3_ui._shared.report import Output, Report, open_report
from saik3_ui._verbs.correlate.listing import list_parameters
from saik3_ui._verbs.correlate.tables import places_of, section_wells
from saik3_ui._verbs.invert.model_input import write_model
from saik3_ui._verbs.invert.model_listing import list_model
from saik3_ui._verbs.synth.files import write_logs
from saik3_ui._verbs.synth.settings import Settings
from tapes import InputError
from tapes.common.arrays import Floats
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def _made(settings: Settings) -> SyntheticField:
    if settings.case or settings.top:
        raise InputError("--case and --top are for one well; leave them out, or --field")
    if settings.field != "random" and (settings.model.name or settings.beds or settings.wells or settings.depths):
        raise InputError(
            f"the field {settings.field} takes no --model, --beds, --wells or --depths; use --field random"
        )
    model = settings.model.load() if settings.field == "random" else None
    design = design_of(
        str(settings.field), model, settings.wells, settings.beds, settings.depths, settings.step, settings.seed
    )
    design = replace(design, model=design.model.with_values(**settings.model.values))
    return make_field(design, settings.step, settings.noise, settings.seed)


def _mean_layers(made: SyntheticField) -> dict[str, Floats]:
    return {name: values.mean(axis=0) for name, values in made.parameters.items()}


def _write(report: Report, made: SyntheticField, layers: dict[str, Floats]) -> None:
    files, count = [f"{site.name}.las" for site in made.sites], made.depths.shape[1]
    for file, site in zip(files, made.sites, strict=True):
        write_logs(site.well, report.path(file))
    names = ("X", *(["Y"] if made.sites[0].y is not None else []), "ELEVATION")
    places = {name: [getattr(site, name.lower()) for site in made.sites] for name in names}
    write_table(report.path("wells.csv"), {"FILE": files, **places})
    numbers = list(range(1, count + 1)) * len(files)
    tops = {"FILE": np.repeat(files, count).tolist(), "BOUNDARY": numbers, "DEPTH": made.depths.ravel()}
    write_table(report.path("boundaries.csv"), tops)
    write_table(report.path("layers.csv"), {"LAYER": list(range(1, count + 2)), **layers})


def list_field(listing: Listing, made: SyntheticField, facts: Sequence[tuple[str, object]] = ()) -> None:
    layers, well = _mean_layers(made), made.sites[0].well
    listing.paragraph("These logs are computed from a model. They were measured in no well.")
    depths = f"{well.depth.size:,} in each well, {well.step:g} m apart"
    listing.facts([("Depths", depths), ("Logs", ", ".join(made.model.logs)), *facts])
    listing.section("True boundaries, on each well's own depth scale")
    rows = [
        (site.name, site.x, site.y, site.elevation, boundary, depth)
        for site, depths in zip(made.sites, made.depths, strict=True)
        for boundary, depth in enumerate(depths, 1)
    ]
    listing.table(["Well", "X", "Y", "Elevation", "Boundary", "Depth"], rows, ["", "g", "g", "g", "d", ".3f"])
    listing.section("True parameters: the mean over the wells")
    list_parameters(listing, layers, list(layers))
    list_model(listing, made.model)


def field_section(made: SyntheticField) -> Figure:
    from saik3_ui._verbs.correlate.chart import Section, cross_section

    layers = _mean_layers(made)
    frame = frame_of(*places_of(made.sites).T)
    contacts = np.isin(np.arange(len(made.coefficients)) + 1, made.contacts)

    def surfaces(x: Floats, y: Floats) -> tuple[Floats, Floats]:
        series = frame.polynomials(made.degree, x, y) @ made.coefficients.T
        return np.take_along_axis(series, governing(series, contacts), axis=1), np.zeros(series.shape)

    section = Section(made.sites, section_wells(made.sites), made.model, surfaces, layers, made.depths)
    return cross_section(f"Logs and true layers: synthetic {made.model.name}", section)


def write_field(settings: Settings, output: Output) -> str:
    made = _made(settings)
    layers = _mean_layers(made)
    count = made.depths.shape[1] + 1
    with open_report(output, f"synthetic {made.model.name}", settings.model.files) as report:
        write_model(report, replace(made.model, beds=()))
        _write(report, made, layers)
        noise = "the model's errors" if settings.noise is None else f"{100 * settings.noise:g} %"
        list_field(report.listing, made, [("Gaussian noise", noise), ("Seed", settings.seed)])
        report.summary |= {"model": made.model.name, "wells": len(made.sites), "layers": count, "degree": made.degree}
        report.summary |= {"coefficients": made.coefficients, "contacts": made.contacts}
        report.chart(lambda: field_section(made))
    contacts = "".join(f" --contact {number}" for number in made.contacts)
    return (
        f"to invert it: saik3 correlate {output.folder / 'wells.csv'} --model {output.folder / 'model.toml'} "
        f"--layers {count} --degree {made.degree}{contacts} --out DIR"
    )
