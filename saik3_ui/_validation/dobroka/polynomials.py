"""Section I 1.4: four layers, of which the third varies as polynomials of degree 4. Tables 4, 5 and 6."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from algol_ports.inversion import Model, Synthetic, invert
from algol_ports.inversion.internal import CASES, Forward, data_distance
from saik3_ui._validation.dobroka.judging import (
    LOST_START,
    OWN_COMPUTER,
    Gap,
    correlations,
    count,
    distance,
    from_one_run,
    lost,
    noisy_wells,
    positions,
    standard_error,
    unbalanced,
)
from saik3_ui._validation.figure import AGREES, Figure
from tapes.common.arrays import Floats

_VARYING = 3
_STEPS = ("POR", "SX0", "SW", "VSH", "VSD")
_POR, _SW, _VSH = ([f"{name} B{term}" for term in range(5, 0, -1)] for name in ("POR", "SW", "VSH"))
# In the order of table 6.
NAMES = {1: _STEPS, 2: _STEPS, _VARYING: (*_POR, "SX0", *_SW, *_VSH), 4: _STEPS}

ESTIMATES = {
    1: "0.2003 0.8063 0.4002 0.2980 0.4978",
    2: "0.0954 1.0000 1.0000 0.7998 0.1032",
    3: """-0.375 1.5956 -2.3170 1.2582 0.0991   0.8042   0.4397 -2.0142 3.3857 -2.2391 0.7608
          1.3088 -5.6695 8.0646 -3.9884 0.7377""",
    4: "0.0964 1.0000 1.0000 0.5981 0.2987",
}
ERRORS = {
    1: "0.0020 0.0046 0.0022 0.0029 0.0047",
    2: "0.0037 0.0069 0.0095 0.0022 0.0080",
    3: """0.0229 0.0895 0.1142 0.0530 0.0075   0.0034   0.0236 0.0924 0.1222 0.0629 0.0109
          0.0244 0.0945 0.1195 0.0552 0.0079""",
    4: "0.0024 0.0052 0.0066 0.003 0.0057",
}
# A star marks an entry that the report's forward differences move to the edge of our tolerance, or beyond it.
CORRELATIONS = {
    1: "0.04 -0.48 -0.62 -0.10   0.51 -0.67 0.22   -0.20 0.22   -0.14",
    2: "-0.53 -0.78 -0.23 -0.28   0.45 -0.09 0.20   0.03 0.25   -0.10",
    3: """
        0.99 0.95 0.84 -0.52 0.04 0.44* 0.46* 0.45* 0.39* 0.25* 0.70 0.70 0.67 0.58 0.31
        0.98 0.89 -0.58 0.04 0.44* 0.47* 0.47* 0.42* 0.28* 0.69 0.70 0.69 0.61 0.35
        0.95 -0.67 0.04 0.44* 0.47* 0.49* 0.47* 0.34* 0.66 0.68 0.69 0.65 0.41
        -0.82 0.04 0.43* 0.48* 0.52* 0.53* 0.43* 0.57 0.61 0.65 0.67 0.51
        -0.09 -0.36* -0.42* -0.48* -0.55 -0.59 -0.32 -0.37 -0.43 -0.53 -0.62
        0.00* 0.01* 0.02* 0.05* 0.14 0.06* 0.05* 0.05* 0.05* -0.08*
        0.99 0.95 0.86 0.65 0.05* 0.05* 0.06* 0.06* 0.04*
        0.98 0.91* 0.72 0.07* 0.07* 0.08* 0.08* 0.06
        0.97 0.80 0.07* 0.08* 0.09* 0.09* 0.07
        0.91 0.06* 0.07* 0.08* 0.10 0.09
        0.03* 0.04 0.05 0.07 0.10
        0.99 0.95 0.84 0.51
        0.98 0.89 0.57
        0.95 0.67
        0.82
    """,
    4: "-0.27 -0.66 -0.5 -0.14   0.43 -0.37 0.21   -0.04 0.22   -0.17",
}

_LOST_TRUTH = "the scan has lost the true coefficients, and these estimates stand in for them in our runs"
_OTHER_TRUTH = Gap("it depends on the true polynomials of layer 3, which the scan has lost", 3)
_DIFFERENCED = Gap(
    "our derivatives are exact, while the report's numbers for layer 3 carry the error of forward differences with a "
    "step of 0.001 (derived: the last row of table 6 counts the entries that those give)",
    0.13,
)


@dataclass(frozen=True)
class _Run:
    """Values, errors and correlations by layer, in the order of NAMES."""

    values: dict[int, Floats]
    errors: dict[int, Floats]
    correlations: dict[int, Floats]
    data_distance: float
    model_distance: float

    @property
    def mean_correlation(self) -> float:
        size = sum(map(len, NAMES.values()))
        squares = sum(float(np.vdot(block, block)) for block in self.correlations.values())
        return float(np.sqrt((squares - size) / (size * (size - 1))))


def _run(model: Model, made: Synthetic) -> _Run:
    """The report balances the volumes in layer 3 alone. Layers are independent, so two inversions give its one."""
    (basis,) = model.bases
    free = replace(unbalanced(model), bases=(replace(basis, parameters=(*basis.parameters, "VSD")),))
    varying, steps = (invert(made.well, own, tops=made.tops) for own in (model, free))
    values, errors, matrices = {}, {}, {}
    for layer, names in NAMES.items():
        unknowns = (varying if layer == _VARYING else steps).unknowns
        rows = np.array(positions(unknowns, layer, names))
        values[layer], errors[layer] = unknowns.value[rows], unknowns.error[rows]
        # Derived: table 6 correlates relative changes, so a negative coefficient turns the sign of its entries.
        matrices[layer] = unknowns.correlation(rows) * np.sign(np.outer(values[layer], values[layer]))
    inside = np.searchsorted(made.tops, made.well.depth, side="right") == _VARYING

    def joined(name: str) -> Floats:
        return np.where(inside, varying.well[name].values, steps.well[name].values)

    measured, computed = (np.array([joined(log + suffix) for log in model.logs]) for suffix in ("", "_CALC"))
    truth, found = np.array([made.truth[name].values for name in _STEPS]), np.array([*map(joined, _STEPS)])
    return _Run(values, errors, matrices, data_distance(measured, computed), data_distance(truth, found))


def _table_5(runs: list[_Run], layer: int) -> Iterator[Figure]:
    columns = zip(NAMES[layer], ESTIMATES[layer].split(), ERRORS[layer].split(), strict=True)
    for place, (name, estimate, error) in enumerate(columns):
        quantity = f"layer {layer}: {name}"
        if name in _STEPS:
            yield from_one_run("I table 5", quantity, estimate, [run.values[layer][place] for run in runs])
        else:
            yield lost("I table 5", quantity, _LOST_TRUTH, float(estimate))
        errors = [run.errors[layer][place] for run in runs]
        yield standard_error("I table 5", f"{quantity}, standard error", error, errors)


def differenced_correlations(model: Model, step: float = 0.001) -> Floats:
    """Layer 3's matrix at the published estimates, from forward differences of the logs instead of exact derivatives.

    Derived: of all steps tried, only this one gives table 6.
    """
    forward, names = Forward(model), NAMES[_VARYING]
    estimates = np.array(ESTIMATES[_VARYING].split(), dtype=np.float64)
    x = np.arange(80) / 40

    def logs(coefficients: Floats) -> Floats:
        rows = np.tile(forward.start[0], (x.size, 1))
        for parameter in ("POR", "SX0", "SW", "VSH"):
            own = [name.startswith(parameter) for name in names]
            rows[:, forward.names.index(parameter)] = np.polyval(coefficients[own], x)
        return forward.respond(rows).ravel()

    relative = np.array([logs(estimates + change) / logs(estimates) - 1 for change in step * np.eye(len(names))])
    covariance = np.linalg.inv(relative @ relative.T)
    scale = np.sqrt(np.diag(covariance)) * np.sign(estimates)
    matrix: Floats = covariance / np.outer(scale, scale)
    return matrix


def _by_differences(model: Model) -> Figure:
    entries = list(correlations("", _VARYING, NAMES[_VARYING], CORRELATIONS[_VARYING], differenced_correlations(model)))
    quantity = "layer 3: entries that forward differences of 0.001 give to their print precision"
    return count("I table 6", quantity, len(entries), sum(entry.status == AGREES for entry in entries))


def recompute() -> Iterator[Figure]:
    model = CASES["I-1.4"].model
    runs = [_run(model, made) for made in noisy_wells(model)]
    yield lost("I table 4", "data distance at the start, %", LOST_START, 378.9)
    yield lost("I table 4", "model distance at the start, %", LOST_START, 150.7)
    yield distance("I table 4", "data distance, %", "5.21", [run.data_distance for run in runs])
    yield _OTHER_TRUTH.explain(distance("I table 4", "model distance, %", "3.47", [run.model_distance for run in runs]))
    yield lost("I table 4", "run time, s", OWN_COMPUTER, 417)
    for layer in NAMES:
        yield from _table_5(runs, layer)
    for layer, names in NAMES.items():
        matrices = [run.correlations[layer] for run in runs]
        yield from correlations("I table 6", layer, names, CORRELATIONS[layer], matrices, _DIFFERENCED)
    mean = from_one_run("I table 6", "mean correlation S", "0.29", [run.mean_correlation for run in runs])
    yield replace(_DIFFERENCED, reach=0.02).explain(mean)
    yield _by_differences(model)
