"""Chapter I 2: the sensitivity functions, and the pointwise inversions of table 12."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from algol_ports.inversion import Bed, Model, Synthetic, invert, preset, sensitivity
from algol_ports.inversion.internal import CASES, data_distance
from saik3_ui._validation.dobroka.judging import LOST_START, Gap, count, distance, exact, lost, noisy_wells
from saik3_ui._validation.figure import Figure

_PARAMETERS = ("POR", "SX0", "SW", "VSH", "VSD")
_MODELS = {2: "I-2.1-shaly", 3: "I-2.1-clean"}
_MEAN_SENSITIVITY = {2: "0.81", 3: "0.59"}
_DISTANCES = ("data distance, %", "model distance, %", "layer 3: data distance, %", "layer 3: model distance, %")
TABLE_12 = {2: "6.71 2.18 6.39 2.05", 3: "10.43 2.26 15.93 2.39"}

_MEAN = Gap(
    "the report does not say how it averages; ours is the mean magnitude of layer 3's sensitivities that are not zero, "
    "and ranks the two models as the report does",
    0.12,
)
_ONE_FOR_FOUR = Gap("the report gives one rough figure for the four curves of its figure 12", 12)
_ABOVE_NOISE = Gap(
    "the published misfit exceeds the 6 % of noise, which the true model itself leaves, so those fits had not reached "
    "the optimum; the report says so of model 3",
    12,
)
_LOST_FORMULA = Gap(
    "the scan has lost the formula; ours is relative to each true value, as in table II 5, and seven readings with 6 % "
    "of noise cannot give that within 2 %",
    25,
)


def _rock(bed: Bed) -> dict[str, float]:
    values = {name: float(np.asarray(value)) for name, value in bed.values.items()}
    return values | {"VSD": 1 - values["POR"] - values["VSH"]}


def _shale_peaks() -> Iterator[Figure]:
    model, percent = preset("shaly-sand"), np.arange(1, 101)
    for layer, bed in enumerate(model.beds, 1):
        curve = sensitivity(model, {**_rock(bed), "VSH": percent / 100})["RD"]["VSH"]
        quantity = f"layer {layer}: VSH at RD's peak sensitivity, %"
        figure = exact("I section 2.1", quantity, "45", percent[np.abs(curve).argmax()])
        yield _ONE_FOR_FOUR.explain(figure) if layer in (1, 3) else figure


def _mean_sensitivity(model: Model) -> float:
    by_log = sensitivity(model, _rock(model.beds[2]))
    sizes = np.abs([own[name] for own in by_log.values() for name in _PARAMETERS])
    return float(sizes[sizes > 0].mean())


def _pointwise(model: Model, made: Synthetic) -> list[float]:
    """The distances of table 12, in its order."""
    found = invert(made.well, model, pointwise=True).well
    measured, computed = (np.array([found[log + end].values for log in model.logs]) for end in ("", "_CALC"))
    truth, estimates = (np.array([well[name].values for name in _PARAMETERS]) for well in (made.truth, found))
    third = (found.depth >= made.tops[2]) & (found.depth < made.bases[2])
    pairs = ((measured, computed), (truth, estimates))
    return [data_distance(given[:, rows], ours[:, rows]) for rows in (slice(None), third) for given, ours in pairs]


def _texture_sensitivities() -> Iterator[Figure]:
    """On the model of table 13, which has the rock of table 14."""
    model = preset("shaly-sand")
    rocks = [{name: _rock(bed)[name] for name in _PARAMETERS} for bed in CASES["I-3.1-untied"].model.beds]
    by_log = sensitivity(model, {name: [rock[name] for rock in rocks] for name in _PARAMETERS})
    blind = sum(not any(own[name].any() for name in ("BM", "BA", "BN")) for own in by_log.values())
    yield count("I section 2.2", "logs with no sensitivity to BM, BA, BN", 5, blind)
    yield count("I section 2.2", "layers where RD has no sensitivity to BN", 2, int((by_log["RD"]["BN"] == 0).sum()))


def recompute() -> Iterator[Figure]:
    yield from _shale_peaks()
    for number, case in _MODELS.items():
        mean = _mean_sensitivity(CASES[case].model)
        yield _MEAN.explain(
            exact("I section 2.1", f"model {number}: mean sensitivity", _MEAN_SENSITIVITY[number], mean)
        )
    yield lost("I table 12", "data distance at the start, %", LOST_START, 75)
    yield lost("I table 12", "model distance at the start, %", LOST_START, 15)
    for number, case in _MODELS.items():
        model = CASES[case].model
        runs = np.array([_pointwise(model, made) for made in noisy_wells(model)])
        for quantity, published, values in zip(_DISTANCES, TABLE_12[number].split(), runs.T, strict=True):
            gap = _ABOVE_NOISE if "data" in quantity else _LOST_FORMULA
            yield gap.explain(distance("I table 12", f"model {number}, {quantity}", published, values))
    yield from _texture_sensitivities()
