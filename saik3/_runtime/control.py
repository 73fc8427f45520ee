"""Control data: what a tape, the command line or a caller can set. Their names and form are assumed."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any

from tapes import InputError
from tapes.common.names import check_name
from tapes.common.neutron import KINDS

LOGS = ("resistivity", "gamma", "neutron", "caliper")
PARAMETERS = ("m", "alpha", "w", "kp1", "sigma_clay", "rw")
GIVEN = (*PARAMETERS, "w_kp1")
ENLARGEMENTS = "multiple", "double", "least"

Setting = float | str


def _number(default: float | None, low: float = -1e9, high: float = 1e9, *, of_input: bool = False) -> Any:
    """A datum with its bounds. One `of_input` acts while the tape is read, so a variant cannot change it."""
    return field(default=default, metadata={"bounds": (low, high), "of_input": of_input})


def _word(default: str | None, choices: tuple[str, ...] = (), *, of_input: bool = False) -> Any:
    return field(default=default, metadata={"choices": choices, "of_input": of_input})


@dataclass(frozen=True)
class Control:
    """docs/control-data.md describes each datum. None leaves it to the program."""

    resistivity: str | None = _word(None, of_input=True)
    gamma: str | None = _word(None, of_input=True)
    neutron: str | None = _word(None, of_input=True)
    caliper: str | None = _word(None, of_input=True)
    sp: str | None = _word(None, of_input=True)
    neutron_kind: str | None = _word(None, KINDS, of_input=True)
    top: float | None = _number(None, of_input=True)
    base: float | None = _number(None, of_input=True)
    step: float | None = _number(None, 1e-6, 1e6, of_input=True)
    enlargement: str = _word("multiple", ENLARGEMENTS, of_input=True)
    count_tolerance: float = _number(0.01, 1e-9, 1, of_input=True)
    degree: int = _number(3, 1, 99, of_input=True)

    max_shift: float | None = _number(None, 0)
    depth_reference: str = _word("gamma", LOGS[:3])
    nominal_diameter: float | None = _number(None, 1, 50)
    gamma_borehole: float = _number(0.0, -1, 1)
    neutron_borehole: float = _number(0.0, -1, 1)
    gamma_absorption: float = _number(0.0, -2, 2)
    neutron_absorption: float = _number(0.0, -2, 2)

    m: float | None = _number(None, 1, 5)
    alpha: float | None = _number(None, 0.2, 5)
    w: float | None = _number(None, 0.02, 1)
    kp1: float | None = _number(None, 1e-5, 0.6)
    w_kp1: float | None = _number(None, 1.1, 1e5)
    sigma_clay: float | None = _number(None, 1e-4, 100)
    rw: float | None = _number(None, 1e-3, 1000)
    rmf: float | None = _number(None, 1e-3, 1000)
    neutron_a: float | None = _number(None, -1e3, 1e3)
    neutron_s: float | None = _number(None, 1e-12, 1e6)

    calibration_top: float | None = _number(None)
    calibration_base: float | None = _number(None)
    dig_min: float = _number(0.01, 1e-4, 0.09)
    epsilon: float = _number(0.02, 1e-6, 0.15)
    iterations: int = _number(8, 1, 100)
    classes: int = _number(3, 1, 3)
    refine: int = _number(0, 0, 1)
    strict: int = _number(0, 0, 1)
    porosity_cutoff: float = _number(0.04, 0, 1)
    clay_cutoff: float = _number(0.5, 0, 1)
    plot: int = _number(0, 0, 1)
    trace: int = _number(0, 0, 1, of_input=True)

    def updated(self, settings: Mapping[str, Setting], *, variant: bool = False) -> Control:
        """These data with some replaced, each checked."""
        changes = {name.lower(): _checked(name.lower(), value, variant) for name, value in settings.items()}
        control = replace(self, **changes)
        control._check_together()
        return control

    def settings(self) -> dict[str, Setting]:
        """The data that have a value."""
        return {name: value for name, value in vars(self).items() if value is not None}

    def _check_together(self) -> None:
        for upper, lower in (("top", "base"), ("calibration_top", "calibration_base"), ("kp1", "w")):
            first, second = getattr(self, upper), getattr(self, lower)
            if first is not None and second is not None and first >= second:
                raise InputError(f"{upper} ({first:g}) must be less than {lower} ({second:g})")
        if self.degree % 2 == 0:
            raise InputError(f"degree must be odd, so that the gate can be centred, and is {self.degree}")
        if None not in (self.w, self.kp1, self.w_kp1):
            raise InputError("w, kp1 and w_kp1 are all given, and two fix the third; leave one out")
        if self.kp1 and self.w_kp1 and self.kp1 * self.w_kp1 > 1:
            raise InputError("kp1 times w_kp1 is the hydrogen index of clay, and cannot exceed 1")
        if (self.neutron_a is None) != (self.neutron_s is None):
            raise InputError("a neutron calibration, ln Kp = A − s·In, needs both neutron_a and neutron_s")


_FIELDS = {datum.name: datum for datum in fields(Control)}


def _checked(name: str, value: Setting, variant: bool) -> Any:
    check_name(name, _FIELDS, "control datum")
    datum = _FIELDS[name]
    if variant and datum.metadata["of_input"]:
        raise InputError(f"{name} acts while the tape is read, so a variant cannot change it; set it for the whole run")
    if "choices" in datum.metadata:
        choices = datum.metadata["choices"]
        if choices and str(value).lower() not in choices:
            raise InputError(f"{name} is {value!r}, and must be one of {', '.join(choices)}")
        return str(value).lower() if choices else str(value)
    low, high = datum.metadata["bounds"]
    try:
        number = float(value)
    except (TypeError, ValueError):
        number = math.nan
    whole = datum.type == "int"
    if not low <= number <= high or (whole and not number.is_integer()):
        raise InputError(f"{name} is {value!r}, and must be a {'whole ' * whole}number from {low:g} to {high:g}")
    return int(number) if whole else number
