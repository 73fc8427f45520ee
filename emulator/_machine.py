"""The ODRA-1204: its parts, put together to a profile."""

from __future__ import annotations

from emulator._clock import running_times
from emulator._cpu.processor import Processor
from emulator._devices.console import Console
from emulator._devices.plotter import Plotter
from emulator._devices.printer import LinePrinter
from emulator._devices.punch import TapePunch
from emulator._devices.reader import TapeReader
from emulator._profile import Profile
from emulator._store.core import Core
from emulator._store.drum import Drum


class Machine:
    """An ODRA-1204 of the given profile, with empty stores."""

    def __init__(self, profile: Profile | None = None, console: Console | None = None) -> None:
        self.profile = profile = profile or Profile()
        self.processor = Processor(profile.core_words, profile.drum_words, profile.library_start, profile.system_start)
        self.core = Core(self.processor)
        self.drum = Drum(self.processor, profile)
        self.reader = TapeReader()
        self.punch = TapePunch()
        self.printer = LinePrinter()
        self.console = console or Console()
        self.plotter = Plotter()

    @property
    def counts(self) -> dict[str, int]:
        """Everything that takes time."""
        return {
            **self.processor.counts,
            "frames_read": self.reader.frames_read,
            "frames_punched": self.punch.frames_punched,
            "lines_printed": self.printer.lines_printed,
            "characters_typed": self.console.characters_typed,
            "plotter_steps": self.plotter.steps,
        }

    @property
    def times(self) -> dict[str, float]:
        """Estimated seconds so far, by part."""
        return running_times(self.profile, self.counts)
