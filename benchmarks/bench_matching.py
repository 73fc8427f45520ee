"""Depth matching: accuracy on the real wells, and speed against banded DTW and cross-correlation."""

import tracemalloc
from itertools import product
from time import process_time
from timeit import timeit

import numpy as np
from dtaidistance import dtw
from scipy.signal import correlate

from algol_ports.depth_matching import match_logs
from algol_ports.depth_matching._basis import Polynomials
from algol_ports.depth_matching._climb import Space
from algol_ports.depth_matching._paper import Tangents, iterate, log_equations
from benchmarks.harness import figure, wells_folder
from tapes import MethodError, read_well
from tests.algol_ports.depth_matching import real
from tests.algol_ports.depth_matching.truth import (
    STEP,
    beds,
    correlation_lag,
    made_well,
    polynomial,
    warped,
    with_curves,
)

BAND = 33  # samples in the default limit of 5 m
DEGREES = range(11)


def standard(values):
    return np.nan_to_num((values - np.nanmean(values)) / np.nanstd(values))


def dtw_shift(moved, fixed):
    """In samples. Where the path gives a depth several partners, it is their mean."""
    path = np.array(dtw.warping_path_fast(standard(fixed), standard(moved), window=BAND + 1))
    return np.bincount(path[:, 0], path[:, 1] - path[:, 0]) / np.bincount(path[:, 0])


def by_dtw(well, name, others):
    """DTW compares like with like, so it is given the regression of the curve on the others."""
    moved = standard(well[name].values)
    design = np.column_stack([standard(well[other].values) for other in others])
    return well.step * dtw_shift(moved, design @ np.linalg.lstsq(design, moved, rcond=None)[0])


def spread(name, errors, at_most=None, worst_at_most=None):
    figure(f"{name}: mean of {len(errors)}", np.mean(errors), at_most=at_most)
    figure(f"{name}: worst", np.max(errors), at_most=worst_at_most)


def logs(wells):
    curves = [(well, name) for well in wells for name in real.kinds(well)]
    # Every curve meets three degrees, and every degree meets five curves or more.
    trials = [(*curves[seed // 3], seed % 11, seed) for seed in range(3 * len(curves))]
    errors = [real.against_itself(well, name, min(degree, 3), degree, seed) for well, name, degree, seed in trials]
    spread("own copy, cubic warp, degrees 0-10, samples", errors, 0.1, 0.1)
    errors = [real.against_itself(well, "GR", degree, degree, 0) for well, degree in product(wells, (6, 10))]
    spread("own copy, warps of degree 6 and 10, samples", errors, 0.1, 0.1)

    ours = [real.against_others(w, name, min(p, 3), seed, real.by_matching(p)) for w, name, p, seed in trials]
    theirs = [real.against_others(w, name, min(p, 3), seed, by_dtw) for w, name, p, seed in trials]
    spread("other kinds, cubic warp, degrees 0-10, samples", ours, 1, 1)
    figure("  banded DTW on the same, samples", np.mean(theirs))
    figure("  DTW's error over ours", np.mean(theirs) / np.mean(ours), at_least=5)
    errors = [real.against_others(well, name, 3, 0, real.by_matching(None)) for well, name in curves]
    spread("other kinds, cubic warp, degree chosen, samples", errors, 1)
    errors = [real.against_others(well, "RHOB", p, 0, real.by_matching(p)) for well, p in product(wells, (6, 10))]
    spread("other kinds, warps of degree 6 and 10, samples", errors, 1)


def constants(wells):
    def both(well, moved, fixed, **options):
        found = match_logs(well, moved, fixed, degree=0, **options).shifts[moved].coefficients[0] / well.step
        return found, correlation_lag(well[moved].values, well[fixed].values, BAND)

    curves = [(well, name) for well in wells for name in real.kinds(well)]
    lags = np.random.default_rng(0).uniform(-real.WARP, real.WARP, len(curves))
    copies = [(real.noisy_copy(w, name, lag * w.step, 0), name) for (w, name), lag in zip(curves, lags, strict=True)]
    ours, theirs = np.transpose([both(well, "COPY", name) for well, name in copies])
    spread("degree 0 from cross-correlation, own copy, samples", np.abs(ours - theirs), 0.1, 0.1)
    figure("  our worst from the truth", np.abs(ours - lags).max())
    figure("  cross-correlation's worst from the truth", np.abs(theirs - lags).max())
    for plain in (False, True):
        ours, theirs = np.transpose([both(well, "RHOB", real.kinds(well)[3], plain=plain) for well in wells])
        spread(f"  density to sonic{', --plain' * plain}, samples", np.abs(ours - theirs))


def sticking(wells):
    outcomes = []
    for well, share in product(wells, (0.6, 0.75, 0.9)):
        middle, others = np.quantile(well.depth, share), [name for name in real.kinds(well) if name != "RHOB"]
        metres = (well.depth - middle) * well.metres_per_unit
        stuck = np.interp(metres, (-20, -10, 15, 20), (0, 12 * well.step, 12 * well.step, 0))
        own, found = (
            match_logs(case, "RHOB", others, spline=8 / well.metres_per_unit).shifts["RHOB"]
            for case in (well, warped(well, RHOB=stuck))
        )
        within = well.depth[stuck > 0]
        followed = np.abs(found.at(within) - own.at(within) - stuck[stuck > 0]).mean() < 3 * well.step
        outcomes.append("followed" if followed else "flagged" if found.in_doubt(within).any() else "missed")
    for outcome in ("followed", "flagged", "missed"):
        figure(f"tool stuck by 12 samples over 40 m, of {len(outcomes)}: {outcome}", outcomes.count(outcome))


def strangers(wells):
    random, matched, trials = np.random.default_rng(1), 0, list(product((200, 1000, 3500), (0, 3, None), range(10)))
    for count, degree, trial in trials:
        pair = [wells[place] for place in random.choice(len(wells), 2, replace=False)]
        one, other = (
            w.between(*w.depth[random.integers(w.depth.size - count) + np.array([0, count - 1])]) for w in pair
        )
        mixed = with_curves(one, X=other[real.kinds(other)[trial % 4]].values)
        try:
            match_logs(mixed, "X", real.kinds(one)[: 1 + trial % 3], degree=degree)
        except MethodError:
            continue
        matched += 1
    figure(f"logs of different wells that were given a shift, of {len(trials)}", matched, at_most=0)


def core_and_column(folder):
    to = ["RHOB", "NPHI"]
    for further in (0, 1.5):
        start = f"Volve core, {further:g} m further off"
        figure(f"{start}, a shift a run, m", real.volve_core(folder, to, further, by_run=True), at_most=0.3)
        figure(f"{start}, degree chosen, m", real.volve_core(folder, to, further, by_run=False), at_most=0.3)
    errors = [real.volve_core(folder, to, 1.5 * (p % 2), by_run=True, degree=p) for p in DEGREES]
    spread("Volve core, a shift a run, degrees 0-10, m", errors, 0.3, 0.3)
    errors = [real.volve_core(folder, to, 1.5 * (p % 2), by_run=False, degree=p) for p in DEGREES[1:]]
    spread("Volve core, one polynomial, degrees 1-10, m", errors, 0.3, 0.3)
    wells = [read_well(folder / name) for name in real.TROLL]
    errors = [real.troll_column(well, min(p, 3), p, p) for well, p in product(wells, DEGREES)]
    spread("Troll column, cubic warp, degrees 0-10, m", errors, 0.3, 0.3)
    errors = [real.troll_column(well, p, p, 0) for well, p in product(wells, (6, 10))]
    spread("Troll column, warps of degree 6 and 10, m", errors, 0.3)


def coverage():
    within = []
    for seed in range(100):
        well = made_well(seed, 2000)
        truth = polynomial(well.depth, 3, 2.0, seed)(well.depth)
        well = with_curves(well, RHOB=well["RHOB"].values + 0.05 * beds([seed, 9], 2000, 5))
        shift = match_logs(warped(well, RHOB=truth), "RHOB", ["GR", "NPHI"], degree=3).shifts["RHOB"]
        within.append(np.abs(shift.at(well.depth) - truth) < 2 * shift.error_at(well.depth))
    figure("synthetic, correlated noise: share of depths within 2 s.e.", np.mean(within))


def cubic(count):
    well = made_well(count=count)
    return warped(well, RHOB=polynomial(well.depth, 3, real.WARP * STEP, 0)(well.depth))


def in_turn(*works, rounds=40):
    """The least processor time of each, taken alternately so that a busy spell slows all alike."""
    return np.min([[timeit(work, timer=process_time, number=1) for work in works] for _ in range(rounds)], axis=0)


def peak_memory(work):
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def speed():
    short, long = cubic(20_000), cubic(320_000)
    moved, fixed = standard(short["RHOB"].values), standard(short["GR"].values)

    def match(well=short):
        return match_logs(well, "RHOB", "GR", degree=3)

    ours, theirs = in_turn(match, lambda: dtw.warping_path_fast(fixed, moved, window=BAND + 1))
    figure("cubic match of 20,000 samples, ms", 1e3 * ours)
    figure("dtaidistance's compiled path in the same band, ms", 1e3 * theirs)
    figure("  our time over DTW's", ours / theirs, at_most=1)
    longer = in_turn(lambda: match(long), rounds=3)[0]
    figure("time grows as samples to the power (20,000 to 320,000)", np.log(longer / ours) / np.log(16), at_most=1.2)
    less, more = peak_memory(match), peak_memory(lambda: match(long))
    figure("memory grows as samples to the power", np.log(more / less) / np.log(16), at_most=1.1)
    figure("memory a sample, bytes", more / 320_000)


def papers_claim():
    """The paper has degree 0 'substantially faster' than cross-correlation: a ratio well above 1."""
    well = warped(made_well(count=20_000), RHOB=2.3 * STEP)
    depth, moved, fixed = well.depth, standard(well["RHOB"].values), standard(well["GR"].values)
    basis = Polynomials((depth[0],), (depth[-1],), 0)

    def taylor():
        equations = log_equations(Tangents(depth, moved), fixed[None], depth)
        return iterate(equations, Space(basis, 5.0), basis.rows(depth), STEP)

    rivals = {
        f"direct correlation, {2 * BAND + 1} lags": lambda: np.correlate(moved, fixed[BAND:-BAND]).argmax(),
        "direct correlation, all lags": lambda: np.correlate(moved, fixed, "full").argmax(),
        "FFT correlation": lambda: correlate(moved, fixed, method="fft").argmax(),
    }
    bare, whole = in_turn(taylor, lambda: match_logs(well, "RHOB", "GR", degree=0), rounds=10)
    figure("degree 0 on 20,000 samples: the paper's iteration alone, ms", 1e3 * bare)
    figure("degree 0 on 20,000 samples: the whole match, ms", 1e3 * whole)
    for name, rival in rivals.items():
        seconds = in_turn(rival, rounds=10)[0]
        verdict = "the paper's claim holds" if seconds > bare else "the paper's claim fails"
        figure(f"{name}, ms", 1e3 * seconds, note=verdict)


if __name__ == "__main__":
    speed()
    papers_claim()
    coverage()
    if folder := wells_folder():
        real_wells = [real.load(folder, name) for name in real.FILES]
        for trial in (logs, constants, sticking, strangers):
            trial(real_wells)
        core_and_column(folder)
