"""The reels of one job, identified, turned upright and spliced."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from tapes._paper.code.encoding import encode
from tapes._paper.code.frames import Place, frame_place
from tapes._paper.code.orientation import ORIENTATIONS, UPRIGHT, Orientation
from tapes._paper.code.table import (
    BLANK,
    DAMAGED,
    TEN,
    Code,
    CodeLike,
    as_code,
    frames_named,
    load_code,
    title_of,
    width_of,
    with_any_parity,
)
from tapes._paper.grammar.content import DataTape
from tapes._paper.grammar.parsing import Parser
from tapes._paper.images.files import Reel, read_reel
from tapes._paper.recovery.aside import STRAY, Aside, find_asides, frayed_ends, without
from tapes._paper.recovery.damage import read_frames
from tapes._paper.recovery.reading import Cause, Reading
from tapes._paper.recovery.salvage import data_tape_of
from tapes.common.advice import option
from tapes.common.errors import InputError, MethodError

_HEAD = 4096
# Shares of the characters: a given code that leaves more of them damaged, or unknown, is not the tape's.
_MOST_DAMAGED, _MOST_UNKNOWN = 0.1, 0.5


class Job(NamedTuple):
    """Reels as one reading. `choice` says how they were read if that was not given, and `warnings` what is in doubt.

    `misfit` says why some reel makes no sense in any way that was tried, and is empty if all do.
    """

    reading: Reading
    orientations: tuple[Orientation, ...]
    choice: str
    warnings: tuple[str, ...]
    misfit: str


class _Choice(NamedTuple):
    code: Code
    ways: list[Orientation]
    wording: str = ""
    warnings: tuple[str, ...] = ()
    misfit: str = ""


def open_job(
    reels: Sequence[Reel],
    code: CodeLike | None,
    orientation: Orientation | None = None,
    *,
    prose: bool = False,
    for_values: bool = False,
) -> Job:
    """Read the reels, and identify the code and each one's orientation where they are not given.

    If no reading fits, the likeliest is taken, and `misfit` says so. `prose` is as for `read_frames`. With `for_values`
    stray holes between two parts of the text are damage, as they may have been a number.
    """
    table = None if code is None else as_code(code)
    images = [reel for reel in reels if reel.typed is None]
    plain = table or load_code()
    opening = encode("saik tape", plain) if plain is load_code() else None
    if not images:
        choice = _Choice(_keyboard_of(reels), [])
    elif table and orientation and len(with_any_parity(table)) == 1:
        choice = _Choice(table, [orientation] * len(images))
    elif not orientation and opening and all(opening in reel.image[:_HEAD] for reel in images):
        choice = _Choice(plain, [UPRIGHT] * len(images), "" if code else f"{title_of(plain)}, {UPRIGHT}")
    else:
        choice = _identified(images, table, orientation)
    remaining = iter(choice.ways)
    ways = tuple(next(remaining) if reel.typed is None else UPRIGHT for reel in reels)
    reading = _spliced(reels, ways, choice.code, prose, for_values)
    warnings = (*(warning for reel in reels for warning in reel.warnings), *choice.warnings)
    return Job(reading, ways, choice.wording, warnings, choice.misfit)


def _keyboard_of(reels: Sequence[Reel]) -> Code:
    """A code that has just the characters of typed reels, so that they are read as a tape is."""
    for reel in reels:
        if (at := (reel.typed or "").find(DAMAGED)) >= 0:
            line = (reel.typed or "").count("\n", 0, at) + 1
            raise InputError(f"{reel.name}, line {line}: a mark of damage (U+FFFD) is left; mend it, or type `gap`")
    keys = sorted(set("\n" + TEN).union(*(reel.typed or "" for reel in reels)) - {"\0"})
    if len(keys) > 254:
        raise InputError(f"{reels[0].name} has more different characters than any tape; check the file")
    characters = {frame: (key, key) for frame, key in enumerate(keys, 1)}
    return Code("typed text", "The text itself.", "none", characters, {0x00: BLANK})


def _identified(reels: Sequence[Reel], given: Code | None, orientation: Orientation | None) -> _Choice:
    from tapes._paper.learning.identify import judge, known_codes

    orientations = [orientation] if orientation else ORIENTATIONS
    verdicts = [judge(reel.image, [given] if given else known_codes(), orientations) for reel in reels]
    if len({verdict.best.code for verdict in verdicts}) > 1:
        # The reels share a code, and the one with the most text tells it.
        surest = max(verdicts, key=lambda verdict: (not verdict.misfit, not verdict.doubt, len(verdict.best.text)))
        verdicts = [judge(reel.image, [surest.best.code], orientations, any_parity=False) for reel in reels]
    code, ways = verdicts[0].best.code, [verdict.best.orientation for verdict in verdicts]
    choices = [str(verdict.best) for verdict in verdicts]
    wording = "; ".join(choices) if len(set(choices)) > 1 else choices[0]
    if code is given and (orientation or set(ways) == {UPRIGHT}):
        wording = ""
    if given and orientation:
        return _Choice(code, ways, wording)
    warnings, misfits = [], []
    for reel, verdict in zip(reels, verdicts, strict=True):
        if verdict.misfit and given:
            misfits.append(
                f"{reel.name} fits the {code.name} code in no orientation: read as {verdict.best}, "
                f"{verdict.best.known:.0%} of its frames are known, but the text makes little sense; "
                "`saik3 tape identify` shows the evidence, and `saik3 tape learn` makes a table"
            )
        elif verdict.misfit:
            misfits.append(f"no known code fits {reel.name}: {verdict.misfit}")
        elif verdict.rivals or (verdict.doubt and not given):
            settle = option("--code and --orientation of `saik3 tape`", "code` and `orientation")
            warnings.append(f"{reel.name} was read as {verdict.best}, but {verdict.doubt}; {settle} settle it")
    return _Choice(code, ways, wording, tuple(warnings), "; ".join(misfits))


def _spliced(reels: Sequence[Reel], ways: Sequence[Orientation], code: Code, prose: bool, strict: bool) -> Reading:
    """One tape without the trailers and leaders between its reels. Messages give a frame's offset in its own file."""
    blank = bytes(frames_named(code, BLANK))
    parts: list[bytes] = []
    asides: list[Aside] = []
    starts, cuts = [0], []
    for number, (reel, way) in enumerate(zip(reels, ways, strict=True)):
        if reel.typed is None:
            frames = way.turn(reel.image, width_of(code))
        else:
            frames = encode(reel.typed.removesuffix("\n") + "\n", code)
        kept = frames.lstrip(blank) if number else frames
        cuts.append(len(frames) - len(kept))
        parts.append(kept.rstrip(blank) if number < len(reels) - 1 else kept)
        for start, end, kind in _asides(parts[-1], code, strict):
            asides.append(Aside(starts[-1] + start, starts[-1] + end, kind))
        starts.append(starts[-1] + len(parts[-1]))

    def place(offset: int) -> str:
        number = min(bisect_right(starts, offset), len(reels)) - 1
        own = offset - starts[number] + cuts[number]
        where = frame_place(len(reels[number].image) - 1 - own if ways[number].tail_first else own)
        return f"{where} of {reels[number].name}" if len(reels) > 1 else where

    return read_frames(b"".join(parts), code, place=place, splices=tuple(starts[1:-1]), prose=prose, asides=asides)


def _asides(frames: bytes, code: Code, strict: bool) -> list[Aside]:
    """What is set aside, which is never the whole reel."""
    asides, blank = find_asides(frames, code), bytes(frames_named(code, BLANK))
    if not strict:
        asides = sorted([*asides, *frayed_ends(without(frames, asides, blank[0]), code)]) if blank else []
    bounds = [0, *(bound for start, end, _ in asides for bound in (start, end)), len(frames)]
    has_text = [bool(frames[start:end].strip(blank)) for start, end in zip(bounds[::2], bounds[1::2], strict=True)]
    if not any(has_text):
        return []
    first, last = has_text.index(True), len(has_text) - 1 - has_text[::-1].index(True)
    return [aside for at, aside in enumerate(asides) if not (strict and aside.kind == STRAY and first <= at < last)]


def typed_job(reels: Sequence[Reel]) -> tuple[str, Place]:
    """The text of typed reels, and the wording of a place in it."""
    texts = [(reel.typed or "").removesuffix("\n") + "\n" for reel in reels]
    starts = [0, *accumulate(map(len, texts[:-1]))]

    def place(index: int) -> str:
        number = bisect_right(starts, index) - 1
        line = texts[number][:-1].count("\n", 0, index - starts[number]) + 1
        return f"line {line} of {reels[number].name}" if len(reels) > 1 else f"line {line}"

    return "".join(texts), place


def is_in_another_code(job: Job, *, is_given: bool) -> bool:
    """Whether the code is wrong, which is not the same as a damaged tape. A code that was given gets more credit."""
    reading = job.reading
    unknown = int((reading.causes[reading.damaged] == Cause.UNKNOWN).sum())
    size = len(reading.text)
    is_spoilt = reading.damaged.size - unknown > _MOST_DAMAGED * size or unknown > _MOST_UNKNOWN * size
    return bool(job.misfit) and (is_spoilt or not is_given)


def fitting_job(
    reels: Sequence[Reel], code: CodeLike | None, orientation: Orientation | None, *, salvage: bool, for_values: bool
) -> Job:
    """The job of `read` and of `numbers`, with all its warnings. Raises if the tape is in no code that was tried."""
    job = open_job(reels, code, orientation, prose=True, for_values=for_values)
    if is_in_another_code(job, is_given=code is not None) and not (salvage and code is not None):
        raise MethodError(job.misfit)
    return job._replace(warnings=(*filter(None, [job.misfit]), *job.warnings, *job.reading.doubts()))


def load_data_tape(paths: Sequence[Path], code: CodeLike | None = None, *, salvage: bool = False) -> DataTape:
    """Read the reels of one job, in order. `warnings` says what was identified and what was salvaged."""
    reels = [read_reel(Path(path), prefers_frames=True) for path in paths]
    if not reels:
        raise InputError("no reel is given; name at least one file")
    if all(reel.typed is not None for reel in reels):
        return Parser(*typed_job(reels)).parse()
    job = open_job(reels, code, for_values=True)
    if is_in_another_code(job, is_given=code is not None):
        raise InputError(job.misfit)
    tape = data_tape_of(job.reading, salvage)
    is_plain = job.reading.code is load_code() and set(job.orientations) == {UPRIGHT}
    chosen = [f"the tape was identified and read as {job.choice}"] if job.choice and not is_plain else []
    return replace(tape, warnings=(*chosen, *filter(None, [job.misfit]), *job.warnings, *tape.warnings))
