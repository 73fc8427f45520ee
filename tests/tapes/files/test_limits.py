import pytest

from tapes import InputError, read_well
from tapes._files import limits
from tests.tapes.files.samples import assert_is_sample, las, table
from tests.tapes.files.test_tables import SHEET, workbook


def wide_las(count):
    return "~C\nDEPT.M :\n" + "".join(f"X{n}. :\n" for n in range(1, count)) + "~A\n" + "1 " * count


def wide_table(count):
    return "DEPTH" + "".join(f",X{n}" for n in range(1, count)) + "\n1" + ",1" * (count - 1)


@pytest.mark.parametrize("make", [wide_las, wide_table])
def test_the_number_of_curves(read, make):
    assert len(read(make(10_000)).curves) == 9_999
    with pytest.raises(InputError, match="10,001 curves or columns exceed the limit of 10,000"):
        read(make(10_001))


def test_empty_columns_do_not_count(read):
    assert_is_sample(read(table().replace("\n", "," * 16_379 + "\n")))


def test_the_length_of_a_line(read):
    assert read("#" * 1_000_000 + "\n" + las()).name == "Test 1"
    with pytest.raises(InputError, match="line 2 is longer than the limit of 1,000,000"):
        read("\n" + "#" * 1_000_001 + "\n" + las())


def test_the_size_of_a_file(read, monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", len(las()))
    assert read(las()).name == "Test 1"
    with pytest.raises(InputError, match="the file is larger than the limit"):
        read(las() + "\n")


def test_the_size_of_a_workbook(tmp_path, monkeypatch):
    path = workbook(tmp_path / "a.xlsx", Logs=SHEET)
    monkeypatch.setattr(limits, "MAX_SHEET_CELLS", 20)
    with pytest.raises(InputError, match="a sheet exceeds the limit of 20 cells"):
        read_well(path)
    monkeypatch.setattr(limits, "MAX_BYTES", path.stat().st_size)
    with pytest.raises(InputError, match="the unpacked workbook is larger than the limit"):
        read_well(path)
