"""D. Szendrő, Automatic relative depth matching of borehole information I: theoretical review.

The paper prints no result as a number. For an equation the published value is that of the equation as printed. Its
claims in words are tried with its own iteration (`plain`), on synthetic logs of our making whose true shift is known.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.depth_matching import match_column, match_core, match_logs
from algol_ports.depth_matching.internal import (
    Equations,
    Tangents,
    column_equations,
    core_equations,
    derivative,
    log_equations,
)
from saik3_ui._validation.figure import Figure, not_reproducible
from tapes import Curve, Well
from tapes.common.arrays import Floats

SOURCE = "Szendrő"
_RUNS = 5
_STEP = 0.2
_DEPTH = 2000 + _STEP * np.arange(800)
_X = np.linspace(-1, 1, _DEPTH.size)
_POWERS = np.vander(_X, 3, increasing=True)
_CUBIC = 2 * _STEP * (4 * _X**3 - 3 * _X)  # changes sign three times
_PLUGS = np.arange(2040, 2100, 0.37)
_NAMES = ["Y1", "Y2", "Y3"]


class _Section:
    """Beds of four rock types, and three tools that mix two of the rocks' properties, each in its own way."""

    def __init__(self, seed: int) -> None:
        self._random = np.random.default_rng(seed)
        self.bounds = 1990 + np.cumsum(self._random.uniform(1, 5, 70))
        self.rocks = np.cumsum(self._random.integers(1, 4, 71)) % 4
        clay, pores = np.array([[0.0, 1], [1, 0.5], [0.2, -1], [-1, -0.5]])[self.rocks].T
        self._readings = [clay + 0.5 * pores, clay, -clay - pores]

    def log(self, tool: int, depth: Floats) -> Floats:
        values = np.tanh((depth[:, None] - self.bounds) / 0.6) @ np.diff(self._readings[tool]) / 2
        return np.asarray(values + self._random.normal(0, 0.02, depth.size))

    def well(self, *shifts: Floats | float) -> Well:
        """The first logs are recorded with these shifts."""
        true = [np.interp(_DEPTH, _DEPTH + shift, _DEPTH) for shift in (*shifts, 0, 0, 0)]
        return Well(_DEPTH, tuple(Curve(name, self.log(tool, true[tool])) for tool, name in enumerate(_NAMES)))


def _identity(place: str, quantity: str, published: float, computed: float, reason: str = "") -> Figure:
    return Figure(SOURCE, place, quantity, float(published), float(computed), 1e-9, "rounding of arithmetic", reason)


def _error(place: str, claim: str, misses: ArrayLike, reason: str = "") -> Figure:
    """A claim that the true depths are found. `misses` has a row a run."""
    worst = float(np.abs(misses).reshape(_RUNS, -1).mean(axis=1).max()) / _STEP
    quantity = f"{claim}: mean error in samples, worst of {_RUNS} synthetic runs"
    return Figure(SOURCE, place, quantity, 0.0, worst, 0.5, "half a sample, our reading of the words", reason)


def _first_step(equations: Equations, powers: Floats) -> Floats:
    return np.asarray(np.linalg.lstsq(*equations(np.zeros(len(powers)), powers), rcond=None)[0])


def _solved(matrix: Floats, right: Floats) -> Floats:
    return np.asarray(np.linalg.inv(matrix.T @ matrix) @ (matrix.T @ right))


def _derivatives() -> Iterator[Figure]:
    y = np.arange(7.0) ** 4
    ours, as_printed = derivative(y, 1.0), (y[5] - 8 * y[4] + 8 * y[2] - y[1]) / 12
    misprint = "a misprint: the equation gives minus the derivative, which is 4 * 3^3 = 108"
    yield _identity("eq. 3.5", "derivative of X^4 at X = 3, as printed", as_printed, ours[3], misprint)
    yield _identity("eq. 3.5", "derivative of X^4 at X = 3, with the sign turned", -as_printed, ours[3])
    yield _identity("eq. 3.6", "derivative of X^4 at the second sample", y[2] - y[1], ours[1])
    yield _identity("eq. 3.6", "derivative of X^4 at the last sample but one", y[5] - y[4], ours[5])
    read = Tangents(np.arange(7.0), y).at(np.array([3.3]))[0][0]
    yield _identity("eq. 3.16", "X^4 read at X = 3.3", y[3] + 0.3 * -as_printed, read)


def _matrices() -> Iterator[Figure]:
    """One step of a quadratic shift, from the matrices as the paper writes them."""
    section = _Section(0)
    logs = np.array([curve.values for curve in section.well(0.1, 0.1).curves])
    slopes = np.array([derivative(log, _STEP) for log in logs])
    tangents = [Tangents(_DEPTH, log) for log in logs]
    steps = {}

    matrix = np.column_stack([np.ones(_DEPTH.size), *logs[1:], -slopes[0, :, None] * _POWERS])
    steps["eq. 3.14"] = _solved(matrix, logs[0])[3:], _first_step(log_equations(tangents[0], logs[1:], _DEPTH), _POWERS)

    plugs = np.arange(100, 700, 3)
    porosity, first = section.log(2, _DEPTH[plugs] + 0.1), np.column_stack([np.ones(plugs.size), *logs[1:, plugs]])
    b = _solved(first, porosity)
    steps["eq. 4.20"] = (
        _solved((b[1:] @ slopes[1:, plugs])[:, None] * _POWERS[plugs], porosity - first @ b),
        _first_step(core_equations(tangents[1:], _DEPTH[plugs], porosity), _POWERS[plugs]),
    )

    rock = section.rocks[np.searchsorted(section.bounds, _DEPTH)]
    terms = np.dstack([slopes[:, :, None] * _POWERS, -logs])
    for kind in range(4):
        terms[:, rock == kind] -= terms[:, rock == kind].mean(axis=1, keepdims=True)
    stacked, summed = terms.reshape(-1, 4), terms.sum(axis=0)
    ours = _first_step(column_equations(tangents, _DEPTH, rock), _POWERS)
    steps["eq. 5.10"] = _solved(stacked[:, :3], stacked[:, 3]), ours
    for place, (theirs, own) in steps.items():
        for power in range(3):
            yield _identity(place, f"a{power} of the first step, on synthetic logs", theirs[power], own[power])
    slip = "a slip: 5.12 and 5.13 add the logs before squaring, and so do not minimise 5.10"
    yield _identity(
        "eq. 5.14", "a0 of the first step, as printed", _solved(summed[:, :3], summed[:, 3])[0], ours[0], slip
    )


def _plain_shift(well: Well, degree: int, gradient: tuple[str, ...] = ()) -> Floats:
    return match_logs(well, "Y1", _NAMES[1:], degree=degree, gradient=gradient, plain=True).shifts["Y1"].at(_DEPTH)


def _with_first(well: Well, values: Floats) -> Well:
    return replace(well, curves=(Curve("Y1", values), *well.curves[1:]))


def _correlation_peak(moved: Floats, fixed: Floats) -> float:
    """The lag of the greatest correlation, from the parabola through the best three."""
    scores = [np.corrcoef(np.roll(moved, -lag)[10:-10], fixed[10:-10])[0, 1] for lag in range(-10, 11)]
    best = int(np.argmax(scores))
    before, peak, after = scores[best - 1 : best + 2]
    return float(_STEP * (best - 10 + (before - after) / (2 * (before - 2 * peak + after))))


def _logs(sections: list[_Section]) -> Iterator[Figure]:
    wells = [section.well(_CUBIC) for section in sections]
    yield _error("abstract", "deviations of varying sign are removed", [_plain_shift(w, 3) - _CUBIC for w in wells])
    reach = "true only of small shifts: the Taylor step stops at the nearest optimum, so by default we search first"
    far = [_plain_shift(section.well(22 * _STEP), 0) - 22 * _STEP for section in sections]
    yield _error("abstract", "the iteration converges, from 22 samples off", far, reach)

    apart = []
    for section in sections:
        moved, fixed = section.log(0, _DEPTH - 2.3 * _STEP), section.log(0, _DEPTH)
        match = match_logs(Well(_DEPTH, (Curve("A", moved), Curve("B", fixed))), "A", "B", degree=0, plain=True)
        apart.append(abs(match.shifts["A"].coefficients[0] - _correlation_peak(moved, fixed)) / _STEP)
    quantity = f"degree 0 is as good as cross-correlation: distance in samples, worst of {_RUNS} synthetic runs"
    yield Figure(SOURCE, "abstract", quantity, 0.0, max(apart), 0.1, "a tenth of a sample, our reading of the words")

    bent = [_plain_shift(_with_first(well, np.exp(well["Y1"].values)), 3) - _CUBIC for well in wells]
    yield _error("section 3", "a relation that is not linear does little harm", bent)
    lateral = [_plain_shift(_with_first(w, np.gradient(w["Y1"].values)), 3, ("Y1",)) - _CUBIC for w in wells]
    yield _error("section 3", "a gradient curve matches the others' derivatives", lateral)
    truths = np.array([_CUBIC / 2, _STEP * _X, -_CUBIC / 2 - _STEP * _X])
    for count in (2, 3):
        moved_wells = (section.well(*truths[:count]) for section in sections)
        matches = (match_logs(well, _NAMES[:count], _NAMES[count:], degree=3, plain=True) for well in moved_wells)
        misses = [[shift.at(_DEPTH) for shift in match.shifts.values()] - truths[:count] for match in matches]
        yield _error("section 3", f"{count} of 3 logs are corrected in turn", misses)

    corrected = match_logs(sections[0].well(2 * _STEP), "Y1", _NAMES[1:], degree=0, plain=True).well["Y1"].values
    yield Figure(
        SOURCE, "section 6", "the number of depth points does not change", _DEPTH.size, corrected.size, 0, "exact"
    )
    empty = "by choice: a depth that the tool never reached stays empty, since any value there would be invented"
    quantity = "values missing at the ends after a shift of 2 samples"
    yield Figure(SOURCE, "section 6", quantity, 0, int(np.isnan(corrected).sum()), 0, "exact", empty)


def _core_and_column(sections: list[_Section]) -> Iterator[Figure]:
    late = np.linspace(-1, 2, _PLUGS.size) * _STEP
    cores = [
        match_core(s.well(), _PLUGS - late, 20 + 5 * s.log(2, _PLUGS), ["Y2", "Y3"], degree=1, plain=True)
        for s in sections
    ]
    yield _error("section 4", "core at uneven depths is matched", [core.shift - late for core in cores])
    slopes = np.array([core.regression.slopes["Y3"] for core in cores])
    quantity = f"the regression comes with the shift: a slope that is 5, mean of {_RUNS} synthetic runs"
    yield Figure(SOURCE, "section 4", quantity, 5, float(slopes.mean()), 0.05, "1 %, our reading of the words")

    misses = []
    for section in sections:
        kept = np.flatnonzero(np.arange(45) % 6) + 5
        tops, bases = section.bounds[kept - 1], section.bounds[kept]
        given = [depth - np.interp(depth, _DEPTH, _CUBIC) for depth in (tops, bases)]
        match = match_column(
            section.well(), given[0], given[1], list(section.rocks[kept]), _NAMES, degree=3, plain=True
        )
        misses.append(match.tops - tops)
    yield _error("section 5", "a column with gaps is matched", misses)


def figures() -> list[Figure]:
    sections = [_Section(seed) for seed in range(_RUNS)]
    timing = "no times are printed, and ours depend on the machine: `python -m benchmarks matching` measures them"
    return [
        *_derivatives(),
        *_matrices(),
        *_logs(sections),
        *_core_and_column(sections),
        not_reproducible(SOURCE, "abstract", "degree 0 is substantially faster than cross-correlation", timing),
        not_reproducible(SOURCE, "eq. 2.1 to 2.8", "the stretch of the cable", "no constant is given a value"),
        not_reproducible(SOURCE, "figures 1 to 3", "logs, core and column", "illustrations, with no data published"),
        not_reproducible(SOURCE, "section 6", "results in the field", "left to a further paper, which we do not have"),
    ]
