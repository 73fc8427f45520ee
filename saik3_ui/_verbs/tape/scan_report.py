"""What `saik3 tape scan` writes: the tape, a check picture for each picture read, and a listing."""

from __future__ import annotations

import io
import zlib
from collections.abc import Sequence
from contextlib import ExitStack
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont
from tabulate import tabulate

from saik3_ui._shared.report import output_file
from tapes import InputError
from tapes.internal.scans import HOLE_RADIUS, SPROCKET_RADIUS, Piece, ScannedTape

_HOLE, _SPROCKET, _DOUBT, _SET = (0, 200, 60), (0, 150, 255), (255, 0, 40), (255, 170, 0)
_MOST_LISTED = 20  # doubtful frames
_LEAST_PITCH = 12  # pixels; a coarser picture is enlarged
_LETTERS = 14  # pixels


def check_path(tape: Path, given: Path | None) -> Path:
    check = given or tape.parent / f"{tape.stem}-check.png"
    if check.suffix.lower() != ".png":
        raise InputError(f"the check picture is a PNG file; let its name end in .png, which {check} does not")
    if check.resolve() == tape.resolve():
        raise InputError(f"the tape and its check picture cannot both be {tape}; give them different names")
    return check


def save_scan(tape: ScannedTape, path: Path, check: Path, inputs: Sequence[Path]) -> list[Path]:
    """Write all the files or none, and return the check pictures' paths. Several get numbers."""
    count = len(tape.sheets)
    checks = [check.with_stem(f"{check.stem}-{n}") for n in range(1, count + 1)] if count > 1 else [check]
    with ExitStack() as outputs:
        outputs.enter_context(output_file(path, inputs)).write_bytes(tape.frames)
        for sheet, one in enumerate(checks):
            scratch = outputs.enter_context(output_file(one, inputs))
            check_picture(tape, sheet).save(scratch, compress_level=1, compress_type=zlib.Z_RLE)
    return checks


def scan_listing(tape: ScannedTape) -> str:
    """The strips, the doubtful places, and those that the user has set."""
    return "\n\n".join(filter(None, [strips_table(tape), _doubts_table(tape), _settings_table(tape)]))


def _doubts_table(tape: ScannedTape) -> str:
    def places(frame: int) -> str:
        bits = (bit for bit in range(8) if tape.doubts[frame] >> bit & 1)
        return " ".join(f"{frame}:{bit + 1}={tape.frames[frame] >> bit & 1}" for bit in bits)

    frames = tape.doubtful_frames
    if not frames:
        return ""
    lines = [places(frame) for frame in frames[:_MOST_LISTED]]
    if len(frames) > _MOST_LISTED:
        lines.append(f"and in {len(frames) - _MOST_LISTED} more frames")
    return "\n  ".join(["Doubtful places, as FRAME:TRACK=1 for a hole and 0 for paper; --hole settles one:", *lines])


def _settings_table(tape: ScannedTape) -> str:
    names = ("paper", "hole")
    rows = [
        (one.frame, one.track, names[one.punched], names[one.was_punched] + ", doubtful" * one.was_doubtful)
        for one in tape.settings
    ]
    return tabulate(rows, ["frame", "track", "set by you to", "read as"]) if rows else ""


def strips_table(tape: ScannedTape) -> str:
    rows = [
        (
            number,
            tape.sheets[piece.sheet].name,
            piece.strip.tracks,
            round(10 * piece.strip.pitch),
            piece.offset,
            len(piece.strip.frames),
            piece.overlap,
            sum(map(bool, tape.doubts[piece.offset :][: len(piece.strip.frames)])),
            "turned" * piece.turned,
        )
        for number, piece in enumerate(tape.pieces, 1)
    ]
    return tabulate(rows, ["strip", "picture", "tracks", "dpi", "first frame", "frames", "overlap", "doubtful", ""])


def check_picture(tape: ScannedTape, index: int) -> Image.Image:
    """One of the pictures, with a ring round each hole of the tape and a square round each doubtful or set place."""
    sheet = tape.sheets[index]
    image = Image.open(io.BytesIO(sheet.preview)).convert("RGB")
    scale = 1 / sheet.reduction
    if scale * max(strip.pitch for strip in sheet.strips) < _LEAST_PITCH:
        image, scale = image.resize((2 * image.width, 2 * image.height)), 2 * scale
    pen = _Pen(image, scale)
    pieces = [(number, piece) for number, piece in enumerate(tape.pieces, 1) if piece.sheet == index]
    for _, piece in pieces:
        _mark_holes(pen, tape, piece)
    for number, piece in pieces:
        _number_frames(pen, tape, piece, number)
    for row in sheet.unread:
        pen.draw.line([(point.real, point.imag) for point in row * scale], _DOUBT, 3)
        pen.label(row[len(row) // 2], "not read", _DOUBT)
    return image


class _Pen:
    """Draws at the points of the original picture."""

    def __init__(self, image: Image.Image, scale: float) -> None:
        self.draw = ImageDraw.Draw(image)
        self._size, self._scale = image.size, scale
        self._font = ImageFont.load_default(_LETTERS)

    def box(self, point: complex, radius: float) -> tuple[int, int, int, int]:
        x, y, half = point.real * self._scale - 0.5, point.imag * self._scale - 0.5, radius * self._scale
        return round(x - half), round(y - half), round(x + half), round(y + half)

    def label(self, point: complex, text: str, colour: tuple[int, int, int] = (0, 0, 0)) -> None:
        width, height = self._font.getlength(text) + 4, _LETTERS + 2
        x = min(max(point.real * self._scale - width / 2, 0), self._size[0] - width)
        y = min(max(point.imag * self._scale - height / 2, 0), self._size[1] - height)
        self.draw.rectangle((x, y, x + width, y + height), colour)
        self.draw.text((x + 2, y), text, "white", self._font)


def _mark_holes(pen: _Pen, tape: ScannedTape, piece: Piece) -> None:
    strip = piece.strip
    for frame, (sprocket, places) in enumerate(zip(strip.sprockets.tolist(), strip.places.tolist(), strict=True)):
        holes, doubts = tape.frames[piece.offset + frame], tape.doubts[piece.offset + frame]
        pitch = abs(places[1] - places[0])
        pen.draw.ellipse(pen.box(sprocket, (SPROCKET_RADIUS + 0.07) * pitch), outline=_SPROCKET)
        for bit, place in enumerate(places):
            if holes >> bit & 1:
                pen.draw.ellipse(pen.box(place, (HOLE_RADIUS + 0.07) * pitch), outline=_HOLE, width=2)
            if doubts >> bit & 1:
                pen.draw.rectangle(pen.box(place, 0.58 * pitch), outline=_DOUBT, width=2)
    for one in tape.settings:
        if 0 <= one.frame - piece.offset < len(strip.frames) and one.track <= strip.tracks:
            place = strip.places[one.frame - piece.offset, one.track - 1]
            pen.draw.rectangle(pen.box(place, 0.58 * strip.pitch), outline=_SET, width=2)


def _number_frames(pen: _Pen, tape: ScannedTape, piece: Piece, number: int) -> None:
    """Every tenth offset beside track 1, and those of doubtful frames on the other side."""
    labelled = -3
    for frame, places in enumerate(piece.strip.places):
        offset, outwards = piece.offset + frame, 1.3 * (places[0] - places[1])
        if frame == 0:
            pen.label(places[0] + outwards, f"strip {number}: {offset}")
        elif offset % 10 == 0 and frame > 6:
            pen.label(places[0] + outwards, str(offset))
        if tape.doubts[offset] and frame >= labelled + 3:
            pen.label(places[-1] - outwards, str(offset), _DOUBT)
            labelled = frame
