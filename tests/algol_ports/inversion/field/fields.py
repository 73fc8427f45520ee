"""Fields for the tests, made with the NumPy twin of the response equations and none of the product's geometry."""

from dataclasses import replace

import numpy as np

from algol_ports.inversion import preset
from algol_ports.inversion.field import Site, correlate
from tapes import Curve, Well
from tests.algol_ports.inversion.twin import logs_of

SAND = preset("shaly-sand")
UNITS = {"SP": "mV", "GR": "API", "PORN": "v/v", "DEN": "g/cm3", "AT": "us/m", "RS": "ohm.m", "RD": "ohm.m"}
# Shale, pay and shaly sand.
ROCKS = {"POR": [0.1, 0.28, 0.18], "SX0": [1, 0.8, 1], "SW": [1, 0.3, 1], "VSH": [0.75, 0.1, 0.35]}


def well_through(boundaries, depth, random, rocks=ROCKS, noise=0.05, model=SAND):
    layers = (depth[:, None] >= np.asarray(boundaries)).sum(axis=1)
    logs = logs_of(model, {name: np.asarray(values, dtype=float)[layers] for name, values in rocks.items()})
    logs *= 1 + noise * random.standard_normal(logs.shape)
    return Well(depth, [Curve(name, values, UNITS[name]) for name, values in zip(model.logs, logs.T, strict=True)])


def profile(x, boundaries, seed=0, base=20.0, step=0.1, **options):
    """`boundaries` has a row a well."""
    random, depth = np.random.default_rng(seed), np.arange(0, base, step)
    wells = (well_through(own, depth, random, **options) for own in boundaries)
    return [Site(well, float(place), name=f"W{n}") for n, (well, place) in enumerate(zip(wells, x, strict=True), 1)]


def fold(wells=6):
    """Places, and two quadratic boundaries at them."""
    x = np.linspace(0, 1000, wells)
    return x, np.column_stack([5.03 + 1.2e-5 * (x - 450) ** 2, 11.02 + 0.002 * x + 0.9e-5 * (x - 500) ** 2])


def solve(made, **options):
    options = {"layers": made.depths.shape[1] + 1, "degree": made.degree, "contacts": made.contacts, **options}
    return correlate(made.sites, made.model, **options)


def with_curve(site, mnemonic, change):
    curves = [replace(own, values=change(own.values)) if own.mnemonic == mnemonic else own for own in site.well.curves]
    return replace(site, well=replace(site.well, curves=curves))


def squares(result):
    return result.misfit**2 * sum(log.samples for fit in result.fits for log in fit.logs.values())


def warned(result, words):
    return any(words in warning for warning in result.warnings)
