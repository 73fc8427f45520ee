"""Tapes written out as text: numbers in rows, hexdumps, and pictures of holes.

A few lines of other text may stand before and after the frames, as a reader's program prints them, and comments
anywhere. Any other line among the frames is an error, since to skip it might lose some.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tapes._paper.code.frames import MOST_FRAMES
from tapes._paper.images.holes import frames_of, picture_of

DUMP_FORMS = ("holes", "bits", "hex", "decimal", "octal")

_RADIX = {"bits": 2, "hex": 16, "decimal": 10, "octal": 8}
_WORDS = {
    "bits": re.compile(r"(?:0b)?([01]{5,8})"),
    "hex": re.compile(r"(?:0x|\$|\\x)?((?:[0-9a-f]{2})+|[0-9a-f])h?"),
    "decimal": re.compile(r"([0-9]{1,3})"),
    "octal": re.compile(r"(?:0o|\\)?([0-7]{1,4})"),
}
_COMMENT = re.compile(r"(?:#|//|^\s*[;%!]|\s;\s*[a-z]{3}).*", re.IGNORECASE)
_ESCAPE = re.compile(r"\x1b\[[0-9;?]*[A-Za-z]")
_OFFSET = re.compile(r"\s*(?:0x)?([0-9a-f]{4,16}|[0-9a-f]+(?=h?:))h?(:?)(?:\s|$)")
_MOST_OTHER_LINES = 40  # before the frames, and after them
_LINES_TRIED = 100


class Dump(NamedTuple):
    """Frames read from a text. `is_plain` says that no one would type such a text for its own sake."""

    form: str
    image: bytes
    is_plain: bool
    skipped: list[str]  # lines before and after the frames
    fault: str  # what is wrong among the frames, if anything


class _Line(NamedTuple):
    number: int
    text: str


def parse_dump(text: str, form: str) -> Dump | None:
    """The text as a dump of this form, or None if most of it is not one."""
    lines = [_Line(number, line) for number, line in enumerate(_ESCAPE.sub("", text).split("\n"), 1) if line.strip()]
    if form == "holes":
        return _holes([line for line in lines if not re.match(r"\s*(#.*\w\w|//|;)", line.text) or "|" in line.text])
    if dump := _with_offsets(lines, form):
        return dump
    lines = [_Line(line.number, bare) for line in lines if (bare := _COMMENT.sub("", line.text).strip())]
    rows = _rows(lines, lambda line: _numbers(line, form))
    if rows is None:
        return None
    digits = "\n".join(line.text for line, row in zip(lines, rows, strict=True) if row is not None).lower()
    # Typed numbers have no letter but the e of an exponent, and do not begin with zeros.
    signs = {"hex": r"[a-df]|\be|e\b|0x|\$|h|\w{20}", "bits": r"(?<![.\d])0[01]{4}|0b"}
    return _gathered(form, lines, rows, is_plain=bool(re.search(signs.get(form, r"0o|\\"), digits)))


def _rows(lines: Sequence[_Line], read: Callable[[str], bytes | None]) -> list[bytes | None] | None:
    """The frames of each line. A text that does not begin as a dump is not read to its end."""
    rows = [read(line.text) for line in lines[:_LINES_TRIED]]
    if sum(row is None for row in rows) > min(2 * _MOST_OTHER_LINES, len(rows) - 1):
        return None
    return rows + [read(line.text) for line in lines[_LINES_TRIED:]]


def _numbers(line: str, form: str) -> bytes | None:
    line = line.lower().replace('"', " ")
    if form == "bits":
        # The sprocket may be shown.
        line = re.sub(r"^([01]{2,5})[.· |]([01]{3})$", r"\1\2", line)
    frames = bytearray()
    for word in re.findall(r"\\?[^\s,;\\]+", line):
        found = _WORDS[form].fullmatch(word)
        if found and form == "hex" and len(found[1]) > 2:
            frames += bytes.fromhex(found[1])
        elif found and (frame := int(found[1], _RADIX[form])) < 256:
            frames.append(frame)
        else:
            return None
    return bytes(frames) or None


def _holes(lines: list[_Line]) -> Dump | None:
    # A row of dashes rules off a picture that has bars.
    is_barred = 2 * sum(line.text.count("|") >= 2 for line in lines) > len(lines)
    pictures = [picture_of(line.text) if "|" in line.text or not is_barred else None for line in lines]
    shown = [picture for picture in pictures if picture is not None]
    if 2 * len(shown) <= len(lines):
        return None
    frames, width = iter(frames_of(shown)), max(set(map(len, shown)), key=list(map(len, shown)).count)
    rows: list[bytes | None] = []
    for picture in pictures:
        frame = None if picture is None else next(frames)
        rows.append(None if frame is None or (is_barred and len(picture or "") != width) else bytes([frame]))
    return _gathered("holes", lines, rows, is_plain=True)


def _gathered(form: str, lines: Sequence[_Line], rows: Sequence[bytes | None], *, is_plain: bool) -> Dump | None:
    held = [at for at, row in enumerate(rows) if row is not None]
    if not held or max(held[0], len(rows) - 1 - held[-1]) > _MOST_OTHER_LINES:
        return None
    others = [at for at, row in enumerate(rows) if row is None]
    image = b"".join(row for row in rows if row)
    if len(image) <= 2 * len(others):
        return None
    faults = [
        lines[at]
        for at in others
        if held[0] < at < held[-1] or (at in (held[0] - 1, held[-1] + 1) and _is_nearly(lines[at].text, form))
    ]
    if len(faults) > 1 + len(held) // 5:
        return None
    fault = f"line {faults[0].number}: {faults[0].text.strip()[:60]!r} is no row of frames" if faults else ""
    return Dump(form, image, is_plain, [lines[at].text.strip() for at in others], fault)


def _is_nearly(line: str, form: str) -> bool:
    """Whether a line beside the frames is a spoilt row of them, and no title."""
    if form == "holes":
        return "|" in line and bool((picture_of(line) or "").strip("-_ +"))
    words = re.findall(r"[^\s,;]+", line)
    return 3 * sum(_numbers(word, form) is not None for word in words) > 2 * len(words)


def _with_offsets(lines: list[_Line], form: str) -> Dump | None:
    """What `hexdump`, `xxd` and `od` print: an offset, frames, and perhaps their characters. `*` repeats a row."""
    rows = {at: match for at, line in enumerate(lines) if (match := _OFFSET.match(line.text.lower()))}
    # A title may begin with a year, but an offset begins with a zero.
    first = next((at for at, match in rows.items() if match[1].startswith("0")), len(lines))
    if first > min(_MOST_OTHER_LINES, len(lines) - 1):
        return None
    offset, colon = rows[first].groups()
    rows = {at: match for at, match in rows.items() if at >= first and (colon or len(match[1]) == len(offset))}
    words = _row_words(rows[first], form, None)
    # An offset has a colon or is wider than a frame; else it is itself a frame.
    if not words or not (colon or (len(offset) > len(words[0][0]) and len(rows) > 1)):
        return None
    # Words of two frames are in the order of the tape in `xxd`, which has a colon, and swapped in the others.
    is_swapped = not colon and len(words[0][0]) > 3 and form != "bits"
    width = words[-1].end() - rows[first].end()
    frames = {at: _row_frames(_row_words(row, form, row.end() + width), form, is_swapped) for at, row in rows.items()}
    trials = [_joined(lines, rows, frames, radix, is_swapped) for radix in (16, 8, 10)]
    done, image = max(trials, key=lambda trial: trial[0])
    if not image or done < min(2, len(rows)) or (done < len(rows) and len(set(frames.values())) < 2):
        return None
    fault = ""
    if done < len(rows):
        fault = f"line {lines[list(rows)[done]].number}: its offset does not follow from the frames before it"
    others = [line.text.strip() for line in (*lines[:first], *lines[max(rows) + 1 :])]
    is_plain = len(offset) >= 6 or (form == "hex" and any(frame & 15 > 9 or frame >= 0xA0 for frame in image))
    return Dump(form, image, is_plain, [line for line in others if _COMMENT.sub("", line)], fault)


def _joined(
    lines: list[_Line], rows: dict[int, re.Match[str]], frames: dict[int, bytes], radix: int, is_swapped: bool
) -> tuple[int, bytes]:
    """How many rows have the offsets that they should in this radix, and their frames."""
    image, last, start = bytearray(), b"", None
    for done, (at, row) in enumerate(rows.items()):
        if any(int(digit, 16) >= radix for digit in row[1]):
            return done, bytes(image)
        start = int(row[1], radix) if start is None else start
        offset = int(row[1], radix) - start
        if lines[at - 1].text.strip() == "*" and last and offset <= MOST_FRAMES:
            image += last * ((offset - len(image)) // len(last))
        # An odd last frame is filled up to a word.
        if is_swapped and not frames[at] and offset == len(image) - 1:
            del image[-1]
        if offset != len(image):
            return done, bytes(image)
        last = frames[at]
        image += last
    return len(rows), bytes(image)


def _row_words(offset: re.Match[str], form: str, end: int | None) -> list[re.Match[str]]:
    """The words after an offset, up to the column `end` or to the characters at the side."""
    digits = {"bits": "01", "octal": "0-7", "decimal": "0-9", "hex": "0-9a-f"}[form]
    word = re.compile(rf"[{digits}]+(?=\s|-|$)")
    line, at = offset.string[:end], offset.end()
    words: list[re.Match[str]] = []
    while found := word.match(line, len(line) - len(line[at:].lstrip(" \t-"))):
        # In `xxd` two spaces part the characters from the frames, but elsewhere they may halve the row.
        is_apart = bool(words) and found.start() - at > 1 and form != "decimal"
        if is_apart and (len(found[0]) != len(words[0][0]) or len(words) % 4 or len(words) >= 16):
            break
        words.append(found)
        at = found.end()
    return words


def _row_frames(words: Sequence[re.Match[str]], form: str, is_swapped: bool) -> bytes:
    frames = bytearray()
    for word in (match[0] for match in words):
        size = {"hex": len(word) // 2, "octal": len(word) // 3}.get(form, 1)
        if not size or (form == "hex" and len(word) % 2) or (value := int(word, _RADIX[form])) >= 256**size:
            break
        frames += value.to_bytes(size, "little" if is_swapped else "big")
    return bytes(frames)
