"""Kernels of the interpretation segment."""

from libc.math cimport NAN
from libc.stdint cimport uint32_t

from emulator.kernel cimport Unit, add, cell, div, is_gap, linear, ln, load, mul, set_cell, store, sub, to_real

from saik3._runtime.depths cimport TRACE_SHIFT, Depths, holds, set_field
from saik3.segments._model cimport Model, clay_conductivity, clay_content, hydrogen_index, resistivity_porosity

cdef struct Logs:
    Py_ssize_t resistivity, gamma, neutron
    Py_ssize_t clay  # a vector that holds Ci already, or -1 for equation 33

cdef struct Rock:
    double clay, hydrogen, neutron_porosity, resistivity_porosity, clay_conductivity, excess_conductivity


cdef inline Rock rock_at(Unit *u, const Model *model, Logs logs, Py_ssize_t i) noexcept nogil:
    cdef Rock rock
    rock.clay = clay_content(u, model, load(u, logs.gamma, i)) if logs.clay < 0 else load(u, logs.clay, i)
    rock.hydrogen = hydrogen_index(u, model, load(u, logs.neutron, i))
    rock.neutron_porosity = linear(u, -model.w, rock.clay, rock.hydrogen)
    rock.clay_conductivity = clay_conductivity(u, model, rock.clay)
    rock.excess_conductivity = sub(u, div(u, 1, load(u, logs.resistivity, i)), rock.clay_conductivity)
    rock.resistivity_porosity = resistivity_porosity(u, model, rock.clay, rock.excess_conductivity)
    return rock


def interpret(Depths depths, Model model, Logs logs, results, double porosity_cutoff, double clay_cutoff):
    """Equations 33 to 36, into the vectors KpR, Ci, KpN and Krg.

    Where Ci is entered, the Krg vector comes in holding 1 at the depths that may be pay, and 0 at the others.
    """
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i, resistivity_porosities, clay_contents, neutron_porosities, saturations
    cdef Rock rock
    cdef double porosity, saturation
    cdef bint barred
    resistivity_porosities, clay_contents, neutron_porosities, saturations = results
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                rock = rock_at(u, &model, logs, i)
                porosity = max(rock.neutron_porosity, 0.0)
                barred = rock.clay > clay_cutoff or (logs.clay >= 0 and load(u, saturations, i) == 0)
                if barred or porosity <= porosity_cutoff or rock.resistivity_porosity >= porosity:
                    saturation = 0
                else:
                    saturation = div(u, sub(u, porosity, rock.resistivity_porosity), porosity)
                store(u, resistivity_porosities, i, rock.resistivity_porosity)
                store(u, clay_contents, i, rock.clay)
                store(u, neutron_porosities, i, porosity)
                store(u, saturations, i, saturation)


def neutron_deficit(Depths depths, Model model, Logs logs, Py_ssize_t target, double least_clay):
    """By how much the neutron reading lies below the one that clay and KpR imply; a gap where there is less clay."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    cdef Rock rock
    cdef double implied
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                rock = rock_at(u, &model, logs, i)
                implied = linear(u, model.w, rock.clay, rock.resistivity_porosity) if rock.clay >= least_clay else NAN
                store(u, target, i, div(u, ln(u, div(u, implied, rock.hydrogen)), model.neutron_gain))


def dissimilarity(
    Depths depths, Model model, Logs logs, Py_ssize_t target, double tolerance, double neutral, double clay_cutoff
):
    """One less the similarity coefficient: 0 where the three logs agree with the model, and at most 1."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i
    cdef Rock rock
    cdef double porosity_unit, conductivity, shortfall, misfit, tight, cost
    cdef double porosity_floor = to_real(u, 0.05), conductivity_floor = div(u, model.sigma_clay, 16)
    with nogil:
        for i in range(depths.first, depths.last):
            if not holds(depths, i):
                continue
            rock = rock_at(u, &model, logs, i)
            porosity_unit = mul(u, tolerance, add(u, rock.hydrogen, porosity_floor))
            conductivity = mul(u, tolerance, add(u, rock.clay_conductivity, conductivity_floor))
            conductivity = min(div(u, rock.excess_conductivity, conductivity), 1.0)
            conductivity = mul(u, conductivity, conductivity)
            shortfall = conductivity if rock.excess_conductivity < 0 else 0
            tight = div(u, rock.neutron_porosity, porosity_unit)
            cost = min(linear(u, tight, tight, conductivity), 1.0)
            if not is_gap(rock.resistivity_porosity):
                misfit = div(u, sub(u, rock.neutron_porosity, rock.resistivity_porosity), porosity_unit)
                cost = min(cost, linear(u, misfit, misfit, shortfall))
                if misfit > 0 and rock.clay <= clay_cutoff:  # hydrocarbons would do this
                    cost = min(cost, add(u, neutral, shortfall))
            store(u, target, i, cost)


def block_sums(Depths depths, Py_ssize_t source, Py_ssize_t blocks):
    """The sum of a vector over each of `blocks` equal stretches."""
    cdef Py_ssize_t i, block, length = depths.last - depths.first
    cdef double total
    sums = []
    for block in range(blocks):
        total = 0
        for i in range(depths.first + block * length // blocks, depths.first + (block + 1) * length // blocks):
            if holds(depths, i):
                total = add(depths.unit, total, load(depths.unit, source, i))
        sums.append(depths.processor.real_of(total))
    return sums


def choose(Depths depths, costs, uint32_t field, double change_cost, Py_ssize_t totals):
    """Put in `field` the choice among up to four cost vectors that is cheapest in all, with a cost for each change."""
    cdef Unit *u = depths.unit
    cdef Py_ssize_t i, state, best = 0, states = min(len(costs), 4)
    cdef Py_ssize_t vectors[4]
    cdef uint32_t trace
    cdef double total, changed
    for state in range(states):
        vectors[state] = costs[state]
        set_cell(u, totals, state, 0)
    with nogil:
        for i in range(depths.first, depths.last):
            if holds(depths, i):
                changed, trace = add(u, cell(u, totals, best), change_cost), 0
                for state in range(states):
                    total = cell(u, totals, state)
                    trace |= (best if changed < total else state) << (2 * state)
                    set_cell(u, totals, state, add(u, min(total, changed), load(u, vectors[state], i)))
                set_field(depths, i, 0xFF << TRACE_SHIFT, trace << TRACE_SHIFT)
                best = 0
                for state in range(1, states):
                    if cell(u, totals, state) < cell(u, totals, best):
                        best = state
        for i in range(depths.last - 1, depths.first - 1, -1):
            if holds(depths, i):
                set_field(depths, i, field, best * (field & (~field + 1)))
                best = (depths.marks[i] >> (TRACE_SHIFT + 2 * best)) & 3
