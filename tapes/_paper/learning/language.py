"""How much a reading looks like something that a person or a program wrote: prose, a program, or numbers.

The model gives the chance of each character after the one before it. Its weights are rough shares, set by reason and
not counted from any archive, so that it favours no machine and no language of the Latin alphabet by much. Costs are
negative natural logarithms.
"""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from tapes._paper.code.frames import Frames, Indices
from tapes._paper.code.table import BLANK, DELETE, LOWER, TEN, UPPER, Code, frames_named, is_mark
from tapes._paper.recovery.aside import checksums, foreign_frames
from tapes.common.arrays import Floats

_BLANK_TAPE = "\0"
# The characters of each class, with their weights in it. Letters, marks and rare signs are the last three classes.
_CLASSES: tuple[dict[str, float], ...] = (
    {"\n": 1, "\f": 0.01},
    {"\r": 1},
    {_BLANK_TAPE: 1},
    {" ": 1, "\t": 0.15},
    dict(zip("0123456789", (16, 16, 11, 9, 9, 9, 8, 7, 8, 7), strict=True)),
    {".": 1},
    {",": 6, ";": 4, "!": 0.2, "?": 0.2},
    {"-": 6, "+": 4},
    {"(": 7, "[": 3},
    {")": 7, "]": 3},
    {"=": 6, ":": 5, "*": 3, "×": 3, "/": 3, "<": 1, ">": 1, "&": 1, "^": 0.5, "%": 0.4, "∧": 0.3, "∨": 0.3},
    {'"': 1, "'": 1},
    {TEN: 1},
)
_LETTERS, _MARKS, _RARE = range(len(_CLASSES), len(_CLASSES) + 3)
# fmt: off
_FOLLOWS = np.array([
    # LF  CR  blank space digit point comma sign open close operator quote ten letter mark rare
    [10,  10,  15,  20,  15,  0.5, 0.2, 4,   3,   0.2, 2,   2,   0.05, 15,  2,    0.5],  # line feed
    [80,  3,   3,   3,   3,   0.1, 0.05, 0.6, 0.5, 0.05, 0.3, 0.3, 0.01, 3,  0.3,  0.1],  # carriage return
    [15,  15,  1,   20,  15,  0.5, 0.2, 4,   3,   0.2, 2,   2,   0.05, 15,  2,    0.5],  # blank tape
    [1,   1,   0.5, 30,  25,  0.7, 0.3, 6,   3,   0.5, 3,   2,   0.2,  25,  2,    0.6],  # space
    [6,   6,   0.5, 14,  45,  10,  9,   1.2, 0.3, 2,   2,   0.2, 0.4,  1.5, 0.05, 0.2],  # digit
    [3,   3,   0.3, 8,   70,  1,   0.5, 0.3, 0.2, 0.7, 0.3, 0.3, 0.1,  5,   0.1,  0.2],  # point
    [15,  15,  1,   30,  25,  0.2, 0.5, 3,   1,   0.2, 0.5, 2,   0.05, 15,  1,    0.3],  # comma
    [1,   1,   0.1, 6,   65,  3,   0.3, 1,   3,   0.3, 0.5, 0.3, 0.2,  15,  0.1,  0.2],  # sign
    [0.5, 0.5, 0.1, 6,   25,  0.5, 0.2, 3,   4,   1,   1,   2,   0.1,  55,  2,    0.5],  # opening bracket
    [18,  18,  1,   18,  1,   2,   20,  4,   1,   5,   8,   2,   0.02, 3,   0.5,  0.3],  # closing bracket
    [2,   2,   0.2, 12,  30,  0.5, 0.5, 3,   4,   0.5, 10,  2,   0.2,  30,  0.5,  0.5],  # operator
    [5,   5,   0.3, 15,  6,   1,   4,   2,   2,   2,   2,   5,   0.02, 50,  0.1,  0.5],  # quote
    [0.1, 0.1, 0.1, 15,  35,  0.1, 0.1, 45,  0.1, 0.1, 0.1, 0.1, 0.1,  0.1, 0.05, 0.1],  # subscript ten
    [2.5, 2.5, 0.2, 11,  3,   1,   3,   1,   2,   2,   3,   2,   0.02, 68,  3,    0.2],  # letter
    [0.5, 0.1, 0.1, 5,   3,   0.3, 0.3, 1,   0.3, 0.3, 12,  0.1, 0.1,  75,  0.5,  0.1],  # non-advancing mark
    [5,   5,   0.5, 20,  15,  1,   3,   1,   1,   1,   2,   2,   0.02, 30,  0.1,  4],    # rare sign
])
_LETTER_SHARES = dict(zip("etainrsolcdumphgfbkwyvzxjq", (
    11, 8, 7.5, 7.5, 7, 7, 6, 6.5, 4.5, 3.5, 4, 3, 3, 3, 2.5, 2.2, 2.2, 2, 1.5, 1.4, 1.4, 1.2, 0.9, 0.9, 0.7, 0.5,
), strict=True))
# fmt: on
_OTHER_LETTER, _RARE_SIGN = 0.4, 0.1  # per cent of the letters; share of the rare signs
_VOWELS = "aeiouyæøåäöüáéíóúąę"
# Pairs that are far commoner than their mirror images in English, ALGOL, German, Polish or Hungarian.
_PAIRS = (
    "th he nd ng nt ou qu ch sh wh st ly ck gh pr tr br fr gr pl ld nc ct io ea ow cz sz rz gy ny cs ap in := >= <="
)
_USUAL_PAIR, _REPEAT = 3.0, 0.03

# The costs of frames that print nothing. One that repeats the frame before it is nearly free.
_SHIFT, _IDLE_SHIFT, _DELETE, _CONTROL, _UNKNOWN, _FOREIGN, _AGAIN = 0.7, 3.0, 5.0, 6.0, 7.0, 9.0, 0.5
_FEW_LETTERS = 12  # different ones
_MOST_SWAPS = 40
_SWAP = 4.0  # the cost of supposing that a key is another than the table says


class _Model(NamedTuple):
    alphabet: str
    costs: Floats  # of each character after each
    symbols: Indices  # of each frame in each case, as a place in the alphabet; -1 if it prints nothing
    silent_costs: Floats  # of each frame, if it prints nothing
    shifts: Indices  # 1 for a frame that shifts up, and -1 for one that shifts down


class Sense(NamedTuple):
    """What the model makes of some frames. `pairs` counts each character after each, by the frames' weights."""

    cost: float
    mean_cost: float  # of a punched frame, with no weights
    known: float  # share of the punched frames that a text in this code may have
    characters: int
    pairs: Floats
    has_line_ends: bool  # whether carriage return and line feed come together, and in that order
    letter_odds: float  # of a letter, that letters are used as in a language and not by lot; 0 if there are few


def _class_of(character: str) -> tuple[int, float]:
    """A character's class, and its share of it."""
    for number, members in enumerate(_CLASSES):
        if character in members:
            return number, members[character] / sum(members.values())
    if character.isalpha():
        return _LETTERS, _LETTER_SHARES.get(character.lower(), _OTHER_LETTER) / 100
    return (_MARKS, 0.5) if is_mark(character) else (_RARE, _RARE_SIGN)


def _costs(alphabet: str) -> Floats:
    classes, shares = map(np.array, zip(*map(_class_of, alphabet), strict=True))
    within = np.tile(shares, (len(alphabet), 1))
    folded = np.array([character.lower() for character in alphabet])
    is_letter, is_vowel = classes == _LETTERS, np.isin(folded, list(_VOWELS))
    is_capital = np.array([character.isupper() for character in alphabet])
    both = np.outer(is_letter, is_letter)
    # Vowels and consonants take turns, and a word keeps its case after its first letter.
    within[both] *= np.where(is_vowel[:, None] == is_vowel, np.where(is_vowel, 0.4, 0.7), 1.35)[both]
    within[both] *= np.array([[0.98, 0.02], [0.2, 0.8]])[np.ix_(is_capital * 1, is_capital * 1)][both]
    within[np.outer(~is_letter, is_letter)] *= 0.5
    for pair in _PAIRS.split():
        within[np.ix_(folded == pair[0], folded == pair[1])] *= _USUAL_PAIR
    within[both] *= 0.85  # what the usual pairs took
    follows = _FOLLOWS / _FOLLOWS.sum(axis=1, keepdims=True)
    chances = (1 - _REPEAT) * follows[np.ix_(classes, classes)] * within + _REPEAT * np.eye(len(alphabet))
    return np.asarray(-np.log(chances))


@lru_cache(maxsize=32)
def _model(code: Code) -> _Model:
    own = {character for pair in code.characters.values() for character in pair if character}
    alphabet = "".join(sorted(own.union(*_CLASSES)))
    symbols, shifts, silent = np.full((2, 256), -1), np.zeros(256, np.intp), np.full(256, _UNKNOWN)
    for frame, pair in code.characters.items():
        symbols[:, frame] = [alphabet.index(character) if character else -1 for character in pair]
    for frame, control in code.controls.items():
        silent[frame] = {BLANK: 0.0, DELETE: _DELETE, UPPER: _IDLE_SHIFT, LOWER: _IDLE_SHIFT}.get(control, _CONTROL)
        shifts[frame] = (control == UPPER) - (control == LOWER)
    symbols[:, frames_named(code, BLANK)] = alphabet.index(_BLANK_TAPE)
    silent[foreign_frames(code)] = _FOREIGN
    return _Model(alphabet, _costs(alphabet), symbols, silent, shifts)


def pair_weights(frames: Frames) -> Floats:
    """A weight for each step from frame to frame, with the steps onto the tape and off it.

    A pair that comes n times counts as √n. The habits of one typist or one program are then not taken for thousands of
    proofs. The weights are the same in every code and from either end.
    """
    low, high = np.minimum(frames[:-1], frames[1:]), np.maximum(frames[:-1], frames[1:])
    pairs = low.astype(np.intp) * 256 + high
    return np.pad(np.bincount(pairs)[pairs] ** -0.5, 1, constant_values=1.0)


def sense_of(frames: Frames, weights: Floats, code: Code) -> Sense:
    """Weigh upright frames, which are taken to have blank tape before and after them."""
    model = _model(code)
    shifts, sums = model.shifts[frames], checksums(frames, code)
    shifts[sums] = 0
    last_shift = np.maximum.accumulate(np.where(shifts != 0, np.arange(frames.size), 0))
    upper = shifts[last_shift] > 0
    symbols = model.symbols[upper * 1, frames]
    symbols[sums] = -1
    costs = np.where(symbols < 0, model.silent_costs[frames], 0.0)
    is_strange = costs >= _UNKNOWN
    costs[(shifts != 0) & (upper != np.append(False, upper[:-1]))] = _SHIFT
    costs[np.append(False, frames[1:] == frames[:-1]) & (symbols < 0) & ~is_strange] = _AGAIN
    costs[sums], is_strange[sums] = math.log(128), False

    blank = model.alphabet.index(_BLANK_TAPE)
    at = np.append(np.flatnonzero(symbols >= 0), frames.size)
    after = np.append(symbols[at[:-1]], blank)
    before = np.append(blank, after[:-1])
    counted = (before != blank) | (after != blank)
    at, before, after = at[counted], before[counted], after[counted]
    costs = np.append(costs, 0.0)
    costs[at] = model.costs[before, after]
    size = len(model.alphabet)
    pairs = np.bincount(before * size + after, weights[at], size * size).reshape(size, size).astype(float)

    is_fill = np.isin(frames, frames_named(code, BLANK) + frames_named(code, DELETE))
    is_fill |= (shifts != 0) & (costs[:-1] == _AGAIN)
    punched = max(frames.size - int(is_fill.sum()), 1)
    mean_cost = float(costs[:-1][~is_fill].sum() / punched)
    carriage_return, line_feed = map(model.alphabet.index, "\r\n")
    returns = (before == carriage_return) & (after != carriage_return)
    ends = np.count_nonzero(returns & (after == line_feed))
    has_line_ends = bool(ends > 0.7 * returns.sum() and ends > 0.3 * np.count_nonzero(after == line_feed))
    known, characters = float(1 - is_strange.sum() / punched), int((after != blank).sum())
    return Sense(float(costs @ weights), mean_cost, known, characters, pairs, has_line_ends, _letter_odds(pairs, model))


def _letter_odds(pairs: Floats, model: _Model) -> float:
    shares = np.array([_LETTER_SHARES.get(character.lower(), 0) for character in model.alphabet]) / 100
    counts = pairs.sum(axis=0)[shares > 0]
    if np.count_nonzero(counts) < _FEW_LETTERS:
        return 0.0
    return float(counts @ np.log(shares[shares > 0] * len(_LETTER_SHARES)) / counts.sum())


def gain_from_other_keys(sense: Sense, code: Code) -> float:
    """How much cheaper a character would be in the best code that differs from this one by swapped keys.

    It is near 0 for a tape in this code. A tape in a related code may keep the parity and have only known frames, but
    it reads far better when some of them change places.
    """
    model = _model(code)
    pairs, costs, gain = sense.pairs.copy(), model.costs, 0.0
    fixed = model.alphabet.index(_BLANK_TAPE)
    for _ in range(_MOST_SWAPS):
        # What each character would cost as each other one, and from that what each swap would change.
        alone = pairs @ costs.T + pairs.T @ costs
        changes = alone + alone.T - np.add.outer(np.diag(alone), np.diag(alone))
        changes += (np.add.outer(np.diag(pairs), np.diag(pairs)) - pairs - pairs.T) * (
            np.add.outer(np.diag(costs), np.diag(costs)) - costs - costs.T
        )
        changes[fixed] = changes[:, fixed] = 0
        one, other = np.unravel_index(changes.argmin(), changes.shape)
        if changes[one, other] > -_SWAP:
            break
        gain -= changes[one, other] + _SWAP
        pairs[[one, other]] = pairs[[other, one]]
        pairs[:, [one, other]] = pairs[:, [other, one]]
    return gain / max(float(pairs.sum()), 1.0)
