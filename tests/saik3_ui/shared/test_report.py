import hashlib
import json

import numpy as np
import pytest

from saik3_ui._shared.report import Output, open_report, output_file
from tapes import InputError, MethodError


def write(out, files, inputs=(), error=None):
    with open_report(Output("test", out, charts=False, settings={"seed": 7}), "TEST", inputs) as report:
        for name in files:
            report.path(name).write_text(name)
        report.warn("mind this", "mind this")
        report.summary["values"] = np.array([1.5, np.nan])
        if error:
            raise error


def test_summary_names_the_input_the_settings_and_the_warnings(tmp_path, capsys):
    source = tmp_path / "well.las"
    source.write_bytes(b"abc")
    write(tmp_path / "a" / "b", ["x.csv"], [source])
    summary = json.loads((tmp_path / "a/b/summary.json").read_text())
    assert summary["input_sha256"] == hashlib.sha256(b"abc").hexdigest()
    assert (summary["seed"], summary["values"], summary["warnings"]) == (7, [1.5, None], ["mind this"])
    assert "WARNING: MIND THIS" in (tmp_path / "a/b/listing.txt").read_text()
    assert capsys.readouterr().err.count("mind this") == 1


def test_a_failure_leaves_nothing(tmp_path):
    with pytest.raises(MethodError):
        write(tmp_path / "out", ["x.csv"], error=MethodError("no"))
    assert list(tmp_path.iterdir()) == []


def test_an_input_is_never_overwritten(tmp_path):
    source = tmp_path / "result.las"
    source.write_text("mine")
    with pytest.raises(InputError, match="is an input"):
        write(tmp_path, ["result.las"], [source])
    with pytest.raises(InputError, match="is an input"), output_file(tmp_path / "." / "result.las", [source]):
        pass
    assert source.read_text() == "mine"


def test_a_new_run_removes_old_outputs_but_not_the_users_files(tmp_path):
    write(tmp_path, ["old.csv", "edited.toml"])
    (tmp_path / "edited.toml").write_text("my change")
    (tmp_path / "notes.txt").write_text("mine")
    write(tmp_path, ["new.csv"])
    names = {path.name for path in tmp_path.iterdir()}
    assert names == {"edited.toml", "notes.txt", "new.csv", "listing.txt", "summary.json"}


def test_a_file_in_place_of_the_folder_is_refused(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(InputError, match="is a file"):
        write(tmp_path / "out", [])


def test_the_terminal_shows_the_first_three_of_ranked_warnings(tmp_path, capsys):
    with open_report(Output("test", tmp_path, charts=False), "TEST", []) as report:
        report.warnings_ranked = True
        report.warn(*"abcde")
    told = capsys.readouterr().err.splitlines()
    assert told[:4] == ["warning: a", "warning: b", "warning: c", f"2 more warnings are in {tmp_path / 'listing.txt'}"]
    assert json.loads((tmp_path / "summary.json").read_text())["warnings"] == list("abcde")
    assert "WARNING: E" in (tmp_path / "listing.txt").read_text()
