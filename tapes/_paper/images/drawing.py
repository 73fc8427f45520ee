"""Pictures of a tape, as text and as SVG. The text reads back.

# saik tape drawing 1
#        87654 321
      0 |     .   | repeat 60
     60 |  oo .  o| a
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import groupby

from tapes._paper.code.frames import FEED, MOST_FRAMES, TRACKS, tracks
from tapes._paper.code.table import BLANK, is_mark
from tapes._paper.recovery.reading import Cause, Reading
from tapes.common.errors import InputError

DRAWING_FORMAT = 1
_HOLES, _PAPER = "oO*xX●", " -_\N{NO-BREAK SPACE}"
_ROW = re.compile(r"\s*[0-9]*\s*\|([^|]*)\|(?:\s*repeat\s+([0-9]{1,9})\b)?.*", re.IGNORECASE)
_TITLE = re.compile(r"#?\s*saik tape drawing\s+([0-9]{1,9})\s*", re.IGNORECASE)
_BEGINNING = re.compile(r"\s*#?\s*saik tape drawing|(?:\s|#.*\n)*+[0-9]*\s*\|[^|\n]{4,6}\.[^|\n]{2,4}\|", re.IGNORECASE)
_UNSEEN = {" ": "space", "\n": "new line", "\r": "return", "\t": "tab", "\f": "new page", "": "unknown"}

_FRAMES_A_STRIP = 100
_PITCH = 10  # SVG units between frames and between tracks, which are both a tenth of an inch apart


def is_drawing(text: str) -> bool:
    return bool(_BEGINNING.match(text))


def has_title(text: str) -> bool:
    """Whether a text says that it is a drawing of ours."""
    return bool(re.search(r"(?im)^\s*#?\s*saik tape drawing", text))


@cache
def holes_of(frame: int) -> str:
    holes = "".join(" o"[hole] for hole in tracks(frame))
    return f"|{holes[:5]}.{holes[5:]}|"


def key_name(character: str) -> str:
    """A character as a label shows it."""
    return _UNSEEN.get(character) or (f"◌{character}" if is_mark(character) else character)


def labels_of(reading: Reading, offsets: Iterable[int]) -> list[str]:
    """What each of these frames prints or does, or its damage."""
    code, sums, labels = reading.code, set(reading.sums.tolist()), []
    for offset in offsets:
        frame = int(reading.frames[offset])
        if aside := reading.aside_at(offset):
            labels.append(aside.kind if frame else "")
        elif offset in sums:
            labels.append("checksum")
        elif reading.causes[offset]:
            labels.append(f"! {Cause(reading.causes[offset])!s}")
        elif frame in code.characters:
            labels.append(key_name(code.characters[frame][int(reading.upper[offset])]))
        else:
            labels.append("" if code.controls[frame] == BLANK else code.controls[frame])
    return labels


def draw_text(frames: bytes, labels: Sequence[str], first: int = 0) -> str:
    """A line a frame, with its offset and label. Long runs of one frame take one line."""
    lines = [f"# saik tape drawing {DRAWING_FORMAT}", "#        87654 321"]
    offset = first
    for (frame, label), run in groupby(zip(frames, labels, strict=True)):
        row, count = holes_of(frame), len(list(run))
        if count > 2 * FEED:
            lines.append(f"{offset:7} {row} repeat {count} {label}".rstrip())
        else:
            lines += [f"{offset + at:7} {row} {label}".rstrip() for at in range(count)]
        offset += count
    return "\n".join(lines) + "\n"


@lru_cache(maxsize=1024)
def _frame_of(row: str) -> bytes | None:
    marks = row[:5] + row[6:]
    if row[5:6] != "." or len(marks) != TRACKS or set(marks) - set(_HOLES + _PAPER):
        return None
    return bytes([sum(1 << track for track, mark in enumerate(reversed(marks)) if mark in _HOLES)])


def parse_drawing(text: str, name: str) -> bytes:
    """The frames of a drawing. Offsets and labels are ignored, and lines that begin with #."""
    frames = bytearray()
    for number, line in enumerate(text.split("\n"), 1):
        if title := _TITLE.fullmatch(line.strip()):
            if int(title[1]) > DRAWING_FORMAT:
                raise InputError(
                    f"{name} is a drawing of format {title[1]}, and this release reads up to {DRAWING_FORMAT}; "
                    "upgrade saik3"
                )
        elif line.strip() and not line.lstrip().startswith("#"):
            row = _ROW.fullmatch(line)
            frame = _frame_of(row[1]) if row else None
            if row is None or frame is None:
                raise InputError(
                    f"{name}, line {number}: {line.strip()[:40]!r} is no frame; draw five tracks, the sprocket and "
                    "three tracks, as in |--oo-.--o|"
                )
            count = int(row[2] or 1)
            if len(frames) + count > MOST_FRAMES:
                raise InputError(f"{name}, line {number}: the tape has over {MOST_FRAMES:,} frames; repeat fewer")
            frames += frame * count
    return bytes(frames)


def draw_svg(frames: bytes, labels: Sequence[str], title: str, first: int = 0) -> str:
    """The tape in strips, to scale, with track 1 at the bottom and each frame's label under it."""
    from html import escape

    strip_height, margin = 19 * _PITCH, 3 * _PITCH
    width = max(min(len(frames), _FRAMES_A_STRIP), 50) * _PITCH + 2 * margin
    height = -(-len(frames) // _FRAMES_A_STRIP) * strip_height + 2 * margin

    def safe(text: str) -> str:
        return escape("".join(character if character.isprintable() else "?" for character in text))

    def strip(start: int) -> Iterator[str]:
        part = frames[start : start + _FRAMES_A_STRIP]
        yield f'<g transform="translate({margin},{2 * margin + start // _FRAMES_A_STRIP * strip_height})">'
        yield f'<rect width="{len(part) * _PITCH}" height="{10 * _PITCH}" fill="#efe2b9"/>'
        for at, frame in enumerate(part):
            x, label = at * _PITCH + _PITCH // 2, labels[start + at]
            if label.startswith("! "):
                yield f'<rect x="{at * _PITCH}" width="{_PITCH}" height="{10 * _PITCH}" fill="#e8834a"/>'
            if (first + start + at) % 10 == 0:
                yield f'<text x="{x}" y="-4" font-size="8" fill="#666">{first + start + at}</text>'
            yield f'<circle cx="{x}" cy="{6 * _PITCH}" r="2.3" fill="#8a8264"/>'
            for row, hole in enumerate(tracks(frame)):
                if hole:
                    yield f'<circle cx="{x}" cy="{(row + 1 + (row >= 5)) * _PITCH}" r="3.6"/>'
            if len(label) == 1:
                yield f'<text x="{x}" y="{11 * _PITCH + 3}" font-size="12">{safe(label)}</text>'
            elif label:
                turned = f'transform="translate({x - 2},{10 * _PITCH + 4}) rotate(90)" text-anchor="start"'
                yield f'<text {turned} font-size="7" fill="#666">{safe(" ".join(label.split()[:3])[:15])}</text>'
        yield "</g>"

    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" '
        'font-family="monospace" text-anchor="middle">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{margin}" y="{margin}" font-size="12" text-anchor="start">{safe(title)}</text>',
        *(part for start in range(0, len(frames), _FRAMES_A_STRIP) for part in strip(start)),
        "</svg>",
    ]
    return "\n".join(parts) + "\n"
