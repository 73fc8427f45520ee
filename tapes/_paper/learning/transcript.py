"""Learning a code from a transcript of some part of the tape.

The transcript lies where the frames repeat as its characters do. Shifts print nothing, so they are tried first: any
two frames that take turns along the tape may be the pair.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tapes._paper.code.encoding import as_typed
from tapes._paper.code.frames import Frames, Indices, Mask
from tapes._paper.code.table import DAMAGED, LOWER, TEN, UPPER, is_mark, parity_holds
from tapes._paper.learning.table_writing import Learned, learned_code
from tapes._paper.recovery.census import blank_of, delete_of, parity_of, without_leader
from tapes.common.errors import InputError, MethodError

_MOST_SHIFT_PAIRS = 300
_MOST_PLACES = 50
_BY_CHANCE = 0.01  # the most false places that may be expected


class _Keys(NamedTuple):
    """A guess at the frames that print nothing."""

    deletes: bool = True
    carriage_return: int | None = None
    upper: int | None = None
    lower: int | None = None
    guard: int | None = None  # stands at both ends of a tape that the transcript covers


class _Match(NamedTuple):
    keys: _Keys
    tail_first: bool
    start: int
    is_whole: bool
    by_chance: float
    meanings: dict[tuple[int, bool], str]  # of a frame in upper case or not


def learn_from_transcript(image: bytes, transcript: str, source: str) -> Learned:
    """The table of the characters that the transcript has."""
    transcript = transcript.replace("₁₀", TEN)
    transcript = as_typed(transcript, "".join({character for character in transcript if is_mark(character)}))
    if len(transcript.strip()) < 2 or {"\0", DAMAGED} & set(transcript):
        raise InputError("the transcript is empty or has unreadable characters; type a few lines of the tape's text")
    blank = blank_of(image)
    frames = np.frombuffer(without_leader(image, blank), np.uint8)
    frames = frames[frames != blank]
    parity = parity_of(frames)
    # An editor may have added the last new line.
    for text in dict.fromkeys([transcript, transcript.strip("\n")]):
        matches = _matches(frames, text, delete_of(blank), parity)
        if matches:
            break
    else:
        raise MethodError(
            "the transcript fits no part of the tape; type one unbroken passage, with its spaces, new lines and "
            "capitals exactly as printed"
        )
    best, warnings = _chosen(matches)
    characters = _characters(best)
    controls = {best.keys.upper: UPPER, best.keys.lower: LOWER, best.keys.guard: "feed"}
    code = learned_code(source, characters, {f: c for f, c in controls.items() if f is not None}, blank, parity)
    return Learned(code, best.tail_first, {}, warnings)


def _matches(frames: Frames, text: str, delete: int, parity: str) -> list[_Match]:
    """Where the text fits, under the simplest guesses that let it fit beyond chance."""
    found: list[_Match] = []
    tapes = [(False, frames), (True, frames[::-1])]
    sound = np.array([parity_holds(frame, parity) or frame == delete for frame in range(256)])
    plain = [_Keys(), *([_Keys(deletes=False)] if delete in frames else [])]
    if "\n" in text:
        plain += [_Keys(carriage_return=frame) for frame in _paired(frames[frames != delete])]
    shifted = [keys._replace(upper=upper, lower=lower) for upper, lower in _shift_pairs(frames) for keys in plain]
    if frames.size and frames[0] == frames[-1]:
        plain += [keys._replace(guard=int(frames[0])) for keys in plain]
    for number, keys in enumerate([*plain, *shifted]):
        is_sure = any(match.by_chance <= _BY_CHANCE for match in found)
        # Ten pairs more are tried, as the same two frames may serve the other way round.
        if is_sure and (number == len(plain) or number % (10 * len(plain)) == 0):
            break
        for tail_first, tape in tapes:
            found += _places(tape, text, keys, delete, sound, tail_first)
    return found


def _paired(frames: Frames) -> list[int]:
    """Frames that come only with one other beside them, as a carriage return does with its line feed."""
    counts = np.bincount(frames, minlength=256)
    pairs = np.bincount(frames[:-1].astype(np.intp) * 256 + frames[1:], minlength=65536).reshape(256, 256)
    np.fill_diagonal(pairs, 0)
    first, second = np.nonzero((pairs >= 0.9 * np.maximum.outer(counts, counts)) & (pairs > 1))
    return [int(frame) for frame in first[np.argsort(-pairs[first, second])][:3]]


def _shift_pairs(frames: Frames) -> list[tuple[int, int]]:
    """Upper and lower shifts, the likeliest first: the upper one hardly comes twice without the lower between.

    A frame that both begins and ends the tape is tried first as the lower one.
    """
    places = {frame: np.flatnonzero(frames == frame) for frame in np.flatnonzero(np.bincount(frames)).tolist()}
    scored = []
    for upper, ups in places.items():
        for lower, downs in places.items():
            if upper != lower and 0.8 * ups.size - 1 <= downs.size <= 20 * ups.size + 50:
                turns = 1 + np.count_nonzero(np.diff(np.searchsorted(downs, ups)))
                if turns >= 0.8 * ups.size:
                    guards = float(lower == frames[0] == frames[-1])
                    scored.append((-guards - turns / (ups.size + downs.size + 2), upper, lower))
    return [(upper, lower) for _, upper, lower in sorted(scored)[:_MOST_SHIFT_PAIRS]]


def _places(tape: Frames, text: str, keys: _Keys, delete: int, sound: Mask, tail_first: bool) -> Iterator[_Match]:
    silent = [keys.carriage_return, keys.upper, keys.lower, keys.guard, delete if keys.deletes else None]
    prints = np.ones(tape.size, bool)
    for frame in {*silent} - {None}:
        prints &= tape != frame
    frames = tape[prints]
    if frames.size < len(text) or (keys.guard is not None and frames.size > len(text)):
        return
    damaged = ~sound[frames]
    starts, repeats = _repeating_alike(frames, damaged, text)
    if not starts.size:
        return
    shifts = np.flatnonzero((tape == keys.upper) | (tape == keys.lower)) if keys.upper is not None else starts[:0]
    upper = np.append(False, tape[shifts] == keys.upper)[np.searchsorted(shifts, np.flatnonzero(prints))]
    coincidence = float(((np.bincount(frames) / frames.size) ** 2).sum())
    by_chance = (frames.size - len(text) + 1) * coincidence**repeats
    symbols = frames + 256 * upper.astype(np.intp)
    # The first characters must differ as the frames do: this weeds out runs of one frame before the slow check.
    for at in range(1, min(len(text), 30)):
        if text[at] != text[at - 1]:
            starts = starts[(symbols[starts + at] != symbols[starts + at - 1]) | damaged[starts + at]]
    found = 0
    for start in starts[:5000].tolist():
        meanings: dict[tuple[int, bool], str] = {}
        span = slice(start, start + len(text))
        passage = zip(frames[span].tolist(), upper[span].tolist(), damaged[span].tolist(), text, strict=True)
        if damaged[span].mean() <= 0.1 and all(
            is_damaged or meanings.setdefault((frame, case), character) == character
            for frame, case, is_damaged, character in passage
        ):
            yield _Match(keys, tail_first, start, frames.size == len(text), by_chance, meanings)
            if (found := found + 1) == _MOST_PLACES:
                return


def _repeating_alike(frames: Frames, damaged: Mask, text: str) -> tuple[Indices, int]:
    """The starts at which each character of the text that comes again finds its frame again; and how many do."""
    last: dict[str, int] = {}
    repeats = []
    for at, character in enumerate(text):
        if character in last:
            repeats.append((last[character], at))
        last[character] = at
    room = frames.size - len(text) + 1
    possible = np.ones(room, bool)
    for one, other in repeats[:4]:
        here, there = slice(one, one + room), slice(other, other + room)
        possible &= (frames[here] == frames[there]) | damaged[here] | damaged[there]
    starts = np.flatnonzero(possible)
    for one, other in repeats[4:200]:
        if starts.size:
            ones, others = starts + one, starts + other
            starts = starts[(frames[ones] == frames[others]) | damaged[ones] | damaged[others]]
    return starts, len(repeats)


def _chosen(matches: list[_Match]) -> tuple[_Match, tuple[str, ...]]:
    def merit(match: _Match) -> tuple[int, ...]:
        """Capitals belong in upper case, other letters and digits in lower, and a space is the same in both."""
        meanings = match.meanings
        wrong = sum(key.isalnum() and key.isupper() != case for (_, case), key in meanings.items())
        both = [
            (key, meanings[frame, False])
            for (frame, case), key in meanings.items()
            if case and (frame, False) in meanings
        ]
        wrong += sum((one.isalpha() or one.isspace()) and one.lower() != other.lower() for one, other in both)
        shifted = match.keys.upper is not None
        return not match.is_whole, shifted, wrong * shifted, match.keys.carriage_return is None, not match.keys.deletes

    top = min(map(merit, matches))
    equals = [match for match in matches if merit(match) == top]
    best = min(equals, key=lambda match: (match.tail_first, match.start))
    if all(match.meanings == best.meanings for match in equals) and (best.is_whole or best.by_chance <= _BY_CHANCE):
        return best, ()
    if best.start == 0 and not best.tail_first:
        return best, ("the transcript is too short to be placed surely, and was taken for the beginning of the tape",)
    raise MethodError("the transcript is too short to be placed on the tape surely; transcribe a few lines more")


def _characters(match: _Match) -> dict[int, tuple[str, str]]:
    characters = {}
    for frame, _ in match.meanings:
        lower, upper = (match.meanings.get((frame, case), "") for case in (False, True))
        seen = lower or upper
        if match.keys.upper is None or seen.isspace():
            lower, upper = lower or seen, upper or seen
        elif seen.isalpha() and len(seen.swapcase()) == 1 and seen.isupper() == (not lower):
            lower, upper = lower or seen.lower(), upper or seen.upper()
        characters[frame] = lower, upper
    if match.keys.carriage_return is not None:
        characters[match.keys.carriage_return] = "\r", "\r"
    return characters
