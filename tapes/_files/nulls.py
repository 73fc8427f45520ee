"""Numbers that stand for a missing value."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from tapes.common.arrays import Floats

_LARGEST_SINGLE = 3.4028235e38
_NINES = (-999.25, -999, -9999, -999.9, -999.99, -999.999, -9999.25, -9999.9, -9999.99, -99999, -999999)
USUAL_NULLS = (*_NINES, -32767, -32768, 1e30, -1e30, _LARGEST_SINGLE, -_LARGEST_SINGLE)


def equals_any(values: Floats, nulls: Sequence[float]) -> NDArray[np.bool_]:
    """Where `values` holds one of `nulls`, or what is left of it after storage in single precision.

    >>> equals_any(np.array([-999.98999023, -999.98]), [-999.99]).tolist()
    [True, False]
    """
    mask: NDArray[np.bool_] = np.abs(values) >= 0.999 * min(map(abs, nulls), default=np.inf)
    rows = np.flatnonzero(mask)
    large, found = values[rows], np.zeros(rows.size, dtype=bool)
    with np.errstate(over="ignore"):
        single = large.astype(np.float32)
        for null in nulls if rows.size else ():
            found |= single == np.float32(null) if 0 < abs(null) <= _LARGEST_SINGLE else large == null
    mask[rows] = found
    return mask


def null_mask(values: Floats, nulls: Sequence[float]) -> NDArray[np.bool_]:
    """Where `values` holds one of `nulls`, unless the curve passes smoothly through it, as a subsea depth may.

    >>> null_mask(np.array([-998.5, -999.0, -999.5, 7.0, -999.0]), USUAL_NULLS).tolist()
    [False, False, False, False, True]
    """
    mask = equals_any(values, nulls)
    if mask.any():
        others = np.concatenate([[np.nan], np.where(mask, np.nan, values), [np.nan]])
        rows = np.flatnonzero(mask)
        with np.errstate(over="ignore", invalid="ignore"):
            apart = np.fmax(np.abs(others[rows] - values[rows]), np.abs(others[rows + 2] - values[rows]))
        mask[rows[(apart <= 2.0) & (values[rows] <= -999)]] = False
    return mask


def possible_null(values: Floats) -> float | None:
    """An extreme of a curve that is made of nines, or is huge, and stands far from the rest. It may be true.

    >>> possible_null(np.array([40.0, 9999.0, 55.0])), possible_null(np.array([9997.0, 9998.0, 9999.0]))
    (9999.0, None)
    """
    for extreme in (float(np.fmin.reduce(values)), float(np.fmax.reduce(values))):
        size = abs(extreme)
        if size >= 1e20 or (size >= 999 and not str(int(size)).strip("9")):
            rest = np.abs(values[values != extreme])
            if not (rest > size / 2).any():
                return extreme
    return None
