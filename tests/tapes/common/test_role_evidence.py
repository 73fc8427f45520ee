import numpy as np
import pytest

from tapes import Curve, Well
from tapes.common.roles import POROSITY_UNIT, Role, find_curve, find_runs, role_of
from tapes.common.roles.evidence import vetoed
from tests.tapes.common.test_roles import SHAPE, curve, well_of
from tests.tapes.files.samples import warned

# Name, unit, description, middle value and role.
CASES = """
GRGC | GAPI | | 60 | gamma
GR_NORM | | | 60 | gamma
MWD_GR_BHC | | | 60 | gamma
GRXY | GAPI | | 60 | gamma
X | | Natural gamma ray | 60 | gamma
Rayos Gamma | | | 60 | gamma
Гамма-каротаж | | | 6 | gamma
自然伽马 | | | 60 | gamma
GRMIN | GAPI | Gamma ray | 20 |
GR_MAX | | | 120 |
VSH_GR | | | 0.3 |
GROUP | | | 3 |
X | | Gamma ray index | 0.5 |
AHF90 | OHMM | | 5 | resistivity
M2RX | OHMM | | 5 | resistivity
RT10 | OHMM | | 5 | shallow resistivity
X | OHMM | Array resistivity, 10 in | 5 | shallow resistivity
X | OHMM | 16" normal | 5 | shallow resistivity
RLAT | | | 5 | resistivity
A2.0M0.5N | Омм | | 5 | resistivity
А0,4М0,1N | Омм | | 5 | shallow resistivity
CN | mmho/m | Conductivity | 200 | resistivity
Résistivité profonde | | | 5 | resistivity
浅侧向电阻率 | | | 5 | shallow resistivity
RWA | OHMM | Resistivity | 0.1 |
RS | OHMM | Mud resistivity | 1 |
COND | uS/cm | Fluid conductivity | 500 |
ILD_log10 | | | 0.5 |
ILD | OHMM | | -5 |
TNPH | v/v | Thermal Neutron Porosity (Ratio Method) | 0.2 | neutron
X | % | Neutron porosity, limestone matrix | 20 | neutron
X | cps | Far detector counts | 2000 | neutron
Нейтронный гамма-каротаж | | | 2 | neutron
X | % | Neutron-density porosity | 20 |
X | cps | Long spaced density count rate | 2000 |
ZDNC | G/C3 | | 2.3 | density
Rohdichte | | | 2.3 | density
Gęstość | | | 2.3 | density
Гамма-гамма плотностной | | | 2.3 | density
RHOB | g/cc | | 0.02 |
RHOMAA | g/cc | | 2.7 |
Grain density | | | 2.65 |
DPOR | PU | | 15 | density porosity
X | in | Density caliper | 8.5 | caliper
DCAL | in | | 8.5 | caliper
Диаметр скважины | | | 216 | caliper
Диаметр долота | | | 216 | bit size
DCAL | in | Caliper | 0.3 |
DCAL | mm | Differential caliper | 70 |
CALCITE | | | 0.3 |
Transit Time | us/ft | | 80 | sonic
声波时差 | | | 230 | sonic
DT_SHEAR | us/ft | | 150 |
DT2 | us/ft | Delta-T shear | 150 |
Potencial espontáneo | | | -20 | spontaneous potential
X | | Нейтронный каротаж, имп/мин | 3000 | neutron
AK4 | | Амплитуда волны | 300 |
RES | OHMM | Резистивиметр | 2 |
RS | ohm.m | УЭС жидкости в стволе | 0.4 |
KS1 | ohm.m | Lateral log A0.4M0.1N | 3 | shallow resistivity
ARC_GR_UNC_RT | GAPI | | 60 | gamma
CD | PU | Compensated density | 12 | density porosity
SP | psi | | 2000 |
K | % | | 2 | potassium
K | % | | 45 |
U | ppm | synthetic uranium | 3 | uranium
X | | Spectral gamma ray, thorium | 8 | thorium
"""


@pytest.mark.parametrize("case", CASES.strip().splitlines())
def test_name_description_unit_and_values_are_weighed_together(case):
    name, unit, description, middle, role = (part.strip() for part in case.split("|"))
    assert (role_of(curve(name, unit, float(middle), description)) or "") == role


def test_a_doubtful_name_needs_company():
    potassium, wetness = curve("K", middle=2), curve("W", middle=15)
    assert find_curve(well_of(potassium, curve("PHIF", middle=0.2)), Role.POTASSIUM) is None
    assert find_curve(well_of(potassium, curve("TH")), Role.POTASSIUM).mnemonic == "K"
    assert role_of(wetness, well_of(wetness, curve("Плотность", middle=2.3))) is Role.NEUTRON


def test_constants_and_grain_densities_are_no_logs():
    flat = np.ones(SHAPE.size)
    well = well_of(
        Curve("GR_SS", 20 * flat), Curve("X", flat, "ohm.m", "Resistivity"), Curve("RHOM", 2.6 + SHAPE / 10, "g/cc")
    )
    assert [role_of(own, well) for own in well.curves] == [None] * 3
    assert find_curve(well_of(Curve("RT", flat), curve("ILM")), Role.RESISTIVITY).mnemonic == "ILM"


def test_a_veto_is_explained():
    assert "median of 40" in vetoed(curve("RHOB", "g/cc", 40))
    assert vetoed(curve("RHOB", "g/cc", 2.4)) is None


@pytest.mark.parametrize(
    "order",
    ["NPHI FCPS NEUT NCPS", "CFTC GNT CNTC", "FCNL NCNL", "LSN SSN", "NNB NGK NNM", "ННКб НКТ НГК ННКм"],
)
def test_a_porosity_comes_before_counts_and_the_far_detector_before_the_near(order):
    names = order.split()
    while names:
        found = find_curve(well_of(*(curve(name, middle=12) for name in reversed(names))), Role.NEUTRON)
        assert found.mnemonic == names.pop(0)
        assert (found.unit == POROSITY_UNIT) == (found.mnemonic == "NPHI")


def test_an_open_neutron_is_in_per_cent_beside_a_density_log():
    found = find_curve(well_of(curve("NEUT", middle=20), curve("RHOB", middle=2.3)), Role.NEUTRON)
    assert (found.values[10], found.unit) == (pytest.approx(0.2), POROSITY_UNIT)
    assert warned(found, "density log", "`units`")


@pytest.mark.parametrize("order", ["AT90 CILD LN RLAT AT60 AT30", "A4.0M0.5N A2.0M0.5N A1.0M0.1N"])
def test_the_deepest_resistivity_is_preferred(order):
    names = order.split()
    while names:
        assert find_curve(well_of(*map(curve, reversed(names))), Role.RESISTIVITY).mnemonic == names.pop(0)


@pytest.mark.parametrize(
    ("name", "header", "grains"),
    [("DPHI", {}, 2.71), ("DPSS", {"MDEN": "2.71"}, 2.65), ("DPHI", {"MDEN": "2680"}, 2.68)],
)
def test_a_density_porosity_stands_in_for_the_density(name, header, grains):
    porosity = curve(name, "%", 20)
    found = find_curve(Well(np.arange(SHAPE.size), (porosity,), header=header), Role.DENSITY)
    assert found.values[10] == pytest.approx(0.8 * grains + 0.2)
    assert warned(found, "density porosity", str(grains))
    assert find_curve(well_of(porosity, curve("DEN", middle=2.3)), Role.DENSITY).mnemonic == "DEN"


def test_a_likely_rival_that_differs_much_is_named():
    chosen = curve("RHOB", "g/cc", 2.2)
    found = find_curve(well_of(chosen, curve("ZDEN", "g/cc", 2.5)), Role.DENSITY, option="--density")
    assert warned(found, "ZDEN is about as likely", "0.3 g/cm3", "--density")
    assert not find_curve(well_of(chosen, curve("ZDEN", "kg/m3", 2220)), Role.DENSITY).warnings


def run(name, first, last, unit="", middle=10):
    rows = np.arange(SHAPE.size)
    return Curve(name, np.where((rows >= first) & (rows <= last), middle * SHAPE, np.nan), unit)


@pytest.mark.parametrize(
    ("role", "names", "other"),
    [
        (Role.GAMMA, "GK_3 GK", "SGR"),
        (Role.GAMMA, "GR:2 GR:1", "GR_NORM"),
        (Role.GAMMA, "GR1 GR2", "CGR"),
        (Role.NEUTRON, "NNB_1 NNB", "NNM_1"),
        (Role.RESISTIVITY, "GZ3_2 GZ3_1", "GZ5"),
    ],
)
def test_runs_come_in_the_order_of_depth(role, names, other):
    upper, lower = names.split()
    well = well_of(run(lower, 3, 20), run(other, 0, 20), run(upper, 0, 3))
    assert [own.mnemonic for own in find_runs(well, role)] == [upper, lower]
    assert [own.mnemonic for own in find_runs(well, role, upper)] == [upper]
    assert warned(find_curve(well, role), f"{lower} is taken", f"other depths were logged as {upper}")


def test_detectors_sondes_and_raw_readings_are_no_runs():
    near, far = curve("NKT1", "", 3, "Малый зонд"), curve("NKT2", "", 2, "Большой зонд")
    short, long = curve("KS2", "", 3, "A1.0M0.1N"), curve("KS4", "", 4, "A4.0M0.5N")
    well = well_of(near, far, short, long, curve("GK$", middle=3000), curve("GK"))
    found = [[own.mnemonic for own in find_runs(well, role)] for role in (Role.NEUTRON, Role.RESISTIVITY, Role.GAMMA)]
    assert found == [["NKT2"], ["KS4"], ["GK"]]


def test_each_run_is_converted_from_its_own_unit():
    well = well_of(run("CALI:1", 0, 10, "mm", 254), run("CALI:2", 10, 20, "in", 10))
    assert [own.values[10] for own in find_runs(well, Role.CALIPER, "CALI")] == pytest.approx([10, 10])
    assert find_runs(well, Role.GAMMA) == ()


@pytest.mark.parametrize(
    ("company", "inches"),
    [
        ((), 22),
        ((curve("BS", middle=21.59),), 22 / 2.54),
        ((curve("BS", middle=17.5),), 22),
        ((curve("AC", middle=260),), 22 / 2.54),
    ],
)
def test_a_caliper_takes_its_unit_from_its_company(company, inches):
    found = find_curve(well_of(curve("CAL", middle=22), *company), Role.CALIPER)
    assert found.values[10] == pytest.approx(inches)
    assert warned(found, "`units`")
