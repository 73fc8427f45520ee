import numpy as np
import pytest

from tapes._paper.images.scan.joining import join
from tapes._paper.images.scan.strip import Strip
from tapes.paper import encode
from tests.tapes.paper.scans.trials import random_frames

TAPE = random_frames(np.random.default_rng(0), 100)


def strip(frames, doubts=None):
    places = np.zeros((len(frames), 8), complex)
    return Strip(frames, doubts or bytes(len(frames)), places[:, 0], places, 30.0, 1, False, (False, False))


def joined(*strips, **options):
    return join(list(enumerate(strips)), **options)


def logs(rng):
    return encode(" ".join(f"{value:.1f}" for value in 80 + np.cumsum(rng.normal(size=50))))


@pytest.mark.parametrize("overlap", [0, 3, 20, 50])
def test_the_overlap_is_written_once(overlap):
    tape = joined(strip(TAPE[:50]), strip(TAPE[50 - overlap : 80]), strip(TAPE[70:]))
    assert tape.frames == TAPE
    assert [(piece.offset, piece.overlap) for piece in tape.pieces] == [(0, 0), (50 - overlap, overlap), (70, 10)]


def test_a_piece_within_the_last_adds_nothing():
    assert joined(strip(TAPE[:60]), strip(TAPE[20:40]), strip(TAPE[50:])).frames == TAPE


def test_pieces_may_lie_either_way_round():
    first, second = strip(TAPE[:60]), strip(TAPE[50:])
    face_down = strip(TAPE[50:][::-1])
    for pair in (
        (first, second.turned()),
        (first.turned(), second),
        (first.turned(), second.turned()),
        (first, face_down),
    ):
        assert joined(*pair).frames == TAPE


def test_without_an_overlap_the_side_of_track_1_tells_the_direction():
    tape = joined(strip(TAPE[:50]), strip(TAPE[50:]).turned())
    assert (tape.frames, tape.pieces[1].turned) == (TAPE, True)


def test_a_sure_hole_mends_a_doubtful_one_and_a_conflict_is_doubtful():
    frames, doubts = bytearray(TAPE[:60]), bytearray(60)
    frames[45] ^= 4
    doubts[45] = 4
    frames[50] ^= 16
    tape = joined(strip(bytes(frames), bytes(doubts)), strip(TAPE[40:]))
    assert tape.frames[:50] + tape.frames[51:] == TAPE[:50] + TAPE[51:]
    assert tape.doubts == bytes(50) + b"\x10" + bytes(49)


def test_an_overlap_in_repeated_numbers_is_not_sure():
    frames = TAPE[:20] + encode("-999.25 " * 12) + TAPE[20:40]
    assert not joined(strip(frames[:80]), strip(frames[50:])).pieces[1].sure


def test_blank_tape_proves_no_overlap():
    assert joined(strip(TAPE[:30] + bytes(9)), strip(bytes(9) + TAPE[30:])).pieces[1].overlap == 0


def test_overlaps_can_be_turned_off():
    assert joined(strip(TAPE), strip(TAPE), overlaps=False).frames == 2 * TAPE


@pytest.mark.parametrize("seed", range(30))
def test_logs_are_joined_exactly_whether_cut_or_overlapping(seed):
    frames = logs(np.random.default_rng(seed))
    assert join([(0, strip(frames[:100])), (0, strip(frames[100:]))]).frames == frames
    assert joined(strip(frames[:115]), strip(frames[100:])).frames == frames
