"""The covariance H⁻¹ M H⁻¹ of each layer's own unknowns. NumPy is slow on thousands of small matrices."""

import numpy as np

from libc.math cimport sqrt


cdef inline void invert(Py_ssize_t n, Py_ssize_t width, const double* a, double* inverse, double* work) noexcept nogil:
    """By Cholesky's factor, of the leading n rows and columns of a positive matrix."""
    cdef Py_ssize_t i, j, k
    cdef double total
    for i in range(n):
        for j in range(i + 1):
            total = a[i * width + j]
            for k in range(j):
                total -= work[i * n + k] * work[j * n + k]
            # The diagonal is kept inverted. Rounding must not make it negative.
            work[i * n + j] = total * work[j * n + j] if j < i else 1 / sqrt(max(total, 1e-15 * a[i * width + i]))
    for j in range(n):
        for i in range(j + 1, n):
            total = 0
            for k in range(j, i):
                total -= work[i * n + k] * work[k * n + j]
            work[i * n + j] = total * work[i * n + i]
    for i in range(n):
        for j in range(i + 1):
            total = 0
            for k in range(i, n):
                total += work[k * n + i] * work[k * n + j]
            inverse[i * width + j] = inverse[j * width + i] = total


cdef inline void sandwich(
    Py_ssize_t n, Py_ssize_t width, const double* outer, const double* middle, double* product, double* work
) noexcept nogil:
    cdef Py_ssize_t i, j, k
    cdef double total
    for i in range(n):
        for j in range(n):
            total = 0
            for k in range(n):
                total += outer[i * width + k] * middle[j * width + k]
            work[j] = total
        for j in range(i + 1):
            total = 0
            for k in range(n):
                total += work[k] * outer[j * width + k]
            product[i * width + j] = product[j * width + i] = total


def invert_blocks(
    const double[:, :, ::1] jacobian,
    const double[:, ::1] weights,
    const double[:, ::1] inflation,
    const Py_ssize_t[::1] zones,
    const double[:, ::1] prior,
    const double[:, ::1] span,
    const double[:, :, ::1] stiffness,
    double[:, :, ::1] information,
    double[:, :, ::1] noise,
    double[:, :, ::1] inverse,
    double[:, :, ::1] covariance,
):
    """For each layer write H and M of all unknowns, and H⁻¹ and H⁻¹ M H⁻¹ of its own, which come first.

    `prior`, `span` and `stiffness` have a row a zone, and cover the layer's own unknowns.
    """
    cdef Py_ssize_t layer, datum, zone, i, j, own = prior.shape[1], width = jacobian.shape[2]
    cdef double[::1] work = np.empty(own * own)
    cdef double plain, inflated, term
    with nogil:
        for layer in range(jacobian.shape[0]):
            zone = zones[layer]
            for i in range(width):
                for j in range(i + 1):
                    plain = inflated = 0
                    for datum in range(jacobian.shape[1]):
                        term = weights[layer, datum] * jacobian[layer, datum, i] * jacobian[layer, datum, j]
                        plain += term
                        inflated += term * inflation[layer, datum]
                    if i == j < own:
                        # The last term keeps a singular matrix invertible beside the steep slopes at zero porosity.
                        term = prior[zone, i] + 1e-13 * plain
                        plain += term
                        inflated += term * (span[zone, i] > 0)
                    if i < own:
                        plain += stiffness[zone, i, j]
                    information[layer, i, j] = information[layer, j, i] = plain
                    noise[layer, i, j] = noise[layer, j, i] = inflated
            invert(own, width, &information[layer, 0, 0], &inverse[layer, 0, 0], &work[0])
            sandwich(own, width, &inverse[layer, 0, 0], &noise[layer, 0, 0], &covariance[layer, 0, 0], &work[0])
