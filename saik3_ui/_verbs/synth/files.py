"""The logs of a synthetic well as a file."""

from __future__ import annotations

from dataclasses import replace
from pathlib import Path

import numpy as np

from tapes import Curve, Well, write_well

_DIGITS, _MOST_DECIMALS = 6, 12


def _rounded(curve: Curve) -> Curve:
    sizes = np.abs(curve.values[curve.values != 0])
    # A resistivity keeps its digits at its lowest too.
    typical = 1.0 if not sizes.size else sizes.min() if curve.unit == "ohm.m" else np.median(sizes)
    return replace(
        curve, values=curve.values.round(min(_DIGITS - 1 - int(np.floor(np.log10(typical))), _MOST_DECIMALS))
    )


def write_logs(well: Well, path: Path) -> None:
    """Write the well with six digits a reading, since the noise has no use for seventeen."""
    write_well(replace(well, curves=tuple(map(_rounded, well.curves))), path)
