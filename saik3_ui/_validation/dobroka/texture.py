"""Chapter I 3: the constants BM, BA and BN as unknowns of each layer. Tables 15, 16, 18 and 20."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.inversion import Inversion, Log, Model, invert, preset, synthesize
from algol_ports.inversion.internal import CASES, beds
from saik3_ui._validation.dobroka.judging import (
    Gap,
    correlation,
    correlations,
    distance,
    exact,
    lost,
    noisy_wells,
    positions,
    unbalanced,
)
from saik3_ui._validation.figure import Figure
from tapes.common.arrays import Floats

TABLE_15 = (
    "0.74 0.72 -0.24 0.74   0.99 0.15 0.99   0.19 0.99   0.20",
    "0.76 0.76 -0.13 0.77   0.99 0.01 0.99   0.02 0.99   0.02",
    "0.81 0.79 -0.03 0.82   0.99 0.23 0.99   0.27 0.99   0.28",
    "0.71 0.71 -0.28 0.72   0.99 0.05 0.99   0.07 0.99   0.07",
)
# Printed without signs.
TABLE_16 = (
    "0.27 0.54 0.02   0.55 0.84   0.62",
    "0.01 0.22 0.49   0.11 0.81   0.07",
    "0.14 0.37 0.30   0.45 0.74   0.55",
    "0.13 0.46 0.29   0.33 0.83   0.30",
)
TABLE_18 = (
    "-0.32 -0.53 -0.05   0.63 0.87   0.71",
    "-0.01 -0.22 0.44   0.12 0.84   0.10",
    "-0.20 -0.37 0.24   0.62 0.76   0.69",
    "-0.15 -0.46 0.19   0.36 0.87   0.39",
)
TABLE_19 = (
    (6, 0.2, 0.8, 0.4, 0.3, 2),
    (2, 0.1, 1, 1, 0.8, 1.8),
    (8, 0.25, 0.8, 0.3, 0.05, 1.95),
    (4, 0.1, 1, 1, 0.6, 2.1),
)
# A star marks an estimate that is not the true value.
TABLE_20 = (
    "0.20 0.80 0.40 0.30 2.04*",
    "0.10 0.99* 0.99* 0.70* 1.51",
    "0.25 0.59* 0.34* 0.09* 2.19*",
    "0.10 0.99* 0.99* 0.70* 2.09",
)

_STOPPING_RULE = "without noise the distance shows only where the iteration was stopped; ours goes on further"
_STOPPED_SHORT = "the report gives this as an annealing run that missed the true model; ours reaches it"
_TOO_SMALL = Gap(
    "far below what 5 % of noise allows, and below the 2.17 % of the like case in section 3.2; perhaps a misprint", 3
)


def _without_noise(model: Model) -> tuple[Inversion, float]:
    """The inversion and its model distance.

    Correlations do not depend on the errors' common size. Small ones keep the product's weak prior out of them.
    """
    made = synthesize(model, noise=0)
    result = invert(made.well, replace(model, logs=dict.fromkeys(model.logs, Log(1e-4))), tops=made.tops)
    return result, result.model_distance(made.truth)


def _noise_free_distances(place: str, result: Inversion, model_distance: float, *published: str) -> Iterator[Figure]:
    for kind, text, ours in zip(("data", "model"), published, (result.data_distance, model_distance), strict=True):
        yield Gap(_STOPPING_RULE, float(text)).explain(exact(place, f"no noise: {kind} distance, %", text, ours))


def _with_noise(model: Model) -> tuple[list[Inversion], list[float], list[float]]:
    """The runs, and their data and model distances."""
    pairs = [(invert(made.well, model, tops=made.tops), made.truth) for made in noisy_wells(model)]
    results = [result for result, _ in pairs]
    return results, [own.data_distance for own in results], [own.model_distance(truth) for own, truth in pairs]


def _block(result: Inversion, layer: int, names: Sequence[str]) -> Floats:
    return result.unknowns.correlation(np.array(positions(result.unknowns, layer, names)))


def _cementation() -> Iterator[Figure]:
    result, model_distance = _without_noise(unbalanced(CASES["I-3.1-untied"].model))
    yield from _noise_free_distances("I section 3.1", result, model_distance, "0.0002", "0.0257")
    names: tuple[str, ...] = ("POR", "SX0", "SW", "VSH", "BM")
    for layer, published in enumerate(TABLE_15, 1):
        yield from correlations("I table 15", layer, names, published, _block(result, layer, names))
    results, data_distances, model_distances = _with_noise(unbalanced(CASES["I-3.1"].model))
    yield distance("I section 3.1", "5 % noise: data distance, %", "5.17", data_distances)
    yield _TOO_SMALL.explain(distance("I section 3.1", "5 % noise: model distance, %", "0.14", model_distances))
    names = ("POR", "SW", "VSH", "BM")
    for layer, published in enumerate(TABLE_16, 1):
        sizes = [np.abs(_block(result, layer, names)) for result in results]
        for figure in correlations("I table 16", layer, names, published, sizes):
            yield replace(figure, quantity=f"{figure.quantity}, magnitude")


def _tortuosity() -> Iterator[Figure]:
    model, names = unbalanced(CASES["I-3.2"].model), ("POR", "SW", "VSH", "BA")
    result, model_distance = _without_noise(model)
    yield from _noise_free_distances("I section 3.2", result, model_distance, "0.0011", "0.0091")
    for layer, published in enumerate(TABLE_18, 1):
        yield from correlations("I table 18", layer, names, published, _block(result, layer, names))
    yield exact("I section 3.2", "mean correlation S, with VSD", "0.19", result.unknowns.mean_correlation)
    _, data_distances, model_distances = _with_noise(model)
    yield distance("I section 3.2", "5 % noise: data distance, %", "5.20", data_distances)
    yield distance("I section 3.2", "5 % noise: model distance, %", "2.17", model_distances)


def _saturation() -> Iterator[Figure]:
    """The estimates of table 20 do not obey SX0 = SW^0.2, so SX0 is an unknown here (derived)."""
    names = ("POR", "SX0", "SW", "VSH", "BN")
    model = replace(preset("shaly-sand"), unknown={"BN": "layer"}, beds=beds(" ".join(names), *TABLE_19))
    result, model_distance = _without_noise(model)
    for layer, row in enumerate(TABLE_20, 1):
        for name, text in zip(names, row.split(), strict=True):
            quantity, value = f"layer {layer}: {name}", result.layers[name][layer - 1]
            if name == "BN" and model.beds[layer - 1].values["SW"] == 1:
                yield lost("I table 20", quantity, "where SW is 1, no log depends on BN", float(text))
            else:
                figure = exact("I table 20", quantity, text.rstrip("*"), value)
                yield Gap(_STOPPED_SHORT, 0.25).explain(figure) if text.endswith("*") else figure
    for kind, text, ours in (("data", "0.12", result.data_distance), ("model", "8.58", model_distance)):
        yield Gap(_STOPPED_SHORT, float(text)).explain(exact("I section 3.3", f"{kind} distance, %", text, ours))
    tied, _ = _without_noise(CASES["I-3.3"].model)
    for layer in range(1, 5):
        quantity = f"layer {layer}: corr(SW, BN), given as full"
        if model.beds[layer - 1].values["SW"] == 1:
            yield lost("I section 3.3", quantity, "where SW is 1, no log depends on BN", 1)
        else:
            yield correlation("I section 3.3", quantity, "1.00", _block(tied, layer, ("SW", "BN"))[0, 1:])


def recompute() -> Iterator[Figure]:
    yield from _cementation()
    yield from _tortuosity()
    yield from _saturation()
