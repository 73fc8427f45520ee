"""What a data tape carries."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from tapes.common.arrays import Floats

Settings = Mapping[str, float | str]


@dataclass(frozen=True, eq=False)
class LogInterval:
    """One run of a log. The number of values is as punched, and may disagree with the depths. NaN is a gap."""

    top: float
    base: float
    step: float
    values: Floats


@dataclass(frozen=True, eq=False)
class TapeLog:
    """A log in one or more intervals, which may overlap."""

    mnemonic: str
    unit: str
    intervals: tuple[LogInterval, ...]
    description: str = ""


@dataclass(frozen=True, eq=False)
class DataTape:
    """Control data, their variants, and logs. Names of control data are lower case, such as ``sigma_clay``."""

    logs: tuple[TapeLog, ...]
    name: str = ""
    depth_unit: str = "m"
    remarks: tuple[str, ...] = ()
    header: Mapping[str, str] = field(default_factory=dict)
    control: Settings = field(default_factory=dict)
    variants: tuple[Settings, ...] = ()
    warnings: tuple[str, ...] = ()
