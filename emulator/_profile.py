"""Every size and time of the machine, with its standing and source.

"Paper" is Frydecki and Dębski's SAIK-3 paper of 1975. "NJSZT" is the entry "ODRA-1204 számítógép" of the NJSZT
computing history collection.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, fields, replace
from numbers import Integral, Real

from emulator._cpu.processor import WORDS_PER_PAGE
from tapes import InputError
from tapes.common.checks import check_type

K = 1024
_MOST_WORDS = 2**24  # of a store: an address must fit in a word


@dataclass(frozen=True)
class Profile:
    """The sizes and speeds of a machine. The defaults are those of the SAIK-3 paper's installation.

    docs/machine.md says which of them are stated and which assumed.

    Parameters
    ----------
    name : str
        What listings call it.
    core_words, drums, words_per_drum : int
        The stores, in words of 24 bits. Core and each drum hold whole pages of 128 words.
    library_start, system_start : int
        The drum addresses at which the data space, and then the program's library, end.
    reader_frame, punch_frame, printer_line, console_character, plotter_step : float
        The seconds that each device takes for one unit of its work.
    drum_access, drum_word : float
        A transfer of n words takes drum_access + n · drum_word seconds.
    memory_reference, addition, multiplication, division, function : float
        The seconds of each operation.

    Examples
    --------
    >>> from emulator import Machine
    >>> Machine(Profile(name="32k", core_words=32 * 1024)).core.free
    32768
    """

    # fmt: off
    name: str = "paper"
    core_words: int = 176 * K            # stated: paper
    drums: int = 2                       # stated: paper
    words_per_drum: int = 64 * K         # stated: paper, NJSZT
    library_start: int = 70 * K          # stated as "about": paper
    system_start: int = 90 * K           # stated as "about": paper

    reader_frame: float = 1 / 1000       # stated: NJSZT
    punch_frame: float = 1 / 150         # stated: NJSZT
    printer_line: float = 60 / 240       # stated for the printers used in Hungary: NJSZT
    drum_access: float = 10e-3           # stated: NJSZT
    drum_word: float = 80e-6             # assumed
    console_character: float = 1 / 10    # assumed
    plotter_step: float = 1 / 300        # assumed
    memory_reference: float = 30e-6      # assumed: fetching or storing an indexed real
    addition: float = 150e-6             # assumed
    multiplication: float = 400e-6       # assumed
    division: float = 800e-6             # assumed
    function: float = 4e-3               # assumed: ln, exp or sqrt
    # fmt: on

    def __post_init__(self) -> None:
        for own in fields(self)[1:]:
            value, is_size = getattr(self, own.name), own.type == "int"
            check_type(value, Integral if is_size else Real, own.name, "a whole number" if is_size else "a number")
            if not 0 <= value < math.inf:
                raise InputError(f"{own.name} must be finite and not negative, not {value}")
        for name in ("core_words", "words_per_drum"):
            if getattr(self, name) % WORDS_PER_PAGE or not WORDS_PER_PAGE <= getattr(self, name) <= _MOST_WORDS:
                raise InputError(
                    f"{name} must be a multiple of {WORDS_PER_PAGE}, from {WORDS_PER_PAGE} to {_MOST_WORDS}"
                )
        if not self.library_start <= self.system_start <= self.drum_words or not 0 < self.drum_words <= _MOST_WORDS:
            raise InputError(
                f"the drums have {self.drum_words} words; they must have at least system_start ({self.system_start}) "
                f"and at most {_MOST_WORDS}, and library_start ({self.library_start}) must not lie above system_start"
            )

    @property
    def drum_words(self) -> int:
        """The words of all drums together."""
        return self.drums * self.words_per_drum


# The paper's 176K is more than the 64K that the machine could address (NJSZT), and may be a misprint of the usual 16K.
PROFILES = {profile.name: profile for profile in (Profile(), replace(Profile(), name="16k", core_words=16 * K))}


def profile_named(name: str) -> Profile:
    if name.lower() not in PROFILES:
        raise InputError(f"unknown machine profile {name!r}; choose from {', '.join(PROFILES)}")
    return PROFILES[name.lower()]
