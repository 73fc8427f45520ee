"""What the other packages of this project use beside the public names. Not public API."""

from emulator._clock import clock_face as clock_face
from emulator._cpu.processor import Processor as Processor
from emulator._cpu.words import WORDS_PER_REAL as WORDS_PER_REAL
from emulator._devices.console import Operator as Operator
from emulator._devices.plotter import STEPS_PER_MM as STEPS_PER_MM
from emulator._devices.plotter import WIDTH_MM as WIDTH_MM
from emulator._devices.plotter import Stroke as Stroke
from emulator._devices.printer import COLUMNS as COLUMNS
from emulator._devices.printer import PAGE_LINES as PAGE_LINES
from emulator._devices.printer import LinePrinter as LinePrinter
from emulator._profile import PROFILES as PROFILES
from emulator._profile import K as K
from emulator._store.drum import Drum as Drum
from emulator._store.overlays import Overlays as Overlays
from emulator._store.region import Region as Region
