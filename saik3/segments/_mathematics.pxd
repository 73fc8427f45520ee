from emulator.kernel cimport Unit

from saik3._runtime.depths cimport Depths

cdef Py_ssize_t gather(Depths depths, Py_ssize_t source, Py_ssize_t target) noexcept nogil
cdef double ranked(Unit *u, Py_ssize_t vector, Py_ssize_t length, Py_ssize_t rank) noexcept nogil
