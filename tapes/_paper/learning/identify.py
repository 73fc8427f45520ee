"""Which code a tape is in, and which way it was threaded: the one choice that every action shares.

Each reading earns points, roughly the logarithm of its odds: from the model of language, from the smoothness of its
numbers, and from how usual its orientation is. The best one must also fit, or the tape is in no known code.
"""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from tapes._paper.code.encoding import tape_ends
from tapes._paper.code.frames import LEADER, TRACKS, TRAILER
from tapes._paper.code.orientation import ORIENTATIONS, UPRIGHT, Orientation
from tapes._paper.code.table import (
    ALWAYS,
    BLANK,
    BUILT_IN,
    DAMAGED,
    DELETE,
    LOWER,
    UPPER,
    Code,
    frames_named,
    load_code,
    parity_holds,
    title_of,
    width_of,
    with_any_parity,
)
from tapes._paper.grammar.parsing import WORD
from tapes._paper.grammar.words import number_of
from tapes._paper.learning.language import Sense, gain_from_other_keys, pair_weights, sense_of
from tapes._paper.recovery.aside import LEGIBLE, find_asides, legible_asides, without
from tapes._paper.recovery.census import Build, blank_of, build_of, looks_binary
from tapes._paper.recovery.damage import read_frames
from tapes.common.arrays import Floats

CLEAR_LEAD = 6.0  # points

# What a reading loses before its text is looked at. Most images are upright, and most ASCII has even parity.
_TURNED, _EACH_TURN, _OTHER_PARITY, _LESS_USUAL_CODE = 2.5, 1.0, 10.0, 1.0
_OURS = 50.0
_ASIDE = 5.0  # for each frame that is set aside: a little less than a random byte costs
# What a reading needs to fit.
_LEAST_KNOWN = 0.85
# The most that a frame may cost and that swapping keys may gain, for a reading to fit and to fit beyond doubt. A code
# with no parity knows every frame, so its text must show more. Line ends in the code's own two frames show much.
_LIMITS = {
    "parity": ((4.2, 0.55), (4.0, 0.4)),
    "no parity": ((3.6, 0.35), (3.3, 0.25)),
    "parity and line ends": ((5.0, 1.0), (5.0, 1.0)),
    "line ends": ((4.2, 0.6), (3.8, 0.45)),
}
_LEAST_CHARACTERS, _LEAST_NUMBERS, _LEAST_LETTER_ODDS = 6, 10, -0.1
_LEAST_TEXT = 0.25  # share of the punched frames, letters for the eye apart

_HOPELESS = 0.45  # share of the frames: so many more strangers than the best reading has
_FEW_FRAMES = 20
_CONTENDERS = 150.0  # points behind the best, within which a reading's text and numbers are looked at
_MOST_LOOKS = 12
_WINDOWS, _WINDOW = 8, 2500
_MOST_NUMBERS, _MOST_COLUMNS = 2000, 40
_OPENING = re.compile(r"\A.{0,3}aik tape|\A.{0,7}tape 1\n", re.IGNORECASE | re.DOTALL)
_LEADING_ZERO = re.compile(r"(?<![^\s,;+-])0[0-9]")


@dataclass(frozen=True, eq=False)
class Candidate:
    """One way to read a tape, and the evidence for it. Shares are 0 to 1, and None is evidence not weighed."""

    code: Code
    orientation: Orientation
    known: float  # share of the frames of text that the code has
    parity_errors: int
    unknown: int
    points: float
    cost: float  # of a frame, in the model of language
    share: float  # of the punched frames, letters for the eye apart, that are not set aside
    is_ours: bool  # whether it begins or ends as the tapes that we punch do
    fits: bool = False
    is_doubtful: bool = False  # whether a related code would explain it nearly as well
    gain: float | None = None  # from swapping keys
    smoothness: float | None = None  # 0 for numbers in random order, 1 for a ramp
    text: str = ""  # a sample

    def __str__(self) -> str:
        return f"{code_title(self.code)}, {self.orientation}"


class Verdict(NamedTuple):
    """The readings, the chosen one first; those that give another text and are not clearly worse; and the build.

    `misfit` says what the tape looks like if no reading fits, and is empty if one does.
    """

    ranking: list[Candidate]
    rivals: list[Candidate]
    build: Build
    misfit: str

    @property
    def best(self) -> Candidate:
        return self.ranking[0]

    @property
    def doubt(self) -> str:
        """Why the choice is not clear, or nothing."""
        if self.rivals:
            return f"it may as well be {self.rivals[0]}"
        return "the text is too short or too odd to rule out a related code" * self.best.is_doubtful

    def __str__(self) -> str:
        if self.misfit:
            return f"No known code fits: {self.misfit}."
        if self.rivals:
            return f"Unclear: {self.best}, or {self.rivals[0]}."
        return f"Unclear: {self.best}, but {self.doubt}." if self.doubt else f"Clear: {self.best}."

    def table(self) -> dict[str, list[object]]:
        """The evidence, a row for each reading."""
        names = ("points", "known", "parity_errors", "unknown", "cost", "gain", "smoothness", "fits")
        return {
            "code": [code_title(one.code) for one in self.ranking],
            "orientation": [str(one.orientation) for one in self.ranking],
            **{name: [getattr(one, name) for one in self.ranking] for name in names},
        }


def code_title(code: Code) -> str:
    """A code's name, with its parity if that is not the table's own."""
    if code.name != "ascii" or code not in with_any_parity(load_code("ascii"))[1:]:
        return title_of(code)
    return "ascii with " + {ALWAYS: "track 8 always punched", "none": "no parity", "odd": "odd parity"}[code.parity]


def known_codes() -> list[Code]:
    return [load_code(name) for name in BUILT_IN]


def judge(
    image: bytes, codes: Sequence[Code], orientations: Sequence[Orientation] = ORIENTATIONS, *, any_parity: bool = True
) -> Verdict:
    """Weigh each code in each orientation. Of equals the earlier code and the plainer orientation come first."""
    sample = _sample(image)
    weights = pair_weights(np.frombuffer(sample, np.uint8))
    readings = [
        (form, way, _OTHER_PARITY * (form is not code))
        for way in orientations
        for code in codes
        for form in (with_any_parity(code) if any_parity else [code])
    ]
    # Most readings break the parity at nearly every frame, and are not worth weighing.
    shares = [_share_in_table(sample, code, way) for code, way, _ in readings]
    least = max(shares) - _HOPELESS
    trials = [_weigh(sample, weights, *one) for one, share in zip(readings, shares, strict=True) if share >= least]
    trials.sort(key=lambda trial: -trial.candidate.points)
    count = sum(trial.candidate.points >= trials[0].candidate.points - _CONTENDERS for trial in trials[:_MOST_LOOKS])
    ranking = sorted(map(_closer_look, trials[:count]), key=lambda candidate: -candidate.points)
    close = [other for other in ranking if other.points > ranking[0].points - CLEAR_LEAD]
    ranking += [trial.candidate for trial in trials[count:]]
    # A reading that fits may stand in for the best only if it is nearly as good.
    if best := next((other for other in close if other.fits), None):
        rivals = [other for other in close if other.text.lower() != best.text.lower()]
        build, misfit = Build(width_of(best.code), best.code.parity), ""
    else:
        # To set everything aside may cost least, but shows nothing.
        best = max(ranking, key=lambda candidate: (round(candidate.known * candidate.share, 1), candidate.points))
        rivals, (build, misfit) = [], _diagnosis(sample, ranking)
    return Verdict(sorted(ranking, key=lambda candidate: candidate is not best), rivals, build, misfit)


def _sample(image: bytes) -> bytes:
    """Both ends of the tape and stretches from all along it. A long run of one frame is cut short."""
    if len(image) > _WINDOWS * _WINDOW:
        frames = np.frombuffer(image, np.uint8)
        changes = np.flatnonzero(frames[1:] != frames[:-1])
        if changes.size:
            image = image[max(changes[0] - _WINDOW // 10, 0) : changes[-1] + _WINDOW // 10]
    if len(image) <= _WINDOWS * _WINDOW:
        return image
    starts = np.linspace(0, len(image) - _WINDOW, _WINDOWS).astype(int).tolist()
    return b"".join(image[start : start + _WINDOW] for start in starts)


def _share_in_table(image: bytes, code: Code, way: Orientation) -> float:
    frames = way.turn(image, width_of(code))
    strangers = frames.translate(None, bytes([*code.characters, *code.controls]))
    return 1 - len(strangers) / max(len(frames.translate(None, b"\0\xff")), _FEW_FRAMES)


class _Trial(NamedTuple):
    candidate: Candidate
    frames: bytes  # upright, without what is set aside
    sense: Sense


def _weigh(image: bytes, weights: Floats, code: Code, way: Orientation, handicap: float) -> _Trial:
    whole = way.turn(image, width_of(code))
    weights = weights[::-1] if way.tail_first else weights
    blanks = frames_named(code, BLANK)
    asides = find_asides(whole, code) if blanks else []
    frames = without(whole, asides, blanks[0]) if asides else whole
    upright, original = np.frombuffer(frames, np.uint8), np.frombuffer(whole, np.uint8)
    sense = sense_of(upright, weights, code)

    counts = np.bincount(upright, minlength=256)
    counts[blanks + frames_named(code, DELETE)] = 0
    strangers = set(np.flatnonzero(counts).tolist()) - {*code.characters, *code.controls}
    unknown = sum(int(counts[frame]) for frame in strangers if parity_holds(frame, code.parity))
    parity_errors = int(counts[list(strangers)].sum()) - unknown
    is_aside = upright != original
    lost = sum(int(is_aside[start:end].sum()) for start, end, kind in asides if kind != LEGIBLE)
    share = float(counts.sum() / max(counts.sum() + lost, 1))

    has_our_ends = _has_our_ends(whole, code) and not handicap and not asides
    # Our guard frames tell the code. Blank tape alone tells it only if every frame is one that we punch.
    is_guarded = len(tape_ends(code)[0]) > LEADER and sense.known >= _LEAST_KNOWN
    typed = [*code.characters, *frames_named(code, UPPER), *frames_named(code, LOWER)]
    has_our_ends = has_our_ends and (is_guarded or counts[typed].sum() == counts.sum())
    is_ours = has_our_ends and (is_guarded or code.name in BUILT_IN)
    points = float(
        _OURS * has_our_ends * (1 + is_guarded)
        - sense.cost
        - _ASIDE * float(weights[:-1][is_aside].sum())
        - _TURNED * (way != UPRIGHT)
        - _EACH_TURN * sum(way)
        - _LESS_USUAL_CODE * (code.name == "eia")
        - handicap
    )
    candidate = Candidate(code, way, sense.known, parity_errors, unknown, points, sense.mean_cost, share, is_ours)
    return _Trial(candidate, frames, sense)


def _has_our_ends(frames: bytes, code: Code) -> bool:
    head, tail = tape_ends(code)
    blank_ends = len(frames) - len(frames.lstrip(b"\0")), len(frames) - len(frames.rstrip(b"\0"))
    return blank_ends == (LEADER, TRAILER) and frames.startswith(head) and frames.endswith(tail)


def _closer_look(trial: _Trial) -> Candidate:
    """Add what only the text shows. Numbers read well from either end, but are smooth from one."""
    candidate = trial.candidate
    text = read_frames(trial.frames, candidate.code).text
    opens = bool(_OPENING.match(text))
    words = WORD.findall(text.replace(DAMAGED, ""))
    words = words[max(len(words) - _MOST_NUMBERS, 0) // 2 :][:_MOST_NUMBERS]
    numbers = [number for number in map(number_of, words) if number is not None and not math.isnan(number)]
    roughness = _roughness(numbers)
    # Some programs pad every number with zeros, so these count for little however many they are.
    zeros = min(1.5 * len(_LEADING_ZERO.findall(text)), CLEAR_LEAD + _TURNED + _EACH_TURN)
    gain = gain_from_other_keys(trial.sense, candidate.code)
    is_text = candidate.known >= _LEAST_KNOWN and candidate.share >= _LEAST_TEXT and bool(text.strip())
    has_parity = candidate.code.parity in ("odd", "even") or width_of(candidate.code) > 6
    has_line_ends = trial.sense.has_line_ends and candidate.known >= 0.95
    evidence = " and ".join(["parity"] * has_parity + ["line ends"] * has_line_ends) or "no parity"
    fits, is_sure = (candidate.cost <= cost and gain <= most for cost, most in _LIMITS[evidence])
    # A table of few values, such as rows of zeros, is odd as a language but plain as numbers.
    fits |= has_parity and len(numbers) >= max(0.95 * len(words), _LEAST_NUMBERS)
    if not has_line_ends:
        is_sure &= trial.sense.characters >= _LEAST_CHARACTERS and trial.sense.letter_odds >= _LEAST_LETTER_ODDS
    is_ours = candidate.is_ours or opens
    return replace(
        candidate,
        points=candidate.points + _OURS * opens - math.sqrt(len(numbers)) * math.log(roughness) - zeros,
        is_ours=is_ours,
        fits=bool(is_ours or (is_text and fits)),
        is_doubtful=not (is_ours or is_sure),
        gain=gain,
        smoothness=1 - roughness if len(numbers) > 4 else None,
        text=text,
    )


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


def _diagnosis(image: bytes, ranking: Sequence[Candidate]) -> tuple[Build, str]:
    """What a tape that fits no code looks like, and what to do."""
    rest = without(image, legible_asides(image)) if blank_of(image) == 0 else image
    if len(rest.translate(None, b"\0\xff")) < 0.2 * len(image.translate(None, b"\0\xff")):
        return build_of(image), f"it holds little but {LEGIBLE}; `saik3 tape draw` shows them"
    build, learn = build_of(rest), "`saik3 tape learn` makes a table"
    if looks_binary(rest, build):
        return build, f"it looks binary ({build}), and holds no text to read; `saik3 tape draw` shows its holes"
    if build.tracks < TRACKS and (build.tracks < 7 or build.parity == "none"):
        return build, f"it looks like a tape of another width ({build}), in an unknown code; {learn}"
    wording = f"it looks like text in an unknown code ({build}); {learn}"
    nearest = max(ranking, key=lambda candidate: (candidate.share > 0.5 and candidate.known > 0.6, -candidate.cost))
    if nearest.share > 0.5 and nearest.known > 0.6 and nearest.cost < _ASIDE:
        wording += f". The nearest reading is {nearest}: to see it, name that code"
    return build, wording
