"""The order of the tops, from the top down."""

from __future__ import annotations

import numpy as np

from algol_ports.inversion._model.forward import Indices
from tapes.common.arrays import Floats


def stratigraphic_order(given: Floats, estimates: Floats) -> Indices:
    """The columns of `given`, shallowest first. Both tables have a row a well and a column a top, and NaN for no depth.

    The order in most of the wells that have both of two tops holds. Where no well says, the mean estimate decides.

    >>> given = np.array([[np.nan, 10, 20], [95, 90, np.nan], [50, np.nan, 55]])
    >>> stratigraphic_order(given, given).tolist()
    [1, 0, 2]
    """
    above = np.zeros((given.shape[1],) * 2, dtype=np.intp)
    for own in given:
        above += own[:, None] < own
    margins = np.maximum(above - above.T, 0)
    means = np.nanmean(estimates, axis=0).round(6)
    left, order = list(range(len(means))), []
    while left:
        order.append(min(left, key=lambda top: (margins[left, top].sum(), means[top])))
        left.remove(order[-1])
    return np.array(order, dtype=np.intp)


def in_order(depths: Floats, errors: Floats) -> Floats:
    """One well's depths, made to ascend. The surer of two that cross stays, and one without an error never moves."""
    placed = np.full(depths.size, np.nan)
    for top in np.argsort(errors, kind="stable"):
        shallowest, deepest = (
            np.fmax.reduce(placed[:top], initial=-np.inf),
            np.fmin.reduce(placed[top:], initial=np.inf),
        )
        placed[top] = np.clip(depths[top], shallowest, deepest) if errors[top] else depths[top]
    return placed
