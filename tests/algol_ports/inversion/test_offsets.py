import numpy as np
import pytest

from algol_ports.inversion._estimate.offsets import find_offsets

STEP = 0.1


def sand_and_shale(seed, sign):
    """Neutron and density of beds 2 to 10 m thick. With a `sign` of 1 they rise together, as from sand to shale."""
    rng = np.random.default_rng(seed)
    beds = np.repeat(rng.uniform(-1, 1, 50), rng.integers(20, 100, 50))
    noise = rng.normal(0, 0.1, (2, beds.size))
    return 0.3 + 0.1 * (beds + noise[0]), 2.3 + 0.2 * (sign * beds + noise[1])


@pytest.mark.parametrize("sign", [-1, 1])
@pytest.mark.parametrize("metres", [1, -2, 8])
def test_a_shift_is_found_in_thick_beds_whichever_way_the_logs_agree(sign, metres):
    neutron, density = sand_and_shale(0, sign)
    offset = find_offsets({"PORN": neutron, "DEN": np.roll(density, round(metres / STEP))}, STEP)[0]
    assert (offset.second, offset.metres) == ("DEN", pytest.approx(metres, abs=0.3))


@pytest.mark.parametrize("seed", range(10))
def test_logs_on_depth_and_unrelated_logs_are_not_called_off_depth(seed):
    neutron, density = sand_and_shale(seed, 1)
    assert find_offsets({"PORN": neutron, "DEN": density}, STEP) == []
    assert find_offsets({"PORN": neutron, "DEN": np.resize(sand_and_shale(seed + 10, 1)[1], neutron.size)}, STEP) == []
