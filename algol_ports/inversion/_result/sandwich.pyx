"""The covariance H⁻¹ M H⁻¹ of homogeneous layers that share no unknown. NumPy is slow on many small matrices."""

import numpy as np

from algol_ports.inversion._model.lanes cimport (
    LANES, Row, copy, cross, decompose, dots, fill, gather, rows_of, run_length, solve, take, weigh
)
from algol_ports.inversion._model.response cimport Response


cdef inline void add_knowledge(
    Py_ssize_t n, const double* prior, const double* movable, const double* stiffness, Row* information, Row* noise
) noexcept nogil:
    """Cut the fixed unknowns loose, add what is known without the logs, and fill the upper triangle of M."""
    cdef Py_ssize_t i, j, k
    cdef double term
    for i in range(n):
        for j in range(i + 1):
            if not movable[i] * movable[j]:
                fill(information[i * n + j], 0)
                fill(noise[i * n + j], 0)
            if j == i:
                for k in range(LANES):
                    term = prior[i] + 1e-13 * information[i * n + i][k]
                    information[i * n + i][k] += term
                    noise[i * n + i][k] += term * movable[i]
            else:
                copy(noise[j * n + i], noise[i * n + j])
            if stiffness[i * n + j]:
                for k in range(LANES):
                    information[i * n + j][k] += stiffness[i * n + j]


def layer_covariances(
    Response response,
    const Py_ssize_t[::1] free,
    const Py_ssize_t[::1] zones,
    const double[:, :] parameters,
    const double[:, :] counts,
    const double[:, :] inflation,
    const double[:, ::1] prior,
    const double[:, ::1] movable,
    const double[:, :, ::1] stiffness,
):
    """By layer, the covariance of the parameters `free`. The last three arguments have a row a zone."""
    cdef Py_ssize_t i, j, k, zone, count, first = 0, n = free.shape[0]
    cdef Py_ssize_t logs = response.log_count, width = response.parameter_count
    result = np.empty((n, n, zones.shape[0]))
    cdef double[:, :, ::1] covariance = result
    cdef double[:, ::1] store = np.empty((width + logs * (2 + 2 * n + width) + 3 * n * n + n, LANES))
    cdef Row* room = rows_of(store)
    cdef Row* p = take(&room, width)
    cdef Row* work = take(&room, logs * width)
    cdef Row* values = take(&room, logs)
    cdef Row* weights = take(&room, logs)
    cdef Row* slopes = take(&room, logs * n)
    cdef Row* weighted = take(&room, logs * n)
    cdef Row* information = take(&room, n * n)
    cdef Row* noise = take(&room, n * n)
    cdef Row* inverse = take(&room, n * n)
    cdef Row* half = take(&room, n)
    cdef Row own
    with nogil:
        while first < zones.shape[0]:
            zone, count = zones[first], run_length(zones, first)
            gather(parameters, first, count, p)
            response.linearise(zone, p, &free[0], n, values, slopes, work)
            gather(counts, first, count, weights)
            weigh(n, logs, slopes, weights, weighted)
            cross(n, logs, weighted, slopes, information)
            gather(inflation, first, count, weights)
            weigh(n, logs, weighted, weights, weighted)
            cross(n, logs, weighted, slopes, noise)
            add_knowledge(n, &prior[zone, 0], &movable[zone, 0], &stiffness[zone, 0, 0], information, noise)
            decompose(n, information, 1e-15)
            for i in range(n):
                for j in range(n):
                    fill(inverse[i * n + j], i == j)
                solve(n, information, inverse + i * n)
                for j in range(n):
                    dots(half[j], n, inverse + i * n, 1, noise + j * n, 1)
                for j in range(i + 1):
                    dots(own, n, half, 1, inverse + j * n, 1)
                    for k in range(count):
                        covariance[i, j, first + k] = own[k]
                    for k in range(count):
                        covariance[j, i, first + k] = own[k]
            first += count
    return result.transpose(2, 0, 1)
