from dataclasses import replace

import numpy as np
import pytest
from numpy.polynomial import Polynomial

from algol_ports.depth_matching import match_logs
from tapes import Curve, InputError, MethodError, Well
from tests.algol_ports.depth_matching.truth import (
    STEP,
    beds,
    correlation_lag,
    made_well,
    polynomial,
    recorded,
    warped,
    with_curves,
)

WELL = made_well()
DEPTH = WELL.depth
CUBIC = polynomial(DEPTH, 3, 20 * STEP, 0)(DEPTH)
OFF = warped(WELL, RHOB=CUBIC)


def miss(match, truth, name="RHOB"):
    """The mean error in samples."""
    return np.abs(match.shifts[name].at(match.well.depth) - truth).mean() / match.well.step


@pytest.mark.parametrize("degree", [0, 1, 2, 3, 6, 10])
def test_a_polynomial_of_each_degree_is_recovered(degree):
    truth = polynomial(DEPTH, degree, 30 * STEP, 1)(DEPTH)
    match = match_logs(warped(WELL, RHOB=truth), "RHOB", ["GR", "NPHI"], degree=degree)
    assert miss(match, truth) < 0.1
    assert match.shifts["RHOB"].degree == degree
    assert match.warnings == ()


@pytest.mark.parametrize("degree", [0, 2, 5])
def test_the_data_choose_the_degree(degree):
    truth = 0.4 + np.polynomial.Legendre.basis(degree, DEPTH[[0, -1]])(DEPTH)
    assert match_logs(warped(WELL, RHOB=truth), "RHOB", ["GR", "NPHI"]).shifts["RHOB"].degree == degree


def test_the_powers_are_those_of_the_shift_at_depth():
    shift = match_logs(OFF, "RHOB", ["GR", "NPHI"], degree=10).shifts["RHOB"]
    inside = shift.depths()
    np.testing.assert_allclose(Polynomial(shift.powers)(inside - shift.top), shift.at(inside), atol=1e-8)


@pytest.mark.parametrize("lag", [-27.3, -0.5, 0.25, 12.0])
def test_degree_0_agrees_with_cross_correlation(lag):
    well = warped(WELL, RT=lag * STEP)
    found = match_logs(well, "RT", "GR", degree=0).shifts["RT"].coefficients[0] / STEP
    assert found == pytest.approx(correlation_lag(np.log(well["RT"].values), well["GR"].values, 33), abs=0.1)


def test_the_regression_is_that_of_least_squares_on_the_corrected_curves():
    match = match_logs(OFF, "RHOB", ["GR", "RT"], degree=3)
    fit = match.regressions["RHOB"]
    for well, correlation in ((OFF, fit.correlation_before), (match.well, fit.correlation_after)):
        known = np.isfinite(well["RHOB"].values)
        design = np.column_stack([np.ones(DEPTH.size), well["GR"].values, np.log(well["RT"].values)])[known]
        b = np.linalg.lstsq(design, well["RHOB"].values[known], rcond=None)[0]
        assert correlation == pytest.approx(np.corrcoef(design @ b, well["RHOB"].values[known])[0, 1])
    assert [fit.intercept, fit.slopes["GR"], fit.slopes["ln RT"]] == pytest.approx(b)


def test_two_logs_of_one_run_leave_their_common_error():
    match = match_logs(warped(WELL, RHOB=CUBIC, NPHI=CUBIC), ["RHOB", "NPHI"], ["GR", "RT"], degree=3)
    assert max(miss(match, CUBIC), miss(match, CUBIC, "NPHI")) < 0.15


@pytest.mark.parametrize("options", [{"degree": 2}, {}, {"spline": 100.0}])
def test_all_logs_move_about_a_mean_of_zero(options):
    truths = {name: polynomial(DEPTH, 2, 1.5, seed)(DEPTH) for seed, name in enumerate(("GR", "RHOB", "NPHI"))}
    truths["RT"] = -sum(truths.values())
    match = match_logs(warped(WELL, **truths), list(truths), **options)
    assert max(miss(match, truth, name) for name, truth in truths.items()) < 0.15
    assert np.abs(sum(shift.at(DEPTH) for shift in match.shifts.values())).max() < 1e-6


@pytest.mark.parametrize("moved", ["LATERAL", "GR"])
def test_a_gradient_curve_is_compared_with_derivatives(moved):
    well = with_curves(WELL, LATERAL=np.gradient(np.log(WELL["RT"].values)))
    fixed = [name for name in ("LATERAL", "GR", "NPHI") if name != moved]
    match = match_logs(warped(well, **{moved: CUBIC}), moved, fixed, gradient="LATERAL", degree=3)
    assert miss(match, CUBIC, moved) < 0.15
    assert "d NPHI" in match.regressions[moved].slopes


def test_spikes_washouts_and_gaps_do_not_drag_the_fit():
    random = np.random.default_rng(0)
    density, gamma = OFF["RHOB"].values.copy(), WELL["GR"].values.copy()
    density[random.choice(DEPTH.size, 60)] = 9.0
    gamma[random.choice(DEPTH.size, 60)] = 5000.0
    density[600:800] -= 0.6 + 0.3 * beds(5, 200)
    density[1500:1750] = gamma[2200:2400] = np.nan
    match = match_logs(with_curves(OFF, RHOB=density, GR=gamma), "RHOB", ["GR", "NPHI"], degree=3)
    assert miss(match, CUBIC) < 0.15
    assert abs(np.isnan(match.well["RHOB"].values[100:-100]).sum() - 250) < 10


def test_a_spline_follows_a_sticking_tool_and_a_polynomial_says_that_it_cannot():
    stuck = np.interp(DEPTH, [3190, 3200, 3225, 3230], [0.3, 2.0, 2.0, 0.3])
    well = warped(WELL, RHOB=stuck)
    match = match_logs(well, "RHOB", ["GR", "NPHI"], spline=5.0)
    assert miss(match, stuck) < 0.3
    assert (np.diff(DEPTH + match.shifts["RHOB"].at(DEPTH)) > 0).all()
    stiff = match_logs(well, "RHOB", ["GR", "NPHI"], degree=1)
    assert stiff.shifts["RHOB"].in_doubt([3100, 3212, 3400]).tolist() == [False, True, False]
    assert "`spline`" in stiff.warnings[0]


def test_carried_curves_move_along_and_codes_stay_codes():
    zones = np.repeat([10.0, 30.0, 20.0], 1000)
    well = with_curves(warped(WELL, RHOB=8 * STEP, NPHI=8 * STEP), ZONE=np.roll(zones, 8))
    result = match_logs(well, "RHOB", ["GR", "RT"], degree=0, carry=["NPHI", "ZONE"]).well
    np.testing.assert_array_equal(result["ZONE"].values[:-8], zones[:-8])
    np.testing.assert_allclose(result["NPHI"].values[:-9], WELL["NPHI"].values[:-9], atol=0.003)
    assert result["GR"] is well["GR"]


def test_the_standard_error_holds_for_correlated_residuals():
    scores = []
    for seed in range(40):
        well = made_well(seed, 1500)
        well = with_curves(well, RHOB=well["RHOB"].values + 0.04 * beds([seed, 9], 1500))
        shift = match_logs(warped(well, RHOB=1.0), "RHOB", ["GR", "NPHI"], degree=1).shifts["RHOB"]
        scores.append((shift.at(well.depth) - 1.0) / shift.error_at(well.depth))
    assert 0.7 < np.sqrt(np.mean(np.square(scores))) < 1.35


@pytest.mark.parametrize(("count", "degree"), [(100, 0), (400, 3), (400, None), (3000, 0), (1000, 10)])
def test_unrelated_logs_are_refused(count, degree):
    for seed in range(3):
        well = with_curves(made_well(seed, count), SP=beds([seed, 7], count))
        with pytest.raises(MethodError, match="share too little"):
            match_logs(well, "SP", ["GR", "RHOB"], degree=degree)


def test_cyclic_beds_that_fit_at_many_shifts_are_refused():
    wave = np.sin(2 * np.pi * DEPTH / 2.5) + 0.05 * np.random.default_rng(0).normal(size=(2, DEPTH.size))
    with pytest.raises(MethodError, match="share too little"):
        match_logs(with_curves(WELL, A=wave[0], B=wave[1]), "A", "B", degree=0)


def test_a_stretch_without_likeness_is_in_doubt():
    density = np.where(DEPTH < 3250, OFF["RHOB"].values, 2.4 + 0.1 * beds(7, DEPTH.size))
    match = match_logs(with_curves(OFF, RHOB=density), "RHOB", ["GR", "NPHI"], degree=3)
    assert match.shifts["RHOB"].in_doubt([3100, 3400]).tolist() == [False, True]
    assert "in doubt" in match.warnings[0]


def test_a_shift_beyond_the_limit_is_refused_until_the_limit_is_raised():
    well = warped(WELL, RHOB=7.0)
    with pytest.raises(MethodError, match="raise `max_shift`"):
        match_logs(well, "RHOB", ["GR", "NPHI"], degree=0)
    assert miss(match_logs(well, "RHOB", ["GR", "NPHI"], degree=0, max_shift=30), 7.0) < 0.1


def test_the_default_limit_is_5_m_in_any_unit():
    well = replace(warped(WELL, RHOB=4.5), depth=DEPTH / 0.3048, depth_unit="ft")
    assert miss(match_logs(well, "RHOB", ["GR", "NPHI"], degree=0), 4.5 / 0.3048) < 0.1


def test_long_fine_and_irregular_wells():
    long = made_well(count=13_000)
    truth = polynomial(long.depth, 3, 3.0, 0)(long.depth)
    assert miss(match_logs(warped(long, RHOB=truth), "RHOB", ["GR", "NPHI"], degree=3), truth) < 0.1
    dense = np.arange(DEPTH[0], DEPTH[-1], 0.02)
    for depth in (dense, np.delete(DEPTH, np.r_[500:600, 900:2000:7])):
        well = Well(depth, [Curve(curve.mnemonic, np.interp(depth, DEPTH, curve.values)) for curve in OFF.curves])
        match = match_logs(well, "RHOB", ["GR", "NPHI"], degree=3)
        assert miss(match, np.interp(depth, DEPTH, CUBIC)) * well.step < 0.1 * STEP
        np.testing.assert_array_equal(match.well.depth, depth)


def test_the_plain_iteration_is_equation_3_14_at_rest():
    truth = CUBIC / 10
    match = match_logs(warped(WELL, RHOB=truth), "RHOB", ["GR", "NPHI"], degree=3, plain=True)
    assert miss(match, truth) < 0.1
    moved, x = match.well["RHOB"].values, np.linspace(-1, 1, DEPTH.size)
    terms = [-np.gradient(moved) * x**power for power in range(4)]
    matrix = np.column_stack([np.ones(DEPTH.size), WELL["GR"].values, WELL["NPHI"].values, *terms])[5:-5]
    further = Polynomial(np.linalg.lstsq(matrix, moved[5:-5], rcond=None)[0][3:])(x)
    assert np.abs(further).mean() < 0.03 < 0.3 < np.abs(truth).mean() / STEP


def test_the_plain_iteration_owns_up_to_a_shift_out_of_its_reach():
    well = with_curves(WELL, A=beds(1, 3000, 3), B=recorded(DEPTH, beds(1, 3000, 3), 4.0))
    match = match_logs(well, "B", "A", degree=0, plain=True)
    assert miss(match, 4.0, "B") > 10
    assert "Taylor step's reach" in match.warnings[0]


def test_a_dead_reference_is_left_out_and_a_dead_moved_curve_refused():
    well = with_curves(OFF, BS=np.full(DEPTH.size, 8.5), EMPTY=np.full(DEPTH.size, np.nan))
    match = match_logs(well, "RHOB", ["BS", "GR", "NPHI", "EMPTY"], degree=3)
    assert [warning.split()[0] for warning in match.warnings] == ["BS", "EMPTY"]
    for move, to in (("BS", "GR"), ("GR", "EMPTY")):
        with pytest.raises(MethodError, match="nothing can be matched"):
            match_logs(well, move, to)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"degree": -1}, "whole number"),
        ({"degree": 1.5}, "whole number"),
        ({"max_shift": 0}, "above zero"),
        ({"spline": 0.1}, "too close"),
        ({"spline": 20, "plain": True}, "no spline"),
        ({"carry": "GR"}, "cannot be carried"),
        ({"carry": {"NPHI": "GR"}}, "does not move"),
        ({"gradient": "RT"}, "takes no part"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        match_logs(OFF, "RHOB", "GR", **options)
