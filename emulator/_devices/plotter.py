"""The plotter. The paper says only that one was used; all else is assumed.

A pen moves in steps of 0.1 mm, across (x), along (y) or both at once, on a roll 300 mm wide.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from emulator._stops import MachineStop, Stop
from tapes import InputError
from tapes.common.arrays import frozen_vector

STEPS_PER_MM = 10
WIDTH_MM = 300

Stroke = NDArray[np.int64]
"""Pen positions (x, y) in steps, a row each, joined with the pen down."""


class Plotter:
    def __init__(self) -> None:
        self.strokes: list[Stroke] = []
        self.steps = 0
        self._pen = np.zeros((1, 2), np.int64)

    def draw(self, x: ArrayLike, y: ArrayLike) -> None:
        """Draw a line through points given in millimetres. The pen is lifted over a gap."""
        x, y = frozen_vector(x, "x"), frozen_vector(y, "y")
        if x.size != y.size:
            raise InputError(f"there are {x.size} values of x for {y.size} of y; give one of each for every point")
        present = np.flatnonzero(np.isfinite(x) & np.isfinite(y))
        for run in np.split(present, np.flatnonzero(np.diff(present) > 1) + 1) if present.size else ():
            stroke = np.rint(np.column_stack([x[run], y[run]]) * STEPS_PER_MM).astype(np.int64)
            if stroke.min() < 0 or stroke[:, 0].max() > WIDTH_MM * STEPS_PER_MM:
                raise MachineStop(Stop.PLOTTER_OFF_PAPER, f"the paper is {WIDTH_MM} mm wide")
            self.steps += int(np.abs(np.diff(stroke, axis=0, prepend=self._pen)).max(axis=1).sum())
            self._pen = stroke[-1:]
            self.strokes.append(stroke)
