"""What each verb's charts add to its time, against a process that saves an empty matplotlib figure.

The times are processor times of whole processes, with and without --no-chart. `python -m benchmarks.bench_charts WORD`
runs the cases whose names have that word.
"""

import resource
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.harness import SAIK3, figure

REPEATS = 3
EMPTY = [sys.executable, "-c", "from matplotlib.figure import Figure; Figure().savefig('empty.png')"]
INPUTS = (
    "synth --beds 10 --noise 0.02 --out short",
    "synth --beds 500 --noise 0.02 --out long",
    "synth --field random --wells 6 --out few",
    "synth --field random --wells 100 --out many",
    "run long/result.las --out old",
    "invert long/result.las --model long/model.toml --tops long/layers.csv --out new",
)
CASES = {
    "run, a full drum": "run long/result.las",
    "block, 10 layers": "block short/result.las --layers 10",
    "block, 500 layers": "block long/result.las --layers 500",
    "match logs, 500 beds": "match logs long/result.las --move DEN --to GR,PORN --degree 0",
    "match logs, three of them": "match logs long/result.las --move DEN,PORN,AT --to GR",
    "invert, 10 layers": "invert short/result.las --model short/model.toml --tops short/layers.csv",
    "invert, 500 layers": "invert long/result.las --model long/model.toml --tops long/layers.csv",
    "synth, 500 beds sampled densely": "synth --beds 500 --step 0.0125",
    "correlate, 6 wells": "correlate few/wells.csv --model few/model.toml --layers 5 --degree 1",
    "correlate, 100 wells": "correlate many/wells.csv --model many/model.toml --layers 5 --degree 2",
    "compare": "compare old new",
}


def seconds(words, folder):
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(words, cwd=folder, capture_output=True, text=True, check=False)
    if done.returncode:
        raise RuntimeError(f"{words} failed:\n{done.stderr}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main(word=""):
    with tempfile.TemporaryDirectory() as folder:
        for line in INPUTS:
            seconds([*SAIK3, *line.split(), "--no-chart"], folder)
        for name, line in CASES.items():
            if word not in name:
                continue
            drawn = [*SAIK3, *line.split(), "--out", "out"]
            rounds = [[seconds(own, folder) for own in (EMPTY, [*drawn, "--no-chart"], drawn)] for _ in range(REPEATS)]
            empty, without, whole = map(min, zip(*rounds, strict=True))
            charts = len(list(Path(folder, "out").glob("*.png")))
            ratio = (whole - without) / empty
            note = f"({whole - without:.2f} s for {charts} chart(s), {ratio:.2f} times in all)"
            figure(f"{name}: a chart against an empty figure, times", ratio / charts, at_most=2, note=note)


if __name__ == "__main__":
    main(*sys.argv[1:2])
