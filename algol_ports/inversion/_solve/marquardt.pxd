cimport cython


cdef class Marquardt:
    cdef Py_ssize_t size, most_iterations, held
    cdef double tolerance
    cdef double[::1] lower, upper, limits
    cdef double[:, ::1] rows
    cdef readonly Py_ssize_t iterations
    cdef readonly bint converged
    cdef readonly double[::1] history
    cdef double[:, ::1] hessian, trial_hessian, factor, normals, basis, triangle
    cdef double[::1] gradient, trial_gradient, trial, move, direction, shares, multipliers, spans, scales

    cdef double evaluate(self, const double* x, double* hessian, double* gradient) except? -1 nogil
    cdef double minimise(self, double* x) except? -1 nogil
    @cython.final
    cdef bint factorise(self, double damping) noexcept nogil
    @cython.final
    cdef void take_step(self, const double* x) noexcept nogil
    @cython.final
    cdef double worst_violation(self, double* normal) noexcept nogil
    @cython.final
    cdef double orthogonalise(self, Py_ssize_t row) noexcept nogil
    @cython.final
    cdef void solve_lower(self, double* vector) noexcept nogil
    @cython.final
    cdef void solve_upper(self, double* vector) noexcept nogil
