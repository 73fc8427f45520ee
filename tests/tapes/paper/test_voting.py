import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapes import InputError
from tapes._paper.code.orientation import ORIENTATIONS
from tapes._paper.recovery.alignment import align
from tapes._paper.recovery.voting import merge_reads
from tapes.paper import decode, encode
from tests.tapes.paper.samples import smooth_log, typed_numbers, with_wrong_hole

# Nulls and a flat stretch repeat, so that they fit in more than one place.
VALUES = np.concatenate([smooth_log(150), [-999.25] * 40, smooth_log(100, 1), [1000] * 20, smooth_log(90, 2)])
FRAMES = encode(typed_numbers(VALUES))


def merged(*reads):
    return merge_reads([bytes(15) + read + bytes(25) for read in reads], "abcde"[: len(reads)])


def misread(rng, offsets, kinds):
    frames = [bytes([frame]) for frame in FRAMES]
    for offset in offsets:
        frame = frames[offset]
        other = bytes([rng.choice(list(FRAMES))])
        frames[offset] = [with_wrong_hole(frame, 0, int(rng.integers(1, 9))), other, b"", frame * 2][
            rng.integers(kinds)
        ]
    return b"".join(frames)


@pytest.mark.parametrize("seed", range(20))
def test_three_reads_mend_wrong_skipped_and_doubled_frames_in_any_orientation(seed):
    rng = np.random.default_rng(seed)
    offsets = rng.permutation(np.arange(seed, len(FRAMES), 20))[:45].reshape(3, -1)
    reads = [bytes(rng.integers(10, 90)) + misread(rng, own, 4) + bytes(30) for own in offsets]
    ways = [ORIENTATIONS[0], *(ORIENTATIONS[at] for at in rng.integers(8, size=2))]
    result = merge_reads([way.turn(read) for way, read in zip(ways, reads, strict=True)], "abc")
    assert result.image.strip(b"\0") == FRAMES
    assert (result.orientations, result.unsettled) == (ways, [])


@pytest.mark.parametrize("seed", range(10))
def test_two_reads_mend_wrong_holes_by_parity(seed):
    rng = np.random.default_rng(seed)
    offsets = rng.permutation(len(FRAMES))[:40].reshape(2, -1)
    assert merged(*(misread(rng, own, 1) for own in offsets)).image.strip(b"\0") == FRAMES


def test_a_frame_that_is_wrong_in_every_read_is_mended_hole_by_hole():
    result = merged(*(with_wrong_hole(FRAMES, 100, track) for track in (1, 3, 8)))
    assert (result.image.strip(b"\0"), result.outvoted) == (FRAMES, [1, 1, 1])


def test_damage_of_the_paper_itself_stays_and_is_counted():
    damaged = with_wrong_hole(FRAMES, 100)
    result = merged(damaged, damaged, damaged)
    assert (result.image.strip(b"\0"), result.parity_errors) == (damaged, 1)


@pytest.mark.parametrize("other", [FRAMES[:100] + FRAMES[101:], FRAMES[:100] + encode("x") + FRAMES[101:]], ids="ab")
def test_a_tie_is_left_open_and_reads_as_damage(other):
    for reads in ((FRAMES, other), (other, FRAMES)):
        result = merged(*reads)
        (offset,) = result.unsettled
        with pytest.raises(InputError, match=f"frame {offset} "):
            decode(result.image)


def test_overlapping_pieces_make_the_whole():
    result = merged(FRAMES[500:1800], with_wrong_hole(FRAMES[:700], 600), FRAMES[1500:])
    assert result.image.strip(b"\0") == FRAMES


def test_a_burst_that_one_read_skipped_is_restored():
    assert merged(FRAMES[:300] + FRAMES[380:], FRAMES, FRAMES).image.strip(b"\0") == FRAMES


def test_reads_of_different_tapes_are_refused():
    with pytest.raises(InputError, match="only reads of one tape"):
        merged(FRAMES, encode(typed_numbers(smooth_log(400, 9))))


@given(st.binary(min_size=1, max_size=14), st.binary(min_size=1, max_size=14))
def test_an_alignment_accounts_for_every_frame_of_both(reference, read):
    offsets, differs = align(reference, read)
    assert (offsets[0], offsets[-1]) == (0, len(read))
    assert (np.diff(offsets) >= 0).all()
    assert differs.any() == (reference != read)
