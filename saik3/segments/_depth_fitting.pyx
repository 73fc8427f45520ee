"""Kernels of the depth-fitting segment."""

from libc.math cimport NAN, fabs

from emulator.kernel cimport Unit, add, div, is_gap, linear, load, mul, root, store, sub

from saik3._runtime.depths cimport Depths


def edges(Depths depths, Py_ssize_t target, Py_ssize_t source):
    """The root of each step's size, less their mean, over their standard deviation. Zero at a gap."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i, count = 0
    cdef double x, mean = 0, square = 0, spread = 0
    with nogil:
        for i in range(depths.first, depths.last):
            x = fabs(sub(u, load(u, source, i), load(u, source, i - 1))) if i > depths.first else NAN
            if not is_gap(x):
                square = add(u, square, x)
                x = root(u, x)
                mean = add(u, mean, x)
                count += 1
            store(u, target, i, x)
        if count:
            mean = div(u, mean, count)
            square = div(u, square, count)
            spread = root(u, max(linear(u, -mean, mean, square), 0.0))
        # A steady ramp has no edges: what is left of its spread is rounding.
        spread = spread if spread > mul(u, mean, 1.0 / 1024) else 0
        for i in range(depths.first, depths.last):
            x = load(u, target, i)
            store(u, target, i, 0 if is_gap(x) or spread == 0 else div(u, sub(u, x, mean), spread))
    return count


def lagged_product(Depths depths, Py_ssize_t fixed, Py_ssize_t moved, Py_ssize_t lag):
    """The sum of fixed[i] * moved[i + lag]."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    cdef double total = 0
    with nogil:
        for i in range(max(depths.first, depths.first - lag), min(depths.last, depths.last - lag)):
            total = linear(u, load(u, fixed, i), load(u, moved, i + lag), total)
    return depths.processor.real_of(total)


def shift(Depths depths, Py_ssize_t target, Py_ssize_t source, Py_ssize_t lag):
    """target[i] = source[i + lag], with gaps beyond the ends."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    with nogil:
        for i in range(depths.first, depths.last):
            store(u, target, i, load(u, source, i + lag) if depths.first <= i + lag < depths.last else NAN)
