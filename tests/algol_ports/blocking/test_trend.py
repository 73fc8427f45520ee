import numpy as np
import pytest

from algol_ports.blocking import fit_steps
from algol_ports.blocking._synthetic import EXAMPLES
from tests.algol_ports.blocking.truth import all_states, sticky_matrix

LEVELS, SLOPES = [0, 1], [-0.25, 0.25]
STATES = all_states([LEVELS, SLOPES])
MOVES = -np.log(sticky_matrix(0.7, np.full(4, 0.25)))


def fitted(log, survivors):
    return fit_steps(log, levels=[LEVELS], slopes=SLOPES, sigma=0.3, persistence=0.7, survivors=survivors)


def papers_recursion(log):
    """Equations 26 to 28."""
    trend = STATES[:, 1]
    cost = np.log(4) + (log[0] - STATES.sum(axis=1)) ** 2 / 0.18
    for value in log[1:]:
        total = cost[:, None] + MOVES + (value - STATES.sum(axis=1) - trend[:, None]) ** 2 / 0.18
        cost, trend = total.min(axis=0), trend[total.argmin(axis=0)] + STATES[:, 1]
    return cost.min()


def brute_force(log):
    paths = np.indices([4] * len(log)).reshape(len(log), -1).T
    misfit = ((log - STATES[paths, 0] - STATES[paths, 1].cumsum(axis=1)) ** 2).sum(axis=1) / 0.18
    return (np.log(4) + misfit + MOVES[paths[:, :-1], paths[:, 1:]].sum(axis=1)).min()


def test_one_survivor_is_the_papers_recursion_and_can_miss_the_optimum():
    missed = 0
    for seed in range(30):
        log = np.random.default_rng(seed).normal(0.5, 0.7, 7)
        best, paper = brute_force(log), fitted(log, 1)
        assert paper.cost == pytest.approx(papers_recursion(log))
        assert fitted(log, None).cost == pytest.approx(best)
        assert not paper.exact
        missed += paper.cost > best + 1e-6
    assert missed


@pytest.mark.parametrize(("survivors", "trend_error"), [(1, 0.125), (None, 0.0625)])
def test_figure_8_recovers_steps_and_trend(survivors, trend_error):
    example = EXAMPLES[8]
    for seed in range(10):
        made = example.draw(seed)
        options = {"levels": example.levels, "slopes": example.slopes, "survivors": survivors}
        steps = fit_steps(made.logs, sigma=example.sigma, persistence=example.persistence, **options)
        assert np.isclose(steps.fitted - steps.trend, made.steps).mean() >= 0.99
        assert np.sqrt(np.mean((steps.trend - made.trend) ** 2)) < trend_error


def test_the_trend_runs_on_through_a_gap():
    log = 0.01 * np.arange(1, 301) + np.repeat([0, 1], 150)
    log[:5] = log[40:120] = np.nan
    steps = fit_steps(log, levels=[[0, 1]], slopes=[0, 0.01], sigma=0.05, thickness=100)
    assert steps.tops.tolist() == [0, 150]
    np.testing.assert_allclose(steps.fitted[:, 0], log)
