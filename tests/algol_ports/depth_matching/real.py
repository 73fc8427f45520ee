"""Trials on the real wells, each giving a mean error. The tests run a few, and the benchmark runs them all."""

import numpy as np

from algol_ports.depth_matching import match_column, match_core, match_logs
from tapes import read_well
from tapes._files.table.reader import read_table
from tests.algol_ports.depth_matching.truth import (
    LITHOLOGY,
    layers_of,
    logged,
    polynomial,
    recorded,
    warped,
    with_curves,
)

TROLL = ("troll-31_2-7.las", "troll-31_2-9.las", "troll-31_2-10.las")
VOLVE = "volve-19a-logs.csv"
FILES = ("walakpa-1.las", *TROLL, VOLVE)
WARP = 20  # samples


def kinds(well):
    return ["GR", "RHOB", "NPHI", "DTC" if "DTC" in well else "DT"]


def load(folder, name):
    well = read_well(folder / name)
    return logged(well, kinds(well))


def noisy_copy(well, name, shift, seed):
    """The well with COPY: the curve at other depths, with noise of 5 % of its standard deviation."""
    values = well[name].values
    noise = 0.05 * np.nanstd(values) * np.random.default_rng(seed).normal(size=values.size)
    return with_curves(well, COPY=recorded(well.depth, values, shift) + noise)


def against_itself(well, name, order, degree, seed):
    """In samples, for a warp of degree `order` that is fitted with `degree`."""
    truth = polynomial(well.depth, order, WARP * well.step, seed)(well.depth)
    shift = match_logs(noisy_copy(well, name, truth, seed), "COPY", name, degree=degree).shifts["COPY"]
    return np.abs(shift.at(well.depth) - truth).mean() / well.step


def against_others(well, name, order, seed, find):
    """In samples, from the shift that `find(well, name, others)` gives for the curve as it was recorded."""
    warp, others = polynomial(well.depth, order, WARP * well.step, seed), [n for n in kinds(well) if n != name]
    own = find(well, name, others)
    found = find(warped(well, **{name: warp(well.depth)}), name, others)
    return np.abs(found - own - warp(well.depth + own)).mean() / well.step


def by_matching(degree):
    return lambda well, name, others: match_logs(well, name, others, degree=degree).shifts[name].at(well.depth)


def volve_core(folder, to, further, *, by_run, degree=None):
    """In metres from the operator's depths. It is NaN if a plug is given no shift."""
    table = read_table(folder / "volve-19a-core.csv")
    operator, drilled = table.numbers("DEPTH"), table.numbers("OrigDepth")
    drilled = drilled + further * np.sign(np.mean(drilled - operator))
    by = table.texts("CORE_NO") if by_run else None
    match = match_core(read_well(folder / VOLVE), drilled, table.numbers("CPOR"), to, by=by, degree=degree)
    return np.abs(drilled + match.shift - operator).mean()


def troll_column(well, order, degree, seed):
    """In metres over the boundaries, for a warp of up to 2 m."""
    tops, bases, codes = layers_of(well.depth, well[LITHOLOGY].values)
    warp = polynomial(np.linspace(tops[0], bases[-1], 2000), order, 2.0, seed)
    match = match_column(well, tops + warp(tops), bases + warp(bases), codes, kinds(well), degree=degree)
    return np.abs(match.tops - tops).mean()
