"""A model of the ODRA-1204: its storage, arithmetic, devices and console. It does not run ODRA machine code."""

from emulator._stops import MachineStop, Stop

__all__ = ["MachineStop", "Stop"]
