import struct
import sys

import numpy as np
import pytest

from tapes import InputError, read_well
from tests.tapes.files.samples import NAMES, ROWS, UNITS, assert_is_sample, warned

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


def test_several_frames_are_listed_and_one_is_chosen(save, command):
    path = save(dlis_file(MAIN=MAIN, REPEAT=REPEAT), "a.dlis")
    with pytest.raises(InputError, match=r"2 frames; choose one with --frame.*MAIN \(6 rows.*REPEAT \(2 rows"):
        read_well(path)
    assert "2  REPEAT (2 rows, TDEP 600 to 660 0.1 in" in command("info", path).out
    well = read_well(path, frame="repeat")
    assert (well.depth_unit, well["CALI"].values.tolist()) == ("0.1in", [8.5, 8.6])
    with pytest.raises(InputError, match="3 names no single frame"):
        read_well(path, frame="3")


@pytest.mark.parametrize("lost", [1, 7, 30, 300])
def test_a_file_cut_short_is_refused(read, lost):
    with pytest.raises(InputError, match="DLIS file is damaged or cut short"):
        read(dlis_file(MAIN=MAIN)[:-lost], "a.dlis")


def test_without_the_extra_the_message_names_it(read, monkeypatch):
    monkeypatch.setitem(sys.modules, "dlisio", None)
    with pytest.raises(InputError, match=r"saik3\[dlis\]"):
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
