"""Paper tape: codes learned from real wells, codes identified, and the speed of punching and reading."""

import io
from collections import Counter

import numpy as np

from benchmarks.harness import best_time, figure, wells_folder
from tapes import MethodError, read_well
from tapes._paper.code.orientation import ORIENTATIONS
from tapes._paper.code.table import BUILT_IN
from tapes._paper.learning.identify import judge
from tapes.paper import DataTape, LogInterval, TapeLog, encode, load_code, punch_data_tape, read_data_tape
from tests.tapes.paper.holes import bare_number_holes, data_tape_holes
from tests.tapes.paper.trials import LAYOUTS, learning_trial, real_logs, typed_logs, whole_well_trial


def learning(what, trial, trials, share=None):
    exact = sure = refused = flagged = 0
    for seed in range(2000, 2000 + trials):
        try:
            is_exact, learned = trial(seed)
        except MethodError:
            refused += 1
            continue
        exact += is_exact
        sure += is_exact and not learned.warnings
        flagged += not is_exact and bool(learned.warnings)
    silent = trials - exact - refused - flagged
    note = (
        f"{sure} of them without a warning; {refused} refused, {flagged} wrong with a warning, {silent} wrong without"
    )
    figure(
        f"permuted codes recovered exactly, {what}, of {trials}", exact, at_least=share and share * trials, note=note
    )


def single_holes():
    with_parity = [name for name in BUILT_IN if load_code(name).parity != "none"]
    for what, outcomes in {
        "a data tape": [data_tape_holes(name) for name in with_parity],
        "bare numbers": [bare_number_holes(name, titled=titled) for name in with_parity for titled in (False, True)],
    }.items():
        counts = sum((Counter({kind: len(at) for kind, at in one.items()}) for one in outcomes), Counter())
        note = ", ".join(f"{count} {kind}" for kind, count in counts.items())
        figure(f"single holes misread silently in {what}, of {counts.total()}", counts["wrong"], at_most=0, note=note)


def identifying(wells, trials):
    codes = [load_code(name) for name in BUILT_IN]
    right = unclear = 0
    for seed in range(trials):
        rng = np.random.default_rng(seed)
        text = typed_logs(real_logs(wells, rng, 200), LAYOUTS[seed % len(LAYOUTS)])
        orientation = ORIENTATIONS[rng.integers(8)]
        text = text.replace(",", " ")  # the eia table has no comma
        image = bytes(20) + encode(text, codes[rng.integers(len(codes))]) + bytes(20)
        verdict = judge(orientation.turn(image), codes)
        if verdict.misfit or verdict.doubt:
            unclear += 1
        else:
            right += verdict.best.orientation == orientation and verdict.best.text.split()[:9] == text.split()[:9]
    note = f"{unclear} called unclear, {trials - right - unclear} wrong"
    figure(f"tapes of bare numbers identified, 200 depths, of {trials}", right, note=note)


def speed():
    values = np.round(np.random.default_rng(0).normal(0, 1, 50_000).cumsum(), 4)
    tape = DataTape((TapeLog("GR", "API", (LogInterval(0, values.size - 1, 1, values),)),))

    def with_numpy():
        text = io.StringIO()
        np.savetxt(text, values.reshape(-1, 10), "%.4f")
        return np.loadtxt(io.StringIO(text.getvalue()))

    ours, _ = best_time(lambda: read_data_tape(punch_data_tape(tape)))
    peer, _ = best_time(with_numpy)
    figure("50,000 numbers punched and read, ms", 1000 * ours)
    figure("the same, times as fast as NumPy's savetxt and loadtxt", peer / ours)


speed()
single_holes()
if folder := wells_folder():
    real = [read_well(path) for path in sorted(folder.iterdir()) if "core" not in path.name]
    learning("whole wells", lambda seed: whole_well_trial(real, seed), 20, 0.95)
    learning("1,000 depths", lambda seed: learning_trial(real, seed, 1000), 60)
    learning("100 depths", lambda seed: learning_trial(real, seed, 100), 60)
    identifying(real, 120)
