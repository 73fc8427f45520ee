"""The inner loops of depth matching. Callers pass contiguous arrays of matching shapes; positions are in samples."""

import numpy as np

from libc.math cimport exp, fabs, sqrt


cdef inline double smaller(double a, double b) noexcept nogil:
    return a if a < b else b


cdef inline double larger(double a, double b) noexcept nogil:
    return a if a > b else b


cdef inline double dot(const double *a, const double *b, Py_ssize_t count) noexcept nogil:
    cdef double s0 = 0, s1 = 0, s2 = 0, s3 = 0
    cdef Py_ssize_t i = 0
    while i + 4 <= count:
        s0 += a[i] * b[i]
        s1 += a[i + 1] * b[i + 1]
        s2 += a[i + 2] * b[i + 2]
        s3 += a[i + 3] * b[i + 3]
        i += 4
    while i < count:
        s0 += a[i] * b[i]
        i += 1
    return (s0 + s1) + (s2 + s3)


def median_of_five(const double[::1] values):
    """The running median, with the ends mirrored. It needs three values or more, and no NaN."""
    cdef Py_ssize_t n = values.shape[0], i
    cdef double a, b, c, d, e, low, high
    result = np.empty(n)
    cdef double[::1] out = result
    with nogil:
        for i in range(n):
            a = values[i - 2 if i >= 2 else 2 - i]
            b = values[i - 1 if i >= 1 else 1]
            c = values[i + 1 if i + 1 < n else n - 2]
            d = values[i + 2 if i + 2 < n else 2 * n - 4 - i]
            e = values[i]
            low = larger(smaller(a, b), smaller(c, d))
            high = smaller(larger(a, b), larger(c, d))
            out[i] = larger(smaller(low, high), smaller(larger(low, high), e))
    return result


def local_mean(const double[::1] values, const double[::1] weights, double reach):
    """The weighted mean about each sample, with weights that also fall as exp(-distance / reach)."""
    cdef Py_ssize_t n = values.shape[0], i
    # The tiny term keeps the sums out of the slow subnormal range in a long gap.
    cdef double decay = exp(-1 / reach), tiny = 1e-200, total = 0, mass = 0
    result = np.empty(n)
    cdef double[::1] out = result, masses = np.empty(n)
    with nogil:
        for i in range(n):
            total = decay * total + (weights[i] * values[i] + tiny)
            mass = decay * mass + (weights[i] + tiny)
            out[i] = total
            masses[i] = mass
        total = mass = 0
        for i in range(n - 1, -1, -1):
            out[i] = (out[i] + decay * total) / (masses[i] + decay * mass)
            total = decay * total + (weights[i] * values[i] + tiny)
            mass = decay * mass + (weights[i] + tiny)
    return result


def sample(const double[::1] values, const double[::1] positions):
    """Value and slope of the cubic B-spline whose coefficients are `values`. It is level beyond the ends."""
    cdef Py_ssize_t last = values.shape[0] - 1, count = positions.shape[0], i, k
    cdef double x, t, a, b, c, d, linear, square, cube
    value_array, slope_array = np.empty(count), np.empty(count)
    cdef double[::1] value = value_array, slope = slope_array
    with nogil:
        for i in range(count):
            x = smaller(larger(positions[i], -1), last + 1) + 1
            k = <Py_ssize_t> x
            t = x - k
            k -= 1
            if 1 <= k <= last - 2:
                a, b, c, d = values[k - 1], values[k], values[k + 1], values[k + 2]
            else:
                a, b = values[max(k - 1, 0)], values[min(max(k, 0), last)]
                c, d = values[min(k + 1, last)], values[min(k + 2, last)]
            linear = 0.5 * (c - a)
            square = 0.5 * (a + c) - b
            cube = (d - a) * (1.0 / 6) + 0.5 * (b - c)
            value[i] = b + square * (1.0 / 3) + t * (linear + t * (square + t * cube))
            slope[i] = linear + t * (2 * square + 3 * t * cube)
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


def regress(const double[::1] value, const double[::1] slope, const double[:, ::1] axes, Py_ssize_t window,
            double ridge):
    """Regress `value` on orthonormal `axes` in each window.

    Returns each window's R², and for each sample the derivative of that R² by the sample's position, and the
    Gauss-Newton estimate of minus its second derivative.
    """
    cdef Py_ssize_t n = value.shape[0], windows = (n + window - 1) // window, w, start, count, i, j
    cdef double energy, explained, overlap, share, factor
    shares_array, gradient_array, curvature_array = np.empty(windows), np.zeros(n), np.empty(n)
    cdef double[::1] shares = shares_array, gradient = gradient_array, curvature = curvature_array
    with nogil:
        for w in range(windows):
            start = w * window
            count = min(window, n - start)
            energy = dot(&value[start], &value[start], count) + ridge
            explained = 0
            for j in range(axes.shape[0]):
                overlap = dot(&axes[j, start], &value[start], count)
                explained += overlap * overlap
                for i in range(start, start + count):
                    gradient[i] += overlap * axes[j, i]
            share = explained / energy
            shares[w] = share
            factor = 2 / energy
            for i in range(start, start + count):
                gradient[i] = factor * (gradient[i] - share * value[i]) * slope[i]
                curvature[i] = factor * share * slope[i] * slope[i]
    return shares_array, gradient_array, curvature_array


def regress_at_lags(const double[::1] value, const double[:, ::1] axes, Py_ssize_t window, double ridge):
    """R² of `value[lag:]` on orthonormal `axes`: a row a window, and a column for each lag that `value` has room for."""
    cdef Py_ssize_t n = axes.shape[1], lags = value.shape[0] - n + 1, windows = (n + window - 1) // window
    cdef Py_ssize_t w, start, stop, i, j, lag
    cdef double energy, a, b, c, d
    cdef const double *y
    result = np.zeros((windows, lags))
    cdef double[:, ::1] shares = result
    cdef double[::1] sums = np.empty(lags)
    cdef double *overlap = &sums[0]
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
                    y = &value[i]
                    for lag in range(lags):
                        overlap[lag] += (a * y[lag] + b * y[lag + 1]) + (c * y[lag + 2] + d * y[lag + 3])
                    i += 4
                while i < stop:
                    for lag in range(lags):
                        overlap[lag] += axes[j, i] * value[i + lag]
                    i += 1
                for lag in range(lags):
                    shares[w, lag] += overlap[lag] * overlap[lag]
            energy = dot(&value[start], &value[start], stop - start) + ridge
            for lag in range(lags):
                if lag:
                    energy += value[stop + lag - 1] * value[stop + lag - 1]
                    energy -= value[start + lag - 1] * value[start + lag - 1]
                shares[w, lag] /= energy
    return result


def best_path(const double[:, ::1] scores, const double[::1] costs):
    """A column for each row, with the largest sum of scores less `costs[row]` for each column moved on entering it."""
    cdef Py_ssize_t rows = scores.shape[0], lags = scores.shape[1], row, lag, chosen = 0
    cdef double best, here
    result = np.empty(rows, dtype=np.intp)
    cdef Py_ssize_t[::1] path = result
    cdef double[:, ::1] total = np.empty((rows, lags))
    with nogil:
        for lag in range(lags):
            total[0, lag] = scores[0, lag]
        for row in range(1, rows):
            best = total[row - 1, 0]
            for lag in range(lags):
                best = larger(best - costs[row], total[row - 1, lag])
                total[row, lag] = best
            for lag in range(lags - 1, -1, -1):
                best = larger(best - costs[row], total[row, lag])
                total[row, lag] = best + scores[row, lag]
        for row in range(rows - 1, -1, -1):
            best = -1e300
            for lag in range(lags):
                # Of equal scores the middle one wins: no shift without a reason.
                here = total[row, lag] - 1e-9 * fabs(lag - 0.5 * (lags - 1))
                if row < rows - 1:
                    here -= costs[row + 1] * fabs(lag - path[row + 1])
                if here > best:
                    best, chosen = here, lag
            path[row] = chosen
    return result


def band_product(const Py_ssize_t[::1] first, const double[:, ::1] rows, const double[::1] coefficients):
    """B·a, where row i of B holds `rows[i]` from column `first[i]` on."""
    cdef Py_ssize_t i, j
    cdef double total
    result = np.empty(rows.shape[0])
    cdef double[::1] out = result
    with nogil:
        for i in range(rows.shape[0]):
            total = 0
            for j in range(rows.shape[1]):
                total += rows[i, j] * coefficients[first[i] + j]
            out[i] = total
    return result


def band_gather(const Py_ssize_t[::1] first, const double[:, ::1] rows, const double[::1] values, Py_ssize_t size):
    """Bᵀ·v."""
    cdef Py_ssize_t i, j
    result = np.zeros(size)
    cdef double[::1] out = result
    with nogil:
        for i in range(rows.shape[0]):
            for j in range(rows.shape[1]):
                out[first[i] + j] += rows[i, j] * values[i]
    return result


def band_normal(const Py_ssize_t[::1] first, const double[:, ::1] rows, const double[::1] weights, Py_ssize_t size):
    """Bᵀ·W·B in LAPACK's lower band storage: element [d, c] is that of row c + d and column c."""
    cdef Py_ssize_t width = rows.shape[1], i, j, k
    cdef double weighted
    result = np.zeros((size, width))
    cdef double[:, ::1] out = result
    with nogil:
        for i in range(rows.shape[0]):
            for j in range(width):
                weighted = weights[i] * rows[i, j]
                for k in range(j, width):
                    out[first[i] + j, k - j] += weighted * rows[i, k]
    return result.T
