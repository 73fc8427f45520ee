"""Count-rate neutrons, and calibration on known porosities."""

from dataclasses import replace

import pytest

from algol_ports.inversion import Log, Zone, estimate_model, format_model, invert, parse_model, synthesize
from tapes import Curve, InputError, MethodError
from tests.algol_ports.inversion.test_estimated import PAY, SAND, SHALE, SILT, WET, error, made_of

TIGHT, FAIR, RICH = (4, 0.03, 1, 0), (5, 0.14, 1, 0), (8, 0.28, 0.1, 0)
ROCK = SHALE, WET, TIGHT, SILT, FAIR, SHALE, (5, 0.19, 1, 0), (4, 0.08, 1, 0)
SCALE = {"NEUTA": 7.2, "NEUTB": 0.7}


def old_model(*logs):
    return replace(SAND, logs={log: Log(0.03) for log in ("GR", "NEUT", *logs)}, constants=SAND.constants | SCALE)


def test_the_two_constants_are_unknowns_of_each_zone():
    model = replace(old_model("DEN", "RD"), zones=(Zone(25, {"NEUTA": 6.5, "NEUTB": 0.5}),))
    made = made_of(*ROCK, model=model)
    start = replace(model.with_values(NEUTA=6.9, NEUTB=1.0), unknown={"NEUTA": "zone", "NEUTB": "zone"})
    result = invert(made.well, start, tops=made.tops)
    assert result.unknowns.value[result.unknowns.layer == 0] == pytest.approx([7.2, 0.7, 6.5, 0.5], abs=0.02)
    assert error(result, made, "POR") < 0.005


@pytest.mark.parametrize(
    ("logs", "values", "tie", "limit"),
    [(["RD"], {"RW": 0.08}, "resistivity and RW", 0.02), (["DEN"], {}, "density", 0.015), (["AT"], {}, "sonic", 0.02)],
)
def test_each_log_ties_the_scale(logs, values, tie, limit):
    made = made_of(*ROCK, model=old_model(*logs))
    result = invert(made.well, values=values, minerals=["SD"])
    assert "NEUT" in result.logs
    assert error(result, made, "POR") < limit
    assert any(tie in finding for finding in result.model.findings)
    assert parse_model(format_model(result.model)) == result.model


def test_the_scale_follows_rw_and_not_the_tools_gain():
    well = made_of(*ROCK, model=old_model("RD")).well
    louder = replace(well, curves=[well["GR"], well["RD"], replace(well["NEUT"], values=9 * well["NEUT"].values)])
    usual, loud, fresher = (
        invert(own, values={"RW": rw}).well["POR"].values for own, rw in ((well, 0.08), (louder, 0.08), (well, 0.16))
    )
    assert loud == pytest.approx(usual, abs=2e-3)
    assert fresher.max() > 1.2 * usual.max()


def test_plain_pay_keeps_the_neutrons_porosity():
    made = made_of(*ROCK, RICH, model=old_model("RD"))
    result = invert(made.well, values={"RW": 0.08}).well
    assert (result["POR"].values[-20], result["SW"].values[-20]) == pytest.approx((0.28, 0.1), abs=0.04)


def test_the_written_model_still_warns_of_its_bound_on_sw():
    well = made_of(*ROCK, model=old_model("RD")).well
    model = parse_model(format_model(estimate_model(well, values={"RW": 0.08})))
    assert any("SW is kept above 0.6" in warning for warning in invert(well, model).warnings)


def test_a_scale_is_carried_to_another_well():
    made = made_of(SHALE, PAY, SILT, model=old_model())
    result = invert(made.well, values=SCALE, minerals=["SD"])
    assert error(result, made, "POR") < 0.02
    assert "NEUTA" not in result.model.uncertainty


@pytest.mark.parametrize("given", [False, True])
def test_known_porosities_calibrate_the_counts(given):
    made = made_of(SHALE, (8, 0.12, 1, 0), (8, 0.07, 1, 0), SHALE, (8, 0.17, 1, 0), model=old_model())
    model = old_model().with_values(NEUTA=7.5, NEUTB=0.55, SW=1) if given else None
    known = made.well.depth[::10], 100 * made.truth["PORT"].values[::10]
    before, after = (invert(made.well, model, calibrate=own) for own in (None, known))
    clean = made.truth["VSH"].values == 0
    assert error(after, made, "POR", clean) < 0.012 < 0.03 < error(before, made, "POR", clean)
    assert after.model.origins["NEUTA"] == "calibrated on known porosities"
    assert "known porosities" not in after.grade.advice


def test_known_porosities_show_the_grain_density():
    made = made_of(*ROCK, model=replace(SAND, logs={log: Log(0.01) for log in ("GR", "DEN")}).with_values(DESD=2.72))
    model = estimate_model(made.well, minerals=["SD"], calibrate=(made.well.depth, made.truth["PORT"].values))
    assert model.constants["DESD"] == pytest.approx(2.72, abs=0.012)


def test_the_kind_of_neutron_can_be_overruled():
    well = made_of(*ROCK, model=old_model("DEN")).well
    mislabelled = Curve("NPHI", well["NEUT"].values / 100, "%")
    well = replace(well, curves=[well["GR"], well["DEN"], mislabelled])
    assert "PORN" in estimate_model(well).logs
    assert estimate_model(well, neutron_kind="counts").logs["NEUT"].curve == "NPHI"


def test_bad_calibrations_and_dead_neutrons_are_refused():
    made = made_of(*ROCK, model=old_model("DEN"))
    well, depth = made.well, made.well.depth[::20]
    for options, message in (
        ({"calibrate": (depth + 900, 0 * depth + 0.1)}, "lie at the well's depths"),
        ({"calibrate": (depth, 0 * depth + 0.65)}, "no rock explains"),
        ({"calibrate": (depth[:3], depth[:3] / 100)}, "needs 5"),
        ({"neutron_kind": "count"}, "choose from counts, porosity"),
        ({"logs": ["PORN", "NEUT"]}, "one neutron log"),
    ):
        with pytest.raises(InputError, match=message):
            estimate_model(well, **options)
    with pytest.raises(MethodError, match="hardly varies"):
        estimate_model(replace(well, curves=[well["GR"], Curve("NEUT", 0 * well.depth + 900, "cps")]))
    with pytest.raises(InputError, match="scope of NEUTA"):
        synthesize(replace(old_model(), unknown={"NEUTA": "layer"}))


@pytest.mark.parametrize(
    ("logs", "rock", "values", "sought"),
    [
        (["DEN"], ROCK, {}, ["NEUTA", "NEUTB"]),
        (["AT"], ROCK, {"NEUTB": 0.7}, ["NEUTA"]),
        (["RD"], ROCK, {"RW": 0.08}, ["NEUTA", "NEUTB"]),
        (["RD"], ROCK, {}, []),
        (["RD"], (*ROCK, RICH), {"RW": 0.08}, []),
        ([], ROCK, {}, []),
    ],
)
def test_an_estimated_scale_is_sought_where_other_logs_tie_it(logs, rock, values, sought):
    result = invert(made_of(*rock, model=old_model(*logs)).well, values=values, minerals=["SD"])
    assert result.unknowns.parameter[result.unknowns.layer == 0].tolist() == sought
    for name in sought:
        value, deviation = result.layers[name][0], result.layers[f"{name}_SD"][0]
        assert abs(value - SCALE[name]) < min(2 * deviation, 0.15)
        assert deviation < 1.5 * result.model.uncertainty[name]
    assert not result.model.with_values(**SCALE).unknown


@pytest.mark.parametrize("optimiser", ["marquardt", "genetic-marquardt"])
def test_the_uncertainty_says_how_far_a_scale_may_move(optimiser):
    made = made_of(*ROCK[:4], model=old_model("DEN"))
    start = replace(old_model("DEN").with_values(NEUTA=7.0, SX0=1, SW=1), unknown={"NEUTA": "zone"})
    loose, middle, tight = (
        invert(made.well, replace(start, uncertainty={"NEUTA": own}), tops=made.tops, optimiser=optimiser).layers
        for own in (10, 0.01, 1e-4)
    )
    assert (loose["NEUTA"][0], tight["NEUTA"][0]) == pytest.approx((7.2, 7.0), abs=0.01)
    assert 7.02 < middle["NEUTA"][0] < 7.18
