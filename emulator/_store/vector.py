"""An array of reals in core or on the drum, as a program in Python reaches it."""

from __future__ import annotations

from collections.abc import Iterator
from numbers import Integral
from numbers import Real as Number

from emulator._cpu.processor import Processor, Real
from emulator._cpu.words import WORDS_PER_REAL
from emulator._stops import MachineStop, Stop
from emulator._store.region import Region
from tapes import InputError
from tapes.common.checks import check_type


def check_length(length: int) -> None:
    check_type(length, Integral, "length", "a whole number")
    if length < 0:
        raise InputError(f"the length of a vector must be 0 or more, not {length}")


class Vector:
    """An array of reals in a store of the machine: ``machine.drum.vector(name, length)`` or ``machine.core.vector``.

    It has a length, and can be indexed from 0 and looped over. What is stored is rounded to a `Real`, and NaN is kept
    as a gap. Each use of an element is counted. An element on the drum comes through a buffer in core, with the 63
    reals around it. An index outside the vector stops the machine.

    Examples
    --------
    >>> from emulator import Machine
    >>> machine = Machine()
    >>> squares = machine.drum.vector("squares", 100)
    >>> for i in range(len(squares)):
    ...     squares[i] = i * i
    >>> sum(squares), machine.counts["drum_transfers"]
    (328350.0, 2)
    """

    def __init__(self, processor: Processor, region: Region, *, on_drum: bool) -> None:
        self._processor, self._region, self._on_drum = processor, region, on_drum

    def __len__(self) -> int:
        return self._region.words // WORDS_PER_REAL

    def _address(self, index: int) -> int:
        check_type(index, Integral, "an index", "a whole number")
        if not 0 <= index < len(self):
            reason = Stop.DRUM_EXCEEDED if self._on_drum else Stop.CORE_EXCEEDED
            raise MachineStop(reason, f"{self._region.name} has {len(self)} reals, and none with the index {index}")
        return self._region.address + WORDS_PER_REAL * index

    def __getitem__(self, index: int) -> Real:
        return self._processor.fetch(self._address(index), self._on_drum)

    def __setitem__(self, index: int, value: float) -> None:
        check_type(value, Number, "an element", "a number")
        self._processor.put(self._address(index), self._on_drum, value)

    def __iter__(self) -> Iterator[Real]:
        return (self[index] for index in range(len(self)))

    def __repr__(self) -> str:
        place = "on the drum" if self._on_drum else "in core"
        return f"<Vector {self._region.name}: {len(self):,} reals {place} at {self._region.address:06o}>"
