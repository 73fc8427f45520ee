"""From frames to text, with every damaged frame found and none guessed."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from tapes._errors import InputError
from tapes._paper.code import BLANK, DAMAGED, DELETE, LOWER, TEN, UPPER, Code, frames_named, load_code, parity_holds
from tapes._paper.encoding import marks_of
from tapes._paper.frames import Frames, Indices, Mask, neighbours, place, runs

PARITY = "parity error"
UNKNOWN = "unknown frame"
LONE_BLANK = "blank frame that may be a character with its hole lost"
FALSE_DELETE = "delete frame that may be a character with an extra hole"
STRAY = "stray hole in blank tape"
DOUBTFUL_CASE = "character whose case was lost with a damaged shift"
_CAUSES = ("", PARITY, UNKNOWN, LONE_BLANK, FALSE_DELETE, STRAY, DOUBTFUL_CASE)

FEED = 3  # so many blank frames in a row were fed on purpose
NUMBER_CHARACTERS = "0123456789.+-" + TEN
_ORDINARY = NUMBER_CHARACTERS + " \t\r\n"


@dataclass(frozen=True)
class Damage:
    """A frame that cannot be trusted. `candidates` is what it may have been; "" is a frame that prints nothing."""

    offset: int
    frame: int
    cause: str
    candidates: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.cause} (hex {self.frame:02X}) at {place(self.offset)}"


@dataclass(frozen=True, eq=False)
class Reading:
    """A decoded tape. Each damaged frame but a stray hole stands in `text` as U+FFFD."""

    code: Code
    frames: Frames
    text: str
    printed: NDArray[np.uint32]  # for each frame its character, or 0
    upper: Mask
    causes: NDArray[np.uint8]

    @cached_property
    def offsets(self) -> Indices:
        """The frame of each character of the text."""
        return np.flatnonzero(self.printed)

    @cached_property
    def damaged(self) -> Indices:
        return np.flatnonzero(self.causes)

    def damage(self, offset: int) -> Damage:
        frame, cause = int(self.frames[offset]), _CAUSES[self.causes[offset]]
        code, case = self.code, int(self.upper[offset])
        if cause == DOUBTFUL_CASE:
            return Damage(int(offset), frame, cause, code.characters[frame])
        sources = [other for other in neighbours(frame) if other in code.characters or other in code.controls]
        if cause == UNKNOWN or not sources:
            # Two holes are wrong, or the table lacks the character: it may be anything.
            sources = [*code.characters, *code.controls]
        candidates = {code.characters.get(source, ("", ""))[case].replace("\r", "\n") for source in sources}
        return Damage(int(offset), frame, cause, tuple(sorted(candidates)))

    def offset_of(self, index: int) -> int:
        """The frame of the character at `index`, or of the text's end."""
        return int(self.offsets[min(index, self.offsets.size - 1)]) if self.offsets.size else 0


@dataclass(frozen=True)
class _Tables:
    points: NDArray[np.uint32]  # the 256 frames in lower case, then in upper case
    causes: NDArray[np.uint8]
    blank: Mask
    shift: NDArray[np.int8]  # 1 to upper case, -1 to lower case
    signal: Mask  # any other control, such as a block mark
    blank_hides: bool


@lru_cache(maxsize=16)
def _tables(code: Code) -> _Tables:
    points = np.zeros((2, 256), np.uint32)
    causes = np.array([_CAUSES.index(UNKNOWN if parity_holds(f, code.parity) else PARITY) for f in range(256)], "u1")
    causes[[*code.characters, *code.controls]] = 0
    for frame, pair in code.characters.items():
        points[:, frame] = [ord(character) for character in pair]

    def named(*controls: str) -> Mask:
        return np.array([code.controls.get(frame) in controls for frame in range(256)])

    def hides(frame: int) -> bool:
        """Whether parity would have caught the one wrong hole that makes this frame of a character or a shift."""
        near = (other in code.characters or code.controls.get(other) in (UPPER, LOWER) for other in neighbours(frame))
        return code.parity != "none" and any(near)

    causes[[frame for frame in frames_named(code, DELETE) if hides(frame)]] = _CAUSES.index(FALSE_DELETE)
    return _Tables(
        points.ravel(),
        causes,
        named(BLANK),
        named(UPPER).astype(np.int8) - named(LOWER),
        named(*set(code.controls.values()) - {BLANK, DELETE, UPPER, LOWER}),
        any(map(hides, frames_named(code, BLANK))),
    )


def read_frames(image: bytes, code: Code) -> Reading:
    """Decode a whole tape. Damage is marked, and never raises."""
    tables = _tables(code)
    frames = np.frombuffer(image, np.uint8)
    wide = frames.astype(np.intp)
    causes = tables.causes.take(wide)
    _judge_blanks(tables.blank.take(wide), frames, causes, tables)
    shifts = tables.shift.take(wide)
    if causes.any():
        _restore_shifts(frames, shifts, causes, code)
    upper = _in_upper_case(shifts)
    wide[upper] += 256
    printed = tables.points.take(wide)
    if causes.any():
        printed[causes != 0] = ord(DAMAGED)
        printed[causes == _CAUSES.index(STRAY)] = 0
    _end_lines(printed, np.flatnonzero(tables.signal.take(frames)))
    text = printed[printed != 0].astype("<u4", copy=False).tobytes().decode("utf-32-le")
    if marks := marks_of(code):
        text = re.sub(f"([{marks}]+)([^{marks}])", r"\2\1", text)
    return Reading(code, frames, text, printed, upper, causes)


def _judge_blanks(blank: Mask, frames: Frames, causes: NDArray[np.uint8], tables: _Tables) -> None:
    """Mark a frame alone in blank tape, and blank frames alone among punched ones."""
    starts, ends = runs(~blank)
    if not starts.size:
        return
    before, after = starts - np.append(0, ends[:-1]), np.append(starts[1:], blank.size) - ends
    stray = np.zeros(starts.size, bool)
    if (ends - starts).max() > 1:
        one_hole = np.isin(frames[starts] ^ frames[blank.argmax()], 1 << np.arange(8))
        stray = (ends - starts == 1) & one_hole & (before + after >= 2 * FEED)
        causes[starts[stray]] = _CAUSES.index(STRAY)
    if tables.blank_hides:
        starts, ends = starts[~stray], ends[~stray]
        gaps = starts[1:] - ends[:-1]
        for length in range(1, FEED):
            causes[ends[:-1][(gaps >= length) & (gaps < FEED)] + length - 1] = _CAUSES.index(LONE_BLANK)


def _in_upper_case(shifts: NDArray[np.int8]) -> Mask:
    at = np.flatnonzero(shifts)
    return np.repeat(np.append(False, shifts[at] > 0), np.diff(at, prepend=0, append=shifts.size))


def _restore_shifts(frames: Frames, shifts: NDArray[np.int8], causes: NDArray[np.uint8], code: Code) -> None:
    """Decide for each damaged frame that may have been a shift whether it was, from the frames up to the next one.

    The case that gives more digits and signs of numbers wins. If neither does, a next shift that would change nothing
    shows that this was one, and the characters that depend on it, letters apart, are marked.
    """
    tables = _tables(code)
    if not tables.shift.any():
        return
    pairs = [code.characters.get(frame, ("", "")) for frame in range(256)]
    favours_upper = np.array([(upper in _ORDINARY) - (lower in _ORDINARY) for lower, upper in pairs])
    depends = np.array([lower.upper() != upper.upper() for lower, upper in pairs])
    could_be = {way: np.array([way in tables.shift[neighbours(frame)] for frame in range(256)]) for way in (1, -1)}
    suspects = np.flatnonzero((causes != 0) & (could_be[1] | could_be[-1])[frames])
    evidence = np.append(0, np.cumsum(favours_upper[frames]))
    sound = np.flatnonzero(shifts)
    following = np.searchsorted(sound, suspects)
    state, stretch = -1, -1
    for index, (offset, after) in enumerate(zip(suspects.tolist(), following.tolist(), strict=True)):
        if after != stretch:
            state, stretch = (int(shifts[sound[after - 1]]) if after else -1), after
        if not could_be[-state][frames[offset]]:
            continue
        end = int(sound[after]) if after < sound.size else frames.size
        next_is_idle = end < frames.size and shifts[end] == state
        end = min([end, *suspects[index + 1 : index + 2].tolist()])
        lead = -state * int(evidence[end] - evidence[offset])
        if lead == 0:
            span = slice(offset, end)
            causes[span][depends[frames[span]] & (causes[span] == 0)] = _CAUSES.index(DOUBTFUL_CASE)
        if lead > 0 or (lead == 0 and next_is_idle):
            state = shifts[offset] = -state


def _end_lines(printed: NDArray[np.uint32], signals: Indices) -> None:
    """Make one new line of a carriage return and its line feed, and let a block mark or a stop part two numbers."""
    returns = printed == ord("\r")
    if not (signals.size or returns.any()):
        return
    at = np.flatnonzero(printed)
    points = np.concatenate([[0], printed[at], [0]])
    numeric = np.isin(points, [ord(character) for character in NUMBER_CHARACTERS + DAMAGED])
    slots, first = np.unique(np.searchsorted(at, signals), return_index=True)
    printed[signals[first[numeric[slots] & numeric[slots + 1]]]] = ord("\n")
    starts, ends = runs(points == ord("\r"))
    printed[returns] = 0
    printed[at[starts[(points[starts - 1] != ord("\n")) & (points[ends] != ord("\n"))] - 1]] = ord("\n")


def refusal(reading: Reading, damaged: Indices) -> InputError:
    """The error that stops at damage."""
    shown = "; ".join(str(reading.damage(offset)) for offset in damaged[:5])
    more = f"; and {damaged.size - 5} more" if damaged.size > 5 else ""
    return InputError(
        f"damage in the {reading.code.name} code: {shown}{more}. `saik3 tape inspect` lists it all; "
        "merge several reads, or go on with --salvage"
    )


def decode(frames: bytes, code: Code | None = None) -> str:
    """The text of a tape, without its blank, delete and control frames. None is the ``optima`` code.

    Damage raises `InputError`, with the offset of the frame.

    >>> decode(bytes.fromhex("00 31 2f 32 ff 1a 4f 01 00"))
    'aB 1'
    """
    reading = read_frames(frames, code or load_code())
    if reading.damaged.size:
        raise refusal(reading, reading.damaged)
    return reading.text
