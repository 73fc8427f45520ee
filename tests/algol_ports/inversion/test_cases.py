"""The report's synthetic cases, and the errors that come with the estimates."""

from dataclasses import replace

import numpy as np
import pytest

from algol_ports.inversion import invert, preset, synthesize
from algol_ports.inversion._synthetic.cases import CASES


def solve(name, seed, **options):
    case = CASES[name]
    made = synthesize(case.model, seed=seed)
    layering = {"layers": made.tops.size} if case.boundaries_unknown else {"tops": made.tops}
    return made, invert(made.well, case.model, **layering, **options)


@pytest.mark.parametrize(("name", "limit"), [("I-1.4", 3.5), ("I-3.1", 2.5), ("I-3.2", 2.5), ("II-1.3", 2.8)])
def test_the_reports_cases_are_solved_as_well_as_it_solved_them(name, limit):
    runs = [solve(name, seed) for seed in range(20)]
    assert np.median([result.model_distance(made.truth) for made, result in runs]) <= limit
    assert np.median([result.data_distance for _, result in runs]) == pytest.approx(5, abs=0.2)
    assert all(np.array_equal(result.layers["TOP"], made.tops) for made, result in runs)


@pytest.mark.parametrize("name", ["I-1.4", "I-3.1", "I-3.2", "II-1.3"])
def test_logs_without_noise_give_back_the_truth(name):
    model = CASES[name].model
    made = synthesize(model, noise=0)
    assert invert(made.well, model, tops=made.tops).model_distance(made.truth) < 0.01


@pytest.mark.parametrize("name", ["I-1.4", "I-3.3"])
def test_each_optimiser_solves_the_case_that_the_report_gave_it(name):
    _, fast = solve(name, 1)
    _, found = solve(name, 1, optimiser=CASES[name].optimiser)
    assert found.misfit == pytest.approx(fast.misfit, rel=2e-3)
    assert np.array_equal(found.layers["TOP"], fast.layers["TOP"])
    assert found.layers["POR"] == pytest.approx(fast.layers["POR"], abs=0.003)
    assert found.history[0] > 3 * found.misfit
    assert (np.diff(found.history) <= 1e-9).all()


@pytest.mark.parametrize(("optimiser", "seed"), [("genetic", 3), ("annealing", 0)])
def test_a_random_search_does_not_waste_a_boundary(optimiser, seed):
    """With these seeds a single start ends in a local minimum, at eight times the misfit."""
    model = replace(CASES["II-1.3"].model, search={})
    made = synthesize(model, seed=seed)
    result = invert(made.well, model, layers=4, optimiser=optimiser, seed=seed)
    assert result.layers["TOP"].tolist() == made.tops.tolist()


@pytest.mark.parametrize("optimiser", ["genetic", "annealing"])
def test_a_random_search_repeats_from_its_seed_and_owns_up_to_stopping_short(optimiser):
    made = synthesize(preset("shaly-sand"))
    first, again, other = (
        invert(made.well, preset("shaly-sand"), layers=4, optimiser=optimiser, iterations=5, seed=seed)
        for seed in (1, 1, 2)
    )
    assert first.misfit == again.misfit != other.misfit
    assert any("stopped short" in warning for warning in first.warnings)


def test_the_saturation_exponent_is_not_resolved_in_water():
    _, result = solve("I-3.3", 0)
    assert np.isnan(result.layers["BN"][[1, 3]]).all()
    assert np.isfinite(result.layers["POR"]).all()
    assert any(warning.startswith("not resolved") and "BN" in warning for warning in result.warnings)


def standard_scores(model, seeds, spoil=lambda made, seed: made.well, noise=None):
    """Errors of the estimates over their standard errors, for all that lies off its bounds."""
    scores = []
    for seed in seeds:
        made = synthesize(model, seed=seed, noise=noise)
        layers = invert(spoil(made, seed), model, tops=made.tops).layers
        for name in ("POR", "SX0", "SW", "VSH"):
            true = made.truth[name].values[np.searchsorted(made.truth.depth, made.tops)]
            scores += list(((layers[name] - true) / layers[f"{name}_SD"])[true < 1])
    return np.array(scores)


def test_68_percent_intervals_hold_the_truth_that_often():
    assert 0.63 <= np.mean(np.abs(standard_scores(preset("shaly-sand"), range(100))) <= 1) <= 0.73


@pytest.mark.parametrize(("size", "correlation"), [(0.15, 0.0), (0.05, 0.7)])
def test_errors_allow_for_noise_that_is_larger_than_stated_or_correlated(size, correlation):
    def spoil(made, seed):
        noise = np.random.default_rng(seed).standard_normal((made.well.depth.size, len(made.well.curves)))
        for row in range(1, len(noise)):
            noise[row] = correlation * noise[row - 1] + np.sqrt(1 - correlation**2) * noise[row]
        pairs = zip(made.well.curves, noise.T, strict=True)
        return replace(made.well, curves=[replace(c, values=c.values * (1 + size * own)) for c, own in pairs])

    # The stated errors alone would give about 0.3.
    assert 0.58 <= np.mean(np.abs(standard_scores(preset("shaly-sand"), range(50), spoil, 0)) <= 1) <= 0.8


def test_interval_inversion_is_over_three_times_as_accurate_as_pointwise():
    model = preset("shaly-sand")
    for made in (synthesize(model, seed=seed) for seed in range(5)):
        pointwise = invert(made.well, model, pointwise=True).model_distance(made.truth)
        assert pointwise > 3 * invert(made.well, model).model_distance(made.truth)
