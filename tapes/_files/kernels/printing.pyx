"""Rows of doubles as text, with the digits that Python's own formatting gives."""

from cpython.mem cimport PyMem_Free
from libc.math cimport fabs, isfinite, signbit
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy, strlen


cdef extern from "Python.h":
    char* PyOS_double_to_string(double value, char code, int precision, int flags, int* kind) except NULL


cdef enum:
    ROOM = 32  # for any number and its delimiter
    MOST_DECIMALS = 12

CELL = ROOM

cdef uint64_t[19] TENS
cdef uint64_t[23] FIVES
cdef unsigned char[200] PAIRS  # 00 to 99
cdef int entry
TENS[0] = FIVES[0] = 1
for entry in range(1, 19):
    TENS[entry] = 10 * TENS[entry - 1]
for entry in range(1, 23):
    FIVES[entry] = 5 * FIVES[entry - 1]
for entry in range(100):
    PAIRS[2 * entry], PAIRS[2 * entry + 1] = 48 + entry // 10, 48 + entry % 10


cdef struct Decimal:
    uint64_t digits
    int decimals  # -1 if Python must find the digits


cdef struct Scaled:
    # A double times a power of ten, exactly: whole + rest / 2**shift.
    uint64_t whole
    uint64_t rest
    int shift


cdef inline Scaled scaled(uint64_t mantissa, int exponent, int power) noexcept:
    """The product of 116 bits is made of halves, as not every compiler has integers of 128."""
    cdef uint64_t mask = 0xFFFFFFFFU, five = FIVES[power]
    cdef uint64_t low = (mantissa & mask) * (five & mask)
    cdef uint64_t middle = (mantissa >> 32) * (five & mask) + (mantissa & mask) * (five >> 32) + (low >> 32)
    cdef uint64_t high = (mantissa >> 32) * (five >> 32) + (middle >> 32)
    cdef Scaled result
    low = (middle << 32) | (low & mask)
    result.shift = -exponent - power
    result.whole = (high << (64 - result.shift)) | (low >> result.shift)
    result.rest = low & ((<uint64_t>1 << result.shift) - 1)
    return result


cdef inline Decimal without_zeros(uint64_t digits, int decimals) noexcept:
    if decimals >= 16 and digits % 10_000_000_000_000_000ULL == 0:
        digits, decimals = digits // 10_000_000_000_000_000ULL, decimals - 16
    if decimals >= 8 and digits % 100_000_000 == 0:
        digits, decimals = digits // 100_000_000, decimals - 8
    if decimals >= 4 and digits % 10_000 == 0:
        digits, decimals = digits // 10_000, decimals - 4
    if decimals >= 2 and digits % 100 == 0:
        digits, decimals = digits // 100, decimals - 2
    if decimals >= 1 and digits % 10 == 0:
        digits, decimals = digits // 10, decimals - 1
    return Decimal(digits, decimals)


cdef inline int64_t nearest(Scaled exact, uint64_t unit) noexcept:
    """What takes `exact.whole` to the multiple of `unit` that is nearest to `exact`. A tie gives `unit` + 1."""
    cdef uint64_t below = exact.whole % unit
    cdef uint64_t twice = 2 * below + (exact.rest >> (exact.shift - 1))
    if twice == unit and exact.rest & ((<uint64_t>1 << (exact.shift - 1)) - 1) == 0:
        return unit + 1
    return <int64_t>(unit - below) if twice >= unit else -<int64_t>below


cdef inline bint reads_back(Scaled exact, int64_t move, int power) noexcept:
    """Whether whole + move lies nearer to the double than half the distance to the next one."""
    cdef int64_t error = move * (<int64_t>1 << exact.shift) - <int64_t>exact.rest
    return <uint64_t>(2 * (error if error > 0 else -error)) < FIVES[power]


cdef inline Decimal decimal_of(double size, bint is_rounded) noexcept:
    """The shortest digits that give a positive double back, or else its ten first ones, rounded."""
    cdef uint64_t bits, mantissa
    cdef int64_t move
    cdef int exponent, power
    cdef Scaled exact
    if size == 0:
        return Decimal(0, 0)
    if size < 1e-4 or size >= (9e9 if is_rounded else 1e14):
        return Decimal(0, -1)
    memcpy(&bits, &size, 8)
    mantissa = (bits & ((<uint64_t>1 << 52) - 1)) | (<uint64_t>1 << 52)
    exponent = <int>(bits >> 52) - 1075
    # Scale to 17 digits. 1233 / 4096 is the logarithm of 2.
    power = 16 - (((exponent + 52 + 4096) * 1233 >> 12) - 1233)
    exact = scaled(mantissa, exponent, power)
    if exact.whole >= TENS[17]:
        power -= 1
        exact = scaled(mantissa, exponent, power)

    if is_rounded:
        move = nearest(exact, 10_000_000)
        return Decimal(0, -1) if move > 10_000_000 else without_zeros(exact.whole + move, power)
    move = nearest(exact, 100)
    if mantissa == <uint64_t>1 << 52 and (move or exact.rest):
        return Decimal(0, -1)  # below a power of two, doubles lie closer together
    if move > 100 or not reads_back(exact, move, power):
        move = nearest(exact, 10)
        if move > 10:
            return Decimal(0, -1)
        if not reads_back(exact, move, power):
            move = nearest(exact, 1)
            if move > 1:
                return Decimal(0, -1)
    return without_zeros(exact.whole + move, power)


cdef inline Py_ssize_t put_decimal(
    unsigned char[::1] text, Py_ssize_t place, Decimal number, bint negative, Py_ssize_t width
) except -1:
    """Write a number at the right of a field, which grows if it must. Returns the place after it."""
    cdef uint64_t digits = number.digits, pair
    cdef int left = number.decimals, count = number.decimals + 1
    while count < 19 and digits >= TENS[count]:
        count += 1
    cdef Py_ssize_t end = place + max(width, count + negative + (left > 0))
    cdef Py_ssize_t at = end
    while left >= 2:
        pair, digits = digits % 100, digits // 100
        text[at - 2], text[at - 1] = PAIRS[2 * pair], PAIRS[2 * pair + 1]
        at, left = at - 2, left - 2
    if left:
        at -= 1
        text[at], digits = 48 + digits % 10, digits // 10
    if number.decimals:
        at -= 1
        text[at] = c"."
    for left in range(count - number.decimals):
        at -= 1
        text[at], digits = 48 + digits % 10, digits // 10
    if negative:
        at -= 1
        text[at] = c"-"
    while at > place:
        at -= 1
        text[at] = c" "
    return end


cdef Py_ssize_t put_by_python(
    unsigned char[::1] text, Py_ssize_t place, double value, bint is_rounded, Py_ssize_t width
) except -1:
    cdef char* own = PyOS_double_to_string(value, c"g" if is_rounded else c"r", 10 if is_rounded else 0, 0, NULL)
    cdef Py_ssize_t at, length = strlen(own)
    cdef Py_ssize_t padding = max(width - length, 0)
    try:
        for at in range(padding + length):
            text[place + at] = c" " if at < padding else own[at - padding]
    finally:
        PyMem_Free(own)
    return place + padding + length


def print_rows(
    const double[:, ::1] columns,
    const int[::1] decimals,
    const int[::1] widths,
    unsigned char delimiter,
    bint is_rounded,
    unsigned char[::1] text,
):
    """Write the rows into `text`, which needs CELL bytes a value, and return their length.

    A column's values must be exact at its `decimals`. With -1 there, each value gets its shortest digits, or with
    `is_rounded` at most ten. What is not finite leaves its cell empty.
    """
    cdef Py_ssize_t count = columns.shape[0], place = 0, row, column
    cdef double value, whole
    cdef Decimal number
    if decimals.shape[0] != count or widths.shape[0] != count or text.shape[0] < ROOM * count * columns.shape[1]:
        raise ValueError("the formats or the text do not fit the columns")
    for column in range(count):
        if widths[column] >= ROOM or decimals[column] > MOST_DECIMALS:
            raise ValueError("a field is too wide")
    for row in range(columns.shape[1]):
        for column in range(count):
            value = columns[column, row]
            if isfinite(value):
                whole = fabs(value) * <double>TENS[max(decimals[column], 0)] + 0.5
                if decimals[column] >= 0 and whole < 2e15:
                    number = Decimal(<uint64_t><int64_t>whole, decimals[column])
                else:
                    number = decimal_of(fabs(value), is_rounded)
                if number.decimals < 0:
                    place = put_by_python(text, place, value, is_rounded, widths[column])
                else:
                    place = put_decimal(text, place, number, signbit(value) != 0, widths[column])
            text[place] = delimiter if column < count - 1 else c"\n"
            place += 1
    return place
