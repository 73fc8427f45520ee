"""What `saik3 tape inspect`, `identify`, `learn` and `merge` print."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from tabulate import tabulate

from tapes.common.arrays import runs
from tapes.internal.paper import (
    BLANK,
    DELETE,
    FEED,
    LEGIBLE,
    LOWER,
    METRES_PER_FRAME,
    UPPER,
    Candidate,
    Cause,
    Job,
    Learned,
    Merged,
    Reading,
    build_of,
    code_title,
    evidence_for,
    holes_of,
    key_name,
    labels_of,
    width_of,
)

_MOST_ROWS, _ACROSS = 20, 120


def _table(headings: str, rows: Iterable[Sequence[object]], right: int = 0) -> str:
    """`right` columns are set to the right."""
    names = headings.split(",")
    alignment = ["right" if at < right else "left" for at in range(len(names))]
    return tabulate([list(map(str, row)) for row in rows], names, disable_numparse=True, colalign=alignment)


def _excerpt(text: str, length: int = 40) -> str:
    return text[:length].replace("\n", "↵").replace("\t", " ").replace("\f", " ")


def _holes_across(frames: Iterable[int]) -> str:
    """Frames from left to right, with track 1 on top, which is how letters punched for the eye mostly read."""
    rows = ("".join(" O"[frame >> track & 1] for frame in frames).rstrip() for track in range(8))
    return "\n".join(rows).strip("\n")


class Inspection:
    """The make-up of one tape. Offsets are the file's, and frames are shown as the upright tape has them."""

    def __init__(self, job: Job, image: bytes, *, in_full: bool) -> None:
        self.job, self.reading, self.in_full = job, job.reading, in_full
        self.image = image
        self.size = job.reading.frames.size

    def text(self) -> str:
        sections = [self._facts(), self._asides(), self._blocks(), self._controls(), self._unknown(), self._damage()]
        return "\n\n".join(filter(None, [*sections, self._census() if self.in_full else ""]))

    def _own(self, offset: int) -> int:
        return self.size - 1 - offset if self.job.orientations[0].tail_first else offset

    def _section(self, title: str, headings: str, rows: Iterator[Sequence[object]], count: int, right: int) -> str:
        if not count:
            return ""
        shown = count if self.in_full else min(count, _MOST_ROWS)
        more = f"\nand {count - shown} more, which --all lists" if shown < count else ""
        return f"{title}\n{_table(headings, (next(rows) for _ in range(shown)), right)}{more}"

    def _spans(self) -> list[tuple[int, int]]:
        """The stretches between blank tape."""
        starts, ends = runs(self.reading.named(BLANK) | (self.reading.causes == Cause.STRAY))
        fed = (ends - starts >= FEED) | (starts == 0) | (ends == self.size)
        spans = zip([0, *ends[fed].tolist()], [*starts[fed].tolist(), self.size], strict=True)
        return [(start, end) for start, end in spans if start < end]

    def _facts(self) -> str:
        reading, code, spans = self.reading, self.reading.code, self._spans() or [(self.size, self.size)]
        causes = np.bincount(reading.causes[reading.damaged], minlength=len(Cause) + 1)
        upper, lower, deletes = (int(reading.named(control).sum()) for control in (UPPER, LOWER, DELETE))
        tracks, parity = build_of(self.image) if self.job.misfit else (width_of(code), code.parity)
        misfit = ", which does not fit" * bool(self.job.misfit)
        facts = {
            "Frames": f"{self.size}, {self.size * METRES_PER_FRAME:.2f} m",
            "Read as": f"{code_title(code)}, {self.job.orientations[0]}{misfit}",
            "Tracks": tracks,
            "Parity": parity,
            "Leader": f"{spans[0][0]} frames",
            "Trailer": f"{self.size - spans[-1][1]} frames",
            "Text": f"{len(reading.text)} characters, {len(reading.text.splitlines())} lines",
            "Shifts": f"{upper} to upper case, {lower} to lower case",
            "Deletes": deletes,
            "Unknown": f"{causes[Cause.UNKNOWN]} frames",
            "Damage": "; ".join(
                f"{cause!s}: {causes[cause]}" for cause in Cause if causes[cause] and cause != Cause.UNKNOWN
            )
            or "none",
        }
        return "\n".join(f"{name:<8} {value}" for name, value in facts.items())

    def _text_at(self, offset: int, before: int, after: int) -> str:
        index = int(np.searchsorted(self.reading.offsets, offset))
        return _excerpt(self.reading.text[max(index - before, 0) : index + after])

    def _asides(self) -> str:
        asides = self.reading.asides
        rows = ((self._own(start), self._own(end - 1), end - start, kind) for start, end, kind in asides)
        parts = [self._section("Set aside", "first,last,frames,what", rows, len(asides), 3)]
        legible = [aside for aside in asides if aside.kind == LEGIBLE]
        for start, end, _ in legible[: None if self.in_full else 3]:
            parts += [_holes_across(self.reading.frames[at:end][:_ACROSS]) for at in range(start, end, _ACROSS)[:5]]
        return "\n\n".join(parts)

    def _blocks(self) -> str:
        spans = self._spans()

        def row(number: int, start: int, end: int) -> tuple[object, ...]:
            characters = int(np.count_nonzero(self.reading.printed[start:end]))
            return number, self._own(start), self._own(end - 1), end - start, self._text_at(start, 0, characters)

        rows = (row(number, *span) for number, span in enumerate(spans, 1))
        return self._section("Blocks", "block,first,last,frames,begins", rows, len(spans), 4)

    def _controls(self) -> str:
        names = set(self.reading.code.controls.values()) - {BLANK} - (set() if self.in_full else {UPPER, LOWER})
        found = sorted(
            (int(start), int(end - start), name)
            for name in names
            for start, end in zip(*runs(self.reading.named(name)), strict=True)
        )
        rows = ((self._own(start), count, name, self._text_at(start, 12, 0)) for start, count, name in found)
        return self._section("Deletes and other controls", "frame,count,control,after", rows, len(found), 2)

    def _unknown(self) -> str:
        offsets = np.flatnonzero(self.reading.causes == Cause.UNKNOWN)
        frames, firsts, counts = np.unique(self.reading.frames[offsets], return_index=True, return_counts=True)
        rows = (
            (counts[at], self._own(offsets[firsts[at]]), f"{frames[at]:02X}", holes_of(int(frames[at])))
            for at in np.argsort(-counts, kind="stable")
        )
        return self._section("Unknown frames", "count,first,hex,holes", rows, frames.size, 2)

    def _damage(self) -> str:
        reading = self.reading
        offsets = sorted(reading.damaged[reading.causes[reading.damaged] != Cause.UNKNOWN].tolist(), key=self._own)

        def row(offset: int) -> tuple[object, ...]:
            damage, frame, own = reading.damage(offset), int(reading.frames[offset]), self._own(offset)
            keys = " ".join(key_name(key).replace(" ", "-") if key else "nothing" for key in damage.candidates)
            where = own, f"{own * METRES_PER_FRAME:.3f}"
            return *where, f"{frame:02X}", holes_of(frame), damage.cause, keys, self._text_at(offset, 10, 11)

        headings = "frame,metres,hex,holes,cause,one hole from,text"
        # In a wrong code nearly every frame is damage, and the list tells nothing.
        if not self.job.misfit and offsets:
            return f"Damage\n{_table(headings, map(row, offsets), 2)}"
        return self._section("Damage", headings, map(row, offsets), len(offsets), 2)

    def _census(self) -> str:
        frames, firsts, counts = np.unique(self.reading.frames, return_index=True, return_counts=True)
        labels = labels_of(self.reading, firsts.tolist())
        rows = ((counts[at], f"{frames[at]:02X}", holes_of(int(frames[at])), labels[at]) for at in np.argsort(-counts))
        return self._section("All frames", "count,hex,holes,first read as", rows, frames.size, 1)


def ranking_table(ranking: Sequence[Candidate]) -> str:
    def share(value: float | None) -> str:
        return "" if value is None else f"{value:.0%}"

    rows = [
        (
            *(f"{one.points:.0f}", share(one.known * one.share), one.parity_errors, one.unknown),
            *(f"{one.cost:.1f}" if one.share else "", "" if one.gain is None else f"{one.gain:.2f}"),
            *(share(one.smoothness), "yes" if one.fits else "no", code_title(one.code), one.orientation),
            _excerpt(one.text, 24),
        )
        for one in ranking
    ]
    return _table("points,known,parity,unknown,cost,gain,smooth,fits,code,orientation,text", rows, 7)


def learned_table(learned: Learned, reading: Reading) -> str:
    """Each learned frame, how much of the tape the table reads, and how the tape then begins."""
    counts = np.bincount(reading.frames, minlength=256)
    code = learned.code
    rows = [
        (
            *(counts[frame], f"{frame:02X}", holes_of(frame), " ".join(map(key_name, dict.fromkeys(pair)))),
            evidence_for(learned, frame),
        )
        for frame, pair in sorted(code.characters.items(), key=lambda item: item[1])
    ]
    opening = [line[:100] for line in reading.text[:2000].strip("\n").splitlines()[:5]]
    known = len(reading.text) - int(np.count_nonzero(reading.printed[reading.damaged]))
    verdict = f"The table reads {known} of {len(reading.text)} characters. Parity: {code.parity}. The tape begins:"
    return "\n".join([_table("count,hex,holes,character,evidence", rows, 1), "", verdict, "", *opening])


def merging_table(merged: Merged, names: Sequence[str]) -> str:
    rows = zip(merged.covered, merged.outvoted, names, merged.orientations, strict=True)
    return _table("frames,outvoted,read,beside the first", rows, 2)
