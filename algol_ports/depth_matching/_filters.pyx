"""Filtering and resampling one curve. Arrays are contiguous, and positions are in samples."""

import numpy as np

from libc.math cimport NAN, exp, fabs, isfinite

from algol_ports.depth_matching._arithmetic cimport larger, smaller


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


def less_local_mean(const double[::1] values, const double[::1] weights, double reach):
    """The values less their weighted mean, in which weights also fall as exp(-distance / reach). NaN has no weight."""
    cdef Py_ssize_t n = values.shape[0], i
    # The tiny term keeps the sums out of the slow subnormal range in a long gap.
    cdef double decay = exp(-1 / reach), tiny = 1e-200, total = 0, mass = 0
    cdef bint known
    result = np.empty(n)
    cdef double[::1] out = result, masses = np.empty(n)
    with nogil:
        for i in range(n):
            known = isfinite(values[i])
            total = decay * total + (weights[i] * values[i] + tiny if known else tiny)
            mass = decay * mass + (weights[i] + tiny if known else tiny)
            out[i] = total
            masses[i] = mass
        total = mass = 0
        for i in range(n - 1, -1, -1):
            known = isfinite(values[i])
            out[i] = values[i] - (out[i] + decay * total) / (masses[i] + decay * mass)
            total = decay * total + (weights[i] * values[i] + tiny if known else tiny)
            mass = decay * mass + (weights[i] + tiny if known else tiny)
    return result


cdef inline double tangent(const double *y, Py_ssize_t i, Py_ssize_t n) noexcept nogil:
    """Equations 3.5 and 3.6."""
    if i < 2 and i + 1 < n:
        return y[i + 1] - y[i]
    if i >= n - 2:
        return y[i] - y[i - 1]
    return (y[i - 2] - y[i + 2] + 8 * (y[i + 1] - y[i - 1])) * (1.0 / 12)


def slopes(const double[::1] values):
    """The derivative for a step of 1. It needs two values or more."""
    cdef Py_ssize_t n = values.shape[0], i
    result = np.empty(n)
    cdef double[::1] out = result
    with nogil:
        for i in range(n):
            out[i] = tangent(&values[0], i, n)
    return result


def interpolate(const double[::1] depth, const double[::1] values, const double[::1] at, double step, bint nearest):
    """See `resample`. It needs two depths or more, and takes linear time where `at` ascends."""
    cdef Py_ssize_t n = depth.shape[0], i, above = 0, closest
    cdef double z, share, rise, bend, value
    cdef bint joined
    result = np.empty(at.shape[0])
    cdef double[::1] out = result
    with nogil:
        for i in range(at.shape[0]):
            z = at[i]
            while above > 0 and z < depth[above]:
                above -= 1
            while above < n - 2 and z >= depth[above + 1]:
                above += 1
            share = (z - depth[above]) / (depth[above + 1] - depth[above])
            closest = above + (share > 0.5)
            joined = 0 <= share <= 1 and depth[above + 1] - depth[above] <= 2.5 * step
            rise = values[above + 1] - values[above]
            if joined and not nearest and isfinite(rise):
                bend = (1 - share) * (tangent(&values[0], above, n) - rise)
                bend -= share * (tangent(&values[0], above + 1, n) - rise)
                value = values[above] + share * (rise + ((1 - share) * bend if isfinite(bend) else 0))
                value = larger(value, smaller(values[above], values[above + 1]))
                out[i] = smaller(value, larger(values[above], values[above + 1]))
            elif isfinite(values[closest]) and ((joined and nearest) or fabs(z - depth[closest]) <= 0.501 * step):
                out[i] = values[closest]
            else:
                out[i] = NAN
    return result
