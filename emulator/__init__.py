"""A model of the ODRA-1204: its storage, arithmetic, devices and console. It does not run ODRA machine code."""

from emulator._cpu.processor import Real
from emulator._devices.listing import Listing
from emulator._machine import Machine
from emulator._profile import Profile
from emulator._stops import MachineStop, Stop
from emulator._store.vector import Vector

__all__ = ["Listing", "Machine", "MachineStop", "Profile", "Real", "Stop", "Vector"]
