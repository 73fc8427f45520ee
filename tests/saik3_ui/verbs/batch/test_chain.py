import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from tapes import read_well, write_well
from tests.saik3_ui.verbs.batch.conftest import rows

CHAIN = """
[[step]]
verb = "match logs"
move = "DEN"
to = ["GR", "PORN", "AT"]
degree = 0

[[step]]
verb = "block"
curves = ["GR", "DEN", "PORN", "RD"]

[[step]]
verb = "invert"
model = "shaly-sand"

[[step]]
verb = "run"
rw = 0.5
"""


def test_a_tape_goes_through_the_whole_chain_as_it_would_by_hand(archive, command):
    assert command("synth", "--beds", 40, "--noise", 0.02, "--out", "made", "--no-chart").status == 0
    well = read_well("made/result.las")
    late = [replace(own, values=np.roll(own.values, 6)) if own.mnemonic == "DEN" else own for own in well.curves]
    write_well(replace(well, curves=late), "late.ptp")
    Path("recipe.toml").write_text(CHAIN)
    outcome = command("batch", "recipe.toml", "late.ptp", "--out", "out")
    assert outcome.status == 0, outcome.err

    for line in (
        "match logs late.ptp --move DEN --to GR,PORN,AT --degree 0 --out match",
        "block match/result.las --curves GR,DEN,PORN,RD --out block",
        "invert match/result.las --model shaly-sand --tops block/layers.csv --out invert",
        "run match/result.las --rw 0.5 --out run",
        "compare run invert --out compare",
    ):
        assert command(*line.split(), "--no-chart").status == 0
        step = line.split()[-1]
        assert Path("out/late", step, "result.las").read_bytes() == Path(step, "result.las").read_bytes()
    for chart in ("out/chart.png", "out/late/compare/chart.png"):
        assert Path(chart).read_bytes().startswith(b"\x89PNG")

    row = rows()["late"]
    truth = read_well("made/truth.las")["POR"].values
    assert float(row["MATCH_SHIFT"]) == pytest.approx(0.6, abs=0.05)
    assert float(row["INVERT_POROSITY"]) == pytest.approx(truth.mean(), abs=0.01)
    assert float(row["RUN_POROSITY"]) == pytest.approx(np.nanmean(read_well("run/result.las")["KPN"].values))
    assert int(row["BLOCK_LAYERS"]) == len(Path("block/layers.csv").read_text().splitlines()) - 1
    assert float(row["COMPARE_RMS"]) == pytest.approx(
        json.loads(Path("compare/summary.json").read_text())["porosity"]["rms"]
    )


def test_real_wells_of_several_formats_go_through_one_recipe(batch, wells):
    recipe = """
    step = [{ verb = "block" }, { verb = "invert" }, { verb = "run" }]
    [well.walakpa-1]
    read = { top = 2950, base = 3250 }
    [well.volve-19a-logs]
    read = { top = 3820, base = 3950 }
    invert = { set = { RW = 0.021 } }
    run = { rw = 0.021 }
    """
    outcome = batch(recipe=recipe, wells=[wells / "walakpa-1.las", wells / "*-logs.csv"])
    assert outcome.status == 0, outcome.err
    assert read_well("out/walakpa-1/compare/result.las").depth_unit == "ft"
    assert json.loads(Path("out/volve-19a-logs/run/summary.json").read_text())["settings"]["rw"] == 0.021
    assert all(0.05 < float(row["INVERT_POROSITY"]) < 0.3 for row in rows().values())
