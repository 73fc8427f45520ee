import datetime
import io
import zipfile

import numpy as np
import openpyxl
import pytest

from tapes import InputError, read_well
from tapes._files.table.reader import read_table
from tapes._files.table.writer import write_table
from tests.tapes.files.samples import NAMES, ROWS, UNITS, assert_is_sample, cells, joined, table, warned

DATA = cells(null="", form="{:g}")
HEADINGS = [f"{name} ({unit})" for name, unit in zip(NAMES, UNITS, strict=True)]


def respelt(form, point=".", thousands=","):
    marks = str.maketrans({".": point, ",": thousands})
    return [[cell.translate(marks) for cell in row] for row in cells(null="", form=form)]


def quoted(rows):
    return [[f'"{cell}"' for cell in row] for row in rows]


def numpy_text(delimiter):
    text = io.StringIO()
    np.savetxt(text, ROWS, delimiter=delimiter, header=delimiter.join(NAMES))
    return text.getvalue()


SAME_AS_CLEAN = {
    "clean": table(),
    "no units": table(above=[NAMES]),
    "units in the headings": table(above=[HEADINGS]),
    "units after commas": table(delimiter=";", above=[[f"{n}, {u}" for n, u in zip(NAMES, UNITS, strict=True)]]),
    "units in brackets": table(above=[NAMES, [f"[{unit}]" for unit in UNITS]]),
    "one unit": table(above=[NAMES, ["m", "", "", "", ""]]),
    "descriptions": table(above=[NAMES, ["Measured", "Gamma ray", "Density", "Resistivity", "Potential"], UNITS]),
    "tabs": table(delimiter="\t"),
    "semicolons": table(delimiter=";"),
    "bars": table(delimiter="|"),
    "aligned with spaces": table(cells(form="{:10.3f}"), "  "),
    "spaces and decimal commas": table(cells(), " ").replace(".", ","),
    "spaces after commas": table(delimiter=", "),
    "quotes": joined(quoted([NAMES, UNITS, *DATA]), ","),
    "decimal commas": table(respelt("{:g}", ","), ";"),
    "decimal commas and tabs": table(respelt("{:g}", ","), "\t"),
    "decimal commas in quotes": table(quoted(respelt("{:g}", ","))),
    "three decimals after commas": table(respelt("{:.3f}", ","), ";"),
    "thousands commas": table(quoted(respelt("{:,g}"))),
    "thousands points": table(respelt("{:,g}", ",", "."), ";"),
    "thousands spaces": table(respelt("{:,g}", ",", "\xa0"), ";"),
    "typographic minus": table().replace("-", "−"),
    "titles": "Well 7, final logs\nExported,2020\n\n" + table(),
    "padded titles": "Report,,,,\nElevation,25.3,,,\n2020,,,,\n,,,,\n" + table(),
    "titles with commas above semicolons": "Logs, final, checked\n" + table(respelt("{:g}", ","), ";"),
    "titles that name a depth": "Depth unit,m\nTop depth,1200\n" + table(),
    "many titles": "".join(f"Item {number}: value of it\n" for number in range(40)) + table(),
    "groups above the names": "Index,Nuclear,Nuclear,Electric,Electric\n" + table(),
    "comments": "# made by a script, 2020\n" + table([*DATA[:2], ["# a remark"], *DATA[2:]]),
    "names in a comment": numpy_text(","),
    "names in a comment, spaces": numpy_text(" "),
    "separator line": "sep=;\n" + table(delimiter=";"),
    "code fence": "```csv\n" + table() + "```\n",
    "empty rows": table([*DATA[:2], [], [""] * 5, ["  "], *DATA[2:], [""] * 5]),
    "delimiters at line ends": table().replace("\n", ",\n"),
    "delimiters at the ends of data lines": table([[*row, ""] for row in DATA]),
    "an empty first column": "".join("," + line for line in table().splitlines(keepends=True)),
    "reversed columns": joined([row[::-1] for row in (NAMES, UNITS, *DATA)], ","),
    "text columns": joined([[*NAMES, "Rock", "Note"], *([*row, "sand; fine", '"a, b"'] for row in DATA)], ","),
    "footer": table() + "End of report\n",
    "summary row": table([*DATA, ["Mean", "73", "2.4", "197", "-15"]]),
    "descending": table(DATA[::-1]),
    "ctrl-z": table() + "\x1a",
    **{f"null {null}": table(cells(null=null)) for null in ("-999.25", "-999", "-9999", "NaN", "n/a", "#DIV/0!", "-")},
}


@pytest.mark.parametrize("name", SAME_AS_CLEAN)
def test_other_spellings_give_the_clean_result(read, name):
    assert_is_sample(read(SAME_AS_CLEAN[name], "logs.csv"))


@pytest.mark.parametrize("name", ["clean", "units in the headings", "units after commas", "descriptions", "titles"])
def test_units_are_found(read, name):
    well = read(SAME_AS_CLEAN[name], "logs.csv")
    assert [(curve.mnemonic, curve.unit) for curve in well.curves] == list(zip(NAMES, UNITS, strict=True))[1:]


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("row", [0, 3, 5])
@pytest.mark.parametrize("size", [1, 4, 6])
def test_a_ragged_row_is_named_with_both_counts(read, delimiter, row, size):
    rows = cells()
    rows[row] = [*rows[row], "7"][:size]
    with pytest.raises(InputError, match=f"line {row + 3} has {size} values? where line 1 names 5"):
        read(table(rows, delimiter), "a.csv")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (table([row[:4] for row in cells()]), "line 3 has 4 values where line 1 names 5"),
        (table(respelt("{:.3f}", ",")), "line 3 has 10 values where line 1 names 5"),
        (table(above=[]), "line 1 holds numbers where names are expected"),
        (table([]), "no rows of data"),
        ("\n\n,,\n", "no table"),
        ('DEPTH,GR,NOTE\n1,5,"open\n2,6,x\n', "line 2 has an unclosed quotation mark"),
        ('DEPTH,GR\n"1,200",5\n"1,201",6\n', "line 2: 1,200 in column DEPTH may have a decimal mark or a thousands"),
        ("DEPTH;RHOB\n1200.5;2.31\n1201;2,342\n", "line 3: 2,342 in column RHOB may have a decimal mark"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "a.csv")


def test_a_doubtful_number_read_as_thousands_is_announced(read):
    well = read('DEPTH,GR\n"1,200",5.5\n"1,201",6\n', "a.csv")
    assert well.depth.tolist() == [1200, 1201]
    assert warned(well, "1,200", "read as 1200")


@pytest.mark.parametrize("name", ["W", "Łąka"])
def test_a_point_that_may_separate_thousands_is_announced(save, name):
    doubtful = read_table(save(f"FILE;X\n{name}1.las;750\n{name}2.las;1.000\n", "a.csv"))
    assert doubtful.numbers("X").tolist() == [750, 1]
    assert warned(doubtful, "line 3: 1.000 in column X is read as 1,", "thousands")
    assert not read_table(save(f"FILE;X;Y\n{name}1.las;750;2.5\n{name}2.las;1.000;3\n", "b.csv")).warnings


def test_a_spoilt_first_number_is_no_unit(save):
    tops = read_table(save("NAME,TOP\nA,about 6.0\nB,8.0\nC,16.0\n", "a.csv"))
    with pytest.raises(InputError, match=r"line 2: 'about 6\.0' in column TOP is not a number"):
        tops.numbers("TOP")


def test_several_wells_in_a_table_are_never_mixed(read):
    text = "WELL,DEPTH_MD,GR\nA-1,10,1\nA-1,11,2\nB-2,10,3\n,11,4\n"
    with pytest.raises(InputError, match=r"2 wells; choose one with --frame.*A-1.*B-2"):
        read(text, "a.csv")
    well = read(text, "a.csv", frame="b-2")
    assert (well.name, well.mnemonics, well["GR"].values.tolist()) == ("B-2", ("GR",), [3, 4])


def test_a_core_table(save):
    text = "Core report\n\nDepth [m];Core no;Por (%);Rock\n1200,5;1;17,5;sand, grey\n1201;1;-999;\n1202;2;n/a;shale\n"
    core = read_table(save(text.encode("utf-16"), "core.csv"))
    assert core.rows[0] == ("1200.5", "1", "17.5", "sand, grey")
    assert ("DEPTH" in core, "core_no" in core, "Perm" in core) == (True, True, False)
    np.testing.assert_array_equal(core.numbers("por"), [17.5, np.nan, np.nan])
    assert warned(core, "-999", "Por", "2 of 3 rows")
    with pytest.raises(InputError, match=r"core\.csv, line 4: 'sand, grey' in column rock is not a number"):
        core.numbers("rock")
    with pytest.raises(InputError, match=r"no column perm; it has Depth \[m\], Core no"):
        core.texts("perm")


@pytest.mark.parametrize(
    "text",
    [
        "FILE\na b.las\nc.las\n",
        "FILE,NOTE\na b.las,first\nc.las,\n",
        "FILE,X\na b.las,0\nc.las,-999\n",
        "X;FILE\n0,5;a b.las\n1,5;c.las\n",
        "Wells of the field\nFILE,X,TOP\na b.las,0,\nc.las,100,1500\n",
        "FILE,X,TOP\na b.las,,\nc.las,100,1500\n",
    ],
)
def test_tables_that_are_mostly_text_lose_no_row(save, text):
    wells = read_table(save(text, "wells.csv"))
    assert (wells.texts("file"), wells.warnings) == (["a b.las", "c.las"], ())


@pytest.mark.parametrize("second", ["", "-;-\n", "-----;=====\n"])
def test_rulers_and_per_cent_signs(save, second):
    core = read_table(save(f"DEPTH;POR\n{second}1200;17,5%\n1201;\n1202;9 %\n", "core.csv"))
    assert (core.rows, core.units) == ((("1200", "17.5"), ("1201", ""), ("1202", "9")), ("", "%"))


def test_a_spoilt_first_row_is_not_taken_for_units(save):
    core = read_table(save("DEPTH,POR\nabout 1200,\n1201,12\n1202,13\n1203,14\n", "core.csv"))
    with pytest.raises(InputError, match="line 2: 'about 1200'"):
        core.numbers("depth")


def test_duplicate_columns_are_kept_and_must_be_chosen(save):
    core = read_table(save("DEPTH,POR,por\n1,2,3\n", "core.csv"))
    assert core.numbers("por:2").tolist() == [3]
    with pytest.raises(InputError, match="choose from POR:1, por:2"):
        core.numbers("POR")


def test_written_text_cannot_act_as_a_formula_and_reads_back(tmp_path):
    notes = ["=SUM(A1)", "+cmd", "-x", "@a", "'=b", "-5.5", "-", 'say "a, b"', "#3 sand"]
    path = tmp_path / "a.csv"
    write_table(path, {"=N": notes, "X": np.array([1.5, np.nan, *range(7)])})
    assert path.read_text().splitlines()[:7] == [
        "'=N,X",
        "'=SUM(A1),1.5",
        "'+cmd,",
        "'-x,0",
        "'@a,1",
        "''=b,2",
        "-5.5,3",
    ]
    assert read_table(path).texts("=N") == notes


def workbook(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


SHEET = [
    ["Well 7"],
    [],
    NAMES,
    UNITS,
    *([None if np.isnan(value) else value for value in row] for row in ROWS.tolist()),
]


def test_a_workbook(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Notes=[["made for a test"]], Logs=SHEET, Empty=[])
    assert_is_sample(read_well(path))
    assert read_table(path).texts("rhob")[:2] == ["2.315", "2.342"]


def test_numbers_typed_as_text_in_a_workbook(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Logs=[["DEPTH", "RHOB"], ["1200,5", 2.315], ["1201,0", 2.342]])
    well = read_well(path)
    assert (well.depth.tolist(), well["RHOB"].values.tolist()) == ([1200.5, 1201], [2.315, 2.342])


def test_one_of_several_sheets_is_chosen(tmp_path):
    path = workbook(tmp_path / "a.xlsx", Core=[["DEPTH", "POR"], [1, 2]], Logs=SHEET)
    assert_is_sample(read_well(path))
    path = workbook(path, Core=[["DEPTH", "POR"], [1, 2]], Logs=SHEET, Again=SHEET)
    with pytest.raises(InputError, match=r"3 sheets; choose one with --sheet.*Core.*Logs"):
        read_well(path)
    assert_is_sample(read_well(path, sheet="logs"))
    assert read_table(path, sheet="1").names == ("DEPTH", "POR")


def test_dates_and_formulas_never_pass_for_numbers(tmp_path):
    rows = [["DEPTH", "RT"], [1, 2.5], [2, datetime.date(2020, 5, 1)], [3, "=B2*2"], [4, 3.5]]
    well = read_well(workbook(tmp_path / "a.xlsx", Logs=rows))
    np.testing.assert_array_equal(well["RT"].values, [2.5, np.nan, np.nan, 3.5])
    assert warned(well, "2020-05-01", "line 3")
    assert warned(well, "formulas")


def test_files_that_only_look_like_workbooks(tmp_path, read):
    with pytest.raises(InputError, match="damaged"):
        read(workbook(tmp_path / "a.xlsx", Logs=SHEET).read_bytes()[:900], "b.xlsx")
    with pytest.raises(InputError, match=r"save it as \.xlsx"):
        read(b"\xd0\xcf\x11\xe0" + bytes(600), "b.xls")
    with zipfile.ZipFile(tmp_path / "a.zip", "w") as archive:
        archive.writestr("well.csv", table())
    with pytest.raises(InputError, match="unpack it"):
        read_well(tmp_path / "a.zip")
