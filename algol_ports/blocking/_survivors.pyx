"""The paper's recursion 26 to 28 for steps plus a trend.

A path's future depends on its state and on the trend S that it has gathered. The paper keeps one survivor a state,
whatever its S, and so can lose the best path. Here the range of S is cut into bins, and each state keeps a survivor in
each bin. With one bin this is the paper's recursion.
"""

import numpy as np

from libc.math cimport INFINITY

from algol_ports.blocking._loss cimport loss


def survive(
    const double[::1] values,
    const double[::1] weights,
    const Py_ssize_t[::1] places,
    double freedom,
    const double[::1] level,
    const double[::1] slope,
    double stay,
    double jump,
    double lowest,
    double width,
    Py_ssize_t bins,
):
    """Each sample's state on the best path found. State j is `level[j]` with `slope[j]`."""
    cdef Py_ssize_t count = values.shape[0], states = level.shape[0], cells = bins * states
    cdef Py_ssize_t i, cell, row, best, j, k, target, new = 0, old
    cdef double trend, total, run, density = 1 / width
    cdef bint jumps
    cdef double[:, ::1] cost = np.full((2, cells), np.inf), gathered = np.zeros((2, cells))
    cdef int[:, ::1] origin = np.empty((count, cells), dtype=np.intc)
    result = np.empty(count, dtype=np.intp)
    cdef Py_ssize_t[::1] path = result

    with nogil:
        for j in range(states):
            trend = slope[j] * (places[0] + 1)
            cell = states * <Py_ssize_t> min(max((trend - lowest) * density, 0), bins - 1) + j
            cost[0, cell] = loss(values[0] - level[j] - trend, weights[0], freedom)
            gathered[0, cell] = trend
        for i in range(1, count):
            old, new = new, 1 - new
            cost[new, :] = INFINITY
            run = places[i] - places[i - 1]
            for row in range(bins):
                best = row * states
                for cell in range(best + 1, best + states):
                    if cost[old, cell] < cost[old, best]:
                        best = cell
                for k in range(states):
                    cell = row * states + k
                    if cost[old, cell] == INFINITY:
                        continue
                    # The survivors of a narrow bin have much the same trend, so only the cheapest need jump.
                    jumps = bins == 1 or cell == best
                    for j in range(0 if jumps else k, states if jumps else k + 1):
                        trend = gathered[old, cell] + slope[j] * run
                        total = cost[old, cell] + (stay if j == k else jump)
                        total += loss(values[i] - level[j] - trend, weights[i], freedom)
                        target = states * <Py_ssize_t> min(max((trend - lowest) * density, 0), bins - 1) + j
                        if total < cost[new, target]:
                            cost[new, target], gathered[new, target], origin[i, target] = total, trend, cell
        best = 0
        for cell in range(cells):
            if cost[new, cell] < cost[new, best]:
                best = cell
        for i in range(count - 1, -1, -1):
            path[i] = best % states
            best = origin[i, best]
    return result
