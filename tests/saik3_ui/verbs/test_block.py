import csv
import json
from pathlib import Path

import numpy as np
import pytest

import saik3_ui
from algol_ports.blocking import block_well
from saik3_ui._validation.gather import gather
from saik3_ui._verbs.block.inputs import learned_rocks_from
from tapes import Curve, Well, read_well, write_well
from tapes._files.table.reader import read_table
from tests.algol_ports.blocking import test_rocks as rocks
from tests.algol_ports.blocking.test_well import COLUMN, TOPS, made_well

ROCKS = "ROCK,GR,ILD\nshale,110,2\nsand,40,20\nlimestone,20,300\n"
LEVELS = ("--level-values", "GR=20,40,110", "--level-values", "ILD=300,20,2")


@pytest.fixture
def block(command, tmp_path, monkeypatch):
    """Runs the verb on the made well, after writing each keyword's text as the table for the option of that name."""
    monkeypatch.chdir(tmp_path)
    write_well(made_well(), "well.las")

    def run(*words, chart=False, **tables):
        for option, text in tables.items():
            (tmp_path / f"{option}.csv").write_text(text, encoding="utf-8")
            words += (f"--{option}", f"{option}.csv")
        outcome = command("block", "well.las", "--out", "out", *words, *["--no-chart"] * (not chart))
        if not outcome.status:
            header, *rows = csv.reader((tmp_path / "out/layers.csv").read_text(encoding="utf-8").splitlines())
            outcome.table = dict(zip(header, zip(*rows, strict=True), strict=True))
            outcome.tops = [float(top) for top in outcome.table["TOP"]]
            outcome.summary = json.loads((tmp_path / "out/summary.json").read_text(encoding="utf-8"))
            outcome.listing = (tmp_path / "out/listing.txt").read_text(encoding="utf-8")
            outcome.well = read_well("out/result.las")
        return outcome

    return run


def test_the_outputs_agree_with_each_other(block):
    done = block("--curves", "gr,ILD")
    assert (list(done.table), done.tops) == (["TOP", "BASE", "GR", "ILD"], TOPS)
    assert done.table["BASE"] == (*done.table["TOP"][1:], "1100")
    layer = done.well["LAYER"].values.astype(int) - 1
    np.testing.assert_array_equal(layer, np.searchsorted(TOPS, done.well.depth, "right") - 1)
    np.testing.assert_allclose(done.well["ILD"].values, np.array(done.table["ILD"], float)[layer], rtol=1e-5)
    assert (done.summary["layers"], done.summary["mean_thickness"], done.summary["exact"]) == (5, 20, True)
    assert done.summary["curves"]["GR"]["residual"] == pytest.approx(4, rel=0.1)
    assert done.summary["curves"]["ILD"]["sigma"] == pytest.approx(0.1, rel=0.1)
    assert "1035.00" in done.listing
    assert done.out.startswith("5 layer(s) of GR, ILD from 1000 to 1100 m")


@pytest.mark.parametrize(
    "words",
    [
        ("--layers", 5),
        ("--thickness", 20),
        ("--persistence", 0.99),
        ("--penalty", 30),
        ("--levels", 3),
        ("--levels", 3, "--level-values", "ILD=2,20,300"),
        ("--heavy-tails",),
        ("--sigma", "GR=4", "--sigma", "ILD=0.1"),
        ("--logarithmic", "GR", "--min-thickness", 2),
        ("--trend",),
        ("--curves", "GR", "--level-values", "GR=20,40,110", "--slopes=-0.05,0,0.05", "--survivors", 1),
    ],
)
def test_each_model_finds_the_beds(block, words):
    assert block(*words).tops == TOPS


def test_each_curve_has_its_own_number_of_levels(block):
    done = block("--levels", "2,3")
    assert (len(set(done.table["GR"])), len(set(done.table["ILD"])), done.summary["states"]) == (2, 3, 6)


def test_a_rock_table_yields_a_column(block):
    done = block("--probability", rocks=ROCKS, chart=True)
    assert (done.table["ROCK"], done.tops) == (COLUMN, TOPS)
    assert done.summary["rocks"]["sand"] == {"layers": 2, "thickness": 45, "share": 0.45}
    assert done.well["ROCK"].values[[0, 80, 240]].tolist() == [1, 2, 3]
    assert done.well.depth[done.well["PBOUND"].values > 0.5].tolist() == TOPS[1:]
    assert "1060.00  |I_I_I_I_|  LIMESTONE" in done.listing
    assert "chart.png" in done.summary["files"]
    assert [source["file"] for source in done.summary["inputs"]] == ["well.las", "rocks.csv"]


def test_a_rock_of_no_weight_never_appears(block):
    done = block(rocks="Rock;GR (API);ILD;Prior\nshale;110;2;1\nsand;40;20;0,5\nlimestone;20;300;0\n")
    assert done.table["ROCK"] == ("shale", "sand", "shale", "sand")


def test_a_prior_forbids_combinations_and_a_later_rule_wins(block):
    assert block(*LEVELS).table["GR"][3] == "20"
    assert block(*LEVELS, prior="GR,ILD,PRIOR,Why\n1,,0,no limestone here\n").table["GR"][3] == "40"
    assert block(*LEVELS, prior="GR,ILD,PRIOR\n1,,0\n1,3,1\n").table["GR"][3] == "20"


@pytest.mark.parametrize(
    "matrix",
    [
        "FROM,sand,limestone,shale\nlimestone,0.01,0.99,0\nShale,0.01,0,0.99\nsand,0.98,0.01,0.01\n",
        "shale,sand,limestone,From,Note\n0,1,0,shale,\n0.5,0,0.5,sand,either\n0,1,0,limestone,\n",
    ],
)
def test_a_matrix_puts_sand_between_shale_and_limestone(block, matrix):
    assert block(rocks=ROCKS, transitions=matrix).table["ROCK"] == (*COLUMN[:3], "sand", *COLUMN[3:])


def test_a_matrix_over_levels_names_them_by_number(block):
    done = block("--curves", "GR", "--level-values", "GR=30,110", transitions="FROM,L1,L2\nL1,1,0\nL2,0.01,0.99\n")
    assert (done.table["GR"], done.tops) == (("110", "30"), [1000, 1060])


def test_curves_named_like_our_columns_keep_their_values(block):
    write_well(Well(np.arange(4.0), (Curve("TOP", [1, 1, 5, 5]), Curve("LAYER", [7, 7, 7, 7]))), "well.las")
    done = block("--curves", "TOP,LAYER", "--layers", 2, chart=True)
    assert (done.table["TOP"], done.table["TOP_2"]) == (("0", "2"), ("1", "5"))
    assert (done.well["LAYER"].values[-1], done.well["LAYER_2"].values[-1]) == (7, 2)


@pytest.mark.parametrize(
    ("words", "tables", "message"),
    [
        (["--curves", "SP"], {}, "no curve SP"),
        (["--layers", 2, "--thickness", 3], {}, "not allowed with"),
        (["--levels", "2,3,4"], {}, "3 number(s) for 2 curve(s)"),
        (["--level-values", "GR=1,2"], {}, "one for each of ILD"),
        (["--sigma", "GR"], {}, "CURVE=VALUE"),
        (["--linear", "ILD", "--logarithmic", "ild"], {}, "named twice"),
        (["--levels", 2], {"rocks": ROCKS}, "leave out --levels"),
        ([], {"rocks": "GR,ILD\n1,2\n"}, "needs a column ROCK"),
        ([], {"rocks": ROCKS + "Sand,1,2\n"}, "line 5: Sand is there twice"),
        ([], {"rocks": ROCKS + "coal,,2\n"}, "line 5: column GR needs a number"),
        ([], {"rocks": "ROCK,ILD (mS/m)\nsand,50\n"}, "the well has it in ohm.m"),
        (["--curves", "GR,ILD"], {"rocks": "ROCK,GR\nsand,40\n"}, "no column for ILD"),
        ([], {"prior": "GR,PRIOR\n1,0\n"}, "need states"),
        (["--levels", 2], {"prior": "GR,PRIOR\n3,0\n"}, "line 2: GR has no level number 3"),
        (["--levels", 2], {"prior": "GR,PRIOR\nn/a,0\n"}, "no level number n/a"),
        (["--levels", 2], {"prior": "SP,PRIOR\n1,0\n"}, "SP is not one of the curves"),
        ([], {"rocks": ROCKS, "transitions": "FROM,sand\nsand,1\n"}, "no row for shale, limestone"),
        (["--curves", "GR", "--levels", 2], {"transitions": "FROM,L1,L2\nL1,1,0\nL2,1,1\n"}, "line 3: the prob"),
        (["--curves", "GR", "--levels", 1, "--thickness", 5], {"transitions": "FROM,L1\nL1,1\n"}, "sets the thick"),
    ],
)
def test_bad_input_is_named_and_leaves_nothing(block, tmp_path, words, tables, message):
    done = block(*words, **tables)
    assert done.status == 2
    assert message in done.err
    assert not (tmp_path / "out").exists()


def test_the_inversion_takes_the_layers_as_its_tops(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("synth", "--out", "made").status == 0
    assert command("block", "made/result.las", "--layers", 4, "--out", "beds", "--no-chart").status == 0
    assert command("invert", "made/result.las", "--tops", "beds/layers.csv", "--out", "fit", "--no-chart").status == 0
    ours, theirs = (read_table(tmp_path / name / "layers.csv").numbers("TOP") for name in ("beds", "fit"))
    np.testing.assert_allclose(theirs, ours)


def test_too_many_states_are_refused_with_their_number(block):
    done = block("--levels", 100_000, prior="GR,PRIOR\n1,0\n")
    assert done.status == 3
    assert "10,000,000,000 states" in done.err


def test_the_papers_figures_agree_but_for_its_two_known_faults():
    figures = gather(["vermes"])
    assert not [figure for figure in figures if figure.fails]
    assert [figure.place for figure in figures if figure.status == "differs"] == ["eq. 20", "eq. 26 to 28"]


def test_learned_rocks_are_written_and_serve_the_next_run(block, tmp_path):
    write_well(rocks.WELL, "well.las")
    names = [f"{well.name}.las" for well in rocks.WELLS]
    for well, name in zip(rocks.WELLS, names, strict=True):
        write_well(well, name)
    learned = block("--learn", *names, "--label", "lith", chart=True)
    codes = np.array(learned.table["ROCK"], float)[learned.well["LAYER"].values.astype(int) - 1]
    assert np.mean(codes == rocks.WELL["LITH"].values) > 0.98
    assert learned.summary["curves"]["GR"]["gain"] == pytest.approx(0.5, rel=0.1)
    assert len(learned.summary["inputs"]) == 4
    assert learned.summary["agreement"] == pytest.approx(np.mean(codes == rocks.WELL["LITH"].values))
    text = (tmp_path / "out/rocks.csv").read_text(encoding="utf-8")
    assert block(rocks=text).table == learned.table
    assert block(rocks=text.replace(",", ";").replace("ohm.m", "ohmm").replace(".", ",")).table == learned.table
    assert block(rocks=text.replace("_", " ").replace("SD", "Sd").replace("API", "api", 1)).table == learned.table
    assert "rocks.csv: the table of rocks has version 3" in block(rocks=text.replace(",2\n", ",3\n")).err
    assert "give both" in block("--learn", *names).err


def test_a_stored_table_of_version_2_opens_whole(block):
    path = Path(__file__).with_name("rocks-v2.csv")
    table = read_table(path)
    again = learned_rocks_from(table).to_pandas()
    assert tuple(again) == table.names
    for name in table.names:
        if name == "ROCK" or name.endswith(("_UNIT", "_SCALE")):
            assert list(again[name]) == table.texts(name)
        else:
            np.testing.assert_allclose(again[name], table.numbers(name), rtol=1e-6)
    write_well(rocks.WELL, "well.las")
    done = block("--rocks", str(path))
    codes = rocks.CODES[done.well["ROCK"].values.astype(int) - 1]
    assert list(done.summary["rocks"]) == ["shale", "sandstone", "limestone"]
    assert np.mean(codes == rocks.WELL["LITH"].values) > 0.98


def test_labels_may_be_words_in_a_table_of_several_wells(block, tmp_path):
    write_well(rocks.WELL, "well.las")
    words = {65000: ("Shale", "shale"), 30000: ("sandy  rock", "Sandy rock"), 70000: ("7", "7.0")}
    lines = ["WELL,DEPTH,GR,RHOB,RT,LITH"]
    for place, well in enumerate(rocks.WELLS[:2]):
        for depth, *logs, code in zip(well.depth, *well.curves, strict=True):
            lines.append(",".join(map(str, [2 + place, depth, *logs, words[code][place] if depth > 1010 else ""])))
    (tmp_path / "field.csv").write_text("\n".join(lines), encoding="utf-8")
    done = block("--learn", "field.csv", "--label", "LITH", "--names", "7=limestone")
    assert list(done.summary["rocks"]) == ["Shale", "sandy rock", "limestone"]
    codes = np.concatenate([well["LITH"].values[well.depth > 1010] for well in rocks.WELLS[:2]])
    shares = read_table("out/rocks.csv").numbers("SHARE")
    np.testing.assert_allclose(shares, [np.mean(codes == code) for code in rocks.CODES], rtol=1e-6)
    assert np.mean(rocks.CODES[done.well["ROCK"].values.astype(int) - 1] == rocks.WELL["LITH"].values) > 0.98
    assert "has no curve FACIES" in block("--learn", "field.csv", "--label", "FACIES").err
    assert "CODE=NAME" in block("--learn", "field.csv", "--label", "LITH", "--names", "7").err
    assert "edit the column ROCK" in block("--names", "7=limestone").err


def test_python_gets_the_commands_listing_and_chart(block):
    found = block_well(read_well("well.las"), ["GR", "ILD"], thickness=20)
    assert saik3_ui.listing(found) == block("--curves", "GR,ILD", "--thickness", "20").listing
    assert f"{len(found.tops)} layers" in saik3_ui.plot(found).get_suptitle()
