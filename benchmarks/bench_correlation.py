"""Joint inversion of many wells: accuracy on synthetic and real fields, and how time and memory grow."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from algol_ports.inversion._model.presets import relative_errors
from algol_ports.inversion.field import Site, correlate, estimate_field_model, synthesize_field
from algol_ports.inversion.field._cases import random_design
from algol_ports.inversion.field._synthetic import make_field
from benchmarks.harness import SAIK3, figure, process_cost, wells_folder
from tapes import Well, read_well

SEEDS = range(20)
STEP = 0.1
LITHOLOGY, SANDSTONE = "FORCE_2020_LITHOFACIES_LITHOLOGY", 30000


def solve(made, **options):
    options = {"degree": made.degree, "contacts": made.contacts, **options}
    return correlate(made.sites, made.model, layers=made.depths.shape[1] + 1, **options)


def deviations(made, result):
    """Of each parameter that was sought in each layer, in its standard errors."""
    names = [name for name in made.parameters if name != made.model.balance]
    return np.array([(result.layers[n] - made.parameters[n][0]) / result.layers[f"{n}_SD"] for n in names])


def known_fields():
    for name, fixed in (
        ("anticline", True),
        ("anticline", False),
        ("pinch-out", False),
        ("dome", False),
        ("contact", False),
    ):
        fields = [synthesize_field(name, seed=seed) for seed in SEEDS]
        runs = [(made, solve(made, tops=made.depths if fixed else None)) for made in fields]
        label = name + ", boundaries given" * fixed
        if not fixed:
            worst = [np.abs(result.depths - made.depths).max() / STEP for made, result in runs]
            figure(
                f"{label}: worst boundary, samples, median of seeds",
                np.median(worst),
                at_most=1,
                note=f"worst seed {max(worst):.2f}",
            )
        figure(f"{label}: median Dd, %", np.median([r.data_distance for _, r in runs]), at_least=4.8, at_most=5.2)
        worst = [np.abs(deviations(*run)).max() for run in runs]
        figure(f"{label}: worst parameter, standard errors, median", np.median(worst), at_most=3)


def coverage():
    parameters, boundaries = [], []
    for seed in range(40):
        made = synthesize_field("random", wells=8, layers=4, seed=seed)
        result = solve(made)
        parameters += [(result.layers[n] - made.parameters[n][0]) / result.layers[f"{n}_SD"] for n in ("POR", "VSH")]
        boundaries.append((result.depths - made.depths) / result.errors)
    figure("random fields: POR and VSH within one standard error, %", 100 * np.mean(np.abs(parameters) <= 1))
    figure("random fields: boundaries within one standard error, %", 100 * np.mean(np.abs(boundaries) <= 1))


def squares(result):
    return result.misfit**2 * sum(log.samples for fit in result.fits for log in fit.logs.values())


def hard_field(seed):
    """Strong folds and pinch-outs, up to 30 % noise, and wells that differ in range, step and curves."""
    random = np.random.default_rng(seed)
    wells, layers, depths = (int(random.integers(*ends)) for ends in ((6, 25), (3, 9), (150, 600)))
    design = random_design(None, wells, layers, depths, STEP, seed)
    boundaries = np.array(design.boundaries)
    boundaries[:, 1:] *= random.choice([1, 4, 10])
    model = replace(design.model, logs=relative_errors("SP GR PORN DEN AT RS RD", random.choice([0.05, 0.15, 0.3])))
    made, sites = make_field(replace(design, boundaries=boundaries.tolist(), model=model), seed=seed), []
    for site in made.sites:
        cuts = random.integers(depths // 3, size=2) * (seed % 3 == 0)
        rows = slice(cuts[0], depths - cuts[1], random.integers(1, 3))
        kept = [curve for curve in site.well.curves if random.random() > 0.2] or site.well.curves
        curves = [replace(curve, values=curve.values[rows]) for curve in kept]
        sites.append(replace(site, well=Well(site.well.depth[rows], curves)))
    return replace(made, sites=tuple(sites))


def searches():
    fields = [hard_field(seed) for seed in range(1000, 1060)]
    excess = [
        squares(solve(made, rescale=False)) - squares(solve(made, tops=made.depths, rescale=False)) for made in fields
    ]
    figure(
        f"of {len(fields)} hard fields, those that end as low as the true boundaries", sum(own < 10 for own in excess)
    )
    for name in ("anticline", "pinch-out"):
        reached, times = 0, []
        for seed in range(4):
            made, start = synthesize_field(name, seed=seed), time.process_time()
            best, middle = solve(made), time.process_time()
            reached += squares(solve(made, optimiser="annealing", seed=seed)) < squares(best) + 10
            times.append((time.process_time() - middle) / (middle - start))
        figure(f"{name}: of 4 annealings, those that reach the default's optimum", reached)
        figure(f"{name}: annealing's time over the default's", np.median(times))


def troll():
    if (folder := wells_folder()) is None:
        return
    sites, tops = [], []
    for number in (7, 9, 10):
        well = read_well(folder / f"troll-31_2-{number}.las").between(1400, 1650)
        tops.append(well.depth[np.argmax(well[LITHOLOGY].values == SANDSTONE)])
        logs = replace(well, curves=tuple(curve for curve in well.curves if not curve.mnemonic.startswith("FORCE")))
        x, y, z = (well[name].values for name in ("X_LOC", "Y_LOC", "Z_LOC"))
        sites.append(Site(logs, np.nanmean(x), np.nanmean(y), np.nanmean(z + well.depth)))
    model = estimate_field_model(sites)
    for layers in range(2, 11):
        misses = np.abs(correlate(sites, model, layers=layers, degree=1).depths.T - tops).max(axis=1)
        name = f"Troll, {layers} layers: top of the sand in the worst well, m"
        figure(name, misses.min(), at_most=5 if layers > 3 else None, note=f"boundary {misses.argmin() + 1}")


def growth():
    costs = {}
    with tempfile.TemporaryDirectory() as scratch:
        for wells in (10, 100):
            made, start = synthesize_field("random", wells=wells, layers=10, depths=5000), time.process_time()
            result = solve(made)
            alone = time.process_time() - start
            figure(
                f"{wells} wells of 5,000 depths, 10 layers: worst boundary, samples",
                np.abs(result.depths - made.depths).max() / STEP,
                at_most=1,
            )
            folder = Path(scratch) / str(wells)
            size = ["--wells", wells, "--beds", 10, "--depths", 5000]
            process_cost([*SAIK3, "synth", "--field", "random", *size, "--no-chart", "--out", folder])
            inputs = [folder / "wells.csv", "--model", folder / "model.toml", "--layers", 10, "--degree", 2]
            costs[wells] = (alone, *process_cost([*SAIK3, "correlate", *inputs, "--out", folder / "out"]))
            figure(f"{wells} wells: correlate(), CPU s", alone)
            figure(f"{wells} wells: the command with its charts, s", costs[wells][1])
    figure("100 wells over 10: time of correlate()", costs[100][0] / costs[10][0], at_most=15)
    figure("100 wells over 10: time of the command", costs[100][1] / costs[10][1], at_most=15)
    figure("100 wells: peak memory of the command, MB", costs[100][2], at_most=1000)


if __name__ == "__main__":
    known_fields()
    coverage()
    troll()
    searches()
    growth()
