"""Total porosity, the errors of constants and of scatter, the grade, and beds that would mislead."""

from dataclasses import replace

import numpy as np
import pytest

import saik3_ui
from algol_ports.inversion import Bed, Zone, estimate_model, invert, preset, sensitivity, synthesize
from algol_ports.inversion._synthetic.wells import random_beds
from tapes import InputError
from tests.algol_ports.inversion.test_estimated import PAY, SAND, SHALE, SILT, WET, error, made_of
from tests.results import MARKUP, check_shown


def test_total_porosity_adds_the_water_of_the_shale():
    made = made_of(SHALE, PAY, SILT)
    for values, share in (({}, (2.70 - 2.46) / 1.70), ({"PORSH": 0.3}, 0.3)):
        layers = invert(made.well, SAND, values=values).layers
        assert layers["PORT"] == pytest.approx(layers["POR"] + share * layers["VSH"])


def test_the_error_of_total_porosity_is_its_scatter_over_noisy_wells():
    runs = [invert(made.well, "shaly-sand", tops=made.tops).layers for made in map(_noisy, range(60))]
    stated = np.mean([layers["PORT_SD"] for layers in runs], axis=0)
    assert np.std([layers["PORT"] for layers in runs], axis=0) == pytest.approx(stated, rel=0.3)


def _noisy(seed):
    return synthesize("shaly-sand", seed=seed)


@pytest.mark.parametrize(
    ("name", "uncertainty", "moved"), [("DESD", 0.02, 2.67), ("RW", 0.05, 0.08 * np.exp(0.05)), ("BM", 0.02, 2.02)]
)
def test_an_uncertain_constant_widens_the_errors_by_what_it_would_change(name, uncertainty, moved):
    made = made_of((8, 0.2, 0.4, 0.2))
    plain, other = (invert(made.well, SAND, values=own, layers=1).layers for own in ({}, {name: moved}))
    model = replace(SAND, uncertainty={name: uncertainty})
    wide = invert(made.well, model, layers=1).layers
    for parameter in ("PORT", "SW"):
        added = np.sqrt(wide[f"{parameter}_SD"] ** 2 - plain[f"{parameter}_SD"] ** 2)
        assert added == pytest.approx(np.abs(other[parameter] - plain[parameter]), rel=0.15, abs=1e-4)
    assert invert(made.well, model, layers=1, errors="statistical").layers["SW_SD"] == pytest.approx(plain["SW_SD"])
    assert not model.with_values(**{name: moved}).uncertainty


def test_a_depths_error_has_its_scatter_about_the_layer():
    made = synthesize(replace(SAND, beds=(Bed(30, {"POR": (0.15, 0.05), "SW": 0.5, "VSH": 0.1}),)), noise=0.01)
    result = invert(made.well, SAND, layers=1)
    assert result.well["POR_SD"].values[0] == pytest.approx(made.truth["POR"].values.std(), rel=0.3)
    assert result.layers["POR_SD"][0] < result.well["POR_SD"].values[0]


def test_radioactive_clean_sand_is_no_shale():
    model = replace(SAND, zones=(Zone(32, {"GRSD": 75}), Zone(40)))
    made = made_of(SHALE, WET, SHALE, WET, WET, SHALE, model=model)
    result = invert(made.well)
    assert result.well.between(33, 39)["VSH"].values.max() < 0.08
    assert error(result, made, "POR") < 0.015
    assert any("radioactive" in finding for finding in result.model.findings)


def test_hot_shale_is_no_pay():
    hot = Zone(40, {"GRSH": 220, "DESH": 2.2, "PORNSH": 0.42, "ATSH": 390, "RSH": 25, "RSHS": 25})
    made = made_of(
        SHALE,
        WET,
        SHALE,
        PAY,
        SHALE,
        (2, 0, 1, 1),
        SHALE,
        *[WET, SHALE] * 3,
        model=replace(SAND, zones=(hot, Zone(42))),
    )
    estimated = invert(made.well).well.between(40.6, 41.4)
    assert estimated["POR"].values.max() < 0.03


def test_hydrocarbon_in_shale_is_flagged():
    result = invert(made_of(PAY, (6, 0.12, 0.3, 0.7), SILT).well, SAND)
    assert (result.layers["FLAG"].astype(int) & 16).tolist() == [0, 16, 0]
    assert any("than pay" in warning for warning in result.warnings)


def test_tight_limestone_is_no_shale_and_shows_the_water():
    model = replace(preset("carbonate"), logs={n: v for n, v in preset("carbonate").logs.items() if n != "PE"})
    model = replace(model.with_values(RW=0.03, GRLM=10, SWEXP=0.1), zones=(Zone(30, {"GRLM": 35}),))
    rows = (15, 0.25, 0.1), (15, 0.18, 0.15), (8, 0.03, 1.0)
    beds = [Bed(metres, {"POR": por, "SW": sw, "VSH": 0, "VSD": 0, "VLM": 1 - por}) for metres, por, sw in rows]
    made = synthesize(replace(model, beds=tuple(beds)), noise=0.003)
    result = invert(made.well)
    assert result.model.minerals == ("LM",)
    assert result.well["VSH"].values.max() < 0.1
    assert result.well["SW"].values[50] < 0.2
    assert "no true shale" in " ".join(result.model.findings)


def test_a_log_that_is_off_depth_makes_the_grade_poor():
    well = synthesize(random_beds(SAND, 40, 0.1, 3), noise=0.005).well
    assert invert(well, SAND).grade == "good"
    late = [replace(curve, values=np.roll(curve.values, 30 * (curve.mnemonic == "DEN"))) for curve in well.curves]
    result = invert(replace(well, curves=late), SAND)
    assert result.grade == "poor"
    assert "about 3 m" in result.warnings[0]
    assert "DEN" in result.grade.reason


def test_results_show_themselves():
    made = synthesize("shaly-sand")
    result = invert(replace(made.well, name=MARKUP))
    for shown in (made, result, result.unknowns):
        check_shown(shown)
    assert result.to_pandas("depths")["PORT"].size == made.well.depth.size
    assert "WHAT WAS CONCLUDED" in saik3_ui.listing(result)
    assert "MEASURED IN NO WELL" in saik3_ui.listing(made)
    assert result.grade.reason[:20] in saik3_ui.plot(result).texts[-1].get_text()


def test_wrong_types_say_what_is_wanted():
    well = synthesize("shaly-sand").well
    for call, message in (
        (lambda: invert("well.las"), "must be a Well"),
        (lambda: invert(well, {"RW": 1}), "a Model or a preset's name"),
        (lambda: invert(well, "shaly-sand", values=[1]), "must be a mapping"),
        (lambda: invert(well, "shaly-sand", minerals=["LM"]), "`minerals` is for an estimated model"),
        (lambda: estimate_model(well, logs=3), "a name or a list of names"),
        (lambda: synthesize("shaly-sand", step="1"), "must be a number"),
        (lambda: sensitivity("shaly-sand", 0.2), "must be a mapping"),
    ):
        with pytest.raises(InputError, match=message):
            call()
