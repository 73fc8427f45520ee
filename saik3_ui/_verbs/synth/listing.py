"""The listing of a synthetic well."""

from __future__ import annotations

from algol_ports.inversion import Model, Synthetic
from algol_ports.inversion.internal import LOGS, bed_table
from emulator import Listing
from saik3_ui._verbs.invert.model_listing import list_layers, list_model
from tapes import InputError


def model_of(made: Synthetic) -> Model:
    if made.model is None:
        raise InputError("this synthetic well does not know its model; make it with synthesize, or show its `well`")
    return made.model


def list_synthetic(listing: Listing, made: Synthetic) -> None:
    well, model, noise, seed = made.well, model_of(made), made.noise, made.seed
    beds = bed_table(model, made)
    listing.paragraph("These logs are computed from a model. They were measured in no well.")
    listing.facts(
        [("Depths", f"{well.depth.size:,} from {well.depth[0]:.8g} to {well.depth[-1]:.8g} m"), ("Seed", seed)]
    )
    listing.section("Logs and their Gaussian noise")
    rows = [
        (name, LOGS[name].title, LOGS[name].unit, well[name].values.min(), well[name].values.max())
        + ((100.0 * log.relative, float(log.floor)) if noise is None else (100 * noise, 0.0))
        for name, log in model.logs.items()
    ]
    listing.table(["Log", "Quantity", "Unit", "Least", "Greatest", "Noise, %", "But at least"], rows, ".4g")
    listing.section("Beds: the mean of each true parameter")
    list_layers(listing, beds, list(beds)[2:])
    list_model(listing, model)
