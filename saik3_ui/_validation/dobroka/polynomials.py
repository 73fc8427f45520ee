"""Section I 1.4: four layers, of which the third varies as polynomials of degree 4. Tables 4, 5 and 6."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from algol_ports.inversion import Inversion, Model, Synthetic, invert, synthesize
from algol_ports.inversion.internal import CASES, data_distance
from saik3_ui._validation.dobroka import readings
from saik3_ui._validation.dobroka.judging import (
    LOST_START,
    OWN_COMPUTER,
    correlations,
    distance,
    estimate,
    lost,
    numbers,
)
from saik3_ui._validation.dobroka.readings import Layer, parameters_of, positions, unbalanced
from saik3_ui._validation.figure import RECOVERY, RESULT, Figure
from tapes.common.arrays import Floats

_VARYING = 3
_STEPS = ("POR", "SX0", "SW", "VSH", "VSD")
_POR, _SW, _VSH = ([f"{name} B{term}" for term in range(5, 0, -1)] for name in ("POR", "SW", "VSH"))
# In the order of table 6.
NAMES = {1: _STEPS, 2: _STEPS, _VARYING: (*_POR, "SX0", *_SW, *_VSH), 4: _STEPS}

# Where the report drops a final zero it is put back, so that the tolerance stays that of the other entries.
ESTIMATES = {
    1: "0.2003 0.8063 0.4002 0.2980 0.4978",
    2: "0.0954 1.0000 1.0000 0.7998 0.1032",
    3: """-0.3750 1.5956 -2.3170 1.2582 0.0991   0.8042   0.4397 -2.0142 3.3857 -2.2391 0.7608
          1.3088 -5.6695 8.0646 -3.9884 0.7377""",
    4: "0.0964 1.0000 1.0000 0.5981 0.2987",
}
ERRORS = {
    1: "0.0020 0.0046 0.0022 0.0029 0.0047",
    2: "0.0037 0.0069 0.0095 0.0022 0.0080",
    3: """0.0229 0.0895 0.1142 0.0530 0.0075   0.0034   0.0236 0.0924 0.1222 0.0629 0.0109
          0.0244 0.0945 0.1195 0.0552 0.0079""",
    4: "0.0024 0.0052 0.0066 0.0030 0.0057",
}
CORRELATIONS = {
    1: "0.04 -0.48 -0.62 -0.10   0.51 -0.67 0.22   -0.20 0.22   -0.14",
    2: "-0.53 -0.78 -0.23 -0.28   0.45 -0.09 0.20   0.03 0.25   -0.10",
    3: """
        0.99 0.95 0.84 -0.52 0.04 0.44 0.46 0.45 0.39 0.25 0.70 0.70 0.67 0.58 0.31
        0.98 0.89 -0.58 0.04 0.44 0.47 0.47 0.42 0.28 0.69 0.70 0.69 0.61 0.35
        0.95 -0.67 0.04 0.44 0.47 0.49 0.47 0.34 0.66 0.68 0.69 0.65 0.41
        -0.82 0.04 0.43 0.48 0.52 0.53 0.43 0.57 0.61 0.65 0.67 0.51
        -0.09 -0.36 -0.42 -0.48 -0.55 -0.59 -0.32 -0.37 -0.43 -0.53 -0.62
        0.00 0.01 0.02 0.05 0.14 0.06 0.05 0.05 0.05 -0.08
        0.99 0.95 0.86 0.65 0.05 0.05 0.06 0.06 0.04
        0.98 0.91 0.72 0.07 0.07 0.08 0.08 0.06
        0.97 0.80 0.07 0.08 0.09 0.09 0.07
        0.91 0.06 0.07 0.08 0.10 0.09
        0.03 0.04 0.05 0.07 0.10
        0.99 0.95 0.84 0.51
        0.98 0.89 0.57
        0.95 0.67
        0.82
    """,
    4: "-0.27 -0.66 -0.50 -0.14   0.43 -0.37 0.21   -0.04 0.22   -0.17",
}

_LOST_TRUTH = "the scan has lost the true coefficients, and these estimates stand in for them in our runs"
_DEPTHS = {1: 60, 2: 20, _VARYING: 80, 4: 40}


def _series(unknowns: Floats) -> dict[str, ArrayLike]:
    """Derived: the argument runs from 0 to 2, which gives the errors of table 5. The text says 0 to 5."""
    x = 2 * np.arange(_DEPTHS[_VARYING]) / _DEPTHS[_VARYING]
    return {
        parameter: np.polyval(unknowns[[name.startswith(parameter) for name in NAMES[_VARYING]]], x)
        for parameter in ("POR", "SX0", "SW", "VSH")
    }


def printed_layer(number: int) -> Layer:
    model = CASES["I-1.4"].model
    if number == _VARYING:
        return Layer(model, NAMES[number], ESTIMATES[number], _series)
    return readings.homogeneous(unbalanced(model), NAMES[number], ESTIMATES[number], _DEPTHS[number])


@dataclass(frozen=True)
class _Run:
    """The report balances the volumes in layer 3 alone. Layers are independent, so two inversions give its one."""

    made: Synthetic
    varying: Inversion
    steps: Inversion

    def unknown(self, layer: int, name: str) -> tuple[float, float]:
        """Its value and its standard error."""
        unknowns = (self.varying if layer == _VARYING else self.steps).unknowns
        (row,) = positions(unknowns, layer, [name])
        return unknowns.value[row], unknowns.error[row]

    def distances(self) -> tuple[float, float]:
        model, results = self.varying.model, (self.varying, self.steps)
        inside = np.searchsorted(self.made.tops, self.made.well.depth, side="right") == _VARYING
        measured, computed = (
            np.where(inside, *([own.well[log + end].values for log in model.logs] for own in results))
            for end in ("", "_CALC")
        )
        found = np.where(inside, *(parameters_of(model, own.well) for own in results))
        truth = parameters_of(model, self.made.truth)
        return data_distance(measured, computed), readings.absolute_distance(truth, found)


def _run(model: Model, made: Synthetic) -> _Run:
    (basis,) = model.bases
    free = replace(unbalanced(model), bases=(replace(basis, parameters=(*basis.parameters, "VSD")),))
    return _Run(made, invert(made.well, model, tops=made.tops), invert(made.well, free, tops=made.tops))


def _estimates(model: Model) -> Iterator[Figure]:
    runs = [_run(model, made) for made in readings.noisy_wells(model)]
    data, models = np.transpose([run.distances() for run in runs])
    yield lost("I table 4", "data distance at the start, %", LOST_START, 378.9)
    yield lost("I table 4", "model distance at the start, %", LOST_START, 150.7)
    yield distance(RECOVERY, "I table 4", "data distance, %", "5.21", data)
    yield distance(RESULT, "I table 4", "model distance, %", "3.47", models)
    yield lost("I table 4", "run time, s", OWN_COMPUTER, 417)
    for layer, names in NAMES.items():
        for name, text in zip(names, ESTIMATES[layer].split(), strict=True):
            quantity = f"layer {layer}: {name}"
            if name in _STEPS:
                values, errors = np.transpose([run.unknown(layer, name) for run in runs])
                yield estimate("I table 5", quantity, text, values, errors)
            else:
                yield lost("I table 5", quantity, _LOST_TRUTH, float(text), RECOVERY)


def _own_errors(model: Model) -> Figure:
    """The truth of layer 3 is its printed estimates, but for SX0."""
    run = _run(model, synthesize(model, noise=0))
    values, errors = np.transpose([run.unknown(_VARYING, name) for name in NAMES[_VARYING]])
    layer = replace(printed_layer(_VARYING), estimates=" ".join(map(str, values)))
    return readings.same_formula("I table 5", "invert", errors, np.diag(layer.spread(readings.VANISHING_STEP)[0]))


def errors_and_correlations(step: float = readings.STEP) -> Iterator[Figure]:
    spreads = {layer: printed_layer(layer).spread(step) for layer in NAMES}
    for layer, names in NAMES.items():
        yield from readings.standard_errors("I table 5", layer, names, ERRORS[layer], spreads[layer])
    for layer, (matrix, slack) in spreads.items():
        # Derived: table 6 correlates relative changes, so a negative coefficient turns the sign of its entries.
        signs = np.sign(numbers(ESTIMATES[layer]))
        turned = matrix * np.outer(signs, signs)
        yield from correlations("I table 6", layer, NAMES[layer], CORRELATIONS[layer], turned, slack)
    yield readings.mean_correlation("I table 6", "0.29", list(spreads.values()))


def recompute() -> Iterator[Figure]:
    model = CASES["I-1.4"].model
    yield from _estimates(model)
    yield _own_errors(model)
    yield from errors_and_correlations()
