"""Why the machine stops."""

from enum import IntEnum

from tapes import MethodError


class Stop(IntEnum):
    """Why the machine stopped: the `reason` of a `MachineStop`. The names are ours; the ODRA's own are not known.

    Examples
    --------
    >>> Stop.DRUM_EXCEEDED.name
    'DRUM_EXCEEDED'
    """

    # _cpu/arithmetic.pxd repeats the first six numbers.
    OVERFLOW = 1
    DIVISION_BY_ZERO = 2
    ARGUMENT_OUT_OF_DOMAIN = 3
    DRUM_EXCEEDED = 4
    LIBRARY_WRITTEN = 5
    SYSTEM_AREA_WRITTEN = 6
    CORE_EXCEEDED = 7
    SEGMENT_NOT_IN_CORE = 8
    READER_EMPTY = 9
    PLOTTER_OFF_PAPER = 10


class MachineStop(MethodError):
    """The emulated machine stopped.

    Attributes
    ----------
    reason : Stop
        The kind of fault.
    detail : str
        Where it happened, in words.

    Examples
    --------
    >>> from emulator import Machine
    >>> try:
    ...     Machine().drum.vector("samples", 50_000)
    ... except MachineStop as stop:
    ...     print(stop.reason.name, "-", stop.detail)
    DRUM_EXCEEDED - samples needs 100000 words, and 71680 are free
    """

    def __init__(self, reason: Stop, detail: str = "") -> None:
        super().__init__(reason, detail)
        self.reason = reason
        self.detail = detail

    def __str__(self) -> str:
        return f"machine stop {self.reason.name.replace('_', ' ')}" + (f": {self.detail}" if self.detail else "")
