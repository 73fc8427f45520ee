from pathlib import Path

import numpy as np
import pytest

from tapes import MethodError, read_well
from tapes._paper.code.encoding import with_leader
from tapes._paper.code.table import parse_code
from tapes._paper.learning.numeric import learn_from_numbers
from tapes._paper.learning.table_writing import table_text
from tapes._paper.learning.transcript import learn_from_transcript
from tapes.paper import decode, encode, load_code
from tests.tapes.paper.samples import ALGOL, image_of, smooth_log, typed_numbers, with_wrong_hole
from tests.tapes.paper.trials import learning_trial, scrambled, whole_well_trial

NUMBERS = typed_numbers(smooth_log(800))
PROGRAM = f"Porosity of WOLA 3\n{ALGOL}"


def as_saved(learned):
    return parse_code(table_text(learned), Path("learned.toml"))


def test_19_of_20_permuted_codes_are_recovered_from_real_wells(wells):
    real = [read_well(wells / name) for name in ("walakpa-1.las", "troll-31_2-9.las", "volve-19a-logs.csv")]
    outcomes = [learning_trial(real, seed, 1000) for seed in range(20)]
    assert sum(is_exact for is_exact, _ in outcomes) >= 19
    assert all(is_exact or learned.warnings for is_exact, learned in outcomes)
    assert whole_well_trial(real, 0)[0]


@pytest.mark.parametrize("tail_first", [False, True])
def test_smooth_numbers_give_their_code(tail_first):
    image, _ = scrambled(image_of(NUMBERS), np.random.default_rng(0))
    learned = learn_from_numbers(image[::-1] if tail_first else image, "a test")
    assert (decode(image, as_saved(learned)), learned.tail_first, learned.warnings) == (NUMBERS, tail_first, ())


def test_parity_and_line_ends_are_learned_from_an_inverted_and_damaged_tape():
    image = image_of(NUMBERS, "ascii").replace(b"\x0a", b"\x8d\x0a")
    damaged = with_wrong_hole(with_wrong_hole(image, 700), 1500, 3)
    image, damaged = (bytes(255 - frame for frame in frames) for frames in (image, damaged))
    code = as_saved(learn_from_numbers(damaged, "a test"))
    assert (decode(image, code), code.parity) == (NUMBERS, "even")


def test_a_log_within_one_decade_may_be_its_mirror_and_is_flagged():
    text = "".join(f"{value:.3f}\n" for value in 7.5 + smooth_log(600) / 100)
    first, second = (learn_from_numbers(image_of(text), "a test", mirrored=way) for way in (False, True))
    assert "--mirrored" in first.warnings[0]
    assert decode(image_of(text), second.code) == text


@pytest.mark.parametrize(
    ("form", "is_sure"), [("{:5.1f}\n", True), ("{:7.2f} ", True), ("{:+.2f} ", False), ("{:.3e} ", False)]
)
def test_padding_is_no_sign_and_other_forms_are_flagged(form, is_sure):
    values = smooth_log(600, 3) if "+" in form else np.abs(smooth_log(600, 3)) % 99
    text = "".join(map(form.format, values))
    learned = learn_from_numbers(image_of(text), "a test")
    assert (not learned.warnings) == is_sure
    assert not is_sure or decode(image_of(text), learned.code).split() == text.split()


@pytest.mark.parametrize("text", [ALGOL * 8, typed_numbers(np.random.default_rng(0).integers(10**4, 10**5, 800))])
def test_a_tape_without_smooth_numbers_is_refused(text):
    with pytest.raises(MethodError, match="--transcript"):
        learn_from_numbers(image_of(text), "a test")


@pytest.mark.parametrize("name", ["optima", "gier", "ascii"])
@pytest.mark.parametrize("tail_first", [False, True])
def test_a_transcript_of_the_middle_gives_its_characters_and_the_shifts(name, tail_first):
    image, table = scrambled(image_of(NUMBERS[:300] + PROGRAM + NUMBERS[:200], name), np.random.default_rng(2))
    learned = learn_from_transcript(image[::-1] if tail_first else image, PROGRAM, "a test")
    other = "Wola := (kp[3] - 0.25);\n"
    assert decode(encode(other, load_code(name)).translate(table), as_saved(learned)) == other
    assert learned.tail_first == tail_first


@pytest.mark.parametrize("name", ["optima", "gier", "ascii"])
@pytest.mark.parametrize(
    "text", ["hello world 123\n", "The Quick brown fox, 12.5 -3\n", "0123456789 abcdef.-\n", "12 7"]
)
def test_a_short_tape_is_learned_from_its_whole_text(name, text):
    image, _ = scrambled(with_leader(encode(text, load_code(name)), load_code(name)), np.random.default_rng(4))
    assert decode(image, as_saved(learn_from_transcript(image, text, "a test"))) == text


def test_a_transcript_teaches_the_underline():
    text = ALGOL.replace("begin", "b\u0332e\u0332g\u0332i\u0332n\u0332")
    image, _ = scrambled(image_of(text, "gier"), np.random.default_rng(3))
    assert decode(image, as_saved(learn_from_transcript(image, text, "a test"))) == text


def test_a_transcript_spans_a_parity_error():
    learned = learn_from_transcript(with_wrong_hole(image_of(NUMBERS), 500), NUMBERS[400:1800], "a test")
    assert decode(image_of(NUMBERS), as_saved(learned)) == NUMBERS


def test_a_transcript_of_another_tape_is_refused():
    with pytest.raises(MethodError, match="fits no part"):
        learn_from_transcript(image_of(NUMBERS), ALGOL, "a test")
