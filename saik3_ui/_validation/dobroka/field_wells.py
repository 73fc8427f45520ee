"""Sections I 1.5, I 4.3, I 4.4 and II 1.4: Hungarian wells, whose logs are shown only as charts.

What can be checked is the size of each problem, and the standard errors of table I 8, which need no readings.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from algol_ports.inversion import Basis, Model, invert, preset, synthesize
from algol_ports.inversion.internal import Forward
from saik3_ui._validation.dobroka import readings
from saik3_ui._validation.dobroka.judging import OWN_COMPUTER, UNPUBLISHED, count, lost, numbers, printed
from saik3_ui._validation.dobroka.readings import unbalanced
from saik3_ui._validation.figure import ARITHMETIC, Figure

_NAMES = ("POR", "SX0", "SW", "VSH", "VSD")
# The depths, estimates and errors of the three homogeneous layers. Stated: they have 99 depths together. Derived from
# these errors: how they share them.
_TABLE_8 = (
    (40, "0.1016 0.9981 0.9976 0.5774 0.3210", "0.0017 0.0156 0.0138 0.0024 0.0022"),
    (46, "0.2652 0.7521 0.2282 0.0750 0.6598", "0.0014 0.0038 0.0011 0.0008 0.0014"),
    (13, "0.1662 0.9964 0.9893 0.3426 0.4912", "0.0027 0.0150 0.0136 0.0029 0.0031"),
)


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
    for quantity, theirs, ours in zip(("data", "unknowns"), published, np.sum(sizes, axis=0).tolist(), strict=True):
        yield count(place, quantity, theirs, ours)


def _gas_well() -> Iterator[Figure]:
    place, model = "I section 1.5", preset("gas-sand")
    quartic = replace(model, bases=(Basis("power", 4),))
    yield from _sizes(place, (1456, 35), (unbalanced(model), 3, 0, 9.8, 0.1), (quartic, 1, 9.9, 18.1, 0.1))
    yield lost(place, "data distance at the start, %", UNPUBLISHED, 59.07)
    yield lost(place, "data distance, %", UNPUBLISHED, 13.37)
    yield lost(place, "mean correlation S", UNPUBLISHED, 0.31)
    yield lost(place, "run time, minutes", OWN_COMPUTER, 14)


def table_8(resistivity: str = "archie") -> Iterator[Figure]:
    """Derived: the errors of SW are Archie's. The Indonesian equation, which the text names, gives far smaller ones."""
    place, model = "I table 8", replace(preset("gas-sand"), resistivity=resistivity)
    forward, caveat = Forward(model), "the layers' thicknesses are derived from these same errors"
    for number, (depths, estimates, errors) in enumerate(_TABLE_8, 1):
        (row,) = readings.rows_of(forward, dict(zip(_NAMES[:4], numbers(estimates)[:4], strict=True)))
        sand = row[forward.names.index("VSD")]
        yield printed(ARITHMETIC, place, f"layer {number}: VSD, from POR and VSH", estimates.split()[-1], sand)
        spread = readings.homogeneous(unbalanced(model), _NAMES, estimates, depths).spread()
        yield from (
            replace(own, caveat=caveat) for own in readings.standard_errors(place, number, _NAMES, errors, spread)
        )
    yield lost(place, "the other 32 estimates", UNPUBLISHED)
    yield lost(place, "the 20 standard errors of layer 4", "the polynomials' argument is not printed")


def recompute() -> Iterator[Figure]:
    yield from _gas_well()
    yield from table_8()
    zones = (preset("carbonate"), 4, 2300, 2320, 0.1), (preset("silty-carbonate"), 3, 2320.1, 2340, 0.1)
    yield from _sizes("I section 4.3", (2406, 31), *zones)
    yield lost("I section 4.3", "data distance, %", UNPUBLISHED, 13.08)
    yield lost("I section 4.3", "run time, minutes", OWN_COMPUTER, 9)
    yield from _sizes("I section 4.4", (1506, 36), (preset("metamorphic"), 6, 2712, 2762, 0.2))
    yield lost("I section 4.4", "data distance, %", UNPUBLISHED, 16.99)
    yield lost("I section 4.4", "run time, minutes", OWN_COMPUTER, 12)
    yield lost("II section 1.4", "the nine layers of figure 7", UNPUBLISHED)
    yield lost("II section 1.4", "run time, minutes", OWN_COMPUTER, 5)
