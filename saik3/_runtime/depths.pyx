"""A selection of depths. The drum has no room for one, so each depth has a mark word in core (assumed)::

     23           16 15    12 11 10  9  8  7  6  5     4     3     2      1      0
    +---------------+--------+-----+-----+-----+------+-----+-----+------+------+------+
    |     trace     |  cell  |     |class|group|chosen|clean|tight|within|finite|usable|
    +---------------+--------+-----+-----+-----+------+-----+-----+------+------+------+
"""

from libc.stdint cimport uint32_t

from emulator.kernel cimport Processor

USABLE, FINITE, WITHIN, TIGHT, CLEAN, CHOSEN = 1, 2, 4, 8, 16, 32
GROUP, CLASS = 0xC0, 0x300


cdef class Depths:
    """The depths from `first` up to `last` whose marks match."""

    @staticmethod
    def every(Processor processor, Py_ssize_t marks, Py_ssize_t samples):
        if marks < 0 or samples < 0 or marks + samples > processor.unit.core_size:
            raise IndexError("the marks do not lie in core")
        cdef Depths depths = Depths()
        depths.processor, depths.unit, depths.marks = processor, &processor.unit, processor.unit.core + marks
        depths.last = samples
        return depths

    cdef Depths narrowed(self, Py_ssize_t first, Py_ssize_t last, uint32_t mask, uint32_t value):
        cdef Depths depths = Depths()
        depths.processor, depths.unit, depths.marks = self.processor, self.unit, self.marks
        depths.first, depths.last = max(first, self.first), min(last, self.last)
        depths.mask, depths.value = self.mask | mask, (self.value & ~mask) | value
        return depths

    def between(self, Py_ssize_t first, Py_ssize_t last):
        return self.narrowed(first, last, 0, 0)

    def where(self, uint32_t field, uint32_t number=1):
        """Those whose `field` holds `number`."""
        return self.narrowed(self.first, self.last, field, number * (field & (~field + 1)))

    def assign(self, uint32_t field, uint32_t number):
        """Put `number` in their `field`."""
        cdef Py_ssize_t i
        for i in range(self.first, self.last):
            if holds(self, i):
                set_field(self, i, field, number * (field & (~field + 1)))

    def count(self):
        cdef Py_ssize_t i, total = 0
        for i in range(self.first, self.last):
            total += holds(self, i)
        return total

    def flags(self, Py_ssize_t samples):
        """A byte a depth, 1 for those selected."""
        result = bytearray(samples)
        cdef unsigned char *flags = result
        cdef Py_ssize_t i
        for i in range(self.first, min(self.last, samples)):
            flags[i] = holds(self, i)
        return result
