"""The state that the main program shares with the segments."""

from __future__ import annotations

import numpy as np

from emulator import Listing, Machine, Real
from emulator.internal import Overlays
from saik3._runtime.calibration import Flags
from saik3._runtime.control import Control
from saik3._runtime.depths import Depths
from saik3._runtime.layout import WORDS_PER_DEPTH, Grid, Layout
from saik3._runtime.library import SEGMENT_WORDS
from tapes.common.arrays import Floats

_MAIN_PROGRAM_WORDS = 6000  # stated as "about"
_WORK_WORDS = 256  # assumed: the interpolation gate, or a table of cells


class Job:
    """Making one allocates the core [1]. The drum is laid out once the interval and the step are known."""

    layout: Layout
    depths: Depths
    neutron_in_porosity_units = False

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.listing = Listing(machine.printer)
        self.control = Control()
        self.warnings: list[str] = []
        machine.core.allocate("main program", _MAIN_PROGRAM_WORDS)
        self._marks = machine.core.allocate("marks, a word a depth", machine.drum.free // WORDS_PER_DEPTH).address
        self.work = machine.core.allocate("working array", _WORK_WORDS).address
        self.overlays = Overlays(machine.processor, machine.core, machine.drum, SEGMENT_WORDS)

    def lay_out(self, grid: Grid) -> None:
        self.layout = Layout(self.machine.drum, grid)
        self.depths = Depths.every(self.machine.processor, self._marks, grid.samples)

    def real(self, number: float) -> Real:
        return self.machine.processor.real(number)

    def peek(self, vector: int) -> Floats:
        """A vector for the host's eyes, at no cost to the machine."""
        return self.machine.processor.peek(vector, self.layout.grid.samples)

    def flags(self, depths: Depths) -> Flags:
        """A selection for the host's eyes."""
        return np.frombuffer(depths.flags(self.layout.grid.samples), np.bool_)

    def fetch(self, vector: int) -> Floats:
        """A vector for an output device."""
        return self.machine.processor.read(vector, self.layout.grid.samples)

    def warn(self, *warnings: str) -> None:
        for warning in warnings:
            self.warnings.append(warning)
            self.listing.warning(warning)
