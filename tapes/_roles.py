"""What a curve measures, told from its mnemonic and unit, and its values in the standard unit."""

from __future__ import annotations

from dataclasses import replace
from enum import StrEnum

import numpy as np

from tapes._well import Curve, Well


class Role(StrEnum):
    """The quantities that the methods know."""

    RESISTIVITY = "resistivity"  # the deepest reading, ohm.m
    SHALLOW_RESISTIVITY = "shallow resistivity"  # ohm.m
    GAMMA = "gamma"  # as recorded
    NEUTRON = "neutron"  # v/v if in porosity units, else as recorded
    CALIPER = "caliper"  # in
    BIT_SIZE = "bit size"  # in
    DENSITY = "density"  # g/cm3
    SONIC = "sonic"  # us/m
    SP = "spontaneous potential"  # mV
    PHOTOELECTRIC = "photoelectric factor"  # b/e
    POTASSIUM = "potassium"  # %
    URANIUM = "uranium"  # ppm
    THORIUM = "thorium"  # ppm


POROSITY_UNIT = "v/v"

# In order of preference.
_MNEMONICS = {
    Role.RESISTIVITY: ("RT", "RD", "RDEP", "ILD", "LLD", "ILM", "RMED"),
    Role.SHALLOW_RESISTIVITY: ("RS", "RXO", "RSHA", "LL8"),
    Role.GAMMA: ("GR",),
    Role.NEUTRON: ("NPHI", "PORN", "NEUT"),
    Role.CALIPER: ("CALI",),
    Role.BIT_SIZE: ("BS", "BITSIZE"),
    Role.DENSITY: ("RHOB", "DEN"),
    Role.SONIC: ("DT", "DTC", "AT"),
    Role.SP: ("SP",),
    Role.PHOTOELECTRIC: ("PEF", "PE"),
    Role.POTASSIUM: ("POTA", "K"),
    Role.URANIUM: ("URAN", "U"),
    Role.THORIUM: ("THOR", "TH"),
}
_CONVERSIONS = {
    (Role.NEUTRON, "%"): (0.01, POROSITY_UNIT),
    (Role.NEUTRON, "m3/m3"): (1.0, POROSITY_UNIT),
    (Role.NEUTRON, "v/v_decimal"): (1.0, POROSITY_UNIT),
    (Role.SONIC, "us/f"): (1 / 0.3048, "us/m"),
    (Role.SONIC, "us/ft"): (1 / 0.3048, "us/m"),
}


def role_of(curve: Curve) -> Role | None:
    """The quantity that a curve measures, if it is known."""
    return next((role for role, names in _MNEMONICS.items() if curve.mnemonic.upper() in names), None)


def standardise(curve: Curve, role: Role) -> Curve:
    """The curve in the standard unit of `role`."""
    factor, unit = _CONVERSIONS.get((role, curve.unit.lower()), (1.0, curve.unit))
    return replace(curve, values=curve.values * factor, unit=unit)


def find_curve(well: Well, role: Role, mnemonic: str | None = None) -> Curve | None:
    """The curve named, or else the well's best curve for `role`, in the standard unit. None if it has none."""
    if mnemonic is not None:
        return standardise(well[mnemonic], role)
    names = (name for name in _MNEMONICS[role] if name in well and np.isfinite(well[name].values).any())
    return next((standardise(well[name], role) for name in names), None)
