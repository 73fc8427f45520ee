import numpy as np
import pytest
from scipy.stats import multivariate_normal

from algol_ports.blocking import _chain, fit_steps, synthetic_steps
from tapes import MethodError
from tests.algol_ports.blocking.truth import all_partitions


@pytest.mark.parametrize("thinnest", [1, 2, 3])
def test_free_levels_equal_the_sum_over_all_partitions(thinnest):
    logs = np.random.default_rng(thinnest).normal(size=(9, 2)).cumsum(axis=0)

    def evidence(top, base):
        size = base - top
        return np.prod(
            [
                multivariate_normal(np.full(size, log.mean()), 0.49 * np.eye(size) + log.var()).pdf(log[top:base])
                for log in logs.T
            ]
        )

    known = {(top, base): evidence(top, base) for base in range(10) for top in range(base)}
    totals = np.zeros(9)
    for layers in all_partitions(9, thinnest):
        totals[[top for top, _ in layers]] += np.prod([known[layer] for layer in layers]) * 0.25 ** len(layers)
    steps = fit_steps(logs, sigma=0.7, persistence=0.8, min_thickness=thinnest, probability=True)
    np.testing.assert_allclose(steps.probability[1:], totals[1:] / totals[0], atol=1e-10)


@pytest.mark.parametrize("freedom", [None, 4])
def test_the_sum_over_partitions_equals_that_over_states(monkeypatch, freedom):
    levels = [[0, 1, 2], [0, 1]]
    logs = synthetic_steps(800, levels=levels, persistence=0.95, sigma=0.6).logs
    options = {"levels": levels, "sigma": 0.6, "persistence": 0.95, "heavy_tails": freedom, "probability": True}
    over_states = fit_steps(logs, **options).probability
    monkeypatch.setattr(_chain, "fits", lambda **size: False)
    np.testing.assert_allclose(fit_steps(logs, **options).probability, over_states, atol=1e-8)


def test_probabilities_are_calibrated():
    options = {"levels": [[0, 1, 2]] * 2, "persistence": 0.9, "sigma": 0.7}
    made = synthetic_steps(12_000, **options)
    probability = fit_steps(made.logs, probability=True, **options).probability[1:]
    happened = np.diff(made.steps, axis=0).any(axis=1)
    for low, high in [(0, 0.1), (0.1, 0.4), (0.4, 0.8), (0.8, 1)]:
        chosen = (probability > low) & (probability <= high)
        assert happened[chosen].mean() == pytest.approx(probability[chosen].mean(), abs=1.5 / chosen.sum() ** 0.5)


def test_a_sum_that_would_take_minutes_is_refused():
    with pytest.raises(MethodError, match="layers of up to 100,000 samples"):
        fit_steps(np.zeros(100_000), sigma=1, layers=1, probability=True)
