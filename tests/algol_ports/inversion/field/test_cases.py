"""The report's fields and the project's own, against their truth."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial.legendre import legval

from algol_ports.inversion.field import Site, correlate, estimate_field_model, synthesize_field
from tapes import InputError, Well, read_well
from tests.algol_ports.inversion.field.fields import solve, squares, warned
from tests.algol_ports.inversion.twin import logs_of


@pytest.mark.parametrize(
    ("name", "fixed"), [("anticline", True), ("anticline", False), ("pinch-out", False), ("dome", False)]
)
def test_the_median_of_many_seeds(name, fixed):
    boundaries, distances, parameters = [], [], []
    for seed in range(5 if name == "dome" else 20):
        made = synthesize_field(name, seed=seed)
        result = solve(made, tops=made.depths if fixed else None)
        boundaries.append(np.abs(result.depths - made.depths).max())
        distances.append(result.data_distance)
        errors = [(result.layers[n] - true[0]) / result.layers[f"{n}_SD"] for n, true in made.parameters.items()]
        parameters.append(np.abs(errors).max())
    assert max(boundaries) <= 0.1
    assert np.median(distances) == pytest.approx(5, abs=0.15)
    assert np.median(parameters) <= 3


def test_the_synthetic_pinch_out_is_table_13():
    made = synthesize_field("pinch-out", noise=0)
    u = np.linspace(-1, 1, 6)
    truth = np.array([legval(u, [3.32, 0.4, -0.15, 0.25, -0.15]), legval(u, [7.2, 2.65, -0.59, 0.97, -0.61])]).T
    assert made.depths == pytest.approx(truth)
    rocks = {"POR": [0.05, 0.3, 0.05], "SW": [1, 0.8**5, 1], "VSH": [0.8, 0.1, 0.1], "VSD": [0.1, 0.6, 0.05]}
    logs = logs_of(made.model, {name: np.array(values, dtype=float) for name, values in rocks.items()})
    for site, depths in zip(made.sites, truth, strict=True):
        layers = (site.well.depth[:, None] >= depths).sum(axis=1)
        assert np.column_stack([curve.values for curve in site.well.curves]) == pytest.approx(logs[layers])
    assert made.model.origins["KLM"] == made.model.origins["GRSH"] == "assumed for the field"


def test_the_layer_that_pinches_out_is_absent_from_the_first_well():
    result = solve(synthesize_field("pinch-out"))
    assert result.status[:, 1].tolist() == ["pinched out"] + ["logged"] * 5
    assert result.depths[0, 0] == result.depths[0, 1]
    assert np.isnan(result.in_wells["POR"][:, 1]).tolist() == [True] + [False] * 5
    assert (np.diff(result.surfaces(np.linspace(-500, 1500, 400))[0]) >= 0).all()


def test_derived_quantities_and_their_errors():
    runs = [solve(synthesize_field("anticline", seed=seed)).layers for seed in range(20)]
    for name, truth in (("SCHM", 0.8 - 0.8**5), ("SCHR", 0.2), ("PERM", 0.136 * 30**4.4 / 400)):
        values, error = np.array([run[name][2] for run in runs]), runs[0][f"{name}_SD"][2]
        assert values.mean() == pytest.approx(truth, abs=error)
        assert values.std() == pytest.approx(error, rel=0.45)


def test_errors_hold_the_truth_as_often_as_they_should():
    parameters, boundaries = [], []
    for seed in range(25):
        made = synthesize_field("random", wells=8, layers=4, depths=200, seed=seed)
        result = solve(made)
        parameters += [(result.layers[n] - made.parameters[n][0]) / result.layers[f"{n}_SD"] for n in ("POR", "VSH")]
        boundaries.append((result.depths - made.depths) / result.errors)
    assert 0.6 < np.mean(np.abs(parameters) <= 1) < 0.78
    assert 0.58 < np.mean(np.abs(boundaries) <= 1) < 0.8


def test_annealing_reaches_the_same_optimum():
    made = synthesize_field("anticline")
    result = solve(made, optimiser="annealing", iterations=900)
    assert np.abs(result.depths - made.depths).max() <= 0.1
    assert squares(result) < squares(solve(made)) + 5
    assert result.history[0] > 5 * result.history[-1]
    assert not result.warnings


def test_annealing_is_seeded_and_says_when_it_stopped_short():
    made = synthesize_field("anticline")
    first, again, other = (solve(made, optimiser="annealing", iterations=12, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first.depths, again.depths)
    assert not np.array_equal(first.depths, other.depths)
    assert warned(first, "the annealing ended at")


def test_regularisation_holds_the_annealing_at_its_start():
    made, start = synthesize_field("anticline"), np.tile([2.05, 5.05], (5, 1))
    held, free = (solve(made, optimiser="annealing", iterations=60, start=start, regularisation=w) for w in (1e12, 0))
    assert np.abs(held.depths - start).max() < 0.05
    assert np.abs(free.depths - start).max() > 1


def test_annealing_keeps_held_tops_and_finds_trends():
    made = synthesize_field("trend")
    result = solve(
        made, optimiser="annealing", iterations=900, tops=made.depths, lateral={"POR": [0, 1, 0], "VSH": [0, 1, 0]}
    )
    assert result.depths == pytest.approx(made.depths)
    assert result.in_wells["VSH"] == pytest.approx(made.parameters["VSH"], abs=0.01)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("anticlin", {}, "unknown field"),
        ("dome", {"wells": 4}, "only `random`"),
        ("random", {"layers": 1}, "number of layers"),
        ("random", {"wells": 5000, "depths": 5000}, "5,000,000"),
        ("dome", {"step": 0}, "another step"),
        ("dome", {"noise": 5}, "fraction"),
    ],
)
def test_a_synthetic_field_refuses(name, options, words):
    with pytest.raises(InputError, match=words):
        synthesize_field(name, **options)


@pytest.mark.parametrize("layers", [4, 5, 6, 8])
def test_the_top_of_the_troll_sand(wells, layers):
    sites, tops = [], []
    for number in (7, 9, 10):
        well = read_well(wells / f"troll-31_2-{number}.las").between(1400, 1650)
        tops.append(well.depth[np.argmax(well["FORCE_2020_LITHOFACIES_LITHOLOGY"].values == 30000)])
        logs = replace(well, curves=[curve for curve in well.curves if not curve.mnemonic.startswith("FORCE")])
        sites.append(Site(logs, np.nanmean(well["X_LOC"].values), np.nanmean(well["Y_LOC"].values), 25.0))
    result = correlate(sites, estimate_field_model(sites), layers=layers, degree=1)
    assert tops == pytest.approx([1545, 1548, 1600], abs=1.5)
    assert np.abs(result.depths.T - tops).max(axis=1).min() < 5


def test_a_real_log_folded_and_stretched_is_cut_at_the_same_beds(wells):
    source, random = read_well(wells / "walakpa-1.las").between(2700, 3500), np.random.default_rng(0)
    x = np.linspace(-1, 1, 7)
    shifts, stretches, sites = 90 * x**2 - 30 * x, 1 + 0.15 * x, []
    for place, shift, stretch in zip(x, shifts, stretches, strict=True):
        rows = slice(*random.integers(1, 100, 2) * [1, -1], 2)
        noise = 1 + 0.02 * random.standard_normal((len(source.curves), source.depth[rows].size))
        curves = [
            replace(curve, values=curve.values[rows] * own) for curve, own in zip(source.curves, noise, strict=True)
        ]
        sites.append(Site(Well(3100 + (source.depth[rows] - 3100) * stretch + shift, curves, "ft"), place))
    result = correlate(sites, estimate_field_model(sites), layers=5, degree=2)
    in_source = 3100 + (result.depths - 3100 - shifts[:, None]) / stretches[:, None]
    assert result.depth_unit == "ft"
    assert np.ptp(in_source, axis=0).max() < 3
