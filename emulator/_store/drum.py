"""The two drums, as one range of addresses. The second drum starts at 200000 (octal)::

000000        214000            264000                                      377777
+-------------+-----------------+-------------------------------------------+
| data, 70K   | library, 20K    | standard library, ta4, SOT, MASON, 38K    |
+-------------+-----------------+-------------------------------------------+

A program may write the data space only.
"""

from __future__ import annotations

from emulator._cpu.processor import Processor
from emulator._cpu.words import WORDS_PER_REAL, Words
from emulator._profile import Profile
from emulator._stops import MachineStop, Stop
from emulator._store.region import Region
from emulator._store.vector import Vector, check_length


class Drum:
    def __init__(self, processor: Processor, profile: Profile) -> None:
        self._processor = processor
        self._profile = profile
        self._vectors: list[Region] = []
        self._library: list[Region] = []

    @property
    def words(self) -> Words:
        return self._processor.drum

    @property
    def free(self) -> int:
        """Words of the data space not given out."""
        return self._profile.library_start - sum(vector.words for vector in self._vectors)

    def allocate(self, name: str, reals: int) -> Region:
        """A vector at the lowest free address."""
        words = reals * WORDS_PER_REAL
        if words > self.free:
            raise MachineStop(Stop.DRUM_EXCEEDED, f"{name} needs {words} words, and {self.free} are free")
        self._vectors.append(Region(name, self._profile.library_start - self.free, words))
        return self._vectors[-1]

    def vector(self, name: str, length: int) -> Vector:
        """An array of `length` zeros in the data space."""
        check_length(length)
        return Vector(self._processor, self.allocate(name, length), on_drum=True)

    def install(self, name: str, words: Words) -> Region:
        """Put a segment in the library, as the operator did before a job."""
        region = Region(name, self._library[-1].end if self._library else self._profile.library_start, words.size)
        if region.end > self._profile.system_start:
            raise MachineStop(Stop.SYSTEM_AREA_WRITTEN, f"segment {name} does not fit in the library")
        self.words[region.address : region.end] = words
        self._library.append(region)
        return region

    @property
    def map(self) -> tuple[Region, ...]:
        system = self._profile.system_start
        return (
            *self._vectors,
            Region("free", self._profile.library_start - self.free, self.free),
            *(Region(f"segment {segment.name}", segment.address, segment.words) for segment in self._library),
            Region("standard library, ta4, SOT, MASON", system, self.words.size - system),
        )
