"""Porosities that are known at some depths, such as those of core plugs, for calibrating a neutron log."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from tapes.common.arrays import Floats, frozen_vector
from tapes.common.errors import InputError

FEWEST = 5
_LEAST, _MOST = -0.1, 0.7  # a density porosity falls a little below zero in heavy rock


class KnownPorosity(NamedTuple):
    """Depths in the well's unit, and porosities as fractions. Neither has gaps."""

    depth: Floats
    porosity: Floats


def known_porosity(pair: tuple[ArrayLike, ArrayLike], per_cent: bool | None = None) -> KnownPorosity:
    """Check depths and porosities, and drop the gaps. Unless `per_cent` says, the values show their unit.

    >>> known_porosity(([1, 2, 3, 4, 5, 6], [10, 20, np.nan, 25, 5, 50])).porosity.tolist()
    [0.1, 0.2, 0.25, 0.05, 0.5]
    """
    if not isinstance(pair, tuple | list) or len(pair) != 2:
        raise InputError(f"known porosities are a pair (depths, porosities), not {type(pair).__name__}")
    depth, porosity = frozen_vector(pair[0], "the known depths"), frozen_vector(pair[1], "the known porosities")
    if depth.size != porosity.size:
        raise InputError(f"there are {depth.size} known depths and {porosity.size} porosities; give one for each")
    both = np.isfinite(depth) & np.isfinite(porosity)
    depth, porosity = depth[both], porosity[both]
    if depth.size < FEWEST:
        raise InputError(f"only {depth.size} porosities are known, and a calibration needs {FEWEST}; add more")
    scaled = porosity / 100 if (np.mean(porosity > 1) > 0.2 if per_cent is None else per_cent) else porosity
    if (wrong := (scaled < _LEAST) | (scaled > _MOST)).any():
        at = int(wrong.argmax())
        raise InputError(
            f"the known porosity at {depth[at]:g} is {porosity[at]:g}, which no rock has; "
            "correct it, and give all in fractions or all in per cent"
        )
    return KnownPorosity(depth, scaled)
