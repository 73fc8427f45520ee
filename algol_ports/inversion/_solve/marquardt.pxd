cimport cython
from libc.math cimport isfinite


cdef struct Descent:
    # The state of one search. `gain` is the fall of the cost that its next step promises.
    double cost, gain, damping, growth
    Py_ssize_t iterations


cdef inline double slack() noexcept nogil:
    """How far a constraint may be overstepped, and how near a bound counts as on it."""
    return 1e-11


cdef inline double typical_share(Py_ssize_t n) noexcept nogil:
    """Damping also acts on this share of the curvature of all n unknowns, measured over their ranges.

    That keeps an unknown which the data hardly feel from leaping between its bounds.
    """
    return 1e-2 / n


cdef inline void begin(Descent* descent, double cost) noexcept nogil:
    descent.cost, descent.damping, descent.growth, descent.iterations = cost, 1e-4, 2, 0


cdef inline bint goes_on(const Descent* descent, Py_ssize_t most_iterations) noexcept nogil:
    return descent.iterations < most_iterations and isfinite(descent.cost)


cdef inline bint is_stuck(const Descent* descent) noexcept nogil:
    return descent.damping > 1e12


cdef inline bint has_settled(const Descent* descent, double tolerance) noexcept nogil:
    return is_stuck(descent) or descent.gain <= tolerance * (descent.cost + 1e-6)


cdef inline bint accepts(Descent* descent, double cost) noexcept nogil:
    """Whether the trial that has this cost is the next point. The damping follows how well it kept its promise."""
    cdef double share = 2 * (descent.cost - cost) / descent.gain - 1
    if not cost < descent.cost:
        descent.damping *= descent.growth
        descent.growth *= 2
        return False
    descent.damping = max(descent.damping * max(0.1, 1 - share * share * share), 1e-12)
    descent.cost, descent.growth = cost, 4
    descent.iterations += 1
    return True


cdef class Marquardt:
    cdef Py_ssize_t size, most_iterations, held
    cdef double tolerance
    cdef double[::1] lower, upper, limits
    cdef double[:, ::1] rows, hessian, factor, normals, basis, triangle
    cdef double[::1] gradient, trial, move, direction, shares, multipliers, spans, scales

    @cython.final
    cdef void make_feasible(self, double* x) noexcept nogil
    @cython.final
    cdef void propose(self, Descent* descent, const double* x) noexcept nogil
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
