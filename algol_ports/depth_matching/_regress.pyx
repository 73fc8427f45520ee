"""Regressions in windows, and paths through their table. Arrays are contiguous, and positions are in samples."""

import numpy as np

from libc.math cimport fabs, log1p, sqrt

from algol_ports.depth_matching._arithmetic cimport dot, larger, smaller


cdef inline double spline(const double *y, Py_ssize_t last, double position, double *slope) noexcept nogil:
    cdef double x = smaller(larger(position, -1), last + 1) + 1, a, b, c, d
    cdef Py_ssize_t k = <Py_ssize_t> x
    cdef double t = x - k
    k -= 1
    if 1 <= k <= last - 2:
        a, b, c, d = y[k - 1], y[k], y[k + 1], y[k + 2]
    else:
        a, b, c, d = y[max(k - 1, 0)], y[min(max(k, 0), last)], y[min(k + 1, last)], y[min(k + 2, last)]
    cdef double linear = 0.5 * (c - a), square = 0.5 * (a + c) - b, cube = t * ((d - a) * (1.0 / 6) + 0.5 * (b - c))
    slope[0] = linear + t * (2 * square + 3 * cube)
    return b + square * (1.0 / 3) + t * (linear + t * (square + cube))


def sample(const double[::1] values, const double[::1] positions):
    """Value and slope of the cubic B-spline whose coefficients are `values`. It is level beyond the ends."""
    cdef Py_ssize_t count = positions.shape[0], i
    value_array, slope_array = np.empty(count), np.empty(count)
    cdef double[::1] value = value_array, slope = slope_array
    with nogil:
        for i in range(count):
            value[i] = spline(&values[0], values.shape[0] - 1, positions[i], &slope[i])
    return value_array, slope_array


def orthonormalise(const double[:, ::1] curves, Py_ssize_t window, double ridge):
    """Rows that are orthogonal within each window. Their length is 1, or less where little is left of a curve."""
    cdef Py_ssize_t rows = curves.shape[0], n = curves.shape[1], start = 0, count, i, j, k
    cdef double overlap, factor
    result = np.array(curves)
    cdef double[:, ::1] out = result
    cdef double[::1] energies = np.empty(rows)
    with nogil:
        while start < n:
            count = min(window, n - start)
            for j in range(rows):
                for k in range(j):
                    if energies[k] > 1e-9 * ridge:
                        overlap = dot(&out[j, start], &out[k, start], count) / energies[k]
                        for i in range(start, start + count):
                            out[j, i] -= overlap * out[k, i]
                energies[j] = dot(&out[j, start], &out[j, start], count)
            for j in range(rows):
                factor = 1 / sqrt(energies[j] + ridge)
                for i in range(start, start + count):
                    out[j, i] *= factor
            start += window
    return result


def add_score(const double[::1] curve, const double[::1] positions, const double[::1] mask, const double[:, ::1] axes,
              Py_ssize_t window, double ridge, const double[::1] weights, double trust, double step,
              double[::1] parts, double[::1] gradient, double[::1] curvature):
    """Regress the spline of `curve`, read at `positions` and times `mask`, on orthonormal `axes` in each window.

    Adds each window's -weight·ln(1 - trust·R²) to `parts`, its derivative by each point's depth to `gradient`, and the
    Gauss-Newton estimate of minus its second derivative to `curvature`. Samples are `step` apart.
    """
    cdef Py_ssize_t n = positions.shape[0], w, start, count, i, j
    cdef double energy, explained, overlap, share, rise, bend
    cdef double[:, ::1] scratch = np.empty((3, window))
    cdef double *value = &scratch[0, 0]
    cdef double *slope = &scratch[1, 0]
    cdef double *fitted = &scratch[2, 0]
    with nogil:
        for w in range(parts.shape[0]):
            start = w * window
            count = min(window, n - start)
            for i in range(count):
                value[i] = spline(&curve[0], curve.shape[0] - 1, positions[start + i], &slope[i])
            for i in range(count):
                value[i] *= mask[start + i]
                slope[i] *= mask[start + i]
                fitted[i] = 0
            energy = dot(value, value, count) + ridge
            explained = 0
            for j in range(axes.shape[0]):
                overlap = dot(&axes[j, start], value, count)
                explained += overlap * overlap
                for i in range(count):
                    fitted[i] += overlap * axes[j, start + i]
            share = explained / energy
            parts[w] -= weights[w] * log1p(-trust * share)
            rise = 2 * weights[w] * trust / ((1 - trust * share) * energy * step)
            bend = rise * share / step
            for i in range(count):
                gradient[start + i] += rise * (fitted[i] - share * value[i]) * slope[i]
            for i in range(count):
                curvature[start + i] += bend * slope[i] * slope[i]


def shares_at_lags(const double[::1] value, const double[:, ::1] axes, Py_ssize_t window, double ridge,
                   Py_ssize_t every):
    """R² of `value[lag::every]` on orthonormal `axes`: a row a window, and a column for each lag that there is room for.

    It serves to find peaks, for which single precision is enough, and twice as fast.
    """
    cdef Py_ssize_t n = axes.shape[1], lags = value.shape[0] - (n - 1) * every, windows = (n + window - 1) // window
    cdef Py_ssize_t w, start, stop, i, j, lag
    cdef double energy, entering, leaving
    cdef float a, b, c, d
    cdef const float *y
    result = np.zeros((windows, lags), dtype=np.float32)
    cdef float[:, ::1] shares = result
    cdef const float[::1] single = np.asarray(value).astype(np.float32)
    cdef float[::1] sums = np.empty(lags, dtype=np.float32)
    cdef float *overlap = &sums[0]
    with nogil:
        for w in range(windows):
            start = w * window
            stop = min(start + window, n)
            for j in range(axes.shape[0]):
                for lag in range(lags):
                    overlap[lag] = 0
                i = start
                while i + 4 <= stop:
                    a, b, c, d = axes[j, i], axes[j, i + 1], axes[j, i + 2], axes[j, i + 3]
                    y = &single[i * every]
                    for lag in range(lags):
                        overlap[lag] += (a * y[lag] + b * y[lag + every]
                                         + c * y[lag + 2 * every] + d * y[lag + 3 * every])
                    i += 4
                while i < stop:
                    a = axes[j, i]
                    for lag in range(lags):
                        overlap[lag] += a * single[i * every + lag]
                    i += 1
                for lag in range(lags):
                    shares[w, lag] += overlap[lag] * overlap[lag]
            for j in range(min(every, lags)):
                energy = ridge
                for i in range(start, stop):
                    energy += value[i * every + j] * value[i * every + j]
                overlap[j] = energy
                lag = j
                while lag + every < lags:
                    entering, leaving = value[stop * every + lag], value[start * every + lag]
                    energy += entering * entering - leaving * leaving
                    lag += every
                    overlap[lag] = energy
            for lag in range(lags):
                shares[w, lag] /= overlap[lag]
    return result


def best_path(const double[:, ::1] scores, const double[::1] costs):
    """A column for each row, with the largest sum of scores less `costs[row]` for each column moved on entering it."""
    cdef Py_ssize_t rows = scores.shape[0], lags = scores.shape[1], row, lag, chosen = 0
    cdef double best, here, cost, down, up
    result = np.empty(rows, dtype=np.intp)
    cdef Py_ssize_t[::1] path = result
    cdef double[:, ::1] total = np.empty((rows, lags))
    cdef double[::1] from_above = np.empty(lags)
    with nogil:
        # Of equal scores the middle one wins: no shift without a reason.
        for lag in range(lags):
            total[0, lag] = scores[0, lag] - 1e-9 * fabs(lag - 0.5 * (lags - 1))
        for row in range(1, rows):
            cost, up, down = costs[row], -1e300, -1e300
            for lag in range(lags):
                up = larger(up - cost, total[row - 1, lag])
                down = larger(down - cost, total[row - 1, lags - 1 - lag])
                total[row, lag], from_above[lags - 1 - lag] = up, down
            for lag in range(lags):
                total[row, lag] = larger(total[row, lag], from_above[lag]) + scores[row, lag]
        cost = 0
        for row in range(rows - 1, -1, -1):
            best, path[row] = -1e300, chosen
            for lag in range(lags):
                here = total[row, lag] - cost * fabs(lag - path[row]) - 1e-9 * fabs(lag - 0.5 * (lags - 1))
                if here > best:
                    best, chosen = here, lag
            path[row], cost = chosen, costs[row]
    return result
