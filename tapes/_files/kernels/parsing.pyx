"""Plain rows of decimal numbers, read to the nearest double. Anything else is left to the careful reader."""

from libc.math cimport NAN, isfinite
from libc.stdint cimport uint64_t


cdef extern from "Python.h":
    double PyOS_string_to_double(const char* text, char** end, void* overflow) except? -1.0


cdef enum:
    LONGEST = 64  # characters of a number
    ODD = -1

# The powers of ten that a double holds exactly.
cdef double[23] TENS = [
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
    1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
]


cdef inline bint is_digit(unsigned char letter) noexcept:
    return <unsigned char>(letter - 48) < 10


cdef double by_python(const unsigned char[::1] text, Py_ssize_t start, Py_ssize_t end) except? -1.0:
    cdef char[LONGEST + 1] copy
    cdef Py_ssize_t place
    for place in range(end - start):
        copy[place] = text[start + place]
    copy[end - start] = 0
    return PyOS_string_to_double(copy, NULL, NULL)


def parse_rows(const unsigned char[::1] text, unsigned char delimiter, double[:, ::1] columns):
    """Fill `columns` from whole lines of text, and return the number of rows; -1 at the first oddity.

    With a space as the delimiter, any run of spaces and tabs parts two numbers. With another, an empty cell is NaN,
    unless its whole row is empty. A blank line is an oddity.
    """
    cdef Py_ssize_t size = text.shape[0], count = columns.shape[0]
    cdef Py_ssize_t place = 0, row = 0, column, start, first, digits, filled
    cdef int exponent, power
    cdef unsigned char letter
    cdef unsigned char blank = c"\t" if delimiter == c" " else c" "
    cdef bint negative, downward
    cdef uint64_t whole
    cdef double value

    # No loop below runs past a line end, so none needs to look for the end of the text.
    if size and text[size - 1] != c"\n":
        return ODD
    while place < size:
        if row == columns.shape[1]:
            return ODD
        filled = 0
        for column in range(count):
            while text[place] == c" " or text[place] == blank:
                place += 1
            start = place
            negative = text[place] == c"-"
            if negative or text[place] == c"+":
                place += 1
            first, whole, exponent = place, 0, 0
            while is_digit(text[place]):
                whole = 10 * whole + (text[place] - 48)
                place += 1
            digits = place - first
            if text[place] == c".":
                place += 1
                first = place
                while is_digit(text[place]):
                    whole = 10 * whole + (text[place] - 48)
                    place += 1
                digits += place - first
                exponent = <int>(first - place)

            if digits:
                if text[place] | 32 == c"e":
                    place += 1
                    downward = text[place] == c"-"
                    if downward or text[place] == c"+":
                        place += 1
                    first, power = place, 0
                    while is_digit(text[place]) and place - first < 4:
                        power = 10 * power + (text[place] - 48)
                        place += 1
                    if place == first:
                        return ODD
                    exponent += -power if downward else power
                if digits <= 19 and whole <= (<uint64_t>1 << 53) and -22 <= exponent <= 22:
                    # Both operands are exact, so the one rounding gives the nearest double (Clinger, 1990).
                    value = <double>whole / TENS[-exponent] if exponent < 0 else <double>whole * TENS[exponent]
                    value = -value if negative else value
                elif place - start > LONGEST:
                    return ODD
                else:
                    value = by_python(text, start, place)
                    if not isfinite(value):
                        return ODD
                filled += 1
            elif place > start:
                return ODD
            elif text[place] | 32 == c"n" and text[place + 1] | 32 == c"a" and text[place + 2] | 32 == c"n":
                value = NAN
                place += 3
            elif delimiter == c" ":
                return ODD
            else:
                value = NAN
            columns[column, row] = value

            if column < count - 1:
                if delimiter == c" ":
                    letter = text[place]
                    if letter != c" " and letter != c"\t":
                        return ODD
                else:
                    while text[place] == c" ":
                        place += 1
                    if text[place] != delimiter:
                        return ODD
                place += 1

        while text[place] == c" " or text[place] == blank:
            place += 1
        if text[place] == c"\r":
            place += 1
        if text[place] != c"\n" or not filled:
            return ODD
        place += 1
        row += 1
    return row
