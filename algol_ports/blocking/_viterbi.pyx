"""The paper's recursion 23 over listed states, with a least thickness and, if wanted, a set number of layers.

Each state keeps the cost of its best open layer, and where that began. Each sample keeps its exits: the layers that may
end there. A full transition matrix needs an exit for every state. With the matrix of equation 12 a jump costs the same
from anywhere, so two exits are enough: the best, and the next best for a jump into the best one's state.
"""

import numpy as np

from libc.math cimport INFINITY

from algol_ports.blocking._loss cimport loss


def viterbi(
    const double[:, ::1] values,
    const double[:, ::1] weights,
    double freedom,
    const double[::1] levels,
    const Py_ssize_t[::1] first,
    const Py_ssize_t[:, ::1] members,
    const double[::1] opening,
    const double[::1] stay,
    const double[:, ::1] jump,
    Py_ssize_t thinnest,
    Py_ssize_t layers,
    bint tabled=False,
):
    """The tops and states of the best path; both are empty if there is none.

    `members[j]` holds state j's places in `levels`. `jump` has one row, or a row a state with an infinite diagonal.
    `layers` is 0 for any number. If `tabled`, `values` holds the loss of each level itself, a column a level.
    """
    cdef Py_ssize_t count = values.shape[0], logs = members.shape[1], states = members.shape[0]
    cdef bint dense = jump.shape[0] > 1
    cdef Py_ssize_t exits = states if dense else 2, passes = max(layers, 1)
    cdef Py_ssize_t layer, i, top, j, k, log, level, slot, best = 0, second, found = 0
    cdef double here, whole, opened
    cdef const double* source
    cdef double[:, :, ::1] exit_cost = np.empty((min(passes, 2), count, exits))
    cdef int[:, :, ::1] exit_top = np.empty((passes, count, exits), dtype=np.intc)
    cdef int[:, :, ::1] exit_origin = np.empty((passes, count, exits), dtype=np.intc)
    cdef int[:, :, ::1] exit_state = np.empty((passes, 1 if dense else count, 2), dtype=np.intc)
    cdef double[::1] cost = np.empty(states), entry = np.empty(states)
    cdef double[::1] latest = np.empty(levels.shape[0]), window = np.empty(levels.shape[0])
    cdef int[::1] began = np.zeros(states, dtype=np.intc), origin = np.zeros(states, dtype=np.intc)
    path = np.empty((2, count), dtype=np.intp)
    cdef Py_ssize_t[:, ::1] traced = path

    with nogil:
        for layer in range(passes):
            cost[:] = INFINITY
            window[:] = 0
            for i in range(count):
                top = i - thinnest + 1
                for log in range(logs):
                    for level in range(first[log], first[log + 1]):
                        if tabled:
                            latest[level] = values[i, level]
                        else:
                            latest[level] = loss(values[i, log] - levels[level], weights[i, log], freedom)
                        if thinnest > 1:
                            window[level] += latest[level]
                            if top > 0 and tabled:
                                window[level] -= values[top - 1, level]
                            elif top > 0:
                                window[level] -= loss(
                                    values[top - 1, log] - levels[level], weights[top - 1, log], freedom
                                )

                # What it costs to enter each state at `top`, from the exits of the sample above.
                entry[:] = INFINITY
                source, best = NULL, -1
                if top == 0 and layer == 0:
                    entry[:] = opening
                elif top > 0 and (layer > 0 or not layers):
                    k = max(layer - 1, 0)
                    source = &exit_cost[k % 2, top - 1, 0]
                    if dense:
                        for k in range(states):
                            here = source[k]
                            for j in range(states):
                                entry[j] = min(entry[j], here + jump[k, j])
                    else:
                        best = exit_state[k, top - 1, 0]
                        for j in range(states):
                            entry[j] = source[j == best] + jump[0, j]

                for j in range(states):
                    here = whole = 0
                    for log in range(logs):
                        here += latest[members[j, log]]
                    if thinnest > 1:
                        for log in range(logs):
                            whole += window[members[j, log]]
                        opened = entry[j] + whole + (thinnest - 1) * stay[j]
                    else:
                        opened = entry[j] + here
                    cost[j] += stay[j] + here
                    if opened < cost[j]:
                        slot = j == best
                        if dense and source:
                            for k in range(1, states):
                                if source[k] + jump[k, j] < source[slot] + jump[slot, j]:
                                    slot = k
                        cost[j], began[j], origin[j] = opened, top, slot

                best, second = 0, -1
                for j in range(1, states):
                    if cost[j] < cost[best]:
                        best, second = j, best
                    elif second < 0 or cost[j] < cost[second]:
                        second = j
                for slot in range(exits):
                    j = slot if dense else (second if slot else best)
                    exit_cost[layer % 2, i, slot] = cost[j] if j >= 0 else INFINITY
                    if j >= 0:
                        exit_top[layer, i, slot] = began[j]
                        exit_origin[layer, i, slot] = origin[j]
                        if not dense:
                            exit_state[layer, i, slot] = j

        layer, slot = passes - 1, best if dense else 0
        top = count if cost[best] < INFINITY else 0
        while top > 0:
            i = top - 1
            top = exit_top[layer, i, slot]
            traced[0, found] = top
            traced[1, found] = slot if dense else exit_state[layer, i, slot]
            found += 1
            slot = exit_origin[layer, i, slot]
            layer = max(layer - 1, 0)
    return path[0, :found][::-1].copy(), path[1, :found][::-1].copy()
