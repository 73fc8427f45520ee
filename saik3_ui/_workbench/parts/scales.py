"""What a log track holds, where its values lie across the page, and which samples of a long log are drawn."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import NDArray

from tapes.common.arrays import Floats
from tapes.common.units import unit_of


class Line(NamedTuple):
    """A line with a `meaning` is in the legend. One without a colour is not drawn, and only read out."""

    name: str
    values: Floats
    colour: str = ""
    meaning: str = ""
    width: float = 1.0


class Band(NamedTuple):
    low: Floats
    high: Floats
    colour: str
    meaning: str = ""


@dataclass(frozen=True)
class Track:
    """Without `limits`, the scale is that of the first line, and logarithmic for a resistivity of a wide range."""

    title: str
    unit: str
    lines: Sequence[Line] = ()
    bands: Sequence[Band] = ()
    limits: tuple[float, float] | None = None
    width: float = 1.0
    note: str = field(default="", kw_only=True)


class Scale(NamedTuple):
    """`ticks` has the two ends, and the grid lines between them."""

    ticks: Floats
    is_logarithmic: bool = False

    def share(self, values: Floats) -> Floats:
        """From 0 at the left end to 1 at the right. A value beyond an end is drawn on it."""
        inside, ends = np.clip(values, self.ticks[0], self.ticks[-1]), self.ticks[[0, -1]]
        if self.is_logarithmic:
            inside, ends = np.log(inside), np.log(ends)
        shares: Floats = (inside - ends[0]) / (ends[1] - ends[0])
        return shares


def scale_of(track: Track) -> Scale:
    """A scale with round ends, which a spike does not stretch.

    >>> scale_of(Track("RT", "ohm.m", [Line("RT", np.array([0.5, 40.0]), "black")]))
    Scale(ticks=array([  0.1,   1. ,  10. , 100. ]), is_logarithmic=True)
    """
    if track.limits:
        return Scale(np.linspace(*track.limits, 5))
    values = track.lines[0].values
    finite = values[np.isfinite(values)].clip(-1e100, 1e100)
    low, high = np.quantile(finite, [0.002, 0.998]) if finite.size else (0.0, 1.0)
    if unit_of(track.unit) == "ohm.m" and high > 8 * low > 0:
        return Scale(10.0 ** np.arange(np.floor(np.log10(low)), np.ceil(np.log10(high)) + 1), True)
    if high - low <= 1e-9 * abs(high):
        low, high = low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2
    return Scale(np.asarray(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]).tick_values(low, high)))


def window(depth: Floats, top: float, base: float) -> slice:
    """The samples in view, and half a view more on each side, which a drag may bring in."""
    first, last = np.searchsorted(depth, [top - (base - top) / 2, base + (base - top) / 2]).tolist()
    return slice(max(first - 1, 0), min(last + 1, depth.size))


def evenly(size: int, most: int) -> NDArray[np.intp]:
    """All of `size` samples, or `most` of them at even distances."""
    return np.linspace(0, size - 1, min(size, most)).round().astype(np.intp)
