"""The estimated model against the true porosity of real wells, with no options but RW for the old ones."""

from dataclasses import replace

import numpy as np
import pytest

from algol_ports.inversion import invert
from algol_ports.inversion._estimate.offsets import find_offsets
from benchmarks.inversion_wells import OFF_DEPTH, calibrated_cases, cases, count_rate_cases
from tapes import read_well


@pytest.fixture(scope="module")
def folder(data_folder):
    return data_folder / "porosity"


@pytest.fixture(scope="module")
def runs(folder):
    return [(case, case.solve()) for case in calibrated_cases(folder)]


def test_total_porosity_beats_the_textbook(runs):
    assert len(runs) == 13
    assert np.mean([case.error(result) for case, result in runs]) <= 2.0


def test_the_rock_is_named(runs):
    assert [result.model.minerals for _, result in runs] == [(case.mineral,) for case, _ in runs]


def test_limestone_without_shale_gets_none(runs):
    assert max(np.nanmean(result.well["VSH"].values) for case, result in runs if case.mineral == "LM") < 0.1


def test_shale_volume_is_near_the_operators(runs):
    for case, result in (run for run in runs if run[0].name.startswith("norne")):
        ours, theirs = (np.nanmean(well["VSH"].values[case.rows]) for well in (result.well, case.well))
        assert ours == pytest.approx(theirs, abs=0.04)


def test_the_errors_hold(runs):
    assert 0.58 <= np.mean([case.within(result) for case, result in runs]) <= 0.78


def test_no_operators_curve_is_read(runs):
    case, result = next(run for run in runs if run[0].name == "costa-hw-10")
    bare = replace(case.well, curves=[case.well[name] for name in ("GR", "RHOB", "NPHI", "RT")])
    np.testing.assert_array_equal(invert(bare).well["PORT"].values, result.well["PORT"].values)


@pytest.mark.parametrize("name", ["costa-hw-6", "costa-hw-8", "costa-hw-25", "costa-hw-29"])
def test_saturation_without_rw_is_near_the_operators(runs, name):
    case, result = next(run for run in runs if run[0].name == name)
    porous = result.well["POR"].values > 0.12
    ours, theirs = (np.nanmedian(well["SW"].values[porous]) for well in (result.well, case.well))
    assert ours == pytest.approx(theirs, abs=0.2)


def test_only_logs_that_are_off_depth_are_called_so(folder, runs):
    assert not any("off depth" in warning for _, result in runs for warning in result.warnings)
    grade = cases(folder)[OFF_DEPTH].solve().grade
    assert (grade, "off depth" in grade.reason, "match" in grade.advice) == ("poor", True, True)


def test_count_rate_wells_with_rw(folder):
    errors = [case.error(case.solve(with_rw=True), "POR") for case in count_rate_cases(folder)]
    assert len(errors) == 6
    assert np.mean(errors) <= 3.0


def test_an_oil_well_without_a_water_leg_keeps_its_porosity_as_an_old_well(folder):
    case = cases(folder)["costa-hw-29"].as_old_well()
    assert case.error(case.solve(with_rw=True)) < 4.5


def test_chalk_above_sand_gets_a_section_of_its_own(wells):
    result = invert(read_well(wells / "volve-19a-logs.csv")).well
    chalk, sand = result.between(3510, 3570), result.between(3880, 3915)
    assert np.median(chalk["VLM"].values) > 0.7 > 1e-6 > chalk["VSD"].values.max()
    assert np.median(sand["VSD"].values) > 0.7 > 1e-6 > sand["VLM"].values.max()


@pytest.mark.parametrize(("metres", "least"), [(1, 11), (5, 13)])
def test_a_density_that_is_put_off_depth_is_mostly_noticed(runs, metres, least):
    noticed = 0
    for _, result in runs:
        step = result.well.step * result.well.metres_per_unit
        logs = {log: result.well[log].values for log in result.logs}
        noticed += bool(find_offsets(logs | {"DEN": np.roll(logs["DEN"], round(metres / step))}, step))
    assert noticed >= least
