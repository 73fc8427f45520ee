"""From bytes to lines: encodings, line ends and the DOS end-of-file mark."""

from __future__ import annotations

import codecs
import re
from itertools import takewhile

from tapes._files.limits import check_line_lengths
from tapes.common.advice import option
from tapes.common.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROLS = bytes(code for code in range(1, 32) if code not in b"\t\n\f\r\x1a\x1b")
# DOS left the rest of a disk block after Ctrl-Z as it found it.
_LONGEST_PADDING = 512


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, told from the mark, or from the zero bytes that digits and line ends have in UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.3 * len(high) and low.count(0) < 0.05 * len(low):
            return encoding
    return None


def is_text(data: bytes) -> bool:
    """Whether a file starts like text in any encoding."""
    head = data[:4096].rstrip(b"\0\x1a")
    controls = len(head) - len(head.translate(None, _CONTROLS))
    return _wide_encoding(data) is not None or (controls <= 0.01 * len(head) + 1 and head.count(0) <= 0.3 * len(head))


def _decode(data: bytes, encoding: str | None, warnings: list[str], advice: str) -> str:
    if encoding := encoding or _wide_encoding(data):
        if encoding.startswith("utf-16") and len(data) % 2:
            data = data.removesuffix(b"\x1a")
        try:
            return data.decode(encoding)
        except LookupError:
            raise InputError(f"unknown encoding {encoding}; give one such as utf-8, cp1250 or koi8-r") from None
        except ValueError as error:
            place = f" at byte {error.start}" if isinstance(error, UnicodeDecodeError) else ""
            raise InputError(f"the text is not valid {encoding}{place}; name its encoding with {advice}") from None
    try:
        return data.decode("utf-8")
    except UnicodeDecodeError:
        from tapes._files.code_pages import decode_legacy

        return decode_legacy(data, warnings, advice)


def _before_end_mark(text: str, warnings: list[str]) -> str:
    body, _, rest = text.partition("\x1a")
    rest = rest.strip("\x1a\0 \t\n")
    if len(rest) > _LONGEST_PADDING or "~" in rest:
        return text.replace("\x1a", " ")
    if rest:
        line = body.count("\n") + 1
        warnings.append(f"{len(rest)} characters after the end-of-file mark (Ctrl-Z) in line {line} are ignored")
    return body


def cut_short(lines: list[str], last: int) -> list[str]:
    """A warning if the last of these lines, whose number is `last`, breaks off within a number.

    That shows only where the numbers above it have fixed decimals.
    """
    if not lines[-1].endswith(tuple("0123456789.")):
        return []
    ends = (re.search(r"\d(?:\.(\d*))?\s*$", line[-40:]) for line in lines[:-30:-1])
    decimals = [found[1] or "" for found in takewhile(bool, ends) if found]
    above = decimals[1:]
    is_fixed = len(above) > 2 and len(set(map(len, above))) == 1 and any(own.endswith("0") for own in above)
    if is_fixed and len(decimals[0]) < len(above[0]):
        return [f"the last number, in line {last}, has too few decimals; the file may be cut short"]
    return []


def read_lines(data: bytes, encoding: str | None, warnings: list[str], flag: str = "--encoding") -> list[str]:
    """The lines of a text file, without their ends.

    What had to be inferred is added to `warnings`. Messages name `flag` as the way to give the encoding.
    """
    if encoding is None and not is_text(data):
        raise InputError("the file is not text, nor a tape, xlsx, DLIS or LIS file; export the logs as LAS or CSV")
    text = _decode(data, encoding, warnings, option(flag))
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\x1a" in text:
        text = _before_end_mark(text, warnings)
    lines = text.replace("\0", " ").replace("\ufeff", "").split("\n")
    check_line_lengths(lines)
    warnings += cut_short(lines, len(lines))
    return lines


def plain_text(text: str) -> str:
    """A name or a remark on one line, with its accents composed and no character that could steer a terminal."""
    if not text.isascii():
        import unicodedata

        text = unicodedata.normalize("NFC", text)
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    return text.strip()
