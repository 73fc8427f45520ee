"""The type of a log's values, and helpers for vectors and masks."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from tapes.common.errors import InputError

Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]


def frozen_vector(values: ArrayLike, what: str) -> Floats:
    """A read-only copy of `values`. An error calls them `what`."""
    try:
        vector = np.array(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"{what} must hold numbers: {error}") from None
    if vector.ndim != 1:
        raise InputError(f"{what} must be one-dimensional, but has the shape {vector.shape}")
    vector.flags.writeable = False
    return vector


def runs(mask: NDArray[np.bool_]) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The start of each run of true values, and the index after its end."""
    padded = np.zeros(mask.size + 2, bool)
    padded[1:-1] = mask
    edges = np.flatnonzero(padded[1:] != padded[:-1])
    return edges[::2], edges[1::2]
