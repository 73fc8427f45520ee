"""The files of one job: images, drawings or typed text, turned upright and spliced."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from pathlib import Path
from typing import NamedTuple

from tapes._paper.code.encoding import encode
from tapes._paper.code.frames import MOST_FRAMES, Place, frame_place
from tapes._paper.code.orientation import ORIENTATIONS, UPRIGHT, Orientation
from tapes._paper.code.table import BLANK, BUILT_IN, Code, frames_named, load_code
from tapes._paper.code.typed import encoding_of, typed_text
from tapes._paper.grammar.content import DataTape
from tapes._paper.grammar.parsing import OPENING, Parser
from tapes._paper.images.drawing import is_drawing, parse_drawing
from tapes._paper.recovery.damage import read_frames
from tapes._paper.recovery.reading import Reading
from tapes._paper.recovery.salvage import data_tape_of
from tapes.common.errors import InputError

_HEAD = 4096


class Reel(NamedTuple):
    """A file's frames, or its text if it is typed and not yet punched."""

    name: str
    image: bytes
    typed: str | None = None


class Job(NamedTuple):
    """Reels as one reading. `choice` says how they were read if that was not given, and `warnings` what is in doubt.

    `fits` is false if some reel makes no sense in any way that was tried.
    """

    reading: Reading
    orientations: tuple[Orientation, ...]
    choice: str
    warnings: tuple[str, ...]
    fits: bool


def _head(data: bytes) -> str:
    return data[:_HEAD].decode(encoding_of(data), "replace").replace("\r", "\n")


def looks_like_tape(path: Path) -> bool:
    """Whether a file is an image, a drawing or the typed text of a data tape."""
    if path.suffix.lower() == ".ptp":
        return True
    with path.open("rb") as file:
        data = file.read(_HEAD)
    if OPENING.match(_head(data)) or is_drawing(_head(data)):
        return True
    # An image under another name has a leader, or frames of one parity.
    punched = data.strip(b"\x00\xff")
    has_leader = data[:10] in (b"\x00" * 10, b"\xff" * 10)
    odd = sum(frame.bit_count() % 2 for frame in punched)
    return len(set(punched)) > 8 and min(odd, len(punched) - odd) <= (0.1 if has_leader else 0.01) * len(punched)


def read_reel(path: Path) -> Reel:
    with path.open("rb") as file:
        data = file.read(MOST_FRAMES + 1)
    if len(data) > MOST_FRAMES:
        raise InputError(f"{path} has over {MOST_FRAMES:,} bytes, more than any job on paper; check the file")
    head = _head(data)
    if is_drawing(head):
        data = parse_drawing(typed_text(data, str(path)), str(path))
    elif OPENING.match(head) or (path.suffix.lower() == ".txt" and data and not re.search("[\0-\x08]", head)):
        return Reel(str(path), b"", typed_text(data, str(path)))
    if not data.strip(b"\x00\xff"):
        raise InputError(f"{path} is blank: no frame of it carries a character; check the file")
    return Reel(str(path), data)


def read_image(path: Path) -> bytes:
    """The frames of an image or a drawing."""
    reel = read_reel(path)
    if reel.typed is not None:
        raise InputError(f"{path} is typed text, not a tape; `saik3 tape punch` makes a tape of it")
    return reel.image


def open_job(
    reels: Sequence[Reel], code: str | Path | None, orientation: Orientation | None = None, *, prose: bool = False
) -> Job:
    """Read the reels, and identify the code and each one's orientation where they are not given.

    If no reading fits, the likeliest is taken, with a warning.
    """
    table = None if code is None else load_code(code)
    images = [reel for reel in reels if reel.typed is None]
    plain = table or load_code()
    opening = encode("saik tape", plain) if plain.name in BUILT_IN else None
    warnings: list[str] = []
    fits = True
    if table and orientation:
        ways, choice = [orientation] * len(images), ""
    elif not orientation and opening and all(opening in reel.image[:_HEAD] for reel in images):
        table, ways = plain, [UPRIGHT] * len(images)
        choice = "" if code else f"{plain.name} (provisional), {UPRIGHT}"
    else:
        table, ways, choice, warnings, fits = _identified(images, table, orientation)
    remaining = iter(ways)
    turned = tuple(next(remaining) if reel.typed is None else UPRIGHT for reel in reels)
    return Job(_spliced(reels, turned, table, prose), turned, choice, tuple(warnings), fits)


def _identified(
    reels: Sequence[Reel], given: Code | None, orientation: Orientation | None
) -> tuple[Code, list[Orientation], str, list[str], bool]:
    from tapes._paper.learning.identify import rank, rivals

    codes = [given] if given else [load_code(name) for name in BUILT_IN]
    rankings = [rank(reel.image, codes, [orientation] if orientation else ORIENTATIONS) for reel in reels]

    def merit(code: Code) -> tuple[int, float]:
        bests = [next(candidate for candidate in ranking if candidate.code is code) for ranking in rankings]
        return sum(best.fits for best in bests), sum(best.points for best in bests)

    code = max(codes, key=merit)
    ways, choices, warnings, fits = [], [], [], True
    for reel, ranking in zip(reels, rankings, strict=True):
        own = [candidate for candidate in ranking if candidate.code is code]
        best = own[0]
        if not best.fits:
            fits = False
            best = max(own, key=lambda candidate: (candidate.known, candidate.orientation == UPRIGHT))
            warnings.append(
                f"{reel.name} fits {f'the {code.name} code in no orientation' if given else 'no known code'}: "
                f"read as {best}, {best.known:.0%} of its frames are known, but the text makes little sense; "
                "`saik3 tape identify` shows the evidence, and `saik3 tape learn` makes a table"
            )
        elif others := rivals([best, *(other for other in (own if len(reels) > 1 else ranking) if other is not best)]):
            # In doubt, the tape is taken as it was threaded.
            best, *others = sorted([best, *others], key=lambda candidate: sum(candidate.orientation))
            warnings.append(
                f"{reel.name} was read as {best}, but it may as well be {others[0]}; "
                "--code and --orientation of `saik3 tape` settle it"
            )
        ways.append(best.orientation)
        choices.append(str(best))
    if given and set(ways) <= {UPRIGHT}:
        return code, ways, "", warnings, fits
    return code, ways, "; ".join(choices) if len(set(choices)) > 1 else choices[0], warnings, fits


def _spliced(reels: Sequence[Reel], ways: Sequence[Orientation], code: Code, prose: bool) -> Reading:
    """One tape without the trailers and leaders between its reels. Messages give a frame's offset in its own file."""
    blank = bytes(frames_named(code, BLANK))
    parts: list[bytes] = []
    starts, cuts = [0], []
    for number, (reel, way) in enumerate(zip(reels, ways, strict=True)):
        frames = way.turn(reel.image) if reel.typed is None else encode(reel.typed.removesuffix("\n") + "\n", code)
        kept = frames.lstrip(blank) if number else frames
        cuts.append(len(frames) - len(kept))
        parts.append(kept.rstrip(blank) if number < len(reels) - 1 else kept)
        starts.append(starts[-1] + len(parts[-1]))

    def place(offset: int) -> str:
        number = min(bisect_right(starts, offset), len(reels)) - 1
        own = offset - starts[number] + cuts[number]
        where = frame_place(len(reels[number].image) - 1 - own if ways[number].tail_first else own)
        return f"{where} of {reels[number].name}" if len(reels) > 1 else where

    return read_frames(b"".join(parts), code, place=place, splices=tuple(starts[1:-1]), prose=prose)


def typed_job(reels: Sequence[Reel]) -> tuple[str, Place]:
    """The text of typed reels, and the wording of a place in it."""
    texts = [(reel.typed or "").removesuffix("\n") + "\n" for reel in reels]
    starts = [0, *accumulate(map(len, texts[:-1]))]

    def place(index: int) -> str:
        number = bisect_right(starts, index) - 1
        line = texts[number][:-1].count("\n", 0, index - starts[number]) + 1
        return f"line {line} of {reels[number].name}" if len(reels) > 1 else f"line {line}"

    return "".join(texts), place


def refuse_misfit(job: Job) -> None:
    """Stop if the code is wrong, which is not the same as a damaged tape."""
    reading = job.reading
    if not job.fits and reading.damaged.size > 0.1 * len(reading.text):
        raise InputError("; ".join(job.warnings))


def load_data_tape(paths: Sequence[Path], code: str | Path | None = None, *, salvage: bool = False) -> DataTape:
    """Read the reels of one job, in order. `warnings` says what was identified and what was salvaged."""
    reels = [read_reel(Path(path)) for path in paths]
    if not reels:
        raise InputError("no reel is given; name at least one file")
    if all(reel.typed is not None for reel in reels):
        return Parser(*typed_job(reels)).parse()
    job = open_job(reels, code)
    refuse_misfit(job)
    tape = data_tape_of(job.reading, salvage)
    is_plain = job.reading.code is load_code() and set(job.orientations) == {UPRIGHT}
    chosen = [f"the tape was identified and read as {job.choice}"] if job.choice and not is_plain else []
    return replace(tape, warnings=(*chosen, *job.warnings, *tape.warnings))
