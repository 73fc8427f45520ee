"""Section II 1.3: one well whose layers' thicknesses are unknowns too. Table 5.

The SP equation is that of part I, since table II 3 has its constant SPCHC, and none of the Saraband equation's.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

from algol_ports.inversion import invert, synthesize
from algol_ports.inversion.internal import CASES, data_distance
from saik3_ui._validation.dobroka import readings
from saik3_ui._validation.dobroka.judging import OWN_COMPUTER, carried, count, distance, estimate, lost, printed
from saik3_ui._validation.figure import ARITHMETIC, RECOVERY, RESULT, Figure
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


def _table(thickness: Floats, columns: Mapping[str, Floats], ending: str = "") -> Floats:
    return np.column_stack([thickness, *(columns[name + ending] for name in NAMES[1:])])


def recompute() -> Iterator[Figure]:
    model = readings.unbalanced(CASES["II-1.3"].model)
    made = synthesize(model, noise=0)
    rows = np.searchsorted(made.truth.depth, made.tops)
    truth = _table(made.bases - made.tops, {name: made.truth[name].values[rows] for name in NAMES[1:]})
    results = [
        invert(noisy.well, model, layers=len(TABLE_5), errors="statistical") for noisy in readings.noisy_wells(model)
    ]
    tables = np.array([_table(own.layers["BASE"] - own.layers["TOP"], own.layers) for own in results])
    errors = np.array([_table(tables[..., 0].std(axis=0), own.layers, "_SD") for own in results])

    yield count(_PLACE, "depths", 200, results[0].well.depth.size)
    yield count(_PLACE, "data", 1400, sum(log.samples for log in results[0].logs.values()))
    yield count(_PLACE, "unknowns, with the thicknesses", 24, len(results[0].unknowns) + results[0].layers["TOP"].size)
    for layer, row in enumerate(TABLE_5):
        for column, (name, text) in enumerate(zip(NAMES, row.split(), strict=True)):
            quantity = f"layer {layer + 1}: {name}"
            yield estimate("II table 5", quantity, text, tables[:, layer, column], errors[:, layer, column])
    yield distance(RECOVERY, _PLACE, "data distance, %", "5.0741", [result.data_distance for result in results])
    yield distance(RESULT, _PLACE, "model distance, %", _MODEL_DISTANCE, [data_distance(truth, own) for own in tables])
    # This shows that the mean is over the 24 unknowns, and not over depths.
    value, slack = carried(lambda estimates: data_distance(truth.ravel(), estimates), *TABLE_5)
    yield printed(
        ARITHMETIC, _PLACE, "model distance of table 5 itself, %", _MODEL_DISTANCE, float(value), float(slack)
    )
    yield lost(_PLACE, "generations to find the thicknesses", "the genetic operators' rates are not printed", 200)
    yield lost(_PLACE, "run time, minutes", OWN_COMPUTER, 23)
