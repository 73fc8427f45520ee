"""A decoded tape, with its damage."""

from __future__ import annotations

import re
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tapes._paper.code.encoding import marks_of
from tapes._paper.code.frames import FEED, Frames, Indices, Mask, Place, neighbours
from tapes._paper.code.table import BLANK, DELETE, LOWER, UPPER, Code, frames_named
from tapes._paper.grammar.words import NUMBER_CHARACTERS
from tapes.common.arrays import runs
from tapes.common.errors import InputError

_NUMBER_POINTS = np.array([ord(character) for character in NUMBER_CHARACTERS], np.uint32)


def of_numbers(points: NDArray[np.uint32]) -> Mask:
    """Which of these code points are characters of numbers."""
    return np.asarray((points[:, None] == _NUMBER_POINTS).any(axis=1))


class Cause(IntEnum):
    """Why a frame cannot be trusted."""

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
    are the first frames of later reels.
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
    ) -> None:
        self.code, self.frames, self.printed, self.upper, self.causes = code, frames, printed, upper, causes
        self.place, self.splices = place, splices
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
        found[self.damaged] = False
        return found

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

    def refuse_damage(self) -> None:
        if self.damaged.size:
            shown = "; ".join(self.damage(offset).description for offset in self.damaged[:10])
            more = f"; and {self.damaged.size - 10} more" if self.damaged.size > 10 else ""
            remedy = "`saik3 tape merge` mends it from several reads"
            if (self.causes[self.damaged] == Cause.UNKNOWN).all():
                remedy = "a code table with these frames reads them (`saik3 tape learn`)"
            raise InputError(
                f"the tape is damaged, read in the {self.code.name} code: {shown}{more}. `saik3 tape inspect` lists "
                f"the damage; {remedy}, and --salvage goes on without it"
            )

    def doubts(self) -> list[str]:
        """Warnings of what passes for sound tape, but may not be."""
        starts, ends = runs(self.named(BLANK))
        splices = np.array(self.splices, np.intp)
        edges = np.concatenate([starts - 1, ends, splices - 1, splices]).clip(0, self.frames.size - 1)
        lone = starts[(ends - starts < FEED) & (starts > 0) & (ends < self.frames.size)]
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
            "a `cancel record` was ignored, so what stands before it may be void": np.flatnonzero(
                self.named("cancel record")
            ),
        }
        return [f"{doubt}: {self.places(sorted(set(at.tolist())))}" for doubt, at in found.items() if at.size]

    def places(self, offsets: list[int], most: int = 5) -> str:
        more = f" and {len(offsets) - most} more" if len(offsets) > most else ""
        return ", ".join(map(self.place, offsets[:most])) + more
