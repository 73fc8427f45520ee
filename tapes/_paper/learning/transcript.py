"""Learning a code from a transcript of some part of the tape.

`placing` lays the transcript on the frames. Shifts change what the frames after them mean, so they are guessed first:
any two frames that take turns along the tape may be the pair. So are the direction and the carriage return.
"""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from tapes._paper.code.encoding import as_typed
from tapes._paper.code.frames import Frames, Indices
from tapes._paper.code.orientation import Orientation
from tapes._paper.code.table import DAMAGED, DELETE, LOWER, TEN, UPPER, Code, frames_named, is_mark, parity_holds
from tapes._paper.learning.placing import (
    NOTHING,
    SILENT,
    SYMBOLS,
    WHITE,
    WHOLE,
    Placement,
    Seed,
    passage_of,
    place,
    seeds_of,
    white_runs,
)
from tapes._paper.learning.table_writing import Learned, learned_code
from tapes._paper.recovery.aside import legible_asides, without
from tapes._paper.recovery.census import blank_of, delete_of, parity_of, without_leader
from tapes.common.errors import InputError, MethodError

_MOST_SHIFT_PAIRS, _PAIRS_AT_ONCE, _MOST_PLACES = 60, 6, 12
_MOST_SLIPS = 0.08  # share of the characters
_MOST_CHARACTERS = 20_000
# Logarithms of odds: for a passage at the tape's beginning, for each guess, and for each character
# that a known table confirms.
_BEGINNING, _TAIL_FIRST, _SHIFTS, _GUESS, _CONFIRMED = 1.0, -1.5, -7.0, -0.5, 2.0
_SURE, _PLACED = 4.6, 40.0  # a hundred to one; beyond all doubt


class _Keys(NamedTuple):
    """A guess at the direction, and at the frames that print nothing."""

    tail_first: bool
    deletes: bool = True
    returns: tuple[int, ...] = ()
    upper: int | None = None
    lower: int | None = None
    guard: int | None = None  # stands at both ends of a tape that the transcript covers


class _Match(NamedTuple):
    keys: _Keys
    placement: Placement
    stream: Indices
    score: float
    span: tuple[int, int]  # in the stream
    meanings: dict[int, str]  # of each symbol that prints

    @property
    def is_whole(self) -> bool:
        return self.span == (0, self.stream.size)


def learn_from_transcript(image: bytes, transcript: str, source: str, start: Code | None = None) -> Learned:
    """The table of the characters that the transcript has. A known table, `start`, helps to place it."""
    transcript = (
        transcript.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n").replace("₁₀", TEN)[:_MOST_CHARACTERS]
    )
    transcript = as_typed(transcript, "".join({character for character in transcript if is_mark(character)}))
    if len(transcript.strip()) < 2 or re.search(f"[\0{DAMAGED}\ud800-\udfff]", transcript):
        raise InputError("the transcript is empty or has unreadable characters; type a few lines of the tape's text")
    blank = blank_of(image)
    frames = np.frombuffer(without_leader(without(image, legible_asides(image) if blank == 0 else []), blank), np.uint8)
    search = _Search(frames[frames != blank], transcript, delete_of(blank), start)
    matches = search.matches()
    # A printout does not show whether spaces end its lines.
    if not matches and (trimmed := re.sub(r"(?<![ \t])[ \t]+\n", "\n", transcript)) != transcript:
        return learn_from_transcript(image, trimmed, source, start)
    best, unsure, warnings = _chosen(matches)
    characters = _characters(best, unsure)
    controls = {best.keys.upper: UPPER, best.keys.lower: LOWER, best.keys.guard: "feed"}
    named = {frame: name for frame, name in controls.items() if frame is not None} | search.silent_keys(best)
    code = learned_code(source, characters, named, blank, search.parity)
    seen = {frame: max(best.placement.votes[frame], best.placement.votes[frame + 256]) for frame in characters}
    warnings += search.doubts(best, {*code.characters, *code.controls})
    return Learned(code, str(Orientation(tail_first=best.keys.tail_first)), {}, warnings, seen)


class _Search:
    """Tries guesses at the keys, the simplest first."""

    def __init__(self, frames: Frames, text: str, delete: int, start: Code | None) -> None:
        self.frames, self.delete, self.start = frames, delete, start
        self.passage, self.parity = passage_of(text), parity_of(frames)
        sound = [parity_holds(frame, self.parity) or frame == delete for frame in range(256)]
        self.damaged = ~np.array(sound * 2)
        self.expected = np.full(SYMBOLS, NOTHING)
        for frame, pair in start.characters.items() if start else ():
            for case, key in enumerate(pair):
                if key in self.passage.keys:
                    self.expected[frame + 256 * case] = self.passage.keys.index(key)

    def matches(self) -> list[_Match]:
        if self.frames.size < 2:
            return []
        plain = [keys for tail_first in (False, True) for keys in self._plain_keys(tail_first)]
        pairs = _shift_pairs(self.frames)
        found = self._placed([*plain, *self._shifted(plain, self._known_shifts())])
        best = max(found, key=lambda match: match.score, default=None)
        if best and best.score >= _PLACED:
            # Shifts that the passage has must be among the frames that it leaves unexplained.
            plain = [best.keys._replace(upper=None, lower=None)]
            table, votes = best.placement.table, best.placement.votes
            printing = {symbol % 256 for symbol in table if table[symbol] != SILENT and votes[symbol] > 1}
            inside = set(best.stream[slice(*best.span)].tolist())
            loose = {symbol % 256 for symbol in inside if table.get(symbol, SILENT) == SILENT}
            pairs = [pair for pair in pairs if loose & {*pair} and not printing & {*pair}]
            pairs = sorted(pairs, key=lambda pair: not loose >= {*pair})[:_PAIRS_AT_ONCE]
        for first in range(0, min(len(pairs), _MOST_SHIFT_PAIRS), _PAIRS_AT_ONCE):
            if any(_is_flawless(match) for match in found):
                break
            some = pairs[first : first + _PAIRS_AT_ONCE]
            found += self._placed(self._shifted(plain, {*some, *(pair[::-1] for pair in some)}))
            leader = max(found, key=lambda match: match.score, default=None)
            if leader and leader.keys.upper is not None and _is_sure(leader):
                break
        return found

    def _plain_keys(self, tail_first: bool) -> list[_Keys]:
        frames = self.frames[self.frames != self.delete][:: -1 if tail_first else 1]
        paired = _paired(frames) if "\n" in self.passage.typed else []
        returns = dict.fromkeys([(), *((frame,) for frame in paired), tuple(paired)])
        found = [_Keys(tail_first, returns=one) for one in returns]
        if self.delete in self.frames and self.parity == "none":
            found.append(_Keys(tail_first, deletes=False))
        if self.frames[0] == self.frames[-1] and self.frames.size < 3 * len("".join(self.passage.typed)):
            found += [keys._replace(guard=int(self.frames[0])) for keys in found]
        return found

    def _known_shifts(self) -> list[tuple[int, int]]:
        shifts = [frames_named(self.start, shift) if self.start else [] for shift in (UPPER, LOWER)]
        return [(shifts[0][0], shifts[1][0])] if all(shifts) else []

    def _shifted(self, plain: list[_Keys], pairs: Iterable[tuple[int, int]]) -> Iterator[_Keys]:
        for upper, lower in sorted(pairs):
            for keys in plain:
                if keys.guard is None and not {upper, lower} & {*keys.returns}:
                    yield keys._replace(upper=upper, lower=lower)

    def _stream(self, keys: _Keys) -> Indices:
        """The symbols that may print."""
        tape = self.frames[::-1] if keys.tail_first else self.frames
        silent = [*keys.returns, keys.upper, keys.lower, keys.guard, self.delete if keys.deletes else None]
        prints = np.flatnonzero(~np.isin(tape, [frame for frame in silent if frame is not None]))
        shifts = np.flatnonzero((tape == keys.upper) | (tape == keys.lower)) if keys.upper is not None else prints[:0]
        upper = np.append(False, tape[shifts] == keys.upper)[np.searchsorted(shifts, prints)]
        return np.asarray(tape[prints] + 256 * upper.astype(np.intp))

    def _placed(self, guesses: Iterable[_Keys]) -> list[_Match]:
        """The passage aligned from the best seeds of all these guesses, where it has few slips."""
        seeds: list[tuple[Seed, _Keys]] = []
        for keys in guesses:
            if (stream := self._stream(keys)).size:
                seeds += [(seed, keys) for seed in seeds_of(self.passage, stream, self.expected)]
        seeds.sort(key=lambda entry: (-entry[0].evidence, -entry[0].in_stream.size, entry[0].in_stream[0] > 0))
        tried: list[_Match] = []
        for seed, keys in seeds:
            # Another guess may have more and longer seeds, but must not crowd out the simplest.
            is_simplest = keys == _Keys(False) and not any(match.keys == keys for match in tried)
            is_weak = len(tried) >= _MOST_PLACES or seed.evidence < 0.4 * seeds[0][0].evidence - _SURE
            if is_weak and not is_simplest:
                continue
            step = int(seed.in_passage[-1]), int(seed.in_stream[-1])
            if not any(match.keys == keys and step in match.placement.steps for match in tried):
                stream = self._stream(keys)
                tried.append(self._match(keys, stream, place(self.passage, stream, seed, self.damaged)))
        most_slips = _MOST_SLIPS * self.passage.tokens.size
        return [
            match
            for match in tried
            if len(match.placement.slips) <= most_slips and match.meanings and (match.is_whole or not match.keys.guard)
        ]

    def _match(self, keys: _Keys, stream: Indices, placement: Placement) -> _Match:
        places = [to for _, to in placement.steps if to >= 0] or [0]
        span = places[0], places[-1] + 1
        meanings = {symbol: self.passage.keys[token] for symbol, token in placement.table.items() if token != SILENT}
        meanings |= dict.fromkeys(self._tabs(stream, placement), "\t")
        is_shifted = keys.upper is not None
        if not is_shifted:
            meanings = {symbol: key for symbol, key in meanings.items() if symbol < 256}
        score = (
            placement.score
            + WHOLE * (span == (0, stream.size))
            + _BEGINNING * (span[0] == 0)
            + _TAIL_FIRST * keys.tail_first
            + _GUESS * (len(keys.returns) + (not keys.deletes))
            + _CONFIRMED
            * sum(self.expected[symbol] == token for symbol, token in placement.table.items() if token >= 0)
        )
        if is_shifted:
            score += (1.0 if (keys.upper, keys.lower) in self._known_shifts() else _SHIFTS) - _out_of_case(meanings)
        return _Match(keys, placement, stream, score, span, meanings)

    def _tabs(self, stream: Indices, placement: Placement) -> list[int]:
        """The white symbols that mostly stand for more than was punched."""
        alone: dict[int, list[bool]] = defaultdict(list)
        among_others: dict[int, list[bool]] = defaultdict(list)
        for typed, places in white_runs(self.passage, placement.steps):
            white = [int(stream[to]) % 256 for to in places if placement.table.get(int(stream[to])) == WHITE]
            for frame in set(white):
                (alone if len(set(white)) == 1 else among_others)[frame].append(
                    "\t" in typed or len(typed) > len(white)
                )
        tabs = [frame for frame, wide in (among_others | alone).items() if 2 * sum(wide) > len(wide)]
        # Of frames that come only together, the first is the tab.
        if len(tabs) > 1 and len(tabs) == len(among_others | alone):
            tabs = [frame for frame in tabs if frame in alone] or tabs[:1]
        return [frame + case for frame in tabs for case in (0, 256)]

    def silent_keys(self, match: _Match) -> dict[int, str]:
        """The controls. One that stands inside a number is skipped as a delete is, as any other would part it."""
        table, stream, names = match.placement.table, match.stream, {}
        for _, to in match.placement.steps:
            if to >= 0 and table.get(int(stream[to])) == SILENT:
                beside = [match.meanings.get(int(symbol), "") for symbol in stream[max(to - 1, 0) : to + 2 : 2]]
                if all(key.isdigit() or key == "." for key in beside):
                    names[int(stream[to]) % 256] = DELETE
                names.setdefault(int(stream[to]) % 256, "silent key")
        printing = {symbol % 256 for symbol in match.meanings}
        return {frame: name for frame, name in names.items() if frame not in printing}

    def doubts(self, match: _Match, learned: set[int]) -> tuple[str, ...]:
        warnings = []
        if slips := sorted(set(match.placement.slips)):
            lines = dict.fromkeys(self.passage.typed[:at].count("\n") + 1 for at in slips[:10])
            warnings.append(
                "differences between the transcript and the tape were taken for slips: "
                f"line {', '.join(map(str, lines))}{' and more' * (len(slips) > 10)}"
            )
        inside = {symbol % 256 for symbol in match.stream[slice(*match.span)].tolist() if not self.damaged[symbol]}
        if left := sorted(inside - learned):
            warnings.append(
                f"the transcript does not settle the frames {' '.join(f'{frame:02X}' for frame in left)}, which stay "
                "unknown; add them to the table, under [controls] if they print nothing"
            )
        return tuple(warnings)


def _is_flawless(match: _Match) -> bool:
    return not match.placement.slips and SILENT not in match.placement.table.values() and _is_sure(match)


def _is_sure(match: _Match) -> bool:
    return match.is_whole or match.score - math.log(match.stream.size) >= _SURE


def _paired(frames: Frames) -> list[int]:
    """Frames that come only with one other after them, as a carriage return does with its line feed."""
    # A line feed may be doubled for an empty line, but not as often as the tabs that follow a line end.
    totals = np.bincount(frames, minlength=256)
    is_balanced = totals <= 1.6 * totals[:, None]
    frames = frames[np.append(True, frames[1:] != frames[:-1])[: frames.size]]
    counts = np.bincount(frames, minlength=256)
    pairs = np.bincount(frames[:-1].astype(np.intp) * 256 + frames[1:], minlength=65536).reshape(256, 256)
    first, second = np.nonzero((pairs >= 0.8 * np.maximum.outer(counts, counts)) & (pairs > 1) & is_balanced)
    return [int(frame) for frame in first[np.argsort(-pairs[first, second], kind="stable")][:3]]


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
    return [(upper, lower) for _, upper, lower in sorted(scored)]


def _out_of_case(meanings: dict[int, str]) -> int:
    """How many characters stand in the case where no keyboard has them.

    A typewriter has capitals in upper case, and other letters and digits in lower. A teleprinter, whose keys have a
    letter and a figure each, has its letters in the case in which it begins.
    """
    both = [(key, meanings[symbol + 256]) for symbol, key in meanings.items() if symbol + 256 in meanings]
    if sum(lower.isalpha() != upper.isalpha() for lower, upper in both) > 1:
        return sum(key.isalpha() for symbol, key in meanings.items() if symbol > 255)
    wrong = sum(key.isalnum() and key.isupper() != (symbol > 255) for symbol, key in meanings.items())
    return wrong + sum((lower + upper).isalpha() and lower.lower() != upper.lower() for lower, upper in both)


def _chosen(matches: list[_Match]) -> tuple[_Match, set[int], tuple[str, ...]]:
    """The best match, the symbols to which a match nearly as good gives other characters, and warnings."""
    if not matches:
        raise MethodError(
            "the transcript fits no part of the tape; type one unbroken passage as it was printed, with its new lines "
            "and capitals"
        )
    best = max(matches, key=lambda match: match.score)
    close = [match for match in matches if match.score > best.score - _SURE]
    symbols = {key: symbol for symbol, key in best.meanings.items() if not key.isspace()}
    unsure = {
        symbols[key]
        for match in close
        if match.keys.upper == best.keys.upper
        for symbol, key in match.meanings.items()
        if key in symbols and best.meanings.get(symbol) != key
    }
    if _is_sure(best) and not unsure:
        return best, unsure, ()
    if first := [match for match in close if match.span[0] == 0 and not match.keys.tail_first]:
        warning = "the transcript is too short to be placed surely, and was taken for the beginning of the tape"
        return max(first, key=lambda match: match.score), set(), (warning,)
    if _is_sure(best) and 3 * len(unsure) <= len(symbols):
        return best, unsure, ()
    raise MethodError("the transcript is too short to be placed on the tape surely; transcribe a few lines more")


def _characters(match: _Match, unsure: set[int]) -> dict[int, tuple[str, str]]:
    meanings = {symbol: key for symbol, key in match.meanings.items() if symbol not in unsure}
    characters = dict.fromkeys(match.keys.returns, ("\r", "\r"))
    for frame in {symbol % 256 for symbol in meanings}:
        lower, upper = meanings.get(frame, ""), meanings.get(frame + 256, "")
        seen = lower or upper
        if match.keys.upper is None:
            upper = lower
        elif seen.isalpha() and len(seen.swapcase()) == 1 and seen.isupper() == (not lower):
            lower, upper = lower or seen.lower(), upper or seen.upper()
        characters[frame] = lower, upper
    return characters
