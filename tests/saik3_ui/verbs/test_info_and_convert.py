import subprocess
import sys
from itertools import product

import pytest

from tapes import read_well
from tests.tapes.files.samples import assert_is_sample, cells, las


def row_of(text, mnemonic):
    return next(line.split() for line in text.splitlines() if line.startswith(mnemonic + " "))


def test_info_shows_units_ranges_gaps_and_roles(save, command):
    outcome = command("info", save(las()), "--header")
    assert (outcome.status, outcome.err) == (0, "")
    assert "1200 to 1201 m, 6 rows, step 0.2" in outcome.out
    assert " ".join(row_of(outcome.out, "GR")) == "GR GAPI gamma * 51.25 70.25 93.5 1200 1201 5 1"
    assert "RHOB: 1200.8\n" in outcome.out
    assert "BS: 216 MM" in outcome.out


def test_info_warns_of_what_the_other_verbs_would_infer_or_refuse(save, command):
    outcome = command("info", save(las().replace("RT  .OHMM", "GR.GAPI").replace("G/C3", "K/M3")))
    assert outcome.status == 0
    assert "*" not in row_of(outcome.out, "GR:1")
    assert "gamma curve is ambiguous: the well has GR:1, GR:2" in outcome.err
    assert "RHOB is marked K/M3, which its values" in outcome.err


def test_text_from_a_file_cannot_steer_the_terminal(save, command):
    text = las().replace("Test 1", "\x1b[2JA\x9b1").replace("GAPI", "\x1b]0;x\x07").replace("10.500", "\x1b[31m")
    outcome = command("info", save(text), "--header")
    assert outcome.status == 0
    assert (outcome.out + outcome.err).replace("\n", "").isprintable()


@pytest.mark.parametrize(("first", "second"), list(product(["las", "csv", "ptp"], repeat=2)))
def test_every_format_converts_to_every_other(save, tmp_path, command, first, second):
    assert command("convert", save(las()), tmp_path / f"a.{first}").status == 0
    assert command("convert", tmp_path / f"a.{first}", tmp_path / f"b.{second}").status == 0
    assert_is_sample(read_well(tmp_path / f"b.{second}"))


def test_csv_has_one_header_row_ascending_depths_and_empty_cells(save, tmp_path, command):
    command("convert", save(las(cells()[::-1])), tmp_path / "a.csv", "--curves", "rt,gr", "--base", 1200.4)
    assert (tmp_path / "a.csv").read_text() == "DEPTH,RT,GR\n1200,10.5,51.25\n1200.2,1150.75,62.5\n1200.4,12.25,\n"


@pytest.mark.parametrize("code", ["optima", "eia", "gier", "ascii"])
def test_a_tape_is_known_in_any_code_and_under_any_name(save, tmp_path, command, code):
    assert command("convert", save(las()), tmp_path / "a.ptp", "--punch-code", code).status == 0
    assert_is_sample(read_well((tmp_path / "a.ptp").rename(tmp_path / "reel.bin")))


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["well.las", "well.las"], "input"),
        (["well.las", "old.txt"], ".las, .csv, .ptp"),
        (["none.las", "old.csv"], "cannot read none.las"),
        ([".", "old.csv"], "cannot read ."),
        (["ragged.las", "old.csv"], "line 25 has 2 values"),
        (["well.las", "old.csv", "--curves", "GR,DT"], "no curve DT; it has GR"),
        (["well.las", "old.csv", "--top", "5000"], "covers 1200 to 1201 m"),
        (["well.las", "new.ptp", "--punch-code", "morse"], "morse"),
    ],
)
def test_a_refusal_is_one_message_and_changes_no_file(save, tmp_path, monkeypatch, command, words, cause):
    files = {"well.las": las(), "ragged.las": las() + "1201.2 5\n", "old.csv": "kept"}
    for name, text in files.items():
        save(text, name)
    monkeypatch.chdir(tmp_path)
    outcome = command("convert", *words)
    assert (outcome.status, outcome.err.count("\n")) == (2, 1)
    assert cause in outcome.err
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == files


def test_an_ordinary_las_file_loads_no_library_but_numpy(save, tmp_path):
    script = (
        "import sys, numpy; before = set(sys.modules); import tapes;"
        "tapes.write_well(tapes.read_well(sys.argv[1]), sys.argv[2]);"
        "print({name.split('.')[0] for name in set(sys.modules) - before if 'cython' not in name}"
        " - sys.stdlib_module_names - {'numpy'},"
        "'tapes._paper' in sys.modules)"
    )
    words = [sys.executable, "-c", script, save(las()), tmp_path / "a.las"]
    assert subprocess.run(words, capture_output=True, text=True, check=True).stdout == "{'tapes'} False\n"
