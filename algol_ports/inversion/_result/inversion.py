"""The result of an inversion, and how it is put together from a solution."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from algol_ports.inversion._model.data import Data, data_distance
from algol_ports.inversion._model.derived import DERIVED, derived, layer_sensitivities, sonic_porosity
from algol_ports.inversion._model.forward import POR, Forward
from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.names import LOGS
from algol_ports.inversion._result.covariance import covariance_parts
from algol_ports.inversion._result.doubts import FLAG_TITLE, POOR_FIT, doubts
from algol_ports.inversion._result.estimates import Estimates, estimate
from algol_ports.inversion._result.grading import doubts_of_grade, offset_doubts
from algol_ports.inversion._result.noise import assess_noise
from algol_ports.inversion._result.unknowns import Unknowns, list_unknowns
from algol_ports.inversion._result.widening import widening
from algol_ports.inversion._solve.layout import Layout, Solution
from algol_ports.inversion._synthetic.wells import parameter_curve
from tapes import Curve, InputError, MethodError, Well
from tapes.common.arrays import Floats
from tapes.common.checks import check_well
from tapes.common.grade import Grade, grade_of
from tapes.common.results import Columns, Tabular


@dataclass(frozen=True)
class LogFit:
    """How one log is fitted: the well's `curve`, its readings, and its residuals in the model's standard errors.

    `misfit` is their root mean square, `bias` their mean, and `correlation` that from one sample to the next.

    Examples
    --------
    >>> from algol_ports.inversion import invert, synthesize
    >>> fit = invert(synthesize("shaly-sand").well, "shaly-sand").logs["DEN"]
    >>> fit.curve, fit.samples, round(fit.misfit)
    ('DEN', 200, 1)
    """

    curve: str
    samples: int
    misfit: float
    bias: float
    correlation: float


@dataclass(frozen=True, eq=False)
class Inversion(Tabular):
    """What `invert` found. A value that the data do not resolve is NaN.

    `to_pandas` gives the tables "layers", "depths" and "unknowns".

    Attributes
    ----------
    model : Model
        The model that was fitted.
    well : Well
        By depth, each parameter and the total porosity, with their standard errors (POR, POR_SD, PORT, ...); SCHM,
        SCHR, PERM and POR2; each log as measured and as computed (GR, GR_CALC, ...); and FLAG.
    layers : mapping
        By layer, TOP, BASE, the mean of each parameter with its standard error, the derived quantities, MISFIT and
        FLAG. In a pointwise inversion every depth is a layer.
    unknowns : Unknowns
        The coefficients that were sought, with their purely statistical errors and their correlations.
    logs : mapping
        The `LogFit` of each log that was used.
    misfit : float
        The root mean square of the residuals, in the model's standard errors. It is near 1 if those are right.
    data_distance : float
        The report's Dd, in percent.
    history : array
        The misfit at the start and after each iteration.
    warnings : tuple of str
        The worst come first.
    grade : str
        "good", "fair" or "poor". Its `reason` and `advice` say why, and what would improve it.
    method : str
        How the layers were found, in words.

    Examples
    --------
    >>> from algol_ports.inversion import invert, synthesize
    >>> result = invert(synthesize("shaly-sand").well, "shaly-sand")
    >>> result.grade, result.method, result.layers["PORT"].round(2).tolist()
    ('good', '4 layers (number and boundaries found)', [0.24, 0.21, 0.31, 0.18])
    """

    model: Model
    well: Well
    layers: Mapping[str, Floats]
    unknowns: Unknowns
    logs: Mapping[str, LogFit]
    misfit: float
    data_distance: float
    history: Floats
    warnings: tuple[str, ...]
    grade: Grade = field(default_factory=lambda: Grade("fair", "it has not been graded"))
    method: str = ""

    def _facts(self) -> Mapping[str, object]:
        depth = self.well.depth
        return {
            "grade": f"{self.grade} ({self.grade.reason})",
            "well": self.well.name or "unnamed",
            "depths": f"{depth[0]:.8g} to {depth[-1]:.8g} {self.well.depth_unit}",
            "layers": len(self.layers["TOP"]),
            "logs": ", ".join(self.logs),
            "misfit": f"{self.misfit:.2f}",
        }

    def _tables(self) -> Mapping[str, Columns]:
        depths = {"DEPTH": self.well.depth, **{curve.mnemonic: curve.values for curve in self.well.curves}}
        return {"layers": self.layers, "depths": depths, **self.unknowns._tables()}

    def model_distance(self, truth: Well) -> float:
        """The report's Dm: the root mean square, in percent, of (estimate - truth) / truth over depths and parameters.

        `truth` has curves named as the parameters, at these depths. True zeros and what is unresolved do not count.
        """
        check_well(truth, "truth")
        rows = np.minimum(np.searchsorted(truth.depth, self.well.depth - 1e-4), truth.depth.size - 1)
        names = [name for name in self.model.parameters if name in self.well and name in truth]
        if not names or not truth.depth.size or np.abs(truth.depth[rows] - self.well.depth).max() > 1e-4:
            raise InputError("the truth needs the well's own depths, and curves named as parameters, such as POR")
        true = np.array([truth[name].values[rows] for name in names])
        return data_distance(np.where(np.abs(true) > 1e-9, true, 0), np.array([self.well[n].values for n in names]))

    def sensitivities(self) -> dict[str, dict[str, Floats]]:
        """`sensitivity` at each layer's mean, by log and parameter. NaN in a layer with an unresolved parameter."""
        by_log = layer_sensitivities(self.model, self.layers)
        return {log: by_log[log] for log in self.logs}


def _derived_curves(
    forward: Forward, data: Data, layout: Layout, by_depth: Estimates, computed: Floats
) -> dict[str, Floats]:
    shown = by_depth.shown
    curves = derived(forward, shown, data.zones)
    if "AT" in data.curves:
        # The layer's reading, free of the noise from sample to sample.
        sonic = forward.logs.index("AT")
        time = computed[:, sonic] + layout.spread(layout.means(data.measured[:, sonic] - computed[:, sonic]))
        curves["POR2"] = np.maximum(shown[:, POR] - sonic_porosity(forward, by_depth.values, data.zones, time), 0.0)
    return curves


def _parameter_curves(columns: Mapping[str, Floats]) -> list[Curve]:
    curves: list[Curve] = []
    for name, values in columns.items():
        if name.endswith("_SD"):
            curves.append(Curve(name, values, curves[-1].unit, f"standard error of {curves[-1].mnemonic}"))
        else:
            curves.append(parameter_curve(name, values))
    return curves


def assemble(
    well: Well, forward: Forward, data: Data, solution: Solution, warnings: list[str], method: str, widen: bool
) -> Inversion:
    layout = solution.layout
    computed = forward.respond(solution.at_depths(forward, data), data.zones)
    residuals = forward.stabilise(computed)
    np.subtract(data.values, residuals, out=residuals)
    residuals[~data.present] = 0.0
    noise = assess_noise(forward, data, solution, residuals)
    parts = covariance_parts(forward, data, solution, noise.inflation)
    wider = widening(forward, data, solution, residuals, noise)
    by_depth, by_layer = estimate(forward, data, solution, parts, wider)
    if not by_layer.resolved[:, [*forward.free, *forward.shared]].any():
        raise MethodError(
            f"the logs {', '.join(data.curves)} resolve none of the unknowns; add logs, fix some parameters, or check "
            "the model's constants against the readings"
        )
    flags, reasons = doubts(well, forward, data, layout, noise, by_depth)
    offsets = offset_doubts(well, forward, data)
    sources = {name: layout.spread(own) for name, own in wider.sources.items()} if wider else {}
    grade = grade_of([*offsets, *doubts_of_grade(forward, data, by_depth, flags, sources)])
    if wider and not widen:
        by_depth, by_layer = estimate(forward, data, solution, parts, None)
    extras = _derived_curves(forward, data, layout, by_depth, computed)
    # Where a layer lacks a log, the other logs may leave its value open.
    seen = layout.spread(data.statistics(layout.starts, layout.stops)[0] > 0)
    computed[~((seen & np.isfinite(flags)[:, None]) | by_depth.resolved.all(axis=1, keepdims=True))] = np.nan

    curves = _parameter_curves(by_depth.columns(forward))
    curves += [Curve(name, values, *DERIVED[name]) for name, values in extras.items()]
    fits, counts, squares = {}, np.count_nonzero(data.present, axis=0), np.einsum("dk,dk->k", residuals, residuals)
    for log, mnemonic in data.curves.items():
        k, (_, unit, title, _) = forward.logs.index(log), LOGS[log]
        curves.append(Curve(log, data.measured[:, k], unit, f"{title}, measured ({mnemonic})"))
        curves.append(Curve(f"{log}_CALC", computed[:, k], unit, f"{title}, computed"))
        misfit, bias = np.sqrt(squares[k] / counts[k]), residuals[:, k].sum() / counts[k]
        fits[log] = LogFit(mnemonic, int(counts[k]), float(misfit), float(bias), float(noise.correlation[k]))
    curves.append(Curve("FLAG", flags, "", FLAG_TITLE))

    layers = {"TOP": layout.tops, "BASE": layout.bases, **by_layer.columns(forward)}
    layers |= {name: layout.means(values) for name, values in extras.items()}
    readings = layout.means(data.present.sum(axis=1, dtype=np.float64))
    by_row = np.einsum("dk,dk->d", residuals, residuals)
    layers["MISFIT"] = np.sqrt(layout.means(by_row) / np.where(readings, readings, np.nan))
    layers["FLAG"] = np.bitwise_or.reduceat(np.nan_to_num(flags).astype(int), layout.starts) * 1.0

    misfit = float(np.sqrt(squares.sum() / counts.sum()))
    overall = []
    if misfit > 2:
        advice = (
            "check the constants" if np.mean(np.nan_to_num(flags).astype(int) & POOR_FIT) > 0.3 else "use more layers"
        )
        overall.append(f"the residuals are {misfit:.1f} times the model's errors; {advice}, or raise the errors")
    if solution.unconverged:
        reasons.append(f"Marquardt's method had not settled in {solution.unconverged} of {len(layout)} layers")
    return Inversion(
        forward.model,
        Well(well.depth, tuple(curves), well.depth_unit, well.name, well.header),
        layers,
        list_unknowns(forward, solution, parts, by_layer.resolved),
        fits,
        misfit,
        data_distance(data.measured, computed, forward.floor),
        np.sqrt(np.maximum(solution.history, 0.0) / counts.sum()),
        (*(doubt.warning() for doubt in offsets), *overall, *warnings, *data.warnings, *reasons),
        grade,
        method,
    )
