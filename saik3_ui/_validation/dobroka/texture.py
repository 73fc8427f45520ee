"""Chapter I 3: the constants BM, BA and BN as unknowns of each layer. Tables 15, 16, 18 and 20.

The report prints no estimates beside these correlations, so they are those of `invert` at its own.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from algol_ports.inversion import Inversion, Log, Model, Synthetic, invert, preset, synthesize
from algol_ports.inversion.internal import CASES, Forward, beds, data_distance
from saik3_ui._validation.dobroka import readings
from saik3_ui._validation.dobroka.judging import carried, correlation, correlations, distance, lost, printed
from saik3_ui._validation.dobroka.readings import parameters_of, positions, unbalanced
from saik3_ui._validation.figure import ARITHMETIC, RECOVERY, RESULT, Figure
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
TABLE_20 = (
    "0.20 0.80 0.40 0.30 2.04",
    "0.10 0.99 0.99 0.70 1.51",
    "0.25 0.59 0.34 0.09 2.19",
    "0.10 0.99 0.99 0.70 2.09",
)

_BLIND = "where SW is 1, no log depends on BN"


def _run(model: Model, made: Synthetic) -> tuple[Inversion, float]:
    """The inversion and its model distance."""
    result = invert(made.well, model, tops=made.tops)
    return result, readings.absolute_distance(parameters_of(model, made.truth), parameters_of(model, result.well))


def _without_noise(model: Model) -> tuple[Inversion, float]:
    """Correlations do not depend on the errors' common size. Small ones keep the product's weak prior out of them."""
    return _run(replace(model, logs=dict.fromkeys(model.logs, Log(1e-4))), synthesize(model, noise=0))


def _noise_free_distances(place: str, result: Inversion, model_distance: float, *published: str) -> Iterator[Figure]:
    for name, text, ours in zip(("data", "model"), published, (result.data_distance, model_distance), strict=True):
        yield printed(RECOVERY, place, f"no noise: {name} distance, %", text, ours)


def _noisy_distances(place: str, runs: Sequence[tuple[Inversion, float]], data: str, model: str) -> Iterator[Figure]:
    yield distance(RECOVERY, place, "5 % noise: data distance, %", data, [result.data_distance for result, _ in runs])
    yield distance(RESULT, place, "5 % noise: model distance, %", model, [own for _, own in runs])


def _block(result: Inversion, layer: int, names: Sequence[str]) -> Floats:
    return result.unknowns.correlation(np.array(positions(result.unknowns, layer, names)))


def _cementation() -> Iterator[Figure]:
    result, model_distance = _without_noise(unbalanced(CASES["I-3.1-untied"].model))
    yield from _noise_free_distances("I section 3.1", result, model_distance, "0.0002", "0.0257")
    names: tuple[str, ...] = ("POR", "SX0", "SW", "VSH", "BM")
    for layer, published in enumerate(TABLE_15, 1):
        yield from correlations("I table 15", layer, names, published, _block(result, layer, names))
    model, names = unbalanced(CASES["I-3.1"].model), ("POR", "SW", "VSH", "BM")
    runs = [_run(model, made) for made in readings.noisy_wells(model)]
    yield from _noisy_distances("I section 3.1", runs, "5.17", "0.14")
    for layer, published in enumerate(TABLE_16, 1):
        sizes = [np.abs(_block(result, layer, names)) for result, _ in runs]
        for figure in correlations("I table 16", layer, names, published, sizes):
            yield replace(figure, quantity=f"{figure.quantity}, magnitude")


def _tortuosity() -> Iterator[Figure]:
    model, names = unbalanced(CASES["I-3.2"].model), ("POR", "SW", "VSH", "BA")
    result, model_distance = _without_noise(model)
    yield from _noise_free_distances("I section 3.2", result, model_distance, "0.0011", "0.0091")
    for layer, published in enumerate(TABLE_18, 1):
        yield from correlations("I table 18", layer, names, published, _block(result, layer, names))
    yield printed(RESULT, "I section 3.2", "mean correlation S, with VSD", "0.19", result.unknowns.mean_correlation)
    runs = [_run(model, made) for made in readings.noisy_wells(model)]
    yield from _noisy_distances("I section 3.2", runs, "5.20", "2.17")


def _table_20_itself(model: Model, names: Sequence[str]) -> Figure:
    forward, table = Forward(model), np.array(TABLE_19)

    def logs(values: Floats) -> Floats:
        rows = readings.rows_of(forward, dict(zip(names, values.reshape(len(table), -1).T, strict=True)))
        return np.repeat(forward.respond(rows), table[:, 0].astype(int), axis=0)

    value, slack = carried(lambda estimates: data_distance(logs(table[:, 1:]), logs(estimates)), *TABLE_20)
    return printed(
        ARITHMETIC, "I section 3.3", "data distance of table 20 itself, %", "0.12", float(value), float(slack)
    )


def _saturation() -> Iterator[Figure]:
    """The estimates of table 20 do not obey SX0 = SW^0.2, so SX0 is an unknown here (derived)."""
    names = ("POR", "SX0", "SW", "VSH", "BN")
    model = replace(preset("shaly-sand"), unknown={"BN": "layer"}, beds=beds(" ".join(names), *TABLE_19))
    result, model_distance = _without_noise(model)
    for layer, row in enumerate(TABLE_20, 1):
        for name, text in zip(names, row.split(), strict=True):
            quantity, value = f"layer {layer}: {name}", result.layers[name][layer - 1]
            if name == "BN" and model.beds[layer - 1].values["SW"] == 1:
                yield lost("I table 20", quantity, _BLIND, float(text), RECOVERY)
            else:
                yield printed(RECOVERY, "I table 20", quantity, text, value)
    yield from _noise_free_distances("I section 3.3", result, model_distance, "0.12", "8.58")
    yield _table_20_itself(model, names)
    tied, _ = _without_noise(CASES["I-3.3"].model)
    for layer in range(1, 5):
        quantity = f"layer {layer}: corr(SW, BN), given as full"
        if model.beds[layer - 1].values["SW"] == 1:
            yield lost("I section 3.3", quantity, _BLIND, 1)
        else:
            figure = correlation("I section 3.3", quantity, "1.00", _block(tied, layer, ("SW", "BN"))[0, 1])
            yield replace(figure, caveat="the text gives it in words")


def recompute() -> Iterator[Figure]:
    yield from _cementation()
    yield from _tortuosity()
    yield from _saturation()
