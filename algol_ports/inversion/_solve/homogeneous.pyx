"""Marquardt's method on many homogeneous layers, each known by the count and the mean of each log's samples."""

import numpy as np

from libc.string cimport memset

from algol_ports.inversion._model.response cimport Response
from algol_ports.inversion._solve.marquardt cimport Marquardt

# A single depth starts from the result above it if their readings differ by less than this mean square.
cdef double ALIKE = 6


cdef inline double sums(
    Py_ssize_t n,
    Py_ssize_t logs,
    const double* values,
    const double* slopes,
    const double* means,
    const double* counts,
    double* hessian,
    double* gradient,
) noexcept nogil:
    """The weighted sum of squares. Writes the lower triangle of J'J, and J'r."""
    cdef Py_ssize_t i, j, log
    cdef double residual, weighted, cost = 0
    memset(hessian, 0, n * n * sizeof(double))
    memset(gradient, 0, n * sizeof(double))
    for log in range(logs):
        if counts[log] == 0:
            continue
        residual = values[log] - means[log]
        cost += counts[log] * residual * residual
        for i in range(n):
            weighted = counts[log] * slopes[log * n + i]
            gradient[i] += weighted * residual
            for j in range(i + 1):
                hessian[i * n + j] += weighted * slopes[log * n + j]
    return cost


cdef class LayerMarquardt(Marquardt):
    cdef Response response
    cdef const Py_ssize_t[::1] free
    # The logs and their slopes by the unknowns, at the point `seen`.
    cdef double[::1] values, slopes, seen
    cdef bint has_seen, by_texture
    cdef double[::1] jacobian
    cdef Py_ssize_t zone
    cdef double* parameters
    cdef const double* means
    cdef const double* counts

    cdef void linearise(self, const double* x) noexcept nogil:
        cdef Py_ssize_t i, log, n = self.size, width = self.response.parameter_count
        cdef double* values = &self.values[0]
        cdef double* jacobian = &self.jacobian[0]
        cdef double* slopes = &self.slopes[0]
        cdef const Py_ssize_t* free = &self.free[0]
        cdef double scale
        for i in range(n):
            self.parameters[free[i]] = self.seen[i] = x[i]
        self.response.complete(self.zone, self.parameters)
        self.response.respond_with(self.zone, self.parameters, values, jacobian, self.by_texture)
        for log in range(self.response.log_count):
            scale = 1 / max(self.response.relative[log] * abs(values[log]), self.response.floor[log])
            for i in range(n):
                slopes[log * n + i] = scale * jacobian[log * width + free[i]]
        self.response.stabilise(values, NULL)

    cdef double evaluate(self, const double* x, double* hessian, double* gradient) except? -1 nogil:
        cdef Py_ssize_t n = self.size
        cdef const double* slopes = &self.slopes[0]
        cdef Py_ssize_t logs = self.response.log_count
        if not self.has_seen:
            self.linearise(x)
        self.has_seen = False
        # With the size as a constant, the compiler unrolls the loops of the usual cases.
        if n == 3:
            return sums(3, logs, &self.values[0], slopes, self.means, self.counts, hessian, gradient)
        if n == 4:
            return sums(4, logs, &self.values[0], slopes, self.means, self.counts, hessian, gradient)
        return sums(n, logs, &self.values[0], slopes, self.means, self.counts, hessian, gradient)

    cdef bint resembles_the_last(self) noexcept nogil:
        """Whether this layer and the one before it are single depths with the same logs, which read alike."""
        cdef Py_ssize_t log, logs = self.response.log_count
        cdef double distance = 0
        for log in range(logs):
            if self.counts[log] != self.counts[log - logs] or self.counts[log] > 1:
                return False
            distance += self.counts[log] * (self.means[log] - self.values[log]) ** 2
        return distance < ALIKE * logs

    def run(
        self,
        Response response,
        const Py_ssize_t[::1] free,
        Py_ssize_t zone,
        const double[:, ::1] means,
        const double[:, ::1] counts,
        double[:, ::1] parameters,
        double[::1] costs,
        unsigned char[::1] converged,
        double[::1] history,
        bint chained,
    ):
        """Fit the columns `free` of each row of `parameters` in place. Adds each iteration's cost to `history`.

        If the rows are `chained`, they are neighbouring depths with the same constants, and may start from each other.
        """
        cdef Py_ssize_t layer, i
        cdef double[::1] x = np.empty(self.size)
        cdef double[::1] settled = np.zeros(self.most_iterations + 2)
        self.response, self.free, self.zone = response, free, zone
        self.values, self.slopes = np.empty(response.log_count), np.empty(response.log_count * self.size)
        self.jacobian, self.seen = np.empty(response.log_count * response.parameter_count), np.empty(self.size)
        self.by_texture = free[self.size - 1] >= response.solids + 3
        with nogil:
            for layer in range(parameters.shape[0]):
                self.parameters, self.means, self.counts = &parameters[layer, 0], &means[layer, 0], &counts[layer, 0]
                self.has_seen = chained and layer > 0 and converged[layer - 1] and self.resembles_the_last()
                for i in range(self.size):
                    x[i] = self.seen[i] if self.has_seen else self.parameters[free[i]]
                costs[layer] = self.minimise(&x[0])
                converged[layer] = self.converged
                for i in range(self.size):
                    self.parameters[free[i]] = x[i]
                self.response.complete(zone, self.parameters)
                for i in range(self.iterations):
                    history[i] += self.history[i]
                settled[self.iterations] += costs[layer]
            for i in range(self.most_iterations + 1):
                history[i] += settled[i]
                settled[i + 1] += settled[i]
