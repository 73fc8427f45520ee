"""Kernel of the interpolation segment: Lagrange's polynomial in a gate that moves along the tape."""

from libc.math cimport NAN, fabs, floor

from emulator.kernel cimport Unit, add, cell, div, exponential, is_gap, linear, ln, mul, set_cell, store, sub, to_real

from saik3._runtime.depths cimport Depths

cdef double ON_SAMPLE = 1e-4  # of a step


cdef struct Gate:
    Py_ssize_t address, size  # a ring of reals in core


cdef inline double held(Unit *u, Gate gate, Py_ssize_t sample) noexcept nogil:
    return cell(u, gate.address, sample % gate.size)


cdef double lagrange(
    Unit *u, Gate gate, Py_ssize_t above, Py_ssize_t reach, double fraction, bint logarithmic
) noexcept nogil:
    """The polynomial through `reach` samples on each side, in barycentric form: its weights are ±binomials."""
    cdef Py_ssize_t j, degree = 2 * reach - 1
    cdef double weight = 1, term, value, numerator = 0, denominator = 0
    for j in range(degree + 1):
        value = held(u, gate, above - reach + 1 + j)
        term = div(u, weight, add(u, fraction, reach - 1 - j))
        numerator = linear(u, term, ln(u, value) if logarithmic else value, numerator)
        denominator = add(u, denominator, term)
        weight = div(u, mul(u, weight, j - degree), j + 1)
    value = div(u, numerator, denominator)
    return exponential(u, value) if logarithmic else value


def resample(
    Depths depths, Py_ssize_t target, const double[::1] numbers, double start, double ratio, Py_ssize_t degree,
    bint logarithmic, Py_ssize_t gate_address,
):
    """Depth i lies `start + i * ratio` samples into `numbers`, which pass through the gate once, in order."""
    cdef Unit *u = depths.unit
    cdef Gate gate = Gate(gate_address, degree + 2)
    cdef Py_ssize_t i, above, reach, taken = 0, length = numbers.shape[0], half = (degree + 1) // 2
    cdef double place, fraction, value
    with nogil:
        for i in range(depths.first, depths.last):
            place = linear(u, i, ratio, start)
            if not -1 < place < length:
                store(u, target, i, NAN)
                continue
            above = <Py_ssize_t>floor(add(u, place, ON_SAMPLE))
            fraction = sub(u, place, above)
            while taken < min(length, above + half + 1):
                set_cell(u, gate.address, taken % gate.size, to_real(u, numbers[taken]))
                taken += 1
            # The gate stays centred: near an end or a gap it narrows, since a lopsided polynomial rings.
            reach = 0
            while (
                reach < half
                and above - reach >= 0
                and above + reach + 1 < length
                and not is_gap(held(u, gate, above - reach))
                and not is_gap(held(u, gate, above + reach + 1))
            ):
                reach += 1
            if fabs(fraction) <= ON_SAMPLE and 0 <= above < length:
                value = held(u, gate, above)
            else:
                value = lagrange(u, gate, above, reach, fraction, logarithmic) if reach else NAN
            store(u, target, i, value)
