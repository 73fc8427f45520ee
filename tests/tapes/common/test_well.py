import numpy as np
import pytest

from tapes import Curve, InputError, Well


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
