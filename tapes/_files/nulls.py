"""Numbers that stand for a missing value although no header says so."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tapes._well import Floats

USUAL_NULLS = (-999.25, -999, -9999, -999.9, -999.99, -9999.25, -9999.99, -99999, -999999, -32767, -32768, 1e30, -1e30)


def null_mask(values: Floats, nulls: Sequence[float]) -> NDArray[np.bool_]:
    """Where `values` holds one of `nulls`, unless the curve passes smoothly through it, as a subsea depth may.

    >>> null_mask(np.array([-998.5, -999.0, -999.5, 7.0, -999.0]), USUAL_NULLS).tolist()
    [False, False, False, False, True]
    """
    mask = np.zeros(values.size, dtype=bool)
    for null in nulls:
        mask |= values == null
    if mask.any():
        others = np.concatenate([[np.nan], np.where(mask, np.nan, values), [np.nan]])
        rows = np.flatnonzero(mask)
        with np.errstate(over="ignore", invalid="ignore"):
            apart = np.fmax(np.abs(others[rows] - values[rows]), np.abs(others[rows + 2] - values[rows]))
        mask[rows[(apart <= 2.0) & (values[rows] <= -999)]] = False
    return mask
