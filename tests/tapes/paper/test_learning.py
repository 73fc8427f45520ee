from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tapes import InputError, MethodError, read_well
from tapes._paper.code.encoding import with_leader
from tapes._paper.code.table import parse_code
from tapes._paper.learning.numeric import learn_from_numbers
from tapes._paper.learning.transcript import learn_from_transcript
from tapes.paper import decode, encode, identify, learn, load_code
from tests.results import check_shown
from tests.tapes.paper.samples import ALGOL, PROSE, image_of, smooth_log, typed_numbers, with_wrong_hole
from tests.tapes.paper.trials import learning_trial, scrambled, whole_well_trial, with_slips

NUMBERS = typed_numbers(smooth_log(800))
WAYS = ("upright", "tail-first")
PROGRAM = f"Porosity of WOLA 3\n{ALGOL}"


def as_saved(learned):
    return parse_code(learned.toml, Path("learned.toml"))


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
    assert (decode(image, as_saved(learned)), learned.orientation, learned.warnings) == (NUMBERS, WAYS[tail_first], ())


def test_parity_and_line_ends_are_learned_from_an_inverted_and_damaged_tape():
    image = image_of(NUMBERS, "ascii").replace(b"\x0a", b"\x8d\x0a")
    damaged = with_wrong_hole(with_wrong_hole(image, 700), 1500, 3)
    image, damaged = (bytes(255 - frame for frame in frames) for frames in (image, damaged))
    code = as_saved(learn_from_numbers(damaged, "a test"))
    assert (decode(image, code), code.parity) == (NUMBERS, "even")


def test_a_log_within_one_decade_may_be_its_mirror_and_is_flagged():
    text = "".join(f"{value:.3f}\n" for value in 7.5 + smooth_log(600) / 100)
    first, second = (learn_from_numbers(image_of(text), "a test", mirrored=way) for way in (False, True))
    assert "mirrored=True" in first.warnings[0]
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
    with pytest.raises(MethodError, match="`transcript`"):
        learn_from_numbers(image_of(text), "a test")


@pytest.mark.parametrize("name", ["optima", "gier", "ascii"])
@pytest.mark.parametrize("tail_first", [False, True])
def test_a_transcript_of_the_middle_gives_its_characters_and_the_shifts(name, tail_first):
    image, table = scrambled(image_of(NUMBERS[:300] + PROGRAM + NUMBERS[:200], name), np.random.default_rng(2))
    learned = learn_from_transcript(image[::-1] if tail_first else image, PROGRAM, "a test")
    other = "Wola := (kp[3] - 0.25);\n"
    assert decode(encode(other, load_code(name)).translate(table), as_saved(learned)) == other
    assert learned.orientation == WAYS[tail_first]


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


def test_a_transcript_may_have_spaces_at_the_ends_of_its_lines():
    text = "".join(f"{number * 37 % 101} {number * 53 % 89}.5\n" for number in range(200))
    learned = learn(image_of(text), text[:400].replace("\n", "  \n"))
    assert decode(image_of(text), learned.code) == text


def test_a_transcript_of_another_tape_is_refused():
    with pytest.raises(MethodError, match="fits no part"):
        learn_from_transcript(image_of(NUMBERS), ALGOL, "a test")


def listing(lines, seed=0):
    """A made-up assembler program, laid out with tabs."""
    rng = np.random.default_rng(seed)
    names = ["LOOP", "COUNT", "WS", "SUM+1", "EXIT", ";-2", "DEPTH", "+360"]
    return "".join(
        f"{rng.choice(names[:5]) * (rng.random() < 0.3)}\t{rng.integers(16)}\t{rng.choice(names)}"
        f"{' (NEXT WORD)' * (rng.random() < 0.2)}\n"
        for _ in range(lines)
    )


def worn_tape(text, rng):
    """In a scrambled code, with carriage returns, run-outs, deletes and a silent key; and each old frame's new one."""
    lines = [encode(line, "ascii") for line in text.splitlines()]
    ends = [b"\x8d\x0a" + b"\x14" * (rng.random() < 0.2) + bytes(int(rng.integers(5))) for _ in lines]
    lines = [line[:3] + b"\xff" * (rng.random() < 0.2) + line[3:] for line in lines]
    return scrambled(bytes(20) + b"".join(map(bytes.__add__, lines, ends)) + bytes(20), rng)


@pytest.mark.parametrize("seed", range(4))
def test_a_transcript_bears_tabs_as_spaces_silent_keys_deletes_and_slips(seed):
    rng, text = np.random.default_rng(seed), listing(200, seed)
    image, table = worn_tape(text, rng)
    passage = "".join(text.splitlines(keepends=True)[80:115])
    learned = learn(image, with_slips(passage.expandtabs(), 3, rng))
    assert decode(image, as_saved(learned)) == text
    assert as_saved(learned).controls[table[0x14]] == "silent key"
    assert "taken for slips" in learned.warnings[0]


@pytest.mark.parametrize(
    ("punched", "typed", "keys"),
    [
        ("\t4\tZERO\n", "   J    4  ZERO\n", "Z"),
        ("\t4\tZERO\n", "   4  J  ZERO\n", "Z"),
        ("\t4\t;/2\n\t5\t;/3\n", "  4  ;J/2\n  5  ;/3\n", "/"),
        ("\tZ\tWS\n", "   J   Z  WS\n", ""),
    ],
)
def test_a_slip_beside_a_rare_key_costs_it_only_if_either_may_be_the_slip(punched, typed, keys):
    before, after = listing(30), listing(5, 1)
    code = learn(image_of(before + punched + after, "ascii"), before + typed + after).code
    learned = {key: frame & 0x7F for frame, (key, _) in code.characters.items() if key in "JZ/"}
    assert learned == {key: ord(key) for key in keys}


@pytest.mark.parametrize("name", ["optima", "gier", "ita2"])
def test_a_transcript_with_slips_gives_the_shifts(name):
    rng, text = np.random.default_rng(1), PROSE.upper() if name == "ita2" else PROSE
    image, _ = scrambled(image_of(NUMBERS[:500] + text + text[::-1], name), rng)
    code = as_saved(learn(image, text.replace("probe", "prboe", 1).replace("over", "ovr").replace("OVER", "OVR")))
    assert text in identify(image, code, orientation="upright").text


def test_a_new_line_that_a_tab_always_follows_is_no_carriage_return():
    text = "".join(f"\t\t {line}" for line in PROSE.splitlines(keepends=True))
    image, _ = scrambled(image_of(text, "ascii"), np.random.default_rng(0))
    assert decode(image, learn(image, text.expandtabs()).code) == text


def test_a_known_table_is_corrected_and_extended():
    # As a true OPTIMA tape might be: two keys have changed places, and one is new.
    swap = bytes.maketrans(encode(".,$"), encode(",.") + b"\x80")
    image = image_of(PROSE.replace("the run", "the $ run") + ALGOL).translate(swap)
    learned = learn(image[::-1], PROSE.replace("the run", "the $ run"), start="optima")
    assert (learned.orientation, decode(image, as_saved(learned))[-len(ALGOL) :]) == ("tail-first", ALGOL)
    assert "gainsays optima in the frames 3B 6B" in learned.warnings[0]
    assert (learned.code.characters[0x80][0], 0x1C in learned.code.characters) == ("$", True)
    assert learned.code.characters[0x1C][0] == ""
    check_shown(learned)


def test_a_known_table_places_a_short_transcript():
    image = image_of(NUMBERS[:900] + "well 3\n" + NUMBERS[900:]).replace(encode("w"), b"\x80")
    assert "well 3" in decode(image, learn(image, "well 3\n", start="optima").code)


def test_a_start_that_is_no_relative_lends_no_key():
    image, _ = scrambled(image_of(PROSE + ALGOL, "ascii"), np.random.default_rng(0))
    learned = learn(image, PROSE, start="optima")
    assert "no relative of optima" in learned.warnings[-1]
    assert {key for key, _ in learned.code.characters.values()} == set(PROSE)


def test_a_start_needs_a_transcript():
    with pytest.raises(InputError, match="`transcript`"):
        learn(image_of(NUMBERS), start="optima")


@settings(max_examples=25)
@given(st.text(st.characters(codec="utf-8"), min_size=2, max_size=12), st.integers(0, 99), st.booleans())
def test_every_table_that_is_written_loads(text, seed, is_extended):
    keys = np.random.default_rng(seed).permutation(256).tolist()
    image = bytes(keys[sorted(set(text)).index(character)] for character in text + text[::2] + text)
    learned = None
    with suppress(InputError, MethodError):
        learned = learn(image, text + text[::2], start="gier" if is_extended else None)
    assert learned is None or as_saved(learned).characters == learned.code.characters
