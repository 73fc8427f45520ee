"""One word for how far a result can be trusted, and the doubts that it follows from."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

WORDS = "good", "fair", "poor"
# The expected error of porosity, in p.u., up to which a result is good, and fair.
GOOD_UP_TO, FAIR_UP_TO = 2.5, 4.0


class Grade(str):
    """The word "good", "fair" or "poor", with the main `reason` and the one `advice` that would improve it.

    >>> grade = Grade("fair", "Rw is not known", "give Rw")
    >>> grade == "fair", grade.line()
    (True, 'grade fair: Rw is not known. To improve it, give Rw')
    """

    reason: str
    advice: str

    def __new__(cls, word: str, reason: str = "", advice: str = "") -> Grade:
        if word not in WORDS:
            raise ValueError(f"a grade is one of {', '.join(WORDS)}, not {word!r}")
        grade = super().__new__(cls, word)
        grade.reason, grade.advice = reason, advice
        return grade

    def line(self) -> str:
        return f"grade {self}: {self.reason}" + (f". To improve it, {self.advice}" if self.advice else "")


class Doubt(NamedTuple):
    """A source of error. `size` is the error of porosity that it is expected to cause, in p.u."""

    size: float
    reason: str
    advice: str

    def warning(self) -> str:
        return f"{self.reason}; {self.advice}" if self.advice else self.reason


def expected_error(doubts: Iterable[Doubt]) -> float:
    """Independent errors add as squares."""
    return math.hypot(*(doubt.size for doubt in doubts))


def grade_of(doubts: Iterable[Doubt]) -> Grade:
    """The grade that these doubts add up to. The largest gives the reason and the advice.

    >>> grade_of([Doubt(3, "no Rw", "give Rw"), Doubt(3.5, "no shale", "take some in")]).line()
    'grade poor: no shale. To improve it, take some in'
    """
    doubts = list(doubts)
    error, worst = expected_error(doubts), max(doubts, key=lambda doubt: doubt.size)
    return Grade(WORDS[(error > GOOD_UP_TO) + (error > FAIR_UP_TO)], worst.reason, worst.advice)


def worst_of(grades: Iterable[Grade]) -> Grade:
    return max(grades, key=WORDS.index)
