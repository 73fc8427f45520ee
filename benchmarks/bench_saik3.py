"""SAIK-3: a whole process against lasio's reading of the same file, and its accuracy on synthetic wells."""

import compileall
import sys
import tempfile
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import numpy as np

from benchmarks.harness import SAIK3, figure, process_cost, wells_folder
from saik3 import Rock, run, synthetic_well
from tapes import Curve, write_well

THREE_ROCKS = [Rock(m=1.6, alpha=0.8), Rock(m=1.9, alpha=1.0), Rock(m=2.2, alpha=1.2)]
SEEDS = range(30)


def against_lasio(name, path, out, *options):
    ours = [*SAIK3, "run", path, "--no-chart", "--out", out, *options]
    peer = [sys.executable, "-c", "import sys, lasio; lasio.read(open(sys.argv[1]))", path]
    costs = np.array([[process_cost(words) for words in (ours, peer)] for _ in range(21)])
    # Pair by pair, so that a slow or a fast spell of the machine meets both.
    ratio, seconds = np.median(costs[:, 0, 0] / costs[:, 1, 0]), np.median(costs[:, 0, 0])
    figure(f"{name}: run over lasio's read", ratio, at_most=2, note=f"{seconds:.2f} s")
    figure(f"{name}: peak MB", costs[:, 0, 1].max(), at_most=150)


def speed(folder):
    for package in ("tapes", "emulator", "saik3", "saik3_ui"):  # as an installation does, and has done for lasio
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=2)
    for name, rocks in (("full drum, one rock", [Rock()]), ("full drum, three rocks", THREE_ROCKS)):
        well = synthetic_well(rocks, samples=2986)
        caliper = Curve("CALI", 8.5 + well["TRUE_CI"].values, "in")
        logs = tuple(replace(curve, values=curve.values.round(4)) for curve in (*well.curves[:3], caliper))
        write_well(replace(well, curves=logs), folder / "well.las")
        against_lasio(name, folder / "well.las", folder / "out", "--rw", 0.05)
    if wells := wells_folder():
        against_lasio("Walakpa 1, full drum", wells / "walakpa-1.las", folder / "out", "--top", 2100, "--base", 3592.5)


def accuracy():
    for refine, exponents, porosity in ((0, 15, 0.02), (1, 5, 0.008)):
        errors = []
        for seed in SEEDS:
            rng = np.random.default_rng(seed)
            rock = Rock(m=rng.uniform(1.6, 2.2), alpha=rng.uniform(0.8, 1.2))
            well = synthetic_well([rock], noise=0.01 * (1 + seed % 3), seed=seed)
            variant = run(well, {"rw": rock.rw, "refine": refine}).variants[0]
            found = max(variant.classes.values(), key=lambda candidate: candidate.share)
            off = np.abs(variant.well["KPN"].values - well["TRUE_KP"].values).mean()
            errors.append((100 * (found.m / rock.m - 1), 100 * (found.alpha / rock.alpha - 1), off))
        names, bounds = ("m error, %", "alpha error, %", "mean porosity error"), (exponents, exponents, porosity)
        for name, bound, column in zip(names, bounds, np.array(errors).T, strict=True):
            title = f"{'refined' if refine else 'published'} method, worst of {len(SEEDS)} wells: {name}"
            figure(title, np.abs(column).max(), at_most=bound, note=f"mean {column.mean():+.3g}")
    right = []
    for seed in SEEDS:
        well = synthetic_well(THREE_ROCKS, seed=seed)
        found = run(well, {"rw": 0.05}).variants[0].well["CLASS"].values.astype(int) - 1
        right.append(max(np.mean(np.array(p)[found] == well["TRUE_ROCK"].values) for p in permutations((1, 2, 3))))
    title = f"three rocks, worst of {len(SEEDS)} wells: % of depths in the right class"
    figure(title, 100 * min(right), at_least=80, note=f"mean {100 * np.mean(right):.3g}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        speed(Path(scratch))
    accuracy()
