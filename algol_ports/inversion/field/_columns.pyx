"""Layers laid on the rows of many wells: where boundaries fall, what they cost, and the best that each well allows.

Costs leave out the sum of the squared readings. `levels` holds each layer's logs, by well, layer and log.
"""

import numpy as np

from libc.math cimport INFINITY


cdef class Columns:
    cdef const double[::1] depth
    cdef const Py_ssize_t[::1] starts
    cdef const double[:, ::1] counts, sums, shallowest, deepest
    cdef const unsigned char[::1] yielding
    cdef Py_ssize_t wells, boundaries, logs

    def __init__(self, depth, starts, counts, sums, yielding, shallowest, deepest):
        self.depth, self.starts, self.counts, self.sums = depth, starts, counts, sums
        self.yielding, self.shallowest, self.deepest = yielding, shallowest, deepest
        self.wells, self.boundaries, self.logs = len(starts) - 1, len(yielding), counts.shape[1]

    cdef inline void order(self, Py_ssize_t well, double* depths) noexcept nogil:
        """From the series' values to boundaries that honour the held tops and do not cross."""
        cdef Py_ssize_t k
        cdef double limit = -INFINITY
        for k in range(self.boundaries):
            depths[k] = min(max(depths[k], self.shallowest[well, k], limit), self.deepest[well, k])
            if not self.yielding[k]:
                limit = depths[k]
            elif k:
                depths[k] = max(depths[k], depths[k - 1])
        for k in range(self.boundaries - 2, -1, -1):
            depths[k] = min(depths[k], depths[k + 1])

    cdef inline Py_ssize_t find(self, Py_ssize_t well, double depth) noexcept nogil:
        """The well's first row at or below a depth. With a constant step, the first guess is right."""
        cdef Py_ssize_t low = self.starts[well], high = self.starts[well + 1] - 1, middle
        depth -= 1e-7
        if not depth > self.depth[low]:
            return low
        if depth > self.depth[high]:
            return high + 1
        middle = low + <Py_ssize_t> ((high - low) * (depth - self.depth[low]) / (self.depth[high] - self.depth[low]))
        if middle < high and self.depth[middle] < depth <= self.depth[middle + 1]:
            return middle + 1
        while high - low > 1:
            middle = (low + high) // 2
            if self.depth[middle] < depth:
                low = middle
            else:
                high = middle
        return high

    cdef inline double cost(self, Py_ssize_t first, Py_ssize_t last, const double* level) noexcept nogil:
        """Of the rows from `first` up to `last` at one level. It changes sign if `last` comes first."""
        cdef Py_ssize_t log
        cdef double total = 0
        for log in range(self.logs):
            total += level[log] * (
                (self.counts[last, log] - self.counts[first, log]) * level[log]
                - 2 * (self.sums[last, log] - self.sums[first, log])
            )
        return total

    def place(self, double[:, :, ::1] depths):
        """Order the series' values in place, by trial, well and boundary. Returns the rows of the layers' edges."""
        cdef Py_ssize_t trial, well, k
        result = np.empty((depths.shape[0], self.wells, self.boundaries + 2), dtype=np.intp)
        cdef Py_ssize_t[:, :, ::1] rows = result
        with nogil:
            for trial in range(depths.shape[0]):
                for well in range(self.wells):
                    self.order(well, &depths[trial, well, 0])
                    rows[trial, well, 0] = self.starts[well]
                    rows[trial, well, self.boundaries + 1] = self.starts[well + 1]
                    for k in range(self.boundaries):
                        rows[trial, well, k + 1] = self.find(well, depths[trial, well, k])
        return result

    def changes(
        self,
        const double[:, ::1] series,
        Py_ssize_t first,
        Py_ssize_t last,
        const double[:, ::1] shifts,
        const double[:, :, ::1] levels,
    ):
        """How the cost changes if the series `first` to `last` move by each column of `shifts`, a row a well."""
        cdef Py_ssize_t trial, well, k, row
        cdef double[::1] now = np.empty(self.boundaries), moved = np.empty(self.boundaries)
        cdef Py_ssize_t[::1] rows = np.empty(self.boundaries, dtype=np.intp)
        result = np.zeros(shifts.shape[1])
        cdef double[::1] totals = result
        with nogil:
            for well in range(self.wells):
                for k in range(self.boundaries):
                    now[k] = series[well, k]
                self.order(well, &now[0])
                for k in range(self.boundaries):
                    rows[k] = self.find(well, now[k])
                for trial in range(shifts.shape[1]):
                    for k in range(self.boundaries):
                        moved[k] = series[well, k] + (shifts[well, trial] if first <= k <= last else 0)
                    self.order(well, &moved[0])
                    for k in range(self.boundaries):
                        row = rows[k] if moved[k] == now[k] else self.find(well, moved[k])
                        if row != rows[k]:
                            totals[trial] += self.cost(rows[k], row, &levels[well, k, 0])
                            totals[trial] -= self.cost(rows[k], row, &levels[well, k + 1, 0])
        return result

    def align(
        self, const Py_ssize_t[::1] edges, const Py_ssize_t[::1] firsts, const double[:, :, :, ::1] levels, bint held
    ):
        """For each set of levels, the rows at which each well by itself has these layers, in order, at least cost.

        A layer may be empty. Well w may have boundaries at `edges[firsts[w]:firsts[w + 1]]`, which begin and end with
        its own ends. `levels` has one row for all wells, or one for each. If `held`, the held tops are honoured.
        """
        cdef Py_ssize_t trial, well, own, edge, layer, layers = levels.shape[2]
        cdef double[::1] best = np.empty(layers)
        cdef unsigned char[:, ::1] entered = np.empty((np.diff(firsts).max(), layers), dtype=np.uint8)
        cdef Py_ssize_t[::1] least = np.zeros(layers, dtype=np.intp)
        cdef Py_ssize_t[::1] most = np.full(layers, self.depth.shape[0], dtype=np.intp)
        result = np.empty((levels.shape[0], self.wells, layers + 1), dtype=np.intp)
        cdef Py_ssize_t[:, :, ::1] rows = result
        with nogil:
            for well in range(self.wells):
                own = well if levels.shape[1] > 1 else 0
                for layer in range(1, layers if held else 0):
                    least[layer] = self.find(well, self.shallowest[well, layer - 1])
                    most[layer] = self.find(well, self.deepest[well, layer - 1])
                for trial in range(levels.shape[0]):
                    for layer in range(layers):
                        best[layer] = INFINITY if layer else 0
                    for edge in range(firsts[well], firsts[well + 1]):
                        for layer in range(layers):
                            if edge > firsts[well]:
                                best[layer] += self.cost(edges[edge - 1], edges[edge], &levels[trial, own, layer, 0])
                            entered[edge - firsts[well], layer] = (
                                layer and best[layer - 1] < best[layer] and least[layer] <= edges[edge] <= most[layer]
                            )
                            if entered[edge - firsts[well], layer]:
                                best[layer] = best[layer - 1]
                    edge = firsts[well + 1] - 1
                    rows[trial, well, 0], rows[trial, well, layers] = self.starts[well], self.starts[well + 1]
                    for layer in range(layers - 1, 0, -1):
                        while edge > firsts[well] and not entered[edge - firsts[well], layer]:
                            edge -= 1
                        rows[trial, well, layer] = edges[edge]
        return result
