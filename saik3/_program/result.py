"""What a run returns."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from emulator import Machine
from saik3._runtime.findings import Variant
from tapes import Curve
from tapes.common.arrays import Floats

RESULT_CURVES = {
    "KPN": "porosity from radiometry",
    "KPR": "water-filled porosity from resistivity",
    "CI": "clay content",
    "KRG": "hydrocarbon saturation",
    "CLASS": "rock class, 1 for A, 2 for B, 3 for C",
}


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
