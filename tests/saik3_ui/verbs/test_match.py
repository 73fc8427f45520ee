import csv
import json
import re

import numpy as np
import pytest

import saik3_ui
from algol_ports.depth_matching import match_column, match_core, match_logs
from tapes import read_well, write_well
from tapes._files.table.writer import write_table
from tapes.common.advice import command_wording
from tests.algol_ports.depth_matching.truth import (
    STEP,
    beds,
    layers_of,
    made_well,
    polynomial,
    wandering,
    warped,
    with_curves,
)
from tests.results import check_shown

WELL = made_well(count=1500)
DEPTH = WELL.depth
SHIFT = polynomial(DEPTH, 2, 2.0, 0)(DEPTH)
ROCKS = np.digitize(WELL["GR"].values, (60, 80)).astype(float)


def read(path):
    with path.open(encoding="utf-8") as file:
        rows = list(csv.reader(file))
    return {name: list(cells) for name, *cells in zip(*rows, strict=True)}


def numbers(cells):
    return np.array([float(cell or "nan") for cell in cells])


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_well(with_curves(WELL, LITH=ROCKS), "true.las")
    write_well(with_curves(warped(WELL, RHOB=SHIFT, NPHI=SHIFT), SP=beds(99, DEPTH.size)), "off.las")
    return tmp_path


@pytest.fixture
def match(command, folder):
    def run(words, status=0):
        outcome = command("match", *words.split(), "--out", "out")
        assert outcome.status == status, outcome.err
        assert (folder / "out").exists() == (status == 0)
        return outcome.err

    return run


def test_logs_writes_the_corrected_well_its_shifts_a_listing_and_a_chart(match, folder):
    match("logs off.las --move rhob --to GR,RT --carry NPHI")
    out = folder / "out"
    shifts, errors, result = read(out / "shifts.csv"), read(out / "errors.csv"), read_well(out / "result.las")
    assert list(shifts) == list(errors) == ["DEPTH", "RHOB"]
    assert np.abs(numbers(shifts["RHOB"]) - SHIFT).mean() < 0.1 * STEP
    assert 0 < numbers(errors["RHOB"]).max() < STEP
    np.testing.assert_allclose(result.depth, DEPTH)
    np.testing.assert_array_equal(result["GR"].values, WELL["GR"].values)
    for name in ("RHOB", "NPHI"):
        assert np.nanstd(result[name].values - WELL[name].values) < 0.12 * WELL[name].values.std()
    summary = json.loads((out / "summary.json").read_text())
    fit = summary["regressions"]["RHOB"]
    assert (summary["kind"], summary["settings"]["max_shift"], summary["carried"]) == ("logs", 5, {"NPHI": "RHOB"})
    assert fit["correlation_before"] < 0.8 < 0.95 < fit["correlation_after"]
    listing = (out / "listing.txt").read_text()
    assert "DEGREE 2, CHOSEN FROM THE DATA" in listing
    assert f"{fit['correlation_after']:.4f}" in listing
    assert all(f"{power:.9E}" in listing for power in summary["shifts"]["RHOB"]["powers"])
    assert (out / "chart.png").read_bytes().startswith(b"\x89PNG")


def test_the_range_of_the_shift_is_printed(command, folder):
    outcome = command("match", "logs", "off.las", "--move", "RHOB", "--to", "GR,RT", "--no-chart", "--out", "out")
    least, most = re.fullmatch(r"RHOB: shift (\S+) to (\S+) m\n", outcome.out).groups()
    assert (float(least), float(most)) == pytest.approx((SHIFT.min(), SHIFT.max()), abs=0.5 * STEP)


def test_each_carried_curve_may_follow_its_own(match, folder):
    match("logs off.las --move RHOB,RT --to GR --carry NPHI=RHOB,SP=RT --spline 60 --no-chart")
    assert json.loads((folder / "out/summary.json").read_text())["carried"] == {"NPHI": "RHOB", "SP": "RT"}
    assert "SPLINE, 4 SPANS" in (folder / "out/listing.txt").read_text()


@pytest.mark.parametrize(
    ("words", "status", "message"),
    [
        ("logs off.las --move SP --to GR,RT", 3, "share too little"),
        ("logs off.las --move RHOB --to GR,RT --max-shift 0.5", 3, "raise --max-shift"),
        ("logs off.las --move DT --to GR", 2, "no curve DT"),
        ("logs off.las --move GR", 2, "--to"),
        ("logs off.las --to GR", 2, "--move"),
        ("logs off.las --move RHOB --to GR --degree 2 --spline 50", 2, "not both"),
        ("logs off.las --move RHOB,RT --to GR --carry NPHI", 2, "--carry NPHI=RHOB"),
        ("logs off.las --move RHOB,RT --to GR --carry NPHI=RHOB,SP", 2, "every carried curve"),
        ("core true.las absent.csv --value POR --to GR", 2, "absent.csv"),
        ("column true.las off.las --to GR", 2, "--rock"),
        ("cuttings true.las", 2, "invalid choice"),
    ],
)
def test_refusals_write_nothing(match, words, status, message):
    assert message in match(words, status)


def plugs(late=1.2):
    chosen = slice(300, 900, 2)
    return DEPTH[chosen] - late, (2.65 - WELL["RHOB"].values[chosen]) / 1.65


def test_core_keeps_the_rows_and_adds_each_runs_shift(match, folder):
    late = np.repeat([1.2, -0.7], 150)
    depth, porosity = plugs(late)
    porosity[5] = np.nan
    notes = [f"plug, no. {place}" for place in range(depth.size)]
    write_table("plugs.csv", {"MD": depth, "POR": porosity, "RUN": ["A"] * 150 + ["B"] * 150, "NOTE": notes})
    match("core true.las plugs.csv --depth md --value POR --by RUN --to RHOB")
    given, table = read(folder / "plugs.csv"), read(folder / "out/core.csv")
    assert list(table) == [*given, "SHIFT", "SHIFT_SD", "LOG_DEPTH"]
    assert {name: table[name] for name in given} == given
    np.testing.assert_allclose(numbers(table["SHIFT"]), late, atol=0.02)
    np.testing.assert_allclose(numbers(table["LOG_DEPTH"]), depth + late, atol=0.02)
    summary = json.loads((folder / "out/summary.json").read_text())
    assert summary["regression"]["slopes"]["RHOB"] == pytest.approx(-1 / 1.65, rel=0.02)
    assert [entry["file"] for entry in summary["inputs"]] == ["true.las", "plugs.csv"]
    assert (folder / "out/chart.png").exists()


def test_core_in_feet_stays_in_feet_and_an_earlier_shift_is_kept(match, folder):
    depth, porosity = plugs()
    write_table("plugs.csv", {"DEPTH": ["ft", *depth / 0.3048], "POR": ["v/v", *porosity], "Shift": ["ft"] + [7] * 300})
    said = match("core true.las plugs.csv --value POR --to RHOB --degree 0 --no-chart")
    table = read(folder / "out/core.csv")
    assert "is in ft" in said
    assert table["OLD_Shift"][:2] == ["ft", "7"]
    assert table["SHIFT"][0] == "ft"
    assert float(table["SHIFT"][1]) == pytest.approx(1.2 / 0.3048, abs=0.05)


def test_a_column_of_layers_is_corrected_in_place(match, folder):
    tops, bases, codes = (values[::-1] for values in layers_of(DEPTH, ROCKS))
    names = [("sand", "silt", "shale")[int(code)] for code in codes]
    write_table("column.csv", {"From (m)": tops + 1.5, "To (m)": bases + 1.5, "Lithology": names, "Colour": names})
    match("column true.las column.csv --to GR,RT")
    table = read(folder / "out/column.csv")
    assert table["Lithology"] == names
    np.testing.assert_allclose(numbers(table["From (m)"]), tops, atol=0.05)
    np.testing.assert_allclose(numbers(table["To (m)"]), bases, atol=0.05)
    np.testing.assert_allclose(numbers(table["TOP_SHIFT"]), -1.5, atol=0.05)
    means = json.loads((folder / "out/summary.json").read_text())["means"]["GR"]
    assert means["sand"] < 60 < means["silt"] < 80 < means["shale"]
    assert (folder / "out/chart.png").exists()


@pytest.mark.parametrize("name", ["rocks.csv", "rocks.las"])
def test_a_rock_type_at_each_depth_becomes_layers_with_the_gaps_kept(match, folder, name):
    rocks = np.where((DEPTH > 3050) & (DEPTH < 3070), np.nan, np.roll(ROCKS, 6))
    write_well(with_curves(WELL, FACIES=rocks), name)
    match(f"column true.las {name} --to GR --degree 0 --no-chart")
    table = read(folder / "out/column.csv")
    tops, bases, codes = layers_of(DEPTH, rocks)
    np.testing.assert_array_equal(numbers(table["FACIES"]), codes)
    np.testing.assert_allclose(numbers(table["TOP"])[1:], tops[1:] - 6 * STEP, atol=0.03)
    np.testing.assert_allclose(numbers(table["BASE"])[:-1], bases[:-1] - 6 * STEP, atol=0.03)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("TOP,CODE\n3000,a\n3010,b\n", "one BASE"),
        ("TOP,BASE\n3000,3010\n3010,3020\n", "only depths"),
        ("TOP,BASE,CODE\n3000,3010,a\n3010,,b\n", "line 3: BASE is missing"),
        ("TOP,BASE,CODE\n3000,3012,a\n3010,3020,b\n", "overlap"),
        ("TOP,BASE,CODE\n100,110,a\n110,120,b\n", "too few depths in common"),
        ("DEPTH,CODE\n3000,a\n3001,b\n3010,a\n3040,b\n3042,a\n", "not evenly spaced"),
        ("DEPTH,CODE\n3000,a\n3000,b\n3001,a\n", "each given once"),
    ],
)
def test_a_faulty_column_is_refused_with_its_fault(match, folder, text, message):
    (folder / "column.csv").write_text(text)
    assert message in match("column true.las column.csv --to GR", 2)


def test_python_gets_the_commands_listing_and_chart(match, folder):
    write_well(warped(WELL, RHOB=7 + wandering(WELL, 0)), "far.las")
    assert "--max-shift sets a firm limit" in match("logs far.las --move RHOB --to GR,NPHI --no-chart")
    with command_wording():
        logs = match_logs(read_well("far.las"), "RHOB", ["GR", "NPHI"])
    assert saik3_ui.listing(logs) == (folder / "out/listing.txt").read_text(encoding="utf-8")
    core = match_core(WELL, DEPTH[300:700:2] - 1, WELL["NPHI"].values[300:700:2], "NPHI", by=[1] * 100 + [2] * 100)
    column = match_column(WELL, *layers_of(DEPTH - 1, ROCKS), "GR", degree=0)
    for result, word in ((core, "core"), (column, "column")):
        check_shown(result)
        assert word in saik3_ui.plot(result).get_suptitle()
        assert word.upper() in saik3_ui.listing(result)
    np.testing.assert_allclose(core.to_pandas()["LOG_DEPTH"], DEPTH[300:700:2], atol=0.05)
