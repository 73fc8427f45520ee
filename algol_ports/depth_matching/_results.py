"""What a match returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.polynomial import Legendre, Polynomial
from numpy.typing import ArrayLike

from algol_ports.depth_matching._basis import Basis, Mask, Polynomials, Spline
from algol_ports.depth_matching._shape import Shape
from tapes import InputError, Well
from tapes.common.arrays import Floats
from tapes.common.results import Columns, Shown, Tabular


@dataclass(frozen=True, eq=False)
class Shift(Shown):
    """The depth deviation Δ(z), fitted from `top` to `base` and constant beyond. z + Δ(z) ascends strictly.

    With a `degree`, `coefficients` are those of Legendre's polynomials, with `top` at -1 and `base` at 1. With None,
    they are those of cubic B-splines on equal spans. `doubtful` lists the intervals where the data do not fix the
    shift. `evidence` is by how many nats the match beats chance, after paying for the freedom of the search.

    Examples
    --------
    >>> line = Shift(1000.0, 2000.0, 1, np.array([2.0, 1.0]), 0.01 * np.eye(2), 50.0, ())
    >>> line.at([1000, 1500, 2500]).tolist()
    [1.0, 2.0, 3.0]
    """

    top: float
    base: float
    degree: int | None
    coefficients: Floats
    covariance: Floats = field(repr=False)
    evidence: float
    doubtful: tuple[tuple[float, float], ...]

    def _facts(self) -> Mapping[str, object]:
        return {
            "size": extent(self),
            "from": f"{self.top:.8g} to {self.base:.8g}",
            "form": "spline" if self.degree is None else f"degree {self.degree}",
            "doubtful intervals": len(self.doubtful),
        }

    @property
    def _basis(self) -> Basis:
        if self.degree is None:
            return Spline(self.top, self.base, self.coefficients.size - 3)
        return Polynomials((self.top,), (self.base,), self.degree)

    def at(self, depth: ArrayLike) -> Floats:
        """Δ at these depths."""
        depths = np.asarray(depth, dtype=np.float64)
        shift = self._basis.rows(depths.ravel()).times(self.coefficients).reshape(depths.shape)
        return np.where(np.isnan(depths), np.nan, shift)

    def error_at(self, depth: ArrayLike) -> Floats:
        """The standard error of Δ at these depths."""
        depths = np.asarray(depth, dtype=np.float64)
        variance = self._basis.rows(depths.ravel()).variance(self.covariance).reshape(depths.shape)
        return np.where(np.isnan(depths), np.nan, np.sqrt(np.maximum(variance, 0)))

    def in_doubt(self, depth: ArrayLike) -> Mask:
        """Whether each of these depths lies in a doubtful interval, or beyond an end that does."""
        depths = np.clip(np.asarray(depth, dtype=np.float64), self.top, self.base)
        found = np.zeros(depths.shape, dtype=bool)
        for top, base in self.doubtful:
            found |= (depths >= top) & (depths <= base)
        return found

    def depths(self) -> Floats:
        """Evenly spaced depths from `top` to `base`, enough to draw the shift."""
        return np.linspace(self.top, self.base, max(401, 16 * self.coefficients.size))

    @property
    def powers(self) -> Floats | None:
        """The a0, a1, ... of equation 3.7, with X measured from `top`. None for a spline."""
        if self.degree is None:
            return None
        powers = Legendre(self.coefficients, (0, self.base - self.top or 1)).convert(kind=Polynomial).coef
        return np.pad(np.asarray(powers, dtype=np.float64), (0, self.degree + 1 - powers.size))


@dataclass(frozen=True)
class Regression(Shown):
    """Least squares of one quantity on curves, after matching, and its multiple correlation before and after.

    A resistivity enters as its logarithm, under the name `ln RT`, and a derivative is named `d GR`.

    Examples
    --------
    >>> from algol_ports.depth_matching import match_logs
    >>> from tapes import Curve
    >>> depth = np.arange(0, 100, 0.1)
    >>> beds = np.random.default_rng(1).normal(size=101)
    >>> gamma, late = (np.interp(depth - by, np.arange(101), beds) for by in (0.0, 1.5))
    >>> well = Well(depth, [Curve("GR", gamma), Curve("SP", 2 * late)])
    >>> round(match_logs(well, "SP", "GR", degree=0).regressions["SP"].slopes["GR"], 1)
    2.0
    """

    target: str
    intercept: float
    slopes: Mapping[str, float]
    correlation_before: float
    correlation_after: float
    count: int


def extent(shift: Shift) -> str:
    along = shift.at(shift.depths())
    return " to ".join(dict.fromkeys(f"{end:+.3f}" for end in (along.min(), along.max())))


@dataclass(frozen=True, eq=False)
class Given:
    """What a match was made of, for its chart and its listing.

    For core, `depths`, `values` and `labels` are each plug's depth, measurement and run. For a column they are each
    layer's top, base and rock type.
    """

    well: Well
    shape: Shape
    to: tuple[str, ...]
    depths: Floats = field(default_factory=lambda: np.zeros(0))
    values: Floats = field(default_factory=lambda: np.zeros(0))
    labels: tuple[str, ...] = ()
    logarithmic: bool = False


def given_of(match: LogMatch | CoreMatch | ColumnMatch) -> Given:
    if match._given is None:
        raise InputError(f"this {type(match).__name__} was not made by a match, so its logs are not known")
    return match._given


@dataclass(frozen=True, eq=False)
class LogMatch(Tabular):
    """`well` has the input's depths, with each moved and carried curve corrected: corrected(z) = recorded(z + Δ(z)).

    `shifts` and `regressions` have an entry for each moved curve, and `carried` names the curve that each carried one
    follows. `to_pandas` gives the tables "shifts" and "errors", as the command writes them.

    Examples
    --------
    >>> from algol_ports.depth_matching import match_logs
    >>> from tapes import Curve
    >>> depth = np.arange(0, 100, 0.1)
    >>> beds = np.random.default_rng(1).normal(size=101)
    >>> gamma, late = (np.interp(depth - by, np.arange(101), beds) for by in (0.0, 1.5))
    >>> well = Well(depth, [Curve("GR", gamma), Curve("SP", 2 * late)])
    >>> match_logs(well, "SP", "GR", degree=0).shifts["SP"].at([50.0]).round(1).tolist()
    [1.5]
    """

    well: Well
    shifts: Mapping[str, Shift]
    regressions: Mapping[str, Regression]
    carried: Mapping[str, str]
    warnings: tuple[str, ...]
    _given: Given | None = field(default=None, repr=False)

    def _facts(self) -> Mapping[str, object]:
        return {f"shift of {name}": f"{extent(own)} {self.well.depth_unit}" for name, own in self.shifts.items()}

    def _tables(self) -> Mapping[str, Columns]:
        return log_tables(self)


def log_tables(match: LogMatch) -> dict[str, dict[str, Floats]]:
    depth = match.well.depth
    return {
        "shifts": {"DEPTH": depth} | {name: shift.at(depth) for name, shift in match.shifts.items()},
        "errors": {"DEPTH": depth} | {name: shift.error_at(depth) for name, shift in match.shifts.items()},
    }


@dataclass(frozen=True, eq=False)
class CoreMatch(Tabular):
    """For each plug, in the order given: log depth = core depth + `shift`, with its standard `error`.

    Both are NaN for a plug without a depth, and in a run that could not be matched. `shifts` has an entry for each
    matched run, or else one named "". `predicted` is the regression's value at each plug's log depth, and `curve` its
    value at each depth of the well. `to_pandas` gives the table "core".

    Examples
    --------
    >>> from algol_ports.depth_matching import match_core
    >>> from tapes import Curve
    >>> depth = np.arange(0, 100, 0.1)
    >>> beds = np.random.default_rng(1).normal(size=101)
    >>> gamma, late = (np.interp(depth - by, np.arange(101), beds) for by in (0.0, 1.5))
    >>> well = Well(depth, [Curve("GR", gamma), Curve("SP", 2 * late)])
    >>> match_core(well, depth[300:600:3], gamma[300:600:3], "SP", degree=0).shift[:2].round(1).tolist()
    [1.5, 1.5]
    """

    shift: Floats
    error: Floats
    predicted: Floats
    curve: Floats
    shifts: Mapping[str, Shift]
    regression: Regression
    warnings: tuple[str, ...]
    _given: Given | None = field(default=None, repr=False)

    def _facts(self) -> Mapping[str, object]:
        shifts = {f"shift of run {name}" if name else "shift": extent(own) for name, own in self.shifts.items()}
        return {"plugs": self.shift.size, "correlation": self.regression.correlation_after, **shifts}

    def _tables(self) -> Mapping[str, Columns]:
        given = given_of(self)
        plugs: Columns = {
            "DEPTH": given.depths,
            "VALUE": given.values,
            **({"RUN": given.labels} if given.labels else {}),
        }
        return {"core": {**plugs, "SHIFT": self.shift, "SHIFT_SD": self.error, "LOG_DEPTH": given.depths + self.shift}}


@dataclass(frozen=True, eq=False)
class ColumnMatch(Tabular):
    """The layers' corrected `tops` and `bases`, in the order given: log depth = column depth + Δ(column depth).

    `means` maps each curve to its mean in each rock type (equation 5.5), geometric for a resistivity. `regressions`
    holds those of each curve on the rock types, whose correlation is the correlation ratio. `to_pandas` gives the table
    "column".

    Examples
    --------
    >>> from algol_ports.depth_matching import match_column
    >>> from tapes import Curve
    >>> depth = np.arange(0, 100, 0.1)
    >>> beds = np.random.default_rng(1).normal(size=101)
    >>> gamma, late = (np.interp(depth - by, np.arange(101), beds) for by in (0.0, 1.5))
    >>> well = Well(depth, [Curve("GR", gamma), Curve("SP", 2 * late)])
    >>> tops = np.arange(100.0) - 0.5
    >>> match_column(well, tops, tops + 1, beds[:100] > 0, "SP", degree=0).tops[:2].round().tolist()
    [1.0, 2.0]
    """

    tops: Floats
    bases: Floats
    shift: Shift
    means: Mapping[str, Mapping[str, float]]
    regressions: Mapping[str, Regression]
    warnings: tuple[str, ...]
    _given: Given | None = field(default=None, repr=False)

    def _facts(self) -> Mapping[str, object]:
        return {"layers": self.tops.size, "shift": extent(self.shift), "curves": list(self.means)}

    def _tables(self) -> Mapping[str, Columns]:
        return {"column": {"TOP": self.tops, "BASE": self.bases, "ROCK": given_of(self).labels, **column_shifts(self)}}


def column_shifts(match: ColumnMatch) -> dict[str, Floats]:
    tops, bases = given_of(match).depths, given_of(match).values
    return {
        "TOP_SHIFT": match.tops - tops,
        "BASE_SHIFT": match.bases - bases,
        "TOP_SD": match.shift.error_at(tops),
        "BASE_SD": match.shift.error_at(bases),
    }
