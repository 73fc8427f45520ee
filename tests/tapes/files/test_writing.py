import re

import lasio
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapes import Curve, InputError, Well, read_well, write_well
from tapes._files.nulls import USUAL_NULLS, equals_any
from tapes._files.recording import header_value
from tests.tapes.files.samples import las

FORMATS = [".las", ".csv", ".ptp"]


def grid(well):
    return np.column_stack([well.depth, *(curve.values for curve in well.curves)])


def by_lasio(path):
    with path.open(encoding="utf-8") as file:
        return lasio.read(file, mnemonic_case="preserve")


@st.composite
def some_wells(draw, texts=None):
    size = draw(st.integers(1, 8))
    ticks = st.integers(1, 5000)
    steps = draw(st.one_of(ticks.map(lambda step: [step] * size), st.lists(ticks, min_size=size, max_size=size)))
    depth = (draw(st.integers(-2_000_000, 9_000_000)) + np.cumsum(steps)) / 1000
    number = st.one_of(st.floats(allow_infinity=False), st.integers(-(10**6), 10**6).map(lambda whole: whole / 100))
    values = st.lists(
        number.filter(lambda value: not equals_any(np.array([value]), USUAL_NULLS)[0]), min_size=size, max_size=size
    )
    names = st.from_regex(r"[A-Z]{1,4}[0-9_]?", fullmatch=True) if texts is None else texts
    units = st.sampled_from(["", "%", "OHM.M", "g/cm3", "us/ft"]) if texts is None else texts
    remarks = st.just("A remark") if texts is None else texts
    curves = [
        Curve(name, draw(values), draw(units), draw(remarks))
        for name in draw(st.lists(names, min_size=1, max_size=4, unique=True))
    ]
    header = {} if texts is None else draw(st.dictionaries(st.one_of(texts, st.just("OTHER")), texts, max_size=3))
    return Well(depth, curves, draw(st.sampled_from(["m", "ft", "0.1in"])), draw(remarks), header)


HOSTILE = st.lists(
    st.sampled_from(
        [*"~#.:,;|\"'=-+@ \t\n\r\x1a\x1b\0{}[]()%\\19aAЖé\u2028", "~A", "NULL", "DEPT", "WELL", "WRAP", "nan"]
    ),
    max_size=5,
).map("".join)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("written")


@pytest.mark.parametrize("suffix", FORMATS)
@settings(max_examples=50)
@given(well=some_wells())
def test_any_values_read_back_exactly(folder, suffix, well):
    write_well(well, folder / f"a{suffix}")
    again = read_well(folder / f"a{suffix}")
    np.testing.assert_array_equal(grid(again), grid(well))
    if suffix != ".csv":
        assert (again.name, again.depth_unit) == (well.name, well.depth_unit)
        assert [(c.unit, c.description) for c in again.curves] == [(c.unit, c.description) for c in well.curves]
    if suffix == ".las":
        np.testing.assert_array_equal(by_lasio(folder / "a.las").data, grid(well))


@pytest.mark.parametrize("suffix", FORMATS)
@settings(max_examples=50)
@given(well=some_wells(HOSTILE))
def test_no_text_can_disturb_the_values(folder, suffix, well):
    write_well(well, folder / f"a{suffix}")
    np.testing.assert_array_equal(grid(read_well(folder / f"a{suffix}")), grid(well))
    if suffix == ".las":
        np.testing.assert_array_equal(by_lasio(folder / "a.las").data, grid(well))


@pytest.mark.parametrize("name", ["NULL", "VERS", "WRAP", "DLM", "null"])
def test_a_curve_or_parameter_named_as_a_steering_item_does_not_mislead_lasio(tmp_path, name):
    header = {name: header_value("5", is_parameter=True)}
    well = Well([1.0, 2.0], [Curve(name, [np.nan, 5.0]), Curve(f"{name}_2", [5.0, 6.0])], header=header)
    write_well(well, tmp_path / "a.las")
    read = by_lasio(tmp_path / "a.las")
    np.testing.assert_array_equal(read.data, grid(well))
    assert (read.keys(), read.params[f"{name}_2"].value) == (["DEPT", f"{name}_3", f"{name}_2"], 5)


@pytest.mark.parametrize(
    ("depth", "step"),
    [
        (1000 + 0.1 * np.arange(300), "0.1"),
        (np.cumsum(np.full(3000, 0.1524)), "0.1524"),
        (np.round(3500.0183 + 0.1524 * np.arange(300), 2), "0.1524"),
        (np.float32(353.3 + 0.152 * np.arange(300)), "0.152"),
        ([1, 2, 4], "0.0"),
    ],
)
def test_step_is_clean(tmp_path, depth, step):
    write_well(Well(depth, [Curve("GR", np.ones(len(depth)))]), tmp_path / "a.las")
    assert re.search(r"STEP *\.M +(\S+)", (tmp_path / "a.las").read_text())[1] == step
    assert by_lasio(tmp_path / "a.las").well.STEP.value == float(step)


def test_the_header_survives_conversion(read, tmp_path):
    text = las().replace("~Curve", "DATE. 2020-08-09 20:01 : Log date\nFLD. Żuchlów : FIELD\n~Curve")
    write_well(read(text.replace("~ASCII", "~Other\nTool stuck.\n~ASCII")), tmp_path / "a.las")
    witness = by_lasio(tmp_path / "a.las")
    assert [witness.well[key].value for key in ("WELL", "DATE", "FLD")] == ["Test 1", "2020-08-09 20:01", "Żuchlów"]
    assert (witness.params.BS.value, witness.params.BS.unit, witness.params.BS.descr) == (216, "MM", "Bit size")
    assert witness.version.WRAP.descr == "ONE LINE PER DEPTH STEP"
    assert witness.other == "Tool stuck."


def test_a_depth_that_equals_the_usual_null_gets_another(tmp_path):
    well = Well([-999.5, -999.25, -999], [Curve("GR", [1, np.nan, 3])])
    write_well(well, tmp_path / "a.las")
    np.testing.assert_array_equal(by_lasio(tmp_path / "a.las").data, grid(well))
    np.testing.assert_array_equal(grid(read_well(tmp_path / "a.las")), grid(well))


@pytest.mark.parametrize("suffix", FORMATS)
def test_duplicates_keep_their_numbers(read, tmp_path, suffix):
    write_well(read(las().replace("RT  .", "GR.")), tmp_path / f"a{suffix}")
    assert read_well(tmp_path / f"a{suffix}").mnemonics == ("GR:1", "RHOB", "GR:2", "SP")


def test_no_curve_of_a_csv_passes_for_the_depth_or_for_the_well(tmp_path):
    write_well(
        Well([1, 2], [Curve("Depth", [5, 6]), Curve("WELL", [1, 2]), Curve("", [np.nan] * 2)]), tmp_path / "a.csv"
    )
    assert read_well(tmp_path / "a.csv").mnemonics == ("Depth_2", "WELL_2", "UNKNOWN")


def test_an_unknown_suffix_is_refused(read, tmp_path):
    with pytest.raises(InputError, match=r"a\.txt; end it in one of \.las, \.csv, \.ptp"):
        write_well(read(las()), tmp_path / "a.txt")
