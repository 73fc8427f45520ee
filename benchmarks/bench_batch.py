"""`saik3 batch`: the gain from a second worker, memory against the number of wells, resuming, and `--help`."""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

import psutil

from algol_ports.inversion import preset, synthesize
from algol_ports.inversion._synthetic.wells import random_beds
from benchmarks.harness import SAIK3, best_time, figure, process_cost
from tapes import write_well

WELLS, FEW = 200, 20
RECIPE = """
step = [{ verb = "block" }, { verb = "invert", model = "shaly-sand" }, { verb = "run", rw = 0.5 }]
"""


def make_wells(folder):
    depths = 0
    for seed in range(WELLS):
        well = synthesize(random_beds(preset("shaly-sand"), 20, 0.1, seed), noise=0.02, seed=seed).well
        write_well(well, folder / f"well-{seed:03}.las")
        depths += well.depth.size
    print(
        f"{WELLS} synthetic wells of {depths // WELLS:,} depths on average; block, invert, run and compare, no charts"
    )
    return sorted(folder.glob("*.las"))


def resident(process):
    try:
        return sum(own.memory_info().rss for own in (process, *process.children(recursive=True)))
    except psutil.Error:
        return 0


def batch(recipe, wells, out, jobs):
    """Seconds, and the peak megabytes of the batch and its workers together."""
    words = [*SAIK3, "batch", recipe, *wells, "--out", out, "--jobs", str(jobs), "--no-chart"]

    def run():
        peak = 0
        process = psutil.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        while process.poll() is None:
            peak = max(peak, resident(process))
            try:
                process.wait(0.2)
            except psutil.TimeoutExpired:
                continue
        if process.returncode:
            raise RuntimeError(f"the batch failed:\n{(out / 'summary.csv').read_text()}")
        return peak / 1e6

    return best_time(run, 1)


def shell_loop(wells, out):
    """The peer: the same four commands for each well, one after another."""
    for well in wells:
        for line in (
            ["block", well],
            ["invert", well, "--model", "shaly-sand", "--tops", out / "block/layers.csv"],
            ["run", well, "--rw", "0.5"],
            ["compare", out / "run", out / "invert"],
        ):
            subprocess.run([*SAIK3, *line, "--out", out / line[0], "--no-chart"], capture_output=True, check=True)


def start_up():
    pairs = [(process_cost([*SAIK3, "--help"]), process_cost([sys.executable, "-c", "import numpy"])) for _ in range(7)]
    ours, theirs = (min(cost[0] for cost in costs) for costs in zip(*pairs, strict=True))
    figure("saik3 --help, ms", 1e3 * ours)
    figure("  against python -c 'import numpy', times", ours / theirs, at_most=2)


def processor_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    start_up()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        recipe, wells = folder / "recipe.toml", make_wells(folder)
        recipe.write_text(RECIPE)
        _, few_memory = batch(recipe, wells[:FEW], folder / "few", 2)
        before = processor_seconds()
        one, _ = batch(recipe, wells, folder / "one", 1)
        between = processor_seconds()
        two, memory = batch(recipe, wells, folder / "two", 2)
        print(f"processor seconds: {between - before:.1f} and {processor_seconds() - between:.1f}")
        again, _ = batch(recipe, wells, folder / "two", 2)
        loop, _ = best_time(lambda: shell_loop(wells[:3], folder / "loop"), 1)
    figure(f"{WELLS} wells on one worker, s", one)
    figure(f"{WELLS} wells on two workers, s", two)
    figure("  faster than on one, times", one / two, at_least=1.7)
    figure("one worker against a loop of the commands, times faster a well", (loop / 3) / (one / WELLS))
    figure(f"the same batch again, with all {WELLS} wells kept, s", again)
    figure(f"peak memory of the batch and two workers, {FEW} wells, MB", few_memory)
    figure(f"peak memory of the batch and two workers, {WELLS} wells, MB", memory)
    figure("  growth, times", memory / few_memory, at_most=1.05, note="(each well's commands and row are kept)")


if __name__ == "__main__":
    main()
