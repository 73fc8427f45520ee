"""The files of SAIK3_TEST_DATA/wells, against lasio and pandas."""

import lasio
import numpy as np
import pandas as pd
import pytest

from tapes import read_well, write_well
from tapes._files.table.reader import read_table
from tapes.common.roles import Role, find_curve
from tests.tapes.files.samples import values_of, warned

# The depth unit, and the curves taken for resistivity, gamma, neutron and caliper.
LOGS = {
    "walakpa-1.las": ("ft", "ILD GR NPHI CALI"),
    "troll-31_2-7.las": ("m", "RDEP GR NPHI CALI"),
    "troll-31_2-9.las": ("m", "RDEP GR NPHI CALI"),
    "troll-31_2-10.las": ("m", "RDEP GR NPHI CALI"),
    "volve-19a-logs.csv": ("m", "RT GR NPHI CALI"),
}


def witness(path):
    if path.suffix == ".csv":
        return pd.read_csv(path, skiprows=[1], na_values=[-999]).to_numpy()
    with path.open(encoding="utf-8-sig") as file:
        return lasio.read(file).data


def test_every_file_has_a_test(wells):
    assert {path.name for path in wells.iterdir()} == {*LOGS, "volve-19a-core.csv"}


@pytest.mark.parametrize("name", LOGS)
def test_values_units_and_roles(wells, name):
    well = read_well(wells / name)
    np.testing.assert_array_equal(values_of(well, well.mnemonics), witness(wells / name))
    chosen = [find_curve(well, role) for role in (Role.RESISTIVITY, Role.GAMMA, Role.NEUTRON, Role.CALIPER)]
    assert (well.depth_unit, " ".join(curve.mnemonic for curve in chosen)) == LOGS[name]
    assert [warning for curve in chosen for warning in curve.warnings] == []
    assert 0.1 < np.nanmedian(chosen[2].values) < 0.6
    assert len(well.warnings) == warned(well, "-999 is taken as missing")


@pytest.mark.parametrize("suffix", [".las", ".csv", ".ptp"])
@pytest.mark.parametrize("name", ["walakpa-1.las", "troll-31_2-7.las", "volve-19a-logs.csv"])
def test_round_trips_lose_nothing(wells, tmp_path, name, suffix):
    well = read_well(wells / name)
    well = well.between(well.depth[-2000], well.depth[-1500])
    write_well(well, tmp_path / f"a{suffix}")
    again = read_well(tmp_path / f"a{suffix}")
    assert again.mnemonics == well.mnemonics
    np.testing.assert_allclose(again.depth, well.depth, rtol=0, atol=1e-9)
    np.testing.assert_array_equal(values_of(again, well.mnemonics)[:, 1:], values_of(well, well.mnemonics)[:, 1:])


def test_the_core_table(wells):
    core = read_table(wells / "volve-19a-core.csv")
    expected = pd.read_csv(wells / "volve-19a-core.csv")
    assert (list(core.names), core.warnings) == (list(expected), ())
    np.testing.assert_array_equal(np.column_stack([core.numbers(name) for name in core.names]), expected.to_numpy())
