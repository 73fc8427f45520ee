"""The report's names for logs, parameters and constants, and the units that go with them."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from tapes import InputError
from tapes.common.roles import POROSITY_UNIT, Role


class Quantity(NamedTuple):
    """A log that the forward model can compute. `prefix` begins the names of its end points, as DE in DESH."""

    role: Role
    unit: str
    title: str
    prefix: str = ""


# The kernel numbers the logs in this order.
LOGS = {
    "SP": Quantity(Role.SP, "mV", "spontaneous potential"),
    "GR": Quantity(Role.GAMMA, "API", "gamma ray", "GR"),
    "K": Quantity(Role.POTASSIUM, "%", "potassium", "K"),
    "U": Quantity(Role.URANIUM, "ppm", "uranium", "U"),
    "TH": Quantity(Role.THORIUM, "ppm", "thorium", "TH"),
    "PORN": Quantity(Role.NEUTRON, POROSITY_UNIT, "neutron porosity", "PORN"),
    "NEUT": Quantity(Role.NEUTRON, "counts", "neutron count rate"),
    "DEN": Quantity(Role.DENSITY, "g/cm3", "density", "DE"),
    "PE": Quantity(Role.PHOTOELECTRIC, "b/e", "photoelectric factor", "UPE"),
    "AT": Quantity(Role.SONIC, "us/m", "sonic transit time", "AT"),
    "RS": Quantity(Role.SHALLOW_RESISTIVITY, "ohm.m", "shallow resistivity"),
    "RD": Quantity(Role.RESISTIVITY, "ohm.m", "deep resistivity"),
}
RADIOACTIVE = ("GR", "K", "U", "TH")
POROSITY_LOGS = ("PORN", "NEUT", "DEN", "AT")
RESISTIVITY_EQUATIONS = ("indonesia", "simandoux", "archie")
SONIC_EQUATIONS = ("wyllie", "raymer-hunt")
SP_EQUATIONS = ("linear", "saraband")
EQUATIONS = {"resistivity": RESISTIVITY_EQUATIONS, "sonic": SONIC_EQUATIONS, "sp": SP_EQUATIONS}
TEXTURE = ("BM", "BA", "BN")
# A count-rate neutron reads exp(NEUTA) * ((PORN + HOLE_HYDROGEN) / (PIVOT_POROSITY + HOLE_HYDROGEN)) ** -NEUTB. The
# mud in the hole keeps the counts finite in rock without pores.
COUNT_SCALE = ("NEUTA", "NEUTB")
HOLE_HYDROGEN, PIVOT_POROSITY = 0.05, 0.1
# Parameters that are constants unless the model calls them unknown.
ZONE_PARAMETERS = (*TEXTURE, *COUNT_SCALE)
RESISTIVITIES = ("RW", "RMF", "RSH", "RSHS")
ESTIMATED, CALIBRATED = "estimated from the logs", "calibrated on known porosities"

# Constants that a model may leave out.
DEFAULTS = {
    **{f"{log}{fluid}": 0.0 for log in RADIOACTIVE for fluid in ("MF", "CH")},
    "SPCHC": 0.0,
    "PMF": 0.0,
    "SCHB": 1.0,
    "CP": 1.0,
    "BM": 2.0,
    "BA": 1.0,
    "BN": 2.0,
    "SWEXP": 0.2,
    "SWR": 0.2,
}
_COMPONENTS = {
    "MF": "mud filtrate",
    "CH": "hydrocarbon",
    "SH": "shale",
    "SD": "sand",
    "LM": "limestone",
    "DO": "dolomite",
    "ALE": "silt",
    "KF": "potassium feldspar",
    "NAF": "sodium feldspar",
    "AMF": "amphibolite",
}
_SINGLE = {
    "SPSD": "SP of clean sand, mV",
    "SPSH": "SP of shale, mV",
    "SPCHC": "hydrocarbon correction of SP, mV",
    "PORCL": "porosity of clay, for the Saraband equation of SP",
    "SCHB": "hydrocarbon coefficient of the neutron log",
    "PMF": "salinity of mud filtrate, ppm / 1,000,000",
    "ATO": "sonic transit time of oil, us/m",
    "ATG": "sonic transit time of gas, us/m",
    "CP": "compaction factor of Wyllie's equation",
    "RW": "resistivity of formation water, ohm.m",
    "RMF": "resistivity of mud filtrate, ohm.m",
    "RSH": "resistivity of shale, ohm.m",
    "RSHS": "resistivity of shale on the shallow log, ohm.m; RSH if left out",
    "BM": "cementation exponent",
    "BA": "tortuosity factor",
    "BN": "saturation exponent",
    "NEUTA": "natural logarithm of the neutron count rate at a porosity of 0.1",
    "NEUTB": "exponent by which the neutron count rate falls with porosity",
    "PORSH": "porosity of shale, for PORT; from DESH if left out",
    "SWEXP": "exponent of SX0 = SW^SWEXP",
    "SWR": "irreducible water saturation, for permeability",
}
_PARAMETERS = {
    "POR": "porosity",
    "PORT": "total porosity, with the water of the shale",
    "SX0": "water saturation of the flushed zone",
    "SW": "water saturation",
    **{name: _SINGLE[name] for name in ZONE_PARAMETERS},
}


def component_title(component: str) -> str:
    return _COMPONENTS.get(component, f"mineral {component}")


def parameter_title(name: str) -> str:
    return _PARAMETERS.get(name) or f"volume of {component_title(name[1:])}"


def constant_titles(minerals: Sequence[str]) -> dict[str, str]:
    """Every constant that a model of these minerals can have, with its meaning and unit."""
    return dict(_constant_titles(tuple(minerals)))


@lru_cache(maxsize=16)
def _constant_titles(minerals: tuple[str, ...]) -> dict[str, str]:
    titles = {}
    for log, (_, unit, title, prefix) in LOGS.items():
        meaning = "photoelectric absorption of {}, b/cm3" if log == "PE" else f"{title} of {{}}, {unit}"
        for component in ("MF", "CH", "SH", *minerals) if prefix else ():
            if prefix + component in titles or prefix + component in _SINGLE:
                raise InputError(f"the mineral {component} makes the name {prefix}{component} ambiguous; rename it")
            titles[prefix + component] = meaning.format(component_title(component))
    # These two follow from the hydrocarbon's density.
    del titles["PORNCH"], titles["ATCH"]
    return titles | _SINGLE


def needed_constants(log: str, minerals: Sequence[str], resistivity: str, sp: str = "linear") -> list[str]:
    """The constants in the response equation of a log, apart from those with defaults."""
    solids = ("SH", *minerals)
    density = [f"DE{component}" for component in ("MF", "CH", *solids)]
    own = [LOGS[log].prefix + component for component in solids]
    shale = [] if resistivity == "archie" else ["RSH"]
    special = {
        "SP": ["SPSD", "SPSH", *["PORCL"] * (sp == "saraband")],
        "PORN": [*own, "PORNMF", "DEMF", "DECH"],
        "NEUT": [*(f"PORN{component}" for component in solids), "PORNMF", "DEMF", "DECH", *COUNT_SCALE],
        "DEN": density,
        "PE": [*own, "UPEMF", "UPECH", *density],
        "AT": [*own, "ATMF", "ATO", "ATG", "DECH"],
        "RS": ["RMF", *shale],
        "RD": ["RW", *shale],
    }
    return special.get(log, own + density)
