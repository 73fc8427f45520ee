import re
from itertools import pairwise

import numpy as np
import pytest

from tapes import InputError
from tests.tapes.files.samples import (
    FIRST_DATA_LINE,
    HEADER,
    NAMES,
    ROWS,
    assert_is_sample,
    cells,
    joined,
    las,
    values_of,
    warned,
)

WRAPPED = HEADER.replace("NO : ONE", "YES : ONE")


def wrap(sizes, rows=None):
    cuts = np.cumsum([0, *sizes])
    return [row[start:end] for row in rows or cells() for start, end in pairwise(cuts)]


def without(*starts):
    return "".join(line for line in las().splitlines(keepends=True) if not line.startswith(starts))


def test_a_clean_file_reads_without_a_warning(read):
    well = read(las())
    assert_is_sample(well)
    assert (well.name, well.warnings, dict(well.header)) == ("Test 1", (), {"BS": "216"})
    assert [(c.unit, c.description) for c in well.curves[:2]] == [("GAPI", "Gamma ray"), ("G/C3", "Bulk density")]


SAME_AS_CLEAN = {
    "crlf": las().replace("\n", "\r\n"),
    "cr": las().replace("\n", "\r"),
    "doubled cr": las().replace("\n", "\r\r\n"),
    "ctrl-z": las() + "\x1a",
    "ctrl-z on the last line": las().rstrip() + "\x1a\r\n",
    "ctrl-z and disk padding": las() + "\x1a1200.4 17 2.\0\0\0",
    "comments": las([["# run 2"], *cells()[:3], ["   # a stuck tool"], [""], *cells()[3:]]),
    "remarks after values": las([[*row, "# checked"] for row in cells()]),
    "names above the data": las([NAMES, ["-----"] * 5, *cells()]),
    "end mark": las() + "END OF DATA\n",
    "section after the data": las() + "~Other\n1 2 3\n",
    "tabs": las(delimiter="\t"),
    "tabs with empty cells": las(cells(null=""), "\t"),
    "commas": las(delimiter=","),
    "commas and spaces": las(delimiter=", "),
    "commas with empty cells": las(cells(null=""), ","),
    "commas at line ends": las([[*row, ""] for row in cells()], ","),
    "semicolons": las(delimiter=";"),
    "spaces although DLM says comma": las(header=HEADER.replace("~Well", "DLM . COMMA :\n~Well")),
    "commas although DLM says tab": las(delimiter=",", header=HEADER.replace("~Well", "DLM . TAB :\n~Well")),
    "no-break spaces": las(delimiter="\xa0"),
    "decimal commas": re.sub(r"(\d)\.(\d)", r"\1,\2", las()),
    "decimal commas and tabs": re.sub(r"(\d)\.(\d)", r"\1,\2", las(delimiter="\t")),
    "decimal commas and semicolons": re.sub(r"(\d)\.(\d)", r"\1,\2", las(delimiter=";")),
    "fortran exponents": HEADER + joined(cells(form="{:.7E}"), " ").replace("E", "D"),
    "quoted values": las([[f'"{cell}"' for cell in row] for row in cells()], ","),
    "run-on signs": HEADER + joined(cells(), " ").replace(" -", "-"),
    "descending": las(cells()[::-1]),
    "shuffled": las([cells()[row] for row in (2, 0, 1, 5, 3, 4)]),
    "repeated rows": las(cells()[:4] + cells()[2:]),
    "claims to be wrapped": las(header=WRAPPED),
    "step 0": las().replace("STEP.M     0.2", "STEP.M 0"),
    "wrong step": las().replace("STEP.M     0.2", "STEP.M 0.5"),
    "no version section": without("~V", "VERS", "WRAP"),
    "no well section": without("~W", "STRT", "STOP", "STEP", "NULL", "WELL"),
    "no null": without("NULL"),
    "no extent": without("STRT", "STOP", "STEP"),
    "no unit on the depth curve": las().replace("DEPT.M", "DEPT."),
    "no curve section": without("~C", *NAMES).replace("~ASCII", "~A " + " ".join(NAMES)),
    "a curve line lost": without("RHOB").replace("~ASCII", "~A " + " ".join(NAMES)),
    "no colons": re.sub(" *:.*", "", las()),
    "no dots": re.sub(r"(?m)^([A-Z]+ *)\.", r"\1 ", las()),
    "lower case": las().lower(),
    "indented": "".join("  " + line for line in las().splitlines(keepends=True)),
    "text before the header": "Exported on 1 May\n\n" + las(),
    "through a spreadsheet": HEADER.replace("GR  .GAPI  : Gamma ray", '"GR.GAPI : Gamma, total"\n"# a, b"\n').replace(
        "\n", ",,,,\n"
    )
    + joined(cells(), ","),
    "first row on the title's line": las().replace("~ASCII\n", "~A "),
    "spaces in the titles": las().replace("~", "~ "),
    "data title in words": las().replace("~ASCII", "~Data"),
    "no final line end": las().rstrip(),
    "null among the parameters": las(cells(null="-1"))
    .replace("NULL.  -999.25", "#")
    .replace("BS  .MM  216", "NULL. -1"),
    "null in single precision": las(cells(null="-1234.56006"), header=HEADER.replace("-999.25", "-1234.56")),
    "usual null in single precision": las(cells(null="-999.98999")),
    "null -999": las(cells(null="-999")),
    "null -9999": las(cells(null="-9999.000")),
    "declared null 9999": las(cells(null="9999"), header=HEADER.replace("-999.25", "9999")),
    **{
        f"token {token}": las(cells(null=token))
        for token in ("1.#IND", "-1.#IND00", "1.#QNAN", "1.#INF", "NaN", "-nan(ind)", "inf", "#N/A", "*****", "(null)")
    },
    **{
        f"wrapped {sizes} {delimiter!r}": las(wrap(sizes), delimiter, WRAPPED)
        for sizes in ((1, 4), (1, 2, 2), (1, 3, 1), (3, 2), (2, 2, 1), (4, 1), (1, 1, 1, 1, 1))
        for delimiter in " ,\t"
    },
    "wrapped with run-on signs": WRAPPED + joined(wrap((1, 2, 2)), " ").replace(" -", "-"),
    "wrapped with commas at line ends": las([[*row, ""] for row in wrap((1, 2, 2))], ",", WRAPPED),
    "wrapped with decimal commas": re.sub(r"(\d)\.(\d)", r"\1,\2", las(wrap((1, 2, 2)), " ", WRAPPED)),
    "wrapped by width": las(wrap((3, 2), cells()[:3]) + wrap((4, 1), cells()[3:])),
    "wrapped and descending": las(wrap((1, 4), cells()[::-1]), header=WRAPPED),
}
SAME_AS_CLEAN |= {
    f"{name} unannounced": text.replace("YES : ONE", "NO : ONE")
    for name, text in SAME_AS_CLEAN.items()
    if "YES" in text
}


@pytest.mark.parametrize("name", SAME_AS_CLEAN)
def test_other_spellings_give_the_clean_result(read, name):
    assert_is_sample(read(SAME_AS_CLEAN[name]))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("wrong step", ["STEP is 0.5", "0.2 apart"]),
        ("null -999", ["NULL is -999.25", "-999 ", "GR, RHOB"]),
        ("token 1.#IND", ["1.#IND"]),
        ("token inf", ["inf"]),
        ("repeated rows", ["repeat a depth", "1200.4"]),
        ("shuffled", ["out of order"]),
        ("ctrl-z and disk padding", ["Ctrl-Z"]),
    ],
)
def test_repairs_are_announced(read, name, words):
    assert warned(read(SAME_AS_CLEAN[name]), *words)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (las(cells(null="9999")), "GR holds 9999, which is kept"),
        (las(cells(null="-999.3")), "--null=-999.3"),
        (las().replace("~ASCII", "~A DEPT RHOB GR RT SP"), "another order than in ~C"),
        (las()[:-3], "last number, in line 24, has too few decimals"),
        (las()[:-6], "last number, in line 24, has too few decimals"),
        (las().replace("1150.750", "1,150"), "1,150 in line 20 is read with a decimal comma"),
    ],
)
def test_what_may_be_a_misreading_is_announced(read, text, words):
    assert warned(read(text), words)


@pytest.mark.parametrize(
    "name", ["no final line end", "decimal commas", "names above the data", "descending", "step 0"]
)
def test_what_is_beyond_doubt_gets_no_warning(read, name):
    assert read(SAME_AS_CLEAN[name]).warnings == ()


def test_the_format_is_told_from_the_content(read):
    assert_is_sample(read(las(), "well.csv"))
    assert_is_sample(read(las(), "WELL"))


@pytest.mark.parametrize("delimiter", " ,\t")
@pytest.mark.parametrize("header", [HEADER, WRAPPED])
@pytest.mark.parametrize("row", range(len(ROWS)))
@pytest.mark.parametrize("size", [3, 4, 6])
def test_a_ragged_row_is_named_with_both_counts(read, delimiter, header, row, size):
    rows = cells()
    rows[row] = [*rows[row], "7.0"][:size]
    with pytest.raises(InputError, match=rf"line {FIRST_DATA_LINE + row} has {size} values where 5 curves"):
        read(las(rows, delimiter, header))


@pytest.mark.parametrize("header", [HEADER, WRAPPED])
def test_short_rows_that_add_up_are_not_taken_for_a_wrapped_one(read, header):
    rows = cells()
    rows[2], rows[3] = rows[2][:3], rows[3][:2]
    with pytest.raises(InputError, match=f"line {FIRST_DATA_LINE + 2} has 3 values where 5"):
        read(las(rows, header=header))


@pytest.mark.parametrize("header", [HEADER, WRAPPED])
@pytest.mark.parametrize("count", [2, 6])
def test_twice_as_many_curves_as_columns_is_not_wrapping(read, header, count):
    with pytest.raises(InputError, match=f"line {FIRST_DATA_LINE - 1} has 2 values where 4"):
        read(las([row[:2] for row in cells()[:count]], header=re.sub("SP  .*\n", "", header)))


def test_more_columns_than_curves_is_refused(read):
    with pytest.raises(InputError, match="has 5 values where 4 curves"):
        read(without("RHOB"))


@pytest.mark.parametrize("sizes", [(1, 2, 2), (1, 4), (3, 2)])
@pytest.mark.parametrize("row", range(len(ROWS)))
def test_a_value_lost_in_wrapped_data_never_shifts_the_rest(read, sizes, row):
    lines = wrap(sizes)
    lines[len(sizes) * (row + 1) - 1].pop()
    with pytest.raises(InputError, match=f"line {FIRST_DATA_LINE + len(sizes) * row} has 4 values where 5"):
        read(las(lines, header=WRAPPED))


def test_run_on_numbers_are_cut_by_the_decimals_of_their_column(read):
    well = read(las().replace("2.342 1150.750", "2.3421150.750"))
    assert_is_sample(well)
    assert warned(well, "run-on", f"line {FIRST_DATA_LINE + 1}")


def test_run_on_numbers_in_free_format_become_missing(read):
    well = read(las(cells(form="{:g}")).replace("62.5 2.342", "62.52.342"))
    expected = ROWS.copy()
    expected[1, 1:3] = np.nan
    np.testing.assert_array_equal(values_of(well), expected)
    assert warned(well, "cannot be told apart", f"line {FIRST_DATA_LINE + 1}")


@pytest.mark.parametrize("token", ["1_0", "12.5x", "<0.1", "0x10", "1²", "12..5"])
def test_an_unreadable_value_is_missing_and_named(read, token):
    well = read(las().replace("10.500", token))
    assert np.isnan(well["RT"].values[0])
    assert warned(well, "RT", token, f"line {FIRST_DATA_LINE}")


def test_a_column_of_text_is_left_out(read):
    header = HEADER.replace("GR  .", "ROCK. : Rock\nGR  .")
    well = read(las([[row[0], '"fine, grey sand"', *row[1:]] for row in cells()], header=header))
    assert_is_sample(well)
    assert well.mnemonics == tuple(NAMES[1:])
    assert warned(well, "text", "ROCK")


@pytest.mark.parametrize("version", ["VERS. 1.2 :\n", "VERS. 2.0 :\n", ""])
def test_the_layout_of_las_1_2_is_told_from_the_lines(read, version):
    text = re.sub("VERS.*\n", version, las()).replace("Test 1 : WELL", "WELL: Test 1\nFLD . FIELD: North 10:30")
    well = read(text)
    assert (well.name, well.header["FLD"]) == ("Test 1", "North 10:30")


@pytest.mark.parametrize(
    ("line", "mnemonic", "unit"),
    [
        ("GR.API:gamma", "GR", "API"),
        ("GR . API : gamma", "GR", "API"),
        ("GR.API 07 310 01 00 : gamma: total", "GR", "API"),
        ("GR. 07 310 01 00 : gamma", "GR", ""),
        ("GR : 2 gamma, cal. 1975", "GR", ""),
        ("GR.[API] :", "GR", "API"),
        ("Res..ohm m :", "Res.", "ohm m"),
        ("A2.0M0.5N .OHMM :", "A2.0M0.5N", "OHMM"),
        ("НГК.усл. ед. :", "НГК", "усл. ед."),
    ],
)
def test_curve_lines(read, line, mnemonic, unit):
    curve = read(las().replace("GR  .GAPI  : Gamma ray", line)).curves[0]
    assert (curve.mnemonic, curve.unit) == (mnemonic, unit)


def test_one_of_several_log_sections_is_chosen(read):
    text = las().replace("~Curve", "~Log_Definition[1]").replace("~ASCII", "~Log_Data[1] | Log_Definition[1]")
    text += "~Core_Definition\nTOP.M :\n~Core_Data | Core_Definition\n5\n"
    text += "~Log_Definition[2]\nDEPT.FT :\nCALI.IN : Caliper {F}\n~Log_Data[2] | Log_Definition[2]\n10,8.5\n11,8.6\n"
    with pytest.raises(InputError, match=r"2 log sections.*--frame.*Log_Data\[1\].*Log_Data\[2\]"):
        read(text)
    assert_is_sample(read(text, frame="log_data[1]"))
    second = read(text, frame="2")
    assert (second.depth_unit, second["CALI"].values.tolist()) == ("ft", [8.5, 8.6])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (HEADER, "no data after ~A in line 18"),
        (without("~A"), r"no data section \(~A\)"),
        (without("~C", *NAMES), "5 values, but no curves are declared"),
        (b"LASF" + bytes(300), "point cloud"),
        (bytes(range(256)) * 4, "not text"),
    ],
)
def test_refusals_name_the_file_and_the_cause(read, content, cause):
    with pytest.raises(InputError, match=f"well.las: .*{cause}"):
        read(content)
