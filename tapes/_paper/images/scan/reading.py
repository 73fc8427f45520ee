"""A tape from its picture files, with all that is doubtful about it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from tapes._paper.images.scan.joining import Piece, join
from tapes._paper.images.scan.picture import open_pictures
from tapes._paper.images.scan.sheet import Sheet, read_sheet
from tapes._paper.images.scan.width import WIDTHS
from tapes.common.advice import option
from tapes.common.errors import InputError

_MOST_NAMED = 20


class HoleSetting(NamedTuple):
    """A place that the user has decided. Frames count from 0, and tracks from 1."""

    frame: int
    track: int
    punched: bool
    was_punched: bool
    was_doubtful: bool


@dataclass(frozen=True, eq=False)
class ScannedTape:
    """The frames, their doubts, and where each hole is in the pictures.

    Track t of frame `piece.offset + n` lies at `piece.strip.places[n, t - 1]` in `sheets[piece.sheet]`.
    """

    frames: bytes = field(repr=False)  # the best reading, with track 1 in bit 0
    doubts: bytes = field(repr=False)  # for each frame, the bits that may be wrong
    pieces: tuple[Piece, ...] = field(repr=False)
    sheets: tuple[Sheet, ...] = field(repr=False)
    settings: tuple[HoleSetting, ...] = field(default=(), repr=False)  # in the order of frames and tracks

    def corrected(self, holes: Mapping[tuple[int, int], bool]) -> ScannedTape:
        """The tape with each (frame, track) of `holes` made a hole or paper, and no longer doubtful."""
        frames, doubts = bytearray(self.frames), bytearray(self.doubts)
        settings = {(one.frame, one.track): one for one in self.settings}
        for (frame, track), punched in holes.items():
            self._require_place(frame, track)
            bit = 1 << (track - 1)
            as_read = HoleSetting(frame, track, punched, bool(frames[frame] & bit), bool(doubts[frame] & bit))
            settings[frame, track] = settings.get((frame, track), as_read)._replace(punched=punched)
            frames[frame] = frames[frame] & ~bit | bit * punched
            doubts[frame] &= ~bit
        return replace(self, frames=bytes(frames), doubts=bytes(doubts), settings=tuple(sorted(settings.values())))

    def _require_place(self, frame: int, track: int) -> None:
        if not 0 <= frame < len(self.frames):
            raise InputError(f"there is no frame {frame} to set a hole in; the tape has 0 to {len(self.frames) - 1}")
        tracks = max(one.strip.tracks for one in self.pieces if 0 <= frame - one.offset < len(one.strip.frames))
        if not 1 <= track <= tracks:
            raise InputError(
                f"frame {frame} has no track {track} to set a hole in, only 1 to {tracks}; "
                f"if the tape has more, give {option('--tracks')}"
            )

    @property
    def doubtful_frames(self) -> list[int]:
        return [offset for offset, bits in enumerate(self.doubts) if bits]

    @property
    def warnings(self) -> list[str]:
        return [*_of_frames(self), *_of_pieces(self), *_of_joins(self)]


def read_scans(
    paths: Sequence[Path], *, tracks: int | None = None, backwards: bool = False, overlaps: bool = True
) -> ScannedTape:
    """Read the pictures of one tape, given in its order.

    `tracks` is found if it is not given. With `backwards`, each strip is read from the right, or from below. Without
    `overlaps`, strips are put end to end even where they share frames.
    """
    if not paths:
        raise InputError("no picture was given; name one or more PNG, JPEG or TIFF files")
    if tracks is not None and tracks not in WIDTHS:
        raise InputError(f"a tape has {WIDTHS[0]} to {WIDTHS[-1]} tracks, not {tracks}")
    sheets = [read_sheet(picture, tracks) for path in paths for picture in open_pictures(path)]
    if backwards:
        sheets = [replace(sheet, strips=tuple(strip.turned() for strip in sheet.strips)) for sheet in sheets]
    strips = [(index, strip) for index, sheet in enumerate(sheets) for strip in sheet.strips]
    return ScannedTape(*join(strips, overlaps=overlaps), tuple(sheets))


def _some(items: Sequence[object]) -> str:
    return ", ".join(map(str, items[:_MOST_NAMED])) + " and more" * (len(items) > _MOST_NAMED)


def _of_frames(tape: ScannedTape) -> Iterator[str]:
    if doubtful := tape.doubtful_frames:
        yield (
            f"doubtful frames, {len(doubtful)} of {len(tape.frames)}: {_some(doubtful)}; each was written as it most "
            "likely is, so compare it with the check picture"
        )
    if not any(tape.frames):
        yield "no data hole was found: the tape is blank"


def _of_pieces(tape: ScannedTape) -> Iterator[str]:
    def strips(which: list[bool]) -> str:
        numbers = [number for number, chosen in enumerate(which, 1) if chosen]
        return f"strip{'s' * (len(numbers) > 1)} {_some(numbers)}" if numbers else ""

    punched = [piece.strip for piece in tape.pieces if any(piece.strip.frames)]
    if len(widths := sorted({strip.tracks for strip in punched})) > 1:
        yield f"the strips differ in their tracks ({_some(widths)}); if they are of one tape, give {option('--tracks')}"
    if named := strips([piece.strip in punched and not piece.strip.side for piece in tape.pieces]):
        yield (
            f"{named}: nothing shows on which side track 1 lies; it was taken to be at the bottom of a strip that "
            "lies across the picture, and on the left of one that lies down it"
        )
    if named := strips([piece.strip.cut_side for piece in tape.pieces]):
        yield f"{named}: an edge of the tape is outside the picture, and so may be further tracks"
    if named := strips([piece.turned and not piece.overlap and piece.offset > 0 for piece in tape.pieces]):
        yield f"{named}: track 1 is on the other side, so the frames were read from the other end"
    for sheet in tape.sheets:
        if sheet.unread:
            yield f"{sheet.name} has rows of holes that could not be read as tape; the check picture marks them"


def _of_joins(tape: ScannedTape) -> Iterator[str]:
    ends = [piece.offset + len(piece.strip.frames) for piece in tape.pieces]
    for number, (piece, end) in enumerate(zip(tape.pieces, ends, strict=True), 1):
        is_covered = piece.overlap > 0, any(later.offset < end for later in tape.pieces[number:])
        places = f"before frame {piece.offset}", f"after frame {end - 1}"
        for cut, covered, place in zip(piece.strip.cut_ends, is_covered, places, strict=True):
            if cut and not covered:
                yield f"strip {number} goes on {place}, with frames that are cut or unclear; they were left out"
        if not piece.sure:
            yield (
                f"strip {number} was taken to overlap by {piece.overlap} frames from frame {piece.offset}, but so few "
                "or such like frames prove little; scan a longer overlap, or, if the tape was cut there, give "
                + option("--no-overlap", "overlaps=False")
            )
    if seams := [later.offset for _, later in pairwise(tape.pieces) if not later.overlap]:
        yield (
            f"strips were put end to end before frame{'s' * (len(seams) > 1)} {_some(seams)}; no overlap shows "
            "whether frames are missing there"
        )
