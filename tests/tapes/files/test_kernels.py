"""The compiled kernels against Python's own conversions, and the quick reader against the careful one."""

import re
import tracemalloc

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from tapes import Curve, InputError, Well, read_well, write_well
from tapes._files import plain_rows, reading
from tapes._files.kernels.parsing import parse_rows
from tapes._files.kernels.printing import CELL, print_rows
from tapes._files.table.writer import write_table
from tests.tapes.files.samples import HEADER, cells, las, table

CHANCE = np.random.default_rng(1975)
POWERS = np.concatenate([10.0 ** np.arange(-8, 18), 2.0 ** np.arange(-30, 60), [0, 9e9, 0.99999999995]])
HARD = np.concatenate(
    [
        CHANCE.integers(0, 0x7FF << 52, 3000).view(np.float64),
        10 ** CHANCE.uniform(-6, 17, 20_000) * CHANCE.choice([-1, 1], 20_000),
        np.round(CHANCE.lognormal(2, 3, 5000), 4),
        CHANCE.lognormal(2, 3, 5000).astype(np.float32),
        CHANCE.integers(1, 2**45, 5000) / 2.0 ** CHANCE.integers(0, 40, 5000),
        (CHANCE.integers(10**9, 10**10, 3000) + 0.5) / 10.0 ** CHANCE.integers(0, 3, 3000),
        *(POWERS, -POWERS, np.nextafter(POWERS, 0), np.nextafter(POWERS, np.inf)),
    ]
)


def printed(values, decimals=-1, width=0, is_rounded=False):
    text = bytearray(CELL * values.size)
    size = print_rows(values[None], np.intc([decimals]), np.intc([width]), ord(","), is_rounded, text)
    return text[:size].decode().splitlines()


def parsed(text, delimiter, count):
    columns = np.empty((count, text.count(b"\n")))
    return None if parse_rows(text, ord(delimiter), columns) < 0 else columns.T


def test_digits_are_those_of_python():
    assert printed(HARD) == [repr(value).removesuffix(".0") for value in HARD.tolist()]
    assert printed(HARD, is_rounded=True) == [f"{value:.10g}" for value in HARD.tolist()]


@pytest.mark.parametrize("decimals", [0, 1, 4, 12])
def test_fixed_fields_are_those_of_python(decimals):
    values = np.round(HARD[np.abs(HARD) < 10.0 ** (15 - decimals)], decimals)
    assert printed(values, decimals, 9) == [f"{value:9.{decimals}f}" for value in values.tolist()]


@pytest.mark.parametrize("form", ["{!r}", "{:.4f}", "{:+.7E}", "{:.15g}", "{:.22g}"])
def test_numbers_are_read_to_the_same_bits_as_by_python(form):
    texts = [form.format(value) for value in HARD[np.abs(HARD) < 1e30].tolist()]
    assert parsed("\n".join([*texts, ""]).encode(), " ", 1).tobytes() == np.array(list(map(float, texts))).tobytes()


def test_the_kernels_refuse_too_little_room():
    assert parse_rows(b"1\n2\n", ord(" "), np.empty((1, 1))) == -1
    assert parse_rows(b"1\n2", ord(" "), np.empty((1, 2))) == -1
    with pytest.raises(ValueError, match="do not fit"):
        print_rows(np.ones((1, 2)), np.intc([-1]), np.intc([0]), ord(","), False, bytearray(CELL))


def check_against_python(text, delimiter, count):
    """Whatever the kernel accepts, `split` and `float` read alike."""
    rows = parsed(text, delimiter, count)
    if rows is not None:
        split = (line.split(None if delimiter == " " else delimiter) for line in text.decode().split("\n")[:-1])
        expected = [[float(cell.strip() or "nan") for cell in cells] for cells in split]
        np.testing.assert_array_equal(rows, np.reshape(expected, (-1, count)), strict=True)
        assert not np.isinf(rows).any()


PIECES = [*"0159.eE+- ,;\t\r\n\n", "nan", "N", "12.5", "1e400", "9" * 20, "0" * 70, "_", "\0", "D"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=8).map("".join), st.sampled_from(" ,;\t"), st.integers(1, 2))
@example("18446744073709551617", " ", 1)  # wraps round to 1 in 64 bits
@example("1e00005", " ", 1)
def test_any_text_is_read_as_by_python_or_not_at_all(text, delimiter, count):
    check_against_python(f"{text}\n".encode(), delimiter, count)


VALUES = np.where(CHANCE.random((400, 4)) < 0.3, np.nan, CHANCE.normal(0, 100, (400, 4)))
GRID = np.column_stack([np.arange(400) / 4, VALUES])
SPARSE, FULL = cells(GRID, null="", form="{:.2f}"), cells(GRID)
PLAIN = {
    "las": las(FULL),
    "las with crlf and ctrl-z": las(FULL).replace("\n", "\r\n") + "\r\n\x1a",
    "las with names, commas and accents": las([["# D G R T S"], *FULL], ", ", HEADER.replace("Test", "Tést")),
    "las cut short": las(FULL)[:-2],
    "las in another order": las([row[::-1] for row in FULL], header=HEADER.replace("~ASCII", "~A SP RT RHOB GR DEPT")),
    "commas": table(SPARSE),
    "semicolons": table(SPARSE, ";"),
    "tabs under a title": "Well 7, final\n\n" + table(SPARSE, "\t") + "\n\n",
    "spaces": table(cells(GRID, null="nan"), "  "),
}


def outcome(path, **options):
    try:
        well = read_well(path, **options)
    except InputError as error:
        return str(error)
    return well.depth, [(curve.mnemonic, curve.unit, curve.values) for curve in well.curves], well.header, well.warnings


def check_both_ways(path):
    """The readers agree. Returns whether the quick one took the file."""
    taken = []

    def watched(*arguments):
        taken.append(plain_rows.plain_recording(*arguments))
        return taken[-1]

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_rows, "_PIECE", 6000)
        patch.setattr(reading, "plain_recording", watched)
        first = outcome(path)
        patch.setattr(reading, "plain_recording", lambda *arguments: None)
        np.testing.assert_equal(first, outcome(path))
    return any(taken)


@pytest.fixture(autouse=True, scope="module")
def _short_sample():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(plain_rows, "_TABLE_LINES", 110)
        yield


@pytest.mark.parametrize("name", PLAIN)
def test_plain_files_go_the_quick_way(save, name):
    assert check_both_ways(save(PLAIN[name], "a.txt"))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("edited")


EDITS = st.tuples(
    st.floats(0, 1), st.integers(0, 9), st.sampled_from([*PIECES, "", "#", "~A", "\x1a", "é", "-999", '"'])
)


@settings(max_examples=150, deadline=None)
@given(st.sampled_from(list(PLAIN)), st.lists(EDITS, min_size=1, max_size=2))
def test_the_two_ways_agree_on_any_edit(folder, name, edits):
    text = PLAIN[name]
    for share, lost, added in edits:
        place = round(share * len(text))
        text = text[:place] + added + text[place + lost :]
    (folder / "a.txt").write_bytes(text.encode())
    check_both_ways(folder / "a.txt")


def test_a_table_of_numbers_is_written_as_one_of_anything(tmp_path):
    columns = {"A": np.append(HARD[:4000], [np.nan, np.inf]), "=B": np.arange(4002), "C": np.float32(HARD[-4002:])}
    write_table(tmp_path / "quick.csv", columns)
    write_table(tmp_path / "general.csv", {name: list(values) for name, values in columns.items()})
    assert (tmp_path / "quick.csv").read_bytes() == (tmp_path / "general.csv").read_bytes()


@pytest.mark.parametrize("suffix", [".las", ".csv"])
def test_an_interval_of_a_large_file_takes_little_memory(tmp_path, monkeypatch, suffix):
    def peak(**interval):
        tracemalloc.start()
        well = read_well(tmp_path / f"a{suffix}", depth_unit="m", **interval)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return well, size

    monkeypatch.setattr(reading, "_LARGE", 1_000_000)
    curves = [Curve(f"X{number}", np.round(CHANCE.random(100_000), 3)) for number in range(9)]
    write_well(Well(np.arange(100_000) / 10, curves), tmp_path / f"a{suffix}")
    (whole, much), (part, little) = peak(), peak(top=5000.05, base=5100)
    np.testing.assert_array_equal(np.asarray(part), np.asarray(whole.between(5000.05, 5100)))
    assert (part.depth[0], part.warnings) == (5000.1, ())
    assert little < much / 3
    with pytest.raises(InputError, match=re.escape("covers 0 to 9999.9 m")):
        read_well(tmp_path / f"a{suffix}", top=20_000)


@pytest.mark.parametrize(
    ("text", "advice"), [(las(FULL), "--top and --base"), (las(), "read whole, whatever interval")]
)
def test_want_of_memory_is_answered_with_what_helps(read, monkeypatch, text, advice):
    def exhaust(*arguments, **options):
        raise MemoryError

    monkeypatch.setattr(reading, "assemble", exhaust)
    with pytest.raises(MemoryError, match=advice):
        read(text)
