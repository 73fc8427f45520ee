"""Errors in p.u. on real wells. docs/accuracy.md has the figures, and benchmarks/bench_trust.py prints them."""

import numpy as np
import pytest

from benchmarks.real_porosity import listed_trials, long_trials
from saik3 import run
from tapes import read_well


@pytest.fixture(scope="module")
def real(data_folder):
    return listed_trials(data_folder, "counts")


@pytest.fixture(scope="module")
def made(data_folder):
    return listed_trials(data_folder, "calibrated")


def test_real_count_rates_beat_two_point_scaling_with_no_option(real):
    errors, results = zip(*(trial.saik3() for trial in real), strict=True)
    assert [result.curves["neutron"] for result in results] == ["NEUT"] * 4 + ["FCPS", "CFTC"]
    assert np.mean(errors) <= 3.6 < np.mean([trial.two_point() for trial in real])
    assert max(errors) < 6.5
    assert {result.grade for result in results} <= {"fair", "poor"}


def test_rw_and_plugs_each_improve_on_that(real):
    assert np.mean([trial.saik3({"rw": trial.rw})[0] for trial in real]) <= 3.0
    assert np.mean([trial.saik3(calibrate=trial.plugs(seed))[0] for trial in real for seed in range(3)]) <= 2.3


def test_calibrated_wells_turned_into_counts(made):
    outcomes = {trial.name: trial.saik3({"rw": trial.rw}) for trial in made}
    errors = [error for error, _ in outcomes.values()]
    assert np.mean(errors) <= 3.8
    assert max(errors) < 6.5
    assert "hydrocarbons" in outcomes["costa-hw-29"][1].grade.reason


def test_the_grade_follows_the_error(data_folder, real, made):
    runs = [trial.saik3({"rw": trial.rw}) for trial in (*real, *made, *long_trials(data_folder))]
    errors, grades = np.array([error for error, _ in runs]), np.array([result.grade for _, result in runs])
    assert errors[grades == "good"].max() < 4
    assert errors[grades == "good"].mean() + 1 < errors[grades == "poor"].mean()
    assert np.mean(grades[errors < 4] == "poor") <= 1 / 3


def test_given_end_points_on_a_limestone_without_shale(made):
    assert max(trial.saik3({"w": 0.3, "kp1": 0.015})[0] for trial in made if "costa" in trial.name) < 8


@pytest.mark.parametrize("control", [{}, {"rw": 0.22}])
def test_walakpas_shales_are_no_pay_and_its_sands_stand_out(wells, control):
    found = run(read_well(wells / "walakpa-1.las"), control).variants[0].well

    def median(name, top, base):
        return np.nanmedian(found.between(top, base)[name].values)

    for shale in ((100, 1701), (1701, 2071), (2087, 2990), (3102, 3224)):
        assert median("KPN", *shale) < 0.12
        assert median("CI", *shale) > 0.45
        assert np.mean(found.between(*shale)["KRG"].values > 0.4) < 0.03  # the Torok has a resistive sand
    for sand in ((2071, 2087), (2990, 3102)):
        assert median("CI", *sand) < 0.25
        assert median("KPN", *sand) > 0.15
