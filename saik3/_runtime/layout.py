"""The twelve vectors on the drum, and the enlargement of the step that makes them fit."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from emulator.internal import WORDS_PER_REAL, Drum
from saik3._runtime.control import LOGS
from tapes.common.arrays import Floats

RESULTS = ("KpR", "Ci", "KpN", "Krg")
WORDS_PER_DEPTH = (2 * len(LOGS) + len(RESULTS)) * WORDS_PER_REAL
_SLACK = 1e-3  # of a step: printed depths are rounded


def samples_in(length: float, step: float) -> int:
    return math.floor(length / step + _SLACK) + 1


@dataclass(frozen=True)
class Grid:
    """The working depths."""

    top: float
    step: float
    samples: int
    requested_step: float
    capacity: int

    @classmethod
    def fitting(cls, top: float, base: float, step: float, free_words: int, enlargement: str = "multiple") -> Grid:
        """The grid at `step`, or at a larger step that fits. The paper does not say by how much it grows.

        It becomes the smallest whole "multiple" that fits, or is made "double" until it fits, or becomes the "least"
        step of four digits that fits.

        >>> [Grid.fitting(0, length, 0.25, 70 * 1024).step for length in (746.25, 746.5, 3000)]
        [0.25, 0.5, 1.25]
        >>> [Grid.fitting(0, 3000, 0.25, 70 * 1024, rule).step for rule in ("double", "least")]
        [2.0, 1.005]
        """
        capacity, length = free_words // WORDS_PER_DEPTH, base - top
        working = step
        if samples_in(length, step) > capacity:
            too_fine = length / (capacity - _SLACK)  # any larger step fits
            if enlargement == "double":
                working = step * 2 ** (math.floor(math.log2(too_fine / step)) + 1)
            else:
                unit = step if enlargement == "multiple" else 10.0 ** (math.floor(math.log10(too_fine)) - 3)
                working = unit * (math.floor(too_fine / unit) + 1)
        working = float(f"{working:.12g}")
        return cls(top, working, samples_in(length, working), step, capacity)

    @property
    def depths(self) -> Floats:
        return np.round(self.top + self.step * np.arange(self.samples, dtype=np.float64), 9)

    def span(self, top: float | None, base: float | None) -> tuple[int, int]:
        """The first index from `top` down, and the first below `base`."""
        return (
            0 if top is None else math.ceil((top - self.top) / self.step - _SLACK),
            self.samples if base is None else samples_in(base - self.top, self.step),
        )


class Layout:
    """Drum addresses, tightly packed from 0 in the paper's order.

    Until the interpretation fills them, the four result vectors are the segments' working space (assumed).
    """

    def __init__(self, drum: Drum, grid: Grid) -> None:
        self.grid = grid
        self.raw = {log: drum.allocate(f"raw {log}", grid.samples).address for log in LOGS}
        self.corrected = {log: drum.allocate(f"corrected {log}", grid.samples).address for log in LOGS}
        self.results = [drum.allocate(name, grid.samples).address for name in RESULTS]
        self.resistivity_porosity, self.clay_content, self.neutron_porosity, self.saturation = self.results
