"""The text of a damaged tape, with `gap` for each damaged number."""

from __future__ import annotations

from contextlib import suppress

import numpy as np

from tapes._paper.grammar.words import GAP
from tapes._paper.recovery.bare_numbers import counted_words, number_runs
from tapes._paper.recovery.counting import Word, is_settled
from tapes._paper.recovery.reading import Cause, Reading
from tapes._paper.recovery.salvage import SalvagingParser
from tapes.common.errors import InputError


def salvaged_text(reading: Reading) -> tuple[str, list[str]]:
    """The text, and a note for each damaged frame. Damage that is no sure count of numbers stays as U+FFFD."""
    if not reading.damaged.size:
        return reading.text, []
    text, lost, outcomes = _losses(reading)
    parts, done = [], 0
    for word in lost:
        was, gaps = text[word.start : word.end], " ".join([GAP] * word.least)
        outcome = f"{was[:60]!r} stays, as it hides how many numbers it was"
        if is_settled([word]):
            parts += [text[done : word.start], gaps]
            done, outcome = word.end, f"{was[:60]!r} made {gaps!r}" if gaps else "no value is lost"
        outcomes |= dict.fromkeys(reading.offsets[word.start : word.end].tolist(), outcome)
    # With a learned table every letter is unknown, so those outside numbers share one note.
    in_numbers = {offset for word in lost for offset in reading.offsets[word.start : word.end].tolist()}
    unknown = set(np.flatnonzero(reading.causes == Cause.UNKNOWN).tolist()) - in_numbers
    notes = [
        f"{reading.damage(offset).description}: "
        f"{outcomes.get(offset, 'the text keeps it as a mark' if reading.printed[offset] else 'ignored')}"
        for offset in reading.damaged.tolist()
        if offset not in unknown
    ]
    if unknown:
        notes.append(f"unknown frames outside numbers: {reading.places(sorted(unknown))}")
    return "".join([*parts, text[done:]]), notes


def _losses(reading: Reading) -> tuple[str, list[Word], dict[int, str]]:
    """The text with what the grammar restores, if it is a data tape; its damaged numbers; and what became of frames."""
    with suppress(InputError):
        parser = SalvagingParser(reading)
        parser.parse()
        return parser.mended, parser.lost, parser.outcomes
    words = (word for run in number_runs(reading) for word in counted_words(reading, run))
    return reading.text, [word for word in words if word.value is None], {}
