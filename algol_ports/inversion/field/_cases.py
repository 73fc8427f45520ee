"""The designs of synthetic fields: two of the report's, and examples of this project's own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from algol_ports.inversion._model.model import Model
from algol_ports.inversion._model.presets import beds, preset, relative_errors
from algol_ports.inversion._synthetic.wells import random_beds
from algol_ports.inversion.field._lateral import frame_of
from tapes.common.arrays import Floats


@dataclass(frozen=True, eq=False)
class Design:
    """The layers are the model's beds, whose thicknesses do not count. Depths are metres below the datum.

    `boundaries` holds the Legendre coefficients of each, and `slopes` each layer's change of a parameter from the
    middle of the field to the greatest X.
    """

    model: Model
    x: Floats
    y: Floats | None
    boundaries: Sequence[Sequence[float]]
    degree: int
    top: float
    base: float
    elevations: Floats | float = 0.0
    contacts: tuple[int, ...] = ()
    slopes: Mapping[str, Sequence[float]] = field(default_factory=dict)


_SAND, _CARBONATE = preset("shaly-sand"), preset("carbonate")

# Stated: eleven logs with 5 % noise, and SX0 = SW^0.2. The report gives no constants for its fields. Those of its
# table II 3 stand in, with textbook spectral and photoelectric values and the limestone of table I 23 (assumed).
# The SP equation is part II's. As printed, it reads that table's sand line in shale, and twice as much in sand.
_SARABAND = {"SPSD": -84.0, "SPSH": -42.0, "PORCL": _SAND.constants["PORNSH"]}
_CLASTIC = replace(
    _SAND.with_values(SWEXP=0.2, **_SARABAND),
    logs=relative_errors("SP GR K U TH PORN DEN PE AT RS RD"),
    sp="saraband",
    origins=dict.fromkeys([*_SAND.constants, *_SARABAND], "assumed for the field")
    | {"SWEXP": "stated in section II 1.2"},
)
_LIMESTONE = {name: _CARBONATE.constants[name] for name in ("GRLM", "PORNLM", "DELM", "UPELM", "ATLM")}
_LIMESTONE |= {"KLM": 0.3, "ULM": 2.0, "THLM": 1.5}
_COMPLEX = replace(
    _CLASTIC,
    minerals=("SD", "LM"),
    balance="VLM",
    constants={**_CLASTIC.constants, **_LIMESTONE},
    origins={**_CLASTIC.origins, **dict.fromkeys(_LIMESTONE, "assumed for the field")},
)
_PAY = 0.8**5


def _layers(model: Model, name: str, columns: str, *rows: Sequence[float]) -> Model:
    return replace(model, name=name, beds=beds(columns, *((1, *row) for row in rows)))


# Stated for the first two: the numbers of wells and of depths, the layers and the coefficients (tables II 8, 10 and
# 13). Derived: the depths 0 to 10 m. Assumed: that the wells are evenly spaced, and the profile's length.
CASES = {
    "anticline": Design(
        _layers(_CLASTIC, "anticline", "POR SW VSH", (0.25, 1, 0.15), (0.1, 1, 0.8), (0.3, _PAY, 0.1)),
        np.linspace(0, 1000, 5),
        None,
        [[2.4, 0.1, 1.2], [5.1, 0.1, 2.6]],
        degree=2,
        top=0,
        base=10,
    ),
    "pinch-out": Design(
        _layers(
            _COMPLEX, "pinch-out", "POR SW VSH VSD", (0.05, 1, 0.8, 0.1), (0.3, _PAY, 0.1, 0.6), (0.05, 1, 0.1, 0.05)
        ),
        np.linspace(0, 1000, 6),
        None,
        [[3.32, 0.4, -0.15, 0.25, -0.15], [7.2, 2.65, -0.59, 0.97, -0.61]],
        degree=4,
        top=0,
        base=10,
    ),
    "dome": Design(
        _layers(_SAND, "dome", "POR SX0 SW VSH", (0.08, 1, 1, 0.75), (0.28, 0.8, 0.3, 0.08), (0.1, 1, 1, 0.6)),
        np.array([0.0, 640, 1200, 60, 580, 1170, 20, 610, 1140]),
        np.array([40.0, 0, 70, 480, 530, 510, 960, 1000, 950]),
        [[1012, 0.7, -0.4, 4.1, 0.5, 3.3], [1021, 1.9, 0.3, 4.6, 0.2, 3.9]],
        degree=2,
        top=1000,
        base=1040,
        elevations=np.array([31.0, 28.4, 24.7, 35.2, 33.9, 27.5, 41.3, 36.8, 30.1]),
    ),
    "contact": Design(
        _layers(
            _SAND,
            "contact",
            "POR SX0 SW VSH",
            (0.08, 1, 1, 0.65),
            (0.25, 0.75, 0.26, 0.1),
            (0.25, 1, 1, 0.1),
            (0.12, 1, 1, 0.45),
        ),
        np.array([0.0, 190, 420, 700, 930, 1180, 1400]),
        None,
        [[1816, 1.3, 15], [1820.03], [1826, -0.8, 17]],
        degree=2,
        top=1800,
        base=1850,
        contacts=(2,),
    ),
    "trend": Design(
        _layers(_SAND, "trend", "POR SX0 SW VSH", (0.08, 1, 1, 0.75), (0.22, 0.8, 0.35, 0.2), (0.1, 1, 1, 0.6)),
        np.linspace(0, 1500, 6),
        None,
        [[508.03, 3.1], [517.02, 1.2]],
        degree=1,
        top=500,
        base=525,
        slopes={"POR": (0, -0.06, 0), "VSH": (0, 0.14, 0)},
    ),
}


def random_design(model: Model | None, wells: int, layers: int, depths: int, step: float, seed: int) -> Design:
    """Wells scattered over 5 km square, through folded layers that are variations of the model's beds."""
    random = np.random.default_rng([seed, 2])
    model = replace(random_beds(model or _SAND, layers, step, seed), name="random field")
    x, y = random.uniform(0, 5000, (2, wells)).round()
    frame, span = frame_of(x, y), (depths - 1) * step
    degree = frame.highest_degree(x, y, 2)
    shares = np.cumsum([bed.thickness for bed in model.beds])
    fold, own = random.uniform(-1, 1, frame.terms(degree)), random.uniform(-1, 1, (layers - 1, frame.terms(degree)))
    boundaries = span * (0.02 * fold + 0.06 / layers * own)
    boundaries[:, 0] = 1000 + span * (0.08 + 0.84 * shares[:-1] / shares[-1])
    elevations = random.uniform(10, 60, wells).round(1)
    return Design(model, x, y, boundaries.round(3).tolist(), degree, 1000, 1000 + span, elevations)
