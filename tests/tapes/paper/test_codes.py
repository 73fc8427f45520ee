import string
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapes import InputError
from tapes._paper.code.orientation import ORIENTATIONS, parse_orientation
from tapes._paper.code.table import BUILT_IN, is_mark, parse_code
from tapes._paper.decoding import plain_text
from tapes._paper.recovery.damage import read_frames
from tapes.paper import decode, encode, load_code

TABLE = 'format = 1\nsource = "a test"\n'


def with_odd_parity(value):
    """A seven-bit value spread over the tracks, with track 5 as its parity."""
    frame = value & 0x0F | (value & 0x70) << 1
    return frame | (frame.bit_count() % 2 == 0) << 4


def test_ascii_is_ascii_with_even_parity():
    text = string.ascii_letters + string.digits + string.punctuation + " \n"
    assert encode(text, load_code("ascii")) == bytes(ord(c) | ord(c).bit_count() % 2 << 7 for c in text)


@pytest.mark.parametrize(("name", "zones"), [("optima", (17, 33, 50)), ("eia", (49, 33, 18)), ("gier", (49, 33, 18))])
def test_digits_and_letters_follow_the_zones_of_punched_cards(name, zones):
    values = [*range(1, 10), *(zone + at for zone, size in zip(zones, (9, 9, 8), strict=True) for at in range(size))]
    assert encode("123456789" + string.ascii_lowercase, load_code(name)) == bytes(map(with_odd_parity, values))


def test_each_table_names_its_source_and_only_optima_is_provisional():
    assert [code.name for code in map(load_code, BUILT_IN) if code.provisional] == ["optima"]
    assert all(len(load_code(name).source) > 20 for name in BUILT_IN)


@pytest.mark.parametrize("name", BUILT_IN)
@given(data=st.data())
def test_any_text_of_a_code_reads_back(name, data):
    code = load_code(name)
    keys = sorted({key for pair in code.characters.values() for key in pair if key not in "\r" and not is_mark(key)})
    text = data.draw(st.text(keys))
    assert decode(encode(text, code), code) == text


def test_a_shift_locks():
    assert encode("ABC 1").hex(" ") == "2f 31 32 23 1a 4f 01"
    assert decode(bytes.fromhex("2f 31 1a ba 01 4f 01")) == "A \n<1"


def test_the_underline_is_punched_before_its_letter_and_does_not_advance():
    gier, word = load_code("gier"), "i\u0332f\u0332 a =\u20d2 b"
    assert encode(word, gier)[:4].hex(" ") == "0e 79 0e 76"
    assert decode(encode(word, gier), gier) == word


def test_leader_deletes_and_controls_print_nothing():
    assert decode(bytes.fromhex("00 00 01 ff ff 02 1a 0b 00 00 00 00 13 00")) == "12 3"


def test_a_block_mark_parts_two_numbers():
    assert decode(bytes.fromhex("01 ea 02")).split() == ["1", "2"]


@pytest.mark.parametrize("end", ["4a", "4a 7a", "7a 4a", "4a 4a 7a", "ba"])
def test_every_line_end_is_one_new_line(end):
    assert decode(bytes.fromhex(f"01 {end} 02")) == "1\n2"


def test_a_character_that_the_code_lacks_is_named_with_its_place():
    with pytest.raises(InputError, match=r"line 2, column 3.*'ł'"):
        encode("a\nbyło")


@pytest.mark.parametrize("name", BUILT_IN)
@given(data=st.data())
def test_the_quick_and_the_full_decoder_agree(name, data):
    code = load_code(name)
    frames = bytes(data.draw(st.lists(st.sampled_from([*code.characters, *code.controls]), max_size=12)))
    assert plain_text(frames, code) in (None, read_frames(frames, code).text)


@given(st.binary(max_size=60), st.sampled_from(BUILT_IN))
def test_arbitrary_frames_give_a_text_without_marks_or_our_error(frames, name):
    with suppress(InputError):
        assert "\ufffd" not in decode(frames, load_code(name))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('source = "a"', "format = 1"),
        ("format = 2", "upgrade saik3"),
        ('format = 1\n[characters]\n01 = "1"', "where the table comes from"),
        (TABLE, "no .characters."),
        (TABLE + "colour = 1", "unknown key 'colour'"),
        (TABLE + '[characters]\n1 = "1"', "two hex digits"),
        (TABLE + '[characters]\n01 = "12"', "one character"),
        (TABLE + '[characters]\n0a = "1"\n0A = "2"', "0A is given twice"),
        (TABLE + '[characters]\n01 = ["a", "A"]', "needs the controls"),
        (TABLE + 'parity = "odd"\n[characters]\n03 = "3"', "03 does not have odd parity"),
        (TABLE + '[non_advancing]\n01 = "a"', "combining mark"),
        (TABLE + "[characters\n", "line 3"),
    ],
)
def test_a_bad_table_is_refused_with_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_code(text, Path("mine.toml"))


entries = st.sampled_from(['"a"', '["a", "A"]', '["", "_"]', "[]", "1", '"upper case"', '"lower case"', "{}", "[[1]]"])
table_lines = st.sampled_from(["[characters]", "[controls]", "[non_advancing]", "[[controls]]"]) | st.builds(
    "{} = {}".format, st.sampled_from(["00", "01", "02", "FF", "name", "parity", "characters"]), entries
)


@given(st.lists(table_lines, max_size=6).map("\n".join) | st.text())
def test_an_arbitrary_table_gives_a_code_or_our_error(text):
    with suppress(InputError):
        assert parse_code(TABLE + text, Path("mine.toml")).characters


def test_orientations_are_what_their_names_say():
    turned = {str(way): way.turn(b"\x01\x13").hex() for way in ORIENTATIONS}
    assert [turned[name] for name in ("upright", "bit-reversed", "tail-first", "inverted")] == [
        *("0113", "80c8", "1301", "feec")
    ]
    assert [parse_orientation(name) for name in turned] == list(ORIENTATIONS)
    with pytest.raises(InputError, match="unknown orientation"):
        parse_orientation("sideways")
