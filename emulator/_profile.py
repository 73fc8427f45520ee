"""Every size and time of the machine, with its standing and source.

"Paper" is Frydecki and Dębski's SAIK-3 paper of 1975. "NJSZT" is the entry "ODRA-1204 számítógép" of the NJSZT
computing history collection.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

from tapes import InputError

K = 1024


@dataclass(frozen=True)
class Profile:
    """Sizes in words, times in seconds."""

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

    @property
    def drum_words(self) -> int:
        return self.drums * self.words_per_drum


# The paper's 176K is more than the 64K that the machine could address (NJSZT), and may be a misprint of the usual 16K.
PROFILES = {profile.name: profile for profile in (Profile(), replace(Profile(), name="16k", core_words=16 * K))}


def profile_named(name: str) -> Profile:
    if name.lower() not in PROFILES:
        raise InputError(f"unknown machine profile {name!r}; choose from {', '.join(PROFILES)}")
    return PROFILES[name.lower()]
