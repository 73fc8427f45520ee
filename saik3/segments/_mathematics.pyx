"""Kernels of the mathematics segment. A vector is named by its drum address."""

from libc.stdint cimport uint32_t

from emulator.kernel cimport (
    Unit, add, cell, div, exponential, is_gap, linear, ln, load, mul, set_cell, store, sub, to_real,
)

from saik3._runtime.depths cimport CELL_MASK, CELL_SHIFT, CELLS, Depths, cell_of, holds, set_field


def fill(Depths depths, Py_ssize_t target, double value):
    cdef Py_ssize_t i
    with nogil:
        value = to_real(depths.unit, value)
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                store(depths.unit, target, i, value)


def transform(Depths depths, Py_ssize_t target, Py_ssize_t source, double gain, double offset):
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                store(u, target, i, linear(u, gain, load(u, source, i), offset))


def combine(Depths depths, Py_ssize_t target, Py_ssize_t source, double gain, Py_ssize_t other):
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                store(u, target, i, linear(u, gain, load(u, source, i), load(u, other, i)))


def product(Depths depths, Py_ssize_t xs, Py_ssize_t ys, double[::1] products):
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    with nogil:
        for i in range(depths.first, min(depths.last, products.shape[0])):
            products[i] = mul(u, load(u, xs, i), load(u, ys, i))


def logarithm(Depths depths, Py_ssize_t target, Py_ssize_t source, double gain, double offset, double floor, int sign):
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    cdef double x
    with nogil:
        floor = to_real(u, floor)
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                x = load(u, source, i)
                if gain != 1 or offset != 0:
                    x = linear(u, gain, x, offset)
                store(u, target, i, sign * ln(u, floor if x < floor else x))


def exponent(Depths depths, Py_ssize_t target, Py_ssize_t source, double gain, double offset):
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                store(u, target, i, exponential(u, linear(u, gain, load(u, source, i), offset)))


def mark_range(Depths depths, uint32_t bit, Py_ssize_t source, double low, double high):
    cdef Py_ssize_t i, count = 0
    cdef bint inside
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                inside = low <= load(depths.unit, source, i) <= high
                set_field(depths, i, bit, bit if inside else 0)
                count += inside
    return count


def mark_cells(Depths depths, Py_ssize_t source, double low, double high):
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    cdef double place, gain
    with nogil:
        gain = div(u, CELLS, sub(u, high, low))
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                place = mul(u, gain, sub(u, load(u, source, i), low))
                set_field(depths, i, CELL_MASK, <uint32_t>(min(place, CELLS - 1) if place > 0 else 0) << CELL_SHIFT)


cdef Py_ssize_t gather(Depths depths, Py_ssize_t source, Py_ssize_t target) noexcept nogil:
    """Copy the selected values that are not gaps to the start of `target`, and count them."""
    cdef Py_ssize_t i, length = 0
    cdef double x
    for i in range(depths.first, depths.last):
        if holds(depths, i):
            x = load(depths.unit, source, i)
            if not is_gap(x):
                store(depths.unit, target, length, x)
                length += 1
    return length


cdef double ranked(Unit *u, Py_ssize_t vector, Py_ssize_t length, Py_ssize_t rank) noexcept nogil:
    """The value that sorting would put at `rank`, by Hoare's FIND. It scans in order, as paging needs."""
    cdef Py_ssize_t low = 0, high = length - 1, i, j
    cdef double pivot, left, right
    while low < high:
        pivot = load(u, vector, (low + high) // 2)
        i, j = low, high
        while i <= j and not u.stop:
            left, right = load(u, vector, i), load(u, vector, j)
            while left < pivot and i < high:
                i += 1
                left = load(u, vector, i)
            while pivot < right and j > low:
                j -= 1
                right = load(u, vector, j)
            if i <= j:
                store(u, vector, i, right)
                store(u, vector, j, left)
                i += 1
                j -= 1
        if u.stop or j < rank < i:
            break
        if rank <= j:
            high = j
        else:
            low = i
    return load(u, vector, rank)


def quantiles(Depths depths, Py_ssize_t source, Py_ssize_t scratch, shares):
    cdef Py_ssize_t length = gather(depths, source, scratch)
    if not length:
        return []
    return [depths.processor.real_of(ranked(depths.unit, scratch, length, round(s * (length - 1)))) for s in shares]


def moments(Depths depths, Py_ssize_t xs, Py_ssize_t ys, Py_ssize_t weights):
    """Count, means, variances and covariance. With `weights`, a core array, each cell of the plot counts alike."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i, count = 0
    cdef Py_ssize_t members[16]
    cdef double x, y, dx, dy, weight = 1, total = 0, x0 = 0, y0 = 0, sx = 0, sy = 0, sxx = 0, syy = 0, sxy = 0
    cdef bint weighted = weights >= 0
    with nogil:
        for i in range(16):
            members[i] = 0
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                if not count:  # sums about the first point keep their digits
                    x0, y0 = load(u, xs, i), load(u, ys, i)
                members[cell_of(depths, i)] += 1
                count += 1
        if weighted:
            for i in range(CELLS):
                # A few strays in an almost empty cell must not count like a full one.
                set_cell(u, weights, i, div(u, 1, max(members[i], count // (2 * CELLS), 5)))
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                x = dx = sub(u, load(u, xs, i), x0)
                y = dy = sub(u, load(u, ys, i), y0)
                if weighted:
                    weight = cell(u, weights, cell_of(depths, i))
                    x, y = mul(u, weight, dx), mul(u, weight, dy)
                total, sx, sy = add(u, total, weight), add(u, sx, x), add(u, sy, y)
                sxx, syy, sxy = linear(u, x, dx, sxx), linear(u, y, dy, syy), linear(u, x, dy, sxy)
        if count:
            sx, sy = div(u, sx, total), div(u, sy, total)
            sxx = max(linear(u, -sx, sx, div(u, sxx, total)), 0.0)
            syy = max(linear(u, -sy, sy, div(u, syy, total)), 0.0)
            sxy = linear(u, -sx, sy, div(u, sxy, total))
            sx, sy = add(u, sx, x0), add(u, sy, y0)
    return count, *[depths.processor.real_of(value) for value in (sx, sy, sxx, syy, sxy)]
