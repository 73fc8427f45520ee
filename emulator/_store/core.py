"""Core store. Regions are given out upwards from address 0, and the buffers of vectors take what is left::

000000  main program | working arrays | overlays | buffers, 128 words each ...  end of core
"""

from __future__ import annotations

from emulator._cpu.processor import WORDS_PER_PAGE, Processor
from emulator._cpu.words import WORDS_PER_REAL, Words
from emulator._stops import MachineStop, Stop
from emulator._store.region import Region
from emulator._store.vector import Vector, check_length


class Core:
    def __init__(self, processor: Processor) -> None:
        self._processor = processor
        self._regions: list[Region] = []
        processor.set_buffers(0, self.free // WORDS_PER_PAGE)

    @property
    def words(self) -> Words:
        return self._processor.core

    @property
    def _top(self) -> int:
        return self._regions[-1].end if self._regions else 0

    @property
    def free(self) -> int:
        """Words not given out, of which the buffers need one page at least."""
        return self.words.size - self._top

    def allocate(self, name: str, words: int) -> Region:
        if words > self.free - WORDS_PER_PAGE:
            raise MachineStop(
                Stop.CORE_EXCEEDED, f"{name} needs {words} words, and {self.free - WORDS_PER_PAGE} are free"
            )
        self._regions.append(Region(name, self._top, words))
        self._processor.set_buffers(self._top, self.free // WORDS_PER_PAGE)
        return self._regions[-1]

    def vector(self, name: str, length: int) -> Vector:
        """An array of `length` zeros that stays in core. The buffers give up the room."""
        check_length(length)
        region = self.allocate(name, length * WORDS_PER_REAL)
        self.words[region.address : region.end] = 0  # a buffer may have stood here
        return Vector(self._processor, region, on_drum=False)

    @property
    def map(self) -> tuple[Region, ...]:
        """The regions, and the buffers as far as they have been used."""
        return (*self._regions, Region("buffers of vectors", self._top, self._processor.frames_used * WORDS_PER_PAGE))

    @property
    def peak(self) -> int:
        return self.map[-1].end
