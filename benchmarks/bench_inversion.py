"""Interval inversion of one well: accuracy on synthetic and real wells, and speed beside NumPy and SciPy.

`python -m benchmarks.bench_inversion --full` times SciPy on all 10,000 depths rather than a tenth of them.
"""

import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

import numpy as np

from algol_ports.inversion import estimate_model, invert, preset, synthesize
from algol_ports.inversion._model.data import observe
from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion._solve.fit import fit_steps
from algol_ports.inversion._synthetic.cases import CASES
from algol_ports.inversion._synthetic.wells import random_beds
from benchmarks import inversion_peers as peers
from benchmarks.harness import SAIK3, figure, process_cost, wells_folder
from tapes import read_well, write_well
from tapes._files.table.reader import read_table

SAND = preset("shaly-sand")
UNKNOWNS = ("POR", "SX0", "SW", "VSH")
SEEDS = range(20)


def solve(name, seed, **options):
    case = CASES[name]
    made = synthesize(case.model, seed=seed)
    layering = {"layers": made.tops.size} if case.boundaries_unknown else {"tops": made.tops}
    return made, invert(made.well, case.model, seed=seed, **layering, **options)


def report_cases():
    for name, limit in (("I-1.4", 3.5), ("I-3.1", 2.5), ("I-3.2", 2.5), ("II-1.3", 2.8)):
        runs = [solve(name, seed) for seed in SEEDS]
        figure(f"{name}: median Dm, %", np.median([r.model_distance(m.truth) for m, r in runs]), at_most=limit)
        figure(f"{name}: median Dd, %", np.median([r.data_distance for _, r in runs]), at_least=4.8, at_most=5.2)
        if CASES[name].boundaries_unknown:
            right = sum(np.array_equal(result.layers["TOP"], made.tops) for made, result in runs)
            figure(f"{name}: seeds with every boundary on the right sample", right, at_least=len(SEEDS))
    distances = [result.model_distance(made.truth) for made, result in (solve("I-3.2", seed) for seed in range(400))]
    note = f"{np.sum(np.median(np.reshape(distances, (20, 20)), axis=1) <= 2.5)} of 20 sets of 20 seeds are within 2.5"
    figure("I-3.2: median Dm of 400 seeds, %", np.median(distances), at_most=2.5, note=note)


def random_optimisers():
    for name in ("I-1.4", "I-3.3", "II-1.3"):
        optimiser = CASES[name].optimiser
        ratios = [solve(name, seed, optimiser=optimiser)[1].misfit / solve(name, seed)[1].misfit for seed in range(5)]
        figure(f"{name}: misfit of {optimiser} over the default's, worst of 5", max(ratios), at_most=1.005)


def scores(model, names, seeds):
    """For each parameter off its bounds, by seed and layer: its error, standard error, and whether it is flagged."""
    rows = []
    for made in (synthesize(model, seed=seed) for seed in seeds):
        layers, first = invert(made.well, model, tops=made.tops).layers, np.searchsorted(made.truth.depth, made.tops)
        for name in names:
            true = made.truth[name].values[first]
            rows.append(np.array([np.abs(layers[name] - true), layers[f"{name}_SD"], layers["FLAG"] >= 8])[:, true < 1])
    return np.hstack(rows)


def error_bars():
    errors, deviations, _ = scores(SAND, UNKNOWNS, range(300))
    figure(
        "68 % intervals that hold the truth, 300 seeds, %", 100 * np.mean(errors <= deviations), at_least=63, at_most=73
    )
    gains = [
        invert(made.well, SAND, pointwise=True).model_distance(made.truth)
        / invert(made.well, SAND).model_distance(made.truth)
        for made in (synthesize(SAND, seed=seed) for seed in SEEDS)
    ]
    figure("Dm of pointwise over that of interval inversion, median", np.median(gains), at_least=3)
    for name in ("carbonate", "silty-carbonate", "metamorphic"):
        model = preset(name)
        figure(f"{name}: mean porosity error, p.u.", 100 * scores(model, ["POR"], SEEDS)[0].mean())
        errors, deviations, flagged = scores(model, ("POR", "SW", *model.volumes), SEEDS)
        figure(f"{name}: 68 % intervals that hold the truth, %", 100 * np.mean(errors <= deviations))
        figure(f"{name}: layers flagged as ill resolved, %", 100 * flagged.mean())
        if not flagged.all():
            figure(f"{name}: worst error of a fraction in an unflagged layer", errors[flagged == 0].max())


def real_wells(folder):
    whole, core = read_well(folder / "volve-19a-logs.csv"), read_table(folder / "volve-19a-core.csv")
    plugs = np.isfinite(core.numbers("CPOR"))
    depth, measured = core.numbers("DEPTH")[plugs], core.numbers("CPOR")[plugs]
    reservoir = whole.between(3820, 4080)
    for label, well, logs, options, limit in (
        ("3820 to 4080 m", reservoir, None, {}, 2.8),
        ("the same, pointwise", reservoir, None, {"pointwise": True}, None),
        ("the same, without the neutron", reservoir, ["GR", "DEN", "AT", "RD"], {}, None),
        ("the whole well", whole, None, {}, None),
    ):
        result = invert(well, estimate_model(well, values={"RW": 0.021}, logs=logs), **options).well
        porosity, deviation = (100 * np.interp(depth, well.depth, result[name].values) for name in ("PORT", "PORT_SD"))
        errors = porosity - measured
        inside = np.mean(np.abs(errors) <= deviation)
        note = f"bias {errors.mean():+.2f}; {inside:.0%} of {depth.size} plugs in the 68 % band"
        figure(f"Volve 19 A, PORT against core, p.u.: {label}", np.abs(errors).mean(), at_most=limit, note=note)
    for number in (7, 9, 10):
        whole = read_well(folder / f"troll-31_2-{number}.las")
        for label, well in (("below 1450 m", whole.between(1450, None)), ("whole", whole)):
            shale = invert(well, estimate_model(well)).well["VSH"].values
            lithology = well["FORCE_2020_LITHOFACIES_LITHOLOGY"].values
            right = np.mean(shale[lithology == 30000] < 0.5), np.mean(shale[lithology == 65000] > 0.5)
            figure(f"Troll 31/2-{number}, {label}: sand and shale told by VSH, %", 100 * np.mean(right))


def long_well(layers):
    """A well of 100 depths a layer."""
    model = random_beds(SAND, layers, 0.1, 0)
    return synthesize(replace(model, beds=tuple(replace(bed, thickness=10) for bed in model.beds)))


def by_depth(result):
    return np.array([result.well[name].values for name in UNKNOWNS])


def processor_time(work):
    start = time.process_time()
    work()
    return time.process_time() - start


def least_time(work, repeats=5):
    """The least processor time of so many runs, and the result."""
    results = []
    return min(processor_time(lambda: results.append(work())) for _ in range(repeats)), results[0]


def pointwise_speed(every):
    well = long_well(100).well
    own_time, result = least_time(lambda: invert(replace(well), SAND, pointwise=True))
    data = peers.readings(well, SAND)[::every]
    peer_time, peer = least_time(lambda: peers.pointwise(SAND, data), 1)
    note = f"SciPy timed on every {every}th depth; --full times all" if every > 1 else ""
    figure("pointwise, 10,000 depths, s", own_time)
    figure("  times faster than a loop of least_squares", peer_time * every / own_time, at_least=200, note=note)
    ratio = peers.misfit(SAND, data, by_depth(result)[:, ::every]) / peers.misfit(SAND, data, peer)
    figure("  sum of squares over SciPy's", round(ratio, 6), at_most=1)


def vectorised_speed(layers):
    """Both sides stop at the same tolerance. Each whole call gets a new `Well`, since `invert` remembers its curves."""
    well, forward = long_well(layers).well, Forward(SAND)
    data, own = peers.readings(well, SAND), observe(well, forward)
    start = forward.start[own.zones]
    works = (
        lambda: fit_steps(forward, own.present * 1.0, own.values, own.zones, start),
        lambda: peers.gauss_newton(SAND, data),
        lambda: invert(replace(well), SAND, pointwise=True),
        lambda: peers.interpret(SAND, replace(well)),
    )
    rounds = np.array([[processor_time(work) for work in works] for _ in range(15 if layers <= 100 else 5)])
    fit, peer_fit, whole, peer_whole = rounds.T
    note = f"{np.median(fit):.3g} s against {np.median(peer_fit):.3g} s"
    figure(f"pointwise, {len(well):,} depths: the fit, times faster than NumPy", np.median(peer_fit / fit), note=note)
    note = f"{np.median(whole):.3g} s against {np.median(peer_whole):.3g} s"
    figure("  the whole call, with errors and flags", np.median(peer_whole / whole), at_least=5, note=note)
    ours, theirs = works[2](), works[3]()
    ratio = peers.misfit(SAND, data, by_depth(ours)) / peers.misfit(SAND, data, [theirs[name] for name in UNKNOWNS])
    figure("  sum of squares over NumPy's", round(ratio, 6), at_most=1)
    ratio = np.median(ours.well["PORT_SD"].values / theirs["PORT_SD"])
    figure("  PORT_SD over NumPy's, median", ratio, at_least=0.98, at_most=1.02)


def boundary_speed():
    model, times = CASES["II-1.3"].model, []
    for seed in range(3):
        well = synthesize(model, seed=seed).well
        data = peers.readings(well, model)
        own_time, result = least_time(lambda well=well: invert(well, model, layers=4), 20)
        peer_time, peer = least_time(lambda data=data, seed=seed: peers.evolve(model, data, 4, seed), 1)
        ratio = peers.misfit(model, data, by_depth(result)) / peers.misfit(model, data, peer)
        times.append((own_time, peer_time / own_time, ratio))
    figure("case II 1.3, median of 3 seeds, s", np.median(times, axis=0)[0])
    figure("  times faster than differential_evolution", np.median(times, axis=0)[1], at_least=100)
    figure("  sum of squares over SciPy's, worst", np.max(times, axis=0)[2], at_most=1)


def scaling():
    small, large = long_well(50), long_well(500)
    short, _ = least_time(lambda: invert(small.well, SAND, layers=50))
    long, result = least_time(lambda: invert(large.well, SAND, layers=500), 3)
    figure("50,000 depths, boundaries of 500 layers unknown, s", long)
    figure("  over the time of 5,000 depths in 50 layers", long / short, at_most=15)
    figure("  boundaries on the right sample, %", 100 * np.mean(result.layers["TOP"] == large.tops))
    with tempfile.TemporaryDirectory() as folder:
        write_well(large.well, path := Path(folder, "long.las"))
        words = ["invert", path, "--model", "shaly-sand", "--layers", 500, "--out", Path(folder, "out")]
        seconds, megabytes = process_cost([*SAIK3, *words])
    figure("  the whole command with its charts, s", seconds)
    figure("  its peak memory, MB", megabytes, at_most=500)


if __name__ == "__main__":
    report_cases()
    random_optimisers()
    error_bars()
    if folder := wells_folder():
        real_wells(folder)
    pointwise_speed(1 if "--full" in sys.argv else 10)
    vectorised_speed(100)
    vectorised_speed(1000)
    boundary_speed()
    scaling()
