"""A user's results beside a run's, curve by curve, at the user's depths."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from saik3_ui._validation.figure import AGREES, DIFFERS
from saik3_ui._verbs.validate.columns import CLASS, PRODUCT, Column, find_columns
from saik3_ui._verbs.validate.precision import last_digit, rounding_errors
from tapes import InputError, Well
from tapes.common.arrays import Floats

NOT_COMPARED = "not compared"
_RUN_CURVES = ("KPN", "KPR", "CI", "KRG", CLASS)
_BINARY_NOISE = 1e-9
_SAME_DEPTH = 1e-4  # of a step


@dataclass(frozen=True, eq=False)
class CurveComparison:
    """A row for each depth within the run at which the results have a value. `ours` is NaN where the run has none."""

    curve: str
    column: str
    scale: str
    depth: Floats
    theirs: Floats
    ours: Floats
    tolerance: Floats
    differs: NDArray[np.bool_]

    @property
    def status(self) -> str:
        return NOT_COMPARED if not self.depth.size else DIFFERS if self.differs.any() else AGREES

    @property
    def statistics(self) -> dict[str, float | None]:
        """The counts; and the usual tolerance, and the mean, r.m.s. and largest of results less run, as fractions."""
        difference = (self.theirs - self.ours)[np.isfinite(self.ours)]
        measurable = difference.size and self.curve != CLASS
        return {
            "compared": self.depth.size,
            "differing": int(self.differs.sum()),
            "blank_in_run": self.depth.size - difference.size,
            "tolerance": float(np.median(self.tolerance)) if measurable else None,
            "mean": float(difference.mean()) if measurable else None,
            "rms": float(np.sqrt(np.mean(difference**2))) if measurable else None,
            "largest": float(difference[np.abs(difference).argmax()]) if measurable else None,
        }

    def worst(self, most: int = 10) -> list[tuple[float, float, float]]:
        """Depth, result and run's value of the largest differences, by depth. Blanks of the run come last."""
        rows = np.flatnonzero(self.differs)
        size = np.nan_to_num(np.abs(self.theirs - self.ours)[rows])
        rows = np.sort(rows[np.argsort(-size, kind="stable")[:most]])
        return [(float(self.depth[row]), float(self.theirs[row]), float(self.ours[row])) for row in rows]


@dataclass(frozen=True, eq=False)
class Comparison:
    """`depths` counts the results' depths: "on_sample" of the run, "between_samples", and "outside" of it."""

    curves: tuple[CurveComparison, ...]
    depths: Mapping[str, int]
    warnings: tuple[str, ...]

    @property
    def passed(self) -> bool:
        return not any(curve.status == DIFFERS for curve in self.curves)


@dataclass(frozen=True, eq=False)
class _Places:
    """For each depth of the results, the run's rows above and below, which are one row on a sample."""

    inside: NDArray[np.bool_]
    above: NDArray[np.intp]
    below: NDArray[np.intp]
    share: Floats


def _locate(results: Well, run: Well) -> _Places:
    factor, last = results.metres_per_unit / run.metres_per_unit, run.depth.size - 1
    depth, step = results.depth * factor, run.step or 1.0
    position = np.interp(depth, run.depth, np.arange(last + 1.0))
    nearest = position.round().astype(np.intp)
    distance, slack = np.abs(run.depth[nearest] - depth), _SAME_DEPTH * step
    # Depths that all round from the run's own are those, as a printer gave them.
    rounding = last_digit(results.depth) * factor / 2 + slack
    near = (depth >= run.depth[0] - rounding) & (depth <= run.depth[-1] + rounding)
    if rounding < step / 2 and (distance[near] <= rounding).all():
        slack = rounding
    inside = (distance <= slack) | ((depth > run.depth[0]) & (depth < run.depth[-1]))
    position = np.where(distance <= slack, nearest, position)
    above, below = np.floor(position).astype(np.intp), np.ceil(position).astype(np.intp)
    return _Places(inside, above, below, position - above)


def _compare_curve(
    name: str, column: Column, depth: Floats, run: Floats, places: _Places, tolerance: Floats
) -> CurveComparison:
    rows = places.inside & np.isfinite(column.values)
    theirs, share, tolerance = column.values[rows], places.share[rows], tolerance[rows]
    above, below = run[places.above[rows]], run[places.below[rows]]
    above, below = np.where(np.isnan(above), below, above), np.where(np.isnan(below), above, below)
    if name == CLASS:
        ours = np.where(share < 0.5, above, below)
        agrees = (theirs == above) | (theirs == below)
    else:
        # Between two samples the run tells no more than that the value lies between theirs.
        ours = above + share * (below - above)
        nearest = np.clip(theirs, np.minimum(above, below), np.maximum(above, below))
        agrees = np.abs(theirs - nearest) <= tolerance + _BINARY_NOISE
    return CurveComparison(name, column.heading, column.scale, depth[rows], theirs, ours, tolerance, ~agrees)


def _run_values(run: Well) -> tuple[dict[str, Floats], dict[str, float]]:
    """The run's curves, and the error that its file's own rounding puts in each."""
    if lacking := [name for name in _RUN_CURVES if name not in run]:
        raise InputError(f"the run has no curve {', '.join(lacking)}; give the --out folder of `saik3 run`")
    values = {name: run[name].values for name in _RUN_CURVES}
    error = min(1e-4, *(last_digit(own) for own in values.values())) / 2
    errors = dict.fromkeys(values, error) | {PRODUCT: 2 * error}
    return values | {PRODUCT: values["KPN"] * values["KRG"]}, errors


def _extent(well: Well) -> str:
    return f"{well.depth[0]:.10g} to {well.depth[-1]:.10g} {well.depth_unit}"


def compare(results: Well, run: Well, *, named: Mapping[str, str], tolerance: float = 0.0) -> Comparison:
    """Hold the results against the run. A fraction may be off by its rounding plus `tolerance`."""
    ours, our_errors = _run_values(run)
    columns, warnings = find_columns(results, named)
    places = _locate(results, run)
    errors = rounding_errors({name: column.values for name, column in columns.items() if name != CLASS})
    tolerances = {name: error + our_errors[name] + tolerance for name, error in errors.items()}
    tolerances[CLASS] = np.zeros(results.depth.size)
    curves = tuple(
        _compare_curve(name, column, results.depth, ours[name], places, tolerances[name])
        for name, column in columns.items()
    )
    if not any(curve.depth.size for curve in curves):
        raise InputError(
            f"the results ({_extent(results)}) have no value within the run ({_extent(run)}); check that both are of "
            "one well, and give the results' unit with --depth-unit"
        )
    outside, between = np.count_nonzero(~places.inside), np.count_nonzero(places.share[places.inside])
    if outside:
        warnings.append(
            f"{outside} of the results' {results.depth.size} depths lie outside the run ({_extent(run)}) and are not "
            "compared"
        )
    step = results.step * results.metres_per_unit / run.metres_per_unit
    if between and 0 < step < 0.99 * run.step:
        warnings.append(
            f"the results are finer than the run, and may show peaks that it steps over; try --step {step:g}"
        )
    if empty := [curve.column for curve in curves if curve.status == NOT_COMPARED]:
        warnings.append(f"columns with no value within the run are not compared: {', '.join(empty)}")
    depths = {"on_sample": results.depth.size - outside - between, "between_samples": between, "outside": outside}
    return Comparison(curves, {name: int(count) for name, count in depths.items()}, tuple(warnings))
