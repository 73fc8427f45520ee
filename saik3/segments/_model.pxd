# The rock model, equations 19 to 22 and 33 to 35, at one depth.

from libc.math cimport NAN

from emulator.kernel cimport Unit, div, exponential, linear, ln, mul, sub

cdef struct Model:
    double gamma_gain, gamma_offset  # dIg = gamma_gain * Ig + gamma_offset
    double neutron_gain, neutron_offset  # ln(KpN + w * Ci) = neutron_gain * In + neutron_offset
    double inverse_alpha, inverse_m, w, sigma_clay, rw


cdef inline double power(Unit *u, double base, double exponent) noexcept nogil:
    return exponential(u, mul(u, ln(u, base), exponent))


cdef inline double clay_content(Unit *u, const Model *model, double gamma) noexcept nogil:
    """Equation 33, held to 0..1."""
    cdef double relative = linear(u, model.gamma_gain, gamma, model.gamma_offset)
    if relative <= 0 or relative >= 1:
        return relative >= 1
    return power(u, relative, model.inverse_alpha)


cdef inline double hydrogen_index(Unit *u, const Model *model, double neutron) noexcept nogil:
    """KpN + w * Ci, from equation 21; water's is 1, and no rock's is higher."""
    return exponential(u, min(linear(u, model.neutron_gain, neutron, model.neutron_offset), 0.0))


cdef inline double clay_conductivity(Unit *u, const Model *model, double clay) noexcept nogil:
    """The first term of equation 22: all that a rock without porosity conducts."""
    return div(u, mul(u, mul(u, sub(u, 6, clay), clay), model.sigma_clay), 9)


cdef inline double sand_conductivity(Unit *u, const Model *model, double clay, double excess) noexcept nogil:
    """Equation 22 solved for σs, from the conductivity beyond the first term.

    Zero if there is no excess, and a gap if there is more than the clay slab in series lets through.
    """
    if excess <= 0:
        return 0
    cdef double rest = sub(u, 3, clay)
    cdef double room = sub(u, div(u, mul(u, rest, rest), mul(u, 3, excess)), div(u, clay, model.sigma_clay))
    return div(u, rest, room) if room > 0 else NAN


cdef inline double resistivity_porosity(Unit *u, const Model *model, double clay, double excess) noexcept nogil:
    """Equation 35. A gap where no porosity up to 1 explains the conductivity."""
    cdef double relative = mul(u, sand_conductivity(u, model, clay, excess), model.rw)
    if relative == 0:
        return 0
    return power(u, relative, model.inverse_m) if relative <= 1 else NAN
