import copy
import pickle

import numpy as np
import pytest

from tapes import Curve, InputError, Well
from tests.results import MARKUP, check_shown


def well_at(depth):
    return Well(depth, [Curve("GR", 2 * np.array(depth))])


@pytest.mark.parametrize("depth", [[1, 1, 2], [2, 1], [1, np.nan]])
def test_depths_must_ascend(depth):
    with pytest.raises(InputError, match="ascending"):
        well_at(depth)


def test_an_unknown_curve_lists_the_known_ones():
    with pytest.raises(InputError, match="no curve DT; it has GR"):
        well_at([1, 2])["DT"]


def test_between_includes_both_ends_and_refuses_an_empty_interval():
    well = well_at(np.arange(10) * 0.1)
    assert well.between(0.3, 0.6).depth.size == 4
    with pytest.raises(InputError, match=r"covers 0 to 0\.9 m"):
        well.between(5, 6)


def test_step_sees_through_rounded_depths():
    well = well_at(np.round(1000 + 0.1524 * np.arange(5000), 2))
    assert well.step == pytest.approx(0.1524, rel=1e-5)
    assert well.regular() is well


def test_regular_interpolates_and_keeps_gaps():
    well = well_at([0, 1, 2, 3.4, 4, 5, 9, 10, 11]).regular()
    np.testing.assert_allclose(well["GR"].values, [0, 2, 4, 6, 8, 10, np.nan, np.nan, np.nan, 18, 20, 22])


def test_a_well_and_its_curves_behave_like_a_table_and_its_columns():
    well = Well([1, 2, 3], [Curve("GR", [10, np.nan, 30]), Curve("SP", [4, 5, 6])])
    assert (len(well), list(well), len(well["SP"]), list(well["SP"])) == (3, ["GR", "SP"], 3, [4, 5, 6])
    np.testing.assert_array_equal(np.asarray(well), well.to_pandas().to_numpy())
    assert np.asarray(well["SP"]) is well["SP"].values
    assert np.array(well["SP"]).flags.writeable
    assert np.asarray(well["SP"], int).tolist() == [4, 5, 6]
    assert 0 not in well


@pytest.mark.parametrize("depths", [0, 1, 1000])
def test_a_well_shows_itself_whatever_it_holds(depths):
    curves = [Curve(f"{MARKUP}{n}", np.full(depths, np.nan if n else 1), MARKUP, MARKUP * 99) for n in range(300)]
    well = Well(np.arange(depths), curves, name=MARKUP, warnings=(MARKUP,))
    for shown in (well, *curves[:2], Well(well.depth, [])):
        assert shown
        check_shown(shown)
    for twin in (pickle.loads(pickle.dumps(well)), copy.deepcopy(well)):
        assert not twin.depth.flags.writeable
        assert not twin.curves[0].values.flags.writeable


@pytest.mark.parametrize(
    ("call", "wanted"),
    [
        (lambda: Well([1, 2], {"GR": [3, 4]}), "a list of Curve"),
        (lambda: Well([1, 2], Curve("GR", [3, 4])), "a list of Curve"),
        (lambda: Well([1, 2], None), "a list of Curve"),
        (lambda: Curve([3, 4], "GR"), "first argument is its name"),
        (lambda: Well([1, 2], [])[0], "by its name"),
        (lambda: Well([1, 2], []).between("1", 2), "must be depths"),
    ],
)
def test_a_wrong_type_is_told_what_is_wanted(call, wanted):
    with pytest.raises(InputError, match=wanted):
        call()
