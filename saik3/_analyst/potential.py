"""What the spontaneous potential tells: which beds are permeable, and how salty their water is.

Opposite shale the SP stays on a line, which drifts, and jumps between logging runs. Opposite a permeable bed it leaves
that line, downwards if the water is saltier than the mud. In salt mud or tight rock it shows nothing, and is not used.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tapes.common.arrays import Floats
from tapes.common.statistics import quantile, ramp, rank_correlation

ON_LINE, OFF_LINE = 0.75, 0.25  # of the shale index
_THICKEST_BED, _SPIKE = 80.0, 1.0  # metres: a wider trough is drift, and a narrower one noise
_LEAST_DEFLECTION = 20.0  # mV
_LEAST_ON_LINE = 0.3  # share of the depths
_LEAST_AGREEMENT = 0.25  # rank correlation with another log
_MILLIVOLTS_A_DECADE = 77.0  # at 50 °C


@dataclass(frozen=True, eq=False)
class Potential:
    """`shale_index` is 1 on the shale line, 0 at full deflection and NaN in gaps. `static` is that deflection in mV."""

    shale_index: Floats
    static: float

    def water_resistivity(self, filtrate_resistivity: float) -> float:
        """From SSP = −K·log10(Rmf/Rw)."""
        return float(filtrate_resistivity * 10 ** (max(self.static, -250) / _MILLIVOLTS_A_DECADE))


def _running(values: Floats, reach: int, extreme: np.ufunc) -> Floats:
    """The extreme within `reach` samples. Loading scipy.ndimage for this would take longer than the whole run."""
    padded, width = np.pad(values, reach, mode="edge"), 1
    while width <= 2 * reach:
        stride = min(width, 2 * reach + 1 - width)
        padded, width = extreme(padded[:-stride], padded[stride:]), width + stride
    return padded


def closing(values: Floats, reach: int) -> Floats:
    """Troughs narrower than twice the reach are filled. Slopes and steps stay as they are.

    >>> closing(np.array([5.0, 5, 1, 5, 5, 2, 2, 2]), 1).tolist()
    [5.0, 5.0, 5.0, 5.0, 5.0, 2.0, 2.0, 2.0]
    """
    return _running(_running(values, reach, np.maximum), reach, np.minimum)


def read_potential(
    sp: Floats, gamma: Floats, counts: Floats, resistivity: Floats, step_metres: float
) -> Potential | None:
    """None unless the SP has a shale line, leaves it clearly, and does so where another log changes too."""
    present = np.isfinite(sp)
    if present.sum() < sp.size / 2:
        return None
    places = np.arange(sp.size)
    filled = np.interp(places, places[present], sp[present])
    spike, bed = (min(max(1, int(length / step_metres / 2)), sp.size) for length in (_SPIKE, _THICKEST_BED))
    filled = -closing(-closing(filled, spike), spike)
    best, least = None, _LEAST_AGREEMENT
    for sign in (1, -1):
        deflection = closing(sign * filled, bed) - sign * filled
        full = quantile(deflection[present], 0.97)
        if not _LEAST_DEFLECTION <= full <= 250:
            continue
        index = np.where(present, 1 - ramp(deflection, 0.15 * full, 0.85 * full), np.nan)
        if np.mean(index[present] > ON_LINE) < _LEAST_ON_LINE:
            continue
        agreement = max(rank_correlation(index, gamma), -rank_correlation(index, counts))
        if sign == 1:  # resistivity cannot tell which side is the shale, so it supports the usual one only
            agreement = max(agreement, min(abs(rank_correlation(index, resistivity)) / 2, _LEAST_AGREEMENT))
        if agreement >= least:
            best, least = Potential(index, -sign * full), agreement
    return best
