"""The rules that stand in for failed lines, on made-up rocks that do not follow SAIK-3's model."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.ndimage import grey_closing

from saik3 import run
from saik3._analyst.potential import closing
from tapes import Curve, InputError, MethodError, Well
from tests.saik3.wells import same_curves

RW = 0.04
# Porosity, hydrogen index, gamma, resistivity (None for Archie's law in water) and SP.
ROCKS = {
    "shale": (0, 0.36, 110, 3, 0),
    "cool shale": (0, 0.36, 65, 3.5, 0),
    "hot shale": (0, 0.42, 400, 40, 0),
    "sand": (0.22, 0.22, 25, None, -70),
    "poor sand": (0.11, 0.11, 25, None, -60),
    "oil sand": (0.24, 0.24, 25, 50, -65),
    "soft shale": (0, 0.45, 110, 1, 0),
    "young oil sand": (0.42, 0.42, 25, 50, -70),
    "hot sand": (0.22, 0.22, 110, None, -70),
    "hot oil sand": (0.22, 0.22, 110, 50, -70),
    "oil lime": (0.28, 0.28, 10, 40, 0),
    "tight lime": (0.015, 0.015, 30, 30, 0),
    "coal": (0, 0.75, 30, 200, 0),
}


class Made:
    """A well of 5 m beds, which repeat in the order given."""

    def __init__(self, *names, sp=None):
        rng, size = np.random.default_rng(0), 1600
        self.rock = np.resize(np.repeat(names, 20), size)
        porosity, hydrogen, gamma, resistivity, potential = np.array([ROCKS[name] for name in self.rock], float).T
        texture = np.exp(np.repeat(rng.normal(0, 0.12, size // 5), 5))
        self.porosity = porosity * texture
        resistivity = np.where(np.isnan(resistivity), RW / np.maximum(self.porosity, 1e-3) ** 2, resistivity)
        noise = np.exp(rng.normal(0, 0.04, (3, size)))
        curves = [
            Curve("RT", resistivity * noise[0], "ohm.m"),
            Curve("GR", gamma * noise[1], "API"),
            Curve("NEUT", 400 - 700 * np.log(hydrogen * texture * noise[2]), "cps"),
        ]
        if sp:
            curves.append(Curve("SP", sp * potential + np.linspace(0, 60, size) + rng.normal(0, 1, size), "mV"))
        self.well = Well(1000 + 0.25 * np.arange(size), tuple(curves))

    def run(self, control=None, **options):
        self.result = run(self.well, {"max_shift": 0} | (control or {}), **options)  # equal beds also fit 5 m off
        assert self.result.variants[0].classes["A"].origin["alpha"] == "assumed"
        return self.result

    def of(self, name, curve):
        return self.result.variants[0].well[curve].values[self.rock == name]

    def error(self, name):
        return 100 * np.abs(self.of(name, "KPN") - self.porosity[self.rock == name]).mean()

    def pay(self, name):
        return np.mean(self.of(name, "KRG") > 0.3)


def test_a_water_leg_and_rw_give_the_porosity_and_the_pay():
    made = Made("shale", "sand", "shale", "poor sand", "oil sand")
    made.run({"rw": RW})
    assert max(map(made.error, ("shale", "sand", "poor sand", "oil sand"))) < 2
    assert made.pay("oil sand") == 1
    assert made.pay("shale") == made.pay("sand") == 0


def test_without_a_water_leg_rw_does_not_drag_the_porosity_down_and_hydrocarbons_are_named():
    made = Made("oil lime", "oil lime", "oil lime", "tight lime")
    result = made.run({"rw": RW})
    assert made.error("oil lime") < 5
    assert made.pay("oil lime") > 0.95
    assert result.grade == "poor"
    assert "hydrocarbons" in result.warnings[0]


def test_given_end_points_without_shale_are_the_ends_of_the_log():
    made = Made("oil lime", "oil lime", "tight lime")
    rock = made.run({"w": 0.36, "kp1": 0.011}).variants[0].classes["A"]
    assert max(made.error("oil lime"), made.error("tight lime")) < 2
    assert (rock.w, rock.kp1) == (0.36, 0.011)


def test_no_kind_of_shale_is_pay_and_little_coal_is():
    made = Made(*["shale", "sand", "cool shale", "oil sand", "shale"] * 4, "hot shale", "coal")
    made.run({"rw": RW})
    assert [made.pay(name) for name in ("shale", "cool shale", "hot shale", "oil sand")] == [0, 0, 0, 1]
    assert made.pay("coal") < 0.2
    assert np.median(made.of("cool shale", "KPN")) < 0.08


@pytest.mark.parametrize("sign", [1, -1])
def test_the_sp_finds_sand_that_is_as_radioactive_as_the_shale(sign):
    made = Made("shale", "hot sand", "shale", "hot oil sand", "shale", "hot sand", sp=sign)
    made.run({"rw": RW})
    assert max(made.error("hot sand"), made.error("shale")) < 2.5
    assert made.pay("shale") == 0
    assert made.pay("hot oil sand") > 0.9


@pytest.mark.parametrize("beds", [("shale", "shale", "hot sand"), ("shale", "hot sand", "hot sand")])
def test_without_an_sp_such_a_well_has_no_pay_in_its_shale_and_is_graded_poor(beds):
    made = Made(*beds)
    result = made.run()
    assert made.pay("shale") == 0
    assert result.grade == "poor"
    assert any("gamma does not tell shale from sand" in warning for warning in result.warnings)


def test_the_sp_and_rmf_give_rw():
    made = Made("shale", "sand", "shale", "poor sand", sp=1)
    rmf = RW * 10 ** (70 / 77)
    porosities = [np.median(made.run({"rmf": rmf * factor}) and made.of("sand", "KPN")) for factor in (0.25, 1, 4)]
    assert porosities[0] < porosities[1] < porosities[2]
    assert porosities[1] == pytest.approx(0.22, abs=0.025)


def test_a_dead_sp_changes_nothing():
    made = Made("shale", "sand", "poor sand", sp=0.05)
    assert same_curves(made.run().variants[0].well, made.run({"sp": "none"}).variants[0].well)


def test_key_16_punches_the_sp_and_the_calibration():
    made = Made("shale", "hot sand", "shale", "poor sand", sp=1)
    sand = made.porosity > 0
    first = made.run(keys=[16], calibrate=(made.well.depth[sand], made.porosity[sand]))
    assert same_curves(run(first.punched["input"]).variants[0].well, first.variants[0].well)


def test_gain_and_offset_of_the_logs_change_nothing():
    made = Made("shale", "sand", "poor sand", "oil sand")
    resistivity, gamma, counts = made.well.curves
    curves = resistivity, replace(gamma, values=0.1 * gamma.values + 1), replace(counts, values=7 * counts.values - 900)
    assert same_curves(
        run(replace(made.well, curves=curves), {"max_shift": 0}).variants[0].well, made.run().variants[0].well, 1e-6
    )


def test_strict_refuses_the_rules_even_if_every_parameter_is_given():
    given = {"rw": RW, "m": 2, "alpha": 1, "w": 0.36, "kp1": 0.05, "sigma_clay": 0.5}
    with pytest.raises(MethodError, match="not in the original"):
        run(Made("shale", "sand").well, given | {"strict": 1})


def test_known_porosities_give_the_tools_own_coefficients():
    made = Made("shale", "sand", "poor sand", "oil sand")
    plugs = np.flatnonzero(made.porosity > 0)[::20]
    result = made.run(calibrate=(made.well.depth[plugs], 100 * made.porosity[plugs]))
    control = result.variants[0].control
    assert control["neutron_s"] == pytest.approx(1 / 700, rel=0.05)
    assert control["neutron_a"] == pytest.approx(400 / 700, abs=0.1)
    assert made.error("oil sand") < 1.2
    assert result.grade == "good"


@pytest.mark.parametrize(
    ("depth", "porosity", "control", "message"),
    [
        (np.arange(9.0), np.full(9, 0.2), {}, "meet the logs"),
        (1010 + np.arange(3.0), np.full(3, 0.2), {}, "only 3 porosities"),
        (1010 + np.arange(9.0), np.r_[np.full(8, 0.2), 25], {}, "at 1018 is 25"),
        (1010 + np.arange(9.0), np.full(8, 0.2), {}, "one for each"),
        (1010 + np.arange(9.0), np.full(9, 0.2), {"neutron_a": 0, "neutron_s": 1}, "leave one out"),
    ],
)
def test_known_porosities_that_cannot_calibrate_are_refused(depth, porosity, control, message):
    with pytest.raises(InputError, match=message):
        run(Made("shale", "sand").well, control, calibrate=(depth, porosity))


@pytest.mark.parametrize("reach", [1, 2, 5, 16, 90])
def test_closing_is_scipys(reach):
    values = np.random.default_rng(reach).normal(size=70)
    assert np.array_equal(closing(values, reach), grey_closing(values, 2 * reach + 1, mode="nearest"))


def test_a_calibrated_neutron_shows_shale_even_where_the_sand_holds_as_much_hydrogen():
    made = Made("soft shale", "young oil sand", "soft shale")
    resistivity, gamma, counts = made.well.curves
    porosity = Curve("NPHI", np.exp((400 - counts.values) / 700), "v/v")
    assert made.run().grade == "poor"
    made.well = replace(made.well, curves=(resistivity, gamma, porosity))
    made.run()
    assert max(made.error("soft shale"), made.error("young oil sand")) < 4
