# The cost of one layer, from the difference of two rows of running sums.
#
# With w = 1/sigma^2, value u and sample number i, a row holds for each log in turn:
#
#   FREE, NEAREST   sum w, sum wu
#   EVEN            sum u / sigma, after one count of samples for all logs: FREE where no log's w varies
#   SLOPING         sum w, sum wu, sum wi, sum wii, sum wiu
#   TABULATED       the summed loss of each of its levels
#
# All but the last leave out sum wuu / 2, which is the same for every partition. Each cost is the minimum of a sum over
# samples, so cost(a, c) >= cost(a, b) + cost(b, c). All pruning rests on that.

cdef enum:
    EVEN, FREE, NEAREST, SLOPING, TABULATED

cdef struct Costs:
    int kind
    Py_ssize_t logs, width
    const double* sums
    const double* bounds     # NEAREST: the ascending levels of each log in turn. SLOPING: each log's steepest slope
    const Py_ssize_t* first  # where each log's levels start, and where the last log's end


cdef inline Costs costs_of(
    int kind, const double[:, ::1] sums, const double[::1] bounds, const Py_ssize_t[::1] first
) noexcept:
    return Costs(kind, first.shape[0] - 1, sums.shape[1], &sums[0, 0], &bounds[0], &first[0])


cdef inline double nearest_cost(const double* level, Py_ssize_t count, double weight, double total) noexcept nogil:
    cdef Py_ssize_t half
    cdef double twice = 2 * total
    while count > 1:
        half = count >> 1
        level += half * (twice > weight * (level[half - 1] + level[half]))
        count -= half
    return level[0] * (0.5 * weight * level[0] - total)


cdef inline double sloping_cost(const double* a, const double* b, double steepest) noexcept nogil:
    cdef double weight = b[0] - a[0], total = b[1] - a[1], moment = b[2] - a[2], spread, cross, slope
    if weight <= 0:
        return 0
    spread = max(b[3] - a[3] - moment * moment / weight, 1e-300)
    cross = b[4] - a[4] - moment * total / weight
    slope = cross / spread if abs(cross) < steepest * spread else (steepest if cross > 0 else -steepest)
    return slope * (0.5 * slope * spread - cross) - 0.5 * total * total / weight


cdef inline double layer_cost(const Costs* costs, Py_ssize_t top, Py_ssize_t base) noexcept nogil:
    cdef const double* a = costs.sums + top * costs.width
    cdef const double* b = costs.sums + base * costs.width
    cdef const Py_ssize_t* first = costs.first
    cdef Py_ssize_t log, level
    cdef double cost = 0, weight, total, least
    if costs.kind == EVEN:
        for log in range(1, costs.width):
            total = b[log] - a[log]
            cost += total * total
        return cost * (-0.5 / (b[0] - a[0]))
    if costs.kind == FREE:
        for log in range(costs.logs):
            weight = b[2 * log] - a[2 * log]
            total = b[2 * log + 1] - a[2 * log + 1]
            if weight > 0:
                cost += total * total / weight
        return -0.5 * cost
    if costs.kind == NEAREST:
        for log in range(costs.logs):
            cost += nearest_cost(
                costs.bounds + first[log],
                first[log + 1] - first[log],
                b[2 * log] - a[2 * log],
                b[2 * log + 1] - a[2 * log + 1],
            )
    elif costs.kind == SLOPING:
        for log in range(costs.logs):
            cost += sloping_cost(a + 5 * log, b + 5 * log, costs.bounds[log])
    else:
        for log in range(costs.logs):
            least = b[first[log]] - a[first[log]]
            for level in range(first[log] + 1, first[log + 1]):
                least = min(least, b[level] - a[level])
            cost += least
    return cost
