"""The response equations and their derivatives. `forward.py` lays out the tables that they read.

A parameter vector is POR, SX0, SW, VSH, the minerals' volumes, BM, BA, BN, and with a count-rate neutron NEUTA and
NEUTB. A Jacobian has a row of that length for each log. A null pointer in its place skips the derivatives.
"""

cimport cython
from libc.math cimport copysign, exp, fabs, log as ln, pow, sqrt
from libc.string cimport memset

cdef enum:
    SP, GR, K, U, TH, PORN, NEUT, DEN, PE, AT, RS, RD
cdef enum:
    FILTRATE, HYDROCARBON, SHALE
cdef enum:
    SP_SAND, EXCAVATION, HYDROGEN_LACK, RMF, RW, RSH_SHALLOW, RSH_DEEP, SWEXP, CLAY_POROSITY
cdef enum:
    INDONESIA, SIMANDOUX, ARCHIE
cdef enum:
    WYLLIE, RAYMER_HUNT

# Keeps powers and logarithms finite where a fraction reaches zero.
cdef double LEAST = 1e-6
# As in the module `names`.
cdef double HOLE_HYDROGEN = 0.05, PIVOT_POROSITY = 0.1


cdef inline double positive(double value) noexcept nogil:
    return value if value > LEAST else LEAST


cdef struct Texture:
    # What the shallow and the deep resistivity share. BM is parameter number `first`.
    Py_ssize_t first
    bint derived
    double porosity, ln_porosity, pores, clay, clay_slope


cdef inline void find_texture(int equation, const double* p, Py_ssize_t first, Texture* t) noexcept nogil:
    cdef double clay = positive(p[VSH]), ln_clay
    t.first = first
    t.porosity = positive(p[POR])
    if t.derived or p[first] != 2:
        t.ln_porosity = ln(t.porosity)
    t.pores = (t.porosity * t.porosity if p[first] == 2 else exp(p[first] * t.ln_porosity)) / positive(p[first + 1])
    if equation == INDONESIA:
        ln_clay = ln(clay)
        t.clay = exp((1 - clay / 2) * ln_clay)
        t.clay_slope = t.clay * (1 / clay - 0.5 - ln_clay / 2)
    elif equation == SIMANDOUX:
        t.clay, t.clay_slope = clay, 1
    else:
        t.clay, t.clay_slope = 0, 0


cdef inline double resistivity_of(
    int equation, const double* p, const Texture* t, Py_ssize_t fluid, double water, double shale, double* slopes
) noexcept nogil:
    cdef double saturation = positive(p[fluid]), exponent = p[t.first + 2]
    cdef double ln_saturation = ln(saturation) if t.derived or exponent != 2 else 0
    cdef double wet = saturation * saturation if exponent == 2 else exp(exponent * ln_saturation)
    cdef double value, total, pore_share, wet_share, by_clay
    if equation == INDONESIA:
        shale = sqrt(shale)
        pore_share = sqrt(t.pores / water)
        total = t.clay / shale + pore_share
        value = 1 / (total * total * wet)
        pore_share /= total
        wet_share = 1
        by_clay = 2 * t.clay_slope / (shale * total)
    else:
        pore_share = t.pores * wet / water
        value = 1 / (pore_share + t.clay * saturation / shale)
        pore_share *= value
        wet_share = pore_share
        by_clay = t.clay_slope * saturation / shale * value
    if slopes:
        slopes[POR] = -value * pore_share * p[t.first] / t.porosity
        slopes[VSH] = -value * by_clay
        slopes[fluid] = -value * (wet_share * exponent + 1 - wet_share) / saturation
    if slopes and t.derived:
        slopes[t.first] = -value * pore_share * t.ln_porosity
        slopes[t.first + 1] = value * pore_share / positive(p[t.first + 1])
        slopes[t.first + 2] = -value * wet_share * ln_saturation
    return value


cdef inline double count_rate(double porosity, const double* p, Py_ssize_t first, double* slopes) noexcept nogil:
    """Turn a neutron porosity and its slopes into counts. NEUTA is parameter number `first`."""
    cdef double hydrogen = max(porosity + HOLE_HYDROGEN, 1e-3)
    cdef double excess = ln(hydrogen / (PIVOT_POROSITY + HOLE_HYDROGEN)), value = exp(p[first] - p[first + 1] * excess)
    cdef Py_ssize_t j
    if slopes:
        for j in range(first):
            slopes[j] *= -value * p[first + 1] / hydrogen
        slopes[first], slopes[first + 1] = value, -value * excess
    return value


cdef inline double saraband(const double* p, double clay_porosity, double shale, double* slopes) noexcept nogil:
    """SP less its sand line: the `shale` line, by the share of the flushed zone's water that the clay binds."""
    cdef double free = positive(p[POR] * p[SX0]), bound = clay_porosity * (p[VSH] if p[VSH] > 0 else 0)
    cdef double factor = shale / ((free + bound) * (free + bound))
    if slopes:
        slopes[POR] = -factor * bound * p[SX0]
        slopes[SX0] = -factor * bound * p[POR]
        slopes[VSH] = factor * free * clay_porosity
    return shale * bound / (free + bound)


@cython.final
cdef class Response:
    def __init__(self, logs, end_points, scalars, relative, floor, resistivity, sonic, balance, tie_sx0):
        self.logs, self.end_points, self.scalars, self.relative, self.floor = logs, end_points, scalars, relative, floor
        self.resistivity, self.sonic, self.balance, self.tie_sx0 = resistivity, sonic, balance, tie_sx0
        self.log_count = self.logs.shape[0]
        self.zone_count = self.end_points.shape[0]
        self.solids = self.end_points.shape[2] - SHALE
        self.parameter_count = VSH + self.solids + 3 + 2 * (NEUT in logs)

    cdef void complete(self, Py_ssize_t zone, double* p) noexcept nogil:
        """Fill in the parameters that follow from the others."""
        cdef Py_ssize_t j
        cdef double rest = 1 - p[POR]
        if self.tie_sx0:
            p[SX0] = pow(positive(p[SW]), self.scalars[zone, SWEXP])
        if self.balance >= 0:
            for j in range(VSH, VSH + self.solids):
                if j != self.balance:
                    rest -= p[j]
            p[self.balance] = rest

    cdef double mixture(self, Py_ssize_t zone, Py_ssize_t log, const double* p, double* slopes) noexcept nogil:
        """The sum of volume times end point, over the two fluids and the solids."""
        cdef const double* ends = &self.end_points[zone, log, 0]
        cdef double fluid = p[SX0] * ends[FILTRATE] + (1 - p[SX0]) * ends[HYDROCARBON], value = p[POR] * fluid
        cdef Py_ssize_t j
        for j in range(self.solids):
            value += p[VSH + j] * ends[SHALE + j]
        if slopes:
            slopes[POR] = fluid
            slopes[SX0] = p[POR] * (ends[FILTRATE] - ends[HYDROCARBON])
            for j in range(self.solids):
                slopes[VSH + j] = ends[SHALE + j]
        return value

    cdef double raymer_hunt(self, Py_ssize_t zone, const double* p, double* slopes) noexcept nogil:
        cdef const double* ends = &self.end_points[zone, AT, 0]
        cdef double fluid = p[SX0] * ends[FILTRATE] + (1 - p[SX0]) * ends[HYDROCARBON]
        cdef double volume = 0, time = 0, rock = 1 - p[POR], speed, value, square
        cdef Py_ssize_t j
        for j in range(self.solids):
            volume += p[VSH + j]
            time += p[VSH + j] * ends[SHALE + j]
        time = positive(time)
        speed = volume / time
        value = 1 / positive(1e3 * (rock * rock * speed + p[POR] / fluid)) * 1e3
        if slopes:
            square = value * value
            slopes[POR] = square * (2 * rock * speed - 1 / fluid)
            slopes[SX0] = square * p[POR] * (ends[FILTRATE] - ends[HYDROCARBON]) / (fluid * fluid)
            for j in range(self.solids):
                slopes[VSH + j] = -square * rock * rock * (1 - speed * ends[SHALE + j]) / time
        return value

    cdef void respond(self, Py_ssize_t zone, const double* p, double* values, double* jacobian) noexcept nogil:
        """The logs of a completed vector. A dependent parameter's slope is passed on to those that it follows."""
        self.respond_with(zone, p, values, jacobian, jacobian != NULL)

    cdef void respond_with(
        self, Py_ssize_t zone, const double* p, double* values, double* jacobian, bint by_texture
    ) noexcept nogil:
        """As `respond`. The slopes by BM, BA and BN cost three logarithms, and are left at zero unless asked for."""
        cdef const double* scalars = &self.scalars[zone, 0]
        cdef const double* densities = &self.end_points[zone, DEN, 0]
        cdef Py_ssize_t i, j, log, width = self.parameter_count
        cdef double density = self.mixture(zone, DEN, p, NULL), value, divisor, lack, strength
        cdef double* slopes = NULL
        cdef Texture texture = Texture(0, by_texture, 0, 0, 0, 0, 0)
        if self.logs[self.log_count - 1] >= RS:
            find_texture(self.resistivity, p, VSH + self.solids, &texture)
        if jacobian:
            memset(jacobian, 0, self.log_count * width * sizeof(double))
        for i in range(self.log_count):
            log = self.logs[i]
            if jacobian:
                slopes = jacobian + i * width
            if log == RS:
                value = resistivity_of(self.resistivity, p, &texture, SX0, scalars[RMF], scalars[RSH_SHALLOW], slopes)
            elif log == RD:
                value = resistivity_of(self.resistivity, p, &texture, SW, scalars[RW], scalars[RSH_DEEP], slopes)
            elif log == SP and scalars[CLAY_POROSITY] > 0:
                value = saraband(p, scalars[CLAY_POROSITY], self.end_points[zone, SP, SHALE], slopes)
            elif log == AT and self.sonic == RAYMER_HUNT:
                value = self.raymer_hunt(zone, p, slopes)
            else:
                value = self.mixture(zone, log, p, slopes)
            if log == SP:
                value += scalars[SP_SAND]
            elif log == PORN or log == NEUT:
                lack = (1 - p[SX0]) * scalars[HYDROGEN_LACK]
                strength = scalars[EXCAVATION] * p[POR]
                value -= strength * p[POR] * lack * (1 - lack)
                if slopes:
                    slopes[POR] -= 2 * strength * lack * (1 - lack)
                    slopes[SX0] += strength * p[POR] * (1 - 2 * lack) * scalars[HYDROGEN_LACK]
                if log == NEUT:
                    value = count_rate(value, p, width - 2, slopes)
            elif log < PORN or log == PE:
                divisor = positive(density + (0.1883 if log == PE else 0))
                value /= divisor
                if slopes:
                    slopes[POR] -= value * (p[SX0] * densities[FILTRATE] + (1 - p[SX0]) * densities[HYDROCARBON])
                    slopes[SX0] -= value * p[POR] * (densities[FILTRATE] - densities[HYDROCARBON])
                    for j in range(self.solids):
                        slopes[VSH + j] -= value * densities[SHALE + j]
                    divisor = 1 / divisor
                    for j in range(VSH + self.solids):
                        slopes[j] *= divisor
            values[i] = value
            if slopes and self.tie_sx0:
                slopes[SW] += slopes[SX0] * scalars[SWEXP] * p[SX0] / positive(p[SW])
                slopes[SX0] = 0
            if slopes and self.balance >= 0:
                value = slopes[self.balance]
                slopes[POR] -= value
                for j in range(VSH, VSH + self.solids):
                    slopes[j] -= value

    cdef void stabilise(self, double* values, double* jacobian) noexcept nogil:
        """Move logs to the scale on which their standard error is 1: linear below the floor, logarithmic above."""
        cdef Py_ssize_t i, j
        cdef double error
        for i in range(self.log_count):
            error = self.relative[i] * fabs(values[i])
            if error > self.floor[i]:
                values[i] = copysign((1 + ln(error / self.floor[i])) / self.relative[i], values[i])
            else:
                error = self.floor[i]
                values[i] /= error
            if jacobian:
                error = 1 / error
                for j in range(self.parameter_count):
                    jacobian[i * self.parameter_count + j] *= error

    def evaluate(
        self,
        double[:, ::1] parameters,
        const Py_ssize_t[::1] zones,
        double[:, ::1] values,
        double[:, :, ::1] jacobians,
        bint stabilised,
    ):
        """Complete each row of `parameters` in place, and write its logs and, unless it is None, their Jacobian."""
        cdef Py_ssize_t row
        cdef bint derive = jacobians is not None
        cdef double* jacobian = NULL
        with nogil:
            for row in range(parameters.shape[0]):
                if derive:
                    jacobian = &jacobians[row, 0, 0]
                self.complete(zones[row], &parameters[row, 0])
                self.respond(zones[row], &parameters[row, 0], &values[row, 0], jacobian)
                if stabilised:
                    self.stabilise(&values[row, 0], jacobian)

    def stabilise_rows(self, double[:, ::1] values):
        """Move rows of readings, in place, to the scale on which their standard error is 1."""
        cdef Py_ssize_t row
        with nogil:
            for row in range(values.shape[0]):
                self.stabilise(&values[row, 0], NULL)
