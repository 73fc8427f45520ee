"""Whatever the bytes, a reader gives a result or the project's own error."""

import io
import random
import zipfile
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from saik3_ui._verbs.info.listing import describe
from tapes import InputError, read_well, write_well
from tapes._files.table.reader import read_table
from tests.tapes.files.samples import las
from tests.tapes.files.test_las import SAME_AS_CLEAN as LAS_FILES
from tests.tapes.files.test_tables import SAME_AS_CLEAN as TABLES
from tests.tapes.files.test_tables import SHEET, workbook

PIECES = [
    *(bytes([byte]) for byte in b"~#.:,;|\"'-+eE \t\n\r\0\x1a019*\xff\xc3\xe0"),
    *b"~A ~C ~V ~W ~Log_Data| nan inf 1e999 1e308 -1e308 5e-324 -999.25 1.#IND sep= DEPTH WELL NULL. STEP.".split(),
    *(text.encode() for text in ("²", "٣", "\u2028", "\x85", "\n~A\n", "\n\n", "9" * 400)),
]


def mutated(data, chance):
    for _ in range(chance.choice([1, 1, 2, 5])):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 1, 3, 8, 40, len(data)])
        copied = data[(source := chance.randrange(len(data) + 1)) : source + 30]
        data = data[:start] + chance.choice([b"", copied, *chance.choices(PIECES, k=4)]) + data[end:]
    return data


def check(path, data):
    """A well that is read can also be described, and written so that it reads back."""
    path.write_bytes(data)
    with suppress(InputError):
        table = read_table(path)
        assert {len(row) for row in table.rows} <= {len(table.names)}
    try:
        well = read_well(path)
    except InputError as error:
        assert "\n" not in str(error)  # noqa: PT017 (either outcome is right)
        return False
    assert not any(np.isinf(curve.values).any() for curve in well.curves)
    describe(well, with_header=True)
    write_well(well, path.with_name("again.las"))
    again = read_well(path.with_name("again.las"))
    assert (again.depth.size, len(again.curves)) == (well.depth.size, len(well.curves))
    return True


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("bytes") / "well"


@given(
    start=st.sampled_from([b"", b"~A\n", las([]).encode(), b"DEPTH,GR\n", b"PK\x03\x04", b"\xff\xfe", b"saik tape"]),
    rest=st.one_of(st.binary(max_size=200), st.lists(st.sampled_from(PIECES), max_size=40).map(b"".join)),
)
def test_arbitrary_bytes(path, start, rest):
    check(path, start + rest)


@pytest.mark.parametrize("samples", [LAS_FILES, TABLES], ids=["las", "tables"])
def test_damaged_text_files(path, samples):
    chance, texts = random.Random(1975), list(samples.values())
    read = [check(path, mutated(chance.choice(texts).encode(), chance)) for _ in range(250)]
    assert 0.2 < np.mean(read) < 0.8


def test_damaged_workbooks(path):
    chance = random.Random(1975)
    with zipfile.ZipFile(workbook(path.with_suffix(".xlsx"), Logs=SHEET)) as source:
        members = {name: source.read(name) for name in source.namelist()}
    read = []
    for _ in range(40):
        damaged, data = chance.choice(["xl/worksheets/sheet1.xml", *members]), io.BytesIO()
        with zipfile.ZipFile(data, "w") as archive:
            for name, content in members.items():
                archive.writestr(name, mutated(content, chance) if name == damaged else content)
        read.append(check(path, data.getvalue()))
    assert 0 < sum(read) < len(read)
