"""Kernels of the first autocalibration segment: finding the edge of a cross-plot, and the band along it."""

from libc.math cimport NAN, fabs
from libc.stdint cimport uint32_t

from emulator.kernel cimport Unit, add, cell, div, linear, ln, load, mul, root, set_cell, store, sub

from saik3._runtime.depths cimport CELL_MASK, CELL_SHIFT, CELLS, Depths, holds, set_field
from saik3.segments._mathematics cimport gather, ranked
from saik3.segments._model cimport Model, clay_conductivity, clay_content, hydrogen_index, sand_conductivity

cdef enum:
    FEWEST_IN_CELL = 4
    OUTER_SHARE = 8  # one depth in this many lies on a cell's edge


cdef double median(Depths depths, Py_ssize_t source, Py_ssize_t scratch) noexcept nogil:
    cdef Py_ssize_t length = gather(depths, source, scratch)
    return ranked(depths.unit, scratch, length, length // 2) if length else 0


def cell_edges(Depths depths, uint32_t bit, vectors, Py_ssize_t scratch, Py_ssize_t table):
    """For each cell, tabulate the medians of three vectors over the depths highest in the second. Counts the rows."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i, number, length, column, rows = 0, ys = vectors[1]
    cdef double threshold
    cdef Depths members, outer
    for number in range(CELLS):
        members = depths.narrowed(depths.first, depths.last, CELL_MASK, number << CELL_SHIFT)
        length = gather(members, ys, scratch)
        if length < FEWEST_IN_CELL:
            continue
        threshold = ranked(u, scratch, length, length - max(3, length // OUTER_SHARE))
        for i in range(members.first, members.last):
            if holds(members, i):
                set_field(members, i, bit, bit if load(u, ys, i) >= threshold else 0)
        outer = members.narrowed(members.first, members.last, bit, bit)
        for column in range(3):
            set_cell(u, table, 3 * rows + column, median(outer, vectors[column], scratch))
        rows += 1
    return rows


cdef inline double slope_between(Unit *u, Py_ssize_t table, Py_ssize_t i, Py_ssize_t j, int column) noexcept nogil:
    cdef double run = sub(u, cell(u, table, 3 * j), cell(u, table, 3 * i))
    return div(u, sub(u, cell(u, table, 3 * j + column), cell(u, table, 3 * i + column)), run) if run > 0 else 0


cdef inline double above(
    Unit *u, Py_ssize_t table, Py_ssize_t row, Py_ssize_t origin, int column, double slope
) noexcept nogil:
    """How far a row lies above the line through another, measured along x."""
    cdef double rise = sub(u, cell(u, table, 3 * row + column), cell(u, table, 3 * origin + column))
    cdef double distance = sub(u, div(u, rise, slope), sub(u, cell(u, table, 3 * row), cell(u, table, 3 * origin)))
    return -distance if slope < 0 else distance


def supporting_line(Depths depths, Py_ssize_t table, Py_ssize_t rows, int third_sign, double tolerance):
    """The falling line through two rows that has the most rows on it and the fewest above it.

    The third column must follow a line of `third_sign` too. Returns both lines, as slope and intercept, or None.
    """
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i, j, row
    cdef double slope, third, distance, other, score, best = 1
    found = None
    for i in range(rows):
        for j in range(i + 2, rows):
            slope, third = slope_between(u, table, i, j, 1), slope_between(u, table, i, j, 2)
            if slope >= 0 or third_sign * third <= 0:
                continue
            score = 0
            for row in range(rows):
                distance, other = above(u, table, row, i, 1, slope), fabs(above(u, table, row, i, 2, third))
                if distance > tolerance:
                    score = sub(u, score, 1)
                elif distance > -tolerance and other < tolerance:
                    # A point for each row on the line, less up to a half for its distance.
                    distance = div(u, add(u, fabs(distance), other), mul(u, 4, tolerance))
                    score = add(u, score, sub(u, 1, distance))
            if score > best:
                best, found = score, (
                    slope, linear(u, -slope, cell(u, table, 3 * i), cell(u, table, 3 * i + 1)),
                    third, linear(u, -third, cell(u, table, 3 * i), cell(u, table, 3 * i + 2)),
                )
    return found and [depths.processor.real_of(value) for value in found]


def mark_band(
    Depths depths, uint32_t bit, Py_ssize_t xs, Py_ssize_t ys, double slope, double intercept, double scale,
    double outward, double inward,
):
    """Mark the depths in a band about a line. Distance is scale * (y - line), and is negative outwards.

    Returns the root mean square distance of those outside the line, and how many lie beyond the band there.
    """
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i, outside = 0, beyond = 0
    cdef double distance, squares = 0
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                distance = mul(u, scale, sub(u, load(u, ys, i), linear(u, slope, load(u, xs, i), intercept)))
                set_field(depths, i, bit, bit if -outward <= distance <= inward else 0)
                if distance < -outward:
                    beyond += 1
                elif distance < 0:
                    squares = linear(u, distance, distance, squares)
                    outside += 1
        squares = root(u, div(u, squares, max(outside, 1)))
    return depths.processor.real_of(squares), beyond


def without_clay(Depths depths, Model model, logs, Py_ssize_t neutrons, Py_ssize_t conductivities):
    """The neutron reading and ln σ that each depth would have without its clay; gaps where nothing would be left."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i, resistivity = logs["resistivity"], gamma = logs["gamma"], neutron = logs["neutron"]
    cdef double clay, porosity, sand, reading
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                clay = clay_content(u, &model, load(u, gamma, i))
                porosity = linear(u, -model.w, clay, hydrogen_index(u, &model, load(u, neutron, i)))
                sand = sub(u, div(u, 1, load(u, resistivity, i)), clay_conductivity(u, &model, clay))
                sand = sand_conductivity(u, &model, clay, sand)
                if porosity > 0 and sand > 0:
                    reading = div(u, sub(u, ln(u, porosity), model.neutron_offset), model.neutron_gain)
                    sand = ln(u, sand)
                else:
                    reading = sand = NAN
                store(u, neutrons, i, reading)
                store(u, conductivities, i, sand)
