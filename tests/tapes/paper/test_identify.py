import copy
import pickle

import numpy as np
import pytest

from tapes import InputError
from tapes._paper.code.orientation import ORIENTATIONS
from tapes._paper.code.table import BUILT_IN
from tapes._paper.learning.identify import judge
from tapes.paper import decode, encode, identify, load_code, punch_data_tape
from tests.results import MARKUP, check_shown
from tests.tapes.paper.samples import ALGOL, PROSE, image_of, small_tape, smooth_log, typed_numbers, with_wrong_hole
from tests.tapes.paper.trials import scrambled

CODES = [load_code(name) for name in BUILT_IN]
NUMBERS = typed_numbers(smooth_log(200))


def verdict(image):
    found = judge(image, CODES)
    return None if found.misfit or found.doubt else found.best


@pytest.mark.parametrize("code", CODES[:4], ids=BUILT_IN[:4])
def test_a_data_tape_is_identified_in_every_orientation(code):
    image = with_wrong_hole(punch_data_tape(small_tape(), code), 250)
    for way in ORIENTATIONS:
        best = verdict(way.turn(image))
        assert (best.code, best.orientation, best.parity_errors) == (code, way, 1)


@pytest.mark.parametrize(
    ("name", "text"), [*((name, NUMBERS) for name in BUILT_IN), ("optima", ALGOL), ("gier", ALGOL), ("ascii", ALGOL)]
)
def test_numbers_and_programs_are_identified_in_every_orientation(name, text):
    for way in ORIENTATIONS:
        best = verdict(way.turn(image_of(text, name)))
        assert (best.orientation, best.text) == (way, text)


@pytest.mark.parametrize("seed", range(5))
def test_nothing_fits_noise_or_an_unknown_code(seed):
    rng = np.random.default_rng(seed)
    for image in (rng.bytes(2000), scrambled(image_of(NUMBERS), rng)[0], scrambled(image_of(ALGOL), rng)[0]):
        assert judge(image, CODES).misfit


def test_the_direction_of_unrelated_whole_numbers_is_unclear():
    numbers = np.random.default_rng(0).integers(1, 10, (60, 3)) @ [100, 10, 1]
    assert verdict(image_of(" ".join(map(str, numbers)))) is None


def ascii_with(parity, text):
    """Punched without the project's tables."""
    track_8 = {
        "even": lambda point: point.bit_count() % 2,
        "odd": lambda point: 1 - point.bit_count() % 2,
        "always punched": lambda point: 1,
        "none": lambda point: 0,
    }[parity]
    return bytes(20) + bytes(point | track_8(point) << 7 for point in text.replace("\n", "\r\n").encode()) + bytes(20)


@pytest.mark.parametrize("parity", ["even", "odd", "always punched", "none"])
@pytest.mark.parametrize("way", ORIENTATIONS[::3], ids=str)
def test_the_parity_of_ascii_is_found_apart_from_the_code(parity, way):
    found = identify(way.turn(ascii_with(parity, ALGOL)))
    assert (found.clear, found.parity, found.orientation, found.text) == (True, parity, str(way), ALGOL)
    assert found.tracks == (7 if parity == "none" else 8)


@pytest.mark.parametrize("parity", ["even", "odd", "always punched", "none"])
def test_parity_and_width_are_found_in_an_unknown_code(parity):
    shuffled = "".join(map(chr, np.random.default_rng(0).permutation(range(14, 127))))
    text = (4 * ALGOL).replace("\n", "~").translate(str.maketrans("".join(map(chr, range(14, 127))), shuffled))
    found = identify(ascii_with(parity, text))
    assert (found.code, found.parity, found.tracks, found.text) == (None, parity, 7 if parity == "none" else 8, "")
    assert ("another width" if parity == "none" else "text in an unknown code") in found.verdict


def teleprinter_tape(text):
    """ITA2 from its rows as handbooks print them, with a shift wherever the row changes."""
    rows = {0x1F: "\0E\nA SIU\rDRJNFCKTZLWHYPQOBG\0MXV", 0x1B: "\0003\n- '87\r\0004\0,\0:(5+)2\0006019?\0\0./="}
    frames, shift = [0x1F], 0x1F
    for character in text.upper().replace("\n", "\r\n"):
        if character not in rows[shift]:
            shift ^= 0x04
            frames.append(shift)
        frames.append(rows[shift].index(character))
    return bytes(20) + bytes(frames) + bytes(20)


@pytest.mark.parametrize(
    ("stored", "orientation"),
    [
        (lambda frame: frame, "upright"),
        (lambda frame: frame | 0xE0, "upright"),
        (lambda frame: frame << 2, "upright"),
        (lambda frame: int(f"{frame:05b}"[::-1], 2), "bit-reversed"),
        (lambda frame: int(f"{frame:08b}"[::-1], 2), "bit-reversed"),
        (lambda frame: frame | 0x60, "upright"),
        (lambda frame: frame ^ 0xFF, "inverted"),
    ],
)
def test_five_tracks_are_read_wherever_they_lie_in_the_byte(stored, orientation):
    found = identify(bytes(map(stored, teleprinter_tape(PROSE))))
    assert (found.verdict, found.tracks, found.text) == (f"Clear: ita2, {orientation}.", 5, PROSE.upper())


@pytest.mark.parametrize("seed", range(3))
def test_another_code_of_five_tracks_is_not_taken_for_ita2(seed):
    table = bytes([0, *np.random.default_rng(seed).permutation(range(1, 32))]).ljust(256)
    found = identify(teleprinter_tape(2 * PROSE).translate(table))
    assert (found.code, found.tracks) == (None, 5)
    assert "another width" in found.verdict


def test_a_relative_with_other_letters_is_never_clear():
    gier = load_code("gier")
    letters = bytes(frame for frame, (key, _) in gier.characters.items() if key.isalpha())
    for seed in range(5):
        table = bytes.maketrans(letters, bytes(np.random.default_rng(seed).permutation(list(letters)).tolist()))
        assert not identify(image_of(PROSE + ALGOL, "gier").translate(table)).clear


def test_carriage_return_and_line_feed_tell_the_direction_of_a_few_digits():
    image = ascii_with("even", "471\n938\n265\n714\n")
    assert [identify(one).verdict for one in (image, image[::-1])] == [
        "Clear: ascii, upright.",
        "Clear: ascii, tail-first.",
    ]


def test_a_tape_that_reads_as_well_backwards_is_taken_as_upright_with_a_warning():
    found = identify(image_of("471 938 265", "ascii"))
    assert (found.clear, found.text) == (False, "471 938 265")
    assert "may as well be ascii, tail-first" in found.warnings[0]


@pytest.mark.parametrize("bits", [7, 8])
def test_binary_is_called_binary(bits):
    words = np.random.default_rng(0).integers(0, 2**bits, 900) * (np.arange(900) % 7 > 0)
    assert "looks binary" in identify(bytes(30) + bytes(words.tolist()) + bytes(30)).verdict


def test_an_identification_shows_itself_and_its_code_reads_the_tape():
    image = ascii_with("none", ALGOL + MARKUP)
    found = identify(image)
    check_shown(found)
    check_shown(identify(bytes(range(256))))
    assert found.to_pandas()["fits"].tolist()[0]
    for code in (found.code, pickle.loads(pickle.dumps(found.code)), copy.deepcopy(found.code)):
        assert decode(image, code) == ALGOL + MARKUP


@pytest.mark.parametrize(
    ("call", "wanted"),
    [
        (lambda: identify(3), "bytes of its frames or a file's path"),
        (lambda: identify(b"12", 3), "a Code, a code's name"),
        (lambda: identify(b"12", orientation=1), "tail-first"),
        (lambda: identify("no such file"), "cannot read the tape"),
        (lambda: decode("12"), "must be bytes"),
        (lambda: encode(b"12"), "must be a str"),
        (lambda: punch_data_tape("12"), "must be a DataTape"),
    ],
)
def test_a_wrong_argument_is_told_what_is_wanted(call, wanted):
    with pytest.raises(InputError, match=wanted):
        call()


def test_a_table_of_few_values_fits():
    assert identify(encode("3,\n" + 40 * "0,", "gier")).text == "3,\n" + 40 * "0,"
