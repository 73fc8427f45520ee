"""`saik3 correlate --tops` without layers, as a user meets it."""

import csv
import json
import shutil

import numpy as np
import pytest

from saik3_ui._cli import main

NAMES = {"1": "Top Sand", "2": "Base, sand"}


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def column(path, name):
    return np.array([float(row[name] or "nan") for row in rows(path)])


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dome")
    assert main(["synth", "--field", "dome", "--no-chart", "--out", str(folder)]) == 0
    known = [f'W1.las,"{NAMES[row["BOUNDARY"]]}",{row["DEPTH"]}' for row in rows(folder / "boundaries.csv")[1::-1]]
    (folder / "tops.csv").write_text("\n".join(["FILE,BOUNDARY,DEPTH", *known]))
    return folder


@pytest.fixture
def field(made, tmp_path):
    return shutil.copytree(made, tmp_path / "field")


@pytest.fixture
def run(command, field):
    def carry(*words, tops="tops.csv", out="out"):
        return command("correlate", field / "wells.csv", "--tops", field / tops, "--out", field / out, *words)

    return carry


def test_named_tops_are_carried_mapped_and_fed_to_the_joint_inversion(run, field):
    assert run("--flatten", "Base, sand", "--grid", 3).status == 0
    found, truth = field / "out/boundaries.csv", column(field / "boundaries.csv", "DEPTH")
    assert [row["BOUNDARY"] for row in rows(found)] == list(NAMES.values()) * 9
    assert column(found, "PICK") == pytest.approx(truth, abs=0.2)
    thickness = column(field / "out/surface-1.csv", "THICKNESS")
    assert thickness.mean() == pytest.approx((truth[1::2] - truth[::2]).mean(), abs=0.5)
    assert {path.stem for path in (field / "out").glob("*.png")} == {"chart", "structure", "thickness"}
    assert json.loads((field / "out/summary.json").read_text())["status"] == {"given": 2, "picked": 16}

    joint = ["--model", field / "model.toml", "--degree", 2, "--no-chart", "--layers"]
    assert run(*joint, 3, tops="out/boundaries.csv", out="joint").status == 0
    assert column(field / "joint/boundaries.csv", "DEPTH") == pytest.approx(column(found, "PICK"))
    assert "--layers 3" in run(*joint, 4, tops="out/boundaries.csv", out="joint").err


def test_files_alone_suffice_and_surveys_are_used(run, field):
    (field / "wells.csv").write_text("FILE,SURVEY\nW1.las,\nW2.las,angles.csv\nW3.las,depths.csv\n")
    (field / "angles.csv").write_text("MD,INC,AZI\n0,10,45\n2000,10,45\n")
    (field / "depths.csv").write_text("MD (ft),TVD\n0,0\n9000,8100\n")
    assert run("--no-chart").status == 0
    found = field / "out/boundaries.csv"
    assert column(found, "PICK") == pytest.approx(column(field / "boundaries.csv", "DEPTH")[:6], abs=0.2)
    shares = column(found, "BELOW_DATUM") / column(found, "PICK")
    assert shares == pytest.approx(np.repeat([1, np.cos(np.radians(10)), 0.9], 2), abs=1e-5)
    assert not list((field / "out").glob("surface*"))


def test_an_unsure_pick_is_held_only_once_it_is_edited(run, field):
    lines = ["W1,7,1049.75,1049.75,given", "W2,7,1040,1040,unsure", "W3,7,1050,1040,unsure", "W1,7,1057.65,,given"]
    (field / "tops.csv").write_text("\n".join(["WELL,BOUNDARY,DEPTH,PICK,STATUS", *lines]))
    outcome = run("--no-chart")
    assert "not held" in outcome.err
    found = [(row["BOUNDARY"], row["STATUS"] == "given") for row in rows(field / "out/boundaries.csv")[:6]]
    assert found == list(zip(["7", "7 (2)"] * 3, [True, True, False, False, True, False], strict=True))


def test_a_top_without_any_depth_is_named(run, field):
    (field / "tops.csv").write_text("WELL,BOUNDARY,DEPTH\nW1,Sand,1049.75\nW2,sand,\nW1,Shale,#N/A\n")
    assert "no depth for Shale in" in run("--no-chart").err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--layers 3", "both --layers and --degree"),
        ("--set RW=0.1", "--set is for the joint inversion"),
        ("--flatten Chalk", "Top Sand"),
        ("--section W1,W77", "W77"),
        ("--layers 3 --degree 1 --flatten none", "--flatten is for carried tops"),
    ],
)
def test_options_that_do_not_apply(run, field, words, message):
    outcome = run(*words.split())
    assert (outcome.status, message in outcome.err, (field / "out").exists()) == (2, True, False)


def test_neither_tops_nor_layers(command, field):
    assert "give --tops" in command("correlate", field / "wells.csv", "--out", field / "out").err
