import numpy as np
import pytest

from tapes import InputError
from tests.tapes.files.samples import HEADER, ROWS, assert_is_sample, cells, las, table, warned


def two_curves(rows, unit="M", null="-999.25", second="GR"):
    return f"~W\nNULL. {null} :\n~C\nDEPT.{unit} :\n{second}. :\n~A\n" + "".join(f"{z} {v}\n" for z, v in rows)


@pytest.mark.parametrize(
    ("spelling", "unit"),
    [("F", "ft"), ("Feet", "ft"), ("METRES", "m"), ("м", "m"), (".1IN", "0.1in"), ("0.1 in", "0.1in"), ("cm", "cm")],
)
def test_depths_stay_in_their_own_unit(read, spelling, unit):
    well = read(two_curves([(600, 1), (660, 2)], spelling))
    assert (well.depth_unit, well.depth.tolist(), well.warnings) == (unit, [600, 660], ())


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("DEPTH,GR\n1000,1\n1000.5,2\n", "m"),
        ("DEPTH,DT\n1000,90\n1000.5,95\n", "ft"),
        ("DEPTH,DT\n1000,290\n1000.5,295\n", "m"),
        ("DEPTH,GR\n3000,1\n3000.5,2\n", "ft"),
        ("Глубина,GR\n3000,1\n3000.5,2\n", "m"),
        ("DEPTH,BS\n900,8.5\n900.5,8.5\n", "ft"),
        ("DEPTH,BS\n3000,216\n3000.5,216\n", "m"),
        ("DEPTH,DT\n3000,90\n3000.1524,95\n", "m"),
        ("DEPTH,GR\n9000,1\n9001,2\n", "ft"),
        ("DEPTH,TVD (ft)\n900,880\n901,881\n", "ft"),
        ("DEPTH,GR\n14000,1\n14001,2\n", "ft"),
        ("DEPTH,GR\n852600,1\n852660,2\n", "0.1in"),
    ],
)
def test_a_missing_unit_is_inferred_aloud_and_can_be_given(read, text, unit):
    well = read(text, "a.csv")
    assert well.depth_unit == unit
    assert warned(well, "no unit", f"taken as {unit}", "--depth-unit")
    given = read(text, "a.csv", depth_unit="feet")
    assert (given.depth_unit, given.warnings) == ("ft", ())


def test_an_unknown_depth_unit_is_refused(read):
    with pytest.raises(InputError, match=r"unknown depth unit 'fathom'.*m, ft"):
        read(las(), depth_unit="fathom")


@pytest.mark.parametrize(("null", "start"), [("-999.25", -999.75), ("0", -0.5), ("0", 0), ("9999", 9998.5)])
def test_a_depth_is_never_taken_for_a_null(read, null, start):
    depth = (start + 0.25 * np.arange(5)).tolist()
    assert float(null) in depth
    assert read(two_curves([(z, 7) for z in depth], null=null)).depth.tolist() == depth


def test_a_subsea_depth_may_pass_through_a_usual_null(read):
    subsea = [-998.5, -999.0, -999.5]
    well = read(two_curves(zip([1020, 1020.5, 1021], subsea, strict=True), second="TVDSS"))
    assert (well["TVDSS"].values.tolist(), well.warnings) == (subsea, ())


def test_rows_of_nothing_but_nulls_are_padding(read):
    well = read(las([*cells(), ["-999.25"] * 5]))
    assert_is_sample(well)
    assert warned(well, "without a depth")


def test_values_at_a_stray_null_depth_are_refused(read):
    with pytest.raises(InputError, match=r"line 21 has values at the depth -999\.25"):
        read(las().replace("1200.400", "-999.25"))


def test_given_nulls_replace_the_usual_ones(read):
    well = read(two_curves([(1, 9999), (2, -999), (3, -999.25)]), nulls=[9999])
    np.testing.assert_array_equal(well["GR"].values, [np.nan, -999, np.nan])


def test_a_repeated_depth_keeps_the_first_value_that_there_is(read):
    well = read(two_curves([(1, 10), (2, -999.25), (2, 20), (3, 30), (3, 31)]))
    assert well["GR"].values.tolist() == [10, 20, 30]
    assert warned(well, "merged: 2", "1 that differ")


def test_irregular_depths_are_kept_as_recorded(read):
    assert read(two_curves([(1, 1), (1.1, 2), (1.35, 3), (9, 4)])).depth.tolist() == [1, 1.1, 1.35, 9]


def test_a_file_that_ends_early_says_so(read):
    assert warned(read(las(cells()[:-1])), "1200 to 1201", "cut short")


def test_a_time_index_is_no_depth(read):
    text = las(header=HEADER.replace("DEPT.M ", "ETIM.S ").replace(".M ", ".S "))
    with pytest.raises(InputError, match=r"indexed by time \(ETIM\).*--depth-column"):
        read(text)
    np.testing.assert_array_equal(read(text, depth_column="rt").depth, np.sort(ROWS[:, 3]))


def test_measured_depth_comes_before_vertical_depth(read):
    assert read("TVD,GR,MD\n90,1,100\n91,2,102\n", "a.csv").depth.tolist() == [100, 102]


def test_two_depths_of_equal_claim_are_listed(read):
    text = "Depth (m),Depth (ft),GR\n3.048,10,1\n6.096,20,2\n"
    with pytest.raises(InputError, match="ambiguous: Depth:1, Depth:2"):
        read(text, "a.csv")
    well = read(text, "a.csv", depth_column="depth:2")
    assert (well.depth.tolist(), well.depth_unit) == ([10, 20], "ft")


def test_an_unnamed_depth_must_run_one_way(read):
    assert warned(read(table().replace("DEPT", "Z"), "a.csv"), "the first, Z")
    with pytest.raises(InputError, match="no column is named as a depth"):
        read("GR,RT\n50,1\n70,2\n60,3\n", "a.csv")


def test_a_column_of_row_numbers_is_no_depth(read):
    well = read(",Z,GR\n0,100,1\n1,101,2\n2,102,3\n", "a.csv")
    assert well.depth.tolist() == [100, 101, 102]
    assert warned(well, "Z, which rises evenly")
    with pytest.raises(InputError, match="no column is named as a depth"):
        read(",Y,Z\n0,100,5\n1,101,6\n2,102,7\n", "a.csv")
