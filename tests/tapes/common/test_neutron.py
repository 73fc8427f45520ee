from dataclasses import replace

import numpy as np
import pytest
from scipy.stats import spearmanr

from saik3 import synthetic_well
from tapes import Curve, InputError
from tapes.common.neutron import find_neutron, kind_of
from tapes.common.statistics import rank_correlation

WELL = synthetic_well(samples=600, pay=0)
COUNTS = WELL["NEUT"].values
HYDROGEN = WELL["TRUE_KP"].values + 0.35 * WELL["TRUE_CI"].values


def with_curves(*curves):
    return replace(WELL, curves=(WELL["RT"], WELL["GR"], *curves))


@pytest.mark.parametrize("gain", [1, 1e-2, 2e-4])
def test_counts_without_a_unit_are_known_by_their_behaviour_however_small(gain):
    found = find_neutron(with_curves(Curve("NEUTRON", COUNTS * gain)))
    assert kind_of(found) == "counts"
    assert np.array_equal(found.values, COUNTS * gain)


@pytest.mark.parametrize("gain", [1, 100])
def test_a_porosity_without_a_unit_stays_one(gain):
    found = find_neutron(with_curves(Curve("NEUTRON", HYDROGEN * gain)))
    assert kind_of(found) == "porosity"
    assert found.values == pytest.approx(HYDROGEN)


def test_a_count_rate_of_unknown_name_is_found_and_other_curves_are_not():
    others = Curve("XA", WELL["GR"].values * 9, "cps"), Curve("XB", WELL["RT"].values * 100), Curve("XC", COUNTS, "lbf")
    assert find_neutron(with_curves(*others)) is None
    found = find_neutron(with_curves(*others, Curve("XD", COUNTS, "cps")))
    assert found.mnemonic == "XD"
    assert "taken as a count-rate neutron" in found.warnings[0]


def test_the_kind_overrules_the_file():
    well = with_curves(Curve("NPHI", COUNTS / 100, "%"), Curve("NEUT", HYDROGEN * 100, "cps"))
    assert np.array_equal(find_neutron(well, "NPHI", "counts").values, COUNTS / 100)
    assert kind_of(find_neutron(well, "NPHI", "counts")) == "counts"
    assert find_neutron(well, "NEUT", "porosity").values == pytest.approx(HYDROGEN)
    with pytest.raises(InputError, match="no porosity does"):
        find_neutron(WELL, kind="porosity")


def test_rank_correlation_is_spearmans_with_ties():
    x, y = np.round(WELL["GR"].values, -1), np.round(COUNTS, -2)
    assert rank_correlation(x, y) == pytest.approx(spearmanr(x, y).statistic)
