"""Learning the code of a numeric tape without a transcript: first the punctuation, then the order of the digits.

1. The ten digits and the point are the frames that describe the shapes of the words in the fewest bits.
2. Separators and signs are told from what stands between the numbers. A comma between numbers becomes a space.
3. The digits' order and the direction are those in which the logs' first and second differences are smallest.
"""

from __future__ import annotations

import math
import re
from collections import Counter
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from tapes._paper.code.orientation import Orientation
from tapes._paper.code.table import parity_holds
from tapes._paper.learning.digit_order import NUMBER, Ordering, order_digits
from tapes._paper.learning.punctuation import DIGIT, OTHER, POINT, Punctuation, Roles
from tapes._paper.learning.separators import separators_and_signs
from tapes._paper.learning.table_writing import Learned, learned_code
from tapes._paper.recovery.census import blank_of, delete_of, parity_of, without_leader
from tapes.common.advice import option
from tapes.common.errors import MethodError

SURE = 0.95
_LEAST_SIGNIFICANCE = 3.0  # standard errors
_LEAST_CONFIDENCE = 0.3  # in the digits; an order that only its mirror rivals has a half
_LEAST_DISTINCT = 20  # numbers
_WINDOW = 1000


class _Proposal(NamedTuple):
    characters: dict[int, str]
    confidence: dict[int, float]
    tail_first: bool
    ordering: Ordering
    share: float  # of the words with digits, those that are numbers


def learn_from_numbers(image: bytes, source: str, *, mirrored: bool = False) -> Learned:
    """The digits, the point, the signs and the separators of a tape of logs, each with its confidence.

    `mirrored` takes 9 - d for each digit d, which is as smooth.
    """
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
            f"give {option('--transcript')} with the text of some part of it"
        )
    best = max(proposals, key=lambda proposal: round(proposal.share, 3))
    keys, confidence = dict(best.characters), dict(best.confidence)
    if mirrored:
        for frame in (frame for frame, key in best.characters.items() if key.isdigit()):
            keys[frame], confidence[frame] = str(9 - int(keys[frame])), best.ordering.mirror
    code = learned_code(source, {frame: (key, key) for frame, key in keys.items()}, {}, blank, parity)
    warnings = _warnings(keys, confidence, best.ordering.mirror, mirrored)
    return Learned(code, str(Orientation(tail_first=best.tail_first)), confidence, warnings)


def _warnings(keys: dict[int, str], confidence: dict[int, float], mirror: float, mirrored: bool) -> tuple[str, ...]:
    doubtful = sorted({keys[frame] for frame, sure in confidence.items() if sure < SURE})
    if not doubtful:
        return ()
    way_out = f"check them against the log's expected values, or give {option('--transcript')}"
    if mirror > 1 - SURE and not mirrored:
        mirrored_option = option("--mirrored", "mirrored=True")
        way_out += f". They are as smooth with 9 - d for each digit d, as 7.65 for 2.34, which {mirrored_option} takes"
    return (f"the tape does not settle {' '.join(map(repr, doubtful))}, so the numbers may be wrong; {way_out}",)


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
    frames = frames.translate(None, bytes(frame for frame in range(256) if not parity_holds(frame, parity)))
    if len(set(frames)) < 11:
        return None
    twins = _twins(frames[:100_000] + frames[100_000:][-100_000:])
    single = frames.translate(None, bytes(twins.values()))
    sample = _lively(single, 5)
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
    if best.ordering.significance < _LEAST_SIGNIFICANCE or best.ordering.confidence.mean() < _LEAST_CONFIDENCE:
        return None
    confidence = dict(best.confidence)
    for frame, character in best.characters.items():
        if roles.get(frame) in (DIGIT, POINT):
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
                # It may as well be the minus of a column that is negative throughout.
                confidence[first if best.tail_first else second] = 0.5
        else:
            characters.pop(first, None)
            confidence.pop(first, None)
    return best._replace(characters=characters, confidence=confidence)


def _is_no_point(words: list[str], ends_tape: bool) -> bool:
    """A point that only leads some numbers is a minus; one that ends the tape but no other number is the new line."""
    pointed = [word for word in words if "." in word]
    leading, trailing = (sum(word[end] == "." for word in pointed) for end in (0, -1))
    is_minus = 0.98 * len(pointed) < leading < 0.9 * len(words)
    return is_minus or (ends_tape and trailing < 0.02 * len(pointed))


def _ordered(frames: bytes, roles: Roles, tail_first: bool) -> _Proposal | None:
    """The proposal for one set of roles and one direction."""
    digits, points = ([frame for frame, own in roles.items() if own == role] for role in (DIGIT, POINT))
    keys = separators_and_signs(frames, digits + points) | dict.fromkeys(points, (".", 1.0))
    characters = {frame: key for frame, (key, _) in keys.items()}
    characters |= {frame: str(stand_in) for stand_in, frame in enumerate(digits)}
    table = "".join(characters.get(frame, OTHER) for frame in range(256)).encode()
    words = re.findall(r"[+-]?[^\s+-]+", _lively(frames, 40).translate(table).decode())
    with_digits = [word for word in words if re.search("[0-9]", word)]
    share = sum(bool(NUMBER.fullmatch(word)) for word in with_digits) / max(len(with_digits), 1)
    if len(set(with_digits)) < _LEAST_DISTINCT or _is_no_point(with_digits, frames[-1] in points):
        return None
    negatives = re.findall(r"-[0-9.]+", frames[:2_000_000].translate(table).decode())
    ordering = order_digits(words, negatives) if share >= 0.7 else None
    if ordering is None:
        return None
    confidence = {frame: sure for frame, (_, sure) in keys.items()}
    for frame, digit, sure in zip(digits, ordering.digits, ordering.confidence, strict=True):
        characters[frame], confidence[frame] = str(digit), float(sure)
    return _Proposal(characters, confidence, tail_first, ordering, share)
