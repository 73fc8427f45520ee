"""`validate --against` finds the reading of the step enlargement that made a listing."""

import json

import pytest

from saik3 import run, synthetic_well
from saik3_ui._verbs.validate.enlargements import Trial, conclusion
from tapes import write_well

# Over twice what the drum holds, so that the three readings give three steps.
WELL = synthetic_well(samples=6500)
OPTIONS = ("--rw", "0.05", "--given", "m=2", "--control", "classes=1", "--no-chart")


def typed(path, reading, every=1, digits=2):
    """A part of the listing that this reading would have printed."""
    well = run(WELL, {"rw": 0.05, "m": 2, "classes": 1, "enlargement": reading}).variants[0].well
    rows = list(zip(well.depth, well["KPN"].values, strict=True))[500:700:every]
    path.write_text("DEPTH (m),KPN\n" + "".join(f"{depth:.{digits}f},{value:.3f}\n" for depth, value in rows))
    return path


@pytest.fixture
def folder(tmp_path, command, monkeypatch):
    """A run that was given a relative path, seen from another folder."""
    write_well(WELL, tmp_path / "logs.las")
    monkeypatch.chdir(tmp_path)
    assert command("run", "logs.las", *OPTIONS, "--out", "run").status == 0
    monkeypatch.chdir(tmp_path.parent)
    return tmp_path / "run"


@pytest.mark.parametrize(("reading", "every"), [("multiple", 1), ("double", 3), ("least", 1)])
def test_the_reading_that_made_the_listing_is_found(folder, command, reading, every):
    outcome = command("validate", "--against", typed(folder.parent / "old.csv", reading, every), folder, "--json")
    tried = json.loads(outcome.out)["enlargement"]
    assert tried["fitting"] == [reading]
    assert len({own["step"] for own in tried["readings"]}) == 3
    (best,) = (own for own in tried["readings"] if own["enlargement"] == reading)
    assert (best["same_step"], best["depths_between"], best["values_differing"]) == (every == 1, 0, 0)
    assert (outcome.status == 0) == (reading == "multiple")


def test_the_report_names_the_reading_and_a_changed_input_is_not_used(folder, command):
    listing = typed(folder.parent / "old.csv", "double")
    assert "--CONTROL ENLARGEMENT=DOUBLE" in command("validate", "--against", listing, folder).out
    with (folder.parent / "logs.las").open("a") as file:
        file.write("\n")
    outcome = command("validate", "--against", listing, folder, "--json")
    assert json.loads(outcome.out)["enlargement"] is None
    assert "logs.las has moved or changed" in outcome.err


def test_equal_readings_are_not_told_apart_and_a_foreign_step_fits_none():
    least = Trial("least", 0.3, False, 9, 10, 0)
    equal = [Trial(name, 0.5, True, 0, 10, 4) for name in ("multiple", "double")]
    assert "cannot tell the step enlargements multiple and double apart" in conclusion([*equal, least])
    assert conclusion([least]).startswith("no reading")
