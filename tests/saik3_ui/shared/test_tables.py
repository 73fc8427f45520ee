"""Every verb reads its tables with the same options, and its messages name those that help."""

import openpyxl
import pytest

from algol_ports.inversion import preset, synthesize
from tapes import write_well

# A command that ends in its table, and the table's rows.
CASES = [
    ("block well.las --rocks", [["ROCK", "GR"], ["ił", 90], ["żwir", 30]]),
    ("invert well.las --model shaly-sand --tops", [["NAME", "TOP"], ["ił", 6], ["żwir", 8]]),
    (
        "correlate --model shaly-sand --layers 2 --degree 0",
        [["FILE", "WELL", "X"], ["well.las", "ił", 0], ["well.las", "żwir", 100]],
    ),
    (
        "match column well.las --to GR,RD --degree 0",
        [["ROCK", "TOP", "BASE"], ["ił", 0, 6], ["żwir", 6, 8], ["ił", 8, 16], ["żwir", 16, 20]],
    ),
]


@pytest.fixture
def run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_well(synthesize(preset("shaly-sand")).well, "well.las")
    return lambda words, *more: command(*words.split(), *more, "--no-chart", "--out", "out")


@pytest.mark.parametrize(("words", "rows"), CASES)
def test_the_encoding_of_a_table(run, tmp_path, words, rows):
    (tmp_path / "table.csv").write_text("".join(f"{','.join(map(str, row))}\n" for row in rows), encoding="cp1250")
    assert "name the encoding with --table-encoding" in run(words, "table.csv").err
    wrong = run(words, "table.csv", "--table-encoding", "ascii")
    assert wrong.status == 2
    assert "name its encoding with --table-encoding" in wrong.err
    right = run(words, "table.csv", "--table-encoding", "cp1250")
    assert right.status == 0
    assert "encoding" not in right.err


@pytest.mark.parametrize(("words", "rows"), CASES)
def test_the_sheet_of_a_table(run, tmp_path, words, rows):
    book = openpyxl.Workbook()
    book.active.append([1, 2])
    sheet = book.create_sheet("Wanted")
    for row in rows:
        sheet.append(row)
    book.save(tmp_path / "table.xlsx")
    assert "choose one with --table-sheet" in run(words, "table.xlsx").err
    assert run(words, "table.xlsx", "--table-sheet", "wanted").status == 0
