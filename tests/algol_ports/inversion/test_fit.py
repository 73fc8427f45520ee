"""The optimum and its covariance, against SciPy and brute force on the NumPy twin."""

from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest
from scipy.optimize import least_squares

from algol_ports.inversion import Basis, Bed, Zone, invert, preset, synthesize
from algol_ports.inversion._model.presets import beds
from algol_ports.inversion._synthetic.cases import CASES
from tests.algol_ports.inversion.twin import logs_of

SAND = preset("shaly-sand")
PAY = replace(
    SAND.with_values(SWEXP=0.2),
    unknown={"BM": "zone"},
    zones=(Zone(7, {"RW": 0.3}),),
    bases=(Basis("legendre", 2, ("POR",), (2,)), Basis("power", 1, ("VSH",), (2, 3))),
    beds=(
        Bed(3, {"POR": 0.2, "SW": 0.4, "VSH": 0.3, "BM": 1.8}),
        Bed(4, {"POR": (0.25, 0.04, -0.02), "SW": 0.3, "VSH": (0.15, 0.05), "BM": 1.8}, "legendre"),
        Bed(3, {"POR": 0.15, "SW": 0.7, "VSH": (0.3, 0.1), "BM": 2.1}),
        Bed(2, {"POR": 0.28, "SW": 0.2, "VSH": 0.1, "BM": 2.1}),
    ),
)


def scaled(logs):
    return np.log(np.abs(logs)) / 0.05


def readings(made, model):
    return np.column_stack([made.well[log].values for log in model.logs])


@pytest.fixture(scope="module")
def dense():
    """An inversion with series, zones and shared unknowns, and SciPy's solution of the same with a dense Jacobian."""
    made = synthesize(PAY, noise=0.02, seed=3)
    result = invert(made.well, PAY, tops=made.tops)
    unknowns, depth = result.unknowns, made.well.depth
    layer = np.searchsorted(made.tops, depth, side="right")
    zone = (depth >= 7) * 1
    x = 2 * (depth - made.tops[layer - 1]) / (made.bases - made.tops)[layer - 1]
    functions = [
        (layer == own if own else zone == own_zone)
        * (x**order if basis == "power" else np.polynomial.Legendre.basis(order)(x - 1))
        for own, own_zone, basis, order in zip(
            unknowns.layer, unknowns.zone, unknowns.basis, unknowns.order, strict=True
        )
    ]
    # The logarithm of a reading with 2 % of noise is too low by half its variance.
    data = scaled(readings(made, PAY)) + 0.02**2 / 2 / 0.05

    def parameters(vector):
        terms = vector[:, None] * functions
        return {name: terms[unknowns.parameter == name].sum(axis=0) for name in ("POR", "SW", "VSH", "BM")}

    def residuals(vector):
        logs = [logs_of(PAY, parameters(vector), own) for own in (0, 1)]
        return (scaled(np.where(zone[:, None], logs[1], logs[0])) - data).ravel()

    start = np.where(unknowns.order == 0, np.where(unknowns.parameter == "BM", 2, 0.3), 0)
    peer = least_squares(residuals, start, method="lm", xtol=1e-12)
    return result, peer.x, np.linalg.inv(peer.jac.T @ peer.jac), parameters


def test_the_optimum_is_that_of_scipy(dense):
    result, optimum, _, _ = dense
    assert len(result.unknowns) == 4 * 3 + 2 + 2 + 2
    assert (np.abs(result.unknowns.value - optimum) < 0.05 * result.unknowns.error).all()


def test_errors_and_correlations_are_those_of_the_dense_covariance(dense):
    result, _, covariance, _ = dense
    errors, count = np.sqrt(np.diag(covariance)), len(covariance)
    correlation = covariance / np.outer(errors, errors)
    assert result.unknowns.error == pytest.approx(errors, rel=0.01)
    assert result.unknowns.correlation() == pytest.approx(correlation, abs=0.005)
    chosen = result.unknowns.parameter != "SW"
    assert result.unknowns.correlation(chosen) == pytest.approx(correlation[chosen][:, chosen], abs=0.005)
    mean = np.sqrt(((correlation**2).sum() - count) / (count * (count - 1)))
    assert result.unknowns.mean_correlation == pytest.approx(mean, abs=0.002)


def test_confidence_curves_carry_the_covariance_to_every_depth(dense):
    result, _, covariance, parameters = dense
    columns = [parameters(unit) for unit in np.eye(len(covariance))]
    for name, slopes in (("POR", [c["POR"] for c in columns]), ("VSD", [c["POR"] + c["VSH"] for c in columns])):
        errors = np.sqrt(np.einsum("ud,uv,vd->d", slopes, covariance, slopes))
        assert result.well[f"{name}_SD"].values == pytest.approx(errors, rel=0.01)


def test_pointwise_inversion_is_scipys_at_each_depth():
    model = replace(SAND, beds=beds("POR SX0 SW VSH", (0.4, 0.2, 0.8, 0.4, 0.3), (0.4, 0.1, 1, 1, 0.6)))
    made = synthesize(model, seed=1)
    result, names = invert(made.well, model, pointwise=True), ("POR", "SX0", "SW", "VSH")
    for row, data in enumerate(scaled(readings(made, model))):
        peer = least_squares(
            lambda x, data=data: scaled(logs_of(model, zip(names, x, strict=True))) - data,
            [0.2, 0.9, 0.7, 0.4],
            bounds=(0.01, 1),
        )
        assert [result.well[name].values[row] for name in names] == pytest.approx(peer.x, abs=1e-3)


@pytest.mark.parametrize("name", ["shaly-sand", "metamorphic"])
def test_the_compiled_covariance_is_the_general_one(name):
    model = preset(name)
    model = replace(model, zones=(Zone(4.5, bounds={"SW": (1, 1)}), Zone(9, bounds={model.balance: (0.3, 0.3)})))
    well = synthesize(preset(name), seed=2).well
    # An unknown of a zone takes the general way, however narrow its bounds.
    exponent = model.constants_in(0)["BM"]
    shared = replace(model, unknown={"BM": "zone"}, bounds={**model.bounds, "BM": (exponent, exponent + 1e-9)})
    compiled, general = (invert(well, own, tops=well.depth[::2]).layers for own in (model, shared))
    for column in ("POR_SD", "SW_SD", "VSH_SD"):
        assert compiled[column] == pytest.approx(general[column], rel=0.01, abs=1e-5, nan_ok=True)


def test_a_depths_result_does_not_depend_on_its_neighbours():
    model = replace(SAND, beds=beds("POR SX0 SW VSH", (9, 0.2, 0.8, 0.4, 0), (9, 0.02, 1, 1, 0.98)))
    well = synthesize(model, seed=4).well
    upturned = replace(well, curves=[replace(curve, values=curve.values[::-1]) for curve in well.curves])
    first, second = (invert(own, model, pointwise=True).layers for own in (well, upturned))
    assert first["VSD"].min() == first["VSH"].min() == 0
    assert second["MISFIT"] == pytest.approx(first["MISFIT"][::-1], rel=1e-4)


@pytest.mark.parametrize("seed", range(3))
def test_the_boundaries_are_the_best_of_all_possible(seed):
    """The beds differ by less than the noise, so the best boundaries are not the true ones."""
    table = beds("POR SX0 SW VSH", (0.5, 0.2, 0.8, 0.4, 0.3), (0.4, 0.21, 0.8, 0.4, 0.3), (0.5, 0.2, 0.8, 0.42, 0.31))
    well = synthesize(replace(SAND, beds=table), seed=seed).well
    best = min(
        invert(well, SAND, tops=well.depth[list(rows)]).misfit for rows in combinations(range(1, well.depth.size), 2)
    )
    assert invert(well, SAND, layers=3).misfit == pytest.approx(best, rel=1e-4)


def test_boundaries_are_found_around_a_polynomial_layer():
    model = CASES["I-1.4"].model
    for made in (synthesize(model, seed=seed) for seed in range(3)):
        assert invert(made.well, model, layers=4).layers["TOP"].tolist() == made.tops.tolist()


def test_layers_are_not_split_where_a_series_explains_the_change():
    model = replace(SAND, beds=(SAND.beds[1], Bed(8, {"POR": (0.1, 0.1), "SX0": 0.8, "SW": (0.7, -0.2), "VSH": 0.2})))
    well = synthesize(model).well
    assert len(invert(well, model).layers["TOP"]) > 3
    assert invert(well, replace(model, bases=(Basis("legendre", 1),))).layers["TOP"].tolist() == [0, 2]


def test_a_zone_always_begins_a_layer():
    model = replace(SAND, zones=(Zone(11, {"RW": 0.45}),))
    well = synthesize(model).well
    for options in ({}, {"layers": 5}, {"tops": [6, 8, 16]}):
        assert invert(well, model, **options).layers["TOP"].tolist() == [0, 6, 8, 11, 16]


@pytest.mark.parametrize("bases", [(), (Basis("legendre", 3),)])
@pytest.mark.parametrize("optimiser", ["marquardt", "genetic-marquardt"])
def test_bounds_and_the_balance_hold_at_every_depth(bases, optimiser):
    made = synthesize(SAND)
    model = replace(SAND, bounds={"POR": (0.12, 0.25), "VSD": (0.2, 0.55), "SX0": (0.9, 0.9)}, bases=bases)
    options = {} if optimiser == "marquardt" else {"optimiser": optimiser, "iterations": 3}
    well = invert(made.well, model, tops=made.tops, **options).well
    for name, (low, high) in model.bounds.items():
        assert (np.nanmin(well[name].values), np.nanmax(well[name].values)) == pytest.approx((low, high))
    assert np.nanmax(np.abs(sum(well[name].values for name in ("POR", "VSH", "VSD")) - 1)) < 1e-6


def test_without_the_balance_the_sand_is_an_unknown():
    made = synthesize(SAND)
    result = invert(made.well, replace(SAND, balance=None), tops=made.tops)
    assert len(result.unknowns) == 20
    assert result.layers["VSD"] == pytest.approx([0.5, 0.1, 0.6, 0.3], abs=0.025)


def test_missing_samples_drop_out():
    made = synthesize(SAND)
    gone = np.random.default_rng(0).random(made.well.depth.size) < 0.3
    holed = replace(made.well, curves=[replace(c, values=np.where(gone, np.nan, c.values)) for c in made.well.curves])
    thinned = replace(
        holed, depth=holed.depth[~gone], curves=[replace(c, values=c.values[~gone]) for c in holed.curves]
    )
    first, second = (invert(well, SAND, tops=made.tops) for well in (holed, thinned))
    for name, tolerance in (("POR", 1e-6), ("SW", 1e-6), ("POR_SD", 0.05)):
        assert first.layers[name] == pytest.approx(second.layers[name], rel=tolerance)
    assert np.array_equal(np.isnan(first.well["POR"].values), gone)


def test_nothing_is_carried_into_a_long_gap_of_a_log():
    well = synthesize(replace(SAND, beds=(replace(SAND.beds[0], thickness=20),))).well
    gap = (well.depth >= 8) & (well.depth < 14)
    curves = [replace(c, values=np.where(gap & (c.mnemonic == "RD"), np.nan, c.values)) for c in well.curves]
    result = invert(replace(well, curves=curves), SAND)
    assert np.array_equal(np.isnan(result.well["SW"].values), gap)
    assert result.well["POR"].values == pytest.approx(0.2, abs=0.01)


def test_more_layers_never_fit_worse():
    well = synthesize(CASES["I-1.4"].model).well
    misfits = [invert(well, SAND, layers=count).misfit for count in range(1, 12)]
    assert all(more < fewer for fewer, more in pairwise(misfits))
