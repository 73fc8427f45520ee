"""The sum over all partitions, with each layer's level integrated out: the counterpart of `_sweep`'s minimum."""

import numpy as np

from libc.math cimport INFINITY, exp, log

from algol_ports.blocking._layer_cost cimport FREE, NEAREST, Costs, costs_of

cdef double NEGLIGIBLE = 37  # exp(-37) is lost in a sum with 1


cdef inline double evidence(
    const Costs* costs, const double* variance, double* scratch, Py_ssize_t top, Py_ssize_t base
) noexcept nogil:
    # The logarithm of the layer's likelihood, averaged over a normal law of free levels or over the given levels.
    cdef const double* a = costs.sums + top * costs.width
    cdef const double* b = costs.sums + base * costs.width
    cdef Py_ssize_t curve, level, start, stop
    cdef double exponent = 0, factor = 1, weight, total, least, shares
    for curve in range(costs.logs):
        if costs.kind == FREE or costs.kind == NEAREST:
            weight, total = b[2 * curve] - a[2 * curve], b[2 * curve + 1] - a[2 * curve + 1]
        if costs.kind == FREE:
            shares = 1 + variance[curve] * weight
            exponent += 0.5 * total * total * variance[curve] / shares
            factor *= shares
        else:
            start, stop, least, shares = costs.first[curve], costs.first[curve + 1], INFINITY, 0
            for level in range(start, stop):
                if costs.kind == NEAREST:
                    scratch[level] = costs.bounds[level] * (0.5 * weight * costs.bounds[level] - total)
                else:
                    scratch[level] = b[level] - a[level]
                least = min(least, scratch[level])
            for level in range(start, stop):
                if scratch[level] - least < NEGLIGIBLE:
                    shares += exp(least - scratch[level])
            exponent -= least
            factor *= ((stop - start) / shares) ** 2
        if factor > 1e200:
            exponent -= 0.5 * log(factor)
            factor = 1
    return exponent - 0.5 * log(factor)


def forward(
    int kind,
    const double[:, ::1] sums,
    const double[::1] bounds,
    const Py_ssize_t[::1] first,
    const double[::1] variance,
    Py_ssize_t thinnest,
    double odds,
    double margin,
):
    """For each row, the logarithm of the summed weight of all partitions above it. A layer multiplies it by exp(odds).

    A top is dropped once it trails by more than `margin`, the most that it could regain, and a negligible rest.
    """
    cdef Costs costs = costs_of(kind, sums, bounds, first)
    cdef Py_ssize_t rows = sums.shape[0], row, i, top, live = 0, kept
    cdef double most, shares
    result = np.full(rows, -np.inf)
    cdef double[::1] total = result, value = np.empty(rows), scratch = np.empty(bounds.shape[0])
    cdef Py_ssize_t[::1] tops = np.empty(rows, dtype=np.intp), expires = np.full(rows, rows, dtype=np.intp)
    total[0] = 0
    with nogil:
        for row in range(thinnest, rows):
            if total[row - thinnest] > -INFINITY:
                tops[live] = row - thinnest
                live += 1
            most, kept = -INFINITY, 0
            for i in range(live):
                top = tops[i]
                if expires[top] > row:
                    tops[kept] = top
                    value[kept] = total[top] + evidence(&costs, &variance[0], &scratch[0], top, row)
                    most = max(most, value[kept])
                    kept += 1
            live, shares = kept, 0
            for i in range(live):
                if most - value[i] < NEGLIGIBLE:
                    shares += exp(value[i] - most)
            total[row] = most + log(shares) + odds
            for i in range(live):
                if value[i] < total[row] - margin - NEGLIGIBLE:
                    expires[tops[i]] = min(expires[tops[i]], row + thinnest)
    return result
