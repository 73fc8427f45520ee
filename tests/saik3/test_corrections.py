"""Blocks 13, 30, 31 and 44: the borehole, the diameter effect and absorption."""

import numpy as np
import pytest

from saik3 import Rock, synthetic_well
from tests.saik3.wells import WELL, changed, error, first_variant, smooth_noise

GR, NEUT = WELL["GR"].values, WELL["NEUT"].values
WASHOUT = np.abs(smooth_noise(5)) * 1.5
NEUTRON_RANGE = np.ptp(np.quantile(NEUT, [0.01, 0.99]))
DENSITY_EXCESS = 2.65 - 1.65 * WELL["TRUE_KP"].values - 0.25 * WELL["TRUE_CI"].values - 2.4


def clay_error(variant):
    return error(variant, "CI", "TRUE_CI")


def test_gamma_is_corrected_for_the_borehole():
    well = changed(CALI=8.5 + WASHOUT, GR=15 + (GR - 15) * np.exp(-0.15 * WASHOUT))
    corrected = first_variant(well, nominal_diameter=8.5, gamma_borehole=0.15)
    assert clay_error(corrected) < 0.012
    assert clay_error(first_variant(well)) > 0.03


def test_the_neutron_is_corrected_for_the_borehole():
    well = changed(CALI=8.5 + WASHOUT, NEUT=NEUT - 0.04 * NEUTRON_RANGE * WASHOUT)
    corrected = first_variant(well, nominal_diameter=8.5, neutron_borehole=0.04)
    assert corrected.logs["NEUT"].values == pytest.approx(NEUT, abs=25)
    assert not any(effect["corrected"] for effect in corrected._corrections["diameter_effects"])


@pytest.mark.parametrize("loss", [0.015, 0.03, 0.06])
def test_an_unknown_diameter_effect_is_found_by_iteration(loss):
    well = changed(CALI=8.5 + WASHOUT, NEUT=NEUT - loss * NEUTRON_RANGE * WASHOUT)
    found = first_variant(well)
    assert found._corrections["diameter_effects"][-1]["coefficient"] == pytest.approx(loss, rel=0.15)
    assert error(found) < 0.005
    assert error(first_variant(well, caliper="none")) > 1.5 * error(found)


def test_the_interpretation_interval_gets_its_own_coefficient():
    below = WELL.depth > 1150
    well = changed(CALI=8.5 + WASHOUT, NEUT=NEUT - 0.04 * NEUTRON_RANGE * WASHOUT * below)
    found = first_variant(well, calibration_base=1150, nominal_diameter=8.5)
    corrected = {effect["interval"] for effect in found._corrections["diameter_effects"] if effect["corrected"]}
    assert corrected == {"interpretation"}
    assert error(found) < 0.005 < 0.01 < error(first_variant(well, calibration_base=1150, caliper="none"))


def test_shale_that_washes_out_is_no_diameter_effect():
    variant = first_variant(changed(CALI=8.5 + 3 * WELL["TRUE_CI"].values + 0.2 * smooth_noise(2)))
    assert variant.logs["NEUT"].values == pytest.approx(NEUT)


def test_unlike_rocks_whose_hole_follows_clay_are_no_diameter_effect():
    well = synthetic_well([Rock(alpha=0.8), Rock(alpha=1.0), Rock(alpha=1.2)])
    variant = first_variant(changed(well, CALI=8.5 + well["TRUE_CI"].values))
    assert variant.logs["NEUT"].values == pytest.approx(well["NEUT"].values)


def test_gamma_is_corrected_for_absorption():
    well = changed(GR=15 + (GR - 15) * np.exp(-0.8 * DENSITY_EXCESS))
    assert clay_error(first_variant(well, gamma_absorption=0.8)) < 0.5 * clay_error(first_variant(well))


def test_the_neutron_is_corrected_for_absorption():
    well = changed(NEUT=NEUT - 0.25 * NEUTRON_RANGE * DENSITY_EXCESS)
    assert error(first_variant(well, neutron_absorption=0.25)) < 0.6 * error(first_variant(well))
