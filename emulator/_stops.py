"""Why the machine stops."""

from enum import IntEnum

from tapes import MethodError


class Stop(IntEnum):
    """The reasons. The names are this project's; the ODRA's own are not known."""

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
    """The emulated machine stopped, for `reason`."""

    def __init__(self, reason: Stop, detail: str = "") -> None:
        super().__init__(reason, detail)
        self.reason = reason
        self.detail = detail

    def __str__(self) -> str:
        return f"machine stop {self.reason.name.replace('_', ' ')}" + (f": {self.detail}" if self.detail else "")
