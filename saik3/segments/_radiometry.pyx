"""Kernel of the radiometry segment."""

from emulator.kernel cimport Unit, add, exponential, is_gap, linear, load, mul, store, sub, to_real

from saik3._runtime.depths cimport Depths, holds


def correct(
    Depths depths, Py_ssize_t log, bint proportional, double zero, Py_ssize_t caliper, double nominal, double per_inch,
    Py_ssize_t porosity, Py_ssize_t clay, double per_density,
):
    """Add back what the hole and the rock absorbed: to the reading, or in proportion to its height above `zero`."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    cdef double loss, excess, reading
    cdef double water = to_real(u, -1.65), clay_deficit = -0.25, solid_excess = 0.25
    with nogil:
        for i in range(depths.first, depths.last):
            if not holds(depths, i):
                continue
            loss = 0
            if per_inch != 0:
                excess = sub(u, load(u, caliper, i), nominal)
                loss = 0 if is_gap(excess) else mul(u, per_inch, excess)
            if per_density != 0:
                excess = linear(u, clay_deficit, load(u, clay, i), solid_excess)
                excess = linear(u, water, load(u, porosity, i), excess)
                loss = loss if is_gap(excess) else linear(u, per_density, excess, loss)
            reading = load(u, log, i)
            if proportional:
                store(u, log, i, linear(u, sub(u, reading, zero), exponential(u, loss), zero))
            else:
                store(u, log, i, add(u, reading, loss))
