"""The verbs synth and invert."""

import json

import numpy as np
import pytest

from algol_ports.inversion import parse_model, preset
from algol_ports.inversion._model.presets import PRESETS
from algol_ports.inversion._synthetic.cases import CASES
from tapes import read_well, write_well
from tapes._files.table.reader import read_table
from tests.algol_ports.inversion.test_old_wells import ROCK, made_of, old_model


@pytest.fixture
def run(command, tmp_path, monkeypatch):
    """Runs a line in a folder that has a synthetic well in made/."""
    monkeypatch.chdir(tmp_path)

    def run(line, status=0):
        outcome = command(*line.split(), *["--no-chart"] * ("charted" not in line))
        assert outcome.status == status, outcome.err
        return outcome

    run("synth --out made")
    return run


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def test_a_synthetic_well_is_inverted_back(run, tmp_path):
    outcome = run("invert made/result.las --model made/model.toml --truth made/truth.las --out charted")
    out = tmp_path / "charted"
    facts, well, layers = summary(out), read_well(out / "result.las"), read_table(out / "layers.csv")
    assert [line.split()[:2] for line in outcome.out.splitlines()] == [["grade", "good:"], ["4", "layers"]]
    assert (facts["layers"], facts["unknowns"], facts["warnings"]) == (4, 16, [])
    assert facts["model_distance"] < 2
    assert {"POR", "SW", "SX0", "VSH", "VSD", "POR_SD", "RD", "RD_CALC", "PERM", "FLAG"} <= set(well.mnemonics)
    assert layers.numbers("TOP").tolist() == [0, 6, 8, 16]
    assert layers.numbers("POR") == pytest.approx(read_table(tmp_path / "made/layers.csv").numbers("POR"), abs=0.01)
    assert well["POR"].values[0] == pytest.approx(layers.numbers("POR")[0], abs=1e-5)
    assert f"{layers.numbers('POR')[2]:.4f}" in (out / "listing.txt").read_text()
    assert read_table(out / "unknowns.csv").numbers("VALUE")[0] == pytest.approx(layers.numbers("POR")[0])
    assert read_table(out / "correlation.csv").numbers("POR:1")[[0, 4]].tolist() == [1, 0]
    assert read_table(out / "sensitivity.csv").numbers("SW")[6] == pytest.approx(-2)
    assert all((out / name).read_bytes().startswith(b"\x89PNG") for name in ("chart.png", "diagnostics.png"))


def test_the_written_model_repeats_the_run(run, tmp_path):
    run("invert made/result.las --set rw=0.5 --unknown BM --out first")
    run("invert made/result.las --model first/model.toml --out second")
    assert (tmp_path / "first/layers.csv").read_text() == (tmp_path / "second/layers.csv").read_text()
    constants = summary(tmp_path / "first")["constants"]
    assert (constants["RW"], constants["DEMF"]["origin"]) == (
        {"value": 0.5, "origin": "given", "uncertainty": None},
        "assumed",
    )


def test_an_edited_model_is_used_in_place_and_never_lost(run, tmp_path):
    run("invert made/result.las --model shaly-sand --out out")
    run("invert made/result.las --model shaly-sand --set RW=0.4 --out out")
    path = tmp_path / "out/model.toml"
    edited = path.read_text().replace("RW = 0.4", "RW = 0.3")
    path.write_text(edited)
    run("invert made/result.las --model out/model.toml --set RSH=3 --out out")
    used = parse_model((tmp_path / "out/model-used.toml").read_text())
    assert (used.constants["RW"], used.constants["RSH"]) == (0.3, 3)
    assert "has been edited" in run("invert made/result.las --out out", 2).err
    assert path.read_text() == edited


def test_options_change_the_model(run, tmp_path):
    run(
        "invert made/result.las --model shaly-sand --layers 4 --logs gr,den,porn,rd --curve RS=RD --set SWEXP=0.25 "
        "--basis power:2:por,vsh:3 --unknown BA=layer --out out"
    )
    model = parse_model((tmp_path / "out/model.toml").read_text())
    assert (list(model.logs), model.tie_sx0) == (["GR", "PORN", "DEN", "RS", "RD"], True)
    assert summary(tmp_path / "out")["logs"]["RS"]["curve"] == "RD"
    assert summary(tmp_path / "out")["unknowns"] == 4 * 4 + 2 * 2


@pytest.mark.parametrize(
    ("text", "tops"),
    [
        ("Name;Top (m)\nB;8,0\nA;6,0\n", [0, 6, 8]),
        ("TOP,BASE\n0,5.9\n6,8\n16,20\n", [0, 6, 8, 16]),
        ("TOP,BASE\n6,8\n", [0, 6, 8]),
        ("TOP (cm)\n600\n", [0, 6]),
        ("WELL,MD\nA-1,3\nSynthetic shaly-sand,8\n", [0, 8]),
        ("DEPTH\n-5\n6\n99\n", [0, 6]),
    ],
)
def test_tables_of_tops(run, tmp_path, text, tops):
    (tmp_path / "tops.csv").write_text(text)
    run("invert made/result.las --model shaly-sand --tops tops.csv --out out")
    assert read_table(tmp_path / "out/layers.csv").numbers("TOP").tolist() == tops


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("WELL,TOP\nA-1,3\nA-2,8\n", "has the tops of A-1, A-2"),
        ("NAME,TOP\nA,3\nB,\n", "line 3: the column TOP has no depth"),
        ("NAME,Z\nA,3\n", "has no column TOP"),
    ],
)
def test_wrong_tables_of_tops(run, tmp_path, text, message):
    (tmp_path / "tops.csv").write_text(text)
    assert message in run("invert made/result.las --tops tops.csv --out out", 2).err


def test_the_layers_of_block_serve_as_tops(run, tmp_path):
    run("block made/result.las --curves GR,RD --layers 4 --out blocks")
    run("invert made/result.las --model shaly-sand --tops blocks/layers.csv --out out")
    assert read_table(tmp_path / "out/layers.csv").numbers("POR") == pytest.approx([0.2, 0.1, 0.3, 0.1], abs=0.01)


def test_pointwise_has_a_layer_a_depth(run, tmp_path):
    run("invert made/result.las --model shaly-sand --pointwise --top 5 --base 7 --out out")
    assert summary(tmp_path / "out")["layers"] == summary(tmp_path / "out")["depths"] == 21


@pytest.mark.parametrize("source", [*(f"--model {name}" for name in PRESETS), *(f"--case {name}" for name in CASES)])
def test_every_preset_and_case_goes_there_and_back(run, tmp_path, source):
    run(f"synth {source} --noise 0 --out well")
    run("invert well/result.las --model well/model.toml --tops well/layers.csv --out out")
    assert summary(tmp_path / "out")["data_distance"] < 0.05
    assert max(map(len, (tmp_path / "out/listing.txt").read_text().splitlines())) <= 120


def test_synth_is_seeded_and_has_the_noise_asked_for(run, tmp_path):
    for name, options in (("a", "--seed 1"), ("b", "--seed 1"), ("c", "--seed 2"), ("charted", "--noise 0")):
        run(f"synth --top 1000 --step 0.02 {options} --out {name}")
    a, b, c, exact = (read_well(tmp_path / name / "result.las") for name in ("a", "b", "c", "charted"))
    assert (exact.depth[0], exact.step, exact["RD"].values[0]) == pytest.approx((1000, 0.02, 24.0166), abs=1e-3)
    assert np.array_equal(a["GR"].values, b["GR"].values)
    assert not np.array_equal(a["GR"].values, c["GR"].values)
    assert np.std(a["AT"].values / exact["AT"].values) == pytest.approx(0.05, rel=0.1)
    assert parse_model((tmp_path / "a/model.toml").read_text()) == preset("shaly-sand")


def test_random_beds_are_found_again_and_a_fixed_parameter_holds_in_them(run, tmp_path):
    run("synth --beds 30 --set SW=1 --out well")
    run("invert well/result.las --model well/model.toml --layers 30 --out out")
    true, found = (read_table(tmp_path / name / "layers.csv") for name in ("well", "out"))
    assert set(true.numbers("SW")) == {1}
    assert found.numbers("TOP") == pytest.approx(true.numbers("TOP"), abs=0.11)


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("invert made/result.las --model sandy", 2, "neither a file nor a preset"),
        ("invert made/result.las --model made/layers.csv", 2, "layers.csv: not valid TOML"),
        ("invert made/result.las --model made", 2, "cannot read made"),
        ("invert made/result.las --set RWW=1", 2, "did you mean RW"),
        ("invert made/result.las --set RW=1 --set rw=2", 2, "two values"),
        ("invert made/result.las --set POR=20", 2, "within 0 to 1"),
        ("invert made/result.las --layers 2 --pointwise", 2, "not allowed with"),
        ("invert made/result.las --tops made/model.toml", 2, "model.toml"),
        ("invert made/result.las --tops none.csv", 2, "cannot read none.csv"),
        ("invert made/result.las --basis legendre", 2, "degree"),
        ("invert made/result.las --basis legendre:x", 2, "write it as"),
        ("invert made/result.las --unknown RW", 2, "choose from BM, BA, BN"),
        ("invert made/result.las --curve DEN", 2, "LOG=CURVE"),
        ("invert made/result.las --model carbonate --minerals LM", 2, "estimated model"),
        ("invert made/result.las --truth made/result.las", 2, "named as parameters"),
        ("invert made/result.las --logs GR,RD", 3, "porosity needs"),
        ("synth --case I-1.4 --model carbonate", 2, "its own model"),
        ("synth --noise 5", 2, "fraction from 0 to 1"),
        ("synth --step 5", 2, "bed 2: no depth falls in it"),
        ("synth --beds 99999", 2, "too many"),
    ],
)
def test_bad_input_is_refused_and_nothing_is_written(run, tmp_path, line, status, message):
    assert message in run(f"{line} --out out", status).err
    assert [path.name for path in tmp_path.iterdir()] == ["made"]


def test_an_old_well_is_calibrated_on_a_table(command, save, tmp_path):
    made = made_of(*ROCK, model=old_model("RD"))
    write_well(made.well, well := tmp_path / "old.las")
    rows = zip(made.well.depth[::15], 100 * made.truth["PORT"].values[::15], strict=True)
    plugs = save("DEPTH,POROSITY\n" + "".join(f"{depth},{porosity}\n" for depth, porosity in rows), "plugs.csv")
    # These logs cannot tell sand from limestone, and the constants are on the scale of the rock that is taken.
    outcome = command("invert", well, "--calibrate", plugs, "--minerals", "SD", "--no-chart", "--out", tmp_path / "out")
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert outcome.out.startswith(f"grade {summary['grade']}:")
    assert summary["means"]["PORT"] == pytest.approx(made.truth["PORT"].values.mean(), abs=0.015)
    assert summary["constants"]["NEUTB"]["value"] == pytest.approx(0.7, abs=0.1)
    assert "KNOWN POROSITIES CALIBRATE NEUT: NEUTA=" in (tmp_path / "out" / "listing.txt").read_text()


@pytest.mark.parametrize("model", ["--model shaly-sand", "--logs SP,DEN,AT,RD"])
def test_equations_can_be_chosen(run, tmp_path, model):
    forms = "--equation resistivity=archie --equation sonic=raymer-hunt --equation SP=saraband"
    run(f"invert made/result.las {model} {forms} --out other")
    used = parse_model((tmp_path / "other/model.toml").read_text())
    assert (used.resistivity, used.sonic, used.sp) == ("archie", "raymer-hunt", "saraband")
    assert "sonic=wyllie|raymer-hunt" in run("invert made/result.las --equation sonic=archie --out bad", 2).err
