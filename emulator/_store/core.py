"""Core store. Regions are given out upwards from address 0, and the buffers of vectors take what is left::

000000  main program | working arrays | overlays | buffers, 128 words each ...  end of core
"""

from __future__ import annotations

from emulator._cpu.processor import WORDS_PER_PAGE, Processor
from emulator._stops import MachineStop, Stop
from emulator._store.region import Region


class Core:
    def __init__(self, processor: Processor) -> None:
        self._processor = processor
        self._regions: list[Region] = []
        self.words = processor.core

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

    @property
    def map(self) -> tuple[Region, ...]:
        """The regions, and the buffers as far as they have been used."""
        return (*self._regions, Region("buffers of vectors", self._top, self._processor.frames_used * WORDS_PER_PAGE))

    @property
    def peak(self) -> int:
        return self.map[-1].end
