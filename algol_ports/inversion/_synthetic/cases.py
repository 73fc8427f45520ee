"""The report's synthetic cases of one well, named by part and section. Each has the step 0.1 m and starts at 0."""

from __future__ import annotations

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


_CEMENTATION = (1.5, 1.55, 1.45, 1.6)
_CASES = {
    "I-1.4": Case(
        replace(
            _SAND,
            beds=(_FIRST, _SECOND, _POLYNOMIAL_BED, _FOURTH),
            bases=(Basis("power", 4, ("POR", "SW", "VSH"), (3,)),),
        ),
        "genetic-marquardt",
    ),
    "I-2.1-shaly": Case(_pointwise(0.03, 0.87)),
    "I-2.1-clean": Case(_pointwise(0.09, 0.11)),
    "I-3.1-untied": Case(_texture("BM", _CEMENTATION, tied=False)),
    "I-3.1": Case(_texture("BM", _CEMENTATION)),
    "I-3.2": Case(_texture("BA", (1.1, 0.8, 1.2, 0.95))),
    "I-3.3": Case(_texture("BN", (2.0, 1.8, 1.95, 2.1)), "annealing"),
    "II-1.3": Case(
        replace(_SAND, beds=tuple(replace(bed, thickness=h) for bed, h in zip(_SAND.beds, (6, 4, 7, 3), strict=True))),
        "genetic",
        boundaries_unknown=True,
    ),
}
CASES = {name: replace(case, model=replace(case.model, name=f"case {name}")) for name, case in _CASES.items()}
