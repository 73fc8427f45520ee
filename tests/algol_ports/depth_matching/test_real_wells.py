import pytest

from algol_ports.depth_matching import match_logs
from tapes import MethodError, read_well
from tests.algol_ports.depth_matching import real
from tests.algol_ports.depth_matching.truth import correlation_lag, with_curves


@pytest.fixture(scope="module", params=real.FILES)
def well(request, wells):
    return real.load(wells, request.param)


@pytest.mark.parametrize("degree", [3, 10])
def test_a_log_against_a_warped_copy(well, degree):
    assert real.against_itself(well, "GR", 3, degree, 0) <= 0.1


def test_a_warped_log_against_other_kinds(well):
    assert real.against_others(well, "RHOB", 3, 0, real.by_matching(3)) <= 1


def test_degree_0_agrees_with_cross_correlation(well):
    copied = real.noisy_copy(well, "RHOB", 13.3 * well.step, 0)
    found = match_logs(copied, "COPY", "RHOB", degree=0).shifts["COPY"].coefficients[0] / well.step
    assert found == pytest.approx(correlation_lag(copied["COPY"].values, well["RHOB"].values, 33), abs=0.1)


def test_the_plain_iteration_finds_the_correlations_peak_between_logs_of_two_kinds(well):
    sonic = real.kinds(well)[3]
    found = match_logs(well, "RHOB", sonic, degree=0, plain=True).shifts["RHOB"].coefficients[0] / well.step
    assert found == pytest.approx(correlation_lag(well["RHOB"].values, well[sonic].values, 33), abs=0.3)


def test_a_log_turned_upside_down_is_refused(well):
    with pytest.raises(MethodError, match="share too little"):
        match_logs(with_curves(well, X=well["RHOB"].values[::-1]), "X", ["GR", "NPHI"], degree=2)


@pytest.mark.parametrize(("further", "by_run"), [(0, True), (1.5, True), (1.5, False)])
def test_volve_core_finds_the_operators_depths(wells, further, by_run):
    assert real.volve_core(wells, ["RHOB", "NPHI"], further, by_run=by_run) <= 0.3


@pytest.mark.parametrize("name", real.TROLL)
def test_troll_column_is_restored(wells, name):
    assert real.troll_column(read_well(wells / name), 3, 3, 0) <= 0.3
