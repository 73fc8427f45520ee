"""Interval inversion with an estimated model, against the true porosity of real wells.

`python -m benchmarks.bench_inversion_wells --regions` also chooses the main constants anew with each region left out.
"""

import sys
from contextlib import ExitStack
from dataclasses import replace
from itertools import product
from unittest.mock import patch

import numpy as np

from algol_ports.inversion import Log, estimate_model
from algol_ports.inversion._estimate import automatic, counts, readings
from algol_ports.inversion._model.data import read_log
from benchmarks.harness import figure, wells_folder
from benchmarks.inversion_wells import OFF_DEPTH, calibrated_cases, cases, count_rate_cases

# For each constant, where it is kept and the values that were tried. The textbook's comes first, and wins a tie.
CALIBRATED_CHOICES = (
    (automatic._TEXTBOOK, "DEMF", (1.0, 1.03)),
    (automatic._IN_CARBONATES, "SWEXP", (0.2, 0.1, 0.05)),
    (readings.ERRORS, "DEN", (Log(0, 0.025), Log(0, 0.02), Log(0, 0.015))),
)
COUNT_CHOICES = (
    (vars(automatic), "WET_BOUNDS", ((0.99, 1.0), (0.8, 1.0), (0.6, 1.0))),
    (vars(counts), "_WATER_QUANTILE", (0.5, 0.75)),
)


def mean_error(wells, name="PORT", with_rw=False, calibrate=False):
    options = [{"calibrate": case.known()} if calibrate else {} for case in wells]
    return np.mean([case.error(case.solve(with_rw, **own), name) for case, own in zip(wells, options, strict=True)])


def scored(wells, name, with_rw):
    """Print a line for each well, and return the results."""
    results = [case.solve(with_rw) for case in wells]
    for case, result in zip(wells, results, strict=True):
        note = (
            f"bias {case.errors(result, name).mean():+.1f}, baseline {case.baseline}; {case.within(result):.0%} in band"
        )
        figure(f"  {case.name}: {result.model.minerals[0]}, {result.grade}", case.error(result, name), note=note)
    return list(zip(wells, results, strict=True))


def calibrated_wells(wells):
    runs = scored(wells, "PORT", False)
    note = f"the mean of neutron and density, told the matrix: {np.mean([case.baseline for case in wells]):.2f}"
    error = np.mean([case.error(result) for case, result in runs])
    figure("calibrated wells, no options: mean error of PORT, p.u.", error, at_most=2.0, note=note)
    figure("  main rock named wrongly", sum(r.model.minerals[0] != case.mineral for case, r in runs), at_most=1)
    shares = [100 * case.within(result) for case, result in runs]
    pooled = np.average(shares, weights=[case.truth.size for case in wells])
    figure("  truths within one PORT_SD, mean of the wells, %", np.mean(shares), at_least=58, at_most=78)
    figure("  the same, of all truths together, %", pooled, at_least=58, at_most=78)
    figure("  calibrated on 30 of the truths", mean_error(wells, calibrate=True))


def count_rate_wells(wells):
    runs = scored(wells, "POR", True)
    note = f"two-point scaling, without RW: {np.mean([case.baseline for case in wells]):.2f}"
    error = np.mean([case.error(result, "POR") for case, result in runs])
    figure("count-rate wells, with RW: mean error of POR, p.u.", error, at_most=3.0, note=note)
    archie = [np.sqrt(case.rw / result.well["RD"].values[case.rows]) - case.truth for case, result in runs]
    figure("  Archie's law alone, with the same RW", 100 * np.mean([np.nanmean(np.abs(own)) for own in archie]))
    figure("  truths within one PORT_SD, %", 100 * np.mean([case.within(result) for case, result in runs]))
    figure("  without RW", mean_error(wells, "POR"))
    figure("  without RW, calibrated on 30 of the truths: PORT", mean_error(wells, calibrate=True))


def wells_made_old(wells):
    wells = [case for case in wells if case.rw]
    old, dense = [case.as_old_well() for case in wells], [case.as_old_well("DEN") for case in wells]
    figure(f"{len(wells)} calibrated wells turned into counts, with RW: PORT, p.u.", mean_error(old, with_rw=True))
    figure("  with their density and without RW", mean_error(dense))


def radioactive_limestones(wells):
    """The limestones, with as much more gamma ray as uranium may give."""
    wells, right = [case.well for case in wells if case.mineral == "LM"], 0
    for well in wells:
        gamma = read_log(well, "GR")[0]
        curves = [replace(own, values=own.values + 50) if own.mnemonic == gamma else own for own in well.curves]
        right += estimate_model(replace(well, curves=curves)).minerals[0] == "LM"
    figure(f"of {len(wells)} limestones with 50 API added, named rightly", right)


def left_out(wells, choices, name, with_rw):
    """Each region's error under the constants that are best for the other regions."""
    trials, table = list(product(*(values for _, _, values in choices))), []
    for trial in trials:
        with ExitStack() as stack:
            for (place, key, _), value in zip(choices, trial, strict=True):
                stack.enter_context(patch.dict(place, {key: value}))
            table.append([case.error(case.solve(with_rw), name) for case in wells])
    table, regions, blind = np.array(table), np.array([case.region for case in wells]), np.zeros(len(wells))
    for region in dict.fromkeys(regions):
        own = regions == region
        best = table[:, ~own].mean(axis=1).argmin()
        blind[own] = table[best, own]
        figure(f"  {region} left out", blind[own].mean(), note=f"chosen: {trials[best]}")
    means = table.mean(axis=1)
    note = f"all choices give {means.min():.2f} (by {trials[means.argmin()]}) to {means.max():.2f}"
    figure(f"each region left out: mean error of {name}, p.u.", blind.mean(), note=note)


if __name__ == "__main__" and (folder := wells_folder()):
    folder = folder.parent / "porosity"
    calibrated_wells(calibrated_cases(folder))
    radioactive_limestones(calibrated_cases(folder))
    print(f"{OFF_DEPTH}: {cases(folder)[OFF_DEPTH].solve().grade.line()}")
    count_rate_wells(count_rate_cases(folder))
    wells_made_old(calibrated_cases(folder))
    if "--regions" in sys.argv:
        left_out(calibrated_cases(folder), CALIBRATED_CHOICES, "PORT", False)
        left_out(count_rate_cases(folder), COUNT_CHOICES, "POR", True)
