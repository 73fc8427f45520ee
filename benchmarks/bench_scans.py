"""Scans of tape: the real ones, an A4 sheet's time and memory, and 100,000 synthetic frames."""

import os
import resource
import sys
import tempfile
import time
from collections import Counter
from pathlib import Path

import numpy as np
from PIL import Image

from benchmarks.harness import SAIK3, figure, process_cost
from saik3_ui._verbs.tape.scan_report import save_scan
from tapes.internal.scans import read_scans
from tests.tapes.paper.scans.synthetic import Look, picture_of
from tests.tapes.paper.scans.trials import REAL_SCANS, random_frames, real_trial, sheet_trial

FIRST_SEED, FIRST_COPY = 40_000, 50_000  # no sheet or copy from here on was used to choose a rule


def real_scans():
    if not (folder := os.environ.get("SAIK3_TEST_DATA")):
        print("skipped: set SAIK3_TEST_DATA to measure on real scans")
        return
    tapes = {name: read_scans([Path(folder, "tapes/scans", name)]) for name in REAL_SCANS}
    exact = sum(tape.frames.strip(b"\0").hex(" ") == REAL_SCANS[name] for name, tape in tapes.items())
    doubtful, frames = np.sum([(len(tape.doubtful_frames), len(tape.frames)) for tape in tapes.values()], axis=0)
    figure("real scans read exactly", exact, at_least=len(tapes), note=f"{doubtful} of {frames} frames doubtful")
    paths = 20 * [Path(folder, "tapes/scans", name) for name in REAL_SCANS]
    counts = Counter(real_trial(path, seed) for seed, path in enumerate(paths, FIRST_COPY))
    figure(f"changed copies wrong unflagged, of {len(paths)}", counts["silent"], at_most=0, note=str(dict(counts)))


def processor_time():
    """Of this process and its children."""
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def a4_sheet(folder):
    """Seven strips fill the sheet. Each ratio is of the least processor times in two interleaved turns."""
    rng = np.random.default_rng(0)
    strips = [random_frames(rng, 110) for _ in range(7)]
    look = Look(dpi=600, gap=1.2, skew=0.7, noise=3, shade=0.2, hole_shadow=0.4)
    image, tape = picture_of(strips, look, size=(7016, 4961)), folder / "a4.ptp"
    forms = {
        "a4.jpg": {"quality": 90},
        "a4.png": {"compress_level": 1},
        "a4-lzw.tif": {"compression": "tiff_lzw"},
        "a4-raw.tif": {},
    }
    for name, options in forms.items():
        image.save(folder / name, **options)
        sheet_cost(folder / name, tape)
        assert tape.read_bytes() == b"".join(strips)


def sheet_cost(path, tape):
    works = {
        "decode": lambda: Image.open(path).load(),
        "scan": lambda: save_scan(read_scans([path]), tape, tape.with_name("check.png"), []),
        "decoder": lambda: process_cost([sys.executable, "-c", f"import PIL.Image as I; I.open({str(path)!r}).load()"]),
        "command": lambda: process_cost([*SAIK3, "tape", "scan", path, "--out", tape]),
    }
    least = dict.fromkeys(works, np.inf)
    for name, work in 2 * list(works.items()):
        start = processor_time()
        result = work()
        least[name] = min(least[name], processor_time() - start)
    for what, own, peer in (("in one process", "scan", "decode"), ("as whole processes", "command", "decoder")):
        note = f"{least[own]:.2f} s against {least[peer]:.2f} s"
        figure(f"A4 at 600 dpi, {path.name}: time / decoding, {what}", least[own] / least[peer], at_most=10, note=note)
    figure(f"A4 at 600 dpi, {path.name}: peak megabytes", result[1], at_most=1000)


def synthetic_frames(wanted=100_000):
    counts, seed = Counter(), FIRST_SEED
    while counts["all"] < wanted:
        if (own := sheet_trial(seed))["silent"]:
            print(f"seed {seed}: {own['silent']} frames wrong or lost unflagged")
        counts += own
        seed += 1
    note = f"{seed - FIRST_SEED} sheets; " + ", ".join(
        f"{counts[kind]} {kind}" for kind in ("doubtful", "wrong", "left out")
    )
    figure(f"synthetic frames wrong or lost unflagged, of {counts['all']}", counts["silent"], at_most=0, note=note)


if __name__ == "__main__":
    real_scans()
    with tempfile.TemporaryDirectory() as scratch:
        a4_sheet(Path(scratch))
    synthetic_frames()
