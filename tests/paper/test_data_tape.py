import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tapes._paper.code import BUILT_IN
from tapes.paper import DataTape, LogInterval, TapeLog, load_code, punch_data_tape, read_data_tape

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
