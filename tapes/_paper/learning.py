"""Learning the code of a numeric tape without a transcript: first the punctuation, then the order of the digits."""

from __future__ import annotations

import math
import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tapes._errors import MethodError
from tapes._paper.census import blank_of, delete_of, parity_of, without_leader
from tapes._paper.code import parity_holds
from tapes._paper.digit_order import NUMBER, Ordering, order_digits
from tapes._paper.punctuation import DIGIT, OTHER, POINT, SEPARATOR, SIGN, Punctuation, Roles, shapes_of
from tapes._paper.table_writing import Learned, learned_code

SURE = 0.95
_LEAST_SIGNIFICANCE = 3.0
_WINDOW = 1000


class _Proposal(NamedTuple):
    characters: dict[int, str]
    confidence: dict[int, float]
    tail_first: bool
    ordering: Ordering
    share: float  # of the words with digits, those that are numbers


def learn_from_numbers(image: bytes, source: str) -> Learned:
    """The digits, the point, the signs and the separators of a tape of logs, each with its confidence."""
    blank = blank_of(image)
    frames = without_leader(image, blank).replace(bytes([blank]), b"")
    parity = parity_of(np.frombuffer(frames, np.uint8))
    # A code without parity may print the frame that others keep for deletes.
    delete = bytes([delete_of(blank)])
    trials = dict.fromkeys([frames.replace(delete, b""), *([frames] if parity == "none" else [])])
    proposals = [proposal for trial in trials if (proposal := _propose(trial, parity))]
    if not proposals:
        raise MethodError(
            "the tape does not look like a few hundred numbers of smooth logs, so statistics cannot give its code; "
            "give --transcript with the text of some part of it"
        )
    best = max(proposals, key=lambda proposal: round(proposal.share, 3))
    characters = {frame: (character, character) for frame, character in best.characters.items()}
    doubtful = [best.characters[frame] for frame, sure in best.confidence.items() if sure < SURE]
    warnings = (
        f"the tape does not settle {', '.join(map(repr, sorted(doubtful)))}, so the table may give wrong numbers; "
        "check them against the log's expected values, or give --transcript",
    )
    code = learned_code(source, characters, {}, blank, parity)
    return Learned(code, best.tail_first, best.confidence, warnings if doubtful else ())


def _lively(frames: bytes, windows: int) -> bytes:
    """Long stretches from all along the tape, but not from runs of nulls."""
    if len(frames) <= windows * _WINDOW:
        return frames
    starts = np.linspace(0, len(frames) - _WINDOW, min(len(frames) // _WINDOW, 400)).astype(int).tolist()
    variety = {start: len({frames[at : at + 4] for at in range(start, start + _WINDOW - 4, 3)}) for start in starts}
    lively = [start for start in starts if variety[start] >= 0.4 * max(variety.values())]
    chosen = {lively[at] for at in np.linspace(0, len(lively) - 1, windows).astype(int)}
    return b"".join(frames[start : start + _WINDOW] for start in sorted(chosen))


def _twins(frames: bytes) -> dict[int, int]:
    """Frames that come only in twos, as carriage return and line feed do: the second of each first.

    A minus after each separator looks the same, but then the tape begins with the second and ends with the first.
    """
    counts = Counter(frames)
    pairs = Counter(pairwise(frames))
    return {
        first: second
        for (first, second), count in pairs.items()
        if first != second
        and count >= max(0.97 * counts[first], 0.97 * counts[second], 5)
        and frames[0] != second
        and frames[-1] != first
    }


def _propose(frames: bytes, parity: str) -> _Proposal | None:
    if len(set(frames)) < 11:
        return None
    twins = _twins(frames[:100_000] + frames[100_000:][-100_000:])
    single = frames.translate(None, bytes(twins.values()))
    sample = _lively(single, 5)
    sample = sample.translate(None, bytes(frame for frame in set(sample) if not parity_holds(frame, parity)))
    if len(set(sample)) < 11:
        return None
    search = Punctuation(sample)
    contenders = search.best()
    proposals = [
        (roles, proposal)
        for roles in contenders
        for tail_first in (False, True)
        if (proposal := _ordered(single[::-1] if tail_first else single, roles, tail_first))
    ]
    if not proposals:
        return None

    def merit(roles: Roles, proposal: _Proposal) -> float:
        return proposal.ordering.gain - search.bits(roles) * max(min(len(single) / len(sample), 8), 1)

    roles, best = max(proposals, key=lambda entry: merit(*entry))
    if best.ordering.significance < _LEAST_SIGNIFICANCE:
        return None
    confidence = dict(best.confidence)
    for frame, character in best.characters.items():
        if roles.get(frame, OTHER) != OTHER:
            confidence[frame] *= search.confidence(roles, frame, contenders)
        # Another whole reading counts against each frame that it takes for something else, tempered as rows are not
        # independent.
        confidence[frame] /= 1 + sum(
            2 ** ((merit(*other) - merit(roles, best)) / math.sqrt(best.ordering.gain + 1) * 4)
            for other in proposals
            if other[1].characters.get(frame) != character
        )
    characters = dict(best.characters)
    for first, second in twins.items():
        if characters.get(first, "?").isspace():
            characters[second], confidence[second] = characters[first], confidence[first]
            if characters[first] == "\n":
                characters[second if best.tail_first else first] = "\r"
        else:
            characters.pop(first, None)
            confidence.pop(first, None)
    return best._replace(characters=characters, confidence=confidence)


def _signs(frames: bytes, roles: Roles) -> dict[int, tuple[str, float]]:
    """Frames that are seen with digits only before them. The sample may have missed them, so the whole tape is read."""
    unsigned = {frame: role for frame, role in roles.items() if role != SIGN}
    shapes = b" " + frames.translate(shapes_of(unsigned)) + b" "
    before = Counter(frames[match.start()] for match in re.finditer(rb" \?(?=[d.]*d[d.]* )", shapes))
    after = Counter(frames[match.start() - 1] for match in re.finditer(rb"\?(?<=[d.]\?)", shapes))
    signs = [frame for frame, count in before.most_common(2) if count > 3 * after[frame]]
    signs = [frame for frame in signs if before[frame] >= 0.25 * frames.count(frame)]
    if len(signs) == 2:
        # With both signs written, a series is as smooth as its negative.
        return {signs[0]: ("+", 0.75), signs[1]: ("-", 0.75)}
    always = bool(signs) and before[signs[0]] >= 0.99 * shapes.count(b" d") + 0.99 * before[signs[0]]
    return {frame: ("-", 0.5 if always else 1 - 0.5 ** min(before[frame], 50)) for frame in signs}


def _ordered(frames: bytes, roles: Roles, tail_first: bool) -> _Proposal | None:
    """The proposal for one set of roles and one direction."""
    having = {role: [frame for frame, own in roles.items() if own == role] for role in (DIGIT, POINT, SEPARATOR)}
    signs = _signs(frames[:2_000_000], roles)
    characters = {frame: str(stand_in) for stand_in, frame in enumerate(having[DIGIT])}
    characters |= dict.fromkeys(having[POINT], ".") | dict.fromkeys(having[SEPARATOR], " ")
    characters |= {frame: sign for frame, (sign, _) in signs.items()}
    table = "".join(characters.get(frame, OTHER) for frame in range(256)).encode()
    words = _lively(frames, 40).translate(table).decode().split()
    with_digits = [word for word in words if re.search("[0-9]", word)]
    share = sum(bool(NUMBER.fullmatch(word)) for word in with_digits) / max(len(with_digits), 1)
    ordering = order_digits(words) if share >= 0.7 and having[SEPARATOR] else None
    if ordering is None:
        return None
    confidence = dict.fromkeys(characters, 1.0) | {frame: sure for frame, (_, sure) in signs.items()}
    for frame, digit, sure in zip(having[DIGIT], ordering.digits, ordering.confidence, strict=True):
        characters[frame], confidence[frame] = str(digit), float(sure)
    # The separator that ends the tape ends its lines too. Failing that, it is the rarest.
    last = next((frame for frame in frames[:-3:-1] if frame in having[SEPARATOR]), None)
    rarest = min(having[SEPARATOR], key=frames.count)
    is_common = last is None or frames.count(last) > 2 * frames.count(rarest)
    characters[rarest if last is None or is_common else last] = "\n"
    return _Proposal(characters, confidence, tail_first, ordering, share)
