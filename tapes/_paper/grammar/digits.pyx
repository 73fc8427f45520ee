"""Numbers to decimal digits and back, exactly.

A whole number below 10^15 and a power of ten up to 10^22 are both exact doubles, so their quotient is the correctly
rounded value of the decimal. Whatever lies outside that goes through Python's own conversions.
"""

from cpython.conversion cimport PyOS_double_to_string, PyOS_string_to_double
from cpython.mem cimport PyMem_Free
from libc.math cimport NAN, fabs, isinf, isnan, rint, signbit
from libc.string cimport memcmp, memcpy

cdef enum:
    MOST_DIGITS = 15
    MOST_DECIMALS = 22
    LONGEST_WORD = 63

cdef double[MOST_DECIMALS + 1] POWERS
POWERS[0] = 1
for _power in range(MOST_DECIMALS):
    POWERS[_power + 1] = POWERS[_power] * 10


cdef inline int write_plain(double size, unsigned char* out) noexcept nogil:
    """Write the digits of a value that needs no exponent and at most 15 digits. Returns their length, or 0."""
    cdef unsigned char[32] backwards
    cdef int decimals, length = 0, at
    cdef long long whole
    cdef double scaled
    if size != 0 and size < 1e-6:
        return 0
    for decimals in range(MOST_DECIMALS + 1):
        scaled = rint(size * POWERS[decimals])
        if scaled >= POWERS[MOST_DIGITS]:
            return 0
        if scaled / POWERS[decimals] == size:
            whole = <long long> scaled
            while whole or length <= decimals + (decimals > 0):
                if decimals and length == decimals:
                    backwards[length] = c'.'
                else:
                    backwards[length] = c'0' + whole % 10
                    whole //= 10
                length += 1
            for at in range(length):
                out[at] = backwards[length - 1 - at]
            return length
    return 0


cdef int write_general(double size, unsigned char* out) except -1:
    cdef char* digits = PyOS_double_to_string(size, c'r', 0, 0, NULL)
    cdef int at = 0, length = 0
    while digits[at]:
        if digits[at] != c'+':
            out[length] = digits[at]
            length += 1
        at += 1
    PyMem_Free(digits)
    return length


def write_numbers(const double[::1] values, Py_ssize_t a_line, unsigned char[::1] out):
    """Write finite values and gaps into `out`, which has 32 bytes for each. Returns the length, last new line included."""
    cdef Py_ssize_t index, at = 0, count = values.shape[0]
    cdef int length
    for index in range(count):
        if isnan(values[index]):
            memcpy(&out[at], b"gap", 3)
            at += 3
        else:
            if signbit(values[index]):
                out[at] = c'-'
                at += 1
            length = write_plain(fabs(values[index]), &out[at])
            at += length if length else write_general(fabs(values[index]), &out[at])
        out[at] = c'\n' if (index + 1) % a_line == 0 or index + 1 == count else c' '
        at += 1
    return at


cdef inline bint is_space(unsigned char character) noexcept nogil:
    return character == c' ' or character == c'\n' or character == c'\t'


cdef bint read_word(const unsigned char* word, Py_ssize_t length, double* value) except -1:
    cdef char[LONGEST_WORD + 1] copy
    cdef char* end
    cdef Py_ssize_t at, digits = 0, point = -1, others = 0
    cdef double whole = 0
    if length == 3 and (memcmp(word, b"gap", 3) == 0 or memcmp(word, b"GAP", 3) == 0):
        value[0] = NAN
        return True
    for at in range(word[0] == c'-', length):
        if c'0' <= word[at] <= c'9':
            whole = whole * 10 + (word[at] - c'0')
            digits += 1
        elif word[at] == c'.' and point < 0:
            point = at
        elif word[at] == c'e' or word[at] == c'E' or word[at] == c'-' or word[at] == c'+':
            others += 1
        else:
            return False
    if digits == 0 or length > LONGEST_WORD:
        return False
    if others == 0 and digits <= MOST_DIGITS:
        whole /= POWERS[length - 1 - point if point >= 0 else 0]
        value[0] = -whole if word[0] == c'-' else whole
        return True
    memcpy(copy, word, length)
    copy[length] = 0
    try:
        value[0] = PyOS_string_to_double(copy, &end, NULL)
    except ValueError:
        return False
    return end[0] == 0 and not isinf(value[0])


def read_numbers(const unsigned char[::1] text, double[::1] out):
    """Read numbers and gaps into `out`, which has room for them. Returns their count, or -1 at any other word."""
    cdef Py_ssize_t start, at = 0, count = 0, size = text.shape[0]
    while at < size:
        start = at
        while at < size and not is_space(text[at]):
            at += 1
        if at > start:
            if not read_word(&text[start], at - start, &out[count]):
                return -1
            count += 1
        at += 1
    return count
