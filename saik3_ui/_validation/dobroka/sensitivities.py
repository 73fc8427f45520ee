"""Chapter I 2: the sensitivity functions, and the pointwise inversions of table 12."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from algol_ports.inversion import Bed, Model, Synthetic, invert, preset, sensitivity
from algol_ports.inversion.internal import CASES, data_distance
from saik3_ui._validation.dobroka import readings
from saik3_ui._validation.dobroka.judging import LOST_START, count, distance, lost, printed
from saik3_ui._validation.figure import CLAIM, RESULT, Figure
from tapes.common.arrays import Floats

_PARAMETERS = ("POR", "SX0", "SW", "VSH", "VSD")
MODELS = {2: "I-2.1-shaly", 3: "I-2.1-clean"}
_MEAN_SENSITIVITY = {2: "0.81", 3: "0.59"}
_DISTANCES = ("data distance, %", "model distance, %", "layer 3: data distance, %", "layer 3: model distance, %")
TABLE_12 = {2: "6.71 2.18 6.39 2.05", 3: "10.43 2.26 15.93 2.39"}


def rock_of(bed: Bed) -> dict[str, float]:
    values = {name: float(np.asarray(value)) for name, value in bed.values.items() if name in _PARAMETERS}
    return values | {"VSD": 1 - values["POR"] - values["VSH"]}


def _shale_peak() -> Figure:
    """The text gives one number for the four curves of figure 12, so it makes one row."""
    model, percent = preset("shaly-sand"), np.arange(1, 101)
    curves = np.abs([sensitivity(model, {**rock_of(bed), "VSH": percent / 100})["RD"]["VSH"] for bed in model.beds])
    peaks = percent[curves.argmax(axis=1)]
    quantity = "VSH at RD's peak sensitivity, %"
    figure = printed(RESULT, "I section 2.1", quantity, "45", peaks[curves.max(axis=1).argmax()])
    caveat = f"a rough figure for four curves; we take the highest, and they peak at {', '.join(map(str, peaks))} %"
    return replace(figure, caveat=caveat)


def _mean_sensitivity(model: Model) -> float:
    by_log = sensitivity(model, rock_of(model.beds[2]))
    sizes = np.abs([own[name] for own in by_log.values() for name in _PARAMETERS])
    return float(sizes[sizes > 0].mean())


def pointwise(model: Model, made: Synthetic) -> tuple[Floats, Floats, Floats, Floats]:
    """The measured and the computed logs, and the true and the estimated parameters, with a column a depth."""
    found = invert(made.well, model, pointwise=True).well
    measured, computed = (np.array([found[log + end].values for log in model.logs]) for end in ("", "_CALC"))
    return measured, computed, readings.parameters_of(model, made.truth), readings.parameters_of(model, found)


def _distances(model: Model, made: Synthetic) -> Iterator[float]:
    """Those of table 12, in its order."""
    measured, computed, truth, found = pointwise(model, made)
    for rows in (slice(None), slice(*np.searchsorted(made.well.depth, made.tops[2:4]))):
        yield data_distance(measured[:, rows], computed[:, rows])
        yield readings.absolute_distance(truth[:, rows], found[:, rows])


def _texture_sensitivities() -> Iterator[Figure]:
    """On the model of table 13, which has the rock of table 14."""
    place, rocks = "I section 2.2", [rock_of(bed) for bed in CASES["I-3.1-untied"].model.beds]
    by_log = sensitivity(preset("shaly-sand"), {name: [rock[name] for rock in rocks] for name in _PARAMETERS})
    blind = sum(not any(own[name].any() for name in ("BM", "BA", "BN")) for own in by_log.values())
    yield count(place, "logs with no sensitivity to BM, BA, BN", 5, blind, CLAIM)
    yield count(place, "layers where RD has no sensitivity to BN", 2, int((by_log["RD"]["BN"] == 0).sum()), CLAIM)


def recompute() -> Iterator[Figure]:
    yield _shale_peak()
    for number, case in MODELS.items():
        mean = _mean_sensitivity(CASES[case].model)
        yield printed(RESULT, "I section 2.1", f"model {number}: mean sensitivity", _MEAN_SENSITIVITY[number], mean)
    yield lost("I table 12", "data distance at the start, %", LOST_START, 75)
    yield lost("I table 12", "model distance at the start, %", LOST_START, 15)
    for number, case in MODELS.items():
        model = CASES[case].model
        runs = np.array([list(_distances(model, made)) for made in readings.noisy_wells(model)])
        for quantity, published, values in zip(_DISTANCES, TABLE_12[number].split(), runs.T, strict=True):
            yield distance(RESULT, "I table 12", f"model {number}, {quantity}", published, values)
    yield from _texture_sensitivities()
