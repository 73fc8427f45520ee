import numpy as np
import pytest
from scipy.optimize import lsq_linear

from algol_ports.blocking import fit_steps, synthetic_steps
from tests.algol_ports.blocking.truth import all_partitions, best_by_count, flat_misfit, sample_losses, with_gaps


def random_case(seed, samples):
    random = np.random.default_rng(seed)
    shape = (samples, random.integers(1, 4))
    logs = random.normal(size=shape) + seed % 2 * random.normal(size=shape).cumsum(axis=0)
    return with_gaps(random, logs), random.uniform(0.5, 2, shape), int(random.integers(1, 4))


def thicknesses(steps):
    return np.diff(steps.tops, append=len(steps.fitted))


@pytest.mark.parametrize("seed", range(12))
def test_cost_equals_brute_force(seed):
    logs, sigma, thinnest = random_case(seed, 9)
    partitions = list(all_partitions(9, thinnest))
    misfits = np.array([sum(flat_misfit(logs[a:b], sigma[a:b]) for a, b in layers) for layers in partitions])
    counts = np.array([len(layers) for layers in partitions])
    for penalty in (0.1, 1.0, 5.0):
        steps = fit_steps(logs, sigma=sigma, penalty=penalty, min_thickness=thinnest)
        assert steps.cost == pytest.approx((misfits + penalty * (counts - 1)).min())
    for count in set(counts):
        steps = fit_steps(logs, sigma=sigma, layers=count, min_thickness=thinnest)
        assert len(steps.tops) == count
        assert steps.cost == pytest.approx(misfits[counts == count].min(), abs=1e-9)


@pytest.mark.parametrize("seed", range(6))
def test_pruning_loses_nothing(seed):
    logs, sigma, thinnest = random_case(seed, 110)
    if seed >= 4:
        logs, sigma = np.nan_to_num(logs), np.broadcast_to(sigma[0], sigma.shape)
    best = best_by_count(lambda a, b: flat_misfit(logs[a:b], sigma[a:b]), len(logs), thinnest)
    for penalty in (0.3, 2.0, 6.0, 40.0):
        steps = fit_steps(logs, sigma=sigma, penalty=penalty, min_thickness=thinnest)
        assert steps.cost == pytest.approx((best + penalty * np.arange(len(best))).min())
    for count, misfit in enumerate(best, 1):
        steps = fit_steps(logs, sigma=sigma, layers=count, min_thickness=thinnest)
        assert (len(steps.tops), steps.exact) == (count, True)
        assert thicknesses(steps).min() >= thinnest
        assert steps.cost == pytest.approx(misfit, abs=1e-8)


@pytest.mark.parametrize("seed", range(4))
def test_thick_layers_with_many_sleeping_tops_are_exact(seed):
    log = synthetic_steps(3000, levels=[[0, 0.2, 0.5]], persistence=0.998, sigma=1, seed=seed).logs[:, 0]
    sums, best = np.append(0, log.cumsum()), np.zeros(len(log) + 1)
    for base in range(1, len(best)):
        best[base] = (best[:base] - (sums[base] - sums[:base]) ** 2 / (base - np.arange(base)) / 2).min() + 5
    assert fit_steps(log, sigma=1, penalty=5).cost == pytest.approx(best[-1] - 5 + log @ log / 2)


@pytest.mark.parametrize("seed", range(4))
def test_sloping_layers_equal_bounded_least_squares(seed):
    random = np.random.default_rng(seed)
    log = random.normal(size=18).cumsum()
    log[[4, 5, 11]] = np.nan
    places = np.flatnonzero(np.isfinite(log))
    steepest = 4 * np.nanstd(log) / 30

    def line(top, base):
        at = places[top:base]
        bounds = ([-np.inf, -steepest], [np.inf, steepest])
        return lsq_linear(np.column_stack([np.ones(len(at)), at]), log[at], bounds, method="bvls").cost

    best = best_by_count(line, len(places), 2)
    for count, misfit in enumerate(best, 1):
        steps = fit_steps(log, sigma=1, layers=count, min_thickness=2, trend=True, samples_per_metre=1)
        assert steps.cost == pytest.approx(misfit)


def test_a_free_trend_is_parted_from_the_steps():
    place = np.arange(900)
    trend = np.column_stack([0.004 * place, -0.002 * place])
    steps = np.array([[0, 1], [2, 1], [1, 3]]).repeat(300, axis=0)
    logs = steps + trend + np.random.default_rng(0).normal(0, 0.1, steps.shape)
    found = fit_steps(logs, trend=True)
    assert found.tops.tolist() == [0, 300, 600]
    assert np.abs(found.trend - trend).max() < 0.1
    assert np.abs(found.fitted - found.trend - steps).max() < 0.1
    assert len(fit_steps(logs).tops) > 3


def test_heavy_tails_ignore_spikes_and_come_near_the_optimum():
    random = np.random.default_rng(1)
    log = np.repeat([0.0, 3.0, 1.0], 40) + random.normal(0, 0.3, 120)
    log[[15, 70, 100]] += [6, -7, 5]
    assert len(fit_steps(log, sigma=0.3, penalty=12).tops) == 9
    robust = fit_steps(log, sigma=0.3, penalty=12, heavy_tails=4)
    assert (robust.tops.tolist(), robust.exact) == ([0, 40, 80], False)
    losses = sample_losses(log[:, None], np.arange(-5, 8, 0.005)[:, None], 0.3, 4)
    sums = np.vstack([np.zeros(losses.shape[1]), losses.cumsum(axis=0)])
    best = best_by_count(lambda a, b: (sums[b] - sums[a]).min(), len(log), 1)
    assert robust.cost == pytest.approx((best + 12 * np.arange(len(best))).min(), abs=0.02)
    assert fit_steps(log, heavy_tails=4).tops.tolist() == [0, 40, 80]


def test_a_large_sigma_silences_a_stretch():
    log = np.repeat([0.0, 4.0, 0.0, 3.0], 25) + np.random.default_rng(0).normal(0, 0.2, 100)
    sigma = np.repeat([0.2, 50, 0.2, 0.2], 25)
    assert fit_steps(log, sigma=0.2).tops.tolist() == [0, 25, 50, 75]
    assert fit_steps(log, sigma=sigma).tops.tolist() == [0, 75]


def test_missing_values_make_no_boundary():
    logs = np.repeat([[5.0, 1.0], [9.0, 1.0]], 100, axis=0) + np.random.default_rng(0).normal(0, 0.2, (200, 2))
    logs[:10] = logs[40:60] = logs[95:105] = logs[190:] = np.nan
    logs[80:, 1] = np.nan
    logs[20, 0] = np.inf
    steps = fit_steps(logs, probability=True)
    assert steps.tops.tolist() == [0, 105]
    np.testing.assert_allclose(steps.values, [[5, 1], [9, np.nan]], atol=0.1)
    np.testing.assert_array_equal(np.isnan(steps.fitted), ~np.isfinite(logs))
    assert np.flatnonzero(steps.probability > 0.5).tolist() == [105]


def test_a_masked_value_is_missing():
    assert fit_steps(np.ma.masked_equal([1.0, 1.0, -999, 1.0], -999)).values.tolist() == [[1.0]]


@pytest.mark.parametrize("options", [{}, {"thickness": 1}, {"layers": 1}, {"levels": 3}, {"trend": True}])
@pytest.mark.parametrize("samples", [1, 2, 50_000])
def test_a_constant_log_is_one_layer(samples, options):
    steps = fit_steps(np.full(samples, 0.1), **options)
    assert steps.tops.tolist() == [0]
    assert steps.values[0, 0] == pytest.approx(0.1)


def test_layers_that_the_logs_do_not_show_are_flagged():
    log = np.repeat([0.0, 3.0], 200) + np.random.default_rng(0).normal(0, 0.3, 400)
    assert fit_steps(log, layers=2).warnings == ()
    assert "4 of the 5 boundaries" in fit_steps(log, layers=6).warnings[0]
    assert "2 of the 2 boundaries" in fit_steps(np.ones(50), layers=3).warnings[0]
    assert "support 2 layer" in fit_steps(log, thickness=20).warnings[0]
    assert "sigma given leads to" in fit_steps(log, thickness=200, sigma=0.03).warnings[0]
