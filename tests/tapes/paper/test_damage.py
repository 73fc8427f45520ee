"""A lost or extra hole never turns silently into another number, nor moves a later one."""

import numpy as np
import pytest

from tapes import InputError
from tapes._paper.recovery.damage import read_frames
from tapes._paper.recovery.salvaged_text import salvaged_text
from tapes.paper import decode, encode, load_code, punch_data_tape, read_data_tape
from tests.tapes.paper.holes import bare_number_holes, data_tape_holes, lost, places_and_values
from tests.tapes.paper.samples import image_of, single_hole_damage, small_tape, with_wrong_hole

# The benchmark tries every hole in every code.
STRIDES = [("optima", 1), ("eia", 7), ("gier", 7), ("ascii", 7)]


@pytest.mark.parametrize(("name", "stride"), STRIDES)
def test_every_single_hole_in_a_data_tape(name, stride):
    outcomes = data_tape_holes(name, stride)
    assert outcomes["wrong"] == outcomes["refused among values"] == []
    assert outcomes["salvaged"]


@pytest.mark.parametrize(("name", "stride"), STRIDES)
def test_every_single_hole_in_bare_numbers(name, stride):
    outcomes = bare_number_holes(name, stride)
    assert outcomes["wrong"] == []
    assert len(outcomes["refused"]) < 0.1 * len(outcomes["salvaged"])


def test_much_damage_moves_no_value():
    image = punch_data_tape(small_tape())
    _, truth = places_and_values(small_tape())
    start, rng, salvaged = image.index(encode("133 1\n")) + 6, np.random.default_rng(0), 0
    for _ in range(60):
        damaged = image
        for offset in start + rng.choice(150, 6, replace=False):
            damaged = with_wrong_hole(damaged, int(offset), int(rng.integers(1, 9)))
        try:
            tape = read_data_tape(damaged, salvage=True)
        except InputError:
            continue
        assert lost(places_and_values(tape)[1], truth) < truth.size
        salvaged += 1
    assert salvaged >= 57


def test_a_parity_error_is_placed_by_offset_and_distance():
    image = with_wrong_hole(image_of("12 " * 500), 1001)
    with pytest.raises(InputError, match=r"parity error .* frame 1001 \(2\.543 m along"):
        decode(image)


def test_a_zero_that_lost_its_only_hole_is_not_taken_for_blank_tape():
    reading = read_frames(with_wrong_hole(image_of("105.5 7\n"), 21, track=5), load_code())
    assert (reading.damaged.tolist(), salvaged_text(reading)[0]) == ([21], "gap 7\n")


def test_the_salvaged_text_has_a_gap_for_each_damaged_number():
    image = image_of("1.5 2.5 3.5\n4.5 5.5 6.5\n")
    text, notes = salvaged_text(read_frames(with_wrong_hole(with_wrong_hole(image, 23), 40), load_code()))
    assert text == "gap gap 3.5\n4.5 5.5 gap\n"
    assert "frame 23 " in notes[0]
    assert "'\ufffd.5' made 'gap'" in notes[1]


def test_the_salvaged_text_of_a_data_tape_reads_as_the_salvaged_tape():
    image = punch_data_tape(small_tape())
    for _, damaged in list(single_hole_damage(image))[::17]:
        text, _ = salvaged_text(read_frames(damaged, load_code()))
        if "\ufffd" not in text:
            assert lost(places_and_values(read_data_tape(encode(text)))[1], places_and_values(small_tape())[1]) <= 2


@pytest.mark.parametrize(
    ("frames", "doubt"),
    [
        ("31 00 32", "lone blank"),
        ("00 00 00 01 ba", "touches blank tape"),
        ("ba 01 ff 02 ba", "deletes inside"),
        ("ba 01 ba 0e", "cancel record"),
    ],
)
def test_what_parity_cannot_vouch_for_is_a_warning(frames, doubt):
    (warning,) = read_frames(bytes.fromhex(frames), load_code(), prose=True).doubts()
    assert doubt in warning
