import tomllib
from collections import Counter
from pathlib import Path

import numpy as np
import pytest

from tapes import Curve, InputError, Well
from tapes.common.roles import POROSITY_UNIT, Role, find_curve, role_of, standardise, vocabulary
from tapes.common.units import SPELLINGS, unit_of
from tests.tapes.files.samples import las, warned

SHAPE = np.linspace(0.8, 1.2, 21)


def curve(mnemonic, unit="", middle=10.0, description=""):
    return Curve(mnemonic, middle * SHAPE, unit, description)


def well_of(*curves):
    return Well(np.arange(SHAPE.size), curves)


@pytest.mark.parametrize(
    ("role", "mnemonics"),
    [
        (Role.GAMMA, "GR gr Gr:2 GK ГК гк ГK SGR GR_EDTC GR2 GammaRay gamma_ray"),
        (Role.NEUTRON, "NPHI PORN TNPH NGK НГК NKT НКТ HKТ NNK ННК PNN nphi_ls NEUTRON"),
        (Role.RESISTIVITY, "RT RD ILD ILM RDEP RMED LLD BK БК IK ИК PO CILD Resistivity"),
        (Role.SHALLOW_RESISTIVITY, "RS LL8 RXO RSHA SFLU MSFL МБК"),
        (Role.CALIPER, "CALI DS ДС ДC PŚr HCAL"),
        (Role.SP, "SP PS ПС"),
        (Role.DENSITY, "RHOB DEN ГГКп"),
        (Role.SONIC, "DT AT DTC АК"),
        (Role.BIT_SIZE, "BS BitSize"),
        (Role.PHOTOELECTRIC, "PE PEF"),
        (Role.POTASSIUM, "POTA"),
        (Role.URANIUM, "URAN"),
        (Role.THORIUM, "THOR"),
        (None, "RW RWA RMF DRHO DCAL DTS GR_SD аПС POR SW KPN CLASS C3 MudResistivity K U TH W"),
    ],
)
def test_mnemonics(role, mnemonics):
    middle = {Role.DENSITY: 2.3, Role.SONIC: 90}.get(role, 10)
    found = {name: role_of(curve(name, middle=middle)) for name in mnemonics.split()}
    assert found == dict.fromkeys(mnemonics.split(), role)


def test_no_mnemonic_and_no_spelling_is_listed_twice():
    sections = tomllib.loads(Path(vocabulary.__file__).with_suffix(".toml").read_text(encoding="utf-8"))
    lists = [own.get(key, "") for own in sections.values() if own != 1 for key in ("mnemonics", "doubtful")]
    for words in (vocabulary._expanded(" ".join(lists)), " ".join(SPELLINGS.values()).split()):
        assert [word for word, count in Counter(words).items() if count > 1] == []


def test_every_listed_spelling_can_be_met():
    assert [word for unit, words in SPELLINGS.items() for word in words.split() if unit_of(word) != unit] == []


@pytest.mark.parametrize(("mnemonic", "unit"), [("K", "mD"), ("U", "b/cm3"), ("AT", "ohm.m"), ("C1", "ppm")])
def test_a_unit_of_another_quantity_rules_a_mnemonic_out(mnemonic, unit):
    assert role_of(curve(mnemonic, unit)) is None


def test_a_description_serves_when_no_mnemonic_does():
    odd, water = curve("X1", "OHMM", 5, "Deep resistivity"), curve("X2", "OHMM", 0.1, "Water resistivity")
    found = find_curve(well_of(water, odd), Role.RESISTIVITY)
    assert found.mnemonic == "X1"
    assert warned(found, "description")
    assert find_curve(well_of(odd, curve("ILM", "OHMM")), Role.RESISTIVITY).mnemonic == "X1"
    assert find_curve(well_of(odd, curve("ILD", "OHMM")), Role.RESISTIVITY).mnemonic == "ILD"
    assert find_curve(well_of(water), Role.RESISTIVITY) is None


STATED = [
    (Role.NEUTRON, "% PU p.u. percent [%]", 25, 0.25, POROSITY_UNIT),
    (Role.NEUTRON, "v/v V/V m3/m3 dec frac v/v_decimal д.ед. ft³/ft³", 0.25, 0.25, POROSITY_UNIT),
    (Role.SONIC, "us/ft US/F µs/ft μs/ft usec/ft", 100, 328.0839895, "us/m"),
    (Role.SONIC, "us/m µs/m мкс/м US/м", 200, 200, "us/m"),
    (Role.DENSITY, "kg/m³ K/M3 кг/м3 kg/m^3", 2400, 2.4, "g/cm3"),
    (Role.DENSITY, "g/cc G/C3 g/cm³ г/см3", 2.4, 2.4, "g/cm3"),
    (Role.CALIPER, "mm ММ", 215.9, 8.5, "in"),
    (Role.CALIPER, "cm см", 21.59, 8.5, "in"),
    (Role.CALIPER, "m м", 0.2159, 8.5, "in"),
    (Role.CALIPER, 'IN inches "', 8.5, 8.5, "in"),
    (Role.RESISTIVITY, "OHMM ohm.m ohm-m Ω·m Ом*м Омм", 20, 20, "ohm.m"),
    (Role.RESISTIVITY, "mS/m MMHO/M мСм/м", 50, 20, "ohm.m"),
    (Role.RESISTIVITY, "S/m mho/m", 0.05, 20, "ohm.m"),
    (Role.SP, "V", 0.05, 50, "mV"),
    (Role.POTASSIUM, "v/v", 0.02, 2, "%"),
]


@pytest.mark.parametrize(("role", "spellings", "recorded", "expected", "unit"), STATED)
def test_stated_units_convert_without_a_warning(role, spellings, recorded, expected, unit):
    for spelling in spellings.split():
        result = standardise(curve("X", spelling, recorded), role)
        assert (result.values[10], result.unit, result.warnings) == (pytest.approx(expected), unit, ()), spelling


@pytest.mark.parametrize(
    ("mnemonic", "unit", "recorded", "expected", "taken"),
    [
        ("NPHI", "", 25, 0.25, "%"),
        ("NPHI", "", 0.25, 0.25, "v/v"),
        ("NPHI", "V/V", 25, 0.25, "%"),
        ("NPHI", "%", 0.25, 0.25, "v/v"),
        ("NPHI", "porosity?", 25, 0.25, "%"),
        ("RHOB", "", 2400, 2.4, "kg/m3"),
        ("RHOB", "g/cc", 2400, 2.4, "kg/m3"),
        ("RHOB", "kg/m3", 2.4, 2.4, "g/cm3"),
        ("CALI", "", 8.5, 8.5, "in"),
        ("CALI", "in", 215.9, 8.5, "mm"),
        ("CALI", "mm", 8.5, 8.5, "in"),
        ("DS", "", 0.2159, 8.5, "m"),
        ("DS", "", 21.59, 8.5, "cm"),
        ("DS", "mm", 0.2159, 8.5, "m"),
        ("DT", "", 100, 328.0839895, "us/ft"),
        ("DT", "", 300, 300, "us/m"),
        ("DT", "us/ft", 300, 300, "us/m"),
        ("DT", "us/m", 80, 262.4671916, "us/ft"),
        ("CILD", "", 50, 20, "mS/m"),
        ("ILD", "", 50, 50, "ohm.m"),
    ],
)
def test_a_blank_or_contradicted_unit_is_inferred_aloud(mnemonic, unit, recorded, expected, taken):
    given = curve(mnemonic, unit, recorded)
    result = standardise(given, role_of(given))
    assert result.values[10] == pytest.approx(expected)
    assert warned(result, mnemonic, f"taken as {taken}")
    again = standardise(result, role_of(given))
    assert (again.values.tolist(), again.warnings) == (result.values.tolist(), result.warnings)


@pytest.mark.parametrize(
    ("mnemonic", "unit", "recorded"),
    [
        ("NEUT", "CPS", 0.3),
        ("NEUT", "API", 40),
        ("НГК", "усл.ед.", 2),
        ("NGK", "", 2),
        ("NPHI", "", 900),
        ("NPHI", "v/v", 900),
    ],
)
def test_count_rates_are_left_alone(mnemonic, unit, recorded):
    result = find_curve(well_of(curve(mnemonic, unit, recorded)), Role.NEUTRON)
    assert result.unit != POROSITY_UNIT
    np.testing.assert_array_equal(result.values, recorded * SHAPE)


def test_spikes_do_not_change_a_unit():
    values = 0.25 * SHAPE
    values[3] = 15.7
    result = standardise(Curve("NPHI", values, "v/v"), Role.NEUTRON)
    assert (result.values.tolist(), result.warnings) == (values.tolist(), ())


def test_values_that_suit_no_unit_are_flagged():
    assert warned(standardise(curve("RHOB", "g/cc", 40), Role.DENSITY), "unlikely")


def test_a_conductivity_of_zero_or_less_has_no_resistivity():
    result = standardise(Curve("IK", np.array([100, 0, -3, np.nan]), "mS/m"), Role.RESISTIVITY)
    np.testing.assert_array_equal(result.values, [10, np.nan, np.nan, np.nan])
    assert warned(result, "2 values")


@pytest.mark.parametrize(
    ("mnemonics", "role", "best"),
    [
        ("LL8 ILM ILD", Role.RESISTIVITY, "ILD"),
        ("LL8 ILM ILD", Role.SHALLOW_RESISTIVITY, "LL8"),
        ("RXO RSHA RMED RDEP", Role.RESISTIVITY, "RDEP"),
        ("SGR GR", Role.GAMMA, "GR"),
        ("GR_2 GR", Role.GAMMA, "GR"),
        ("NGK NPHI", Role.NEUTRON, "NPHI"),
    ],
)
def test_order_of_preference(mnemonics, role, best):
    well = well_of(*(curve(name, middle=10 + place) for place, name in enumerate(mnemonics.split())))
    assert find_curve(well, role).mnemonic == best


def test_a_nearly_empty_curve_gives_way():
    scrap = Curve("RT", np.where(np.arange(SHAPE.size) < 2, 5, np.nan), "ohm.m")
    found = find_curve(well_of(scrap, curve("ILD", "ohm.m")), Role.RESISTIVITY)
    assert found.mnemonic == "ILD"
    assert warned(found, "RT has only 2 values")


def test_true_duplicates_are_kept_and_must_be_chosen(read):
    well = read(las().replace("RT  .OHMM", "gr.GAPI"))
    assert well.mnemonics == ("GR:1", "RHOB", "gr:2", "SP")
    assert "GR" in well
    for mnemonic in (None, "GR"):
        with pytest.raises(InputError, match=r"ambiguous.*GR:1, gr:2"):
            find_curve(well, Role.GAMMA, mnemonic)
    assert find_curve(well, Role.GAMMA, "GR:2").values[0] == 10.5


def test_copies_and_empty_duplicates_leave_no_choice_to_make():
    well = well_of(curve("GR:1", middle=np.nan), curve("GR:2"), curve("GR:3"))
    assert find_curve(well, Role.GAMMA).mnemonic == "GR:2"
