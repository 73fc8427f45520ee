"""The ODRA-1204: its parts, put together to a profile."""

from __future__ import annotations

from collections.abc import Iterable
from numbers import Real as Number

from emulator._clock import clock_face, running_times
from emulator._cpu.processor import Processor, Real
from emulator._devices.console import Console, Operator
from emulator._devices.plotter import Plotter
from emulator._devices.printer import LinePrinter
from emulator._devices.punch import TapePunch
from emulator._devices.reader import TapeReader
from emulator._profile import Profile, profile_named
from emulator._store.core import Core
from emulator._store.drum import Drum
from tapes.common.checks import check_type


class Machine:
    """An ODRA-1204 with empty stores, on which a routine in Python runs under the machine's budgets and rounding.

    It runs no machine code. The routine computes with `Real` and `Vector`, and the machine counts what it does.
    A full store or a fault of arithmetic raises `MachineStop`. docs/machine.md has a whole job.

    Parameters
    ----------
    profile : str or Profile
        ``"paper"`` (176K words of core), ``"16k"``, or sizes and speeds of your own.
    keys : iterable of int
        The console's keys that are down, from 0 to 23.
    operator : callable, optional
        Called at each WAIT with the message and the set of keys that are down, which it may change.

    Attributes
    ----------
    profile : Profile
    core, drum
        ``vector(name, length)`` gives out room. ``free`` is the number of words left, and ``map`` lists the regions.
    reader
        ``thread(frames)`` puts a tape in, and ``read()`` runs it through and returns its frames.
    punch
        ``punch(label, frames)`` punches a tape, and ``tapes`` holds them by label.
    printer
        ``print(line)``, ``new_page()``, the ``heading`` of its pages, and the ``text`` so far. See also `Listing`.
    console
        ``key(number)``, ``type(line)``, ``wait(message)``, and the ``lines`` typed.
    plotter
        ``draw(x, y)`` draws a line in millimetres, and ``strokes`` holds the lines in steps of 0.1 mm.

    Examples
    --------
    >>> machine = Machine("16k")
    >>> roots = machine.drum.vector("roots", 1000)
    >>> for i in range(len(roots)):
    ...     roots[i] = machine.real(i).sqrt()
    >>> machine.printer.print(f"sum {sum(roots):.3f}")
    >>> machine.printer.text.splitlines()[-1], round(machine.times["processor"], 2)
    ('SUM 21065.833', 4.21)
    """

    def __init__(
        self, profile: Profile | str = "paper", *, keys: Iterable[int] = (), operator: Operator | None = None
    ) -> None:
        check_type(profile, (Profile, str), "profile", "a Profile or its name")
        check_type(keys, Iterable, "keys", "a list of the keys' numbers")
        self.profile = profile = profile_named(profile) if isinstance(profile, str) else profile
        self.processor = Processor(profile.core_words, profile.drum_words, profile.library_start, profile.system_start)
        self.core = Core(self.processor)
        self.drum = Drum(self.processor, profile)
        self.reader = TapeReader()
        self.punch = TapePunch()
        self.printer = LinePrinter()
        self.console = Console(keys, operator)
        self.plotter = Plotter()

    def __repr__(self) -> str:
        free = f"{self.core.free:,} words of core and {self.drum.free:,} of the drum free"
        return f"<Machine {self.profile.name}: {free}; has run {clock_face(sum(self.times.values()))}>"

    def real(self, number: float) -> Real:
        """The machine's real that is nearest to `number`."""
        check_type(number, Number, "a real", "made from a number")
        return self.processor.real(number)

    @property
    def counts(self) -> dict[str, int]:
        """How many operations, transfers, frames, lines and steps there have been."""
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
