"""A known table, corrected and extended by what a transcript taught."""

from __future__ import annotations

from dataclasses import replace

from tapes._paper.code.orientation import ORIENTATIONS, UPRIGHT, Orientation
from tapes._paper.code.table import BLANK, DELETE, LOWER, UPPER, Code, frames_named
from tapes._paper.learning.table_writing import Learned, learned_code
from tapes._paper.learning.transcript import learn_from_transcript
from tapes._paper.recovery.census import blank_of

_LEAST_AGREEMENT = 0.3  # share of the keys that both have


def learn_from_start(image: bytes, transcript: str, source: str, start: Code) -> Learned:
    """The transcript's characters, and those of `start` that it does not gainsay."""
    way = _threading(image, start)
    learned = learn_from_transcript(way.turn(image), transcript, source, start)
    learned = replace(learned, orientation=str(way._replace(tail_first=learned.orientation != str(UPRIGHT))))
    new = learned.code
    keys = [
        (frame, key, start.characters[frame][case])
        for frame, pair in new.characters.items()
        for case, key in enumerate(pair if frames_named(new, UPPER) else pair[:1])
        if key and frame in start.characters and start.characters[frame][case]
    ]
    shifted_alike = all(set(frames_named(new, name)) <= set(frames_named(start, name)) for name in (UPPER, LOWER))
    changed = {frame for frame, key, old in keys if not _is_same(key, old)}
    changed |= new.characters.keys() & start.controls.keys() | new.controls.keys() & start.characters.keys()
    confirmed = {frame for frame, _, _ in keys} - changed
    if not confirmed or len(confirmed) < _LEAST_AGREEMENT * len(confirmed | changed):
        warning = (
            f"the tape's code is no relative of {start.name}, which has {len(confirmed)} of its keys and gainsays "
            f"{len(changed)}; the table holds only what the transcript taught"
        )
        return replace(learned, warnings=(*learned.warnings, warning))

    characters, controls = _merged(new, start, changed, shifted_alike)
    code = learned_code(
        f"{source} The rest is from {start.name}.", characters, controls, blank_of(way.turn(image)), new.parity
    )
    warnings = learned.warnings
    if changed:
        kept = len(characters.keys() - new.characters.keys())
        warnings += (
            f"the transcript gainsays {start.name} in the frames {bytes(sorted(changed)).hex(' ').upper()}, "
            f"so some of the {kept} keys that it does not have may differ too",
        )
    return replace(learned, code=code, warnings=warnings)


def _threading(image: bytes, code: Code) -> Orientation:
    """Which way up the tape is. It is upright unless the code knows clearly more of its frames another way."""

    def strangers(way: Orientation) -> float:
        count = len(way.turn(image[:100_000]).translate(None, bytes([*code.characters, *code.controls])))
        return count if way == UPRIGHT else 4 * count + 1

    is_inverted = blank_of(image) == 0xFF and code.controls.get(0) == BLANK
    return min((way for way in ORIENTATIONS if not way.tail_first and way.inverted == is_inverted), key=strangers)


def _is_same(key: str, old: str) -> bool:
    """A tab may be typed as one space, and a code of one case prints capitals or not as its machine did."""
    return key.lower() == old.lower() or {key, old} in ({" ", "\t"}, {"\n", "\r"})


def _merged(
    new: Code, start: Code, changed: set[int], shifted_alike: bool
) -> tuple[dict[int, tuple[str, str]], dict[int, str]]:
    has_shifts = bool(frames_named(new, UPPER))
    controls = {
        frame: name
        for frame, name in start.controls.items()
        if frame not in new.characters and (shifted_alike or name not in (UPPER, LOWER))
    }
    for frame, name in new.controls.items():
        # The known table names its keys better.
        if name in (UPPER, LOWER, BLANK, DELETE) or frame not in controls:
            controls[frame] = name
    if len({UPPER, LOWER} & set(controls.values())) == 1:
        controls = {frame: name for frame, name in controls.items() if name not in (UPPER, LOWER)}
    has_cases = UPPER in controls.values()

    # A character that the transcript found on another key is not on its old one.
    moved = {
        key for frame, pair in new.characters.items() for key in pair if key not in start.characters.get(frame, ())
    }
    characters = {}
    for frame in sorted({*start.characters, *new.characters} - controls.keys()):
        lower, upper = new.characters.get(frame, ("", ""))
        if has_cases and not has_shifts and not lower.isspace():
            upper = ""
        old = ["" if key in moved and key != "\n" else key for key in start.characters.get(frame, ("", ""))]
        # A key keeps the case that the transcript did not see, unless it is a letter's or prints nothing in both.
        if frame in changed and any(key.isalpha() or key.isspace() for key in old):
            old = ["", ""]
        if frame not in changed and old[0].isspace():
            lower = upper = ""
        pair = lower or old[0], (upper or old[1]) if has_cases else (lower or old[0])
        if any(pair):
            characters[frame] = pair
    return characters, controls
