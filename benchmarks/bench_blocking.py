"""Layer modelling: speed beside hmmlearn and ruptures, the paper's examples, and boundaries found in real wells."""

import itertools
import sys
import tempfile

import numpy as np
import ruptures
from hmmlearn.hmm import GaussianHMM

from algol_ports.blocking import fit_steps, synthetic_steps
from algol_ports.blocking._synthetic import EXAMPLES
from benchmarks import blocking_wells
from benchmarks.harness import SAIK3, best_time, figure, process_cost, wells_folder

LEVELS, SIGMA, PERSISTENCE, PENALTY = EXAMPLES[3].levels, 0.5, 0.97, 12.0
HUGE = {"levels": [list(range(16))] * 10, "sigma": SIGMA, "persistence": PERSISTENCE}


def beside_hmmlearn():
    logs = synthetic_steps(20_000, levels=LEVELS, persistence=PERSISTENCE, sigma=SIGMA).logs
    states = np.array(list(itertools.product(*LEVELS)))
    peer = GaussianHMM(len(states), "diag")
    peer.startprob_ = np.full(len(states), 1 / len(states))
    peer.transmat_ = PERSISTENCE * np.eye(len(states)) + (1 - PERSISTENCE) / len(states)
    peer.means_, peer.covars_ = states, np.full(states.shape, SIGMA**2)
    theirs, (_, path) = best_time(lambda: peer.decode(logs, algorithm="viterbi"), 2)
    ours, steps = best_time(lambda: fit_steps(logs, levels=LEVELS, sigma=SIGMA, persistence=PERSISTENCE), 20)
    note = f"{1000 * ours:.1f} ms, {theirs:.2f} s"
    figure("20,000 x 4, 256 states: times faster than hmmlearn", theirs / ours, at_least=300, note=note)
    figure("  values that differ from hmmlearn's", np.count_nonzero(states[path] != steps.fitted), at_most=0)


def beside_ruptures(samples):
    logs = synthetic_steps(samples, levels=LEVELS, persistence=PERSISTENCE, sigma=SIGMA).logs
    peer = ruptures.KernelCPD("linear", min_size=1)
    ours = theirs = np.inf
    # In turns, so that both meet the same load on the machine.
    for _ in range(10):
        seconds, bases = best_time(lambda: peer.fit(logs).predict(pen=2 * SIGMA**2 * PENALTY), 2)
        theirs = min(theirs, seconds)
        seconds, steps = best_time(lambda: fit_steps(logs, sigma=SIGMA, penalty=PENALTY), 2)
        ours = min(ours, seconds)
    note = f"{1000 * ours:.1f} ms, {1000 * theirs:.1f} ms"
    figure(f"free levels, {samples:,} x 4: times faster than ruptures", theirs / ours, at_least=2, note=note)
    figure("  boundaries that differ from ruptures'", len(set(bases[:-1]) ^ set(steps.tops[1:])), at_most=0)
    return ours


def unpruned_cost(logs, longest):
    """The least cost under HUGE with layers of up to `longest` samples, by a recursion that prunes nothing."""
    states = 16.0**10
    stay, jump = -np.log(PERSISTENCE + (1 - PERSISTENCE) / states), -np.log((1 - PERSISTENCE) / states)
    sums, best = np.vstack([np.zeros(10), logs.cumsum(axis=0)]), np.zeros(len(logs) + 1)
    sizes = np.arange(longest, 0, -1.0)[:, None]
    for base in range(1, len(best)):
        top = max(base - longest, 0)
        totals, size = sums[base] - sums[top:base], sizes[top - base :]
        level = np.clip(np.rint(totals / size), 0, 15)
        misfits = np.einsum("ij,ij->i", level, size * level / 2 - totals) / SIGMA**2
        best[base] = (best[top:base] + misfits).min() + jump - stay
    return best[-1] + (logs**2).sum() / (2 * SIGMA**2) + np.log(states) - jump + stay * len(logs)


def a_million_million_states(free_on_four):
    logs = synthetic_steps(200_000, **HUGE).logs
    ours, steps = best_time(lambda: fit_steps(logs, **HUGE), 3)
    free, _ = best_time(lambda: fit_steps(logs, sigma=SIGMA, penalty=30.0), 3)
    note = f"{1000 * ours:.0f} ms, {1000 * free:.0f} ms"
    figure("200,000 x 10, 16 levels each: time over that of free levels", ours / free, at_most=10, note=note)
    figure("  over that of free levels on 200,000 x 4", ours / free_on_four, at_most=10)
    plain = unpruned_cost(logs, int(np.diff(steps.tops).max()) + 50)
    figure("  relative distance from an unpruned recursion's cost", abs(steps.cost / plain - 1), at_most=1e-9)
    program = f"from algol_ports.blocking import *; fit_steps(synthetic_steps(200_000, **{HUGE}).logs, **{HUGE})"
    figure("  peak memory of the whole process, MB", process_cost([sys.executable, "-c", program])[1], at_most=300)


def papers_examples(runs=100):
    example, right = EXAMPLES[3], []
    for made in map(example.draw, range(runs)):
        steps = fit_steps(made.logs, levels=example.levels, sigma=example.sigma, persistence=example.persistence)
        right.append(100 * np.mean(steps.fitted == made.steps))
    note = f"worst {min(right):.1f}"
    figure(f"figure 3: % of values right, mean of {runs} runs", np.mean(right), at_least=99, note=note)
    example = EXAMPLES[8]
    options = {name: getattr(example, name) for name in ("levels", "slopes", "sigma", "persistence")}
    for survivors, name in ((None, "default"), (1, "the paper's recursion")):
        right, errors = [], []
        for made in map(example.draw, range(runs)):
            steps = fit_steps(made.logs, survivors=survivors, **options)
            right.append(100 * np.isclose(steps.fitted - steps.trend, made.steps).mean())
            errors.append(np.sqrt(np.mean((steps.trend - made.trend) ** 2)) / example.sigma)
        figure(f"figure 8, {name}: % of steps right", np.mean(right), at_least=99, note=f"worst {min(right):.1f}")
        figure("  r.m.s. error of the trend over sigma", np.mean(errors), at_most=0.5, note=f"worst {max(errors):.2f}")


def the_command(wells):
    with tempfile.TemporaryDirectory() as out:
        words = [*SAIK3, "block", wells / "walakpa-1.las", "--curves", "GR,RHOB,ILD", "--out", out]
        for name, more in (("with", []), ("without", ["--no-chart"])):
            seconds, megabytes = process_cost([*words, *more])
            figure(f"saik3 block on Walakpa, {name} the chart: seconds", seconds, note=f"{megabytes:.0f} MB")


if __name__ == "__main__":
    beside_hmmlearn()
    beside_ruptures(20_000)
    a_million_million_states(beside_ruptures(200_000))
    papers_examples()
    if wells := wells_folder():
        the_command(wells)
        blocking_wells.measure(wells)
