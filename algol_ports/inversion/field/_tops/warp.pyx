"""Dynamic time warping of two wells within a band: the best path, and the quantiles of all paths.

Row i is a sample of the first well and column j one of the second. Row i has the cells from low[i] up to high[i], and
neither limit may fall from row to row. A path starts in the first row or column and ends in the last row or column.
It enters a cell in one of three ways:

    both wells advance      it gains twice the cell's likeness
    one advances            it gains the likeness, less `stretch`
    one advances in a gap   it loses `skip`, and `opening` too in the gap's first cell

A cell's likeness is a weighted sum over the features that both wells have there. Each term is the distance expected by
chance less the actual distance, and a distance is capped at 1. So unrelated rock gains nothing on average.
"""

from libc.math cimport INFINITY, exp, fabs, fabsf, log, log1p

import numpy as np

cdef enum:
    # A cell's move has a bit for each entry that beat all before it, so the highest of them is the best path's.
    BOTH = 0
    START = 1
    DOWN = 2
    GAP_DOWN = 4
    GAP_ACROSS = 8
    ACROSS = 16
    # These say that the best gap into the cell did not open there.
    DOWN_GOES_ON = 32
    ACROSS_GOES_ON = 64

# Odds of stretching stay below 1, or a run along one row would outweigh all else and overflow.
cdef double MOST_STRETCH_ODDS = 0.95
cdef double LARGEST_POWER = 600


cdef inline void add_term(
    float* sums, const float* other, const float* scales, float value, float chance, float weight, Py_ssize_t count
) noexcept nogil:
    cdef Py_ssize_t j
    cdef float distance
    for j in range(count):
        distance = fabsf(other[j] - value)
        distance = distance if distance < <float>1 else <float>1
        sums[j] += weight * scales[j] * (chance - distance)


cdef inline void from_above(
    float* totals, int* entries, float* down, const float* row, const float* likeness, Py_ssize_t count,
    float stretch, float opening, float skip,
) noexcept nogil:
    cdef Py_ssize_t j
    cdef float stretched, opened, gap, total
    cdef int entry
    for j in range(count):
        stretched, opened, gap, total = row[j] + likeness[j] - stretch, row[j] - opening, down[j], totals[j]
        entry = entries[j] | DOWN * (stretched > total) | DOWN_GOES_ON * (gap > opened)
        gap, total = max(gap, opened) - skip, max(total, stretched)
        entries[j], down[j], totals[j] = entry | GAP_DOWN * (gap > total), gap, max(total, gap)


cdef factors(features, weights):
    """0 for a missing value. The others make up for it, so that where both wells lack a log the rest weigh as all."""
    present = np.isfinite(features).astype(np.float32)
    return present / np.sqrt(np.maximum(weights @ present / weights.sum(), np.float32(1e-6)))


cdef class Band:
    """Two wells' features, a row a feature with NaN for the missing, and the cells in which they may meet.

    `chances` has, for each value of `first`, its expected distance from a value of `second`.
    """

    cdef const float[:, ::1] first, second, chances, row_factors, column_factors
    cdef const Py_ssize_t[::1] low, high, starts
    cdef Py_ssize_t rows, columns

    def __init__(self, first, second, chances, weights, low, high):
        self.first, self.second, self.chances = first, second, chances
        self.row_factors, self.column_factors = factors(first, weights) * weights[:, None], factors(second, weights)
        self.low, self.high = low, high
        self.starts = np.concatenate([[0], np.cumsum(high - low)]).astype(np.intp)
        self.rows, self.columns = first.shape[1], second.shape[1]
        if not (
            chances.shape == first.shape
            and len(first) == len(second) == len(weights)
            and len(low) == len(high) == self.rows > 0
            and low[0] == 0
            and high[self.rows - 1] == self.columns
            and (low < high).all()
            and (np.diff(low) >= 0).all()
            and (np.diff(high) >= 0).all()
            and (low[1:] < high[: self.rows - 1]).all()
        ):
            raise ValueError("the band must be unbroken, and run from corner to corner")

    cdef void add_likeness(self, Py_ssize_t i, float* sums) noexcept nogil:
        """Add the likeness of each cell of row i to `sums`, which starts at the row's first cell."""
        cdef Py_ssize_t feature, low = self.low[i]
        for feature in range(self.first.shape[0]):
            if self.row_factors[feature, i]:
                add_term(
                    sums,
                    &self.second[feature, low],
                    &self.column_factors[feature, low],
                    self.first[feature, i],
                    self.chances[feature, i],
                    self.row_factors[feature, i],
                    self.high[i] - low,
                )

    def best_path(self, float stretch, float opening, float skip, const float[::1] tolls):
        """The cells (i, j) of the path that gains most, and its gain. A cell's likeness loses tolls[j - i + rows]."""
        cdef Py_ssize_t n = self.rows, m = self.columns, i, j, low, high, last_i = 0, last_j = 0
        cdef unsigned char[::1] moves = np.empty(self.starts[n], np.uint8)
        cdef float[:, ::1] work = np.full((4, m + 1), -np.inf, np.float32)
        cdef int[::1] entry_row = np.empty(m, np.intc)
        cdef int* entries = &entry_row[0]
        cdef float* totals = &work[3, 1]
        cdef float* row = &work[0, 1]
        cdef float* down = &work[1, 1]
        cdef float* likeness = &work[2, 1]
        cdef float best = -INFINITY, left, across, total, opened, stretched
        cdef int flags
        cdef unsigned char* own
        if tolls.shape[0] < n + m:
            raise ValueError("each diagonal needs a toll")
        for i in range(n):
            low, high = self.low[i], self.high[i]
            for j in range(low, high):
                likeness[j] = -tolls[j - i + n]
            self.add_likeness(i, likeness + low)
            own = &moves[0] + self.starts[i] - low
            # First the entries from the row above, in loops without branches, which the compiler vectorises.
            for j in range(low, high):
                totals[j] = (row[j - 1] if i else <float>0) + 2 * likeness[j]
                entries[j] = BOTH if i else START
            if not low:
                totals[0], entries[0] = 2 * likeness[0], START
            row[low - 1] = -INFINITY
            from_above(
                totals + low, entries + low, down + low, row + low, likeness + low, high - low, stretch, opening, skip
            )
            left = across = -INFINITY
            for j in range(low, high):
                opened, stretched = left - opening, left + (likeness[j] - stretch)
                flags = entries[j] | ACROSS_GOES_ON * (across > opened)
                across = max(across, opened) - skip
                total = max(totals[j], across)
                own[j] = flags | GAP_ACROSS * (across > totals[j]) | ACROSS * (stretched > total)
                row[j] = left = max(total, stretched)
            for j in range(low if i == n - 1 else m - 1, high):
                if row[j] > best:
                    best, last_i, last_j = row[j], i, j
        return self.trace(moves, last_i, last_j), best

    cdef trace(self, const unsigned char[::1] moves, Py_ssize_t i, Py_ssize_t j):
        cdef Py_ssize_t place = self.rows + self.columns
        cdef Py_ssize_t[:, ::1] path = np.empty((place, 2), np.intp)
        cdef unsigned char move = BOTH, flags
        cdef bint in_gap = False
        while move != START:
            place -= 1
            path[place, 0], path[place, 1] = i, j
            flags = moves[self.starts[i] + j - self.low[i]]
            if not in_gap:
                move = ACROSS
                while move and not flags & move:
                    move >>= 1
            in_gap = move == GAP_DOWN and flags & DOWN_GOES_ON or move == GAP_ACROSS and flags & ACROSS_GOES_ON
            i -= move != ACROSS and move != GAP_ACROSS
            j -= move != DOWN and move != GAP_DOWN
        return np.asarray(path[place:])

    def quantiles(self, double stretch, double opening, double skip, const double[::1] shares):
        """Where the top of each row lies in the second well, if each path is as likely as the exponential of its gain.

        The result has a row for each of the ascending `shares`. Column j runs from j to j + 1. Where the paths have not
        begun the result is -inf, and where they have ended it is inf.
        """
        cdef Paths paths = Paths(self, stretch, opening, skip)
        paths.forward()
        return paths.backward(shares)


cdef class Paths:
    """The forward and backward sums over all paths. Each row is scaled to a sum of 1, and its logarithm is kept."""

    cdef Band band
    cdef double stretch, opening, skip, log_total
    cdef float[::1] odds
    # By cell: the weight of the paths that reach the cell above it, and of those that enter it in a downward gap.
    cdef double[:, ::1] arrivals
    cdef double[::1] log_scales

    def __init__(self, Band band, double stretch, double opening, double skip):
        self.band, self.stretch, self.opening, self.skip = band, exp(-stretch), exp(-opening), exp(-skip)
        self.odds = np.zeros(band.starts[band.rows], np.float32)
        self.arrivals = np.empty((band.starts[band.rows], 2))
        self.log_scales = np.empty(band.rows)
        self.log_total = -INFINITY

    cdef forward(self):
        cdef Band band = self.band
        cdef Py_ssize_t n = band.rows, m = band.columns, i, j, low, high
        cdef double[:, ::1] work = np.zeros((2, m))
        cdef double* row = &work[0, 0]
        cdef double* down = &work[1, 0]
        cdef double stretch = self.stretch, opening = self.opening, skip = self.skip, new_gap = opening * skip
        cdef double log_scale = 0, shrink = 1, corner, left, across, up, total, own, side, entered, ended
        cdef double* arrivals
        cdef float* odds
        cdef float root
        for i in range(n):
            low, high = band.low[i], band.high[i]
            odds, arrivals = &self.odds[0] + band.starts[i] - low, &self.arrivals[0, 0] + 2 * (band.starts[i] - low)
            band.add_likeness(i, odds + low)
            for j in range(low, high):
                # (1 + x/8)^8 stands for exp(x): it vectorises, and is the same on every machine.
                root = 1 + odds[j] * <float>0.125
                root *= root
                root *= root
                odds[j] = root * root
            corner = 0 if low else exp(min(-log_scale, LARGEST_POWER / 2))
            left = across = total = 0
            for j in range(low, high):
                up, own = row[j] * shrink, odds[j]
                side = min(own * stretch, MOST_STRETCH_ODDS)
                down[j] = down[j] * (shrink * skip) + up * new_gap
                arrivals[2 * j], arrivals[2 * j + 1] = up, down[j]
                entered = corner * own * own + up * side + down[j] + across * skip
                across = across * skip + left * new_gap
                row[j] = left = entered + left * (side + new_gap)
                total += left
                corner = up if i else 1
            self.log_scales[i] = log_scale
            ended = total if i == n - 1 else row[m - 1]
            if ended > 0:
                ended = log_scale + log(ended)
                self.log_total = max(self.log_total, ended) + log1p(exp(-fabs(self.log_total - ended)))
            shrink = 1 / total
            log_scale += log(total)

    cdef backward(self, const double[::1] shares):
        cdef Band band = self.band
        cdef Py_ssize_t n = band.rows, m = band.columns, count = shares.shape[0], i, j, low, high, found, half
        cdef double[:, ::1] result = np.full((count, n), np.inf)
        # The weight of all ways to an end that enter a cell: diagonally, from above, and from above in a gap.
        cdef double[:, ::1] work = np.zeros((3, m + 1))
        cdef double* both = &work[0, 0]
        cdef double* single = &work[1, 0]
        cdef double* down = &work[2, 0]
        cdef double stretch = self.stretch, opening = self.opening, skip = self.skip
        cdef double log_scale = 0, shrink = 1, not_begun = 0
        cdef double ending, right, across, total, below, corner, onward, own, side, factor, begins, passed
        cdef double entries[2]
        cdef double* arrivals
        cdef float* odds
        for i in range(n - 1, -1, -1):
            low, high = band.low[i], band.high[i]
            odds, arrivals = &self.odds[0] + band.starts[i] - low, &self.arrivals[0, 0] + 2 * (band.starts[i] - low)
            ending, corner = exp(min(-log_scale, LARGEST_POWER / 2)), both[high]
            right = across = total = side = 0
            for j in range(high - 1, low - 1, -1):
                below = down[j] * (shrink * skip)
                onward = (corner + single[j]) * shrink + below * opening + (ending if i == n - 1 or j == m - 1 else 0)
                across = (across + right) * skip
                right = onward + right * side + across * opening
                total += right
                corner, own = both[j], odds[j]
                side = min(own * stretch, MOST_STRETCH_ODDS)
                both[j], single[j], down[j] = right * own * own, right * side, right + below

            factor = exp(min(self.log_scales[i] + log_scale - self.log_total, LARGEST_POWER))
            begins = 0 if low else both[0] * exp(min(log_scale - self.log_total, LARGEST_POWER))
            passed, found = not_begun, 0
            while found < count and passed >= shares[found]:
                result[found, i] = -INFINITY
                found += 1
            for j in range(low, high):
                if found == count:
                    break
                # A diagonal step meets the top of column j. A step from above stays within that column.
                entries[0] = begins if j == low else (arrivals[2 * j - 2] if i else 1) * both[j] * factor
                entries[1] = (arrivals[2 * j] * single[j] + arrivals[2 * j + 1] * down[j]) * factor
                for half in range(2):
                    while found < count and passed + entries[half] >= shares[found]:
                        result[found, i] = j - 0.25 + 0.5 * (half + (shares[found] - passed) / entries[half])
                        found += 1
                    passed += entries[half]
            not_begun += begins
            both[low] = both[high] = 0  # no diagonal step enters a row's first cell, nor the one beyond its last
            shrink = 1 / total
            log_scale += log(total)
        return np.asarray(result)
