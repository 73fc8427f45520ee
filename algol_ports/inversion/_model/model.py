"""The model: which logs are fitted, by which equations and constants, and what is unknown."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from numbers import Integral, Real

from algol_ports.inversion._model.names import (
    COUNT_SCALE,
    DEFAULTS,
    EQUATIONS,
    LOGS,
    RESISTIVITY_EQUATIONS,
    SONIC_EQUATIONS,
    SP_EQUATIONS,
    TEXTURE,
    ZONE_PARAMETERS,
    constant_titles,
    needed_constants,
)
from algol_ports.inversion._model.settings import check_settings, check_start
from tapes import InputError
from tapes.common.names import check_name
from tapes.common.results import Shown

HIGHEST_DEGREE = 12
BASIS_KINDS = ("step", "power", "legendre")
_BOUNDS = {
    "POR": (0.0, 0.5),
    "SX0": (0.01, 1.0),
    "SW": (0.01, 1.0),
    "BM": (1.0, 3.0),
    "BA": (0.3, 2.5),
    "BN": (1.0, 3.0),
    "NEUTA": (-10.0, 20.0),
    "NEUTB": (0.01, 5.0),
}
_LIMITS = {
    **dict.fromkeys(("SWR", "SWEXP", "PORSH", "PORCL"), (0, 1)),
    **dict.fromkeys(("BM", "BN", "NEUTB"), (0, 10)),
    "PMF": (0, 0.5),
    "DECH": (0, 1.2),
    "NEUTA": (-30, 30),
}
_USUAL_CLAY_POROSITY = 0.33
_POSITIVE = re.compile(r"DE.+|AT.+|R.+|B[MAN]|CP|PORCL|SWEXP|SWR|NEUTB")


def natural_bounds(parameter: str) -> tuple[float, float]:
    """The bounds of a parameter where the model gives none."""
    return _BOUNDS.get(parameter, (0.0, 1.0))


def possible_range(parameter: str) -> tuple[float, float]:
    """The values that a parameter can have at all."""
    if parameter == "NEUTA":
        return -30.0, 30.0
    return (0.01, 10.0) if parameter in ZONE_PARAMETERS else (0.0, 1.0)


def _number(value: object, what: str) -> float:
    if isinstance(value, bool) or not isinstance(value, float | Real) or not math.isfinite(value):
        raise InputError(f"{what} must be a number, not {value!r}")
    return float(value)


def _check_constants(constants: Mapping[str, float], titles: Mapping[str, str]) -> None:
    for name, value in constants.items():
        check_name(name, titles, "constant")
        if _number(value, name) <= 0 and _POSITIVE.fullmatch(name):
            raise InputError(f"{name} ({titles[name]}) must be above zero, not {value:g}")
        if abs(value) > 1e9:
            raise InputError(f"{name} ({titles[name]}) cannot be as large as {value:g}; check its unit")
        least, most = _LIMITS.get(name, (value, value))
        if not least <= value <= most:
            raise InputError(f"{name} ({titles[name]}) must be {least} to {most}, not {value:g}")


@dataclass(frozen=True)
class Log:
    """A fitted log. Its standard error is `relative` times the reading, but at least `floor`.

    `curve` names the well's curve; by default the best curve of that role is taken.

    Examples
    --------
    >>> Log(relative=0.1, floor=2.0, curve="SGR").floor
    2.0
    """

    relative: float = 0.0
    floor: float = 0.0
    curve: str | None = None

    def __post_init__(self) -> None:
        errors = _number(self.relative, "a relative error"), _number(self.floor, "an error floor")
        if min(errors) < 0 or max(errors) == 0 or self.relative > 1:
            raise InputError(
                f"a log needs a relative error from 0 to 1 and a floor of 0 or more, not both 0; it has {errors}"
            )


@dataclass(frozen=True)
class Zone:
    """Constants and bounds that replace the model's own from `top` down to the next zone.

    Examples
    --------
    >>> Zone(2000.0, {"RW": 0.04}, {"SW": (1, 1)}).constants
    {'RW': 0.04}
    """

    top: float
    constants: Mapping[str, float] = field(default_factory=dict)
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        _number(self.top, "a zone's top")


@dataclass(frozen=True)
class Basis:
    """How `parameters` vary within `layers`, which count from 1. An empty tuple stands for all.

    A step is constant. Legendre polynomials take x from -1 at the layer's top to 1 at its base, and powers take x from
    0 to 2, as in the report's table I 5. Where two bases name the same parameter and layer, the later one holds.

    Examples
    --------
    >>> Basis("legendre", 2, parameters=("POR", "VSH"), layers=(3,)).degree
    2
    """

    kind: str
    degree: int = 0
    parameters: tuple[str, ...] = ()
    layers: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        check_name(self.kind, BASIS_KINDS, "basis")
        lowest, highest = (0, 0) if self.kind == "step" else (1, HIGHEST_DEGREE)
        if not isinstance(self.degree, Integral) or not lowest <= self.degree <= highest:
            raise InputError(f"the degree of a {self.kind} basis must be {lowest} to {highest}, not {self.degree!r}")
        if not all(isinstance(layer, Integral) and layer >= 1 for layer in self.layers):
            raise InputError(f"a basis names its layers by whole numbers from 1, not {list(self.layers)}")


@dataclass(frozen=True)
class Bed:
    """A layer of a synthetic well. A value is a number, or the coefficients of a series of the kind `basis`.

    Examples
    --------
    >>> Bed(6.0, {"POR": (0.2, 0.02), "SX0": 0.8, "SW": 0.4, "VSH": 0.1}).basis
    'power'
    """

    thickness: float
    values: Mapping[str, float | tuple[float, ...]]
    basis: str = "power"

    def __post_init__(self) -> None:
        check_name(self.basis, BASIS_KINDS[1:], "basis")
        if _number(self.thickness, "a bed's thickness") <= 0:
            raise InputError(f"a bed's thickness must be above zero, not {self.thickness}")
        for name, value in self.values.items():
            for coefficient in value if isinstance(value, tuple | list) and value else (value,):
                _number(coefficient, f"{name} of a bed")


@dataclass(frozen=True)
class Model(Shown):
    """Response equations, their constants and the unknowns. docs/model-file.md describes each field.

    The parameters at a depth are POR, SX0, SW, VSH, a volume for each mineral (VSD for "SD"), and BM, BA and BN, which
    are constants unless `unknown` gives them one value a "layer" or a "zone". `balance` names the volume that fills
    the rock to 1, and `tie_sx0` sets SX0 = SW^SWEXP. Equal bounds fix a parameter. `beds` serve `synthesize` only.
    `origins` says where each constant comes from, and `uncertainty` how well it is known: its standard error, or for a
    resistivity that of its natural logarithm. `findings` tells what an estimated model concluded, and why. `sp` names
    the equation of SP. `search` holds settings of the random optimisers, and `start` the values from which the search
    begins in each layer.

    Examples
    --------
    >>> constants = {"DEMF": 1.0, "DECH": 0.8, "DESH": 2.45, "DESD": 2.65}
    >>> Model({"DEN": Log(floor=0.02)}, constants, bounds={"VSH": (0, 0), "SX0": (1, 1)}).parameters
    ('POR', 'SX0', 'SW', 'VSH', 'VSD', 'BM', 'BA', 'BN')
    """

    logs: Mapping[str, Log]
    constants: Mapping[str, float]
    minerals: tuple[str, ...] = ("SD",)
    resistivity: str = "indonesia"
    sonic: str = "wyllie"
    balance: str | None = "VSD"
    tie_sx0: bool = False
    bounds: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    unknown: Mapping[str, str] = field(default_factory=dict)
    bases: tuple[Basis, ...] = ()
    zones: tuple[Zone, ...] = ()
    beds: tuple[Bed, ...] = ()
    name: str = ""
    origins: Mapping[str, str] = field(default_factory=dict, compare=False)
    sp: str = "linear"
    search: Mapping[str, float | str] = field(default_factory=dict)
    start: tuple[Mapping[str, float], ...] = ()
    uncertainty: Mapping[str, float] = field(default_factory=dict)
    findings: tuple[str, ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        self._check_structure()
        if any(lower.top <= upper.top for upper, lower in pairwise(self.zones)):
            raise InputError("the zones' tops must ascend; list the zones from the top down")
        titles = constant_titles(self.minerals)
        _check_constants(self.constants, titles)
        for log in self.logs:
            needed = needed_constants(log, self.minerals, self.resistivity, self.sp)
            if missing := [name for name in needed if name not in self.constants and name not in DEFAULTS]:
                raise InputError(f"the log {log} needs {', '.join(missing)}; add them to the constants")
        self._check_bounds(self.bounds_in(0))
        for number, zone in enumerate(self.zones, 1):
            try:
                _check_constants(zone.constants, titles)
                if zone.bounds:
                    self._check_bounds(self.bounds_in(number))
            except InputError as error:
                raise InputError(f"zone at {zone.top:g}: {error}") from None
        object.__setattr__(self, "logs", {name: self.logs[name] for name in LOGS if name in self.logs})

    def _facts(self) -> Mapping[str, object]:
        names = {"name": self.name or "none", "logs": ", ".join(self.logs), "minerals": ", ".join(self.minerals)}
        return {**names, "constants": len(self.constants), "zones": len(self.zones) + 1}

    @property
    def volumes(self) -> tuple[str, ...]:
        """The names of the solid volumes."""
        return tuple(f"V{component}" for component in ("SH", *self.minerals))

    @property
    def parameters(self) -> tuple[str, ...]:
        """The names of all that the response equations take at a depth."""
        return ("POR", "SX0", "SW", *self.volumes, *TEXTURE, *(COUNT_SCALE if "NEUT" in self.logs else ()))

    @property
    def dependent(self) -> tuple[str, ...]:
        """The parameters that follow from the others."""
        return (*(["SX0"] if self.tie_sx0 else []), *([self.balance] if self.balance else []))

    def constants_in(self, zone: int) -> dict[str, float]:
        """The constants of a zone, defaults included. Zone 0 lies above the first of `zones`."""
        return {**DEFAULTS, **self.constants, **(self.zones[zone - 1].constants if zone else {})}

    def bounds_in(self, zone: int) -> dict[str, tuple[float, float]]:
        """The bounds of each parameter in a zone, defaults included."""
        defaults = {name: natural_bounds(name) for name in self.parameters}
        return {**defaults, **self.bounds, **(self.zones[zone - 1].bounds if zone else {})}

    def with_values(self, **values: float) -> Model:
        """The model with these constants set, or these parameters fixed, in every zone. SWEXP ties SX0 to SW.

        >>> from algol_ports.inversion import preset
        >>> model = preset("shaly-sand").with_values(RW=0.05, SW=1)
        >>> model.constants["RW"], model.bounds["SW"]
        (0.05, (1, 1))
        """
        titles = constant_titles(self.minerals)
        for name in values:
            check_name(name, dict.fromkeys([*titles, *self.parameters]), "constant")
        constants = {name: value for name, value in values.items() if name in titles}
        fixed = {name: (value, value) for name, value in values.items() if name not in titles}
        zones = (
            Zone(
                zone.top,
                {name: value for name, value in zone.constants.items() if name not in values},
                {name: pair for name, pair in zone.bounds.items() if name not in values},
            )
            for zone in self.zones
        )
        beds = self.beds
        if "SWEXP" in values:
            beds = tuple(replace(bed, values={k: v for k, v in bed.values.items() if k != "SX0"}) for bed in beds)
        return replace(
            self,
            beds=beds,
            constants={**self.constants, **constants},
            bounds={**self.bounds, **fixed},
            zones=tuple(zones),
            tie_sx0="SWEXP" in values or (self.tie_sx0 and "SX0" not in values),
            unknown={name: scope for name, scope in self.unknown.items() if name not in values.keys() & COUNT_SCALE},
            origins={**self.origins, **dict.fromkeys(constants, "given")},
            uncertainty={name: error for name, error in self.uncertainty.items() if name not in values},
        )

    def _check_structure(self) -> None:
        if not self.logs:
            raise InputError(f"the model has no log; give it some of {', '.join(LOGS)}")
        for log in self.logs:
            check_name(log, LOGS, "log")
        if not self.minerals or not all(re.fullmatch("[A-Z][A-Z0-9]*", str(name)) for name in self.minerals):
            raise InputError(f"minerals need names in capitals, such as SD or LM; the model has {list(self.minerals)}")
        check_name(self.resistivity, RESISTIVITY_EQUATIONS, "resistivity equation")
        check_name(self.sonic, SONIC_EQUATIONS, "sonic equation")
        check_name(self.sp, SP_EQUATIONS, "SP equation")
        check_settings(self.search)
        check_start(self.start, {name: possible_range(name) for name in self.parameters})
        if self.balance is not None:
            check_name(self.balance, self.volumes, "volume for the balance")
        for name, scope in self.unknown.items():
            check_name(name, [own for own in self.parameters if own in ZONE_PARAMETERS], "zone parameter")
            check_name(scope, ("layer", "zone") if name in TEXTURE else ("zone",), f"scope of {name}")
        titles = constant_titles(self.minerals)
        for name, error in self.uncertainty.items():
            check_name(name, titles, "constant with an uncertainty:")
            if _number(error, f"the uncertainty of {name}") < 0:
                raise InputError(f"the uncertainty of {name} must be 0 or more, not {error:g}")
        for name in (name for basis in self.bases for name in basis.parameters):
            check_name(name, self.parameters, "parameter of a basis")
            if name in self.dependent or (name in ZONE_PARAMETERS and self.unknown.get(name) != "layer"):
                raise InputError(f"{name} is not an unknown of a layer, so it can have no basis; leave it out")
        for name in (name for bed in self.beds for name in bed.values):
            check_name(name, self.parameters, "parameter of a bed")

    def _check_bounds(self, bounds: Mapping[str, tuple[float, float]]) -> None:
        for name, pair in bounds.items():
            check_name(name, self.parameters, "parameter in the bounds")
            if not isinstance(pair, tuple | list) or len(pair) != 2:
                raise InputError(f"the bounds of {name} must be two numbers, not {pair!r}")
            low, high = (_number(value, f"a bound of {name}") for value in pair)
            least, most = possible_range(name)
            if not least <= low <= high <= most:
                raise InputError(
                    f"{name} must lie within {least:g} to {most:g}, lower bound first; not {low:g} to {high:g}"
                )
        lowest, highest = (sum(bounds[name][end] for name in ("POR", *self.volumes)) for end in (0, 1))
        if self.balance and not lowest - 1e-9 <= 1 <= highest + 1e-9:
            raise InputError(f"the bounds let the volumes add up to {lowest:g} to {highest:g}, never 1; widen them")


def with_equations(model: Model, equations: Mapping[str, str]) -> Model:
    """The model with other forms of its equations. PORCL, if it is lacking, is assumed to be PORNSH."""
    for name in equations:
        check_name(name, EQUATIONS, "equation")
    resistivity, sonic, sp = (equations.get(name, getattr(model, name)) for name in EQUATIONS)
    if sp == "saraband" and "SP" in model.logs and "PORCL" not in model.constants:
        constants = {**model.constants, "PORCL": model.constants.get("PORNSH", _USUAL_CLAY_POROSITY)}
        model = replace(model, constants=constants, origins={**model.origins, "PORCL": "assumed"})
    return replace(model, resistivity=resistivity, sonic=sonic, sp=sp)
