"""Which code a tape is in, and which way it was threaded.

Each reading earns points, roughly the logarithm of its odds. Unknown frames and ill-formed words tell the code and the
track order. Numbers read well from either end, so the direction also needs their smoothness, or the order of letters.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from tapes._paper.code.encoding import tape_ends
from tapes._paper.code.frames import LEADER, TRAILER
from tapes._paper.code.orientation import ORIENTATIONS, UPRIGHT, Orientation
from tapes._paper.code.table import BLANK, DAMAGED, DELETE, Code, frames_named, parity_holds
from tapes._paper.grammar.parsing import KEYWORDS, WORD
from tapes._paper.grammar.words import number_of
from tapes._paper.recovery.damage import read_frames

CLEAR_LEAD = 4.0  # points
_LEAST_KNOWN, _LEAST_SENSE = 0.85, 0.7
_MOST_COLUMNS = 40
_FRAMES_READ = 400_000
_WINDOWS, _WINDOW = 8, 1500

_OPENING = re.compile(r"\A.{0,3}aik tape|\A.{0,7}tape 1\n", re.IGNORECASE | re.DOTALL)
_STATEMENT = re.compile(rf"(?im)^(?:{'|'.join(KEYWORDS)}|begin|comment|procedure|real|integer)\b")
# Pairs of letters that are far commoner than their mirror images in English, ALGOL, German, Polish or Hungarian.
_PAIRS = "th he nd ng nt ou qu ch sh wh st ly ck gh pr tr br fr gr pl ld nc ct io ea ow cz sz rz gy ny cs ap".split()  # noqa: SIM905
_AHEAD = re.compile("|".join([*_PAIRS, r"\w[,;.:!?]\s", r"\(\w", r"\w\)", ":="]))
_BEHIND = re.compile("|".join([*(pair[::-1] for pair in _PAIRS), r"\s[,;.:!?][a-z]", r"\w\(\s", r"\s\)\w", "=:"]))
_LETTERS = re.compile(r"[^\W\d_]+")


@dataclass(frozen=True, eq=False)
class Candidate:
    """One way to read a tape, and the evidence for it. Shares are 0 to 1, and None is evidence not weighed."""

    code: Code
    orientation: Orientation
    known: float  # share of the punched frames that the code has
    parity_errors: int
    unknown: int
    points: float
    sense: float | None = None  # share of the text in well-formed words and numbers
    smoothness: float | None = None  # 0 for numbers in random order, 1 for a ramp
    is_ours: bool = False  # whether it begins or ends as the tapes that we punch do
    text: str = ""  # a sample

    @property
    def fits(self) -> bool:
        return self.is_ours or (self.known >= _LEAST_KNOWN and (self.sense or 0) >= _LEAST_SENSE)

    def __str__(self) -> str:
        return f"{self.code.name}{' (provisional)' * self.code.provisional}, {self.orientation}"


def rank(image: bytes, codes: Sequence[Code], orientations: Sequence[Orientation] = ORIENTATIONS) -> list[Candidate]:
    """Every reading, the likeliest first. Of equals the earlier code and the plainer orientation come first."""
    if len(image) > _FRAMES_READ:
        image = image[: _FRAMES_READ // 2] + image[-_FRAMES_READ // 2 :]
    candidates = [_weigh(image, code, orientation) for orientation in orientations for code in codes]
    return sorted(candidates, key=lambda candidate: (not candidate.fits, candidate.sense is None, -candidate.points))


def rivals(ranking: Sequence[Candidate]) -> list[Candidate]:
    """The readings that give another text than the best, and are not clearly worse."""
    best = ranking[0]
    return [
        other
        for other in ranking[1:]
        if other.fits and other.points > best.points - CLEAR_LEAD and other.text.lower() != best.text.lower()
    ]


def _weigh(image: bytes, code: Code, orientation: Orientation) -> Candidate:
    frames = orientation.turn(image)
    counts = np.bincount(np.frombuffer(frames, np.uint8), minlength=256)
    leader_is_blank = bool(frames) and all(code.controls.get(frame) == BLANK for frame in frames[:3])
    counts[frames_named(code, BLANK) + frames_named(code, DELETE)] = 0
    strangers = [frame for frame in np.flatnonzero(counts).tolist() if frame not in {*code.characters, *code.controls}]
    unknown = int(sum(counts[frame] for frame in strangers if parity_holds(frame, code.parity)))
    parity_errors = int(counts[strangers].sum()) - unknown
    known = float(1 - (unknown + parity_errors) / counts.sum()) if counts.any() else 0.0
    points = -5.0 * unknown - 2.0 * parity_errors + 2 * leader_is_blank + 2 * (orientation == UPRIGHT)
    if known < 0.6:
        return Candidate(code, orientation, known, parity_errors, unknown, points)

    whole = read_frames(frames, code).text
    text = _sample(whole).replace(DAMAGED, "")
    words = text.split()
    odd = [word for word in words if not _is_well_formed(word)]
    sense = 1 - sum(map(len, odd)) / max(sum(map(len, words)), 1) if words else 0.0
    numbers = [number for number in map(number_of, WORD.findall(text)) if number is not None and not math.isnan(number)]
    roughness = _roughness(numbers)
    ahead, behind = (len(pattern.findall(text.lower())) for pattern in (_AHEAD, _BEHIND))
    opening = bool(_OPENING.match(whole))
    head, tail = tape_ends(code)
    has_our_ends = frames.startswith(head) and frames.endswith(tail) and _blank_ends(frames) == (LEADER, TRAILER)
    # Blank tape alone tells the direction, but not the code.
    is_ours = opening or (has_our_ends and len(head) > LEADER and known >= _LEAST_KNOWN)
    points += (
        50 * (opening + has_our_ends)
        + 3 * min(len(_STATEMENT.findall(text)), 5)
        - sum(2 + len(word) / 4 for word in odd)
        + 1.5 * (ahead - behind) / math.sqrt(ahead + behind + 1)
        - math.sqrt(len(numbers)) * math.log(roughness)
        + whole.endswith("\n")
        - whole.startswith("\n")
    )
    smoothness = 1 - roughness if len(numbers) > 4 else None
    return Candidate(code, orientation, known, parity_errors, unknown, points, sense, smoothness, is_ours, text)


def _blank_ends(frames: bytes) -> tuple[int, int]:
    return len(frames) - len(frames.lstrip(b"\0")), len(frames) - len(frames.rstrip(b"\0"))


def _sample(text: str) -> str:
    """Whole words from all along the text."""
    if len(text) <= _WINDOWS * _WINDOW:
        return text
    starts = np.linspace(0, len(text) - _WINDOW, _WINDOWS).astype(int).tolist()
    windows = [text[start : start + _WINDOW] for start in starts]
    return "\n".join(re.sub(r"\A[^\s,;]{1,30}|[^\s,;]{1,30}\Z", "", window) for window in windows)


def _is_well_formed(word: str) -> bool:
    """Numbers; or letters in a usual case, with few changes to digits and signs; or a sign or two."""
    if all(number_of(part) is not None for part in re.findall(r"[+-]?[^,;+-]+|[+-]", word)) or number_of(word):
        return not re.search(r"[,;]{2}|[0-9]{19}", word)
    letters = _LETTERS.findall(word)
    if not letters:
        return len(word) <= 2 and not re.fullmatch("[0-9][+-]", word)
    usual_case = all(part.islower() or part.isupper() or part.istitle() for part in letters)
    return usual_case and len(word) <= 40 and len(re.findall(r"[0-9][^\W\d_]|[^\w\s]{3}", word)) <= len(word) // 8


def _roughness(numbers: list[float]) -> float:
    """How far a number's rank lies from that of the last one in its column, as a share of what chance gives."""
    if len(numbers) <= 4:
        return 1.0
    ordered = np.sort(numbers)
    ranks = (np.searchsorted(ordered, numbers) + np.searchsorted(ordered, numbers, side="right")) / 2
    chance = 2 * np.dot(np.sort(ranks), 2 * np.arange(ranks.size) - ranks.size + 1) / ranks.size**2
    if chance == 0:
        return 1.0
    lags = range(1, min(_MOST_COLUMNS, ranks.size // 5) + 1)
    return float(np.clip(min(np.abs(ranks[lag:] - ranks[:-lag]).mean() for lag in lags) / chance, 1e-3, 1))
