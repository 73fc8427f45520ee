# The loss of one sample: minus the logarithm of the noise's density, less its value at zero.

from libc.math cimport log1p


cdef inline double loss(double residual, double weight, double freedom) noexcept nogil:
    # Student's law with `freedom` degrees of freedom; 0 stands for the normal law.
    cdef double square = weight * residual * residual
    return 0.5 * (freedom + 1) * log1p(square / freedom) if freedom > 0 else 0.5 * square
