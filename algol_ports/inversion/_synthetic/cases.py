"""The report's synthetic cases of one well, named by part and section. Each has the step 0.1 m and starts at 0.

A case holds the optimiser's settings and the start model that the report states. Those of its field wells, whose logs
were never published, come with made-up rock.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from algol_ports.inversion._model.model import Basis, Bed, Model
from algol_ports.inversion._model.presets import beds, preset, relative_errors


@dataclass(frozen=True)
class Case:
    """A model with the true beds and the noise, and how the report inverted it."""

    model: Model
    optimiser: str = "marquardt"
    boundaries_unknown: bool = False


_SAND = preset("shaly-sand")
_FIRST, _SECOND, _, _FOURTH = _SAND.beds

# The scan has lost the true coefficients. The estimates of table I 5 stand in for them (assumed).
_POLYNOMIAL_BED = Bed(
    8,
    {
        "POR": (0.0991, 1.2582, -2.3170, 1.5956, -0.375),
        "SX0": 0.8,
        "SW": (0.7608, -2.2391, 3.3857, -2.0142, 0.4397),
        "VSH": (0.7377, -3.9884, 8.0646, -5.6695, 1.3088),
    },
)


def _texture(name: str, values: tuple[float, ...], tied: bool = True) -> Model:
    """Tables I 14, 17 and 19. They list SX0 = 0.8; where the inversion ties it to SW, so do the data (assumed)."""
    rock = (
        (6, 0.2, 0.8, 0.4, 0.3),
        (2, 0.1, 1, 1, 0.8),
        (8, 0.25, 0.8, 0.3, 0.05),
        (4, 0.1, 1, 1, 0.6),
    )
    table = beds(f"POR SX0 SW VSH {name}", *((*row, value) for row, value in zip(rock, values, strict=True)))
    model = replace(_SAND, unknown={name: "layer"}, beds=table)
    return model.with_values(SWEXP=0.2) if tied else model


def _pointwise(porosity: float, shale: float) -> Model:
    """Tables I 10 and 11, which differ in their third bed."""
    table = beds(
        "POR SX0 SW VSH", (6, 0.15, 1, 1, 0.4), (2, 0.1, 1, 1, 0.5), (8, porosity, 1, 1, shale), (4, 0.15, 1, 1, 0.4)
    )
    return replace(_SAND, logs=relative_errors(" ".join(_SAND.logs), 0.06), beds=table)


def _start(names: str, *rows: Sequence[float]) -> tuple[dict[str, float], ...]:
    return tuple(dict(zip(names.split(), row, strict=True)) for row in rows)


# Stated in sections I 4.3 and 4.4.
_CARBONATE_ANNEALING = {"temperature": 0.01, "step": 0.01, "shrink": 0.85, "period": 200, "iterations": 5000}
_METAMORPHIC_ANNEALING = _CARBONATE_ANNEALING | {"step": 0.005, "period": 300}
_TABLE_I_24 = _start(
    "POR VSD VLM SW", (0.05, 0.02, 0.78, 0.8), (0.05, 0.02, 0.78, 1), (0.03, 0.02, 0.85, 0.7), (0.03, 0.02, 0.85, 1)
)
_TABLE_I_24_LOWER = _start("POR VSD VLM VALE SW", (0.05, 0.3, 0.05, 0.4, 0.9))
# Mica stands as the shale.
_MICACEOUS, _FELDSPATHIC = (0.05, 0.4, 0.2, 0.05, 0.25, 0.6), (0.05, 0.2, 0.6, 0.05, 0.05, 0.6)
_TABLE_I_27 = _start("POR VSD VKF VNAF VSH SW", _MICACEOUS, _FELDSPATHIC, *[_MICACEOUS] * 4)
_TABLE_II_6 = _start(
    "H POR SX0 SW VSH",
    (6, 0.05, 1, 1, 0.55),
    (9.5, 0.1, 0.8, 0.4, 0.2),
    (1, 0.1, 1, 1, 0.7),
    (7, 0.2, 0.7, 0.3, 0.1),
    (2, 0.05, 1, 1, 0.6),
    (3.2, 0.2, 0.7, 0.3, 0.1),
    (0.8, 0.1, 0.75, 0.55, 0.4),
    (3, 0.19, 0.8, 0.5, 0.1),
    (7.1, 0.05, 1, 1, 0.6),
)
_NINE_BEDS = beds(
    "POR SX0 SW VSH",
    (6.4, 0.07, 1, 1, 0.6),
    (8.8, 0.14, 0.75, 0.35, 0.15),
    (1.4, 0.08, 1, 1, 0.65),
    (6.7, 0.23, 0.7, 0.25, 0.07),
    (2.3, 0.06, 1, 1, 0.55),
    (2.9, 0.18, 0.75, 0.35, 0.12),
    (1.1, 0.08, 0.85, 0.65, 0.45),
    (3.2, 0.21, 0.75, 0.45, 0.08),
    (6.8, 0.04, 1, 1, 0.65),
)
_CEMENTATION = (1.5, 1.55, 1.45, 1.6)
_CASES = {
    "I-1.4": Case(
        replace(
            _SAND,
            beds=(_FIRST, _SECOND, _POLYNOMIAL_BED, _FOURTH),
            bases=(Basis("power", 4, ("POR", "SW", "VSH"), (3,)),),
            search={"population": 30, "generations": 300, "crossover": "heuristic", "coefficients": 1.0},
        ),
        "genetic-marquardt",
    ),
    "I-2.1-shaly": Case(_pointwise(0.03, 0.87)),
    "I-2.1-clean": Case(_pointwise(0.09, 0.11)),
    "I-3.1-untied": Case(_texture("BM", _CEMENTATION, tied=False)),
    "I-3.1": Case(_texture("BM", _CEMENTATION)),
    "I-3.2": Case(_texture("BA", (1.1, 0.8, 1.2, 0.95))),
    "I-3.3": Case(_texture("BN", (2.0, 1.8, 1.95, 2.1)), "annealing"),
    "I-4.3-upper": Case(replace(preset("carbonate"), search=_CARBONATE_ANNEALING, start=_TABLE_I_24), "annealing"),
    "I-4.3-lower": Case(
        replace(preset("silty-carbonate"), search=_CARBONATE_ANNEALING, start=_TABLE_I_24_LOWER), "annealing"
    ),
    "I-4.4": Case(replace(preset("metamorphic"), search=_METAMORPHIC_ANNEALING, start=_TABLE_I_27), "annealing"),
    "II-1.3": Case(
        replace(
            _SAND,
            beds=tuple(replace(bed, thickness=h) for bed, h in zip(_SAND.beds, (6, 4, 7, 3), strict=True)),
            search={"population": 20, "generations": 30000},
        ),
        "genetic",
        boundaries_unknown=True,
    ),
    # The report says only that the optimiser was a global one.
    "II-1.4": Case(replace(preset("gas-sand-2"), beds=_NINE_BEDS, start=_TABLE_II_6), "annealing", True),
}
CASES = {name: replace(case, model=replace(case.model, name=f"case {name}")) for name, case in _CASES.items()}
