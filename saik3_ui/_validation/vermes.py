"""M. Vermes, Modelling of multilayered media by computer processing of well logs, and its Hungarian version.

The paper prints two results as numbers, its counts of states. The rest are equations and claims in words. For an
equation the published value is its right side; for a claim it is the share of cases, 1, in which it is said to hold.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.blocking import Steps, SyntheticSteps, fit_steps, mean_thickness, synthetic_steps
from algol_ports.blocking.internal import EXAMPLES, Chain
from saik3_ui._validation.figure import ARITHMETIC, CLAIM, RESULT, Figure, count, identity, not_reproducible
from tapes.common.arrays import Floats

SOURCE = "Vermes"
_RUNS = 20
_DRAWN = 50_000  # samples a run
_VISONTA_LEVELS = [np.arange(float(size)) for size in (3, 5, 4, 8)]
_PRIOR = np.array([0.6, 0.3, 0.1])
_OUR_READING = "99 %, our reading of the words"


def _claim(place: str, quantity: str, held: list[bool]) -> Figure:
    return Figure(SOURCE, CLAIM, place, quantity, 1.0, float(np.mean(held)), 0.0, f"all of {len(held)} seeded runs")


def _sampled(place: str, quantity: str, published: float, draws: Floats) -> Figure:
    tolerance = 3 * float(draws.std(ddof=1)) / math.sqrt(draws.size)
    basis = f"3 s.e. of {draws.size:,} drawn layers"
    return Figure(SOURCE, CLAIM, place, quantity, float(published), float(draws.mean()), tolerance, basis)


def _matrix() -> Iterator[Figure]:
    """Equations 6 to 14, on the matrix whose costs the recursion uses."""
    _, stay, jump = Chain((np.arange(3.0),), prior=_PRIOR).transition_costs(0.9)
    matrix = np.exp(-np.where(np.eye(3, dtype=bool), stay, jump))
    yield identity(SOURCE, "eq. 6", "greatest error of a row sum of P", 0, np.abs(matrix.sum(axis=1) - 1).max())
    limit = np.linalg.matrix_power(matrix, 1000)
    yield identity(SOURCE, "eq. 10", "greatest distance of P^1000 from the prior", 0, np.abs(limit - _PRIOR).max())
    yield identity(SOURCE, "eq. 11", "greatest change of the prior under P", 0, np.abs(_PRIOR @ matrix - _PRIOR).max())
    n = np.arange(1, 2000)
    series = (1 - matrix[0, 0]) * (n * matrix[0, 0] ** (n - 1)).sum()
    yield identity(
        SOURCE, "eq. 14", "its series against our closed form", series, float(mean_thickness(0.9, _PRIOR[0]))
    )


def _drawn(levels: Sequence[ArrayLike], persistence: float, prior: Floats | None = None) -> tuple[Floats, Floats]:
    """The thickness and the first log's level of each whole layer of the seeded runs."""
    runs = (
        synthetic_steps(_DRAWN, levels=levels, persistence=persistence, sigma=1, prior=prior, seed=seed)
        for seed in range(_RUNS)
    )
    thickness, level = np.hstack([(np.diff(made.tops), made.steps[made.tops[:-1], 0]) for made in runs])
    return thickness, level


def _thicknesses() -> Iterator[Figure]:
    """Equations 13 and 14, against the layers that the generator draws."""
    for levels, persistence in ((EXAMPLES[3].levels, 0.97), (_VISONTA_LEVELS, 0.98), (_VISONTA_LEVELS[:1], 0.0)):
        states, (drawn, _) = math.prod(map(len, levels)), _drawn(levels, persistence)
        case, leaving = f"lambda {persistence:g}, {states} states", (1 - persistence) * (1 - 1 / states)
        yield _sampled("eq. 14", f"mean thickness, {case}", 1 / leaving, drawn)
        yield _sampled("eq. 13", f"share of layers of 2 samples, {case}", leaving * (1 - leaving), 1.0 * (drawn == 2))
    drawn, level = _drawn([[0, 1, 2]], 0.9, _PRIOR)
    for state, alpha in enumerate(_PRIOR):
        quantity = f"mean thickness, lambda 0.9, alpha {alpha:g}"
        yield _sampled("eq. 14", quantity, 1 / (0.1 * (1 - alpha)), drawn[level == state])


def _enumerated(log: Floats, levels: Floats, slopes: Floats, variance: float) -> float:
    """The least cost over all paths through states with these levels and slopes, with λ = 0.7 and a uniform prior."""
    states = len(levels)
    paths = np.indices([states] * len(log)).reshape(len(log), -1).T
    misfit = ((log - levels[paths] - slopes[paths].cumsum(axis=1)) ** 2).sum(axis=1) / (2 * variance)
    moves = -np.log(0.7 * (paths[:, 1:] == paths[:, :-1]) + 0.3 / states).sum(axis=1)
    return float((math.log(states) + misfit + moves).min())


def _optimality() -> Iterator[Figure]:
    logs = np.random.default_rng(0).normal(0.5, 0.7, (50, 6))
    levels, slopes = np.array([0.0, 1.0]), np.array([-0.25, 0.25])
    costs = [fit_steps(log, levels=[levels], sigma=0.3, persistence=0.7).cost for log in logs]
    exact = [
        math.isclose(cost, _enumerated(log, levels, 0 * levels, 0.09)) for log, cost in zip(logs, costs, strict=True)
    ]
    yield _claim("eq. 21 to 23", "the cost found is the least of all paths", exact)
    yield identity(
        SOURCE,
        "eq. 20",
        "least cost of six samples, with eq. 20 as printed",
        _enumerated(logs[0], levels, 0 * levels, 0.3),
        costs[0],
    )
    exact = [
        math.isclose(
            fit_steps(log, levels=[levels], slopes=slopes, survivors=1, sigma=0.3, persistence=0.7).cost,
            _enumerated(log, np.repeat(levels, 2), np.tile(slopes, 2), 0.09),
        )
        for log in logs
    ]
    yield _claim("eq. 26 to 28", "the cost found is the least of all paths", exact)


def fitted_example(number: int, seed: int) -> tuple[SyntheticSteps, Steps]:
    """The logs of one of the paper's synthetic figures, and the steps that its own recursion fits to them."""
    example = EXAMPLES[number]
    made = example.draw(seed)
    fit = partial(fit_steps, made.logs, levels=example.levels, sigma=example.sigma, persistence=example.persistence)
    return made, fit(slopes=example.slopes, survivors=1) if example.slopes else fit()


def _synthetic_examples() -> Iterator[Figure]:
    right = []
    for seed in range(_RUNS):
        made, steps = fitted_example(3, seed)
        right.append(np.mean(steps.fitted == made.steps))
    yield count(
        SOURCE, ARITHMETIC, "figure 3", "states of four logs of four levels", 256, Chain(steps.levels or ()).size
    )
    quantity = f"'only minor differences': least share of values right in {_RUNS} runs (noise assumed)"
    yield Figure(SOURCE, CLAIM, "figure 3", quantity, 1.0, float(min(right)), 0.01, _OUR_READING)

    example, right, errors = EXAMPLES[8], [], []
    for seed in range(_RUNS):
        made, steps = fitted_example(8, seed)
        assert steps.trend is not None
        right.append(np.mean(np.isclose(steps.fitted - steps.trend, made.steps)))
        errors.append(np.sqrt(np.mean((steps.trend - made.trend) ** 2)))
    quantity = f"'practically the same': mean share of steps right in {_RUNS} runs (set-up assumed)"
    yield Figure(SOURCE, CLAIM, "figure 8", quantity, 1.0, float(np.mean(right)), 0.01, _OUR_READING)
    quantity = f"the slopes sum to the trend: mean r.m.s. error in {_RUNS} runs (set-up assumed)"
    basis = "half the noise, our reading of the words"
    yield Figure(SOURCE, CLAIM, "figure 8", quantity, 0.0, float(np.mean(errors)), example.sigma / 2, basis)


def _resolution() -> Iterator[Figure]:
    """The claims made of figures 4 and 5, on synthetic logs with their 150 samples, their states and their λ."""
    coarser, nearest, single = [], [], []
    for seed in range(_RUNS):
        logs = synthetic_steps(150, levels=_VISONTA_LEVELS, persistence=0.9, sigma=0.5, seed=seed).logs
        sharp, fine, coarse = (
            fit_steps(logs, levels=_VISONTA_LEVELS, sigma=sigma, persistence=0.98) for sigma in (1e-4, 0.5, 2.0)
        )
        coarser.append(len(coarse.tops) < len(fine.tops))
        nearest.append(np.array_equal(sharp.fitted, np.clip(logs.round(), 0, [own[-1] for own in _VISONTA_LEVELS])))
        single.append(len(fit_steps(logs, levels=_VISONTA_LEVELS, sigma=4.0, persistence=1 - 1e-15).tops) == 1)
    yield count(
        SOURCE, ARITHMETIC, "figures 4, 5", "states of 3, 5, 4 and 8 levels", 480, Chain(fine.levels or ()).size
    )
    yield _claim("figures 4, 5", "a greater sigma gives fewer layers (synthetic logs)", coarser)
    yield _claim("figures 4, 5", "as sigma goes to 0 the steps follow the logs (synthetic logs)", nearest)
    yield _claim("eq. 12", "as lambda goes to 1 a single layer is left (synthetic logs)", single)


def figures() -> list[Figure]:
    unpublished = "the logs are printed only as drawings, and neither the levels' values nor sigma are given"
    return [
        *_matrix(),
        *_thicknesses(),
        *_optimality(),
        *_synthetic_examples(),
        *_resolution(),
        not_reproducible(
            SOURCE, RESULT, "figures 4, 5", "layers of borehole Visonta F-389/0, 150 m at 1 m", unpublished
        ),
        not_reproducible(SOURCE, RESULT, "figures 6, 7", "layers of borehole AL-745", unpublished),
        not_reproducible(
            SOURCE, CLAIM, "section 3", "a resolution of 10 to 500 m for seismic work", "advice, not a result"
        ),
    ]
