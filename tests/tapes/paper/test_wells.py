import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapes import Curve, InputError, Well, read_well, write_well
from tapes._paper.code.orientation import ORIENTATIONS
from tapes._paper.code.table import BUILT_IN
from tapes._paper.grammar.wells import tape_from_well, well_from_tape
from tapes.paper import encode, punch_data_tape, read_data_tape
from tests.tapes.paper.samples import image_of, with_wrong_hole


def well_of(statements):
    return well_from_tape(read_data_tape(encode(f"saik tape 1\n{statements}\nend\n")))


def assert_same(well, truth):
    np.testing.assert_allclose(well.depth, truth.depth, rtol=0, atol=1e-9)
    assert [(curve.mnemonic, curve.unit) for curve in well.curves] == [(c.mnemonic, c.unit) for c in truth.curves]
    for curve, true in zip(well.curves, truth.curves, strict=True):
        np.testing.assert_array_equal(curve.values, true.values)


@given(st.floats(-100, 5000), st.lists(st.sampled_from([0.1524, 0.1524, 0.1524, 0.152, 0.5, 30]), max_size=30))
def test_any_depth_scale_reads_back(top, steps):
    depth = top + np.cumsum([0, *steps])
    well = Well(depth, (Curve("GR", np.sin(depth), "API"),))
    assert_same(well_from_tape(read_data_tape(punch_data_tape(tape_from_well(well)))), well)


@pytest.mark.parametrize(
    ("name", "code"),
    list(
        zip(["walakpa-1.las", "troll-31_2-7.las", "troll-31_2-9.las", "volve-19a-logs.csv"], BUILT_IN[:4], strict=True)
    ),
)
def test_a_real_well_reads_back_from_a_turned_tape(wells, tmp_path, name, code):
    well, path = read_well(wells / name), tmp_path / "well.ptp"
    write_well(well, path, code=code)
    path.write_bytes(ORIENTATIONS[-1].turn(path.read_bytes()))
    back = read_well(path)
    assert_same(back, well)
    assert f"read as {code}" in back.warnings[0]


def test_logs_of_different_steps_keep_every_punched_value():
    well = well_of("log a\ninterval 0 2 1\n10 20 40\nlog b\ninterval 1 2.5 0.5\n1 2 3 4")
    assert well.depth.tolist() == [0, 1, 1.5, 2, 2.5]
    np.testing.assert_array_equal(well["a"].values, [10, 20, 30, 40, np.nan])
    assert "log a was interpolated" in well.warnings[0]


def test_overlapping_intervals_that_disagree_are_both_kept():
    well = well_of("log a\ninterval 0 2 1\n1 2 3\ninterval 2 3 1\n9 4")
    assert well["a"].values.tolist() == [1, 2, 3, 4]
    np.testing.assert_array_equal(well["a_2"].values, [np.nan, np.nan, 9, np.nan])


def test_a_wrong_count_is_misprepared_data():
    with pytest.raises(InputError, match=r"MISPREPARED DATA.* 2 values where a step of 1 implies 3"):
        well_of("log a\ninterval 0 2 1\n1 2")


@pytest.mark.parametrize(
    "reels",
    [
        ("saik tape 1\nlog a\ninterval 0 3 1\n1 2\n", "3 4\nend\n"),
        ("saik tape 1\nlog a\ninterval 0 1 1\n1 2\nend\n", "saik tape 1\nlog a\ninterval 2 3 1\n3 4\nend\n"),
    ],
    ids=["cut", "whole"],
)
@pytest.mark.parametrize("suffix", [".ptp", ".txt"])
def test_a_job_may_span_reels_punched_or_typed(tmp_path, reels, suffix):
    paths = [tmp_path / f"{number}{suffix}" for number in (1, 2)]
    for path, text in zip(paths, reels, strict=True):
        path.write_bytes(image_of(text) if suffix == ".ptp" else text.encode())
    assert read_well(paths[0], reels=paths[1:])["a"].values.tolist() == [1, 2, 3, 4]


def test_a_salvaged_well_names_the_depth_that_it_lost(tmp_path):
    image, path = image_of("saik tape 1\nlog a\ninterval 50 53 1\n11 22 33 44\nend\n"), tmp_path / "a.ptp"
    path.write_bytes(with_wrong_hole(image, image.index(encode("33"))))
    with pytest.raises(InputError, match="salvage=True"):
        read_well(path)
    well = read_well(path, salvage=True)
    np.testing.assert_array_equal(well["a"].values, [11, 22, np.nan, 44])
    assert "log a at 52 made missing" in well.warnings[0]
