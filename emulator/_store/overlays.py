"""Segments of a library, brought from the drum into slots of core when called.

No machine code of the ODRA is known, so a segment's words are its name, repeated to its length. They are moved and
checked like code, while the host does the segment's work.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from emulator._cpu.processor import Processor
from emulator._cpu.words import pack_text
from emulator._stops import MachineStop, Stop
from emulator._store.core import Core
from emulator._store.drum import Drum

_FEWEST_SLOTS = 2  # a segment, and one that it calls


class Overlays:
    """Slots take a third of the free core, and the segment unused for longest gives way (assumed)."""

    def __init__(self, processor: Processor, core: Core, drum: Drum, sizes: Mapping[str, int]) -> None:
        self._processor = processor
        self._core = core
        self._library = {
            name: drum.install(name, np.resize(pack_text(name.upper()), words)) for name, words in sizes.items()
        }
        slot = max(sizes.values())
        slots = min(len(sizes), max(_FEWEST_SLOTS, core.free // 3 // slot))
        area = core.allocate(f"overlays, {slots} slots", slots * slot)
        self._empty = list(range(area.address, area.end, slot))
        self._resident: dict[str, int] = {}  # the longest unused first
        self._running: list[str] = []
        self.loads = 0

    @contextmanager
    def call(self, name: str) -> Iterator[None]:
        """Hold a segment in core while the body runs."""
        segment = self._library[name]
        address = self._resident.pop(name, None)
        if address is None:
            address = self._empty.pop(0) if self._empty else self._evict(name)
            self._processor.copy_to_core(address, segment.address, segment.words)
            self.loads += 1
        self._resident[name] = address
        if self._core.words[address] != self._processor.drum[segment.address]:
            raise MachineStop(Stop.SEGMENT_NOT_IN_CORE, f"segment {name} was overwritten at {address:06o}")
        caller, self._processor.place = self._processor.place, f"segment {name}"
        self._running.append(name)
        try:
            yield
            self._processor.check()
        finally:
            self._running.pop()
            self._processor.place = caller

    def _evict(self, wanted: str) -> int:
        idle = next((name for name in self._resident if name not in self._running), None)
        if idle is None:
            raise MachineStop(Stop.CORE_EXCEEDED, f"no overlay slot is free for segment {wanted}")
        return self._resident.pop(idle)
