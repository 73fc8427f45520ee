from emulator._cpu.arithmetic cimport Unit


cdef class Processor:
    cdef Unit unit
    cdef object _tables
    cdef readonly object core, drum
    cdef public str place

    cpdef check(self)
    cdef object real_of(self, double x)
