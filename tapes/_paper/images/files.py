"""One file of a tape. Its content tells whether it is raw frames, a dump of them, or typed text."""

from __future__ import annotations

import re
from pathlib import Path
from typing import NamedTuple

import numpy as np

from tapes._paper.code.frames import MOST_FRAMES
from tapes._paper.code.typed import encoding_of, typed_text
from tapes._paper.grammar.parsing import OPENING
from tapes._paper.images.drawing import has_title, is_drawing, parse_drawing
from tapes._paper.images.dumps import DUMP_FORMS, Dump, parse_dump
from tapes._paper.recovery.census import parity_of
from tapes.common.advice import option
from tapes.common.errors import InputError
from tapes.common.names import check_name

FORMS = ("raw", "text", *DUMP_FORMS)

_HEAD = 4096
_NEVER_TYPED = re.compile("[\0-\x08\x0e-\x1a\x1c-\x1f\x7f]")
_LEAST_LEADER, _LEAST_FRAMES = 8, 4
_KINDS_FOR_PARITY = 10  # so many different numbers have one parity by chance once in 500 times


class Reel(NamedTuple):
    """A file's frames, or its text if it is typed and not yet punched; how it was taken; and what is in doubt."""

    name: str
    image: bytes
    typed: str | None = None
    note: str = ""
    warnings: tuple[str, ...] = ()


def file_bytes(path: Path) -> bytes:
    with path.open("rb") as file:
        data = file.read(MOST_FRAMES + 1)
    if len(data) > MOST_FRAMES:
        raise InputError(f"{path} has over {MOST_FRAMES:,} bytes, more than any job on paper; check the file")
    return data


def _text(data: bytes) -> str | None:
    """The data as text, or None if it has bytes that no text has."""
    text = data.decode(encoding_of(data), "replace").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if _NEVER_TYPED.search(text):
        return None
    # A tape without leader may lack control frames, but then it is no UTF-8 and has a parity.
    is_tape = "\ufffd" in text and parity_of(np.frombuffer(data, np.uint8)) != "none"
    return None if is_tape or text.count("\ufffd") > len(text) / 3 else text


def looks_like_tape(path: Path) -> bool:
    """Whether a file may hold a data tape: as an image, a dump, a drawing or its typed text."""
    if path.suffix.lower() == ".ptp":
        return True
    with path.open("rb") as file:
        data = file.read(_HEAD)
    head = data.decode(encoding_of(data), "replace").replace("\r", "\n")
    if OPENING.match(head) or is_drawing(head):
        return True
    if _text(data) is not None:
        whole_lines = head[: head.rfind("\n")] if len(data) == _HEAD and "\n" in head else head
        dumps = (parse_dump(whole_lines, form) for form in DUMP_FORMS)
        return any(dump and _has_leader(dump.image) and (dump.is_plain or _has_parity(dump.image)) for dump in dumps)
    # An image under another name has a leader, or frames of one parity.
    punched = data.strip(b"\x00\xff")
    has_leader = data[:10] in (b"\x00" * 10, b"\xff" * 10)
    odd = sum(frame.bit_count() % 2 for frame in punched)
    return len(set(punched)) > 8 and min(odd, len(punched) - odd) <= (0.1 if has_leader else 0.01) * len(punched)


def read_reel(path: Path, form: str | None = None, *, prefers_frames: bool = False) -> Reel:
    """What a file holds. `form` overrules its content.

    Plain ASCII is both a text and the image of a seven-track tape. It is the image if the name ends in .ptp, or with
    `prefers_frames` unless the name ends in .txt.
    """
    name, data, suffix = str(path), file_bytes(path), path.suffix.lower()
    if form is not None:
        check_name(form, FORMS, "form")
        return _as_told(name, data, form)
    text = _text(data) if data else None
    if text is None:
        return _captured(name, data) or raw_reel(name, data)
    if has_title(text[:_HEAD]):
        return raw_reel(name, parse_drawing(typed_text(data, name), name))
    if OPENING.match(text):
        return Reel(name, b"", typed_text(data, name))
    if is_drawing(text[:_HEAD]):
        try:
            return raw_reel(name, parse_drawing(text, name))
        except InputError:
            # It may be another program's picture.
            if not (dump := parse_dump(text, "holes")) or dump.fault:
                raise
    dump, warnings = _dump_in(text, name)
    if dump:
        return _dumped(name, dump)
    if suffix == ".ptp" or (
        suffix != ".txt" and ("\ufffd" in text or (prefers_frames and data.isascii() and not warnings))
    ):
        return raw_reel(name, data)._replace(warnings=warnings)
    return Reel(name, b"", typed_text(data, name), warnings=warnings)


def _captured(name: str, data: bytes) -> Reel | None:
    """A dump in which a serial line has left a few NULs, too few for a leader."""
    text = _text(data.replace(b"\0", b"")) if 0 < data.count(0) < _LEAST_LEADER else None
    dumps = [parse_dump(text, form) for form in DUMP_FORMS] if text else []
    sure = [dump for dump in dumps if dump and _has_leader(dump.image) and _has_parity(dump.image)]
    return _dumped(name, sure[0]) if sure else None


def read_image(path: Path, form: str | None = None) -> Reel:
    """A file that must hold frames."""
    reel = read_reel(path, form, prefers_frames=True)
    if reel.typed is not None:
        raise InputError(
            "; ".join([f"{path} is typed text, not a tape; `saik3 tape punch` makes a tape of it", *reel.warnings])
        )
    return reel


def raw_reel(name: str, image: bytes) -> Reel:
    if not image.strip(b"\x00\xff"):
        raise InputError(f"{name} is blank: no frame of it carries a character; check the file")
    return Reel(name, image)


def _as_told(name: str, data: bytes, form: str) -> Reel:
    if form == "raw":
        return raw_reel(name, data)
    if form == "text":
        return Reel(name, b"", typed_text(data, name))
    text = _text(data) or ""
    if form == "holes" and has_title(text[:_HEAD]):
        return raw_reel(name, parse_drawing(text, name))
    dump = parse_dump(text, form)
    if dump is None:
        raise InputError(f"{name} is no dump in {form}; give another {option('--form')}, or none")
    return _dumped(name, dump)


def _dumped(name: str, dump: Dump) -> Reel:
    if dump.fault:
        raise InputError(
            f"{name}, a dump in {dump.form}, {dump.fault}; mend it, or give {_form('text')} if this is typed text"
        )
    note = f"{name} is a dump of {len(dump.image)} frames in {dump.form}"
    if dump.skipped:
        shown = ", ".join(repr(line[:30]) for line in dump.skipped[:3])
        note += f"; passed over {shown}{' and more' * (len(dump.skipped) > 3)}"
    return raw_reel(name, dump.image)._replace(note=note)


def _form(form: str) -> str:
    return option(f"--form {form}", f'form="{form}"')


def _has_leader(image: bytes) -> bool:
    ends = image[:_LEAST_LEADER], image[-_LEAST_LEADER:]
    return bool(image.strip(b"\0\xff")) and any(end in (bytes(_LEAST_LEADER), b"\xff" * _LEAST_LEADER) for end in ends)


def _has_parity(image: bytes) -> bool:
    """Whether the frames have a parity beyond chance. A leader halves the proof that is needed."""
    kinds = len(set(image) - {0x00, 0xFF})
    enough = kinds >= (_KINDS_FOR_PARITY // 2 if _has_leader(image) else _KINDS_FOR_PARITY)
    return enough and parity_of(np.frombuffer(image, np.uint8)) != "none"


def _is_text_in_a_known_code(image: bytes) -> bool:
    from tapes._paper.learning.identify import judge, known_codes

    verdict = judge(image, known_codes())
    return not verdict.misfit and not verdict.best.is_doubtful and len(verdict.best.text.split()) > 1


def _dump_in(text: str, name: str) -> tuple[Dump | None, tuple[str, ...]]:
    """The dump that a text surely is; or none, and a warning if it might be one.

    Rows of small whole numbers may be a dump or typed data. They are a dump if they show what only a tape has: a
    parity, or a leader and a text in a known code.
    """
    dumps = [dump for form in DUMP_FORMS if (dump := parse_dump(text, form)) and len(dump.image) >= _LEAST_FRAMES]
    # A form that loses lines which another reads is the wrong one.
    least = min((len(dump.skipped) + bool(dump.fault) for dump in dumps), default=0)
    if plain := [dump for dump in dumps if dump.is_plain and len(dump.skipped) + bool(dump.fault) == least]:
        dumps = plain
        if len(plain) == 1 or plain[0].form in ("holes", "bits"):
            return plain[0], ()
    sure = [dump for dump in dumps if _has_parity(dump.image)]
    if len(sure) != 1:
        sure = [dump for dump in sure or dumps if _has_leader(dump.image) and _is_text_in_a_known_code(dump.image)]
    if len({dump.image for dump in sure}) == 1:
        return sure[0], ()
    if dumps and (plain or any(_has_leader(dump.image) for dump in dumps)):
        ways = [_form(dump.form) for dump in dumps] + [_form("text")] * (not plain)
        raise InputError(f"{name} may be read in more than one way, as it shows no parity; give {' or '.join(ways)}")
    # Numbers of different lengths, or of over two digits, are hardly hex.
    forms = [dump.form for dump in dumps if not dump.fault and (dump.form != "hex" or _is_in_pairs(text))]
    if not forms:
        return None, ()
    return None, (
        f"{name} was not taken for a dump, as its numbers show no leader and no parity; if they are a tape's frames, "
        f"give {' or '.join(map(_form, forms))}; {_form('text')} says that they are typed",
    )


def _is_in_pairs(text: str) -> bool:
    lengths = [len(word) for word in re.findall(r"\b[0-9a-fA-F]+\b", text[:_HEAD])]
    return lengths.count(2) >= 0.9 * len(lengths)
