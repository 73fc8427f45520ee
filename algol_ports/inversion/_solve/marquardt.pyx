"""Marquardt's damped least squares, within bounds and linear inequalities.

Each step solves the damped normal equations under the constraints, by the dual active-set method of Goldfarb and
Idnani. A subclass evaluates the problem, and keeps a `Descent` for each search.
"""

import numpy as np

cimport cython
from libc.math cimport INFINITY, isfinite, sqrt
from libc.string cimport memcpy, memset


cdef inline double dot(const double* a, const double* b, Py_ssize_t size) noexcept nogil:
    cdef double total = 0
    cdef Py_ssize_t j
    for j in range(size):
        total += a[j] * b[j]
    return total


cdef inline bint cholesky(
    Py_ssize_t n, const double* hessian, const double* spans, const double* scales, double damping, double* factor
) noexcept nogil:
    """The factor has rows of n + 1, and its diagonal inverted. A fixed unknown is cut loose.

    `spans` are the squared ranges of the unknowns, and `scales` their inverses, or 0 for a fixed unknown.
    """
    cdef Py_ssize_t i, j, width = n + 1
    cdef double total, typical = 1e-30
    for i in range(n):
        typical += hessian[i * n + i] * spans[i]
    typical *= typical_share(n)
    for i in range(n):
        for j in range(i):
            total = hessian[i * n + j] if scales[i] > 0 and scales[j] > 0 else 0
            factor[i * width + j] = (total - dot(factor + i * width, factor + j * width, j)) * factor[j * width + j]
        if scales[i] > 0:
            total = hessian[i * n + i] + typical * scales[i]
            total = hessian[i * n + i] + damping * total - dot(factor + i * width, factor + i * width, i)
        else:
            total = 1
        if not 0 < total < INFINITY:
            return False
        factor[i * width + i] = 1 / sqrt(total)
    return True


cdef inline void forwards(Py_ssize_t n, const double* factor, double* vector) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        vector[i] = (vector[i] - dot(factor + i * (n + 1), vector, i)) * factor[i * (n + 2)]


cdef inline void backwards(Py_ssize_t n, const double* factor, double* vector) noexcept nogil:
    cdef Py_ssize_t i, j
    for i in range(n - 1, -1, -1):
        vector[i] *= factor[i * (n + 2)]
        for j in range(i):
            vector[j] -= factor[i * (n + 1) + j] * vector[i]


cdef class Marquardt:
    def __init__(self, lower, upper, rows, limits, iterations, tolerance):
        self.lower, self.upper, self.rows, self.limits = lower, upper, rows, limits
        self.size, self.most_iterations, self.tolerance = len(lower), iterations, tolerance
        cdef Py_ssize_t i, size = self.size + 1
        cdef double[:, :, ::1] squares = np.zeros((4, size, size))
        cdef double[:, ::1] vectors = np.zeros((8, size))
        cdef double span
        self.hessian = np.zeros((self.size, self.size))
        self.factor, self.normals, self.basis, self.triangle = squares[0], squares[1], squares[2], squares[3]
        self.gradient, self.trial, self.move, self.direction = vectors[0], vectors[1], vectors[2], vectors[3]
        self.shares, self.multipliers, self.spans, self.scales = vectors[4], vectors[5], vectors[6], vectors[7]
        for i in range(self.size):
            span = self.upper[i] - self.lower[i]
            self.spans[i] = span * span if isfinite(span) else 1
            self.scales[i] = 1 / self.spans[i] if self.spans[i] > 0 else 0

    @cython.final
    cdef void make_feasible(self, double* x) noexcept nogil:
        """Move a start to the nearest point that keeps the constraints."""
        cdef Py_ssize_t i, n = self.size
        for i in range(n):
            x[i] = self.trial[i] = min(max(x[i], self.lower[i]), self.upper[i])
        if self.worst_violation(&self.normals[0, 0]) > 0:
            # With no gradient and a unit Hessian, a step is the projection of the start on the feasible set.
            memset(&self.hessian[0, 0], 0, n * n * sizeof(double))
            for i in range(n):
                self.hessian[i, i], self.gradient[i] = 1, 0
            self.factorise(0)
            self.take_step(x)
            memcpy(x, &self.trial[0], n * sizeof(double))

    @cython.final
    cdef void propose(self, Descent* descent, const double* x) noexcept nogil:
        """From `hessian` and `gradient` at x, put the next point in `trial`, and note the gain that it promises."""
        cdef Py_ssize_t i
        cdef double share
        descent.gain = 0
        while not self.factorise(descent.damping):
            descent.damping *= 10
            if is_stuck(descent):
                return
        self.take_step(x)
        for i in range(self.size):
            self.move[i] = self.trial[i] - x[i]
            share = self.gradient[i] + dot(&self.hessian[i, 0], &self.move[0], i)
            descent.gain -= self.move[i] * (2 * share + self.hessian[i, i] * self.move[i])

    @cython.final
    cdef bint factorise(self, double damping) noexcept nogil:
        """Cholesky's factor of the damped Hessian. With a constant size, the compiler unrolls the usual cases."""
        cdef const double* hessian = &self.hessian[0, 0]
        if self.size == 3:
            return cholesky(3, hessian, &self.spans[0], &self.scales[0], damping, &self.factor[0, 0])
        if self.size == 4:
            return cholesky(4, hessian, &self.spans[0], &self.scales[0], damping, &self.factor[0, 0])
        return cholesky(self.size, hessian, &self.spans[0], &self.scales[0], damping, &self.factor[0, 0])

    @cython.final
    cdef void solve_lower(self, double* vector) noexcept nogil:
        if self.size == 4:
            forwards(4, &self.factor[0, 0], vector)
        else:
            forwards(self.size, &self.factor[0, 0], vector)

    @cython.final
    cdef void solve_upper(self, double* vector) noexcept nogil:
        if self.size == 4:
            backwards(4, &self.factor[0, 0], vector)
        else:
            backwards(self.size, &self.factor[0, 0], vector)

    @cython.final
    cdef double worst_violation(self, double* normal) noexcept nogil:
        """How far `trial` oversteps its worst constraint, whose outward normal is written."""
        cdef Py_ssize_t i, n = self.size, bound = -1, row = -1
        cdef double excess, worst = slack()
        for i in range(n):
            excess = max(self.trial[i] - self.upper[i], self.lower[i] - self.trial[i])
            if excess > worst:
                worst, bound = excess, i
        for i in range(self.rows.shape[0]):
            excess = dot(&self.rows[i, 0], &self.trial[0], n) - self.limits[i]
            if excess > worst:
                worst, row = excess, i
        if row < 0 and bound < 0:
            return 0
        for i in range(n):
            normal[i] = self.rows[row, i] if row >= 0 and self.upper[i] > self.lower[i] else 0
        if row < 0:
            normal[bound] = 1 if self.trial[bound] > self.upper[bound] else -1
        return worst

    @cython.final
    cdef double orthogonalise(self, Py_ssize_t row) noexcept nogil:
        """Extend the QR factors of the normals by this row. Returns the length of its new part, 0 if it has none."""
        cdef Py_ssize_t i, j, n = self.size
        cdef double* own = &self.basis[row, 0]
        cdef double length
        memcpy(own, &self.normals[row, 0], n * sizeof(double))
        for i in range(row):
            length = self.triangle[row, i] = dot(own, &self.basis[i, 0], n)
            for j in range(n):
                own[j] -= length * self.basis[i, j]
        length = dot(own, own, n)
        if row == n or length <= 1e-22 * dot(&self.normals[row, 0], &self.normals[row, 0], n):
            return 0
        length = self.triangle[row, row] = sqrt(length)
        for j in range(n):
            own[j] /= length
        return length

    @cython.final
    cdef void take_step(self, const double* x) noexcept nogil:
        """Put the constrained minimum of the damped quadratic model in `trial`."""
        cdef Py_ssize_t i, j, leaving, n = self.size, changes = 0
        cdef double excess, length, stride
        for i in range(n):
            self.move[i] = -self.gradient[i] if self.upper[i] > self.lower[i] else 0
        self.solve_lower(&self.move[0])
        self.solve_upper(&self.move[0])
        for i in range(n):
            self.trial[i] = x[i] + self.move[i]
        self.held = 0
        excess = 0
        while changes < 50 * n + 50:
            changes += 1
            if excess == 0:
                excess = self.worst_violation(&self.normals[self.held, 0])
                if excess == 0:
                    break
                self.solve_lower(&self.normals[self.held, 0])
                self.multipliers[self.held] = 0
            length = self.orthogonalise(self.held)
            stride = excess / (length * length) if length > 0 else INFINITY
            leaving = -1
            for i in range(self.held - 1, -1, -1):
                self.shares[i] = self.triangle[self.held, i]
                for j in range(i + 1, self.held):
                    self.shares[i] -= self.triangle[j, i] * self.shares[j]
                self.shares[i] /= self.triangle[i, i]
                if self.shares[i] > 0 and self.multipliers[i] < stride * self.shares[i]:
                    stride, leaving = self.multipliers[i] / self.shares[i], i
            if stride == INFINITY:
                break
            for i in range(self.held):
                self.multipliers[i] -= stride * self.shares[i]
            self.multipliers[self.held] += stride
            if length > 0:
                memcpy(&self.direction[0], &self.basis[self.held, 0], n * sizeof(double))
                self.solve_upper(&self.direction[0])
                for j in range(n):
                    self.trial[j] -= stride * length * self.direction[j]
            if leaving < 0:
                self.held += 1
                excess = 0
                continue
            excess = max(excess - stride * length * length, 1e-300)
            for i in range(leaving, self.held):
                memcpy(&self.normals[i, 0], &self.normals[i + 1, 0], n * sizeof(double))
                self.multipliers[i] = self.multipliers[i + 1]
            self.held -= 1
            for i in range(leaving, self.held):
                self.orthogonalise(i)
        for i in range(n):
            if self.trial[i] < self.lower[i] + slack():
                self.trial[i] = self.lower[i]
            elif self.trial[i] > self.upper[i] - slack():
                self.trial[i] = self.upper[i]


cdef class CallbackMarquardt(Marquardt):
    """Marquardt's method on a problem written in Python."""

    cdef readonly Py_ssize_t iterations
    cdef readonly bint converged
    cdef readonly double[::1] history

    def run(self, normal_equations, double[::1] x):
        """Move x, in place, to the nearest minimum, and return the cost there."""
        cdef Descent descent
        self.history, self.converged = np.zeros(self.most_iterations + 1), False
        self.make_feasible(&x[0])
        cost, hessian, gradient = normal_equations(np.array(x))
        begin(&descent, cost)
        self.history[0] = cost
        np.asarray(self.hessian)[:], np.asarray(self.gradient)[: self.size] = hessian, gradient
        while goes_on(&descent, self.most_iterations):
            self.propose(&descent, &x[0])
            if has_settled(&descent, self.tolerance):
                self.converged = True
                break
            cost, hessian, gradient = normal_equations(np.array(self.trial[: self.size]))
            if accepts(&descent, cost):
                memcpy(&x[0], &self.trial[0], self.size * sizeof(double))
                self.history[descent.iterations] = cost
                np.asarray(self.hessian)[:], np.asarray(self.gradient)[: self.size] = hessian, gradient
        self.iterations = descent.iterations
        return descent.cost
