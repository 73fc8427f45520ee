"""Marquardt's method on many homogeneous layers, each known by the count and the mean of each log's samples."""

import numpy as np

from libc.string cimport memset

from algol_ports.inversion._solve.marquardt cimport Marquardt
from algol_ports.inversion._model.response cimport Response


cdef class LayerMarquardt(Marquardt):
    cdef Response response
    cdef const Py_ssize_t[::1] free
    cdef double[::1] values, slopes
    cdef double[:, ::1] jacobian
    cdef Py_ssize_t zone
    cdef double* parameters
    cdef const double* means
    cdef const double* counts

    cdef double evaluate(self, const double* x, double* hessian, double* gradient) except? -1 nogil:
        cdef Py_ssize_t i, j, log, n = self.size
        cdef double residual, weighted, cost = 0
        for i in range(n):
            self.parameters[self.free[i]] = x[i]
        self.response.complete(self.zone, self.parameters)
        self.response.respond(self.zone, self.parameters, &self.values[0], &self.jacobian[0, 0])
        self.response.stabilise(&self.values[0], &self.jacobian[0, 0])
        memset(hessian, 0, n * n * sizeof(double))
        memset(gradient, 0, n * sizeof(double))
        for log in range(self.response.log_count):
            if self.counts[log] == 0:
                continue
            residual = self.values[log] - self.means[log]
            cost += self.counts[log] * residual * residual
            for i in range(n):
                self.slopes[i] = self.jacobian[log, self.free[i]]
                weighted = self.counts[log] * self.slopes[i]
                gradient[i] += weighted * residual
                for j in range(i + 1):
                    hessian[i * n + j] += weighted * self.slopes[j]
        return cost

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
    ):
        """Fit the columns `free` of each row of `parameters` in place. Adds each iteration's cost to `history`."""
        cdef Py_ssize_t layer, i
        cdef double[::1] x = np.empty(self.size)
        cdef double[::1] settled = np.zeros(self.most_iterations + 2)
        self.response, self.free, self.zone = response, free, zone
        self.values, self.slopes = np.empty(response.log_count), np.empty(self.size)
        self.jacobian = np.empty((response.log_count, response.parameter_count))
        with nogil:
            for layer in range(parameters.shape[0]):
                self.parameters, self.means, self.counts = &parameters[layer, 0], &means[layer, 0], &counts[layer, 0]
                for i in range(self.size):
                    x[i] = self.parameters[free[i]]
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
