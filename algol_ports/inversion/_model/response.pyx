"""The response equations and their derivatives. `forward.py` lays out the tables that they read.

The parameters are POR, SX0, SW, VSH, the minerals' volumes, BM, BA, BN, and with a count-rate neutron NEUTA and NEUTB.
Each is a row of lanes (see `lanes.pxd`), and a Jacobian has as many rows for each log. A null pointer in its place
skips the derivatives.
"""

import numpy as np

cimport cython
from libc.math cimport copysign, exp, fabs, log as ln, pow, sqrt

from algol_ports.inversion._model.lanes cimport (
    LANES, Row, copy, fill, gather, logarithms, multiply, rows_of, run_length, scatter
)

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


cdef inline void clear(Row* rows, Py_ssize_t start, Py_ssize_t stop) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(start, stop):
        fill(rows[j], 0)


cdef inline void raise_to(const double* base, const double* exponent, double* power) noexcept nogil:
    cdef Py_ssize_t k
    multiply(power, base, base)
    for k in range(LANES):
        if exponent[k] != 2:
            power[k] = exp(exponent[k] * ln(base[k]))


cdef inline void mixture(const double* ends, Py_ssize_t solids, Row* p, double* value, Row* slopes) noexcept nogil:
    """The sum of volume times end point, over the two fluids and the solids."""
    cdef Py_ssize_t j, k
    cdef double end = ends[HYDROCARBON], contrast = ends[FILTRATE] - end
    cdef Row fluid, total, flushing
    for k in range(LANES):
        fluid[k] = end + p[SX0][k] * contrast
        total[k] = p[POR][k] * fluid[k]
        flushing[k] = p[POR][k] * contrast
    for j in range(solids):
        end = ends[SHALE + j]
        for k in range(LANES):
            total[k] += p[VSH + j][k] * end
    copy(value, total)
    if slopes:
        for k in range(LANES):
            slopes[POR][k], slopes[SX0][k], slopes[SW][k] = fluid[k], flushing[k], 0
        for j in range(solids):
            fill(slopes[VSH + j], ends[SHALE + j])


cdef inline void per_mass(
    const double* densities, Py_ssize_t solids, double offset, Row* p, double* value, Row* slopes
) noexcept nogil:
    """Divide a log and its slopes by the density plus `offset`."""
    cdef Py_ssize_t j, k
    cdef double end = densities[HYDROCARBON], contrast = densities[FILTRATE] - end
    cdef Row share, own, by_porosity, by_flushing
    mixture(densities, solids, p, share, NULL)
    for k in range(LANES):
        share[k] = 1 / positive(share[k] + offset)
        own[k] = value[k] * share[k]
        by_porosity[k], by_flushing[k] = end + p[SX0][k] * contrast, p[POR][k] * contrast
    copy(value, own)
    if slopes:
        for k in range(LANES):
            slopes[POR][k] = (slopes[POR][k] - own[k] * by_porosity[k]) * share[k]
            slopes[SX0][k] = (slopes[SX0][k] - own[k] * by_flushing[k]) * share[k]
        for j in range(solids):
            end = densities[SHALE + j]
            for k in range(LANES):
                slopes[VSH + j][k] = (slopes[VSH + j][k] - own[k] * end) * share[k]


cdef inline void excavate(double strength, double full_lack, Row* p, double* value, Row* slopes) noexcept nogil:
    """Take the excavation effect of hydrocarbon off a neutron porosity."""
    cdef Py_ssize_t k
    cdef Row effect, by_porosity, by_flushing
    cdef double lack, pores
    for k in range(LANES):
        lack, pores = (1 - p[SX0][k]) * full_lack, strength * p[POR][k]
        effect[k] = pores * p[POR][k] * lack * (1 - lack)
        by_porosity[k] = 2 * pores * lack * (1 - lack)
        by_flushing[k] = pores * p[POR][k] * (1 - 2 * lack) * full_lack
    for k in range(LANES):
        value[k] -= effect[k]
    if slopes:
        for k in range(LANES):
            slopes[POR][k] -= by_porosity[k]
            slopes[SX0][k] += by_flushing[k]


cdef inline void count_rate(Py_ssize_t solids, Row* p, double* value, Row* slopes) noexcept nogil:
    """Turn a neutron porosity and its slopes into counts."""
    cdef Py_ssize_t j, k, first = VSH + solids + 3
    cdef double hydrogen, excess
    cdef Row factor
    for k in range(LANES):
        hydrogen = max(value[k] + HOLE_HYDROGEN, 1e-3)
        excess = ln(hydrogen / (PIVOT_POROSITY + HOLE_HYDROGEN))
        value[k] = exp(p[first][k] - p[first + 1][k] * excess)
        factor[k] = -value[k] * p[first + 1][k] / hydrogen
        if slopes:
            slopes[first][k], slopes[first + 1][k] = value[k], -value[k] * excess
    if slopes:
        for j in range(VSH + solids):
            multiply(slopes[j], slopes[j], factor)


cdef inline void saraband(double clay_porosity, double shale, Row* p, double* value, Row* slopes) noexcept nogil:
    """SP less its sand line: the `shale` line, by the share of the flushed zone's water that the clay binds."""
    cdef Py_ssize_t k
    cdef double free, bound, factor
    for k in range(LANES):
        free, bound = positive(p[POR][k] * p[SX0][k]), clay_porosity * max(p[VSH][k], 0.0)
        value[k] = shale * bound / (free + bound)
        if slopes:
            factor = shale / ((free + bound) * (free + bound))
            slopes[POR][k] = -factor * bound * p[SX0][k]
            slopes[SX0][k] = -factor * bound * p[POR][k]
            slopes[VSH][k] = factor * free * clay_porosity


cdef inline void raymer_hunt(const double* ends, Py_ssize_t solids, Row* p, double* value, Row* slopes) noexcept nogil:
    cdef Py_ssize_t j, k
    cdef double fluid, volume, time, rock, speed, square
    for k in range(LANES):
        fluid = p[SX0][k] * ends[FILTRATE] + (1 - p[SX0][k]) * ends[HYDROCARBON]
        volume, time, rock = 0, 0, 1 - p[POR][k]
        for j in range(solids):
            volume += p[VSH + j][k]
            time += p[VSH + j][k] * ends[SHALE + j]
        time = positive(time)
        speed = volume / time
        value[k] = 1 / positive(1e3 * (rock * rock * speed + p[POR][k] / fluid)) * 1e3
        if slopes:
            square = value[k] * value[k]
            slopes[POR][k] = square * (2 * rock * speed - 1 / fluid)
            slopes[SX0][k] = square * p[POR][k] * (ends[FILTRATE] - ends[HYDROCARBON]) / (fluid * fluid)
            slopes[SW][k] = 0
            for j in range(solids):
                slopes[VSH + j][k] = -square * rock * rock * (1 - speed * ends[SHALE + j]) / time


cdef struct Texture:
    # What the shallow and the deep resistivity share. BM is parameter number `first`. `pores` is POR^BM / BA, or its
    # root in the Indonesia equation, and `steepness` is BM / POR.
    Py_ssize_t first
    bint derived
    Row porosity, pores, steepness, clay, clay_slope


cdef inline void find_texture(int equation, Row* p, Texture* t) noexcept nogil:
    cdef Py_ssize_t k, first = t.first
    cdef Row clay, ln_clay
    for k in range(LANES):
        t.porosity[k], clay[k] = positive(p[POR][k]), positive(p[VSH][k])
    raise_to(t.porosity, p[first], t.pores)
    for k in range(LANES):
        t.pores[k] /= positive(p[first + 1][k])
        t.steepness[k] = p[first][k] / t.porosity[k]
    if equation == INDONESIA:
        copy(ln_clay, clay)
        logarithms(ln_clay)
        for k in range(LANES):
            t.clay[k] = exp((1 - clay[k] / 2) * ln_clay[k])
        for k in range(LANES):
            t.pores[k] = sqrt(t.pores[k])
            t.clay_slope[k] = t.clay[k] * (1 / clay[k] - 0.5 - ln_clay[k] / 2)
    else:
        fill(t.clay_slope, equation == SIMANDOUX)
        multiply(t.clay, t.clay_slope, clay)


cdef inline void resistivity_of(
    int equation, Row* p, Texture* t, Py_ssize_t fluid, double water, double shale, double* value, Row* slopes
) noexcept nogil:
    cdef Py_ssize_t k, first = t.first
    cdef Row saturation, wet, own, pore_share, wet_share, by_clay, by_fluid
    cdef double inverse
    for k in range(LANES):
        saturation[k] = positive(p[fluid][k])
    raise_to(saturation, p[first + 2], wet)
    if equation == INDONESIA:
        water, shale = 1 / sqrt(water), 1 / sqrt(shale)
        for k in range(LANES):
            inverse = 1 / (t.clay[k] * shale + t.pores[k] * water)
            own[k] = inverse * inverse / wet[k]
            pore_share[k], wet_share[k] = t.pores[k] * water * inverse, 1
            by_clay[k] = 2 * t.clay_slope[k] * shale * inverse
    else:
        water, shale = 1 / water, 1 / shale
        for k in range(LANES):
            own[k] = 1 / (t.pores[k] * wet[k] * water + t.clay[k] * saturation[k] * shale)
            pore_share[k] = wet_share[k] = t.pores[k] * wet[k] * water * own[k]
            by_clay[k] = t.clay_slope[k] * saturation[k] * shale * own[k]
    copy(value, own)
    if not slopes:
        return
    clear(slopes, SX0, first)
    for k in range(LANES):
        by_fluid[k] = -own[k] * (wet_share[k] * p[first + 2][k] + 1 - wet_share[k]) / saturation[k]
    copy(slopes[fluid], by_fluid)
    for k in range(LANES):
        slopes[POR][k], slopes[VSH][k] = -own[k] * pore_share[k] * t.steepness[k], -own[k] * by_clay[k]
    if t.derived:
        for k in range(LANES):
            slopes[first][k] = -own[k] * pore_share[k] * ln(t.porosity[k])
            slopes[first + 1][k] = own[k] * pore_share[k] / positive(p[first + 1][k])
            slopes[first + 2][k] = -own[k] * wet_share[k] * ln(saturation[k])


@cython.final
cdef class Response:
    def __init__(self, logs, end_points, scalars, relative, floor, resistivity, sonic, balance, tie_sx0):
        self.logs, self.end_points, self.scalars, self.relative, self.floor = logs, end_points, scalars, relative, floor
        self.resistivity, self.sonic, self.balance, self.tie_sx0 = resistivity, sonic, balance, tie_sx0
        self.log_count = self.logs.shape[0]
        self.zone_count = self.end_points.shape[0]
        self.solids = self.end_points.shape[2] - SHALE
        self.parameter_count = VSH + self.solids + 3 + 2 * (NEUT in logs)

    cdef void complete(self, Py_ssize_t zone, Row* p) noexcept nogil:
        """Fill in the parameters that follow from the others."""
        cdef Py_ssize_t j, k
        cdef Row rest
        if self.tie_sx0:
            for k in range(LANES):
                p[SX0][k] = pow(positive(p[SW][k]), self.scalars[zone, SWEXP])
        if self.balance >= 0:
            for k in range(LANES):
                rest[k] = 1 - p[POR][k]
            for j in range(VSH, VSH + self.solids):
                if j != self.balance:
                    for k in range(LANES):
                        rest[k] -= p[j][k]
            copy(p[self.balance], rest)

    cdef void respond(self, Py_ssize_t zone, Row* p, Row* values, Row* jacobian, bint by_texture) noexcept nogil:
        """The logs of completed parameters. The slopes by BM and those after it hold only if `by_texture` is set."""
        cdef const double* scalars = &self.scalars[zone, 0]
        cdef Py_ssize_t i, k, log, solids = self.solids, width = self.parameter_count
        cdef double sand = scalars[SP_SAND]
        cdef double* value
        cdef Row* slopes = NULL
        cdef Texture t
        t.first, t.derived = VSH + solids, by_texture
        if self.logs[self.log_count - 1] >= RS:
            find_texture(self.resistivity, p, &t)
        for i in range(self.log_count):
            log, value = self.logs[i], &values[i][0]
            if jacobian:
                slopes = jacobian + i * width
                clear(slopes, t.first, width if by_texture else 0)
            if log == RS:
                resistivity_of(self.resistivity, p, &t, SX0, scalars[RMF], scalars[RSH_SHALLOW], value, slopes)
            elif log == RD:
                resistivity_of(self.resistivity, p, &t, SW, scalars[RW], scalars[RSH_DEEP], value, slopes)
            elif log == SP and scalars[CLAY_POROSITY] > 0:
                clear(slopes, 0, t.first if slopes else 0)
                saraband(scalars[CLAY_POROSITY], self.end_points[zone, SP, SHALE], p, value, slopes)
            elif log == AT and self.sonic == RAYMER_HUNT:
                raymer_hunt(&self.end_points[zone, AT, 0], solids, p, value, slopes)
            else:
                mixture(&self.end_points[zone, log, 0], solids, p, value, slopes)
            if log == SP:
                for k in range(LANES):
                    value[k] += sand
            elif log == PORN or log == NEUT:
                excavate(scalars[EXCAVATION], scalars[HYDROGEN_LACK], p, value, slopes)
                if log == NEUT:
                    count_rate(solids, p, value, slopes)
            elif log < PORN or log == PE:
                per_mass(&self.end_points[zone, DEN, 0], solids, 0.1883 if log == PE else 0, p, value, slopes)
            if slopes:
                self.pass_on(zone, p, slopes)

    cdef void pass_on(self, Py_ssize_t zone, Row* p, Row* slopes) noexcept nogil:
        """Pass the slope of a dependent parameter on to those that it follows."""
        cdef Py_ssize_t j, k
        cdef double exponent = self.scalars[zone, SWEXP]
        cdef Row own
        if self.tie_sx0:
            for k in range(LANES):
                own[k] = exponent * p[SX0][k] / positive(p[SW][k])
            for k in range(LANES):
                slopes[SW][k] += slopes[SX0][k] * own[k]
                slopes[SX0][k] = 0
        if self.balance >= 0:
            copy(own, slopes[self.balance])
            for k in range(LANES):
                slopes[POR][k] -= own[k]
            for j in range(VSH, VSH + self.solids):
                for k in range(LANES):
                    slopes[j][k] -= own[k]

    cdef void linearise(
        self, Py_ssize_t zone, Row* p, const Py_ssize_t* columns, Py_ssize_t n, Row* values, Row* slopes, Row* work
    ) noexcept nogil:
        """Complete the parameters, and write their logs and, on the stabilised scale, n slopes for each log.

        The slopes are those by `columns`, which ascend. `work` has room for a whole Jacobian.
        """
        cdef Py_ssize_t i, log
        cdef Row scale
        self.complete(zone, p)
        self.respond(zone, p, values, work, columns[n - 1] >= VSH + self.solids)
        for log in range(self.log_count):
            self.scale_of(log, values[log], scale)
            for i in range(n):
                multiply(slopes[log * n + i], work[log * self.parameter_count + columns[i]], scale)

    cdef void scale_of(self, Py_ssize_t log, const double* values, double* scale) noexcept nogil:
        """The inverse of each reading's standard error."""
        cdef Py_ssize_t k
        cdef double error, relative = self.relative[log], floor = self.floor[log]
        for k in range(LANES):
            error = relative * fabs(values[k])
            scale[k] = 1 / (error if error > floor else floor)

    cdef void stabilise(self, Py_ssize_t log, double* values) noexcept nogil:
        """Move readings to the scale on which their standard error is 1: linear below the floor, logarithmic above."""
        cdef Py_ssize_t k
        cdef double excess, factor = 1 / self.floor[log], ratio = self.relative[log] * factor
        cdef Row below, above
        if ratio == 0:
            for k in range(LANES):
                values[k] *= factor
            return
        factor = 1 / self.relative[log]
        for k in range(LANES):
            excess = ratio * fabs(values[k])
            below[k], above[k] = 1 if excess > 1 else excess, excess if excess > 1 else 1
        logarithms(above)
        for k in range(LANES):
            values[k] = copysign((below[k] + above[k]) * factor, values[k])

    def evaluate(
        self,
        double[:, :] parameters,
        const Py_ssize_t[::1] zones,
        double[:, :] values,
        double[:, :, ::1] jacobians,
        bint stabilised,
    ):
        """Complete each row of `parameters` in place, and write its logs and, unless it is None, their Jacobian."""
        cdef Py_ssize_t i, j, k, count, first = 0, width = self.parameter_count, logs = self.log_count
        cdef double[:, ::1] store = np.empty((width + logs + logs * width, LANES))
        cdef Row* p = rows_of(store)
        cdef Row* own = p + width
        cdef Row* jacobian = NULL if jacobians is None else own + logs
        cdef Row scale
        fill(scale, 1)
        with nogil:
            while first < parameters.shape[0]:
                count = run_length(zones, first)
                gather(parameters, first, count, p)
                self.complete(zones[first], p)
                self.respond(zones[first], p, own, jacobian, jacobian != NULL)
                scatter(p, parameters, first, count)
                for i in range(logs):
                    if jacobian:
                        if stabilised:
                            self.scale_of(i, own[i], scale)
                        for k in range(count):
                            for j in range(width):
                                jacobians[first + k, i, j] = jacobian[i * width + j][k] * scale[k]
                    if stabilised:
                        self.stabilise(i, own[i])
                scatter(own, values, first, count)
                first += count

    def stabilise_rows(self, double[:, :] values):
        """Move rows of readings, in place, to the scale on which their standard error is 1."""
        cdef Py_ssize_t log, count, first = 0
        cdef double[:, ::1] store = np.empty((self.log_count, LANES))
        cdef Row* own = rows_of(store)
        with nogil:
            while first < values.shape[0]:
                count = min(values.shape[0] - first, LANES)
                gather(values, first, count, own)
                for log in range(self.log_count):
                    self.stabilise(log, own[log])
                scatter(own, values, first, count)
                first += count
