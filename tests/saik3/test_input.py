"""Blocks 1 to 12: the count check, resampling, unification and depth fitting."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.interpolate import BarycentricInterpolator

from saik3 import run
from tapes import Curve, InputError, MethodError
from tapes.paper import punch_data_tape
from tests.saik3.wells import WELL, changed, error, first_variant, interval, same_curves, smooth_noise, tape

RT, GR, NEUT = (WELL[name].values for name in ("RT", "GR", "NEUT"))


def short_by(count):
    return tape(GR=[interval(GR, stop=700), replace(interval(GR, first=600), values=GR[600:-count])])


def test_a_count_off_by_the_tolerance_stops_the_run():
    with pytest.raises(InputError, match=r"MISPREPARED DATA: INTERVAL 2 LOG GAMMA: GR has 593 values.*implies 600"):
        run(short_by(7))


def test_a_count_off_by_less_is_a_warning():
    assert any("off by 5 steps" in warning for warning in run(short_by(5)).warnings)
    with pytest.raises(InputError, match="MISPREPARED"):
        run(short_by(5), {"count_tolerance": 0.001})


@pytest.mark.parametrize(("ratio", "degree"), [(0.4, 3), (1.3, 3), (2.5, 3), (3.5, 5), (4.5, 5), (5.5, 7)])
def test_resampling_is_lagrange_of_the_degree_that_the_steps_call_for(ratio, degree):
    variant = first_variant(step=WELL.step * ratio, max_shift=0)
    places = (variant.logs.depth - WELL.depth[0]) / WELL.step
    for index in range(20, 60):
        gate = int(places[index] + 1e-6) + np.arange(-(degree // 2), degree // 2 + 2)
        expected = BarycentricInterpolator(gate, GR[gate])(places[index])
        assert variant.logs["GR"].values[index] == pytest.approx(expected, rel=1e-8)


def test_a_coarser_log_is_brought_to_the_working_step():
    cubic = 9 + ((WELL.depth - 1100) / 200) ** 3
    found = first_variant(tape(CALI=[interval(cubic, every=4)])).logs["CALI"].values
    assert found[4:-8] == pytest.approx(cubic[4:-8], abs=1e-8)


def test_gaps_stay_gaps_and_nothing_rings_beside_them():
    gamma = GR.copy()
    gamma[500:520] = np.nan
    variant = first_variant(changed(GR=gamma), step=0.2, degree=9)
    depth = variant.well.depth
    assert np.array_equal(np.isnan(variant.well["KPN"].values), (depth > WELL.depth[499]) & (depth < WELL.depth[520]))
    beside = np.abs(depth - WELL.depth[520]) < WELL.step
    assert np.nanmax(variant.logs["GR"].values[beside]) <= GR[520:522].max() + 1e-6


def test_overlapping_intervals_are_brought_to_one_scale():
    def two_runs(overlap):
        return tape(
            GR=[interval(GR, stop=600 + overlap), interval(1.6 * GR + 30, first=600)],
            NEUT=[interval(NEUT, stop=400 + overlap), interval(0.6 * NEUT - 200, first=400)],
        )

    assert same_curves(first_variant(two_runs(80)).well, first_variant().well, 1e-6)
    assert error(first_variant(two_runs(0))) > 0.03
    assert sum("overlaps no interval" in warning for warning in run(two_runs(0)).warnings) == 2
    assert "0.6250" in run(two_runs(80)).listing


def test_logs_off_depth_are_fitted_to_the_reference():
    well = changed(RT=np.roll(RT, 3), NEUT=np.roll(NEUT, -4))
    fitted = first_variant(well)
    assert fitted._corrections["shifts"] == {"resistivity": 0.75, "neutron": -1.0}
    assert error(fitted) < 0.005
    assert error(first_variant(well, max_shift=0)) > 0.03
    assert first_variant(well, depth_reference="neutron")._corrections["shifts"] == {"resistivity": 1.75, "gamma": 1.0}


def test_logs_on_depth_are_left_alone():
    assert not any(first_variant(changed(CALI=9 + smooth_noise(1)), keys=[17])._corrections["shifts"].values())


def test_key_17_fits_the_caliper_to_gamma():
    caliper = 8.5 + 2 * WELL["TRUE_CI"].values
    well = changed(CALI=np.roll(caliper, 5), NEUT=NEUT - 150 * (caliper - 8.5))
    control = {"nominal_diameter": 8.5, "neutron_borehole": 0.045}
    fitted = first_variant(well, keys=[17], **control)
    assert fitted.logs["CALI"].values[:-5] == pytest.approx(caliper[:-5])
    assert error(fitted) < 0.5 * error(first_variant(well, **control))


def test_a_well_a_tape_and_its_frames_give_the_same():
    expected = first_variant().well
    assert same_curves(first_variant(tape()).well, expected)
    assert same_curves(first_variant(punch_data_tape(tape())).well, expected)


def test_logs_of_unknown_names_on_a_tape_are_known_by_their_order():
    logs = tuple(replace(log, mnemonic=f"X{place}", unit="") for place, log in enumerate(tape().logs))
    assert run(replace(tape(), logs=logs)).curves == {"resistivity": "X0", "gamma": "X1", "neutron": "X2"}


def test_impossible_readings_are_gaps():
    result = run(changed(RT=np.where(np.arange(RT.size) == 40, -5.0, RT)))
    assert np.flatnonzero(np.isnan(result.variants[0].well["KPN"].values)).tolist() == [40]
    assert any("no rock gives" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("source", "control", "kind", "message"),
    [
        (changed(GR=None), {}, InputError, 'no gamma curve.*"gamma": CURVE'),
        (WELL, {"gamma": "RT"}, InputError, "both resistivity and gamma"),
        (WELL, {"top": 5000}, InputError, "outside the logs"),
        (WELL, {"alfa": 1}, InputError, "did you mean alpha"),
        (WELL, {"m": 0.2}, InputError, "m is 0.2"),
        (WELL, {"neutron_a": 1}, InputError, "both neutron_a and neutron_s"),
        (WELL, {"base": 1005}, MethodError, "only 21 depths"),
        (changed(GR=np.full(GR.size, 50.0)), {}, MethodError, "hardly varies"),
        (tape(GR=[interval(GR, stop=500)], RT=[interval(RT, first=600)]), {}, MethodError, "share no interval"),
    ],
)
def test_what_cannot_run_is_refused_with_the_cause(source, control, kind, message):
    with pytest.raises(kind, match=message):
        run(source, control)


def in_runs(name, values, split, overlap, gain, offset, unit):
    """One log as two curves of a file, the lower on another scale."""
    place = np.arange(values.size)
    upper, lower = np.where(place < split + overlap, values, np.nan), np.where(place >= split, values, np.nan)
    return Curve(f"{name}_3", upper, unit), Curve(name, gain * lower + offset, unit)


@pytest.mark.parametrize("unit", ["", "imp/min"])
def test_the_logging_runs_of_a_file_become_intervals_of_one_log(unit):
    curves = *in_runs("GK", GR / 10, 500, 80, 1.4, 2, "uR/h"), *in_runs("NNB", NEUT / 900, 700, 80, 3, 1, unit)
    result = run(replace(WELL, curves=(WELL["RT"], *curves)), {"rw": 0.05, "refine": 1, "classes": 1})
    assert result.curves == {"resistivity": "RT", "gamma": "GK", "neutron": "NNB"}
    assert same_curves(result.variants[0].well, first_variant().well, 1e-6)
    assert result.grade == "good"


def test_runs_that_do_not_overlap_lower_the_grade():
    result = run(
        replace(WELL, curves=(WELL["RT"], WELL["GR"], *in_runs("NNB", NEUT, 700, 0, 1, 0, "cps"))), {"rw": 0.05}
    )
    assert result.grade != "good"
    assert "overlaps no interval" in result.grade.reason


def test_the_kind_of_the_neutron_can_be_overruled():
    well = changed(NEUT=None, NPHI=NEUT / 1e4)
    assert error(first_variant(well, neutron_kind="counts")) < 0.005 < 0.05 < error(first_variant(well))


@pytest.mark.parametrize(("steps", "words"), [(3, "moved 0.75 m up"), (-3, "moved 0.75 m down")])
def test_a_warning_gives_a_shift_with_its_unit_and_the_sign_of_the_summary(steps, words):
    result = run(changed(RT=np.roll(RT, steps)), {"rw": 0.05})
    shift = result.variants[0]._corrections["shifts"]["resistivity"]
    assert [warning for warning in result.warnings if words in warning and f"shift of {shift:+g} m" in warning]
    assert not any("limit" in warning for warning in result.warnings)


@pytest.mark.parametrize("steps", [8, 9, -14])
def test_a_shift_that_stops_at_its_limit_says_so(steps):
    result = run(changed(RT=np.roll(RT, steps)), {"rw": 0.05})
    (warning,) = (warning for warning in result.warnings if "stops at its limit of 2 m" in warning)
    assert steps == 8 or f"{steps / 4:+g} m fits better" in warning
    assert result.grade != "good"


def test_a_run_in_another_unit_is_brought_to_the_range_of_the_one_above():
    well = replace(WELL, curves=(WELL["RT"], WELL["GR"], *in_runs("NNB", NEUT, 600, 0, 0.002, 0, "")))
    result = run(well, {"rw": 0.05})
    assert error(result.variants[0]) < 0.025
    assert any("is scaled to that range" in warning for warning in result.warnings)
