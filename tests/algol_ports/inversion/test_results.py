"""What an inversion reports, flags and refuses."""

from dataclasses import replace

import numpy as np
import pytest

from algol_ports.inversion import Basis, Log, invert, preset, sensitivity, synthesize
from algol_ports.inversion._model.presets import PRESETS, beds
from algol_ports.inversion._synthetic.wells import random_beds
from tapes import Curve, InputError, MethodError, Well
from tests.algol_ports.inversion.twin import logs_of

SAND = preset("shaly-sand")
MADE = synthesize(SAND)
ROCK = {"POR": 0.2, "SX0": 0.8, "SW": 0.4, "VSH": 0.3, "VSD": 0.5, "BM": 2.0, "BA": 1.0, "BN": 2.0}


def changed(well, top, base, **readings):
    inside = (well.depth >= top) & (well.depth < base)
    curves = [replace(c, values=np.where(inside, readings.get(c.mnemonic, c.values), c.values)) for c in well.curves]
    return replace(well, curves=curves), inside


def flagged(result, bit):
    return (np.nan_to_num(result.well["FLAG"].values).astype(int) & bit) > 0


def warns(result, words):
    return any(words in warning for warning in result.warnings)


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_recovers_what_its_logs_resolve_and_flags_the_rest(name):
    model, scores, misses = preset(name), [], []
    for made in (synthesize(model, seed=seed) for seed in range(10)):
        result = invert(made.well, model, tops=made.tops)
        assert result.well["POR"].values == pytest.approx(made.truth["POR"].values, abs=0.025)
        for parameter in ("POR", "SW", *model.volumes):
            error = np.abs(result.well[parameter].values - made.truth[parameter].values)
            scores.append(error / result.well[f"{parameter}_SD"].values)
            misses.append(~(error < 0.1) & ~flagged(result, 8))
    assert np.mean(np.array(scores) > 3) < 0.02
    assert not np.any(misses)


def test_six_logs_leave_two_metamorphic_minerals_open():
    model = preset("metamorphic")
    made = synthesize(model)
    result = invert(made.well, model, tops=made.tops)
    assert flagged(result, 8).all()
    assert result.warnings == ("poorly resolved, as the standard errors show: VSD, VNAF in layers 1, 2, 3, 4, 5, 6",)


def test_boundaries_that_the_logs_do_not_support_are_named():
    assert invert(MADE.well, SAND, layers=4).warnings == ()
    assert warns(invert(MADE.well, SAND, layers=6), "2 of the 5 boundaries")


@pytest.mark.parametrize("options", [{}, {"layers": 4}, {"layers": 4, "optimiser": "genetic", "iterations": 120}])
def test_progress_rises_to_one(options):
    shares = []
    invert(MADE.well, replace(SAND, bases=(Basis("legendre", 1),)), progress=shares.append, **options)
    assert shares == sorted(shares)
    assert (len(set(shares)) > 5, shares[-1]) == (True, 1)


def test_sound_logs_raise_no_warning():
    assert [invert(synthesize(SAND, seed=seed).well, SAND).warnings for seed in range(10)] == [()] * 10


def test_coal_is_flagged_where_it_is():
    well, seam = changed(MADE.well, 10, 11, DEN=1.4, PORN=0.55, AT=420, RD=200)
    result = invert(well, SAND)
    assert np.array_equal(flagged(result, 4), seam)
    assert warns(result, "coal is likely at 10 of 200 depths (10.0 to 10.9 m)")


@pytest.mark.parametrize("bit_size", [(), (Curve("BS", np.full(200, 215.9), "mm"),)])
def test_a_washout_is_flagged_where_it_is(bit_size):
    well = replace(MADE.well, curves=(*MADE.well.curves, Curve("CALI", np.full(200, 8.7), "in"), *bit_size))
    well, cave = changed(well, 6, 8, CALI=13)
    result = invert(well, SAND)
    assert np.array_equal(flagged(result, 2), cave)
    assert warns(result, "washed out")


def test_a_missing_mineral_is_flagged_where_it_is():
    well, streak = changed(MADE.well, 10, 12, DEN=2.97, PORN=0.01, AT=165, GR=10, SP=-40, RS=900, RD=900)
    result = invert(well, SAND)
    assert np.array_equal(flagged(result, 1), streak)
    assert warns(result, "missing")


def test_a_wrong_constant_is_flagged():
    result = invert(MADE.well, SAND.with_values(GRSH=160), tops=MADE.tops)
    assert flagged(result, 1).all()
    assert warns(result, "where GR departs most")


def test_a_dead_shallow_resistivity_is_flagged():
    well, dead = changed(MADE.well, 16, 20, RS=2000)
    result = invert(well, SAND)
    assert np.array_equal(flagged(result, 1), dead)
    assert warns(result, "SX0 lies far below SW")


def test_impossible_readings_are_left_out():
    well, _ = changed(MADE.well, 3, 3.25, RD=-1, DEN=99)
    result = invert(well, SAND)
    assert (result.logs["RD"].samples, result.logs["DEN"].samples, result.logs["GR"].samples) == (197, 197, 200)
    assert warns(result, "DEN lies outside 0.8 to 6 g/cm3 at 3 of its depths")


def test_derived_quantities():
    layers = invert(synthesize(SAND, noise=0).well, SAND, tops=MADE.tops).layers
    assert layers["SCHM"] == pytest.approx([0.4, 0, 0.5, 0], abs=1e-4)
    assert layers["SCHR"] == pytest.approx([0.2, 0, 0.2, 0], abs=1e-4)
    assert layers["PERM"][[1, 2]] == pytest.approx([8.54, 1073], rel=2e-3)  # the report's tables II 12 and 15
    assert layers["POR2"] == pytest.approx(0, abs=1e-4)


@pytest.mark.parametrize("sonic", ["wyllie", "raymer-hunt"])
def test_pores_that_the_sonic_misses_are_secondary_porosity(sonic):
    def logs(porosity):
        bed = beds("POR SW VSD VLM", (2, porosity, 1, 0, 1 - porosity))
        return synthesize(replace(model, beds=bed), noise=0).well

    model = replace(preset("carbonate"), sonic=sonic)
    vuggy, _ = changed(logs(0.12), 0, 2, AT=logs(0.08)["AT"].values)
    result = invert(vuggy, replace(model, logs={**model.logs, "AT": Log(1.0)}))
    assert result.layers["POR2"] == pytest.approx(0.04, abs=0.002)


def test_sensitivities_are_the_twins_relative_derivatives():
    model = replace(SAND, balance=None)
    by_layer = invert(synthesize(SAND, noise=0).well, SAND, tops=MADE.tops).sensitivities()
    for name, value in ROCK.items():
        expected = (logs_of(model, ROCK | {name: value * (1 + 1e-7)}) / logs_of(model, ROCK) - 1) / 1e-7
        assert [own[name] for own in sensitivity(SAND, ROCK).values()] == pytest.approx(expected, abs=1e-5)
        assert [own[name][0] for own in by_layer.values()] == pytest.approx(expected, abs=1e-3)


def test_the_distances_follow_their_definitions():
    result = invert(MADE.well, SAND, tops=MADE.tops)
    data = [1 - result.well[f"{log}_CALC"].values / MADE.well[log].values for log in SAND.logs]
    model = [1 - result.well[n].values / MADE.truth[n].values for n in ("POR", "SX0", "SW", "VSH", "VSD")]
    assert result.data_distance == pytest.approx(100 * np.sqrt(np.mean(np.square(data))))
    assert result.model_distance(MADE.truth) == pytest.approx(100 * np.sqrt(np.mean(np.square(model))))
    assert result.history[-1] == pytest.approx(result.misfit)
    with pytest.raises(InputError, match="own depths"):
        result.model_distance(MADE.truth.between(5, None))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"layers": 0}, "whole number of 1"),
        ({"layers": 2.5}, "whole number"),
        ({"layers": 201}, "ask for 1 to 200"),
        ({"layers": 3, "pointwise": True}, "exclude each other"),
        ({"tops": [8, 6]}, "ascend"),
        ({"tops": ["a"]}, "list of depths"),
        ({"tops": [2000, 2010]}, "outside the depths"),
        ({"optimiser": "newton"}, "choose from marquardt"),
        ({"iterations": 5}, "random optimisers"),
        ({"pointwise": True, "optimiser": "genetic"}, "no random optimiser"),
        ({"layers": 60, "optimiser": "genetic"}, "too many for a random search"),
    ],
)
def test_wrong_options_are_refused(options, message):
    with pytest.raises(InputError, match=message):
        invert(MADE.well, SAND, **options)


def test_logs_that_resolve_nothing_are_refused():
    with pytest.raises(InputError, match="none of the model's logs"):
        invert(Well(MADE.well.depth, (Curve("CALI", np.full(200, 8.5), "in"),)), SAND)
    with pytest.raises(MethodError, match="resolve none"):
        invert(replace(MADE.well, curves=(MADE.well["RS"],)), SAND, layers=1)
    with pytest.raises(InputError, match="names layer 7, but there are 4"):
        invert(MADE.well, replace(SAND, bases=(Basis("power", 2, layers=(7,)),)), layers=4)


@pytest.mark.parametrize("seed", range(60))
def test_any_part_of_any_well_gives_a_result_within_bounds_or_a_clear_refusal(seed):
    random = np.random.default_rng(seed)
    model = random_beds(preset(random.choice(list(PRESETS))), 3, 0.5, seed)
    well = synthesize(model, step=0.5, seed=seed, noise=random.choice([0, 0.05, 0.3])).well
    size, holes = random.choice([1, 2, 3, 9, 40]), random.choice([0, 0.5])
    curves = [
        replace(curve, values=np.where(random.random(curve.values.size) < holes, np.nan, curve.values)[:size])
        for curve in well.curves
        if random.random() < 0.8
    ]
    model = replace(
        model,
        unknown=[{}, {"BM": "zone"}, {"BA": "layer", "BN": "zone"}][seed % 3],
        bases=(Basis("legendre", 2),) * (seed % 5 == 0),
        resistivity=random.choice(["indonesia", "simandoux", "archie"]),
    )
    options = [{}, {"layers": 2}, {"pointwise": True}, {"tops": [1.0]}][seed % 4]
    try:
        result = invert(Well(well.depth[:size], curves), model, **options)
    except (InputError, MethodError):
        assert size < 40 or len(curves) < 4 or (model.bases and "pointwise" in options)
        return
    for name, (low, high) in model.bounds_in(0).items():
        if name in result.well:
            values, errors = result.well[name].values, result.well[f"{name}_SD"].values
            assert not ((values < low) | (values > high)).any()
            assert np.array_equal(np.isfinite(values), errors >= 0)
    assert np.isfinite(result.misfit)
    assert 0 <= result.unknowns.mean_correlation <= 1
