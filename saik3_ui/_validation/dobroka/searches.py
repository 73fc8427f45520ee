"""The report's genetic searches of its synthetic cases, with the settings that it states."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache

from algol_ports.inversion import Synthetic, synthesize
from algol_ports.inversion.internal import CASES, Course, follow
from saik3_ui._validation.dobroka.judging import SOURCE
from saik3_ui._validation.figure import CLAIM, Figure

# No generation is worse than the one before it, so the whole run reaches at least what its first ones do.
_FIRST = 12_000


@cache
def searched(name: str, generations: int | None = None) -> tuple[Synthetic, Course]:
    """One seeded run of a case, or its first generations."""
    made = synthesize(CASES[name].model)
    return made, follow(CASES[name], made, iterations=generations)


def _optimum(place: str, search: str, course: Course) -> Figure:
    quantity, basis = f"{search}: sum of squares above the optimum, %", "1 %, our reading of the words; one seeded run"
    return Figure(SOURCE, CLAIM, place, quantity, 0.0, 100 * course.excess, 1.0, basis)


def recompute() -> Iterator[Figure]:
    yield _optimum("I section 1.4", "30 individuals, 300 generations, then Marquardt's method", searched("I-1.4")[1])
    search = f"20 individuals, the first {_FIRST:,} of 30,000 generations"
    yield _optimum("II section 1.3", search, searched("II-1.3", _FIRST)[1])
