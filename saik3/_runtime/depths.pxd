from libc.stdint cimport uint32_t

from emulator.kernel cimport Processor, Unit

# The fields of a mark word that kernels use; _depths.pyx draws the whole word.
cdef enum:
    CELL_SHIFT = 12
    CELL_MASK = 0xF000
    CELLS = 12
    TRACE_SHIFT = 16


cdef class Depths:
    cdef readonly Processor processor
    cdef Unit *unit
    cdef uint32_t *marks
    cdef readonly Py_ssize_t first, last
    cdef uint32_t mask, value

    cdef Depths narrowed(self, Py_ssize_t first, Py_ssize_t last, uint32_t mask, uint32_t value)


cdef inline bint holds(Depths depths, Py_ssize_t i) noexcept nogil:
    return (depths.marks[i] & depths.mask) == depths.value


cdef inline void set_field(Depths depths, Py_ssize_t i, uint32_t field, uint32_t value) noexcept nogil:
    depths.marks[i] = (depths.marks[i] & ~field) | value


cdef inline Py_ssize_t cell_of(Depths depths, Py_ssize_t i) noexcept nogil:
    return (depths.marks[i] & CELL_MASK) >> CELL_SHIFT
