import numpy as np
import pytest
from scipy.ndimage import uniform_filter1d
from scipy.signal import lfilter

from algol_ports.blocking import fit_steps

TOPS = [0, 130, 300, 340, 560, 800, 870, 1100]
BEDS = np.array([[0, 3], [3, 1], [1, 4], [4, 4], [1, 0], [3, 3], [0, 1], [2, 4]]).repeat(np.diff([*TOPS, 1300]), axis=0)
NOISES = {
    "white": lambda white: white,
    "autoregressive": lambda white: lfilter([1], [1, -0.8], white, axis=0),
    "smoothed": lambda white: uniform_filter1d(white, 7, axis=0),
}


def noise(kind, seed):
    values = NOISES[kind](np.random.default_rng(seed).normal(size=BEDS.shape))
    return 0.3 * values / values.std(axis=0)


def bedded(seed, samples=4000):
    """Three logs that vary at every scale, seen through a tool that blurs them."""
    return uniform_filter1d(np.random.default_rng(seed).standard_t(3, (samples, 3)).cumsum(axis=0), 4, axis=0)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("kind", NOISES)
def test_true_steps_are_found_and_noise_makes_none(kind, seed):
    assert fit_steps(BEDS + noise(kind, seed)).tops.tolist() == TOPS
    assert fit_steps(noise(kind, seed)).tops.tolist() == [0]


def test_logs_without_noise_are_matched_exactly():
    logs = BEDS.astype(float)
    logs[700] = 9
    steps = fit_steps(logs)
    assert steps.tops.tolist() == sorted([*TOPS, 700, 701])
    np.testing.assert_allclose(steps.fitted, logs, atol=1e-12)


def test_a_constant_or_empty_log_changes_nothing():
    logs = bedded(0)
    share = np.random.default_rng(0).random(len(logs))
    interpolated = 8.3 * share + 8.3 * (1 - share)
    more = np.column_stack([logs, np.full(len(logs), 8.3), interpolated, np.full(len(logs), np.nan)])
    np.testing.assert_array_equal(fit_steps(more).tops, fit_steps(logs).tops)


@pytest.mark.parametrize("options", [{}, {"thickness": 25}, {"layers": 30}, {"levels": 5}, {"heavy_tails": 4}])
def test_units_do_not_matter(options):
    logs = bedded(1, 1500)
    rescaled = logs * [1e-6, -3.0, 1e5] + [0.5, 7.0, 1e9]
    np.testing.assert_array_equal(fit_steps(rescaled, **options).tops, fit_steps(logs, **options).tops)


def test_finer_sampling_gives_much_the_same_beds():
    logs = bedded(2)
    place = np.arange(len(logs))
    finer = np.column_stack([np.interp(np.arange(0, len(logs), 0.25), place, log) for log in logs.T])
    count = len(fit_steps(logs, samples_per_metre=6).tops)
    assert 20 < len(logs) / count < 80
    assert len(fit_steps(finer, samples_per_metre=24).tops) == pytest.approx(count, rel=0.25)


@pytest.mark.parametrize("options", [{}, {"trend": True}, {"levels": 16}])
@pytest.mark.parametrize("thickness", [40, 100, 400])
def test_the_thickness_asked_for_is_reached(thickness, options):
    steps = fit_steps(bedded(3), thickness=thickness, **options)
    assert 4000 / len(steps.tops) == pytest.approx(thickness, rel=0.12)


def test_one_extreme_bed_does_not_silence_its_log():
    logs = bedded(4)
    hot = logs.copy()
    hot[2000:2012, 0] += 30 * np.ptp(logs[:, 0]) * np.hanning(12)
    assert fit_steps(hot).sigma[0] < 1.5 * fit_steps(logs).sigma[0]


def test_a_given_sigma_is_kept_beside_an_estimated_one():
    steps = fit_steps(BEDS + noise("white", 0), sigma=[0.5, np.nan], thickness=150)
    assert steps.sigma.tolist() == [0.5, pytest.approx(0.3, rel=0.1)]
