import numpy as np
import pytest

from algol_ports.blocking import fit_steps, mean_thickness, synthetic_steps
from algol_ports.blocking._synthetic import EXAMPLES
from tapes import MethodError
from tests.algol_ports.blocking.truth import (
    all_paths,
    all_states,
    dense_recursion,
    sample_losses,
    sticky_matrix,
    with_gaps,
)

KINDS = ["uniform", "prior", "rocks", "matrix"]


def random_chain(random, kind, levels, persistence):
    """The options for `fit_steps`, and the same chain as states, α and P."""
    states = all_states(levels)
    options = {"levels": levels}
    alpha = np.ones(len(states))
    if kind == "rocks":
        states = random.normal(size=states.shape)
        options = {"rocks": states}
    if kind != "uniform":
        alpha = random.uniform(0.1, 1, len(states))
        alpha[random.integers(len(states))] *= random.integers(2)
        options["prior"] = alpha
    alpha = alpha / alpha.sum()
    matrix = sticky_matrix(persistence, alpha)
    if kind == "matrix":
        matrix = random.random(matrix.shape) * (random.random(matrix.shape) < 0.7) + np.eye(len(states))
        matrix /= matrix.sum(axis=1, keepdims=True)
        options["transitions"] = matrix
    else:
        options["persistence"] = persistence
    return options, states, alpha, matrix


def small_case(kind, seed):
    random = np.random.default_rng(seed)
    logs, sigma = with_gaps(random, random.normal(size=(7, 2))), random.uniform(0.3, 1, (7, 2))
    options, states, alpha, matrix = random_chain(random, kind, [[-1, 0.5], [-0.3, 1]], random.uniform(0, 0.9))
    options |= {"sigma": sigma, "min_thickness": 1 + seed % 3, "heavy_tails": 3 if seed % 2 else None}
    return logs, options, sample_losses(logs, states, sigma, options["heavy_tails"]), alpha, matrix


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", KINDS)
def test_cost_and_probability_equal_brute_force(kind, seed):
    logs, options, losses, alpha, matrix = small_case(kind, seed)
    costs, boundaries = all_paths(losses, alpha, matrix, options["min_thickness"])
    steps = fit_steps(logs, probability=True, **options)
    assert steps.exact
    assert steps.cost == pytest.approx(costs.min())
    np.testing.assert_allclose(steps.probability[1:], np.average(boundaries, 0, np.exp(-costs)), atol=1e-10)


@pytest.mark.parametrize("seed", range(12))
@pytest.mark.parametrize("kind", KINDS)
def test_a_set_number_of_layers_equals_brute_force(kind, seed):
    logs, options, losses, alpha, matrix = small_case(kind, seed)
    options.pop("persistence", None)
    for count in range(1, min(7 // options["min_thickness"], 4) + 1):
        if kind != "matrix":
            matrix = sticky_matrix(max(1 - count / 7 / (1 - alpha @ alpha), 0), alpha)
        costs, boundaries = all_paths(losses, alpha, matrix, options["min_thickness"])
        costs = costs[boundaries.sum(axis=1) == count - 1]
        if costs.size:
            steps = fit_steps(logs, layers=count, **options)
            assert (len(steps.tops), steps.cost) == (count, pytest.approx(costs.min()))
        else:
            with pytest.raises(MethodError, match="no sequence"):
                fit_steps(logs, layers=count, **options)


@pytest.mark.parametrize("freedom", [None, 4])
@pytest.mark.parametrize("persistence", [0, 0.9, 0.995])
@pytest.mark.parametrize("kind", KINDS)
def test_cost_equals_the_dense_recursion(kind, persistence, freedom):
    random = np.random.default_rng(1)
    levels = [[-1, 0, 2], [-2, -1, 0, 0.4, 1], [0, 1, 2, 3]]
    sigma = random.uniform(0.5, 1.5, (1200, 3))
    logs = with_gaps(random, synthetic_steps(1200, levels=levels, persistence=0.98, sigma=sigma).logs)
    options, states, alpha, matrix = random_chain(random, kind, levels, persistence)
    steps = fit_steps(logs, sigma=sigma, heavy_tails=freedom, **options)
    assert steps.cost == pytest.approx(dense_recursion(sample_losses(logs, states, sigma, freedom), alpha, matrix))


@pytest.mark.parametrize("options", [{"persistence": 0.95}, {"layers": 17}, {"layers": 60}])
def test_the_partition_and_the_recursion_agree_on_a_least_thickness(options):
    levels = [[0, 1, 2], [0, 1]]
    logs = synthetic_steps(600, levels=levels, persistence=0.95, sigma=0.6).logs
    options = {"levels": levels, "sigma": 0.6, "min_thickness": 7, **options}
    assert fit_steps(logs, **options).cost == pytest.approx(fit_steps(logs, prior=np.ones(6), **options).cost)


def test_figure_3_has_99_percent_of_its_values_right():
    example = EXAMPLES[3]
    for seed in range(20):
        made = example.draw(seed)
        steps = fit_steps(made.logs, levels=example.levels, sigma=0.5, persistence=0.97)
        assert np.mean(steps.fitted == made.steps) >= 0.99


@pytest.mark.parametrize("options", [{}, {"thickness": 33}])
def test_figure_3_is_solved_with_levels_and_sigma_unknown(options):
    for seed in range(10):
        made = EXAMPLES[3].draw(seed)
        steps = fit_steps(made.logs, levels=4, **options)
        assert np.mean(np.abs(steps.fitted - made.steps) < 0.25) >= 0.99
        np.testing.assert_allclose(steps.sigma, 0.5, rtol=0.15)


def test_equation_14_gives_the_thickness_of_the_generator():
    prior = np.array([0.6, 0.3, 0.1])
    made = synthetic_steps(400_000, levels=[[0, 1, 2]], persistence=0.9, sigma=1, prior=prior)
    thickness, level = np.diff(made.tops), made.steps[made.tops[:-1], 0]
    np.testing.assert_allclose([thickness[level == j].mean() for j in range(3)], mean_thickness(0.9, prior), rtol=0.04)
    steps = fit_steps(made.logs[:500], levels=[[0, 1, 2]], prior=prior, sigma=1, thickness=thickness.mean())
    assert steps.persistence == pytest.approx(0.9, abs=0.003)


def test_a_forbidden_combination_never_appears():
    logs = np.repeat([[0.0, 0.0], [1.0, 0.2], [1.0, 1.0]], 20, axis=0)
    options = {"levels": [[0, 1], [0, 1]], "sigma": 0.2, "persistence": 0.9}
    assert fit_steps(logs, **options).values.tolist() == [[0, 0], [1, 0], [1, 1]]
    assert fit_steps(logs, prior=np.eye(2), **options).values.tolist() == [[0, 0], [1, 1]]


def test_a_forbidden_transition_goes_round_by_a_third_rock():
    matrix = [[0.9, 0.1, 0], [0, 0.9, 0.1], [0, 0, 1]]
    log = np.repeat([0.0, 2.0], 10)
    assert fit_steps(log, rocks=[0, 1, 2], sigma=0.3, transitions=matrix).rocks.tolist() == [0, 1, 2]
    with pytest.raises(MethodError, match="no sequence"):
        fit_steps(log, rocks=[0, 1, 2], sigma=0.3, transitions=matrix, layers=4)


def test_a_matrix_from_layer_to_layer_takes_its_diagonal_from_the_thickness():
    log, rocks = np.random.default_rng(0).normal(1, 1, (200, 1)), np.arange(3.0)[:, None]
    follows = np.array([[0, 1, 0], [0.3, 0, 0.7], [0.5, 0.5, 0]])
    steps = fit_steps(log, rocks=rocks, sigma=0.5, transitions=follows, thickness=5)
    truth = dense_recursion(sample_losses(log, rocks, 0.5), np.full(3, 1 / 3), 0.8 * np.eye(3) + 0.2 * follows)
    assert steps.cost == pytest.approx(truth)


def test_a_million_million_states_are_solved():
    levels = [np.arange(16)] * 10
    made = synthetic_steps(3000, levels=levels, persistence=0.97, sigma=0.2)
    steps = fit_steps(made.logs, levels=levels, sigma=0.2, persistence=0.97, probability=True)
    np.testing.assert_array_equal(steps.tops, made.tops)
    np.testing.assert_array_equal(np.flatnonzero(steps.probability > 0.5), made.tops[1:])


def test_too_large_a_state_space_is_refused_with_its_size():
    with pytest.raises(MethodError, match=r"1,099,511,627,776 states.*uniform prior"):
        fit_steps(np.zeros((100, 10)), levels=16, prior=[1])
    with pytest.raises(MethodError, match=r"1,000 states with a full transition matrix.*in place of the matrix"):
        fit_steps(np.zeros((100_000, 3)), levels=[range(10)] * 3, transitions=np.eye(1000), sigma=1)
