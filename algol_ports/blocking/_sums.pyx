"""Sums over the rows of the logs, each in one pass and without a table in between."""

import numpy as np

from algol_ports.blocking._loss cimport loss


def moments(
    const double[:, ::1] values,
    const double[:, ::1] weights,
    const Py_ssize_t[::1] places,
    const double[::1] centre,
    bint sloping,
):
    """The running sums for the normal law, of the values less `centre`."""
    cdef Py_ssize_t count = values.shape[0], logs = values.shape[1], each = 5 if sloping else 2, i, log, at
    cdef double weight, weighted, place
    result = np.empty((count + 1, each * logs))
    result[0] = 0
    cdef double[:, ::1] sums = result
    with nogil:
        for i in range(count):
            place = places[i] - places[count // 2]
            for log in range(logs):
                at = each * log
                weight = weights[i, log]
                weighted = weight * (values[i, log] - centre[log])
                sums[i + 1, at] = sums[i, at] + weight
                sums[i + 1, at + 1] = sums[i, at + 1] + weighted
                if sloping:
                    sums[i + 1, at + 2] = sums[i, at + 2] + weight * place
                    sums[i + 1, at + 3] = sums[i, at + 3] + weight * place * place
                    sums[i + 1, at + 4] = sums[i, at + 4] + weighted * place
    return result


def even_moments(const double[:, ::1] values, const double[:, ::1] weights, const double[::1] centre):
    """The running count with the running sums of (value - centre) / sigma, and the sum of their squares.

    None unless each log has one weight throughout.
    """
    cdef Py_ssize_t count = values.shape[0], logs = values.shape[1], i, log
    cdef const double[::1] scale = np.sqrt(weights[0])
    cdef double offset, squares = 0
    result = np.empty((count + 1, logs + 1))
    result[0] = 0
    cdef double[:, ::1] sums = result
    for i in range(count):
        sums[i + 1, 0] = i + 1
        for log in range(logs):
            if weights[i, log] != weights[0, log]:
                return None
            offset = scale[log] * (values[i, log] - centre[log])
            sums[i + 1, log + 1] = sums[i, log + 1] + offset
            squares += offset * offset
    return result, squares


def losses(
    const double[:, ::1] values,
    const double[:, ::1] weights,
    const double[::1] levels,
    const Py_ssize_t[::1] first,
    double freedom,
):
    """The running sums of each level's loss."""
    cdef Py_ssize_t i, log, level
    result = np.zeros((values.shape[0] + 1, levels.shape[0]))
    cdef double[:, ::1] sums = result
    with nogil:
        for i in range(values.shape[0]):
            for log in range(values.shape[1]):
                for level in range(first[log], first[log + 1]):
                    sums[i + 1, level] = sums[i, level] + loss(values[i, log] - levels[level], weights[i, log], freedom)
    return result


def layer_sums(const double[:, ::1] values, const double[:, ::1] weights, const Py_ssize_t[::1] tops):
    """The sums of the weights and of the weighted values, with a row a layer."""
    cdef Py_ssize_t layers = tops.shape[0], layer, i, log, base
    result = np.zeros((2, layers, values.shape[1]))
    cdef double[:, :, ::1] sums = result
    with nogil:
        for layer in range(layers):
            base = tops[layer + 1] if layer + 1 < layers else values.shape[0]
            for i in range(tops[layer], base):
                for log in range(values.shape[1]):
                    sums[0, layer, log] += weights[i, log]
                    sums[1, layer, log] += weights[i, log] * values[i, log]
    return result


def total_losses(const double[:, ::1] values, const double[:, ::1] weights, const double[:, :] fitted, double freedom):
    """Each log's summed loss about `fitted`, which may be NaN where the weight is 0."""
    cdef Py_ssize_t i, log
    result = np.zeros(values.shape[1])
    cdef double[::1] sums = result
    with nogil:
        for i in range(values.shape[0]):
            for log in range(values.shape[1]):
                if weights[i, log] > 0:
                    sums[log] += loss(values[i, log] - fitted[i, log], weights[i, log], freedom)
    return result
