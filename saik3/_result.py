"""What a run returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from tapes import Curve, Well
from tapes._well import Floats

if TYPE_CHECKING:
    from emulator._machine import Machine
    from saik3._plots import CrossPlot

RESULT_CURVES = {
    "KPN": "porosity from radiometry",
    "KPR": "water-filled porosity from resistivity",
    "CI": "clay content",
    "KRG": "hydrocarbon saturation",
    "CLASS": "rock class, 1 for A, 2 for B, 3 for C",
}


@dataclass(frozen=True, kw_only=True, eq=False)
class RockClass:
    """The parameters of one class, and its `share` of the interpreted depths.

    `m` is the cementation exponent, `alpha` the exponent of clay in the gamma reading, `w` the hydrogen index of clay,
    `kp1` the porosity at the highest neutron reading, `sigma_clay` the conductivity of clay in S/m, and `rw` the
    resistivity of water in ohm.m. `origin` maps each of those names to fitted, given, calibrated or assumed.
    `similarity` is the mean similarity coefficient of its depths, 0 to 1.
    """

    share: float
    m: float
    alpha: float
    w: float
    kp1: float
    sigma_clay: float
    rw: float
    origin: Mapping[str, str]
    similarity: float
    _scale: Mapping[str, float] = field(repr=False)
    _plots: tuple[CrossPlot, ...] = field(repr=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class Variant:
    """The interpretation under one set of control data.

    `well` holds the curves KPN, KPR, CI, KRG and CLASS at the working depths. `logs` holds the corrected input logs.
    """

    control: Mapping[str, float | str]
    classes: Mapping[str, RockClass]
    well: Well
    logs: Well
    _corrections: Mapping[str, object] = field(repr=False)


@dataclass(frozen=True, kw_only=True, eq=False)
class Result:
    """A whole run.

    `step` is the working step after any enlargement, and `curves` names the curve taken for each log. `punched` maps
    a label, such as "result" or "input-2", to the frames of a tape. `seconds_in_1975` is an estimate.
    """

    step: float
    samples: int
    curves: Mapping[str, str]
    variants: tuple[Variant, ...]
    listing: str
    console: tuple[str, ...]
    punched: Mapping[str, bytes]
    warnings: tuple[str, ...]
    peak_core_words: int
    drum_transfers: int
    seconds_in_1975: float
    _requested_step: float = field(repr=False)
    _machine: Machine = field(repr=False)


def result_curves(vectors: Mapping[str, Floats]) -> tuple[Curve, ...]:
    return tuple(
        Curve(name, vectors[name], "" if name == "CLASS" else "v/v", text) for name, text in RESULT_CURVES.items()
    )
