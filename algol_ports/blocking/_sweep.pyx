"""The optimal partition: after[t] = min over s of before[s] + cost(s, t) + penalty.

Tops s that can never win again are dropped as in PELT. That alone is quadratic in a layer's thickness, since nothing is
dropped inside a layer. So tops are also put to sleep in heaps. A heap knows its members' values at one past row, its
anchor, and value(s, t) >= value(s, anchor) + cost(anchor, t): one cost clears a whole heap, and only the tops that it
does not clear are woken. Heaps merge as the digits of a binary counter do, so there are about log n of them. Most
are never woken, so a heap is put in order only when it first is.
"""

import numpy as np

from libc.math cimport INFINITY
from libc.stdlib cimport free, malloc

from algol_ports.blocking._layer_cost cimport EVEN, FREE, NEAREST, SLOPING, TABULATED, Costs, costs_of, layer_cost

KIND_EVEN, KIND_FREE, KIND_NEAREST, KIND_SLOPING, KIND_TABULATED = EVEN, FREE, NEAREST, SLOPING, TABULATED

cdef enum:
    WAKING_ROWS = 8  # how often the waking tops are put to sleep
    MOST_HEAPS = 64

cdef struct Top:
    double value
    int row
    int expires  # the sample from which it is beaten for good

cdef struct Heap:
    Top* tops
    Py_ssize_t size, anchor, expires
    double lowest  # of the members' values at the anchor
    bint ordered
    double floor  # no member's value at the present row is lower

cdef struct Pool:
    Top* awake
    Top* asleep
    Py_ssize_t waking, capacity, heaps
    Heap heap[MOST_HEAPS]

cdef int NEVER = 2147483647


cdef inline void sift(Top* tops, Py_ssize_t size, Py_ssize_t at) noexcept nogil:
    cdef Top moving = tops[at]
    cdef Py_ssize_t child = 2 * at + 1
    while child < size:
        child += child + 1 < size and tops[child + 1].value < tops[child].value
        if tops[child].value >= moving.value:
            break
        tops[at] = tops[child]
        at, child = child, 2 * child + 1
    tops[at] = moving


cdef inline Py_ssize_t best_top(
    Pool* pool, const Costs* costs, const double* before, Py_ssize_t row, Py_ssize_t sample
) noexcept nogil:
    # Returns the best top's place among the waking, or -1 if none is left.
    cdef Py_ssize_t i, j, kept = 0, best = -1
    cdef double least = INFINITY, since
    cdef Top top
    cdef Heap* heap
    for i in range(pool.waking):
        top = pool.awake[i]
        if top.expires > sample:
            top.value = before[top.row] + layer_cost(costs, top.row, row)
            if top.value < least:
                least, best = top.value, kept
            pool.awake[kept] = top
            kept += 1
    pool.waking = kept
    kept = 0
    for i in range(pool.heaps):
        heap = &pool.heap[i]
        if heap.expires <= sample:
            continue
        since = layer_cost(costs, heap.anchor, row)
        while heap.size and heap.lowest + since < least:
            if not heap.ordered:
                for j in range(heap.size // 2 - 1, -1, -1):
                    sift(heap.tops, heap.size, j)
                heap.ordered = True
            top = heap.tops[0]
            heap.size -= 1
            heap.tops[0] = heap.tops[heap.size]
            sift(heap.tops, heap.size, 0)
            heap.lowest = heap.tops[0].value
            if top.expires > sample:
                top.value = before[top.row] + layer_cost(costs, top.row, row)
                if top.value < least:
                    least, best = top.value, pool.waking
                pool.awake[pool.waking] = top
                pool.waking += 1
        if heap.size:
            heap.floor = heap.lowest + since
            if kept < i:
                pool.heap[kept] = heap[0]
            kept += 1
    pool.heaps = kept
    return best


cdef inline void expire(Pool* pool, double ceiling, int when) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(pool.waking):
        if pool.awake[i].value >= ceiling:
            pool.awake[i].expires = min(pool.awake[i].expires, when)
    for i in range(pool.heaps):
        if pool.heap[i].floor >= ceiling:
            pool.heap[i].expires = min(pool.heap[i].expires, when)


cdef inline void put_to_sleep(
    Pool* pool, const Costs* costs, const double* before, Py_ssize_t row, Py_ssize_t sample, Py_ssize_t best
) noexcept nogil:
    # All but the best top go into a new heap, together with the members of the heaps that are not much larger.
    cdef Py_ssize_t i, size = 0
    cdef Top top
    cdef Heap* heap
    cdef Top* tops = pool.asleep
    cdef double lowest = INFINITY
    while pool.heaps:
        heap = &pool.heap[pool.heaps - 1]
        if (
            4 * heap.size > 5 * pool.waking
            and pool.heaps < MOST_HEAPS
            and heap.tops + heap.size + pool.waking <= pool.asleep + pool.capacity
        ):
            tops = heap.tops + heap.size
            break
        pool.heaps -= 1
        for i in range(heap.size):
            top = heap.tops[i]
            top.expires = min(top.expires, heap.expires)
            if top.expires > sample + 1:
                top.value = before[top.row] + layer_cost(costs, top.row, row)
                pool.awake[pool.waking] = top
                pool.waking += 1
    for i in range(pool.waking):
        if i != best and pool.awake[i].expires > sample + 1:
            tops[size] = pool.awake[i]
            lowest = min(lowest, tops[size].value)
            size += 1
    pool.awake[0] = pool.awake[best]
    pool.waking = 1
    if size:
        pool.heap[pool.heaps] = Heap(tops, size, row, NEVER, lowest, False, -INFINITY)
        pool.heaps += 1


def sweep(
    int kind,
    const double[:, ::1] sums,
    const double[::1] bounds,
    const Py_ssize_t[::1] first,
    const Py_ssize_t[::1] samples,
    int thinnest,
    double penalty,
    const double[::1] limit,
    const double[::1] before,
    double[::1] after,
    Py_ssize_t[::1] origin,
    Py_ssize_t start,
    Py_ssize_t stop,
):
    """Fill `after` and `origin` from the tops in the rows `start` to `stop`, and return the first row not reached.

    Row r of `sums` stands above sample `samples[r]`. A value above `limit` is not kept. `before` may be `after`.
    """
    cdef Costs costs = costs_of(kind, sums, bounds, first)
    cdef Py_ssize_t rows = sums.shape[0], row = start + 1, waiting = start, best
    cdef double value
    cdef Pool pool
    pool.waking = pool.heaps = 0
    pool.capacity = 2 * rows
    pool.awake = <Top*> malloc(3 * rows * sizeof(Top))
    if not pool.awake:
        raise MemoryError
    pool.asleep = pool.awake + rows
    with nogil:
        while row < rows and (waiting < stop or pool.waking or pool.heaps):
            while waiting < stop and samples[waiting] + thinnest <= samples[row]:
                if before[waiting] < INFINITY:
                    pool.awake[pool.waking] = Top(0, waiting, NEVER)
                    pool.waking += 1
                waiting += 1
            best = best_top(&pool, &costs, &before[0], row, samples[row])
            if best >= 0:
                value = pool.awake[best].value + penalty
                if value <= limit[row]:
                    after[row] = value
                    origin[row] = pool.awake[best].row
                # The top at this row beats them, but only once its own layer is thick enough.
                expire(&pool, min(before[row], limit[row]), samples[row] + thinnest)
                if row % WAKING_ROWS == 0:
                    put_to_sleep(&pool, &costs, &before[0], row, samples[row], best)
            row += 1
    free(pool.awake)
    return row


def trace(const Py_ssize_t[::1] origin):
    """The tops of the partition that ends at the last row."""
    cdef Py_ssize_t row = origin.shape[0] - 1, at = row
    result = np.empty(row, dtype=np.intp)
    cdef Py_ssize_t[::1] tops = result
    while row > 0:
        row = origin[row]
        at -= 1
        tops[at] = row
    return result[at:].copy()
