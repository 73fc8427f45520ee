"""Marquardt's method on many homogeneous layers, each known by the count and the mean of each log's samples.

Each lane (see `lanes.pxd`) works through its own stretch of the layers, and takes the next one as soon as one has
settled. All lanes take their steps together, with the unknowns that press on a bound held there. Where that proves not
to be the constrained minimum, the lane's step is taken again by the general method.
"""

import numpy as np

cimport cython
from libc.math cimport copysign

from algol_ports.inversion._model.lanes cimport (
    LANES, Row, copy, cross, decompose, dots, fill, gather, multiply, rows_of, scatter, solve, take, weigh
)
from algol_ports.inversion._model.response cimport Response
from algol_ports.inversion._solve.marquardt cimport (
    Descent, Marquardt, accepts, begin, goes_on, has_settled, slack, typical_share
)

# A single depth starts from the result above it if their readings differ by less than this mean square.
cdef double ALIKE = 6


cdef struct Lane:
    # It is at `layer`, and ends before `stop`. A `fresh` layer has not been evaluated yet.
    Py_ssize_t layer, stop
    bint fresh
    Descent descent


@cython.final
cdef class LayerMarquardt(Marquardt):
    cdef Response response
    cdef Py_ssize_t zone, logs
    cdef const Py_ssize_t[::1] free
    cdef const double[:, :] all_means, all_counts
    cdef double[:, :] all_parameters
    cdef double[::1] point
    cdef Lane[LANES] lanes
    cdef Row costs, gains, oversteps
    cdef double[:, ::1] store
    cdef Row* parameters
    cdef Row* means
    cdef Row* counts
    cdef Row* values
    cdef Row* residuals
    cdef Row* slopes
    cdef Row* weighted
    cdef Row* work
    # The unknowns, as accepted and as tried.
    cdef Row* points
    cdef Row* trials
    # J'J followed by J'r, of the last evaluation and of the one before.
    cdef Row* equations
    cdef Row* earlier
    cdef Row* factors
    cdef Row* moves
    cdef Row* loose

    cdef make_room(self):
        cdef Py_ssize_t n = self.size, logs = self.logs, width = self.response.parameter_count
        self.store = np.zeros((width + logs * (4 + 2 * n + width) + n * (3 * n + 6), LANES))
        cdef Row* room = rows_of(self.store)
        self.parameters, self.work = take(&room, width), take(&room, logs * width)
        self.means, self.counts = take(&room, logs), take(&room, logs)
        self.values, self.residuals = take(&room, logs), take(&room, logs)
        self.slopes, self.weighted = take(&room, logs * n), take(&room, logs * n)
        self.points, self.trials = take(&room, n), take(&room, n)
        self.equations, self.earlier = take(&room, n * n + n), take(&room, n * n + n)
        self.factors, self.moves, self.loose = take(&room, n * n), take(&room, n), take(&room, n)
        self.point = np.empty(n)

    cdef void load(self, Py_ssize_t k, Py_ssize_t layer, bint may_follow) noexcept nogil:
        """Give a lane a layer. It follows the last one if both are single depths whose logs read alike."""
        cdef Py_ssize_t i, log
        cdef double count, mean, distance = 0
        for log in range(self.logs):
            count = self.all_counts[layer, log]
            mean = self.all_means[layer, log] if count else 0
            may_follow &= count == self.counts[log][k]
            distance += count * (mean - self.values[log][k]) * (mean - self.values[log][k])
            self.counts[log][k], self.means[log][k] = count, mean
        for i in range(self.response.parameter_count):
            self.parameters[i][k] = self.all_parameters[layer, i]
        self.lanes[k].fresh = True
        if may_follow and distance < ALIKE * self.logs:
            for i in range(self.size):
                self.trials[i][k] = self.points[i][k]
            return
        for i in range(self.size):
            self.point[i] = self.parameters[self.free[i]][k]
        self.make_feasible(&self.point[0])
        for i in range(self.size):
            self.trials[i][k] = self.point[i]

    cdef void evaluate(self) noexcept nogil:
        """The costs and the normal equations of the trials."""
        cdef Py_ssize_t i, k, log, n = self.size, logs = self.logs
        cdef Row total
        cdef double residual
        for i in range(n):
            copy(self.parameters[self.free[i]], self.trials[i])
        self.response.linearise(self.zone, self.parameters, &self.free[0], n, self.values, self.slopes, self.work)
        fill(total, 0)
        for log in range(logs):
            self.response.stabilise(log, self.values[log])
            for k in range(LANES):
                residual = self.values[log][k] - self.means[log][k]
                total[k] += self.counts[log][k] * residual * residual
                self.residuals[log][k] = residual
        self.costs = total
        self.equations, self.earlier = self.earlier, self.equations
        weigh(n, logs, self.slopes, self.counts, self.weighted)
        cross(n, logs, self.weighted, self.slopes, self.equations)
        for i in range(n):
            dots(self.equations[n * n + i], logs, self.weighted + i, n, self.residuals, 1)

    cdef void judge(self, Py_ssize_t k, double* history) noexcept nogil:
        """Accept a lane's trial, or go back to the equations of its last point."""
        cdef Py_ssize_t i, n = self.size
        cdef Descent* descent = &self.lanes[k].descent
        cdef double before = descent.cost
        if self.lanes[k].fresh:
            begin(descent, self.costs[k])
            self.lanes[k].fresh = False
        elif accepts(descent, self.costs[k]):
            history[descent.iterations - 1] += before
        else:
            for i in range(n * n + n):
                self.equations[i][k] = self.earlier[i][k]
            return
        for i in range(n):
            self.points[i][k] = self.trials[i][k]

    cdef void step_together(self) noexcept nogil:
        """Solve the damped equations for `moves`, with the unknowns that press on a bound held there."""
        cdef Py_ssize_t i, j, k, n = self.size
        cdef Row* hessian = self.equations
        cdef Row* gradient = hessian + n * n
        cdef Row damping, typical, room, loose
        cdef double low, high, factor, downhill
        for k in range(LANES):
            damping[k], typical[k] = self.lanes[k].descent.damping, 1e-30
        for i in range(n):
            factor = self.spans[i]
            for k in range(LANES):
                typical[k] += hessian[i * n + i][k] * factor
        for i in range(n):
            low, high, factor = self.lower[i], self.upper[i], self.scales[i] * typical_share(n)
            for k in range(LANES):
                downhill = -copysign(1.0, gradient[i][k])
                room[k] = max((low - self.points[i][k]) * downhill, (high - self.points[i][k]) * downhill)
            for k in range(LANES):
                loose[k] = 1.0 if room[k] > 0 else 0.0
            copy(self.loose[i], loose)
            for k in range(LANES):
                self.factors[i * n + i][k] = (
                    hessian[i * n + i][k] + damping[k] * (hessian[i * n + i][k] + typical[k] * factor) + (1 - loose[k])
                )
            for k in range(LANES):
                self.moves[i][k] = -gradient[i][k] * loose[k]
            for j in range(i):
                for k in range(LANES):
                    self.factors[i * n + j][k] = hessian[i * n + j][k] * loose[k] * self.loose[j][k]
        decompose(n, self.factors, 0)
        solve(n, self.factors, self.moves)

    cdef void check_steps(self) noexcept nogil:
        """Write the trials and their gains. `oversteps` is above 0 where a trial is not the constrained minimum."""
        cdef Py_ssize_t i, j, k, n = self.size
        cdef Row* gradient = self.equations + n * n
        cdef Row gains, worst, left, trial
        cdef double low, high, middle, slope, loose, outside, factor
        fill(gains, 0)
        fill(worst, 0)
        for i in range(n):
            copy(left, gradient[i])
            for j in range(n):
                for k in range(LANES):
                    left[k] += self.equations[max(i, j) * n + min(i, j)][k] * self.moves[j][k]
            low, high, factor = self.lower[i] + slack(), self.upper[i] - slack(), self.scales[i]
            middle = (low + high) / 2
            for k in range(LANES):
                slope, loose = left[k], self.loose[i][k]
                gains[k] -= self.moves[i][k] * (gradient[i][k] + slope)
                trial[k] = self.points[i][k] + self.moves[i][k]
                outside = max(low - trial[k], trial[k] - high)
                # A held unknown must still press on its bound after the others have moved.
                outside = loose * outside + (1 - loose) * factor * slope * (trial[k] - middle)
                worst[k] = max(worst[k], outside)
            copy(self.trials[i], trial)
        for i in range(self.rows.shape[0]):
            fill(left, -self.limits[i] - slack())
            for j in range(n):
                factor = self.rows[i, j]
                for k in range(LANES):
                    left[k] += factor * self.trials[j][k]
            for k in range(LANES):
                worst[k] = max(worst[k], left[k])
        self.gains = gains
        self.oversteps = worst

    cdef void step_alone(self, Py_ssize_t k) noexcept nogil:
        cdef Py_ssize_t i, j, n = self.size
        for i in range(n):
            self.point[i], self.gradient[i] = self.points[i][k], self.equations[n * n + i][k]
            for j in range(i + 1):
                self.hessian[i, j] = self.equations[i * n + j][k]
        self.propose(&self.lanes[k].descent, &self.point[0])
        for i in range(n):
            self.trials[i][k] = self.trial[i]

    cdef bint settles(self, Py_ssize_t k) noexcept nogil:
        cdef Descent* descent = &self.lanes[k].descent
        descent.gain = self.gains[k]
        # A singular matrix shows as a gain that no step can have.
        if self.oversteps[k] > 0 or not 0 <= descent.gain <= 2 * descent.cost:
            self.step_alone(k)
        return has_settled(descent, self.tolerance)

    cdef void complete_all(self) noexcept nogil:
        cdef Py_ssize_t count, first = 0
        while first < self.all_parameters.shape[0]:
            count = min(self.all_parameters.shape[0] - first, LANES)
            gather(self.all_parameters, first, count, self.parameters)
            self.response.complete(self.zone, self.parameters)
            scatter(self.parameters, self.all_parameters, first, count)
            first += count

    def run(
        self,
        Response response,
        const Py_ssize_t[::1] free,
        Py_ssize_t zone,
        const double[:, :] means,
        const double[:, :] counts,
        double[:, :] parameters,
        double[::1] costs,
        unsigned char[::1] converged,
        double[::1] history,
        bint chained,
    ):
        """Fit the columns `free` of each row of `parameters` in place. Adds each iteration's cost to `history`.

        If the rows are `chained`, they are neighbouring depths with the same constants, and may start from each other.
        """
        cdef Py_ssize_t i, k, layers = parameters.shape[0], busy = min(layers, LANES)
        cdef double[::1] settled = np.zeros(self.most_iterations + 2)
        cdef Lane* lane
        cdef bint going
        self.response, self.free, self.zone, self.logs = response, free, zone, response.log_count
        self.all_means, self.all_counts, self.all_parameters = means, counts, parameters
        self.make_room()
        with nogil:
            for k in range(LANES if layers else 0):
                lane = &self.lanes[k]
                lane.layer, lane.stop = k * layers // LANES, (k + 1) * layers // LANES
                begin(&lane.descent, 0)
                self.load(k, lane.layer, False)
            while busy:
                self.evaluate()
                for k in range(LANES):
                    if self.lanes[k].layer < self.lanes[k].stop:
                        self.judge(k, &history[0])
                self.step_together()
                self.check_steps()
                for k in range(LANES):
                    lane = &self.lanes[k]
                    if lane.layer == lane.stop:
                        # An idle lane stays at a sound point, where arithmetic is fast.
                        for i in range(self.size):
                            self.trials[i][k] = self.parameters[free[i]][k]
                        continue
                    going = goes_on(&lane.descent, self.most_iterations)
                    if going and not self.settles(k):
                        continue
                    for i in range(self.size):
                        parameters[lane.layer, free[i]] = self.points[i][k]
                    costs[lane.layer], converged[lane.layer] = lane.descent.cost, going
                    settled[lane.descent.iterations] += lane.descent.cost
                    lane.layer += 1
                    if lane.layer < lane.stop:
                        self.load(k, lane.layer, chained and going)
                    else:
                        busy -= 1
            for i in range(self.most_iterations + 1):
                history[i] += settled[i]
                settled[i + 1] += settled[i]
            self.complete_all()
