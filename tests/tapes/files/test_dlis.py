import struct
import sys

import numpy as np
import pytest

from tapes import InputError, read_well
from tests.tapes.files.samples import NAMES, ROWS, UNITS, assert_is_sample, values_of, warned

dlisio = pytest.importorskip("dlisio")

FLOAT, IDENT, OBNAME, UNIT, USHORT, UVARI = 2, 19, 23, 27, 15, 18  # representation codes of RP66


def ident(text):
    return bytes([len(text)]) + text.encode()


def name_of(text):
    return b"\1\0" + ident(text)


def record(body, kind, *, explicit):
    """One logical record in a visible record of its own, padded to an even length of 16 or more."""
    padding = max(12 - len(body), 2 - len(body) % 2)
    padding += (len(body) + padding) % 2
    body += bytes([padding]) * padding
    segment = struct.pack(">HBB", len(body) + 4, 0x80 * explicit | 1, kind) + body
    return struct.pack(">HBB", len(segment) + 4, 0xFF, 1) + segment


def object_set(kind, number, template, objects):
    body = b"\xf0" + ident(kind) + b"".join(b"\x34" + ident(label) + bytes([code]) for label, code in template.items())
    for name, attributes in objects.items():
        body += b"\x70" + name_of(name) + b"".join(b"\x29" + bytes([len(own)]) + b"".join(own) for own in attributes)
    return record(body, number, explicit=True)


def dlis_file(**frames):
    """A synthetic file. A frame is its index type, its channels' names and units, and its rows."""
    channels = {
        name: [[bytes([FLOAT])], [ident(unit)], [b"\1"]]
        for _, names, units, _ in frames.values()
        for name, unit in zip(names, units, strict=True)
    }
    layouts = {key: [list(map(name_of, names)), [ident(index)]] for key, (index, names, _, _) in frames.items()}
    data = b"   1V1.00RECORD 8192" + b" " * 60
    data += object_set("FILE-HEADER", 0, {"ID": IDENT}, {"0": [[ident("test")]]})
    data += object_set("ORIGIN", 1, {"WELL-NAME": IDENT}, {"0": [[ident("Test 1")]]})
    data += object_set("CHANNEL", 3, {"REPRESENTATION-CODE": USHORT, "UNITS": UNIT, "DIMENSION": UVARI}, channels)
    data += object_set("FRAME", 4, {"CHANNELS": OBNAME, "INDEX-TYPE": IDENT}, layouts)
    for key, (*_, rows) in frames.items():
        for number, row in enumerate(np.nan_to_num(rows, nan=-999.25), 1):
            data += record(name_of(key) + bytes([number]) + row.astype(">f4").tobytes(), 0, explicit=False)
    return data


MAIN = ("BOREHOLE-DEPTH", NAMES, UNITS, ROWS[::-1])
REPEAT = ("BOREHOLE-DEPTH", ["TDEP", "CALI"], ["0.1 in", "in"], [[600, 8.5], [660, 8.6]])
BY_TIME = ("TIME", ["TIME", "TENS"], ["ms", "lbf"], [[0, 1800], [1000, 1900]])


def test_a_frame_gives_the_result_of_the_clean_file(read):
    well = read(dlis_file(MAIN=MAIN), "a.bin")
    assert_is_sample(well)
    assert (well.name, well["RT"].unit, well.warnings) == ("Test 1", "OHMM", ())


def test_the_only_frame_by_depth_is_taken(read):
    well = read(dlis_file(CLOCK=BY_TIME, MAIN=MAIN), "a.dlis")
    assert_is_sample(well)
    assert warned(well, "only MAIN is indexed by depth")


def test_the_frame_with_most_roles_is_taken_and_another_can_be_chosen(save):
    path = save(dlis_file(REPEAT=REPEAT, MAIN=MAIN), "a.dlis")
    assert_is_sample(read_well(path))
    assert warned(read_well(path), "only MAIN is read", "--frame", "REPEAT (2 rows, TDEP 600 to 660 0.1 in")
    well = read_well(path, frame="repeat")
    assert (well.depth_unit, well["CALI"].values.tolist()) == ("0.1in", [8.5, 8.6])
    with pytest.raises(InputError, match="3 names no single frame"):
        read_well(path, frame="3")


def by_depth(index, unit, name, rows):
    return "BOREHOLE-DEPTH", [index, name], [unit, ""], rows


def test_frames_of_equal_worth_are_listed(save, command):
    first, second = by_depth("D1", "m", "X", [[1, 5], [2, 6]]), by_depth("D2", "m", "Y", [[1, 5], [1.5, 6]])
    assert "2  B (2 rows, D2 1 to 1.5 m" in command("info", save(dlis_file(A=first, B=second), "a.dlis")).out


def test_frames_on_one_grid_are_joined(read):
    lower = by_depth("TDEP", "cm", "CALI", [[120_080, 8.5], [120_100, 8.6], [120_120, 8.7]])
    well = read(dlis_file(MAIN=MAIN, LOWER=lower, CLOCK=BY_TIME), "a.dlis")
    assert_is_sample(well.between(None, 1201))
    assert well.depth[-1] == pytest.approx(1201.2)
    np.testing.assert_array_equal(well["CALI"].values, [np.nan] * 4 + [8.5, 8.6, 8.7])
    assert warned(well, "MAIN, LOWER are joined")


@pytest.mark.parametrize("frame", ["coarse,1", "all"])
def test_frames_on_other_grids_are_interpolated_when_asked_for(read, frame):
    data = dlis_file(MAIN=MAIN, COARSE=by_depth("TDEP", "m", "CALI", [[1200, 8], [1200.5, 9], [1201, 9]]))
    assert "CALI" not in read(data, "a.dlis")
    well = read(data, "a.dlis", frame=frame)
    assert_is_sample(well)
    assert well["CALI"].values == pytest.approx([8, 8.4, 8.8, 9, 9, 9])
    assert warned(well, "COARSE is interpolated")


@pytest.mark.parametrize(("unit", "depths", "taken"), [("0.5 ft", [300, 330], "ft"), ("0.01 m", [6, 6.6], "m")])
def test_a_unit_may_have_a_factor(read, unit, depths, taken):
    frame = ("BOREHOLE-DEPTH", ["TDEP", "RHOB"], [unit, "0.001 g/cm3"], [[600, 2300], [660, np.nan]])
    well = read(dlis_file(MAIN=frame), "a.dlis")
    assert (well.depth.tolist(), well.depth_unit, well["RHOB"].unit) == (depths, taken, "g/cm3")
    np.testing.assert_allclose(well["RHOB"].values, [2.3, np.nan])


@pytest.mark.parametrize(
    ("lost", "padding", "rows"), [(1, b"", 5), (30, b"", 5), (0, bytes(50), 6), (0, b"\xff" * 9, 6)]
)
def test_what_precedes_the_damage_is_read(read, lost, padding, rows):
    data = dlis_file(MAIN=MAIN)
    well = read(data[: len(data) - lost] + padding, "a.dlis")
    np.testing.assert_array_equal(values_of(well), ROWS[-rows:])
    assert warned(well, "damaged or cut short")


def test_a_file_cut_before_its_data_is_refused(read):
    with pytest.raises(InputError, match="DLIS file is damaged or cut short"):
        read(dlis_file(MAIN=MAIN)[:-300], "a.dlis")


def lis_file(rows):
    """A synthetic file of DEPT, GR and three samples of CALI a row, all as 32-bit integers."""

    def physical(kind, body):
        return struct.pack(">HHBB", len(body) + 6, 0, kind, 0) + body

    def block(name, unit, samples):
        return name + b" " * 14 + unit + bytes(4) + struct.pack(">HH3xBB5x", 1, 4 * samples, samples, 73)

    blocks = block(b"DEPT", b".1IN", 1) + block(b"GR  ", b"GAPI", 1) + block(b"CALI", b"IN  ", 3)
    form = b"\x04\x01\x42\xff" + b"\x00\x01\x42\x00" + blocks
    return physical(128, b" " * 56) + physical(64, form) + physical(0, np.array(rows, ">i4").tobytes())


def test_a_fast_channel_has_no_row_at_depth_zero(read):
    data = lis_file([[6000, 40, 7, 8, 9], [6060, 50, 10, 11, 12]])
    fast = read(data, "a.lis", frame="DEPTx3")
    assert (fast.depth.tolist(), fast["CALI"].values.tolist()) == ([6000, 6020, 6040, 6060], [9, 10, 11, 12])
    assert warned(fast, "before the first recorded depth", "2")
    assert read(data, "a.lis", frame="all")["GR"].values == pytest.approx([40, 130 / 3, 140 / 3, 50])


def test_without_the_extra_the_message_names_it(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "dlisio", None)
    with pytest.raises(InputError, match="pip install dlisio"):
        read(dlis_file(MAIN=MAIN), "a.dlis")


def test_the_real_dlis_file(data_folder):
    path = data_folder / "awkward" / "wireline.dlis"
    with pytest.raises(InputError, match=r"2000T \(921 rows.*800T \(2301 rows"):
        read_well(path)
    well = read_well(path, frame="2000T")
    with dlisio.dlis.load(str(path)) as (file,):
        rows = file.object("FRAME", "2000T").curves()
    depths, firsts = np.unique(rows["TDEP"], return_index=True)
    np.testing.assert_array_equal(np.float32(well.depth), depths)
    np.testing.assert_array_equal(np.float32(well["TENS_SL"].values), rows["TENS_SL"][firsts])
    assert (well.name, well.depth_unit) == ("206/05a-3", "0.1in")
    assert warned(well, "indexed by TIME")
    assert warned(well, "repeat a depth")


def test_the_real_lis_file(data_folder):
    path = data_folder / "awkward" / "mud-log.lis"
    well = read_well(path)
    with dlisio.lis.load(str(path)) as (file,):
        rows = max((dlisio.lis.curves(file, form) for form in file.data_format_specs()), key=len)
    assert (well.name, well.depth_unit, well.mnemonics) == (
        "15/9-F-15",
        "m",
        tuple(map(str.strip, rows.dtype.names[1:])),
    )
    np.testing.assert_array_equal(well.depth, np.arange(145, 4091))
    for curve in well.curves:
        stored = rows[curve.mnemonic.ljust(4)]
        np.testing.assert_array_equal(np.float32(curve.values), np.where(stored == -999.25, np.nan, stored))
