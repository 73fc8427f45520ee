"""Section II 1.3: one well whose layers' thicknesses are unknowns too. Table 5."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from algol_ports.inversion import invert, synthesize
from algol_ports.inversion.internal import CASES, data_distance
from saik3_ui._validation.dobroka.judging import (
    OWN_COMPUTER,
    SOURCE,
    count,
    distance,
    from_one_run,
    lost,
    noisy_wells,
    unbalanced,
)
from saik3_ui._validation.figure import Figure
from tapes.common.arrays import Floats

NAMES = ("H", "POR", "SX0", "SW", "VSH", "VSD")
TABLE_5 = (
    "6.0000 0.2061 0.8054 0.3971 0.2918 0.4907",
    "4.0000 0.0971 1.0023 0.9999 0.8024 0.0878",
    "7.0000 0.2987 0.8024 0.3022 0.0993 0.6022",
    "3.0000 0.0984 1.0034 0.9998 0.6052 0.2954",
)
_MODEL_DISTANCE = "2.774"
_PLACE = "II section 1.3"


def _table(tops: Floats, bases: Floats, parameters: Mapping[str, Floats]) -> Floats:
    return np.column_stack([bases - tops, *(parameters[name] for name in NAMES[1:])])


def _from_the_printed_table(truth: Floats) -> Figure:
    """The model distance of the report's own estimates. It shows that the mean is over 24 unknowns, not over depths."""
    estimates = np.array([row.split() for row in TABLE_5], dtype=np.float64)
    computed = data_distance(truth, estimates)
    worst = data_distance(truth, estimates + np.sign(estimates - truth) * 0.00005)
    quantity, basis = "model distance of table 5 itself, %", "print precision of the table's entries, carried through"
    return Figure(SOURCE, _PLACE, quantity, float(_MODEL_DISTANCE), computed, worst - computed + 0.0005, basis)


def recompute() -> Iterator[Figure]:
    model = unbalanced(CASES["II-1.3"].model)
    made = synthesize(model, noise=0)
    rows = np.searchsorted(made.truth.depth, made.tops)
    truth = _table(made.tops, made.bases, {name: made.truth[name].values[rows] for name in NAMES[1:]})
    results = [invert(noisy.well, model, layers=len(TABLE_5)) for noisy in noisy_wells(model)]
    tables = np.array([_table(own.layers["TOP"], own.layers["BASE"], own.layers) for own in results])

    yield count(_PLACE, "depths", 200, results[0].well.depth.size)
    yield count(_PLACE, "data", 1400, sum(log.samples for log in results[0].logs.values()))
    yield count(_PLACE, "unknowns, with the thicknesses", 24, len(results[0].unknowns) + results[0].layers["TOP"].size)
    for layer, row in enumerate(TABLE_5):
        for name, published, runs in zip(NAMES, row.split(), tables[:, layer].T, strict=True):
            yield from_one_run("II table 5", f"layer {layer + 1}: {name}", published, runs)
    yield distance(_PLACE, "data distance, %", "5.0741", [result.data_distance for result in results])
    yield distance(_PLACE, "model distance, %", _MODEL_DISTANCE, [data_distance(truth, table) for table in tables])
    yield _from_the_printed_table(truth)
    yield lost(_PLACE, "generations to find the thicknesses", "the genetic operators' rates are not printed", 200)
    yield lost(_PLACE, "run time, minutes", OWN_COMPUTER, 23)
