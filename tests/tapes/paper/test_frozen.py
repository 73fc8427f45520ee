"""Files of format 1, which every later release must read. Never rewrite the samples."""

from pathlib import Path

import numpy as np
import pytest

from tapes import InputError
from tapes._paper.images.drawing import parse_drawing
from tapes._paper.images.files import read_image
from tapes._paper.images.reels import load_data_tape
from tapes.paper import decode, load_code

V1 = Path(__file__).with_name("v1")


@pytest.mark.parametrize("name", ["data-tape.ptp", "data-tape.txt"])
def test_a_data_tape(name):
    tape = load_data_tape([V1 / name])
    assert (tape.name, tape.depth_unit, tape.remarks) == ("Wola Łąka 3", "ft", ("made up for the tests",))
    assert (tape.header, tape.control) == ({"FLD": "Wola"}, {"rw": 0.05, "sigma_clay": 0.4})
    assert (tape.variants, tape.warnings) == (({"m": 2, "keys": "none"},), ())
    (log,) = tape.logs
    assert (log.mnemonic, log.unit, log.description) == ("GR", "API", "natural gamma")
    assert [(one.top, one.base, one.step) for one in log.intervals] == [(100, 101, 0.5), (101, 103, 1)]
    np.testing.assert_array_equal([one.values for one in log.intervals], [[41.5, np.nan, 60], [61, -0.5, 300]])


def test_a_code_table():
    code = load_code(V1 / "code.toml")
    assert (code.name, code.parity, code.provisional) == ("mine", "odd", True)
    assert decode(bytes.fromhex("00 08 01 04 10 01 20 ff 40 02 00"), code) == "a\u0332 A1"


def test_a_drawing():
    assert read_image(V1 / "drawing.txt").image == bytes(10) + bytes.fromhex("01 3b 15 ba") + bytes(8)


def test_a_newer_drawing_is_refused():
    with pytest.raises(InputError, match="upgrade saik3"):
        parse_drawing("# saik tape drawing 2\n", "new.txt")
