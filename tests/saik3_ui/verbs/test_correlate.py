"""`saik3 correlate` and `saik3 synth --field`, as a user meets them."""

import csv
import json
import shutil

import numpy as np
import pytest
from numpy.polynomial.legendre import legval2d

from saik3_ui._cli import main


def rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def column(path, name):
    return np.array([float(row[name] or "nan") for row in rows(path)])


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fields")
    for name in ("anticline", "dome"):
        assert main(["synth", "--field", name, "--out", str(folder / name), *["--no-chart"] * (name == "dome")]) == 0
    return folder


@pytest.fixture
def field(made, tmp_path):
    return shutil.copytree(made / "anticline", tmp_path / "field")


@pytest.fixture
def run(command, field):
    def correlate(*words):
        usual = ["--model", field / "model.toml", "--layers", 3, "--degree", 2, "--no-chart", "--out", field / "out"]
        return command("correlate", field / "wells.csv", *usual, *words)

    return correlate


def test_a_dome_from_its_files_to_its_maps(command, made, tmp_path):
    outcome = command(
        "correlate", made / "dome/wells.csv", "--layers", 3, "--degree", 2, "--grid", 21, "--out", tmp_path
    )
    assert outcome.status == 0
    found, truth = tmp_path / "boundaries.csv", made / "dome/boundaries.csv"
    assert [list(row.items())[:2] for row in rows(found)] == [list(row.items())[:2] for row in rows(truth)]
    assert column(found, "DEPTH") == pytest.approx(column(truth, "DEPTH"), abs=0.1)
    for name in ("chart.png", "structure.png", "thickness.png"):
        assert (tmp_path / name).read_bytes().startswith(b"\x89PNG")

    summary, surface = json.loads((tmp_path / "summary.json").read_text()), tmp_path / "surface-1.csv"
    assert len(summary["inputs"]) == 10
    assert [well["name"] for well in summary["wells"]] == [f"W{number}" for number in range(1, 10)]
    series = np.zeros((2, 3, 3))
    for row in rows(tmp_path / "coefficients.csv"):
        series[int(row["NUMBER"]) - 1, int(row["ORDER_U"]), int(row["ORDER_V"])] = float(row["VALUE"])
    places = np.column_stack([column(surface, "X"), column(surface, "Y")]) - summary["frame"]["centre"]
    upper, lower = (legval2d(*(summary["frame"]["axes"] @ places.T), own) for own in series)
    assert column(surface, "DEPTH") == pytest.approx(upper, abs=1e-3)
    assert column(surface, "THICKNESS") == pytest.approx(lower - upper, abs=1e-3)
    assert column(surface, "INSIDE")[[0, 220]].tolist() == [0, 1]
    assert "U = (X-600)/600; V = (Y-500)/500" in " ".join((tmp_path / "listing.txt").read_text().split())


def test_a_profile_has_a_section_and_no_maps(command, field):
    words = ["--layers", 3, "--degree", "2,2", "--section", "W5,W1,W3", "--lateral", "por=1", "--series", "power"]
    assert command("correlate", field / "wells.csv", *words, "--out", field / "out").status == 0
    assert [path.name for path in (field / "out").glob("*.png")] == ["chart.png"]
    assert {row["QUANTITY"] for row in rows(field / "out/coefficients.csv")} == {"BOUNDARY", "POR"}
    assert list(rows(field / "out/surface-2.csv")[0]) == ["X", "DEPTH", "DEPTH_SD", "THICKNESS", "INSIDE"]
    assert len(rows(field / "out/well-layers.csv")) == 15


def test_a_runs_own_tables_serve_as_input(run, field):
    assert run().status == 0
    first = shutil.copytree(field / "out", field / "first")
    assert run("--tops", first / "boundaries.csv", "--parameters", first / "layers.csv").err.count("warning") == 0
    assert {row["STATUS"] for row in rows(field / "out/boundaries.csv")} == {"given"}
    assert column(field / "out/misfits.csv", "MISFIT") == pytest.approx(column(first / "misfits.csv", "MISFIT"))
    assert run("--start", first / "boundaries.csv").status == 0
    assert column(field / "out/boundaries.csv", "DEPTH") == pytest.approx(column(first / "boundaries.csv", "DEPTH"))


def test_the_table_gives_names_intervals_and_units(run, field):
    lines = [f"A{w};W{w}.las;{250 * w},5;32,8084;{'1' * (w == 1)};;x" for w in range(1, 6)]
    (field / "wells.csv").write_text("\n".join(["well;File;x;Elevation (ft);top;base;Operator", *lines]))
    (field / "tops.csv").write_text("WELL,BOUNDARY,DEPTH\nA3,1,1.75\nB7,1,2\n")
    outcome = run("--base", 9, "--tops", field / "tops.csv")
    assert "Operator" in outcome.err
    assert "B7" in outcome.err
    layers = field / "out/well-layers.csv"
    assert column(layers, "TOP")[[0, 3]].tolist() == [1, 0]
    assert column(layers, "BASE").max() == pytest.approx(9.1)
    assert column(field / "out/surface-1.csv", "DEPTH")[100] == pytest.approx(1.75 - 10, abs=1e-3)


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("FILE,Y\nW1.las,0\n", "no column X"),
        ("FILE,X\nW1.las,0\nW9.las,5\n", "line 3: there is no file W9.las"),
        ("FILE,X,Y\nW1.las,0,1\nW2.las,5,\n", "line 3: the column Y is empty"),
        ("FILE,X,ELEVATION\nW1.las,0,\nW2.las,5,20\n", "line 2: the column ELEVATION is empty"),
        ("FILE,X\nW1.las,0\nW2.las,far\n", "'far'"),
        ("FILE,X,TOP\nW1.las,0,1\nW2.las,5,700\n", "line 3 (W2.las): no depth lies"),
        ("FILE,X\nW1.las,0\nW2.las,5\n", "highest degree that they can determine is 1"),
    ],
)
def test_a_faulty_table_of_wells(run, field, table, words):
    (field / "wells.csv").write_text(table)
    outcome = run()
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert words in outcome.err
    assert not (field / "out").exists()


@pytest.mark.parametrize(
    ("option", "table", "words"),
    [
        ("--tops", "FILE,BOUNDARY,DEPTH\nW1.las,3,5\n", "from 1 to 2"),
        ("--tops", "FILE,BOUNDARY,DEPTH\nW1.las,1,5\nW1.las,1,6\n", "line 3 gives"),
        ("--start", "FILE,BOUNDARY,DEPTH\nother.las,1,5\n", "no depth in any"),
        ("--parameters", "POR,SW\n0.1,1\n0.2,1\n", "2 rows for 3 layers"),
        ("--parameters", "LAYER,PHI\n1,0.1\n", "gives no parameter"),
        ("--parameters", "LAYER,POR\n1,0.1\n1,0.2\n", "twice"),
    ],
)
def test_a_faulty_table_of_what_is_known(run, field, option, table, words):
    (field / "known.csv").write_text(table)
    outcome = run(option, field / "known.csv")
    assert outcome.status == 2
    assert words in outcome.err


def test_given_tops_are_not_overwritten(run, field):
    before = (field / "boundaries.csv").read_bytes()
    outcome = run("--tops", field / "boundaries.csv", "--out", field)
    assert (outcome.status, (field / "boundaries.csv").read_bytes()) == (2, before)


def test_a_random_field_and_the_command_that_synth_suggests(command, tmp_path):
    size = ["--wells", 7, "--beds", 4, "--depths", 150, "--model", "gas-sand-2"]
    hint = command("synth", "--field", "random", *size, "--no-chart", "--out", tmp_path).out
    assert command(*hint.split("saik3 ")[1].split()[:-1], tmp_path / "out", "--no-chart").status == 0
    truth = column(tmp_path / "boundaries.csv", "DEPTH")
    assert truth.size == 21
    assert column(tmp_path / "out/boundaries.csv", "DEPTH") == pytest.approx(truth, abs=0.1)


@pytest.mark.parametrize("words", ["--wells 5", "--field dome --beds 4", "--field dome --case I-1.4"])
def test_synth_refuses_options_that_do_not_apply(command, tmp_path, words):
    assert command("synth", *words.split(), "--out", tmp_path / "out").status == 2
