"""Each kernel against SciPy, plain NumPy or brute force."""

import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.polynomial import legendre
from scipy.interpolate import BSpline, CubicHermiteSpline
from scipy.ndimage import map_coordinates, median_filter

from algol_ports.depth_matching import _filters, _regress
from algol_ports.depth_matching._basis import Polynomials, Spline, unbanded
from algol_ports.depth_matching._climb import Space, solver
from algol_ports.depth_matching._signal import derivative, resample

seeds = st.integers(0, 10**6).map(np.random.default_rng)


@given(seeds, st.integers(3, 30))
def test_median_of_five(random, count):
    values = random.integers(0, 6, count).astype(float)
    np.testing.assert_array_equal(_filters.median_of_five(values), median_filter(values, 5, mode="mirror"))


def test_local_mean_skips_gaps():
    random = np.random.default_rng(0)
    values, weights = random.normal(size=50), random.random(50)
    values[10:20] = np.nan
    near = np.exp(-np.abs(np.arange(50)[:, None] - np.arange(50)) / 7) * weights * np.isfinite(values)
    wanted = values - near @ np.nan_to_num(values) / near.sum(axis=1)
    np.testing.assert_allclose(_filters.less_local_mean(values, weights, 7.0), wanted)


def test_the_derivative_is_exact_for_a_quartic_and_one_sided_at_the_ends():
    x = 0.5 * np.arange(12)
    slope = derivative(x**4, 0.5)
    np.testing.assert_allclose(slope[2:-2], 4 * x[2:-2] ** 3)
    np.testing.assert_allclose(slope[[0, 1, -2, -1]], np.diff(x**4)[[0, 1, -2, -1]] / 0.5)


@given(seeds)
def test_resampling_is_a_hermite_cubic_kept_between_its_neighbours(random):
    depth, values = 4000 + 0.25 * np.arange(20), random.normal(size=20)
    at = random.uniform(depth[0], depth[-1], 30)
    above = np.searchsorted(depth, at) - 1
    ends = np.sort([values[above], values[above + 1]], axis=0)
    wanted = np.clip(CubicHermiteSpline(depth, values, derivative(values, 0.25))(at), *ends)
    np.testing.assert_allclose(resample(depth, values, at, 0.25), wanted, atol=1e-9)


def test_resampling_invents_nothing_in_gaps_or_beyond_the_ends():
    depth, values = np.array([0.0, 1, 2, 3, 4, 9, 10]), np.array([1.0, 2, np.nan, 4, 5, 6, 7])
    read = resample(depth, values, np.array([-0.6, -0.4, 1.4, 1.6, 2.6, 4.4, 6, 10.4, 10.6, np.nan]), 1.0)
    np.testing.assert_array_equal(read, [np.nan, 1, 2, np.nan, 4, 5, np.nan, 7, np.nan, np.nan])


def test_the_sampled_spline():
    random = np.random.default_rng(0)
    values, at = random.normal(size=20), random.uniform(-1, 20, 200)

    def read(at):
        return map_coordinates(np.pad(values, 4, "edge"), [at + 4], order=3, prefilter=False)

    value, slope = _regress.sample(values, at)
    np.testing.assert_allclose(value, read(at), atol=1e-12)
    np.testing.assert_allclose(slope, (read(at + 1e-6) - read(at - 1e-6)) / 2e-6, atol=1e-7)


def explained(value, curves):
    return 1 - np.linalg.lstsq(curves.T, value, rcond=None)[1][0] / (value @ value)


def test_the_score_is_that_of_least_squares_in_each_window_and_its_gradient_is_its_derivative():
    random = np.random.default_rng(0)
    curve, fixed, mask = random.normal(size=70), random.normal(size=(2, 50)), 1.0 * (random.random(50) > 0.1)
    positions, weights = np.arange(50) + 5.3, np.array([3.0, 2.0, 1.0])
    axes = _regress.orthonormalise(fixed * mask, 20, 1e-12)

    def score(positions):
        sums = np.zeros(3), np.zeros(50), np.zeros(50)
        _regress.add_score(curve, positions, mask, axes, 20, 1e-12, weights, 0.9, 0.5, *sums)
        return sums

    parts, gradient, _ = score(positions)
    value = _regress.sample(curve, positions)[0] * mask
    shares = [explained(value[i : i + 20], (fixed * mask)[:, i : i + 20]) for i in (0, 20, 40)]
    np.testing.assert_allclose(parts, -weights * np.log(1 - 0.9 * np.array(shares)))
    nudged = [(score(positions + nudge)[0] - score(positions - nudge)[0]).sum() for nudge in 1e-6 * np.eye(50)]
    np.testing.assert_allclose(gradient, np.array(nudged) / (2e-6 * 0.5), atol=1e-7)


@pytest.mark.parametrize("every", [1, 2])
def test_the_table_of_lags(every):
    random = np.random.default_rng(0)
    value, fixed = random.normal(size=30 * every + 7), random.normal(size=(2, 31))
    table = _regress.shares_at_lags(value, _regress.orthonormalise(fixed, 11, 1e-12), 11, 1e-12, every)
    wanted = [
        [explained(value[lag::every][:31][i : i + 11], fixed[:, i : i + 11]) for lag in range(7)] for i in (0, 11, 22)
    ]
    np.testing.assert_allclose(table, wanted, atol=1e-5)


@given(seeds, st.integers(1, 5), st.integers(1, 4))
def test_the_best_path_is_the_best_of_all(random, rows, lags):
    scores, costs = random.normal(size=(rows, lags)), random.random(rows)

    def total(path):
        return scores[np.arange(rows), path].sum() - costs[1:] @ np.abs(np.diff(path))

    best = max(map(total, np.array(list(itertools.product(range(lags), repeat=rows)))))
    assert total(_regress.best_path(scores, costs)) == pytest.approx(best)


def test_banded_products_equal_dense_ones():
    random = np.random.default_rng(0)
    depth = np.sort(random.uniform(3000, 3100, 1500))
    first = depth < 3055
    pieces = [legendre.legvander(np.clip(x, -1, 1), 4) for x in ((depth - 3025) / 25, (depth - 3080) / 20)]
    dense = {
        Polynomials((3000, 3060), (3050, 3100), 4): np.hstack(
            [pieces[0] * first[:, None], pieces[1] * ~first[:, None]]
        ),
        Spline(3000, 3100, 5): BSpline.design_matrix(depth, 3000 + 20.0 * np.arange(-3, 9), 3).toarray(),
    }
    for basis, matrix in dense.items():
        rows, vector, coefficients = basis.rows(depth), random.random(1500), random.normal(size=basis.size)
        normal = matrix.T @ (vector[:, None] * matrix)
        np.testing.assert_allclose(rows.dense(np.arange(1500)), matrix, atol=1e-12)
        np.testing.assert_allclose(rows.times(coefficients), matrix @ coefficients, atol=1e-11)
        np.testing.assert_allclose(rows.gather(vector), vector @ matrix)
        np.testing.assert_allclose(unbanded(rows.normal(vector)), normal)
        np.testing.assert_allclose(rows.variance(normal), np.diag(matrix @ normal @ matrix.T))


@given(
    seeds, st.sampled_from([Polynomials((0,), (9,), 1), Polynomials((0,), (20,), 10), Spline(0, 20, 12, (1.0,) * 14)])
)
def test_any_shift_is_brought_within_the_limit_and_to_ascending_depths(random, basis):
    space = Space(basis, 5.0)
    allowed = space.nearest(random.normal(0, 6, basis.size), solver(space.prior))
    depth = np.linspace(-1, 21, 5000)
    shift = basis.rows(depth).times(allowed)
    assert (np.diff(depth + shift) > 0).all()
    assert np.abs(shift).max() < 5.02
