"""A decoded tape, with its damage."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import Counter
from enum import IntEnum
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapes._paper.code.encoding import marks_of
from tapes._paper.code.frames import FEED, Frames, Indices, Mask, Place, neighbours
from tapes._paper.code.table import BLANK, DELETE, LOWER, UPPER, Code, frames_named
from tapes._paper.grammar.words import NUMBER_CHARACTERS
from tapes._paper.recovery.aside import Aside
from tapes.common.advice import option
from tapes.common.arrays import runs
from tapes.common.errors import InputError

_LEAST_HABIT = 4  # lines
_NUMBER_POINTS = np.array([ord(character) for character in NUMBER_CHARACTERS], np.uint32)


def of_numbers(points: NDArray[np.uint32]) -> Mask:
    """Which of these code points are characters of numbers."""
    return np.asarray((points[:, None] == _NUMBER_POINTS).any(axis=1))


def is_padding(frames: Frames, starts: Indices, ends: Indices, code: Code) -> Mask:
    """Which runs of blanks give the carriage time to return: they follow most line ends, and have one length."""
    is_line_end = np.isin(frames, [frame for frame, pair in code.characters.items() if pair[0] == "\n"])
    follows = (starts > 0) & is_line_end[starts - 1]
    counts = np.bincount(np.minimum(ends - starts, FEED)[follows], minlength=1)
    is_habit = counts.max() >= max(0.5 * np.count_nonzero(is_line_end), _LEAST_HABIT)
    return np.asarray(follows & (ends - starts == counts.argmax()) & is_habit)


class Cause(IntEnum):
    """Why a frame cannot be trusted.

    A lone blank (one or two among punched frames) may be a character that lost its only hole, as the digits 0, 1, 2, 4
    and 8 of `optima` can. A false delete is one hole from a character. After a damaged shift, the case is not known.
    """

    PARITY = 1
    UNKNOWN = 2
    LONE_BLANK = 3
    BLANK_IN_NUMBER = 4
    FALSE_DELETE = 5
    STRAY = 6
    DOUBTFUL_CASE = 7

    def __str__(self) -> str:
        return _WORDING[self]


_WORDING = {
    Cause.PARITY: "parity error",
    Cause.UNKNOWN: "unknown frame",
    Cause.LONE_BLANK: "parity error or lone blank",
    Cause.BLANK_IN_NUMBER: "blank tape inside a number",
    Cause.FALSE_DELETE: "parity error or delete",
    Cause.STRAY: "stray hole in blank tape",
    Cause.DOUBTFUL_CASE: "case lost with a damaged shift",
}


# What marks a text but does not stop it, since no hole need be wrong.
SOUND = (Cause.UNKNOWN, Cause.BLANK_IN_NUMBER, Cause.STRAY)


class Damage(NamedTuple):
    """A frame that cannot be trusted, and what it was if one hole is wrong; "" is a frame that prints nothing.

    `candidates` is empty if one hole does not explain it.
    """

    cause: Cause
    candidates: tuple[str, ...]
    description: str


class Reading:
    """A decoded tape. `printed` has each frame's character or 0, `upper` its case, and `causes` its damage or 0.

    Each damaged frame but a stray hole stands in `text` as U+FFFD. `place` words the position of a frame, and `splices`
    are the first frames of later reels. `asides` are no text, and nor are the checksums at `sums`.
    """

    def __init__(
        self,
        code: Code,
        frames: Frames,
        printed: NDArray[np.uint32],
        upper: Mask,
        causes: NDArray[np.uint8],
        place: Place,
        splices: tuple[int, ...],
        asides: tuple[Aside, ...],
        sums: Indices,
    ) -> None:
        self.code, self.frames, self.printed, self.upper, self.causes = code, frames, printed, upper, causes
        self.place, self.splices, self.asides, self.sums = place, splices, asides, sums
        self.damaged = np.flatnonzero(causes != 0)
        self.text: str = printed[printed != 0].astype("<u4", copy=False).tobytes().decode("utf-32-le")
        if marks := marks_of(code):
            self.text = re.sub(f"([{marks}]+)([^{marks}\n\ufffd])", r"\2\1", self.text)

    @cached_property
    def offsets(self) -> Indices:
        """The frame of each character of the text."""
        return np.flatnonzero(self.printed)

    def place_of(self, index: int) -> str:
        """Where the character at `index` is, or the text's end."""
        return self.place(int(self.offsets[min(index, self.offsets.size - 1)]) if self.offsets.size else 0)

    def named(self, *controls: str) -> Mask:
        """Which frames are one of these controls."""
        found = np.zeros(self.frames.size, bool)
        for frame in (frame for control in controls for frame in frames_named(self.code, control)):
            found |= self.frames == frame
        for start, end, _ in self.asides:
            found[start:end] = BLANK in controls
        found[self.damaged] = found[self.sums] = False
        return found

    def aside_at(self, offset: int) -> Aside | None:
        at = bisect_right(self.asides, offset, key=lambda aside: aside.start) - 1
        return self.asides[at] if at >= 0 and offset < self.asides[at].end else None

    def with_cause(self, *causes: Cause) -> Indices:
        return np.extract(np.isin(self.causes[self.damaged], causes), self.damaged)

    def damage(self, offset: int) -> Damage:
        frame, cause, code = int(self.frames[offset]), Cause(self.causes[offset]), self.code
        candidates: set[str] = set()
        if cause == Cause.DOUBTFUL_CASE:
            candidates = set(code.characters[frame])
        elif cause not in (Cause.UNKNOWN, Cause.BLANK_IN_NUMBER):
            for source in [frame, *neighbours(frame)]:
                if source in code.characters:
                    candidates.add(code.characters[source][int(self.upper[offset])])
                elif source in code.controls:
                    candidates |= {""} if code.controls[source] in (BLANK, DELETE, LOWER, UPPER) else {"", "\n"}
            if "\r" in candidates:
                candidates = candidates - {"\r"} | {"", "\n"}
        description = f"{cause!s} (hex {frame:02X}) at {self.place(int(offset))}"
        return Damage(cause, tuple(sorted(candidates)), description)

    def candidates(self, index: int) -> tuple[str, ...]:
        """What the damaged character at `index` of the text may have been."""
        return self.damage(self.offsets[index]).candidates

    def refuse_damage(self, but: Indices | None = None) -> None:
        """Raise if any frame is damaged, `but` these."""
        damaged = self.damaged if but is None else np.setdiff1d(self.damaged, but)
        if not damaged.size:
            return
        shown = "; ".join(self.damage(offset).description for offset in damaged[:10])
        more = f"; and {damaged.size - 10} more" if damaged.size > 10 else ""
        what, remedy = "is damaged", "`saik3 tape merge` mends it from several reads"
        if (self.causes[damaged] == Cause.UNKNOWN).all():
            what, remedy = (
                "has frames that its table lacks",
                "a table with these frames reads them (`saik3 tape learn`)",
            )
        raise InputError(
            f"the tape {what}, read in the {self.code.name} code: {shown}{more}. `saik3 tape inspect` lists "
            f"them; {remedy}, and {option('--salvage', 'salvage=True')} goes on without them"
        )

    def as_printed(self) -> str:
        """The text with no mark for blank tape inside a number, which the printer passed over."""
        cuts = np.searchsorted(self.offsets, self.with_cause(Cause.BLANK_IN_NUMBER)).tolist()
        return "".join(self.text[start + 1 : end] for start, end in pairwise([-1, *cuts, len(self.text)]))

    def marks(self) -> list[str]:
        """A warning for each kind of damage, which counts it and says what became of it."""
        notes = []
        for cause in Cause:
            if not (at := self.with_cause(cause)).size:
                continue
            frames = Counter(self.frames[at].tolist()).most_common()
            kinds = ", ".join(f"{frame:02X} × {count}" for frame, count in frames[:8]) + ", ..." * (len(frames) > 8)
            what = f"{at.size} unknown frame{'s' * (at.size > 1)} of sound parity (hex {kinds})"
            outcome = "ignored" if cause in (Cause.STRAY, Cause.BLANK_IN_NUMBER) else "marked as U+FFFD"
            notes.append(f"{what if cause == Cause.UNKNOWN else str(cause)}, {outcome}: {self.places(at.tolist())}")
        return notes

    def doubts(self) -> list[str]:
        """Warnings of what passes for sound tape, but may not be."""
        starts, ends = runs(self.named(BLANK))
        is_odd = ~is_padding(self.frames, starts, ends, self.code)
        starts, ends = starts[is_odd], ends[is_odd]
        splices = np.array(self.splices, np.intp)
        edges = np.concatenate([starts - 1, ends, splices - 1, splices]).clip(0, self.frames.size - 1)
        inner = (starts > 0) & (ends < self.frames.size)
        lone = starts[(ends - starts < FEED) & inner]
        if self.code.parity != "odd":
            edges, lone = edges[:0], lone[:0]
        starts, ends = runs(self.named(DELETE))
        inner = (starts > 0) & (ends < self.frames.size)
        starts, ends = starts[inner], ends[inner]
        found = {
            "a number touches blank tape or a reel's end, where parity cannot show a wrong hole": edges[
                of_numbers(self.printed[edges])
            ],
            "a lone blank among letters was skipped, but may be a character that lost its only hole": lone,
            "deletes inside a number were skipped, as a typist's corrections": starts[
                of_numbers(self.printed[starts - 1]) & of_numbers(self.printed[ends])
            ],
            "a control key between two digits or signs was taken to part two numbers": np.flatnonzero(
                (self.printed == ord("\n")) & np.isin(self.frames, list(self.code.controls))
            ),
            "a `cancel record` was ignored, so what stands before it may be void": np.flatnonzero(
                self.named("cancel record")
            ),
        }
        doubts = [f"{doubt}: {self.places(sorted(set(at.tolist())))}" for doubt, at in found.items() if at.size]
        for kind in dict.fromkeys(aside.kind for aside in self.asides):
            own = [aside for aside in self.asides if aside.kind == kind]
            size = sum(end - start for start, end, _ in own)
            places = self.places([aside.start for aside in own])
            doubts.append(f"set aside as {kind}, {size} frame{'s' * (size > 1)} in all: from {places}")
        return doubts

    def places(self, offsets: list[int], most: int = 5) -> str:
        more = f" and {len(offsets) - most} more" if len(offsets) > most else ""
        return ", ".join(map(self.place, offsets[:most])) + more
