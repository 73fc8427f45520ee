"""From frames to text, with every damaged frame found and none guessed."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from tapes._paper.code.frames import FEED, MOST_FRAMES, Frames, Indices, Mask, Place, frame_place, neighbours
from tapes._paper.code.table import BLANK, DAMAGED, DELETE, LOWER, UPPER, Code, frames_named, parity_holds
from tapes._paper.grammar.words import NUMBER_CHARACTERS
from tapes._paper.recovery.aside import Aside, checksums
from tapes._paper.recovery.reading import Cause, Reading, is_padding, of_numbers
from tapes.common.arrays import runs
from tapes.common.errors import InputError

_ORDINARY = set(NUMBER_CHARACTERS + " \t\r\n")
_MARK = ord(DAMAGED)

# What a frame does. The first seven values are its damage, a `Cause`.
_PRINTS, _BLANK, _SKIPPED, _SIGNAL, _TO_LOWER, _TO_UPPER = 0, 8, 9, 10, 11, 12
_KINDS = {BLANK: _BLANK, DELETE: _SKIPPED, LOWER: _TO_LOWER, UPPER: _TO_UPPER}


def _may_be_damage(frame: int, code: Code) -> bool:
    """Whether a blank or a delete is also a character or a shift with one wrong hole, which parity would show."""
    near = (other in code.characters or code.controls.get(other) in (UPPER, LOWER) for other in neighbours(frame))
    return not parity_holds(frame, code.parity) and any(near)


@lru_cache(maxsize=16)
def _tables(code: Code) -> tuple[bytes, NDArray[np.uint32]]:
    """Each frame's kind, and its code point in lower and in upper case."""
    kinds = bytearray(Cause.UNKNOWN if parity_holds(frame, code.parity) else Cause.PARITY for frame in range(256))
    points = np.zeros((2, 256), np.uint32)
    for frame, pair in code.characters.items():
        kinds[frame], points[:, frame] = _PRINTS, [ord(character or DAMAGED) for character in pair]
    for frame, control in code.controls.items():
        false_delete = control == DELETE and _may_be_damage(frame, code)
        kinds[frame] = Cause.FALSE_DELETE if false_delete else _KINDS.get(control, _SIGNAL)
    return bytes(kinds), points


def read_frames(
    image: bytes,
    code: Code,
    *,
    place: Place = frame_place,
    splices: tuple[int, ...] = (),
    prose: bool = False,
    asides: Sequence[Aside] = (),
) -> Reading:
    """Decode a whole tape, and mark its damage. `asides` count as blank tape.

    In `prose` a lone blank among letters is no damage.
    """
    if len(image) > MOST_FRAMES:
        raise InputError(f"the tape has over {MOST_FRAMES:,} frames, more than any job on paper; check the file")
    image = bytes(image)
    kind_of, points = _tables(code)
    frames = np.frombuffer(image, np.uint8)
    kinds = np.frombuffer(bytearray(image.translate(kind_of)), np.uint8)
    sums = checksums(frames, code)
    kinds[sums] = _SKIPPED
    for start, end, _ in asides:
        kinds[start:end] = _BLANK
    causes = kinds * (kinds < _BLANK)
    _judge_blanks(kinds == _BLANK, frames, causes, code)
    shifts = (kinds == _TO_UPPER).astype(np.int8) - (kinds == _TO_LOWER)
    if causes.any():
        _restore_shifts(frames, shifts, causes, code)
    at = np.flatnonzero(shifts != 0)
    upper = np.repeat(np.append(False, shifts[at] > 0), np.diff(at, prepend=0, append=shifts.size))
    printed = points[0][frames]
    printed[upper] = points[1][frames[upper]]
    printed[kinds >= _BLANK] = 0
    causes[(printed == _MARK) & (causes == 0)] = Cause.UNKNOWN
    printed[(causes != 0) & (causes != Cause.STRAY)] = _MARK
    printed[causes == Cause.STRAY] = 0
    if prose:
        _excuse_blanks_among_letters(printed, causes)
    starts, ends = runs((kinds == _BLANK) & (causes == 0))
    fed = starts[(ends - starts >= FEED) & (starts > 0) & (ends < frames.size)]
    fed = _inside_numbers(printed, fed)
    printed[fed], causes[fed] = _MARK, Cause.BLANK_IN_NUMBER
    printed[_inside_numbers(printed, np.flatnonzero(kinds == _SIGNAL))] = ord("\n")
    _end_lines(printed)
    return Reading(code, frames, printed, upper, causes, place, splices, tuple(asides), sums)


def stray_holes(blank: Mask, frames: Frames) -> Indices:
    """The frames of one hole that stand alone in blank tape."""
    starts, ends = runs(~blank)
    if not starts.size or (ends - starts).max() == 1:
        return starts[:0]
    # Fewer blanks may be characters that lost their only hole, as the zeros of 1005.
    apart = starts[1:] - ends[:-1] >= FEED
    alone = starts[(ends - starts == 1) & np.append(True, apart) & np.append(apart, True)]
    holes = frames[alone] ^ np.uint8(np.bincount(frames[blank][:1000], minlength=1).argmax())
    return np.extract(holes & (holes - 1) == 0, alone)


def _judge_blanks(blank: Mask, frames: Frames, causes: NDArray[np.uint8], code: Code) -> None:
    """Mark a hole alone in blank tape, and blank frames alone among punched ones."""
    strays = stray_holes(blank, frames)
    causes[strays] = Cause.STRAY
    if any(_may_be_damage(frame, code) for frame in frames_named(code, BLANK)):
        blank[strays] = True
        starts, ends = runs(blank)
        lone = (ends - starts < FEED) & (starts > 0) & (ends < blank.size)
        lone &= ~is_padding(frames, starts, ends, code)
        causes[starts[lone]] = causes[ends[lone] - 1] = Cause.LONE_BLANK


@lru_cache(maxsize=16)
def _shift_tables(code: Code) -> tuple[dict[int, Mask], NDArray[np.int8], Mask]:
    """For each frame: whether one hole parts it from each shift, which case it speaks for, and whether case matters."""
    could_be = {
        way: np.array([control in map(code.controls.get, neighbours(frame)) for frame in range(256)])
        for way, control in ((1, UPPER), (-1, LOWER))
    }
    pairs = [code.characters.get(frame, ("", "")) for frame in range(256)]
    favours_upper = np.array([(upper in _ORDINARY) - (lower in _ORDINARY) for lower, upper in pairs], np.int8)
    return could_be, favours_upper, np.array([lower.upper() != upper.upper() for lower, upper in pairs])


def _restore_shifts(frames: Frames, shifts: NDArray[np.int8], causes: NDArray[np.uint8], code: Code) -> None:
    """Decide for each damaged frame that may have been a shift whether it was, from the frames up to the next one.

    The case that gives more digits and signs of numbers wins. If neither does, a next shift that would change nothing
    shows that this was one, and the characters that depend on it, letters apart, are marked.
    """
    could_be, favours_upper, depends = _shift_tables(code)
    suspects = np.flatnonzero((causes != 0) & (could_be[1] | could_be[-1])[frames])
    if not suspects.size:
        return
    evidence = np.cumsum(np.append(np.int8(0), favours_upper[frames]), dtype=np.int32)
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
            causes[span][depends[frames[span]] & (causes[span] == 0)] = Cause.DOUBTFUL_CASE
        if lead > 0 or (lead == 0 and next_is_idle):
            state = shifts[offset] = -state


def _beside(printed: NDArray[np.uint32], offsets: Indices) -> tuple[NDArray[np.uint32], NDArray[np.uint32], Indices]:
    """The characters before and after frames that print nothing, or 0; and the frames' places in the text."""
    at = np.flatnonzero(printed != 0)
    points, slots = np.pad(printed[at], 1), np.searchsorted(at, offsets)
    return points[slots], points[slots + 1], slots


def _inside_numbers(printed: NDArray[np.uint32], offsets: Indices) -> Indices:
    """Of frames that print nothing, the first in each place between two characters of numbers."""
    if not offsets.size:
        return offsets
    before, after, slots = _beside(printed, offsets)
    inside = (of_numbers(before) | (before == _MARK)) & (of_numbers(after) | (after == _MARK))
    return np.extract(inside & (np.diff(slots, prepend=-1) > 0), offsets)


def _excuse_blanks_among_letters(printed: NDArray[np.uint32], causes: NDArray[np.uint8]) -> None:
    lone = np.flatnonzero(causes == Cause.LONE_BLANK)
    if lone.size:
        printed[lone] = 0
        before, after, _ = _beside(printed, lone)
        sides = [chr(left) + chr(right) for left, right in zip(before.tolist(), after.tolist(), strict=True)]
        harmless = np.array([any(map(str.isalpha, two)) and not set(two) & set(NUMBER_CHARACTERS) for two in sides])
        printed[lone[~harmless]], causes[lone[harmless]] = _MARK, 0


def _end_lines(printed: NDArray[np.uint32]) -> None:
    """Make one new line of a carriage return, with or without its line feed."""
    returns = np.flatnonzero(printed == ord("\r"))
    if returns.size:
        printed[returns] = 0
        before, after, slots = _beside(printed, returns)
        alone = (before != ord("\n")) & (after != ord("\n"))
        printed[returns[alone & (np.diff(slots, prepend=-1) > 0)]] = ord("\n")
