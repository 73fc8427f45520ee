"""How many digits a column needs to be written without loss."""

from __future__ import annotations

import numpy as np

from tapes.common.arrays import Floats

_MOST_DECIMALS = 12


def exact_decimals(values: Floats) -> int | None:
    """The fewest decimals at which all of these finite values read back exactly, or None if they need more."""
    largest = max(float(values.max(initial=0.0)), -float(values.min(initial=0.0)))
    for decimals in range(_MOST_DECIMALS + 1):
        if largest * 10.0**decimals >= 1e15:
            break
        # A few values rule most numbers of decimals out.
        if all((np.round(part, decimals) == part).all() for part in (values[:: values.size // 100 + 1], values)):
            return decimals
    return None


def tidy_depths(depth: Floats) -> Floats:
    """Depths without the noise of binary arithmetic. None moves by more than 1e-9.

    >>> tidy_depths(np.array([0.1, 0.1 + 0.2])).tolist()
    [0.1, 0.3]
    """
    if depth.size and np.abs(depth).max() < 1e7:
        slack = min(1e-9, 1e-6 * float(np.diff(depth).min(initial=1.0)))
        rounded = np.round(depth, 8)
        if np.abs(rounded - depth).max() <= slack:
            return rounded
    return depth


def constant_step(depth: Floats) -> float:
    """The shortest number that steps through the depths, to within their rounding; 0 if they are irregular.

    >>> constant_step(np.round(100 + 0.1524 * np.arange(500), 2)), constant_step(np.array([1.0, 2.0, 4.0]))
    (0.1524, 0.0)
    """
    if depth.size < 2:
        return 0.0
    counts = np.arange(depth.size)
    mean = float(depth[-1] - depth[0]) / (depth.size - 1)

    def spread(step: float) -> float:
        return float(np.ptp(depth - step * counts))

    decimals = exact_decimals(depth)
    rounding = 0.0 if decimals is None else 2 * 10.0**-decimals
    if spread(mean) > min(max(rounding, 0.01 * mean), 0.2 * mean):
        return 0.0
    candidates = (float(f"{mean:.{digits}g}") for digits in range(1, 13))
    return next((step for step in candidates if spread(step) <= 1.5 * spread(mean) + 1e-7 * mean), mean)
