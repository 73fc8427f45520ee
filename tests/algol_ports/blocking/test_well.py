from dataclasses import replace

import numpy as np
import pytest

from algol_ports.blocking import block_well
from tapes import Curve, InputError, MethodError, Well, read_well

ROCKS = {"shale": {"GR": 110, "ILD": 2}, "sand": {"GR": 40, "ILD": 20}, "limestone": {"GR": 20, "ILD": 300}}
COLUMN = ("shale", "sand", "shale", "limestone", "sand")
TOPS = [1000, 1020, 1035, 1060, 1070]


def made_well():
    depth = 1000 + 0.25 * np.arange(400)
    rocks = np.array(COLUMN)[np.searchsorted(TOPS, depth, "right") - 1]
    noise = np.random.default_rng(0).normal(size=(2, 400))
    gamma = [ROCKS[rock]["GR"] for rock in rocks] + 4 * noise[0]
    resistivity = [ROCKS[rock]["ILD"] for rock in rocks] * np.exp(0.1 * noise[1])
    return Well(depth, (Curve("GR", gamma, "API"), Curve("ILD", resistivity, "ohm.m")), name="MADE-1")


def changed(well, name, rows, value):
    values = well[name].values.copy()
    values[rows] = value
    return replace(well, curves=tuple(replace(c, values=values) if c.mnemonic == name else c for c in well.curves))


def without(well, rows):
    return changed(changed(well, "GR", rows, np.nan), "ILD", rows, np.nan)


def test_layers_are_half_open_and_hold_the_means():
    well = made_well()
    found = block_well(well)
    assert (found.tops.tolist(), found.bases.tolist()) == (TOPS, [*TOPS[1:], 1100])
    assert (found.logarithmic, found.warnings) == (("ILD",), ())
    for layer, (top, base) in enumerate(zip(found.tops, found.bases, strict=True)):
        rows = (well.depth >= top) & (well.depth < base)
        assert found.values["GR"][layer] == pytest.approx(well["GR"].values[rows].mean())
        np.testing.assert_allclose(found.blocked["ILD"].values[rows], np.exp(np.log(well["ILD"].values[rows]).mean()))


def test_a_scale_can_be_chosen():
    well = made_well()
    found = block_well(well, layers=1, logarithmic={"ild": False, "GR": True})
    assert found.logarithmic == ("GR",)
    assert found.values["ILD"][0] == pytest.approx(well["ILD"].values.mean())


def test_unlogged_ends_are_cut_and_a_long_gap_is_flagged():
    found = block_well(without(made_well(), np.r_[:20, 160:220, 390:400]))
    assert (found.tops.tolist(), found.bases[-1]) == ([1005, *TOPS[1:]], 1097.5)
    assert "from 1040 to 1055 m" in found.warnings[0]
    assert block_well(without(made_well(), np.r_[160:163])).warnings == ()


def test_absent_rows_are_a_gap():
    well, kept = made_well(), np.r_[:160, 220:400]
    holed = Well(well.depth[kept], tuple(replace(c, values=c.values[kept]) for c in well.curves))
    assert block_well(holed).tops.tolist() == TOPS


def test_a_resistivity_without_a_logarithm_is_left_out():
    found = block_well(changed(made_well(), "ILD", [5, 6], [0, -3]))
    assert found.tops.tolist() == TOPS
    assert "2 values of zero or less" in found.warnings[0]


def test_a_spike_is_no_bed_unless_it_is_kept_or_the_step_is_coarse():
    coarse = changed(made_well(), "GR", [30], 5000)
    fine = replace(coarse, depth=0.1 * np.arange(400))
    found = block_well(fine)
    assert (len(found.tops), found.values["GR"][0]) == (5, pytest.approx(110, abs=1))
    assert found.warnings == ("spikes of GR are left out, at 3 m; `keep_spikes=True` keeps them",)
    assert block_well(fine, keep_spikes=True).values["GR"].max() == pytest.approx(5000)
    assert block_well(coarse).values["GR"].max() == pytest.approx(5000)


def test_an_empty_curve_takes_no_part():
    found = block_well(changed(made_well(), "GR", slice(None), np.nan), ["GR", "ILD"])
    assert (found.tops.tolist(), np.isnan(found.values["GR"]).all()) == (TOPS, True)
    assert "GR has no value" in found.warnings[0]
    with pytest.raises(MethodError, match="no value of GR"):
        block_well(without(made_well(), slice(None)), ["GR"])


def test_a_single_depth_is_one_layer():
    found = block_well(Well([5.0], (Curve("GR", [50.0]),)))
    assert found.values["GR"].tolist() == [50]
    assert "too few to tell noise from beds" in found.warnings[0]


def test_rocks_give_a_column_and_a_wrong_table_is_flagged():
    found = block_well(made_well(), rocks=ROCKS)
    assert (found.rocks, found.tops.tolist(), found.warnings) == (COLUMN, TOPS, ())
    np.testing.assert_allclose(found.values["ILD"], [2, 20, 2, 300, 20])
    wrong = {name: {**own, "GR": 100 * own["GR"]} for name, own in ROCKS.items()}
    assert "100 % of the interval" in block_well(made_well(), rocks=wrong).warnings[0]


def test_sigma_may_come_from_a_curve():
    well = made_well()
    sigma = np.where((well.depth >= 1020) & (well.depth < 1035), 1000.0, 4.0)
    sigma[-3:] = np.nan
    found = block_well(replace(well, curves=(*well.curves, Curve("SD", sigma))), "GR", sigma={"GR": "SD"})
    assert found.tops.tolist() == [1000, 1060, 1070]
    assert "3 values of GR have no sigma" in found.warnings[0]


def test_the_least_thickness_is_never_undercut():
    found = block_well(made_well(), min_thickness=10.1)
    assert (found.bases - found.tops).min() == 10.25


def test_slopes_are_per_depth_unit():
    depth = 0.5 * np.arange(1, 201)
    well = Well(depth, (Curve("A", 0.02 * depth + (depth >= 50)),))
    found = block_well(well, ["A"], levels=[[0, 1]], slopes=[0, 0.02], sigma={"A": 0.05}, thickness=50)
    assert found.tops.tolist() == [0.5, 50]
    np.testing.assert_allclose(found.steps.trend[:, 0], 0.02 * depth)


def test_the_probability_of_a_top_sums_over_its_neighbours():
    well = Well(np.arange(41.0), (Curve("A", np.r_[np.zeros(20), 0.5, np.ones(20)]),))
    options = {"sigma": {"A": 0.1}, "layers": 2, "probability": True}
    assert block_well(well, "A", min_thickness=2, **options).probability[1] == pytest.approx(0.5, abs=0.01)
    assert block_well(well, "A", min_thickness=3, **options).probability[1] == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"curves": []}, "no curve is named"),
        ({"curves": ["GR", "gr"]}, "named twice"),
        ({"thickness": 0.1}, "0.1 m is below the step of 0.25 m"),
        ({"thickness": 2, "min_thickness": 3}, "below the least thickness of 3 m"),
        ({"min_thickness": 101}, "fits in the 100 m"),
        ({"sigma": {"SP": 1}}, "not one of the curves"),
        ({"sigma": {"GR": 0}}, "above zero"),
        ({"levels": [2, [0, 1]]}, "ILD is blocked in logarithms"),
        ({"rocks": {}}, "empty"),
        ({"rocks": {"sand": {"GR": 1, "ILD": 2}, "shale": {"GR": 3}}}, "shale needs one value of ILD"),
    ],
)
def test_wrong_options_are_named(options, message):
    with pytest.raises(InputError, match=message):
        block_well(made_well(), **options)


@pytest.mark.parametrize("thickness", [None, 50])
def test_a_real_well_gives_the_same_beds_in_other_units(wells, thickness):
    well = read_well(wells / "walakpa-1.las")
    other = (
        Curve("GR", well["GR"].values / 16.5, "uR/h"),
        Curve("RHOB", 1000 * well["RHOB"].values, "kg/m3"),
        Curve("CILD", 1000 / well["ILD"].values, "mS/m"),
    )
    feet = block_well(well, ["GR", "RHOB", "ILD"], thickness=thickness)
    metres = block_well(Well(0.3048 * well.depth, other), thickness=thickness and 0.3048 * thickness)
    np.testing.assert_allclose(metres.tops, 0.3048 * feet.tops)
