"""What the page Tape shows of one reading: the holes beside the text, the damage, and the verdict."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bokeh.models import Column, Row

from saik3_ui._workbench.pages.tape.holes import CheckPicture, Strip, Toggle
from saik3_ui._workbench.parts.markup import Html, Scroller, Text, joined, tag
from saik3_ui._workbench.parts.views import plain_text
from saik3_ui._workbench.work.worker import Outcome
from tapes.internal.paper import parse_drawing
from tapes.internal.scans import ScannedTape

HOLES_FILE, TEXT_FILE = "holes.txt", "text.txt"
_DRAWN_ROW = re.compile(r"^ *\d+ \|[^|]*\| ?(?:repeat (\d+) ?)?(.*)$", re.MULTILINE)
_HOW_TO_CORRECT = "A square marks a doubt. Click it, here or on the tape, to change the hole, or twice to confirm it."


class Examination(NamedTuple):
    """The outcomes of four actions of `saik3 tape`."""

    drawn: Outcome
    identified: Outcome
    inspected: Outcome
    read: Outcome

    def verdict(self, has_doubts: bool) -> Html:
        found = self.identified.error.partition("error: ")[2] or self.identified.out.strip().splitlines()[-1]
        if self.read.status:
            return joined([tag("span.grade.poor", "not read"), found])
        badge = tag("span.grade.fair", "read, with doubts") if has_doubts else tag("span.grade.good", "read")
        return joined([badge, found])

    @property
    def facts(self) -> str:
        """How the tape was read, and its damage."""
        lines = [line for line in self.inspected.out.splitlines() if line.startswith(("Read as", "Damage"))]
        return ". ".join(re.sub(" {2,}", ": ", line, count=1) for line in lines[:2])


def _labels(drawing: str) -> list[str]:
    """What each frame of a drawing prints or does."""
    return [label for count, label in _DRAWN_ROW.findall(drawing) for label in [label] * int(count or 1)]


class TapeViews:
    """`toggle` hears of a click on a hole's place."""

    def __init__(self, toggle: Toggle) -> None:
        self._picture = CheckPicture(toggle)
        self._strip = Strip(toggle, self._picture.look_at)
        self._text, self._damage, self._details = Scroller("Text"), Scroller("Damage"), Scroller("Details")
        self._scan = Column(children=[self._picture.model, Text(tag("p.soft.small", _HOW_TO_CORRECT)).model], width=300)
        holes = Row(children=[self._strip.model, self._scan, self._text.model], sizing_mode="stretch_both")
        holes.update(spacing=10, styles={"min-height": "0"})
        self.layouts = {"Holes and text": holes, "Damage": self._damage.model, "Details": self._details.model}
        self._doubts = b""

    def show_scan(self, tape: ScannedTape | None, pictures: Sequence[str] = ()) -> None:
        """`pictures` are the addresses of its check pictures."""
        self._scan.visible, self._doubts = tape is not None, tape.doubts if tape else b""
        if tape:
            self._picture.show(tape, pictures)

    def show(self, folder: Path, found: Examination, earlier: Sequence[Outcome], *, is_new: bool) -> None:
        """`earlier` are the outcomes of scanning the tape and of learning its code."""
        drawing = (folder / HOLES_FILE).read_text(encoding="utf-8")
        self._strip.show(parse_drawing(drawing, HOLES_FILE), _labels(drawing), self._doubts, is_new=is_new)
        if found.read.status:
            self._text.set(tag("p.problem", found.read.error, role="alert"))
        else:
            self._text.set(plain_text((folder / TEXT_FILE).read_text(encoding="utf-8")))
        self._damage.set(plain_text(found.inspected.out or found.inspected.error))
        self._details.set(*(plain_text(own.out) for own in (*earlier, found.identified)))
