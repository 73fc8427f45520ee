from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from algol_ports.inversion import Bed, Log, Zone, preset, synthesize
from algol_ports.inversion._model.data import observe
from algol_ports.inversion._model.forward import Forward
from algol_ports.inversion._model.names import LOGS
from algol_ports.inversion._model.presets import PRESETS, relative_errors
from algol_ports.inversion._synthetic.cases import CASES
from tapes import Curve, InputError, Well
from tests.algol_ports.inversion.twin import logs_of

SAND = preset("shaly-sand")
EVERYTHING = replace(
    SAND,
    logs=relative_errors(" ".join(LOGS)),
    minerals=("SD", "LM"),
    constants=SAND.constants
    | {"GRLM": 9, "KLM": 0.1, "ULM": 2, "THLM": 1, "PORNLM": 0, "DELM": 2.71, "UPELM": 13.7, "ATLM": 156}
    | {"SPCHC": 7, "KMF": 1.5, "GRCH": 3, "CP": 1.2, "RSHS": 3.5, "SCHB": 1.3, "NEUTA": 7, "NEUTB": 0.8},
    zones=(Zone(100, {"DECH": 0.15, "RW": 0.05, "SWEXP": 0.4}),),
)
VARIANTS = [
    replace(EVERYTHING, resistivity=resistivity, sonic=sonic, balance=balance, tie_sx0=tied)
    for resistivity, sonic, (balance, tied) in product(
        ("indonesia", "simandoux", "archie"), ("wyllie", "raymer-hunt"), ((None, False), ("VSD", True), ("VSH", False))
    )
]
VARIANTS.append(replace(VARIANTS[-1].with_values(PORCL=0.2), sp="saraband"))


def random_rows(forward):
    random = np.random.default_rng(1)
    volumes = random.dirichlet(np.full(len(forward.volumes), 4.0), 30)
    rows = random.uniform(0.2, 1, (30, len(forward.names)))
    rows[:, forward.volumes] = volumes
    rows[:, forward.volumes[-1] + 1 :] += 1
    return rows


def test_the_reference_point():
    logs = Forward(SAND).respond([[0.2, 0.8, 0.4, 0.3, 0.5, 2, 1, 2]])[0]
    assert logs == pytest.approx([-29.4, 47.419, 0.29970, 2.25488, 325.564, 11.4933, 24.0166], rel=2e-5)


@pytest.mark.parametrize("model", VARIANTS + list(PRESETS.values()))
def test_logs_and_derivatives_agree_with_the_twin(model):
    forward = Forward(model)
    rows, zone = random_rows(forward), len(model.zones)
    for own in {0, zone}:
        logs, jacobians = forward.linearise(rows, own)
        np.testing.assert_allclose(logs, logs_of(model, zip(forward.names, rows.T, strict=True), own), rtol=1e-12)
        for column, nudge in enumerate(1e-30j * np.eye(len(forward.names))):
            slopes = logs_of(model, zip(forward.names, (rows + nudge).T, strict=True), own).imag * 1e30
            np.testing.assert_allclose(jacobians[..., column], slopes, rtol=1e-9, atol=1e-10)


def test_the_stabilised_scale_has_unit_errors_on_both_sides_of_zero():
    forward = Forward(replace(SAND, logs={"SP": Log(0.1, 2.0), "DEN": Log(0, 0.03), "RD": Log(0.2)}))
    readings = np.column_stack([np.linspace(-80, 80, 99), np.linspace(2, 3, 99), np.geomspace(0.1, 1e4, 99)])
    slopes = (forward.stabilise(readings + 1e-6) - forward.stabilise(readings - 1e-6)) / 2e-6
    np.testing.assert_allclose(slopes * forward.standard_errors(readings), 1, rtol=1e-3)
    rows = random_rows(forward)
    logs, jacobians = forward.linearise(rows)
    stable_logs, stable_jacobians = forward.linearise(rows, stabilised=True)
    np.testing.assert_allclose(stable_logs, forward.stabilise(logs))
    np.testing.assert_allclose(stable_jacobians, jacobians / forward.standard_errors(logs)[..., None])


def test_the_kernels_logarithm_is_numpys():
    forward = Forward(replace(SAND, logs={"RD": Log(1.0, 1.0)}))
    readings = np.concatenate([np.geomspace(1, 1e300, 999), np.linspace(1, 4, 999), [np.nan]])
    np.testing.assert_allclose(forward.stabilise(-readings)[:, 0], -1 - np.log(readings), rtol=1e-15)


@pytest.mark.parametrize("model", VARIANTS)
def test_the_corners_of_the_bounds_give_finite_logs(model):
    forward = Forward(model)
    corners = np.array([(*corner, 1.2, 1, 2, 7, 0.8) for corner in product((0.0, 1.0), repeat=6)])
    assert all(np.isfinite(part).all() for part in forward.linearise(corners, stabilised=True))


def test_rows_of_the_wrong_shape_or_zone_never_reach_the_kernel():
    forward = Forward(SAND)
    for rows, zone in (([[0.2, 0.8]], 0), (forward.start, 1), (forward.start, -1)):
        with pytest.raises(ValueError, match=r"columns|numbered"):
            forward.respond(rows, zone)


@pytest.mark.parametrize("model", [*PRESETS.values(), *(case.model for case in CASES.values())], ids=lambda m: m.name)
def test_synthetic_noise_has_the_models_size(model):
    made, forward = synthesize(model, step=0.01, seed=3), Forward(model)
    exact = logs_of(model, {curve.mnemonic: curve.values for curve in made.truth.curves})
    data = observe(made.well, forward)
    assert data.curves == {log: log for log in model.logs}
    residuals = data.values - forward.stabilise(exact)
    assert residuals.std(axis=0) == pytest.approx(1, abs=0.07)
    assert abs(residuals.mean()) < 0.03


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"POR": 0.2, "SX0": 1, "VSH": 0.3}, "bed 1: it lacks SW"),
        ({"POR": 0.4, "SX0": 1, "SW": 1, "VSH": 0.7}, "VSD reaches -0.1"),
        ({"POR": 0.2, "SX0": 1, "SW": 1, "VSH": 0.3, "VSD": 0.4}, "VSD follows from"),
        ({"POR": (0.2, -0.3), "SX0": 1, "SW": 1, "VSH": 0.3}, "POR reaches"),
    ],
)
def test_impossible_beds_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        synthesize(replace(SAND, beds=(Bed(5, values),)))


def test_data_are_converted_and_impossible_readings_drop_out():
    curves = (
        Curve("NPHI", [20, 30, np.nan], "%"),
        Curve("DT", [100, 61, 80], "us/ft"),
        Curve("RT", [5, 0, 7], "ohm.m"),
    )
    data = observe(Well([1, 2, 3], curves), Forward(SAND))
    assert data.curves == {"PORN": "NPHI", "AT": "DT", "RD": "RT"}
    assert data.measured[0, [2, 4, 6]] == pytest.approx([0.2, 328.084, 5])
    assert data.present.sum(axis=0).tolist() == [0, 0, 2, 0, 3, 0, 2]
    assert any("RT lies outside 0 to 1e+07 ohm.m at 1 of its depths" in warning for warning in data.warnings)
    assert any("no usable curve for SP, GR, DEN, RS" in warning for warning in data.warnings)


def test_layer_statistics_give_the_misfit():
    data = observe(synthesize(SAND).well, Forward(SAND))
    counts, means, squares = data.statistics(np.array([10]), np.array([90]))
    response = data.values[50]
    assert (counts * (means - response) ** 2 + squares).sum() == pytest.approx(
        ((data.values[10:90] - response) ** 2).sum()
    )
