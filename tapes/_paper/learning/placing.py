"""Laying a typed passage on a stream of frames whose code is not known.

A seed is a stretch in which the frames repeat just as the characters do. It gives a first table. With that table the
whole passage is aligned, which bears slips and keys that print nothing; the alignment gives a better table, and so on.
Scores are logarithms of odds against chance.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from tapes._paper.code.frames import Indices, Mask
from tapes.common.arrays import Floats

# A symbol is a frame, plus 256 in upper case. A token is a character, or any run of spaces and tabs.
SYMBOLS = 512
WHITE, NEW_LINE, SILENT, NOTHING = 0, 1, -2, -1

WHOLE = 8.0  # for a passage that covers the whole tape

_SEEDED_TOKENS, _SEED_STRIDE, _PLACES_A_SEED = 600, 4, 6
_BAND, _ROUNDS = 192, 4
_CLUSTER, _NEAR = 4, 10  # slips; tokens
_MOST_GAIN = 4.0
_SLIP, _NEW_FRAME, _OTHER_KEY, _LAYOUT, _OTHER_WHITE, _FREE = -5.0, -4.5, -4.0, -2.5, -1.5, -0.1
_HINT = 0.5  # decides between two alignments that are else as good


class Passage(NamedTuple):
    """A transcript as tokens. `keys` has the character of each kind of token, and `typed` each token as it stands."""

    tokens: Indices
    keys: list[str]
    typed: list[str]


class Seed(NamedTuple):
    """Places in the passage and in the stream that answer to each other."""

    evidence: float
    in_passage: Indices
    in_stream: Indices


class Placement(NamedTuple):
    """An alignment and its table. `steps` pairs places in the passage and in the stream; a lone one has NOTHING."""

    score: float
    steps: list[tuple[int, int]]
    table: dict[int, int]  # the token of each symbol, or SILENT
    votes: Counter[int]  # how often each symbol was seen with its token
    slips: list[int]  # places in the passage


def passage_of(text: str) -> Passage:
    typed = re.findall(r"[^\S\n\f]+|.", text, re.DOTALL)
    keys = list(dict.fromkeys([" ", "\n", *(token for token in typed if token == "\f" or not token.isspace())]))
    numbers = {key: number for number, key in enumerate(keys)}
    return Passage(np.array([numbers.get(token, WHITE) for token in typed]), keys, typed)


def _firsts_of_runs(values: Indices) -> Indices:
    return np.flatnonzero(np.append(True, values[1:] != values[:-1]))


def _since_last(values: Indices) -> Indices:
    """How far back each value last stood; further than the first if it is new."""
    order = np.argsort(values.astype(np.int32), kind="stable")
    distances = np.full(values.size, values.size + _SEEDED_TOKENS)
    again = values[order[1:]] == values[order[:-1]]
    distances[order[1:][again]] = np.diff(order)[again]
    return distances


def _gains(stream: Indices) -> Floats:
    """What it shows that a symbol stands where it is expected. Its case adds nothing, being only a guess."""
    return np.tile(np.clip(-np.log((np.bincount(stream % 256, minlength=256) + 1) / stream.size), 1.0, _MOST_GAIN), 2)


def seeds_of(passage: Passage, stream: Indices, expected: Indices) -> Iterator[Seed]:
    """The longest exact matches, from starts all along the passage. `expected` is a known table's token of each symbol.

    Runs of one token and of one symbol count once, so that a tab may stand for several spaces.
    """
    in_passage, in_stream = _firsts_of_runs(passage.tokens)[:_SEEDED_TOKENS], _firsts_of_runs(stream)
    tokens, symbols = passage.tokens[in_passage], stream[in_stream]
    # Beyond the stream's end nothing matches.
    back, frames_back = _since_last(tokens), np.append(_since_last(symbols), 0)
    # A space may be either of two frames, and with shifts a new line is either of two symbols.
    is_free = tokens <= (NEW_LINE if symbols.max() > 255 else WHITE)
    gains, first = _gains(stream), 0
    while first < tokens.size:
        places, length = np.arange(symbols.size), 0
        for at in range(first, tokens.size):
            found = frames_back[places + length]
            kept = places[found > 0 if is_free[at] else found == back[at] if back[at] <= length else found > length]
            if not kept.size:
                break
            places, length = kept, length + 1
        span = np.arange(length)
        agreement = np.zeros(places.size, np.intp)
        for offset in span[:40] if expected.max() >= 0 else ():
            agreement += expected[symbols[places + offset]] == tokens[first + offset]
        repeats = span[(back[first + span] <= span) & ~is_free[first + span]]
        for best in np.argsort(-agreement, kind="stable")[: _PLACES_A_SEED * bool(length)]:
            evidence = float(
                gains[symbols[places[best] + repeats]].sum() + agreement[best] + WHOLE * (length == symbols.size)
            )
            yield Seed(evidence, in_passage[first + span], in_stream[places[best] + span])
        if first + length == tokens.size:
            return
        first += max(_SEED_STRIDE, length // 2)


def place(passage: Passage, stream: Indices, seed: Seed, damaged: Mask) -> Placement:
    """Align the passage outwards from a seed. `damaged` says which symbols break the parity."""
    steps = list(zip(seed.in_passage.tolist(), seed.in_stream.tolist(), strict=True))
    middle, anchor = steps[len(steps) // 2]
    gains = _gains(stream)
    table, votes = _tally(passage, stream, steps, damaged)
    # Only this much of the stream can lie within the band.
    reach = passage.tokens.size * _BAND // 2 + _BAND
    before, after = stream[max(anchor - reach, 0) : anchor][::-1], stream[anchor : anchor + reach]
    for _ in range(_ROUNDS):
        # A symbol that was seen once would only confirm itself.
        scores = _Scores({one: token for one, token in table.items() if votes[one] > 1}, passage, gains, damaged)
        behind = _aligned(passage.tokens[:middle][::-1], before, scores)
        ahead = _aligned(passage.tokens[middle:], after, scores)
        steps = [
            *((middle - 1 - at if at >= 0 else at, anchor - 1 - to if to >= 0 else to) for at, to in behind[::-1]),
            *((middle + at if at >= 0 else at, anchor + to if to >= 0 else to) for at, to in ahead),
        ]
        earlier, (table, votes) = table, _tally(passage, stream, steps, damaged)
        if table == earlier:
            break
    return _judged(passage, stream, steps, table, votes, gains, damaged)


class _Scores:
    """Under a table: of each token with each symbol, of a token with no frame, and of a symbol with no token."""

    def __init__(self, table: dict[int, int], passage: Passage, gains: Floats, damaged: Mask) -> None:
        meaning = np.full(SYMBOLS, NOTHING)
        meaning[list(table)] = list(table.values())
        kinds = np.arange(len(passage.keys))
        with_new = np.where(np.isin(kinds, meaning), np.where(kinds <= NEW_LINE, _OTHER_WHITE, _OTHER_KEY), 0.0)
        self.paired = np.where(meaning == NOTHING, with_new[:, None], np.where(meaning == kinds[:, None], gains, _SLIP))
        self.paired[:, damaged] = _FREE
        self.untaped = np.where(kinds <= NEW_LINE, _LAYOUT, _SLIP)
        choices = [meaning == SILENT, meaning == NOTHING, meaning <= NEW_LINE]
        self.untyped = np.select(choices, [_FREE, _NEW_FRAME, _LAYOUT], _SLIP)
        self.is_white = meaning == WHITE


def _between_spaces(tokens: Indices) -> Mask:
    is_space = np.pad(tokens == WHITE, 1)
    between: Mask = is_space[:-2] & is_space[2:]
    return between


def _aligned(tokens: Indices, symbols: Indices, scores: _Scores) -> list[tuple[int, int]]:
    """The best alignment of all the tokens with the first symbols, in a band that follows the best score."""
    is_white, again = scores.is_white[symbols], np.append(False, symbols[1:] == symbols[:-1])[: symbols.size]
    untyped = np.where(is_white & again, _FREE, scores.untyped[symbols])
    # A typed space takes any number of white frames, and a new frame there may be one more kind of them.
    in_a_space = np.where(is_white, _FREE, untyped + _HINT * (untyped == _NEW_FRAME))
    skips = [np.append(0, np.cumsum(costs)) for costs in (in_a_space, untyped)]
    # A character between two spaces is one slip in one run. Any other would take a slipped space as well.
    untaped = scores.untaped[tokens] + _HINT * _between_spaces(tokens)
    width = min(_BAND, symbols.size + 1)
    padded, columns = np.append(0, symbols), np.arange(width)
    row, low, trail = skips[1][:width], 0, []
    for token, dropped in zip(tokens.tolist(), untaped.tolist(), strict=True):
        moved = min(max(int(row.argmax()) - width // 3, 0), symbols.size + 1 - width - low)
        low += moved
        last = np.full(width + 1, -np.inf)
        last[max(1 - moved, 0) : width + 1 - moved] = row[max(moved - 1, 0) :]
        paired = last[:-1] + scores.paired[token, padded[low : low + width]]
        alone = last[1:] + dropped
        skip = skips[token != WHITE][low : low + width]
        entered = np.maximum(paired, alone) - skip
        best = np.maximum.accumulate(entered)
        trail.append((low, np.maximum.accumulate(np.where(entered >= best, columns, 0)), paired >= alone))
        row = best + skip
    steps, end = [], low + int(row.argmax())
    for at in range(len(trail) - 1, -1, -1):
        low, entries, is_paired = trail[at]
        entry = low + int(entries[end - low])
        steps += [(NOTHING, to) for to in range(end - 1, entry - 1, -1)]
        end = entry - int(is_paired[entry - low])
        steps.append((at, end if end < entry else NOTHING))
    return [*((NOTHING, to) for to in range(end)), *steps[::-1]]


def white_runs(passage: Passage, steps: list[tuple[int, int]]) -> Iterator[tuple[str, list[int]]]:
    """Each typed run of spaces, and the places of the frames between the characters on either side of it."""
    typed = ""
    places: list[int] = []
    for at, to in [*steps, (len(passage.typed), NOTHING)]:
        if at == len(passage.typed) or (at >= 0 and passage.tokens[at] != WHITE):
            if typed and places:
                yield typed, places
            typed, places = "", []
        else:
            typed += passage.typed[at] if at >= 0 else ""
            places += [to] * (to >= 0)


def _votes(passage: Passage, stream: Indices, steps: list[tuple[int, int]], damaged: Mask) -> Counter[tuple[int, int]]:
    """How often each symbol stands for each token, or for none.

    A frame among white ones may be white or silent. It is white if it ever makes a typed space by itself, and else
    silent if it ever stands where no space is typed.
    """
    spaces = list(white_runs(passage, steps))
    roomy = {to for typed, places in spaces if len(typed) >= len(places) for to in places}
    alone = {int(stream[places[0]]) for _, places in spaces if len(set(stream[places].tolist())) == 1}
    pairs = [
        (int(stream[to]), int(passage.tokens[at]) if at >= 0 else WHITE if to in roomy else SILENT)
        for at, to in steps
        if to >= 0 and not damaged[stream[to]]
    ]
    silent = {symbol for symbol, token in pairs if token == SILENT} - alone
    return Counter((symbol, SILENT if token == WHITE and symbol in silent else token) for symbol, token in pairs)


def _tally(
    passage: Passage, stream: Indices, steps: list[tuple[int, int]], damaged: Mask
) -> tuple[dict[int, int], Counter[int]]:
    """The table that most steps bear out, and each symbol's votes. A tie leaves its symbols out."""
    pairs = _votes(passage, stream, steps, damaged)
    seen = Counter(int(stream[to]) for _, to in steps if to >= 0)
    table: dict[int, int] = {}
    votes: Counter[int] = Counter()
    owners: dict[int, set[int]] = defaultdict(set)  # the frames of each token
    for count in sorted(set(pairs.values()), reverse=True):
        # A second frame for one character needs more proof than the first.
        open_pairs = [
            (symbol, token)
            for (symbol, token), own in pairs.items()
            if own == count
            and symbol not in table
            and (count > 1 or token != SILENT)
            and (not owners[token] or symbol % 256 in owners[token] or (count > 1 and 2 * count > seen[symbol]))
            and (token != SILENT or (3 * count >= 2 * seen[symbol] and not pairs[symbol, WHITE]))
        ]
        for symbol, token in open_pairs:
            rivals = (
                one == symbol or (count == 1 and own == token and one % 256 != symbol % 256) for one, own in open_pairs
            )
            if sum(rivals) == 1:
                table[symbol], votes[symbol] = token, count
                owners[token].add(symbol % 256)
    # Beside many tabs there may be one space, or the other way round.
    for _, places in white_runs(passage, steps):
        symbol = int(stream[places[0]])
        if len(places) == 1 and seen[symbol] == 1 and not damaged[symbol]:
            table[symbol], votes[symbol] = WHITE, 1
    for symbol, token in list(table.items()):
        if token <= NEW_LINE and symbol ^ 256 not in table:
            table[symbol ^ 256], votes[symbol ^ 256] = token, votes[symbol]
    return table, votes


def _judged(
    passage: Passage,
    stream: Indices,
    steps: list[tuple[int, int]],
    table: dict[int, int],
    votes: Counter[int],
    gains: Floats,
    damaged: Mask,
) -> Placement:
    """Score the alignment, list its slips, and drop the symbols that a slip beside their only place puts in doubt."""
    score, slips, met, last = 0.0, [], set(), 0
    unsure: set[int] = set()  # steps
    is_lone = _between_spaces(passage.tokens)
    seen_once = {at: one for one, (at, to) in enumerate(steps) if min(at, to) >= 0 and votes[int(stream[to])] <= 1}
    firm = {token for symbol, token in table.items() if votes[symbol] > 1}
    for number, (at, to) in enumerate(steps):
        symbol = int(stream[to]) if to >= 0 else NOTHING
        token, meaning = int(passage.tokens[at]) if at >= 0 else SILENT, table.get(symbol, NOTHING)
        last = max(last, at)
        if token == meaning:
            score += _NEW_FRAME * (symbol not in met) if token == SILENT else gains[symbol] * (symbol in met)
            met.add(symbol)
        elif to >= 0 and (damaged[symbol] or (at < 0 and meaning == WHITE)):
            score += _FREE
        elif (to < 0 and token <= NEW_LINE) or (at < 0 and meaning == NEW_LINE):
            score += _LAYOUT
        else:
            score += _SLIP
            slips.append(last)
            if len(slips) >= _CLUSTER and last - slips[-_CLUSTER] <= _NEAR:
                # So many slips together are rather the alignment's own.
                near = range(max(number - 2 * _NEAR, 0), min(number + _NEAR, len(steps)))
                unsure |= {one for one in near if steps[one][1] >= 0 and votes[int(stream[steps[one][1]])] <= 2}
            if to < 0 and is_lone[at]:
                # It was slipped into a run of spaces, unless that was the next such character.
                rivals = [other for other in (at - 2, at + 2) if other in seen_once and is_lone[other]]
                unsure |= {seen_once[other] for other in rivals if token not in firm}
            elif (at < 0 and votes[symbol] <= 1) or (to < 0 and token not in firm):
                unsure |= _unanchored(stream, steps, number, votes)
    # Any stray frames can be explained as further kinds of space.
    score += _LAYOUT * max(len({symbol % 256 for symbol in table if table[symbol] == WHITE}) - 2, 0)
    doubtful = {int(stream[steps[number][1]]) for number in unsure}
    kept = {symbol: token for symbol, token in table.items() if symbol not in doubtful}
    # A slip beside one place of a symbol does not spoil its others.
    elsewhere = Counter(
        (int(stream[to]), int(passage.tokens[at]))
        for number, (at, to) in enumerate(steps)
        if min(at, to) >= 0 and number not in unsure
    )
    for (symbol, token), count in elsewhere.items():
        is_alone = sum(one == symbol or own == token for one, own in elsewhere) == 1
        if symbol in doubtful and is_alone and token > NEW_LINE and not damaged[symbol]:
            kept[symbol], votes[symbol] = token, count
    return Placement(score, steps, kept, votes, slips)


def _unanchored(stream: Indices, steps: list[tuple[int, int]], slip: int, votes: Counter[int]) -> set[int]:
    """The steps with a symbol on either side of a slip, up to the first symbol that was seen more than once."""
    found = set()
    for side in (range(slip + 1, len(steps)), range(slip - 1, -1, -1)):
        for number in (number for number in side if steps[number][1] >= 0):
            if votes[int(stream[steps[number][1]])] > 1:
                break
            found.add(number)
    return found
