"""The running time: what was counted, times the profile's rates. Devices do not overlap, and a WAIT takes no time."""

from __future__ import annotations

from collections.abc import Mapping

from emulator._profile import Profile


def running_times(profile: Profile, counts: Mapping[str, int]) -> dict[str, float]:
    """Seconds spent in each part of the machine."""
    return {
        "processor": counts["additions"] * profile.addition
        + counts["multiplications"] * profile.multiplication
        + counts["divisions"] * profile.division
        + counts["functions"] * profile.function
        + counts["references"] * profile.memory_reference,
        "drum": counts["drum_transfers"] * profile.drum_access + counts["drum_words"] * profile.drum_word,
        "reader": counts["frames_read"] * profile.reader_frame,
        "punch": counts["frames_punched"] * profile.punch_frame,
        "printer": counts["lines_printed"] * profile.printer_line,
        "console": counts["characters_typed"] * profile.console_character,
        "plotter": counts["plotter_steps"] * profile.plotter_step,
    }


def clock_face(seconds: float) -> str:
    """A time as the listing prints it.

    >>> clock_face(3725.4)
    '1 h 02 min 05 s'
    """
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes // 60} h {minutes % 60:02d} min {rest:02d} s"
