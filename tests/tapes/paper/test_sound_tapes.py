"""What real tapes have besides their text does not make them damaged, and damage does not pass for it."""

import numpy as np
import pytest

from tapes import InputError, read_well
from tapes.paper import decode, encode, identify, numbers, read_data_tape
from tests.results import check_shown
from tests.tapes.paper.samples import ALGOL, TITLE, image_of, smooth_log, typed_numbers, with_wrong_hole
from tests.tapes.paper.test_codes import with_odd_parity

VALUES = smooth_log(120)
NUMBERS = typed_numbers(VALUES)
UNKNOWN = b"\x80"  # of odd parity, and not in optima


def gier(*values):
    return bytes(map(with_odd_parity, values))


def test_ascii_has_every_control():
    frames = bytes(point | point.bit_count() % 2 << 7 for point in [65, *range(1, 32), 66])
    assert decode(frames, "ascii").split() == ["A", "B"]


def test_a_teleprinter_gets_a_carriage_return_with_each_new_line():
    assert encode("E\nT", "ita2").hex(" ") == "01 08 02 10"


def test_optima_has_its_eleven_controls():
    assert decode(bytes.fromhex("31 1f 2a 2c 3d 3e 4c 5b 5d 5e 6e 7f 32")) == "ab"


def test_gier_has_its_danish_letters_and_controls():
    assert decode(gier(28, 13, 43, 48, 29, 60, 13, 43, 48, 58, 62, 31, 44, 72, 12), "gier") == "åøæÅØÆ\f"


@pytest.mark.parametrize("checksum", [1, 60, 61, 26])
def test_the_frame_after_the_sum_key_is_no_text(checksum):
    assert decode(gier(1, 64, 61, checksum, 2, 64), "gier") == "1\n2\n"


def test_an_exponent_may_be_padded_with_spaces():
    text = 4 * " 0   7.25 ⏨ 1   4.5 ⏨-3  -1.5⏨-10  3 ⏨2\n"
    assert numbers(image_of(text, "gier")).runs[0].tolist() == 4 * [0, 72.5, 4.5e-3, -1.5e-10, 3, 100]


def test_an_unknown_frame_is_marked_and_counted_in_a_text():
    found = identify(image_of(ALGOL).replace(encode("k"), UNKNOWN))
    assert (found.clear, found.text) == (True, ALGOL.replace("k", "\ufffd"))
    assert "3 unknown frames of sound parity (hex 80 × 3)" in found.warnings[0]


def test_an_unknown_frame_in_a_heading_does_not_stop_the_numbers():
    found = numbers(image_of("gamma 3\n" + NUMBERS).replace(encode("g"), UNKNOWN))
    assert (found.headings, found.runs[0].tolist()) == (("\ufffdamma 3",), VALUES.tolist())
    assert "1 unknown frame" in found.warnings[0]
    check_shown(found)


@pytest.mark.parametrize("line", ["1$5 7", "12 $ 7", "1$$", "12 $$ 13", "gamma 1$5"])
def test_an_unknown_frame_that_may_be_part_of_a_number_stops_the_numbers(line):
    with pytest.raises(InputError, match="frames that its table lacks"):
        numbers(image_of(f"{NUMBERS}{line}\n").replace(encode("$"), UNKNOWN))


def test_an_unknown_frame_stops_a_well_only_where_it_may_change_a_value():
    image = encode("saik tape 1\nname Wola$\nlog GR\ninterval 1 2 1\n5 67\nend\n").replace(encode("$"), UNKNOWN)
    tape = read_data_tape(image)
    assert (tape.name, tape.logs[0].intervals[0].values.tolist()) == ("Wola\ufffd", [5, 67])
    assert "1 unknown frame" in tape.warnings[0]
    with pytest.raises(InputError, match="unknown frame"):
        read_data_tape(image.replace(encode("6"), UNKNOWN))


@pytest.mark.parametrize("name", ["optima", "gier", "ascii"])
@pytest.mark.parametrize("step", [1, -1])
def test_letters_for_the_eye_are_set_aside(name, step):
    image = bytes(30) + TITLE + image_of(NUMBERS, name)
    found = identify(image[::step])
    assert (found.clear, found.text, decode(image, name)) == (True, NUMBERS, NUMBERS)
    assert found.warnings[-1].startswith("set aside as letters punched for the eye, 29 frames")


def test_letters_for_the_eye_of_five_tracks_are_set_aside():
    title = bytes.fromhex("1f101010 00 0e11110e 00 0e11151d 00000000 1f05050a 00 1f151511 00 1f040a11 00 1f151511")
    assert identify(bytes(30) + title + image_of(NUMBERS, "ita2")).text == NUMBERS


def test_a_well_is_read_past_its_title(tmp_path):
    (tmp_path / "a.ptp").write_bytes(bytes(9) + TITLE + image_of("saik tape 1\nlog GR\ninterval 1 2 1\n5 6\nend\n"))
    assert read_well(tmp_path / "a.ptp")["GR"].values.tolist() == [5, 6]


def test_a_binary_stretch_is_set_aside_and_parts_the_runs():
    image = image_of(NUMBERS, "ascii") + np.random.default_rng(0).bytes(300) + image_of(NUMBERS, "ascii")
    found = numbers(image)
    assert [run.tolist() for run in found.runs] == 2 * [VALUES.tolist()]
    assert found.warnings[0].startswith("set aside as binary, 300 frames")


def test_short_sound_words_between_blanks_are_no_title():
    assert (
        decode(b"\0".join(encode(word, "ascii") for word in ("111 ", "2200,", "33;", "44\n")), "ascii")
        == "111 2200,33;44\n"
    )


@pytest.mark.parametrize("padding", [0, 1, 3, 12])
def test_a_damaged_line_is_not_set_aside(padding):
    lines = [encode(f"{value}\n", "ascii") + bytes(padding) for value in range(100, 130)]
    for holes in ([0], [3], [0, 1], [0, 1, 2]):
        line = lines[15]
        for offset in holes:
            line = with_wrong_hole(line, offset)
        with pytest.raises(InputError, match="parity error"):
            numbers(bytes(20) + b"".join([*lines[:15], line, *lines[16:]]) + bytes(20))


@pytest.mark.parametrize("trailer", [0, 20])
def test_a_frayed_end_is_set_aside_from_a_text(trailer):
    found = identify(bytes(20) + encode(ALGOL, "ascii") + b"\x88\x0d\x8a" + bytes(trailer))
    assert (found.text, found.warnings[0][:34]) == (ALGOL, "set aside as stray holes, 3 frames")


@pytest.mark.parametrize("name", ["gier", "ascii"])
def test_a_blank_after_each_line_end_is_no_damage(name):
    new_line = encode("\n", name)
    found = numbers(image_of(f"log\n{NUMBERS}", name).replace(new_line, new_line + bytes(1)))
    assert (np.asarray(found).tolist(), found.warnings) == (VALUES.tolist(), ())


def test_blank_tape_parts_runs_only_where_it_is_more_than_the_habit():
    def runs(gaps):
        lines = [encode(f"{at} 1.5\n", "ascii") + bytes(gap) for at, gap in enumerate(gaps)]
        return [run.size // 2 for run in numbers(bytes(20) + b"".join(lines), "ascii", orientation="upright").runs]

    assert runs([3, 7, 0, 4, 23, 3, 5, 16, 3, 20]) == [10]
    assert runs([3, 7, 0, 4, 90, 3, 5, 16, 3, 20]) == [5, 5]
    assert runs([0, 0, 12, 0, 0, 0, 4, 0, 0, 20]) == [3, 7]


@pytest.mark.parametrize("name", ["elliott-equations-2", "elliott-table", "gier-output", "gier-reals", "gier-table"])
def test_real_tapes_give_the_numbers_of_their_transcriptions(data_folder, name):
    text = (data_folder / "tapes" / f"{name}.txt").read_text(encoding="utf-8-sig")
    found = identify(data_folder / "tapes" / f"{name}.ptp")
    assert (found.clear, found.text.split()[: len(text.split())]) == (True, text.split())
