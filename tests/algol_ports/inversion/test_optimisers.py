import numpy as np
import pytest
from scipy.optimize import nnls

from algol_ports.inversion._solve.optimisers import anneal, genetic, marquardt


def linear(matrix, target):
    def normal_equations(x):
        residuals = matrix @ x - target
        return residuals @ residuals, matrix.T @ matrix, matrix.T @ residuals

    return normal_equations


@pytest.mark.parametrize("seed", range(40))
def test_marquardt_meets_the_conditions_of_a_constrained_minimum(seed):
    random = np.random.default_rng(seed)
    size = random.integers(1, 9)
    matrix, target = random.normal(size=(random.integers(1, 14), size)), 5 * random.normal()
    rows = random.normal(size=(random.integers(0, 30), size))
    rows = np.vstack([rows, rows[:3]])
    limits = np.abs(rows).sum(axis=1) * 0.2
    lower, upper = -np.ones(size), np.ones(size)
    lower[1:2] = upper[1:2] = 0.1
    problem = linear(matrix, target)
    found = marquardt(problem, random.normal(size=size), lower, upper, constraints=(rows, limits), tolerance=1e-14)
    normals = np.vstack([rows, np.eye(size), -np.eye(size)])
    slack = np.concatenate([limits, upper, -lower]) - normals @ found.x
    assert found.converged
    assert slack.min() > -1e-8
    active = np.vstack([normals[slack < 1e-7], np.zeros(size)])
    assert nnls(active.T, -problem(found.x)[2])[1] < 1e-4
    assert (np.diff(found.history) < 0).all()


def test_marquardt_follows_rosenbrocks_valley_without_bounds():
    def valley(x):
        residuals, jacobian = np.array([10 * (x[1] - x[0] ** 2), 1 - x[0]]), np.array([[-20 * x[0], 10], [-1, 0]])
        return residuals @ residuals, jacobian.T @ jacobian, jacobian.T @ residuals

    far = np.full(2, np.inf)
    assert marquardt(valley, np.array([-1.2, 1]), -far, far).x == pytest.approx([1, 1], abs=1e-6)
    assert not marquardt(valley, np.array([-1.2, 1]), -far, far, iterations=2).converged


def test_an_error_in_the_problem_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        marquardt(lambda x: 1 / 0, np.zeros(1), np.zeros(1), np.ones(1))


def rastrigin(rows):
    return ((rows - 1) ** 2 + 10 * (1 - np.cos(2 * np.pi * (rows - 1)))).sum(axis=1)


@pytest.mark.parametrize(
    "search",
    [
        lambda box, seed: genetic(rastrigin, -box, box, seed=seed, generations=400),
        lambda box, seed: anneal(rastrigin, -box, -box, box, seed=seed, iterations=600),
    ],
)
def test_global_optimisers_escape_local_minima_and_repeat_from_their_seed(search):
    box = np.full(3, 5.0)
    found = search(box, 1)
    assert found.x == pytest.approx(1, abs=0.02)
    assert found.cost == found.history[-1] == rastrigin(found.x[None])[0]
    assert np.array_equal(found.history, search(box, 1).history)
    assert not np.array_equal(found.history, search(box, 2).history)
