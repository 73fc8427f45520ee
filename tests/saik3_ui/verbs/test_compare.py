import json
from pathlib import Path

import numpy as np
import pytest

import saik3
import saik3_ui
from algol_ports.inversion import invert, preset, synthesize
from tapes import Curve, InputError, Well, read_well, write_well
from tests.results import check_shown

DEPTH = 100 + 0.25 * np.arange(200)
POROSITY = np.repeat([0.1, 0.3, 0.2, 0.15], 50)


@pytest.fixture
def compare(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)

    def run(old, *words, depth=DEPTH[::2], unit="m", porosity=POROSITY):
        write_well(Well(depth, (Curve("KPN", old), Curve("KPR", old / 2)), unit, "A"), "old.las")
        write_well(Well(DEPTH, (Curve("POR", porosity), Curve("SW", np.full(200, 0.4))), "m", "A"), "new.las")
        return command("compare", "old.las", "new.las", "--out", "out", *words)

    return run


def summary():
    return json.loads(Path("out/summary.json").read_text())


@pytest.mark.parametrize(("unit", "metres"), [("m", 1.0), ("ft", 0.3048)])
def test_a_known_difference_is_found_across_steps_and_units(compare, unit, metres):
    old = POROSITY[::2] + 0.03 + np.resize([0.04, -0.04], 100)
    assert compare(old, "--no-chart", depth=DEPTH[::2] / metres, unit=unit).status == 0
    found = summary()["porosity"]
    assert (found["depths"], found["bias"], found["rms"]) == pytest.approx((100, 0.03, 0.05))
    assert found["correlation"] == pytest.approx(np.corrcoef(old, POROSITY[::2])[0, 1])
    assert summary()["water"]["modern_mean"] == pytest.approx(0.4 * POROSITY.mean())


def test_gaps_stay_gaps_and_a_constant_has_no_correlation(compare):
    assert compare(POROSITY[::2], porosity=np.where(DEPTH < 110, np.nan, 0.2)).status == 0
    assert np.isnan(read_well("out/result.las")["POR"].values).sum() == 20
    assert (summary()["porosity"]["depths"], summary()["porosity"]["correlation"]) == (80, None)
    assert Path("out/chart.png").exists()


def test_the_warnings_of_the_results_are_not_hidden(compare):
    Path("summary.json").write_text('{"warnings": ["one", "two"]}')
    compare(POROSITY[::2], "--no-chart")
    assert "SAIK-3 GAVE 2 WARNINGS" in Path("out/listing.txt").read_text()


def test_results_of_different_intervals_are_refused(compare):
    outcome = compare(POROSITY[::2], depth=DEPTH[::2] + 500)
    assert outcome.status == 3
    assert "share too few depths" in outcome.err
    assert not Path("out").exists()


def test_the_wrong_order_is_pointed_out(compare, command):
    compare(POROSITY[::2], "--no-chart")
    outcome = command("compare", "new.las", "old.las", "--out", "other")
    assert outcome.status == 2
    assert "new.las has no KPN" in outcome.err


def test_a_poor_grade_is_not_hidden(compare):
    Path("summary.json").write_text('{"warnings": [], "grade": "poor"}')
    compare(POROSITY[::2], "--no-chart")
    assert "SAIK-3 IS GRADED POOR" in Path("out/listing.txt").read_text()


def test_python_compares_as_the_command_does(tmp_path, monkeypatch, command):
    monkeypatch.chdir(tmp_path)
    model = preset("shaly-sand")
    well = synthesize(model, seed=1).well
    old, new = saik3.run(well), invert(well, model)
    write_well(old.variants[0].well, "old.las")
    write_well(new.well, "new.las")
    assert command("compare", "old.las", "new.las", "--out", "out", "--no-chart").status == 0
    both = saik3_ui.compare(old, new)
    check_shown(both)
    assert both.to_pandas().set_index("QUANTITY")["RMS"]["clay"] == pytest.approx(summary()["clay"]["rms"])
    assert saik3_ui.listing(both).split("=\n")[1] == Path("out/listing.txt").read_text().split("=\n")[1]
    assert len(saik3_ui.plot(both).axes) == 6
    with pytest.raises(InputError, match="old must be the Result"):
        saik3_ui.compare(new, old)
