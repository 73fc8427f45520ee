# The arithmetic unit: every result is rounded to the machine's real.
#
# A real takes two words (stated). The rest of its format is assumed:
#
#      first word                 second word
#      23                     0   23           10 9        0
#     +-+----------------------+ +---------------+----------+
#     |s|    mantissa, high    | | mantissa, low | exponent |
#     +-+----------------------+ +---------------+----------+
#
# Both fields are two's complement. The value is mantissa / 2^37 * 2^exponent, with 2^36 <= |mantissa| < 2^37.
# Zero is all zeros. A zero mantissa with the exponent -512 marks a gap in a log; on the host it is NaN.
# Rounding is to nearest, ties to even. Too large a result stops the machine, and too small a one becomes zero.
#
# Between operations a real is held in a C double, which has 16 bits to spare. Rounding the double again is right
# unless it lies exactly midway between two reals; there the sign of the double's own error decides.

from libc.math cimport exp, fma, log, sqrt
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

cdef enum:  # as in _stops.py
    OVERFLOW = 1
    DIVISION_BY_ZERO = 2
    ARGUMENT_OUT_OF_DOMAIN = 3
    DRUM_EXCEEDED = 4
    LIBRARY_WRITTEN = 5
    SYSTEM_AREA_WRITTEN = 6

cdef struct Unit:
    int stop
    int64_t additions, multiplications, divisions, functions, references, drum_transfers, drum_words
    uint32_t *core
    uint32_t *drum
    Py_ssize_t core_size, drum_size, library_start, system_start
    int32_t *frame_of_page  # -1 while the page is on the drum only
    int32_t *page_of_frame
    uint8_t *page_changed
    Py_ssize_t buffers, frames, frames_used, next_frame


cdef inline double halt(Unit *u, int reason) noexcept nogil:
    """Record the first stop. The kernel runs on with zeros, and Processor.check raises."""
    if not u.stop:
        u.stop = reason
    return 0.0


cdef inline uint64_t bits_of(double x) noexcept nogil:
    cdef uint64_t bits
    memcpy(&bits, &x, 8)
    return bits


cdef inline double double_of(uint64_t bits) noexcept nogil:
    cdef double x
    memcpy(&x, &bits, 8)
    return x


cdef inline bint is_gap(double x) noexcept nogil:
    return x != x


cdef inline bint is_midway(double x) noexcept nogil:
    return (bits_of(x) & 0xFFFF) == 0x8000


cdef inline double to_real(Unit *u, double x) noexcept nogil:
    cdef uint64_t bits = bits_of(x)
    bits = (bits + 0x7FFF + ((bits >> 16) & 1)) >> 16 << 16
    cdef uint64_t exponent = (bits >> 52) & 0x7FF  # the machine's exponent plus 1022
    if exponent - 510 < 1024:
        return double_of(bits)
    if exponent < 510:
        return 0.0
    return x if is_gap(x) else halt(u, OVERFLOW)


cdef inline double off_midway(double x, double error) noexcept nogil:
    """The neighbour of x on the side of the exact result, x + error."""
    if error == 0:
        return x
    return double_of(bits_of(x) + 1 if (error > 0) == (x > 0) else bits_of(x) - 1)


cdef inline double add(Unit *u, double a, double b) noexcept nogil:
    cdef double x = a + b
    cdef double part = x - a
    cdef double error = (a - (x - part)) + (b - part)
    u.additions += 1
    if error != 0 and is_midway(x):
        x = off_midway(x, error)
    return to_real(u, x)


cdef inline double sub(Unit *u, double a, double b) noexcept nogil:
    return add(u, a, -b)


cdef inline double mul(Unit *u, double a, double b) noexcept nogil:
    cdef double x = a * b
    u.multiplications += 1
    if is_midway(x):
        x = off_midway(x, fma(a, b, -x))
    return to_real(u, x)


cdef inline double div(Unit *u, double a, double b) noexcept nogil:
    u.divisions += 1
    if b == 0:
        return halt(u, DIVISION_BY_ZERO)
    cdef double x = a / b
    if is_midway(x):
        x = off_midway(x, fma(-x, b, a) / b)
    return to_real(u, x)


cdef inline double linear(Unit *u, double gain, double x, double offset) noexcept nogil:
    """gain * x + offset, as two operations."""
    return add(u, mul(u, gain, x), offset)


# The ODRA's own routines for these three are not known: each is the host's result, rounded once.

cdef inline double ln(Unit *u, double x) noexcept nogil:
    u.functions += 1
    return halt(u, ARGUMENT_OUT_OF_DOMAIN) if x <= 0 else to_real(u, log(x))


cdef inline double exponential(Unit *u, double x) noexcept nogil:
    u.functions += 1
    return to_real(u, exp(x))


cdef inline double root(Unit *u, double x) noexcept nogil:
    u.functions += 1
    return halt(u, ARGUMENT_OUT_OF_DOMAIN) if x < 0 else to_real(u, sqrt(x))


cdef inline void pack(double x, uint32_t *words) noexcept nogil:
    """Write a real as its two words."""
    cdef uint64_t bits = bits_of(x)
    cdef uint64_t mantissa = (bits << 12 >> 28) | (<uint64_t>1 << 36)
    if x == 0 or is_gap(x):
        words[0] = 0
        words[1] = 0 if x == 0 else 0x200
        return
    if x < 0:
        mantissa = ~mantissa + 1
    words[0] = (mantissa >> 14) & 0xFFFFFF
    words[1] = ((mantissa & 0x3FFF) << 10) | (((bits >> 52) - 1022) & 0x3FF)


cdef inline double unpack(const uint32_t *words) noexcept nogil:
    cdef int64_t high = (<int64_t>words[0] ^ 0x800000) - 0x800000
    cdef int64_t exponent = (<int64_t>(words[1] & 0x3FF) ^ 0x200) - 0x200
    if words[0] == 0 and words[1] == 0x200:
        return double_of(<uint64_t>0x7FF8 << 48)
    return <double>(high * 0x4000 + (words[1] >> 10)) * double_of(<uint64_t>(exponent + 1023 - 37) << 52)
