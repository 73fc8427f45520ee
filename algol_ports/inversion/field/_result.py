"""What the inversion of a field finds."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from algol_ports.inversion._model.forward import Indices
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._result.inversion import LogFit
from algol_ports.inversion.field._lateral import Frame
from algol_ports.inversion.field._survey import Site
from tapes.common.arrays import Floats
from tapes.common.results import Columns, Shown, Tabular


@dataclass(frozen=True, eq=False)
class Series(Shown):
    """A polynomial in the lateral coordinates: of the boundary `number`, or of a `parameter` of the layer `number`.

    A term is the product of two members of the `basis`, in u and in v, whose orders are a row of `orders`. `scatter`
    is the standard deviation of the wells about a boundary, beyond the errors of their picks.

    Examples
    --------
    >>> from algol_ports.inversion.field import correlate, synthesize_field
    >>> made = synthesize_field("anticline")
    >>> result = correlate(made.sites, made.model, layers=3, degree=2)
    >>> result.boundaries[1].coefficients.round(1).tolist()
    [5.1, 0.1, 2.6]
    """

    parameter: str | None
    number: int
    frame: Frame
    basis: str
    degree: int
    coefficients: Floats
    covariance: Floats
    scatter: float = 0.0

    @property
    def orders(self) -> Indices:
        return self.frame.orders(self.degree)

    @property
    def errors(self) -> Floats:
        """The coefficients' standard errors."""
        return np.sqrt(self.covariance.diagonal())

    def at(self, x: ArrayLike, y: ArrayLike | None = None) -> tuple[Floats, Floats]:
        """Its values at these places and their standard errors, with no regard to other boundaries or to bounds."""
        if self.basis == "legendre":
            terms = self.frame.polynomials(self.degree, x, y)
        else:
            places = self.frame.coordinates(x, y)
            terms = places[..., :1] ** self.orders[:, 0] * places[..., -1:] ** self.orders[:, 1]
        variances = np.maximum(((terms @ self.covariance) * terms).sum(axis=-1), 0.0)
        return terms @ self.coefficients, np.sqrt(variances + self.scatter**2)


def governing(series: Floats, yielding: NDArray[np.bool_]) -> Indices:
    """For values along the last axis, whose series each boundary follows, so that none cross.

    A boundary cuts off those below it. A yielding one cuts off none but other yielding ones, and ends against both
    neighbours.

    >>> governing(np.array([[3.0, 2, 5], [1, 6, 5]]), np.array([False, True, False])).tolist()
    [[0, 0, 2], [0, 2, 2]]
    """
    owners, depths = np.broadcast_to(np.arange(yielding.size), series.shape).copy(), series.copy()
    firm = np.flatnonzero(~yielding)
    for lower in range(1, yielding.size):
        for upper in [lower - 1] if yielding[lower] else firm[firm < lower][-1:]:
            owners[..., lower] = np.where(depths[..., lower] < depths[..., upper], owners[..., upper], lower)
            depths[..., lower] = np.maximum(depths[..., lower], depths[..., upper])
    for upper in range(yielding.size - 2, -1, -1):
        crossing = depths[..., upper] > depths[..., upper + 1]
        owners[..., upper] = np.where(crossing, owners[..., upper + 1], owners[..., upper])
        depths[..., upper] = np.minimum(depths[..., upper], depths[..., upper + 1])
    return owners


def ordered(
    series: tuple[Series, ...], yielding: NDArray[np.bool_], x: ArrayLike, y: ArrayLike | None
) -> tuple[Floats, Floats]:
    """The boundaries at these places and their errors, along a last axis."""
    values, errors = (np.stack(own, axis=-1) for own in zip(*(own.at(x, y) for own in series), strict=True))
    owners = governing(values, yielding)
    return np.take_along_axis(values, owners, -1), np.take_along_axis(errors, owners, -1)


@dataclass(frozen=True, eq=False)
class WellFit(Shown):
    """How one well is fitted. `misfit` and `data_distance` are as for the field, and `logs` has each log that it has.

    `computed` holds the logs of each layer at this well, in the standard units.

    Examples
    --------
    >>> from algol_ports.inversion.field import correlate, synthesize_field
    >>> made = synthesize_field("anticline")
    >>> result = correlate(made.sites, made.model, layers=3, degree=2)
    >>> result.fits[0].stands_out, result.fits[0].logs["GR"].curve
    (False, 'GR')
    """

    misfit: float
    data_distance: float
    logs: Mapping[str, LogFit]
    stands_out: bool
    computed: Mapping[str, Floats]


@dataclass(frozen=True, eq=False)
class Correlation(Tabular):
    """What `correlate` found. Boundary k is the base of layer k. A value that the data do not resolve is NaN.

    `to_pandas` has the tables "boundaries", "coefficients", "layers", "well-layers" and "misfits".

    Attributes:
        sites: The wells, each with a name of its own.
        depth_unit: Of depths below the datum: the wells' own, or the metre if they differ.
        depths, errors: A row a well and a column a boundary, on the well's own depth scale.
        picks: The same, where the well's logs alone put the boundary between its neighbours; NaN if they lack it.
        status: The same: "logged", "given", "pinched out", "above the logs", "below the logs" or "unresolved".
        boundaries: The series of each boundary, as depth below the datum.
        trends: The series of each parameter that varies laterally.
        layers: By layer, each parameter and its standard error (POR, POR_SD, ...), the same for SCHM, SCHR and PERM,
            and MISFIT. What varies laterally is averaged over the logged thickness.
        in_wells: The same by well and layer, after TOP and BASE of the layer's logged part. NaN where it has none.
        fits: Each well's fit.
        misfit: The root mean square of the residuals, in the model's standard errors. It is near 1 if those are right.
        data_distance: The report's Dd, in percent.
        unknowns: The number of coefficients that were sought.
        mean_correlation: The report's S, over the petrophysical unknowns.
        error_factors: By log, what its errors were multiplied by for the fit, to match its residuals.
        history: The misfit after each iteration, in those errors.

    Examples
    --------
    >>> from algol_ports.inversion.field import correlate, synthesize_field
    >>> made = synthesize_field("anticline")
    >>> result = correlate(made.sites, made.model, layers=3, degree=2)
    >>> result.to_pandas("layers")["POR"].round(2).tolist()
    [0.25, 0.1, 0.3]
    """

    model: Model
    sites: tuple[Site, ...]
    depth_unit: str
    depths: Floats
    errors: Floats
    picks: Floats
    status: NDArray[np.str_]
    boundaries: tuple[Series, ...]
    trends: tuple[Series, ...]
    layers: Mapping[str, Floats]
    in_wells: Mapping[str, Floats]
    fits: tuple[WellFit, ...]
    misfit: float
    data_distance: float
    unknowns: int
    mean_correlation: float
    error_factors: Mapping[str, float]
    history: Floats
    warnings: tuple[str, ...]
    _yielding: NDArray[np.bool_] = field(repr=False)

    @property
    def frame(self) -> Frame:
        """The lateral coordinates of the series."""
        return self.boundaries[0].frame

    def surfaces(self, x: ArrayLike, y: ArrayLike | None = None) -> tuple[Floats, Floats]:
        """The boundaries' depths below the datum at these places, and their standard errors, along a last axis."""
        return ordered(self.boundaries, self._yielding, x, y)

    def _facts(self) -> Mapping[str, object]:
        sizes = {"wells": len(self.sites), "layers": len(self.boundaries) + 1}
        return {**sizes, "misfit": round(self.misfit, 2), "Dd": f"{self.data_distance:.2f} %"}

    def _tables(self) -> Mapping[str, Columns]:
        return {
            "boundaries": _boundary_table(self),
            "coefficients": _coefficient_table(self),
            "layers": _layer_table(self),
            "well-layers": _well_layer_table(self),
            "misfits": _misfit_table(self),
        }


def tables_of(result: Tabular) -> Mapping[str, Columns]:
    """The tables of a field's result, named as the command's files."""
    return result._tables()


def _each(values: Sequence[object], times: int) -> list[object]:
    return [value for value in values for _ in range(times)]


def _boundary_table(result: Correlation) -> Columns:
    wells, count = result.depths.shape
    return {
        "BOUNDARY": list(range(1, count + 1)) * wells,
        "DEPTH": result.depths.ravel().round(6),
        "DEPTH_SD": result.errors.ravel().round(6),
        "PICK": result.picks.ravel().round(6),
        "STATUS": result.status.ravel().tolist(),
        "WELL": _each([site.name for site in result.sites], count),
    }


def _coefficient_table(result: Correlation) -> Columns:
    rows = [
        (series.parameter or "BOUNDARY", series.number, series.basis, *orders, value, error)
        for series in (*result.boundaries, *result.trends)
        for orders, value, error in zip(series.orders.tolist(), series.coefficients, series.errors, strict=True)
    ]
    names = ("QUANTITY", "NUMBER", "BASIS", "ORDER_U", "ORDER_V", "VALUE", "SD")
    return dict(zip(names, zip(*rows, strict=True), strict=True))


def _layer_table(result: Correlation) -> Columns:
    return {"LAYER": list(range(1, len(result.boundaries) + 2)), **result.layers}


def _well_layer_table(result: Correlation) -> Columns:
    wells, layers = np.nonzero(np.isfinite(result.in_wells["TOP"]))
    return {
        "LAYER": (layers + 1).tolist(),
        **{name: values[wells, layers] for name, values in result.in_wells.items()},
        "WELL": [result.sites[well].name for well in wells],
    }


def _misfit_table(result: Correlation) -> Columns:
    return {
        "MISFIT": [fit.misfit for fit in result.fits],
        "DD": [fit.data_distance for fit in result.fits],
        "STANDS_OUT": [int(fit.stands_out) for fit in result.fits],
        **{
            f"{log}_{name.upper()}": [getattr(fit.logs.get(log), name, None) for fit in result.fits]
            for log in result.model.logs
            for name in ("misfit", "bias")
        },
        "WELL": [site.name for site in result.sites],
    }
