"""One published figure beside ours, and the ways to judge it."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import ArrayLike

AGREES, DIFFERS, NOT_REPRODUCIBLE = "agrees", "differs", "not reproducible"


@dataclass(frozen=True)
class Figure:
    """`basis` says where the tolerance comes from. A `reason` says why a figure is known not to agree."""

    source: str
    place: str
    quantity: str
    published: float | None
    computed: float | None
    tolerance: float | None
    basis: str = ""
    reason: str = ""

    @property
    def status(self) -> str:
        if self.published is None or self.computed is None or self.tolerance is None:
            return NOT_REPRODUCIBLE
        return AGREES if abs(self.computed - self.published) <= self.tolerance else DIFFERS

    @property
    def fails(self) -> bool:
        """Whether it should agree and does not."""
        return self.status != AGREES and not self.reason


def printed(source: str, place: str, quantity: str, published: str, computed: float, reason: str = "") -> Figure:
    """A figure that must hold to half a unit of its last printed digit.

    >>> [printed("a paper", "table 1", "pi", text, 3.14159).status for text in ("3.14", "3.15")]
    ['agrees', 'differs']
    """
    half_unit = 0.5 * 10.0 ** int(Decimal(published).as_tuple().exponent)
    return Figure(source, place, quantity, float(published), float(computed), half_unit, "print precision", reason)


def among_runs(source: str, place: str, quantity: str, published: str, runs: ArrayLike, reason: str = "") -> Figure:
    """A figure from one noisy run. It must lie within three standard deviations of our runs, plus its rounding."""
    values = np.asarray(runs, dtype=np.float64)
    rounded = printed(source, place, quantity, published, float(values.mean()))
    tolerance = 3 * float(values.std(ddof=1)) + (rounded.tolerance or 0.0)
    basis = f"3 s.d. of {values.size} seeded runs"
    return Figure(source, place, quantity, rounded.published, rounded.computed, tolerance, basis, reason)


def not_reproducible(source: str, place: str, quantity: str, reason: str, published: float | None = None) -> Figure:
    return Figure(source, place, quantity, published, None, None, reason=reason)
