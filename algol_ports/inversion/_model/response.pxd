cimport cython

from algol_ports.inversion._model.lanes cimport Row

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

    cdef void complete(self, Py_ssize_t zone, Row* p) noexcept nogil
    cdef void respond(self, Py_ssize_t zone, Row* p, Row* values, Row* jacobian, bint by_texture) noexcept nogil
    cdef void pass_on(self, Py_ssize_t zone, Row* p, Row* slopes) noexcept nogil
    cdef void linearise(
        self, Py_ssize_t zone, Row* p, const Py_ssize_t* columns, Py_ssize_t n, Row* values, Row* slopes, Row* work
    ) noexcept nogil
    cdef void stabilise(self, Py_ssize_t log, double* values) noexcept nogil
    cdef void scale_of(self, Py_ssize_t log, const double* values, double* scale) noexcept nogil
