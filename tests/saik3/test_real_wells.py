import numpy as np
import pytest

from benchmarks.real_porosity import CASES, Trial, doubts_porosity
from saik3 import run
from tapes import read_well


def test_walakpa_sandstones_stand_out_as_porous_and_clean(wells):
    found = run(read_well(wells / "walakpa-1.las")).variants[0].well

    def median(name, top, base):
        return np.nanmedian(found.between(top, base)[name].values)

    for sand, shale in (((2071, 2087), (2087, 2990)), ((2990, 3102), (3102, 3224))):
        assert median("CI", *sand) < 0.25 < 0.6 < median("CI", *shale)
        assert median("KPN", *sand) > max(0.15, 2 * median("KPN", *shale))


@pytest.mark.parametrize("case", CASES, ids=str)
def test_porosity_from_counts_beats_two_point_scaling_and_a_large_error_is_announced(wells, case):
    trial = Trial(wells, case)
    for law in (None, "logarithmic", "linear"):
        error, result = trial.saik3(law)
        assert error <= 8 or doubts_porosity(result)
        assert law is None or error < min(6.5, trial.two_point(law))


def test_a_calibrated_neutron_is_not_made_worse_on_volve_core(wells):
    trial = Trial(wells, CASES[0])
    assert trial.saik3()[0] <= trial.raw_nphi()
