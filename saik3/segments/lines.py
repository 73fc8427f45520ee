"""First autocalibration segment: the selection of depths, and the three lines through them [17 to 23].

The paper states three ever stricter restrictions and a fourth, geometric one, and gives no criterion. All here is
assumed. Porosity can only add hydrogen and conductivity, so the depths without it lie on an edge of both plots against
gamma. Hydrocarbons can only add resistivity, so clean water-bearing depths lie on an edge of the third plot. Each line
starts along its edge, and is fitted again to the depths in a band about it.

The fourth restriction keeps depths to the part of a plot where its logarithms mean something, cuts that part into
cells, and counts each cell alike, so that one thick bed cannot decide a line.
"""

from __future__ import annotations

from typing import NamedTuple

from emulator import Real
from saik3._runtime.calibration import (
    Calibration,
    Clay,
    ClayLines,
    Line,
    Point,
    Scale,
    Selection,
    kernel_model,
)
from saik3._runtime.depths import CHOSEN, CLEAN, FINITE, TIGHT, WITHIN, Depths
from saik3._runtime.job import Job
from saik3.segments import _lines, entry, mathematics


class Restriction(NamedTuple):
    """NOGR = 1, 2, 3."""

    inward: float  # the band's width on the side where other depths lie, in scatters
    clean: float  # the highest dIg of a clean depth
    clay_share: float  # the most of a clean depth's hydrogen that its clay may hold


RESTRICTIONS = (Restriction(2.5, 0.2, 0.3), Restriction(2.0, 0.15, 0.2), Restriction(1.5, 0.1, 0.15))
FEWEST_POINTS = 20
_OUTWARD = 3.5  # scatters
_SCATTER = 0.03, 0.1, 0.2  # least, first, most
_CLAY_PLOT = 0.1, 1.15  # dIg
_SMALLEST = 1e-4  # dIg and resistivity, under a logarithm
_SCALE_TOLERANCE = 0.002
_ZERO_UNCERTAINTY = 0.015  # of dig_min, in dIg

_entry = entry("lines")


class _Vectors(NamedTuple):
    x: int
    log_conductivity: int
    y: int
    scratch: int


def _vectors(job: Job) -> _Vectors:
    return _Vectors(*job.layout.results)


@_entry
def take_log_conductivity(job: Job, depths: Depths) -> None:
    resistivity = job.layout.corrected["resistivity"]
    mathematics.logarithm(job, depths, _vectors(job).log_conductivity, resistivity, floor=_SMALLEST, sign=-1)


@_entry
def measure_scale(job: Job, depths: Depths) -> Scale | None:
    """The extremes [18], robust to spikes; None if a log is flat. Also prepares ln σ for these depths."""
    logs = job.layout.corrected
    take_log_conductivity(job, depths)
    lowest, highest = mathematics.quantiles(job, depths, logs["gamma"], 0.02, 0.99)
    clayey = mathematics.restrict(job, depths, WITHIN, logs["gamma"], (lowest + highest) / 2)
    (neutron_clay,) = mathematics.quantiles(job, clayey, logs["neutron"], 0.02)
    (neutron_highest,) = mathematics.quantiles(job, depths, logs["neutron"], 0.995)
    if neutron_highest <= neutron_clay:  # the clayey depths are the tightest, as in a limestone without shale
        (neutron_clay,) = mathematics.quantiles(job, depths, logs["neutron"], 0.02)
    if highest <= lowest or neutron_highest <= neutron_clay:
        return None
    return Scale(lowest, job.real(job.control.dig_min), highest, neutron_clay, neutron_highest)


def _median_point(job: Job, depths: Depths) -> Point:
    vectors = job.layout.corrected["gamma"], job.layout.corrected["neutron"], _vectors(job).log_conductivity
    return Point(*(mathematics.quantiles(job, depths, vector, 0.5)[0] for vector in vectors))


def _take_log_gamma(job: Job, depths: Depths, scale: Scale) -> None:
    mathematics.logarithm(
        job, depths, _vectors(job).x, job.layout.corrected["gamma"], *scale.gamma_terms, floor=_SMALLEST
    )


def _clay_plot(job: Job, depths: Depths, scale: Scale) -> Depths:
    """The fourth restriction for lines 23 and 24, with ln dIg of the depths that pass [19]."""
    gamma, (low, high) = job.layout.corrected["gamma"], map(scale.gamma_at, _CLAY_PLOT)
    within = mathematics.restrict(job, depths, WITHIN, gamma, low, high)
    mathematics.divide_into_cells(job, within, gamma, low, scale.gamma_clay)
    _take_log_gamma(job, within, scale)
    return within


def _along_edge(job: Job, depths: Depths, plots: tuple[int, int, int], sign: int, tolerance: float) -> list[Line]:
    """Starting lines for the second and third vector against the first, or none."""
    rows = _lines.cell_edges(depths, CHOSEN, plots, _vectors(job).scratch, job.work)
    found = _lines.supporting_line(depths, job.work, rows, sign, tolerance) or []
    return [Line(found[at], found[at + 1], job.real(_SCATTER[1])) for at in range(0, len(found), 2)]


@_entry
def start_clay_lines(job: Job, depths: Depths, scale: Scale) -> ClayLines | None:
    """The starting point [17]; None if the plots have no common straight edge."""
    vectors = _vectors(job)
    plots = vectors.x, job.layout.corrected["neutron"], vectors.log_conductivity
    found = _along_edge(job, _clay_plot(job, depths, scale), plots, 1, 0.15)
    return ClayLines(scale, *found) if found else None


def _band(job: Job, depths: Depths, bit: int, x: int, y: int, line: Line, unit: Real, restriction: Restriction) -> Line:
    """Mark the band about a line, and return the line with the scatter found there."""
    outward, inward = line.scatter * _OUTWARD, line.scatter * restriction.inward
    plotted = depths.count()
    scatter, beyond = _lines.mark_band(depths, bit, x, y, line.slope, line.intercept, unit, outward, inward)
    scatter = scatter.within(_SCATTER[0], _SCATTER[2])
    return line._replace(scatter=scatter, beyond=job.real(beyond) / max(plotted, 1))


def _fit(job: Job, depths: Depths, x: int, y: int, line: Line) -> Line | None:
    """The reduced major axis; None if it is not defined or has changed its sign."""
    moments = mathematics.moments(job, depths, x, y, by_cell=True)
    correlation = moments.correlation
    if moments.points < FEWEST_POINTS or correlation * line.slope <= 0:
        return None
    slope = moments.axis_slope
    return line._replace(
        slope=slope,
        intercept=moments.mean_y - slope * moments.mean_x,
        points=moments.points,
        correlation=correlation,
        centre=moments.mean_x,
        spread=moments.variance_x.sqrt(),
    )


def _conductivity_vector(job: Job) -> int:
    """Where the ordinate of line 24 stands."""
    return _vectors(job).y if job.control.refine else _vectors(job).log_conductivity


def _straighten(job: Job, depths: Depths, line: Line) -> None:
    """With `refine`, divide σ by (6 − Ci)/5: the curvature of equation 22, which line 24 ignores."""
    if job.control.refine:
        vectors = _vectors(job)
        mathematics.exponent(job, depths, vectors.y, vectors.x, min(line.slope, 3.0))
        mathematics.logarithm(job, depths, vectors.y, vectors.y, job.real(-0.2), job.real(1.2), floor=0.5, sign=-1)
        mathematics.combine(job, depths, vectors.y, vectors.y, 1, vectors.log_conductivity)


def _moved_zero(job: Job, tight: Depths, lines: ClayLines) -> Scale:
    """With `refine`: a gamma zero that is off by δ bends line 24 by δ/dIg. Weigh that against the control datum."""
    vectors, line, scale = _vectors(job), lines.conductivity, lines.scale
    mathematics.exponent(job, tight, vectors.scratch, vectors.y, -1 / line.slope, line.intercept / line.slope)
    bend = mathematics.partial_moments(job, tight, vectors.scratch, vectors.x, vectors.y)
    evidence = bend.variance_x * bend.points
    doubt = bend.variance_y * 4 / _ZERO_UNCERTAINTY**2  # the depths that show the bend are the noisiest
    if evidence <= 0:
        return scale
    move = (doubt * (job.control.dig_min - scale.dig_min) - bend.covariance * bend.points) / (evidence + doubt)
    return scale._replace(dig_min=scale.dig_min + move.within(-0.03, 0.03))


@_entry
def fit_clay_lines(job: Job, depths: Depths, lines: ClayLines, restriction: Restriction) -> ClayLines | None:
    """Select the depths without porosity, fit lines 23 and 24, and correct the scale until kCi = 1 [19 to 23]."""
    x, neutron, conductivity = _vectors(job).x, job.layout.corrected["neutron"], _conductivity_vector(job)
    scale = lines.scale
    job.block(19)
    within = _clay_plot(job, depths, scale)
    tight = within.where(TIGHT)
    first = _band(job, within, TIGHT, x, neutron, lines.neutron, 1 / lines.neutron.slope, restriction)
    _straighten(job, tight, lines.conductivity)
    second = _band(job, tight, TIGHT, x, conductivity, lines.conductivity, 1 / lines.conductivity.slope, restriction)
    for attempt in range(job.control.iterations + 1):
        job.block(20, 21)
        neutron_line, conductivity_line = _fit(job, tight, x, neutron, first), _fit(job, tight, x, conductivity, second)
        if neutron_line is None or conductivity_line is None:
            return None
        lines = ClayLines(scale, neutron_line, conductivity_line)
        log_k_clay = (neutron_line.intercept - scale.neutron_clay) / neutron_line.slope  # b/a, equation 28
        move_zero = job.control.refine and attempt == 0
        if abs(log_k_clay) > 1.5:
            return None
        if abs(log_k_clay) < _SCALE_TOLERANCE and not move_zero:
            break
        job.block(22, 19)
        scale = (_moved_zero(job, tight, lines) if move_zero else scale).corrected(log_k_clay.exp())
        if abs(scale.dig_min) >= _CLAY_PLOT[0]:
            return None
        _take_log_gamma(job, tight, scale)
        _straighten(job, tight, conductivity_line)
    return lines


def _corrects_clay(job: Job, clay: Clay) -> bool:
    return bool(job.control.refine) and clay.neutron_slope is not None


def _water_vectors(job: Job, clay: Clay) -> tuple[int, int]:
    """Where the neutron reading and ln σ of line 25 stand."""
    vectors = _vectors(job)
    if _corrects_clay(job, clay):
        return vectors.x, vectors.y
    return job.layout.corrected["neutron"], vectors.log_conductivity


@_entry
def select_clean(job: Job, depths: Depths, clay: Clay, restriction: Restriction) -> Depths:
    """The depths with least clay. The limits widen until enough pass. With `refine`, what clay is left is taken out."""
    vectors, logs, scale = _vectors(job), job.layout.corrected, clay.scale
    enough = max(2 * FEWEST_POINTS, depths.count() // 20)
    for widening in (1, 1.5, 2, 3):
        clean = mathematics.restrict(
            job, depths, CLEAN, logs["gamma"], high=scale.gamma_at(restriction.clean * widening)
        )
        if clay.neutron_slope is not None:
            # ln(w·Ci / (KpN + w·Ci)) = ln dIg / α + s·(In − Inmin)
            _take_log_gamma(job, clean, scale)
            mathematics.combine(
                job, clean, vectors.x, vectors.x, 1 / (clay.alpha * clay.neutron_slope), logs["neutron"]
            )
            limit = scale.neutron_clay + job.real(restriction.clay_share * widening).ln() / clay.neutron_slope
            clean = mathematics.restrict(job, clean, CLEAN, vectors.x, high=limit)
        if clean.count() >= enough:
            break
    if clay.neutron_slope is not None and _corrects_clay(job, clay):
        one = job.real(1)  # w cancels out, and m and Rw are not used
        model = kernel_model(scale, clay.neutron_slope, clay.alpha, one / 10, clay.sigma_clay, one, one)
        _lines.without_clay(clean, model, logs, vectors.x, vectors.y)
        clean = mathematics.restrict(job, clean, CLEAN, vectors.x)
    return clean


@_entry
def fit_water_line(job: Job, clean: Depths, clay: Clay, line: Line | None, restriction: Restriction) -> Line | None:
    """Line 25 as ln σ against the neutron reading, starting from `line` or else from the plot's edge."""
    x, y = _water_vectors(job, clay)
    low, high = mathematics.quantiles(job, clean, x, 0.01, 0.99) or [job.real(0)] * 2
    if high <= low:
        return None
    mathematics.divide_into_cells(job, clean, x, low, high)
    tolerance = (clay.scale.neutron_highest - clay.scale.neutron_clay) * 0.04
    line = line or next(iter(_along_edge(job, clean, (x, y, y), -1, tolerance)), None)
    if line is None:
        return None
    line = _band(job, clean, CHOSEN, x, y, line, job.real(-1), restriction)
    return _fit(job, clean.where(CHOSEN), x, y, line)


@_entry
def water_point(job: Job, clean: Depths) -> Point | None:
    """The most conductive fifth of the clean depths: it stands in for line 25."""
    if clean.count() < FEWEST_POINTS:
        return None
    conductivity = _vectors(job).log_conductivity
    (high,) = mathematics.quantiles(job, clean, conductivity, 0.8)
    return _median_point(job, mathematics.restrict(job, clean, FINITE, conductivity, high))


def selection(job: Job, depths: Depths, clay: Clay, calibration: Calibration) -> Selection:
    """Look at the marks that the last pass left."""
    members, x, y = job.flags(depths), *_water_vectors(job, clay)
    return Selection(
        members,
        job.flags(depths.where(WITHIN).where(TIGHT)) & bool(calibration.clay_lines),
        job.flags(depths.where(CLEAN).where(CHOSEN)) & bool(calibration.water_line),
        (job.peek(x), job.peek(y)),
    )
