"""Sections I 1.5, I 4.3, I 4.4 and II 1.4: Hungarian wells, whose logs are shown only as charts.

What can be checked is the size of each problem, which the presets' logs, minerals and ties must give.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from algol_ports.inversion import Basis, Model, invert, preset, synthesize
from algol_ports.inversion.internal import Forward
from saik3_ui._validation.dobroka.judging import OWN_COMPUTER, count, exact, lost, unbalanced
from saik3_ui._validation.figure import Figure

_UNPUBLISHED = "the well's logs were never published"
# POR, VSH and VSD of the three homogeneous layers.
_TABLE_8 = ((0.1016, 0.5774, "0.3210"), (0.2652, 0.0750, "0.6598"), (0.1662, 0.3426, "0.4912"))


def _size(model: Model, layers: int, depths: int, step: float) -> tuple[int, int]:
    """The data and the unknowns when so many depths of a made-up well are inverted as so many layers."""
    model = replace(model, beds=(replace(model.beds[0], thickness=depths * step),))
    result = invert(synthesize(model, step=step).well, model, tops=step * np.arange(layers) * (depths // layers))
    return sum(log.samples for log in result.logs.values()), len(result.unknowns)


def _depths(top: float, base: float, step: float) -> int:
    return round((base - top) / step) + 1


def _sizes(place: str, published: tuple[int, int], *parts: tuple[Model, int, float, float, float]) -> Iterator[Figure]:
    """Each part is a model, its number of layers, and its top, base and step."""
    sizes = [_size(model, layers, _depths(top, base, step), step) for model, layers, top, base, step in parts]
    for quantity, printed, ours in zip(("data", "unknowns"), published, np.sum(sizes, axis=0).tolist(), strict=True):
        yield count(place, quantity, printed, ours)


def _gas_well() -> Iterator[Figure]:
    place, model = "I section 1.5", preset("gas-sand")
    quartic = replace(model, bases=(Basis("power", 4),))
    yield from _sizes(place, (1456, 35), (unbalanced(model), 3, 0, 9.8, 0.1), (quartic, 1, 9.9, 18.1, 0.1))
    yield lost(place, "data distance at the start, %", _UNPUBLISHED, 59.07)
    yield lost(place, "data distance, %", _UNPUBLISHED, 13.37)
    yield lost(place, "mean correlation S", _UNPUBLISHED, 0.31)
    yield lost(place, "run time, minutes", OWN_COMPUTER, 14)
    forward = Forward(model)
    for layer, (porosity, shale, sand) in enumerate(_TABLE_8, 1):
        row = forward.start[0].copy()
        row[[forward.names.index("POR"), forward.names.index("VSH")]] = porosity, shale
        balance = forward.complete([row])[0, forward.names.index("VSD")]
        yield exact("I table 8", f"layer {layer}: VSD, from POR and VSH", sand, balance)
    yield lost("I table 8", "the other 32 estimates", _UNPUBLISHED)
    reason = "they need the layers' thicknesses and the polynomials' argument, which the text does not give"
    yield lost("I table 8", "the 35 standard errors", reason)


def recompute() -> Iterator[Figure]:
    yield from _gas_well()
    zones = (preset("carbonate"), 4, 2300, 2320, 0.1), (preset("silty-carbonate"), 3, 2320.1, 2340, 0.1)
    yield from _sizes("I section 4.3", (2406, 31), *zones)
    yield lost("I section 4.3", "data distance, %", _UNPUBLISHED, 13.08)
    yield lost("I section 4.3", "run time, minutes", OWN_COMPUTER, 9)
    yield from _sizes("I section 4.4", (1506, 36), (preset("metamorphic"), 6, 2712, 2762, 0.2))
    yield lost("I section 4.4", "data distance, %", _UNPUBLISHED, 16.99)
    yield lost("I section 4.4", "run time, minutes", OWN_COMPUTER, 12)
    yield lost("II section 1.4", "the nine layers of figure 7", _UNPUBLISHED)
    yield lost("II section 1.4", "run time, minutes", OWN_COMPUTER, 5)
