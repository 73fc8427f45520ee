"""What one variant finds, as the output segments print it and as the caller gets it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from saik3._runtime.plots import CrossPlot
from tapes import Well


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
