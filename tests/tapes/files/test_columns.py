"""Which column is which: the order of a LAS file's curves, headings of several kinds, and rows that are no data."""

import re

import numpy as np
import pytest

from tapes import InputError, read_well
from tests.tapes.files.samples import HEADER, NAMES, UNITS, assert_is_sample, cells, joined, las, table, warned
from tests.tapes.files.test_tables import DATA, SHEET, workbook

CURVES = re.findall(r"(?m)^(?:DEPT|GR|RHOB|RT|SP) *\..*\n", HEADER)


def reordered(declared, written=range(5), title="~ASCII", extent=True):
    header = HEADER.replace("".join(CURVES), "".join(CURVES[place] for place in declared)).replace("~ASCII", title)
    header = header if extent else re.sub(r"(?m)^ST(RT|OP|EP).*\n", "", header)
    return las([[row[place] for place in written] for row in cells()], header=header)


@pytest.mark.parametrize("extent", [True, False])
@pytest.mark.parametrize(
    ("declared", "written", "title"),
    [
        ([1, 2, 0, 3, 4], range(5), "~A Depth GR RHOB RT SP"),
        ([4, 3, 2, 1, 0], range(5), "~A\n# DEPT[M] GR RHOB RT SP"),
        ([0, 2, 1, 3, 4], range(5), "~A DEPT GR RHOB RT SP"),
        ([1, 2, 3, 0, 4], range(5), "~A"),
        (range(5), [1, 2, 0, 3, 4], "~A GR RHOB MD RT SP"),
    ],
)
def test_the_data_overrule_the_order_of_the_curve_section(read, declared, written, title, extent):
    well = read(reordered(declared, written, title, extent))
    assert_is_sample(well)
    assert warned(well, "~C does not list the curves in the order of the data")


def test_strt_and_stop_show_a_depth_that_is_not_first(read):
    assert_is_sample(read(reordered(range(5), [1, 2, 3, 4, 0])))


@pytest.mark.parametrize("title", ["~A", "~A DEPT GR RHOB RT SP"])
def test_the_depth_need_not_come_first(read, title):
    well = read(reordered([1, 2, 0, 3, 4], [1, 2, 0, 3, 4], title).replace("GR  .GAPI", "GR.IN"))
    assert_is_sample(well)
    assert not warned(well, "does not list")


def test_a_depth_beside_an_index_of_time_stays_where_it_is(read):
    text = "~W\nSTRT.S 10 :\nSTOP.S 30 :\n~C\nETIM.S :\nGR. :\nDEPT.M :\n~A\n10 50 101\n20 60 103\n30 55 102\n"
    assert read(text)["GR"].values.tolist() == [50, 55, 60]


TWO_ROWS = {
    "groups": [["Depth", "Nuclear", "", "Electric", ""], ["", *NAMES[1:]]],
    "groups and units": [["Depth", "Nuclear", "", "Electric", ""], ["", *NAMES[1:]], UNITS],
    "groups repeated": [["Depth", "Nuclear", "Nuclear", "Electric", "Electric"], ["m", *NAMES[1:]]],
    "one group": [["Depth", "GR", "RHOB", "Electric", ""], ["", "", "", "RT", "SP"]],
    "a group above a hole": [["", "Logs", "", "", "SP"], [*NAMES[:4], ""]],
    "groups above all names": [["", "Nuclear", "", "Electric", ""], NAMES],
    "words above names": [["Depth", "Gamma ray", "Density", "Resistivity", "Potential"], NAMES],
    "names above words": [NAMES, ["Measured", "Gamma ray", "Density", "Resistivity", "Potential"]],
}


@pytest.mark.parametrize("name", TWO_ROWS)
def test_headings_of_two_rows(read, tmp_path, name):
    assert_is_sample(read(table(above=TWO_ROWS[name]), "a.csv"))
    assert_is_sample(read_well(workbook(tmp_path / "a.xlsx", Logs=[["Well 7"], *TWO_ROWS[name], *DATA])))


def test_a_group_lends_its_words_and_its_unit(read):
    well = read("Depth,Resistivity (ohm.m),,Gamma\nm,Shallow,Deep,ray\n1,5,9,40\n2,6,10,50\n", "a.csv")
    assert [(curve.mnemonic, curve.unit) for curve in well.curves] == [
        ("Resistivity Shallow", "ohm.m"),
        ("Resistivity Deep", "ohm.m"),
        ("Gamma ray", ""),
    ]


@pytest.mark.parametrize("mark", ["", "# ", "%", "// ", "! "])
@pytest.mark.parametrize("between_names", [" ", "\t", ", ", ";"])
@pytest.mark.parametrize("delimiter", [" ", "\t", ",", ";"])
def test_names_may_be_commented_and_delimited_otherwise_than_the_rows(read, mark, between_names, delimiter):
    assert_is_sample(read(mark + between_names.join(NAMES) + "\n" + joined(cells(), delimiter), "a.txt"))


@pytest.mark.parametrize(
    "above",
    [
        "% 'depth (m)' 'GR' 'RHOB' 'RT' 'SP'\n",
        "Depth (m)  GR (API)  RHOB  RT  SP\n",
        "FORMAT_1.0\nSTDEP = 1200\nCURVENAME = GR, RHOB, RT, SP\nEND\n",
        "FORMAT_1.0\nSTDEP = 1200\nCURVENAME = GR, RHOB, RT, SP\nEND\n#DEPTH GR RHOB RT SP\n",
        "; DEPT GR RHOB RT SP\n",
        "* DEPT GR RHOB RT SP\n",
        "Well 7\n5\n" + "\n".join(NAMES) + "\n",
        "Depth/m GR/API RHOB/(g/cm3) RT/Ω·m SP/mV\n",
    ],
)
def test_other_headings_of_aligned_text(read, above):
    assert_is_sample(read(above + joined(cells(), " "), "a.txt"))


@pytest.mark.parametrize(
    "last",
    [
        ["Total", "7203", *"1234"],
        ["Итого:", "", *"1234"],
        ["A-1 Average", "1200.5", *"1234"],
        ["See report", *[""] * 5],
    ],
)
def test_a_closing_row_is_neither_a_well_nor_a_depth(read, last):
    well = read(table([*(["A-1", *row] for row in DATA), last], above=[["WELL", *NAMES]]), "a.csv")
    assert_is_sample(well)
    assert well.name == "A-1"


def test_the_sheet_is_picked_by_its_logs(tmp_path):
    sheets = {
        "Header": [["KB", 31], ["TD", 1400]],
        "Logs": [*SHEET, ["From a print"]],
        "Core": [["MD", "RHOB"], [1, 2.2]],
    }
    well = read_well(workbook(tmp_path / "a.xlsx", **sheets))
    assert_is_sample(well)
    assert warned(well, "Logs is read", "--sheet")


@pytest.mark.parametrize(
    "time", ["2021-03-12 10:00:00", "3/12/21 1:05:00.5 PM", "12 Mar 2021 10:00", "10:00:00 AM", "10:00 12-Mar-21"]
)
def test_a_date_and_its_time_are_one_value(read, time):
    rows = [[row[0], time, *row[1:]] for row in cells()]
    assert_is_sample(read(las(rows, header=HEADER.replace("GR  .", "WHEN. :\nGR  ."))))
    assert_is_sample(read(table(rows, " ", [[NAMES[0], "WHEN", *NAMES[1:]]]), "a.txt"))


def test_a_row_too_long_for_another_reason_is_still_refused(read):
    with pytest.raises(InputError, match="7 values where 5"):
        read(las([[*row, "10:00", "7"] for row in cells()]))


def test_text_with_spaces_is_one_value(read):
    rows = [[row[0], rock, *row[1:]] for row, rock in zip(cells(), ["fine grey sand", "shale"] * 3, strict=True)]
    assert_is_sample(read(las(rows, header=HEADER.replace("GR  .", "ROCK. :\nGR  ."))))


@pytest.mark.parametrize("title", ["~Log | Log_Definition", "~Log", "~Wireline | Log_Definition"])
def test_other_titles_of_las_3_data(read, title):
    assert_is_sample(read(las().replace("~Curve", "~Log_Definition").replace("~ASCII", title)))


def test_a_named_section_of_las_3_serves_if_there_is_no_log_section(read):
    text = las().replace("~Curve", "~Wireline_Definition").replace("~ASCII", "~Wireline_Data | Wireline_Definition")
    text += "~Core_Definition\nMD.M :\nPOR.% :\n~Core_Data\n1200.3,18\n"
    assert_is_sample(read(text))
    assert warned(read(text), "only Wireline_Data is read", "Core_Data")
    np.testing.assert_array_equal(read(text, frame="core_data")["POR"].values, [18])
