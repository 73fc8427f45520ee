"""What each of the five cycles came to, as the listing reports it."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from saik3._runtime.calibration import Calibration


class Outcome(Enum):
    """The comment says what a record's `detail` holds."""

    WORKING = auto()  # the number of depths set apart
    CLASS = auto()  # its letter
    ONLY_CLASS = auto()
    TOO_FEW = auto()
    LINE_FAILED = auto()  # its number
    SAME_ROCK = auto()  # the letter of the class that it repeats
    EXPLAINS_LITTLE = auto()


class CycleRecord(NamedTuple):
    number: int
    depths: int
    calibration: Calibration | None
    outcome: Outcome
    detail: int | str = ""
