"""What a data tape carries."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from tapes.common.arrays import Floats
from tapes.common.results import Shown

Settings = Mapping[str, float | str]


@dataclass(frozen=True, eq=False)
class LogInterval(Shown):
    """One run of a log: values at the depths top, top + step, and so on to base.

    The number of `values` is as punched, and may disagree with the depths. NaN is a gap.

    Examples
    --------
    >>> import numpy as np
    >>> LogInterval(100, 101, 0.5, np.array([41.5, 43, 60]))
    <LogInterval: top 100; base 101; step 0.5; values [41.5, 43, 60]>
    """

    top: float
    base: float
    step: float
    values: Floats


@dataclass(frozen=True, eq=False)
class TapeLog(Shown):
    """A log in one or more `intervals`, which may overlap, with its `mnemonic`, `unit` and `description`.

    Examples
    --------
    >>> import numpy as np
    >>> TapeLog("GR", "API", (LogInterval(100, 101, 1, np.array([41.5, 43])),)).intervals[0].base
    101
    """

    mnemonic: str
    unit: str
    intervals: tuple[LogInterval, ...]
    description: str = ""


@dataclass(frozen=True, eq=False)
class DataTape(Shown):
    """What a data tape carries: control data, their variants, and logs.

    Attributes
    ----------
    logs : tuple of TapeLog
    name, depth_unit, remarks, header
        Of the well.
    control : mapping
        Control data by their lower-case names, such as ``sigma_clay``. A value is a number or one word.
    variants : tuple of mappings
        What each further variant changes.
    warnings : tuple of str
        What reading it identified or salvaged.

    Examples
    --------
    >>> DataTape((), name="Wola 3", control={"rw": 0.05}).control
    {'rw': 0.05}
    """

    logs: tuple[TapeLog, ...]
    name: str = ""
    depth_unit: str = "m"
    remarks: tuple[str, ...] = ()
    header: Mapping[str, str] = field(default_factory=dict)
    control: Settings = field(default_factory=dict)
    variants: tuple[Settings, ...] = ()
    warnings: tuple[str, ...] = ()
