"""D. Szendrő, Automatic relative depth matching of borehole information I: theoretical review.

The paper prints no result as a number. For an equation the published value is that of the equation as printed. Its
claims in words are tried with its own iteration (`plain`), on synthetic logs of our making whose true shift is known.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.depth_matching import ColumnMatch, CoreMatch, match_column, match_core, match_logs
from algol_ports.depth_matching.internal import (
    Equations,
    Tangents,
    column_equations,
    core_equations,
    derivative,
    log_equations,
)
from saik3_ui._validation.figure import CLAIM, Figure, count, identity, not_reproducible
from tapes import Curve, Well
from tapes.common.arrays import Floats

SOURCE = "Szendrő"
_RUNS = 5
_STEP = 0.2
DEPTH = 2000 + _STEP * np.arange(800)
_X = np.linspace(-1, 1, DEPTH.size)
_POWERS = np.vander(_X, 3, increasing=True)
CUBIC = 2 * _STEP * (4 * _X**3 - 3 * _X)  # changes sign three times
_PLUGS = np.arange(2040, 2100, 0.37)
LATE = np.linspace(-1, 2, _PLUGS.size) * _STEP
KEPT_BEDS = np.flatnonzero(np.arange(45) % 6) + 5
NAMES = ["Y1", "Y2", "Y3"]


class Section:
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
        true = [np.interp(DEPTH, DEPTH + shift, DEPTH) for shift in (*shifts, 0, 0, 0)]
        return Well(DEPTH, tuple(Curve(name, self.log(tool, true[tool])) for tool, name in enumerate(NAMES)))


def _error(place: str, claim: str, misses: ArrayLike) -> Figure:
    """A claim that the true depths are found. `misses` has a row a run."""
    worst = float(np.abs(misses).reshape(_RUNS, -1).mean(axis=1).max()) / _STEP
    quantity = f"{claim}: mean error in samples, worst of {_RUNS} synthetic runs"
    return Figure(SOURCE, CLAIM, place, quantity, 0.0, worst, 0.5, "half a sample, our reading of the words")


def _first_step(equations: Equations, powers: Floats) -> Floats:
    return np.asarray(np.linalg.lstsq(*equations(np.zeros(len(powers)), powers), rcond=None)[0])


def _solved(matrix: Floats, right: Floats) -> Floats:
    return np.asarray(np.linalg.inv(matrix.T @ matrix) @ (matrix.T @ right))


def _derivatives() -> Iterator[Figure]:
    y = np.arange(7.0) ** 4
    ours, as_printed = derivative(y, 1.0), (y[5] - 8 * y[4] + 8 * y[2] - y[1]) / 12
    yield identity(SOURCE, "eq. 3.5", "derivative of X^4 at X = 3, as printed", as_printed, ours[3])
    yield identity(SOURCE, "eq. 3.5", "derivative of X^4 at X = 3, with the sign turned", -as_printed, ours[3])
    yield identity(SOURCE, "eq. 3.6", "derivative of X^4 at the second sample", y[2] - y[1], ours[1])
    yield identity(SOURCE, "eq. 3.6", "derivative of X^4 at the last sample but one", y[5] - y[4], ours[5])
    read = Tangents(np.arange(7.0), y).at(np.array([3.3]))[0][0]
    yield identity(SOURCE, "eq. 3.16", "X^4 read at X = 3.3", y[3] + 0.3 * -as_printed, read)


def _matrices() -> Iterator[Figure]:
    """One step of a quadratic shift, from the matrices as the paper writes them."""
    section = Section(0)
    logs = np.array([curve.values for curve in section.well(0.1, 0.1).curves])
    slopes = np.array([derivative(log, _STEP) for log in logs])
    tangents = [Tangents(DEPTH, log) for log in logs]
    steps = {}

    matrix = np.column_stack([np.ones(DEPTH.size), *logs[1:], -slopes[0, :, None] * _POWERS])
    steps["eq. 3.14"] = _solved(matrix, logs[0])[3:], _first_step(log_equations(tangents[0], logs[1:], DEPTH), _POWERS)

    plugs = np.arange(100, 700, 3)
    porosity, first = section.log(2, DEPTH[plugs] + 0.1), np.column_stack([np.ones(plugs.size), *logs[1:, plugs]])
    b = _solved(first, porosity)
    steps["eq. 4.20"] = (
        _solved((b[1:] @ slopes[1:, plugs])[:, None] * _POWERS[plugs], porosity - first @ b),
        _first_step(core_equations(tangents[1:], DEPTH[plugs], porosity), _POWERS[plugs]),
    )

    rock = section.rocks[np.searchsorted(section.bounds, DEPTH)]
    terms = np.dstack([slopes[:, :, None] * _POWERS, -logs])
    for kind in range(4):
        terms[:, rock == kind] -= terms[:, rock == kind].mean(axis=1, keepdims=True)
    stacked, summed = terms.reshape(-1, 4), terms.sum(axis=0)
    ours = _first_step(column_equations(tangents, DEPTH, rock), _POWERS)
    steps["eq. 5.10"] = _solved(stacked[:, :3], stacked[:, 3]), ours
    for place, (theirs, own) in steps.items():
        for power in range(3):
            yield identity(SOURCE, place, f"a{power} of the first step, on synthetic logs", theirs[power], own[power])
    yield identity(
        SOURCE, "eq. 5.14", "a0 of the first step, as printed", _solved(summed[:, :3], summed[:, 3])[0], ours[0]
    )


def _plain_shift(well: Well, degree: int, gradient: tuple[str, ...] = ()) -> Floats:
    return match_logs(well, "Y1", NAMES[1:], degree=degree, gradient=gradient, plain=True).shifts["Y1"].at(DEPTH)


def _with_first(well: Well, values: Floats) -> Well:
    return replace(well, curves=(Curve("Y1", values), *well.curves[1:]))


def _correlation_peak(moved: Floats, fixed: Floats) -> float:
    """The lag of the greatest correlation, from the parabola through the best three."""
    scores = [np.corrcoef(np.roll(moved, -lag)[10:-10], fixed[10:-10])[0, 1] for lag in range(-10, 11)]
    best = int(np.argmax(scores))
    before, peak, after = scores[best - 1 : best + 2]
    return float(_STEP * (best - 10 + (before - after) / (2 * (before - 2 * peak + after))))


def _logs(sections: list[Section]) -> Iterator[Figure]:
    wells = [section.well(CUBIC) for section in sections]
    yield _error("abstract", "deviations of varying sign are removed", [_plain_shift(w, 3) - CUBIC for w in wells])
    far = [_plain_shift(section.well(22 * _STEP), 0) - 22 * _STEP for section in sections]
    yield _error("abstract", "the iteration converges, from 22 samples off", far)

    apart = []
    for section in sections:
        moved, fixed = section.log(0, DEPTH - 2.3 * _STEP), section.log(0, DEPTH)
        match = match_logs(Well(DEPTH, (Curve("A", moved), Curve("B", fixed))), "A", "B", degree=0, plain=True)
        apart.append(abs(match.shifts["A"].coefficients[0] - _correlation_peak(moved, fixed)) / _STEP)
    quantity = f"degree 0 is as good as cross-correlation: distance in samples, worst of {_RUNS} synthetic runs"
    yield Figure(
        SOURCE, CLAIM, "abstract", quantity, 0.0, max(apart), 0.1, "a tenth of a sample, our reading of the words"
    )

    bent = [_plain_shift(_with_first(well, np.exp(well["Y1"].values)), 3) - CUBIC for well in wells]
    yield _error("section 3", "a relation that is not linear does little harm", bent)
    lateral = [_plain_shift(_with_first(w, np.gradient(w["Y1"].values)), 3, ("Y1",)) - CUBIC for w in wells]
    yield _error("section 3", "a gradient curve matches the others' derivatives", lateral)
    truths = np.array([CUBIC / 2, _STEP * _X, -CUBIC / 2 - _STEP * _X])
    for moving in (2, 3):
        moved_wells = (section.well(*truths[:moving]) for section in sections)
        matches = (match_logs(well, NAMES[:moving], NAMES[moving:], degree=3, plain=True) for well in moved_wells)
        misses = [[shift.at(DEPTH) for shift in match.shifts.values()] - truths[:moving] for match in matches]
        yield _error("section 3", f"{moving} of 3 logs are corrected in turn", misses)

    corrected = match_logs(sections[0].well(2 * _STEP), "Y1", NAMES[1:], degree=0, plain=True).well["Y1"].values
    yield count(SOURCE, CLAIM, "section 6", "the number of depth points does not change", DEPTH.size, corrected.size)
    quantity = "values missing at the ends after a shift of 2 samples"
    yield count(SOURCE, CLAIM, "section 6", quantity, 0, int(np.isnan(corrected).sum()))


def matched_core(section: Section) -> tuple[Floats, Floats, CoreMatch]:
    """The plugs' recorded depths and their porosities, and their match."""
    depth, porosity = _PLUGS - LATE, 20 + 5 * section.log(2, _PLUGS)
    return depth, porosity, match_core(section.well(), depth, porosity, ["Y2", "Y3"], degree=1, plain=True)


def matched_column(section: Section) -> tuple[Floats, Floats, Floats, ColumnMatch]:
    """The beds' true tops, their recorded tops and bases, and their match. Every sixth bed is missing."""
    tops, bases = section.bounds[KEPT_BEDS - 1], section.bounds[KEPT_BEDS]
    given = [depth - np.interp(depth, DEPTH, CUBIC) for depth in (tops, bases)]
    rocks = list(section.rocks[KEPT_BEDS])
    return (
        tops,
        given[0],
        given[1],
        match_column(section.well(), given[0], given[1], rocks, NAMES, degree=3, plain=True),
    )


def _core_and_column(sections: list[Section]) -> Iterator[Figure]:
    cores = [matched_core(section)[2] for section in sections]
    yield _error("section 4", "core at uneven depths is matched", [core.shift - LATE for core in cores])
    slopes = np.array([core.regression.slopes["Y3"] for core in cores])
    quantity = f"the regression comes with the shift: a slope that is 5, mean of {_RUNS} synthetic runs"
    yield Figure(SOURCE, CLAIM, "section 4", quantity, 5, float(slopes.mean()), 0.05, "1 %, our reading of the words")

    misses = [match.tops - tops for tops, _, _, match in map(matched_column, sections)]
    yield _error("section 5", "a column with gaps is matched", misses)


def figures() -> list[Figure]:
    sections = [Section(seed) for seed in range(_RUNS)]
    timing = "no times are printed, and ours depend on the machine: `python -m benchmarks matching` measures them"
    return [
        *_derivatives(),
        *_matrices(),
        *_logs(sections),
        *_core_and_column(sections),
        not_reproducible(SOURCE, CLAIM, "abstract", "degree 0 is substantially faster than cross-correlation", timing),
        not_reproducible(SOURCE, CLAIM, "eq. 2.1 to 2.8", "the stretch of the cable", "no constant is given a value"),
        not_reproducible(
            SOURCE, CLAIM, "figures 1 to 3", "logs, core and column", "illustrations, with no data published"
        ),
        not_reproducible(
            SOURCE, CLAIM, "section 6", "results in the field", "left to a further paper, which we do not have"
        ),
    ]
