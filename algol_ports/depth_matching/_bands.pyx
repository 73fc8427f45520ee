"""Products with a banded matrix B, whose row i holds `values[:, i]` from column `first[i]` on."""

import numpy as np

from algol_ports.depth_matching._arithmetic cimport dot

# Rows that are treated at once, so that they stay in the cache.
cdef enum:
    BLOCK = 512


cdef inline Py_ssize_t block_end(const Py_ssize_t[::1] first, Py_ssize_t start) noexcept nogil:
    """The end of the rows from `start` on that begin in one column."""
    cdef Py_ssize_t stop = start + 1, most = min(start + BLOCK, first.shape[0])
    while stop < most and first[stop] == first[start]:
        stop += 1
    return stop


def product(const Py_ssize_t[::1] first, const double[:, ::1] values, const double[::1] coefficients):
    """B·a."""
    cdef Py_ssize_t start = 0, stop, i, j
    cdef double factor
    result = np.zeros(first.shape[0])
    cdef double[::1] out = result
    with nogil:
        while start < first.shape[0]:
            stop = block_end(first, start)
            for j in range(values.shape[0]):
                factor = coefficients[first[start] + j]
                for i in range(start, stop):
                    out[i] += factor * values[j, i]
            start = stop
    return result


def gather(const Py_ssize_t[::1] first, const double[:, ::1] values, const double[::1] vector, Py_ssize_t size):
    """Bᵀ·v."""
    cdef Py_ssize_t start = 0, stop, j
    result = np.zeros(size)
    cdef double[::1] out = result
    with nogil:
        while start < first.shape[0]:
            stop = block_end(first, start)
            for j in range(values.shape[0]):
                out[first[start] + j] += dot(&values[j, start], &vector[start], stop - start)
            start = stop
    return result


def normal(const Py_ssize_t[::1] first, const double[:, ::1] values, const double[::1] weights, Py_ssize_t size):
    """Bᵀ·W·B in LAPACK's lower band storage: element [d, c] is that of row c + d and column c."""
    cdef Py_ssize_t width = values.shape[0], start = 0, stop, i, j, k
    cdef double[BLOCK] weighted
    result = np.zeros((width, size))
    cdef double[:, ::1] out = result
    with nogil:
        while start < first.shape[0]:
            stop = block_end(first, start)
            for j in range(width):
                for i in range(start, stop):
                    weighted[i - start] = weights[i] * values[j, i]
                for k in range(j, width):
                    out[k - j, first[start] + j] += dot(weighted, &values[k, start], stop - start)
            start = stop
    return result


def variance(const Py_ssize_t[::1] first, const double[:, ::1] values, const double[:, ::1] covariance):
    """The diagonal of B·C·Bᵀ, for a symmetric C."""
    cdef Py_ssize_t width = values.shape[0], start = 0, stop, i, j, k
    cdef double factor
    result = np.zeros(first.shape[0])
    cdef double[::1] out = result
    with nogil:
        while start < first.shape[0]:
            stop = block_end(first, start)
            for j in range(width):
                for k in range(j, width):
                    factor = (1 if k == j else 2) * covariance[first[start] + j, first[start] + k]
                    for i in range(start, stop):
                        out[i] += factor * values[j, i] * values[k, i]
            start = stop
    return result


def legendre(const double[::1] x, Py_ssize_t degree):
    """Legendre's polynomials at `x`, a row each, by Bonnet's recursion."""
    cdef Py_ssize_t i, k
    cdef double a, b
    result = np.empty((degree + 1, x.shape[0]))
    result[0] = 1
    cdef double[:, ::1] out = result
    with nogil:
        for k in range(1, degree + 1):
            a, b = (2.0 * k - 1) / k, (k - 1.0) / k
            for i in range(x.shape[0]):
                out[k, i] = a * x[i] * out[k - 1, i] - b * out[max(k - 2, 0), i]
    return result
