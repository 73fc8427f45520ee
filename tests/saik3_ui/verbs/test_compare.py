import json
from pathlib import Path

import numpy as np
import pytest

from tapes import Curve, Well, read_well, write_well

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
