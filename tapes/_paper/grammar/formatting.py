"""From a `DataTape` to its text. The grammar is assumed, and docs/data-tape.md describes it."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tapes._paper.code.table import Code, is_mark
from tapes._paper.grammar.content import DataTape, Settings
from tapes._paper.grammar.digits import write_numbers
from tapes._paper.grammar.words import GRAMMAR_VERSION, escape, number_of, spell
from tapes.common.arrays import Floats
from tapes.common.errors import InputError
from tapes.common.units import METRES_PER_UNIT

# Lines of one length let a salvage tell how many numbers a damaged line held.
NUMBERS_A_LINE = 10
_EMPTY = "+u."


def format_data_tape(tape: DataTape, code: Code) -> str:
    """The text of a data tape, in characters that `code` has."""
    return "\n".join(_lines(tape, code)) + "\n"


def _lines(tape: DataTape, code: Code) -> Iterator[str]:
    keys = {key for pair in code.characters.values() for key in pair if key and key.isprintable() and not is_mark(key)}
    keys -= {"₁"}  # with ₀ it would be punched as a subscript ten
    in_word = keys - {" "}
    in_name = {key.lower() for key in in_word} - {"-"}

    def text(keyword: str, content: str) -> str:
        return f"{keyword} {escape(content, keys)}".rstrip()

    def settings(keyword: str, items: Settings) -> str:
        words = [keyword]
        for name, value in items.items():
            words.append("-".join(escape(part, in_name) for part in name.split("_")) or _EMPTY)
            if not isinstance(value, str):
                words.append(_numbers(np.array([value], float), f"control datum {name}"))
            elif number_of(value) is None:
                words.append(escape(value, in_word) or _EMPTY)
            else:
                words.append(spell(value[0]) + escape(value[1:], in_word))
        return " ".join(words)

    if tape.depth_unit not in METRES_PER_UNIT:
        raise InputError(f"unknown depth unit {tape.depth_unit!r}; use one of {', '.join(METRES_PER_UNIT)}")
    yield f"saik tape {GRAMMAR_VERSION}"
    if tape.name:
        yield text("name", tape.name)
    yield from (text("remark", remark) for remark in tape.remarks)
    yield f"depths {tape.depth_unit}"
    yield from (text(f"header {escape(key, in_word) or _EMPTY}", value) for key, value in tape.header.items())
    yield from (settings("control", {name: value}) for name, value in tape.control.items())
    yield from (settings("variant", variant) for variant in tape.variants)
    for log in tape.logs:
        yield f"log {escape(log.mnemonic, keys) or _EMPTY}"
        if log.unit:
            yield text("unit", log.unit)
        if log.description:
            yield text("description", log.description)
        for interval in log.intervals:
            if not (interval.top <= interval.base and interval.step > 0):
                raise InputError(f"log {log.mnemonic}: an interval needs top <= base and a step above zero")
            depths = np.array([interval.top, interval.base, interval.step], float)
            yield "interval " + _numbers(depths, f"an interval of log {log.mnemonic}")
            if len(interval.values):
                yield _numbers(np.asarray(interval.values, float), f"log {log.mnemonic}")
    yield "end"


def _numbers(values: Floats, what: str) -> str:
    """The shortest digits that give back each value exactly."""
    if np.isinf(values).any():
        raise InputError(f"{what} holds an infinite value, which a tape cannot carry; make it a missing value")
    digits = np.empty(32 * values.size, np.uint8)
    length = write_numbers(np.ascontiguousarray(values), NUMBERS_A_LINE, digits)
    return digits[: length - 1].tobytes().decode()
