"""The state that the main program shares with the segments."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from emulator import Listing, Machine, Real
from emulator.internal import Overlays
from saik3._runtime.control import Control
from saik3._runtime.depths import Depths
from saik3._runtime.layout import WORDS_PER_DEPTH, Grid, Layout
from saik3._runtime.library import SEGMENT_WORDS
from tapes.common.arrays import Flags, Floats
from tapes.common.grade import Doubt
from tapes.common.units import METRES_PER_UNIT

_MAIN_PROGRAM_WORDS = 6000  # stated as "about"
_WORK_WORDS = 256  # assumed: the interpolation gate, or a table of cells


class Visit(NamedTuple):
    """A block of the flow charts, and the drum's counts when it began."""

    block: int
    transfers: int
    words: int


class Job:
    """Making one allocates the core [1]. The drum is laid out once the interval and the step are known."""

    layout: Layout
    depths: Depths
    neutron_in_porosity_units = False
    depth_unit = "m"
    sp: Floats | None = None
    """At the working depths. SAIK-3 took no SP and the drum has no room for one, so only the analyst sees it."""

    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self.listing = Listing(machine.printer)
        self.control = Control()
        self.doubts: list[Doubt] = []
        self.trace: list[Visit] = []
        self._warnings: list[tuple[float, str]] = []
        machine.core.allocate("main program", _MAIN_PROGRAM_WORDS)
        self._marks = machine.core.allocate("marks, a word a depth", machine.drum.free // WORDS_PER_DEPTH).address
        self.work = machine.core.allocate("working array", _WORK_WORDS).address
        self.overlays = Overlays(machine.processor, machine.core, machine.drum, SEGMENT_WORDS)

    def lay_out(self, grid: Grid) -> None:
        self.layout = Layout(self.machine.drum, grid)
        self.depths = Depths.every(self.machine.processor, self._marks, grid.samples)

    @property
    def metres_per_unit(self) -> float:
        return METRES_PER_UNIT[self.depth_unit]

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

    def enter(self, vector: int, values: Floats) -> None:
        """Put data from outside into a vector."""
        self.machine.processor.write(vector, values)

    def block(self, *numbers: int) -> None:
        """Note, if a trace is wanted, that these blocks of the flow charts begin."""
        if self.control.trace:
            counts = self.machine.processor.counts
            self.trace += [Visit(number, counts["drum_transfers"], counts["drum_words"]) for number in numbers]

    def warn(self, warning: str, weight: float = 1.0) -> None:
        """Print a warning. The heaviest are reported first."""
        self._warnings.append((weight, warning))
        self.listing.warning(warning)

    def doubt(self, doubt: Doubt) -> None:
        """Warn of a fault in the input that lowers the grade of every variant."""
        self.doubts.append(doubt)
        self.warn(doubt.warning(), doubt.size)

    @property
    def warnings(self) -> tuple[str, ...]:
        return tuple(warning for _, warning in sorted(self._warnings, key=lambda pair: -pair[0]))
