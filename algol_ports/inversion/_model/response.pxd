cimport cython

cdef enum:
    POR, SX0, SW, VSH


@cython.final
cdef class Response:
    cdef readonly Py_ssize_t log_count, parameter_count, zone_count
    cdef Py_ssize_t solids, balance
    cdef int resistivity, sonic
    cdef bint tie_sx0
    cdef const Py_ssize_t[::1] logs
    cdef const double[:, :, ::1] end_points
    cdef const double[:, ::1] scalars
    cdef const double[::1] relative, floor

    cdef void complete(self, Py_ssize_t zone, double* p) noexcept nogil
    cdef void respond(self, Py_ssize_t zone, const double* p, double* values, double* jacobian) noexcept nogil
    cdef void respond_with(
        self, Py_ssize_t zone, const double* p, double* values, double* jacobian, bint by_texture
    ) noexcept nogil
    cdef void stabilise(self, double* values, double* jacobian) noexcept nogil
    cdef double mixture(self, Py_ssize_t zone, Py_ssize_t log, const double* p, double* slopes) noexcept nogil
    cdef double raymer_hunt(self, Py_ssize_t zone, const double* p, double* slopes) noexcept nogil
