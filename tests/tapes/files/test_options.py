"""Open files, and what the user may say of a file's curves."""

import io

import pytest

from tapes import InputError, read_well, write_well
from tapes.common.roles import Role, find_curve, role_of
from tapes.paper import load_code
from tests.tapes.files.samples import assert_is_sample, las, table
from tests.tapes.files.test_tables import SHEET, workbook


@pytest.mark.parametrize("suffix", [".las", ".csv", ".ptp", ".xlsx"])
def test_an_open_file_of_any_format(read, tmp_path, suffix):
    path = tmp_path / f"a{suffix}"
    workbook(path, Logs=SHEET) if suffix == ".xlsx" else write_well(read(las()), path)
    assert_is_sample(read_well(io.BytesIO(path.read_bytes())))
    with path.open("rb") as file:
        assert_is_sample(read_well(file))
        assert not file.closed


def test_an_open_file_of_text(save):
    assert read_well(io.StringIO(las().replace("Test 1", "Łódź"))).name == "Łódź"
    with save(table(), "w-7.csv").open() as file:
        assert read_well(file).name == "w-7"
    with pytest.raises(InputError, match=r"w-7\.csv: the file is closed"):
        read_well(file)
    with pytest.raises(InputError, match=r"^well: line 25 has 1 value"):
        read_well(io.StringIO(las() + "7\n"))


@pytest.mark.parametrize(
    ("call", "wanted"),
    [
        (lambda: read_well(b"~V"), "a file's name or an open file, not bytes"),
        (lambda: read_well("a.las", nulls=-1), "nulls must be a list of numbers"),
        (lambda: read_well("a.las", top="1"), "top must be a number"),
        (lambda: read_well("a.las", units="%"), "units must be a mapping"),
        (lambda: write_well("a.las", "b.las"), "well must be a Well"),
    ],
)
def test_a_wrong_type_is_told_what_is_wanted(call, wanted):
    with pytest.raises(InputError, match=wanted):
        call()


def test_a_unit_can_be_given(read):
    text = "DEPTH,NEUT\n1,12\n2,15\n"
    assert find_curve(read(text), Role.NEUTRON).unit == ""
    neutron = find_curve(read(text, units={"neut": "%"}), Role.NEUTRON)
    assert (neutron.values.tolist(), neutron.warnings) == ([0.12, 0.15], ())
    with pytest.raises(InputError, match="no curve GR"):
        read(text, units={"GR": "API"})
    with pytest.raises(InputError, match="unknown unit 'furlong'"):
        read(text, units={"NEUT": "furlong"})


VOCABULARY = """
format_version = 1
depth.mnemonics = ["Kina"]
none.mnemonics = ["SP"]
gamma.mnemonics = ["XG", "Мой ГК"]
"far neutron counts".words = ["tawhiti*"]
"""


def test_a_vocabulary_adds_names_and_they_survive_conversion(read, save, tmp_path):
    text = "N,Kina,GR,XG_2,Tawhitinui,SP\n7,10,50,60,12,1\n8,11,55,70,14,2\n"
    well = read(text, vocabulary=save(VOCABULARY, "names.toml"))
    write_well(well, tmp_path / "a.las")
    for own in (well, read_well(tmp_path / "a.las")):
        assert own.depth.tolist() == [10, 11]
        assert find_curve(own, Role.GAMMA).mnemonic == "XG_2"
        assert find_curve(own, Role.NEUTRON).values.tolist() == [12, 14]
        assert role_of(own["SP"]) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("[gama]", "unknown kind of log 'gama'; did you mean gamma"),
        ("[gamma]\nnames = []", "unknown list of gamma 'names'"),
        ("gamma.words = [1]", "must be a list of texts"),
        ("gamma = 1", "must be a section"),
        ("format_version = 2", "format_version 2"),
        ("[gamma", "not valid TOML"),
    ],
)
def test_a_faulty_vocabulary_is_refused(read, save, text, cause):
    with pytest.raises(InputError, match=rf"names\.toml: .*{cause}"):
        read(las(), vocabulary=save(text, "names.toml"))


def test_a_tape_is_read_from_a_dump_and_with_a_code_object(read, tmp_path):
    write_well(read(las()), tmp_path / "a.ptp", code=load_code("eia"))
    assert_is_sample(read((tmp_path / "a.ptp").read_bytes().hex(" ") + "\n", "a.txt", code=load_code("eia")))
    assert read("DEPTH," + ",".join("ABCDEFGHI") + "\n1" + ",0" * 9 + "\n", "a.csv")["I"].values.tolist() == [0]
