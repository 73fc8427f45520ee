"""Rocks learned from labelled wells, and the columns that they give."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.stats import multivariate_t

from algol_ports.blocking import Rocks, block_well, learn_rocks
from algol_ports.blocking._readings import losses
from algol_ports.blocking._viterbi import viterbi
from tapes import Curve, InputError, MethodError, Well
from tests.results import MARKUP, check_shown

CODES = np.array([65000.0, 30000.0, 70000.0])
MEANS = np.array([[95, 2.35, 0.3], [45, 2.2, 1.0], [35, 2.6, 2.5]])
SPREADS = np.array([[18, 0.08, 0.3], [6, 0.03, 0.8], [10, 0.05, 0.5]])


def labelled(seed, gain=1.0, offset=0.0, count=2000):
    """Shale, sandstone and limestone, each with its own spread. Density rises by 0.2 a kilometre."""
    random, depth = np.random.default_rng(seed), 1000 + 0.5 * np.arange(count)
    rock = random.choice(3, count, p=[0.6, 0.3, 0.1])[np.cumsum(random.random(count) < 0.08)]
    logs = MEANS[rock] + SPREADS[rock] * random.standard_t(5, (count, 3))
    curves = [
        Curve("GR", gain * logs[:, 0] + offset, "API"),
        Curve("RHOB", logs[:, 1] + 0.2e-3 * (depth - 1500), "g/cm3"),
        Curve("RT", np.exp(logs[:, 2]), "ohm.m"),
        Curve("LITH", CODES[rock]),
    ]
    return Well(depth, curves, name=f"MADE-{seed}")


def changed(well, **curves):
    """The well with other curves in place of those named. None leaves one out."""
    return replace(well, curves=tuple(filter(None, (curves.get(own.mnemonic, own) for own in well.curves))))


def share_right(found, well=None):
    well = well or WELL
    rocks = np.array(found.rocks, float)[np.searchsorted(found.tops, well.depth, "right") - 1]
    return np.mean(rocks == well["LITH"].values)


WELLS = [labelled(0), labelled(1, 1.6, 10), labelled(2, 0.7, -5)]
ROCKS, WELL = learn_rocks(WELLS, "LITH"), labelled(3, 2.0, 30)


def test_each_rock_has_its_own_means_spread_trend_and_frequency():
    table = ROCKS.to_pandas()
    assert list(table["ROCK"]) == ["65000", "30000", "70000"]
    codes = np.concatenate([well["LITH"].values for well in WELLS])
    np.testing.assert_allclose(table["SHARE"], [np.mean(codes == code) for code in CODES])
    np.testing.assert_allclose(table["GR"], MEANS[:, 0], atol=4)
    np.testing.assert_allclose(table["RHOB"], MEANS[:, 1], atol=0.02)
    np.testing.assert_allclose(np.log(table["RT"]), MEANS[:, 2], atol=0.1)
    widening = 0.04 * np.log(WELLS[0]["RT"].values).var()
    np.testing.assert_allclose(table["RT_SD"], np.sqrt(SPREADS[:, 2] ** 2 + widening), rtol=0.25)
    spread = WELL.depth.var()  # A trend is believed as far as the depths spread beyond 300 m.
    np.testing.assert_allclose(table["RHOB_TREND"], 0.2 * spread / (spread + 300**2), atol=0.02)


def test_the_losses_are_those_of_students_law_on_the_logs_present():
    clouds, depth = ROCKS._clouds, np.array([1200.0, 1700.0])
    values = np.array([[60, 2.3, 1.0, 0.02, -0.3], [80, np.nan, 0.5, np.nan, 0.1]])
    found = losses(values, depth, clouds)[0]
    for row, kept in enumerate(np.isfinite(values)):
        laws = zip(clouds.centres(depth)[:, row], clouds.scatters, strict=True)
        truth = [multivariate_t(m[kept], s[np.ix_(kept, kept)], df=5).logpdf(values[row, kept]) for m, s in laws]
        np.testing.assert_allclose(np.diff(found[row]), -np.diff(truth))


@pytest.mark.parametrize("least", [1, 2, 3])
def test_the_path_through_a_table_of_losses_is_that_of_brute_force(least):
    table, none = np.random.default_rng(least).random((7, 3)) * 3, np.zeros(3)

    def cost(path):
        edges = np.flatnonzero(np.diff(path, prepend=-1, append=-1))
        return table[np.arange(7), path].sum() + 0.4 * (edges.size - 2) if np.diff(edges).min() >= least else np.inf

    data = (table, table, 0.0, none, np.array([0, 3]), np.arange(3)[:, None], none, none, none[None] + 0.4)
    tops, path = viterbi(*data, least, 0, tabled=True)
    assert tuple(np.repeat(path, np.diff(tops, append=7))) == min(product(range(3), repeat=7), key=cost)


def test_a_well_with_another_gamma_tool_gets_its_column():
    found = block_well(WELL, rocks=ROCKS, probability=True, keep_spikes=True)
    assert share_right(found) > 0.98
    assert found.warnings == ()
    assert found.values["GR"][0] == pytest.approx(WELL["GR"].values[WELL.depth < found.bases[0]].mean())
    assert np.median(found.probability[1:]) > 0.9


def test_mnemonics_and_units_do_not_matter():
    other = changed(
        WELL, RHOB=Curve("DEN", 1000 * WELL["RHOB"].values, "kg/m3"), RT=replace(WELL["RT"], mnemonic="ILD")
    )
    found = block_well(replace(other, depth=other.depth / 0.3048, depth_unit="ft"), rocks=ROCKS)
    assert list(found.values) == ["GR", "DEN", "ILD"]
    np.testing.assert_allclose(0.3048 * found.tops, block_well(WELL, rocks=ROCKS).tops)
    twin = learn_rocks([WELLS[0], other], "LITH").to_pandas()
    np.testing.assert_allclose(twin["RHOB"], learn_rocks([WELLS[0], WELL], "LITH").to_pandas()["RHOB"])


def test_logs_may_be_missing_from_either_side():
    gappy = changed(
        WELL, RT=None, RHOB=replace(WELL["RHOB"], values=np.where(WELL.depth < 1900, WELL["RHOB"].values, np.nan))
    )
    found = block_well(gappy, rocks=ROCKS)
    assert share_right(found) > 0.95
    assert "no curve for RT" in found.warnings[0]
    rocks = learn_rocks([gappy, *WELLS], "LITH")
    assert "RT is learned without well MADE-3" in rocks.warnings[0]
    assert share_right(block_well(WELL, rocks=rocks)) > 0.98


def test_codes_may_be_named_merged_and_left_out():
    named = learn_rocks(WELLS, "LITH", names={65000: "shale", 30000: "clean", 70000: "Clean", 5: "coal"})
    assert named.names == ("shale", "clean")
    np.testing.assert_allclose(named.shares, [ROCKS.shares[0], 1 - ROCKS.shares[0]])
    assert named.warnings == ("no labelled depth with logs has the rock coal",)
    assert learn_rocks(WELLS, "LITH", names={30000: ""}).names == ("65000", "70000")


def test_logs_too_coarse_for_contrasts_still_give_a_column():
    coarse = replace(WELL, depth=1000 + 2.0 * np.arange(2000))
    rocks = learn_rocks(coarse, "LITH")
    assert "RHOB_CONTRAST" not in rocks.to_pandas()
    assert share_right(block_well(coarse, rocks=rocks), coarse) > 0.98
    top = coarse.between(None, 2000)
    assert share_right(block_well(top, rocks=ROCKS), top) > 0.9


def test_one_long_well_does_not_outweigh_the_others():
    """Of 4,500 and 500 depths, which count as 3 to 1."""
    short = labelled(5, count=500)
    long = labelled(4, count=4500)
    long = changed(long, RT=replace(long["RT"], values=long["RT"].values * np.exp(0.2)))
    wells = [replace(well, depth=np.linspace(1000, 1500, well.depth.size)) for well in (short, long)]
    table = learn_rocks(wells, "LITH", ["RT"]).to_pandas()
    assert np.log(table["RT"][0]) == pytest.approx(MEANS[0, 2] + 0.15, abs=0.02)


def test_the_gamma_log_of_one_rock_is_not_stretched_into_several():
    logs = MEANS[0] + [3, 0.03, 0.1] * np.random.default_rng(0).normal(size=(200, 3))
    curves = [Curve("GR", logs[:, 0], "API"), Curve("RHOB", logs[:, 1], "g/cm3")]
    assert block_well(Well(1450 + 0.5 * np.arange(200), curves), rocks=ROCKS).rocks == ("65000",)


def test_a_density_tool_that_is_far_off_is_normalised_with_a_warning():
    found = block_well(changed(WELL, RHOB=replace(WELL["RHOB"], values=WELL["RHOB"].values + 0.35)), rocks=ROCKS)
    assert share_right(found) > 0.98
    assert "check its calibration" in found.warnings[0]


def test_the_resolution_and_the_order_of_the_rocks_can_be_set():
    assert len(block_well(WELL, rocks=ROCKS, layers=12).tops) == 12
    assert len(block_well(WELL, rocks=ROCKS, thickness=40).tops) == pytest.approx(25, abs=3)
    found = block_well(WELL, rocks=ROCKS, min_thickness=5)
    assert (found.bases - found.tops).min() >= 5
    found = block_well(WELL, rocks=ROCKS, transitions=[[0, 0.5, 0.5], [1, 0, 0], [1, 0, 0]])
    assert all("65000" in pair for pair in zip(found.rocks, found.rocks[1:], strict=False))
    with pytest.raises(InputError, match="learned rocks and heavy_tails"):
        block_well(WELL, rocks=ROCKS, heavy_tails=4)


def test_the_table_holds_all_that_was_learned():
    one, other = (block_well(WELL, rocks=rocks) for rocks in (ROCKS, Rocks.from_table(ROCKS.to_pandas())))
    assert (one.rocks, one.tops.tolist()) == (other.rocks, other.tops.tolist())
    assert one.steps.cost == pytest.approx(other.steps.cost)
    named = Rocks.from_table({"VERSION": [2, 2], "ROCK": [MARKUP, "b"], "GR": [100, 220], "GR_SD": [20, 40]})
    for result in (ROCKS, named, one, one.steps, block_well(WELL, rocks=named)):
        check_shown(result)


@pytest.mark.parametrize(
    ("column", "value", "message"),
    [
        ("VERSION", 3, "has version 3"),
        ("GR_SD", 0, "above zero in column GR_SD"),
        ("RHOB", "x", "needs a number in column RHOB"),
        ("R_GR_RT", 1.2, "no logs can have"),
        ("ROCK", "a", "a name of its own"),
        ("SHARE", 0, "must not forbid"),
        ("RT_SCALE", "log", "linear or logarithmic"),
        ("GR_P5", 1e4, "must be below"),
    ],
)
def test_a_bad_table(column, value, message):
    with pytest.raises(InputError, match=message):
        Rocks.from_table(ROCKS.to_pandas().assign(**{column: value}))


def test_bad_labels_and_wrong_types():
    for arguments, message in (
        ((WELLS, "FACIES"), "MADE-0 has no curve FACIES"),
        ((WELLS, "GR", ["RHOB"]), "no curve of rock codes"),
        ((WELLS, "LITH", ["GR", "LITH"]), "not the label"),
        ((["a.las"], "LITH"), "read_well"),
    ):
        with pytest.raises(InputError, match=message):
            learn_rocks(*arguments)
    with pytest.raises(MethodError, match="fewer than two rocks"):
        learn_rocks(changed(WELL, LITH=Curve("LITH", np.ones(2000))), "LITH")
    with pytest.raises(InputError, match="none of the rocks' logs"):
        block_well(changed(WELL, GR=None, RHOB=None, RT=None), rocks=ROCKS)
    with pytest.raises(TypeError, match="Rocks or a dict"):
        block_well(WELL, rocks="rocks.csv")
