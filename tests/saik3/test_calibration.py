"""Blocks 16 to 43: autocalibration, against wells of known truth."""

from itertools import permutations

import numpy as np
import pytest

from saik3 import Rock, run, synthetic_well
from saik3._forward import conductivity
from saik3.segments import lines
from tapes import MethodError
from tests.saik3.wells import ROCK, TRUE_HYDROGEN, WELL, changed, error, first_variant, same_curves

GR, NEUT, CLAY, POROSITY = (WELL[name].values for name in ("GR", "NEUT", "TRUE_CI", "TRUE_KP"))
THREE_ROCKS = [
    Rock(m=1.6, alpha=0.8, w=0.3, sigma_clay=0.15),
    Rock(m=1.9, alpha=1.0, w=0.35, sigma_clay=0.3),
    Rock(m=2.2, alpha=1.2, w=0.4, sigma_clay=0.6),
]


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize(("refine", "exponents", "porosity"), [(0, 0.15, 0.02), (1, 0.05, 0.008)])
def test_the_forward_model_is_recovered(seed, refine, exponents, porosity):
    rng = np.random.default_rng(seed)
    rock = Rock(m=rng.uniform(1.6, 2.2), alpha=rng.uniform(0.8, 1.2), rw=rng.uniform(0.02, 0.2))
    well = synthetic_well([rock], noise=0.01 * (1 + seed % 3), seed=seed)
    variant = run(well, {"rw": rock.rw, "refine": refine}).variants[0]
    assert list(variant.classes) == ["A"]
    found = variant.classes["A"]
    assert (found.m, found.alpha) == pytest.approx((rock.m, rock.alpha), rel=exponents)
    assert error(variant, well=well) <= porosity
    assert set(found.origin.values()) == {"fitted", "given"}


def test_pay_is_found_and_is_not_taken_for_another_rock():
    well = synthetic_well([ROCK], pay=0.5, seed=1)
    variant = first_variant(well, classes=3)
    pay = well["TRUE_KRG"].values > 0
    assert list(variant.classes) == ["A"]
    assert np.abs(variant.well["KRG"].values - well["TRUE_KRG"].values)[pay].mean() < 0.04


def test_the_results_follow_from_the_reported_parameters_by_equations_33_to_36():
    variant = first_variant(refine=0, porosity_cutoff=0, clay_cutoff=1)
    rock, scale = variant.classes["A"], variant.classes["A"]._scale
    m, w, sigma_i, sigma = rock.m, rock.w, rock.sigma_clay, 1 / WELL["RT"].values
    clay = np.clip((GR - scale["ig_min"]) / (scale["ig_max"] - scale["ig_min"]), 0, 1) ** (1 / rock.alpha)
    relative = (NEUT - scale["in_min"]) / (scale["in_max"] - scale["in_min"])
    neutron = np.maximum(w * ((w / rock.kp1) ** -relative - clay), 0)
    above = sigma_i * (3 - clay) * np.maximum(9 * sigma - (6 - clay) * clay * sigma_i, 0)
    below = (27 * sigma_i - 9 * clay * (sigma + 2 * sigma_i) + (9 - clay) * clay**2 * sigma_i) / rock.rw
    resistivity = (above / below) ** (1 / m)
    saturation = np.maximum(neutron - resistivity, 0) / np.maximum(neutron, 1e-300)
    for name, expected in (("CI", clay), ("KPN", neutron), ("KPR", resistivity), ("KRG", saturation)):
        assert variant.well[name].values == pytest.approx(expected, abs=1e-5), name


def test_the_parameters_follow_from_the_reported_lines_by_equations_26_to_32():
    rock = first_variant(refine=0).classes["A"]
    (a, b), (c, d), (e, f) = (plot.fitted for plot in rock._plots)
    assert np.exp(b / a) == pytest.approx(1, abs=0.002)
    expected = -a * e / c, 1 / c, 9 / 5 * np.exp(d - b * c / a), np.exp(c * f / (a * e)), np.exp(c * (f + e) / (a * e))
    assert (rock.m, rock.alpha, rock.sigma_clay, rock.w, rock.kp1) == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize("control", [{}, {"refine": 0}, {"rw": None}, {"top": 1100, "base": 1125}])
def test_gain_and_offset_of_gamma_and_neutron_change_nothing(control):
    rescaled = first_variant(changed(GR=0.013 * GR + 7, NEUT=37 * NEUT - 5000), **control)
    assert same_curves(rescaled.well, first_variant(**control).well, 1e-6)


def test_scale_correction_finds_pure_clay_beyond_the_highest_gamma():
    """The neutron sees pure clay where gamma has a gap, as a tool's calibration and w tell."""
    well = changed(GR=np.where(CLAY < 0.6, GR, np.nan), NEUT=None, NPHI=TRUE_HYDROGEN)
    variant = first_variant(well, w=ROCK.w)
    assert np.nanmax(well["GR"].values) < 90
    assert variant.classes["A"]._scale["ig_max"] == pytest.approx(135, rel=0.02)
    assert error(variant, "CI", "TRUE_CI") < 0.005


def test_scale_correction_is_not_misled_by_hot_beds():
    hot = np.where((np.arange(GR.size) % 400 < 20) & (CLAY > 0.5), 220, GR)
    assert np.quantile(hot, 0.99) == 220
    assert first_variant(changed(GR=hot)).classes["A"]._scale["ig_max"] == pytest.approx(135, rel=0.03)


def slightly_porous():
    """A third of the clayey depths have a little porosity, which only a strict band leaves out."""
    rng = np.random.default_rng(0)
    well = synthetic_well([ROCK], samples=1200, noise=0.02, seed=3)
    extra = np.where((POROSITY == 0) & (rng.random(GR.size) < 0.4), rng.uniform(0, 0.25, GR.size) * ROCK.w * CLAY, 0)
    neutron = well["NEUT"].values - 3600 * np.log1p(extra / TRUE_HYDROGEN) / np.log(ROCK.w / ROCK.kp1)
    return changed(well, NEUT=neutron), extra


def test_each_restriction_is_stricter_than_the_last(monkeypatch):
    well, extra = slightly_porous()
    admitted = []
    for restriction in lines.RESTRICTIONS:
        monkeypatch.setattr(lines, "RESTRICTIONS", (restriction,) * 3)
        tight, _, water = (plot.chosen for plot in first_variant(well, refine=0).classes["A"]._plots)
        admitted.append((extra[tight].mean(), (ROCK.w * CLAY / TRUE_HYDROGEN)[water].max()))
    (porosity_1, clay_1), (porosity_2, clay_2), (porosity_3, clay_3) = admitted
    assert porosity_1 > porosity_2 > porosity_3
    assert clay_1 > clay_2 > clay_3


def test_the_lines_go_through_the_depths_that_they_are_meant_for():
    tight, _, water = (plot.chosen for plot in first_variant().classes["A"]._plots)
    assert min(tight.sum(), water.sum()) > 150
    assert POROSITY[tight].mean() < 0.001
    assert not WELL["TRUE_KRG"].values[water].any()


def test_the_geometric_restriction_keeps_out_depths_whose_logarithm_is_noise():
    well = changed(GR=GR + np.random.default_rng(0).normal(0, 1.5, GR.size))
    plot = first_variant(well).classes["A"]._plots[0]
    assert plot.x[plot.chosen].min() > np.log(0.09) > np.nanmin(plot.x)


def test_the_geometric_restriction_keeps_one_thick_bed_from_deciding_a_line(monkeypatch):
    bed = np.arange(GR.size) >= 700
    jitter = 1 + np.random.default_rng(0).normal(0, 0.005, (3, GR.size))
    values = {"GR": 15 + 120 * 0.5, "NEUT": 900 + 3600 * np.log(2) / np.log(ROCK.w / ROCK.kp1)}
    values["RT"] = 1.08 / conductivity(np.array(0.5), np.array(0.0), ROCK)
    well = changed(
        **{name: np.where(bed, values[name] * row, WELL[name].values) for name, row in zip(values, jitter, strict=True)}
    )

    def line_24_at_the_bed(source):
        return np.polyval(first_variant(source, refine=0).classes["A"]._plots[1].fitted, np.log(0.5))

    true = line_24_at_the_bed(WELL)
    by_cell = abs(line_24_at_the_bed(well) - true)
    moments = lines.mathematics.moments
    monkeypatch.setattr(lines.mathematics, "moments", lambda *args, by_cell=False: moments(*args))
    assert by_cell < 0.5 * abs(line_24_at_the_bed(well) - true)


@pytest.mark.parametrize(
    ("name", "value"), [("m", 2.3), ("alpha", 0.8), ("w", 0.25), ("kp1", 0.01), ("sigma_clay", 0.2), ("rw", 0.08)]
)
@pytest.mark.parametrize("calibrated", [False, True])
def test_a_given_parameter_is_used_as_given(name, value, calibrated):
    well = changed(NEUT=None, NPHI=TRUE_HYDROGEN) if calibrated else WELL
    variant = first_variant(well, **{name: value})
    assert (getattr(variant.classes["A"], name), variant.classes["A"].origin[name]) == (value, "given")
    assert not same_curves(variant.well, first_variant(well).well, 0.01)


def test_a_given_ratio_sets_the_neutron_scale():
    rock = first_variant(w_kp1=20).classes["A"]
    assert rock.w / rock.kp1 == pytest.approx(20)


def test_line_25_gives_rw_from_w_or_w_from_rw():
    from_w = first_variant(rw=None, w=ROCK.w).classes["A"]
    assert (from_w.rw, from_w.origin["rw"]) == (pytest.approx(ROCK.rw, rel=0.08), "fitted")
    assert first_variant().classes["A"].w == pytest.approx(ROCK.w, rel=0.04)
    neither = run(WELL)
    assert neither.variants[0].classes["A"].origin["w"] == "assumed"
    assert any("only one of Rw and w" in warning for warning in neither.warnings)


def test_a_calibrated_tool_gives_porosity_whatever_rw_is():
    slope = np.log(ROCK.w / ROCK.kp1) / 3600
    in_units = first_variant(changed(NEUT=None, NPHI=TRUE_HYDROGEN), rw=0.1)
    in_counts = first_variant(neutron_a=np.log(ROCK.w) + 900 * slope, neutron_s=slope, rw=0.1)
    for variant in (in_units, in_counts):
        assert variant.classes["A"].origin["w"] == variant.classes["A"].origin["kp1"] == "calibrated"
        assert error(variant) < 0.004
    assert error(first_variant(rw=0.1)) > 0.02


@pytest.mark.parametrize("seed", range(3))
def test_three_rocks_become_three_classes(seed):
    well = synthetic_well(THREE_ROCKS, seed=seed)
    variant = first_variant(well, classes=3)
    found, truth = variant.well["CLASS"].values.astype(int) - 1, well["TRUE_ROCK"].values
    assert max(np.mean(np.array(order)[found] == truth) for order in permutations((1, 2, 3))) >= 0.9
    assert sorted(rock.m for rock in variant.classes.values()) == pytest.approx([1.6, 1.9, 2.2], rel=0.06)
    assert sum(rock.share for rock in variant.classes.values()) == pytest.approx(1)
    assert error(variant, well=well) < 0.5 * error(first_variant(well), well=well)


def test_a_class_that_cannot_be_calibrated_is_left_out_and_the_listing_says_so():
    result = run(synthetic_well(THREE_ROCKS[::2]), {"rw": 0.05})
    assert list(result.variants[0].classes) == ["A", "B"]
    assert "CLASS C IS LEFT OUT" in result.listing


BROKEN = {
    25: changed(RT=np.where(POROSITY > 0, WELL["RT"].values ** 2.2 * 3, WELL["RT"].values)),
    23: changed(NEUT=np.random.default_rng(0).permutation(NEUT)),
}


@pytest.mark.parametrize(("line", "name", "default"), [(25, "m", 2.0), (23, "alpha", 0.5)])
def test_a_failed_line_gives_way_to_a_default_or_stops_a_strict_run(line, name, default):
    result = run(BROKEN[line], {"rw": ROCK.rw})
    rock = result.variants[0].classes["A"]
    assert (getattr(rock, name), rock.origin[name]) == (default, "assumed")
    assert any(f"line {line}" in warning and f"{name} = " in warning for warning in result.warnings)
    with pytest.raises(MethodError, match=f"line {line}"):
        run(BROKEN[line], {"rw": ROCK.rw, "strict": 1})


def test_sand_and_shale_alone_still_give_porosity():
    """No tight rock of middling clay content, so lines 23 and 24 have no depths."""
    keep = (CLAY < 0.04) | (CLAY > 0.85)
    result = run(changed(GR=np.where(keep, GR, np.nan)), {"rw": ROCK.rw})
    assert result.variants[0].classes["A"].origin["alpha"] == "assumed"
    assert error(result.variants[0]) < 0.03


@pytest.mark.parametrize("seed", range(40))
def test_any_logs_give_bounded_results_or_our_own_error(seed):
    rng = np.random.default_rng(seed)
    size = 300
    walks = np.cumsum(rng.normal(size=(4, size)), axis=1) * rng.choice([0, 0.02, 0.2], (4, 1))
    logs = np.exp(walks + rng.normal(size=(4, size)) * rng.choice([0.01, 0.3], (4, 1)))
    logs = np.round(logs, rng.choice([1, 5])) + 0.01
    neutron = {"NEUT": None, "NPHI": logs[2] / (3 + logs[2])} if seed % 2 else {"NEUT": 1000 * logs[2]}
    well = changed(
        synthetic_well(samples=size), RT=logs[0], GR=50 * logs[1], CALI=8 + np.minimum(logs[3], 9), **neutron
    )
    choices = {"rw": 0.05, "m": 1.7, "alpha": 1.5, "w": 0.3, "kp1": 0.1, "sigma_clay": 1, "refine": 1}
    try:
        variant = run(well, {name: value for name, value in choices.items() if rng.random() < 0.35}).variants[0]
    except MethodError as refusal:
        assert "machine stop" not in str(refusal)  # noqa: PT017
        return
    for name in ("KPN", "KPR", "CI", "KRG"):
        assert not ((variant.well[name].values < 0) | (variant.well[name].values > 1)).any()
    for rock in variant.classes.values():
        assert 1.3 <= rock.m <= 3
        assert 0.5 <= rock.alpha <= 2
        assert 0 < rock.kp1 < rock.w <= 1


def test_lines_that_hold_in_a_few_beds_are_not_spread_over_a_well_that_they_do_not_describe():
    unlike = (np.arange(GR.size) > 250) & (CLAY > 0.15)
    well = changed(NEUT=np.where(unlike, 0.55 * NEUT, NEUT), RT=np.where(unlike, 0.15, 1) * WELL["RT"].values)
    result = run(well, {"rw": ROCK.rw, "classes": 1, "refine": 1})
    assert result.variants[0].classes["A"].origin["alpha"] == "assumed"
    assert any("it holds in its own depths" in warning for warning in result.warnings)
    strict = run(well, {"rw": ROCK.rw, "classes": 1, "refine": 1, "strict": 1})
    assert strict.variants[0].classes["A"].origin["alpha"] == "fitted"
    assert "agree with no class" in strict.grade.reason or "loosely" in strict.grade.reason
