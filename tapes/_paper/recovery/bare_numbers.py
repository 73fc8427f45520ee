"""The numbers of a tape in any grammar: runs of lines that hold nothing else, between headings or blank tape."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tapes._paper.code.frames import INCH
from tapes._paper.code.table import BLANK, DAMAGED, TEN
from tapes._paper.grammar.parsing import WORD, plain_numbers
from tapes._paper.grammar.words import number_of
from tapes._paper.recovery.counting import Word, count_numbers, is_settled, lay_out
from tapes._paper.recovery.reading import Cause, Reading
from tapes.common.arrays import Floats, runs
from tapes.common.errors import InputError

# ALGOL's printing pads an exponent with spaces, as in 7.25 ⏨ 1 and 4.5 ⏨-3.
_DIGIT = f"[0-9{DAMAGED}]"
_PADDED = rf"[+-]?(?:{_DIGIT}*[.{DAMAGED}]{_DIGIT}+ {{0,2}}|{_DIGIT}+){TEN} {{0,2}}[+-]?{_DIGIT}+(?![^\s,;+-])"
_PARTED_WORD = re.compile(rf"{_PADDED}(?![+-])|{WORD.pattern}")
# A sign begins a new number, as in +12.5-13.0, unless it may belong to an exponent.
_WORD = re.compile(rf"{_PADDED}|[+-]?(?:[^\s,;+-]|(?<=[eE'{TEN}{DAMAGED}])[+-])+|[+-]")
_LEAST_HABIT, _LONG_RUN_OUT = 3, 4 * INCH  # lines; frames
_RUN_ON = re.compile(r"[0-9.pP][+-]")
_NEVER_IN_A_NUMBER = re.compile(rf"[^0-9.+\-eE'{TEN}gapGAP{DAMAGED}]")


class Run(NamedTuple):
    """A stretch of a reading's text, and the last line of other text before it."""

    start: int
    end: int
    heading: str


def number_runs(reading: Reading) -> list[Run]:
    after_feed = _run_outs(reading)
    found: list[Run] = []
    heading, is_open = "", False
    for line in re.finditer(r".*\n?", reading.text):
        is_open = is_open and line.start() not in after_feed
        if not _WORD.search(line[0]):
            continue
        if not _is_numbers(reading, *line.span()):
            heading, is_open = line[0].strip(), False
        elif is_open:
            found[-1] = found[-1]._replace(end=line.end())
        else:
            found.append(Run(*line.span(), heading))
            heading, is_open = "", True
    return found


def _run_outs(reading: Reading) -> set[int]:
    """The places in the text at which blank tape parts two runs.

    An inch of it does. But many typists and programs run out some tape after each line, and then it takes far more.
    """
    starts, ends = runs(reading.named(BLANK))
    places = np.searchsorted(reading.offsets, ends)
    inner = (places > 0) & (places < len(reading.text))
    places, lengths = places[inner], (ends - starts)[inner]
    after_line = lengths[reading.printed[reading.offsets[places - 1]] == ord("\n")]
    least = float(INCH)
    if after_line.size >= max(_LEAST_HABIT, reading.text.count("\n") / 4):
        least = max(_LONG_RUN_OUT, 3 * float(np.median(after_line)))
    set_aside = np.searchsorted(reading.offsets, [aside.start for aside in reading.asides])
    return {*places[lengths >= least].tolist(), *set_aside.tolist()}


def refuse_damaged_numbers(reading: Reading) -> None:
    """Raise at any damage but unknown frames in headings and other text."""
    unknown = reading.with_cause(Cause.UNKNOWN)
    in_number = np.zeros(len(reading.text), bool)
    for line in re.finditer(f"(?m)^.*{DAMAGED}.*", reading.text) if unknown.size else ():
        digits = sum(map(str.isdigit, line[0]))
        is_bare = not _NEVER_IN_A_NUMBER.search("".join(WORD.findall(line[0]))) and line[0].count(DAMAGED) <= digits
        in_number[slice(*line.span())] = is_bare or _is_numbers(reading, *line.span())
        for word in WORD.finditer(reading.text, *line.span()):
            if re.search("[0-9]", word[0]) and not _NEVER_IN_A_NUMBER.search(word[0]):
                in_number[slice(*word.span())] = True
    reading.refuse_damage(but=unknown[~in_number[np.searchsorted(reading.offsets, unknown)]])


def _is_numbers(reading: Reading, start: int, end: int) -> bool:
    line = reading.text[start:end]
    if plain_numbers(line) is not None:
        return True
    # A learned table lacks the letters, so a heading shows as unknown frames.
    unknown = int(np.count_nonzero(reading.causes[reading.offsets[start:end]] == Cause.UNKNOWN))
    return unknown <= max(len("".join(line.split())) // 4, 1) and all(
        not _NEVER_IN_A_NUMBER.search(word) if DAMAGED in word else number_of(word) is not None
        for word in (padded.replace(" ", "") for padded in _WORD.findall(line))
    )


def counted_words(reading: Reading, run: Run) -> list[Word]:
    """The words of a run, each damaged one with the count of numbers that it can have stood for."""
    text, words = reading.text, []
    line, done = 0, run.start
    # Only where signs part numbers elsewhere may a damaged frame have been such a sign.
    pattern = _WORD if _RUN_ON.search(text, run.start, run.end) else _PARTED_WORD
    for match in pattern.finditer(text, run.start, run.end):
        line, done = line + text.count("\n", done, match.start()), match.end()
        value = None if DAMAGED in match[0] else number_of(match[0].replace(" ", ""))
        words.append(Word(*match.span(), line, value))
    count_numbers(text, words, reading.candidates, pattern, None)
    return words


def run_values(reading: Reading, run: Run) -> Floats:
    """The numbers of a run, with a gap for each damaged one. Raises if damage leaves their count open."""
    words = counted_words(reading, run)
    doubtful = [*_hidden_line_ends(reading, run), *(word.start for word in words if not is_settled([word]))]
    if doubtful:
        raise InputError(
            f"{reading.place_of(doubtful[0])}: the damage hides how many numbers stood here, so those after it have "
            "no sure place; mend the text that `saik3 tape read --salvage` prints, and give that as a .txt file"
        )
    return lay_out(words, sum(word.least for word in words))[0]


def _hidden_line_ends(reading: Reading, run: Run) -> Iterator[int]:
    """Damaged frames that may have joined the run's first or last line to a heading."""
    text = reading.text
    before = text[: run.start].rstrip()
    if joined := re.search(rf"{DAMAGED}[^\n{DAMAGED}]*\Z", before[before.rfind("\n") + 1 :]):
        at = len(before) - len(joined[0])
        if "\n" in reading.candidates(at) and _WORD.search(joined[0], 1) and _is_numbers(reading, at + 1, len(before)):
            yield at
    if joined := re.compile(rf"\s*([^\n{DAMAGED}]+){DAMAGED}").match(text, run.end):
        at = joined.end(1)
        if "\n" in reading.candidates(at) and _WORD.search(joined[1]) and _is_numbers(reading, joined.start(1), at):
            yield at
