# The kernels work on LANES layers at once, since one layer's arithmetic is a chain in which each step waits for the
# last. A `Row` holds one quantity for all of them, and the compiler turns a loop over it into vector instructions. A
# matrix of the size n has the row `i * n + j` for each element of its lower triangle.

from libc.stdint cimport uint64_t

cdef enum:
    LANES = 32
    # So many sums fit in the processor's registers.
    HALF = LANES // 2

ctypedef double Row[LANES]


cdef union Bits:
    double number
    uint64_t pattern


cdef inline Row* rows_of(double[:, ::1] store) noexcept:
    return <Row*> &store[0, 0]


cdef inline Row* take(Row** room, Py_ssize_t rows) noexcept nogil:
    """The next so many rows of a store."""
    room[0] += rows
    return room[0] - rows


cdef inline Py_ssize_t run_length(const Py_ssize_t[::1] zones, Py_ssize_t first) noexcept nogil:
    """How many layers from this one on can share the lanes: they must be of one zone."""
    cdef Py_ssize_t count = 1
    while count < LANES and first + count < zones.shape[0] and zones[first + count] == zones[first]:
        count += 1
    return count


cdef inline void gather(const double[:, :] table, Py_ssize_t first, Py_ssize_t count, Row* rows) noexcept nogil:
    """Put so many layers of a table in the lanes, a row for each column. Spare lanes repeat the first."""
    cdef Py_ssize_t j, k
    for j in range(table.shape[1]):
        for k in range(count):
            rows[j][k] = table[first + k, j]
        for k in range(count, LANES):
            rows[j][k] = rows[j][0]


cdef inline void scatter(Row* rows, double[:, :] table, Py_ssize_t first, Py_ssize_t count) noexcept nogil:
    """The reverse of `gather`."""
    cdef Py_ssize_t j, k
    for j in range(table.shape[1]):
        for k in range(count):
            table[first + k, j] = rows[j][k]


cdef inline void fill(double* row, double value) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(LANES):
        row[k] = value


cdef inline void copy(double* target, const double* source) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(LANES):
        target[k] = source[k]


cdef inline void multiply(double* product, const double* a, const double* b) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(LANES):
        product[k] = a[k] * b[k]


cdef inline void subtract_product(double* total, const double* a, const double* b) noexcept nogil:
    cdef Py_ssize_t k
    for k in range(LANES):
        total[k] -= a[k] * b[k]


cdef inline void logarithms(double* row) noexcept nogil:
    """Replace normal positive numbers by their logarithms, to the last digits. The C library takes twice as long.

    With x = m 2^e, and m within a factor of √2 of 1, ln x is e ln 2 plus the series of 2 artanh((m - 1) / (m + 1)).
    """
    cdef Py_ssize_t k
    cdef Bits m, e
    cdef uint64_t one = 0x3FF0000000000000ULL, root_of_half = 0x3FE6A09E667F3BCDULL
    cdef Row ratio
    cdef double z, square, series
    for k in range(LANES):
        m.number = row[k]
        m.pattern += one - root_of_half
        # These are the bits of 2^52 plus the biased exponent.
        e.pattern = m.pattern >> 52 | 0x4330000000000000ULL
        m.pattern = (m.pattern & 0xFFFFFFFFFFFFFULL) + root_of_half
        ratio[k] = (m.number - 1) / (m.number + 1)
        row[k] = (e.number - (4503599627370496.0 + 1023)) * 0.6931471805599453
    for k in range(LANES):
        z = ratio[k] * ratio[k]
        square = z * z
        series = (2.0 / 13 + z * (2.0 / 15)) + square * (2.0 / 17 + z * (2.0 / 19))
        series = (2.0 / 9 + z * (2.0 / 11)) + square * series
        series = (2 + z * (2.0 / 3)) + square * (2.0 / 5 + z * (2.0 / 7)) + square * square * series
        row[k] += ratio[k] * series


cdef inline void dots(
    double* total, Py_ssize_t terms, Row* a, Py_ssize_t a_stride, Row* b, Py_ssize_t b_stride
) noexcept nogil:
    """In each lane, the sum of one or more products of a row of `a` and a row of `b`."""
    cdef Py_ssize_t half, term, k
    cdef double[HALF] own
    cdef const double* left
    cdef const double* right
    for half in range(2):
        left, right = &a[0][half * HALF], &b[0][half * HALF]
        for k in range(HALF):
            own[k] = left[k] * right[k]
        for term in range(1, terms):
            left += a_stride * LANES
            right += b_stride * LANES
            for k in range(HALF):
                own[k] += left[k] * right[k]
        for k in range(HALF):
            total[half * HALF + k] = own[k]


cdef inline void weigh(Py_ssize_t n, Py_ssize_t logs, Row* slopes, Row* weights, Row* weighted) noexcept nogil:
    """W J, for slopes that have n rows for each log."""
    cdef Py_ssize_t log, i
    for log in range(logs):
        for i in range(n):
            multiply(weighted[log * n + i], weights[log], slopes[log * n + i])


cdef inline void cross(Py_ssize_t n, Py_ssize_t logs, Row* weighted, Row* slopes, Row* matrix) noexcept nogil:
    """J'W J, from W J and J."""
    cdef Py_ssize_t i, j
    for i in range(n):
        for j in range(i + 1):
            dots(matrix[i * n + j], logs, weighted + i, n, slopes + j, n)


cdef inline void decompose(Py_ssize_t n, Row* matrix, double least) noexcept nogil:
    """Replace a positive matrix by L and the inverse of D in L D L'. The upper triangle is used for L D.

    No pivot falls below the share `least` of its diagonal element.
    """
    cdef Py_ssize_t i, j, term, k
    cdef Row pivot, floor
    for i in range(n):
        for k in range(LANES):
            pivot[k] = matrix[i * n + i][k]
            floor[k] = least * pivot[k]
        for j in range(i):
            copy(matrix[j * n + i], matrix[i * n + j])
            for term in range(j):
                subtract_product(matrix[j * n + i], matrix[term * n + i], matrix[j * n + term])
            multiply(matrix[i * n + j], matrix[j * n + i], matrix[j * n + j])
            subtract_product(pivot, matrix[i * n + j], matrix[j * n + i])
        for k in range(LANES):
            matrix[i * n + i][k] = 1 / (pivot[k] if pivot[k] > floor[k] else floor[k])


cdef inline void solve(Py_ssize_t n, Row* factors, Row* vector) noexcept nogil:
    """Solve in place, with the factors that `decompose` has left."""
    cdef Py_ssize_t i, j
    for i in range(n):
        for j in range(i):
            subtract_product(vector[i], factors[i * n + j], vector[j])
    for i in range(n - 1, -1, -1):
        multiply(vector[i], vector[i], factors[i * n + i])
        for j in range(i + 1, n):
            subtract_product(vector[i], factors[j * n + i], vector[j])
