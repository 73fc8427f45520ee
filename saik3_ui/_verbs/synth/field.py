"""`saik3 synth --field`: the wells of a synthetic field, ready for `saik3 correlate`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from algol_ports.inversion.field import SyntheticField
from algol_ports.inversion.field.internal import FIELDS, design_of, frame_of, governing, make_field
from emulator import Listing
from saik3_ui._shared.options import count, output_of
from saik3_ui._shared.report import Report, open_report
from saik3_ui._shared.terminal import show
from saik3_ui._verbs.correlate.listing import list_parameters
from saik3_ui._verbs.correlate.tables import places_of, section_wells
from saik3_ui._verbs.invert.model_input import write_model
from saik3_ui._verbs.invert.model_listing import list_model
from saik3_ui._verbs.invert.model_options import model_choice_of
from tapes import InputError, write_well
from tapes.common.arrays import Floats
from tapes.internal.files import write_table

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def add_field_options(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("a field of wells, for `saik3 correlate`").add_argument
    add("--field", choices=FIELDS, metavar="NAME", help=f"{', '.join(FIELDS)}; the first two are the report's")
    add("--wells", type=count, metavar="N", help="of a random field (default 12); --beds gives its layers (default 5)")
    add("--depths", type=count, metavar="N", help="in each well of a random field (default 100 a layer)")


def wants_field(args: Namespace) -> bool:
    if not args.field and (args.wells or args.depths):
        raise InputError("--wells and --depths are for a field; add --field random")
    return bool(args.field)


def _made(args: Namespace) -> SyntheticField:
    if args.case or args.top:
        raise InputError("--case and --top are for one well; leave them out, or --field")
    if args.field != "random" and (args.model or args.beds or args.wells or args.depths):
        raise InputError(f"the field {args.field} takes no --model, --beds, --wells or --depths; use --field random")
    model = model_choice_of(args).load() if args.field == "random" else None
    design = design_of(args.field, model, args.wells, args.beds, args.depths, args.step, args.seed)
    design = replace(design, model=design.model.with_values(**model_choice_of(args).values))
    return make_field(design, args.step, args.noise, args.seed)


def _write(report: Report, made: SyntheticField, layers: dict[str, Floats]) -> None:
    files, count = [f"{site.name}.las" for site in made.sites], made.depths.shape[1]
    for file, site in zip(files, made.sites, strict=True):
        write_well(site.well, report.path(file))
    names = ("X", *(["Y"] if made.sites[0].y is not None else []), "ELEVATION")
    places = {name: [getattr(site, name.lower()) for site in made.sites] for name in names}
    write_table(report.path("wells.csv"), {"FILE": files, **places})
    numbers = list(range(1, count + 1)) * len(files)
    tops = {"FILE": np.repeat(files, count).tolist(), "BOUNDARY": numbers, "DEPTH": made.depths.ravel()}
    write_table(report.path("boundaries.csv"), tops)
    write_table(report.path("layers.csv"), {"LAYER": list(range(1, count + 2)), **layers})


def _list(listing: Listing, args: Namespace, made: SyntheticField, layers: dict[str, Floats]) -> None:
    listing.paragraph("These logs are computed from a model. They were measured in no well.")
    noise = "the model's errors" if args.noise is None else f"{100 * args.noise:g} %"
    depths = f"{made.sites[0].well.depth.size:,} in each well, {args.step:g} m apart"
    listing.facts(
        [("Depths", depths), ("Logs", ", ".join(made.model.logs)), ("Gaussian noise", noise), ("Seed", args.seed)]
    )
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


def _section(made: SyntheticField, layers: dict[str, Floats]) -> Figure:
    from saik3_ui._verbs.correlate.chart import Section, cross_section

    frame = frame_of(*places_of(made.sites).T)
    contacts = np.isin(np.arange(len(made.coefficients)) + 1, made.contacts)

    def surfaces(x: Floats, y: Floats) -> tuple[Floats, Floats]:
        series = frame.polynomials(made.degree, x, y) @ made.coefficients.T
        return np.take_along_axis(series, governing(series, contacts), axis=1), np.zeros(series.shape)

    section = Section(made.sites, section_wells(made.sites), made.model, surfaces, layers, made.depths)
    return cross_section(f"Logs and true layers: synthetic {made.model.name}", section)


def write_field(args: Namespace) -> None:
    made = _made(args)
    layers = {name: values.mean(axis=0) for name, values in made.parameters.items()}
    count = made.depths.shape[1] + 1
    with open_report(output_of(args), f"synthetic {made.model.name}", model_choice_of(args).files) as report:
        write_model(report, replace(made.model, beds=()))
        _write(report, made, layers)
        _list(report.listing, args, made, layers)
        report.summary |= {"model": made.model.name, "wells": len(made.sites), "layers": count, "degree": made.degree}
        report.summary |= {"coefficients": made.coefficients, "contacts": made.contacts}
        report.chart(lambda: _section(made, layers))
    contacts = "".join(f" --contact {number}" for number in made.contacts)
    show(
        f"to invert it: saik3 correlate {args.out / 'wells.csv'} --model {args.out / 'model.toml'} --layers {count} "
        f"--degree {made.degree}{contacts} --out DIR"
    )
