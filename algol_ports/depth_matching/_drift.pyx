"""The sums over all paths through a table of lags. A state is a drift and a lag; arrays are contiguous.

From one row to the next a path may draw a new drift, with the chance `renewal` and from the column of `draws` for its
lag. It then moves by d lags with the chance `moves[drift, reach + d]`, or with the chance `jump` starts afresh from
`usual`. A path that leaves the table is lost.
"""

import numpy as np

from libc.math cimport log


cdef inline void shifted(
    const double *source, const double *chances, Py_ssize_t reach, Py_ssize_t lags, int way, double *target
) noexcept nogil:
    """target[j] = Σ chances[reach + d]·source[j + way·d]."""
    cdef Py_ssize_t d, j, by
    cdef double chance
    for j in range(lags):
        target[j] = 0
    for d in range(-reach, reach + 1):
        chance, by = chances[reach + d], way * d
        if chance > 0:
            for j in range(max(-by, 0), min(lags - by, lags)):
                target[j] += chance * source[j + by]


def forward(const double[:, ::1] odds, const double[:, ::1] usual, const double[:, ::1] draws,
            const double[:, ::1] moves, double renewal, double jump, double[:, :, ::1] states):
    """The logarithm of the paths' mean product of `odds`.

    `states` takes the chance of each state, given the rows so far. If it has one row, that is used for all.
    """
    cdef Py_ssize_t rows = odds.shape[0], lags = odds.shape[1], drifts = moves.shape[0], row, k, j, slot
    cdef double total, nats = 0
    cdef double[:, ::1] last = np.array(usual)
    cdef double[::1] either = np.asarray(usual).sum(axis=0), source = np.empty(lags)
    cdef double *target
    with nogil:
        for row in range(rows):
            slot = row % states.shape[0]
            for k in range(drifts):
                target = &states[slot, k, 0]
                for j in range(lags):
                    source[j] = (1 - renewal) * last[k, j] + renewal * draws[k, j] * either[j]
                shifted(&source[0], &moves[k, 0], moves.shape[1] // 2, lags, -1, target)
                for j in range(lags):
                    target[j] = ((1 - jump) * target[j] + jump * usual[k, j]) * odds[row, j]
            either[:] = 0
            for k in range(drifts):
                for j in range(lags):
                    either[j] += states[slot, k, j]
            total = 0
            for j in range(lags):
                total += either[j]
            nats += log(total)
            total = 1 / total
            for j in range(lags):
                either[j] *= total
            for k in range(drifts):
                for j in range(lags):
                    last[k, j] = states[slot, k, j] * total
    return nats


def backward(const double[:, ::1] odds, const double[:, ::1] usual, const double[:, ::1] draws,
             const double[:, ::1] moves, double renewal, double jump, const double[:, :, ::1] states):
    """The chance of each lag in each row, given all rows, but for a factor a row. `states` comes from `forward`."""
    cdef Py_ssize_t rows = odds.shape[0], lags = odds.shape[1], drifts = moves.shape[0], row, k, j
    cdef double afresh, scale
    result = np.zeros((rows, lags))
    cdef double[:, ::1] chances = result, rest = np.ones((drifts, lags)), ahead = np.empty((drifts, lags))
    cdef double[::1] drawn = np.empty(lags)
    with nogil:
        for row in range(rows - 1, -1, -1):
            drawn[:] = 0
            for k in range(drifts):
                for j in range(lags):
                    chances[row, j] += states[row, k, j] * rest[k, j]
                    ahead[k, j] = rest[k, j] * odds[row, j]
                    drawn[j] += usual[k, j] * ahead[k, j]
            afresh = 0
            for j in range(lags):
                afresh += drawn[j]
            scale = (1 - jump) / afresh
            drawn[:] = 0
            for k in range(drifts):
                shifted(&ahead[k, 0], &moves[k, 0], moves.shape[1] // 2, lags, 1, &rest[k, 0])
                for j in range(lags):
                    rest[k, j] = scale * rest[k, j] + jump
                    drawn[j] += draws[k, j] * rest[k, j]
            for k in range(drifts):
                for j in range(lags):
                    rest[k, j] = (1 - renewal) * rest[k, j] + renewal * drawn[j]
    return result
