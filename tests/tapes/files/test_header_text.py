"""Header lines are read, and written, as LAS 2.0 has them."""

import pytest

from tapes import Curve, Well, read_well, write_well
from tests.tapes.files.samples import las


@pytest.mark.parametrize(
    ("line", "key", "value"),
    [
        ("LOC. top: 15 N, bottom: 66 N: LOCATION", "LOC", "top: 15 N, bottom: 66 N"),
        ("LOC. top : 15 N : LOCATION", "LOC", "top : 15 N"),
        ("LOC. top:15:LOCATION", "LOC", "top:15"),
        ("DATE. 1 May 10:30:LOG DATE", "DATE", "1 May 10:30"),
        ("DATE. 1 May 10:30", "DATE", "1 May 10:30"),
        ("TCS. 21:30 : Circulation stopped {hh:mm}", "TCS", "21:30"),
        ("BHT.DEGC 35.5 : Temperature: at the bottom", "BHT", "35.5"),
        ("LIC. A-7 : see http://a.example", "LIC", "A-7"),
        ("SPUD DATE : 03.04.2011", "SPUD DATE", "03.04.2011"),
        ("FIELD NAME: North Dome", "FLD", "North Dome"),
        ("COMP  Acme Oil : COMPANY", "COMP", "Acme Oil"),
        (".EKB.M 31 : Kelly bushing", "EKB", "31"),
    ],
)
def test_lines_of_the_well_section(read, tmp_path, line, key, value):
    well = read(las().replace("~Curve", f"{line}\n~Curve"))
    assert well.header[key] == value
    write_well(well, tmp_path / "a.las")
    assert read_well(tmp_path / "a.las").header[key.replace(" ", "_")] == value


def test_the_value_of_las_1_2_has_all_after_the_first_colon(read):
    well = read(las().replace("Test 1 : WELL", "WELL: Test 1\nLOC. LOCATION: top: 15 N: x\nRIG : Big 7"))
    assert (well.header["LOC"], well.header["RIG"]) == ("top: 15 N: x", "Big 7")


@pytest.mark.parametrize(("line", "name", "unit"), [(".GR.API :", "GR", "API"), (".ohm.m :", "UNKNOWN", "ohm.m")])
def test_a_leading_dot(read, line, name, unit):
    curve = read(las().replace("GR  .GAPI  : Gamma ray", line)).curves[0]
    assert (curve.mnemonic, curve.unit) == (name, unit)


def faults(well, path):
    lascheck = pytest.importorskip("lascheck")
    write_well(well, path)
    with path.open(encoding="utf-8-sig") as file:
        return lascheck.read(file).get_non_conformities()


@pytest.mark.parametrize(
    "text",
    [
        las(),
        las().replace("~Curve", "DATE. 2001 :\nuwi. 7 :\n~Curve").replace("~ASCII", "DATE. 2002 :\nUWI. 8 :\n~ASCII"),
        las().replace("~Curve", "SRVC. A :\nSRVC. B :\n~Curve"),
        las().replace("DEPT.M", "MD.M").replace("SP  .MV", "DEPT.M"),
        las().replace("RT  .", "GR."),
        las().replace(".M ", ".F ").replace("Test 1", "Żuchlów"),
    ],
    ids=["plain", "in both sections", "twice in one", "a curve named DEPT", "duplicates", "feet and accents"],
)
def test_what_is_written_conforms(read, tmp_path, text):
    well = read(text.replace("0.2 :", "0 :"))
    halves = Well([1200 + row / 2 for row in range(6)], well.curves, well.depth_unit, well.name, well.header)
    assert faults(halves, tmp_path / "a.las") == []
    assert len(read_well(tmp_path / "a.las").curves) == 4


@pytest.mark.parametrize(
    ("depth", "unit", "rule"), [([1.2, 1.7], "m", "not a whole number"), ([60, 120], "0.1in", "units must be M")]
)
def test_depths_are_not_changed_to_suit_a_rule(tmp_path, depth, unit, rule):
    found = faults(Well(depth, [Curve("GR", [1, 2])], unit), tmp_path / "a.las")
    assert {rule in fault for fault in found} == {True}
    assert read_well(tmp_path / "a.las").depth.tolist() == depth
