"""Reading and writing well files: speed against peers, growth of time and memory, and refusal beyond the limits."""

import gc
import logging
import sys
import time
import timeit
import tracemalloc
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import lasio
import numpy as np

from benchmarks.harness import SAIK3, best_time, figure, process_cost, wells_folder
from tapes import InputError, read_well, write_well
from tapes._files import limits

ROWS, COLUMNS = 200_000, 12


def synthetic_rows(count):
    chance = np.random.default_rng(1975)
    rows = np.round(chance.lognormal(2, 1, (count, COLUMNS)), 4)
    rows[chance.random(rows.shape) < 0.02] = -999.25
    rows[:, 0] = np.round(100 + 0.025 * np.arange(count), 4)
    return rows


def save(path, rows, layout):
    names = ["DEPT", *(f"LOG{number}" for number in range(1, COLUMNS))]
    if layout == "CSV":
        np.savetxt(path, rows, "%.4f", ",", header=",".join(names), comments="")
        return path
    wrap, form = ("YES", "%.4f\n" + "%11.4f" * 6 + "\n" + "%11.4f" * 5) if layout == "wrapped LAS" else ("NO", "%10.4f")
    header = f"~V\nVERS. 2.0 :\nWRAP. {wrap} :\n~W\nNULL. -999.25 :\n~C\n" + "".join(f"{name}.M :\n" for name in names)
    np.savetxt(path, rows, form, header=header + "~A", comments="")
    return path


def by_lasio(path):
    with path.open() as file:
        return lasio.read(file)


def as_rows(well):
    return np.column_stack([well.depth, *(curve.values for curve in well.curves)])


def processor_seconds(work):
    return min(timeit.repeat(work, "gc.enable()", time.process_time, repeat=3, number=1, globals={"gc": gc}))


def peak_megabytes(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def against_lasio(path, title, repeats, target=None):
    ours, well = best_time(partial(read_well, path))
    theirs, las = best_time(partial(by_lasio, path), repeats)
    np.testing.assert_array_equal(as_rows(well), las.data)
    figure(f"{title}: times faster than lasio", theirs / ours, at_least=target, note=f"{ours:.3f} s, {theirs:.3f} s")


def interleaved(works, repeats=7):
    """The least processor time of each, taking turns so that a busy machine slows all alike."""
    times = [[timeit.timeit(work, timer=time.process_time, number=1) for work in works] for _ in range(repeats)]
    return np.min(times, axis=0)


def against_the_fastest(path, folder):
    import las_rs
    import pyarrow.csv

    title, well = f"{ROWS:,} x {COLUMNS}", read_well(path)
    np.testing.assert_array_equal(as_rows(well), las_rs.read(str(path)).data)
    header = path.read_text().partition("~A")[0].count("\n") + 1
    ours, *peers = interleaved(
        [partial(read_well, path), partial(las_rs.read, str(path)), partial(np.loadtxt, path, skiprows=header)]
    )
    for peer, theirs, target in zip(("las-rs", "numpy.loadtxt"), peers, (1.5, None), strict=True):
        note = f"{ours:.3f} s, {theirs:.3f} s"
        figure(f"reading {title} LAS: times faster than {peer}", theirs / ours, at_least=target, note=note)
    unrounded = replace(well, curves=[replace(curve, values=curve.values / 3) for curve in well.curves])
    for digits, own in (("4 decimals", well), ("17 digits", unrounded)):
        columns = [pyarrow.array(values, from_pandas=True) for values in as_rows(own).T.copy()]
        table = pyarrow.table(columns, names=["DEPTH", *own.mnemonics])
        writes = [partial(write_well, own, folder / f"written.{suffix}") for suffix in ("csv", "las")]
        theirs, *times = interleaved([partial(pyarrow.csv.write_csv, table, folder / "peer.csv"), *writes], 5)
        for suffix, ours in zip(("csv", "las"), times, strict=True):
            np.testing.assert_array_equal(as_rows(read_well(folder / f"written.{suffix}")), as_rows(own))
            name = f"writing {title} {suffix.upper()}, {digits}: times faster than pyarrow"
            figure(name, theirs / ours, at_least=1, note=f"{ours:.3f} s, {theirs:.3f} s")


def growth(folder, rows, layout):
    """The exponent is 1 for linear growth and 2 for quadratic."""
    reads = [
        partial(read_well, save(folder / f"{count}.txt", rows[:count], layout)) for count in (len(rows) // 8, len(rows))
    ]
    for what, unit, (small, large) in (
        ("processor time", "s", [processor_seconds(read) for read in reads]),
        ("memory", "MB", [peak_megabytes(read) for read in reads]),
    ):
        title = f"{layout}, {len(rows) // 8:,} to {len(rows):,} rows: exponent of {what}"
        figure(title, np.log(large / small) / np.log(8), at_most=1.2, note=f"{small:.3g} to {large:.3g} {unit}")


def refusals(folder):
    def refuse():
        with suppress(InputError):
            read_well(path)
            raise AssertionError("a file beyond a limit was read")

    path = folder / "excess.las"
    for what, text in (
        ("a line of 20 million characters", "~A\n" + "1 " * 10_000_000),
        ("a million curves", "~C\n" + "GR.API :\n" * 1_000_000 + "~A\n1\n"),
    ):
        path.write_text(text)
        figure(f"refusal of {what}, processor s", processor_seconds(refuse), at_most=2)
    with path.open("wb") as file:
        file.truncate(limits.MAX_BYTES + 1)
    figure("refusal of a file over the size limit, processor s", processor_seconds(refuse), at_most=2)


def main():
    logging.getLogger("lasio").setLevel(logging.ERROR)
    rows = synthetic_rows(ROWS)
    with TemporaryDirectory() as temporary:
        folder = Path(temporary)
        path = save(folder / "large.las", rows, "LAS")
        against_the_fastest(path, folder)
        against_lasio(path, f"{ROWS:,} x {COLUMNS} LAS", 2, target=3)
        against_lasio(save(folder / "wrapped.las", rows[:20_000], "wrapped LAS"), f"20,000 x {COLUMNS} wrapped LAS", 2)
        for layout, count in (("LAS", ROWS), ("wrapped LAS", ROWS // 4), ("CSV", ROWS)):
            growth(folder, rows[:count], layout)
        for title, words, target in (
            ("read_well", [sys.executable, "-c", "import tapes, sys; tapes.read_well(sys.argv[1])", path], 100),
            ("saik3 info", [*SAIK3, "info", path], 100),
            ("las-rs", [sys.executable, "-c", "import las_rs, sys; las_rs.read(sys.argv[1])", path], None),
            ("lasio", [sys.executable, "-c", "import lasio, sys; lasio.read(open(sys.argv[1]))", path], None),
        ):
            seconds, megabytes = process_cost(words)
            name = f"whole process of {title} on {ROWS:,} x {COLUMNS}: peak MB"
            figure(name, megabytes, at_most=target, note=f"{seconds:.2f} s")
        refusals(folder)
    if wells := wells_folder():
        for path in sorted(wells.glob("*.las")):
            against_lasio(path, path.name, 2)


if __name__ == "__main__":
    main()
