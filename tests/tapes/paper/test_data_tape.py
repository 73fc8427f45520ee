from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapes import InputError
from tapes._paper.code.table import BUILT_IN
from tapes._paper.grammar.wells import well_from_tape
from tapes.paper import DataTape, LogInterval, TapeLog, encode, load_code, punch_data_tape, read_data_tape
from tests.tapes.paper.samples import small_tape

texts = st.text(max_size=8) | st.text("+uU.1a -_gep", max_size=8)
numbers = st.floats(allow_infinity=False, allow_nan=False)
settings = st.dictionaries(st.from_regex(r"[a-z][a-z0-9_]{0,8}", fullmatch=True), numbers | texts, max_size=3)
intervals = st.builds(
    LogInterval,
    st.floats(-100, 100),
    st.floats(100, 9000),
    st.floats(1e-3, 10),
    st.lists(numbers | st.just(np.nan), max_size=25).map(np.array),
)
data_tapes = st.builds(
    DataTape,
    st.lists(st.builds(TapeLog, texts, texts, st.lists(intervals, max_size=2).map(tuple), texts), max_size=2).map(
        tuple
    ),
    texts,
    st.sampled_from(["m", "ft", "0.1in"]),
    st.lists(texts, max_size=2).map(tuple),
    st.dictionaries(texts, texts, max_size=2),
    settings,
    st.lists(settings, max_size=2).map(tuple),
)


def content(tape):
    logs = [
        (
            log.mnemonic,
            log.unit,
            log.description,
            [(i.top, i.base, i.step, repr(i.values.tolist())) for i in log.intervals],
        )
        for log in tape.logs
    ]
    return logs, tape.name, tape.depth_unit, tape.remarks, tape.header, tape.control, tape.variants


@given(data_tapes)
def test_everything_survives_the_round_trip_in_every_code(tape):
    for code in map(load_code, BUILT_IN):
        assert content(read_data_tape(punch_data_tape(tape, code), code)) == content(tape)


@pytest.mark.parametrize("word", ["15", "gap", "1e5", "", "two words"])
def test_a_word_stays_a_word(word):
    assert read_data_tape(punch_data_tape(DataTape((), control={"keys": word}))).control == {"keys": word}


def read_text(text):
    return read_data_tape(encode(text))


def values_of(words):
    return read_text(f"saik tape 1\nlog a\ninterval 0 1 1\n{words}\nend\n").logs[0].intervals[0].values.tolist()


@given(st.lists(st.from_regex(r"-?[0-9]{1,18}(\.[0-9]{0,20})?(e-?[0-9]{1,2})?", fullmatch=True), max_size=20))
def test_numbers_are_read_as_python_reads_them(words):
    assert values_of(" ".join(words)) == list(map(float, words))


def test_numbers_may_be_written_as_algol_wrote_them():
    assert values_of("+1.5, .25; 3'2\t-2'-1") == [1.5, 0.25, 300, -0.2]
    gier = load_code("gier")
    assert read_data_tape(encode("saik tape 1\ncontrol a 2⏨3 b -⏨2\nend", gier), gier).control == {"a": 2e3, "b": -100}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 2 3", "begins with `saik tape 1`"),
        ("saik tape 2\nend", "upgrade saik3"),
        ("saik tape 1\nlog a", "stops before its `end`"),
        ("saik tape 1\n12\nend", r"frame 12 .*'12' stands outside"),
        ("saik tape 1\ncolour red\nend", "unknown word 'colour'"),
        ("saik tape 1\ndepths yards\nend", "unknown depth unit"),
        ("saik tape 1\ninterval 0 1 1\nend", "belongs to a log"),
        ("saik tape 1\nlog a\ninterval 1 0 1\nend", "top above the base"),
        ("saik tape 1\nlog a\ninterval 0 1 1\n1 2..0\nend", "'2..0' is neither"),
        ("saik tape 1\nlog a\ninterval 0 1 1\n1 1e999\nend", "'1e999' is neither"),
        ("saik tape 1\ncontrol rw\nend", "in pairs"),
        ("saik tape 1\ncontrol rw 1 rw 2\nend", "given twice"),
        ("saik tape 1\nend\nlog a", "follows `end`"),
    ],
)
def test_a_breach_of_the_grammar_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)


def test_an_infinite_value_is_not_punched():
    with pytest.raises(InputError, match="log a holds an infinite"):
        punch_data_tape(DataTape((TapeLog("a", "", (LogInterval(0, 0, 1, np.array([np.inf])),)),)))


@given(st.lists(st.tuples(st.integers(55, 420), st.integers(0, 9), st.binary(max_size=5)), max_size=4), st.booleans())
def test_a_mangled_tape_gives_a_well_or_our_error(edits, salvage):
    image = punch_data_tape(small_tape())
    for offset, length, frames in edits:
        image = image[:offset] + frames + image[offset + length :]
    with suppress(InputError):
        assert well_from_tape(read_data_tape(image, salvage=salvage)).depth.size
