"""How many numbers a damaged word stood for, so that the numbers after it keep their places.

A damaged frame may have been a separator. Three things tell: which of its possible characters leave well-formed
numbers; how many numbers the sound lines hold; and how many the whole run should hold.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, product

import numpy as np

from tapes._paper.code.table import DAMAGED
from tapes._paper.grammar.words import GAP, number_of
from tapes.common.arrays import Floats

# For an index into the text: what the damaged frame there may have been, or nothing if it may be anything.
Candidates = Callable[[int], Sequence[str]]

_ANYTHING = ("", " ", "\n", "0", ".", "-", "e", *GAP)
_MOST_TRIALS = 2000
_MANY = 10**9


@dataclass
class Word:
    """A word of a run of numbers. A damaged one has no value, and stood for `least` to `most` numbers."""

    start: int
    end: int
    line: int
    value: float | None
    least: int = 1
    most: int = 1


def readings(text: str, start: int, end: int, candidates: Candidates) -> list[tuple[str, ...]] | None:
    """Every way to read a stretch, character by character. None if there are too many."""
    choices = [(candidates(at) or _ANYTHING) if text[at] == DAMAGED else (text[at],) for at in range(start, end)]
    return (
        list(product(*choices)) if np.prod([len(choice) for choice in choices], dtype=float) <= _MOST_TRIALS else None
    )


def _shapes(text: str, word: Word, candidates: Candidates, pattern: re.Pattern[str]) -> set[tuple[int, int]]:
    """The counts of numbers and of line ends that a word can have had."""
    shapes = set()
    for characters in readings(text, word.start, word.end, candidates) or ():
        trial = "".join(characters)
        parts = pattern.findall(trial)
        if all(number_of(part.replace(" ", "")) is not None for part in parts):
            shapes.add((len(parts), trial.count("\n")))
    return shapes


def count_numbers(
    text: str, words: list[Word], candidates: Candidates, pattern: re.Pattern[str], total: int | None
) -> bool:
    """Narrow `least` and `most` of the damaged words. Returns whether the run can hold `total` numbers, if given."""
    lines = [list(line) for _, line in groupby(words, lambda word: word.line)]
    lengths = [len(line) for line in lines[:-1] if all(word.value is not None for word in line)]
    usual = lengths[0] if len(lengths) > 1 and len(set(lengths)) == 1 else None
    confirmed = True
    for line in lines:
        damaged = [word for word in line if word.value is None]
        if not damaged:
            continue
        full = usual if line is not lines[-1] else None
        # First as if one hole a frame were wrong, then as if any number of them were.
        for source in (candidates, lambda at: ()):
            shapes = [_shapes(text, word, source, pattern) for word in damaged]
            fitting = _fitting(shapes, len(line) - len(damaged), full)
            if all(fitting):
                break
        for word, counts in zip(damaged, fitting, strict=True):
            word.least, word.most = (min(counts), max(counts)) if all(fitting) else (0, _MANY)
        confirmed = confirmed and full is not None and all(word.least == word.most for word in damaged)
    if total is None or confirmed:
        return True
    least, most = sum(word.least for word in words), sum(word.most for word in words)
    if not least <= total <= most:
        return False
    for word in words:
        word.least, word.most = max(word.least, total - most + word.most), min(word.most, total - least + word.least)
    return True


def _fitting(shapes: list[set[tuple[int, int]]], sound: int, usual: int | None) -> list[set[int]]:
    """For each damaged word of a line, the counts with which all the lines that they hide have the usual length."""
    if usual is None:
        return [{count for count, _ in own} for own in shapes]
    excesses = [{count - usual * ends for count, ends in own} for own in shapes]
    sums_before, sums_after = [{sound - usual}], [{0}]
    for ahead, behind in zip(excesses, reversed(excesses), strict=True):
        sums_before.append({total + excess for total in sums_before[-1] for excess in ahead})
        sums_after.append({total + excess for total in sums_after[-1] for excess in behind})
    return [
        {count for count, ends in own if any(usual * ends - count - total in after for total in before)}
        for own, before, after in zip(shapes, sums_before, sums_after[-2::-1], strict=False)
    ]


def is_settled(words: list[Word]) -> bool:
    return all(word.least == word.most for word in words)


def lay_out(words: list[Word], total: int) -> tuple[Floats, int]:
    """`total` values, with a gap for each damaged number; and how many sound numbers had no sure place in them."""
    least, most = (np.array([getattr(word, bound) for word in words], np.int64) for bound in ("least", "most"))
    earliest = np.maximum(np.cumsum(least) - least, total - np.cumsum(most[::-1])[::-1])
    latest = np.minimum(np.cumsum(most) - most, total - np.cumsum(least[::-1])[::-1])
    sound = np.array([word.value is not None for word in words], bool)
    sure = sound & (earliest == latest)
    values = np.full(total, np.nan)
    values[earliest[sure]] = [word.value for word, placed in zip(words, sure, strict=True) if placed]
    return values, int((sound & ~sure).sum())
