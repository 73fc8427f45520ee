"""SAIK-3's porosity on real wells, in p.u., beside textbook rules that are told as much; and how well it is graded."""

import numpy as np
from tabulate import tabulate

from benchmarks import left_out, published_lines
from benchmarks.harness import figure, wells_folder
from benchmarks.real_porosity import listed_trials, long_trials

DRAWS = range(10)
HEADINGS = "well", "no option", "two-point", "with Rw", "two-point, Rw", "30 plugs", "regression"


def measure(title, trials):
    """Print a table. Returns its mean errors, and the error and grade of each run by what the run was told."""
    rows, runs = [], {"nothing": [], "rw": [], "plugs": []}
    for trial in trials:
        told = {
            "nothing": [trial.saik3()],
            "rw": [trial.saik3({"rw": trial.rw})],
            "plugs": [trial.saik3(calibrate=trial.plugs(seed)) for seed in DRAWS],
        }
        ours = [np.mean([error for error, _ in outcomes]) for outcomes in told.values()]
        peers = trial.two_point(), trial.two_point(trial.rw), np.mean([trial.regression(trial.plugs(s)) for s in DRAWS])
        for name, ((error, result), *_) in told.items():
            runs[name].append((error, result.grade))
        grades = ", ".join(outcomes[-1][1] for outcomes in runs.values())
        rows.append((trial.name, *np.ravel([ours, peers], order="F"), grades))
    means = np.mean([row[1:-1] for row in rows], axis=0)
    print(f"\n{title}\n{tabulate([*rows, ('mean', *means)], (*HEADINGS, 'grades'), 'github', floatfmt='.1f')}\n")
    return means, runs


def grading(title, runs, *, targets):
    errors, grades = np.array([error for error, _ in runs]), np.array([grade for _, grade in runs])
    for name, chosen, bound in (
        ("over 8", errors > 8, {"at_least": 80}),
        ("under 4", errors < 4, {"at_most": 100 / 3}),
    ):
        if chosen.any():
            share = 100 * np.mean(grades[chosen] == "poor")
            figure(f"{title}: % poor, of the {chosen.sum()} runs {name} p.u.", share, **(bound if targets else {}))
        else:
            print(f"{title}: no run is {name} p.u.")
    for grade in ("good", "fair", "poor"):
        own = errors[grades == grade]
        figure(f"{title}: mean error of the {own.size} {grade} runs", own.mean(), note=f"worst {own.max():.1f}")


def main(folder):
    real, made, long = listed_trials(folder, "counts"), listed_trials(folder, "calibrated"), long_trials(folder)
    means, of_real = measure("Real count-rate neutrons", real)
    for name, place, target in (("no option", 0, 4.0), ("with Rw", 2, 3.0), ("30 plugs", 4, 2.3)):
        figure(f"real counts, {name}: mean error", means[place], at_most=target, note=f"peer {means[place + 1]:.1f}")
    means, of_made = measure("Calibrated neutrons, turned into counts", made)
    figure("turned into counts, with Rw: mean error", means[2], at_most=5.5, note=f"peer {means[3]:.1f}")
    _, of_long = measure("Intervals of Volve, Walakpa and Troll, turned into counts", long)
    grading("the runs with a target", [*sum(of_real.values(), []), *of_made["rw"]], targets=True)  # noqa: RUF017
    grading(
        "all runs", [run for runs in (of_real, of_made, of_long) for own in runs.values() for run in own], targets=True
    )
    for name, trials in (("the ten wells", made), ("the long intervals", long)):
        ours, raw = np.mean([trial.calibrated() for trial in trials], axis=0)
        figure(f"{name} with their calibrated neutron, and Rw: mean error", ours, note=f"NPHI alone {raw:.1f}")
    published_lines.report([*real, *made, *long])
    left_out.report({"real counts": real, "turned into counts": made, "long intervals": long})


if __name__ == "__main__" and (wells := wells_folder()):
    main(wells.parent)
